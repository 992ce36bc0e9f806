//! The range of λ in which there is a result.

use crate::error::{Error, check};
use crate::settings::REFERENCE_ALPHAS;
use crate::tail::{Tail, rounded};
use resum_kinematics::Scaling;
use resum_scet::{Densities, Order, Qcd, SigmaMax};
use std::f64::consts::PI;

/// The largest R′ that is sampled. There Σ is far below 1e-20, and an event has hundreds of
/// emissions.
const R_PRIME_MAX: f64 = 32.0;

/// The R′ up to which more events bring the error down as a pilot run predicts.
pub(crate) const R_PRIME_WIDE: f64 = 4.0;

/// The bulk ends at this R′, or where the leading logarithms alone take ln Σ down to this.
const BULK: (f64, f64) = (1.6, -3.0);

/// What ends the range of λ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// The Landau pole itself.
    LandauPole,
    /// The number of emissions, which grows without bound towards the pole.
    Multiplicity,
    /// F diverges, because the observable can vanish with hard emissions present.
    #[non_exhaustive]
    Divergence {
        /// The R′ from which it does.
        r_prime: f64,
    },
    /// The end of a table.
    TableEnd,
}

/// The range 0 ≤ λ ≤ `lambda_max` in which there is a result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Domain {
    /// The largest λ that works.
    pub lambda_max: f64,
    /// What ends the range.
    pub boundary: Boundary,
    /// The λ of the Landau pole.
    pub landau_pole: f64,
    /// The λ from which the weights' variance is infinite or nearly so, if that is within the range.
    pub heavy_tail_from: Option<f64>,
    /// The end of [`TableRange::Bulk`](crate::TableRange::Bulk).
    pub bulk_end: f64,
    /// The end of [`TableRange::Wide`](crate::TableRange::Wide).
    pub wide_end: f64,
}

/// R′ of both legs.
pub(crate) fn r_prime(qcd: &Qcd, scaling: &Scaling, lambda: f64) -> Result<f64, Error> {
    Ok(Densities::new(qcd, scaling, lambda)?.iter().map(Densities::r_prime).sum())
}

/// The λ up to which `holds`, to four digits, but no closer to the pole than 1%.
fn last_lambda(scaling: &Scaling, holds: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 0.99 * scaling.landau_pole());
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    rounded(low, 4)
}

/// The λ at which R′ has this value.
pub(crate) fn lambda_at(qcd: &Qcd, scaling: &Scaling, target: f64) -> f64 {
    last_lambda(scaling, |lambda| r_prime(qcd, scaling, lambda).is_ok_and(|r| r < target))
}

impl Domain {
    pub(crate) fn new(qcd: &Qcd, scaling: &Scaling, tail: &Tail) -> Self {
        let at = |r_prime| lambda_at(qcd, scaling, r_prime);
        let (mut lambda_max, mut boundary) = (at(f64::INFINITY), Boundary::LandauPole);
        let divergence = tail.index.map(|r_prime| (r_prime, Boundary::Divergence { r_prime }));
        for (r_prime, cause) in
            divergence.into_iter().chain([(R_PRIME_MAX, Boundary::Multiplicity)])
        {
            if at(r_prime) < lambda_max {
                (lambda_max, boundary) = (at(r_prime), cause);
            }
        }
        let heavy_tail_from = tail.heavy_from().map(at).filter(|&l| l < lambda_max);
        let leading = SigmaMax::new(*qcd, *scaling, Order::Ll);
        let log = |lambda: f64| 4.0 * PI * lambda / (REFERENCE_ALPHAS * qcd.beta()[0]);
        let visible =
            last_lambda(scaling, |l| leading.exponents(l).is_ok_and(|g| log(l) * g.g0 > BULK.1));
        Self {
            lambda_max,
            boundary,
            landau_pole: scaling.landau_pole(),
            heavy_tail_from,
            bulk_end: visible.min(at(tail.heavy_from().map_or(BULK.0, |r| BULK.0.min(0.98 * r)))),
            wide_end: lambda_max.min(at(R_PRIME_WIDE)),
        }
    }

    /// Refuses a λ outside the range.
    pub fn check(&self, lambda: f64) -> Result<(), Error> {
        check("lambda", lambda, lambda >= 0.0, "a finite number that is not negative")?;
        if lambda <= self.lambda_max {
            Ok(())
        } else {
            Err(Error::OutOfDomain { lambda, domain: *self })
        }
    }

    /// Why `lambda` is outside, as the rest of a sentence that begins with its value.
    pub fn explain(&self, lambda: f64) -> String {
        let pole = rounded(self.landau_pole, 6);
        match self.boundary {
            _ if lambda >= self.landau_pole => {
                format!("is at or past the Landau pole (lambda = {pole})")
            }
            Boundary::LandauPole | Boundary::Multiplicity => {
                format!("is too close to the Landau pole (lambda = {pole})")
            }
            Boundary::Divergence { r_prime } => format!(
                "is where F diverges: the observable can vanish with hard emissions present, \
                 so F does not exist from R' = {r_prime} on"
            ),
            Boundary::TableEnd => {
                "is past the end of the table, which a longer one would cover".into()
            }
        }
    }
}
