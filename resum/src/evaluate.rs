//! An observable measured on a user's own events.

use crate::error::{Error, Result};
use crate::warning::Warnings;
use crate::{Definition, Doubt, Progress, Stage, Warning, Watch};
use rayon::prelude::*;
use resum_predict::{FourVector, Observable};

/// The events between two reports of progress.
const BATCH: usize = 4096;

/// An event moves if its total momentum is above this share of its energy.
const MOVING: f64 = 0.1;

/// The values of an observable on events.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluated {
    /// One for each event.
    pub values: Vec<f64>,
    /// What is odd about the events.
    pub warnings: Vec<Warning>,
}

impl Definition {
    /// The value on each event, on all threads.
    ///
    /// The events may have any energy, orientation and masses, and are taken in the frame in which
    /// they are given. A momentum that is all zeros is padding, and is skipped.
    pub fn evaluate<Event>(&self, events: &[Event], watch: &Watch) -> Result<Evaluated>
    where
        Event: IntoIterator<Item = FourVector> + Clone + Sync,
    {
        let (mut values, mut moving) = (Vec::with_capacity(events.len()), 0);
        for batch in events.chunks(BATCH) {
            let first = values.len();
            watch.tell(Progress::Advanced(Stage::Events, first as f64 / events.len() as f64));
            let measure = |(i, event): (usize, &Event)| {
                watch.check()?;
                let is_particle = |p: &FourVector| *p != FourVector::new(0.0, 0.0, 0.0, 0.0);
                let particles: Vec<_> = event.clone().into_iter().collect();
                let in_event = |problem| Error::InEvent { index: first + i, problem };
                require_physical(&particles).map_err(in_event)?;
                let particles: Vec<_> = particles.into_iter().filter(is_particle).collect();
                let value = self.observable().evaluate(&particles);
                Ok((value.map_err(|error| in_event(error.to_string()))?, moves(&particles)))
            };
            for measured in batch.par_iter().enumerate().map(measure).collect::<Vec<Result<_>>>() {
                let (value, moves) = measured?;
                if moves {
                    moving += 1;
                }
                values.push(value);
            }
        }
        // A neutrino that was left out moves a few events. Most of them move in a wrong frame.
        let mut warnings = Warnings::default();
        if 2 * moving > events.len() {
            let place = format!("{moving} of {} events", events.len());
            warnings.at(&place, &[Doubt::NotAtRest]);
        }
        Ok(Evaluated { values, warnings: warnings.0 })
    }
}

fn require_physical(particles: &[FourVector]) -> Result<(), String> {
    const ORDER: &str = "A momentum is (E, px, py, pz), with the energy first";
    if let Some(index) = particles.iter().position(|p| !p.is_finite()) {
        return Err(format!("particle {index} has a component that is NaN or infinite"));
    }
    // Momenta that were printed with few digits are a little off the light cone.
    let slack = 1e-4 * particles.iter().map(|p| p.e.abs()).sum::<f64>();
    let is_unphysical = |p: &FourVector| p.e < 0.0 || p.spatial().norm() > 1.01 * p.e + slack;
    match particles.iter().enumerate().find(|(_, p)| is_unphysical(p)) {
        Some((index, p)) => Err(format!(
            "particle {index} has E = {} and |p| = {}. {ORDER}",
            p.e,
            p.spatial().norm()
        )),
        None if particles.iter().all(|p| p.e == 0.0) => {
            Err("it has no particle with energy, so no value: leave it out".into())
        }
        None => Ok(()),
    }
}

fn moves(particles: &[FourVector]) -> bool {
    let total: FourVector = particles.iter().copied().sum();
    total.spatial().norm() > MOVING * total.e
}
