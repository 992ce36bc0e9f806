use resum_formats::Eerad3Kind::{Density, LogDensity, ThreeJetRate, WeightedDensity};
use resum_formats::{Eerad3, Eerad3Error, FixedOrderFile};

use crate::file;

fn identify(name: &str, bytes: impl AsRef<[u8]>) -> Result<Eerad3, Eerad3Error> {
    let Ok(FixedOrderFile::Eerad3(histogram)) = FixedOrderFile::parse(bytes.as_ref()) else {
        panic!("not read as EERAD3");
    };
    Eerad3::identify(name, histogram)
}

/// Twenty bins of this width from `start`, each with a function of its edges.
fn table(start: f64, width: f64, content: impl Fn(f64, f64) -> f64) -> String {
    let row = |index: u8| {
        let low = start + width * f64::from(index);
        format!("{:.6} {:e} 0\n", low + width / 2.0, content(low, low + width))
    };
    (0..20).map(row).collect()
}

#[test]
fn the_name_gives_the_kind_the_order_and_the_observable() {
    let (linear, log) = (file("histB.T2d"), file("histB.CLa"));
    for (name, bytes, expected) in [
        ("out.histB.T1d", &linear, (WeightedDensity, Some(2), Some("thrust"))),
        ("histC/run.histA.W2a.gz", &linear, (Density, Some(1), Some("wide-broadening"))),
        ("histC_M1b.txt", &linear, (WeightedDensity, Some(3), Some("heavy-jet-mass"))),
        ("histB.CLa", &log, (LogDensity, Some(2), Some("c-parameter"))),
        ("E00.y1d8.iL0.BLc", &log, (LogDensity, None, Some("total-broadening"))),
        ("histB.Y3a", &log, (LogDensity, Some(2), Some("y3-durham"))),
        ("histA.S3a", &log, (ThreeJetRate, Some(1), Some("y3-durham"))),
        ("nlo.dat", &log, (LogDensity, None, None)),
        ("histB.dat", &linear, (Density, Some(2), None)),
    ] {
        let file = identify(name, bytes).unwrap();
        assert_eq!((file.kind, file.order, file.observable), expected, "{name}");
        assert_eq!(file.kind_is_assumed, file.observable.is_none());
    }
    for (name, message) in [
        ("histB.S3a", "give the Y3 file"),
        ("histB.Y4a", "fourth or fifth jet"),
        ("histC.S5b", "four or five jets"),
        ("histA.ELa", "energy-energy"),
        ("histB.T2a", "the bins reach 3"),
    ] {
        assert!(identify(name, &log).unwrap_err().to_string().contains(message), "{name}");
    }
}

#[test]
fn the_two_linear_samples_agree() {
    let integrals = |name| identify(name, file(name)).unwrap().integrals().unwrap();
    for (weighted, plain) in integrals("histB.T1d").iter().zip(integrals("histB.T2d")) {
        assert_eq!((weighted.low, weighted.high), (plain.low, plain.high));
        assert!((weighted.value / plain.value - 1.0).abs() < 1e-6);
    }
}

#[test]
fn every_kind_gives_the_integrals_of_one_distribution() {
    // The cross section above v is L², so dσ/dv = 2L/v, and ∫ v dσ = 2v(L + 1).
    let above = |v: f64| v.ln().powi(2);
    let moment = |v: f64| 2.0 * v * (1.0 - v.ln());
    for (name, text) in [
        ("histA.T2d", table(0.04, 0.02, |a, b| (above(a) - above(b)) / (b - a))),
        ("histA.T1d", table(0.04, 0.02, |a, b| (moment(b) - moment(a)) / (b - a))),
        ("histA.TLa", table(1.0, 0.1, |a, b| (b * b - a * a) / (b - a))),
        ("histA.S3a", table(1.0, 0.1, |low, _| low * low)),
    ] {
        let file = identify(name, text).unwrap();
        let v = |x: f64| if file.kind.axis() == "value" { x } else { (-x).exp() };
        let integrals = file.integrals().unwrap();
        assert!(integrals.len() >= 19);
        for bin in integrals {
            let miss = (bin.value - (above(v(bin.low)) - above(v(bin.high))).abs()).abs();
            // The error of v dσ/dv is that of its division by v, and is neither too small nor too large.
            assert!(
                miss < 1e-9 + 1.6 * bin.error && bin.error < 1e-9 + 1.5 * miss,
                "{name}: {bin:?} {miss}"
            );
        }
    }
}
