use super::*;
use crate::page::Item;
use crate::{Axis, Series};

fn figure(label: &str, style: Style, log: bool, ys: &[f64]) -> Figure {
    let width = if style == Style::Line { 0.0 } else { 1.0 };
    let point =
        |(x, &y): (u32, &f64)| Point::bin(x.into(), f64::from(x) + width, y).with_error(0.5, 0.5);
    let axis = Axis::new(label, log);
    let main = Panel::new(axis.clone(), [Series::new(label, style, (0..).zip(ys).map(point))]);
    Figure::new(label, axis, main.clone()).with_ratio(main)
}

/// Every corner of a line or a band, every dot, and the start of every glyph.
fn pixels(page: &Page) -> Vec<Pixel> {
    let of_item = |item: &Item| match item {
        Item::Lines { paths, .. } => paths.concat(),
        Item::Band { outline: pixels, .. } | Item::Dots { centres: pixels, .. } => pixels.clone(),
        Item::Text(text) => {
            let (x, y) = text.origin;
            let place = |along: f64| if text.turned { (x, y - along) } else { (x + along, y) };
            text.line.glyphs.iter().map(|glyph| place(glyph.x)).collect()
        }
    };
    page.items.iter().flat_map(of_item).collect()
}

fn assert_on_the_page(figure: &Figure) {
    let page = figure.page();
    for (x, y) in pixels(&page) {
        assert!(0.0 < x && x < page.width && 0.0 < y && y < page.height, "({x}, {y}) {figure:?}");
    }
}

#[test]
fn awkward_series_stay_on_the_page() {
    let cases: [&[f64]; 8] = [
        &[],
        &[2.0],
        &[0.0, 0.0],
        &[-1.0, -2.0],
        &[1.0, -1.0, 0.0, f64::NAN, 3.0, f64::INFINITY],
        &[1e-320, f64::MAX, f64::MIN],
        &[f64::MAX, f64::MAX],
        &[1e20, 1e20 + 2e4],
    ];
    for style in [Style::Line, Style::Steps, Style::Markers] {
        for (ys, log) in cases.iter().flat_map(|ys| [(ys, false), (ys, true)]) {
            assert_on_the_page(&figure("a", style, log, ys));
        }
    }
}

#[test]
fn awkward_labels_stay_on_the_page() {
    for label in
        ["word ".repeat(90), "W".repeat(300), "_{".repeat(300), "x^2".repeat(99), " ".into()]
    {
        assert_on_the_page(&figure(&label, Style::Line, false, &[1.0, 2.0]));
    }
    let mut crowded = figure("a", Style::Line, false, &[1.0, 2.0]);
    let series = crowded.main.series[0].clone();
    crowded
        .main
        .series
        .extend((0..60).map(|n| Series { label: format!("{n} GeV"), ..series.clone() }));
    assert_on_the_page(&crowded);
}

#[test]
fn a_single_point_is_visible() {
    let page = figure("", Style::Line, false, &[2.0]).page();
    assert!(page.items.iter().any(|item| matches!(item, Item::Dots { .. })));
}

#[test]
fn series_with_one_label_have_one_colour() {
    let series = |label: &str, style| Series::new(label, style, [Point::at(1.0, 1.0)]);
    let (line, markers) = (Style::Line, Style::Markers);
    let main =
        [series("data", markers), series("a", line), series("b", markers), series("b", line)];
    let figure = Figure::new("", Axis::linear(""), Panel::new(Axis::linear(""), main))
        .with_ratio(Panel::new(Axis::linear(""), [series("b", line)]));
    let Appearance { main, ratio, .. } = figure.appearance();
    let [data, a, b, b_again] = main.colours[..] else { panic!("four colours") };
    assert_eq!((data, b_again, ratio.unwrap().colours), (BLACK, b, vec![b]));
    assert!(a != b && b != BLACK);
}

#[test]
fn the_legend_avoids_the_curve() {
    let place = |ys: &[f64]| {
        let figure = figure("label", Style::Line, false, ys);
        let layout = Layout::new(&figure);
        (layout.legend_place, layout.main.view.y.pixel(100.5))
    };
    assert!(place(&[100.0, 1.0]).0.0 > 500.0);
    assert!(place(&[1.0, 100.0]).0.0 < 200.0);
    let ((_, legend_top), band_top) = place(&[100.0, 100.0]);
    assert!(band_top > legend_top + 26.0, "the axis grows, since the band would fill the frame");
}

#[test]
fn a_crowded_series_is_thinned_and_keeps_its_spike() {
    let mut ys = vec![1.0; 100_000];
    ys[54_321] = 50.0;
    for style in [Style::Line, Style::Steps, Style::Markers] {
        let figure = Figure { ratio: None, ..figure("", style, false, &ys) };
        let Layout { main, .. } = Layout::new(&figure);
        assert!(main.points[0].len() < 4_000);
        assert!(main.points[0].iter().any(|point| point.y == 50.0));
        assert!(style == Style::Markers || main.marks()[0].lines.len() == 1, "no gap opens");
    }
}
