//! What is known to be wrong in a stored table.

use crate::{Error, Run};
use std::fmt;

/// An error of the program that made a table. Its numbers must not be used without a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// Format version 1 spread over all rapidities a part of the running term that belongs at the
    /// collinear end. That is wrong at NNLL where V_sc depends on the order of the rapidities.
    RapidityOrder,
}

impl fmt::Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RapidityOrder => {
                "the table has format version 1, whose NNLL running term is wrong for an \
                 observable that depends on the order of its emissions in rapidity: for Durham's \
                 y3 it gives G21 = -12.77 instead of -8.29, and a Sigma that is up to 2% too low. \
                 Its NLL part is right. Make the table again"
            }
        })
    }
}

impl Run {
    /// What is known to be wrong in its sums. A new run has none.
    pub fn defects(&self) -> Vec<Defect> {
        let plan = &self.plan;
        let has_running_term = !plan.settings.order.transfer().soft.is_empty();
        // Cambridge's V_sc is that of the hardest emission, whatever the order.
        let hardest_decides = plan.tail.is_that_of_the_hardest(&plan.observable);
        let sees_order = plan.observable.depends_on_rapidity && !hardest_decides;
        if plan.version == 1 && has_running_term && sees_order {
            vec![Defect::RapidityOrder]
        } else {
            Vec::new()
        }
    }

    /// Refuses a run to whose wrong sums right ones would be added.
    pub(crate) fn require_sound(&self) -> Result<(), Error> {
        self.defects().first().map_or(Ok(()), |&defect| Err(Error::Defective(defect)))
    }
}
