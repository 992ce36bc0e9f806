//! What each example does with its observable.

use resum_predict::*;

pub type Result = std::result::Result<(), Box<dyn std::error::Error>>;

/// Prints the NNLL prediction, and checks its logarithms against the exact O(αs) distribution.
pub fn resum_and_check(observable: impl Observable) -> Result {
    let qcd = Qcd::new(5)?;
    let limits = NumericLimits::new(observable)?;
    let properties = limits.properties();
    println!("{:?}, d = {}", properties.scaling, properties.d);

    let settings = Settings::default().effort(Effort::Events(4096));
    let monte_carlo = MonteCarlo::new(&limits, qcd, settings)?;
    let table = monte_carlo.table(TableRange::Bulk)?;
    let mut setup = Setup::default();
    setup.reference = Some(properties.d);
    let prediction = Prediction::new(&table, &setup)?;
    for v in [0.1, 0.15, 0.2].map(|v| v * properties.d) {
        let Estimate { value, error } = prediction.at(v)?.sigma;
        println!("Sigma({v:.3}) = {value:.4} +- {error:.4}");
    }

    // As v → 0, A(v) = G12 L² + G11 L + C1: three values of L give the three coefficients.
    let (log, step) = (48.0 * properties.scaling.landau_pole(), 2.0);
    let at = |log: f64| leading_order(limits.observable(), &qcd, (-log).exp());
    let (low, middle, high) = (at(log - step)?, at(log)?, at(log + step)?);
    let g12 = (high - 2.0 * middle + low) / (2.0 * step * step);
    let g11 = (high - low) / (2.0 * step) - 2.0 * g12 * log;
    let exact = [g12, g11, middle - (g12 * log + g11) * log];
    for (resummed, exact) in
        coefficients(&qcd, &properties.scaling, table.expansion())?.iter().zip(exact)
    {
        let Estimate { value, error } = resummed.estimate;
        println!("{:>3} = {value:.4} +- {error:.4}, and {exact:.4} at O(alpha_s)", resummed.name);
        // 0.002 allows for the power corrections that are left in the exact one.
        if (value - exact).abs() > 4.0 * error + 0.002 || error > 0.03 {
            return Err("the resummation and the O(alpha_s) calculation disagree".into());
        }
    }
    Ok(())
}
