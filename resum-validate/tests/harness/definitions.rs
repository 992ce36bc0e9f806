//! The full definitions on events with known values, and the laws that they must obey.

use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};
use resum_kinematics::{FourVector, ThreeVector};
use resum_observables::{Builtin, EventError, Observable};
use std::f64::consts::TAU;

/// The catalogue, with more members of its two families.
fn observables() -> Vec<Builtin> {
    let angularities = [-2.0, 0.0, 0.9].map(Builtin::Angularity);
    let moments = [-1.0, 0.0, 1.25].map(Builtin::FractionalMoment);
    [Builtin::CATALOGUE, &angularities, &moments].concat()
}

fn massless(p: ThreeVector) -> FourVector {
    FourVector::massless(p.x, p.y, p.z)
}

fn event(momenta: &[[f64; 3]]) -> Vec<FourVector> {
    momenta.iter().map(|&[x, y, z]| FourVector::massless(x, y, z)).collect()
}

/// Rodrigues' formula, for a unit `axis`.
fn rotated(event: &[FourVector], axis: ThreeVector, angle: f64) -> Vec<FourVector> {
    let (sin, cos) = angle.sin_cos();
    let turn = |p: ThreeVector| p * cos + axis.cross(p) * sin + axis * (axis.dot(p) * (1.0 - cos));
    event.iter().map(|p| massless(turn(p.spatial()))).collect()
}

/// Checks `exact` on the event, and on copies of it that no safe observable can tell apart.
#[track_caller]
fn has_values(particles: &[FourVector], exact: impl Fn(Builtin) -> f64) {
    let tilted = rotated(particles, ThreeVector::new(2.0, 3.0, 6.0) * (1.0 / 7.0), 1.0);
    for (frame, plain) in [("aligned", particles.to_vec()), ("tilted", tilted)] {
        let nothing = [FourVector::zero(); 2];
        let split = |parts: &[f64]| -> Vec<_> {
            parts.iter().flat_map(|&z| plain.iter().map(move |&p| p * z)).collect()
        };
        for (form, particles) in [
            ("as it is", plain.clone()),
            ("with zero-energy particles", [&nothing[..], &plain, &nothing].concat()),
            ("split in halves", split(&[0.5, 0.5])),
            ("split in three", split(&[0.1, 0.7, 0.2])),
            ("in tiny units", split(&[1e-30])),
            ("in huge units", split(&[1e30])),
        ] {
            for observable in observables() {
                let (found, exact) = (observable.evaluate(&particles).unwrap(), exact(observable));
                // FC_1.25 turns an angle that is rounded to 1e-16 into 1e-12.
                let close = (found - exact).abs() < 1e-11;
                assert!(close, "{observable}, {frame}, {form}: {found} is not {exact}");
            }
        }
    }
}

#[test]
fn two_particles_back_to_back_give_zero() {
    has_values(&event(&[[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]), |_| 0.0);
    has_values(&event(&[[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0]]), |_| 0.0);
}

#[test]
fn particles_on_one_line_give_zero() {
    has_values(&event(&[[0.0, 3.0, 0.0]]), |_| 0.0);
    has_values(&event(&[[0.0, 3.0, 0.0], [0.0, -1.0, 0.0], [0.0, -0.5, 0.0]]), |_| 0.0);
}

/// Energies 5, 4 and 3, so the softer two are at a right angle and have tan(θ/2) = 1/3 and 1/2.
#[test]
fn a_right_triangle_of_momenta() {
    let particles = event(&[[0.0, 0.0, 5.0], [2.4, 0.0, -3.2], [-2.4, 0.0, -1.8]]);
    has_values(&particles, |observable| match observable {
        Builtin::Thrust | Builtin::HeavyJetMass | Builtin::FractionalMoment(_) => 1.0 / 6.0,
        Builtin::CParameter => 0.6,
        Builtin::TotalBroadening | Builtin::WideBroadening => 0.2,
        Builtin::Angularity(x) => 0.2 * (3.0_f64.powf(x - 1.0) + 2.0_f64.powf(x - 1.0)),
        Builtin::ThrustMajor | Builtin::Oblateness => 0.4,
        Builtin::Y3Durham | Builtin::Y3Cambridge => 0.125,
        other => panic!("no value for {other}"),
    });
}

/// Three thrust axes tie, and so do three clusterings.
#[test]
fn three_equal_momenta() {
    let root3 = 3.0_f64.sqrt();
    let particles = event(&[[2.0, 0.0, 0.0], [-1.0, root3, 0.0], [-1.0, -root3, 0.0]]);
    has_values(&particles, |observable| match observable {
        Builtin::Thrust | Builtin::HeavyJetMass => 1.0 / 3.0,
        Builtin::CParameter => 0.75,
        Builtin::TotalBroadening | Builtin::WideBroadening => 0.5 / root3,
        Builtin::Angularity(x) => root3.powf(x - 2.0),
        // The pair is 120° apart, so 1 − |cos θ| is ½.
        Builtin::FractionalMoment(x) => root3.powf(x) / 9.0,
        Builtin::ThrustMajor | Builtin::Oblateness => 1.0 / root3,
        Builtin::Y3Durham | Builtin::Y3Cambridge => 1.0 / 3.0,
        other => panic!("no value for {other}"),
    });
}

/// Two particles of energy 15 go forwards and two of energy 13 backwards, so Q = 56. Their
/// transverse momenta are ±9 and ±5, in one plane or in two at a right angle.
#[test]
fn two_pairs_in_one_plane_and_in_two() {
    let (q, forward) = (56.0, [[9.0, 0.0, 12.0], [-9.0, 0.0, 12.0]]);
    let common = |observable| match observable {
        Builtin::Thrust => 8.0 / q,
        Builtin::HeavyJetMass | Builtin::Y3Durham | Builtin::Y3Cambridge => 324.0 / (q * q),
        Builtin::TotalBroadening => 14.0 / q,
        Builtin::WideBroadening => 9.0 / q,
        Builtin::Angularity(x) => (18.0 * 3.0_f64.powf(x - 1.0) + 10.0 * 5.0_f64.powf(x - 1.0)) / q,
        // 2 E² (1 − cos θ) is 324 and 100, and tan(θ/2) is 3/4 and 5/12.
        Builtin::FractionalMoment(x) => {
            (324.0 * (4.0_f64 / 3.0).powf(x) + 100.0 * 2.4_f64.powf(x)) / (q * q)
        }
        other => panic!("no value for {other}"),
    };
    // The momentum tensor is diagonal, and these are its parts.
    let (u, v, along) = (162.0 / 15.0 / q, 50.0 / 13.0 / q, (288.0 / 15.0 + 288.0 / 13.0) / q);

    let coplanar = event(&[forward, [[5.0, 0.0, -12.0], [-5.0, 0.0, -12.0]]].concat());
    has_values(&coplanar, |observable| match observable {
        Builtin::CParameter => 3.0 * (u + v) * along,
        Builtin::ThrustMajor | Builtin::Oblateness => 28.0 / q,
        other => common(other),
    });

    let crossed = event(&[forward, [[0.0, 5.0, -12.0], [0.0, -5.0, -12.0]]].concat());
    let diagonal = 18.0_f64.hypot(10.0);
    has_values(&crossed, |observable| match observable {
        Builtin::CParameter => 3.0 * ((u + v) * along + u * v),
        Builtin::ThrustMajor => diagonal / q,
        Builtin::Oblateness => (diagonal - 360.0 / diagonal) / q,
        other => common(other),
    });
}

#[test]
fn events_with_nothing_or_with_a_bad_momentum_are_errors() {
    let good = FourVector::massless(0.0, 0.0, 1.0);
    for observable in [&observables()[..], Builtin::COUNTEREXAMPLES].concat() {
        assert_eq!(observable.evaluate::<f64>(&[]), Err(EventError::Empty));
        assert_eq!(observable.evaluate::<f64>(&[FourVector::zero(); 3]), Err(EventError::Empty));
        for bad in [
            FourVector { e: f64::NAN, ..good },
            FourVector { x: f64::NAN, ..good },
            FourVector { z: f64::INFINITY, ..good },
            -good,
        ] {
            let found = observable.evaluate(&[good, bad, good]);
            assert_eq!(found, Err(EventError::BadMomentum { index: 1 }), "{observable}");
        }
    }
}

/// Uniform in (0, 1). quickcheck's own numbers favour extremes, and include NaN.
#[derive(Clone, Copy, Debug)]
struct Fraction(f64);

impl Arbitrary for Fraction {
    fn arbitrary(g: &mut Gen) -> Self {
        let digits: [u8; 256] = std::array::from_fn(|digit| digit as u8);
        Self((0..5).fold(0.5, |rest, _| (f64::from(*g.choose(&digits).unwrap()) + rest) / 256.0))
    }
}

/// An isotropic unit vector.
#[derive(Clone, Copy, Debug)]
struct Direction(ThreeVector);

impl Arbitrary for Direction {
    fn arbitrary(g: &mut Gen) -> Self {
        let (Fraction(u), Fraction(turn)) = Arbitrary::arbitrary(g);
        let (sin, phi) = (2.0 * (u * (1.0 - u)).sqrt(), TAU * turn);
        Self(ThreeVector::new(sin * phi.cos(), sin * phi.sin(), 2.0 * u - 1.0))
    }
}

/// Three to ten massless particles at rest, from isotropic to pencil-like. Some are coplanar.
#[derive(Clone, Debug)]
struct Event(Vec<FourVector>);

impl Arbitrary for Event {
    fn arbitrary(g: &mut Gen) -> Self {
        let count = *g.choose(&[2, 3, 4, 5, 7, 9]).unwrap();
        let width = *g.choose(&[1.0, 1.0, 0.2, 0.01]).unwrap();
        let height = *g.choose(&[1.0, 1.0, 0.3, 0.0]).unwrap() * width;
        let mut momenta: Vec<ThreeVector> = (0..count)
            .map(|_| {
                let (Direction(n), Fraction(u)) = Arbitrary::arbitrary(g);
                ThreeVector::new(width * n.x, height * n.y, n.z) * 0.01_f64.powf(u)
            })
            .collect();
        momenta.push(-momenta.iter().sum::<ThreeVector>());
        Self(momenta.into_iter().map(massless).collect())
    }
}

/// Momenta with small integer components: many are exactly collinear, coplanar or zero.
#[derive(Clone, Debug)]
struct Lattice(Vec<FourVector>);

impl Arbitrary for Lattice {
    fn arbitrary(g: &mut Gen) -> Self {
        let count = *g.choose(&[1, 2, 4, 6, 9]).unwrap();
        let mut component = || *g.choose(&[-2.0, -1.0, 0.0, 0.0, 1.0, 2.0]).unwrap();
        let momenta: Vec<_> = (0..count).map(|_| [(); 3].map(|()| component())).collect();
        Self(event(&[&momenta[..], &[[0.0, 0.0, 1.0]]].concat()))
    }
}

fn check(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(10, 1906)).tests(500).quickcheck(property);
}

fn same_values(before: &[FourVector], after: &[FourVector], tolerance: f64) -> TestResult {
    for observable in observables() {
        let [before, after] = [before, after].map(|event| observable.evaluate(event).unwrap());
        if (before - after).abs() > tolerance {
            return TestResult::error(format!("{observable} went from {before} to {after}"));
        }
    }
    TestResult::passed()
}

#[test]
fn rotations_and_reflections_change_nothing() {
    fn law(Event(before): Event, axis: Direction, turn: Fraction, reflect: bool) -> TestResult {
        let sign = if reflect { -1.0 } else { 1.0 };
        let after: Vec<_> = before.iter().map(|p| massless(p.spatial() * sign)).collect();
        same_values(&before, &rotated(&after, axis.0, TAU * turn.0), 1e-13)
    }
    check(law as fn(_, _, _, _) -> _);
}

#[test]
fn the_unit_of_energy_changes_nothing() {
    fn law(Event(before): Event, Fraction(u): Fraction) -> TestResult {
        let after: Vec<_> = before.iter().map(|&p| p * 1e12_f64.powf(2.0 * u - 1.0)).collect();
        same_values(&before, &after, 1e-13)
    }
    check(law as fn(_, _) -> _);
}

#[test]
fn the_order_of_the_particles_changes_nothing() {
    fn law(Event(before): Event, keys: [Fraction; 10]) -> TestResult {
        let mut order: Vec<usize> = (0..before.len()).collect();
        order.sort_by(|&i, &j| keys[i].0.total_cmp(&keys[j].0));
        same_values(&before, &order.iter().map(|&i| before[i]).collect::<Vec<_>>(), 1e-13)
    }
    check(law as fn(_, _) -> _);
}

#[test]
fn soft_particles_change_nothing() {
    fn law(Event(before): Event, directions: [Direction; 3]) -> TestResult {
        let energy: f64 = before.iter().map(|p| p.e).sum();
        let soft = directions.map(|Direction(n)| massless(n * (1e-13 * energy)));
        same_values(&before, &[&soft[..], &before].concat(), 1e-9)
    }
    check(law as fn(_, _) -> _);
}

#[test]
fn collinear_splittings_change_nothing() {
    fn law(Event(before): Event, which: Fraction, z: Fraction, kick: Direction) -> TestResult {
        let mut after = before.clone();
        let parent = after.remove((which.0 * before.len() as f64) as usize).spatial();
        let kt = parent.cross(kick.0) * (1e-12 * z.0 * (1.0 - z.0));
        after.extend([parent * z.0 + kt, parent * (1.0 - z.0) - kt].map(massless));
        // FC_1.25 is the slowest to forget the angle, as θ^¾.
        same_values(&before, &after, 1e-9)
    }
    check(law as fn(_, _, _, _) -> _);
}

/// The longest Σ ±p, by trying every choice of signs. It points along the axis of max Σ|p·n|.
fn longest_sum(momenta: &[ThreeVector]) -> ThreeVector {
    let sum = |signs: u32| -> ThreeVector {
        momenta.iter().enumerate().map(|(i, &p)| if signs >> i & 1 == 1 { -p } else { p }).sum()
    };
    (0..1 << momenta.len()).map(sum).max_by(|a, b| a.norm2().total_cmp(&b.norm2())).unwrap()
}

#[test]
fn the_axes_are_those_of_an_exhaustive_search() {
    fn law(Event(particles): Event) -> bool {
        let energy: f64 = particles.iter().map(|p| p.e).sum();
        let momenta: Vec<_> = particles.iter().map(|p| p.spatial() * energy.recip()).collect();
        let thrust = longest_sum(&momenta);
        let axis = thrust.unit().unwrap();
        let across: Vec<_> = momenta.iter().map(|&p| p - axis * axis.dot(p)).collect();
        let major = longest_sum(&across);
        let normal = axis.cross(major.unit().unwrap());
        let minor: f64 = across.iter().map(|p| p.dot(normal).abs()).sum();
        let is = |observable: Builtin, expected: f64| {
            (observable.evaluate(&particles).unwrap() - expected).abs() < 1e-13
        };
        is(Builtin::Thrust, 1.0 - thrust.norm())
            && is(Builtin::ThrustMajor, major.norm())
            && is(Builtin::Oblateness, major.norm() - minor)
    }
    check(law as fn(_) -> _);
}

#[test]
fn thrust_is_exact_on_degenerate_events() {
    fn law(Lattice(aligned): Lattice, axis: Direction, turn: Fraction) -> bool {
        let momenta: Vec<_> = aligned.iter().map(|p| p.spatial()).collect();
        let exact = 1.0 - longest_sum(&momenta).norm() / aligned.iter().map(|p| p.e).sum::<f64>();
        // The rotation leaves the degeneracies to be decided by rounding errors.
        [rotated(&aligned, axis.0, TAU * turn.0), aligned].iter().all(|particles| {
            (Builtin::Thrust.evaluate(particles).unwrap() - exact).abs() < 1e-13
                && observables().iter().all(|observable| observable.evaluate(particles).is_ok())
        })
    }
    check(law as fn(_, _, _) -> _);
}
