//! Markup and files, through the public API.

use std::fs;

use resum_plot::markup::{escape, to_mathtext, to_plain};
use resum_plot::{Axis, Figure, Format, Panel, PlotError, Point, Series, Style};

fn figure(label: &str) -> Figure {
    let points = [Point::bin(0.0, 1.0, 2.0).with_error(1.0, 1.0)];
    let main = Panel::new(Axis::linear(label), [Series::new(label, Style::Steps, points)]);
    Figure::new(label, Axis::linear(label), main)
}

#[test]
fn escaped_text_stays_as_it_is() {
    for text in ["a_b^c", "{x}", "}", r"C:\new\_x\", r"\text{a}", "$1 & 2$", "x**-2", r"\\}", ""] {
        assert_eq!(to_plain(&format!("B_T[{}]y_3", escape(text))), format!("B_T[{text}]y_3"));
    }
    assert_eq!(to_plain(&escape("def f(e):\n    return\t1\n")), "def f(e): return 1");
}

#[test]
fn stray_marks_are_shown() {
    for label in ["x_", "a ^ b", "}{", "end\\", "\\alpha"] {
        assert_eq!(to_plain(label), label);
    }
    assert_eq!(to_plain("x_{ab"), "x_{ab}");
}

#[test]
fn mathtext_keeps_text_outside_the_dollars() {
    for (label, mathtext) in [
        ("O(α_s^2)", r"$O$($α_{s}^{2}$)"),
        ("10^{-3}", "10$^{−3}$"),
        ("x_a_b", "$x_{a}{}_{b}$"),
        ("y_{cut off}", r"$y_{\mathrm{cut}\ \mathrm{off}}$"),
        (&escape("my_$file$^2"), r"my_\$file\$^2"),
        (&(escape("\\") + "x"), r"${\backslash}x$"),
    ] {
        assert_eq!(to_mathtext(label), mathtext);
    }
}

#[test]
fn labels_cannot_enter_the_svg_as_tags() {
    let svg = figure(&escape("<b>&\0\u{1b}\u{ffff}")).to_svg();
    assert_eq!(svg.matches("&lt;b&gt;&amp;<").count(), 4);
    assert!(!svg.contains("<b>") && !svg.contains(['\0', '\u{1b}', '\u{ffff}']));
}

#[test]
fn the_extension_gives_the_format_and_the_bytes_repeat() {
    let folder = tempfile::tempdir().unwrap();
    let figure = figure("α_s 図");
    for (name, start, bytes) in [
        ("a.svg", &b"<svg"[..], figure.to_svg().into_bytes()),
        ("a.PDF", b"%PDF-1.4", figure.to_pdf()),
        ("a.b.png", b"\x89PNG", figure.to_png()),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, "older").unwrap();
        Format::check(&path).unwrap();
        figure.save(&path).unwrap();
        assert!(bytes.starts_with(start) && fs::read(&path).unwrap() == bytes, "{name}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3, "no draft is left");
}

#[test]
fn the_png_shows_the_band_where_it_belongs() {
    let figure = figure("");
    let image = tiny_skia::Pixmap::decode_png(&figure.to_png()).unwrap();
    let column = (0..image.height()).map(|y| image.pixel(image.width() / 2 + 7, y).unwrap());
    // The band is a quarter of the first colour, whose red is 0, on white.
    let in_band = column.filter(|pixel| pixel.red().abs_diff(191) <= 1).count() as f64;
    let (low, high) = figure.appearance().main.y_range;
    let frame_height = 2.0 * 546.0;
    assert!((in_band - frame_height * 2.0 / (high - low)).abs() < 10.0, "{in_band}");
}

#[test]
fn a_bad_name_is_refused_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.jpg", "svg", "a.svg.gz"] {
        let error = figure("").save(folder.path().join(name)).unwrap_err();
        assert!(matches!(error, PlotError::UnknownFormat(_)) && error.to_string().contains(name));
    }
    fs::create_dir(folder.path().join("b.svg")).unwrap();
    for path in ["missing/a.svg", "b.svg"].map(|name| folder.path().join(name)) {
        assert!(matches!(Format::check(&path), Err(PlotError::Write { .. })));
        assert!(matches!(figure("").save(&path), Err(PlotError::Write { .. })));
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_figure_comes_back_from_json() {
    let mut figure = figure("B_T");
    let points = &mut figure.main.series[0].points;
    points.extend([Point::at(2.0, f64::NAN), Point::at(3.0, 1.0).with_range(0.5, f64::INFINITY)]);
    let stored: Figure = serde_json::from_str(&serde_json::to_string(&figure).unwrap()).unwrap();
    assert_eq!(stored.to_svg(), figure.to_svg());
}
