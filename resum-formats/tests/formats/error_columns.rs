//! Which columns and labels make the error, and the notes on what was assumed.

use resum_formats::{FixedOrderFile, Note};

use crate::{file, only, refusal};

/// The errors down and up of the first bin, to three decimals, and the notes.
fn read(bytes: impl AsRef<[u8]>) -> ([f64; 2], Vec<Note>) {
    let histogram = only(bytes);
    let error = histogram.bins[0].error.map_or([f64::NAN; 2], |error| [error.down, error.up]);
    (error.map(|size| (1e3 * size).round() / 1e3), histogram.notes)
}

fn unused(name: &str) -> Note {
    Note::UnusedColumn { name: name.into() }
}

#[test]
fn the_sample_files_give_their_errors() {
    for (name, size) in [
        ("percent_header.txt", 0.08),
        ("dropped_error.txt", 0.202),
        ("error_brackets.csv", 0.202),
        ("total_error.yaml", 0.05),
    ] {
        assert_eq!(read(file(name)), ([size; 2], vec![]), "{name}");
    }
    let assumed = vec![Note::ErrorsReadAsDownAndUp];
    assert_eq!(read(file("stat_sys_no_header.txt")), ([0.03, 0.2], assumed));
}

#[test]
fn every_spelling_of_an_error_is_understood() {
    // The value is 50, and the error 5.
    for (names, cells) in [
        ("error[%]", "10"),
        ("error (%)", "10"),
        ("error %", "10"),
        ("error [in %]", "10"),
        ("error in percent", "10"),
        ("err_pct", "10"),
        ("rel_err", "0.1"),
        ("relative error", "0.1"),
        ("stat sys [%]", "3 8"),
        ("error sys", "3 4"),
        ("stat error", "4 3"),
        ("err syst_err", "3 4"),
        ("staterr syserr", "3 4"),
        ("dy_stat dy_sys", "3 4"),
        ("stat. error sys. error", "3 4"),
        ("error stat error sys", "3 4"),
        ("error (stat) error (sys)", "3 4"),
        ("error [stat.] error [syst.]", "3 4"),
        ("error (exp) error (had)", "3 4"),
        ("err_exp err_model", "3 4"),
        ("stat had_err", "3 4"),
        ("sys1 sys2", "3 4"),
        ("sys sys", "3 4"),
        ("±stat ±sys", "±3 ±4"),
        ("stat sys total", "3 4 5"),
        ("stat sys tot_err", "3 4 5"),
        ("stat stat+sys", "3 5"),
        ("error stat sys", "5 3 4"),
        ("error [pb] stat [pb] sys [pb]", "5 3 4"),
        ("error sys total", "3 4 5"),
        ("stat sys_a sys_b sys_total", "3 2.4 3.2 4"),
        ("stat sys+ sys-", "3 4 -4"),
        ("stat_low stat_high sys_dn sys_up", "3 3 4 4"),
        ("error (+) error (-)", "5 -5"),
    ] {
        for mark in ["", "# "] {
            let text = format!("{mark}low high value {names}\n0 1 50 {cells}\n");
            assert_eq!(read(&text), ([5.0; 2], vec![]), "{text}");
        }
    }
    for text in [
        "low,high,value,error\n-,-,pb,%\n0,1,50,10\n",
        "low,high,value,stat,sys\n-,-,-,-,%\n0,1,50,3,8\n",
        "low,high,R2 [%],error [%]\n0,1,50,5\n",
        "low,high,sigma,sigma_err\n0,1,50,5\n",
        "bin,low,high,value,error,remark\n1,0,1,50,5,good\n",
    ] {
        assert_eq!(read(text), ([5.0; 2], vec![]), "{text}");
    }
}

#[test]
fn signs_show_which_side_is_which() {
    assert_eq!(read("0 1 50 -3 4\n"), ([3.0, 4.0], vec![]));
    assert_eq!(read("0 1 50 +4 -3\n"), ([3.0, 4.0], vec![]));
    assert_eq!(read("low high value +err -err\n0 1 50 4 3\n"), ([3.0, 4.0], vec![]));
}

#[test]
fn what_is_not_used_or_not_sure_is_noted() {
    let part = Note::ErrorReadAsPart { name: "error".into() };
    let total = Note::ErrorReadAsTotal { name: "error".into(), part: "stat".into() };
    for (text, notes) in [
        ("low high value error lumi\n0 1 50 5 2\n", vec![unused("lumi")]),
        ("low high value error error[%]\n0 1 50 5 10\n", vec![unused("error[%]")]),
        ("low high value error mc_err\n0 1 50 5 2\n", vec![unused("mc_err")]),
        ("low high data data_err mc mc_err\n0 1 50 5 48 2\n", vec![unused("mc"), unused("mc_err")]),
        ("low high value error sys\n0 1 50 4 3\n", vec![part]),
        ("low high value error stat\n0 1 50 5 3\n", vec![total]),
        ("# errors in percent\n0 1 50 5\n", vec![Note::PercentOnlyInComment]),
    ] {
        assert_eq!(read(text), ([5.0; 2], notes), "{text}");
    }
    assert!(refusal("low,high,value,error,Error\n0,1,2,3,4\n").contains("mean the same"));
    assert!(refusal("low high value error\n[pb] [%]\n0 1 2 3\n").starts_with("line 2"));

    let Ok(FixedOrderFile::Table(table)) = FixedOrderFile::parse(b"low high B stat\n0 1 2 3\n")
    else {
        panic!("not read as a table");
    };
    assert_eq!(table.b.unwrap().notes, [unused("stat")]);
}

#[test]
fn a_total_stands_for_its_parts_in_every_format() {
    for (labels, [a, b, c]) in [
        (["stat", "sys", "Total"], [3.0, 4.0, 5.0]),
        (["total uncertainty", "stat", "sys,lumi"], [5.0, 3.0, 4.0]),
        (["stat", "sys", "stat+sys"], [3.0, 4.0, 5.0]),
        (["stat", "sys,detector", "sys,total"], [3.0, 2.0, 4.0]),
        (["stat", "sys,stat", "sys,total luminosity"], [0.0, 3.0, 4.0]),
        // This total is too small to be one.
        (["stat", "sys", "total"], [0.0, 4.8, 1.4]),
    ] {
        let [x, y, z] = labels;
        let yaml = format!(
            "independent_variables: [{{values: [{{low: 0, high: 1}}]}}]\ndependent_variables: \
             [{{values: [{{value: 50, errors: [{{symerror: {a}, label: '{x}'}}, \
             {{symerror: {b}, label: '{y}'}}, {{symerror: {c}, label: '{z}'}}]}}]}}]"
        );
        let names = labels.map(|label| format!("\"{label} +\",\"{label} -\"")).join(",");
        let csv = format!(
            "#: name: t\nx,x LOW,x HIGH,y,{names}\n0.5,0,1,50,{a},-{a},{b},-{b},{c},-{c}\n"
        );
        let empty = "nan --- --- --- --- --- ---";
        let yoda = format!(
            "BEGIN YODA_ESTIMATE1D_V3 /a\n---\nEdges(A1): [0, 1]\nErrorLabels: {labels:?}\n\
             {empty}\n50 -{a} {a} -{b} {b} -{c} {c}\n{empty}\nEND YODA_ESTIMATE1D_V3"
        );
        for text in [yaml, csv, yoda] {
            assert_eq!(read(&text), ([5.0; 2], vec![]), "{text}");
        }
    }
}
