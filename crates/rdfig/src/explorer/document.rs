//! TOML that can be cut down, changed and written again, with each value as its user spelt it.

use std::fmt;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Toml {
    /// A number, a switch or a date, as written.
    Literal(String),
    Text(String),
    List(Vec<Toml>),
    /// In the order of the file.
    Table(Vec<(String, Toml)>),
}

impl Toml {
    pub(super) const EMPTY: Self = Self::Table(Vec::new());

    /// The text must have been found valid.
    pub(super) fn document(text: &str) -> Self {
        DeTable::parse(text).map_or(Self::EMPTY, |table| Self::table(text, table.get_ref()))
    }

    pub(super) fn value(text: &str) -> Option<Self> {
        DeValue::parse(text).ok().map(|value| Self::node(text, &value))
    }

    fn node(text: &str, value: &Spanned<DeValue>) -> Self {
        match value.get_ref() {
            DeValue::String(string) => Self::Text(string.to_string()),
            DeValue::Array(items) => {
                Self::List(items.iter().map(|item| Self::node(text, item)).collect())
            }
            DeValue::Table(table) => Self::table(text, table),
            _ => Self::Literal(text[value.span()].to_owned()),
        }
    }

    fn table(text: &str, table: &DeTable) -> Self {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let entry = |(key, value): (&Spanned<toml::de::DeString>, _)| {
            (key.get_ref().to_string(), Self::node(text, value))
        };
        Self::Table(entries.into_iter().map(entry).collect())
    }

    /// None, unless it is a table.
    pub(super) fn entries(&self) -> &[(String, Self)] {
        if let Self::Table(entries) = self { entries } else { &[] }
    }

    pub(super) fn get(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |table, key| {
            table.entries().iter().find(|entry| entry.0 == *key).map(|entry| &entry.1)
        })
    }

    /// The text that it is, or the texts in its list.
    pub(super) fn texts(&self) -> Vec<&str> {
        match self {
            Self::Text(text) => vec![text],
            Self::List(items) => items.iter().flat_map(Self::texts).collect(),
            _ => Vec::new(),
        }
    }

    /// Gives a key a value, making the tables on the way. None removes the key.
    pub(super) fn set(&mut self, path: &[&str], value: Option<Self>) {
        let (Self::Table(entries), [key, rest @ ..]) = (self, path) else { return };
        let found = entries.iter().position(|entry| entry.0 == *key);
        let index = match (found, &value) {
            (None, None) => return,
            (Some(index), _) => index,
            (None, Some(_)) => {
                entries.push(((*key).to_owned(), Self::EMPTY));
                entries.len() - 1
            }
        };
        match value {
            _ if !rest.is_empty() => entries[index].1.set(rest, value),
            Some(value) => entries[index].1 = value,
            None => drop(entries.remove(index)),
        }
    }

    /// A table as a whole file, laid out as the manual lays out a config.
    pub(super) fn to_document(&self) -> String {
        let mut text = String::new();
        self.write_table(&[], false, &mut text);
        text.trim_start().to_owned()
    }

    fn write_table(&self, path: &[&str], is_item: bool, text: &mut String) {
        // Inside a figure, a table of plain values is a range, and stays on its line.
        let has_heading = |value: &Self| match value {
            Self::Table(entries) => {
                path.len() != 2 || entries.iter().any(|entry| entry.1.is_table())
            }
            Self::List(items) => !items.is_empty() && items.iter().all(Self::is_table),
            _ => false,
        };
        let (tables, lines): (Vec<_>, Vec<_>) =
            self.entries().iter().partition(|entry| has_heading(&entry.1));
        let heading = path.iter().map(|name| key(name)).collect::<Vec<_>>().join(".");
        if is_item {
            *text += &format!("\n[[{heading}]]\n");
        } else if !path.is_empty() && (!lines.is_empty() || (tables.is_empty() && path.len() > 1)) {
            *text += &format!("\n[{heading}]\n");
        }
        text.extend(lines.iter().map(|(name, value)| format!("{} = {value}\n", key(name))));
        for (name, value) in tables {
            let path = [path, &[name]].concat();
            match value {
                Self::List(items) => {
                    items.iter().for_each(|item| item.write_table(&path, true, text))
                }
                table => table.write_table(&path, false, text),
            }
        }
    }

    fn is_table(&self) -> bool {
        matches!(self, Self::Table(_))
    }
}

fn key(name: &str) -> String {
    let is_bare =
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    if is_bare { name.to_owned() } else { quote(name) }
}

/// In single quotes if that keeps TeX's backslashes readable.
fn quote(text: &str) -> String {
    if text.contains('\\') && !text.contains(|c: char| c == '\'' || c.is_control()) {
        return format!("'{text}'");
    }
    // JSON's escapes are TOML's, but for the one character that JSON leaves as it is.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// On one line.
impl fmt::Display for Toml {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(literal) => f.write_str(literal),
            Self::Text(text) => f.write_str(&quote(text)),
            Self::List(items) => {
                write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Table(entries) => {
                let settings =
                    entries.iter().map(|(name, value)| format!("{} = {value}", key(name)));
                write!(f, "{{ {} }}", settings.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_is_written_as_it_was_read() {
        let text = r#"[figure.plain]

[figure.a]
n = { from = 1_000, to = 1e4 }
title = 'Rate at $\varepsilon$'
x_label = "it's \"\\\n\u007f]"

[figure.a.series."p=0.3"]
data = [[1, 0.50], [2, inf]]

[[figure.a.mark]]
x = 1

[[figure.a.mark]]
y = -2
"#;
        assert_eq!(Toml::document(text).to_document(), text);
    }
}
