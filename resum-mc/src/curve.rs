//! The transfer function as a function of λ.
//!
//! The range is cut into panels, on each of which a polynomial in y = −ln(1 − λ/λ_pole) runs
//! through nine nodes. The NNLL terms are multiplied by 1 − λ/λ_pole first. With a heavy tail the
//! first panel is longer, and is fitted instead.

use crate::chebyshev::{self, Series};
use crate::estimators::{ROW, Row, expansion_radius};
use crate::plan::Plan;
use crate::smoothing::{Datum, Smoothing, expected_variance, fit, weights};
use crate::transfer::{Varied, correction};
use crate::{Derivatives, Domain, Error, Estimate, Expansion, TransferPoint};
use num_dual::{Dual3_64, DualNum};
use resum_kinematics::rounded;

pub(crate) const NODES: usize = 9;

/// The columns of a panel: ln F_NLL, the six terms, and their sum.
const LN_F: usize = 0;
const SUM: usize = ROW;

fn stretched(lambda: f64, pole: f64) -> f64 {
    -(-lambda / pole).ln_1p()
}

/// The λ of all nodes. Neighbouring panels share one, which makes the table continuous.
pub(crate) fn nodes(edges: &[f64], pole: f64) -> Vec<f64> {
    let mut lambdas = vec![edges[0]];
    for edge in edges.windows(2) {
        let (low, high) = (stretched(edge[0], pole), stretched(edge[1], pole));
        let lambda = |x: f64| rounded(-pole * (-low - 0.5 * (1.0 + x) * (high - low)).exp_m1(), 11);
        lambdas.extend(chebyshev::nodes(NODES).skip(1).take(NODES - 2).map(lambda));
        lambdas.push(edge[1]);
    }
    lambdas
}

/// A panel's range of λ, and its variable.
#[derive(Clone, Copy, Debug)]
struct Span {
    end: f64,
    pole: f64,
    /// The range of y.
    low: f64,
    high: f64,
}

impl Span {
    fn new(nodes: &[TransferPoint], pole: f64) -> Self {
        let (start, end) = (nodes[0].lambda, nodes[nodes.len() - 1].lambda);
        Self { end, pole, low: stretched(start, pole), high: stretched(end, pole) }
    }

    /// The position of λ from −1 to 1, and the factor that the terms are stored without.
    #[inline]
    fn locate(&self, lambda: f64) -> (Dual3_64, Dual3_64) {
        let w = Dual3_64::from_re(lambda).derivative() * -self.pole.recip() + 1.0;
        ((w.ln() + self.low) * (-2.0 / (self.high - self.low)) - 1.0, w.recip())
    }

    /// λ at the position `x`.
    fn lambda(&self, x: Dual3_64) -> Dual3_64 {
        (-((x + 1.0) * (0.5 * (self.high - self.low)) + self.low)).exp_m1() * -self.pole
    }

    /// What a column holds for the `row` at λ.
    fn stored(&self, lambda: f64, row: &Row, column: usize) -> f64 {
        let w = 1.0 - lambda / self.pole;
        match column {
            LN_F => row[LN_F],
            SUM => w * correction(row),
            _ => w * row[column],
        }
    }
}

/// A node's value, or its slope if the same events are given at a `nearby` λ.
#[derive(Clone, Copy)]
struct Reading<'a> {
    point: &'a TransferPoint,
    nearby: Option<(f64, &'a Varied)>,
}

impl<'a> Reading<'a> {
    fn value(point: &'a TransferPoint) -> Self {
        Self { point, nearby: None }
    }
}

impl Span {
    /// What a reading says of one column, with a weight of 1.
    fn datum(&self, reading: &Reading, variation: usize, column: usize) -> Datum {
        let at = |lambda: f64, rows: &Varied| {
            (self.locate(lambda).0.re, self.stored(lambda, &rows[variation], column))
        };
        let (x, value) = at(reading.point.lambda, &reading.point.rows);
        match reading.nearby.map(|(lambda, rows)| at(lambda, rows)) {
            None => Datum { x, is_slope: false, value, weight: 1.0 },
            Some((next_x, next_value)) => {
                let slope = (next_value - value) / (next_x - x);
                Datum { x: x.midpoint(next_x), is_slope: true, value: slope, weight: 1.0 }
            }
        }
    }

    /// The weights of readings of one kind, for a tail with this `index`.
    fn weights(&self, readings: &[Reading], column: usize, index: f64) -> Vec<f64> {
        let expected = |Reading { point, .. }: &Reading| {
            let w = if column == LN_F { 1.0 } else { 1.0 - point.lambda / self.pole };
            w * w * expected_variance(point.r_prime / index, point.events)
        };
        let measured = |reading: &Reading| {
            let value = |variation| self.datum(reading, variation, column).value;
            Estimate::from_variations(value(0), (1..reading.point.rows.len()).map(value))
                .error
                .powi(2)
        };
        let (expected, measured): (Vec<_>, Vec<_>) =
            readings.iter().map(|r| (expected(r), measured(r))).unzip();
        weights(&expected, &measured)
    }
}

#[derive(Clone, Debug)]
struct Panel {
    span: Span,
    series: [Series; ROW + 1],
}

impl Panel {
    /// The panel through these rows, at the λ of `nodes`.
    fn through(nodes: &[TransferPoint], rows: &[Row], pole: f64) -> Self {
        let span = Span::new(nodes, pole);
        let series = std::array::from_fn(|column| {
            let stored = |(node, row): (&TransferPoint, _)| span.stored(node.lambda, row, column);
            Series::through(&nodes.iter().zip(rows).map(stored).collect::<Vec<_>>())
        });
        Self { span, series }
    }

    fn row(&self, lambda: f64) -> Row {
        let (x, factor) = self.span.locate(lambda);
        let value = |column: usize| self.series[column].at(x).re;
        std::array::from_fn(|i| if i == LN_F { value(i) } else { value(i) * factor.re })
    }
}

/// The table's content, or a one-σ variation of it.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) domain: Domain,
    panels: Vec<Panel>,
    origin: Derivatives,
}

impl Curve {
    #[inline]
    fn panel(&self, lambda: f64) -> Result<&Panel, Error> {
        self.domain.check(lambda)?;
        Ok(&self.panels[self.panels.partition_point(|panel| panel.span.end < lambda)])
    }

    /// The transfer function and its derivatives at λ.
    pub fn at(&self, lambda: f64) -> Result<Derivatives, Error> {
        let Panel { span, series } = self.panel(lambda)?;
        let (x, factor) = span.locate(lambda);
        Ok(Derivatives::new(series[LN_F].at(x), series[SUM].at(x) * factor))
    }

    /// The same at λ = 0, from the [`Expansion`], whose higher derivatives are far more precise.
    pub fn origin(&self) -> &Derivatives {
        &self.origin
    }

    pub(crate) fn row(&self, lambda: f64) -> Result<Row, Error> {
        Ok(self.panel(lambda)?.row(lambda))
    }
}

/// The results of a table's jobs.
pub(crate) struct Results<'a> {
    pub plan: &'a Plan,
    pub points: &'a [TransferPoint],
    /// For each point, the same events at a slightly larger λ.
    pub nearby: &'a [Option<Varied>],
    /// The expansion's own nodes around λ = 0.
    pub near_origin: &'a [Varied],
}

impl Results<'_> {
    /// The central curve, its statistical and systematic variations, and two for the interpolation.
    pub fn curves(&self, domain: Domain, expansion: &Expansion) -> Vec<Curve> {
        let origins = [expansion.central()].into_iter().chain(expansion.variations());
        let fitted = self.plan.smoothing.map(|smoothing| self.fitted(smoothing));
        let curve = |(variation, &origin)| {
            let first = fitted.as_ref().map(|fitted| fitted(variation));
            Curve { domain, panels: self.panels(first, variation), origin }
        };
        let mut curves: Vec<Curve> = origins.enumerate().map(curve).collect();

        let truncated = self.with_truncation_error(&curves[0].panels);
        for columns in [LN_F..=LN_F, LN_F + 1..=SUM] {
            let mut curve = curves[0].clone();
            for (panel, other) in curve.panels.iter_mut().zip(&truncated) {
                panel.series[columns.clone()].clone_from_slice(&other.series[columns.clone()]);
            }
            curves.push(curve);
        }
        curves
    }

    fn panels(&self, fitted: Option<Panel>, variation: usize) -> Vec<Panel> {
        let mut rows: Vec<Row> = self.points.iter().map(|point| point.rows[variation]).collect();
        let (mut panels, mut first) = (Vec::new(), 0);
        if let Some((smoothing, fitted)) = self.plan.smoothing.zip(fitted) {
            // The next panel starts where the fit ends.
            first = smoothing.nodes - 1;
            rows[first] = fitted.row(fitted.span.end);
            panels.push(fitted);
        }
        let pole = self.plan.observable.scaling.landau_pole();
        let groups = self.points[first..].windows(NODES).zip(rows[first..].windows(NODES));
        panels.extend(groups.step_by(NODES - 1).map(|(at, rows)| Panel::through(at, rows, pole)));
        panels
    }

    /// The panel that is fitted to the nodes' values and slopes, for each variation.
    fn fitted(&self, smoothing: Smoothing) -> impl Fn(usize) -> Panel {
        let span = Span::new(&self.points[..smoothing.nodes], smoothing.pole);
        let values: Vec<_> = self.points[..smoothing.nodes].iter().map(Reading::value).collect();
        let slopes = self.points.iter().zip(self.nearby).zip(&self.plan.jobs).take(smoothing.nodes);
        let slopes: Vec<_> = slopes
            .filter_map(|((point, rows), job)| {
                Some(Reading { point, nearby: job.nearby.zip(Some(rows.as_ref()?)) })
            })
            .collect();
        let index = self.plan.tail.index.unwrap_or(f64::INFINITY);
        let weigh =
            |column| [&values, &slopes].map(|kind| span.weights(kind, column, index)).concat();
        // All terms have the weights of their sum, so that they still add up to it.
        let (ln_f_weights, term_weights) = (weigh(LN_F), weigh(SUM));
        let readings = [values, slopes].concat();

        move |variation| {
            let series = std::array::from_fn(|column| {
                // What Σ needs up to αs² comes from the expansion.
                let (fixed, weights) =
                    if column == LN_F { (3, &ln_f_weights) } else { (2, &term_weights) };
                let datum =
                    |(reading, &weight)| Datum { weight, ..span.datum(reading, variation, column) };
                let data: Vec<Datum> = readings.iter().zip(weights).map(datum).collect();
                fit(&data, self.at_origin(&span, variation, column), fixed, smoothing.coefficients)
            });
            Panel { span, series }
        }
    }

    /// One column and its derivatives at the start of the first panel, from the expansion.
    fn at_origin(&self, span: &Span, variation: usize, column: usize) -> Dual3_64 {
        let radius = expansion_radius(&self.plan.observable.scaling);
        let nodes = self.near_origin.iter().zip(chebyshev::nodes(self.near_origin.len()));
        let stored = nodes.map(|(rows, x)| span.stored(radius * x, &rows[variation], column));
        let origin = span.lambda(Dual3_64::from_re(-1.0).derivative()) / radius;
        let mut start = Series::through(&stored.collect::<Vec<_>>()).at(origin);
        if column == LN_F {
            start.re = 0.0;
        }
        start
    }

    /// The `central` panels, each moved by an estimate of what its polynomial misses.
    fn with_truncation_error(&self, central: &[Panel]) -> Vec<Panel> {
        let interpolated = |panel: &Panel| Panel {
            span: panel.span,
            series: panel.series.each_ref().map(Series::with_truncation_error),
        };
        let mut panels: Vec<Panel> = central.iter().map(interpolated).collect();
        if let Some(smoothing) = self.plan.smoothing {
            // The next coefficient is taken to change the fit a third as much as the last did.
            let coefficients = smoothing.coefficients - 1;
            let coarser = self.fitted(Smoothing { coefficients, ..smoothing })(0);
            let moved = |column: usize| {
                central[0].series[column].towards(&coarser.series[column], 1.0 / 3.0)
            };
            panels[0].series = std::array::from_fn(moved);
        }
        panels
    }
}
