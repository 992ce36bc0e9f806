//! One of resum's numbers beside what it should be.

use crate::analytic::{self, Transfer};
use resum_mc::{Estimate, Term, TransferPoint};
use std::fmt;

/// How many combined standard errors two results may be apart.
pub const PULL_LIMIT: f64 = 4.0;

/// A result and its expectation, each with its error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// What is compared.
    pub label: String,
    /// resum's result.
    pub ours: Estimate,
    /// The independent one.
    pub expected: Estimate,
}

impl Comparison {
    /// A comparison of these two.
    pub fn new(label: impl Into<String>, ours: Estimate, expected: impl Into<Estimate>) -> Self {
        Self { label: label.into(), ours, expected: expected.into() }
    }

    /// ln F_NLL, each NNLL term and their sum, against the analytic result.
    pub fn term_by_term(point: &TransferPoint, exact: &Transfer) -> Vec<Self> {
        let terms = Term::ALL.iter().zip(exact.terms());
        let terms = terms.map(|(&term, (name, exact))| Self::new(name, point.term(term), exact));
        let first = Self::new("ln_f_nll", point.ln_f_nll(), exact.ln_f_nll);
        [first]
            .into_iter()
            .chain(terms)
            .chain([Self::new("sum", point.correction(), exact.total)])
            .collect()
    }

    /// The difference in combined standard errors. Rounding counts as an error of 1e-12.
    pub fn pull(&self) -> f64 {
        let error = self.ours.error.hypot(self.expected.error).hypot(1e-12);
        (self.ours.value - self.expected.value) / error
    }

    /// Whether the pull is within [`PULL_LIMIT`] and our error is below `largest_error`. Without
    /// the second condition, a large enough error would agree with anything.
    pub fn agrees(&self, largest_error: f64) -> bool {
        self.pull().abs() < PULL_LIMIT && self.ours.error < largest_error
    }
}

impl From<analytic::Estimate> for Estimate {
    fn from(exact: analytic::Estimate) -> Self {
        Self { value: exact.value, error: exact.error }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { label, ours, expected } = self;
        write!(f, "{label}: {} ± {:.1e} against ", ours.value, ours.error)?;
        write!(f, "{} ± {:.1e}, a pull of {:.2}", expected.value, expected.error, self.pull())
    }
}
