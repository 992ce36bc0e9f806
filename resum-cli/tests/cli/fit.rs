use crate::support::Desk;

const FIT: &str = "fit thrust --table t.json --data data.csv --range 0.06:0.3";

#[test]
fn pseudo_data_give_back_alphas_and_omega() {
    let desk = Desk::new();
    desk.pseudo_data("--alphas 0.112 --omega 0.4 --q 133", |tau| tau);
    let fit = desk.csv(&format!("{FIT} --q 133 --fit-omega"));
    assert!((fit.value("alphas") - 0.112).abs() < 1e-6 && (fit.value("omega") - 0.4).abs() < 1e-4);
    assert!(
        fit.value("chi2") < 1e-6
            && fit.value("ndf") == 5.0
            && fit.value("alphas_error_scale") > 1e-3
    );
}

#[test]
fn unusable_bins_are_named_and_a_covariance_matrix_replaces_the_errors() {
    let desk = Desk::new();
    let rows = "0.2,0.25,0.47,0\n0.16,0.2,0.9,0.02\n0.13,0.16,-1,0.1\n0.1,0.13,2.2,0.04\n0.25,inf,0.1,0.1\n";
    desk.write("data.csv", format!("low,high,value,error\n{rows}"));
    let plain = desk.csv(FIT);
    assert_eq!(plain.value("ndf"), 1.0);
    for words in ["0.2..0.25 (zero error)", "0.13..0.16 (negative value)", "(infinite edge)"] {
        assert!(plain.settings["left_out"].contains(words), "{words}");
    }
    // In the file's order. The first bin's huge error leaves the other two, with errors twice as large.
    desk.write("c.txt", "1e12 0 0 0 0\n0 0.0016 0 0 0\n0 0 1 0 0\n0 0 0 0.0064 0\n0 0 0 0 1\n");
    let correlated = desk.csv(&format!("{FIT} --covariance c.txt"));
    let errors = [&plain, &correlated].map(|fit| fit.number(fit.named("alphas"), "error"));
    assert!(
        (correlated.value("alphas") - plain.value("alphas")).abs() < 1e-6
            && (errors[1] / errors[0] - 2.0).abs() < 1e-3
    );

    desk.write("c.txt", "1 0\n0 1\n");
    desk.refuses(&format!("{FIT} --covariance c.txt"), "each of the 5 bins");
    desk.refuses("fit thrust --table t.json --data data.csv --range 0.01:0.02", "no usable bin");
    desk.refuses(
        "fit thrust --table t.json --data data.csv data.csv --range 0.1:0.3",
        "does not state its energy",
    );
}
