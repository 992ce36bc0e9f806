use crate::support::Desk;

#[test]
fn sigma_is_built_from_what_transfer_prints() {
    let desk = Desk::new();
    let log = -0.05_f64.ln();
    let lambda = desk.csv("predict thrust --table t.json --v 0.05").number(0, "lambda");
    assert!((lambda - 0.118 / (4.0 * std::f64::consts::PI) * 23.0 / 3.0 * log).abs() < 1e-15);
    let g = desk.csv(&format!("transfer thrust --table t.json --lambda {lambda}"));
    let nll = (log * g.number(0, "g0") + g.number(0, "g1")).exp();
    let [all, own] = ["g2", "g2_max"].map(|column| 0.118 * g.number(0, column));
    for (options, expected) in [
        ("", nll * own.exp() * (1.0 + all - own)),
        ("--scheme expanded", nll * (1.0 + all)),
        ("--scheme exponentiated", nll * all.exp()),
        ("--order nll", nll),
        ("--order ll", (log * g.number(0, "g0")).exp()),
    ] {
        let sigma = desk
            .csv(&format!("predict thrust --table t.json --v 0.05 {options}"))
            .number(0, "sigma");
        assert!((sigma / expected - 1.0).abs() < 1e-12, "{options}");
    }
}

#[test]
fn the_default_run_is_a_rising_curve_without_warnings() {
    let desk = Desk::new();
    for name in [
        "total-broadening",
        "c-parameter --match mod-r",
        "oblateness",
        "y3-cambridge",
        "fc:1.5 --limits numeric",
    ] {
        let curve = desk.csv(&format!("predict {name} --events 2048"));
        assert!(curve.rows.len() >= 3, "{name}");
        assert!(
            (1..curve.rows.len()).all(|i| curve.number(i, "sigma") > curve.number(i - 1, "sigma")),
            "{name}"
        );
    }
    let curve = desk.csv("predict total-broadening");
    assert!(
        curve.stderr.is_empty() && curve.number(0, "sigma_err") < 2e-3 * curve.number(0, "sigma")
    );
}

#[test]
fn a_stored_table_gives_what_a_run_gives() {
    let desk = Desk::new();
    assert_eq!(
        desk.csv("predict tau --table t.json").rows,
        desk.csv("predict tau --events 4096").rows
    );
}

#[test]
fn bad_input_gets_one_message() {
    let desk = Desk::new();
    for (options, words) in [
        ("--v 0", "positive"),
        ("--v 0.1,-0.1", "positive"),
        ("--v nan", "positive"),
        ("--v inf", "positive"),
        ("--v -1e-300", "v = -1e-300 is"),
        ("--v 1e-300", "v = 1e-300 is"),
        ("--q -5", "Q"),
        ("--q 0.1", "diverges"),
        ("--alphas 0", "alpha_s"),
        ("--alphas 3", "alpha_s"),
        ("--nf 7", "n_f"),
        ("--nf -1", "--nf"),
        ("--precision 1e-12", "days"),
        ("--precision -1", "precision"),
        ("--events 0", "at least 1"),
        ("--threads 0", "--threads"),
        ("--order n3ll", "4-loop cusp"),
        ("--mu-r 0", "mu_r"),
        ("--omega nan", "shift"),
        ("--bins 0.2,0.1", "rising"),
        ("--plot t.json", ".svg"),
        ("--free-scales 1,1,2 --match log-r", "exclude"),
        ("--table none.json", "none.json"),
        ("--table t.json --nf 4", "n_f = 5"),
        ("--table t.json --seed 9", "other Monte Carlo options"),
    ] {
        desk.refuses(&format!("predict thrust {options}"), words);
    }
    desk.refuses("predict thurst", "did you mean 'thrust'");
    desk.refuses("predict rho --table t.json", "not of heavy-jet-mass");
    desk.refuses("predict angularity:1", "twice total-broadening");
    desk.refuses("predict bt --omega 0.5", "not a plain shift");
}

#[test]
fn the_smallest_v_that_is_named_works_and_warns() {
    let desk = Desk::new();
    for line in [
        "predict thrust --events 256",
        "predict bw --events 256 --match log-r",
        "predict thrust --table t.json --free-scales 1,1,1",
    ] {
        let mut v = "1e-9".to_owned();
        // The RGEs have a pole of their own, which shows only inside the table's range.
        for _ in 0..1 + usize::from(line.contains("free-scales")) {
            let message = desk.refuses(&format!("{line} --v {v}"), "Landau pole");
            v = message.split_whitespace().last().unwrap().into();
        }
        let point = desk.csv(&format!("{line} --v {v}"));
        assert!(point.stderr.contains("warning") || line.contains("free-scales"), "{line}");
    }
    let beyond = desk.csv("predict thrust --table t.json --v 0.4,7");
    assert!(beyond.rows.iter().all(|row| row["warnings"].contains("above-kinematic-end")));
}

#[test]
fn the_band_is_the_envelope_of_the_single_variations() {
    let desk = Desk::new();
    let line = "predict thrust --table t.json --match log-r --v 0.1";
    let band = desk.csv(&format!("{line} --band --plot p.svg --all-orders"));
    let singles = [
        ("--mu-r 2", "mu_r_up"),
        ("--mu-r 0.5", "mu_r_down"),
        ("--x-v 2", "x_v_up"),
        ("--x-v 0.5", "x_v_down"),
    ];
    let values = singles.map(|(option, name)| {
        let value = desk.csv(&format!("{line} {option}")).number(0, "sigma");
        assert_eq!(value, band.number(0, &format!("sigma_{name}")));
        value
    });
    assert_eq!(band.number(0, "sigma_high"), values.into_iter().fold(0.0, f64::max));
    assert!(
        desk.read("p.svg").contains("NLL + O(αs)") && band.settings["normalisation"] == "sigma_tot"
    );
}

#[test]
fn bins_come_from_differences_of_sigma() {
    let desk = Desk::new();
    let bins = desk.csv("predict thrust --table t.json --bins 0,0.0001,0.05,0.1");
    let sigma = desk.csv("predict thrust --table t.json --v 0.05,0.1");
    assert!(
        (0.05 * bins.number(2, "value") - (sigma.number(1, "sigma") - sigma.number(0, "sigma")))
            .abs()
            < 1e-14
    );
    assert!(bins.rows[1]["value"].is_empty() && bins.rows[1]["warnings"] == "past-landau-pole");
    assert!(
        desk.ok("predict thrust --table t.json --band --format yoda")
            .0
            .starts_with("BEGIN YODA_ESTIMATE1D_V3")
    );
}

#[test]
fn a_table_of_coefficients_raises_the_accuracy() {
    let desk = Desk::new();
    desk.write("fo.csv", "low,high,B,C\n0.05,0.1,900,0\n0.1,0.2,400,5000\n0.2,0.4,50,1000\n");
    let matched = desk.csv("predict thrust --table t.json --fixed-order fo.csv --v 0.15,0.02");
    assert_eq!(matched.settings["accuracy"], "NNLL+O(alpha_s^3) (alpha_s^3 L is not resummed)");
    assert_eq!([0, 1].map(|i| matched.rows[i]["warnings"].as_str()), ["", "outside-fixed-order"]);
    desk.refuses("predict c --fixed-order fo.csv --events 64", "below the kinematic end");
}
