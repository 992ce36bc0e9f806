//! The observables that resum knows by name.

mod definitions;
mod names;

pub use names::NameError;

/// A built-in observable. Parse one from its name; `Display` gives the name back.
///
/// Each has a full definition. Those of [`Builtin::CATALOGUE`] also have hand-made limits; those
/// of [`Builtin::COUNTEREXAMPLES`] cannot be resummed, and are there for the analysis to refuse.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Builtin {
    /// τ = 1 − T.
    Thrust,
    /// ρ = M_H²/Q².
    HeavyJetMass,
    /// C.
    CParameter,
    /// B_T.
    TotalBroadening,
    /// B_W.
    WideBroadening,
    /// Σ E sin^X θ (1 − |cos θ|)^(1−X)/Q about the thrust axis. It can be resummed for X < 1.
    Angularity(f64),
    /// The fractional moment FC_X of the energy-energy correlation. It can be resummed for X < 2.
    FractionalMoment(f64),
    /// T_M.
    ThrustMajor,
    /// O = T_M − T_m.
    Oblateness,
    /// The Durham three-jet resolution, in the E scheme.
    Y3Durham,
    /// The Cambridge three-jet resolution.
    Y3Cambridge,
    /// The JADE three-jet resolution, which is not recursively safe.
    Y3Jade,
    /// M_L²/Q², which is zero for one emission.
    LightJetMass,
    /// T_m, which is zero for one emission.
    ThrustMinor,
    /// The squared mass of the hemisphere towards +z, which is not global.
    SingleJetMass,
    /// The number of particles beyond two, which is not infrared safe.
    Multiplicity,
}

impl Builtin {
    /// The observables that can be resummed, with one member of each family.
    pub const CATALOGUE: &[Self] = &[
        Self::Thrust,
        Self::HeavyJetMass,
        Self::CParameter,
        Self::TotalBroadening,
        Self::WideBroadening,
        Self::Angularity(0.5),
        Self::FractionalMoment(1.0),
        Self::ThrustMajor,
        Self::Oblateness,
        Self::Y3Durham,
        Self::Y3Cambridge,
    ];

    /// One observable for each reason to be refused.
    pub const COUNTEREXAMPLES: &[Self] = &[
        Self::Y3Jade,
        Self::LightJetMass,
        Self::ThrustMinor,
        Self::SingleJetMass,
        Self::Multiplicity,
        Self::Angularity(1.5),
    ];
}
