//! From a TOML value to the value of a key. Spellings with one clear meaning are accepted.

use std::path::{Path, PathBuf};

use rd_core::Distortion;
use rd_input::{number, suggestion};
use rd_plot::{Colour, Count, Domain, Format, Key, Range, Spacing, Value};

use super::report::Report;
use super::tree::{Data, Node};
use super::{hints, keys};

/// The checked value, or None once its mistakes are reported.
pub(super) fn value(report: &mut Report, key: &Key, node: &Node) -> Option<Value> {
    let value = match (key.domain(), &node.data) {
        (Domain::Number(..) | Domain::Whole(..), Data::Text(text))
            if key.count() == Count::Any && is_formula(text) =>
        {
            Value::Text(text.clone())
        }
        (Domain::Formula | Domain::Channel, Data::Text(text)) => Value::Text(text.clone()),
        (Domain::Formula, Data::Number(number)) => Value::Text(rd_plot::number::plain(*number)),
        (Domain::Choices(_), _) => match &each(node.items(), |item| choice(report, key, item))?[..]
        {
            [one] => Value::Text((*one).into()),
            several => Value::Texts(several.iter().map(|&word| word.into()).collect()),
        },
        (Domain::Number(..) | Domain::Whole(..), _) => numbers(report, key, node)?,
        (Domain::Ticks, Data::Switch(false)) => Value::List(Vec::new()),
        (Domain::Span, Data::List(items)) if items.len() == 1 => {
            Value::Number(any_number(report, key, &items[0])?)
        }
        (
            Domain::Interval
            | Domain::Ticks
            | Domain::Levels
            | Domain::Place(_)
            | Domain::Point
            | Domain::Span,
            Data::List(items),
        ) => Value::List(each(items, |item| any_number(report, key, item))?),
        (Domain::Levels, Data::Number(level)) => Value::List(vec![*level]),
        (Domain::Ids | Domain::Labels, _) => Value::Texts(texts(report, key, node)?),
        (Domain::Steps, Data::List(steps)) => {
            Value::Steps(each(steps, |step| texts(report, key, step))?)
        }
        (Domain::Interval | Domain::Span, Data::Table(_)) => {
            report.reject_unknown(node, keys::RANGE[..2].iter().copied());
            Value::List(ends(report, node, |report, end| any_number(report, key, end))?.to_vec())
        }
        (Domain::Span, _) => Value::Number(any_number(report, key, node)?),
        (Domain::Switch | Domain::Title | Domain::Levels, Data::Switch(on)) => Value::Switch(*on),
        (Domain::Switch, Data::Text(word)) => Value::Switch(
            word.trim().to_lowercase().parse().ok().or_else(|| refuse(report, key, node, None))?,
        ),
        (Domain::Label, Data::Switch(false)) => Value::Text(String::new()),
        (Domain::Label | Domain::Title, Data::Text(text)) => Value::Text(text.clone()),
        (Domain::Choice(words) | Domain::Place(words), Data::Switch(on))
            if words.contains(&"none") =>
        {
            Value::Text(if *on { words[0] } else { "none" }.into())
        }
        (Domain::Colour | Domain::Background | Domain::Palette, _) => {
            Value::Text(colours(report, key, node)?)
        }
        (Domain::Choice(_) | Domain::Place(_), _) => Value::Text(choice(report, key, node)?.into()),
        _ => return refuse(report, key, node, None),
    };
    admit(report, key, node, value)
}

/// Whether a text is meant as a formula, and not as a number that may be mistyped.
fn is_formula(text: &str) -> bool {
    number::parse(text) == Err(None)
        && text.contains(|sign: char| sign.is_alphabetic() || "+-*/^(".contains(sign))
}

pub(super) fn admit(report: &mut Report, key: &Key, node: &Node, value: Value) -> Option<Value> {
    key.admit(value)
        .map_err(|message| report.refuse(node, &message, escape_hint(report, node, '$')))
        .ok()
}

/// A tab, a form feed or the like means that `"\theta"` or `"C:\temp"` lost its backslash.
fn escape_hint(report: &Report, node: &Node, first: char) -> Option<String> {
    let written = report.text_at(&node.place);
    let mangled = matches!(&node.data, Data::Text(text) if text.contains(char::is_control));
    (mangled && written.starts_with('"') && written.contains(first) && written.len() < 200)
        .then(|| format!("{} '{}'", hints::BACKSLASH, written.trim_matches('"')))
}

fn refuse<T>(report: &mut Report, key: &Key, node: &Node, help: Option<String>) -> Option<T> {
    report.refuse(node, &format!("must be {}", key.allowed()), help);
    None
}

/// Converts every item, so that every mistake is reported.
pub(super) fn each<T>(items: &[Node], convert: impl FnMut(&Node) -> Option<T>) -> Option<Vec<T>> {
    items.iter().map(convert).collect::<Vec<_>>().into_iter().collect()
}

/// A list of texts, or one text alone. A number among them is taken as its digits.
fn texts(report: &mut Report, key: &Key, node: &Node) -> Option<Vec<String>> {
    each(node.items(), |item| match &item.data {
        Data::Text(text) => Some(text.clone()),
        Data::Number(number) if number.is_finite() => Some(rd_plot::number::plain(*number)),
        _ => refuse(report, key, item, None),
    })
}

fn any_number(report: &mut Report, key: &Key, node: &Node) -> Option<f64> {
    match &node.data {
        Data::Number(number) => Some(*number + 0.0),
        Data::Text(text) => {
            let list =
                || (text.contains(',') && key.count() != Count::One).then(|| hints::for_list(text));
            match number::parse(text) {
                Ok(number) if key.name() == "distortion" => Some(round_fraction_up(text, number)),
                Ok(number) => Some(number),
                Err(fix) => refuse(report, key, node, fix.or_else(list)),
            }
        }
        _ => refuse(report, key, node, None),
    }
}

/// A figure takes a float, which may lie just under the fraction that was written. The next float
/// up keeps ⌊n · 1/3⌋ from falling one short.
fn round_fraction_up(text: &str, nearest: f64) -> f64 {
    match text.parse::<Distortion>() {
        Ok(exact) if text.contains('/') && Distortion::new(nearest) != Ok(exact) => {
            exact.get().next_up()
        }
        Ok(exact) => exact.get(),
        Err(_) => nearest,
    }
}

/// One number within the key's domain.
pub(super) fn number(report: &mut Report, key: &Key, node: &Node) -> Option<f64> {
    let number = any_number(report, key, node)?;
    if key.admit(Value::Number(number)).is_ok() {
        return Some(number);
    }
    // A line may be a whole matrix, and is not searched once for each of its cells.
    let line = if report.error_count() < 1000 { report.line_at(&node.place) } else { "" };
    let help = hints::for_number(number, key.domain(), line);
    refuse(report, key, node, help)
}

fn numbers(report: &mut Report, key: &Key, node: &Node) -> Option<Value> {
    match &node.data {
        Data::List(items) if key.count() != Count::One => {
            each(items, |item| number(report, key, item)).map(Value::List)
        }
        Data::Table(_) if key.count() != Count::One => range(report, key, node).map(Value::Range),
        Data::List(items) if items.len() == 1 => number(report, key, &items[0]).map(Value::Number),
        Data::List(_) | Data::Table(_) => {
            let help =
                "to compare several, use `kind = \"sweep\"`, or add another figure with `like`";
            // The range of a distortion depends on the source, which the figure checks.
            let range = match key.domain() {
                Domain::Number(least, _) if least < -1e50 => String::new(),
                _ => format!(": it must be {}", key.allowed()),
            };
            report.refuse(
                node,
                &format!("takes one value in this figure{range}"),
                Some(help.into()),
            );
            None
        }
        _ => number(report, key, node).map(Value::Number),
    }
}

fn ends(
    report: &mut Report,
    node: &Node,
    mut convert: impl FnMut(&mut Report, &Node) -> Option<f64>,
) -> Option<[f64; 2]> {
    let [from, to] = ["from", "to"].map(|name| node.get(name).map(|end| convert(report, end)));
    if from.is_none() || to.is_none() {
        report.refuse(
            node,
            "needs both `from` and `to`",
            Some("for example, { from = 0.1, to = 0.4 }".into()),
        );
    }
    Some([from??, to??])
}

fn range(report: &mut Report, key: &Key, node: &Node) -> Option<Range> {
    report.reject_unknown(node, keys::RANGE);
    let ends = ends(report, node, |report, end| number(report, key, end));
    let count = Key::new("points", "", Domain::Whole(2, key.count().limit()));
    let points = node.get("points").map(|points| number(report, &count, points));
    let spacing = node.get("spacing").map(|spacing| {
        choice(report, &Key::new("spacing", "", Domain::Choice(keys::SPACINGS)), spacing)
    });
    let [from, to] = ends?;
    let mut range = Range::new(from, to);
    if let Some(points) = points {
        range = range.with_points(points? as usize);
    }
    if let Some(spacing) = spacing {
        range = range.with_spacing(if spacing? == "log" { Spacing::Log } else { Spacing::Linear });
    }
    Some(range)
}

/// One of the key's words, whatever its case, and with a space or `_` for a hyphen.
pub(super) fn choice(report: &mut Report, key: &Key, node: &Node) -> Option<&'static str> {
    let (
        Domain::Choice(words) | Domain::Choices(words) | Domain::Place(words),
        Data::Text(written),
    ) = (key.domain(), &node.data)
    else {
        return refuse(report, key, node, None);
    };
    let word = written.trim().trim_start_matches('.').to_lowercase().replace([' ', '_'], "-");
    let word = word.replace("top-", "upper-").replace("bottom-", "lower-");
    words
        .iter()
        .copied()
        .find(|known| known.to_lowercase().replace('_', "-") == word)
        .or_else(|| refuse(report, key, node, suggestion(&word, words.iter().copied())))
}

pub(super) fn formats(report: &mut Report, key: &Key, node: &Node) -> Vec<Format> {
    if node.items().is_empty() {
        report.refuse(
            node,
            "is an empty list, so nothing would be written",
            Some(format!("each item must be {}", key.allowed())),
        );
    }
    let chosen =
        each(node.items(), |item| Format::named(choice(report, key, item)?)).unwrap_or_default();
    Format::ALL.iter().copied().filter(|format| chosen.contains(format)).collect()
}

/// A path, taken from the directory of the config.
pub(super) fn path(report: &mut Report, node: &Node, beside: &Path) -> Option<PathBuf> {
    let is_drive = |text: &str| {
        text.as_bytes().get(1) == Some(&b':')
            && text.as_bytes().get(2).is_some_and(|byte| b"\\/".contains(byte))
    };
    let (message, help) = match &node.data {
        Data::Text(text) if text.contains(char::is_control) => {
            ("has a control character in its path", escape_hint(report, node, '\\'))
        }
        Data::Text(text) if text.starts_with('~') => {
            ("starts with `~`, which only a shell expands", Some("write the full path".into()))
        }
        Data::Text(text) if is_drive(text) && !cfg!(windows) => (
            "is a Windows path, and this is not Windows",
            Some("write it relative to the config".into()),
        ),
        // A config written on Windows must mean the same everywhere.
        Data::Text(text) if !text.trim().is_empty() => {
            return Some(beside.join(text.replace('\\', "/")));
        }
        _ => ("must be a path, in quotes", None),
    };
    report.refuse(node, message, help);
    None
}

/// A colour, a background or a palette as one text, or None once its mistakes are reported.
fn colours(report: &mut Report, key: &Key, node: &Node) -> Option<String> {
    let is_palette = key.domain() == Domain::Palette;
    let items = if is_palette { node.items() } else { std::slice::from_ref(node) };
    let words = each(items, |item| {
        let written = if let Data::Text(text) = &item.data { text.as_str() } else { "" };
        let written = written.to_lowercase();
        // A palette may also be one text, as a command line or a form gives it.
        let words: Vec<String> = match &node.data {
            Data::Text(_) if is_palette => {
                written.replace(',', " ").split_whitespace().map(String::from).collect()
            }
            _ => vec![written.replace(' ', "")],
        };
        let is_unknown = |word: &&String| key.admit(Value::Text(word.to_string())).is_err();
        let Some(word) = words.iter().find(is_unknown) else { return Some(words.join(" ")) };
        let hex = format!("#{word}");
        let help = match Colour::parse(&hex) {
            Some(_) => Some(format!("write \"{hex}\"")),
            None if word == "none" && key.domain() == Domain::Background => {
                Some("write \"transparent\"".into())
            }
            None => suggestion(
                word,
                Colour::names()
                    .chain(["transparent"])
                    .filter(|name| !is_unknown(&&name.to_string())),
            ),
        };
        let one = Key::new(key.name(), "", if is_palette { Domain::Colour } else { key.domain() });
        report.refuse(item, &format!("must be {}", one.allowed()), help);
        None
    })?;
    Some(words.join(" "))
}
