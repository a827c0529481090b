//! From text to rows of cells, under one separator.
//!
//! The `csv` crate would not do: it reads an unclosed quote to the end of the file without a word,
//! and knows neither runs of spaces nor comments after a row.

use std::ops::Range;

use super::{Separator, letters};
use crate::cell::{is_number, is_spreadsheet_error};

const MAX_COLUMNS: usize = 100_000;
/// What lines are drawn with, above or below a header.
const STROKES: [char; 5] = ['-', '=', '_', '─', '═'];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Cells,
    /// It starts with `#`, `%` or `//`.
    Comment,
    /// A drawn line, a Markdown fence or Excel's `sep=`.
    Decoration,
    /// Nothing, or only separators.
    Blank,
}

#[derive(Debug, Clone, Copy)]
enum Fault {
    /// In the cell of this index.
    UnclosedQuote(usize),
    TooWide,
}

/// A line, or several if a cell in quotes has line breaks.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    pub(crate) kind: Kind,
    /// Without their quotes and padding. A quote inside a cell is still doubled.
    pub(crate) cells: Vec<&'a str>,
    pub(crate) text: &'a str,
    /// Where `text` is in the file.
    pub(crate) span: Range<usize>,
    /// The line on which it starts, from 1.
    pub(crate) line: usize,
    /// Its number in a spreadsheet, from 1.
    pub(crate) number: usize,
    /// The empty columns that were dropped on its left.
    pub(crate) margin: usize,
    fault: Option<Fault>,
}

impl<'a> Row<'a> {
    pub(super) fn checked(self) -> Result<Self, String> {
        match self.fault {
            None => Ok(self),
            Some(Fault::UnclosedQuote(column)) => Err(format!(
                "the quote that opens cell {} is not closed; close it or delete it",
                self.cell_name(column)
            )),
            Some(Fault::TooWide) => Err(format!(
                "line {} has more than {MAX_COLUMNS} cells, which is the limit",
                self.line
            )),
        }
    }

    /// A short row is empty beyond its end.
    pub(crate) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    /// How many cells it has up to its last that is not empty.
    pub(crate) fn end(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether one of its own cells was written in quotes.
    pub(crate) fn has_in_quotes(&self, cell: &str) -> bool {
        let start = cell.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.get(..start).is_some_and(|before| before.ends_with('"'))
    }

    pub(crate) fn drop_margin(&mut self, columns: usize) {
        self.cells.drain(..columns.min(self.cells.len()));
        self.margin = columns;
    }

    /// What a spreadsheet calls the column of `cells[column]`.
    pub(crate) fn column_name(&self, column: usize) -> String {
        letters(self.margin + column)
    }

    /// What a spreadsheet calls `cells[column]`, such as B2.
    pub(crate) fn cell_name(&self, column: usize) -> String {
        format!("{}{}", self.column_name(column), self.number)
    }
}

pub(super) struct Rows<'a> {
    text: &'a str,
    separator: Separator,
    /// The number of cells in a row of the table, or 0 while that is unknown.
    width: usize,
    at: usize,
    line: usize,
    number: usize,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, separator: Separator, width: usize) -> Self {
        // A spreadsheet does not show its `sep=` line.
        Self { text, separator, width, at: 0, line: 1, number: (!text.starts_with("sep=")).into() }
    }

    fn kind_of(&self, line: &str) -> Kind {
        let start = line.trim_start_matches([' ', '\t', '"']);
        let first_cell = || start.split(|c| c == '"' || self.separator.matches(c)).next();
        let is_heading = || {
            // A bare `#` heads a column of row numbers, if the table has a column for it.
            self.separator != Separator::Spaces
                && first_cell() == Some("#")
                && cells_of(line, self.separator).len() == self.width
        };
        match start.as_bytes() {
            [b'0'..=b'9', ..] => Kind::Cells,
            [b'#', ..] if first_cell().is_some_and(is_spreadsheet_error) || is_heading() => {
                Kind::Cells
            }
            [b'#' | b'%', ..] | [b'/', b'/', ..] => Kind::Comment,
            _ if start.starts_with("sep=") || start.starts_with("```") || is_rule(line) => {
                Kind::Decoration
            }
            _ => Kind::Cells,
        }
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let rest = self.text.get(self.at..).filter(|rest| !rest.is_empty())?;
        let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        let (mut kind, mut cells) = (self.kind_of(line), Vec::new());
        let (mut length, mut fault) = (line.len(), None);
        if kind == Kind::Cells {
            cells.reserve(self.width.min(line.len() + 1));
            (length, fault) = split(rest, self.separator, line.contains('#'), &mut cells);
            if fault.is_none() && cells.iter().all(|cell| cell.is_empty()) {
                kind = Kind::Blank;
            }
        }
        let (text, span) = (&rest[..length], self.at..self.at + length);
        let (line_number, number) = (self.line, self.number);
        self.line += if length == line.len() { 1 } else { text.lines().count() };
        (self.at, self.number) = (span.end + 1, number + 1);
        Some(Row { kind, cells, text, span, line: line_number, number, margin: 0, fault })
    }
}

/// The cells of one line, whatever it starts with.
pub(crate) fn cells_of(line: &str, separator: Separator) -> Vec<&str> {
    let mut cells = Vec::new();
    split(line, separator, false, &mut cells);
    cells
}

/// As `-----+-----`, or Markdown's `|:--|--:|`.
fn is_rule(line: &str) -> bool {
    let is_joint = |c: char| " \t+|:,;".contains(c) || ('─'..='╿').contains(&c);
    line.chars().all(|c| STROKES.contains(&c) || is_joint(c))
        && line.split(|c| !STROKES.contains(&c) && c != ':').any(|run| run.chars().count() > 1)
}

/// Splits the record at the start of `text`, and returns its length without the line end.
fn split<'a>(
    text: &'a str,
    separator: Separator,
    may_have_comment: bool,
    cells: &mut Vec<&'a str>,
) -> (usize, Option<Fault>) {
    let (mut rest, mut fault) = (text, None);
    let is_padding = |c: char| c == ' ' || (c == '\t' && separator != Separator::Tab);
    let ends_cell = |c: char| c == '\n' || separator.matches(c);
    loop {
        rest = rest.trim_start_matches(is_padding);
        if separator == Separator::Spaces && rest.chars().next().is_none_or(|c| c == '\n') {
            break;
        }
        let mut cell_and_rest = rest.split_at(rest.find(ends_cell).unwrap_or(rest.len()));
        if let Some(inside) = rest.strip_prefix('"') {
            let closed = closing_quote(inside).map(|end| (&inside[..end], &inside[end + 1..]));
            let is_whole_cell = |(_, after): &(&str, &str)| {
                let mut after = after.chars().skip_while(|&c| is_padding(c) && !ends_cell(c));
                after.next().is_none_or(ends_cell)
            };
            match closed {
                Some((cell, after)) if is_whole_cell(&(cell, after)) => {
                    cell_and_rest = (cell, &after[after.find(ends_cell).unwrap_or(after.len())..]);
                }
                // As in `"best" code`, the quotes are part of the text.
                Some((quoted, _)) if !quoted.contains('\n') => {}
                _ => fault = fault.or(Some(Fault::UnclosedQuote(cells.len()))),
            }
        } else if may_have_comment
            && let Some(number) = before_comment(cell_and_rest.0, cells, separator)
        {
            cells.extend(number);
            break;
        }
        if cells.len() == MAX_COLUMNS {
            fault = Some(Fault::TooWide);
            break;
        }
        cells.push(cell_and_rest.0.trim());
        rest = cell_and_rest.1;
        let Some(next) = rest.strip_prefix(|c| separator.matches(c)) else { break };
        rest = if separator == Separator::Rules { next.trim_start_matches('|') } else { next };
    }
    (text.len() - rest.len() + rest.find('\n').unwrap_or(rest.len()), fault)
}

/// Where the quote is that ends a quoted cell. Two in a row stand for one inside it.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += inside[at..].find('"')?;
        if !inside[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}

/// If a comment starts in this cell, right after a number: what is left of the cell.
fn before_comment<'a>(
    cell: &'a str,
    earlier: &[&str],
    separator: Separator,
) -> Option<Option<&'a str>> {
    if separator == Separator::Spaces {
        let is_comment = cell.starts_with('#') && !is_spreadsheet_error(cell);
        return (is_comment && earlier.last().is_some_and(|last| is_number(last))).then_some(None);
    }
    let number = cell.split_once(" #")?.0.trim();
    is_number(number).then_some(Some(number))
}
