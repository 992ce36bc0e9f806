use crate::support::Desk;

#[test]
fn the_terms_add_up_to_g2() {
    let row = Desk::new().csv("transfer BW --lambda 0.2 --nf 4 --precision 2e-3");
    let parts = [
        "g2_max",
        "running",
        "single_soft",
        "double_soft",
        "wide_angle",
        "similar_rapidity",
        "collinear",
    ];
    assert!(
        (parts.iter().map(|part| row.number(0, part)).sum::<f64>() - row.number(0, "g2")).abs()
            < 1e-12
    );
    assert!(
        row.number(0, "exponent_err") < 2e-3 && row.rows[0]["nf"] == "4" && row.stderr.is_empty()
    );
}

#[test]
fn a_precision_is_met_far_below_the_peak() {
    let row = Desk::new().csv("transfer thrust --lambda 0.486 --precision 0.03");
    assert!(row.number(0, "r_prime") > 4.0 && row.number(0, "exponent_err") < 0.03);
}

#[test]
fn terms_that_vanish_at_the_origin_are_exactly_zero() {
    let row = Desk::new().csv("transfer thrust --lambda 0 --events 1000");
    assert_eq!(["running", "double_soft", "g2_err"].map(|name| row.number(0, name)), [0.0; 3]);
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let desk = Desk::new();
    let on = |threads| {
        desk.ok(&format!(
            "transfer y3 --lambda 0.3 --events 20000 --format csv --threads {threads}"
        ))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn both_master_formulae_are_printed() {
    let row = Desk::new()
        .csv("transfer rho --lambda 0.1 --formula unexpanded --events 2e5 --alphas 0.05");
    let error = row.number(0, "f_unexpanded_err");
    assert!(
        (row.number(0, "f") - row.number(0, "f_unexpanded")).abs() < 4.0 * error && error < 3e-3
    );
}

#[test]
fn a_heavy_tail_is_flagged_and_a_divergence_refused() {
    let desk = Desk::new();
    let rows = desk.csv("transfer oblateness --lambda 0.05,0.2 --events 1e4");
    assert_eq!([0, 1].map(|i| rows.rows[i]["reliability"].as_str()), ["trusted", "heavy-tail"]);
    assert!(rows.stderr.contains("cannot be trusted"));
    desk.refuses("transfer oblateness --lambda 0.3", "smallest v that works");
    desk.refuses("transfer thrust --lambda 0.5", "Landau pole");
    desk.refuses("transfer thrust --lambda -0.1", "not negative");
}

#[test]
fn a_table_gives_a_lower_order_too() {
    let desk = Desk::new();
    let line = "transfer thrust --table t.json --lambda 0.2";
    let (nnll, nll) = (desk.csv(line), desk.csv(&format!("{line} --order nll")));
    assert!(
        nll.number(0, "g2") == 0.0 && nnll.number(0, "g2") != 0.0 && nll.settings["order"] == "NLL"
    );
    assert_eq!(nll.number(0, "g1"), nnll.number(0, "g1"));
    assert_eq!(desk.csv(&format!("{line} --order ll")).number(0, "g1"), 0.0);
}
