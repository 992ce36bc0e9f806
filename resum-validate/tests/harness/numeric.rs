//! The Monte Carlo on numeric limits against the same on hand-made ones.

use crate::support::*;
use resum_observables::{Builtin, NumericLimits};
use resum_validate::Comparison;

#[test]
fn numeric_and_hand_made_limits_give_the_same_exponents() {
    for &builtin in Builtin::CATALOGUE {
        let (hand_made, numeric) =
            (builtin.limits().unwrap(), NumericLimits::new(builtin).unwrap());
        let lambda = lambda_at(&*hand_made, 0.3);
        let ours = transfer(&numeric, 5, lambda, events(12));
        let expected = transfer(&*hand_made, 5, lambda, events(17).seed(2));
        assert_agree(
            &builtin.to_string(),
            [Comparison::new("g1", ours.ln_f_nll(), expected.ln_f_nll())],
            2e-3,
        );
        assert_agree(
            &builtin.to_string(),
            [Comparison::new("g2", ours.correction(), expected.correction())],
            0.1,
        );
    }
}
