use crate::error::Result;
use crate::output::{self, Format};
use resum_formats::Cell;
use resum_predict::Builtin;
use resum_predict::kinematics::Leg;
use resum_predict::observables::analyse;

/// Find an observable's exponents from its definition, and test whether it can be resummed
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum analyse y3-durham
  resum analyse y3-jade")]
pub struct Args {
    /// The observable: a name from `resum list`
    #[arg(value_name = "OBS")]
    observable: String,
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let analysis = analyse(&self.observable.parse::<Builtin>()?)?;
        let mut rows: Vec<(String, Cell, Option<String>)> = Vec::new();
        let (b_n, b_nbar) = (analysis.b(Leg::N), analysis.b(Leg::NBar));
        for (name, value) in
            [("a", analysis.a()), ("b_n", b_n), ("b_nbar", b_nbar), ("d", analysis.d())]
        {
            rows.push((name.into(), value.into(), None));
        }
        let dg =
            Leg::BOTH.iter().flat_map(|&leg| analysis.azimuthal_dependence(leg)).map(|(_, dg)| dg);
        let dg: Vec<_> = dg.collect();
        for (name, pick) in [("dg_min", f64::min as fn(f64, f64) -> f64), ("dg_max", f64::max)] {
            rows.push((name.into(), dg.iter().copied().reduce(pick).into(), None));
        }
        let word = |passed| Cell::from(if passed { "yes" } else { "no" });
        for check in analysis.checks() {
            rows.push((
                check.condition.to_string(),
                word(check.passed),
                Some(check.evidence.clone()),
            ));
        }
        rows.push(("resummable".into(), word(analysis.is_resummable()), analysis.reason()));

        if format == Format::Text {
            // Not a table, whose columns would be as wide as the longest evidence.
            let line = |(name, value, evidence): (String, Cell, Option<String>)| {
                let value = match value {
                    Cell::Number(x) => x.to_string(),
                    Cell::Text(word) => word,
                    _ => "-".into(),
                };
                format!("{name:<17} {value:<4} {}", evidence.unwrap_or_default())
                    .trim_end()
                    .to_owned()
                    + "\n"
            };
            let header = format!(
                "# {}: V = d g(phi) (kt/Q)^a exp(-b eta) for one emission\n",
                analysis.name()
            );
            return output::to_stdout(&(header + &rows.into_iter().map(line).collect::<String>()));
        }
        let mut table = output::table(["name", "value", "evidence"]);
        table.setting("observable", analysis.name());
        for (name, value, evidence) in rows {
            table.row([name.into(), value, evidence.into()]);
        }
        format.print(&table)
    }
}
