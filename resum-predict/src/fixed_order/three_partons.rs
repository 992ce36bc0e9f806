//! The O(αs) distribution of any observable, from the exact matrix element for e⁺e⁻ → q q̄ g.
//!
//! With y_i = 1 − 2E_i/Q, the hardest parton is 1 and the softest is 3. The phase space is covered
//! by rays y1 = r s, y2 = s of fixed r = e^(−2η), which end at s = 1/(2 + r). Along each ray the
//! points where V = v are found, and the matrix element is integrated between them.

use super::numerics::{gauss, integrate, root};
use crate::error::{Error, check};
use resum_kinematics::{DoubleDouble, FourVector, Real};
use resum_observables::Observable;
use resum_scet::Qcd;
use std::f64::consts::TAU;

/// The smallest y1 at which a definition with a cancellation, such as 1 − T, keeps six digits in
/// `f64`, and in double-double.
const Y_MIN: [f64; 2] = [1e-9, 1e-27];

/// Which way the two softer partons go along z, and the azimuth of the softest.
#[derive(Clone, Copy)]
struct Orientation {
    sign: f64,
    phi: f64,
}

/// The event, with parton 1 exactly on the z axis, which is then the thrust axis.
fn event<T: Real>(y1: f64, y2: f64, Orientation { sign, phi }: Orientation) -> [FourVector<T>; 3] {
    let (y1, y2) = (T::from(y1), T::from(y2));
    let z = y2 / (1.0 - y1);
    let (cos, sin) = (T::from(phi.cos()), T::from(phi.sin()));
    let kt = (z * (1.0 - z) * y1 / (cos * cos + sin * sin)).sqrt();
    let parton = |minus: T, plus: T, kt: T| {
        FourVector::new(0.5 * (minus + plus), kt * cos, kt * sin, 0.5 * sign * (minus - plus))
    };
    [
        parton(T::zero(), 1.0 - y1, T::zero()),
        parton(1.0 - z, z * y1, -kt),
        parton(z, (1.0 - z) * y1, kt),
    ]
}

/// An observable on the three-parton events of one orientation.
#[derive(Clone, Copy)]
struct Dalitz<'a> {
    value: &'a (dyn Fn(f64, f64, Orientation) -> Result<f64, Error> + Sync),
    orientation: Orientation,
}

/// The end of the ray at `eta`.
fn s_max(eta: f64) -> f64 {
    (2.0 + (-2.0 * eta).exp()).recip()
}

/// ∫ ds/s of r s² Σ (x_i² + x_j²)/(y_i y_j), summed over which parton is the gluon.
fn matrix_element(eta: f64, ln_from: f64, ln_to: f64) -> Result<f64, Error> {
    let r = (-2.0 * eta).exp();
    let regular = |s: f64| {
        let (x1, x2, x3) = (1.0 - r * s, 1.0 - s, s * (1.0 + r));
        let soft = r * (r * s - 2.0) + s - 2.0;
        Ok(soft + (x1 * x1 + x3 * x3 + r * (x2 * x2 + x3 * x3)) / (1.0 - x3))
    };
    let end = s_max(eta);
    Ok(2.0 * (ln_to - ln_from) + gauss(end * ln_from.exp(), end * ln_to.exp(), regular)?)
}

/// The x at which `f` changes sign. The `grid` is followed for `least` points, and then until f
/// is negative. Also says whether f starts positive.
fn crossings(
    grid: impl Iterator<Item = f64>,
    least: usize,
    f: impl Fn(f64) -> Result<f64, Error>,
) -> Result<(bool, Vec<f64>), Error> {
    let (mut found, mut last, mut starts) = (Vec::new(), None::<(f64, f64)>, false);
    for (i, x) in grid.enumerate() {
        let y = f(x)?;
        match last {
            Some(last) if (last.1 > 0.0) != (y > 0.0) => found.push(root(last, (x, y), &f)?),
            Some(_) => {}
            None => starts = y > 0.0,
        }
        if i + 1 >= least && y <= 0.0 {
            return Ok((starts, found));
        }
        last = Some((x, y));
    }
    Err(Error::Unsupported(
        "the observable does not fall below v for any soft or collinear gluon that double-double \
         precision resolves: use a larger v",
    ))
}

impl Dalitz<'_> {
    /// V at s = s_max e^`depth`.
    fn at(&self, eta: f64, depth: f64) -> Result<f64, Error> {
        let s = s_max(eta) * depth.exp();
        (self.value)((-2.0 * eta).exp() * s, s, self.orientation)
    }

    /// The largest V, by a grid and then a pattern search, and its η.
    fn maximum(&self) -> Result<(f64, f64), Error> {
        let mut best = (0.0, 0.0, 0.0);
        let try_point = |best: &mut (f64, f64, f64), eta: f64, depth: f64| {
            let (eta, depth) = (eta.max(0.0), depth.min(0.0));
            let v = self.at(eta, depth)?;
            if v > best.0 * (1.0 + 1e-14) {
                *best = (v, eta, depth);
            }
            Ok::<_, Error>(())
        };
        for i in 0..96 {
            try_point(&mut best, 0.15 * f64::from(i / 8), -0.25 * f64::from(i % 8))?;
        }
        for halving in 0..60 {
            let step = 0.1 * 0.7_f64.powi(halving);
            for (x, y) in [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)] {
                let (_, eta, depth) = best;
                try_point(&mut best, eta + step * x, depth + step * y)?;
            }
        }
        Ok((best.0, best.1))
    }

    /// The integral of the matrix element over V > v. `peak` is the η of the largest V.
    fn above(&self, v: f64, peak: f64) -> Result<f64, Error> {
        let excess = |eta, depth| self.at(eta, depth).map(|value| (value / v).max(1e-30).ln());
        let deepest = Y_MIN[1].ln();
        let ray = |eta: f64| {
            let depths = [0.0, -0.3, -0.8, -2.0, -5.0, -10.0, -16.0, -24.0, -34.0, -46.0, -60.0];
            let grid = depths.into_iter().filter(|depth| depth - 2.0 * eta > deepest - 12.0);
            let (starts, found) = crossings(grid, 3, |depth| excess(eta, depth))?;
            let bounds = [starts.then_some(0.0).as_slice(), &found].concat();
            bounds.chunks_exact(2).map(|range| matrix_element(eta, range[1], range[0])).sum()
        };
        // The integrand has kinks where the contour V = v meets the end of the rays.
        let mut etas = vec![0.0, 0.2, 0.5, 1.0, 2.0, 4.0, 7.0, 10.0, 14.0, 19.0, 25.0, 31.0, peak];
        etas.sort_by(f64::total_cmp);
        etas.dedup();
        let least = etas.partition_point(|&eta| eta <= peak.max(1.0));
        let (_, kinks) = crossings(etas.into_iter(), least, |eta| excess(eta, 0.0))?;
        let last = kinks.last().copied().unwrap_or(0.0);
        let edges = [vec![0.0], kinks, vec![last + 1.0]].concat();
        edges.windows(2).map(|range| integrate(range[0], range[1], &ray)).sum()
    }
}

/// An observable on three partons, averaged over the event's orientation about the z axis.
pub(super) struct ThreePartons<'a> {
    value: Box<dyn Fn(f64, f64, Orientation) -> Result<f64, Error> + Sync + 'a>,
    /// Each orientation that differs from the others, with its largest V and the η of that.
    orientations: Vec<(Orientation, f64, f64)>,
}

impl<'a> ThreePartons<'a> {
    pub fn new(observable: &'a impl Observable) -> Result<Self, Error> {
        let value = Box::new(move |y1: f64, y2: f64, orientation| {
            Ok(if y1 > Y_MIN[0] {
                observable.evaluate(&event::<f64>(y1, y2, orientation))?
            } else {
                observable.evaluate(&event::<DoubleDouble>(y1, y2, orientation))?.to_f64()
            })
        });
        let differs = |from: Orientation, to: Orientation| {
            for (y1, y2) in [(0.21, 0.3), (0.01, 0.2), (1e-4, 1e-2)] {
                let (a, b) = (value(y1, y2, from)?, value(y1, y2, to)?);
                if (a - b).abs() > 1e-9 * (a + b) {
                    return Ok(true);
                }
            }
            Ok::<_, Error>(false)
        };
        let at = |sign, phi| Orientation { sign, phi };
        let mut azimuths = 1;
        for (sign, phi) in [(1.0, 1.0), (1.0, 3.5), (-1.0, 1.0), (-1.0, 3.5)] {
            if differs(at(sign, 0.1), at(sign, phi))? {
                azimuths = 40;
            }
        }
        let signs: &[f64] = if azimuths > 1 || differs(at(1.0, 0.1), at(-1.0, 0.1))? {
            &[1.0, -1.0]
        } else {
            &[1.0]
        };
        let mut orientations = Vec::new();
        for (&sign, step) in
            signs.iter().flat_map(|sign| (0..azimuths).map(move |step| (sign, step)))
        {
            let orientation = at(sign, TAU * (f64::from(step) + 0.25) / f64::from(azimuths));
            let (largest, peak) = Dalitz { value: &*value, orientation }.maximum()?;
            orientations.push((orientation, largest, peak));
        }
        Ok(Self { value, orientations })
    }

    /// The largest value, to twelve digits so that a round number stays round.
    pub fn end(&self) -> f64 {
        let end = self.orientations.iter().fold(0.0, |end, (_, largest, _)| largest.max(end));
        format!("{end:.11e}").parse().unwrap_or(end)
    }

    /// A(v) in Σ/σ_tot = 1 + A αs/2π.
    pub fn coefficient(&self, qcd: &Qcd, v: f64) -> Result<f64, Error> {
        let reaching = self.orientations.iter().filter(|(_, largest, _)| v < *largest);
        let above = reaching.map(|&(orientation, _, peak)| {
            Dalitz { value: &*self.value, orientation }.above(v, peak)
        });
        // Two for quark and antiquark, and two from dr/r = −2 dη.
        Ok(-4.0 * qcd.cf() * above.sum::<Result<f64, Error>>()? / self.orientations.len() as f64)
    }
}

/// A(v) in Σ/σ_tot = 1 + A αs/2π + O(αs²), from the observable's full definition. As v → 0 it
/// tends to G12 L² + G11 L + C1. The relative error is about 1e-8.
pub fn leading_order(observable: &impl Observable, qcd: &Qcd, v: f64) -> Result<f64, Error> {
    check("v", v, v > 0.0, "a positive number")?;
    ThreePartons::new(observable)?.coefficient(qcd, v)
}

/// The largest value that the observable takes on three partons.
pub fn three_parton_end(observable: &impl Observable) -> Result<f64, Error> {
    Ok(ThreePartons::new(observable)?.end())
}
