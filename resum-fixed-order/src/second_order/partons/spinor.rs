//! Two-component spinors. With the jets along z, the small component of a collinear parton keeps
//! all of its digits, at any angle.

use resum_kinematics::{FourVector, Real};
use std::ops::{Add, Mul, Neg, Sub};

/// A complex number over any [`Real`], which the complex types of other crates do not take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T: Real> Complex<T> {
    pub fn real(re: T) -> Self {
        Self { re, im: T::zero() }
    }

    /// e^(iφ) from tan(φ/2), so that its size is 1 to all the digits of `T`.
    pub fn phase(tan_half: f64) -> Self {
        let t = T::from(tan_half);
        Self { re: 1.0 - t * t, im: 2.0 * t }.scaled(1.0 / (1.0 + t * t))
    }

    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    pub fn norm2(self) -> T {
        self.dot(self)
    }

    /// Re(`self` `other`*).
    pub fn dot(self, other: Self) -> T {
        self.re * other.re + self.im * other.im
    }

    pub fn scaled(self, factor: T) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}

impl<T: Real> Add for Complex<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<T: Real> Sub for Complex<T> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<T: Real> Neg for Complex<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<T: Real> Mul for Complex<T> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

/// |p⟩ of a massless momentum: E + p_z = |`up`|², E − p_z = |`down`|², p_x + i p_y = `down` `up`*.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spinor<T> {
    pub up: Complex<T>,
    pub down: Complex<T>,
}

impl<T: Real> Spinor<T> {
    /// ⟨`self` `other`⟩, whose squared size is 2 p·q.
    pub fn bracket(self, other: Self) -> Complex<T> {
        self.up * other.down - self.down * other.up
    }

    /// [p| from |p⟩, and back.
    pub fn conj(self) -> Self {
        Self { up: self.up.conj(), down: self.down.conj() }
    }

    pub fn scaled(self, factor: T) -> Self {
        Self { up: self.up.scaled(factor), down: self.down.scaled(factor) }
    }

    pub fn momentum(self) -> FourVector<T> {
        let across = self.down * self.up.conj();
        FourVector::from_light_cone(self.up.norm2(), self.down.norm2(), across.re, across.im)
    }
}

impl<T: Real> Add for Spinor<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { up: self.up + other.up, down: self.down + other.down }
    }
}

impl<T: Real> Mul<Complex<T>> for Spinor<T> {
    type Output = Self;
    fn mul(self, factor: Complex<T>) -> Self {
        Self { up: self.up * factor, down: self.down * factor }
    }
}
