//! Gauss-Legendre quadrature.

use gauss_quad::legendre::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

static RULE: LazyLock<GaussLegendre> =
    LazyLock::new(|| GaussLegendre::new(NonZeroUsize::MIN.saturating_add(9)));

/// The ten nodes between `from` and `to`, with their weights.
pub(crate) fn nodes(from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
    RULE.as_node_weight_pairs().iter().map(move |(x, w)| (middle + half * x, half * w))
}
