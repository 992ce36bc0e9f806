//! Keywords, named as the flags of the command line, into a [`Study`].

use crate::definition::Definition;
use crate::error::Failure;
use crate::stored::Stored;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use resum::{
    Axis, Effort, FreeScales, HigherOrders, LimitsKind, Match, Method, Order, Process, Scheme,
    Shard, Storing, Study,
};
use std::fmt::Display;
use std::path::PathBuf;

/// Keywords whose types the Python layer has checked. Each is taken out as it is read.
pub struct Options<'py>(Bound<'py, PyDict>);

#[derive(FromPyObject)]
enum FileOrStored {
    Stored(Stored),
    File(PathBuf),
}

#[derive(FromPyObject)]
enum Observable {
    Compiled(Definition),
    Text(String, Vec<(String, f64)>),
}

/// The one of `all` that has this printed name.
pub fn one_of<T: Display + Copy>(key: &str, name: &str, all: &[T]) -> PyResult<T> {
    let plain = |text: &str| text.to_lowercase().replace('_', "-");
    all.iter().copied().find(|choice| plain(&choice.to_string()) == plain(name)).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|choice| format!("'{choice}'")).collect();
        Failure::input(format!("{key} is one of {}, and not '{name}'", names.join(", "))).into()
    })
}

impl<'py> Options<'py> {
    pub fn new(keywords: &Bound<'py, PyDict>) -> PyResult<Self> {
        keywords.copy().map(Self)
    }

    pub fn take<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<Option<T>> {
        self.0.call_method1("pop", (key, self.0.py().None()))?.extract().map_err(Into::into)
    }

    /// False or empty, if it was not given.
    pub fn or_default<T: FromPyObjectOwned<'py> + Default>(&self, key: &str) -> PyResult<T> {
        self.take(key).map(Option::unwrap_or_default)
    }

    pub fn choice<T: Display + Copy>(&self, key: &str, all: &[T]) -> PyResult<Option<T>> {
        self.take::<String>(key)?.map(|name| one_of(key, &name, all)).transpose()
    }

    /// No option may be ignored in silence.
    pub fn require_all_taken(&self) -> PyResult<()> {
        match self.0.is_empty() {
            true => Ok(()),
            false => Err(Failure::internal(format!("{} went unread", self.0.keys())).into()),
        }
    }

    /// All but the observable and the stored table, which may be slow to read.
    pub fn study(&self) -> PyResult<Unread> {
        let mut study = Study::default();
        self.theory(&mut study)?;
        self.sampling(&mut study)?;
        self.physics(&mut study)?;
        Ok(Unread { study, observable: self.take("observable")?, table: self.take("table")? })
    }

    fn theory(&self, Study { theory, .. }: &mut Study) -> PyResult<()> {
        theory.process = self.choice("process", Process::ALL)?;
        theory.q = self.take("q")?;
        theory.alphas = self.take("alphas")?.unwrap_or(theory.alphas);
        theory.nf = self.take("nf")?;
        theory.order = self.choice("order", &[Order::Ll, Order::Nll, Order::Nnll])?;
        Ok(())
    }

    fn sampling(&self, Study { sampling, .. }: &mut Study) -> PyResult<()> {
        sampling.effort = match (self.take("precision")?, self.take("events")?) {
            (Some(_), Some(_)) => return Err(Failure::input("give --precision or --events").into()),
            (precision, events) => precision.map(Effort::Precision).or(events.map(Effort::Events)),
        };
        sampling.nlo_events = self.take("nlo_events")?;
        sampling.seed = self.take("seed")?;
        sampling.method = self.choice("method", &[Method::Fast, Method::Paper])?;
        sampling.limits = self.choice("limits", LimitsKind::ALL)?;
        sampling.cutoff = self.take("cutoff")?;
        Ok(())
    }

    fn physics(&self, Study { physics, .. }: &mut Study) -> PyResult<()> {
        let schemes = [Scheme::Exponentiated, Scheme::Expanded, Scheme::Hybrid];
        let higher = |given| match given {
            FileOrStored::Stored(stored) => HigherOrders::Stored(stored.0),
            FileOrStored::File(path) => HigherOrders::File(path),
        };
        let free = |[hard, jet, soft]: [f64; 3]| FreeScales::new(hard, jet, soft);
        physics.scheme = self.choice("scheme", &schemes)?.unwrap_or(physics.scheme);
        physics.matching = self.choice("match", Match::ALL)?;
        physics.nlo = self.or_default("nlo")?;
        physics.fixed_order =
            self.or_default::<Vec<_>>("fixed_order")?.into_iter().map(higher).collect();
        physics.fixed_order_axis = self.choice("fixed_order_axis", Axis::ALL)?;
        physics.fixed_order_range = self.take("fixed_order_range")?;
        physics.mu_r = self.take("mu_r")?.unwrap_or(physics.mu_r);
        physics.x_v = self.take("x_v")?.unwrap_or(physics.x_v);
        physics.reference_scale = self.take("reference_scale")?;
        physics.free_scales =
            self.take("free_scales")?.map(free).transpose().map_err(Failure::input)?;
        physics.omega = self.take("omega")?;
        physics.alpha0 = self.take("alpha0")?;
        Ok(())
    }

    pub fn storing(&self) -> PyResult<Storing> {
        let shard = self.take("shard")?.map(|(index, count)| Shard::new(index, count));
        let mut storing = Storing::default();
        storing.output = self.take("output")?;
        storing.shard = shard.transpose().map_err(Failure::input)?;
        storing.force = self.or_default("force")?;
        Ok(storing)
    }
}

/// A study whose files are still to be read.
pub struct Unread {
    study: Study,
    observable: Option<Observable>,
    table: Option<FileOrStored>,
}

impl Unread {
    pub fn read(self, watch: resum::Watch) -> resum::Result<Study> {
        let Self { mut study, observable, table } = self;
        study.watch = watch;
        study.sampling.table = match table {
            Some(FileOrStored::Stored(stored)) => Some(stored.0),
            Some(FileOrStored::File(path)) => Some(resum::Stored::load(path)?),
            None => None,
        };
        match observable {
            Some(Observable::Compiled(definition)) => study.definition = Some(definition.0),
            Some(Observable::Text(text, parameters)) => study.define(&text, &parameters)?,
            None => {}
        }
        Ok(study)
    }
}
