//! Observables that are a sum over emissions.

use super::error::{Error, require};
use super::leg::{Leg, Responses};
use super::pair::{self, MAX_B};
use super::qcd::{Qcd, Splitting};
use super::quadrature::Grid;
use super::special::{harmonic, harmonic2, ln_gamma_excess};
use super::transfer::Transfer;

/// V = d Σ Ṽ(k), also for wide-angle and hard-collinear emissions.
///
/// Ṽ = (k⊥/Q)^a e^(−bη) is the simple observable's value for one emission.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Additive {
    a: f64,
    b: [f64; 2],
    d: f64,
}

impl Additive {
    /// The observable with these parameters. They are checked when a result is asked for.
    pub fn new(a: f64, b_n: f64, b_nbar: f64, d: f64) -> Self {
        Self { a, b: [b_n, b_nbar], d }
    }

    /// The transfer function. It exists only for a = 1, where the sum is collinear safe.
    pub fn transfer(&self, nf: u32, lambda: f64) -> Result<Transfer, Error> {
        self.solve(Qcd::new(nf)?, lambda, Variant::default())
    }

    /// The transfer function for any a, with `double_soft` left out and returned as zero.
    pub fn transfer_without_pairs(&self, nf: u32, lambda: f64) -> Result<Transfer, Error> {
        self.solve(Qcd::new(nf)?, lambda, Variant { without_pairs: true, ..Variant::default() })
    }

    pub(super) fn solve(&self, qcd: Qcd, lambda: f64, variant: Variant) -> Result<Transfer, Error> {
        let [n, nbar] = self.b.map(|b| Leg::new(qcd, self.a, b, lambda));
        let legs = [&n?, &nbar?];
        require("d", self.d, self.d > 0.0, "positive")?;
        for b in self.b {
            require("b", b, b.abs() <= MAX_B, "from −100 to 100")?;
        }
        if self.a != 1.0 && !variant.without_pairs {
            return Err(Error::CollinearUnsafe { a: self.a });
        }
        let (shares, ln_d) = (legs.map(Leg::r_prime), self.d.ln());
        let r_prime = shares[0] + shares[1];
        Ok(Transfer::new(legs, |grid| {
            let ln_f = |r: f64| -r * ln_d - ln_gamma_excess(grid, r);
            let responses = [0, 1].map(|leg| {
                let r = if variant.by_hemisphere { shares[leg] } else { r_prime };
                let (b, h) = (self.b[leg], ln_d + harmonic(r));
                let mut to = Responses {
                    constant: -h,
                    logarithmic: -0.5 * (h * h + harmonic2(r)),
                    wide_angle: variant.wide_angle,
                    ..Responses::default()
                };
                if !variant.without_pairs {
                    to.correlated_pair = pair::additive(grid, b).total(qcd);
                }
                if variant.counts_the_quark {
                    to.hard_collinear = quark_recoil(grid, b, qcd.splitting());
                }
                to
            });
            let ln_f_nll =
                if variant.by_hemisphere { shares.map(ln_f).iter().sum() } else { ln_f(r_prime) };
            (ln_f_nll, responses)
        }))
    }
}

/// How an observable departs from [`Additive`]. An object that adds f times what its subtraction
/// adds has the response −ln f.
#[derive(Clone, Copy, Default)]
pub(super) struct Variant {
    /// V is the larger of the two hemispheres' sums.
    pub by_hemisphere: bool,
    /// −∫dη ln f for a wide-angle emission.
    pub wide_angle: f64,
    /// The sum of k⊥ e^(−bη) runs over the recoiling quark too.
    pub counts_the_quark: bool,
    pub without_pairs: bool,
}

/// −∫dz P(z)/C ln f with f = z^b + (1−z)^b, for b > 0.
fn quark_recoil(grid: Grid, b: f64, splitting: Splitting) -> f64 {
    // Folded onto z < ½. The power z^b/z falls too slowly for the rule if b is small, so
    // u = (2z)^p is the variable.
    let p = b.min(1.0);
    grid.integrate(|u| {
        let ln_z = u.ln() / p - std::f64::consts::LN_2;
        let (z, ln_rest) = (ln_z.exp(), (-ln_z.exp()).ln_1p());
        let ln_f = b * ln_rest + (b * (ln_z - ln_rest)).exp().ln_1p();
        let regular = splitting.flat + splitting.parabolic * z * (1.0 - z);
        -(2.0 / (1.0 - z) + z * regular) * ln_f / (p * u)
    })
}
