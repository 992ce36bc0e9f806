//! Random texts never panic, and a NaN always has its reason.

use crate::*;
use resum_kinematics::{DoubleDouble, Real};
use resum_observables::Observable;

/// `N` is a number, `P` a particle, `L` a list of particles, `X` a list of numbers, `S` a statement.
/// The first three of each end the recursion.
const GRAMMAR: [(char, &str); 5] = [
    (
        'N',
        "x|2|0.5|0|-1|1e300|inf|2147483647|(-2147483647 - 1)|True|e.tau|(N + N)|(N - N)|(N * N)|\
           (N / N)|(N // N)|(N % N)|(N ** N)|(-N)|(N < N <= N)|(N and N)|(N if N else N)|P.kt|P.eta|\
           P.phi|P.m|P.theta|X[N]|len(L)|sum(X)|max(X)|min(X, default=N)|sqrt(N)|log(N)|exp(N)|\
           acos(N)|tan(N)|int(N)|asinh(N)|expm1(N)|atan2(N, N)|angle(P, P)|one_minus_cos(P, P)|\
           mass2(L)|dot(unit(P), cross(P, P))|(P in L)|(X < X)|xs.pop(N)|resolution(L, jets=N)|\
           resolution(L, lambda p, q: N, ordering=lambda p, q: N)|norm(spherocity_axis(L))|\
           major_axis(L)[N]|any(N for p in L)|resolution(L, 'cambridge', 'E0')",
    ),
    ('P', "p|ps[0]|ps[-1]|(P + P)|(P - P)|(N * P)|(P / N)|L[N]|sum(L, P)|max(L, key=lambda p: N)"),
    (
        'L',
        "ps|e.particles|e.hemispheres[1]|[]|[P, P]|(L + L)|L[N:N]|[P for p in L if N]|\
           cluster(L, 'jade', 'P', N)|cluster(L, lambda p, q: N, 'WTA')|P.constituents|P.parents|\
           sorted(L, key=lambda p: N)|[s.softer for s in lund(L)]",
    ),
    (
        'X',
        "xs|[1, 2.5]|[x]|[N, N]|X[::N]|[N for p in L]|[N for p, q in pairs(L)]|sorted(X)|\
           [s.eta * s.z * s.kt for s in lund(L)]|[N for x, p in zip(X, L)]|(X * 2)|list(range(N % 9))",
    ),
    (
        'S',
        "x += 1|pass|xs.append(x)|x = N|x *= N|p = P|ps = L|xs += X|xs[N] = N|x, p = N, P|\
           ps.append(P)|ps.sort(key=lambda p: N)|xs.insert(N, N)|if N: return N|for p in L[:]: x += N",
    ),
];

fn pick<'a, T>(items: &'a [T], random: &mut Pcg64Mcg) -> &'a T {
    &items[random.next_u32() as usize % items.len()]
}

fn expand(pattern: &str, depth: usize, random: &mut Pcg64Mcg) -> String {
    let (mut text, mut previous) = (String::new(), ' ');
    for c in pattern.chars() {
        match GRAMMAR.iter().find(|(symbol, _)| *symbol == c && previous != '\'') {
            Some((_, rules)) => {
                let rules: Vec<_> =
                    rules.split('|').take(if depth == 0 { 3 } else { 99 }).collect();
                let rule = *pick(&rules, random);
                text += &expand(rule, depth.saturating_sub(1), random);
            }
            None => text.push(c),
        }
        previous = c;
    }
    text
}

/// The text with a few pieces cut out, repeated or put in.
fn mutated(text: &str, random: &mut Pcg64Mcg) -> String {
    let pieces: Vec<_> =
        "(~)~[~]~,~:~\n~\n ~\t~\r~\\~'~\"\"\"~#~é~\0~.~=~*~ for ~ if ~lambda ~None~\
                          e~ps~1e~_~@~def ~import ~ not ~;~break"
            .split('~')
            .collect();
    let mut characters: Vec<_> = text.chars().collect();
    for _ in 0..1 + random.next_u32() % 2 {
        let start = random.next_u32() as usize % characters.len();
        let end = characters.len().min(start + random.next_u32() as usize % 6);
        let replacement: Vec<_> = match random.next_u32() % 3 {
            0 => Vec::new(),
            1 => characters[start..end].repeat(2),
            _ => pick(&pieces, random).chars().collect(),
        };
        characters.splice(start..end, replacement);
    }
    characters.into_iter().collect()
}

fn has_value<T: Real>(formula: &Formula, event: &[FourVector]) -> bool {
    let event: Vec<_> = event.iter().map(|p| p.map(T::from)).collect();
    let is_nan = formula.value(&event).to_f64().is_nan();
    assert!(!is_nan || formula.failure(&event).is_some(), "a NaN without a reason");
    !is_nan
}

fn fuzz(seed: u128, trials: usize) {
    let mut random = Pcg64Mcg::new(seed);
    let (at_rest, null) = (FourVector::new(1.0, 0.0, 0.0, 0.0), FourVector::zero());
    let odd = [three_partons(), vec![at_rest, null], three_partons()].concat();
    let events = [three_partons(), random_event(6, &mut random), odd, vec![at_rest]];
    let (mut refused, mut failed, mut valued) = (0, 0, 0);
    for trial in 0..trials {
        let body = expand("S\n S\n return N", 1 + trial % 4, &mut random);
        let text = format!("def f(e):\n ps = e.particles\n x, xs, p = 1.5, [3, 1], ps[0]\n {body}");
        let text = if trial % 3 == 0 { mutated(&text, &mut random) } else { text };
        let event = pick(&events, &mut random);
        let outcome = std::panic::catch_unwind(|| {
            let formula = text.parse::<Formula>().map_err(|error| error.to_string()).ok()?;
            has_value::<DoubleDouble>(&formula, event);
            Some(has_value::<f64>(&formula, event))
        });
        match outcome.unwrap_or_else(|_| panic!("{text}\non {event:?}")) {
            None => refused += 1,
            Some(false) => failed += 1,
            Some(true) => valued += 1,
        }
    }
    assert!(refused.min(failed).min(valued) > trials / 10, "{refused}, {failed}, {valued}");
}

#[test]
fn random_texts_end_in_a_value_or_an_error() {
    fuzz(1, 10_000);
}

#[test]
#[ignore = "takes a minute"]
fn long_random_texts_end_in_a_value_or_an_error() {
    fuzz(2, 300_000);
}
