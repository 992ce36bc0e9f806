use resum_formats::{Cell, Estimate, EstimateBin, Table, Uncertainty, WriteError, to_yoda};
use serde_json::{Value, json};

use crate::{only, rows};

fn sample() -> Table {
    let mut table = Table::new(["name", "value", "ok"]);
    table.setting("seed", u64::MAX).setting("q", 91.2);
    table.row(["a".into(), (-1.0 / 3.0).into(), true.into()]);
    table.row(["b, c".into(), 2e-9.into(), Cell::Missing]);
    table
}

#[test]
fn a_table_has_three_spellings() {
    let settings = "# seed: 18446744073709551615\n# q: 91.2\n";
    let text = "name      value  ok\na     -0.333333  true\nb, c       2e-9  -\n";
    assert_eq!(sample().to_text().unwrap(), format!("{settings}{text}"));
    let csv = "name,value,ok\na,-0.3333333333333333,true\n\"b, c\",2e-9,\n";
    assert_eq!(sample().to_csv().unwrap(), format!("{settings}{csv}"));
    let rows = json!([{"name": "a", "value": -1.0 / 3.0, "ok": true}, {"name": "b, c", "value": 2e-9, "ok": null}]);
    let parsed: Value = serde_json::from_str(&sample().to_json().unwrap()).unwrap();
    assert_eq!(parsed, json!({"settings": {"seed": u64::MAX, "q": 91.2}, "rows": rows}));
}

#[test]
fn text_stays_text_in_csv() {
    let mut table = Table::new(["a"]);
    table.setting("title", "x\n1,\"=A1;@B");
    for text in ["=1+1", "\t+A1", "-ln y", "-2.5", "#x"] {
        table.row([text.into()]);
    }
    let expected = "# title: x 1,'=A1;'@B\na\n'=1+1\n'+A1\n'-ln y\n-2.5\n\"#x\"\n";
    assert_eq!(table.to_csv().unwrap(), expected);
}

#[test]
fn bad_tables_are_errors() {
    for write in [Table::to_text, Table::to_csv, Table::to_json] {
        let nan = write(Table::new(["a"]).row([f64::NAN.into()]));
        assert_eq!(nan, Err(WriteError::NotFinite("`a` in row 1".into())));
        assert!(matches!(
            write(sample().setting("x", f64::INFINITY)),
            Err(WriteError::NotFinite(_))
        ));
        assert!(matches!(write(sample().row([])), Err(WriteError::RowLength { row: 3, .. })));
        assert_eq!(write(sample().setting("q", 1)), Err(WriteError::RepeatedName("q".into())));
    }
}

#[test]
fn written_csv_is_read_back_exactly() {
    let (value, error) = (1.0 / 3.0, 1e-300 / 7.0);
    let mut table = Table::new(["note", "low", "high", "band_low", "data", "value", "error"]);
    table.setting("file", "BEGIN YODA_X dependent_variables").setting("range", "low, high");
    let numbers = [0.1, 0.1 + 0.2, 5.0, 6.0, value, error].map(Cell::from);
    table.row(["1 2 3 4 5 6 7 8 9; a".into()].into_iter().chain(numbers));
    let expected = (0.1, 0.1 + 0.2, Some(value), Some((error, error)));
    assert_eq!(rows(&only(table.to_csv().unwrap())), [expected]);
}

#[test]
fn written_yoda_is_read_back_with_its_gaps() {
    let errors = [Uncertainty { down: 3.0, up: 0.0 }, Uncertainty { down: 4.0, up: 1.0 }];
    let mut estimate = Estimate::new("my run/t", "it's: #1\nEND YODA_X", ["scale", "mc"]);
    estimate.annotate("SQRT(S) [GEV]", 91.2);
    estimate.bin(EstimateBin::new(2.0, 3.0, 0.1, errors));
    estimate.bin(EstimateBin::new(0.0, 1.0, 1.0 / 3.0, errors));
    let histogram = only(to_yoda(std::slice::from_ref(&estimate)).unwrap());
    assert_eq!((&*histogram.name, &*histogram.title), ("/my_run/t", "it's: #1 end YODA_X"));
    assert_eq!(histogram.sqrt_s, Some(91.2));
    let total = Some((5.0, 1.0));
    let gap = (1.0, 2.0, None, None);
    assert_eq!(
        rows(&histogram),
        [(0.0, 1.0, Some(1.0 / 3.0), total), gap, (2.0, 3.0, Some(0.1), total)]
    );

    let with = |bin| to_yoda(&[estimate.clone().bin(bin).clone()]);
    assert_eq!(with(EstimateBin::new(0.5, 1.5, 1.0, errors)), Err(WriteError::BadBin(0.5, 1.5)));
    assert!(matches!(
        with(EstimateBin::new(3.0, 4.0, f64::NAN, errors)),
        Err(WriteError::NotFinite(_))
    ));
}
