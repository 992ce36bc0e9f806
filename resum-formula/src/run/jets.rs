//! Clustering, with jets that remember their parents, and with a user's distance called back.

use super::machine::{AnyMachine, Machine};
use super::particles::Particle;
use super::store::{Numbers, Store};
use super::value::{Id, Slot};
use super::*;
use resum_observables::tools::{Algorithm, Clustering, History, Recombination};

/// What to cluster, and how.
#[derive(Clone, Copy)]
pub(super) struct Recipe<'a> {
    pub particles: &'a [Id],
    pub distance: Distance,
    pub scheme: Recombination,
    pub jets: usize,
    pub resolution: bool,
}

/// A routine's result, and whether no list still holds anything that it made.
pub(super) struct Answer {
    slot: Slot,
    left_nothing: bool,
}

pub(super) type Callback<'a> =
    &'a mut dyn FnMut(&mut dyn Numbers, Routine, [Id; 2]) -> Outcome<Answer>;

impl AnyMachine<'_> {
    pub fn cluster(&mut self, call: ClusterCall, to: Slot) -> Outcome<Value> {
        let ClusterCall { distance, scheme, resolution, .. } = call;
        let (jets, fewest) = (self.whole(self.get(call.jets))?, if resolution { 2 } else { 1 });
        if jets < fewest {
            return no_value(&format!("`jets` must be at least {fewest}, but it is {jets}"));
        }
        let particles = &self.particles_of(self.get(call.list))?;
        let recipe = Recipe { particles, distance, scheme, jets: jets as usize, resolution };
        let jets = self.recombine(recipe, to)?;
        if resolution {
            Ok(Value::Real(to))
        } else {
            self.list_of(jets.into_iter().map(Value::Particle))
        }
    }

    /// Undoes the Cambridge clustering, and follows the harder branch.
    pub fn lund(&mut self, list: Value) -> Outcome<Value> {
        let recipe = Recipe {
            particles: &self.particles_of(list)?,
            distance: Distance::Named(Algorithm::Cambridge),
            scheme: Recombination::EScheme,
            jets: 1,
            resolution: false,
        };
        let first_made = self.numbers.next_id();
        let (mut branch, mut splittings) = (self.recombine(recipe, SCRATCH[0])?.pop(), Vec::new());
        while let Some(jet) = branch.filter(|&jet| jet >= first_made) {
            splittings.push(Value::Splitting(jet));
            branch = self.numbers.parents(jet).map(|[harder, _]| harder);
        }
        self.list_of(splittings.into_iter())
    }

    fn recombine(&mut self, recipe: Recipe, to: Slot) -> Outcome<Vec<Id>> {
        let count = recipe.particles.len();
        self.spend(20 + count * count * (10 + self.numbers.cost() / 4))?;
        self.require_room(count * (count + 50) * self.numbers.bytes_of_a_number())?;
        let (program, memory) = (self.program, &mut *self.memory);
        self.numbers.cluster(recipe, to, &mut |numbers, routine, pair| match (&mut *numbers
            as &mut dyn Any)
            .downcast_mut::<Store<f64>>()
        {
            Some(numbers) => Machine { program, memory, numbers }.answer(routine, pair),
            None => Machine { program, memory, numbers }.answer(routine, pair),
        })
    }
}

impl<N: Numbers + ?Sized> Machine<'_, N> {
    fn answer(&mut self, routine: Routine, pair: [Id; 2]) -> Outcome<Answer> {
        self.spend(10 + routine.length as usize)?;
        self.require_room(0)?;
        for (register, id) in routine.arguments.into_iter().zip(pair) {
            self.assign(register, Value::Particle(id));
        }
        let mark = self.memory.lists.mark();
        let earlier = std::mem::replace(&mut self.memory.lists.oldest_changed, u32::MAX);
        let slot = self.run(routine.start)?;
        let lists = &mut self.memory.lists;
        let left_nothing = lists.oldest_changed >= mark.lists;
        lists.oldest_changed = lists.oldest_changed.min(earlier);
        if left_nothing {
            lists.release(mark);
        }
        Ok(Answer { slot, left_nothing })
    }
}

impl<T: Real> Store<T> {
    pub fn recombine(&mut self, recipe: Recipe, to: Slot, callback: Callback) -> Outcome<Vec<Id>> {
        let Recipe { scheme, jets, .. } = recipe;
        let mut ids = recipe.particles.to_vec();
        ids.retain(|&id| self.momentum(id).e > 0.0);
        let momenta = self.momenta(&ids);
        let history = match recipe.distance {
            Distance::Named(algorithm) if recipe.resolution => {
                // The tool divides by the energy of the list, and a formula by that of the event.
                let share = momenta.iter().map(|p| p.e).sum::<T>() / self.q();
                let y = Clustering::new(algorithm, scheme).resolution(&momenta, jets);
                self.reals[to as usize] = y * share * share;
                None
            }
            Distance::Named(algorithm) => {
                Some(Clustering::new(algorithm, scheme).history(&momenta))
            }
            Distance::Own { distance, ordering } => {
                let state = RefCell::new((&mut *self, callback, Ok(())));
                let ask = |routine, a, b| {
                    let (store, callback, failure) = &mut *state.borrow_mut();
                    store.ask(callback, routine, a, b).unwrap_or_else(|mistake| {
                        *failure = Err(mistake);
                        f64::NAN.into()
                    })
                };
                let mut clustering = Clustering::custom(scheme, |a, b| ask(distance, a, b));
                if let Some(ordering) = ordering {
                    clustering = clustering.ordered_by(move |a, b| ask(ordering, a, b));
                }
                let (history, y) = match recipe.resolution {
                    true => (None, clustering.resolution(&momenta, jets)),
                    false => (Some(clustering.history(&momenta)), T::zero()),
                };
                drop(clustering);
                state.into_inner().2?;
                self.reals[to as usize] = y;
                history
            }
        };
        match history {
            Some(history) => self.jets(ids, &history, recipe),
            None if self.get(to).is_finite() => Ok(Vec::new()),
            None => no_value("the resolution is not finite"),
        }
    }

    /// A user's function of two pseudojets.
    fn ask(
        &mut self,
        callback: Callback,
        routine: Routine,
        a: FourVector<T>,
        b: FourVector<T>,
    ) -> Outcome<T> {
        let (reals, particles) = (self.reals.len(), self.particles.len());
        let pair = [a, b].map(|momentum| self.add(Particle::new(momentum)));
        let Answer { slot, left_nothing } = callback(self, routine, pair)?;
        let value = self.get(slot);
        if left_nothing {
            self.reals.truncate(reals);
            self.particles.truncate(particles);
        }
        Ok(value)
    }

    /// Repeats the mergers on the `live` particles, until as many jets are left as were asked for.
    fn jets(
        &mut self,
        mut live: Vec<Id>,
        history: &History<T>,
        recipe: Recipe,
    ) -> Outcome<Vec<Id>> {
        for merger in history.mergers().iter().take(live.len().saturating_sub(recipe.jets)) {
            let mut take = |momentum| {
                let position = live.iter().position(|&id| self.momentum(id) == momentum)?;
                Some(live.swap_remove(position))
            };
            let (Some(a), Some(b)) = (take(merger.harder), take(merger.softer)) else {
                return no_value("these momenta are too large to cluster");
            };
            let mut jet = Particle::new(merger.merged);
            let is_harder = self.spatial(a).norm2() >= self.spatial(b).norm2();
            jet.parents = Some(if is_harder { [a, b] } else { [b, a] });
            jet.mass2 = Some(match recipe.scheme {
                Recombination::EScheme => self.mass2_of_pair(a, b),
                _ => T::zero(),
            });
            live.push(self.add(jet));
        }
        let energy = |&id: &Id| self.momentum(id).e;
        live.sort_by(|a, b| energy(b).partial_cmp(&energy(a)).unwrap_or(std::cmp::Ordering::Equal));
        Ok(live)
    }
}
