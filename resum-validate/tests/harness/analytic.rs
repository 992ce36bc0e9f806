//! The analytic results against the reference tables, other programs and each other.

use crate::DATA;
use resum_kinematics::Scaling;
use resum_observables::Builtin;
use resum_scet::{Order, Qcd, SigmaMax};
use resum_validate::analytic::{
    Additive, Error, Factorised, Solvable, Transfer, broadening_recoil, cambridge_pairs,
};
use resum_validate::reference::{self, ReadError};
use std::f64::consts::PI;

const ALL: [Solvable; 11] = [
    Solvable::Thrust,
    Solvable::HeavyJetMass,
    Solvable::CParameter,
    Solvable::Angularity(-5.0),
    Solvable::Angularity(0.9),
    Solvable::FractionalMoment(1.0),
    Solvable::FractionalMoment(1.2),
    Solvable::FractionalMoment(-1.0),
    Solvable::TotalBroadening,
    Solvable::WideBroadening,
    Solvable::Y3Cambridge,
];

const FACTORISED: [(Factorised, Solvable); 3] = [
    (Factorised::Thrust, Solvable::Thrust),
    (Factorised::HeavyJetMass, Solvable::HeavyJetMass),
    (Factorised::CParameter, Solvable::CParameter),
];

#[track_caller]
fn close(what: &str, found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{what}: {found} is not {expected}");
}

/// The most that rounding to nine digits can do.
fn rounding(value: f64) -> f64 {
    5e-9 * value.abs()
}

fn solvable(name: &str) -> Solvable {
    name.parse::<Builtin>().unwrap().try_into().unwrap()
}

fn sigma_max(observable: Solvable, nf: u32) -> SigmaMax {
    let (a, b) = match observable {
        Solvable::Y3Cambridge => (2.0, 0.0),
        Solvable::TotalBroadening | Solvable::WideBroadening => (1.0, 0.0),
        Solvable::Angularity(x) | Solvable::FractionalMoment(x) => (1.0, 1.0 - x),
        _ => (1.0, 1.0),
    };
    SigmaMax::new(Qcd::new(nf).unwrap(), Scaling::new(a, b).unwrap(), Order::Nnll)
}

fn numbers(f: &Transfer) -> Vec<(&'static str, resum_validate::analytic::Estimate)> {
    [&f.terms()[..], &[("ln_f_nll", f.ln_f_nll), ("total", f.total)]].concat()
}

#[test]
fn transfer_functions_match_the_reference_term_by_term() {
    for row in reference::exponents(DATA).unwrap() {
        let what = format!("{} at {}", row.observable, row.lambda);
        let observable = solvable(&row.observable);
        let f = observable.transfer(row.nf, row.lambda).unwrap();
        let max = sigma_max(observable, row.nf).exponents(row.lambda).unwrap();
        close(&what, f.r_prime, row.r_prime, rounding(row.r_prime));
        let broadening = row.observable.ends_with("broadening");
        let tolerance = rounding(row.g1) + if broadening { 1e-9 } else { 0.0 };
        close(&what, max.g1 + f.ln_f_nll.value, row.g1, tolerance);
        let mut allowed = rounding(row.g2) + rounding(row.g2_max);
        for ((name, found), (_, expected)) in f.terms().into_iter().zip(row.terms()) {
            // The table's own quadrature errors, as data/README.md lists them.
            let quadrature = match name {
                "double_soft" | "similar_rapidity" if row.g2_err > 0.0 => 2e-5 * expected.abs(),
                "double_soft" => 2e-7 * expected.abs(),
                "collinear" if broadening => 4e-6 * expected.abs(),
                "running" if broadening => 1e-8,
                _ => 0.0,
            };
            let tolerance = rounding(expected) + quadrature;
            close(&format!("{what}, {name}"), found.value, expected, tolerance.max(1e-11));
            allowed += quadrature;
        }
        close(&what, row.g2_max + f.total.value, row.g2, allowed);
    }
}

#[test]
fn factorisation_theorems_match_the_reference() {
    let rows = reference::exponents(DATA).unwrap();
    for (theorem, observable) in FACTORISED {
        let rows: Vec<_> = rows.iter().filter(|r| solvable(&r.observable) == observable).collect();
        assert_eq!(rows.len(), 4);
        for row in rows {
            let g = theorem.exponents(row.nf, row.lambda).unwrap();
            for (found, expected) in [(g.g0, row.g0), (g.g1, row.g1), (g.g2, row.g2)] {
                close(&row.observable, found.value, expected, rounding(expected));
            }
        }
    }
}

/// The two sides share no code and, apart from H, no anomalous dimension but the cusp.
#[test]
fn sigma_max_times_f_is_the_factorisation_theorem() {
    for (theorem, observable) in FACTORISED {
        for (nf, lambda) in (0..=6).zip([0.0, 1e-6, 0.45, 0.1, 0.25, 0.4, 0.33]) {
            let what = format!("{theorem:?}, n_f = {nf}");
            let g = theorem.exponents(nf, lambda).unwrap();
            let max = sigma_max(observable, nf).exponents(lambda).unwrap();
            let f = observable.transfer(nf, lambda).unwrap();
            let product = [max.g0, max.g1 + f.ln_f_nll.value, max.g2 + f.total.value];
            for (found, expected) in product.into_iter().zip([g.g0, g.g1, g.g2]) {
                close(&what, found, expected.value, 1e-11 * (1.0 + expected.value.abs()));
            }
        }
    }
}

#[test]
fn expansions_match_the_reference() {
    for row in reference::coefficients(DATA).unwrap() {
        let observable = solvable(&row.observable);
        let max = sigma_max(observable, row.nf).derivatives(0.0).unwrap();
        // One-sided differences with errors of order STEP².
        const STEP: f64 = 1e-5;
        let f = [0.0, 1.0, 2.0, 3.0].map(|i| observable.transfer(row.nf, i * STEP).unwrap());
        let (ln_f, total) = (f.map(|f| f.ln_f_nll.value), f.map(|f| f.total.value));
        let slope = |y: [f64; 4]| (-1.5 * y[0] + 2.0 * y[1] - 0.5 * y[2]) / STEP;
        let curvature = (2.0 * ln_f[0] - 5.0 * ln_f[1] + 4.0 * ln_f[2] - ln_f[3]) / (STEP * STEP);
        let s = 0.5 * (11.0 - 2.0 / 3.0 * f64::from(row.nf));
        let found = [
            max.g0[1] * s,
            (max.g1[1] + slope(ln_f)) * s,
            2.0 * PI * (max.g2[0] + total[0]) - 2.0,
            max.g0[2] * s * s / 2.0,
            (max.g1[2] + curvature) * s * s / 2.0,
            2.0 * PI * (max.g2[1] + slope(total)) * s,
        ];
        let theorem = FACTORISED.iter().find(|(_, o)| *o == observable);
        let exact = theorem.map(|(theorem, _)| theorem.coefficients(row.nf).unwrap().named());
        for (i, (name, expected)) in row.named().into_iter().enumerate() {
            let what = format!("{} {name}", row.observable);
            if what == "wide-broadening G22" {
                // The table's last digit is one off. This is the closed form.
                let (cf, ln2) = (4.0 / 3.0, std::f64::consts::LN_2);
                let rest = 3.0 * (2.0 / 3.0 * PI * PI - 35.0 / 9.0) + 2.0 / 9.0 * 5.0;
                close(&what, found[i], cf * (rest - 32.0 * cf * ln2 * ln2), 1e-5);
                close(&what, found[i], expected, 1e-3);
            } else {
                close(&what, found[i], expected, if name == "G21" { 5e-3 } else { 5e-4 });
            }
            if let Some(exact) = exact {
                close(&what, found[i], exact[i].1.value, 1e-5);
            }
        }
    }
}

#[test]
fn expansions_match_caliper_and_ares() {
    let mut rows = reference::published(DATA).unwrap();
    rows.retain(|row| row.source.starts_with("Caliper"));
    assert_eq!(rows.len(), 13);
    for row in rows {
        let theorem = match row.observable.as_str() {
            "thrust" => Factorised::Thrust,
            "heavy-jet-mass" => Factorised::HeavyJetMass,
            "c-parameter/6" => Factorised::CParameterOverSix,
            other => panic!("no factorisation theorem for {other}"),
        };
        let named = theorem.coefficients(5).unwrap().named();
        let (_, found) = named.iter().find(|(name, _)| *name == row.quantity).unwrap();
        close(&format!("{} {}", row.observable, row.quantity), found.value, row.value, row.error);
    }
}

fn published(observable: &str, quantity: &str) -> reference::PublishedRow {
    let mut rows = reference::published(DATA).unwrap().into_iter();
    rows.find(|row| row.observable == observable && row.quantity == quantity).unwrap()
}

#[test]
fn total_broadening_matches_sherpa() {
    let row = published("total-broadening", "F_NLL");
    let r_prime = row.argument.unwrap();
    // R′ = 16 CF λ/(β0 (1 − 2λ)).
    let lambda = r_prime / (64.0 / 23.0 + 2.0 * r_prime);
    let f = Solvable::TotalBroadening.transfer(5, lambda).unwrap();
    close("R′", f.r_prime, r_prime, 1e-14);
    close("F_NLL", f.ln_f_nll.value.exp(), row.value, row.error);
}

#[test]
fn cambridge_pairs_match_powheg_but_for_the_sign_of_the_flavour_term() {
    let pairs = cambridge_pairs();
    let [independent, ca, nf] = ["pair_independent", "pair_correlated_ca", "pair_correlated_nf"]
        .map(|quantity| published("y3-cambridge", quantity));
    close("independent", pairs.independent.value, independent.value, independent.error);
    close("n_f", pairs.correlated_nf.value, -nf.value, nf.error);
    // POWHEG's figure is low in its last digit. The reference calculation gives 2.1015.
    close("CA", pairs.correlated_ca.value, ca.value, 4e-4);
    close("CA", pairs.correlated_ca.value, 2.1015, 5e-5);
}

/// The tanh-sinh rule on (`from`, `to`), with few nodes.
fn integrate(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    static NODES: std::sync::LazyLock<Vec<(f64, f64)>> = std::sync::LazyLock::new(|| {
        let node = |tau: f64| {
            let x = 1.0 / (1.0 + (-PI * tau.sinh()).exp());
            (x, 0.2 * PI * tau.cosh() * x * (1.0 - x))
        };
        (-14..=14).map(|i| node(0.2 * f64::from(i))).collect()
    });
    (to - from) * NODES.iter().map(|(x, weight)| weight * f(from + (to - from) * x)).sum::<f64>()
}

/// The four-dimensional definition in polar coordinates, against its reduction to two dimensions.
#[test]
fn the_broadening_recoil_is_its_definition() {
    // The reference calculation's figures, which are high by about 1e-5 of their size.
    for (eta, reference) in [(0.25, 0.205861), (0.75, 0.502155_f64)] {
        let over_k = |y: f64, z: f64| {
            let ring = |k: f64| {
                integrate(0.0, 1.0, |angle| {
                    let (sin, cos) = (PI * angle).sin_cos();
                    let to = |x: f64| ((k * cos - x).powi(2) + (k * sin).powi(2)).sqrt();
                    (1.0 + to(-z * y) + to(y - z * y)).powf(-eta) - (1.0 + k + to(y)).powf(-eta)
                })
            };
            // The integrand has cusps at these radii.
            let (near, far) = (y * z.min(1.0 - z), y * z.max(1.0 - z));
            integrate(0.0, near, |k| ring(k) / k)
                + integrate(near.ln(), far.ln(), |ln_k| ring(ln_k.exp()))
                + integrate(far, y, |k| ring(k) / k)
                + integrate(0.0, 1.0, |u| ring(y / u) / u)
        };
        let over_z = |y| integrate(0.0, 1.0, |z| (1.0 + (1.0 - z).powi(2)) / z * over_k(y, z));
        // u = (1−y)^η absorbs the singular part of ρ.
        let over_y = |f: &dyn Fn(f64) -> f64| {
            integrate(0.0, 1.0, |u| {
                let y = 1.0 - u.powf(1.0 / eta);
                y * (1.0 + y).powf(eta - 1.0) * f(y)
            })
        };
        let direct = over_y(&over_z) / over_y(&|y| (1.0 + y).powf(-eta));
        let found = broadening_recoil(eta).unwrap().value;
        close("N/D", found, direct, 1e-8);
        close("N/D", found, reference, 1.2e-5 * reference);
    }
}

#[test]
fn quadrature_errors_are_small_up_to_large_r_prime() {
    for observable in ALL {
        for (nf, lambda) in [(0, 0.0), (3, 0.15), (6, 0.39)] {
            for (name, found) in numbers(&observable.transfer(nf, lambda).unwrap()) {
                assert!(found.error < 1e-8, "{observable:?} {name} at {lambda}: {found:?}");
            }
        }
    }
}

/// Each number is a power of λ as λ → 0. Lost digits would spoil the ratio.
#[test]
fn small_lambda_keeps_its_digits() {
    for observable in ALL {
        let [small, twice] = [1e-13, 2e-13].map(|l| numbers(&observable.transfer(5, l).unwrap()));
        for ((name, small), (_, twice)) in small.into_iter().zip(twice) {
            let off = |factor: f64| (twice.value - factor * small.value).abs();
            let best = off(1.0).min(off(2.0)).min(off(4.0));
            assert!(best <= 1e-9 * small.value.abs(), "{observable:?} {name}: {small:?} {twice:?}");
        }
    }
}

#[test]
fn unequal_legs_add_up() {
    let at = |b_n, b_nbar| Additive::new(1.0, b_n, b_nbar, 3.0).transfer(4, 0.2).unwrap();
    let (mixed, n, nbar) = (at(1.5, -0.3), at(1.5, 1.5), at(-0.3, -0.3));
    assert_eq!(mixed, at(-0.3, 1.5));
    close("R′", mixed.r_prime, 0.5 * (n.r_prime + nbar.r_prime), 1e-14);
    let mean = 0.5 * (n.double_soft.value + nbar.double_soft.value);
    close("double_soft", mixed.double_soft.value, mean, 1e-13);
    let f_nll = (3.0 * statrs::consts::EULER_MASCHERONI.exp()).powf(-mixed.r_prime)
        / statrs::function::gamma::gamma(1.0 + mixed.r_prime);
    close("F_NLL", mixed.ln_f_nll.value.exp(), f_nll, 1e-12);
}

/// V → cV shifts L by ln c, which moves ln Σ_max and ln F_NLL by known amounts.
#[test]
fn rescaling_an_additive_observable_shifts_the_logarithm() {
    let (a, b_n, b_nbar, nf, lambda, ln_d) = (2.0, 0.7, -0.5, 3, 0.3, 0.9_f64);
    let at = |d, lambda| Additive::new(a, b_n, b_nbar, d).transfer_without_pairs(nf, lambda);
    let (plain, scaled) = (at(1.0, lambda).unwrap(), at(ln_d.exp(), lambda).unwrap());
    let scaling = Scaling::per_leg(a, b_n, b_nbar).unwrap();
    let max = SigmaMax::new(Qcd::new(nf).unwrap(), scaling, Order::Nnll);
    let max = max.derivatives(lambda).unwrap();
    close("R′", plain.r_prime, -max.g0[0] - lambda * max.g0[1], 1e-12);
    close("NLL", scaled.ln_f_nll.value - plain.ln_f_nll.value, -plain.r_prime * ln_d, 1e-12);

    let [below, above] = [-1e-5, 1e-5].map(|step| at(1.0, lambda + step).unwrap().ln_f_nll.value);
    let g1_slope = max.g1[1] + (above - below) / 2e-5;
    let ll_curvature = 2.0 * max.g0[1] + lambda * max.g0[2];
    let beta0 = 9.0;
    let shift = beta0 / (4.0 * PI) * (ln_d * g1_slope + 0.5 * ln_d * ln_d * ll_curvature);
    close("NNLL", scaled.total.value - plain.total.value, shift, 1e-8);
}

#[test]
fn bad_requests_are_refused() {
    for observable in ALL {
        assert!(matches!(observable.transfer(7, 0.1), Err(Error::OutOfRange { name: "n_f", .. })));
        for lambda in [-0.1, 1.0, f64::NAN, f64::INFINITY] {
            assert!(matches!(observable.transfer(5, lambda), Err(Error::Lambda { .. })));
        }
    }
    assert!(matches!(Factorised::Thrust.exponents(5, 0.5), Err(Error::Lambda { .. })));
    let pole = Solvable::FractionalMoment(1.5).transfer(5, 0.25);
    assert_eq!(pole, Err(Error::Lambda { lambda: 0.25, pole: 0.25 }));
    for bad in [
        Solvable::Angularity(1.0),
        Solvable::Angularity(f64::NAN),
        Solvable::FractionalMoment(2.0),
        Solvable::FractionalMoment(-1e3),
    ] {
        assert!(matches!(bad.transfer(5, 0.1), Err(Error::OutOfRange { name: "X", .. })));
    }
    for (a, b, d) in [(0.0, 1.0, 1.0), (1.0, -1.0, 1.0), (1.0, f64::NAN, 1.0), (1.0, 1.0, 0.0)] {
        let found = Additive::new(a, 1.0, b, d).transfer(5, 0.1);
        assert!(matches!(found, Err(Error::OutOfRange { .. })), "{found:?}");
    }
    let unsafe_sum = Additive::new(2.0, 0.0, 0.0, 1.0).transfer(5, 0.1);
    assert_eq!(unsafe_sum, Err(Error::CollinearUnsafe { a: 2.0 }));
    assert!(matches!(Solvable::try_from(Builtin::Y3Durham), Err(Error::Unsolved { .. })));
    assert!(broadening_recoil(-0.5).is_err());
}

#[test]
fn the_other_tables_are_consistent() {
    for row in reference::exponents_sampled(DATA).unwrap() {
        let sum: f64 = row.terms().iter().map(|(_, term)| term).sum();
        close(&row.observable, row.g2_max + sum, row.g2, 1e-7);
    }
    for row in reference::sigma_max(DATA).unwrap() {
        let scaling = Scaling::new(row.a, row.b).unwrap();
        let max = SigmaMax::new(Qcd::new(row.nf).unwrap(), scaling, Order::Nnll);
        let g = max.exponents(row.lambda).unwrap();
        for (found, expected) in [(g.g0, row.g0), (g.g1, row.g1), (g.g2, row.g2)] {
            close(&format!("{row:?}"), found, expected, rounding(expected));
        }
    }
}

#[test]
fn a_missing_table_is_named() {
    let error = reference::exponents(env!("CARGO_MANIFEST_DIR")).unwrap_err();
    assert!(matches!(error, ReadError::Csv { .. }));
    assert!(error.to_string().contains("exponents.csv"));
}
