//! Integrals over a range of scales along which the one-loop coupling is αs/w.

use gauss_quad::legendre::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

/// Gauss-Legendre nodes and weights on [0, 1].
fn rule(points: usize) -> Vec<(f64, f64)> {
    let rule = GaussLegendre::new(NonZeroUsize::MIN.saturating_add(points - 1));
    rule.as_node_weight_pairs().iter().map(|(x, w)| (0.5 * (1.0 + x), 0.5 * w)).collect()
}

static RULES: LazyLock<[Vec<(f64, f64)>; 4]> = LazyLock::new(|| [6, 8, 14, 48].map(rule));

/// The range in ln w up to which each rule but the last is good to rounding.
const SPANS: [f64; 3] = [0.22, 0.8, 2.5];

/// χ and dχ/du at the fraction `u` of the way in ln w, if w is linear in χ and grows by e^`span`.
#[inline]
pub(crate) fn logarithmic(u: f64, span: f64, growth: f64) -> (f64, f64) {
    if span.abs() < 1e-100 {
        return (u, 1.0);
    }
    let rise = (u * span).exp_m1();
    (rise / growth, span * (1.0 + rise) / growth)
}

/// Nodes and weights for ∫₀¹ dχ, where w runs linearly from `w0` to `w1`. They are spread evenly
/// in ln w, in which the integrands are entire, so the Landau pole costs no digits.
pub(crate) fn nodes(w0: f64, w1: f64) -> impl Iterator<Item = (f64, f64)> {
    let span = (w1 / w0).ln();
    let rule = &RULES[SPANS.partition_point(|&most| most < span.abs())];
    // A short range needs no map, which saves an exponential at each node.
    let (span, growth) = if span.abs() < 0.5 { (0.0, 0.0) } else { (span, span.exp_m1()) };
    rule.iter().map(move |&(u, weight)| {
        let (chi, jacobian) = logarithmic(u, span, growth);
        (chi, weight * jacobian)
    })
}

/// Nodes and weights for ∫₀¹ of a smooth function.
pub(crate) fn plain() -> impl Iterator<Item = (f64, f64)> {
    RULES[3].iter().copied()
}
