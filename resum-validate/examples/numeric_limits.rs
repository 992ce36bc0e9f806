//! Measures whole NNLL curves from numeric limits beside hand-made ones, and prints Markdown tables.
//!
//! Times are CPU seconds of all threads, from the definition to the table: the analysis, the pilot
//! and the run. The figure of merit is 1/(variance × time) of g1 + 0.118 g2 at the end of the bulk.
//! An argument restricts the run to the rows whose name contains it.

use cpu_time::ProcessTime;
use resum_formula::{Formula, catalogue};
use resum_kinematics::{FourVector, Real};
use resum_mc::{Effort, MonteCarlo, Settings, TableRange};
use resum_observables::tools::thrust_axis;
use resum_observables::{AnyObservable, Builtin, Limits, NumericLimits, Observable};
use resum_scet::Qcd;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The total broadening as a user might write it in Rust.
#[derive(Clone, Copy)]
enum Broadening {
    CrossProduct,
    OneMinusCos,
}

impl Observable for Broadening {
    fn value<T: Real>(&self, event: &[FourVector<T>]) -> T {
        let axis = thrust_axis(event);
        let kt = |p: &FourVector<T>| match self {
            Self::CrossProduct => p.spatial().cross(axis).norm(),
            Self::OneMinusCos => {
                let cos = p.spatial().dot(axis).abs() / p.spatial().norm();
                p.e * ((1.0 - cos) * (1.0 + cos)).abs().sqrt()
            }
        };
        event.iter().map(kt).sum::<T>() / (2.0 * event.iter().map(|p| p.e).sum::<T>())
    }
}

const BROADENING: &str = "sum(p.kt for p in particles) / (2 * Q)";
const OWN_DURHAM: &str =
    "resolution(particles, lambda a, b: 2 * b.E**2 * one_minus_cos(a, b) / Q**2)";

/// Where the limits come from.
enum Origin {
    HandMade(Builtin),
    Numeric(AnyObservable),
    WithoutShortcut(AnyObservable),
}

struct Curve {
    error: f64,
    seconds: f64,
}

impl Curve {
    fn measure(origin: Origin, effort: Effort) -> Result<Self> {
        let start = ProcessTime::now();
        let limits: Box<dyn Limits> = match origin {
            Origin::HandMade(builtin) => builtin.limits()?,
            Origin::Numeric(definition) => Box::new(NumericLimits::new(definition)?),
            Origin::WithoutShortcut(definition) => {
                Box::new(NumericLimits::new(definition)?.without_shortcut())
            }
        };
        let settings = Settings::default().effort(effort);
        let table = MonteCarlo::new(&*limits, Qcd::new(5)?, settings)?.table(TableRange::Bulk)?;
        let error = table.transfer(table.domain().lambda_max)?.exponent(0.118).error;
        Ok(Self { error, seconds: start.elapsed().as_secs_f64() })
    }

    fn figure_of_merit(&self) -> f64 {
        (self.error.powi(2) * self.seconds).recip()
    }
}

fn numeric(definition: impl Observable + 'static) -> Origin {
    Origin::Numeric(AnyObservable::new(definition))
}

fn formula(text: &str) -> Result<AnyObservable> {
    Ok(AnyObservable::new(catalogue::lookup(text).unwrap_or_else(|| text.parse::<Formula>())?))
}

fn is_wanted(name: &str) -> bool {
    std::env::args().nth(1).is_none_or(|part| name.contains(&part))
}

/// Each of the `rows` against the hand-made limits of `builtin`, at one `precision`.
fn side_by_side(builtin: Builtin, precision: f64, mut rows: Vec<(&str, Origin)>) -> Result {
    rows.retain(|(name, _)| is_wanted(&format!("{builtin}, {name}")));
    if rows.is_empty() {
        return Ok(());
    }
    let effort = Effort::Precision(precision);
    let hand_made = Curve::measure(Origin::HandMade(builtin), effort)?;
    let print = |name: &str, curve: &Curve| {
        let (Curve { error, seconds }, merit) = (curve, curve.figure_of_merit());
        let ratio = hand_made.figure_of_merit() / merit;
        println!(
            "| {builtin}, {name} | {precision:e} | {error:.1e} | {seconds:.1} s | {ratio:.1} |"
        );
    };
    print("hand-made", &hand_made);
    for (name, origin) in rows {
        print(name, &Curve::measure(origin, effort)?);
    }
    Ok(())
}

fn main() -> Result {
    println!(
        "| limits | asked for | error | CPU | hand-made merit over this |\n|---|---|---|---|---|"
    );
    let broadenings = vec![
        ("formula", Origin::Numeric(formula(BROADENING)?)),
        ("built-in definition", numeric(Builtin::TotalBroadening)),
        ("Rust with a cross product", numeric(Broadening::CrossProduct)),
        ("Rust with 1 − cos θ", numeric(Broadening::OneMinusCos)),
        ("formula without the shortcut", Origin::WithoutShortcut(formula(BROADENING)?)),
    ];
    side_by_side(Builtin::TotalBroadening, 3e-3, broadenings)?;
    side_by_side(
        Builtin::Y3Durham,
        1e-2,
        vec![("built-in definition", numeric(Builtin::Y3Durham))],
    )?;

    println!("\n| by default | error | CPU |\n|---|---|---|");
    for (name, origin) in [
        ("hand-made thrust-major", Origin::HandMade(Builtin::ThrustMajor)),
        ("hand-made y3-durham", Origin::HandMade(Builtin::Y3Durham)),
        (
            "an additive formula",
            Origin::Numeric(formula("sum(p.kt * exp(-abs(p.eta) / 2) for p in particles) / Q")?),
        ),
        ("the broadening's formula", Origin::Numeric(formula(BROADENING)?)),
        ("spherocity", Origin::Numeric(formula("spherocity")?)),
        ("lund-sum:0", Origin::Numeric(formula("lund-sum:0")?)),
        ("Durham with a distance of one's own", Origin::Numeric(formula(OWN_DURHAM)?)),
    ] {
        if is_wanted(name) {
            let Curve { error, seconds } = Curve::measure(origin, Effort::Auto)?;
            println!("| {name} | {error:.1e} | {seconds:.1} s |");
        }
    }
    Ok(())
}
