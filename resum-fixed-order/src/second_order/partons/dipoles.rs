//! The dipoles of Catani and Seymour (hep-ph/9605323, section 5.1), summed over labels, and the
//! share of the four-parton integral that falls to each.

use super::damping::{Removed, damping, ordering};
use super::four::{PAIRINGS, Products};
use super::kinematics::{Born, DipoleBorn, Splitting};
use super::spinor::Complex;
use crate::second_order::terms::Terms;

/// R4 less the dipoles falls as √r, so below this ratio r it is a part in 1e9 of its integral, and
/// would be lost in the rounding of R4.
const SMALLEST_RATIO: f64 = 1e-18;

/// W = (x1² + x2²)/(y13 y23), with each parton of a dipole's Born event in turn as the gluon.
struct Gluon {
    emitter: f64,
    spectator: f64,
    bystander: f64,
}

impl Gluon {
    #[inline]
    fn new(DipoleBorn { ak, al, kl }: DipoleBorn) -> Self {
        let [xa2, xk2, xl2] = [ak + al, ak + kl, al + kl].map(|x| x * x);
        let unit = 1.0 / (ak * al * kl);
        Self {
            emitter: (xk2 + xl2) * kl * unit,
            spectator: (xa2 + xl2) * al * unit,
            bystander: (xa2 + xk2) * ak * unit,
        }
    }

    /// s_ij times the dipole:
    ///
    /// ```text
    /// C_F { 2 (2 soft − 3) [(C_A/2) W_k + (C_F − C_A/2) W_l] + 2 C_A [W_a (soft − 2) + spin]
    ///       + n_f [W_a − 2 spin] }
    /// ```
    ///
    /// `one` stands for the 1 that the constants multiply, so that integrals can be put in.
    #[inline]
    fn kernel(&self, soft: f64, one: f64, spin: f64) -> Terms {
        let quark = 2.0 * (2.0 * soft - 3.0 * one);
        Terms::from_colour_flow(
            quark * self.spectator + 4.0 * (self.emitter * (soft - 2.0 * one) + spin),
            quark * self.bystander,
            self.emitter * one - 2.0 * spin,
        )
    }
}

/// The two functions of a splitting in [`Gluon::kernel`], with φ from the plane of the Born event.
#[inline]
fn soft_and_spin(born: DipoleBorn, y: f64, [zi, zj]: [f64; 2], cos2_phi: f64) -> (f64, f64) {
    let DipoleBorn { ak, al, kl } = born;
    let soft = (1.0 + y) / ((zj + zi * y) * (zi + zj * y));
    (soft, zi * zj * (ak * ak + al * al + 4.0 * cos2_phi * kl) / (ak * al))
}

/// The integral over a splitting of the part of one dipole that the damping takes away.
pub(super) fn removed_part(born: DipoleBorn, integrals: Removed) -> Terms {
    let gluon = Gluon::new(born);
    // The integrals run over all z, and a splitting over half.
    gluon.kernel(integrals.soft, integrals.constant, integrals.spin * gluon.emitter) * 0.5
}

/// One damped dipole of a four-parton event.
struct Dipole {
    value: Terms,
    /// Positive, and as singular as the dipole.
    claim: f64,
}

#[inline]
fn dipole(products: &Products<f64>, [i, j, k, l]: [usize; 4]) -> Dipole {
    let Products { s, angle, over_s, .. } = products;
    let recoil = s[i][k] + s[j][k];
    let (ak, over_recoil) = (recoil + s[i][j], 1.0 / recoil);
    let (y, zi, zj) = (s[i][j] * products.over_t[l], s[i][k] * over_recoil, s[j][k] * over_recoil);
    let kl = s[k][l] * ak * over_recoil;
    // ⟨al⟩ √recoil. From the invariants, al would be a difference that cancels in a narrow jet.
    let merged = angle[i][l] * angle[i][k].conj() + angle[j][l] * angle[j][k].conj();
    let al = merged.norm2() * over_recoil;
    let born = DipoleBorn { ak, al, kl };
    let damped = damping(s[i][j] * zi * zj / ordering(born));
    if damped < 1e-30 {
        return Dipole { value: Terms::default(), claim: 0.0 };
    }
    let (gluon, over_sij) = (Gluon::new(born), over_s[i][j]);
    // The square of a bracket's phase.
    let turn = |m: usize, n: usize| (angle[m][n] * angle[m][n]).scaled(over_s[m][n]);
    let plane = (merged * merged).scaled(1.0 / merged.norm2()) * turn(i, k) * turn(j, k);
    let cos_2phi = plane.dot(turn(i, j) * turn(k, l));
    let (soft, spin) = soft_and_spin(born, y, [zi, zj], 0.5 + 0.5 * cos_2phi);
    let size = gluon.emitter + gluon.spectator + 0.25 * gluon.bystander;
    Dipole {
        value: gluon.kernel(soft, 1.0, spin) * (damped * over_sij),
        claim: size * damped * (soft - 1.0) * over_sij,
    }
}

/// The sum of the twelve damped dipoles, and the share of the dipole in which partons 0 and 1 merge
/// and parton 2 recoils.
pub(super) fn all_dipoles(products: &Products<f64>) -> (Terms, f64) {
    let (mut sum, mut claims, mut own) = (Terms::default(), 0.0, None);
    for [a, b, c, d] in PAIRINGS {
        for labels in [[a, b, c, d], [a, b, d, c], [c, d, a, b], [c, d, b, a]] {
            let Dipole { value, claim } = dipole(products, labels);
            own.get_or_insert(claim);
            (sum, claims) = (sum + value, claims + claim);
        }
    }
    (sum, own.unwrap_or(0.0) / claims)
}

/// The weights of a splitting, per dy13 dy23 d(ln y) dz dφ/2π. With the measurement f they add
/// `dipole` [f(four) − f(three)] + `rest` f(four), and each of the two is integrable.
pub(crate) struct RealWeights {
    /// The splitting's own damped dipole.
    pub dipole: Terms,
    /// Its share of R4 less all the damped dipoles.
    pub rest: Terms,
}

/// The weights of `splitting`. `rest` is left at zero unless it is `needed`.
pub(crate) fn real_weights(born: Born, splitting: Splitting, needed: bool) -> RealWeights {
    let Splitting { channel, y, z, tan_half_phi } = splitting;
    let invariants = channel.invariants(born);
    let ak = invariants.ak;
    let ratio = y * z * (1.0 - z) * ak / ordering(invariants);

    let cos = Complex::<f64>::phase(tan_half_phi).re;
    let (soft, spin) = soft_and_spin(invariants, y, [1.0 - z, z], cos * cos);
    let dipole = Gluon::new(invariants).kernel(soft, 1.0, spin) * (damping(ratio) * (1.0 - y));

    if !needed || ratio < SMALLEST_RATIO || y >= 1.0 {
        return RealWeights { dipole, rest: Terms::default() };
    }
    let products = Products::new(splitting.spinors(born));
    let (dipoles, share) = all_dipoles(&products);
    let rest = (products.matrix_element() - dipoles) * (share * y * ak * (1.0 - y));
    RealWeights { dipole, rest }
}
