//! A suggested fix for each of the usual mistakes in a config.

use rd_core::Model;
use rd_input::number;
use rd_plot::Domain;

use crate::models::named_parameters;

pub(super) const BACKSLASH: &str =
    "in double quotes a backslash starts an escape; put the text in single quotes, as in";

/// For a line that is not TOML.
pub(super) fn for_line(line: &str) -> Option<String> {
    let (key, value) = line.split_once('=').unwrap_or((line, ""));
    let bare = value.split('#').next().unwrap_or_default().trim();
    let hint = if line.contains(['“', '”', '‘', '’', '„']) {
        "these are curly quotes, as a word processor makes; use straight ones, \" or '".into()
    } else if line.contains(['\u{a0}', '\u{200b}', '\u{202f}', '\u{feff}']) {
        "the line has a no-break space or another invisible character; retype it with plain spaces"
            .into()
    } else if bare.contains(['−', '–']) && !bare.contains(['"', '\'']) {
        "this dash is not the minus sign of the keyboard; retype it as -".into()
    } else if bare.starts_with('"') && bare.contains('\\') {
        format!("{BACKSLASH} {} = '{}'", key.trim(), bare.trim_matches('"'))
    } else if let Some(fix) = number::fix(bare) {
        fix
    } else if let Ok(number) = number::parse(bare) {
        format!("write the number as {}", rd_plot::number::plain(number))
    } else if bare.eq_ignore_ascii_case("true") || bare.eq_ignore_ascii_case("false") {
        format!("write it in lower case: {}", bare.to_lowercase())
    } else if bare.starts_with(char::is_alphabetic) {
        format!("text needs quotes: {} = '{bare}'", key.trim())
    } else if bare.starts_with(|c: char| c.is_ascii_digit()) && bare.contains(',') {
        for_list(bare)
    } else if line.starts_with("```") {
        "this line marks code in Markdown; delete it".into()
    } else if line.trim_start().starts_with([';', '/', '%']) {
        "a comment starts with #".into()
    } else if !line.contains('=') && line.contains(':') {
        "write a setting as key = value".into()
    } else {
        return None;
    };
    Some(hint)
}

/// For numbers with commas between them, and no brackets around.
pub(super) fn for_list(text: &str) -> String {
    format!("a list needs brackets: [{text}]; one number is written without commas")
}

/// For a key that people know by another name, or that belongs elsewhere.
pub(super) fn for_key(key: &str, known: &[&str]) -> Option<String> {
    let meant = match key {
        "D" | "d" => "distortion",
        "ε" | "e" => "epsilon",
        "M" | "m" => "codewords",
        "s" | "lambda" => "slope",
        "linestyle" | "ls" | "dash" => "line",
        "linewidth" | "lw" => "line_width",
        "markersize" | "ms" => "marker_size",
        "yerr" => "error",
        "file" | "csv" => "data",
        "marks" | "annotate" => "mark",
        "label" => "text",
        "visible" | "hide" => "show",
        "xlim" => "x_range",
        "ylim" => "y_range",
        "out" | "dir" | "path" | "folder" => "directory",
        "start" | "min" => "from",
        "stop" | "end" | "max" => "to",
        "step" if known.contains(&"points") => {
            return Some("a range has no step; give its number of `points`".into());
        }
        "steps" | "num" | "count" => "points",
        "blocklength" | "block_length" => "n",
        "type" => "kind",
        "source" if known.contains(&"kind") => {
            return Some(
                "this kind draws only a Bernoulli source: it takes `p`, not a `source`".into(),
            );
        }
        "p" | "distortion" | "epsilon" if known.contains(&"defaults") => {
            return Some(format!("put it under [defaults]; in full it is defaults.{key}"));
        }
        "dpi" | "formats" | "directory" => {
            return Some(format!("put it under [output]; in full it is output.{key}"));
        }
        "preset" | "greyscale" => {
            return Some(format!("put it under [style]; in full it is style.{key}"));
        }
        _ => {
            let owner = named_parameters().find(|(_, parameter)| parameter.name() == key);
            let (model, _) = owner.filter(|_| known.contains(&"source"))?;
            return Some(format!("here it belongs to a source: {}", defining(model)));
        }
    };
    known.contains(&meant).then(|| format!("did you mean `{meant}`?"))
}

/// For a number outside its domain. `line` is where it was written.
pub(super) fn for_number(number: f64, domain: Domain, line: &str) -> Option<String> {
    let zero_comma = line.match_indices("0,").any(|(at, _)| {
        !line[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
            && line[at + 2..].starts_with(|c: char| c.is_ascii_digit())
    });
    match domain {
        _ if number.is_nan() => Some("nan is not a number; write the value that you want".into()),
        _ if number.is_infinite() => Some("write a finite number".into()),
        Domain::Number(..) if zero_comma => Some(
            "a comma separates the items of a list; write a decimal with a point, as in 0.3".into(),
        ),
        Domain::Number(_, most) if most <= 1.0 && number > 1.0 && number < 100.0 => {
            Some(number::as_share(number))
        }
        _ => None,
    }
}

/// For a name that is not among the `known`: the nearest that is, and then all of them after `intro`.
pub(super) fn among(name: &str, intro: &str, known: &[String]) -> String {
    let nearest = rd_input::suggestion(name, known.iter().map(String::as_str));
    let all = format!("{intro} {}", known[..known.len().min(40)].join(", "));
    nearest.map_or(all.clone(), |nearest| format!("{nearest}\n{all}"))
}

/// How to draw a figure for a named model.
pub(super) fn defining(model: &Model) -> String {
    let name = model.name();
    format!(
        "add a table [source.{name}] with model = \"{name}\" and its parameters, and set source = \"{name}\""
    )
}
