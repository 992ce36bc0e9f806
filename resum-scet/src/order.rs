//! What each logarithmic order needs: the two tables of BM.

use crate::Error;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// A logarithmic order that resum can compute. Parsing `n3ll` or higher lists what is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// L g0.
    Ll,
    /// Also g1.
    Nll,
    /// Also αs g2.
    Nnll,
}

/// The loop orders that the RGEs of Σ_max need (BM, table 2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RgeIngredients {
    /// Of the cusp anomalous dimension, and of β.
    pub cusp_loops: usize,
    /// Of the other anomalous dimensions.
    pub noncusp_loops: usize,
    /// Of the boundary conditions.
    pub boundary_loops: usize,
}

/// A kind of correction to the NLL ensemble.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Insertion {
    /// The number of loops plus the number of particles.
    pub size: usize,
    /// How many times it is inserted.
    pub times: usize,
}

/// What the transfer function needs (BM, table 1).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransferIngredients {
    /// Whether there are any number of independent soft emissions.
    pub ensemble: bool,
    /// The soft clusters that this order adds to the one before.
    pub soft: Vec<Insertion>,
    /// The collinear amplitudes that this order adds to the one before.
    pub collinear: Vec<Insertion>,
}

impl RgeIngredients {
    /// The row for NᵏLL.
    pub fn at(k: u8) -> Self {
        let k = usize::from(k);
        Self { cusp_loops: k + 1, noncusp_loops: k, boundary_loops: k.saturating_sub(1) }
    }
}

impl TransferIngredients {
    /// The rows for NᵏLL.
    pub fn at(k: u8) -> Self {
        let k = usize::from(k);
        let ladder = |top: usize| {
            (2..=top).rev().map(|size| Insertion { size, times: top + 1 - size }).collect()
        };
        let collinear = match k {
            2 => vec![Insertion { size: 1, times: 1 }],
            _ => ladder(k.saturating_sub(1)),
        };
        Self { ensemble: k >= 1, soft: ladder(k), collinear }
    }
}

impl Order {
    /// Every order, from the lowest.
    pub const ALL: &[Self] = &[Self::Ll, Self::Nll, Self::Nnll];

    /// NᵏLL.
    pub fn from_k(k: u8) -> Result<Self, Error> {
        let order = Self::ALL.get(usize::from(k)).copied();
        order.ok_or_else(|| Error::MissingIngredients { k, missing: missing(k) })
    }

    /// k in NᵏLL.
    pub fn k(self) -> u8 {
        self as u8
    }

    /// What Σ_max needs at this order.
    pub fn rge(self) -> RgeIngredients {
        RgeIngredients::at(self.k())
    }

    /// What the transfer function needs at this order.
    pub fn transfer(self) -> TransferIngredients {
        TransferIngredients::at(self.k())
    }
}

/// The ingredients of NᵏLL, for k > 2. NNLL has none of them.
fn missing(k: u8) -> Vec<String> {
    let (rge, transfer) = (RgeIngredients::at(k), TransferIngredients::at(k));
    let mut missing = vec![
        format!("the {}-loop cusp anomalous dimension and beta function", rge.cusp_loops),
        format!("the {}-loop non-cusp anomalous dimensions", rge.noncusp_loops),
        format!("the {}-loop hard, jet and soft boundary conditions", rge.boundary_loops),
    ];
    for (kind, list) in
        [("soft cluster", transfer.soft), ("collinear amplitude", transfer.collinear)]
    {
        missing.extend(list.iter().map(|Insertion { size, times }| {
            format!("{times} x {kind} with loops + particles = {size}")
        }));
    }
    missing
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.to_lowercase().replace('³', "3").replace('^', "");
        let k = lower.strip_suffix("ll").and_then(|head| {
            if head.bytes().all(|c| c == b'n') {
                u8::try_from(head.len()).ok()
            } else {
                head.strip_prefix('n')?.parse().ok()
            }
        });
        Self::from_k(k.ok_or_else(|| Error::UnknownOrder(text.to_owned()))?)
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}LL", "N".repeat(self.k().into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_are_the_papers() {
        let rows = |list: &[Insertion]| list.iter().map(|i| (i.size, i.times)).collect::<Vec<_>>();
        let [ll, nll, nnll, n3ll] = [0, 1, 2, 3].map(TransferIngredients::at);
        assert!(!ll.ensemble && nll.ensemble && nll.soft.is_empty() && nll.collinear.is_empty());
        assert_eq!((rows(&nnll.soft), rows(&nnll.collinear)), (vec![(2, 1)], vec![(1, 1)]));
        assert_eq!((rows(&n3ll.soft), rows(&n3ll.collinear)), (vec![(3, 1), (2, 2)], vec![(2, 1)]));
        let loops = |r: RgeIngredients| [r.cusp_loops, r.noncusp_loops, r.boundary_loops];
        assert_eq!([0, 1, 2].map(RgeIngredients::at).map(loops), [[1, 0, 0], [2, 1, 0], [3, 2, 1]]);
    }

    #[test]
    fn n3ll_is_refused_with_what_it_lacks() {
        for name in ["n3ll", "NNNLL", "N³LL"] {
            let message = name.parse::<Order>().unwrap_err().to_string();
            assert!(message.contains("4-loop cusp") && message.contains("particles = 3"));
        }
        assert_eq!("NNLL".parse(), Ok(Order::Nnll));
        assert_eq!("nlo".parse::<Order>(), Err(Error::UnknownOrder("nlo".into())));
    }
}
