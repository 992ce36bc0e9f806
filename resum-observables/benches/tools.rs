//! The cost of the axes and the clusterings, from three partons to a thousand particles.

use criterion::{Criterion, criterion_group, criterion_main};
use resum_kinematics::FourVector;
use resum_observables::tools::thrust_axis;
use resum_observables::{Builtin, Observable};
use std::hint::black_box;

/// Particles of all energies in all directions, with p_z multiplied by `stretch`.
fn event(count: u32, stretch: f64) -> Vec<FourVector> {
    let particle = |i: u32| {
        let [x, y, z] = [2.0, 3.0, 5.0].map(|n: f64| (n.sqrt() * f64::from(i * i)).fract() - 0.5);
        FourVector::massless(x, y, stretch * z)
    };
    (1..=count).map(particle).collect()
}

fn tools(criterion: &mut Criterion) {
    for (shape, stretch) in [("round", 1.0), ("two-jet", 1e4)] {
        for count in [3, 4, 10, 20, 1000] {
            let event = event(count, stretch);
            let mut group = criterion.benchmark_group(format!("{count} particles, {shape}"));
            group.bench_function("thrust axis", |b| b.iter(|| thrust_axis(black_box(&event))));
            for y3 in [Builtin::Y3Durham, Builtin::Y3Cambridge] {
                group.bench_function(y3.name(), |b| b.iter(|| y3.value(black_box(&event))));
            }
        }
    }
}

criterion_group!(benches, tools);
criterion_main!(benches);
