//! Lorentz invariance, the phase-space maps and the amplitudes.

use crate::support::qcd;
use quickcheck::{Arbitrary, Gen, QuickCheck};
use resum_kinematics::{
    CollinearPoint, Emission, FourVector, Leg, Lorentz, PairPoint, PairShape, Scaling, SoftPoint,
    ThreeVector,
};
use resum_scet::{Densities, amplitudes};
use std::f64::consts::{PI, TAU};

/// Numbers between 0 and 1, from which each property makes physical input.
#[derive(Clone, Debug)]
struct Units([f64; 12]);

impl Arbitrary for Units {
    fn arbitrary(g: &mut Gen) -> Self {
        // Hashed, because quickcheck favours the extremes of an integer type.
        let unit = |i| {
            (u64::arbitrary(g).wrapping_add(i as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 11)
                as f64
                / 2_f64.powi(53)
        };
        Self(std::array::from_fn(unit).map(|u| 0.01 + 0.98 * u))
    }
}

fn check(property: fn(Units) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1906)).tests(300).quickcheck(property);
}

fn close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs())
}

impl Units {
    fn scaling(&self) -> Scaling {
        let a = 0.5 + 2.0 * self.0[0];
        Scaling::per_leg(a, a * (3.0 * self.0[1] - 0.5), a * (3.0 * self.0[2] - 0.5)).unwrap()
    }

    fn pair(&self) -> PairPoint {
        let [.., leg, v, chi, phi, kappa, delta_eta, delta_phi, _, _] = self.0;
        let leg = Leg::BOTH[usize::from(leg < 0.5)];
        let a = SoftPoint { leg, v: (-4.0 * v).exp(), chi, phi: TAU * (phi - 0.5) };
        let (kappa, delta_eta) = ((4.0 * kappa - 2.0).exp(), 4.0 * delta_eta - 2.0);
        PairPoint { a, shape: PairShape { kappa, delta_eta, delta_phi: TAU * (delta_phi - 0.5) } }
    }

    fn collinear(&self) -> CollinearPoint {
        let a = self.pair().a;
        CollinearPoint { leg: a.leg, v: a.v, z: a.chi, phi: a.phi }
    }
}

#[test]
fn products_are_lorentz_invariant() {
    check(|Units(u)| {
        let vector = |i: usize| ThreeVector::new(u[i] - 0.5, u[i + 1] - 0.5, u[i + 2] - 0.5);
        let transform =
            Lorentz::boost(vector(0)).unwrap() * Lorentz::rotation(vector(3), TAU * u[11]).unwrap();
        let (p, q) =
            (FourVector::new(2.0, u[6], u[7], u[8]), FourVector::massless(u[9], -u[10], u[0]));
        let back = transform.inverse() * (transform * p) - p;
        close((transform * p).dot(transform * q), p.dot(q), 1e-12)
            && back.e.abs() + back.spatial().norm() < 1e-12
    });
    let moving = Lorentz::boost(ThreeVector::new(0.0, 0.0, 0.6)).unwrap()
        * FourVector::new(1.0, 0.0, 0.0, 0.0);
    assert!(close(moving.e, 1.25, 1e-15) && close(moving.z, 0.75, 1e-15));
    assert!(Lorentz::boost(ThreeVector::new(1.0, 0.0, 0.0)).is_err());
}

#[test]
fn the_phase_space_maps_go_there_and_back() {
    check(|u| {
        let (scaling, pair, one) = (u.scaling(), u.pair(), u.collinear());
        let back = PairPoint::from_momenta(pair.momenta(&scaling).unwrap(), &scaling).unwrap();
        let other =
            CollinearPoint::from_momentum(one.momentum(&scaling).unwrap(), one.leg, &scaling)
                .unwrap();
        let numbers = |p: PairPoint, c: CollinearPoint| {
            [
                p.a.v,
                p.a.chi,
                p.a.phi,
                p.shape.kappa,
                p.shape.delta_eta,
                p.shape.delta_phi,
                c.v,
                c.z,
                c.phi,
            ]
        };
        back.a.leg == pair.a.leg
            && numbers(pair, one)
                .iter()
                .zip(numbers(back, other))
                .all(|(a, b)| (a - b).abs() < 1e-9)
    });
}

/// d³k/((2π)³ 2E) per dx dy dφ/2π, by finite differences of a map at fixed azimuth.
fn measure(map: impl Fn(f64, f64) -> FourVector) -> f64 {
    const H: f64 = 1e-6;
    let slope = |x: f64, y: f64| {
        let (up, down) = (map(x, y), map(-x, -y));
        ((up.kt() - down.kt()) / (2.0 * H), (up.z - down.z) / (2.0 * H))
    };
    let (dx, dy, k) = (slope(H, 0.0), slope(0.0, H), map(0.0, 0.0));
    k.kt() * (dx.0 * dy.1 - dx.1 * dy.0).abs() / (8.0 * PI * PI * k.e)
}

#[test]
fn the_jacobians_are_those_of_the_maps() {
    check(|u| {
        let (s, pair, one) = (u.scaling(), u.pair(), u.collinear());
        let soft = measure(|x, y| {
            SoftPoint { v: pair.a.v * x.exp(), chi: pair.a.chi + y, ..pair.a }.momentum(&s).unwrap()
        });
        let collinear = measure(|x, y| {
            CollinearPoint { v: one.v * x.exp(), z: one.z * y.exp(), ..one }.momentum(&s).unwrap()
        });
        let second = measure(|x, y| {
            let shape = PairShape {
                kappa: pair.shape.kappa * x.exp(),
                delta_eta: pair.shape.delta_eta + y,
                ..pair.shape
            };
            PairPoint { shape, ..pair }.momenta(&s).unwrap()[1]
        });
        close(soft, pair.a.jacobian(&s).unwrap(), 1e-5)
            && close(collinear, one.jacobian(&s).unwrap(), 1e-5)
            && close(soft * second, pair.jacobian(&s).unwrap(), 1e-5)
    });
}

#[test]
fn the_densities_are_amplitudes_times_jacobians() {
    check(|u| {
        let (s, soft, one) = (u.scaling(), u.pair().a, u.collinear());
        // So weak a coupling does not run.
        let (alphas, qcd) = (1e-9, qcd(5));
        let lambda = -alphas / (4.0 * PI) * qcd.beta()[0] * soft.v.ln();
        let leg = Densities::new(&qcd, &s, lambda).unwrap()[soft.leg.index()];
        let eikonal = amplitudes::single_soft(&qcd, soft.momentum(&s).unwrap().kt());
        let collinear = amplitudes::collinear(&qcd, one.momentum(&s).unwrap().kt(), one.z);
        close(
            4.0 * PI * alphas * eikonal * soft.jacobian(&s).unwrap(),
            leg.ensemble(soft.chi),
            1e-7,
        ) && close(
            4.0 * PI * collinear * one.jacobian(&s).unwrap() / one.z,
            leg.collinear() * amplitudes::splitting(one.z),
            1e-7,
        )
    });
}

#[test]
fn the_parent_of_a_pair_has_its_transverse_momentum_and_rapidity() {
    check(|u| {
        let (s, point) = (u.scaling(), u.pair());
        let (a, [ka, kb]) = (point.a, point.momenta(&s).unwrap());
        let sum = ka + kb;
        let zeta = sum.kt().powf(s.a()) * (-s.b(a.leg) * a.leg.sign() * sum.rapidity()).exp();
        let (pair, parent, _) = point.shape.attach(Emission::new(a.leg, a.v, a.chi, a.phi), &s);
        let again = point.shape.split(parent, &s);
        close(parent.zeta, zeta, 1e-9 + 1e-14 * sum.e / sum.plus().min(sum.minus()))
            && (parent.cos_phi - sum.x / sum.kt()).abs() < 1e-9
            && close(again.b.zeta, pair.b.zeta, 1e-12)
            && (again.b.sin_phi - pair.b.sin_phi).abs() < 1e-12
    });
}

#[test]
fn the_double_soft_amplitude_is_symmetric() {
    check(|u| {
        let shape = u.pair().shape;
        let at = |kappa, delta_eta| {
            amplitudes::correlated_pair(&qcd(5), &PairShape { kappa, delta_eta, ..shape })
        };
        let here = at(shape.kappa, shape.delta_eta);
        [at(shape.kappa.recip(), -shape.delta_eta), at(shape.kappa, -shape.delta_eta)]
            .iter()
            .all(|x| (x - here).abs() < 1e-11 * (1.0 + here.abs()))
    });
}

#[test]
fn a_much_softer_gluon_is_radiated_by_the_dipoles() {
    check(|u| {
        let shape = PairShape { kappa: 1e-9, ..u.pair().shape };
        // With the gluon a present, C_A/2 multiplies the dipoles (n a) + (a n̄) − (n n̄).
        let (cosh, cos) = (shape.delta_eta.cosh(), shape.delta_phi.cos());
        let dipoles = cosh / (cosh - cos) - 1.0;
        let expected = 0.25 * 0.5 * (4.0 * 4.0 / 3.0) * (4.0 * 3.0 / 2.0) * dipoles;
        (amplitudes::correlated_pair(&qcd(5), &shape) - expected).abs()
            < 1e-6 * (1.0 + expected.abs())
    });
}

#[test]
fn a_collinear_pair_is_a_gluon_times_its_splitting_function() {
    for (z, angle, nf) in [(0.5, 1e-4, 5), (0.2, 1e-7, 0), (0.9, 1e-9, 3_u32)] {
        // Two perpendicular directions average the spin correlation away.
        let at = |delta_eta, delta_phi| {
            amplitudes::correlated_pair(
                &qcd(nf),
                &PairShape { kappa: z / (1.0 - z), delta_eta, delta_phi },
            )
        };
        let ours = (at(angle, 0.0) + at(-angle, 0.0) + 2.0 * at(0.0, angle)) / 4.0;
        let zz: f64 = z * (1.0 - z);
        let splitting = 3.0 * (1.0 / zz - 2.0 + zz) + 0.5 * f64::from(nf) * (1.0 - 2.0 * zz);
        // ¼ k⊥a² k⊥b² × 4 C_F/k⊥² × 2 P/m², with m² = k⊥a k⊥b ΔR².
        let expected = 4.0 / 3.0 * 2.0 * zz * splitting / (angle * angle);
        assert!(close(ours, expected, 1e-6), "{ours} against {expected}");
    }
}
