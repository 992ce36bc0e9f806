//! Finds an observable's exponents, and tests whether it can be resummed. The conditions are those
//! of Banfi, Salam and Zanderighi (hep-ph/0407286), with that on recoil of arXiv:1906.11258.

mod many_emissions;
mod one_emission;
mod safety;

use crate::numeric::black_box::BlackBox;
use crate::numeric::calibration::Calibration;
use crate::numeric::layout::Layout;
use crate::{LimitError, Observable, Properties};
use one_emission::PowerLaw;
use resum_kinematics::{Leg, Scaling};
use std::fmt;

/// A condition that an observable must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// A soft emission or a collinear splitting does not change it.
    InfraredSafety,
    /// One emission gives it a value.
    OneEmission,
    /// That value is d g(φ) (k⊥/Q)^a e^(−bη).
    PowerLaw,
    /// It sees emissions in all directions, with the same a.
    Globalness,
    /// Emissions count by themselves, and not only through the quark's recoil.
    Recoil,
    /// It scales in the same way with many emissions, and much softer ones do not count.
    RecursiveSafety,
    /// The limits V_sc, V_wa, V_hc and V_sr exist, and join up.
    Limits,
    /// V_sc depends on the rapidity fractions χ through their order at most.
    ChiDependence,
}

impl Condition {
    /// Its name in tables, and what it means to fail.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::InfraredSafety => ("irc_safety", "it is not infrared and collinear safe"),
            Self::OneEmission => ("one_emission", "it is zero for one emission"),
            Self::PowerLaw => ("power_law", "it does not scale as a power for one emission"),
            Self::Globalness => ("globalness", "it is not continuously global"),
            Self::Recoil => {
                ("recoil", "the quark's recoil dominates it, which arXiv:1906.11258 excludes")
            }
            Self::RecursiveSafety => {
                ("recursive_safety", "it is not recursively infrared and collinear safe")
            }
            Self::Limits => ("limits", "its limits cannot be taken"),
            Self::ChiDependence => {
                ("chi_dependence", "it depends on rapidities beyond their order along a leg")
            }
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.words().0)
    }
}

/// The verdict on one condition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// What was tested.
    pub condition: Condition,
    /// Whether it holds.
    pub passed: bool,
    /// What was measured, in a line.
    pub evidence: String,
}

impl Check {
    fn new(condition: Condition, passed: bool, evidence: String) -> Self {
        Self { condition, passed, evidence }
    }
}

/// What [`analyse`] found. The checks stop at the first that fails, since each builds on those
/// before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Analysis {
    name: String,
    checks: Vec<Check>,
    legs: [Option<PowerLaw>; 2],
    soft_power: f64,
    calibration: Option<Calibration>,
}

/// Analyses an observable from its definition alone. The result is the same on every call.
///
/// An observable that cannot be resummed is a verdict, not an error. The error is for a definition
/// that returns NaN or a negative number, and shows the event.
pub fn analyse(observable: &impl Observable) -> Result<Analysis, LimitError> {
    let mut analysis = Analysis {
        name: observable.label(),
        checks: Vec::new(),
        legs: [None; 2],
        soft_power: 1.0,
        calibration: None,
    };
    analysis.run(observable)?;
    Ok(analysis)
}

impl Analysis {
    fn run(&mut self, observable: &dyn BlackBox) -> Result<(), LimitError> {
        macro_rules! require {
            ($check:expr) => {
                self.checks.push($check);
                if !self.is_resummable() {
                    return Ok(());
                }
            };
        }
        let safety = safety::infrared_and_collinear(observable)?;
        self.legs =
            [PowerLaw::measure(observable, Leg::N)?, PowerLaw::measure(observable, Leg::NBar)?];
        require!(safety);
        require!(one_emission::is_seen(&self.legs));
        require!(one_emission::is_power_law(&self.legs));
        require!(one_emission::is_global(observable, &self.legs)?);
        let Some(scaling) = self.scaling() else { return Ok(()) };
        let (recursive, soft_power) = safety::recursive(observable, scaling)?;
        self.soft_power = soft_power;
        require!(recursive);
        require!(many_emissions::recoil(observable, scaling)?);
        let calibration = Calibration::new(observable, scaling)?;
        require!(many_emissions::chi_dependence(observable, &calibration)?);
        require!(many_emissions::limits(observable, &calibration)?);
        self.calibration = Some(calibration);
        Ok(())
    }

    fn scaling(&self) -> Option<Scaling> {
        Scaling::per_leg(self.a()?, self.b(Leg::N)?, self.b(Leg::NBar)?).ok()
    }

    /// How to take the limits, if every check has passed.
    pub(crate) fn recipe(&self) -> Option<(Layout, Properties)> {
        let Calibration { layout, accuracy } = self.calibration?;
        let mut properties = Properties::new(&self.name, layout.scaling, self.d()?);
        properties.depends_on_rapidity = layout.ordered;
        (properties.numeric, properties.soft_power) = (true, self.soft_power);
        properties.accuracy = digits(2.0 * accuracy, 1);
        Some((layout, properties))
    }

    /// The observable's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The checks, in the order in which they were made.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// Whether every check has passed.
    pub fn is_resummable(&self) -> bool {
        self.checks.iter().all(|check| check.passed)
    }

    /// Why the observable cannot be resummed, with the evidence.
    pub fn reason(&self) -> Option<String> {
        let failed = self.checks.iter().find(|check| !check.passed)?;
        Some(format!("{} ({})", failed.condition.words().1, failed.evidence))
    }

    /// The exponent of k⊥, if one emission gives a value on either leg.
    pub fn a(&self) -> Option<f64> {
        self.legs.iter().flatten().next().map(|law| law.a)
    }

    /// The exponent of e^(−η) on `leg`, if one emission gives a value there.
    pub fn b(&self, leg: Leg) -> Option<f64> {
        self.legs[leg.index()].map(|law| law.b)
    }

    /// d: the geometric mean of d g(φ) over φ and the legs.
    pub fn d(&self) -> Option<f64> {
        let logs: Vec<f64> = self
            .legs
            .iter()
            .flatten()
            .flat_map(|law| law.ln_dg)
            .filter(|x| x.is_finite())
            .collect();
        let d = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        (d > 0.0 && d.is_finite()).then(|| digits(d, 9))
    }

    /// (φ, d g(φ)) on `leg`, at evenly spaced azimuths. It is empty if one emission gives no value.
    pub fn azimuthal_dependence(&self, leg: Leg) -> Vec<(f64, f64)> {
        let values = self.legs[leg.index()].into_iter().flat_map(|law| law.ln_dg);
        values
            .enumerate()
            .map(|(i, ln_dg)| (one_emission::azimuth(i), digits(ln_dg.exp().min(1e300), 9)))
            .collect()
    }
}

/// `x` to `count` significant digits.
fn digits(x: f64, count: usize) -> f64 {
    format!("{x:.*e}", count - 1).parse().unwrap_or(x)
}

/// |ln(V/V₀)| from the two logarithms, or V itself if V₀ is zero.
fn change(ln_v: f64, ln_before: f64) -> f64 {
    if ln_before == f64::NEG_INFINITY { ln_v.exp() } else { (ln_v - ln_before).abs() }
}
