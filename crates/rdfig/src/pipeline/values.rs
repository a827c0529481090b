//! `values.tex`: the parameters and results of every figure, for `\rdvalue{figure.name}`.

use std::collections::BTreeMap;

use rd_plot::number::{parameter, result};
use rd_plot::{Figure, Value};

use super::Built;

/// A list this long is an axis, which no text would quote item by item.
const LONGEST_LIST: usize = 12;

const PREAMBLE: &str = r"% Written by rdfig; do not edit. Input this file, then write \rdvalue{figure.name}.
\providecommand*{\rdvalue}[1]{%
  \ifcsname rdvalue:\detokenize{#1}\endcsname
    \csname rdvalue:\detokenize{#1}\endcsname
  \else
    \PackageError{rdfig}{Unknown value `\detokenize{#1}'}{values.tex lists every name.}%
  \fi}
\providecommand*{\rdsetvalue}[2]{\expandafter\def\csname rdvalue:\detokenize{#1}\endcsname{#2}}
";

pub(super) fn macros(figures: &[(&str, &Figure, &Built)]) -> String {
    let mut text = PREAMBLE.to_owned();
    // Titles, labels and sizes are left out: they are not facts, and they hold users' own text.
    let presentation = Figure::common_keys();
    for (name, figure, built) in figures {
        let parameters = figure
            .parameters()
            .filter(|(key, _)| presentation.iter().all(|common| common.name() != *key));
        let results =
            built.results.iter().map(|(key, value)| (key.clone(), math(result(*value, 4))));
        let values: BTreeMap<String, String> =
            parameters.flat_map(|(key, value)| entries(key, value)).chain(results).collect();
        text.push('\n');
        text.extend(
            values.iter().map(|(key, value)| format!("\\rdsetvalue{{{name}.{key}}}{{{value}}}\n")),
        );
    }
    text
}

/// Bare digits stay bare, so that packages which format numbers can read them.
fn math(number: String) -> String {
    if number.contains(['-', '^', '\\']) { format!("\\ensuremath{{{number}}}") } else { number }
}

fn entries(key: &str, value: &Value) -> Vec<(String, String)> {
    let number = |number: f64| math(parameter(number));
    let ends =
        |from, to| vec![(format!("{key}.from"), number(from)), (format!("{key}.to"), number(to))];
    let listed = |items: Vec<String>| {
        let numbered =
            (1..).zip(&items).map(|(index, item)| (format!("{key}.{index}"), item.clone()));
        numbered.chain([(key.to_owned(), items.join(", "))]).collect::<Vec<_>>()
    };
    match value {
        Value::Number(value) => vec![(key.to_owned(), number(*value))],
        Value::List(_) | Value::Range(_) => {
            let numbers = value.numbers();
            let (from, to) = numbers
                .iter()
                .fold((f64::INFINITY, 0.0), |(from, to), &x| (x.min(from), x.max(to)));
            let is_short = numbers.len() <= LONGEST_LIST
                && (numbers.len() > 2 || matches!(value, Value::List(_)));
            [
                ends(from, to),
                if is_short {
                    listed(numbers.into_iter().map(number).collect())
                } else {
                    Vec::new()
                },
            ]
            .concat()
        }
        Value::Sources(sources) => {
            listed(sources.iter().map(|source| source.name().replace('_', "\\_")).collect())
        }
        // A switch, or one of a key's own words.
        other => vec![(key.to_owned(), other.to_string().replace('"', ""))],
    }
}
