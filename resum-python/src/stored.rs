//! A table or an O(αs²) run, whole or a shard.

use crate::outcome::Outcome;
use crate::running::Runner;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, from_py_object, module = "resum._native")]
#[derive(Clone)]
pub struct Stored(pub resum::Stored);

#[pymethods]
impl Stored {
    #[new]
    fn new(py: Python, bytes: Vec<u8>) -> PyResult<Self> {
        Runner::single().run(py, move |_| Ok(Self(resum::Stored::from_bytes(&bytes)?)))
    }

    fn __getnewargs__(&self, py: Python) -> PyResult<(Vec<u8>,)> {
        let stored = self.0.clone();
        Runner::single().run(py, move |_| Ok((stored.to_bytes()?,)))
    }

    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        Runner::single().run(py, move |_| Ok(Self(resum::Stored::load(path)?)))
    }

    #[staticmethod]
    fn merge(py: Python, shards: Vec<Self>) -> PyResult<Self> {
        let shards: Vec<_> = shards.into_iter().map(|shard| shard.0).collect();
        Runner::single().run(py, move |_| Ok(Self(resum::Stored::merge(&shards)?)))
    }

    fn save(&self, py: Python, path: PathBuf, force: bool) -> PyResult<Self> {
        let stored = self.0.clone();
        Runner::single().run(py, move |_| Ok(Self(stored.save(path, force)?)))
    }

    fn summary(&self, py: Python) -> PyResult<Outcome> {
        let stored = self.0.clone();
        Runner::single().run(py, move |_| Ok(Outcome::of_stored(stored)?))
    }

    fn is_table(&self) -> bool {
        self.0.is_table()
    }

    fn is_whole(&self) -> bool {
        self.0.shard() == resum::Shard::WHOLE
    }
}
