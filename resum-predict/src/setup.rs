//! Everything that a prediction depends on besides the table.

use crate::error::{Error, check, require_process, require_theory};
use crate::{FixedOrder, Matching, Shift};
use num_dual::{Dual64, DualNum};
use resum_fixed_order::FirstOrder;
use resum_kinematics::rounded;
use resum_mc::{Domain, Table};
use resum_scet::{Coupling, FreeScales, M_Z, Order, Process, Qcd};
use std::fmt;

/// Where the NNLL terms stand (arXiv:1906.11258, section 2). The schemes differ at N³LL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// exp(L g0 + g1 + αs g2) (eq. 2.1, `scheme1`).
    Exponentiated,
    /// exp(L g0 + g1) (1 + αs g2) (eq. 2.2, `scheme2`).
    Expanded,
    /// Σ_max's part of g2 in the exponent, and F's part expanded (eq. 2.4, `scheme3`).
    #[default]
    Hybrid,
}

/// A change of one scale by a factor of two. The band is the envelope of all four.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variation {
    /// μR × 2.
    RenormalisationUp,
    /// μR / 2.
    RenormalisationDown,
    /// x_V × 2.
    ResummationUp,
    /// x_V / 2.
    ResummationDown,
}

impl Variation {
    /// Every variation.
    pub const ALL: &[Self] = &[
        Self::RenormalisationUp,
        Self::RenormalisationDown,
        Self::ResummationUp,
        Self::ResummationDown,
    ];

    /// The variation's name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::RenormalisationUp => "mu_r_up",
            Self::RenormalisationDown => "mu_r_down",
            Self::ResummationUp => "x_v_up",
            Self::ResummationDown => "x_v_down",
        }
    }
}

/// The parameters of a prediction. Start from `Setup::default()`, which is pure NNLL resummation
/// at Q = M_Z with αs(M_Z) = 0.118, and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// αs(M_Z).
    pub alphas: f64,
    /// The centre-of-mass energy in GeV.
    pub q: f64,
    /// A fixed theory, in which αs also runs from M_Z. `None` is QCD with flavour thresholds.
    pub qcd: Option<Qcd>,
    /// The logarithmic order.
    pub order: Order,
    /// Where the NNLL terms stand.
    pub scheme: Scheme,
    /// The renormalisation scale over Q. The couplings in a Higgs decay's Born rate stay at Q, so
    /// σ_Born is the same for every μR.
    pub mu_r: f64,
    /// The factor x_V on the resummation scale: the logarithm is L = ln(x_V D/v).
    pub x_v: f64,
    /// D. `None` is 1 for pure resummation, and the observable's d when matched, as in ln(6/C).
    pub reference: Option<f64>,
    /// Takes Σ_max from its RGEs with these scales instead of from g0, g1 and g2. It excludes
    /// matching and the other scales.
    pub free_scales: Option<FreeScales>,
    /// Matching to fixed order. Σ is then over σ_tot instead of σ_Born.
    pub matching: Option<Matching>,
    /// Hadronisation as a shift of v.
    pub shift: Option<Shift>,
    /// The decay whose legs radiate. It does not set Q.
    pub process: Process,
    /// The exact O(αs) distribution, which changes no value. Without it, a prediction that is not
    /// matched cannot warn where the logarithms fail to describe v.
    pub first_order: Option<FirstOrder>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            alphas: 0.118,
            q: M_Z,
            qcd: None,
            order: Order::Nnll,
            scheme: Scheme::Hybrid,
            mu_r: 1.0,
            x_v: 1.0,
            reference: None,
            free_scales: None,
            matching: None,
            shift: None,
            process: Process::ZQq,
            first_order: None,
        }
    }
}

impl Setup {
    /// The coupling at Q, with the flavours that are active there.
    pub fn coupling(&self) -> Result<Coupling, Error> {
        Ok(match self.qcd {
            Some(qcd) => Coupling::new(qcd, self.alphas, M_Z)?.evolve(self.q)?,
            None => Coupling::from_mz(self.alphas, self.q)?,
        })
    }

    /// D, for an observable with this `d`.
    pub fn reference_scale(&self, d: f64) -> f64 {
        self.reference.unwrap_or(if self.matching.is_some() { d } else { 1.0 })
    }

    /// Ω in GeV, if there is a shift. That of a dispersive shift depends on αs and μR.
    pub fn omega(&self) -> Result<Option<f64>, Error> {
        self.shift.map(|shift| Ok(shift.omega_with(&self.coupling_at_mu_r()?))).transpose()
    }

    fn coupling_at_mu_r(&self) -> Result<Coupling, Error> {
        Ok(self.coupling()?.evolve(self.mu_r * self.q)?)
    }

    /// The variations that make the band: all, or none with free scales, which exclude them.
    pub fn variations(&self) -> &'static [Variation] {
        if self.free_scales.is_some() { &[] } else { Variation::ALL }
    }

    /// The exact O(αs) distribution: that of the matching, or else the one that was given.
    pub(crate) fn exact_first_order(&self) -> Option<&FirstOrder> {
        let matched = self.matching.as_ref().map(|matching| matching.fixed_order.first_order());
        matched.or(self.first_order.as_ref())
    }

    /// The same with one scale changed.
    pub fn varied(&self, variation: Variation) -> Self {
        let mut varied = self.clone();
        match variation {
            Variation::RenormalisationUp => varied.mu_r *= 2.0,
            Variation::RenormalisationDown => varied.mu_r *= 0.5,
            Variation::ResummationUp => varied.x_v *= 2.0,
            Variation::ResummationDown => varied.x_v *= 0.5,
        }
        varied
    }

    /// The λ at which a prediction at `v` reads the table, for an observable with this `d`.
    /// A v outside the `domain` is refused with the smallest one that works.
    pub fn lambda(&self, v: f64, d: f64, domain: &Domain) -> Result<f64, Error> {
        let logarithm = Logarithm::new(self, d)?;
        Ok(logarithm.coupling.lambda(logarithm.checked(v, domain)?.re))
    }

    /// The smallest v inside the `domain`, rounded up, for an observable with this `d`. With free
    /// scales it errs on the safe side.
    pub fn smallest_v(&self, d: f64, domain: &Domain) -> Result<f64, Error> {
        Ok(Logarithm::new(self, d)?.smallest_v(domain))
    }

    /// Refuses a table of another process or a lower order, or for other flavours than are active at Q.
    pub fn check_table(&self, table: &Table) -> Result<(), Error> {
        self.check_table_in(table, self.coupling()?.qcd())
    }

    pub(crate) fn check_table_in(&self, table: &Table, qcd: &Qcd) -> Result<(), Error> {
        require_process("the table", table.process(), self.process)?;
        require_theory("the table", table.qcd(), qcd)?;
        let has = table.settings().order;
        if has < self.order {
            let (has, needs) = (has.to_string(), self.order.to_string());
            return Err(Error::Mismatch { what: "the table", has, needs });
        }
        Ok(())
    }

    /// The accuracy in words, with the logarithms that the matching leaves unresummed.
    pub fn accuracy(&self) -> String {
        let Some(matching) = &self.matching else { return self.order.to_string() };
        let n = matching.fixed_order.power();
        let power = if n == 1 { "alpha_s".to_owned() } else { format!("alpha_s^{n}") };
        let left = match n.saturating_sub(self.order.k().into()) {
            0 => String::new(),
            1 => format!(" ({power} L is not resummed)"),
            m => format!(" ({power} L^{m} and lower logarithms are not resummed)"),
        };
        format!("{}+O({power}){left}", self.order)
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exponentiated => "exponentiated",
            Self::Expanded => "expanded",
            Self::Hybrid => "hybrid",
        })
    }
}

/// The map from v to the resummed logarithm, and the coupling that multiplies it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Logarithm {
    /// At μR.
    pub coupling: Coupling,
    /// x_V D.
    pub scale: f64,
    /// c_V Ω/Q, times C_A/C_F for gluons.
    pub shift: f64,
    /// The v from which Σ is constant.
    pub end: f64,
    /// The v at which the logarithm is zero: that, or a little less.
    zero: f64,
    /// w in [`Logarithm::at`].
    softening: f64,
    /// The smaller factor on the jet and soft scales, if they are free.
    lowest_free_scale: Option<f64>,
}

impl Logarithm {
    pub fn new(setup: &Setup, d: f64) -> Result<Self, Error> {
        let reference = setup.reference_scale(d);
        let sane = |x: f64| (1e-3..=1e3).contains(&x);
        check("mu_r", setup.mu_r, sane(setup.mu_r), "from 0.001 to 1000")?;
        check("x_v", setup.x_v, sane(setup.x_v), "from 0.001 to 1000")?;
        check("the reference scale", reference, reference > 0.0, "positive")?;
        let coupling = setup.coupling_at_mu_r()?;
        let shift =
            setup.shift.map_or(0.0, |shift| shift.in_gev(setup.process, &coupling) / setup.q);
        check("the shift c_V Omega/Q", shift, true, "finite")?;
        let scale = setup.x_v * reference;
        let fixed_order = setup.matching.as_ref().map(Matching::fixed_order);
        let end = fixed_order.map_or(scale, FixedOrder::end);
        let softening = fixed_order.map_or(0.0, FixedOrder::scarcity_beyond_three_partons);
        let three_partons =
            fixed_order.map_or(scale, |fixed_order| fixed_order.first_order().end());
        let zero = end - softening * (end - three_partons);
        let lowest_free_scale = setup.free_scales.map(|scales| {
            let [_, jet, soft] = scales.factors();
            jet.min(soft)
        });
        Ok(Self { coupling, scale, shift, end, zero, softening, lowest_free_scale })
    }

    /// L = ln(1 + (x_V D/v) (1 − r) (1 − w r⁸)) at parton level, with r = v/v_end, and zero from
    /// v_end on. Without matching v_end = x_V D, which leaves ln(x_V D/v).
    ///
    /// Usually w = 0. Where hardly any events lie beyond three partons, the resummation's O(αs³)
    /// terms would outweigh the fixed order near there, and could turn the distribution negative.
    /// Then w = 1 and v_end is the three-parton end, so that they fade faster than it does.
    pub fn at(&self, v: Dual64) -> Dual64 {
        if v.re >= self.zero {
            return Dual64::from_re(0.0);
        }
        let r = v / self.zero;
        let remaining = (-r + 1.0) * (-r.powi(8) * self.softening + 1.0);
        // Written so that neither a tiny v nor one near the end loses digits.
        (remaining * self.scale + v).ln() - v.ln()
    }

    /// L and dL/dv at the measured `v`.
    pub fn checked(&self, v: f64, domain: &Domain) -> Result<Dual64, Error> {
        check("v", v, v > 0.0, "a positive number")?;
        let parton = Dual64::new(v - self.shift, 1.0);
        let log = if parton.re > 0.0 { self.at(parton) } else { Dual64::from_re(f64::INFINITY) };
        let lambda = self.coupling.lambda(log.re.max(0.0));
        if lambda <= domain.lambda_max {
            return Ok(Dual64::new(log.re.max(0.0), log.eps));
        }
        Err(Error::BelowRange {
            v,
            smallest: self.smallest_v(domain),
            reason: domain.explain(lambda),
        })
    }

    /// The measured v at which the logarithm is `log`, rounded up.
    fn v_at(&self, log: f64) -> f64 {
        round_up(self.scale / (log.exp_m1() + self.scale / self.zero) + self.shift)
    }

    /// The smallest v whose λ is in the `domain`.
    pub fn smallest_covered(&self, domain: &Domain) -> f64 {
        self.v_at(domain.lambda_max / self.coupling.lambda(1.0))
    }

    /// That, or with free scales one that works for any exponents with this Landau pole.
    pub fn smallest_v(&self, domain: &Domain) -> f64 {
        let covered = self.smallest_covered(domain);
        let Some(factor) = self.lowest_free_scale else { return covered };
        // The RGEs need the full coupling down to Q v^(1/min(a, a+b)) times that factor.
        let reach = 2.0 * domain.landau_pole * (self.running_range() + factor.ln());
        covered.max(self.v_at((reach - 2.0 * RGE_STEP).max(0.0)))
    }

    /// How far down in ln μ the coupling can be run.
    fn running_range(&self) -> f64 {
        let (mut works, mut fails) = (0.0, 600.0_f64);
        while fails - works > 1e-4 {
            let middle = fails.midpoint(works);
            if self.coupling.evolve(self.coupling.scale() * (-middle).exp()).is_ok() {
                works = middle;
            } else {
                fails = middle;
            }
        }
        works
    }
}

/// The step in L of the derivative of the RGEs' solution.
pub(crate) const RGE_STEP: f64 = 1e-3;

/// A number of four digits just above `x`, and above zero.
pub(crate) fn round_up(x: f64) -> f64 {
    rounded(x.max(1e-300) * 1.000_51, 4)
}
