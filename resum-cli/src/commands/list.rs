use crate::error::Result;
use crate::output::{self, Format};
use resum_formats::Cell;
use resum_predict::kinematics::Leg;
use resum_predict::{Builtin, three_parton_end};

/// List the built-in observables
#[derive(Debug, clap::Args)]
pub struct Args {}

/// What is listed for one observable. A family's b and range depend on its X.
struct Entry {
    builtin: Builtin,
    name: String,
    a: f64,
    b: Option<f64>,
    d: f64,
    end: Option<f64>,
}

impl Entry {
    fn new(builtin: Builtin) -> Result<Self> {
        let properties = builtin.limits()?.properties();
        let family = properties.name.split_once(':').map(|(family, _)| format!("{family}:X"));
        let plain = family.is_none();
        Ok(Self {
            builtin,
            a: properties.scaling.a(),
            b: plain.then_some(properties.scaling.b(Leg::N)),
            d: properties.d,
            end: plain.then(|| three_parton_end(&builtin)).transpose()?,
            name: family.unwrap_or(properties.name),
        })
    }

    fn text(&self) -> String {
        let Self { builtin, name, a, d, .. } = self;
        let b = self.b.map_or("1 - X".into(), |b| b.to_string());
        let range =
            self.end.map_or(String::new(), |end| format!("; from 0 to {end:.4} on three partons"));
        let aliases = if builtin.aliases().is_empty() {
            String::new()
        } else {
            format!("  (or {})", builtin.aliases().join(", "))
        };
        let (definition, checks) = (builtin.definition(), builtin.checked_against());
        format!(
            "{name}{aliases}\n    {definition}\n    a = {a}, b = {b}, d = {d}{range}\n    checked against: {checks}\n"
        )
    }
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let entries = Builtin::CATALOGUE
            .iter()
            .map(|&builtin| Entry::new(builtin))
            .collect::<Result<Vec<_>>>()?;
        if format == Format::Text {
            let refused: Vec<_> = Builtin::COUNTEREXAMPLES.iter().map(Builtin::to_string).collect();
            let text: String = entries.iter().map(Entry::text).collect();
            let footer = "These cannot be resummed, and `resum analyse` shows why:";
            return output::to_stdout(&format!("{text}\n{footer}\n    {}\n", refused.join(", ")));
        }
        let mut table = output::table([
            "name",
            "a",
            "b",
            "d",
            "three_parton_end",
            "definition",
            "checked_against",
            "aliases",
        ]);
        for Entry { builtin, name, a, b, d, end } in entries {
            let b = b.map_or(Cell::from("1-X"), Cell::from);
            let words =
                [builtin.definition(), builtin.checked_against(), &builtin.aliases().join(" ")]
                    .map(Cell::from);
            table.row([name.into(), a.into(), b, d.into(), end.into()].into_iter().chain(words));
        }
        format.print(&table)
    }
}
