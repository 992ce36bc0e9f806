//! Rounding to significant digits.

/// The float nearest to `x` rounded to this many significant digits. A number so large or small
/// that its power of ten is not exact comes back as it is.
pub(crate) fn significant(x: f64, digits: i32) -> f64 {
    const LARGEST_EXACT_POWER: i32 = 22;
    if !x.is_normal() {
        return x;
    }
    let decimals = digits - 1 - x.abs().log10().floor() as i32;
    let power = 10f64.powi(decimals.abs());
    match decimals {
        _ if decimals.abs() > LARGEST_EXACT_POWER => x,
        0.. => (x * power).round_ties_even() / power,
        _ => (x / power).round_ties_even() * power,
    }
}
