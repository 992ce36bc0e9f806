//! The cost of V_sc on one event of twelve emissions, numeric against hand-made.

use criterion::Criterion;
use resum_kinematics::{Emission, Leg};
use resum_observables::{Builtin, Limits, NumericLimits};
use std::hint::black_box;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let emission = |i: u8| {
        let x = f64::from(i);
        Emission::new(Leg::BOTH[usize::from(i % 2)], (-0.8 * x).exp(), (0.618 * x).fract(), 2.4 * x)
    };
    let soft: Vec<_> = (0..12).map(emission).collect();
    let mut criterion = Criterion::default().configure_from_args();
    for builtin in
        [Builtin::Thrust, Builtin::TotalBroadening, Builtin::ThrustMajor, Builtin::Y3Durham]
    {
        let (hand_made, numeric) = (builtin.limits()?, NumericLimits::new(builtin)?);
        let mut group = criterion.benchmark_group(builtin.to_string());
        for (name, limits) in [("hand-made", &*hand_made), ("numeric", &numeric as &dyn Limits)] {
            limits.soft_collinear(&soft)?;
            group.bench_function(name, |b| b.iter(|| limits.soft_collinear(black_box(&soft))));
        }
    }
    criterion.final_summary();
    Ok(())
}
