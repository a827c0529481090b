//! `values.tex`: the parameters and results of every figure and value, for `\rdvalue{figure.name}` and
//! `\rdnumber{figure.name}`.

use std::collections::{BTreeMap, BTreeSet};

use rd_chart::number::decimals;
use rd_plot::number::{parameter, result, round};
use rd_plot::{Count, Domain, Figure, Value};

/// A list this long is an axis, which no text would quote item by item.
const LONGEST_LIST: usize = 12;

/// The significant digits of a result.
const DIGITS: usize = 4;

const HEADING: &str = "% Written by rdfig; do not edit.";

/// A name is tried with only its leading macros expanded, which is safe even where a package has
/// made `_` active, and then with all of them. Both commands work by expansion alone, so other packages can read them.
const DEFINITIONS: &str = r" Input this file, then write \rdvalue{figure.name}.
% \rdnumber{figure.name} is the bare number, for siunitx or pgf.
\providecommand*{\rdvalue}[1]{\rdlookup{value}{#1}}
\providecommand*{\rdnumber}[1]{\rdlookup{number}{#1}}
\providecommand*{\rdname}[1]{\detokenize\expandafter{\romannumeral-`0#1}}
\providecommand*{\rdlookup}[2]{%
  \ifcsname rd#1:\rdname{#2}\endcsname
    \csname rd#1:\rdname{#2}\expandafter\endcsname
  \else\ifcsname rd#1:#2\endcsname
    \csname rd#1:#2\expandafter\expandafter\expandafter\endcsname
  \else
    \rdunknown{#1}{#2}%
  \fi\fi}
\protected\def\rdunknown#1#2{%
  \PackageError{rdfig}{Unknown #1 `\detokenize{#2}'}{values.tex lists every name.}}
\providecommand*{\rdsetvalue}[2]{\expandafter\def\csname rdvalue:\detokenize{#1}\endcsname{#2}}
\providecommand*{\rdsetnumber}[2]{\expandafter\def\csname rdnumber:\detokenize{#1}\endcsname{#2}}
";

/// A figure or a value, by its name, with its results.
pub(super) type Quoted<'a> = (&'a str, &'a Figure, &'a [(String, f64)]);

pub(super) fn macros<'a>(tables: impl Iterator<Item = Quoted<'a>>) -> String {
    let mut text = format!("{HEADING}{DEFINITIONS}");
    for (name, figure, results) in tables {
        let text_of = |value: f64| match figure.kind().has_picture() {
            // A bound that was rounded outward looks exact, but 0.5200 must not read as 0.52.
            false if value.fract() != 0.0 && (1e-3..1e12).contains(&value.abs()) => {
                format!("{value:.*}", decimals(round(value, DIGITS), DIGITS))
            }
            _ => result(value, DIGITS),
        };
        let results = results.iter().map(|(key, value)| (key.clone(), math(text_of(*value))));
        let values: BTreeMap<String, String> = parameters(figure).chain(results).collect();
        text.push('\n');
        for (key, value) in values {
            let name = full_name(name, &key);
            text += &format!("\\rdsetvalue{{{name}}}{{{value}}}\n");
            if let Some(number) = bare(&value) {
                text += &format!("\\rdsetnumber{{{name}}}{{{number}}}\n");
            }
        }
    }
    text
}

/// Each name that `\rdvalue` will take for a figure or a value.
pub(crate) fn names(name: &str, figure: &Figure) -> Vec<String> {
    let keys: BTreeSet<String> =
        parameters(figure).map(|entry| entry.0).chain(figure.result_names()).collect();
    keys.iter().map(|key| full_name(name, key)).collect()
}

/// The value of a table's formula has the table's own name.
fn full_name(table: &str, key: &str) -> String {
    if key.is_empty() { table.into() } else { format!("{table}.{key}") }
}

/// Titles, labels, formulas and sizes are left out: they are not facts, and they hold users' own text.
fn parameters(figure: &Figure) -> impl Iterator<Item = (String, String)> {
    let keys = figure.kind().keys();
    figure.parameters().flat_map(move |(name, value)| {
        let Some(key) = keys.iter().find(|key| key.name() == name) else { return Vec::new() };
        let is_word =
            matches!(key.domain(), Domain::Choice(_) | Domain::Choices(_) | Domain::Channel);
        match value {
            Value::Text(_) if !is_word => Vec::new(),
            // A sweep chooses its own samples from a range, so only the ends of that are facts.
            Value::Range(_) if key.count() == Count::Any => {
                entries(name, value).into_iter().take(2).collect()
            }
            _ => entries(name, value),
        }
    })
}

/// Bare digits stay bare, so that packages which format numbers can read them.
fn math(number: String) -> String {
    if number.contains(['-', '^', '\\']) { format!("\\ensuremath{{{number}}}") } else { number }
}

/// The digits of a value from [`math`] as a program reads them, if it is one finite number.
fn bare(value: &str) -> Option<String> {
    let inner = value.strip_prefix("\\ensuremath{").unwrap_or(value).trim_end_matches('}');
    let number = inner.replace(" \\times 10^{", "e").replace("10^{", "1e");
    number.parse::<f64>().is_ok_and(f64::is_finite).then_some(number)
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
        Value::List(numbers) if numbers.is_empty() => Vec::new(),
        Value::Number(value) => vec![(key.to_owned(), number(*value))],
        Value::List(_) | Value::Range(_) => {
            let numbers = value.numbers();
            let (from, to) =
                numbers.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(from, to), &x| {
                    (x.min(from), x.max(to))
                });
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
        Value::Texts(words) => listed(words.iter().map(|word| word.replace('_', "\\_")).collect()),
        // A switch, or one of a key's own words.
        other => vec![(key.to_owned(), other.to_string().replace('"', "").replace('_', "\\_"))],
    }
}
