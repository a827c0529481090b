//! The `[source.NAME]` tables.

use std::path::Path;

use rd_core::{FiniteSource, Model, Number};
use rd_input::{matrix, normalise, quoted, suggestion};
use rd_plot::{Key, Source, Value};

use super::convert::{self, each};
use super::keys;
use super::names::check_name;
use super::origin::Inputs;
use super::report::Report;
use super::tree::{Data, Node};
use crate::models::named_parameters;

const MAX_SOURCES: usize = 100;

/// Each name, with its source unless that has a mistake.
pub(super) struct Sources(Vec<(String, Option<Source>)>);

pub(super) fn check(
    report: &mut Report,
    table: Option<&Node>,
    beside: &Path,
    inputs: &mut Inputs,
) -> Sources {
    let entries = table.map(Node::entries).unwrap_or_default();
    if let Some(extra) = entries.get(MAX_SOURCES) {
        report.error(
            extra.place.clone(),
            format!("there are {} sources; the limit is {MAX_SOURCES}", entries.len()),
            None,
        );
    }
    let sources = entries.iter().take(MAX_SOURCES).map(|entry| {
        let is_sound = check_name(report, entry) && report.expect_table(&entry.node);
        let source = is_sound.then(|| source(report, &entry.key, &entry.node, beside, inputs));
        (entry.key.clone(), source.flatten())
    });
    Sources(sources.collect())
}

impl Sources {
    /// The value of a figure's `source` key.
    pub(super) fn select(&self, report: &mut Report, key: &Key, node: &Node) -> Option<Value> {
        let names = || self.0.iter().map(|source| source.0.as_str());
        let chosen = each(node.items(), |item| {
            let name = if let Data::Text(name) = &item.data { name.as_str() } else { "" };
            let found = self.0.iter().find(|source| source.0 == name);
            if found.is_none() {
                let known = if self.0.is_empty() {
                    "the config defines no source".into()
                } else {
                    format!("the sources are {}", names().collect::<Vec<_>>().join(", "))
                };
                report.refuse(
                    item,
                    &format!("must be {}", key.allowed()),
                    Some(
                        suggestion(name, names())
                            .or(rd_core::Model::named(name).map(super::hints::defining))
                            .unwrap_or(known),
                    ),
                );
            }
            found?.1.clone()
        });
        convert::admit(report, key, node, Value::Sources(chosen?))
    }
}

fn source(
    report: &mut Report,
    name: &str,
    table: &Node,
    beside: &Path,
    inputs: &mut Inputs,
) -> Option<Source> {
    let (finite_keys, model_key) = (keys::source(), keys::model());
    let parameters = || named_parameters().map(|(owner, it)| (owner, it.name()));
    let own = finite_keys.iter().chain([&model_key]).map(Key::name);
    report.reject_unknown(table, own.chain(parameters().map(|(_, name)| name)));
    let model = match table.get(model_key.name()) {
        Some(node) => Model::named(convert::choice(report, &model_key, node)?),
        None => None,
    };
    for (owner, name) in parameters().filter(|it| Some(it.0) != model) {
        if let Some(node) = table.get(name) {
            report.refuse(node, &format!("goes only with model = \"{}\"", owner.name()), None);
        }
    }
    let Some(model) = model else {
        let values = table.get("values").and_then(|node| list(report, &finite_keys[2], node));
        let source = Source::new(name, finite(report, table, beside, inputs)?);
        return Some(source.with_values(values.unwrap_or_default()));
    };
    for node in finite_keys.iter().filter_map(|key| table.get(key.name())) {
        report.refuse(node, "cannot be used with a `model`, which defines the whole source", None);
    }
    let values: Vec<_> =
        keys::parameters(model).iter().map(|key| parameter(report, table, key)).collect();
    let source = Source::of_model(name, model, &values.into_iter().collect::<Option<Vec<_>>>()?);
    source.map_err(|error| report.refuse(table, &format!("cannot be used: {error}"), None)).ok()
}

fn parameter(report: &mut Report, table: &Node, key: &Key) -> Option<Number> {
    let value = match (table.get(key.name()), key.default()) {
        (Some(node), _) => convert::value(report, key, node)?,
        (None, Some(default)) => default.clone(),
        (None, None) => {
            let help = format!("`{}` must be {}", key.name(), key.allowed());
            report.refuse(table, &format!("needs `{}`", key.name()), Some(help));
            return None;
        }
    };
    value.numbers().pop().map(Number::from)
}

fn finite(
    report: &mut Report,
    table: &Node,
    beside: &Path,
    inputs: &mut Inputs,
) -> Option<FiniteSource> {
    let keys = keys::source();
    let [pmf_key, measure_key, values_key, matrix_key] = &keys;
    let [pmf_node, measure, values, matrix_node] = keys.each_ref().map(|key| table.get(key.name()));
    let Some(pmf_node) = pmf_node else {
        report.refuse(
            table,
            "needs a `pmf` or a `model`",
            Some("for example, pmf = [0.5, 0.3, 0.2]".into()),
        );
        return None;
    };
    let pmf = list(report, pmf_key, pmf_node).and_then(|pmf| {
        normalise(&pmf).map_err(|fault| report.refuse(pmf_node, &fault, None)).ok()
    });
    let symbols = Some(pmf_node.items().len()).filter(|&symbols| symbols <= Source::MAX_SYMBOLS)?;

    let rows = match (matrix_node, measure.or(values)) {
        (Some(_), Some(other)) => {
            report.refuse(
                other,
                "cannot be used with a `matrix`, which gives every distortion itself",
                None,
            );
            None
        }
        (Some(node @ Node { data: Data::Text(_), .. }), None) => {
            matrix_file(report, node, &pmf.as_ref()?.0, beside, inputs)
        }
        (Some(node), None) => each(node.items(), |row| list(report, matrix_key, row)),
        (None, Some(values)) if measure.is_none() => {
            report.refuse(
                values,
                "needs a `measure` to go with it",
                Some(format!("`measure` must be {}", measure_key.allowed())),
            );
            None
        }
        (None, _) => {
            let measure =
                measure.map_or(Some("hamming"), |node| convert::choice(report, measure_key, node));
            let values = values.map_or(Some((0..symbols).map(|x| x as f64).collect()), |node| {
                symbol_values(report, values_key, node, symbols)
            });
            measure.zip(values).map(|(measure, values)| measured(measure, &values))
        }
    };
    let ((pmf, note), rows) = (pmf?, rows?);
    note.inspect(|note| {
        report.warn(None, &pmf_node.place, &format!("{} {note}", quoted(&pmf_node.path)))
    });
    let culprit = matrix_node.unwrap_or(table);
    if rows.iter().any(|row| row.len() > Source::MAX_SYMBOLS) {
        report.refuse(
            culprit,
            &format!("has too many columns; the limit is {}", Source::MAX_SYMBOLS),
            None,
        );
        return None;
    }
    FiniteSource::new(&pmf, &rows)
        .map_err(|error| report.refuse(culprit, &format!("cannot be used: {error}"), None))
        .ok()
}

/// A list with one number for each symbol.
fn list(report: &mut Report, key: &Key, node: &Node) -> Option<Vec<f64>> {
    let fault = match &node.data {
        Data::List(items) if items.len() > Source::MAX_SYMBOLS => {
            format!("has {} entries; the limit is {} symbols", items.len(), Source::MAX_SYMBOLS)
        }
        Data::List(items) => return each(items, |item| convert::number(report, key, item)),
        _ if key.name() == "matrix" => {
            "must be a list of rows, such as [[0, 1], [1, 0]], or the name of a file".into()
        }
        _ => "must be a list of numbers, one for each symbol".into(),
    };
    report.refuse(node, &fault, None);
    None
}

fn symbol_values(report: &mut Report, key: &Key, node: &Node, symbols: usize) -> Option<Vec<f64>> {
    let values = list(report, key, node)?;
    if values.len() != symbols {
        report.refuse(
            node,
            &format!("has {} entries, but the pmf has {symbols}", values.len()),
            None,
        );
    }
    (values.len() == symbols).then_some(values)
}

fn measured(measure: &str, values: &[f64]) -> Vec<Vec<f64>> {
    let cost = |x: usize, y: usize| match measure {
        "absolute" => (values[x] - values[y]).abs(),
        "squared" => (values[x] - values[y]).powi(2),
        _ => f64::from(x != y),
    };
    (0..values.len()).map(|x| (0..values.len()).map(|y| cost(x, y)).collect()).collect()
}

fn matrix_file(
    report: &mut Report,
    node: &Node,
    pmf: &[f64],
    beside: &Path,
    inputs: &mut Inputs,
) -> Option<Vec<Vec<f64>>> {
    let path = convert::path(report, node, beside)?;
    let parsed = inputs
        .read(&path, matrix::MAX_MEGABYTES)
        .and_then(|bytes| matrix::parse(&path, &bytes, pmf));
    let matrix = parsed
        .map_err(|fault| report.refuse(node, &format!("cannot be used: {fault}"), None))
        .ok()?;
    for note in &matrix.notes {
        report.warn(None, &node.place, &format!("{}: {note}", path.display()));
    }
    Some(matrix.rows)
}
