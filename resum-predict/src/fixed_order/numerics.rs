//! Quadrature and root finding for functions that can fail.

use crate::Error;
use gauss_quad::legendre::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

static RULE: LazyLock<GaussLegendre> =
    LazyLock::new(|| GaussLegendre::new(NonZeroUsize::MIN.saturating_add(9)));

/// The ten-point Gauss-Legendre sum.
pub(crate) fn gauss(
    from: f64,
    to: f64,
    f: impl Fn(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
    RULE.as_node_weight_pairs().iter().map(|(x, w)| Ok(half * w * f(middle + half * x)?)).sum()
}

/// The integral to a relative 1e-7, by halving the range where the sum has not settled.
pub(super) fn integrate(
    from: f64,
    to: f64,
    f: &impl Fn(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    let whole = gauss(from, to, f)?;
    let tolerance = 1e-7 * whole.abs() + 1e-13;
    let (mut sum, mut open) = (0.0, vec![(from, to, whole, 0)]);
    while let Some((from, to, coarse, depth)) = open.pop() {
        let middle = 0.5 * (from + to);
        let (left, right) = (gauss(from, middle, f)?, gauss(middle, to, f)?);
        if (left + right - coarse).abs() <= tolerance || depth == 10 {
            sum += left + right;
        } else {
            open.extend([(from, middle, left, depth + 1), (middle, to, right, depth + 1)]);
        }
    }
    Ok(sum)
}

/// The zero between two points (x, f(x)) of opposite sign, by the Anderson-Björck method.
pub(super) fn root(
    mut old: (f64, f64),
    mut new: (f64, f64),
    f: impl Fn(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    for _ in 0..100 {
        if new.1.abs() < 1e-11 || (new.0 - old.0).abs() < 1e-12 {
            break;
        }
        let x = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        let y = f(x)?;
        if (y > 0.0) == (new.1 > 0.0) {
            let factor = 1.0 - y / new.1;
            old.1 *= if factor > 0.0 { factor } else { 0.5 };
        } else {
            old = new;
        }
        new = (x, y);
    }
    Ok(new.0)
}
