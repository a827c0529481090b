//! Tables of cells, as spreadsheets and scripts save them.
//!
//! A table keeps only its text. Rows are split as they are asked for, so that the memory for a long
//! file follows what its reader keeps.

mod separator;
mod split;
mod vote;

use std::ops::Range;
use std::path::Path;

pub use separator::Separator;
pub(crate) use split::{Kind, Row, cells_of};

use crate::cell::{Context, DecimalMark};
use crate::text::{self, Decoded};
use split::Rows;

/// A file of 64 MiB holds fewer distinct binary words than this.
const MAX_ROWS_KEPT: usize = 3_000_000;

pub(crate) struct Table {
    file: Decoded,
    separator: Separator,
    /// The number of cells on which most rows agree.
    width: usize,
}

impl Table {
    /// The error names the file.
    pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Self, String> {
        Ok(Self::new(text::decode(path, bytes)?, None))
    }

    /// Unless the separator is given, it is the one under which the most lines agree.
    pub(crate) fn new(file: Decoded, separator: Option<Separator>) -> Self {
        let stated = file.text.strip_prefix("sep=").and_then(|rest| rest.get(..1));
        let (separator, width) =
            vote::winner(&file.text, separator.or(stated.and_then(Separator::named)));
        Self { file, separator, width }
    }

    pub(crate) fn separator(&self) -> Separator {
        self.separator
    }

    /// What the separator says about the decimal mark.
    pub(crate) fn context(&self) -> Context {
        let usual = match self.separator {
            Separator::Comma => Some(DecimalMark::Point),
            Separator::Semicolon => Some(DecimalMark::Comma),
            _ => None,
        };
        Context { usual, ..Context::default() }
    }

    /// Whether the encoding of any text in this span was guessed.
    pub(crate) fn is_guessed(&self, span: &Range<usize>) -> bool {
        self.file.is_guessed(span)
    }

    /// Every line or record, comments and blank lines too.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'_>, String>> {
        Rows::new(&self.file.text, self.separator, self.width).map(Row::checked)
    }

    /// The rows that have cells, without the empty columns at their sides. There is at least one,
    /// and each has at least one cell.
    pub(crate) fn all_cells(&self) -> Result<Vec<Row<'_>>, String> {
        let mut rows = Vec::new();
        for row in self.rows() {
            rows.extend(Some(row?).filter(|row| row.kind == Kind::Cells));
            if rows.len() > MAX_ROWS_KEPT {
                return Err(format!("it has more than {MAX_ROWS_KEPT} rows, which is the limit"));
            }
        }
        let columns = filled_columns(&rows).ok_or("there are no numbers in it")?;
        for row in &mut rows {
            row.cells.truncate(columns.end);
            row.drop_margin(columns.start);
        }
        Ok(rows)
    }
}

/// From the first column that has anything in it to the last.
pub(crate) fn filled_columns<'a>(
    rows: impl IntoIterator<Item = &'a Row<'a>>,
) -> Option<Range<usize>> {
    let filled = |row: &Row| Some(row.cells.iter().position(|cell| !cell.is_empty())?..row.end());
    rows.into_iter().filter_map(filled).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

/// The commonest of some widths; of equals, the one that comes last.
pub(crate) fn commonest(widths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = std::collections::BTreeMap::new();
    let counted = widths.map(|width| {
        let count = counts.entry(width).or_insert(0);
        *count += 1;
        (*count, width)
    });
    counted.max_by_key(|counted| counted.0).map(|counted| counted.1)
}

/// What a spreadsheet calls a column, counted from 0: A, B, …, Z, AA and so on.
pub(crate) fn letters(column: usize) -> String {
    let rests = std::iter::successors(Some(column), |at| (at / 26).checked_sub(1));
    let letters: Vec<char> = rests.map(|at| char::from(b'A' + (at % 26) as u8)).collect();
    letters.into_iter().rev().collect()
}
