//! Lines, areas and text on an SVG page.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(super) type Colour = (u8, u8, u8);
pub(super) type Pixel = (f64, f64);
pub(super) const BLACK: Colour = (0, 0, 0);

/// plotters takes whole coordinates, which make curves ragged, so it draws on a finer grid.
const FINE: f64 = 10.0;
const IN_MEMORY: &str = "drawing into a string cannot fail";

#[derive(Debug, Clone, Copy)]
pub(super) struct Rect {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Left,
    Centre,
    Right,
    /// Centred, and read from bottom to top.
    Upright,
}

pub(super) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

pub(super) fn render(size: Pixel, draw: impl FnOnce(&Canvas)) -> String {
    let mut svg = String::new();
    let (width, height) = ((size.0 * FINE) as u32, (size.1 * FINE) as u32);
    {
        let canvas = Canvas(SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area());
        canvas.0.fill(&WHITE).expect(IN_MEMORY);
        draw(&canvas);
        canvas.0.present().expect(IN_MEMORY);
    }
    let page = format!("width=\"{}\" height=\"{}\" stroke-linejoin=\"round\"", size.0, size.1);
    svg.replacen(&format!("width=\"{width}\" height=\"{height}\""), &page, 1)
}

fn fine((x, y): Pixel) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

/// A generous estimate, since the font is the viewer's.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let em = |c: char| if c.is_uppercase() || c > '\u{2e80}' { 0.75 } else { 0.56 };
    size * text.chars().map(em).sum::<f64>()
}

/// The text, cut to a width.
pub(super) fn shorten(text: &str, size: f64, width: f64) -> String {
    let mut text: String = text.chars().take(300).collect();
    if text_width(&text, size) > width + 0.5 {
        while text_width(&text, size) > width - size && text.pop().is_some() {}
        text.push('…');
    }
    text
}

impl Canvas<'_> {
    pub fn line(&self, path: &[Pixel], (r, g, b): Colour, width: f64) {
        let style = RGBColor(r, g, b).stroke_width((width * FINE) as u32);
        let path: Vec<_> = path.iter().copied().map(fine).collect();
        self.0.draw(&PathElement::new(path, style)).expect(IN_MEMORY);
    }

    pub fn band(&self, outline: &[Pixel], (r, g, b): Colour) {
        let outline: Vec<_> = outline.iter().copied().map(fine).collect();
        self.0.draw(&Polygon::new(outline, RGBColor(r, g, b).mix(0.25))).expect(IN_MEMORY);
    }

    pub fn dot(&self, centre: Pixel, (r, g, b): Colour) {
        let dot = Circle::new(fine(centre), (3.6 * FINE) as i32, RGBColor(r, g, b).filled());
        self.0.draw(&dot).expect(IN_MEMORY);
    }

    /// Text that shrinks, and then is cut, to fit a width.
    pub fn fitted(&self, text: &str, at: Pixel, size: f64, width: f64, anchor: Anchor) {
        let size = (width / text_width(text, 1.0)).clamp(0.6 * size, size);
        self.text(&shorten(text, size, width), at, size, anchor);
    }

    pub fn text(&self, text: &str, (x, y): Pixel, size: f64, anchor: Anchor) {
        // plotters escapes markup, but XML forbids these characters even when escaped.
        let text = text
            .replace(char::is_whitespace, " ")
            .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "");
        if text.is_empty() {
            return;
        }
        // plotters divides the size by 1.24.
        let font = ("sans-serif", 1.24 * size * FINE).into_font();
        let (font, side) = match anchor {
            Anchor::Left => (font, HPos::Left),
            Anchor::Centre => (font, HPos::Center),
            Anchor::Right => (font, HPos::Right),
            Anchor::Upright => (font.transform(FontTransform::Rotate270), HPos::Center),
        };
        let style = TextStyle::from(font).pos(Pos::new(side, VPos::Center));
        self.0.draw_text(&text, &style, fine((x, y))).expect(IN_MEMORY);
    }
}
