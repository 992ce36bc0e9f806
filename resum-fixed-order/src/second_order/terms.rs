//! The split of a weight by its order and its colour factor.

use resum_scet::Qcd;
use serde::{Deserialize, Serialize};
use std::ops::{Add, AddAssign, Mul, Sub};

/// What a run holds beside B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A, the coefficient of αs/2π.
    FirstOrder,
    /// The coefficient of C_F² in B.
    CfCf,
    /// The coefficient of C_F C_A in B.
    CfCa,
    /// The coefficient of C_F T_F n_f in B.
    CfTfNf,
}

/// The coefficient of C_F in A, and those of the three colour factors in B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 4]", into = "[f64; 4]")]
pub(super) struct Terms {
    pub first_order: f64,
    pub cf_cf: f64,
    pub cf_ca: f64,
    pub cf_tf_nf: f64,
}

impl Terms {
    /// C_F [(C_A/2) `leading` + (C_F − C_A/2) `subleading` + n_f `flavour`], with n_f for 2 T_F n_f.
    pub fn from_colour_flow(leading: f64, subleading: f64, flavour: f64) -> Self {
        Self {
            first_order: 0.0,
            cf_cf: subleading,
            cf_ca: 0.5 * (leading - subleading),
            cf_tf_nf: 2.0 * flavour,
        }
    }

    /// The contribution to B.
    pub fn second_order(self, qcd: &Qcd) -> f64 {
        qcd.cf() * (qcd.cf() * self.cf_cf + qcd.ca() * self.cf_ca + qcd.tf_nf() * self.cf_tf_nf)
    }

    /// One part, or B if there is none.
    pub fn select(self, part: Option<Part>, qcd: &Qcd) -> f64 {
        match part {
            None => self.second_order(qcd),
            Some(Part::FirstOrder) => qcd.cf() * self.first_order,
            Some(Part::CfCf) => self.cf_cf,
            Some(Part::CfCa) => self.cf_ca,
            Some(Part::CfTfNf) => self.cf_tf_nf,
        }
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        <[f64; 4]>::from(self).map(change).into()
    }

    pub fn is_finite(self) -> bool {
        <[f64; 4]>::from(self).iter().all(|term| term.is_finite())
    }
}

impl From<[f64; 4]> for Terms {
    fn from([first_order, cf_cf, cf_ca, cf_tf_nf]: [f64; 4]) -> Self {
        Self { first_order, cf_cf, cf_ca, cf_tf_nf }
    }
}

impl From<Terms> for [f64; 4] {
    fn from(terms: Terms) -> Self {
        [terms.first_order, terms.cf_cf, terms.cf_ca, terms.cf_tf_nf]
    }
}

impl Add for Terms {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            first_order: self.first_order + other.first_order,
            cf_cf: self.cf_cf + other.cf_cf,
            cf_ca: self.cf_ca + other.cf_ca,
            cf_tf_nf: self.cf_tf_nf + other.cf_tf_nf,
        }
    }
}

impl AddAssign for Terms {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Terms {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Terms {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self.map(|term| term * factor)
    }
}
