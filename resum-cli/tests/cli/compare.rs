use crate::support::Desk;

const COMPARE: &str = "compare thrust --table t.json --data data.csv";

#[test]
fn the_predictions_own_bins_have_a_ratio_of_one_on_another_axis() {
    let desk = Desk::new();
    desk.pseudo_data("", |tau| 1.0 - tau);
    let compared = desk.csv(&format!("{COMPARE} --axis one-minus"));
    assert!((0..10).all(|i| (compared.number(i, "ratio") - 1.0).abs() < 1e-12));
    assert!(compared.settings["level"] == "parton" && !compared.stderr.contains("--axis"));
    assert!(desk.ok(COMPARE).1.contains("try --axis one-minus"));
}

#[test]
fn factors_multiply_their_own_bins() {
    let desk = Desk::new();
    desk.pseudo_data("", |tau| tau);
    desk.write("factors.csv", "low,high,value\n0.1,0.13,1.25\n");
    let compared = desk.csv(&format!("{COMPARE} --hadronisation factors.csv"));
    assert!(
        (compared.number(5, "ratio") - 1.25).abs() < 1e-12
            && compared.settings["level"] == "hadron"
    );
    assert!(
        compared.rows[4]["prediction"].is_empty()
            && compared.stderr.contains("no hadronisation factor")
    );
}

#[test]
fn a_rate_is_compared_with_sigma_itself() {
    let desk = Desk::new();
    desk.write("data.csv", "low,high,value,error\n0.1,0.1,0.8,0.01\n");
    let sigma = desk.csv("predict thrust --table t.json --match log-r --v 0.1").number(0, "sigma");
    assert_eq!(desk.csv(&format!("{COMPARE} --cumulative")).number(0, "prediction"), sigma);
}

#[test]
fn a_label_from_a_file_stays_text() {
    let desk = Desk::new();
    desk.write("=<b>&.csv", "low,high,value,error\n0.1,0.2,1.4,0.1\n");
    let compared = desk.csv("compare thrust --table t.json --data =<b>&.csv --plot p.svg");
    assert!(
        desk.read("p.svg").contains("=&lt;b&gt;&amp;.csv")
            && !compared.settings["data"].contains('\n')
    );
}
