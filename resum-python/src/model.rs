//! A prediction as a function of arrays.

use crate::arrays;
use crate::error::Failure;
use crate::options::Options;
use crate::outcome::{Message, messages};
use crate::running::Runner;
use crate::stored::Stored;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict};
use resum::{Asked, Parameters};
use std::collections::BTreeMap;
use std::sync::Arc;

#[pyclass(frozen, module = "resum._native")]
pub struct Model(Arc<resum::Model>);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, keywords: &Bound<PyDict>, runner: Runner) -> PyResult<Self> {
        let options = Options::new(keywords)?;
        let study = options.study()?;
        options.require_all_taken()?;
        runner.run(py, move |watch| Ok(Self(Arc::new(study.read(watch)?.model()?))))
    }

    fn messages(&self) -> Vec<Message> {
        messages(&self.0.warnings())
    }

    /// Its table, and its own O(αs²) if it has one.
    fn stored(&self) -> (Stored, Option<Stored>) {
        (Stored(self.0.table().clone().into()), self.0.second_order().map(Stored))
    }

    /// The values and their errors. `columns` are equally long: `v`, `high` for a bin, and the
    /// parameters that change.
    fn scan(
        &self,
        py: Python,
        quantity: String,
        columns: BTreeMap<String, PyBackedBytes>,
        runner: Runner,
    ) -> PyResult<(Py<PyBytes>, Py<PyBytes>, Vec<Message>)> {
        let model = self.0.clone();
        let scan = runner.run(py, move |watch| {
            let columns = columns.iter().map(|(key, bytes)| (key.as_str(), arrays::numbers(bytes)));
            let columns: BTreeMap<_, _> = columns.collect();
            let request = |(i, &v): (usize, &f64)| {
                let get = |key| columns.get(key).map(|column| column[i]);
                let mut at = Parameters::default();
                (at.alphas, at.q, at.mu_r, at.x_v) =
                    (get("alphas"), get("q"), get("mu_r"), get("x_v"));
                (at.omega, at.alpha0) = (get("omega"), get("alpha0"));
                match (quantity.as_str(), get("high")) {
                    ("sigma", None) => Ok((at, Asked::Sigma(v))),
                    ("dsigma_dv", None) => Ok((at, Asked::Density(v))),
                    ("bins", Some(high)) => Ok((at, Asked::Bin { low: v, high })),
                    _ => Err(Failure::internal(format!("there is no quantity {quantity}"))),
                }
            };
            let requests = columns["v"].iter().enumerate().map(request);
            Ok(model.scan(&requests.collect::<Result<Vec<_>, _>>()?, &watch)?)
        })?;
        let values = arrays::bytes(py, scan.values.iter().map(|x| x.value));
        let errors = arrays::bytes(py, scan.values.iter().map(|x| x.error));
        Ok((values, errors, messages(&scan.warnings)))
    }
}
