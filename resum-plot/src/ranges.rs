//! The range that each axis shows.

use crate::axis::Map;
use crate::page::Rect;
use crate::{Figure, Panel, Point, Style};

/// A ratio panel shows no more than this, so that one wild bin cannot flatten the rest.
const RATIO_WINDOW: (f64, f64) = (0.4, 1.6);

pub(crate) fn x(figure: &Figure, frame: Rect) -> Map {
    let panels = std::iter::once(&figure.main).chain(&figure.ratio);
    let edges = panels.flat_map(Panel::points).flat_map(|point| [point.x.0, point.x.1]);
    let map = Map::spanning(edges, figure.x.log, (frame.left, frame.right));
    let has_markers = figure.main.series.iter().any(|series| series.style == Style::Markers);
    if has_markers { map.padded(0.015, 0.015) } else { map }
}

pub(crate) fn main(panel: &Panel, frame: Rect) -> Map {
    let pixels = (frame.bottom, frame.top);
    let heights = || panel.points().flat_map(Point::heights);
    let (low, high) = heights().fold((f64::MAX, 0.0), |(low, high), y| (y.min(low), y.max(high)));
    if panel.y.log {
        // A tail that falls to zero, or a bar that nearly does, must not take over the axis.
        let smallest = panel.points().map(|point| point.y).filter(|&y| y > 0.0).reduce(f64::min);
        let floor = (smallest.unwrap_or(0.0) / 3.0).max(1e-7 * high);
        let heights = heights().filter(|&y| y > 0.0).map(|y| y.max(floor));
        Map::spanning(heights, true, pixels).padded(0.05, 0.06)
    } else if (0.0..0.5 * high).contains(&low) {
        Map::spanning([0.0, high], false, pixels).padded(0.0, 0.06)
    } else {
        Map::spanning(heights(), false, pixels).padded(0.05, 0.06)
    }
}

pub(crate) fn ratio(panel: &Panel, frame: Rect) -> Map {
    // The window widens if most of a series lies outside it.
    let (mut low, mut high) = RATIO_WINDOW;
    for series in &panel.series {
        let finite = series.points.iter().filter(|point| point.is_finite());
        let mut heights: Vec<_> = finite.map(|point| point.y).collect();
        if !heights.is_empty() {
            let middle = heights.len() / 2;
            let (_, &mut median, _) = heights.select_nth_unstable_by(middle, f64::total_cmp);
            low = low.min(median - 0.25 * median.abs());
            high = high.max(median + 0.3 * median.abs());
        }
    }
    let heights = panel.points().flat_map(Point::heights).map(|y| y.clamp(low, high));
    Map::spanning(heights.chain([0.98, 1.02]), panel.y.log, (frame.bottom, frame.top))
        .padded(0.06, 0.06)
}
