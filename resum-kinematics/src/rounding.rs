//! Rounding to significant digits.

/// The number of `digits` significant decimal digits that is nearest to `x`.
///
/// It goes through the decimal text, the only way that is exact and the same on every machine.
///
/// ```
/// assert_eq!(resum_kinematics::rounded(0.1 + 0.2, 12), 0.3);
/// ```
pub fn rounded(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits.saturating_sub(1)).parse().unwrap_or(x)
}
