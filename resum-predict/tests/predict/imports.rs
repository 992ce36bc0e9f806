//! Another program's coefficients: whether they are of this observable, and their errors.

use crate::support::*;
use resum_predict::*;
use std::path::PathBuf;

fn imported(bins: &[CoefficientBin]) -> FixedOrder {
    THRUST_LO.clone().with_next_order(bins).unwrap()
}

#[test]
fn coefficients_are_known_by_their_content() {
    let (right, observable) = (histogram(&THRUST_B, 50, 0.01), any(Builtin::Thrust));
    let scaled = |factor: f64| {
        right
            .iter()
            .map(|&bin| CoefficientBin { content: factor * bin.content, ..bin })
            .collect::<Vec<_>>()
    };
    let heavy_jet_mass = histogram(&second_order(Builtin::HeavyJetMass, 1, 50_000), 50, 0.01);
    for definition in [Some(&observable), None] {
        let check = |bins: &[CoefficientBin]| imported(bins).check_imported(definition, &THRUST);
        assert_eq!(check(&right).unwrap(), []);
        for wrong in [&heavy_jet_mass, &scaled(0.04), &scaled(20.0)] {
            assert!(matches!(check(wrong), Err(Error::Coefficients { power: 2, .. })));
        }
    }
    assert_eq!(
        imported(&scaled(1.12)).check_imported(Some(&observable), &THRUST).unwrap().len(),
        1
    );
}

#[test]
fn the_errors_of_a_histogram_are_those_of_raising_each_bin() {
    let bins = histogram(&THRUST_B, 30, 0.2);
    for (low, high) in [(0.0, f64::INFINITY), (0.03, 0.25)] {
        let predict =
            |bins: &[CoefficientBin]| thrust(&matched(&imported(bins).within(low, high).unwrap()));
        let exact: Vec<_> = bins.iter().map(|&bin| CoefficientBin { error: 0.0, ..bin }).collect();
        // At the bins' edges, where the spline adds nothing.
        let (from, to) = (bins[18].low, bins[6].low);
        let (from, to) = if low > 0.0 { (0.02, 0.3) } else { (from, to) };
        let central = predict(&exact).bin(from, to).unwrap();
        let changes = (0..bins.len()).map(|i| {
            let mut raised = exact.clone();
            raised[i].content += 0.01 * bins[i].error;
            100.0 * (predict(&raised).bin(from, to).unwrap().value - central.value)
        });
        let ratio =
            predict(&bins).bin(from, to).unwrap().error / norm(changes).hypot(central.error);
        assert!((ratio - 1.0).abs() < if low > 0.0 { 0.02 } else { 1e-3 }, "{ratio}");
    }
}

fn eerad3(name: &str) -> Vec<CoefficientBin> {
    let folder = PathBuf::from(std::env::var_os("RESUM_DATA").expect("set RESUM_DATA"));
    let bin = |line: &str| {
        let cells: Vec<f64> = line.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
        let [centre, value, error] = cells[..] else { return None };
        let (low, high) = Axis::MinusLog.bin(centre - 0.05, centre + 0.05);
        Some(CoefficientBin { low, high, content: 0.1 * value, error: 0.1 * error })
    };
    std::fs::read_to_string(folder.join("eerad3").join(name))
        .unwrap()
        .lines()
        .filter_map(bin)
        .collect()
}

#[test]
#[ignore = "needs the public data files in RESUM_DATA"]
fn needs_data_each_file_of_eerad3_is_accepted_for_its_own_observable_and_order_alone() {
    let all = [
        (Builtin::Thrust, "TLa"),
        (Builtin::HeavyJetMass, "MLa"),
        (Builtin::CParameter, "CLa"),
        (Builtin::TotalBroadening, "BLa"),
        (Builtin::WideBroadening, "WLa"),
        (Builtin::Y3Durham, "Y3a"),
    ];
    for (builtin, own) in all {
        let table = table(builtin, events(1 << 12), TableRange::Bulk);
        let first = FixedOrder::from_first_order(first_order(builtin, Process::ZQq));
        let second = first.clone().with_next_order(&eerad3(&format!("histB.{own}"))).unwrap();
        for file in all
            .iter()
            .flat_map(|(_, code)| ["A", "B", "C"].map(|order| format!("hist{order}.{code}")))
        {
            let check = |lower: &FixedOrder, definition| {
                lower.clone().with_next_order(&eerad3(&file))?.check_imported(definition, &table)
            };
            let observable = any(builtin);
            let as_b = check(&first, Some(&observable));
            assert_eq!(
                as_b.as_ref().ok(),
                (file == format!("histB.{own}")).then_some(&Vec::new()),
                "{builtin}: {file}"
            );
            if file.starts_with("histC") || file.ends_with(own) {
                let as_c = check(&second, None).is_ok_and(|doubts| doubts.is_empty());
                assert_eq!(as_c, file == format!("histC.{own}"), "{builtin}: {file} as C");
            }
        }
    }
}
