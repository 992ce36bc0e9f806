//! The energy-energy correlation against the exact result of Dixon, Luo, Shtabovenko, Yang and Zhu
//! (arXiv:1801.03219).

use crate::support::*;
use resum_fixed_order::second_order::{Correlator, Error, MonteCarlo, Part};
use resum_kinematics::{FourVector, Real};
use resum_observables::tools::one_minus_cos;

/// In v = tan²(χ/2) = z/(1 − z).
struct EnergyEnergy;

impl Correlator for EnergyEnergy {
    fn entries<T: Real>(&self, particles: &[FourVector<T>], add: &mut dyn FnMut(T, T)) {
        for (i, &p) in particles.iter().enumerate() {
            for &q in &particles[..i] {
                let opposite = FourVector::new(q.e, -q.x, -q.y, -q.z);
                add(one_minus_cos(p, q) / one_minus_cos(p, opposite), 2.0 * p.e * q.e);
            }
        }
    }

    fn range(&self) -> (f64, f64) {
        (0.1, 10.0)
    }
}

/// z, then dΣ/d cos χ: A, B, and B's coefficients of C_F², C_F C_A and C_F T_F n_f.
const EXACT: [(f64, [f64; 5]); 3] = [
    (0.1, [5.714_511_3, 151.620_591, -19.629_842_2, 64.520_282_8, -21.468_913]),
    (0.5, [2.425_720_3, 50.985_920_6, -0.724_376_738, 19.352_306_5, -7.540_657_32]),
    (0.9, [11.529_629_6, 213.170_903, -15.970_298_6, 90.821_219_1, -36.516_699_4]),
];

fn compare(power: u32, largest: f64) {
    let monte_carlo = MonteCarlo::for_correlator(&EnergyEnergy, qcd(), events(power)).unwrap();
    let b = monte_carlo.distribution().unwrap();
    let [a, cf_cf, cf_ca, cf_tf_nf] =
        [Part::FirstOrder, Part::CfCf, Part::CfCa, Part::CfTfNf].map(|part| b.part(part));
    for (z, exact) in EXACT {
        let dv_dcos = 0.5 / (1.0 - z).powi(2);
        for (ours, value) in [&a, &b, &cf_cf, &cf_ca, &cf_tf_nf].into_iter().zip(exact) {
            let ours = times(ours.density(z / (1.0 - z)).unwrap(), dv_dcos);
            println!("z = {z}: {ours:.4?} against {value}");
            assert_agrees(&format!("z = {z}"), ours, known(value, 0.0), largest * exact[0]);
        }
    }
    assert!(b.above(10.0).unwrap().value.abs() < 1e-9);
    assert!(matches!(b.density(11.0), Err(Error::OutOfRange { .. })));
    assert!(matches!(b.moment(1), Err(Error::NoMoment(1))));
}

#[test]
fn the_energy_energy_correlation_is_exact_by_colour_factor() {
    compare(18, 0.5);
}

#[test]
#[ignore = "8 CPU seconds"]
fn ci_the_energy_energy_correlation_is_exact_by_colour_factor() {
    compare(21, 0.2);
}
