//! The points of a series that can be seen, however many it has.

use std::collections::HashSet;

use crate::axis::Map;
use crate::page::Rect;
use crate::{Point, Series, Style};

/// Points closer than this many pixels along x cannot be told apart.
pub(crate) const COLUMN: f64 = 0.75;
/// In a crowd of markers, one is drawn in each square of this size. It is less than their radius.
const CELL: f64 = 3.0;
/// A column with no more points than this is drawn whole.
const FEW: usize = 4;

/// The points inside the frame, in rising x. A crowded column keeps its ends and its extremes, so
/// that a spike in one bin of 100,000 is still seen.
pub(crate) fn visible(series: &Series, x: Map, y: Map, frame: Rect) -> Vec<Point> {
    let finite = series.points.iter().filter(|point| point.is_finite());
    let placed = finite.map(|point| (x.pixel(point.centre()), point));
    let mut placed: Vec<_> = placed.filter(|(at, _)| *at > frame.left - 0.5).collect();
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut taken = HashSet::new();
    let mut is_new_cell = |at: f64, point: &Point| {
        taken.insert(((at / CELL) as i64, (y.pixel(point.y) / CELL) as i64))
    };
    let mut kept = Vec::new();
    for column in placed.chunk_by(|a, b| (a.0 / COLUMN).floor() == (b.0 / COLUMN).floor()) {
        let outline = outline(column);
        for (index, &(at, point)) in column.iter().enumerate() {
            if column.len() <= FEW
                || outline.contains(&index)
                || (series.style == Style::Markers && is_new_cell(at, point))
            {
                kept.push(*point);
            }
        }
    }
    kept
}

/// The places of the first and last points, and of those that reach furthest down and up.
fn outline(column: &[(f64, &Point)]) -> [usize; 6] {
    let highest = |height: fn(&Point) -> f64| {
        let heights = column.iter().map(|(_, point)| height(point)).enumerate();
        heights.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    };
    [
        0,
        column.len() - 1,
        highest(|point| point.y),
        highest(|point| -point.y),
        highest(Point::top),
        highest(|point| -point.bottom()),
    ]
}
