//! The limits, and seeded searches for input that makes a reader panic.

use quickcheck::{Gen, QuickCheck};
use resum_formats::{FixedOrderFile, Histogram, HistogramFile, Matrix, ReadErrorKind, limits};

use crate::{gzip, plain, points_and_text, published, refusal};

const TOKENS: [&str; 28] = [
    "", "\n", ",", ";", "\t", " ", "\"", "#", "#:", "nan", "inf", "-inf", "1e308", "-1e308", "0",
    "-", "%", "---", "é", "−", "[", "]", "{", ": ", "&a ", "*a", " LOW", "\0",
];

fn is_sound(histogram: &Histogram) -> bool {
    let mut rows: Vec<_> = histogram.bins.iter().map(|bin| bin.row).collect();
    rows.sort_unstable();
    rows.is_sorted_by(|a, b| a < b)
        && rows.last() < Some(&histogram.rows_in_file())
        && histogram.bins.is_sorted_by(|a, b| a.low <= b.low)
        && histogram.bins.iter().all(|bin| {
            let mut sizes = bin.error.iter().flat_map(|error| [error.down, error.up]);
            bin.low <= bin.high
                && bin.value.is_none_or(f64::is_finite)
                && sizes.all(|size| size.is_finite() && size >= 0.0)
        })
}

fn survives(bytes: Vec<u8>) -> bool {
    HistogramFile::parse(&bytes).map_or(true, |file| file.histograms().iter().all(is_sound))
        && Matrix::parse(&bytes).map_or(true, |m| m.rows().concat().iter().all(|x| x.is_finite()))
        && match FixedOrderFile::parse(&bytes) {
            Ok(FixedOrderFile::Eerad3(histogram)) => is_sound(&histogram),
            Ok(FixedOrderFile::Table(t)) => [t.a, t.b, t.c].iter().flatten().all(is_sound),
            _ => true,
        }
}

fn search(size: usize, tests: u64) -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 1)).tests(tests).max_tests(tests)
}

#[test]
fn random_input_gives_sound_bins_or_an_error() {
    fn tokens(picks: Vec<usize>) -> bool {
        survives(picks.iter().flat_map(|pick| TOKENS[pick % (TOKENS.len() - 1)].bytes()).collect())
    }
    search(200, 2_000).quickcheck(survives as fn(_) -> _);
    search(40, 10_000).quickcheck(tokens as fn(_) -> _);
}

#[test]
fn damaged_samples_give_sound_bins_or_an_error() {
    fn damaged(sample: usize, edits: Vec<(usize, u8, usize)>) -> bool {
        let others =
            ["0.05 1 1\n0.15 3 1\n0.25 2 1\n", "low,high,A,A_err\n0,1,2,3\n", "1 2\n2 5\n"];
        let samples =
            [&plain::FORMS[..], &published::SAMPLES, &points_and_text::POINTS, &others].concat();
        let mut bytes = samples[sample % samples.len()].as_bytes().to_vec();
        for (place, length, token) in edits {
            let start = place % (bytes.len() + 1);
            let end = bytes.len().min(start + usize::from(length % 6));
            bytes.splice(start..end, TOKENS[token % TOKENS.len()].bytes());
        }
        survives(bytes)
    }
    search(5, 20_000).quickcheck(damaged as fn(_, _) -> _);
}

#[test]
fn sizes_are_limited() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    let error = HistogramFile::read(file.path()).unwrap_err();
    assert!(matches!(error.kind, ReadErrorKind::TooLarge { limit: limits::FILE_BYTES, .. }));
    assert_eq!(error.path.as_deref(), Some(file.path()));

    let megabyte = gzip(&vec![b' '; 1 << 20]);
    assert!(refusal(megabyte.repeat((limits::UNPACKED_BYTES >> 20) + 1)).contains("once unpacked"));
    assert!(refusal(&megabyte[..100]).contains("cannot unpack"));
    assert!(refusal("0 1 1\n".repeat(limits::LINES + 1)).contains("100000 lines"));
    assert!(refusal("1,".repeat(limits::COLUMNS + 1)).contains("2000 columns"));
}

#[test]
fn yaml_nesting_and_aliases_are_limited() {
    let nested = |depth| format!("a: {}{}\n", "[".repeat(depth), "]".repeat(depth));
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9));
    let doubling = format!("a0: &a0 [1]\n{}", (1..12).map(level).collect::<String>());
    let many = format!("a: &a 1\nb: [{}]\n", "*a,".repeat(limits::YAML_ALIASES + 1));
    let with_table = |text: String| text + published::SAMPLES[4];
    assert!(HistogramFile::parse(with_table(nested(limits::YAML_DEPTH - 1)).as_bytes()).is_ok());
    for text in [nested(limits::YAML_DEPTH), nested(100_000), doubling, many] {
        let message = refusal(with_table(text));
        assert!(message.contains("past the limits"), "{message}");
    }
}
