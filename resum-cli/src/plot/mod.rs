//! Figures as SVG: curves, histograms and data points, with an optional ratio panel.

mod axis;
mod canvas;
mod legend;
mod marks;

use axis::Map;
use canvas::{Anchor, BLACK, Canvas, Colour, Rect};
use marks::Marks;

/// A figure. Labels are plain text and may come from anywhere.
#[derive(Debug, Clone)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub main: Panel,
    /// A smaller panel underneath. A series in it takes the colour of the main series with the
    /// same label. Its axis always includes 1.
    pub ratio: Option<Panel>,
}

/// Series over a common y axis, drawn in order, with bands below and markers on top.
#[derive(Debug, Clone)]
pub struct Panel {
    pub y: Axis,
    pub series: Vec<Series>,
}

/// An axis. Its range is found from the series.
#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub log: bool,
}

/// One curve or set of data. It has an entry in the legend if it has a label and can be seen.
#[derive(Debug, Clone)]
pub struct Series {
    pub label: String,
    pub style: Style,
    pub points: Vec<Point>,
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// A line through the points, with `y_range` as a band.
    Line,
    /// A histogram, with `y_range` as a band. Gaps between bins stay open.
    Steps,
    /// Markers, with bars for the bin and for `y_range`.
    Markers,
}

/// A bin, or a point if both ends of `x` are equal. One that is not finite is left out.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub x: (f64, f64),
    pub y: f64,
    /// The lower and upper ends of the band or error bar.
    pub y_range: Option<(f64, f64)>,
}

const SIZE: (f64, f64) = (900.0, 680.0);
const LEFT: f64 = 112.0;
const RIGHT: f64 = 868.0;
const BOTTOM: f64 = 602.0;
/// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const PALETTE: [Colour; 6] =
    [(0, 114, 178), (213, 94, 0), (0, 158, 115), (204, 121, 167), (230, 159, 0), (86, 180, 233)];
/// A ratio panel shows no more than this, so that one wild bin cannot flatten the rest.
const RATIO_WINDOW: (f64, f64) = (0.4, 1.6);

impl Figure {
    /// The text of an SVG file.
    pub fn to_svg(&self) -> String {
        canvas::render(SIZE, |canvas| self.draw(canvas))
    }

    fn draw(&self, canvas: &Canvas) {
        let panels = std::iter::once(&self.main).chain(&self.ratio);
        let edges = panels.flat_map(Panel::points).flat_map(|point| [point.x.0, point.x.1]);
        let x = Map::spanning(edges, self.x.log, (LEFT, RIGHT));
        let has_markers = self.main.series.iter().any(|series| series.style == Style::Markers);
        let x = if has_markers { x.padded(0.015, 0.015) } else { x };
        let top = if self.title.is_empty() { 24.0 } else { 56.0 };
        let bottom = if self.ratio.is_some() { 432.0 } else { BOTTOM };
        let middle = LEFT.midpoint(RIGHT);
        canvas.fitted(&self.title, (middle, 30.0), 25.0, RIGHT - LEFT, Anchor::Centre);
        canvas.fitted(&self.x.label, (middle, BOTTOM + 54.0), 24.0, RIGHT - LEFT, Anchor::Centre);

        // The y axis grows upwards until the legend finds a free place.
        let frame = Rect { left: LEFT, right: RIGHT, top, bottom };
        let tight = self.main.y_map(frame);
        for step in 0..=24 {
            let y = tight.padded(0.0, 0.125 * f64::from(step));
            let marks = self.marks(&self.main, x, y, frame);
            let place = legend::free_place(&marks, frame);
            if place.is_some() || step == 24 {
                draw_panel(canvas, &self.main, &marks, (x, y), frame, self.ratio.is_none());
                legend::draw(
                    canvas,
                    &marks,
                    place.unwrap_or((frame.left + 20.0, frame.top + 16.0)),
                );
                break;
            }
        }

        if let Some(ratio) = &self.ratio {
            let frame = Rect { top: bottom + 14.0, bottom: BOTTOM, ..frame };
            let y = ratio.ratio_map(frame);
            canvas.line(&[(LEFT, y.pixel(1.0)), (RIGHT, y.pixel(1.0))], (150, 150, 150), 1.0);
            draw_panel(canvas, ratio, &self.marks(ratio, x, y, frame), (x, y), frame, true);
        }
    }

    fn marks<'a>(&self, panel: &'a Panel, x: Map, y: Map, frame: Rect) -> Vec<Marks<'a>> {
        let marks = |(index, series): (usize, &'a Series)| {
            let is_twin = |main: &Series| !main.label.is_empty() && main.label == series.label;
            let colour = match self.main.series.iter().position(is_twin) {
                Some(twin) => self.main.colour(twin),
                None => panel.colour(index),
            };
            Marks::new(series, colour, x, y, frame)
        };
        panel.series.iter().enumerate().map(marks).collect()
    }
}

impl Point {
    fn is_finite(&self) -> bool {
        [self.x.0, self.x.1, self.y].iter().all(|number| number.is_finite())
    }

    fn heights(&self) -> [f64; 3] {
        let range = self.y_range.filter(|(low, high)| low.is_finite() && high.is_finite());
        let (low, high) = range.unwrap_or((self.y, self.y));
        [low, self.y, high]
    }
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points).filter(|point| point.is_finite())
    }

    /// The first data are black. Curves take the palette from its start, other data from its end.
    fn colour(&self, index: usize) -> Colour {
        let is_data = |series: &Series| series.style == Style::Markers;
        let data = is_data(&self.series[index]);
        match self.series[..index].iter().filter(|series| is_data(series) == data).count() {
            0 if data => BLACK,
            rank if data => PALETTE[PALETTE.len() - 1 - (rank - 1) % PALETTE.len()],
            rank => PALETTE[rank % PALETTE.len()],
        }
    }

    fn y_map(&self, frame: Rect) -> Map {
        let pixels = (frame.bottom, frame.top);
        let heights = || self.points().flat_map(Point::heights);
        if self.y.log {
            // A tail that falls to zero, or a bar that nearly does, must not take over the axis.
            let smallest = self.points().map(|p| p.y).filter(|&y| y > 0.0).reduce(f64::min);
            let floor = (smallest.unwrap_or(0.0) / 3.0).max(1e-7 * heights().fold(0.0, f64::max));
            let heights = heights().filter(|&y| y > 0.0).map(|y| y.max(floor));
            return Map::spanning(heights, true, pixels).padded(0.05, 0.06);
        }
        let (low, high) = heights().fold((f64::MAX, 0.0), |(l, h), y| (y.min(l), y.max(h)));
        let from_zero = (0.0..0.5 * high).contains(&low);
        Map::spanning(heights().chain(from_zero.then_some(0.0)), false, pixels)
            .padded(if from_zero { 0.0 } else { 0.05 }, 0.06)
    }

    fn ratio_map(&self, frame: Rect) -> Map {
        // The window widens if most of a series lies outside it.
        let (mut low, mut high) = RATIO_WINDOW;
        for series in &self.series {
            let mut ys: Vec<_> = series.points.iter().filter(|p| p.is_finite()).collect();
            ys.sort_by(|a, b| a.y.total_cmp(&b.y));
            if let Some(median) = ys.get(ys.len() / 2) {
                (low, high) = (low.min(median.y / 1.3), high.max(median.y * 1.3));
            }
        }
        let heights = self.points().flat_map(Point::heights).map(|y| y.clamp(low, high));
        Map::spanning(heights.chain([0.98, 1.02]), self.y.log, (frame.bottom, frame.top))
            .padded(0.06, 0.06)
    }
}

fn draw_panel(
    canvas: &Canvas,
    panel: &Panel,
    marks: &[Marks],
    (x, y): (Map, Map),
    frame: Rect,
    label_x: bool,
) {
    marks.iter().for_each(|marks| marks.draw_bands(canvas));
    let (data, curves): (Vec<_>, Vec<_>) = marks.iter().partition(|m| m.style == Style::Markers);
    curves.into_iter().chain(data).for_each(|marks| marks.draw_lines(canvas));

    let Rect { left, right, top, bottom } = frame;
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    canvas.line(&[&corners[..], &corners[..2]].concat(), BLACK, 1.5);
    let length = |label: &Option<String>| if label.is_some() { 11.0 } else { 5.5 };
    for (at, label) in x.ticks(95.0) {
        canvas.line(&[(at, bottom), (at, bottom - length(&label))], BLACK, 1.2);
        canvas.line(&[(at, top), (at, top + length(&label))], BLACK, 1.2);
        if let Some(label) = label.filter(|_| label_x) {
            canvas.text(&label, (at, bottom + 20.0), 20.0, Anchor::Centre);
        }
    }
    for (at, label) in y.ticks(if bottom - top < 200.0 { 32.0 } else { 48.0 }) {
        canvas.line(&[(left, at), (left + length(&label), at)], BLACK, 1.2);
        canvas.line(&[(right, at), (right - length(&label), at)], BLACK, 1.2);
        if let Some(label) = label {
            canvas.fitted(&label, (left - 8.0, at), 20.0, 66.0, Anchor::Right);
        }
    }
    let place = (22.0, top.midpoint(bottom));
    canvas.fitted(&panel.y.label, place, 24.0, bottom - top + 20.0, Anchor::Upright);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figure(label: &str, style: Style, log: bool, ys: &[f64]) -> Figure {
        let point = |(x, &y): (u32, &f64)| Point {
            x: (f64::from(x), f64::from(x + u32::from(style != Style::Line))),
            y,
            y_range: Some((y - 0.5, y + 0.5)),
        };
        let points = (0..).zip(ys).map(point).collect();
        let axis = Axis { label: label.into(), log };
        let series = vec![Series { label: label.into(), style, points }];
        let main = Panel { y: axis.clone(), series };
        Figure { title: label.into(), x: axis, ratio: Some(main.clone()), main }
    }

    #[test]
    fn labels_stay_text() {
        let svg = figure("<b>&\0\u{1b}\u{ffff}", Style::Line, false, &[1.0, 2.0]).to_svg();
        assert_eq!(svg.matches("&lt;b&gt;&amp;").count(), 5);
        assert!(!svg.contains("<b>") && !svg.contains(['\0', '\u{1b}', '\u{ffff}']));
    }

    #[test]
    fn awkward_series_stay_on_the_page() {
        let cases: [&[f64]; 7] = [
            &[],
            &[2.0],
            &[0.0, 0.0],
            &[-1.0, -2.0],
            &[1.0, -1.0, 0.0, f64::NAN, 3.0, f64::INFINITY],
            &[1e-320, f64::MAX, f64::MIN],
            &[1e20, 1e20 + 2e4],
        ];
        for style in [Style::Line, Style::Steps, Style::Markers] {
            for (ys, log) in cases.iter().flat_map(|ys| [(ys, false), (ys, true)]) {
                let svg = figure("a", style, log, ys).to_svg();
                assert!(svg.trim_end().ends_with("</svg>") && !svg.contains("NaN"));
                let lists = svg.split("points=\"").skip(1).filter_map(|s| s.split('"').next());
                for number in lists.flat_map(|list| list.trim().split([' ', ','])) {
                    let pixel: i32 = number.parse().unwrap();
                    assert!((1..9000).contains(&pixel), "{style:?} {log} {ys:?}: {pixel}");
                }
            }
        }
    }

    #[test]
    fn a_single_point_is_visible() {
        assert!(figure("", Style::Line, false, &[2.0]).to_svg().contains("<circle"));
    }

    #[test]
    fn the_ratio_panel_repeats_the_colours() {
        let mut figure = figure("a", Style::Line, false, &[1.0, 2.0]);
        let second = Series { label: "b".into(), ..figure.main.series[0].clone() };
        figure.main.series.push(second.clone());
        let ratio = Panel { y: figure.x.clone(), series: vec![second] };
        let frame = Rect { left: 0.0, right: 9.0, top: 0.0, bottom: 9.0 };
        let map = ratio.y_map(frame);
        assert_eq!(figure.marks(&ratio, map, map, frame)[0].colour, PALETTE[1]);
    }

    #[test]
    fn the_legend_avoids_the_curve() {
        let frame = Rect { left: 0.0, right: 800.0, top: 0.0, bottom: 400.0 };
        let place = |ys: &[f64]| {
            let figure = figure("label", Style::Line, false, ys);
            let x = Map::spanning([0.0, 1.0], false, (0.0, 800.0));
            let marks = figure.marks(&figure.main, x, figure.main.y_map(frame), frame);
            legend::free_place(&marks, frame)
        };
        assert!(place(&[100.0, 1.0]).unwrap().0 > 400.0);
        assert!(place(&[1.0, 100.0]).unwrap().0 < 400.0);
        assert_eq!(place(&[100.0, 100.0]), None, "the band fills the frame");
    }
}
