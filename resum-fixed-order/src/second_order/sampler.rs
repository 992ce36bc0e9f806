//! From points of the unit cube to weighted entries.
//!
//! The integral has seven *strata*: the three-parton events, and the splittings of each of the six
//! dipoles. Each has its own points and its own adaptive maps.

use super::definition::{Definition, Entry, Ladder};
use super::grid::Grid;
use super::partons::{
    Born, Channel, Event, Orientation, RealWeights, Splitting, ordering, real_weights,
    three_parton_weights,
};
use super::terms::Terms;
use resum_mc::toolkit::DIMENSIONS;
use resum_observables::EventError;
use serde::{Deserialize, Serialize};

/// The logarithms of a Born event's smallest energy and invariant, and of a splitting's ratio of
/// squared transverse momenta, beyond which products of invariants would leave the range of `f64`.
pub(super) const DEEPEST_ENERGY: f64 = 70.0;
pub(super) const DEEPEST_INVARIANT: f64 = 190.0;
const DEEPEST_RATIO: f64 = 200.0;

/// The channel of each stratum. The first has no splitting.
pub(super) fn channels() -> impl Iterator<Item = Option<Channel>> {
    [None].into_iter().chain(Channel::ALL.map(Some))
}

/// The fixed maps, which follow the singularities.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Maps {
    /// c = (a + b)/2a, with which V is a power of E (θ²)^c.
    pub angular_power: f64,
    /// The mean of the depth −ln [E (θ²)^c] of the Born events.
    pub mean_depth: f64,
}

impl Maps {
    /// The Born event at this depth, of which the energy has this share, and dy13 dy23 over their
    /// differentials.
    pub fn born_at(&self, depth: f64, share: f64) -> Option<(Born, f64)> {
        let (soft, collinear) = (share * depth, (1.0 - share) * depth / self.angular_power);
        if soft > DEEPEST_ENERGY || soft + collinear > DEEPEST_INVARIANT {
            return None;
        }
        let born = Born::new((-soft).exp(), (-collinear).exp());
        Some((born, born.y13 * born.y23 * depth / self.angular_power))
    }

    fn born(&self, depth: f64, share: f64) -> Option<(Born, f64)> {
        let (born, jacobian) = self.born_at(-self.mean_depth * depth.ln(), share)?;
        Some((born, jacobian * self.mean_depth / depth))
    }

    /// A splitting, and d(ln y) dz over the differentials of `ratio` and `rapidity`.
    ///
    /// The ratio r of the squared transverse momenta is drawn as r^γ dr/r when small. A splitting
    /// changes V by r^min(c, ½), so with this γ the weights have a fourth moment.
    pub fn splitting(
        &self,
        born: Born,
        channel: Channel,
        [ratio, rapidity, turn]: [f64; 3],
    ) -> Option<(Splitting, f64)> {
        let power = 0.62 * self.angular_power.min(0.5);
        let dipole = channel.invariants(born);
        let scale = ordering(dipole) / dipole.ak;
        // r/(1 + r) is a power of `ratio`, up to its value at the edge of phase space.
        let ln_fraction = ratio.ln() / power;
        if ln_fraction < -DEEPEST_RATIO {
            return None;
        }
        let fraction = ln_fraction.exp() / (1.0 + 4.0 * scale);
        let rest = (4.0 * scale - ln_fraction.exp_m1()) / (1.0 + 4.0 * scale);
        let t = (scale * fraction / rest).min(0.25);
        // Flat in rapidity from the emitter to the middle of the dipole, which is at z = √t.
        let (middle, smallest) = (t.sqrt(), 2.0 * t / (1.0 + (1.0 - 4.0 * t).sqrt()));
        let span = ((0.5 + middle) / (smallest + middle)).ln();
        let z = smallest + (smallest + middle) * (span * rapidity).exp_m1();
        let y = (t / (z * (1.0 - z))).min(1.0);
        let jacobian = span * (z + middle) / (power * ratio * rest);
        Some((Splitting::new(channel, y, z, turn), jacobian))
    }
}

/// The adaptive maps of one stratum, and its events in one replica.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Stratum {
    pub points: u64,
    /// Of the depth, the energy's share of it, the ratio and the rapidity. The last two are for a
    /// splitting only.
    pub grids: Vec<Grid>,
}

impl Stratum {
    pub fn uniform(channel: Option<Channel>) -> Self {
        Self { points: 1, grids: vec![Grid::uniform(); if channel.is_some() { 4 } else { 2 }] }
    }
}

/// Turns points into entries.
pub(super) struct Sampler<'a> {
    definition: &'a dyn Definition,
    ladder: &'a Ladder,
    maps: Maps,
    three: Vec<Entry>,
    four: Vec<Entry>,
}

impl<'a> Sampler<'a> {
    pub fn new(definition: &'a dyn Definition, ladder: &'a Ladder, maps: Maps) -> Self {
        Self { definition, ladder, maps, three: Vec::new(), four: Vec::new() }
    }

    /// Calls `add(v, weight)` for the entries of one point.
    pub fn sample(
        &mut self,
        channel: Option<Channel>,
        stratum: &Stratum,
        point: &[f64; DIMENSIONS],
        mut add: impl FnMut(f64, Terms),
    ) -> Result<(), EventError> {
        let (mut u, mut jacobian) = ([0.0; 4], 1.0);
        for ((u, grid), &uniform) in u.iter_mut().zip(&stratum.grids).zip(point) {
            let (image, stretch) = grid.map(uniform);
            (*u, jacobian) = (image, jacobian * stretch);
        }
        let ([depth, share, ratio, rapidity], &[_, _, _, _, turn, orientation, ..]) = (u, point);
        let Some((born, measure)) = self.maps.born(depth, share) else { return Ok(()) };
        let mut event = Event { born, splitting: None, orientation: Orientation::new(orientation) };
        jacobian *= measure;
        let mut add_all = |entries: &[Entry], weight: Terms| {
            entries.iter().for_each(|entry| add(entry.v, weight * entry.weight));
        };

        let Some(channel) = channel else {
            event.orientation = Orientation::new(point[2]);
            self.definition.measure(&event, self.ladder.digits(&event), &mut self.three)?;
            add_all(&self.three, three_parton_weights(born) * jacobian);
            return Ok(());
        };
        let Some((splitting, measure)) =
            self.maps.splitting(born, channel, [ratio, rapidity, turn])
        else {
            return Ok(());
        };
        event.splitting = Some(splitting);
        // Both get the same digits, since their difference is what counts.
        let digits = self.ladder.digits(&event);
        self.definition.measure(&event, digits, &mut self.four)?;
        self.definition.measure(&event.unsplit(), digits, &mut self.three)?;
        let needed = !self.four.is_empty();
        let RealWeights { dipole, rest } = real_weights(born, splitting, needed);
        add_all(&self.four, (dipole + rest) * (jacobian * measure));
        add_all(&self.three, dipole * -(jacobian * measure));
        Ok(())
    }
}
