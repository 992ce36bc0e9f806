//! The analysis on observables as users write them, from `safe.txt` and `unsafe.txt`.

use resum_formula::Formula;
use resum_kinematics::Leg;
use resum_observables::{Analysis, analyse};

/// A heading's fields, and the formula below it.
struct Case {
    name: String,
    expected: String,
    formula: String,
}

impl Case {
    fn analysis(&self) -> Result<Analysis, String> {
        let text = self.formula.replace("splittings", "[s for h in hemispheres for s in lund(h)]");
        let text = format!("def t(p): return p.kt**2 / (p.E + abs(p.pz))\n{text}");
        let formula: Formula = text.parse().map_err(|error| format!("{error}"))?;
        analyse(&formula).map_err(|error| error.to_string())
    }

    fn is_accepted(&self) -> Result<(), String> {
        let analysis = self.analysis()?;
        if let Some(reason) = analysis.reason() {
            return Err(reason);
        }
        let found = [analysis.a(), analysis.b(Leg::NBar), analysis.d()].map(Option::unwrap);
        let expected = self.expected.split_whitespace().map(|x| x.parse::<f64>().unwrap());
        let agree = found.iter().zip(expected).all(|(x, y)| (x - y).abs() <= 5e-6 * y.abs());
        if agree { Ok(()) } else { Err(format!("a, b and d are {found:?}")) }
    }

    fn is_refused(&self) -> Result<(), String> {
        let analysis = self.analysis()?;
        let reason = analysis.reason().ok_or("it is accepted")?;
        let (check, words) = self.expected.split_once(" | ").unwrap();
        let failed = analysis.checks().last().unwrap().condition;
        if failed.to_string() == check && reason.contains(words) {
            Ok(())
        } else {
            Err(format!("{failed}: {reason}"))
        }
    }
}

fn cases(file: &str) -> Vec<Case> {
    let text =
        std::fs::read_to_string(format!("{}/tests/verdicts/{file}", env!("CARGO_MANIFEST_DIR")));
    let text = text.unwrap();
    let lines: Vec<_> =
        text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let case = |lines: &[&str]| {
        let (name, expected) = lines[0].split_once(" | ").unwrap();
        Case { name: name.into(), expected: expected.into(), formula: lines[1].trim().into() }
    };
    lines.chunks(2).map(case).collect()
}

fn assert_all(cases: impl IntoIterator<Item = Case>, holds: fn(&Case) -> Result<(), String>) {
    let fault = |case: Case| holds(&case).err().map(|fault| format!("{}: {fault}", case.name));
    let faults: Vec<_> = cases.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_third_safe_observable_is_accepted_with_its_exponents() {
    assert_all(cases("safe.txt").into_iter().step_by(3), Case::is_accepted);
}

#[test]
#[ignore = "takes 15 CPU seconds"]
fn ci_all_safe_observables_are_accepted_with_their_exponents() {
    assert_all(cases("safe.txt"), Case::is_accepted);
}

#[test]
fn unsafe_observables_are_refused_with_the_true_reason() {
    assert_all(cases("unsafe.txt"), Case::is_refused);
}
