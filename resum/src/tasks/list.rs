//! The observables that resum knows by name.

use crate::{Definition, Report, Result, report};
use resum_fixed_order::three_parton_end;
use resum_formats::Cell;
use resum_formula::catalogue;
use resum_kinematics::{Leg, rounded};
use resum_predict::Builtin;

/// One observable, or one family with a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listed {
    /// Its name, with the parameter after a colon.
    pub name: String,
    /// Its short names.
    pub aliases: Vec<String>,
    /// The power of k⊥ in V = d (k⊥/Q)^a e^(−bη), the value for one soft-collinear gluon.
    pub a: f64,
    /// b, unless it depends on the parameter.
    pub b: Option<f64>,
    /// b as text, which may name the parameter.
    pub b_text: String,
    /// d.
    pub d: f64,
    /// The largest value on three partons, unless it depends on the parameter.
    pub three_parton_end: Option<f64>,
    /// What it measures, in a line.
    pub definition: String,
    /// Its text in the formula language, if that is how it is defined.
    pub formula: Option<String>,
    /// What its resummation was checked against, beside exact O(αs).
    pub checked_against: String,
}

/// The catalogue.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Catalogue {
    /// The observables that can be resummed.
    pub rows: Vec<Listed>,
    /// The names of those that are there for the analysis to refuse.
    pub refused: Vec<String>,
}

fn of_builtin(builtin: &Builtin) -> Result<Listed> {
    let properties = builtin.limits()?.properties();
    let family = properties.name.split_once(':').map(|(family, _)| format!("{family}:X"));
    let b = family.is_none().then_some(properties.scaling.b(Leg::N));
    Ok(Listed {
        aliases: builtin.aliases().iter().map(|alias| alias.to_string()).collect(),
        a: properties.scaling.a(),
        b,
        b_text: b.map_or("1-X".into(), |b| b.to_string()),
        d: properties.d,
        three_parton_end: family
            .is_none()
            .then(|| three_parton_end(Definition::from(*builtin).observable()))
            .transpose()?,
        definition: builtin.definition().into(),
        formula: None,
        checked_against: builtin.checked_against().into(),
        name: family.unwrap_or(properties.name),
    })
}

fn checked_against(entry: &catalogue::Entry) -> &'static str {
    match entry.name {
        "lund-max" => "F_NLL = 1",
        "lund-sum" | "wta-broadening" => "the additive F_NLL",
        _ => "exact fixed order alone",
    }
}

fn of_formula(entry: &catalogue::Entry) -> Result<Listed> {
    let is_single = entry.parameter.is_none();
    let end =
        || Ok::<_, crate::Error>(three_parton_end(entry.name.parse::<Definition>()?.observable())?);
    let b = is_single.then(|| entry.b(0.0));
    Ok(Listed {
        name: entry.usage().to_string(),
        aliases: entry.aliases.iter().map(|alias| alias.to_string()).collect(),
        a: entry.a,
        b,
        b_text: b.map_or("B".into(), |b| b.to_string()),
        d: entry.d,
        three_parton_end: is_single.then(end).transpose()?.map(|end| rounded(end, 12)),
        definition: entry.description.into(),
        formula: Some(entry.text.trim().into()),
        checked_against: checked_against(entry).into(),
    })
}

/// The observables that [`Definition::parse`] knows by name.
pub fn list() -> Result<Catalogue> {
    let rows =
        Builtin::CATALOGUE.iter().map(of_builtin).chain(catalogue::ENTRIES.iter().map(of_formula));
    let refused = Builtin::COUNTEREXAMPLES.iter().map(Builtin::to_string).collect();
    Ok(Catalogue { rows: rows.collect::<Result<_>>()?, refused })
}

impl Catalogue {
    /// A row for each observable that can be resummed.
    pub fn report(&self) -> Report {
        let mut report = report::blank([
            "name",
            "a",
            "b",
            "d",
            "three_parton_end",
            "definition",
            "checked_against",
            "aliases",
            "formula",
        ]);
        for row in self.rows.iter().cloned() {
            report.row([
                row.name.into(),
                row.a.into(),
                row.b.map_or(Cell::from(row.b_text), Cell::from),
                row.d.into(),
                row.three_parton_end.into(),
                row.definition.into(),
                row.checked_against.into(),
                row.aliases.join(" ").into(),
                row.formula.into(),
            ]);
        }
        report
    }
}
