//! The cost of a formula on one event of twelve particles, beside that of its Rust definition.

use criterion::Criterion;
use resum_formula::Formula;
use resum_kinematics::{JetParton, Leg, conserve_momentum};
use resum_observables::{Builtin, Observable};
use std::hint::black_box;

const DEFINITIONS: [(Builtin, &str); 4] = [
    (Builtin::TotalBroadening, "sum(p.kt for p in particles) / (2 * Q)"),
    (Builtin::Angularity(0.5), "sum(p.kt * exp(-0.5 * abs(p.eta)) for p in particles) / Q"),
    (Builtin::HeavyJetMass, "max(mass2(h) for h in hemispheres) / Q**2"),
    (Builtin::Y3Durham, "resolution(particles, 'durham')"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let parton = |i: u8| {
        let (x, leg) = (f64::from(i), Leg::BOTH[usize::from(i % 2)]);
        let angle = [0.1 * (2.4 * x).cos(), 0.1 * (2.4 * x).sin()];
        JetParton { leg, fraction: (-0.8 * x).exp(), angle }
    };
    let event = conserve_momentum(&(0..12).map(parton).collect::<Vec<_>>());
    let mut criterion = Criterion::default().configure_from_args();
    for (builtin, text) in DEFINITIONS {
        let formula: Formula = text.parse()?;
        let mut group = criterion.benchmark_group(builtin.to_string());
        group.bench_function("Rust", |b| b.iter(|| builtin.value(black_box(&event))));
        group.bench_function("formula", |b| b.iter(|| formula.value(black_box(&event))));
        group.bench_function("along z", |b| b.iter(|| formula.value_along_z(black_box(&event))));
    }
    criterion.final_summary();
    Ok(())
}
