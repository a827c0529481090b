//! From the text of a config to its tree, with a clear error for each mistake of syntax.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::report::Report;
use super::tree::{Data, Entry, Node, Place};
use super::{brackets, hints};

/// Where in which document a parsed text began.
#[derive(Clone, Copy)]
struct Start {
    document: usize,
    offset: usize,
}

impl Start {
    fn place<T>(self, spanned: &Spanned<T>) -> Place {
        Place {
            document: self.document,
            span: self.offset + spanned.span().start..self.offset + spanned.span().end,
        }
    }

    fn node(self, path: &str, value: &Spanned<DeValue>) -> Node {
        let data = match value.get_ref() {
            DeValue::String(text) => Data::Text(text.to_string()),
            DeValue::Integer(integer) => Data::Number(
                i128::from_str_radix(integer.as_str(), integer.radix())
                    .map_or(f64::INFINITY, |integer| integer as f64),
            ),
            DeValue::Float(float) => Data::Number(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(on) => Data::Switch(*on),
            DeValue::Datetime(_) => Data::Date,
            DeValue::Array(items) => {
                Data::List(items.iter().map(|item| self.node(path, item)).collect())
            }
            DeValue::Table(table) => self.table(path, table),
        };
        Node { path: path.to_owned(), place: self.place(value), data }
    }

    fn table(self, path: &str, table: &DeTable) -> Data {
        let entry = |(key, value): (&Spanned<toml::de::DeString>, _)| {
            let name: String = key.get_ref().chars().take(100).collect();
            let path = if path.is_empty() { name } else { format!("{path}.{name}") };
            Entry {
                key: key.get_ref().to_string(),
                place: self.place(key),
                node: self.node(&path, value),
            }
        };
        let mut entries: Vec<Entry> = table.iter().map(entry).collect();
        entries.sort_by_key(|entry| entry.place.span.start);
        Data::Table(entries)
    }
}

/// The tree, unless the syntax is so broken that keys may have landed in the wrong tables.
pub(super) fn parse(report: &mut Report, name: &str, text: &str) -> Option<Node> {
    let start = Start { document: report.add_document(name, text), offset: 0 };
    let (table, errors) = DeTable::parse_recoverable(text);
    let unclosed = if errors.is_empty() { Default::default() } else { brackets::unclosed(text) };
    let mut confined =
        errors.len() < 100 && unclosed.openings.is_empty() && unclosed.broken_string.is_none();
    let mut complain = |span, cause: &str, help: Option<String>| {
        let place = Place { document: start.document, span };
        let line = report.line_at(&place).to_owned();
        let key = line.split_once('=').map(|(key, _)| key.trim());
        let closes_all = |open, close| line.matches(open).count() == line.matches(close).count();
        confined &= key.is_some() && closes_all('[', ']') && closes_all('{', '}');
        let subject = key.map_or("this line".into(), |key| {
            format!("the line that sets {}", rd_input::quoted(key))
        });
        let message = format!("{subject} is not valid TOML: {cause}");
        report.syntax_error(place, message, help.or_else(|| hints::for_line(&line)));
    };
    for &at in unclosed.openings.iter().take(100) {
        let (opener, closer) = match text.as_bytes()[at] {
            b'[' => ("[", "]"),
            b'{' => ("{", "}"),
            _ => (&text[at..at + 3], &text[at..at + 3]),
        };
        let help = format!("add the missing `{closer}`");
        complain(at..at + opener.len(), &format!("this `{opener}` is never closed"), Some(help));
    }
    // From there on the parser has lost its way, and blames lines that are right.
    let lost_at = unclosed.openings.iter().chain(&unclosed.broken_string).min();
    for error in errors.iter().take(100) {
        let span = error.span().unwrap_or(0..0);
        if lost_at.is_none_or(|&at| span.start <= at) {
            complain(span, error.message(), None);
        }
    }
    confined.then(|| Node {
        path: String::new(),
        place: start.place(&table),
        data: start.table("", table.get_ref()),
    })
}

/// The value that a document has from `offset` to its end. If that is not TOML, it is text.
pub(super) fn value(path: &str, document: usize, text: &str, offset: usize) -> Node {
    let value = text[offset..].trim_start();
    let start = Start { document, offset: text.len() - value.len() };
    match DeValue::parse(value.trim()) {
        Ok(parsed) => start.node(path, &parsed),
        Err(_) => Node {
            path: path.to_owned(),
            place: Place { document, span: start.offset..text.len() },
            data: Data::Text(value.trim().into()),
        },
    }
}
