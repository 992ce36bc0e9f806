//! The fast clustering against one that looks at every pair in every step.

use crate::{ALGORITHMS, SCHEMES, assert_close, uniform};
use resum_kinematics::FourVector;
use resum_observables::tools::{Algorithm, Clustering, Recombination, lund, one_minus_cos};

fn event(unit: &mut impl FnMut() -> f64, count: usize) -> Vec<FourVector> {
    let stretch = 1.0 + 5.0 * unit();
    let particle = |_| {
        let [x, y, z] = [(); 3].map(|()| 2.0 * unit() - 1.0);
        let p = FourVector::massless(x, y, stretch * z) * (-3.0 * unit()).exp();
        if unit() < 0.3 { FourVector { e: p.e.hypot(0.1), ..p } } else { p }
    };
    (0..count).map(particle).collect()
}

fn plain_merger(scheme: Recombination, harder: FourVector, softer: FourVector) -> FourVector {
    let sum = harder + softer;
    let along = |p: FourVector| FourVector::massless(p.x, p.y, p.z) * (sum.e / p.spatial().norm());
    match scheme {
        Recombination::PScheme => FourVector::massless(sum.x, sum.y, sum.z),
        Recombination::E0Scheme => along(sum),
        Recombination::WinnerTakeAll => along(harder),
        _ => sum,
    }
}

/// Clusters with this cut on y. It returns the number of jets, and the y and the result of each merger.
fn plain(
    algorithm: Algorithm,
    scheme: Recombination,
    event: &[FourVector],
    cut: f64,
) -> (usize, Vec<(f64, FourVector)>) {
    let q: f64 = event.iter().map(|p| p.e).sum();
    let angle = |a: FourVector, b: FourVector| a.spatial().angle(b.spatial());
    let y = |a: FourVector, b: FourVector| {
        let energies = if algorithm == Algorithm::Jade { a.e * b.e } else { a.e.min(b.e).powi(2) };
        4.0 * energies * (0.5 * angle(a, b)).sin().powi(2) / (q * q)
    };
    let (mut jets, mut mergers, mut aside) = (event.to_vec(), Vec::new(), 0);
    while jets.len() > 1 {
        jets.sort_by(|a, b| b.e.total_cmp(&a.e));
        let order = |&(i, j): &(usize, usize)| match algorithm {
            Algorithm::Cambridge => angle(jets[i], jets[j]),
            _ => y(jets[i], jets[j]),
        };
        let pairs = (0..jets.len()).flat_map(|softer| (0..softer).map(move |i| (i, softer)));
        let (harder, softer) = pairs.min_by(|a, b| order(a).total_cmp(&order(b))).unwrap();
        let distance = y(jets[harder], jets[softer]);
        if distance < cut {
            jets[harder] = plain_merger(scheme, jets[harder], jets[softer]);
            mergers.push((distance, jets[harder]));
        } else if algorithm == Algorithm::Cambridge {
            aside += 1;
        } else {
            break;
        }
        jets.remove(softer);
    }
    (jets.len() + aside, mergers)
}

/// Lowers the cut from one change of the mergers to the next, until there are `jets` jets.
fn plain_resolution(how: (Algorithm, Recombination), event: &[FourVector], jets: usize) -> f64 {
    let mut cut = f64::INFINITY;
    loop {
        let (found, mergers) = plain(how.0, how.1, event, cut);
        if found >= jets || cut == 0.0 {
            return cut;
        }
        cut = mergers.iter().map(|merger| merger.0).fold(0.0, f64::max);
    }
}

#[test]
fn every_algorithm_and_scheme_agrees_with_a_plain_clustering() {
    let mut unit = uniform(1);
    for trial in 0..150 {
        let event = event(&mut unit, 2 + trial % 15);
        for how in ALGORITHMS.into_iter().flat_map(|a| SCHEMES.map(|scheme| (a, scheme))) {
            let clustering = Clustering::new(how.0, how.1);
            let history = clustering.history(&event);
            let (_, expected) = plain(how.0, how.1, &event, f64::INFINITY);
            assert_eq!(history.mergers().len(), expected.len());
            for (merger, (y, merged)) in history.mergers().iter().zip(expected) {
                assert_close(merger.distance, y, 1e-11);
                let miss = merger.merged - merged;
                assert!(miss.e.abs() + miss.spatial().norm() < 1e-11, "{how:?} on {event:?}");
                assert!(merger.harder.e >= merger.softer.e);
            }
            for jets in 2..6 {
                let expected = plain_resolution(how, &event, jets);
                assert_close(clustering.resolution(&event, jets), expected, 1e-11);
                assert_eq!(clustering.exclusive_jets(&event, jets), history.jets(jets));
            }
        }
    }
}

#[test]
fn a_custom_distance_and_ordering_rebuild_durham_and_cambridge() {
    let mut unit = uniform(2);
    for trial in 0..200 {
        let event = event(&mut unit, 2 + trial % 12);
        let q: f64 = event.iter().map(|p| p.e).sum();
        let y = |a: FourVector, b: FourVector| 2.0 * (b.e / q).powi(2) * one_minus_cos(a, b);
        let scheme = SCHEMES[trial % 4];
        for (algorithm, custom) in [
            (Algorithm::Durham, Clustering::custom(scheme, y)),
            (Algorithm::Cambridge, Clustering::custom(scheme, y).ordered_by(one_minus_cos)),
        ] {
            let named = Clustering::new(algorithm, scheme);
            assert_close(custom.resolution(&event, 3), named.resolution(&event, 3), 1e-11);
            assert_eq!(
                custom.history(&event).constituents(3),
                named.history(&event).constituents(3)
            );
        }
    }
}

#[test]
fn the_constituents_add_up_to_their_jets() {
    let mut event = event(&mut uniform(3), 30);
    event.insert(4, FourVector::zero());
    let history = Clustering::new(Algorithm::Durham, Recombination::EScheme).history(&event);
    for count in [1, 2, 7, 30] {
        let constituents = history.constituents(count);
        assert_eq!((constituents.len(), constituents.concat().len()), (count, 30));
        for (jet, members) in history.jets(count).into_iter().zip(constituents) {
            let miss = jet - members.iter().map(|&i| event[i]).sum();
            assert!(miss.e.abs() + miss.spatial().norm() < 1e-13);
        }
    }
}

#[test]
fn no_particle_and_one_particle_have_no_structure() {
    let durham = Clustering::new(Algorithm::Durham, Recombination::EScheme);
    let one = FourVector::massless(0.0, 0.3, 0.4);
    for event in [vec![], vec![one], vec![FourVector::zero(), one]] {
        assert!(lund(&event).is_empty() && durham.history(&event).mergers().is_empty());
        assert_eq!(durham.resolution(&event, 2), 0.0);
        assert_eq!(durham.exclusive_jets(&event, 2).len(), event.len().min(1));
    }
}
