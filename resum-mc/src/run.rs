//! A run in progress: the sums of every replica of every job.
//!
//! One thread adds a replica's events one after another, and replicas are combined in index order.
//! So threads, shards and interruptions cannot change a bit.

use crate::Settings;
use crate::error::{Error, check};
use crate::plan::Plan;
use crate::points::Sequence;
use rayon::prelude::*;
use resum_observables::{Limits, Properties};
use resum_scet::{Process, Qcd};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The limits that a run evaluates, and the flag that stops it.
#[derive(Clone, Copy)]
pub(crate) struct Workload<'a> {
    pub limits: &'a dyn Limits,
    pub stop: &'a AtomicBool,
}

impl<'a> Workload<'a> {
    pub fn unstoppable(limits: &'a dyn Limits) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self { limits, stop: &NEVER }
    }

    fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn unless_stopped(&self) -> Result<(), Error> {
        if self.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }
}

/// One of several parts of a table, which different machines can compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// The whole run.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`, counted from 1.
    pub fn new(index: u32, count: u32) -> Result<Self, Error> {
        check("the number of shards", count.into(), (1..=4096).contains(&count), "from 1 to 4096")?;
        let valid = (1..=count).contains(&index);
        check("the shard", index.into(), valid, "from 1 to the number of shards")?;
        Ok(Self { index, count })
    }

    /// Which part it is, from 1.
    pub fn index(&self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The numbers of this shard's cells, among `total` units of work counted from 0.
    pub fn cells(&self, total: usize) -> impl Iterator<Item = usize> + use<> {
        // A shard from a file need not be valid.
        (self.index.saturating_sub(1) as usize..total).step_by(self.count.max(1) as usize)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// One replica of one job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub job: usize,
    replica: usize,
    pub done: u64,
    pub sums: Vec<f64>,
}

/// A table, or a shard of one, at any stage of its computation. It can be saved and resumed.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub(crate) plan: Plan,
    pub(crate) shard: Shard,
    pub(crate) cells: Vec<Cell>,
    pub(crate) attachments: Attachments,
}

/// What other crates store with a run, by a key of their own.
pub(crate) type Attachments = BTreeMap<String, Value>;

impl Run {
    pub(crate) fn new(plan: Plan, shard: Shard) -> Self {
        let cell = |number: usize| {
            let (job, replica) = (number / plan.replicas, number % plan.replicas);
            Cell { job, replica, done: 0, sums: vec![0.0; plan.jobs[job].width()] }
        };
        let cells = shard.cells(plan.jobs.len() * plan.replicas).map(cell).collect();
        Self { plan, shard, cells, attachments: Attachments::new() }
    }

    /// Whether the cells are those that the plan and the shard call for.
    pub(crate) fn is_consistent(&self) -> bool {
        if Shard::new(self.shard.index, self.shard.count).is_err() {
            return false;
        }
        let fresh = Self::new(self.plan.clone(), self.shard).cells;
        let fits = |(ours, fresh): (&Cell, &Cell)| {
            (ours.job, ours.replica, ours.sums.len())
                == (fresh.job, fresh.replica, fresh.sums.len())
                && ours.done <= self.plan.jobs[ours.job].points
        };
        fresh.len() == self.cells.len() && self.cells.iter().zip(&fresh).all(fits)
    }

    /// The observable's name, exponents and fingerprint.
    pub fn observable(&self) -> &Properties {
        &self.plan.observable
    }

    /// The theory.
    pub fn qcd(&self) -> &Qcd {
        &self.plan.qcd
    }

    /// The settings that it was started with.
    pub fn settings(&self) -> &Settings {
        &self.plan.settings
    }

    /// The decay whose legs radiate.
    pub fn process(&self) -> Process {
        self.plan.settings.process
    }

    /// Which part of a table it is.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// The version of the file format that it is stored in.
    pub fn format_version(&self) -> u64 {
        self.plan.version
    }

    /// Stores `value` with the run, in place of any earlier one of this `key`. It is saved under
    /// the checksum and kept by [`Run::resume`] and [`Run::merge`], and never compared.
    pub fn attach(&mut self, key: &str, value: Value) {
        self.attachments.insert(key.to_owned(), value);
    }

    /// What was attached under this `key`.
    pub fn attachment(&self, key: &str) -> Option<&Value> {
        self.attachments.get(key)
    }

    /// The fraction of the events that are done.
    pub fn progress(&self) -> f64 {
        let total: u64 = self.cells.iter().map(|cell| self.plan.jobs[cell.job].points).sum();
        let done: u64 = self.cells.iter().map(|cell| cell.done).sum();
        if done == total { 1.0 } else { done as f64 / total as f64 }
    }

    /// Whether all events are done.
    pub fn is_finished(&self) -> bool {
        self.cells.iter().all(|cell| cell.done == self.plan.jobs[cell.job].points)
    }

    /// Adds all the events that are left.
    pub(crate) fn complete(&mut self, workload: Workload) -> Result<(), Error> {
        while !self.is_finished() {
            self.advance(workload, Instant::now() + Duration::from_secs(60))?;
        }
        Ok(())
    }

    /// Adds events until the `deadline` or the end. Every call that is not stopped makes some
    /// progress, and one that is stopped keeps what it has done.
    pub(crate) fn advance(&mut self, workload: Workload, deadline: Instant) -> Result<(), Error> {
        let plan = &self.plan;
        let stride = if plan.observable.numeric { 1 } else { 64 };
        let work = |(place, cell): (usize, &mut &mut Cell)| {
            if workload.is_stopped() || (place > 0 && Instant::now() >= deadline) {
                return Ok(());
            }
            let job = &plan.jobs[cell.job];
            let shortcut = workload.limits.shortcut();
            let mut estimator =
                plan.estimator(workload.limits, shortcut.as_deref(), job, cell.done)?;
            let quasi = plan.is_fast(job.kind);
            let mut sequence =
                Sequence::new(plan.settings.seed, cell.replica as u64, cell.done, quasi);
            // A copy, so that two threads never write to one cache line.
            let mut sums = cell.sums.clone();
            let mut done = cell.done;
            while done < job.points && !workload.is_stopped() {
                estimator.add(sequence.next(), &mut sums)?;
                done += 1;
                if done % stride == 0 && Instant::now() >= deadline {
                    break;
                }
            }
            if !sums.iter().all(|sum| sum.is_finite()) {
                return Err(Error::NoEstimate { lambda: job.lambda });
            }
            (cell.sums, cell.done) = (sums, done);
            Ok(())
        };
        let mut open: Vec<_> =
            self.cells.iter_mut().filter(|c| c.done < plan.jobs[c.job].points).collect();
        open.par_iter_mut().with_max_len(1).enumerate().try_for_each(work)?;
        workload.unless_stopped()
    }

    /// Takes over the progress of `saved`, which must be the same run.
    ///
    /// A run of an earlier format version keeps that version and its own numbers of events. One
    /// with a [`Defect`](crate::Defect) is refused.
    pub fn resume(&mut self, saved: Self) -> Result<(), Error> {
        if saved.plan.version < self.plan.version {
            self.plan.require_same_request(&saved.plan)?;
            saved.require_sound()?;
        } else {
            self.plan.require_same(&saved.plan)?;
        }
        if self.shard != saved.shard {
            return Err(Error::DifferentRun("shard"));
        }
        let ours = std::mem::replace(self, saved).attachments;
        self.attachments.extend(ours);
        Ok(())
    }

    /// The whole run from all of its finished shards, in any order.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let mut shards = shards.into_iter();
        let first = shards.next().ok_or(Error::MissingShards { missing: vec![1], count: 1 })?;
        let (plan, count) = (first.plan.clone(), first.shard.count);
        let (mut seen, mut cells, mut attached) = (Vec::new(), Vec::new(), BTreeMap::new());
        for run in [first].into_iter().chain(shards) {
            plan.require_same(&run.plan)?;
            if run.shard.count != count {
                return Err(Error::DifferentRun("number of shards"));
            }
            if seen.contains(&run.shard.index) {
                return Err(Error::DuplicateShard(run.shard.index));
            }
            if !run.is_finished() {
                return Err(Error::Unfinished { percent: (100.0 * run.progress()) as u8 });
            }
            seen.push(run.shard.index);
            cells.extend(run.cells);
            attached.insert(run.shard.index, run.attachments);
        }
        let missing: Vec<_> = (1..=count).filter(|index| !seen.contains(index)).collect();
        if !missing.is_empty() {
            return Err(Error::MissingShards { missing, count });
        }
        cells.sort_by_key(|cell| (cell.job, cell.replica));
        // The lowest shard that has a key gives its value, in whatever order they come.
        let attachments = attached.into_values().rev().flatten().collect();
        Ok(Self { plan, shard: Shard::WHOLE, cells, attachments })
    }
}
