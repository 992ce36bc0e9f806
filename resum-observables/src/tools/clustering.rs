//! Sequential recombination for e⁺e⁻ events.

use resum_kinematics::{FourVector, Real, ThreeVector};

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

/// How two pseudojets become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recombination {
    /// The four-momenta add.
    EScheme,
    /// The energies add, and the result is massless along the more energetic of the two.
    WinnerTakeAll,
}

/// A jet algorithm. Q is the sum of the energies, and particles without energy are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clustering {
    algorithm: Algorithm,
    recombination: Recombination,
}

#[derive(Clone, Copy)]
struct Pseudojet<T> {
    momentum: FourVector<T>,
    direction: ThreeVector<T>,
}

impl<T: Real> Pseudojet<T> {
    fn new(momentum: FourVector<T>) -> Self {
        Self { momentum, direction: momentum.spatial().unit().unwrap_or(ThreeVector::zero()) }
    }

    /// 2 (1 − cos θ), without a cancellation.
    fn angle2(&self, other: &Self) -> T {
        (self.direction - other.direction).norm2()
    }
}

/// The pseudojets, and the lower triangle of the distances that order them.
#[derive(Clone)]
struct State<T> {
    clustering: Clustering,
    jets: Vec<Option<Pseudojet<T>>>,
    distances: Vec<T>,
    count: usize,
}

impl<T: Real> State<T> {
    fn new(clustering: Clustering, particles: &[FourVector<T>]) -> Self {
        let jets: Vec<_> =
            particles.iter().filter(|p| p.e > 0.0).map(|&p| Pseudojet::new(p)).collect();
        let rows = jets.iter().enumerate().flat_map(|(i, a)| jets[..i].iter().map(move |b| (a, b)));
        let distances = rows.map(|(a, b)| clustering.ordering(a, b)).collect();
        Self {
            clustering,
            count: jets.len(),
            jets: jets.into_iter().map(Some).collect(),
            distances,
        }
    }

    fn slot(i: usize, j: usize) -> usize {
        i.max(j) * (i.max(j) - 1) / 2 + i.min(j)
    }

    /// Takes the next pair. If its y Q² is below `cut`, merges it and returns that; if not, sets the
    /// softer aside. There must be two pseudojets.
    fn step(&mut self, cut: Option<T>) -> Option<T> {
        let distances = &self.distances;
        let live = |end: usize| {
            self.jets[..end].iter().enumerate().filter_map(|(i, jet)| Some((i, jet.as_ref()?)))
        };
        let pairs = live(self.jets.len())
            .flat_map(|a| live(a.0).map(move |b| (&distances[Self::slot(a.0, b.0)], a, b)));
        let (_, a, b) = pairs.reduce(|best, pair| if pair.0 < best.0 { pair } else { best })?;
        let ((i, &harder), (j, &softer)) =
            if a.1.momentum.e < b.1.momentum.e { (b, a) } else { (a, b) };
        let y = self.clustering.y(&harder, &softer);
        self.jets[j] = None;
        self.count -= 1;
        if cut.is_some_and(|cut| y >= cut) {
            return None;
        }

        let sum = harder.momentum + softer.momentum;
        let merged = match self.clustering.recombination {
            Recombination::EScheme => Pseudojet::new(sum),
            Recombination::WinnerTakeAll => {
                let ThreeVector { x, y, z } = harder.direction * sum.e;
                Pseudojet { momentum: FourVector::new(sum.e, x, y, z), ..harder }
            }
        };
        self.jets[i] = Some(merged);
        for (k, other) in self.jets.iter().enumerate().filter(|(k, _)| *k != i) {
            if let Some(other) = other {
                self.distances[Self::slot(i, k)] = self.clustering.ordering(&merged, other);
            }
        }
        Some(y)
    }
}

impl Clustering {
    /// This algorithm with this recombination.
    pub fn new(algorithm: Algorithm, recombination: Recombination) -> Self {
        Self { algorithm, recombination }
    }

    /// y Q².
    fn y<T: Real>(&self, a: &Pseudojet<T>, b: &Pseudojet<T>) -> T {
        let (first, second) = (a.momentum.e, b.momentum.e);
        let softer = if first < second { first } else { second };
        a.angle2(b)
            * if self.algorithm == Algorithm::Jade { first * second } else { softer * softer }
    }

    fn ordering<T: Real>(&self, a: &Pseudojet<T>, b: &Pseudojet<T>) -> T {
        if self.algorithm == Algorithm::Cambridge { a.angle2(b) } else { self.y(a, b) }
    }

    /// The pseudojets when no more than `jets` are left, and at least one. Nothing is set aside, so
    /// Cambridge merges by angle alone.
    pub fn exclusive_jets<T: Real>(
        &self,
        particles: &[FourVector<T>],
        jets: usize,
    ) -> Vec<FourVector<T>> {
        let mut state = State::new(*self, particles);
        while state.count > jets.max(1) {
            state.step(None);
        }
        state.jets.iter().flatten().map(|jet| jet.momentum).collect()
    }

    /// The largest y_cut that gives at least `jets` jets, or 0 if none does. y3 has `jets` = 3.
    pub fn resolution<T: Real>(&self, particles: &[FourVector<T>], jets: usize) -> T {
        let (start, jets) = (State::new(*self, particles), jets.max(2));
        if start.count < jets {
            return T::zero();
        }
        // The largest y that merges while `end` are not yet reached, and how many were set aside.
        let run = |cut: Option<T>, end: usize| {
            let (mut state, mut largest, mut aside) = (start.clone(), T::zero(), 0);
            while state.count > end {
                match state.step(cut) {
                    Some(y) => largest = largest.max(y),
                    None => aside += 1,
                }
            }
            (largest, aside)
        };
        let mut cut =
            run(None, if self.algorithm == Algorithm::Cambridge { 1 } else { jets - 1 }).0;
        // Setting a jet aside changes the later mergers, so lower the cut from one change to the next.
        while self.algorithm == Algorithm::Cambridge && cut > 0.0 {
            let (largest, aside) = run(Some(cut), 1);
            if aside + 1 >= jets {
                break;
            }
            cut = largest;
        }
        cut / particles.iter().map(|p| p.e).sum::<T>().powi(2)
    }
}
