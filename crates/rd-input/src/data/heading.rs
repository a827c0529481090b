//! What a column is called, and what it holds.

use crate::cell::{is_failed, is_missing, is_number};
use crate::{quoted, suggestion};

/// A column as a config names it.
#[derive(Debug, Clone)]
pub enum Column {
    /// By its heading.
    Named(String),
    /// From 1.
    Numbered(usize),
}

pub(super) struct Heading {
    /// Its name, and then any others by which it can be chosen. A column may have none.
    pub(super) names: Vec<String>,
    pub(super) content: Content,
}

impl Heading {
    pub(super) fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// Mostly numbers, or the NaNs of numbers that failed.
    Numbers,
    /// An unnamed first column of numbers that do not count the rows.
    Index,
    /// An unnamed first column as pandas and R write it.
    RowNumbers,
    /// An unnamed first column of 1, 2, 3, …, which could be row numbers or data.
    Ranks,
    /// Mostly text, some of which is or starts as a number.
    Mixed,
    Text,
    Empty,
}

impl Content {
    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Numbers | Self::Index | Self::RowNumbers | Self::Ranks)
    }
}

/// Counts what the cells of a column hold.
#[derive(Default, Clone)]
pub(super) struct Tally {
    pub(super) numbers: usize,
    pub(super) failed: usize,
    texts: usize,
    /// Texts such as `55 dB`.
    has_near_number: bool,
}

impl Tally {
    pub(super) fn add(&mut self, cell: &str) {
        if is_number(cell) {
            self.numbers += 1;
        } else if is_failed(cell) {
            self.failed += 1;
        } else if !is_missing(cell) {
            self.texts += 1;
            // As Python prints `np.float64(0.55)` or `tensor(0.55)`.
            let call = cell.split_once('(').filter(|(name, _)| !name.contains(' '));
            let start = call
                .map_or(cell, |call| call.1)
                .trim_start_matches(['-', '+', '−', '$', '€', '£', '<', '~', '.', '(']);
            let has_digit_first = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
            self.has_near_number |=
                (has_digit_first(start) || has_digit_first(cell)) && !is_date(cell);
        }
    }

    pub(super) fn content(&self) -> Content {
        match self {
            Self { numbers: 0, failed: 0, texts: 0, .. } => Content::Empty,
            _ if self.numbers >= self.texts => Content::Numbers,
            _ if self.numbers > 0 || self.has_near_number => Content::Mixed,
            _ => Content::Text,
        }
    }
}

/// A date or a time, such as 2026-03-01, 1.3.2026 or 12:30.
fn is_date(cell: &str) -> bool {
    let has_three_parts = |between: char| {
        let is_plain = |part: &str| part.chars().all(char::is_alphanumeric);
        cell.matches(between).count() == 2 && cell.split(between).all(is_plain)
    };
    cell.contains(':') || ['-', '/', '.'].into_iter().any(has_three_parts)
}

/// Names are compared whatever their case and spacing.
fn folded(name: &str) -> String {
    name.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The index of a column. The error is a sentence whose subject is the key, and help.
pub(super) fn find(
    headings: &[Heading],
    column: &Column,
    file: &str,
) -> Result<usize, (String, Option<String>)> {
    let name = match column {
        Column::Numbered(number) if (1..=headings.len()).contains(number) => return Ok(number - 1),
        Column::Numbered(number) => {
            return Err((format!("is column {number}, but {file} has {}", headings.len()), None));
        }
        Column::Named(name) => name,
    };
    let is_alike = |own: &str| folded(own) == folded(name);
    let tests: [&dyn Fn(&Heading) -> bool; 3] =
        [&|heading| heading.name() == name, &|heading| is_alike(heading.name()), &|heading| {
            heading.names.iter().any(|own| is_alike(own))
        }];
    for test in tests {
        match (0..headings.len()).filter(|&at| test(&headings[at])).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only),
            [a, b, ..] => {
                let help = format!("give its number instead: {} or {}", a + 1, b + 1);
                return Err((format!("is the name of two columns of {file}"), Some(help)));
            }
        }
    }
    if let Ok(number @ 1..) = name.trim().parse() {
        return find(headings, &Column::Numbered(number), file);
    }
    let names = || headings.iter().map(Heading::name).filter(|name| !name.is_empty());
    let help = if names().next().is_some() {
        let all = names().take(30).map(quoted).collect::<Vec<_>>().join(", ");
        let nearest = suggestion(name, names()).map_or(String::new(), |nearest| nearest + "\n");
        format!("{nearest}its columns are {all}")
    } else {
        "it has no header with a name for each column; give the column's number, from 1, or the header's line as `header_row`".into()
    };
    Err((format!("is {}, which is no column of {file}", quoted(name)), Some(help)))
}
