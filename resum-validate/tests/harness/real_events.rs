//! The full definitions against Pythia and FastJet, on the Z decays of `data/events`.

use crate::DATA;
use resum_kinematics::FourVector;
use resum_observables::{Builtin, Observable};
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Deserialize)]
struct Values {
    event: usize,
    thrust: f64,
    major: f64,
    oblateness: f64,
    durham: f64,
    cambridge: f64,
}

fn read<Row: DeserializeOwned>(name: &str) -> Vec<Row> {
    let path = format!("{DATA}/events/{name}");
    let reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_path(path).unwrap();
    reader.into_deserialize().map(Result::unwrap).collect()
}

/// Asserts that `observable` is `expected` on each event, to the other programs' rounding.
fn agrees(observable: Builtin, expected: fn(&Values) -> f64) {
    let values: Vec<Values> = read("values.csv");
    assert_eq!(values.len(), 300);
    let mut events = vec![Vec::new(); values.len()];
    for (event, e, x, y, z) in read::<(usize, f64, f64, f64, f64)>("particles.csv") {
        events[event].push(FourVector::new(e, x, y, z));
    }
    let misses: Vec<_> = values
        .iter()
        .map(|row| (row.event, observable.evaluate(&events[row.event]).unwrap(), expected(row)))
        .filter(|(_, found, expected)| (found - expected).abs() > 1e-11 * expected)
        .collect();
    assert!(misses.is_empty(), "{observable}, as (event, found, expected): {misses:?}");
}

#[test]
fn thrust_is_pythias() {
    agrees(Builtin::Thrust, |row| row.thrust);
}

#[test]
fn thrust_major_is_pythias() {
    agrees(Builtin::ThrustMajor, |row| row.major);
}

#[test]
fn oblateness_is_pythias() {
    agrees(Builtin::Oblateness, |row| row.oblateness);
}

#[test]
fn durham_y3_is_fastjets() {
    agrees(Builtin::Y3Durham, |row| row.durham);
}

#[test]
fn cambridge_y3_is_fastjets() {
    agrees(Builtin::Y3Cambridge, |row| row.cambridge);
}
