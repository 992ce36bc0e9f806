use crate::support::Desk;

#[test]
fn the_exponents_and_the_verdict_are_printed() {
    let desk = Desk::new();
    let c = desk.csv("analyse C");
    assert_eq!(["a", "b_n", "b_nbar", "d"].map(|name| c.value(name)), [1.0, 1.0, 1.0, 6.0]);
    assert_eq!(c.rows[c.named("resummable")]["value"], "yes");
    for name in [
        "y3-jade",
        "light-jet-mass",
        "thrust-minor",
        "single-jet-mass",
        "multiplicity",
        "angularity:1.5",
    ] {
        let refused = desk.csv(&format!("analyse {name}"));
        assert_eq!(refused.rows[refused.named("resummable")]["value"], "no");
        for limits in ["analytic", "numeric"] {
            desk.refuses(&format!("predict {name} --limits {limits}"), "cannot be resummed");
        }
    }
}
