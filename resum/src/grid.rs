//! Default values of v.

use crate::error::{Result, bad_options};
use resum_kinematics::rounded;

/// Round numbers from `low` up to below `high`, ten a decade if the range is short.
pub(crate) fn round_numbers(low: f64, high: f64) -> Vec<f64> {
    let decades = (high / low).log10();
    let mantissas: &[f64] = match decades {
        ..3.5 => &[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0],
        ..12.0 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32)
        .step_by(1 + (decades / 40.0) as usize);
    let decade = |power| mantissas.iter().map(move |m| rounded(m * 10.0_f64.powi(power), 2));
    powers.flat_map(decade).filter(|v| (low..high).contains(v)).collect()
}

/// Refuses edges that do not make bins. None at all stand for a default.
pub(crate) fn require_edges(edges: &[f64]) -> Result {
    if edges.len() == 1 || edges.windows(2).any(|pair| pair[0] >= pair[1]) {
        return Err(bad_options!("bins need at least two edges, in rising order"));
    }
    Ok(())
}
