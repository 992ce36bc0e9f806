//! SVG. Text is drawn as outlines, which need no font, under a clear copy that can be searched,
//! selected and read aloud.

use std::collections::BTreeSet;

use ttf_parser::{GlyphId, OutlineBuilder};

use crate::font::Font;
use crate::page::{BAND_OPACITY, Colour, DOT_RADIUS, Item, Page, Pixel, Text};
use crate::text::Glyph;

pub(super) fn write(page: &Page) -> String {
    let Page { width, height, .. } = page;
    let glyphs = page.texts().flat_map(|text| &text.line.glyphs);
    let used: BTreeSet<_> = glyphs.filter(|g| g.character != ' ').map(|g| (g.font, g.id)).collect();
    let definitions: String = used.into_iter().map(|(font, id)| definition(font, id)).collect();
    let items: String = page.items.iter().map(|item| element(item) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         stroke-linejoin=\"round\" font-family=\"DejaVu Sans, sans-serif\">\n\
         <defs>\n{definitions}</defs>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{items}</svg>\n"
    )
}

fn element(item: &Item) -> String {
    match item {
        Item::Lines { paths, colour, width } => {
            let paths: String = paths.iter().map(|pixels| path(pixels)).collect();
            let colour = hex(*colour);
            format!(r#"<path d="{paths}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)
        }
        Item::Band { outline, colour } => {
            let (outline, colour) = (path(outline), hex(*colour));
            format!(r#"<path d="{outline}Z" fill="{colour}" fill-opacity="{BAND_OPACITY}"/>"#)
        }
        Item::Dots { centres, colour } => {
            let dot =
                |(x, y): &Pixel| format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{DOT_RADIUS}"/>"#);
            format!(
                r#"<g fill="{}">{}</g>"#,
                hex(*colour),
                centres.iter().map(dot).collect::<String>()
            )
        }
        Item::Text(text) => words(text),
    }
}

fn path(pixels: &[Pixel]) -> String {
    let corners: Vec<_> = pixels.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
    format!("M{}", corners.join(" "))
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn words(Text { line, origin: (x, y), turned }: &Text) -> String {
    let outline = |glyph: &Glyph| {
        let (scale, name) = (glyph.size * glyph.font.unit(), name(glyph.font, glyph.id));
        let matrix = format!("{scale:.6} 0 0 -{scale:.6} {:.2} {:.2}", glyph.x, 0.0 - glyph.rise);
        format!(r##"<use xlink:href="#{name}" transform="matrix({matrix})"/>"##)
    };
    let outlines: String = line.glyphs.iter().filter(|g| g.character != ' ').map(outline).collect();
    let span = |run: &[Glyph]| {
        let text: String = run.iter().map(|glyph| glyph.character).collect();
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let shift = match run[0].rise {
            0.0 => return text,
            ..0.0 => "sub",
            _ => "super",
        };
        format!(r#"<tspan baseline-shift="{shift}" font-size="70%">{text}</tspan>"#)
    };
    let spans: String = line.glyphs.chunk_by(|a, b| a.rise == b.rise).map(span).collect();
    let size = line.glyphs.iter().map(|glyph| glyph.size).fold(0.0, f64::max);
    let turn = if *turned { " rotate(-90)" } else { "" };
    format!(
        "<g transform=\"translate({x:.2} {y:.2}){turn}\">{outlines}\
         <text font-size=\"{size:.1}\" fill-opacity=\"0\">{spans}</text></g>"
    )
}

/// Figures in one web page share their names, so a name stands for one shape in all of them.
fn name(font: Font, id: GlyphId) -> String {
    format!("{}.{}", font.name(), id.0)
}

fn definition(font: Font, id: GlyphId) -> String {
    let mut outline = Outline(String::new());
    font.face().outline_glyph(id, &mut outline);
    format!("<path id=\"{}\" d=\"{}\"/>\n", name(font, id), outline.0)
}

struct Outline(String);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("M{x} {y}");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("L{x} {y}");
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0 += &format!("Q{x1} {y1} {x} {y}");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0 += &format!("C{x1} {y1} {x2} {y2} {x} {y}");
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}
