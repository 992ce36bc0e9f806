//! Data as users bring them. The readers' own faults are tested in `resum-formats`.

use crate::support::Desk;

const COMPARE: &str = "compare thrust --table t.json --data data.txt";
const FIT: &str = "fit thrust --table t.json --data data.txt --range 0.1:0.25";
const RATE: &str = "y3-durham --events 256 --cumulative --data data.txt --q 189";

fn desk(data: &str) -> Desk {
    let desk = Desk::new();
    desk.write("data.txt", data);
    desk
}

#[test]
fn an_energy_is_read_or_its_lack_is_named() {
    let rows = "0.10 0.15 1.62 0.05\n0.15 0.20 0.80 0.03\n";
    let silent = desk(rows).csv(COMPARE);
    assert!(silent.settings["q"] == "91.1876" && silent.stderr.contains("state no energy"));
    let stated = desk(&format!("# sqrt(s) = 189 GeV\n{rows}"));
    assert!(
        stated.csv(COMPARE).settings["q"] == "189.0" && !stated.ok(COMPARE).1.contains("warning")
    );
    assert!(stated.ok(&format!("{COMPARE} --q 91")).1.contains("taken at 189 GeV"));
    let own = "predict thrust --table t.json --match log-r --q 206 --bins 0.1,0.2 --format yoda";
    stated.write("data.txt", stated.ok(own).0);
    assert!((stated.csv(COMPARE).number(0, "ratio") - 1.0).abs() < 1e-5);
}

#[test]
fn what_a_reader_assumes_is_a_warning() {
    assert!(desk("0.10 0.15 1.62 0.03 0.2\n").ok(COMPARE).1.contains("down and up"));
}

#[test]
fn contents_of_bins_get_their_factor() {
    let desk = desk("0.10 0.15 0.097 0.003\n0.15 0.20 0.048 0.002\n0.20 0.25 0.026 0.001\n");
    for line in [COMPARE, FIT] {
        let stderr = desk.command(line).output().unwrap().stderr;
        assert!(String::from_utf8(stderr).unwrap().contains("--data-scale 20"), "{line}");
    }
    let mended = desk.csv(&format!("{FIT} --data-scale 20"));
    assert!(
        (0.11..0.14).contains(&mended.value("alphas")) && !mended.stderr.contains("--data-scale")
    );
    desk.refuses(&format!("{FIT} --data-scale -1"), "positive");
}

#[test]
fn a_fit_that_misses_the_data_says_so() {
    let desk = desk("0.10 0.15 1.95 0.03\n0.15 0.20 0.50 0.02\n0.20 0.25 0.90 0.02\n");
    assert!(desk.ok(FIT).1.contains("does not describe the data"));
}

#[test]
fn a_rate_in_percent_is_refused_with_its_factor() {
    let desk = desk("0.01 0.01 63 1\n0.03 0.03 80 1\n0.1 0.1 94 1\n");
    desk.refuses(&format!("compare {RATE}"), "--data-scale 0.01");
    desk.refuses(&format!("fit {RATE} --range 0:1"), "--data-scale 0.01");
    let mended = desk.csv(&format!("compare {RATE} --data-scale 0.01"));
    assert!(
        (mended.number(0, "data") - 0.63).abs() < 1e-12
            && (mended.number(2, "ratio") - 1.0).abs() < 0.05
    );
    let yoda = desk.ok(&format!("compare {RATE} --data-scale 0.01 --format yoda")).0;
    assert!(yoda.contains("SCATTER2D"));
}

#[test]
fn the_advice_finds_a_decimal_logarithm() {
    let desk = desk("-2.0 -2.0 0.65 0.01\n-1.5 -1.5 0.83 0.01\n-1.0 -1.0 0.94 0.01\n");
    desk.refuses(&format!("compare {RATE}"), "try --axis log10");
    assert!(
        (desk.csv(&format!("compare {RATE} --axis log10")).number(0, "prediction") - 0.65).abs()
            < 0.05
    );
}

#[test]
fn points_are_compared_with_the_derivative() {
    let desk = desk("0.125 0.125 1.6 0.1\n0.875 0.875 1.6 0.1\n");
    let slope =
        desk.csv("predict thrust --table t.json --match log-r --v 0.125").number(0, "dsigma_dv");
    assert!((desk.csv(COMPARE).number(0, "prediction") / slope - 1.0).abs() < 1e-8);
    let mirrored = desk.csv(&format!("{COMPARE} --axis one-minus"));
    assert!((mirrored.number(1, "prediction") / slope - 1.0).abs() < 1e-8);
    desk.write("data.txt", format!("0.125 0.125 {slope} 0.1\n"));
    assert!((desk.csv(FIT).value("alphas") - 0.118).abs() < 1e-6);
}

#[test]
fn yoda_keeps_the_datas_binning() {
    let desk = desk("0.0 0.001 1 0.1\n0.001 0.003 1 0.1\n0.003 0.01 1 0.1\n0.01 0.05 10 1\n");
    for format in ["yoda", "yoda-scatter"] {
        let yoda = desk.ok(&format!("{COMPARE} --format {format}")).0;
        let file = resum::formats::HistogramFile::parse(yoda.as_bytes()).unwrap();
        let bins = &file.histograms()[0].bins;
        assert!(bins.len() == 4 && bins[0].value.is_none() && bins[3].value.is_some(), "{format}");
    }
}
