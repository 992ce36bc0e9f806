//! Boosts and rotations.

use crate::{FourVector, ThreeVector};
use nalgebra::{Matrix3, Matrix4, Rotation3, Vector3, Vector4};
use std::ops::Mul;

/// A proper Lorentz transformation. `t * p` applies it, and `t * s` applies `s` first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lorentz(Matrix4<f64>);

/// Parameters that describe no Lorentz transformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LorentzError {
    /// A boost at or above the speed of light.
    #[error("a boost needs a speed below 1")]
    Superluminal,
    /// A rotation without an axis or an angle.
    #[error("a rotation needs a finite angle and a finite axis that is not null")]
    BadRotation,
}

fn column(v: ThreeVector) -> Vector3<f64> {
    Vector3::new(v.x, v.y, v.z)
}

impl Lorentz {
    /// The boost that gives a particle at rest this velocity.
    pub fn boost(velocity: ThreeVector) -> Result<Self, LorentzError> {
        if !velocity.is_finite() || velocity.norm2() >= 1.0 {
            return Err(LorentzError::Superluminal);
        }
        let gamma = (1.0 - velocity.norm2()).sqrt().recip();
        let u = column(velocity) * gamma;
        let mut matrix = Self::spatial(Matrix3::identity() + u * u.transpose() / (1.0 + gamma)).0;
        matrix[(0, 0)] = gamma;
        matrix.fixed_view_mut::<3, 1>(1, 0).copy_from(&u);
        matrix.fixed_view_mut::<1, 3>(0, 1).copy_from(&u.transpose());
        Ok(Self(matrix))
    }

    /// The right-handed rotation by `angle` about `axis`.
    pub fn rotation(axis: ThreeVector, angle: f64) -> Result<Self, LorentzError> {
        let axis = axis.unit().filter(|axis| axis.is_finite() && angle.is_finite());
        let axis = column(axis.ok_or(LorentzError::BadRotation)?);
        Ok(Self::spatial(Rotation3::new(axis * angle).into_inner()))
    }

    /// The inverse, g Λᵀ g.
    pub fn inverse(&self) -> Self {
        let metric = Matrix4::from_diagonal(&Vector4::new(1.0, -1.0, -1.0, -1.0));
        Self(metric * self.0.transpose() * metric)
    }

    fn spatial(block: Matrix3<f64>) -> Self {
        let mut matrix = Matrix4::identity();
        matrix.fixed_view_mut::<3, 3>(1, 1).copy_from(&block);
        Self(matrix)
    }
}

impl Mul for Lorentz {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        Self(self.0 * first.0)
    }
}

impl Mul<FourVector> for Lorentz {
    type Output = FourVector;

    fn mul(self, p: FourVector) -> FourVector {
        let q = self.0 * Vector4::new(p.e, p.x, p.y, p.z);
        FourVector::new(q[0], q[1], q[2], q[3])
    }
}
