//! Columns in JSON: arrays of equal length, or a list of records.
//!
//! The outermost array on the way to a value gives its row, and the keys give its column's name.
//! The text is walked once for the columns and once for their values, and no tree is built.

use std::collections::HashMap;
use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::Options;
use super::heading::{Content, Heading, Tally};
use super::rows::{self, MAX_ROWS, Rows};
use crate::cell::is_missing;
use crate::{number, quoted};

const MAX_COLUMNS: usize = 10_000;
const MAX_PATH: usize = 500;

pub(super) struct Json {
    text: String,
    /// Whether each line is a record of its own, as in JSON Lines.
    has_lines: bool,
    /// The path of each column, and its number of rows.
    columns: Vec<(String, usize)>,
}

/// Whether a text starts as an object or a list does, and not as a heading such as `[dB]`.
pub(super) fn is_json(text: &str) -> bool {
    let lines = text.lines().filter(|line| !is_remark(line));
    let mut signs = lines.flat_map(str::chars).filter(|c| !c.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), Some('"' | '\'' | '}')) | (Some('['), Some('{' | '[' | ']' | '-' | '0'..='9'))
    )
}

/// A comment, or a Markdown fence. No line of JSON starts so.
fn is_remark(line: &str) -> bool {
    ["#", "//", "```"].iter().any(|start| line.trim_start().starts_with(start))
}

#[derive(Clone, Copy)]
enum Scalar<'a> {
    Number(f64),
    Text(&'a str),
    Null,
}

enum Event<'a> {
    /// `is_listed` says that it is an item of a list inside a record.
    Cell { path: &'a str, row: usize, value: Scalar<'a>, is_listed: bool },
    /// The array whose cells came last has ended, with this many rows.
    End(usize),
}

/// What pandas writes beside the rows of `data`, with `orient="split"`.
#[derive(Default)]
struct Split {
    names: Vec<String>,
    /// Whether the index is more than the numbers of the rows.
    has_index: bool,
}

impl Split {
    fn note(&mut self, path: &str, row: usize, value: Scalar) {
        match (path, value) {
            ("columns", Scalar::Text(name)) if row == self.names.len() && row < MAX_COLUMNS => {
                self.names.push(name.into());
            }
            ("index", Scalar::Number(number)) => self.has_index |= number != row as f64,
            _ => {}
        }
    }

    fn rename(&self, heading: &mut Heading) {
        let number = heading.name().strip_prefix("data.").and_then(|it| it.parse::<usize>().ok());
        match (heading.name(), number.and_then(|it| self.names.get(it.checked_sub(1)?))) {
            (_, Some(name)) => heading.names.insert(0, name.clone()),
            ("columns", _) => heading.content = Content::Text,
            ("index", _) if !self.has_index && heading.content.is_numeric() => {
                heading.content = Content::RowNumbers;
            }
            _ => {}
        }
    }
}

impl Json {
    pub(super) fn parse(text: String, options: Options) -> Result<(Self, Vec<Heading>), String> {
        if options != Options::default() {
            return Err(
                "it is JSON, to which `separator`, `decimal` and `header_row` do not apply".into(),
            );
        }
        let text = without_nan(without_remarks(text));
        let has_lines =
            serde_json::Deserializer::from_str(&text).into_iter::<IgnoredAny>().nth(1).is_some();
        let mut json = Self { text, has_lines, columns: Vec::new() };
        let (mut columns, mut tallies) = (Vec::new(), Vec::new());
        let (mut indices, mut ended) = (HashMap::<String, usize>::new(), 0);
        let mut split = Split::default();
        json.walk(&mut |event| {
            match event {
                Event::Cell { path, row, value, is_listed } => {
                    split.note(path, row, value);
                    let index = indices.get(path).copied().unwrap_or(columns.len());
                    if index == MAX_COLUMNS {
                        return Err(format!(
                            "it has more than {MAX_COLUMNS} columns, which is the limit"
                        ));
                    } else if index < ended {
                        return Err(format!("it has two columns named {}", quoted(path)));
                    } else if index == columns.len() {
                        indices.insert(path.into(), index);
                        columns.push((path.to_owned(), 0));
                        tallies.push(Tally::default());
                    }
                    match value {
                        // Such a list is a series of its own, and its items are no default columns.
                        _ if is_listed => tallies[index].add("list"),
                        Scalar::Number(_) => tallies[index].numbers += 1,
                        Scalar::Text(text) => tallies[index].add(text),
                        Scalar::Null => tallies[index].failed += 1,
                    }
                }
                Event::End(rows) => {
                    columns[ended..].iter_mut().for_each(|column| column.1 = rows);
                    ended = columns.len();
                }
            }
            Ok(())
        })?;
        if columns.is_empty() {
            return Err("it has neither arrays of numbers nor a list of records; from pandas, \
                write it with reset_index().to_json()"
                .into());
        }
        let heading = |((path, _), tally): (&(String, usize), &Tally)| {
            let last_key = path.rsplit_once('.').map(|(_, key)| key.to_owned());
            // The items of a row that is a list have only numbers.
            let names = Some(path.clone()).filter(|path| path.parse::<usize>().is_err());
            Heading { names: names.into_iter().chain(last_key).collect(), content: tally.content() }
        };
        let mut headings: Vec<Heading> = columns.iter().zip(&tallies).map(heading).collect();
        if indices.contains_key("data.1") && indices.contains_key("columns") {
            headings.iter_mut().for_each(|heading| split.rename(heading));
        }
        json.columns = columns;
        Ok((json, headings))
    }

    /// A warning for those who do not choose the columns of a few long lists.
    pub(super) fn doubt_about_orientation(&self) -> Option<&'static str> {
        let is_wide = |(path, rows): &(String, usize)| {
            path.parse::<usize>().is_ok_and(|number| number > 2.max(*rows))
        };
        self.columns.iter().any(is_wide).then_some(
            "each inner list was read as a point; if each is a series, name them, as in \
            {\"x\": [...], \"y\": [...]}, or else choose `x` and `y` by number",
        )
    }

    pub(super) fn read(&self, numbers: &[usize], texts: &[usize]) -> Result<Rows, String> {
        let mut rows = Rows::new(0, 0, "JSON".into());
        rows.numbers = numbers.iter().map(|&at| vec![f64::NAN; self.columns[at].1]).collect();
        rows.texts = texts.iter().map(|&at| vec![String::new(); self.columns[at].1]).collect();
        rows.check_lengths(numbers.iter().chain(texts).map(|&at| quoted(&self.columns[at].0)))?;
        self.walk(&mut |event| {
            let Event::Cell { path, row, value, .. } = event else { return Ok(()) };
            let is_wanted = |column: &usize| self.columns[*column].0 == path;
            for (_, cells) in numbers.iter().zip(&mut rows.numbers).filter(|it| is_wanted(it.0)) {
                cells[row] = match value {
                    Scalar::Number(number) => number,
                    Scalar::Text(text) if !is_missing(text) => {
                        number::read(text).ok_or_else(|| {
                            let (item, path, text) = (row + 1, quoted(path), quoted(text));
                            format!("item {item} of column {path} is {text}, which is not a number")
                        })?
                    }
                    _ => f64::NAN,
                };
            }
            for (_, cells) in texts.iter().zip(&mut rows.texts).filter(|it| is_wanted(it.0)) {
                cells[row] = match value {
                    Scalar::Number(number) => number.to_string(),
                    Scalar::Text(text) => text.into(),
                    Scalar::Null => String::new(),
                };
            }
            Ok(())
        })?;
        Ok(rows)
    }

    fn walk(&self, listen: &mut dyn FnMut(Event) -> Result<(), String>) -> Result<(), String> {
        let mut walker =
            Walker { path: String::new(), row: None, row_depth: 0, is_listed: false, listen };
        let mut reader = serde_json::Deserializer::from_str(&self.text);
        let explain = |error: serde_json::Error| match error.is_data() {
            true => error.to_string(),
            false => format!("it is not valid JSON: {error}"),
        };
        if !self.has_lines {
            return walker.deserialize(&mut reader).map_err(explain);
        }
        let mut rows = 0;
        while reader.end().is_err() {
            walker.row = Some(rows);
            walker.deserialize(&mut reader).map_err(explain)?;
            rows += 1;
        }
        (walker.listen)(Event::End(rows))
    }
}

fn without_remarks(text: String) -> String {
    if !text.lines().any(is_remark) {
        return text;
    }
    text.split_inclusive('\n').map(|line| if is_remark(line) { "\n" } else { line }).collect()
}

/// Python writes NaN and Infinity, which JSON lacks. Each becomes a null.
fn without_nan(text: String) -> String {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !WORDS.iter().any(|word| text.contains(word)) {
        return text;
    }
    let (mut mended, mut rest, mut is_in_string) = (String::new(), text.as_str(), false);
    while let Some(first) = rest.chars().next() {
        let word = WORDS.iter().find_map(|word| rest.strip_prefix(word)).filter(|_| !is_in_string);
        let is_escape = rest.starts_with("\\\"") || rest.starts_with("\\\\");
        let (sign, after) = rest.split_at(if is_escape { 2 } else { first.len_utf8() });
        mended += if word.is_some() { "null" } else { sign };
        is_in_string ^= sign == "\"";
        rest = word.unwrap_or(after);
    }
    mended
}

/// Tells a listener of each value that lies in an array.
struct Walker<'a> {
    /// The keys so far, with points between them.
    path: String,
    row: Option<usize>,
    /// The length of the path at which the rows began.
    row_depth: usize,
    is_listed: bool,
    listen: &'a mut dyn FnMut(Event) -> Result<(), String>,
}

impl Walker<'_> {
    fn scalar<E: de::Error>(&mut self, value: Scalar) -> Result<(), E> {
        match self.row {
            Some(MAX_ROWS..) => Err(E::custom(rows::too_many())),
            Some(row) => (self.listen)(Event::Cell {
                path: &self.path,
                row,
                value,
                is_listed: self.is_listed,
            })
            .map_err(E::custom),
            None => Ok(()),
        }
    }

    /// Runs `read` one key further down.
    fn under<T, E: de::Error>(
        &mut self,
        key: &str,
        read: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let length = self.path.len();
        if length + key.len() > MAX_PATH {
            return Err(E::custom(format!("a column's name is longer than {MAX_PATH} bytes")));
        }
        self.path.extend([if length == 0 { "" } else { "." }, key]);
        let outcome = read(self);
        self.path.truncate(length);
        outcome
    }

    /// Calls `read` for one row after another, until it says that there was none.
    fn rows<E: de::Error>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<bool, E>,
    ) -> Result<(), E> {
        let mut rows = 0;
        self.row_depth = self.path.len();
        while {
            self.row = Some(rows);
            read(self)?
        } {
            rows += 1;
        }
        self.row = None;
        if rows > MAX_ROWS {
            return Err(E::custom(rows::too_many()));
        }
        (self.listen)(Event::End(rows)).map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walker<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<(), D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.scalar(Scalar::Null)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.scalar(Scalar::Text(if value { "true" } else { "false" }))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.visit_f64(value as f64)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.scalar(Scalar::Number(value))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        self.scalar(Scalar::Text(value))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut next = |walker: &mut Walker| Ok(items.next_element_seed(walker)?.is_some());
        if self.row.is_none() {
            return self.rows(next);
        }
        let (mut number, was_listed) = (1, self.is_listed);
        self.is_listed = self.path.len() > self.row_depth;
        while self.under(&number.to_string(), &mut next)? {
            number += 1;
        }
        self.is_listed = was_listed;
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let mut key = entries.next_key::<String>()?;
        // pandas writes a column as an object whose keys are the numbers of the rows.
        if self.row.is_none() && key.as_deref() == Some("0") {
            return self.rows(|walker| {
                if key.is_none() {
                    return Ok(false);
                }
                entries.next_value_seed(walker)?;
                key = entries.next_key()?;
                Ok(true)
            });
        }
        while let Some(name) = key {
            self.under(&name, |walker| entries.next_value_seed(walker))?;
            key = entries.next_key()?;
        }
        Ok(())
    }
}
