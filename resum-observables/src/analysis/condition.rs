//! What an observable must fulfil, and the verdict on each point.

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
    /// It sees emissions in all directions, however soft, with the same a.
    Globalness,
    /// Emissions count by themselves, and not only through the quark's recoil.
    Recoil,
    /// It scales in the same way with many emissions, and much softer ones do not count.
    RecursiveSafety,
    /// The limits V_sc, V_wa, V_hc and V_sr exist, and join up.
    Limits,
    /// V_sc depends on the rapidity fractions χ through their order at most.
    ChiDependence,
    /// It does not depend on the order of the list of particles.
    ParticleOrder,
    /// Its definition works at the precision of its arguments. It is listed only if it fails.
    Precision,
    /// Its `value_along_z` equals its `value`. It is listed only if it fails.
    AlongZ,
}

impl Condition {
    /// What it means to fail.
    pub(super) fn failure(self) -> &'static str {
        match self {
            Self::InfraredSafety => "it is not infrared and collinear safe",
            Self::OneEmission => "it is zero for one emission",
            Self::PowerLaw => "it does not scale as a power for one emission",
            Self::Globalness => "it is not continuously global",
            Self::Recoil => "the quark's recoil dominates it, which arXiv:1906.11258 excludes",
            Self::RecursiveSafety => "it is not recursively infrared and collinear safe",
            Self::Limits => "its limits cannot be taken",
            Self::ChiDependence => "it depends on rapidities beyond their order along a leg",
            Self::ParticleOrder => "it depends on the order of the particles in the list",
            Self::Precision => "its definition loses the precision that the limits need",
            Self::AlongZ => "its value_along_z differs from its value",
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::InfraredSafety => "irc_safety",
            Self::OneEmission => "one_emission",
            Self::PowerLaw => "power_law",
            Self::Globalness => "globalness",
            Self::Recoil => "recoil",
            Self::RecursiveSafety => "recursive_safety",
            Self::Limits => "limits",
            Self::ChiDependence => "chi_dependence",
            Self::ParticleOrder => "particle_order",
            Self::Precision => "precision",
            Self::AlongZ => "value_along_z",
        })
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
    pub(super) fn new(condition: Condition, passed: bool, evidence: impl Into<String>) -> Self {
        Self { condition, passed, evidence: evidence.into() }
    }

    pub(super) fn pass(condition: Condition, evidence: impl Into<String>) -> Self {
        Self::new(condition, true, evidence)
    }

    pub(super) fn fail(condition: Condition, evidence: impl Into<String>) -> Self {
        Self::new(condition, false, evidence)
    }
}
