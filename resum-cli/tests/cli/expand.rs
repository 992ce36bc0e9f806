use crate::support::Desk;

#[test]
fn thrust_has_its_known_coefficients_from_a_run_and_from_a_table() {
    let desk = Desk::new();
    for line in ["expand thrust --events 1e5", "expand thrust --table t.json"] {
        let g = desk.csv(line);
        let names: Vec<_> = g.rows.iter().map(|row| row["name"].as_str()).collect();
        assert_eq!(names, ["G12", "G11", "C1", "G23", "G22", "G21", "G34", "G33", "G32"]);
        let error = g.number(g.named("G21"), "error");
        assert!((g.value("G21") - 21.815_304).abs() < 4.0 * error && error < 0.5);
    }
    desk.refuses("expand thrust --order nll", "NNLL");
}

#[test]
fn options_that_cannot_act_are_named() {
    let stderr = Desk::new().ok("expand thrust --events 64 --cutoff 1e-3 --alphas 0.1").1;
    assert!(stderr.contains("--cutoff has no effect") && stderr.contains("--alphas has no effect"));
}

#[test]
fn gluon_legs_have_their_own_coefficients() {
    let g = Desk::new().csv("expand thrust --process h-gg --events 1e5");
    let error = g.number(g.named("G21"), "error");
    assert!((g.value("G21") - 53.13).abs() < 4.0 * error && error < 0.1);
    assert!((g.value("G12") + 6.0).abs() < 1e-9 && g.settings["process"] == "h-gg");
}
