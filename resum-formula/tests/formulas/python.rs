//! The same text gives CPython's value.

use crate::*;
use resum_kinematics::{DoubleDouble, Real};
use resum_observables::Observable;

#[test]
fn every_case_has_its_value_in_cpython_at_both_precisions() {
    let (text, values) = (include_str!("cases.py"), include_str!("cases.txt"));
    assert_eq!(text.matches("\ndef case_").count(), values.lines().count());
    let event = three_partons();
    let wide: Vec<_> = event.iter().map(|p| p.map(DoubleDouble::from)).collect();
    for (name, expected) in values.lines().filter_map(|line| line.split_once(' ')) {
        let mut source = Source::new(text);
        source.function = Some(name.into());
        let case = Formula::new(source).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(case.failure(&event), None);
        assert_close(case.value(&event), expected.parse().unwrap(), 1e-13, name);
        assert_close(case.value(&wide).to_f64(), expected.parse().unwrap(), 1e-13, name);
    }
}

#[test]
fn a_function_may_look_as_inspect_gives_it() {
    let text = "    @resum.observable(name='x')\n    @staticmethod\n    def f(event: 'Event', \
                β: float = 2, *, n: list[int] | None = -1) -> float:  # comment\n        \
                r'''A \"docstring\"\n\nwith a \\' in it.'''\n\n        import numpy as np\n        \
                total: float = 0 \\\n  + n\n# a comment at the margin\n        \
                return (total +\n β * np.sqrt(event.Q * 2))\n";
    let variants = [text.into(), text.replace('\n', "\r\n"), text.replace("    ", "\t")];
    for variant in variants.iter().chain([&format!("\u{feff}{}", text.trim_end())]) {
        let f = formula(variant);
        assert_eq!((f.value(&three_partons()), f.name()), (11.0, "f(n=-1, β=2)".into()));
    }
}

#[test]
fn the_observable_is_the_last_line_or_the_function_that_no_other_calls() {
    for text in [
        "lambda e, k=2: k * e.Q",
        "f = lambda e: 2 * e.Q",
        "def f(e): return g(e.Q)\ndef g(x): return 2 * x",
        "from numpy import *\nfrom resum import (pairs, predict,)\ndef g(x): return 2 * x\ng(Q)",
        "  2 * event.Q  # twice",
    ] {
        assert_eq!(formula(text).value(&three_partons()), 36.0, "{text}");
    }
}

#[test]
fn parameters_fill_free_names_and_override_defaults() {
    let f = with("def f(e, a=1, b=2): return a + b * c", &[("b", 3.0), ("c", 0.5)]).unwrap();
    assert_eq!((f.value(&three_partons()), f.name()), (2.5, "f(a=1, b=3, c=0.5)".into()));
    assert_eq!(Formula::new(f.source().unwrap()).unwrap().parameters(), f.parameters());
    let f = with("(particles[n].E # why\n * angle)", &[("n", 2.0), ("angle", 0.5)]).unwrap();
    assert_eq!(f.value(&three_partons()), 4.0);
    assert_eq!(f.name(), "(particles[n].E * angle) with angle=0.5, n=2");
}

#[test]
fn free_names_follow_the_rules_of_scope() {
    let free = |text| resum_formula::free_names(text).unwrap();
    assert_eq!(free("sum(p.kt**a for p in p if b) / Q"), ["a", "b", "p"]);
    let text =
        "def f(e, k=K):\n  x = g(Q)\n  return x + h(lambda y: y + z)\ndef g(y): return y * k";
    assert_eq!(free(text), ["K", "Q", "h", "k", "z"]);
}
