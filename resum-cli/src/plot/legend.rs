//! The legend, and a place for it that hides nothing.

use super::Style;
use super::canvas::{Anchor, Canvas, Pixel, Rect, shorten, text_width};
use super::marks::Marks;

const FONT: f64 = 20.0;
const ROW: f64 = 28.0;
const KEY: f64 = 40.0;
const GAP: f64 = 10.0;
/// Keeps the legend clear of the ticks.
const INSET: f64 = 18.0;

fn entries<'a>(marks: &'a [Marks]) -> impl Iterator<Item = (&'a Marks<'a>, String)> {
    let shows = |m: &&Marks| !m.label.is_empty() && (!m.lines.is_empty() || !m.dots.is_empty());
    marks.iter().filter(shows).map(|marks| (marks, shorten(marks.label, FONT, 560.0)))
}

/// The top left corner of the first free place, along the top and then along the bottom.
pub(super) fn free_place(marks: &[Marks], frame: Rect) -> Option<Pixel> {
    let widths: Vec<_> = entries(marks).map(|(_, label)| text_width(&label, FONT)).collect();
    let height = ROW * widths.len() as f64;
    let width = KEY + GAP + widths.iter().copied().fold(0.0, f64::max);
    let (left, right) = (frame.left + INSET, frame.right - INSET - width);
    let along = |top| [right, left, left.midpoint(right)].map(|left| (left, top));
    let is_free = |&(left, top): &Pixel| {
        let (right, bottom) = (left + width + GAP, top + height + GAP);
        let rect = Rect { left: left - GAP, top: top - GAP, right, bottom };
        widths.is_empty() || !marks.iter().any(|marks| marks.enters(rect))
    };
    [frame.top + INSET, frame.bottom - INSET - height].into_iter().flat_map(along).find(is_free)
}

pub(super) fn draw(canvas: &Canvas, marks: &[Marks], (left, top): Pixel) {
    for (row, (marks, label)) in entries(marks).enumerate() {
        let (y, right, middle) = (top + ROW * (row as f64 + 0.5), left + KEY, left + KEY / 2.0);
        let (above, below) = (y - 9.0, y + 9.0);
        let mut key = Marks {
            lines: vec![vec![(left, y), (right, y)]],
            bands: vec![],
            dots: vec![],
            ..*marks
        };
        if marks.style == Style::Markers {
            key.lines.push(vec![(middle, above), (middle, below)]);
            key.dots.push((middle, y));
        } else if !marks.bands.is_empty() {
            key.bands.push(vec![(left, above), (right, above), (right, below), (left, below)]);
        }
        key.draw_bands(canvas);
        key.draw_lines(canvas);
        canvas.text(&label, (right + GAP, y), FONT, Anchor::Left);
    }
}
