//! HEPData tables in YAML.

use serde::Deserialize;
use serde_json::Value;
use serde_saphyr::NonFiniteFloatPolicy;

use super::error::within;
use super::{ReadError, ReadErrorKind, Result, energy, number};
use crate::label::{excerpt, one_line};
use crate::{Bin, Histogram, Uncertainty, limits};

// Scalars are `Value`s because a number may be quoted, in percent or a dash.
#[derive(Deserialize)]
struct Document {
    independent_variables: Option<Vec<Column<X>>>,
    dependent_variables: Option<Vec<Column<Y>>>,
    data_file: Option<Value>,
}

#[derive(Deserialize)]
struct Column<T> {
    #[serde(default)]
    header: Label,
    qualifiers: Option<Vec<Label>>,
    values: Vec<T>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Label {
    name: Value,
    units: Value,
    value: Value,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct X {
    low: Value,
    high: Value,
    value: Value,
}

#[derive(Deserialize)]
struct Y {
    #[serde(default)]
    value: Value,
    errors: Option<Vec<Source>>,
}

#[derive(Deserialize)]
struct Source {
    #[serde(default)]
    symerror: Value,
    asymerror: Option<Shifts>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Shifts {
    minus: Value,
    plus: Value,
}

pub(super) fn detect(text: &str) -> bool {
    let has_key =
        |line: &str| line.contains("dependent_variables") || line.starts_with("data_file:");
    text.lines().any(|line| !line.starts_with('#') && line.contains(':') && has_key(line))
}

pub(super) fn parse(text: &str) -> Result<Vec<Histogram>> {
    within(text.len(), limits::TABLE_BYTES, "bytes in a table")?;
    let documents = documents(text)?;
    let tables: Vec<_> = documents.iter().filter(|d| d.dependent_variables.is_some()).collect();
    if tables.is_empty() && documents.iter().any(|document| document.data_file.is_some()) {
        return Err(ReadErrorKind::Submission.into());
    }
    let mut histograms = Vec::new();
    for (number, table) in (1..).zip(&tables) {
        let axes = table.independent_variables.as_deref().unwrap_or_default();
        let [x] = axes else { return Err(ReadErrorKind::Dimensions(axes.len()).into()) };
        let prefix = if tables.len() > 1 { format!("d{number:02}-x01-") } else { String::new() };
        for (index, y) in (1..).zip(table.dependent_variables.iter().flatten()) {
            histograms.push(histogram(&format!("{prefix}y{index:02}"), x, y)?);
        }
    }
    Ok(histograms)
}

fn documents(text: &str) -> Result<Vec<Document>> {
    let mut options = serde_saphyr::options! {
        budget: serde_saphyr::budget! {
            max_depth: limits::YAML_DEPTH,
            max_aliases: limits::YAML_ALIASES,
            max_nodes: limits::YAML_NODES,
            max_events: 2 * limits::YAML_NODES,
            enforce_alias_anchor_ratio: false,
        },
        non_finite_float_policy: NonFiniteFloatPolicy::AsString,
        strict_booleans: true,
        with_snippet: false,
    };
    options.alias_limits.max_total_replayed_events = limits::YAML_NODES;
    serde_saphyr::from_str_multiple_with_options(text, options).map_err(|error| {
        let line = error.location().and_then(|place| usize::try_from(place.line()).ok());
        let message = error.to_string();
        // The parser wraps a limit that is met inside an alias in a message.
        let is_limit = ["budget", "limit exceeded"].iter().any(|words| message.contains(words));
        let kind = if is_limit {
            ReadErrorKind::YamlLimit
        } else {
            ReadErrorKind::Yaml(excerpt(&message))
        };
        ReadError { path: None, line, kind }
    })
}

fn text(scalar: &Value) -> String {
    match scalar {
        Value::Null => String::new(),
        Value::String(text) => one_line(text),
        other => other.to_string(),
    }
}

impl Label {
    fn with_units(&self) -> String {
        match text(&self.units).as_str() {
            "" => text(&self.name),
            units => format!("{} [{units}]", text(&self.name)),
        }
    }
}

fn histogram(name: &str, x: &Column<X>, y: &Column<Y>) -> Result<Histogram, ReadErrorKind> {
    let (found, expected) = (y.values.len(), x.values.len());
    if found != expected {
        let name = excerpt(&y.header.with_units());
        return Err(ReadErrorKind::RowCount { name, found, expected });
    }
    let bins = x.values.iter().zip(&y.values).map(|(x, y)| bin(x, y)).collect::<Result<_, _>>()?;
    let mut qualifiers = y.qualifiers.iter().flatten();
    Ok(Histogram {
        title: y.header.with_units(),
        x_label: excerpt(&x.header.with_units()),
        sqrt_s: qualifiers.find_map(|q| energy::sqrt_s(&q.with_units(), &text(&q.value))),
        ..Histogram::new(name, bins)
    })
}

fn bin(x: &X, y: &Y) -> Result<Bin, ReadErrorKind> {
    let parse = |scalar| number::parse(&text(scalar));
    let (low, high, point) = match (parse(&x.low)?, parse(&x.high)?) {
        (None, None) => parse(&x.value).map(|point| (point, point, point))?,
        // Beside edges, the value may be a label.
        (low, high) => (low, high, parse(&x.value).ok().flatten()),
    };
    let (low, high) = number::hepdata_edges(low, high)?;
    let value = parse(&y.value)?;
    let shift = |scalar| number::shift(&text(scalar), value, number::parse);
    let mut sources = Vec::new();
    for source in y.errors.iter().flatten() {
        sources.push(match &source.asymerror {
            Some(shifts) => [shift(&shifts.minus)?, shift(&shifts.plus)?],
            None => shift(&source.symerror).map(|size| [size.map(|size| -size), size])?,
        });
    }
    Ok(Bin::new(low, high, value, Uncertainty::total(sources)).at(point))
}
