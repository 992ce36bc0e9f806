//! The integrands: what one event adds to the sums.

mod changes;
mod cluster;
mod corrected;
mod ensemble;
mod fast;
mod insertion;
mod maps;
mod paper;
mod shower;
mod splitting;

pub(crate) use cluster::{Cluster, EXPANSION_NODES, expansion_radius};
pub(crate) use corrected::{Corrected, Level};
pub(crate) use ensemble::Ensemble;
pub(crate) use fast::Fast;
pub(crate) use paper::Paper;
pub(crate) use splitting::Splitting;

use crate::Error;
use crate::domain::Radiator;
use crate::points::Point;
use resum_kinematics::{Emission, Pair, SoftEmission};
use resum_observables::{LimitError, Limits, Properties};
use resum_scet::Order;

/// F_NLL, then the six δF/αs in the order of [`Term::ALL`](crate::Term::ALL).
pub(crate) type Row = [f64; ROW];
pub(crate) const ROW: usize = 7;

/// After a row come Σ w² and Σ w⁴ of F_NLL's weights, which show how many events carry the error.
pub(crate) const ROW_AND_MOMENTS: usize = ROW + 2;

pub(crate) trait Estimator {
    /// Adds one event to `sums`.
    fn add(&mut self, point: &mut Point, sums: &mut [f64]) -> Result<(), Error>;
}

fn add_row(sums: &mut [f64], row: Row) {
    sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += x);
}

fn add_moments(sums: &mut [f64], weight: f64) {
    sums[ROW] += weight.powi(2);
    sums[ROW + 1] += weight.powi(4);
}

/// Which parts of the transfer function an order needs.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    pub ensemble: bool,
    soft: bool,
    collinear: bool,
}

impl Parts {
    pub fn of(order: Order) -> Self {
        let needs = order.transfer();
        Self {
            ensemble: needs.ensemble,
            soft: !needs.soft.is_empty(),
            collinear: !needs.collinear.is_empty(),
        }
    }

    fn insertions(self) -> bool {
        self.soft || self.collinear
    }
}

/// An observable in a theory. Its methods are the limits, checked to be positive and finite.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub limits: &'a dyn Limits,
    pub properties: &'a Properties,
    pub radiator: Radiator,
    pub parts: Parts,
    /// Whether V can vanish while hard emissions are present.
    pub has_zeros: bool,
    /// Whether an inserted emission is measured at the opposite azimuth too. Only if χ does not matter.
    pub both_azimuths: bool,
}

impl Subject<'_> {
    #[inline]
    fn checked(&self, value: Result<f64, LimitError>) -> Result<f64, Error> {
        match value? {
            value if value > 0.0 && value < f64::INFINITY => Ok(value),
            value => Err(Error::BadLimit { observable: self.properties.name.clone(), value }),
        }
    }

    /// The error for one emission alone that gives V = 0.
    fn gap(&self, k: &Emission, eta: Option<f64>) -> Error {
        let (observable, phi) = (self.properties.name.clone(), k.sin_phi.atan2(k.cos_phi));
        Error::Gap { observable, leg: k.leg, eta, phi }
    }

    /// Measures a wide-angle emission alone. Among others, one in a gap would go unnoticed.
    fn watch_for_gap(&self, k: Emission, eta: f64) -> Result<(), Error> {
        self.v_wa(&[], Emission { zeta: 1.0, chi: 0.0, ..k }, eta).map(|_| ())
    }

    #[inline]
    pub fn v_sc(&self, soft: &[Emission]) -> Result<f64, Error> {
        if soft.is_empty() {
            return Ok(0.0);
        }
        match (self.limits.soft_collinear(soft), soft) {
            (Ok(0.0), [alone]) => Err(self.gap(alone, None)),
            (value, _) => self.checked(value),
        }
    }

    #[inline]
    pub fn v_wa(&self, soft: &[Emission], emission: Emission, eta: f64) -> Result<f64, Error> {
        match self.limits.wide_angle(soft, &SoftEmission { emission, eta }) {
            Ok(0.0) if soft.is_empty() => Err(self.gap(&emission, Some(eta))),
            value => self.checked(value),
        }
    }

    #[inline]
    fn v_hc(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, Error> {
        match self.limits.hard_collinear(soft, k, z) {
            Ok(0.0) if soft.is_empty() => Err(self.gap(k, None)),
            value => self.checked(value),
        }
    }

    #[inline]
    fn v_sr(&self, soft: &[Emission], pair: &Pair) -> Result<f64, Error> {
        self.checked(self.limits.similar_rapidity(soft, pair))
    }

    fn v_s(&self, emissions: &[SoftEmission]) -> Result<f64, Error> {
        if emissions.is_empty() { Ok(0.0) } else { self.checked(self.limits.soft(emissions)) }
    }

    /// V_sc of `soft` with `extra`, which leaves `soft` as it was.
    #[inline]
    fn v_sc_with(&self, soft: &mut Vec<Emission>, extra: &[Emission]) -> Result<f64, Error> {
        soft.extend_from_slice(extra);
        let value = self.v_sc(soft);
        soft.truncate(soft.len() - extra.len());
        value
    }
}

/// F = 1, for an order that needs no ensemble.
pub(crate) struct Unit;

impl Estimator for Unit {
    fn add(&mut self, _: &mut Point, sums: &mut [f64]) -> Result<(), Error> {
        if sums.len() == ROW_AND_MOMENTS {
            add_moments(sums, 1.0);
        }
        sums.chunks_exact_mut(ROW).for_each(|row| row[0] += 1.0);
        Ok(())
    }
}
