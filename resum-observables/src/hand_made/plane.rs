//! Vectors in the plane transverse to the legs.

use resum_kinematics::Emission;
use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};
use std::thread::LocalKey;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Kt {
    pub x: f64,
    pub y: f64,
}

impl Kt {
    /// The vector of this length along the azimuth of `k`.
    pub fn along(k: &Emission, length: f64) -> Self {
        Self { x: length * k.cos_phi, y: length * k.sin_phi }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn norm2(self) -> f64 {
        self.dot(self)
    }

    pub fn norm(self) -> f64 {
        self.norm2().sqrt()
    }
}

impl Add for Kt {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Kt {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Kt {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// Lends out this thread's emptied buffer, so that the event loop does not allocate.
pub(super) fn with_scratch<T, R>(
    buffer: &'static LocalKey<RefCell<Vec<T>>>,
    work: impl FnOnce(&mut Vec<T>) -> R,
) -> R {
    buffer.with_borrow_mut(|buffer| {
        buffer.clear();
        work(buffer)
    })
}
