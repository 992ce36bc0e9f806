//! A series as lines, bands and dots in pixels, cut to its frame.

use super::axis::Map;
use super::canvas::{Canvas, Colour, Pixel, Rect};
use super::{Point, Series, Style};

pub(super) struct Marks<'a> {
    pub label: &'a str,
    pub style: Style,
    pub colour: Colour,
    pub lines: Vec<Vec<Pixel>>,
    pub bands: Vec<Vec<Pixel>>,
    pub dots: Vec<Pixel>,
}

impl<'a> Marks<'a> {
    pub fn new(series: &'a Series, colour: Colour, x: Map, y: Map, frame: Rect) -> Self {
        let (label, style) = (series.label.as_str(), series.style);
        let mut marks = Self { label, style, colour, lines: vec![], bands: vec![], dots: vec![] };
        let ends = |point: &Point| {
            let (low, high) = (point.x.0.min(point.x.1), point.x.0.max(point.x.1));
            [low, high].map(|end| x.pixel(end).clamp(frame.left, frame.right))
        };
        let centre = |point: &Point| x.pixel(point.x.0.midpoint(point.x.1));
        let shows = |point: &&Point| point.is_finite() && centre(point) > frame.left - 0.5;
        let mut points: Vec<_> = series.points.iter().filter(shows).collect();
        points.sort_by(|a, b| centre(a).total_cmp(&centre(b)));
        let is_inside = |height: f64| (frame.top..=frame.bottom).contains(&height);

        if style == Style::Markers {
            for point in points {
                let [low, middle, high] = point.heights().map(|height| y.pixel(height));
                let at = centre(point);
                marks.add_line(&[(at, low), (at, high)], frame);
                marks.add_line(&ends(point).map(|end| (end, middle)), frame);
                marks.dots.extend(is_inside(middle).then_some((at, middle)));
            }
            return marks;
        }
        let touch = |a: &&Point, b: &&Point| style == Style::Line || ends(b)[0] - ends(a)[1] < 0.5;
        for run in points.chunk_by(touch) {
            let path = |which: usize| {
                let mut path = Vec::new();
                for point in run {
                    let across =
                        if style == Style::Line { [centre(point); 2] } else { ends(point) };
                    path.extend(across.map(|at| (at, y.pixel(point.heights()[which]))));
                }
                path.dedup();
                path
            };
            let middle = path(1);
            marks.add_line(&middle, frame);
            if let [only] = middle[..] {
                marks.add_line(&[path(0)[0], path(2)[0]], frame);
                marks.dots.extend(is_inside(only.1).then_some(only));
            } else if run.iter().any(|point| point.y_range.is_some()) {
                let outline: Vec<_> =
                    path(0).into_iter().chain(path(2).into_iter().rev()).collect();
                let pinned = |(x, y): Pixel| (x, y.clamp(frame.top, frame.bottom));
                marks.bands.push(with_crossings(&outline, frame).into_iter().map(pinned).collect());
            }
        }
        marks
    }

    fn add_line(&mut self, path: &[Pixel], frame: Rect) {
        let path = with_crossings(path, frame);
        let pieces = path.split(|&(_, y)| y < frame.top || y > frame.bottom);
        self.lines.extend(pieces.filter(|piece| piece.len() > 1).map(<[_]>::to_vec));
    }

    /// Whether anything comes into the rectangle.
    pub fn enters(&self, rect: Rect) -> bool {
        let is_between = |x: f64| (rect.left..=rect.right).contains(&x);
        // The heights that a path spans between the sides of the rectangle.
        let overlaps = |path: &[Pixel]| {
            let mut heights: Vec<_> =
                path.iter().filter(|p| is_between(p.0)).map(|p| p.1).collect();
            for pair in path.windows(2) {
                let flipped = [pair[0], pair[1]].map(|(x, y)| (y, x));
                let sides = [rect.left, rect.right].map(|x| crossing(flipped[0], flipped[1], x));
                heights.extend(sides.into_iter().flatten().map(|(y, _)| y));
            }
            heights.iter().any(|&y| y >= rect.top) && heights.iter().any(|&y| y <= rect.bottom)
        };
        self.lines.iter().chain(&self.bands).any(|path| overlaps(path))
            || self.dots.iter().any(|&dot| overlaps(&[dot]))
    }

    pub fn draw_bands(&self, canvas: &Canvas) {
        self.bands.iter().for_each(|outline| canvas.band(outline, self.colour));
    }

    pub fn draw_lines(&self, canvas: &Canvas) {
        let width = if self.style == Style::Markers { 1.4 } else { 2.5 };
        self.lines.iter().for_each(|path| canvas.line(path, self.colour, width));
        self.dots.iter().for_each(|&dot| canvas.dot(dot, self.colour));
    }
}

/// Where the segment passes the height `y`.
fn crossing(a: Pixel, b: Pixel, y: f64) -> Option<Pixel> {
    ((a.1 - y) * (b.1 - y) < 0.0).then(|| (a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1), y))
}

/// The path with a point added wherever it passes the top or the bottom of the frame.
fn with_crossings(path: &[Pixel], frame: Rect) -> Vec<Pixel> {
    let mut result: Vec<_> = path.first().copied().into_iter().collect();
    for pair in path.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        let sides = if a.1 < b.1 { [frame.top, frame.bottom] } else { [frame.bottom, frame.top] };
        result.extend(sides.into_iter().filter_map(|y| crossing(a, b, y)).chain([b]));
    }
    result
}
