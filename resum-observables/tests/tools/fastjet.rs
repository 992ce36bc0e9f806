//! The schemes, the history and the Lund declusterings against FastJet, on Z decays.

use crate::assert_close;
use resum_kinematics::FourVector;
use resum_observables::tools::{Algorithm, Clustering, Recombination, lund};

/// The rows of a file in `data/events`.
fn rows<const N: usize>(name: &str) -> Vec<[String; N]> {
    let path = format!("{}/../data/events/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().filter(|line| !line.starts_with('#')).skip(1);
    lines
        .map(|line| line.split(',').map(String::from).collect::<Vec<_>>().try_into().unwrap())
        .collect()
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

fn events() -> Vec<Vec<FourVector>> {
    let mut events = vec![Vec::new(); 300];
    for [event, e, x, y, z] in rows("particles.csv") {
        let p = FourVector::new(number(&e), number(&x), number(&y), number(&z));
        events[event.parse::<usize>().unwrap()].push(p);
    }
    events
}

#[test]
fn the_mergers_are_fastjets_in_every_scheme() {
    let (events, mergers) = (events(), rows("mergers.csv"));
    assert_eq!(mergers.len(), 400);
    for [event, algorithm, scheme, jets, y, e, p] in mergers {
        let mut event = events[event.parse::<usize>().unwrap()].clone();
        let algorithm =
            if algorithm == "durham" { Algorithm::Durham } else { Algorithm::Cambridge };
        let scheme = match scheme.as_str() {
            "E" => Recombination::EScheme,
            "P" => Recombination::PScheme,
            "E0" => Recombination::E0Scheme,
            _ => {
                event.iter_mut().for_each(|p| *p = FourVector::massless(p.x, p.y, p.z));
                Recombination::WinnerTakeAll
            }
        };
        let history = Clustering::new(algorithm, scheme).history(&event);
        let merger = history.mergers()[event.len() - 1 - jets.parse::<usize>().unwrap()];
        assert_close(merger.distance, number(&y), 1e-9);
        assert_close(merger.merged.e, number(&e), 1e-9);
        assert_close(merger.merged.spatial().norm(), number(&p), 1e-9);
    }
}

#[test]
fn the_lund_declusterings_are_fastjets() {
    let mut found = Vec::new();
    for (index, event) in events().iter().take(10).enumerate() {
        let history = Clustering::new(Algorithm::Cambridge, Recombination::EScheme).history(event);
        let of_jet =
            |members: Vec<usize>| lund(&members.iter().map(|&i| event[i]).collect::<Vec<_>>());
        let mut splittings: Vec<_> = history.constituents(2).into_iter().flat_map(of_jet).collect();
        splittings.sort_by(|a, b| b.kt.total_cmp(&a.kt));
        found.extend(splittings.into_iter().map(|splitting| (index, splitting)));
    }
    let expected = rows("lund.csv");
    assert_eq!(found.len(), expected.len());
    for ((index, splitting), [event, kt, eta, z]) in found.into_iter().zip(expected) {
        assert_eq!(index.to_string(), event);
        assert_close(splitting.kt, number(&kt), 1e-9);
        assert_close(splitting.eta(), number(&eta), 1e-9);
        assert_close(splitting.z, number(&z), 1e-9);
    }
}
