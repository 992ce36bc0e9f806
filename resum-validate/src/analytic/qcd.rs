//! The constants of SU(3), in powers of A = αs/4π.
//!
//! They repeat `resum-scet` on purpose: a slip in either copy shows as a disagreement.

use super::error::{Error, require};
use super::special::{PI2, ZETA2, ZETA3};

pub(super) const CF: f64 = 4.0 / 3.0;
pub(super) const CA: f64 = 3.0;
const TF: f64 = 0.5;

/// QCD with a fixed number of light flavours.
#[derive(Clone, Copy)]
pub(super) struct Qcd {
    /// T_F n_f.
    pub t: f64,
}

impl Qcd {
    pub fn new(nf: u32) -> Result<Self, Error> {
        require("n_f", nf.into(), nf <= 6, "from 0 to 6")?;
        Ok(Self { t: TF * f64::from(nf) })
    }

    /// β0, β1, β2 in dA/d ln μ = −2A²(β0 + β1 A + β2 A²), with the colour factors put in.
    pub fn beta(self) -> [f64; 3] {
        let nf = self.t / TF;
        [
            11.0 - 2.0 / 3.0 * nf,
            102.0 - 38.0 / 3.0 * nf,
            2857.0 / 2.0 - 5033.0 / 18.0 * nf + 325.0 / 54.0 * nf * nf,
        ]
    }

    /// K (arXiv:1906.11258, `CMW_def`).
    pub fn k(self) -> f64 {
        CA * (67.0 / 18.0 - ZETA2) - 10.0 / 9.0 * self.t
    }

    /// Γ0, Γ1, Γ2 of the quark's cusp anomalous dimension (hep-ph/0403192).
    pub fn cusp(self) -> [f64; 3] {
        let t = self.t;
        let ca_ca = 245.0 / 6.0 - 134.0 / 27.0 * PI2 + 11.0 / 45.0 * PI2 * PI2 + 22.0 / 3.0 * ZETA3;
        let ca_t = -418.0 / 27.0 + 40.0 / 27.0 * PI2 - 56.0 / 3.0 * ZETA3;
        let cf_t = -55.0 / 3.0 + 16.0 * ZETA3;
        let three_loops = CA * CA * ca_ca + CA * t * ca_t + CF * t * cf_t - 16.0 / 27.0 * t * t;
        [1.0, 2.0 * self.k(), three_loops].map(|c| 4.0 * CF * c)
    }

    /// The non-cusp anomalous dimension of the hard function (hep-ph/0607228).
    pub fn gamma_hard(self) -> [f64; 2] {
        let ca = -961.0 / 54.0 - 11.0 / 6.0 * PI2 + 26.0 * ZETA3;
        let t = 130.0 / 27.0 + 2.0 / 3.0 * PI2;
        [-12.0 * CF, 4.0 * CF * (CF * ABELIAN + CA * ca + self.t * t)]
    }

    /// The non-cusp anomalous dimension of the inclusive jet function (hep-ph/0607228).
    pub fn gamma_jet(self) -> [f64; 2] {
        let ca = -1769.0 / 54.0 - 11.0 / 9.0 * PI2 + 40.0 * ZETA3;
        let t = 242.0 / 27.0 + 4.0 / 9.0 * PI2;
        [6.0 * CF, -2.0 * CF * (CF * ABELIAN + CA * ca + self.t * t)]
    }
}

/// The CF² part that the hard and jet functions share, and the soft function therefore lacks.
const ABELIAN: f64 = -1.5 + 2.0 * PI2 - 24.0 * ZETA3;
