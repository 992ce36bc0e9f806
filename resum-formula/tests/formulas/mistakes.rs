//! A mistake gets its place, its cause and the way out.

use crate::*;
use resum_observables::{AnyObservable, EventError, Observable, analyse};

#[test]
fn a_mistake_shows_its_line_with_a_caret() {
    let error =
        with("def f(event):\n\treturn sum(π.ktt for π in event.particles)", &[]).unwrap_err();
    let shown = [
        "line 2, column 15: there is no field `ktt`: did you mean `kt`?",
        "     return sum(π.ktt for π in event.particles)",
        "                  ^",
    ];
    assert_eq!((error.to_string(), error.place()), (shown.join("\n"), Some((2, 15))));
}

/// The text has `§` where the caret belongs.
#[track_caller]
fn assert_points_at(marked: &str, advice: &str, shown: &str) {
    let before = marked.split('§').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let place = format!("line {}, column {column}:", before.split('\n').count());
    assert!(shown.contains(&place) && shown.contains(advice), "{marked}\n{shown}");
}

#[test]
fn what_a_physicist_may_try_gets_what_to_write_instead() {
    for (marked, advice) in [
        ("sum(p.§pt for p in particles)", "write `kt`"),
        ("sum(p.§mass for p in particles)", "`m`"),
        ("sum(p.§e for p in particles)", "`E`"),
        ("sum(p.§kt() for p in particles)", "leave out the brackets"),
        ("sum(§kt for p in particles)", "`p.kt`"),
        ("sum(p.kt§^2 for p in particles)", "x ** y"),
        ("tau / §q", "did you mean `Q`?"),
        ("1 - §T", "1 - tau"),
        ("§B_T", "`BT`"),
        ("§sqr(tau)", "`sqrt`"),
        ("np.§sqr(tau)", "`sqrt`"),
        ("§ln(tau)", "`log`"),
        ("tau ** §beta", "beta=0.5"),
        ("2 §tau", "needs its `*`"),
        ("§2(tau)", "`*` missing"),
        ("§|tau|", "abs(x)"),
        ("tau §− 1", "write `-`"),
        ("tau ** (§lambda)", "`lam`"),
        ("sum§(p.kt for p in particles", "never closed"),
        ("p.kt §for p in particles", "write sum("),
        ("sum(p.kt if p.E > 1 §for p in particles)", "a filter comes last"),
        ("max(§p.kt for p in particles, default=0)", "brackets of its own"),
        ("sum(particles.§kt)", "loop over it"),
        ("§particles", "expected a number"),
        ("§max(particles).E", "key="),
        ("§dot(particles[0], particles[1])", "Minkowski"),
        ("np.§array([1])", "no arrays"),
        ("np.max(tau, §rho)", "too many"),
        ("1 - §thrust", "1 - tau"),
        ("§dot(particles[0].p, thrust_axis)", "`p.vec`"),
        ("cluster(particles, §durham)", "in quotes"),
        ("def f(particles, §Q): return 1", "the event alone"),
        ("sorted(particles, §kye=abs)", "`key`"),
        ("cluster(particles, §'antikt')", "\"durham\""),
        ("§tau\n+ rho", "brackets around it"),
        ("def f(ev): return ev.tau / §Q", "`ev.Q`"),
        ("def f(e):\n  §e.tau.x == 1\n  return 1", "not used"),
        ("def §f(e):\n  x = e.tau", "`return`"),
        ("def f(e):\n  g = §(p for p in e.particles)\n  return len(g)", "square brackets"),
        ("def f(e):\n  z = §zip([1], [2])\n  return 1", "list(zip("),
        ("def f(e): return §f(e)", "`while`"),
        ("def f(e):\n  x = §{}", "use a list"),
        ("def f(e):\n  §try: x = 1", "with `if`"),
        ("def f(e):\n    x = 1\n  §return x", "indentation"),
        ("def f(e, §*args): return 1", "name each"),
        ("def g(f): return f\n@§g\ndef f(e): return g(1)", "not applied"),
        ("def g(b): return §lambda x: b\ng(1)(2)", "not returned"),
        ("import §os\n1", "cannot import"),
        ("from §itertools import combinations\n1", "pairs(list)"),
        ("§open('file')", "nothing outside"),
        ("particles.§__class__", "no field"),
        ("def f(e, §beta): return beta", "needs a value"),
    ] {
        let error = with(&marked.replace('§', ""), &[]).expect_err(marked);
        assert_points_at(marked, advice, &error.to_string());
    }
}

#[test]
fn a_parameter_or_a_function_that_does_not_fit_is_an_error() {
    for (text, name, value, advice) in [
        ("tau", "beta", 1.0, "unknown parameter `beta`: the definition has none"),
        ("tau ** beta", "betta", 1.0, "did you mean `betta`?"),
        ("def f(e, beta=1): return beta", "bta", 1.0, "did you mean `beta`?"),
        ("def f(e, beta=1): return e.tau", "beta", 2.0, "has no effect"),
        ("B = 1\ndef f(e): return B", "B", 2.0, "sets it itself"),
        ("tau * Q", "Q", 91.2, "field of the event"),
        ("tau ** a", "a", f64::NAN, "finite"),
        ("def f(e): return a\ndef g(e): return a", "a", 1.0, "`f`, `g`"),
        ("# nothing", "a", 1.0, "no function"),
    ] {
        let error = with(text, &[(name, value)]).expect_err(text);
        assert!(error.to_string().contains(advice), "{error}");
    }
}

#[test]
fn a_failure_on_an_event_shows_its_place_and_the_event() {
    for (marked, cause) in [
        ("particles§[3].E", "index 3 is out of range"),
        ("sum(p.E §/ p.kt for p in particles)", "division by zero"),
        ("1 §// (len(particles) - 3)", "division by zero"),
        ("§sqrt(17 - Q)", "sqrt(-1e0)"),
        ("sum(§log(p.kt) for p in particles)", "lone quark"),
        ("(17 - Q) §** 0.5", "not real"),
        ("§min(s.kt for s in lund(hemispheres[1]))", "default="),
        ("inf §- inf", "no value"),
        ("def f(e):\n  §a, b = e.hemispheres[1]\n  return a.E", "2 names cannot take 1"),
        ("def f(e):\n  if len(e.particles) > 3: x = 1\n  return 2 §* x", "no value yet"),
        ("def f(e):\n  §while True: pass", "steps"),
        ("resolution(particles, lambda a, b: 1 §/ (a.py + b.py))", "division by zero"),
    ] {
        let hidden = AnyObservable::new(formula(&marked.replace('§', "")));
        assert!(hidden.value(&three_partons()).is_nan());
        let error = hidden.evaluate(&three_partons()).unwrap_err();
        assert!(matches!(&error, EventError::Failed { event, .. } if *event == three_partons()));
        assert_points_at(marked, cause, &error.to_string());
    }
}

#[test]
fn a_failure_reaches_the_user_through_the_analysis() {
    let shown = match analyse(&formula("BT * [1, 1, 1, 1][len(particles)]")) {
        Ok(analysis) => analysis.reason().unwrap(),
        Err(error) => error.to_string(),
    };
    assert!(shown.contains("line 1, column 18: the index"), "{shown}");
}
