use crate::support::Desk;

#[test]
fn moments_are_sums_over_narrow_bins() {
    let desk = Desk::new();
    let edges: Vec<_> = (0..=200).map(|i| (0.05 + 0.001 * f64::from(i)).to_string()).collect();
    let bins = desk.csv(&format!(
        "predict thrust --table t.json --match log-r --band --bins {}",
        edges.join(",")
    ));
    let moments =
        desk.csv("moments thrust --table t.json --range 0.05:0.25 --powers 0,2 --log-powers 0,1");
    for row in 0..4 {
        let (a, b) = (moments.number(row, "a"), moments.number(row, "b"));
        for column in ["value", "band_mu_r_up"] {
            let term = |i| {
                let v = bins.number(i, "low").midpoint(bins.number(i, "high"));
                0.001 * bins.number(i, column) * v.powf(a) * v.ln().powf(b)
            };
            let sum: f64 = (0..200).map(term).sum();
            assert!((moments.number(row, column) / sum - 1.0).abs() < 1e-4, "a = {a}, b = {b}");
        }
    }
}

#[test]
fn a_moment_that_needs_the_smallest_v_is_flagged() {
    let desk = Desk::new();
    let moments = desk.csv("moments thrust --table t.json --powers -2,2 --log-powers 0");
    assert!(moments.flags(0, "cut-at-small-v") && !moments.flags(1, "cut-at-small-v"));
    desk.refuses("moments thrust --table t.json --powers nan", "finite");
}
