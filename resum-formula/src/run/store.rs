//! The numbers and momenta of one run, at one precision.

use super::jets::{Callback, Recipe};
use super::particles::Particle;
use super::value::{Id, Slot};
use super::*;
use crate::syntax::Operator;
use resum_kinematics::ThreeVector;
use std::cmp::Ordering;

/// Its fourth power is still finite.
const LARGEST_COMPONENT: f64 = 1e70;

/// A way to make a particle or a vector.
#[derive(Clone, Copy)]
pub(super) enum Combination<'a> {
    Copy(Id),
    Sum(Id, Id),
    Difference(Id, Id),
    Times(Id, Slot),
    Spatial(Id),
    Cross(Id, Id),
    Unit(Id),
    Components([Slot; 3]),
    ThrustAxis,
    MajorAxis(&'a [Id]),
    SpherocityAxis(&'a [Id]),
}

/// A number that particles or vectors give.
#[derive(Clone, Copy)]
pub(super) enum Measure<'a> {
    Angle(Id, Id),
    OneMinusCos(Id, Id),
    Dot(Id, Id),
    Norm(Id),
    Mass2(&'a [Id]),
}

/// A [`Store`] without its precision. Results go to the slot `to`.
pub(super) trait Numbers: Any {
    fn erased(&mut self) -> &mut dyn Numbers;
    /// How many particles the event has. Their ids come first.
    fn particles(&self) -> usize;
    /// The id that the next particle to be made will have.
    fn next_id(&self) -> Id;
    fn bytes(&self) -> usize;
    fn bytes_of_a_number(&self) -> usize;
    /// The steps that an exponential or the like counts for, beyond the first.
    fn cost(&self) -> usize;

    #[inline]
    fn cost_of(&self, field: Field) -> usize {
        if matches!(field, Field::Phi | Field::Theta | Field::Eta) { self.cost() } else { 0 }
    }

    fn set(&mut self, to: Slot, value: f64);
    fn copy(&mut self, to: Slot, from: Slot);
    /// Copies a number to a new slot.
    fn keep(&mut self, from: Slot) -> Slot;
    fn rough(&self, slot: Slot) -> f64;
    fn is_zero(&self, slot: Slot) -> bool;
    fn compare(&self, a: Slot, b: Slot) -> Ordering;
    /// Returns its further steps.
    fn arithmetic(&mut self, operator: Operator, to: Slot, a: Slot, b: Slot) -> Outcome<usize>;
    /// Returns its further steps.
    fn math(&mut self, function: Math, to: Slot, a: Slot) -> Outcome<usize>;

    /// Returns whether `field` is one of a particle's numbers.
    fn component(&mut self, field: Field, to: Slot, id: Id) -> bool;
    fn is_forward(&mut self, id: Id) -> bool;
    fn measure_event(&mut self, field: Field, to: Slot);
    fn measure(&mut self, measure: Measure, to: Slot);
    fn combine(&mut self, how: Combination) -> Outcome<Id>;

    /// The one with the larger momentum first.
    fn parents(&self, id: Id) -> Option<[Id; 2]>;
    fn measure_splitting(&mut self, field: Field, to: Slot, harder: Id, softer: Id);
    /// The jets by falling energy, or none if the recipe asks for a resolution.
    fn cluster(&mut self, recipe: Recipe, to: Slot, callback: Callback) -> Outcome<Vec<Id>>;
}

pub(super) struct Store<T> {
    pub reals: Vec<T>,
    /// The event's particles, and then the jets and vectors that were made.
    pub particles: Vec<Particle<T>>,
    pub count: usize,
    pub reading: Reading,
    /// The thrust axis and the observables of the event, once they were asked for.
    pub axis: Option<ThreeVector<T>>,
    pub measured: Vec<(Field, T)>,
    /// Whether a particle on the axis has given its rapidity.
    pub met_axis: bool,
}

impl<T: Real> Store<T> {
    pub fn new() -> Self {
        Self {
            reals: Vec::new(),
            particles: Vec::new(),
            count: 0,
            reading: Reading { along_z: false, on_axis: OnAxis::Undefined },
            axis: None,
            measured: Vec::new(),
            met_axis: false,
        }
    }

    pub fn start(&mut self, program: &Program, event: &[FourVector<T>], reading: Reading) {
        self.reals.resize(program.registers.len(), T::zero());
        for &(register, value) in &program.constants {
            self.set(register, value);
        }
        if let Some(register) = program.pi {
            self.reals[register as usize] = T::pi();
        }
        self.particles.clear();
        self.particles.extend(event.iter().map(|&p| Particle::new(p)));
        self.measured.clear();
        (self.count, self.reading, self.axis, self.met_axis) = (event.len(), reading, None, false);
    }

    /// The definition's value. Rounding may have put a true 0 just below it.
    pub fn result(&self, slot: Slot) -> T {
        let value = self.reals[slot as usize];
        if value <= 0.0 && value > -1024.0 * T::epsilon() { T::zero() } else { value }
    }

    /// The event's total energy.
    pub fn q(&self) -> T {
        self.particles[..self.count].iter().map(|p| p.momentum.e).sum()
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> T {
        self.reals[slot as usize]
    }
}

impl<T: Real> Numbers for Store<T> {
    fn erased(&mut self) -> &mut dyn Numbers {
        self
    }

    fn particles(&self) -> usize {
        self.count
    }

    fn next_id(&self) -> Id {
        self.particles.len() as Id
    }

    fn bytes_of_a_number(&self) -> usize {
        size_of::<T>()
    }

    fn bytes(&self) -> usize {
        size_of_val(self.reals.as_slice()) + size_of_val(self.particles.as_slice())
    }

    #[inline]
    fn cost(&self) -> usize {
        (T::BITS as usize / 256).pow(2)
    }

    #[inline]
    fn set(&mut self, to: Slot, value: f64) {
        self.reals[to as usize] = value.into();
    }

    #[inline]
    fn copy(&mut self, to: Slot, from: Slot) {
        self.reals[to as usize] = self.get(from);
    }

    fn keep(&mut self, from: Slot) -> Slot {
        self.reals.push(self.get(from));
        self.reals.len() as Slot - 1
    }

    #[inline]
    fn rough(&self, slot: Slot) -> f64 {
        self.get(slot).to_f64()
    }

    #[inline]
    fn is_zero(&self, slot: Slot) -> bool {
        self.get(slot) == 0.0
    }

    #[inline]
    fn compare(&self, a: Slot, b: Slot) -> Ordering {
        self.get(a).partial_cmp(&self.get(b)).unwrap_or(Ordering::Equal)
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Operator, to: Slot, a: Slot, b: Slot) -> Outcome<usize> {
        let (a, b) = (self.get(a), self.get(b));
        let (value, cost) = match operator {
            Operator::Add | Operator::AddInPlace => (a + b, 0),
            Operator::Subtract => (a - b, 0),
            Operator::Multiply => (a * b, 0),
            Operator::Divide => (a / b, 0),
            Operator::Power if b == 2.0 => (a * a, 0),
            _ => (self.slow_arithmetic(operator, a, b)?, self.cost()),
        };
        self.reals[to as usize] =
            if value.is_finite() { value } else { self.not_finite(operator, b, value)? };
        Ok(cost)
    }

    #[inline(always)]
    fn math(&mut self, function: Math, to: Slot, a: Slot) -> Outcome<usize> {
        let x = self.get(a);
        let (value, cost) = match function {
            Math::Minus => (-x, 0),
            Math::Abs => (x.abs(), 0),
            Math::Exp => (x.exp(), self.cost()),
            Math::Sqrt if x > 0.0 => (x.sqrt(), self.cost()),
            _ => (self.function(function, x)?, self.cost()),
        };
        self.reals[to as usize] = value;
        Ok(cost)
    }

    #[inline(always)]
    fn component(&mut self, field: Field, to: Slot, id: Id) -> bool {
        let Some(value) = self.number_of(field, id) else { return false };
        self.reals[to as usize] = value;
        true
    }

    #[inline]
    fn is_forward(&mut self, id: Id) -> bool {
        self.along(id) >= 0.0
    }

    fn measure_event(&mut self, field: Field, to: Slot) {
        self.reals[to as usize] = self.event_value(field);
    }

    fn measure(&mut self, measure: Measure, to: Slot) {
        self.reals[to as usize] = self.measured(measure);
    }

    fn combine(&mut self, how: Combination) -> Outcome<Id> {
        let particle = self.combined(how)?;
        let FourVector { e, x, y, z } = particle.momentum.map(T::to_f64);
        if ![e, x, y, z].iter().all(|component| component.abs() < LARGEST_COMPONENT) {
            return no_value("this vector is too large");
        }
        Ok(self.add(particle))
    }

    fn parents(&self, id: Id) -> Option<[Id; 2]> {
        self.particles[id as usize].parents
    }

    fn measure_splitting(&mut self, field: Field, to: Slot, harder: Id, softer: Id) {
        self.reals[to as usize] = self.splitting(field, harder, softer);
    }

    fn cluster(&mut self, recipe: Recipe, to: Slot, callback: Callback) -> Outcome<Vec<Id>> {
        self.recombine(recipe, to, callback)
    }
}
