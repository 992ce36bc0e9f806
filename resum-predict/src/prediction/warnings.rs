//! Reasons to doubt a value.

use super::{Prediction, Site};
use crate::coefficients::Logarithms;
use crate::fixed_order::second_coefficient;
use resum_fixed_order::FirstOrder;
use resum_kinematics::Scaling;
use resum_mc::Table;
use resum_scet::Order;
use std::f64::consts::TAU;
use std::fmt;

/// The energy in GeV below which the hadrons are resonances, and charm and bottom are not light.
const LOWEST_ENERGY: f64 = 10.0;

/// The largest |ln(D/d)|/a that the NNLL terms make up for. That of the C-parameter is ln 6.
const FARTHEST_REFERENCE: f64 = 2.0;

/// A reason to doubt a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Warning {
    /// λ is within 20% of the Landau pole, where perturbation theory means little.
    NearLandauPole,
    /// Σ or its derivative is negative.
    Negative,
    /// v is at or above the point where the logarithm vanishes, and Σ is held at its value there.
    Saturated,
    /// v is outside the range of the higher fixed orders, so the matching is to O(αs) alone.
    OutsideFixedOrder,
    /// At O(αs), the exact distribution is far from the resummed logarithms at this v. It needs a
    /// matching or [`Setup::first_order`](crate::Setup::first_order).
    LargeRemainder,
    /// Σ is above the total rate: by 0.1% if it is matched, and else by 2 C αs/2π, with C the
    /// colour of a leg, which is what the logarithms usually overshoot by.
    AboveOne,
    /// Q is below 10 GeV.
    LowEnergy,
    /// The prediction is not matched, and v is above the largest value on three partons. It needs
    /// [`Setup::first_order`](crate::Setup::first_order).
    BeyondThreePartons,
    /// The reference scale D in L = ln(D/v) is far from the observable's own d.
    FarReference,
}

impl Warning {
    /// [`Warning::NearLandauPole`], if it applies at λ.
    pub fn near_landau_pole(lambda: f64, scaling: &Scaling) -> Option<Self> {
        (lambda > 0.8 * scaling.landau_pole()).then_some(Self::NearLandauPole)
    }

    /// The cause and the way out, in words.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::NearLandauPole => {
                "v is so small that the coupling is near its Landau pole, where perturbation theory \
                 means little"
            }
            Self::Negative => {
                "the distribution is negative: the missing orders are as large as it is here"
            }
            Self::Saturated => {
                "v is at or past the end of the calculation, where Sigma is held constant: events \
                 with more partons are missing"
            }
            Self::OutsideFixedOrder => {
                "v is outside the range of the higher fixed orders, so the matching is to \
                 O(alpha_s) alone"
            }
            Self::LargeRemainder => {
                "the exact O(alpha_s) distribution is far from the resummed logarithms, so they do \
                 not describe this v. If the observable adds terms that scale differently, the one \
                 that dominates here is not the one that is resummed: use the fixed order"
            }
            Self::AboveOne => {
                "Sigma is larger than the total rate, so the logarithms do not describe this v: \
                 match to fixed order, or to a higher one"
            }
            Self::LowEnergy => {
                "below 10 GeV, resonances and quark masses decide the final state, and massless \
                 perturbation theory means nothing"
            }
            Self::BeyondThreePartons => {
                "v is above the largest value on three partons, where a resummation that is not \
                 matched means nothing"
            }
            Self::FarReference => {
                "the reference scale D in ln(D/v) is far from the observable's normalisation d, \
                 which leaves large logarithms of D/d unresummed: set the reference scale to d, \
                 as a matching does by default"
            }
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NearLandauPole => "near-landau-pole",
            Self::Negative => "negative",
            Self::Saturated => "saturated",
            Self::OutsideFixedOrder => "outside-fixed-order",
            Self::LargeRemainder => "large-remainder",
            Self::AboveOne => "above-one",
            Self::LowEnergy => "low-energy",
            Self::BeyondThreePartons => "beyond-three-partons",
            Self::FarReference => "far-reference",
        })
    }
}

/// A(v) − (G12 L² + G11 L + C1), and the size that it may have.
#[derive(Clone, Debug)]
pub(super) struct Remainder {
    exact: FirstOrder,
    g12: f64,
    g11: f64,
    c1: f64,
    /// The power of k⊥ in V.
    a: f64,
    largest: f64,
}

impl Remainder {
    /// With the table's logarithms, and the exact ones where its order has none.
    fn new(exact: &FirstOrder, table: &Table) -> Option<Self> {
        let (resummed, limit) = (Logarithms::of_table(table).ok()?, exact.logarithms());
        let (order, a) = (table.settings().order, table.observable().scaling.a());
        let g12 = resummed.g12.value;
        Some(Self {
            exact: exact.clone(),
            g12,
            g11: if order >= Order::Nll { resummed.g11.value } else { limit.g11.value },
            c1: if order >= Order::Nnll { resummed.c1.value } else { limit.c1.value },
            a,
            // The catalogue's remainders are largest at the three-parton end, at up to 0.65 of this.
            largest: 4.0 * table.process().colour(table.qcd()) + 0.8 * a * a * g12.abs(),
        })
    }

    /// Whether the remainder or its slope in ln k⊥ is too large. Either may pass through zero.
    fn is_large(&self, v: f64) -> bool {
        let v = v.min(self.exact.end() * (1.0 - 1e-9));
        let log = -v.ln();
        let value = self.exact.cumulant(v).value - ((self.g12 * log + self.g11) * log + self.c1);
        let slope = -v * self.exact.density(v).value - (2.0 * self.g12 * log + self.g11);
        value.abs() > self.largest || self.a * slope.abs() > 1.45 * self.largest
    }
}

impl Prediction<'_> {
    /// The largest Σ that is plausible.
    fn ceiling(&self) -> f64 {
        if self.matched.is_some() {
            return 1.001;
        }
        let (process, qcd) = (self.setup.process, self.table.qcd());
        let abar = self.setup.coupling().map_or(0.0, |at_q| at_q.alphas() / TAU);
        let second = second_coefficient(process, qcd).unwrap_or_default();
        let total = 1.0 + abar * (process.total_rate(qcd) + abar * second);
        total * (1.0 + 2.0 * process.colour(qcd) * abar)
    }

    pub(crate) fn warnings(&self, site: &Site) -> Vec<Warning> {
        let (v, sigma, end) = (site.v, site.sigma, self.logarithm.end);
        let (observable, exact) = (self.table.observable(), self.setup.exact_first_order());
        let outside = self.fixed_order().map(|fixed_order| fixed_order.range());
        let outside = outside.is_some_and(|(low, high)| v < low || (high < v && v < end));
        let remainder = self.remainder.get_or_init(|| Remainder::new(exact?, self.table));
        let beyond = self.matched.is_none() && exact.is_some_and(|e| v > e.end() * (1.0 + 1e-6));
        let reference = self.logarithm.scale / self.setup.x_v;
        let distance = (reference / observable.d).ln().abs() / observable.scaling.a();
        let others = [
            (Warning::Negative, sigma.re < 0.0 || sigma.eps < 0.0),
            (Warning::Saturated, v >= end),
            (Warning::OutsideFixedOrder, outside),
            (Warning::LargeRemainder, remainder.as_ref().is_some_and(|r| r.is_large(v))),
            (Warning::AboveOne, sigma.re > 1.0 && sigma.re > self.ceiling()),
            (Warning::LowEnergy, self.setup.q < LOWEST_ENERGY),
            (Warning::BeyondThreePartons, beyond),
            (Warning::FarReference, distance > FARTHEST_REFERENCE),
        ];
        let others = others.into_iter().filter_map(|(warning, applies)| applies.then_some(warning));
        Warning::near_landau_pole(site.lambda, &observable.scaling)
            .into_iter()
            .chain(others)
            .collect()
    }
}
