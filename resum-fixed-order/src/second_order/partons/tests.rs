use super::damping::{Removed, damping};
use super::dipoles::all_dipoles;
use super::four::Products;
use super::spinor::{Complex, Spinor};
use super::three::{Invariant, with_gluon};
use super::*;
use crate::second_order::terms::Terms;
use resum_kinematics::{DoubleDouble, FourVector, Real, Wide};
use resum_mc::toolkit::Sequence;
use resum_observables::tools::thrust_axis;
use resum_scet::Qcd;

fn rows(csv: &str) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    csv.lines().skip(1).map(row).collect()
}

/// B's weight without flavours, and for each flavour.
fn by_flavour(terms: Terms) -> [f64; 2] {
    let [none, one] = [0, 1].map(|nf| terms.second_order(&Qcd::new(nf).unwrap()));
    [none, one - none]
}

fn assert_close(ours: f64, known: f64, tolerance: f64) {
    assert!((ours - known).abs() <= tolerance * known.abs(), "{ours} against {known}");
}

#[test]
fn three_partons_have_the_reference_weights() {
    let rows = rows(include_str!("../../../../data/reference/nlo_three_partons.csv"));
    assert_eq!(rows.len(), 4);
    for row in rows {
        let [y12, y13, y23, born, without_nf, per_nf] = row[..] else { panic!("{row:?}") };
        let [s12, s13, s23] = [y12, y13, y23].map(|y| Invariant::new(y, 1.0 - y));
        let terms = with_gluon(s12, s13, s23);
        let [ours_without, ours_per] = by_flavour(terms);
        assert_close(terms.first_order * 4.0 / 3.0, born, 1e-11);
        assert_close(ours_without, without_nf, 1e-10);
        assert_close(ours_per, per_nf, 1e-10);
    }
}

#[test]
fn four_partons_have_the_reference_weights() {
    let rows = rows(include_str!("../../../../data/reference/nlo_four_partons.csv"));
    assert_eq!(rows.len(), 4);
    for row in rows {
        let spinor = |i: usize| {
            let p = FourVector::massless(row[3 * i], row[3 * i + 1], row[3 * i + 2]);
            let up = p.minus().sqrt();
            Spinor { up: Complex::real(up), down: Complex { re: p.x / up, im: p.y / up } }
        };
        let ours = by_flavour(Products::new(std::array::from_fn(spinor)).matrix_element());
        assert_close(ours[0], row[12], 1e-10);
        assert_close(ours[1], row[13], 1e-10);
    }
}

/// Splittings of Born events down to invariants of e^(−`depth`), with the ratio r of the two k⊥².
fn splittings(depth: f64, ratio: f64) -> Vec<(Born, Splitting)> {
    let mut points = Sequence::new(5, 0, 0, true);
    let point = |channel: Channel| {
        let [energy, angle, share, turn, ..] = points.next().sobol;
        let born = Born::new((-0.5 * depth * energy).exp(), (-0.5 * depth * angle).exp());
        let dipole = channel.invariants(born);
        let t = ratio * ordering(dipole) / dipole.ak;
        let z = 0.5 * (4.0 * t).powf(0.7 * share);
        (born, Splitting::new(channel, t / (z * (1.0 - z)), z, turn))
    };
    Channel::ALL.repeat(64).into_iter().map(point).collect()
}

#[test]
fn the_damped_dipoles_have_every_singularity_of_four_partons() {
    let qcd = Qcd::new(5).unwrap();
    for depth in [1.0, 10.0, 60.0, 180.0] {
        for (born, splitting) in splittings(depth, 1e-12) {
            let products = Products::new(splitting.spinors(born));
            let (exact, dipoles) = (products.matrix_element(), all_dipoles(&products).0);
            assert_close(dipoles.second_order(&qcd), exact.second_order(&qcd), 1e-4);
        }
    }
}

#[test]
fn four_partons_keep_their_digits_near_two_jets() {
    let qcd = Qcd::new(5).unwrap();
    for (depth, ratio, tolerance) in [(60.0, 0.1, 1e-11), (180.0, 0.1, 1e-11), (60.0, 1e-16, 1e-6)]
    {
        for (born, splitting) in splittings(depth, ratio) {
            let rough = Products::<f64>::new(splitting.spinors(born)).matrix_element();
            let fine = Products::<Wide<3>>::new(splitting.spinors(born)).matrix_element();
            assert_close(rough.second_order(&qcd), fine.second_order(&qcd), tolerance);
        }
    }
}

#[test]
fn events_conserve_momentum_and_lie_along_their_thrust_axis() {
    for (number, (born, splitting)) in splittings(6.0, 0.2).into_iter().enumerate() {
        let orientation = Orientation::new((0.377 * number as f64).fract());
        let four = Event { born, splitting: Some(splitting), orientation };
        for event in [four, four.unsplit()] {
            event.with_momenta(|momenta: &[FourVector<DoubleDouble>]| {
                let (total, axis) = (momenta.iter().sum::<FourVector<_>>(), thrust_axis(momenta));
                assert!((total.e - 1.0).abs() < 1e-29 && total.spatial().norm() < 1e-29);
                assert!(axis.x.hypot(axis.y) < 1e-28, "{event:?}");
            });
        }
    }
}

#[test]
fn the_removed_part_is_its_integral_over_y_and_z() {
    for depth in [0.0, 0.63, 3.3] {
        // The midpoint rule in the logits of y and z, in which all falls exponentially.
        let logistic = |n: i32| 1.0 / (1.0 + (-0.2 * (f64::from(n) + 0.5)).exp());
        let (mut soft, mut constant, mut spin) = (0.0, 0.0, 0.0);
        for (y, z) in (-120..120).flat_map(|m| (-120..120).map(move |n| (logistic(m), logistic(n))))
        {
            let zz = z * (1.0 - z);
            let weight = 0.04 * (1.0 - y).powi(2) * zz * (1.0 - damping(y * zz * depth.exp()));
            soft += weight * (1.0 / (z + (1.0 - z) * y) + 1.0 / (1.0 - z + z * y));
            constant += weight;
            spin += weight * zz;
        }
        let table = Removed::at(depth);
        for (ours, direct) in [(table.soft, soft), (table.constant, constant), (table.spin, spin)] {
            assert!((ours - direct).abs() < 1e-9, "{ours} against {direct} at {depth}");
        }
    }
    let (limit, full) = (Removed::at(50.5), Removed::by_quadrature(50.5));
    assert_close(limit.soft, full.soft, 1e-12);
    assert_close(limit.constant, full.constant, 1e-12);
    assert_close(limit.spin, full.spin, 1e-12);
}
