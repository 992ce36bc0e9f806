//! The NNLL terms of eq. (8.2), `master_formula_2`, as objects inserted into an ensemble.
//!
//! V is homogeneous in the ζ, so their overall scale integrates in closed form, and each
//! Θ(V < v) becomes V^(−R′)/R′. An inserted density ln(1/ζ) adds the factor ln(V/ζ) + 1/R′.

use super::ensemble::{Directions, axis};
use super::maps::{TowardsZero, rapidity_difference, towards_middle};
use super::{Row, Subject};
use crate::Error;
use crate::domain::Radiator;
use crate::points::Point;
use resum_kinematics::{Emission, Leg, Pair, PairShape};
use resum_scet::{Densities, SoftInsertions};
use std::f64::consts::{PI, TAU};
use std::ops::AddAssign;

/// The share of the events whose inserted emission is also measured alone, to find a gap.
const WATCHED: f64 = 0.125;

/// (V^(−R′) − 1)/R′ from ln V. It stays finite at R′ = 0.
#[inline]
pub(super) fn excess(r_prime: f64, ln_v: f64) -> f64 {
    if r_prime.abs() < 1e-100 { -ln_v } else { (-r_prime * ln_v).exp_m1() / r_prime }
}

/// (V^(−R′) (ln V + 1/R′) − 1/R′)/R′, given also the [`excess`].
#[inline]
fn log_excess(r_prime: f64, ln_v: f64, excess: f64) -> f64 {
    let x = -r_prime * ln_v;
    let rest = if x.abs() < 1e-3 {
        ln_v * ln_v * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x / 120.0)))
    } else {
        (ln_v + excess) / r_prime
    };
    ln_v * excess + rest
}

/// Draws the inserted objects.
pub(super) struct Sampler {
    pub zeta: TowardsZero,
    z: [TowardsZero; 2],
    kappa: TowardsZero,
}

/// One object for each term. All have ζ = 1 and share the leg, χ and φ of `k`.
#[derive(Clone, Copy)]
pub(super) struct Objects {
    pub k: Emission,
    eta: f64,
    z: f64,
    /// Its parent k_ab is `k` over f, where f makes V of the pair alone equal to V of `k` alone.
    /// Between `k` and k_ab the ζ integral is exactly −F ln f, so only the rest is sampled, which
    /// for a lopsided pair would otherwise spread over a long range of ζ.
    pair: Pair,
    /// The correlated pair's weight times ln f.
    weighted_ln_f: f64,
    /// The Jacobians, times the parts of the densities that do not depend on λ.
    eta_weight: f64,
    z_weight: f64,
    correlated_weight: f64,
    independent_weight: f64,
}

impl Sampler {
    /// The smallest z at which a limit is evaluated.
    pub fn z_floor(numeric: bool) -> f64 {
        if numeric { 1e-15 } else { 1e-300 }
    }

    /// The power with which V_hc reaches its soft limit: the quark gives z^b of what the gluon does.
    pub fn z_power(b: f64) -> f64 {
        if b > 0.0 { b.min(1.0) } else { 1.0 }
    }

    pub fn new(subject: &Subject) -> Self {
        let p = subject.properties;
        let (a, h) = (p.scaling.a(), p.soft_power);
        let z =
            |leg| TowardsZero::new(2.0, Self::z_power(p.scaling.b(leg)), Self::z_floor(p.numeric));
        // For b > a a very soft k_b still matters when it is far enough behind in rapidity.
        let b = p.scaling.b(Leg::N).abs().max(p.scaling.b(Leg::NBar).abs());
        let kappa_power = (h * a).min(1.0).min(a / b);
        Self {
            zeta: TowardsZero::new(1.0 + h.recip(), h, 1e-12_f64.powf(h.recip()).max(1e-200)),
            z: Leg::BOTH.map(z),
            kappa: TowardsZero::new(1.0, kappa_power, 1e-12_f64.powf((b / a).clamp(1.0, 5.0))),
        }
    }

    /// The leg and χ are flat.
    pub fn draw(&self, subject: &Subject, point: &Point) -> Result<Objects, Error> {
        let Radiator { process, qcd, .. } = &subject.radiator;
        let k = Directions::new(0.5, point).on_axes(point, axis::INSERTED);
        let u = point.sobol[axis::SHAPE];
        let (minus_eta, eta_weight) = TowardsZero::rapidity().sample(u);
        let (ln_z, z_weight) = self.z[k.leg.index()].sample(u);
        let (ln_kappa, kappa_weight) = self.kappa.sample(u);
        let (delta_eta, delta_phi, opening_weight) = opening(point, subject.has_zeros);
        let shape = PairShape { kappa: ln_kappa.exp(), delta_eta, delta_phi };
        // κ > 1 is the same pair with a and b exchanged.
        let pair_weight = 2.0 * kappa_weight * opening_weight;
        let z = ln_z.exp();
        let alone = subject.v_sc(&[k])?;
        if point.sobol[axis::DELTA_PHI] < WATCHED {
            subject.watch_for_gap(k, -minus_eta)?;
        }
        let with_f = |shape: &PairShape| {
            let pair = shape.split(k, &subject.properties.scaling);
            let f = subject.v_sr(&[], &pair)? / alone;
            let weight = pair_weight * process.correlated_pair(qcd, shape);
            Ok::<_, Error>((pair, f, weight, if same(f, 1.0) { 0.0 } else { weight * f.ln() }))
        };
        let (pair, f, correlated_weight, weighted_ln_f) = with_f(&shape)?;
        // For a much softer k_b the integrand goes as cos Δφ over a long range of Δη. The opposite
        // azimuth cancels that.
        let (.., opposite) = with_f(&PairShape { delta_phi: delta_phi + PI, ..shape })?;
        Ok(Objects {
            k,
            eta: -minus_eta,
            z,
            pair: scaled(&pair, f.recip()),
            weighted_ln_f: weighted_ln_f.midpoint(opposite),
            eta_weight,
            z_weight: z_weight * z * process.splitting(qcd, z),
            correlated_weight,
            independent_weight: pair_weight * process.independent_pair(qcd),
        })
    }
}

/// A narrower pair adds only this share to its term, and would magnify the rounding of V.
const NARROWEST: f64 = 1e-5;

/// Δη, Δφ and their weight. The weight is the same at Δφ + π.
///
/// Next to a zero of V, opening a pair by the slightest angle changes V^(−R′) by a large factor, so
/// nothing makes up for the collinear pole of the amplitude. Then small angles are `favoured`.
fn opening(point: &Point, favoured: bool) -> (f64, f64, f64) {
    let (u, turns) = (point.sobol[axis::DELTA_ETA], point.sobol[axis::DELTA_PHI]);
    if !favoured {
        let (delta_eta, weight) = rapidity_difference(u);
        return (delta_eta, TAU * (turns - 0.5), weight);
    }
    let (u, eta_weight) = towards_middle(u);
    let (delta_eta, weight) = rapidity_difference(u);
    let half_turns = (2.0 * turns).floor();
    let (within, phi_weight) = towards_middle(2.0 * turns - half_turns);
    let beside_axis = PI * (within - 0.5);
    if delta_eta.hypot(beside_axis) < NARROWEST {
        return (NARROWEST, 0.0, 0.0);
    }
    (delta_eta, PI * half_turns + beside_axis, weight * eta_weight * phi_weight)
}

fn scaled(pair: &Pair, factor: f64) -> Pair {
    Pair { a: pair.a.scaled(factor), b: pair.b.scaled(factor), ..*pair }
}

/// V with each object added to one ensemble, in units of d times the hardest ζ.
#[derive(Clone, Copy)]
pub(super) struct Values {
    /// The subtraction max(V_sc(S), ζ).
    without: f64,
    /// V_sc(S, k) with k at its own χ, at χ = 0 and at χ = 1.
    with: f64,
    with_wide: f64,
    with_collinear: f64,
    wide_angle: f64,
    hard_collinear: f64,
    pair: f64,
    /// V_sc(S, ka, kb).
    separated: f64,
    /// The objects' ln ζ in units of the hardest.
    ln_zeta: f64,
}

impl Values {
    /// The value whose weight V^(−R′) is the largest.
    pub fn smallest(&self) -> f64 {
        let single = self.with.min(self.with_wide).min(self.with_collinear);
        single.min(self.wide_angle).min(self.hard_collinear).min(self.pair).min(self.separated)
    }
}

/// What one more soft-collinear emission changes, for a density 1 and for a density ln(1/ζ).
#[derive(Clone, Copy, Default)]
struct Response {
    constant: f64,
    log: f64,
}

/// Differences of V^(−R′)/R′, before the densities.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes {
    /// From an emission at its own χ.
    emission: Response,
    /// From one at χ = 1, which is the zero bin's place and the edge of the range of rapidity.
    at_edge: Response,
    wide_angle: f64,
    hard_collinear: f64,
    /// From a pair against its parent, and against the same two far apart.
    correlated: f64,
    similar_rapidity: f64,
}

impl Objects {
    /// Adds the objects at ζ = e^`ln_zeta` to `soft`, whose V_sc is `v_soft` and whose hardest
    /// emission, if there is one, has a ζ of at most 1.
    pub fn measure(
        &self,
        subject: &Subject,
        soft: &mut Vec<Emission>,
        v_soft: f64,
        ln_zeta: f64,
    ) -> Result<Values, Error> {
        let zeta = ln_zeta.exp();
        let d = subject.properties.d;
        let unit = (d * zeta.max(1.0)).recip();
        let k = self.k.scaled(zeta);
        let pair = scaled(&self.pair, zeta);
        let (wide, collinear) = (Emission { chi: 0.0, ..k }, Emission { chi: 1.0, ..k });

        let with = subject.v_sc_with(soft, &[k])?;
        let v_pair = subject.v_sr(soft, &pair)?;
        let [with_wide, with_collinear, separated] = if subject.properties.depends_on_rapidity {
            [
                subject.v_sc_with(soft, &[wide])?,
                subject.v_sc_with(soft, &[collinear])?,
                subject.v_sc_with(soft, &pair.separated())?,
            ]
        } else {
            [with, with, v_pair]
        };
        Ok(Values {
            without: v_soft.max(d * zeta) * unit,
            with: with * unit,
            with_wide: with_wide * unit,
            with_collinear: with_collinear * unit,
            wide_angle: subject.v_wa(soft, wide, self.eta)? * unit,
            hard_collinear: subject.v_hc(soft, &collinear, self.z)? * unit,
            pair: v_pair * unit,
            separated: separated * unit,
            ln_zeta: ln_zeta.min(0.0),
        })
    }

    /// The row of one event, whose weight in F_NLL is `f`.
    ///
    /// The changes are those of V/d, whose subtraction ends at ζ = 1/d and not at 1. The integral
    /// between the two is exact, and restores the terms of V.
    pub fn row(&self, subject: &Subject, changes: Changes, f: f64, weights: &Weights) -> Row {
        let ln_d = weights.ln_d;
        let restored = |Response { constant, log }| Response {
            constant: constant - ln_d * f,
            log: log + ln_d * (constant - 0.5 * ln_d * f),
        };
        let (emission, at_edge) = (restored(changes.emission), restored(changes.at_edge));
        let leg = &weights.legs[self.k.leg.index()];
        let (soft, running_log) = match weights.integrated {
            // If χ does not matter, the edge may as well be spread over it, as it is in the paper.
            Some(legs) => {
                let soft = legs[self.k.leg.index()];
                (soft, soft.running_log * emission.log)
            }
            None => {
                let inside = leg.running_at_fixed_rapidity(self.k.chi) * emission.log;
                (leg.soft(self.k.chi), inside + leg.running_edge() * at_edge.log)
            }
        };
        let correlated = self.correlated_weight * changes.correlated - self.weighted_ln_f * f;
        let splitting = self.z_weight * changes.hard_collinear
            + weights.subtracted_splitting * at_edge.constant;
        // The factor 2 is for the choice of the leg.
        let on = |needed: bool| if needed { 2.0 * weights.d_factor } else { 0.0 };
        let (soft_on, collinear_on) = (on(subject.parts.soft), on(subject.parts.collinear));
        [
            weights.d_factor * f,
            soft_on * (running_log + soft.running_constant * emission.constant),
            soft_on * soft.single_soft * emission.constant,
            soft_on * soft.pair * correlated,
            soft_on * leg.wide_angle() * self.eta_weight * changes.wide_angle,
            soft_on * soft.pair * self.independent_weight * changes.similar_rapidity,
            collinear_on * leg.collinear() * splitting,
        ]
    }
}

/// What turns changes into terms at one λ.
pub(super) struct Weights {
    pub legs: [Densities; 2],
    pub r_prime: f64,
    /// d^(−R′).
    pub d_factor: f64,
    ln_d: f64,
    /// ∫dz of the splitting function less its zero bin.
    subtracted_splitting: f64,
    /// The soft densities integrated over χ, if nothing depends on χ.
    integrated: Option<[SoftInsertions; 2]>,
}

impl Weights {
    pub fn new(subject: &Subject, lambda: f64) -> Result<Self, Error> {
        let p = subject.properties;
        let legs = subject.radiator.densities(lambda)?;
        let r_prime = legs[0].r_prime() + legs[1].r_prime();
        let integrated = (!p.depends_on_rapidity).then(|| legs.map(|leg| leg.soft_integrated()));
        let Radiator { process, qcd, .. } = &subject.radiator;
        Ok(Self {
            legs,
            r_prime,
            d_factor: p.d.powf(-r_prime),
            ln_d: p.d.ln(),
            subtracted_splitting: process.subtracted_splitting_integral(qcd),
            integrated,
        })
    }
}

/// Whether two values differ by rounding alone. Such a term must be exactly zero, not noise.
#[inline]
fn same(x: f64, y: f64) -> bool {
    (x - y).abs() < 1e-14 * y
}

impl Changes {
    /// Adds `weight` times the changes that `values` show.
    #[inline]
    pub fn add(&mut self, values: &Values, r_prime: f64, weight: f64) {
        // Each difference is taken as V₀^(−R′) times a function of V₁/V₀, which keeps its digits
        // when V₁ is close to V₀ and when R′ is large.
        let ln_with = values.with.ln();
        let base = weight * (-r_prime * ln_with).exp();
        let ratio = |v: f64, from: f64| if same(v, from) { 0.0 } else { (v / from).ln() };
        let step = |v: f64, from: f64| match ratio(v, from) {
            0.0 => 0.0,
            ln => excess(r_prime, ln),
        };
        let change = |v: f64, from: f64| match step(v, from) {
            0.0 => 0.0,
            x => x * base * (1.0 + r_prime * step(from, values.with)),
        };

        // Of an emission that gives V = `with`, whose logarithm and weight V^(−R′) are given.
        let response = |with: f64, ln_with: f64, base: f64| {
            let ln_back = ratio(values.without, with);
            let back = excess(r_prime, ln_back);
            let log = log_excess(r_prime, ln_back, back) + (ln_with - values.ln_zeta) * back;
            Response { constant: -base * back, log: -base * log }
        };
        let emission = response(values.with, ln_with, base);
        let at_edge = match ratio(values.with_collinear, values.with) {
            0.0 => emission,
            ln => response(values.with_collinear, ln_with + ln, base * (-r_prime * ln).exp()),
        };

        self.emission += emission;
        self.at_edge += at_edge;
        self.wide_angle += change(values.wide_angle, values.with_wide);
        self.hard_collinear += change(values.hard_collinear, values.with_collinear);
        self.correlated += change(values.pair, values.with);
        self.similar_rapidity += change(values.pair, values.separated);
    }
}

impl AddAssign for Response {
    fn add_assign(&mut self, other: Self) {
        self.constant += other.constant;
        self.log += other.log;
    }
}
