//! The O(αs) coefficient on a grid, so that matching does not integrate anew at every v.

use super::three_partons::ThreePartons;
use crate::Error;
use num_dual::{Dual64, DualNum};
use rayon::prelude::*;
use resum_kinematics::Scaling;
use resum_scet::Qcd;

const NODES: usize = 96;
const STENCIL: usize = 6;

/// A(v)/u on an even grid in √u, with u = ln(v_end/v). That is smooth at the kinematic end too.
#[derive(Clone, Debug)]
pub(super) struct Leading {
    pub end: f64,
    step: f64,
    values: Vec<f64>,
}

/// The polynomial through `values` at 0, 1, 2, …
fn lagrange(values: &[f64], x: Dual64) -> Dual64 {
    let term = |(i, value): (usize, &f64)| {
        let others = (0..values.len()).filter(|&j| j != i);
        others.fold(Dual64::from(*value), |term, j| term * (x - j as f64) / (i as f64 - j as f64))
    };
    values.iter().enumerate().map(term).sum()
}

impl Leading {
    pub fn new(partons: &ThreePartons, qcd: &Qcd, scaling: &Scaling) -> Result<Self, Error> {
        let end = partons.end();
        if end <= 0.0 {
            return Err(Error::Unsupported("the observable is zero on all three-parton events"));
        }
        // Twice as far as the Landau pole lies at the Z mass.
        let step = (28.0 * scaling.landau_pole()).sqrt() / NODES as f64;
        let node = |i: usize| {
            let u = ((i as f64 + 0.5) * step).powi(2);
            Ok(partons.coefficient(qcd, end * (-u).exp())? / u)
        };
        let values =
            (0..NODES).into_par_iter().with_max_len(1).map(node).collect::<Result<_, Error>>()?;
        Ok(Self { end, step, values })
    }

    pub fn at(&self, v: Dual64) -> Dual64 {
        let u = -(v / self.end).ln();
        if u.re <= 0.0 {
            return 0.0.into();
        }
        let last = ((NODES - 1) as f64 * self.step).powi(2);
        if u.re <= last {
            return self.interpolated(u);
        }
        // Past the grid, A is a quadratic in L up to power corrections.
        let values = [0.8, 0.9, 1.0].map(|x| self.interpolated((x * last).into()).re);
        lagrange(&values, (u / last - 0.8) * 10.0)
    }

    fn interpolated(&self, u: Dual64) -> Dual64 {
        let x = u.sqrt() / self.step - 0.5;
        let first = (x.re as usize).saturating_sub(STENCIL / 2 - 1).min(NODES - STENCIL);
        u * lagrange(&self.values[first..first + STENCIL], x - first as f64)
    }
}
