//! Cheap events that costly ones correct: a shortcut of the limits, and a coarse cut-off.

use resum_kinematics::{Emission, SoftEmission};
use resum_mc::{Effort, Estimate, MonteCarlo, Run, Settings, Shard, Table, TableRange};
use resum_observables::{Builtin, LimitError, Limits, NumericLimits, Properties};
use resum_scet::Qcd;
use std::time::Duration;

/// The hand-made limits of `own`, which offer those of `shortcut` as their shortcut.
struct Offering {
    own: Box<dyn Limits>,
    shortcut: Builtin,
}

impl Limits for Offering {
    fn properties(&self) -> Properties {
        self.own.properties()
    }

    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError> {
        self.own.soft_collinear(soft)
    }

    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError> {
        self.own.wide_angle(soft, k)
    }

    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError> {
        self.own.hard_collinear(soft, k, z)
    }

    fn shortcut(&self) -> Option<Box<dyn Limits + '_>> {
        self.shortcut.limits().ok()
    }
}

fn monte_carlo(limits: &dyn Limits, effort: Effort, seed: u64) -> MonteCarlo<'_> {
    let settings = Settings::default().effort(effort).seed(seed);
    MonteCarlo::new(limits, Qcd::new(5).unwrap(), settings).unwrap()
}

fn exponent(limits: &dyn Limits, lambda: f64, effort: Effort, seed: u64) -> Estimate {
    monte_carlo(limits, effort, seed).transfer(lambda).unwrap().exponent(0.118)
}

#[test]
fn a_wrong_shortcut_costs_precision_and_leaves_no_bias() {
    let [thrust, mass] = [Builtin::Thrust, Builtin::HeavyJetMass].map(|b| b.limits().unwrap());
    let run = |limits: &dyn Limits| exponent(limits, 0.3, Effort::Events(1 << 18), 1);
    let (right, wrong) = (run(&*thrust), run(&*mass));
    let corrected = run(&Offering { own: thrust, shortcut: Builtin::HeavyJetMass });
    assert!((corrected.value - right.value).abs() < 3.5 * corrected.error, "{corrected:?}");
    assert!((wrong.value - right.value).abs() > 20.0 * corrected.error, "{corrected:?}");
    assert!(corrected.error > 10.0 * right.error, "{corrected:?} against {right:?}");
}

#[test]
fn a_coarse_cut_off_leaves_no_bias_and_true_errors() {
    const SEEDS: u32 = 16;
    let limits = Builtin::TotalBroadening.limits().unwrap();
    // A number of events has no pilot, and so one cut-off only.
    let fine = exponent(&*limits, 0.26, Effort::Events(1 << 20), 0);
    let run = |seed: u32| exponent(&*limits, 0.26, Effort::Precision(3e-3), seed.into());
    let runs: Vec<_> = (1..=SEEDS).map(run).collect();
    let mean = |of: &dyn Fn(&Estimate) -> f64| runs.iter().map(of).sum::<f64>() / f64::from(SEEDS);
    let error = (mean(&|run| run.error.powi(2)) / f64::from(SEEDS)).sqrt().hypot(fine.error);
    let bias = mean(&|run| run.value) - fine.value;
    assert!(bias.abs() < 3.5 * error && error < 5e-4, "{bias} ± {error}");
    let spread = mean(&|run| ((run.value - fine.value) / run.error).powi(2)).sqrt();
    assert!((0.5..1.6).contains(&spread), "the pulls have a spread of {spread}");
}

#[test]
fn threads_and_interruptions_change_no_bit_of_a_corrected_run() {
    let limits = NumericLimits::new(Builtin::WideBroadening).unwrap();
    let table = |threads: usize, slice: Duration| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let monte_carlo = monte_carlo(&limits, Effort::Precision(2e-2), 1);
            let mut run = monte_carlo.plan_table(TableRange::Bulk, Shard::WHOLE).unwrap();
            for _ in 0..20 {
                monte_carlo.advance(&mut run, slice).unwrap();
            }
            run = Run::from_bytes(&run.to_bytes().unwrap()).unwrap();
            monte_carlo.advance(&mut run, Duration::MAX).unwrap();
            Table::new(run).unwrap().to_bytes().unwrap()
        })
    };
    let whole = table(1, Duration::MAX);
    assert!(String::from_utf8_lossy(&whole).contains("coarse_cutoff"));
    assert!(whole == table(3, Duration::ZERO));
}
