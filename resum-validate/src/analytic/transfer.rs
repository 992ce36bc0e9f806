//! The transfer function at one λ.

use super::leg::{Leg, Responses};
use super::quadrature::{Estimate, Grid};

/// F_NLL and its six NNLL corrections (arXiv:1906.11258, eq. (8.2), `master_formula_2`).
///
/// Each correction is δF/(αs F_NLL), summed over both legs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transfer {
    /// R′, summed over both legs.
    pub r_prime: f64,
    /// ln F_NLL, which is g1 less the g1 of Σ_max.
    pub ln_f_nll: Estimate,
    /// From the running of the coupling and the exact rapidity range.
    pub running: Estimate,
    /// From K, the one-loop correction to a soft emission.
    pub single_soft: Estimate,
    /// From a correlated soft pair.
    pub double_soft: Estimate,
    /// From a soft emission at a wide angle.
    pub wide_angle: Estimate,
    /// From two independent emissions that are close in rapidity.
    pub similar_rapidity: Estimate,
    /// From a hard-collinear emission, net of its zero bin.
    pub collinear: Estimate,
    /// The sum of the six, which is g2 less the g2 of Σ_max.
    pub total: Estimate,
}

impl Transfer {
    /// Assembles the result from `solve`, which gives ln F_NLL and the responses of both legs.
    pub(super) fn new(legs: [&Leg; 2], solve: impl Fn(Grid) -> (f64, [Responses; 2])) -> Self {
        let [ln_f_nll, total, terms @ ..] = Estimate::of(|grid| {
            let (ln_f_nll, responses) = solve(grid);
            let [n, nbar] = [0, 1].map(|leg| legs[leg].terms(&responses[leg]));
            let terms: [f64; 6] = std::array::from_fn(|term| n[term] + nbar[term]);
            let [running, single, double, wide, similar, collinear] = terms;
            [ln_f_nll, terms.iter().sum(), running, single, double, wide, similar, collinear]
        });
        let [running, single_soft, double_soft, wide_angle, similar_rapidity, collinear] = terms;
        Self {
            r_prime: legs[0].r_prime() + legs[1].r_prime(),
            ln_f_nll,
            running,
            single_soft,
            double_soft,
            wide_angle,
            similar_rapidity,
            collinear,
            total,
        }
    }

    /// The six corrections, with the names that they have in tables.
    pub fn terms(&self) -> [(&'static str, Estimate); 6] {
        [
            ("running", self.running),
            ("single_soft", self.single_soft),
            ("double_soft", self.double_soft),
            ("wide_angle", self.wide_angle),
            ("similar_rapidity", self.similar_rapidity),
            ("collinear", self.collinear),
        ]
    }
}
