//! Jet algorithms for e⁺e⁻ events: the named ones, and those with a distance of your own.

use super::history::History;
use super::pseudojet::{Pseudojet, Recombination};
use super::sequence::{self, Measure, Rank};
use resum_kinematics::{FourVector, Real};

/// The distance between two pseudojets, and the order of the mergers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The smallest y = 2 min(E_i, E_j)² (1 − cos θ)/Q² first.
    Durham,
    /// The smallest angle first. If Durham's y is above the cut, the softer becomes a jet.
    Cambridge,
    /// The smallest y = 2 E_i E_j (1 − cos θ)/Q² first.
    Jade,
}

impl<T: Real> Measure<T> for Algorithm {
    #[inline]
    fn ordering(&self, harder: &Pseudojet<T>, softer: &Pseudojet<T>) -> Rank<T> {
        match self {
            Self::Cambridge => harder.direction.chord2(&softer.direction).into(),
            Self::Jade => self.distance(harder, softer).into(),
            // A wide gluon is at nearly the same distance from all much narrower particles, and
            // which of them it joins changes y3.
            Self::Durham => match softer.direction.chord2_in_parts(&harder.direction) {
                Some((to_axis, rest)) => {
                    let energy2 = softer.momentum.e * softer.momentum.e;
                    Rank::of_sum(energy2 * to_axis, energy2 * rest)
                }
                None => self.distance(harder, softer).into(),
            },
        }
    }

    /// y Q².
    #[inline]
    fn distance(&self, harder: &Pseudojet<T>, softer: &Pseudojet<T>) -> T {
        let other = if *self == Self::Jade { harder } else { softer };
        softer.momentum.e * other.momentum.e * harder.direction.chord2(&softer.direction)
    }

    #[inline]
    fn has_own_ordering(&self) -> bool {
        *self == Self::Cambridge
    }
}

/// A jet algorithm. Q is the sum of the energies, and particles without energy are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clustering {
    algorithm: Algorithm,
    recombination: Recombination,
}

fn q2<T: Real>(particles: &[FourVector<T>]) -> T {
    let q: T = particles.iter().map(|p| p.e).sum();
    q * q
}

impl Clustering {
    /// This algorithm with this recombination.
    pub fn new(algorithm: Algorithm, recombination: Recombination) -> Self {
        Self { algorithm, recombination }
    }

    /// An algorithm that merges the pair with the smallest `distance(harder, softer)` first.
    ///
    /// ```
    /// use resum_kinematics::{FourVector, Real};
    /// use resum_observables::tools::{Clustering, Recombination, one_minus_cos};
    ///
    /// /// The three-jet resolution of the Geneva algorithm.
    /// fn geneva<T: Real>(event: &[FourVector<T>]) -> T {
    ///     let y = |a: FourVector<T>, b: FourVector<T>| {
    ///         8.0 / 9.0 * a.e * b.e * one_minus_cos(a, b) / (a.e + b.e).powi(2)
    ///     };
    ///     Clustering::custom(Recombination::EScheme, y).resolution(event, 3)
    /// }
    /// let at = |angle: f64| FourVector::massless(angle.to_radians().sin(), 0.0, angle.to_radians().cos());
    /// assert!((geneva(&[at(0.0), at(120.0), at(240.0)]) - 1.0 / 3.0).abs() < 1e-15);
    /// ```
    pub fn custom<'a, T: Real>(
        recombination: Recombination,
        distance: impl Fn(FourVector<T>, FourVector<T>) -> T + 'a,
    ) -> CustomClustering<'a, T> {
        CustomClustering { recombination, distance: Box::new(distance), ordering: None }
    }

    /// The pseudojets when no more than `jets` are left, and at least one. Nothing is set aside, so
    /// Cambridge merges by angle alone.
    pub fn exclusive_jets<T: Real>(
        &self,
        particles: &[FourVector<T>],
        jets: usize,
    ) -> Vec<FourVector<T>> {
        sequence::exclusive_jets(&self.algorithm, self.recombination, particles, jets)
    }

    /// The largest y_cut that gives at least `jets` jets, or 0 if none does. y3 has `jets` = 3.
    pub fn resolution<T: Real>(&self, particles: &[FourVector<T>], jets: usize) -> T {
        let cut = sequence::resolution(&self.algorithm, self.recombination, particles, jets);
        if cut == 0.0 { cut } else { cut / q2(particles) }
    }

    /// Every merger down to one jet, each with its y.
    pub fn history<T: Real>(&self, particles: &[FourVector<T>]) -> History<T> {
        let mut history = sequence::history(&self.algorithm, self.recombination, particles);
        let per_q2 = T::one() / q2(particles);
        history.mergers.iter_mut().for_each(|merger| merger.distance *= per_q2);
        history
    }
}

type OfPair<'a, T> = Box<dyn Fn(FourVector<T>, FourVector<T>) -> T + 'a>;

/// A jet algorithm with a distance of your own, from [`Clustering::custom`].
///
/// Your functions get the more energetic pseudojet first, and the distance is used as it is, with no
/// division by Q². A function fails by returning NaN: neither is then called again, and the result
/// is NaN. Particles without energy are left out.
pub struct CustomClustering<'a, T> {
    recombination: Recombination,
    distance: OfPair<'a, T>,
    ordering: Option<OfPair<'a, T>>,
}

impl<T: Real> Measure<T> for CustomClustering<'_, T> {
    fn ordering(&self, harder: &Pseudojet<T>, softer: &Pseudojet<T>) -> Rank<T> {
        self.ordering.as_ref().unwrap_or(&self.distance)(harder.momentum, softer.momentum).into()
    }

    fn distance(&self, harder: &Pseudojet<T>, softer: &Pseudojet<T>) -> T {
        (self.distance)(harder.momentum, softer.momentum)
    }

    fn has_own_ordering(&self) -> bool {
        self.ordering.is_some()
    }
}

impl<'a, T: Real> CustomClustering<'a, T> {
    /// Takes the pair with the smallest `ordering(harder, softer)` first. As in the Cambridge
    /// algorithm, the softer of a pair whose distance is above the cut then becomes a jet.
    pub fn ordered_by(self, ordering: impl Fn(FourVector<T>, FourVector<T>) -> T + 'a) -> Self {
        Self { ordering: Some(Box::new(ordering)), ..self }
    }

    /// The pseudojets when no more than `jets` are left, and at least one. Nothing is set aside.
    pub fn exclusive_jets(&self, particles: &[FourVector<T>], jets: usize) -> Vec<FourVector<T>> {
        sequence::exclusive_jets(self, self.recombination, particles, jets)
    }

    /// The largest cut on the distance that gives at least `jets` jets, or 0 if none does.
    pub fn resolution(&self, particles: &[FourVector<T>], jets: usize) -> T {
        sequence::resolution(self, self.recombination, particles, jets)
    }

    /// Every merger down to one jet, each with its distance.
    pub fn history(&self, particles: &[FourVector<T>]) -> History<T> {
        sequence::history(self, self.recombination, particles)
    }
}
