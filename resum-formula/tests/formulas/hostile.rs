//! No definition overflows the stack, fills the memory or runs for ever.

use crate::*;
use resum_kinematics::{Real, Wide};
use resum_observables::Observable;

/// `f0` to `f{count}`, each of which has `body` with `g` for the one before.
fn tower(count: usize, body: &str) -> String {
    let level = |i| format!("def f{}(x): return {}\n", i + 1, body.replace('g', &format!("f{i}")));
    format!("def f0(x): return x\n{}f{count}(Q)", (0..count).map(level).collect::<String>())
}

fn refusal<T: Real>(text: &str, event: &[FourVector]) -> String {
    let event: Vec<_> = event.iter().map(|p| p.map(T::from)).collect();
    match text.parse::<Formula>() {
        Ok(formula) => formula.failure(&event).unwrap_or_default(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn deep_and_large_texts_are_refused_on_a_quarter_of_a_threads_usual_stack() {
    let blocks: String = (0..200).map(|i| format!("{}if Q:\n", " ".repeat(i))).collect();
    let cases = [
        (format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000)), "deep"),
        (format!("{}1{}", "[".repeat(20_000), "]".repeat(20_000)), "deep"),
        (format!("{}1", "-".repeat(50_000)), "deep"),
        (format!("{}1", "not ".repeat(20_000)), "deep"),
        (format!("{}1", "2**".repeat(20_000)), "deep"),
        (format!("{}1", "lambda:".repeat(10_000)), "deep"),
        (format!("{}1", "1 if 0 else ".repeat(5_000)), "deep"),
        (format!("Q{}", ".x".repeat(20_000)), "deep"),
        (format!("[1 {}]", "for x in Q ".repeat(5_000)), "deep"),
        (format!("[1 for {}x{} in Q]", "(".repeat(9_000), ",)".repeat(9_000)), "deep"),
        (blocks, "deep"),
        (tower(1000, "g(x)"), "deep"),
        (tower(1000, "sum(g(y) for y in map(abs, zip([x])))"), "deep"),
        (tower(15, "g(x) + g(x) + g(x) + g(x)"), "operations"),
        (tower(15, "g(g(x))").replace("(x))", "(x)) if 1 else x"), "operations"),
        ("(lambda f: f(f))(lambda f: f(f))".into(), "calls itself"),
        ("1+".repeat(60_000), "bytes"),
        ("x".repeat(1000), "bytes"),
        ("a = []\nb = []\na.append(a)\nb.append(b)\na == b".into(), "nested too deeply"),
        (format!("{}Q", "Q + ".repeat(5_000)), ""),
        (
            "resolution(particles, lambda a, b: resolution([a, b, a]) + spherocity_axis([a]).z)"
                .into(),
            "",
        ),
    ];
    let run = move || {
        for (text, cause) in cases {
            let shown = refusal::<Wide<64>>(&text, &three_partons());
            assert!(
                shown.contains(cause) && shown.is_empty() == cause.is_empty(),
                "{cause}: {shown}"
            );
            assert!(shown.len() < 600, "{shown}");
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

const GREEDY: [&str; 12] = [
    "while True: pass",
    "while True: x = exp(sin(e.Q)) ** 0.3",
    "x = [1]\n while True: x += x",
    "x = [1]\n for y in x: x.append(y * 1.0)",
    "x = []\n while True: x = [x, x]",
    "x = [0] * 2000000000",
    "x = [] * 2000000000",
    "x = sum(1 for i in range(2000000000) for j in range(0))",
    "x = e.particles[0]\n while True: x = x + x * 0",
    "x = cluster(e.particles * 100000)",
    "x = spherocity_axis(e.particles * 100000)",
    "a, b = [], []\n for i in range(35): a, b = [a, a], [b, b]\n x = a == b",
];

fn stops<T: Real>(particles: usize) {
    let event = random_event(particles, &mut Pcg64Mcg::new(1));
    for body in GREEDY {
        let shown = refusal::<T>(&format!("def f(e):\n {body}\n return 0"), &event);
        assert!(shown.contains(" steps") || shown.contains(" MB"), "{body}: {shown}");
    }
}

#[test]
fn greedy_definitions_are_stopped() {
    stops::<f64>(4);
}

#[test]
#[ignore = "takes a minute"]
#[cfg(target_os = "linux")]
fn ci_greedy_definitions_are_stopped_within_a_gigabyte_at_the_widest_limits() {
    if std::env::var_os("RESUM_CAPPED").is_some() {
        stops::<f64>(1000);
        return stops::<Wide<64>>(4);
    }
    let capped = std::process::Command::new("sh")
        .args(["-c", "ulimit -v 1000000 && ulimit -t 200 && exec \"$0\" --ignored ci_greedy"])
        .arg(std::env::current_exe().unwrap())
        .env("RESUM_CAPPED", "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&capped.stdout);
    assert!(capped.status.success() && report.contains("1 passed"), "{capped:?}");
}
