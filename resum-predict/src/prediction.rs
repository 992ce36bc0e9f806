//! Σ(v) from a table and a setup.

use crate::Setup;
use crate::error::{Error, check};
use crate::fixed_order::Bump;
use crate::matching::{Matcher, end_correction};
use crate::resummed::{Local, Recipe};
use crate::setup::{Logarithm, round_up};
use num_dual::{Dual64, DualNum};
use resum_kinematics::Scaling;
use resum_mc::{Curve, Estimate, Reliability, Table};
use resum_scet::{Exponents, FreeScales, SigmaMax};
use std::fmt;

/// A reason to doubt a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Warning {
    /// λ is within 20% of the Landau pole, where perturbation theory means little.
    NearLandauPole,
    /// Σ or its derivative is negative.
    Negative,
    /// v is at or above the point where the logarithm vanishes, and Σ is held at its value there.
    Saturated,
    /// v is outside the range of the higher fixed orders, so the matching is to O(αs) alone.
    OutsideFixedOrder,
}

impl Warning {
    /// [`Warning::NearLandauPole`], if it applies at λ.
    pub fn near_landau_pole(lambda: f64, scaling: &Scaling) -> Option<Self> {
        (lambda > 0.8 * scaling.landau_pole()).then_some(Self::NearLandauPole)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["near-landau-pole", "negative", "saturated", "outside-fixed-order"][*self as usize])
    }
}

/// The prediction at one v. The errors are those of the Monte Carlo and of the fixed-order input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The cumulative distribution.
    pub sigma: Estimate,
    /// dΣ/dv.
    pub dsigma_dv: Estimate,
    /// λ at the renormalisation scale.
    pub lambda: f64,
    /// Whether the errors can be trusted.
    pub reliability: Reliability,
    /// Reasons to doubt the values.
    pub warnings: Vec<Warning>,
}

/// The central inputs, or a one-σ variation of them.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    curve: &'a Curve,
    bump: Option<Bump>,
}

/// What depends on v but not on the Monte Carlo.
pub(crate) struct Site {
    /// At parton level.
    v: Dual64,
    log: Dual64,
    lambda: f64,
    sigma_max: Exponents<[f64; 4]>,
    /// What the RGE form adds to ln Σ_max.
    rge: Dual64,
}

/// A distribution: over σ_Born, or over σ_tot if it is matched.
#[derive(Clone, Debug)]
pub struct Prediction<'a> {
    table: &'a Table,
    setup: Setup,
    logarithm: Logarithm,
    recipe: Recipe,
    sigma_max: SigmaMax,
    /// Σ_max at λ = 0, if matched.
    origin: Option<Exponents<[f64; 4]>>,
}

impl<'a> Prediction<'a> {
    /// Checks that the table fits the setup.
    pub fn new(table: &'a Table, setup: &Setup) -> Result<Self, Error> {
        let observable = table.observable();
        let logarithm = Logarithm::new(setup, observable.d)?;
        setup.check_table_in(table, logarithm.coupling.qcd())?;
        if let Some(matching) = &setup.matching {
            matching.fixed_order.require(&observable.name, table.qcd())?;
        }
        let plain = setup.matching.is_none() && setup.mu_r == 1.0 && logarithm.scale == 1.0;
        if setup.free_scales.is_some() && !plain {
            return Err(Error::Unsupported(
                "free hard, jet and soft scales exclude matching, mu_r, x_v and a reference scale",
            ));
        }
        let recipe = Recipe {
            qcd: *table.qcd(),
            order: setup.order,
            scheme: setup.scheme,
            ln_mu2: 2.0 * setup.mu_r.ln(),
            ln_x: setup.x_v.ln(),
            ln_scale: logarithm.scale.ln(),
        };
        let sigma_max = SigmaMax::new(*table.qcd(), observable.scaling, setup.order);
        let origin = setup.matching.as_ref().map(|_| sigma_max.derivatives(0.0)).transpose()?;
        Ok(Self { table, setup: setup.clone(), logarithm, recipe, sigma_max, origin })
    }

    /// The smallest v that the table covers, rounded up.
    pub fn smallest_v(&self) -> f64 {
        self.logarithm.smallest_v(&self.table.domain())
    }

    /// The v at which Σ is ½, or the smallest v if Σ is above that there.
    pub fn median(&self) -> Result<f64, Error> {
        let (mut low, mut high) =
            (self.smallest_v(), self.logarithm.end + self.logarithm.shift.max(0.0));
        for _ in 0..40 {
            let middle = low.sqrt() * high.sqrt();
            *(if self.sigma(middle)? < 0.5 { &mut low } else { &mut high }) = middle;
        }
        Ok(high)
    }

    /// Σ(v) alone. It is much faster than [`Prediction::at`].
    pub fn sigma(&self, v: f64) -> Result<f64, Error> {
        Ok(self.evaluate(&self.site(v)?, self.central())?.re)
    }

    /// Σ and dΣ/dv with their errors.
    pub fn at(&self, v: f64) -> Result<Point, Error> {
        let site = self.site(v)?;
        let central = self.evaluate(&site, self.central())?;
        let varied = self.variations().map(|inputs| self.evaluate(&site, inputs));
        let varied = varied.collect::<Result<Vec<_>, _>>()?;
        Ok(Point {
            sigma: Estimate::from_variations(central.re, varied.iter().map(|x| x.re)),
            dsigma_dv: Estimate::from_variations(central.eps, varied.iter().map(|x| x.eps)),
            lambda: site.lambda,
            reliability: self.table.reliability(site.lambda)?,
            warnings: self.warnings(&site, central),
        })
    }

    /// Σ(`high`) − Σ(`low`) with its error. `low` may be 0, where Σ vanishes.
    pub fn bin(&self, low: f64, high: f64) -> Result<Estimate, Error> {
        let edges = self.edges(low, high)?;
        let varied = self.variations().map(|inputs| self.content(&edges, inputs));
        let varied = varied.collect::<Result<Vec<_>, _>>()?;
        Ok(Estimate::from_variations(self.content(&edges, self.central())?, varied))
    }

    /// The worse reliability, and all warnings, of a bin's two edges.
    pub fn doubts(&self, low: f64, high: f64) -> Result<(Reliability, Vec<Warning>), Error> {
        let (low, high) = self.edges(low, high)?;
        let (mut reliability, mut warnings) = (Reliability::Trusted, Vec::new());
        for site in low.iter().chain([&high]) {
            reliability = reliability.max(self.table.reliability(site.lambda)?);
            warnings.extend(self.warnings(site, self.evaluate(site, self.central())?));
        }
        // A bin that only ends past the last v still has content.
        let filled = low.is_none_or(|site| site.v.re < self.logarithm.end);
        warnings.retain(|&warning| !(filled && warning == Warning::Saturated));
        warnings.sort();
        warnings.dedup();
        Ok((reliability, warnings))
    }

    fn warnings(&self, site: &Site, sigma: Dual64) -> Vec<Warning> {
        let outside = |matching: &crate::Matching| {
            let (low, high) = matching.fixed_order.range();
            site.v.re < low || (high < site.v.re && site.v.re < self.logarithm.end)
        };
        let warnings = [
            (Warning::Negative, sigma.re < 0.0 || sigma.eps < 0.0),
            (Warning::Saturated, site.v.re >= self.logarithm.end),
            (Warning::OutsideFixedOrder, self.setup.matching.as_ref().is_some_and(outside)),
        ];
        let near = Warning::near_landau_pole(site.lambda, &self.table.observable().scaling);
        near.into_iter()
            .chain(warnings.into_iter().filter(|(_, on)| *on).map(|(warning, _)| warning))
            .collect()
    }

    pub(crate) fn edges(&self, low: f64, high: f64) -> Result<(Option<Site>, Site), Error> {
        check("a bin's lower edge", low, (0.0..=high).contains(&low), "from 0 to its upper edge")?;
        Ok(((low > 0.0).then(|| self.site(low)).transpose()?, self.site(high)?))
    }

    pub(crate) fn content(
        &self,
        edges: &(Option<Site>, Site),
        inputs: Inputs,
    ) -> Result<f64, Error> {
        let below = edges.0.as_ref().map(|site| self.evaluate(site, inputs)).transpose()?;
        Ok(self.evaluate(&edges.1, inputs)?.re - below.map_or(0.0, |sigma| sigma.re))
    }

    pub(crate) fn central(&self) -> Inputs<'a> {
        Inputs { curve: self.table.central(), bump: None }
    }

    pub(crate) fn variations(&self) -> impl Iterator<Item = Inputs<'a>> {
        let curves = self.table.variations().iter().map(|curve| Inputs { curve, bump: None });
        let bumps = self.setup.matching.iter().flat_map(|matching| matching.fixed_order.bumps());
        curves.chain(bumps.map(|bump| Inputs { bump: Some(bump), ..self.central() }))
    }

    fn site(&self, v: f64) -> Result<Site, Error> {
        let log = self.logarithm.checked(v, &self.table.domain())?;
        let lambda = self.logarithm.coupling.lambda(log.re);
        let rge = self.setup.free_scales.map(|scales| self.rge(v, log, scales)).transpose()?;
        Ok(Site {
            v: Dual64::new(v - self.logarithm.shift, 1.0),
            log,
            lambda,
            sigma_max: self.sigma_max.derivatives(lambda)?,
            rge: rge.unwrap_or(0.0.into()),
        })
    }

    /// ln Σ_max from the RGEs less the same from g0, g1 and g2.
    fn rge(&self, v: f64, log: Dual64, scales: FreeScales) -> Result<Dual64, Error> {
        const STEP: f64 = 1e-3;
        let coupling = &self.logarithm.coupling;
        let difference = |log: f64| {
            let g = self.sigma_max.exponents(coupling.lambda(log))?;
            let strict = log * g.g0 + g.g1 + coupling.alphas() * g.g2;
            Ok::<_, resum_scet::Error>(self.sigma_max.ln_rge(coupling, log, scales)? - strict)
        };
        let Ok(above) = difference(log.re + STEP) else {
            // The unexpanded coupling meets its pole before the one-loop coupling does.
            difference(STEP)?;
            let (mut works, mut fails) = (0.0, log.re);
            for _ in 0..30 {
                let middle = 0.5 * (works + fails);
                *(if difference(middle + STEP).is_ok() { &mut works } else { &mut fails }) = middle;
            }
            let reason = "is at or past the Landau pole of the running coupling".to_owned();
            return Err(Error::BelowRange {
                v,
                smallest: round_up((-works).exp() + self.logarithm.shift),
                reason,
            });
        };
        let slope = (above - difference(log.re - STEP)?) / (2.0 * STEP);
        Ok(Dual64::new(difference(log.re)?, slope * log.eps))
    }

    /// Σ and dΣ/dv.
    fn evaluate(&self, site: &Site, inputs: Inputs) -> Result<Dual64, Error> {
        let alphas = Dual64::from_re(self.logarithm.coupling.alphas());
        let resum = |lambda, sigma_max, log| {
            let local = Local { lambda, sigma_max, transfer: &inputs.curve.at(lambda)? };
            Ok::<_, Error>(self.recipe.resum(&local, alphas, log))
        };
        let mut resummed = resum(site.lambda, &site.sigma_max, site.log)?;
        resummed.exponent += site.rge;
        let mut sigma = resummed.sigma();

        if let (Some(matching), Some(sigma_max)) = (&self.setup.matching, &self.origin) {
            if site.v.re >= self.logarithm.end {
                return Ok(1.0.into());
            }
            let end = resum(0.0, sigma_max, Dual64::new(0.0, 1.0))?;
            if end.expanded.re <= -1.0 {
                return Err(Error::Unsupported(
                    "the expanded NNLL term is below -1 at the kinematic end, so this cannot be \
                     matched: use the exponentiated scheme",
                ));
            }
            let end = end.ln_sigma();
            let origin = Local { lambda: 0.0, sigma_max, transfer: inputs.curve.origin() };
            let Self { recipe, logarithm, .. } = self;
            let matcher = Matcher { matching, recipe, logarithm, origin, bump: inputs.bump };
            sigma *= (-end_correction(end.re.into(), end.eps.into(), site.log)).exp()
                * matcher.factor(site.v);
        }
        if sigma.re.is_finite() && sigma.eps.is_finite() {
            // Adding zero turns −0 into 0.
            Ok(Dual64::new(sigma.re + 0.0, sigma.eps + 0.0))
        } else {
            Err(Error::Unsupported(
                "the prediction overflows: use a larger v or scales closer to 1",
            ))
        }
    }
}
