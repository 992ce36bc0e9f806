//! The energy that a file states.

use resum_formats::{Estimate, EstimateBin, HistogramFile, Note, Table, to_yoda, to_yoda_scatter};

use crate::{file, only};

fn below(line: &str) -> (Option<f64>, Vec<Note>) {
    let histogram = only(format!("{line}\n0.1 0.2 1.6 0.1\n"));
    (histogram.sqrt_s, histogram.notes)
}

#[test]
fn a_named_energy_is_read() {
    assert_eq!(only(file("energy_comment.txt")).sqrt_s, Some(189.0));
    for line in [
        "# sqrt(s): 188.6",
        "# SQRT(S) [GEV] = 188.6",
        "# sqrt(s) in TeV: 0.1886",
        "# DELPHI 1998, sqrt(s)=188.6GeV, p > 0.2 GeV",
        "% $\\sqrt{s} = 188.6$~GeV",
        "# √s ≈ 188,6 GeV",
        "# sqrt_s 1.886e2",
        "# E_cm = 188.6 GeV (E_beam = 94.3 GeV, M_Z = 91.19 GeV)",
        "# at a centre-of-mass energy of 188.6 GeV",
        "# Q = 188.6",
        "# Energy: 188.6 GeV",
        "# sqrt(s) = 188.6 +- 0.1 GeV",
        "# sqrt(s) = 188.6 GeV, 1998 data",
        "\"# sqrt(s) = 188.6 GeV, all particles\",,,",
        "Thrust at sqrt(s) = 188.6 GeV",
    ] {
        assert_eq!(below(line), (Some(188.6), vec![]), "{line}");
    }
}

#[test]
fn a_bare_energy_is_read_with_a_note() {
    for line in ["# DELPHI thrust at 207 GeV", "DELPHI 2000, 207 GeV, tracks above 0.2 GeV"] {
        let (sqrt_s, notes) = below(line);
        assert!(
            sqrt_s == Some(207.0) && matches!(notes[..], [Note::EnergyFromText { .. }]),
            "{line}"
        );
    }
}

#[test]
fn other_numbers_are_no_energy() {
    assert_eq!(only(file("no_energy.txt")).sqrt_s, None);
    for line in [
        "# beam energy 45.6 GeV",
        "# M_Z = 91.1876 GeV",
        "# visible energy > 15 GeV",
        "# sqrt(s) > 183 GeV",
        "# sqrt(s) = -91.2",
        "# sqrt(s) = 0",
        "# see Eq. 12",
        "# 2004 Q 3 report",
        "# hep-ex/0406011",
    ] {
        assert_eq!(below(line), (None, vec![]), "{line}");
    }
}

#[test]
fn of_several_energies_none_is_taken() {
    for line in [
        "# sqrt(s) = 161-183 GeV",
        "# sqrt(s) = 161 TO 183",
        "# sqrt(s) = 161 GeV and 183 GeV",
        "# sqrt(s) = 183\n# sqrt(s) = 161",
    ] {
        assert_eq!(
            below(line),
            (None, vec![Note::SeveralEnergies { stated: vec![161.0, 183.0] }]),
            "{line}"
        );
    }
}

#[test]
fn each_hepdata_column_has_its_own_energy() {
    let csv = "#: keyword cmenergies: 133.0 | 161.0\n#: SQRT(S) [GEV],133.0,161.0 - 161.0,\nx,a,b,c\n0.1,1,2,3\n";
    let file = HistogramFile::parse(csv.as_bytes()).unwrap();
    let energies: Vec<_> = file.histograms().iter().map(|histogram| histogram.sqrt_s).collect();
    assert_eq!(energies, [Some(133.0), Some(161.0), None]);
}

#[test]
fn resums_own_output_gives_its_energy_whatever_its_settings_say() {
    let mut table = Table::new(["low", "high", "value"]);
    table
        .setting("program", "resum 0.1.0")
        .setting("observable", "x\n# sqrt(s) = 5 TeV, Q = 7 GeV");
    table.setting("q", 189.0).setting("alphas_q", 0.11).row([0.1, 0.2, 1.6].map(Into::into));
    let mut estimate = Estimate::new("/resum/x", "resum", [""; 0]);
    for (key, value) in table.settings() {
        estimate.annotate(key, value.clone());
    }
    let estimates = [estimate.bin(EstimateBin::new(0.1, 0.2, 1.6, [])).clone()];
    for text in [table.to_text(), table.to_csv(), to_yoda(&estimates), to_yoda_scatter(&estimates)]
    {
        let histogram = only(text.unwrap());
        assert_eq!((histogram.sqrt_s, histogram.notes), (Some(189.0), vec![]));
    }
}
