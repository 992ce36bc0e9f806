//! Importance maps from the unit interval.

use std::f64::consts::TAU;

/// The largest rapidity, or rapidity difference, that is sampled. The rest is of order e^(−30).
const ETA_MAX: f64 = 30.0;

/// A map for ∫₀¹ dx/x f(x), where f falls as x^`power` or faster.
///
/// It starts as x = u^`start` and steepens to x = u^(3/power), so the mapped integrand vanishes at
/// u = 0. Quasi-random points gain most from that. It also keeps the variance finite where f is
/// rarely large instead of always small, as for a jet algorithm, and in the corner z ~ ζ → 0 of the
/// broadenings' collinear term.
#[derive(Clone, Copy)]
pub(super) struct TowardsZero {
    start: f64,
    power: f64,
    ln_floor: f64,
}

impl TowardsZero {
    /// Below `floor`, f is continued from there with its power.
    pub fn new(start: f64, power: f64, floor: f64) -> Self {
        Self { start, power, ln_floor: floor.ln() }
    }

    /// The map for ∫₀^∞ dη, through x = e^(−η).
    pub fn rapidity() -> Self {
        Self { start: 1.0, power: 1.0, ln_floor: -ETA_MAX }
    }

    /// ln x and the weight.
    #[inline]
    pub fn sample(&self, u: f64) -> (f64, f64) {
        let t = -u.ln();
        let (start, end) = (self.start, 3.0 / self.power);
        let blend = t / (t + 3.0);
        let ln_x = -t * (start + (end - start) * blend);
        let weight = (start + (end - start) * blend * (2.0 - blend)) / u;
        if ln_x >= self.ln_floor {
            (ln_x, weight)
        } else {
            (self.ln_floor, weight * (self.power * (ln_x - self.ln_floor)).exp())
        }
    }
}

/// Δη and the weight for ∫ dΔη. The density falls as e^(−|Δη|/2), half as fast as the integrands.
#[inline]
pub(super) fn rapidity_difference(u: f64) -> (f64, f64) {
    let delta_eta = 2.0 * (u / (1.0 - u)).ln();
    let weight = if delta_eta.abs() < ETA_MAX { 2.0 / (u * (1.0 - u)) } else { 0.0 };
    (delta_eta.clamp(-ETA_MAX, ETA_MAX), weight)
}

/// The sine and cosine of `turns` whole turns.
#[inline]
pub(super) fn azimuth(turns: f64) -> (f64, f64) {
    (TAU * turns).sin_cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_power_integrates_through_the_floor() {
        for power in [0.01, 0.5, 2.0] {
            let map = TowardsZero::new(1.0, power, 1e-15);
            let f = |(ln_x, weight): (f64, f64)| weight * (power * ln_x).exp();
            let sum: f64 = (0..100_000).map(|i| f(map.sample((f64::from(i) + 0.5) / 1e5))).sum();
            assert!((sum / 1e5 * power - 1.0).abs() < 1e-6, "power {power}");
        }
    }
}
