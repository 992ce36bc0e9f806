//! H → bb̄ and H → gg: reference values, analytic results, and the limits of a gluon's splitting.

use crate::support::*;
use resum_kinematics::{Emission, Leg, Scaling};
use resum_mc::{Method, MonteCarlo, Reliability, Settings, TableRange, Term};
use resum_observables::{Builtin, Limits, NumericLimits};
use resum_predict::coefficients_for;
use resum_scet::{Coupling, FreeScales, M_Z, Order, Process, SigmaMax};
use resum_validate::analytic::{Factorised, Solvable, Transfer};
use resum_validate::{Comparison, reference};
use std::collections::HashMap;

fn gluons(log2: u32) -> Settings {
    events(log2).process(Process::HGg)
}

fn sigma_max_of(process: Process, limits: &dyn Limits, nf: u32) -> SigmaMax {
    SigmaMax::for_process(process, qcd(nf), limits.properties().scaling, Order::Nnll)
}

fn exact(process: Process, name: &str, nf: u32, lambda: f64) -> Transfer {
    let solvable = Solvable::try_from(name.parse::<Builtin>().unwrap()).unwrap();
    solvable.transfer_for(process, nf, lambda).unwrap()
}

#[test]
fn the_reference_exponents_come_out_term_by_term() {
    for (process, row) in reference::higgs(DATA).unwrap() {
        let context = format!("{process}, {} at lambda = {}", row.observable, row.lambda);
        let limits = limits(&row.observable);
        let g = sigma_max_of(process, &*limits, row.nf).exponents(row.lambda).unwrap();
        assert!((g.g0 - row.g0).abs() < 1e-8 && (g.g2 - row.g2_max).abs() < 1e-8, "{context}");

        let point = transfer(&*limits, row.nf, row.lambda, Settings::default().process(process));
        assert!((point.r_prime() - row.r_prime).abs() < 1e-8, "{context}");
        assert!(point.exponent(0.118).error < 1e-3, "{context}");
        let analytic = exact(process, &row.observable, row.nf, row.lambda).terms();
        let g1 = Comparison::new("g1", point.ln_f_nll().shifted(g.g1), known(row.g1, 1e-8));
        let mut comparisons = vec![g1];
        for ((&term, (name, value)), (_, analytic)) in
            Term::ALL.iter().zip(row.terms()).zip(analytic)
        {
            assert!((analytic.value - value).abs() < 3e-5, "{context}: {name} is {analytic:?}");
            comparisons.push(Comparison::new(name, point.term(term), known(value, 1e-5)));
        }
        assert_agree(&context, comparisons, 1e-2);
    }
}

#[test]
fn every_term_of_a_gluon_is_the_analytic_one_over_nf() {
    for name in
        ["rho", "c", "bt", "bw", "angularity:-2", "angularity:0.7", "fc:1.3", "y3-cambridge"]
    {
        let limits = limits(name);
        for (nf, fraction) in [(0, 0.0), (3, 0.25), (6, 0.15)] {
            let lambda = fraction * limits.properties().scaling.landau_pole();
            let point = transfer(&*limits, nf, lambda, gluons(16));
            let comparisons =
                Comparison::term_by_term(&point, &exact(Process::HGg, name, nf, lambda));
            assert_agree(&format!("{name}, n_f = {nf}, lambda = {lambda}"), comparisons, 2e-2);
        }
    }
}

#[test]
fn the_papers_algorithms_are_right_for_gluons() {
    for (name, lambda) in [("bt", 0.06), ("angularity:0.5", 0.08)] {
        let point = transfer(&*limits(name), 5, lambda, gluons(19).method(Method::Paper));
        let comparisons = Comparison::term_by_term(&point, &exact(Process::HGg, name, 5, lambda));
        assert_agree(name, comparisons, 0.15);
    }
}

/// Both sides are free of Monte Carlo errors here, so every constant of the gluon is tested sharply.
#[test]
fn sigma_max_times_f_is_the_factorisation_theorem_of_each_process() {
    let theorems = [
        ("tau", Factorised::Thrust),
        ("rho", Factorised::HeavyJetMass),
        ("c", Factorised::CParameter),
    ];
    for (&process, (name, theorem)) in Process::ALL.iter().flat_map(|p| theorems.map(|t| (p, t))) {
        for (nf, lambda) in [(5, 0.15), (0, 0.3), (3, 0.02)] {
            let g = sigma_max_of(process, &*limits(name), nf).exponents(lambda).unwrap();
            let f = exact(process, name, nf, lambda);
            let expected = theorem.exponents_for(process, nf, lambda).unwrap();
            let differences = [
                g.g0 - expected.g0.value,
                g.g1 + f.ln_f_nll.value - expected.g1.value,
                g.g2 + f.total.value - expected.g2.value,
            ];
            assert!(
                differences.iter().all(|x| x.abs() < 1e-8),
                "{process}, {name}: {differences:?}"
            );
        }
    }
    // From the two-loop hard, jet and soft functions of MCFM.
    let g21 = Factorised::Thrust.coefficients_for(Process::HGg, 5).unwrap().g21;
    assert!((g21.value - 53.129_994).abs() < 1e-6, "{g21:?}");
}

#[test]
fn the_expansion_gives_the_reference_coefficients() {
    for (process, row) in reference::higgs_coefficients(DATA).unwrap() {
        let limits = limits(&row.observable);
        let settings = Settings::default().process(process);
        let expansion =
            MonteCarlo::new(&*limits, qcd(row.nf), settings).unwrap().expansion().unwrap();
        let ours =
            coefficients_for(process, &qcd(row.nf), &limits.properties().scaling, &expansion);
        let ours: HashMap<_, _> = ours.unwrap().into_iter().map(|c| (c.name, c.estimate)).collect();
        // The reference is rounded to four decimals.
        let compare = |(name, value)| Comparison::new(name, ours[name], known(value, 2.5e-5));
        assert_agree(&format!("{process}, {}", row.observable), row.named().map(compare), 0.05);
    }
}

#[test]
fn the_rge_form_and_its_free_scales_differ_from_the_strict_one_beyond_nnll() {
    for (process, b) in [(Process::HGg, 0.0), (Process::HGg, 1.0), (Process::HBb, 1.0)] {
        let sigma_max =
            SigmaMax::for_process(process, qcd(5), Scaling::new(1.0, b).unwrap(), Order::Nnll);
        let g = sigma_max.exponents(0.15).unwrap();
        for [hard, jet, soft] in
            [[1.0, 1.0, 1.0], [2.0, 1.0, 1.0], [1.0, 2.0, 1.0], [1.0, 1.0, 0.5]]
        {
            assert_power(&format!("{process}, b = {b}, {hard}, {jet}, {soft}"), 2.0, |alphas| {
                let coupling = Coupling::new(qcd(5), alphas, M_Z).unwrap();
                let (log, scales) = (0.15 / coupling.lambda(1.0), FreeScales::new(hard, jet, soft));
                sigma_max.ln_rge(&coupling, log, scales.unwrap()).unwrap()
                    - (log * g.g0 + g.g1 + alphas * g.g2)
            });
        }
    }
}

/// The full definition does not know which parton was called the emission.
#[test]
fn each_hand_made_splitting_is_right_whichever_parton_is_soft() {
    let soft = [
        Emission::new(Leg::N, 0.7, 0.3, 0.4),
        Emission::new(Leg::N, 0.25, 0.8, 3.9),
        Emission::new(Leg::NBar, 0.1, 0.5, 2.2),
    ];
    let others = [Builtin::Angularity(-1.5), Builtin::FractionalMoment(1.3)];
    for &builtin in Builtin::CATALOGUE.iter().chain(&others) {
        let (hand_made, numeric) =
            (builtin.limits().unwrap(), NumericLimits::new(builtin).unwrap());
        let tolerance = 10.0 * numeric.properties().accuracy + 1e-6;
        for (zeta, phi) in [(1.0, 1.0), (0.5, 5.0), (0.05, 3.0)] {
            let k = Emission::new(Leg::N, zeta, 1.0, phi);
            let mirrored = Emission { cos_phi: -k.cos_phi, sin_phi: -k.sin_phi, ..k };
            for z in [0.6, 0.99, 1.0 - 1e-5, 1.0 - 1e-9] {
                let ours = hand_made.hard_collinear(&soft, &k, z).unwrap();
                let exchanged = hand_made.hard_collinear(&soft, &mirrored, 1.0 - z).unwrap();
                let expected = numeric.hard_collinear(&soft, &k, z).unwrap();
                assert!((ours - exchanged).abs() < 1e-12, "{builtin} at z = {z}");
                assert!(
                    (ours - expected).abs() < tolerance,
                    "{builtin} at z = {z}: {ours}, {expected}"
                );
            }
        }
    }
}

/// The peak of dΣ/d ln v lies at a smaller v than that of dΣ/dv, so both are covered.
fn assert_peak_is_in_the_bulk(name: &str, largest_error: f64) {
    let limits = limits(name);
    let table = table(&*limits, Settings::default().process(Process::HGg), TableRange::Bulk);
    let (end, sigma_max) = (table.domain().bulk_end, sigma_max_of(Process::HGg, &*limits, 5));
    let coupling = Coupling::from_mz(0.118, Process::HGg.mass()).unwrap();
    let sigma = |lambda: f64| {
        let (g, log) = (sigma_max.exponents(lambda).unwrap(), lambda / coupling.lambda(1.0));
        let f = table.transfer(lambda).unwrap().exponent(coupling.alphas());
        (log * g.g0 + g.g1 + coupling.alphas() * g.g2 + f.value).exp()
    };
    let edges: Vec<f64> = (0..=40).map(|i| sigma(end * f64::from(i) / 40.01)).collect();
    let bins: Vec<f64> = edges.windows(2).map(|edge| edge[0] - edge[1]).collect();
    let peak = bins.iter().copied().fold(0.0, f64::max);
    assert!(bins[39] < 0.6 * peak, "{name}: the bulk ends at {} of the peak", bins[39] / peak);
    let at_peak = end * (bins.iter().position(|&bin| bin == peak).unwrap() + 1) as f64 / 40.0;
    let error = |lambda| table.transfer(lambda).unwrap().exponent(0.118).error;
    println!("{name}: {:.1e} at the peak and {:.1e} at the end", error(at_peak), error(end));
    assert!(error(at_peak) < largest_error, "{name}: {}", error(at_peak));
    assert_eq!(table.reliability(end).unwrap(), Reliability::Trusted);
}

#[test]
fn the_bulk_covers_the_peak_of_a_gluons_thrust() {
    assert_peak_is_in_the_bulk("tau", 1e-3);
}

#[test]
#[ignore = "several tables at the default precision"]
fn ci_the_bulk_covers_the_peak_of_a_gluons_broadening_and_jet_rate() {
    assert_peak_is_in_the_bulk("bt", 1e-3);
    // A jet algorithm meets the cap on the default number of events, as it does for quarks.
    assert_peak_is_in_the_bulk("y3-durham", 3e-3);
}
