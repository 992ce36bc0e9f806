//! The three processes: the logarithms against exact O(αs), the matching, the scales and the shift.

use crate::support::*;
use resum_predict::*;
use std::f64::consts::TAU;

fn verified(builtin: Builtin, exact: &FirstOrder, count: u64) -> Vec<Verification> {
    let limits = builtin.limits().unwrap();
    let monte_carlo = MonteCarlo::new(&*limits, qcd(), events(count).process(exact.process()));
    let expansion = monte_carlo.unwrap().expansion().unwrap();
    verify_first_order(exact, &limits.properties().scaling, &expansion).unwrap()
}

fn assert_logarithms(builtins: &[Builtin]) {
    for (&builtin, &process) in
        builtins.iter().flat_map(|b| Process::ALL.iter().map(move |p| (b, p)))
    {
        for row in verified(builtin, &first_order(builtin, process), 1 << 13) {
            let sharp = row.resummed.error.hypot(row.exact.error) < 0.03;
            assert!(row.verdict == Verdict::Agrees && sharp, "{builtin} in {process}: {row:?}");
        }
    }
}

#[test]
fn the_logarithms_are_those_of_exact_first_order() {
    assert_logarithms(&[Builtin::CParameter, Builtin::WideBroadening]);
}

#[test]
#[ignore = "takes 5 CPU seconds"]
fn ci_the_logarithms_of_the_whole_catalogue_are_those_of_exact_first_order() {
    assert_logarithms(Builtin::CATALOGUE);
}

#[test]
fn logarithms_that_take_over_slowly_never_differ_and_wrong_ones_do() {
    for builtin in
        [Builtin::Angularity(0.9), Builtin::Angularity(0.99), Builtin::FractionalMoment(1.9)]
    {
        let rows = verified(builtin, &first_order(builtin, Process::ZQq), 1 << 12);
        assert!(rows.iter().all(|row| row.verdict != Verdict::Differs), "{builtin}: {rows:?}");
        let conclusive = rows.iter().all(|row| row.verdict == Verdict::Agrees);
        assert_eq!(conclusive, builtin != Builtin::Angularity(0.99), "{builtin}: {rows:?}");
    }
    let wrong = verified(Builtin::CParameter, THRUST_LO.first_order(), 1 << 12);
    let verdicts: Vec<_> = wrong.iter().map(|row| row.verdict).collect();
    assert_eq!(verdicts, [Verdict::Agrees, Verdict::Differs, Verdict::Differs]);
}

#[test]
fn a_higgs_decay_expands_to_its_own_fixed_order_at_any_scale() {
    for process in [Process::HBb, Process::HGg] {
        let table = table(Builtin::Thrust, events(1 << 13).process(process), TableRange::Bulk);
        let first = first_order(Builtin::Thrust, process);
        let bins = histogram(&THRUST_B, 50, 0.0);
        let second = FixedOrder::from_first_order(first.clone()).with_next_order(&bins).unwrap();
        // Whatever the histogram is, it is over σ_Born, whose couplings stay at Q.
        let v = bins[20].low;
        let (a, above) =
            (first.cumulant(v).value, bins[..=20].iter().map(|b| b.content).sum::<f64>());
        let b = -above - process.total_rate(&qcd()) * a;
        let mut setup = matched(&second);
        (setup.mu_r, setup.x_v, setup.q) = (2.0, 0.5, process.mass());
        let [strong, weak] = [0.016, 0.008].map(|alphas| {
            setup.alphas = alphas;
            let abar = setup.coupling().unwrap().alphas() / TAU;
            Prediction::new(&table, &setup).unwrap().sigma(v).unwrap() - 1.0 - abar * (a + abar * b)
        });
        assert!(((strong / weak).log2() - 3.0).abs() < 0.25, "{process}: {strong}, {weak}");

        // Over σ_Born, a change of μR is of the order beyond NNLL: αs² L at a fixed v.
        let mut pure = Setup::default();
        pure.process = process;
        let [strong, weak] = [0.004, 0.002].map(|alphas| {
            pure.alphas = alphas;
            let sigma = |setup: &Setup| Prediction::new(&table, setup).unwrap().sigma(v).unwrap();
            sigma(&pure.varied(Variation::RenormalisationUp)) - sigma(&pure)
        });
        assert!(((strong / weak).log2() - 2.0).abs() < 0.15, "{process}: {strong}, {weak}");

        // The same Ω moves gluon jets C_A/C_F times as far.
        pure.alphas = 0.118;
        let parton = Prediction::new(&table, &pure).unwrap().sigma(0.15).unwrap();
        pure.shift = Some(Shift::with_coefficient(2.0, 0.4));
        let by = if process == Process::HGg { 1.8 } else { 0.8 } / pure.q;
        let hadron = Prediction::new(&table, &pure).unwrap().sigma(0.15 + by).unwrap();
        assert!((hadron - parton).abs() < 1e-12);

        let mismatch = |table, setup: &Setup| {
            matches!(Prediction::new(table, setup), Err(Error::Mismatch { .. }))
        };
        assert!(mismatch(&table, &Setup::default()) && mismatch(&THRUST, &pure));
        pure.matching = matched(&THRUST_LO).matching;
        assert!(mismatch(&table, &pure));
        assert!(FixedOrder::from_first_order(first).with_second_order(&THRUST_B).is_err());
    }
}

#[test]
fn the_dispersive_shift_is_the_published_formula() {
    let mut setup = Setup::default();
    setup.shift = Some(Shift::dispersive(&*Builtin::Thrust.limits().unwrap(), 0.5).unwrap());
    // 1.61033 GeV × [0.5 − 0.118 − 1.22019 × (3.81977 + 0.45053 + 1) × 0.013924].
    let omega = setup.omega().unwrap().unwrap();
    assert!((omega - 0.47095).abs() < 1e-4, "{omega}");
    let parton = thrust(&Setup::default()).sigma(0.1).unwrap();
    assert!((thrust(&setup).sigma(0.1 + 2.0 * omega / setup.q).unwrap() - parton).abs() < 1e-7);
}
