//! Zeros and maxima of functions that may have kinks and steps.

use super::FirstOrderError;

type Function<'a> = &'a dyn Fn(f64) -> Result<f64, FirstOrderError>;

/// A point of a function's graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub x: f64,
    pub y: f64,
}

/// Where ln(V/v) is positive on x ≥ 0, as the ends of the ranges, rising.
///
/// It is followed outwards until it has stayed well below zero.
pub(super) fn positive_ranges(f: Function) -> Result<Vec<f64>, FirstOrderError> {
    const WELL_BELOW: f64 = -2.0;
    // Every line is followed through the hard region, where V may still rise.
    const HARD: f64 = 4.0;
    let mut search = Search { f, zeros: Vec::new(), evaluations: 0 };
    let mut last = search.sample(0.0)?;
    if last.y > 0.0 {
        search.zeros.push(0.0);
    }
    let mut step = 0.3;
    loop {
        let next = search.sample(last.x + step)?;
        if next.y > last.y || last.y >= WELL_BELOW {
            search.between(last, next)?;
        } else if next.x > HARD {
            return Ok(search.zeros);
        }
        // The steps double, but do not go far past the end, where digits are dear.
        let fall = (last.y - next.y) / step;
        step = next.x;
        if next.x > HARD && fall > 0.0 {
            step = step.min((next.y - WELL_BELOW).max(0.0) / fall + 0.5);
        }
        last = next;
    }
}

struct Search<'a> {
    f: Function<'a>,
    zeros: Vec<f64>,
    evaluations: usize,
}

impl Search<'_> {
    fn sample(&mut self, x: f64) -> Result<Sample, FirstOrderError> {
        self.evaluations += 1;
        if self.evaluations > 20_000 {
            return Err(FirstOrderError::Erratic);
        }
        // The floor gives V = 0 a value.
        Ok(Sample { x, y: (self.f)(x)?.max(-12.0) })
    }

    /// Halves the range until each part is straight or far from zero. A step or a kink keeps a
    /// part bent however short it is, so it is followed for as long as it could hide a zero.
    fn between(&mut self, low: Sample, high: Sample) -> Result<(), FirstOrderError> {
        let width = high.x - low.x;
        let crosses = |a: Sample, b: Sample| (a.y > 0.0) != (b.y > 0.0);
        if width < 1e-7 {
            self.zeros.extend(crosses(low, high).then_some(low.x.midpoint(high.x)));
            return Ok(());
        }
        let middle = self.sample(low.x.midpoint(high.x))?;
        let bend = (middle.y - low.y.midpoint(high.y)).abs();
        if bend < 0.01 * (high.y - low.y).abs().min(0.3) + 1e-13 {
            for (a, b) in [(low, middle), (middle, high)] {
                if crosses(a, b) {
                    let zero = self.root(a, b)?;
                    self.zeros.push(zero);
                }
            }
            return Ok(());
        }
        let nearest = low.y.abs().min(middle.y.abs()).min(high.y.abs());
        let far = nearest > 4.0 * bend && !crosses(low, middle) && !crosses(middle, high);
        // Where V itself has a zero, its logarithm dips without limit between two samples.
        let may_dip = low.y > 0.0 && bend > 0.05 && width > 1e-3;
        if far && !may_dip {
            return Ok(());
        }
        self.between(low, middle)?;
        self.between(middle, high)
    }

    /// The zero between two samples of opposite sign, by the Anderson-Björck method.
    fn root(&mut self, mut old: Sample, mut new: Sample) -> Result<f64, FirstOrderError> {
        for _ in 0..60 {
            let x = new.x - new.y * (new.x - old.x) / (new.y - old.y);
            if (x - new.x).abs() < 1e-9 {
                return Ok(x);
            }
            let next = self.sample(x)?;
            if (next.y > 0.0) == (new.y > 0.0) {
                let factor = 1.0 - next.y / new.y;
                old.y *= if factor > 0.0 { factor } else { 0.5 };
            } else {
                old = new;
            }
            new = next;
        }
        Ok(new.x)
    }
}

/// The highest point between `low` and `high`, both included, by golden sections.
pub(super) fn maximum(mut low: f64, mut high: f64, f: Function) -> Result<Sample, FirstOrderError> {
    const GOLDEN: f64 = 0.381_966_011_250_105_2;
    let sample = |x: f64| f(x).map(|y| Sample { x, y });
    let ends = [sample(low)?, sample(high)?];
    let mut best = sample(low + GOLDEN * (high - low))?;
    while high - low > 1e-11 {
        let far_end = if best.x - low > high - best.x { low } else { high };
        let trial = sample(best.x + GOLDEN * (far_end - best.x))?;
        let worse = if trial.y > best.y { std::mem::replace(&mut best, trial) } else { trial };
        if worse.x < best.x {
            low = worse.x;
        } else {
            high = worse.x;
        }
    }
    Ok(ends.into_iter().fold(best, |best, end| if end.y >= best.y { end } else { best }))
}
