//! The fixed-order distribution that a resummation is matched to.

mod binned;
mod leading;
mod numerics;
mod three_partons;

pub use binned::CoefficientBin;
pub(crate) use numerics::gauss;
pub use three_partons::{leading_order, three_parton_end};

use crate::error::{Error, check, require_theory};
use binned::Binned;
use leading::Leading;
use num_dual::Dual64;
use resum_kinematics::Scaling;
use resum_observables::Observable;
use resum_scet::Qcd;
use three_partons::ThreePartons;

/// K1 and K2 in σ_tot/σ_Born = 1 + K1 ᾱ + K2 ᾱ², with ᾱ = αs(Q)/2π.
pub(crate) fn total_cross_section(qcd: &Qcd) -> [f64; 2] {
    const ZETA3: f64 = 1.202_056_903_159_594_3;
    let second =
        -1.5 * qcd.cf() + qcd.ca() * (61.5 - 44.0 * ZETA3) + qcd.tf_nf() * (16.0 * ZETA3 - 22.0);
    [1.5 * qcd.cf(), 0.25 * qcd.cf() * second]
}

/// One bin of one higher order, raised by its statistical error.
#[derive(Clone, Copy)]
pub(crate) struct Bump {
    order: usize,
    bin: usize,
}

/// Σ/σ_tot = 1 + A ᾱ + B ᾱ² + C ᾱ³ at μ = Q. A is computed here; B and C come from histograms.
#[derive(Clone, Debug)]
pub struct FixedOrder {
    name: String,
    qcd: Qcd,
    leading: Leading,
    higher: Vec<Binned>,
    limits: (f64, f64),
}

impl FixedOrder {
    /// The O(αs) distribution of any observable with these exponents.
    pub fn new(observable: &impl Observable, scaling: &Scaling, qcd: Qcd) -> Result<Self, Error> {
        let leading = Leading::new(&ThreePartons::new(observable)?, &qcd, scaling)?;
        Ok(Self {
            name: observable.name(),
            qcd,
            leading,
            higher: Vec::new(),
            limits: (0.0, f64::INFINITY),
        })
    }

    /// Adds O(αs²) on the first call and O(αs³) on the second. The bins must be for the same n_f,
    /// and must reach the kinematic end.
    pub fn with_next_order(mut self, bins: &[CoefficientBin]) -> Result<Self, Error> {
        let power = self.power() + 1;
        if power > 3 {
            return Err(Error::Unsupported("matching goes up to O(alpha_s^3)"));
        }
        let binned = Binned::new(power, bins)?;
        let (top, end) = (binned.range().1, self.leading.end);
        if top < 0.95 * end {
            let reason = format!(
                "the bins end at v = {top:.4}, below the kinematic end of {} at {end:.4}; check the observable and the axis",
                self.name
            );
            return Err(Error::Coefficients { power, reason });
        }
        self.higher.push(binned);
        self.require_range()
    }

    /// Uses the higher orders only from v = `low` to `high`, for instance above a generator's
    /// cut-off. Outside, they keep the value that they have reached.
    pub fn within(mut self, low: f64, high: f64) -> Result<Self, Error> {
        check(
            "the fixed order's lower limit",
            low,
            (0.0..high).contains(&low),
            "from 0 to below the upper limit",
        )?;
        self.limits = (low, high);
        self.require_range()
    }

    fn require_range(self) -> Result<Self, Error> {
        let (low, high) = self.range();
        if low < high {
            Ok(self)
        } else {
            Err(Error::Unsupported("the fixed-order range holds none of the filled bins"))
        }
    }

    /// The highest power of αs.
    pub fn power(&self) -> usize {
        1 + self.higher.len()
    }

    /// The kinematic end: that of three partons, or of the last filled bin of a higher order.
    pub fn end(&self) -> f64 {
        self.higher.iter().fold(self.leading.end, |end, binned| end.max(binned.range().1))
    }

    /// The range of v in which all orders are used.
    pub fn range(&self) -> (f64, f64) {
        if self.higher.is_empty() {
            return (0.0, self.end());
        }
        let low = self.higher.iter().fold(self.limits.0, |low, binned| low.max(binned.range().0));
        (low, self.limits.1.min(self.end()))
    }

    /// A, B and C at `v`. Those beyond [`FixedOrder::power`] are zero.
    pub fn at(&self, v: f64) -> Result<[f64; 3], Error> {
        check("v", v, v > 0.0, "a positive number")?;
        Ok(self.coefficients(v.into(), None).map(|c| c.re))
    }

    /// Another program's O(αs) histogram over ours, summed over its bins between a twentieth and a
    /// half of the kinematic end. It is 1 if the two share their conventions.
    pub fn ratio_to_leading(&self, bins: &[CoefficientBin]) -> Result<f64, Error> {
        let (mut theirs, mut ours) = (0.0, 0.0);
        for bin in bins
            .iter()
            .filter(|bin| bin.low > 0.05 * self.leading.end && bin.low < 0.5 * self.leading.end)
        {
            theirs += bin.content;
            ours += self.at(bin.high)?[0] - self.at(bin.low)?[0];
        }
        let reason = "none of its bins lies in the bulk of the distribution".into();
        if ours > 0.0 { Ok(theirs / ours) } else { Err(Error::Coefficients { power: 1, reason }) }
    }

    pub(crate) fn coefficients(&self, v: Dual64, bump: Option<Bump>) -> [Dual64; 3] {
        let [k1, k2] = total_cross_section(&self.qcd);
        let over_born = |order: usize| {
            let bumped = bump.filter(|bump| bump.order == order).map(|bump| bump.bin);
            self.higher.get(order).map(|binned| -binned.above(v, bumped))
        };
        let a = self.leading.at(v);
        let b = over_born(0).map_or(0.0.into(), |b| b - a * k1);
        [a, b, over_born(1).map_or(0.0.into(), |c| c - b * k1 - a * k2)]
    }

    /// The independent statistical errors of the higher orders.
    pub(crate) fn bumps(&self) -> impl Iterator<Item = Bump> {
        self.higher.iter().enumerate().flat_map(|(order, binned)| {
            let uncertain = binned.errors.iter().enumerate().filter(|(_, error)| **error != 0.0);
            uncertain.map(move |(bin, _)| Bump { order, bin })
        })
    }

    pub(crate) fn require(&self, observable: &str, qcd: &Qcd) -> Result<(), Error> {
        let what = "the fixed order";
        if self.name != observable {
            return Err(Error::Mismatch {
                what,
                has: self.name.clone(),
                needs: observable.to_owned(),
            });
        }
        require_theory(what, &self.qcd, qcd)
    }
}
