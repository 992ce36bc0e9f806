//! Three- and four-vectors over any [`Real`].

use crate::Real;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// A spatial vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThreeVector<T = f64> {
    /// The x component.
    pub x: T,
    /// The y component.
    pub y: T,
    /// The z component.
    pub z: T,
}

/// A four-momentum, with the metric (+, −, −, −).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FourVector<T = f64> {
    /// The energy.
    pub e: T,
    /// The x component.
    pub x: T,
    /// The y component.
    pub y: T,
    /// The z component.
    pub z: T,
}

macro_rules! vector_space {
    ($vector:ident: $($c:ident),*) => {
        impl<T: Real> $vector<T> {
            /// The vector with these components.
            pub fn new($($c: T),*) -> Self {
                Self { $($c),* }
            }

            /// The null vector.
            pub fn zero() -> Self {
                Self { $($c: T::zero()),* }
            }

            /// Whether every component is finite.
            pub fn is_finite(self) -> bool {
                $(self.$c.is_finite())&&*
            }

            /// The same vector with `convert` applied to each component, as in `p.map(T::from)`.
            pub fn map<U>(self, convert: impl Fn(T) -> U) -> $vector<U> {
                $vector { $($c: convert(self.$c)),* }
            }
        }

        impl<T: Real> Add for $vector<T> {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self { $($c: self.$c + other.$c),* }
            }
        }

        impl<T: Real> Sub for $vector<T> {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self { $($c: self.$c - other.$c),* }
            }
        }

        impl<T: Real> Neg for $vector<T> {
            type Output = Self;
            fn neg(self) -> Self {
                Self { $($c: -self.$c),* }
            }
        }

        impl<T: Real> Mul<T> for $vector<T> {
            type Output = Self;
            fn mul(self, factor: T) -> Self {
                Self { $($c: self.$c * factor),* }
            }
        }

        impl<T: Real> AddAssign for $vector<T> {
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl<T: Real> SubAssign for $vector<T> {
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }

        impl<T: Real> Sum for $vector<T> {
            fn sum<I: Iterator<Item = Self>>(vectors: I) -> Self {
                vectors.fold(Self::zero(), Add::add)
            }
        }

        impl<'a, T: Real> Sum<&'a Self> for $vector<T> {
            fn sum<I: Iterator<Item = &'a Self>>(vectors: I) -> Self {
                vectors.copied().sum()
            }
        }
    };
}

vector_space!(ThreeVector: x, y, z);
vector_space!(FourVector: e, x, y, z);

impl<T: Real> ThreeVector<T> {
    /// The scalar product.
    pub fn dot(self, other: Self) -> T {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// The vector product.
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    /// The squared length.
    pub fn norm2(self) -> T {
        self.dot(self)
    }

    /// The length.
    pub fn norm(self) -> T {
        self.norm2().sqrt()
    }

    /// The direction, or `None` for the null vector.
    pub fn unit(self) -> Option<Self> {
        let norm = self.norm();
        (norm > 0.0).then(|| self * (1.0 / norm))
    }

    /// The angle to `other`, accurate also near 0 and π.
    pub fn angle(self, other: Self) -> T {
        self.cross(other).norm().atan2(self.dot(other))
    }
}

impl<T: Real> FourVector<T> {
    /// The massless momentum with these spatial components.
    pub fn massless(x: T, y: T, z: T) -> Self {
        Self::new(ThreeVector::new(x, y, z).norm(), x, y, z)
    }

    /// The momentum with light-cone components k⁻ = E + k_z and k⁺ = E − k_z
    /// (arXiv:1906.11258, section 3).
    pub fn from_light_cone(minus: T, plus: T, x: T, y: T) -> Self {
        Self::new(0.5 * (minus + plus), x, y, 0.5 * (minus - plus))
    }

    /// The spatial part.
    pub fn spatial(self) -> ThreeVector<T> {
        ThreeVector::new(self.x, self.y, self.z)
    }

    /// The Minkowski product.
    pub fn dot(self, other: Self) -> T {
        self.e * other.e - self.spatial().dot(other.spatial())
    }

    /// The squared invariant mass.
    pub fn mass2(self) -> T {
        self.dot(self)
    }

    /// k⁻ = n̄·k, the large component of a momentum along +z.
    pub fn minus(self) -> T {
        self.e + self.z
    }

    /// k⁺ = n·k, the large component of a momentum along −z.
    pub fn plus(self) -> T {
        self.e - self.z
    }

    /// The squared momentum transverse to z.
    pub fn kt2(self) -> T {
        self.x * self.x + self.y * self.y
    }

    /// The momentum transverse to z.
    pub fn kt(self) -> T {
        self.kt2().sqrt()
    }

    /// The rapidity ½ ln(k⁻/k⁺) along z.
    pub fn rapidity(self) -> T {
        0.5 * (self.minus() / self.plus()).ln()
    }

    /// The azimuth about z, from the x axis.
    pub fn azimuth(self) -> T {
        self.y.atan2(self.x)
    }
}
