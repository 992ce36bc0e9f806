//! The colour of each series.

use crate::page::{BLACK, Colour};
use crate::{Panel, Series, Style};

/// Okabe and Ito's palette without its yellow and black, which readers with any common colour
/// blindness can tell apart, with an indigo and a brown in the middle.
const PALETTE: [Colour; 8] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [51, 34, 136],
    [128, 80, 32],
    [230, 159, 0],
    [86, 180, 233],
];

fn are_twins(a: &Series, b: &Series) -> bool {
    !a.label.is_empty() && a.label == b.label
}

/// The first data are black. Curves take the palette from its start, other data from its end.
pub(crate) fn of_main(panel: &Panel) -> Vec<Colour> {
    let mut for_curves = PALETTE.into_iter().cycle();
    let mut for_data = std::iter::once(BLACK).chain(PALETTE.into_iter().rev().cycle());
    let mut colours = Vec::new();
    for series in &panel.series {
        let twins = || panel.series.iter().filter(|other| are_twins(series, other));
        let is_data = twins().chain([series]).all(|series| series.style == Style::Markers);
        let colour = match twin_colour(series, panel, &colours) {
            Some(colour) => Some(colour),
            None if is_data => for_data.next(),
            None => for_curves.next(),
        };
        colours.push(colour.unwrap_or(BLACK));
    }
    colours
}

pub(crate) fn of_ratio(ratio: &Panel, main: &Panel) -> Vec<Colour> {
    let above = of_main(main);
    let colour = |(series, own)| twin_colour(series, main, &above).unwrap_or(own);
    ratio.series.iter().zip(of_main(ratio)).map(colour).collect()
}

fn twin_colour(series: &Series, panel: &Panel, colours: &[Colour]) -> Option<Colour> {
    let mut coloured = panel.series.iter().zip(colours);
    coloured.find(|(other, _)| are_twins(series, other)).map(|(_, &colour)| colour)
}
