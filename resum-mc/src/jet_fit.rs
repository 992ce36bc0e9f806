//! The table of a jet algorithm: one panel, fitted to all nodes up to the end of the wide range.
//!
//! A slight change of λ tips some of an algorithm's decisions. So neighbouring nodes have nearly
//! independent noise, although they take the same events, and it grows a thousandfold with λ. A
//! polynomial through every node would carry the worst of it to all λ.

use crate::Estimate;
use crate::chebyshev::Series;
use crate::curve::{LN_F, Panel, SUM, Span};
use crate::smoothing::{Datum, fit, weights};
use crate::transfer::TransferPoint;
use num_dual::Dual3_64;

/// The fewest and the most coefficients that the nodes decide.
const FEWEST: usize = 4;
const MOST: usize = 12;

/// A coefficient is needed if it changes the fit by so many errors.
const SIGNIFICANT: f64 = 3.0;

/// How the nodes count in one column, or in all terms.
struct Weighting {
    /// One for each node after λ = 0, where the fit is exact.
    weights: Vec<f64>,
    coefficients: usize,
}

pub(crate) struct JetFit<'a> {
    nodes: &'a [TransferPoint],
    span: Span,
    of_ln_f: Weighting,
    /// The terms share theirs, so that they still add up to their sum.
    of_terms: Weighting,
}

impl<'a> JetFit<'a> {
    pub fn new(nodes: &'a [TransferPoint], landau_pole: f64) -> Self {
        let span = Span::new(nodes, landau_pole);
        // The variance of a node goes as R′² e^(growth R′), as measured for Durham's y3.
        let weighting = |column: usize, growth: f64| {
            let expected = |node: &TransferPoint| {
                node.r_prime.powi(2) * (growth * node.r_prime).exp() / node.events as f64
            };
            let measured = |node: &TransferPoint| {
                let stored = |row| span.stored(node.lambda, row, column);
                let (central, variations) = (&node.rows[0], node.rows[1..].iter());
                Estimate::from_variations(stored(central), variations.map(stored)).error.powi(2)
            };
            let expected: Vec<f64> = nodes[1..].iter().map(expected).collect();
            let measured: Vec<f64> = nodes[1..].iter().map(measured).collect();
            Weighting { weights: weights(&expected, &measured), coefficients: FEWEST }
        };
        let mut jet_fit =
            Self { nodes, span, of_ln_f: weighting(LN_F, 0.3), of_terms: weighting(SUM, 1.2) };
        jet_fit.of_ln_f.coefficients = jet_fit.enough_coefficients(LN_F);
        let of_each_term = (LN_F + 1..=SUM).map(|column| jet_fit.enough_coefficients(column));
        jet_fit.of_terms.coefficients = of_each_term.fold(FEWEST, usize::max);
        jet_fit
    }

    /// The first number of coefficients whose last two are both lost in the noise.
    fn enough_coefficients(&self, column: usize) -> usize {
        let at_end = |coefficients: usize| -> Vec<f64> {
            let series = |variation| self.series(variation, column, coefficients);
            let value = |series: Series| series.at(Dual3_64::from_re(1.0)).re;
            (0..self.nodes[0].rows.len()).map(series).map(value).collect()
        };
        let most = MOST.min(self.nodes.len() - 1);
        let (mut before, mut needless) = (at_end(FEWEST - 2), 0);
        for coefficients in FEWEST - 1..most {
            let after = at_end(coefficients);
            let gain = |variation: usize| after[variation] - before[variation];
            let gain = Estimate::from_variations(gain(0), (1..after.len()).map(gain));
            needless = if gain.value.abs() > SIGNIFICANT * gain.error { 0 } else { needless + 1 };
            if needless == 2 {
                return coefficients;
            }
            before = after;
        }
        most
    }

    fn weighting(&self, column: usize) -> &Weighting {
        if column == LN_F { &self.of_ln_f } else { &self.of_terms }
    }

    pub fn panel(&self, variation: usize) -> Panel {
        let series = |column| self.series(variation, column, self.weighting(column).coefficients);
        Panel { span: self.span, series: std::array::from_fn(series) }
    }

    /// The central panel, moved by an estimate of what its polynomial misses: the next coefficient
    /// is taken to change it a third as much as the last one did.
    pub fn with_truncation_error(&self) -> Panel {
        let series = |column| {
            let coefficients = self.weighting(column).coefficients;
            let coarser = self.series(0, column, coefficients - 1);
            self.series(0, column, coefficients).towards(&coarser, 1.0 / 3.0)
        };
        Panel { span: self.span, series: std::array::from_fn(series) }
    }

    fn series(&self, variation: usize, column: usize, coefficients: usize) -> Series {
        let stored =
            |node: &TransferPoint| self.span.stored(node.lambda, &node.rows[variation], column);
        let datum = |(node, &weight): (&TransferPoint, &f64)| Datum {
            x: self.span.locate(node.lambda).0.re,
            is_slope: false,
            value: stored(node),
            weight,
        };
        let weights = &self.weighting(column).weights;
        let data: Vec<Datum> = self.nodes[1..].iter().zip(weights).map(datum).collect();
        fit(&data, Dual3_64::from_re(stored(&self.nodes[0])), 1, coefficients)
    }
}
