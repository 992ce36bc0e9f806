//! How small V can be when a hard emission is present.
//!
//! If the probability of V < x falls only as x^k, the weight V^(−R′) has an infinite variance from
//! R′ = k/2, and F itself diverges from R′ = k.

use crate::Error;
use crate::estimators::{Ensemble, Subject};
use crate::points::Sequence;
use rayon::prelude::*;
use resum_kinematics::{Emission, Leg};
use resum_scet::Densities;
use serde::{Deserialize, Serialize};

/// The ensemble that is probed: dense enough for several hard emissions to cancel.
const R_PRIME: f64 = 2.0;

/// The lower tail of V, in units of the largest ζ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tail {
    /// A cautious k, if small values occur at all.
    pub index: Option<f64>,
    /// The smallest V that was seen.
    pub floor: f64,
    /// The mean of ln V, which tells two observables of the same name apart.
    pub fingerprint: f64,
}

/// `x` to `digits` significant digits, so that the last bits of a maths library do not show.
pub(crate) fn rounded(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

impl Tail {
    /// Measures the tail with a seed of its own, so that it is a property of the observable.
    pub fn probe(subject: &Subject) -> Result<Self, Error> {
        let p = subject.properties;
        let legs = Densities::new(subject.qcd, &p.scaling, 0.5 * p.scaling.landau_pole())?;
        let cutoff = 1e-2_f64.powf(p.soft_power.recip()).max(1e-100);
        let ensemble = Ensemble::new(legs, cutoff, p.depends_on_rapidity).with_r_prime(R_PRIME);
        let sample = |events: u64| {
            let batch = |replica| {
                let (mut sequence, mut soft) = (Sequence::new(0, replica, 0, true), Vec::new());
                let event = |_| {
                    ensemble.draw(sequence.next(), &mut soft);
                    subject.v_sc(&soft).map(f64::ln)
                };
                (0..events / 16).map(event).collect::<Result<Vec<_>, Error>>()
            };
            let batches: Vec<_> = (0..16).into_par_iter().map(batch).collect();
            let mut logs = batches.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
            logs.sort_by(f64::total_cmp);
            Ok::<_, Error>(logs)
        };

        let mut logs = sample(1 << 10)?;
        let fingerprint = logs.iter().sum::<f64>() / logs.len() as f64;
        let mut index = None;
        if logs[0].exp() < 0.3 * p.d {
            logs = sample(if p.numeric { 1 << 16 } else { 1 << 19 })?;
            // Hill's estimator on the lowest values, less two standard errors and 5% for a tail that
            // is not yet a pure power.
            let count = logs.len() / 256;
            let excess: f64 = logs[..count].iter().map(|l| logs[count] - l).sum();
            let k = count as f64 / excess * (0.95 - 2.0 / (count as f64).sqrt());
            index = k.is_finite().then(|| rounded(k, 3));
        }

        let mut wide = 1.0_f64;
        for leg in Leg::BOTH {
            let k = Emission::new(leg, 1.0, 0.0, 1.0);
            wide = wide.min(subject.v_wa(&[], k, 0.0)? / subject.v_sc(&[k])?);
        }
        let floor = rounded(logs[0].exp() * wide, 3);
        Ok(Self { index, floor, fingerprint: rounded(fingerprint + 100.0, 8) })
    }

    /// The R′ from which errors cannot be trusted. It is a sixth below k/2, because a sample's
    /// spread underestimates a variance that is about to diverge.
    pub fn heavy_from(&self) -> Option<f64> {
        self.index.map(|k| k / 2.4)
    }

    pub fn is_heavy(&self, r_prime: f64) -> bool {
        self.heavy_from().is_some_and(|from| r_prime >= from)
    }
}
