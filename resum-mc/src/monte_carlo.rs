//! The entry point: one observable, one theory, one set of settings.

use crate::domain::{R_PRIME_WIDE, Radiator};
use crate::error::{Error, check};
use crate::estimators::{Parts, Subject};
use crate::plan::{Kind, Plan, REPLICAS};
use crate::run::{Run, Shard, Workload};
use crate::tail::Tail;
use crate::{Domain, Effort, Estimate, Expansion, Settings, Table, TransferPoint, table};
use resum_observables::{Limits, Properties};
use resum_scet::Qcd;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// The R′ at which the far tail is cut into two panels, and past which no precision is sought.
const R_PRIME_FAR: f64 = 10.0;

/// How much of λ a table covers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum TableRange {
    /// Up to R′ = 4, where Σ is negligible at any realistic αs. The precision holds in the bulk.
    #[default]
    Wide,
    /// The peak and all above it: up to R′ = 1.6, or to where the leading logarithms at αs = 0.118
    /// have taken Σ down to 0.05, whichever comes first.
    Bulk,
    /// The bulk, and at least up to this λ. A precision that was asked for holds up to there.
    UpTo(f64),
    /// Up to this λ and no further, even within the bulk. A precision that was asked for holds up
    /// to there.
    Exactly(f64),
    /// The bulk, and at least up to `end`. A precision that was asked for holds in the bulk and up
    /// to `precise_to`, and the rest gets fewer events.
    Covering {
        /// The λ up to which the precision holds.
        precise_to: f64,
        /// The λ that the table must reach, such as [`Domain::wide_end`].
        end: f64,
    },
}

/// The Monte Carlo for one observable.
pub struct MonteCarlo<'a> {
    workload: Workload<'a>,
    /// The plan of a run without jobs.
    blank: Plan,
    domain: Domain,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> MonteCarlo<'a> {
    /// Checks the settings, and samples the observable to see whether F can diverge.
    pub fn new(limits: &'a dyn Limits, qcd: Qcd, settings: Settings) -> Result<Self, Error> {
        Self::prepare(Workload::unstoppable(limits), qcd, settings)
    }

    /// The same, but all its work ends with [`Error::Stopped`] as soon as another thread sets
    /// `stop`, beginning with the sampling in this call. A [`Run`] keeps the events that it has.
    pub fn stoppable(
        limits: &'a dyn Limits,
        qcd: Qcd,
        settings: Settings,
        stop: &'a AtomicBool,
    ) -> Result<Self, Error> {
        Self::prepare(Workload { limits, stop }, qcd, settings)
    }

    fn prepare(workload: Workload<'a>, qcd: Qcd, settings: Settings) -> Result<Self, Error> {
        settings.validate()?;
        let limits = workload.limits;
        let observable = limits.properties();
        let Properties { d, soft_power, accuracy, .. } = observable;
        check("the observable's d", d, d > 0.0, "positive")?;
        check("the observable's soft power", soft_power, soft_power > 0.0, "positive")?;
        check("the limits' accuracy", accuracy, accuracy >= 0.0, "zero or more")?;
        let parts = Parts::of(settings.order);
        let radiator = Radiator { process: settings.process, qcd, scaling: observable.scaling };
        let subject = Subject { limits, properties: &observable, radiator, parts };
        let tail = Tail::probe(&subject, workload)?;
        let domain = Domain::new(&radiator, &tail);
        let program = env!("CARGO_PKG_VERSION").to_owned();
        let blank = Plan {
            version: crate::file::VERSION,
            program,
            observable,
            qcd,
            settings,
            tail,
            replicas: REPLICAS,
            jobs: Vec::new(),
        };
        Ok(Self { workload, blank, domain, progress: &|_| {} })
    }

    /// Calls `report` with the finished fraction several times a second during a run.
    pub fn with_progress(self, report: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: report, ..self }
    }

    /// The range of λ in which there is a result.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// The transfer function at one λ.
    pub fn transfer(&self, lambda: f64) -> Result<TransferPoint, Error> {
        self.single(Kind::Point, lambda)?.point(0)
    }

    /// F from the paper's unexpanded `master_formula` at λ and αs, by its own algorithms.
    ///
    /// It differs from [`TransferPoint::f`] by N³LL terms, and needs the observable's V_s.
    pub fn unexpanded(&self, lambda: f64, alphas: f64) -> Result<Estimate, Error> {
        resum_scet::Coupling::new(self.blank.qcd, alphas, 1.0)?;
        Ok(self.single(Kind::Unexpanded(alphas), lambda)?.point(0)?.f(alphas))
    }

    /// The transfer function's expansion in λ. It has its own estimator, whatever the method.
    pub fn expansion(&self) -> Result<Expansion, Error> {
        self.single(Kind::Expansion, 0.0)?.expansion(0)
    }

    /// A table in λ.
    pub fn table(&self, range: TableRange) -> Result<Table, Error> {
        Table::new(self.finish(self.plan_table(range, Shard::WHOLE)?)?)
    }

    /// The start of a table or of a shard of it, for a caller who saves it as it advances.
    pub fn plan_table(&self, range: TableRange, shard: Shard) -> Result<Run, Error> {
        let plan = &self.blank;
        let edges = self.panel_edges(range)?;
        let lambdas = table::nodes(&edges, self.domain.landau_pole);
        // The variance grows with λ, so the last node that needs the precision decides. The nodes
        // take the same events, which makes their errors a smooth function of λ.
        let Domain { bulk_end, wide_end, .. } = self.domain;
        let promised = match (range, plan.settings.effort) {
            (TableRange::UpTo(_) | TableRange::Exactly(_), Effort::Precision(_)) => wide_end,
            (TableRange::Covering { precise_to, .. }, Effort::Precision(_)) => {
                precise_to.max(bulk_end).min(wide_end)
            }
            _ => bulk_end,
        };
        let deciding =
            lambdas.iter().rfind(|&&l| l <= promised && self.can_be_precise(l, R_PRIME_WIDE));
        let sharing = if self.domain.heavy_tail_from.is_some() { 32 } else { 16 };
        let budget =
            plan.budget(self.workload, Kind::Point, *deciding.unwrap_or(&0.0), true, sharing)?;
        let job = |&lambda: &f64| {
            // In the tail events are long, and Σ is tiny.
            let fewer = if lambda <= promised {
                1
            } else if lambda <= wide_end {
                4
            } else {
                16
            };
            plan.job(Kind::Point, lambda, budget.points.div_ceil(fewer))
        };
        let mut jobs: Vec<_> = lambdas.iter().map(job).collect();
        jobs.push(plan.job(Kind::Expansion, 0.0, budget.points.div_ceil(2)));
        let plan = Plan { jobs, ..plan.clone() };
        plan.require_feasible(budget.seconds_per_event, shard)?;
        Ok(Run::new(plan, shard))
    }

    /// Adds events to `run` for about `time`, or until it is finished.
    pub fn advance(&self, run: &mut Run, time: Duration) -> Result<(), Error> {
        let theirs = Plan { jobs: Vec::new(), ..run.plan.clone() };
        if theirs.version < self.blank.version {
            self.blank.require_same_request(&theirs)?;
            run.require_sound()?;
        } else {
            self.blank.require_same(&theirs)?;
        }
        let start = Instant::now();
        loop {
            let slice = time.saturating_sub(start.elapsed()).min(Duration::from_millis(250));
            run.advance(self.workload, Instant::now() + slice)?;
            (self.progress)(run.progress());
            if run.is_finished() || start.elapsed() >= time {
                return Ok(());
            }
        }
    }

    fn finish(&self, mut run: Run) -> Result<Run, Error> {
        self.advance(&mut run, Duration::MAX)?;
        Ok(run)
    }

    fn single(&self, kind: Kind, lambda: f64) -> Result<Run, Error> {
        self.domain.check(lambda)?;
        let sharing = if kind == Kind::Expansion { 8 } else { 1 };
        // Past R′ = 4 a precision is costly, and the pilot may underestimate it: only on request.
        let asked = matches!(self.blank.settings.effort, Effort::Precision(_));
        let precise = self.can_be_precise(lambda, if asked { R_PRIME_FAR } else { R_PRIME_WIDE });
        let budget = self.blank.budget(self.workload, kind, lambda, precise, sharing)?;
        let plan =
            Plan { jobs: vec![self.blank.job(kind, lambda, budget.points)], ..self.blank.clone() };
        plan.require_feasible(budget.seconds_per_event, Shard::WHOLE)?;
        self.finish(Run::new(plan, Shard::WHOLE))
    }

    fn lambda_at(&self, r_prime: f64) -> f64 {
        self.blank.radiator().lambda_at(r_prime)
    }

    /// Whether a precision is sought at λ, if it is up to `last_r_prime` for light tails.
    fn can_be_precise(&self, lambda: f64, last_r_prime: f64) -> bool {
        let r_prime = self.blank.radiator().r_prime(lambda);
        r_prime.is_ok_and(|r| r < last_r_prime + 0.01 && !self.blank.tail.is_heavy(r))
    }

    fn panel_edges(&self, range: TableRange) -> Result<Vec<f64>, Error> {
        let Domain { bulk_end: bulk, wide_end, .. } = self.domain;
        // With a heavy tail, the nodes whose weights still have a fourth moment get their own panel.
        let light =
            self.blank.tail.index.map(|k| self.lambda_at(0.25 * k)).filter(|&l| l < 0.8 * bulk);
        let mut ends: Vec<f64> =
            light.into_iter().chain([bulk, wide_end, self.lambda_at(R_PRIME_FAR)]).collect();
        let last = match range {
            TableRange::Bulk => bulk,
            TableRange::Wide => wide_end,
            TableRange::Exactly(lambda) => lambda,
            TableRange::UpTo(lambda) | TableRange::Covering { end: lambda, .. } => {
                self.domain.check(lambda)?;
                // A sliver of a panel would have noisy derivatives.
                let start = ends.iter().copied().rfind(|&end| end < lambda).unwrap_or(0.0);
                let room = 0.1 * (self.domain.landau_pole - start);
                if lambda <= bulk {
                    bulk
                } else {
                    lambda.max(start + room).min(self.domain.lambda_max)
                }
            }
        };
        ends.retain(|&end| end < last);
        ends.dedup();
        Ok([vec![0.0], ends, vec![last]].concat())
    }
}
