//! PDF, with the glyphs in use embedded as TrueType fonts.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::write::ZlibEncoder;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use crate::font::Font;
use crate::page::{BAND_OPACITY, Colour, DOT_RADIUS, Item, Page, Pixel, Text};

/// Points in a pixel of the page, which makes labels 12 points high.
const POINTS: f32 = 0.5;
const BAND: Name = Name(b"Band");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The glyphs of one font that the page uses.
#[derive(Default)]
struct Subset {
    codes: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

type Subsets = BTreeMap<Font, Subset>;

pub(super) fn write(page: &Page) -> Vec<u8> {
    let mut subsets = Subsets::new();
    let content = content(page, &mut subsets);

    let mut pdf = Pdf::new();
    // LaTeX includes this version without a warning.
    pdf.set_version(1, 4);
    let mut next = Ref::new(1);
    let [catalogue, tree, sheet, stream, band] = [(); 5].map(|()| next.bump());
    let fonts: Vec<_> = subsets
        .iter()
        .map(|(&font, subset)| (font, embed(&mut pdf, &mut next, font, subset)))
        .collect();
    pdf.catalog(catalogue).pages(tree);
    pdf.pages(tree).kids([sheet]).count(1);
    pdf.ext_graphics(band).non_stroking_alpha(BAND_OPACITY);
    pdf.stream(stream, &deflate(&content)).filter(Filter::FlateDecode);

    let mut sheet = pdf.page(sheet);
    let size = Rect::new(0.0, 0.0, POINTS * page.width as f32, POINTS * page.height as f32);
    sheet.parent(tree).media_box(size).contents(stream);
    let mut resources = sheet.resources();
    resources.ext_g_states().pair(BAND, band);
    resources.fonts().pairs(fonts.iter().map(|&(font, id)| (Name(font.name().as_bytes()), id)));
    resources.finish();
    sheet.finish();
    pdf.finish()
}

fn content(page: &Page, subsets: &mut Subsets) -> Vec<u8> {
    let mut content = Content::new();
    content.transform([POINTS, 0.0, 0.0, -POINTS, 0.0, POINTS * page.height as f32]);
    content.set_line_join(LineJoinStyle::RoundJoin);
    for item in &page.items {
        content.save_state();
        match item {
            Item::Lines { paths, colour, width } => {
                let [red, green, blue] = fractions(*colour);
                content.set_stroke_rgb(red, green, blue).set_line_width(*width as f32);
                paths.iter().for_each(|path| trace(&mut content, path));
                content.stroke();
            }
            Item::Band { outline, colour } => {
                let [red, green, blue] = fractions(*colour);
                content.set_parameters(BAND).set_fill_rgb(red, green, blue);
                trace(&mut content, outline);
                content.fill_nonzero();
            }
            Item::Dots { centres, colour } => {
                // A dot is a very short line with round ends.
                let [red, green, blue] = fractions(*colour);
                content.set_stroke_rgb(red, green, blue).set_line_width(2.0 * DOT_RADIUS as f32);
                content.set_line_cap(LineCapStyle::RoundCap);
                for &(x, y) in centres {
                    trace(&mut content, &[(x - 0.01, y), (x + 0.01, y)]);
                }
                content.stroke();
            }
            Item::Text(text) => show(&mut content, text, subsets),
        }
        content.restore_state();
    }
    content.finish().into_vec()
}

fn fractions(colour: Colour) -> [f32; 3] {
    colour.map(|part| f32::from(part) / 255.0)
}

/// To a hundredth of a pixel, which keeps the file small.
fn short(length: f64) -> f32 {
    ((100.0 * length).round() / 100.0) as f32
}

fn trace(content: &mut Content, path: &[Pixel]) {
    let Some((&(x, y), rest)) = path.split_first() else { return };
    content.move_to(short(x), short(y));
    for &(x, y) in rest {
        content.line_to(short(x), short(y));
    }
}

fn show(content: &mut Content, text: &Text, subsets: &mut Subsets) {
    // From here on x runs along the baseline, and y up from it.
    let (x, y) = (short(text.origin.0), short(text.origin.1));
    let along =
        if text.turned { [0.0, -1.0, -1.0, 0.0, x, y] } else { [1.0, 0.0, 0.0, -1.0, x, y] };
    content.transform(along).begin_text();
    for run in text.line.glyphs.chunk_by(|a, b| (a.font, a.size) == (b.font, b.size)) {
        let (font, size) = (run[0].font, run[0].size);
        content.set_font(Name(font.name().as_bytes()), short(size));
        let subset = subsets.entry(font).or_default();
        for glyph in run {
            let code = subset.codes.remap(glyph.id.0);
            subset.characters.insert(code, glyph.character);
            content.set_text_matrix([1.0, 0.0, 0.0, 1.0, short(glyph.x), short(glyph.rise)]);
            content.show(Str(&code.to_be_bytes()));
        }
    }
    content.end_text();
}

fn embed(pdf: &mut Pdf, next: &mut Ref, font: Font, subset: &Subset) -> Ref {
    let [whole, glyphs, descriptor, file, unicode] = [(); 5].map(|()| next.bump());
    let program =
        subsetter::subset(font.bytes(), 0, &subset.codes).expect("the built-in font is valid");
    let name = format!("{}+{}", tag(&program), font.name());
    let name = Name(name.as_bytes());
    pdf.type0_font(whole)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(unicode);

    // PDF measures glyphs in thousandths of an em.
    let advances = subset.codes.remapped_gids().map(|id| 1e3 * font.advance(GlyphId(id)) as f32);
    pdf.cid_font(glyphs)
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"))
        .widths()
        .consecutive(0, advances);
    let face = font.face();
    let length = |units: i16| 1e3 * font.unit() as f32 * f32::from(units);
    let bounds = face.global_bounding_box();
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(length);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(face.italic_angle())
        .ascent(length(face.ascender()))
        .descent(length(face.descender()))
        .cap_height(length(face.capital_height().unwrap_or(face.ascender())))
        .stem_v(90.0)
        .font_file2(file);
    pdf.stream(file, &deflate(&program))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), program.len() as i32);

    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    for (&code, &character) in &subset.characters {
        characters.pair(code, character);
    }
    pdf.cmap(unicode, &characters.finish());
    whole
}

/// Six capitals that tell this subset from those of other figures in the same paper.
fn tag(program: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(program);
    let letter = |place: u32| char::from(b'A' + (checksum.sum() / 26u32.pow(place) % 26) as u8);
    (0..6).map(letter).collect()
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("it is written to memory")
}
