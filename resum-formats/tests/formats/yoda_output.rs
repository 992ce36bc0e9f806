//! The data's binning in YODA, and text that must stay text in every output.

use resum_formats::{
    Cell, Estimate, EstimateBin, HistogramFile, Table, Uncertainty, limits, to_yoda,
    to_yoda_scatter,
};
use serde_json::Value;

use crate::{file, only, rows};

const ERRORS: [Uncertainty; 2] =
    [Uncertainty { down: 3.0, up: 0.0 }, Uncertainty { down: 4.0, up: 1.0 }];

const TEXTS: [&str; 9] = [
    "max(p.E for p in cluster(particles, \"durham\"))  # it's: a, b\n\treturn 1\r\n",
    "x\nq: 5.0\n---\nEND YODA_ESTIMATE1D_V3\nBEGIN YODA_SCATTER2D /b\n",
    "# q: 5.0",
    "#: name: x",
    "\"open, 'quotes",
    "dependent_variables: [",
    "a\u{2028}b\u{85}c\u{1b}[2J\u{ffff}\\",
    "true",
    "1e3",
];

#[test]
fn bins_without_a_result_keep_their_place() {
    let data = only(file("yoda_binning.txt"));
    let mut estimate = Estimate::new("/a", "", ["mc", "scale"]);
    let mut expected = Vec::new();
    for bin in &data.bins {
        if bin.row == 2 {
            estimate.bin(EstimateBin::new(bin.low, bin.high, 7.0, ERRORS));
            expected.push((bin.low, bin.high, Some(7.0), Some((5.0, 1.0))));
        } else {
            estimate.bin(EstimateBin::missing(bin.low, bin.high));
            expected.push((bin.low, bin.high, None, None));
        }
    }
    estimate.bin(EstimateBin::missing(0.05, f64::INFINITY));
    for write in [to_yoda, to_yoda_scatter] {
        assert_eq!(rows(&only(write(std::slice::from_ref(&estimate)).unwrap())), expected);
    }
}

#[test]
fn points_are_written_as_a_scatter() {
    let mut estimate = Estimate::new("/a", "", ["mc", "scale"]);
    estimate.bin(EstimateBin::new(0.01, 0.01, 0.6, ERRORS)).bin(EstimateBin::missing(0.001, 0.001));
    estimate.bin(EstimateBin::new(0.015, 0.03, 0.7, ERRORS).at(0.02));
    let text = to_yoda(&[estimate]).unwrap();
    assert!(
        text.starts_with("BEGIN YODA_SCATTER2D_V2 /a\n") && text.contains("\nType: Scatter2D\n")
    );
    let places: Vec<_> =
        only(&text).bins.iter().map(|b| (b.low, b.position(), b.high, b.value)).collect();
    assert_eq!(
        places,
        [
            (0.001, 0.001, 0.001, None),
            (0.01, 0.01, 0.01, Some(0.6)),
            (0.015, 0.02, 0.03, Some(0.7))
        ]
    );
}

#[test]
fn any_text_stays_text_in_a_table() {
    for text in TEXTS {
        let mut table = Table::new(["name", "value"]);
        table.setting("observable", text).setting(text, 1).row([text.into(), 2.5.into()]);
        for written in [table.to_text().unwrap(), table.to_csv().unwrap()] {
            let marks: Vec<_> = written.lines().map(|line| line.starts_with('#')).collect();
            assert_eq!(marks, [true, true, false, false], "{written}");
            assert!(!written.contains(|c: char| c != '\n' && (c.is_control() || c == '\u{2028}')));
        }
        let csv = table.to_csv().unwrap();
        let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(csv.as_bytes());
        let records: Vec<_> = reader.records().map(Result::unwrap).collect();
        assert!(records.len() == 1 && &records[0][1] == "2.5", "{csv}");

        let json: Value = serde_json::from_str(&table.to_json().unwrap()).unwrap();
        assert!(json["settings"]["observable"] == text && json["rows"][0]["name"] == text);
        assert_eq!(
            serde_json::from_str::<Table>(&serde_json::to_string(&table).unwrap()).unwrap(),
            table
        );
    }
}

#[test]
fn any_text_stays_text_in_yoda() {
    for text in TEXTS {
        let mut estimate = Estimate::new(text, text, [text, "scale"]);
        estimate
            .annotate("program", "resum")
            .annotate("observable", text)
            .annotate(text, 1)
            .annotate("q", 91.2);
        estimate.bin(EstimateBin::new(0.0, 1.0, 7.0, ERRORS));
        for write in [to_yoda, to_yoda_scatter] {
            let written = write(std::slice::from_ref(&estimate)).unwrap();
            assert_eq!(HistogramFile::parse(written.as_bytes()).unwrap().histograms().len(), 1);
            assert_eq!(rows(&only(&written)), [(0.0, 1.0, Some(7.0), Some((5.0, 1.0)))]);
            assert_eq!(only(&written).sqrt_s, Some(91.2), "{written}");

            let (_, block) = written.split_once('\n').unwrap();
            let (annotations, _) = block.split_once("\n---\n").unwrap();
            let annotations: serde_json::Map<_, _> = serde_saphyr::from_str(annotations).unwrap();
            assert!(annotations.len() == 7 && annotations["observable"].is_string(), "{written}");
        }
    }
}

#[test]
fn the_largest_table_is_read_back() {
    let mut table = Table::new(["low", "high", "value"]);
    let mut estimate = Estimate::new("/a", "", [""; 0]);
    table.setting("q", 91.2);
    for low in 0..limits::LINES {
        table.row([low, low + 1, 7].map(Cell::from));
        estimate.bin(EstimateBin::new(low as f64, low as f64 + 1.0, 7.0, []));
    }
    for text in [table.to_csv(), to_yoda(&[estimate])] {
        assert_eq!(only(text.unwrap()).bins.len(), limits::LINES);
    }
}

#[test]
fn text_has_six_digits() {
    let numbers = [0.123_456_789, 999_999.7, 0.000_099_999_99, -1.5e-300, 1e22 / 3.0, 120.0, -0.0];
    let mut table = Table::new(["x"]);
    for number in numbers {
        table.row([number.into()]);
    }
    let words: Vec<_> = table.to_text().unwrap().split_whitespace().map(String::from).collect();
    assert_eq!(words, ["x", "0.123457", "1e6", "0.0001", "-1.5e-300", "3.33333e21", "120", "0"]);
}
