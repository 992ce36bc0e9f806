use resum_formats::{ArrayError, Histogram};

use crate::{only, rows};

#[test]
fn arrays_give_what_the_same_table_gives() {
    let table = only("# sqrt(s) = 91.2\nlow high value down up\n1 2 nan 1 1\n0 1 8 2 4\n");
    let arrays = Histogram::from_edges(&[2.0, 1.0, 0.0], &[f64::NAN, 800.0])
        .and_then(|histogram| histogram.with_asymmetric_errors(&[100.0, 200.0], &[100.0, 400.0]))
        .and_then(|histogram| histogram.scaled(0.01)?.with_sqrt_s(91.2));
    assert_eq!(arrays, Ok(table));

    let points =
        Histogram::from_points(&[0.3, 0.1], &[0.9, 0.7]).unwrap().with_errors(&[0.1, f64::NAN]);
    let expected = [(0.1, 0.1, Some(0.7), None), (0.3, 0.3, Some(0.9), Some((0.1, 0.1)))];
    assert_eq!(rows(&points.unwrap()), expected);
}

#[test]
fn bad_arrays_are_refused() {
    let good = || Histogram::from_edges(&[0.0, 1.0], &[1.0]).unwrap();
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    let cases: [(Result<_, ArrayError>, _); 13] = [
        (Histogram::from_edges(&[0.0], &[]), "no values"),
        (Histogram::from_edges(&[0.0, 1.0], &[1.0, 2.0]), "2 edges where 3"),
        (Histogram::from_edges(&[0.0, 2.0, 1.0], &[1.0, 2.0]), "from 2 to 1"),
        (Histogram::from_edges(&[0.0, 0.0, 1.0], &[1.0, 2.0]), "from 0 to 0"),
        (Histogram::from_edges(&[0.0, nan], &[1.0]), "from 0 to NaN"),
        (Histogram::from_edges(&[0.0, 1.0], &[infinity]), "a value is inf"),
        (Histogram::from_ranges(&[0.0, 1.0], &[2.0, 3.0], &[1.0, 1.0]), "overlap"),
        (Histogram::from_points(&[1.0, 1.0], &[1.0, 1.0]), "overlap"),
        (Histogram::from_points(&[infinity], &[1.0]), "from inf to inf"),
        (good().with_errors(&[-1.0]), "an error is -1"),
        (good().with_errors(&[]), "0 errors where 1"),
        (good().with_sqrt_s(0.0), "the energy is 0"),
        (good().scaled(nan), "is NaN"),
    ];
    for (result, message) in cases {
        let found = result.unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}
