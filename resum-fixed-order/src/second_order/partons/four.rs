//! The tree-level matrix element of four partons, from the helicity amplitudes of Bern, Dixon and
//! Kosower (hep-ph/9708239), averaged over the direction of the beam.
//!
//! ⟨ij⟩\[ji\] = s_ij and t_ijk = s_ij + s_ik + s_jk. The term in which the boson couples to two
//! lines of different flavour is odd under an exchange of labels, and drops out of their sum.

use super::spinor::{Complex, Spinor};
use crate::second_order::terms::Terms;
use resum_kinematics::Real;
use std::ops::Add;

/// The space components of a sum of ⟨i|γ|j], as J_x ± i J_y (halved) and J_z.
#[derive(Clone, Copy)]
struct Current<T> {
    raising: Complex<T>,
    lowering: Complex<T>,
    along: Complex<T>,
}

impl<T: Real> Current<T> {
    /// |`angle`⟩[`square`|.
    #[inline(always)]
    fn outer(angle: Spinor<T>, square: Spinor<T>) -> Self {
        Self {
            raising: angle.down * square.up,
            lowering: angle.up * square.down,
            along: angle.up * square.up - angle.down * square.down,
        }
    }

    /// Re(`self`·`other`*).
    #[inline(always)]
    fn dot(self, other: Self) -> T {
        2.0 * (self.raising.dot(other.raising) + self.lowering.dot(other.lowering))
            + self.along.dot(other.along)
    }

    fn norm2(self) -> T {
        self.dot(self)
    }
}

impl<T: Real> Add for Current<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            raising: self.raising + other.raising,
            lowering: self.lowering + other.lowering,
            along: self.along + other.along,
        }
    }
}

/// The spinor products of four partons.
pub(super) struct Products<T> {
    spinors: [Spinor<T>; 4],
    /// ⟨ij⟩.
    pub angle: [[Complex<T>; 4]; 4],
    /// s_ij.
    pub s: [[T; 4]; 4],
    /// 1/s_ij.
    pub over_s: [[T; 4]; 4],
    /// 1/t of the three partons other than this one.
    pub over_t: [T; 4],
}

/// The three ways to pair four partons.
pub(super) const PAIRINGS: [[usize; 4]; 3] = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]];

impl<T: Real> Products<T> {
    pub fn new(spinors: [Spinor<T>; 4]) -> Self {
        let mut angle = [[Complex::real(T::zero()); 4]; 4];
        let (mut s, mut over_s) = ([[T::zero(); 4]; 4], [[T::zero(); 4]; 4]);
        for i in 0..4 {
            for j in 0..i {
                let bracket = spinors[i].bracket(spinors[j]);
                let (invariant, inverse) = (bracket.norm2(), 1.0 / bracket.norm2());
                (angle[i][j], angle[j][i]) = (bracket, -bracket);
                (s[i][j], s[j][i]) = (invariant, invariant);
                (over_s[i][j], over_s[j][i]) = (inverse, inverse);
            }
        }
        let over_t = [(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)]
            .map(|(i, j, k)| 1.0 / (s[i][j] + s[i][k] + s[j][k]));
        Self { spinors, angle, s, over_s, over_t }
    }

    /// \[ij\].
    #[inline(always)]
    fn square(&self, i: usize, j: usize) -> Complex<T> {
        self.angle[j][i].conj()
    }

    /// 1/⟨ij⟩.
    #[inline(always)]
    fn over_angle(&self, i: usize, j: usize) -> Complex<T> {
        self.angle[i][j].conj().scaled(self.over_s[i][j])
    }

    /// 1/\[ij\].
    #[inline(always)]
    fn over_square(&self, i: usize, j: usize) -> Complex<T> {
        self.angle[j][i].scaled(self.over_s[i][j])
    }

    /// ⟨im⟩\[m| + ⟨in⟩\[n|. Its conjugate is \[mi\]|m⟩ + \[ni\]|n⟩.
    #[inline(always)]
    fn chain(&self, i: usize, m: usize, n: usize) -> Spinor<T> {
        self.spinors[m].conj() * self.angle[i][m] + self.spinors[n].conj() * self.angle[i][n]
    }

    /// Gluons 2 and 3 of opposite helicities between the quarks 1 and 4, in both colour orders:
    ///
    /// ```text
    /// M(1234) = −(1/s23) { ⟨31⟩[12]/(⟨12⟩ t123) Σ_{m=1,2} ⟨3m⟩ |4⟩[m|
    ///                    + ⟨34⟩[42]/([34] t234) Σ_{m=3,4} [m2] |m⟩[1|
    ///                    + Σ_{m=3,4} Σ_{n=1,2} [m2]⟨3n⟩ |m⟩[n| / (⟨12⟩[34]) }
    /// N(1324) =  (1/s23) { [12]²/([13] t123) Σ_{m=1,2} ⟨3m⟩ |4⟩[m|
    ///                    + ⟨34⟩²/(⟨24⟩ t234) Σ_{m=3,4} [m2] |m⟩[1|
    ///                    − [12]⟨34⟩ |4⟩[1| / ([13]⟨24⟩) }
    /// ```
    ///
    /// and the four quarks, with the pair 2 3 from a gluon:
    ///
    /// ```text
    /// U(1234) =  (1/s23) { ⟨43⟩/t234 Σ_{m=3,4} [2m] |m⟩[1| − [21]/t123 Σ_{m=1,2} ⟨m3⟩ |4⟩[m| }
    /// ```
    #[inline(always)]
    fn currents(&self, [p1, p2, p3, p4]: [usize; 4]) -> Currents<T> {
        let (first, last) = (self.spinors[p1].conj(), self.spinors[p4]);
        let left = self.chain(p3, p1, p2).scaled(self.over_s[p2][p3]);
        let right = self.chain(p2, p3, p4).conj();
        let (over_t123, over_t234) = (self.over_t[p4], self.over_t[p1] * self.over_s[p2][p3]);
        let (square12, angle34) = (self.square(p1, p2), self.angle[p3][p4]);
        let (over_angle12, over_square34) = (self.over_angle(p1, p2), self.over_square(p3, p4));
        let (left_vertex, right_vertex) = (square12.scaled(over_t123), angle34.scaled(over_t234));

        let m_left = last * (self.angle[p1][p3] * over_angle12 * left_vertex)
            + right * -(over_angle12 * over_square34);
        let m_right = right * (self.square(p2, p4) * over_square34 * right_vertex);

        let (quark, antiquark) =
            (square12 * self.over_square(p1, p3), angle34 * self.over_angle(p2, p4));
        let n_right = right * (antiquark * right_vertex)
            + last * (quark * antiquark).scaled(-self.over_s[p2][p3]);

        let current = |with_left, with_first| {
            Current::outer(with_left, left) + Current::outer(with_first, first)
        };
        Currents {
            m: current(m_left, m_right),
            n: current(last * (quark * left_vertex), n_right),
            u: current(last * -left_vertex, right * right_vertex),
        }
    }

    /// R4 = (C_F/2) Σ over the 24 labellings of
    ///
    /// ```text
    /// col(P(1234), P(1324)) + col(M(1234), N(1324)) + n_f |U(1234)|²
    ///     − ½ (C_F − C_A/2) Re (U(1234) + U(2143))·(U(1243) + U(2134))*
    /// col(X, Y) = (C_A/2)(|X|² + |Y|²) + (C_F − C_A/2)|X + Y|²
    /// ```
    ///
    /// CP takes the labelling 1234 to 4321, so twelve are enough. For gluons of equal helicities,
    /// |P(1234)|² = 8 E4²/(s12 s23 s34).
    pub fn matrix_element(&self) -> Terms {
        let (mut leading, mut subleading, mut flavour) = (T::zero(), T::zero(), T::zero());
        let x2 = self.spinors.map(|spinor| (spinor.up.norm2() + spinor.down.norm2()).powi(2));
        let (s, over_s) = (&self.s, &self.over_s);
        for [a, b, c, d] in PAIRINGS {
            let mut labelled = |labels: [usize; 4]| {
                let [p1, p2, p3, p4] = labels;
                let Currents { m, n, u } = self.currents(labels);
                let ends = (x2[p1] + x2[p4]) * over_s[p1][p2] * over_s[p3][p4];
                leading += m.norm2() + n.norm2() + 2.0 * ends * over_s[p2][p3];
                subleading +=
                    (m + n).norm2() + ends * (s[p1][p4] * over_s[p1][p3] * over_s[p2][p4]);
                flavour += u.norm2();
                u
            };
            let direct = labelled([a, b, c, d]) + labelled([b, a, d, c]);
            let exchanged = labelled([a, b, d, c]) + labelled([b, a, c, d]);
            subleading -= 2.0 * direct.dot(exchanged);
        }
        Terms::from_colour_flow(leading.to_f64(), subleading.to_f64(), flavour.to_f64())
    }
}

struct Currents<T> {
    m: Current<T>,
    n: Current<T>,
    u: Current<T>,
}
