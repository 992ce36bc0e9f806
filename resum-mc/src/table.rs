//! The transfer function as a function of λ.
//!
//! The range is cut into panels, on each of which a polynomial in y = −ln(1 − λ/λ_pole) runs
//! through nine nodes. The NNLL terms are multiplied by 1 − λ/λ_pole first.

use crate::chebyshev::{self, Series};
use crate::estimators::{ROW, Row};
use crate::plan::Kind;
use crate::transfer::correction;
use crate::{
    Boundary, Defect, Derivatives, Domain, Error, Expansion, Reliability, Run, Settings,
    TransferPoint,
};
use num_dual::{Dual3_64, DualNum};
use resum_kinematics::rounded;
use resum_observables::{Limits, Properties};
use resum_scet::{Process, Qcd};
use std::path::Path;

const NODES: usize = 9;

fn stretched(lambda: f64, pole: f64) -> f64 {
    -(-lambda / pole).ln_1p()
}

/// The λ of all nodes. Neighbouring panels share one, which makes the table continuous.
pub(crate) fn nodes(edges: &[f64], pole: f64) -> Vec<f64> {
    let mut lambdas = vec![0.0];
    for edge in edges.windows(2) {
        let (low, high) = (stretched(edge[0], pole), stretched(edge[1], pole));
        let lambda = |x: f64| rounded(-pole * (-low - 0.5 * (1.0 + x) * (high - low)).exp_m1(), 11);
        lambdas.extend(chebyshev::nodes(NODES).skip(1).take(NODES - 2).map(lambda));
        lambdas.push(edge[1]);
    }
    lambdas
}

/// Whether these are the jobs of a table: whole panels of rising λ from zero, then the expansion.
pub(crate) fn is_table(run: &Run) -> bool {
    let Some((last, points)) = run.plan.jobs.split_last() else { return false };
    last.kind == Kind::Expansion
        && points.len() >= NODES
        && points.len() % (NODES - 1) == 1
        && points[0].lambda == 0.0
        && points.iter().all(|job| job.kind == Kind::Point)
        && points.windows(2).all(|pair| pair[0].lambda < pair[1].lambda)
}

#[derive(Clone, Debug)]
struct Panel {
    end: f64,
    /// The range of y.
    low: f64,
    high: f64,
    /// ln F_NLL, the six terms, and their sum.
    series: [Series; ROW + 1],
}

/// The table's content, or a one-σ variation of it.
#[derive(Clone, Debug)]
pub struct Curve {
    domain: Domain,
    panels: Vec<Panel>,
    origin: Derivatives,
}

impl Curve {
    /// The panel of λ, the position in it, and the factor that the terms are stored without.
    #[inline]
    fn locate(&self, lambda: f64) -> Result<(usize, Dual3_64, Dual3_64), Error> {
        self.domain.check(lambda)?;
        let index = self.panels.partition_point(|panel| panel.end < lambda);
        let Panel { low, high, .. } = self.panels[index];
        let w = Dual3_64::from_re(lambda).derivative() * -self.domain.landau_pole.recip() + 1.0;
        Ok((index, (w.ln() + low) * (-2.0 / (high - low)) - 1.0, w.recip()))
    }

    /// The transfer function and its derivatives at λ.
    pub fn at(&self, lambda: f64) -> Result<Derivatives, Error> {
        let (panel, x, factor) = self.locate(lambda)?;
        let series = &self.panels[panel].series;
        Ok(Derivatives::new(series[0].at(x), series[ROW].at(x) * factor))
    }

    /// The same at λ = 0, from the [`Expansion`], whose higher derivatives are far more precise.
    pub fn origin(&self) -> &Derivatives {
        &self.origin
    }

    /// The same curve with the interpolation error added to these columns.
    fn with_truncation_error(&self, columns: std::ops::Range<usize>) -> Self {
        let mut curve = self.clone();
        for series in curve.panels.iter_mut().flat_map(|panel| &mut panel.series[columns.clone()]) {
            *series = series.with_truncation_error();
        }
        curve
    }
}

/// The transfer function of one observable in one theory, for all αs, Q and scales.
#[derive(Clone, Debug)]
pub struct Table {
    run: Run,
    /// The central curve, then its variations.
    curves: Vec<Curve>,
    expansion: Expansion,
    /// The worst of each panel's nodes.
    reliability: Vec<Reliability>,
}

impl Table {
    /// The table of a run, which must be finished and must not be one of several shards.
    pub fn new(run: Run) -> Result<Self, Error> {
        let run = Run::merge([run])?;
        let plan = &run.plan;
        let count = plan.jobs.len() - 1;
        let points = (0..count).map(|job| run.point(job)).collect::<Result<Vec<_>, _>>()?;
        let expansion = run.expansion(count)?;
        let panels: Vec<_> = points.windows(NODES).step_by(NODES - 1).collect();

        let mut domain = Domain::new(&plan.radiator(), &plan.tail);
        let (end, pole) = (points[count - 1].lambda, domain.landau_pole);
        if end < domain.lambda_max {
            domain.boundary = Boundary::TableEnd;
        }
        domain.lambda_max = end;

        let panel = |nodes: &[TransferPoint], k: usize| {
            let stored = |node: &TransferPoint, column: usize| {
                let (row, w) = (&node.rows[k], 1.0 - node.lambda / pole);
                match column {
                    0 => row[0],
                    ROW => w * correction(row),
                    _ => w * row[column],
                }
            };
            let fit = |column| {
                Series::through(&nodes.iter().map(|n| stored(n, column)).collect::<Vec<_>>())
            };
            let (start, end) = (nodes[0].lambda, nodes[NODES - 1].lambda);
            Panel {
                end,
                low: stretched(start, pole),
                high: stretched(end, pole),
                series: std::array::from_fn(fit),
            }
        };
        let origins = [expansion.central()].into_iter().chain(expansion.variations());
        let curve = |(k, &origin)| Curve {
            domain,
            panels: panels.iter().map(|nodes| panel(nodes, k)).collect(),
            origin,
        };
        let mut curves: Vec<Curve> = origins.enumerate().map(curve).collect();
        curves.extend([0..1, 1..ROW + 1].map(|columns| curves[0].with_truncation_error(columns)));

        let worst = |nodes: &&[TransferPoint]| {
            nodes.iter().fold(Reliability::Trusted, |worst, n| worst.max(n.reliability))
        };
        let reliability = panels.iter().map(worst).collect();
        Ok(Self { run, curves, expansion, reliability })
    }

    /// Reads a stored table.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Run::load(path)?)
    }

    /// Stores the table, through a temporary file and a rename.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.run.save(path)
    }

    /// The table whose file has this content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::new(Run::from_bytes(bytes)?)
    }

    /// The content of the file that [`Table::save`] writes.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.run.to_bytes()
    }

    /// Whether this is a table of the observable that has these `limits`; see [`Run::is_of`].
    pub fn is_of(&self, limits: &dyn Limits) -> Result<bool, Error> {
        self.run.is_of(limits)
    }

    /// What is known to be wrong in it. A new table has none.
    pub fn defects(&self) -> Vec<Defect> {
        self.run.defects()
    }

    /// The finished run that it comes from.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// The decay whose legs radiate.
    pub fn process(&self) -> Process {
        self.run.process()
    }

    /// The observable's name, exponents and fingerprint.
    pub fn observable(&self) -> &Properties {
        &self.run.plan.observable
    }

    /// The theory.
    pub fn qcd(&self) -> &Qcd {
        &self.run.plan.qcd
    }

    /// The settings that it was made with.
    pub fn settings(&self) -> &Settings {
        &self.run.plan.settings
    }

    /// The version of resum that made it.
    pub fn program(&self) -> &str {
        &self.run.plan.program
    }

    /// The range of λ that it covers.
    pub fn domain(&self) -> Domain {
        self.curves[0].domain
    }

    /// The result.
    pub fn central(&self) -> &Curve {
        &self.curves[0]
    }

    /// The result under each independent one-σ variation. Recomputing any quantity on each gives
    /// its error with all correlations; see
    /// [`Estimate::from_variations`](crate::Estimate::from_variations).
    pub fn variations(&self) -> &[Curve] {
        &self.curves[1..]
    }

    /// The expansion at λ = 0.
    pub fn expansion(&self) -> &Expansion {
        &self.expansion
    }

    /// Whether the errors at λ can be trusted.
    pub fn reliability(&self, lambda: f64) -> Result<Reliability, Error> {
        Ok(self.reliability[self.central().locate(lambda)?.0])
    }

    /// The transfer function at λ, term by term.
    pub fn transfer(&self, lambda: f64) -> Result<TransferPoint, Error> {
        let plan = &self.run.plan;
        let (panel, x, factor) = self.central().locate(lambda)?;
        let row = |curve: &Curve| -> Row {
            let series = &curve.panels[panel].series;
            std::array::from_fn(|i| series[i].at(x).re * if i == 0 { 1.0 } else { factor.re })
        };
        Ok(TransferPoint {
            lambda,
            r_prime: plan.radiator().r_prime(lambda)?,
            events: plan.jobs[(panel + 1) * (NODES - 1)].points * plan.replicas as u64,
            reliability: self.reliability[panel],
            rows: self.curves.iter().map(row).collect(),
        })
    }
}
