//! The first rows of a table of text, and what they show of its shape.

use super::heading::{Content, Tally};
use crate::cell::{is_number, is_text};
use crate::number;
use crate::table::{Kind, Row, Table, commonest, filled_columns};

/// The columns are judged by this many rows, or by fewer if they have this many cells.
pub(super) const ROWS_JUDGED: usize = 1000;
pub(super) const CELLS_JUDGED: usize = 1_000_000;

/// The rows by which a table is judged.
pub(super) struct Sample<'a> {
    /// The first rows that have cells.
    pub(super) head: Vec<Row<'a>>,
    /// The first rows that have two numbers.
    pub(super) numbered: Vec<Row<'a>>,
    pub(super) margin: usize,
}

impl<'a> Sample<'a> {
    /// Takes the rows below the line `below`.
    pub(super) fn take(table: &'a Table, below: usize) -> Result<Self, String> {
        let (mut head, mut numbered, mut cells) = (Vec::new(), Vec::new(), [0, 0]);
        for row in table.rows() {
            let row = row?;
            if row.kind != Kind::Cells || row.line <= below {
                continue;
            }
            if head.len() < ROWS_JUDGED && cells[0] < CELLS_JUDGED {
                cells[0] += row.cells.len();
                head.push(row.clone());
            }
            if row.cells.iter().filter(|cell| is_number(cell)).nth(1).is_some() {
                cells[1] += row.cells.len();
                numbered.push(row);
            }
            if numbered.len() == ROWS_JUDGED || cells[1] >= CELLS_JUDGED {
                break;
            }
        }
        if head.is_empty() && below > 0 {
            return Err(format!("`header_row` is {below}, but there are no rows below that line"));
        }
        if numbered.is_empty() {
            let fix = head.iter().flat_map(|row| &row.cells).find_map(|cell| number::fix(cell));
            let fix = fix.unwrap_or("if it has two columns, set `separator`".into());
            return Err(format!("it has no row with two numbers; {fix}"));
        }
        let margin = filled_columns(head.iter().chain(&numbered)).map_or(0, |filled| filled.start);
        head.iter_mut().chain(&mut numbered).for_each(|row| row.drop_margin(margin));
        Ok(Self { head, numbered, margin })
    }

    /// The commonest width of a row of numbers, and the columns of numbers in such rows.
    pub(super) fn shape(&self) -> (usize, Vec<usize>) {
        let width = commonest(self.numbered.iter().map(|row| row.cells.len())).unwrap_or(0);
        let tallies = tallies(self.numbered.iter().filter(|row| row.cells.len() == width), width);
        let is_numeric = |&column: &usize| {
            tallies[column].numbers > 0 && tallies[column].content() == Content::Numbers
        };
        (width, (0..width).filter(is_numeric).collect())
    }

    /// The line of the first row of data. Before the first that is all numbers, there may be rows
    /// with gaps, and rows with a mistyped number, which must be refused and not taken for a title.
    pub(super) fn first_line(&self, width: usize, numeric: &[usize]) -> usize {
        let count = |row: &Row, test: &dyn Fn(&str) -> bool| {
            numeric.iter().filter(|&&column| test(row.cell(column))).count()
        };
        let is_clean = |row: &&Row| count(row, &is_number) >= 2 && count(row, &is_text) == 0;
        let clean = self.numbered.iter().find(is_clean).unwrap_or(&self.numbered[0]).line;
        let above = &self.head[..self.head.partition_point(|row| row.line < clean)];
        let (titles, run) = above.split_at(
            above.iter().rposition(|row| count(row, &is_number) == 0).map_or(0, |at| at + 1),
        );
        let is_under_names =
            titles.last().is_some_and(|row| row.cells.len() == width && count(row, &is_text) >= 2);
        let is_data = |row: &&Row| {
            let x = row.cell(numeric[0]);
            let is_mistyped =
                |cell: &str| is_text(cell) && cell.contains(|c: char| c.is_ascii_digit());
            let starts_as_data = is_number(x) || x.starts_with(|c: char| c.is_ascii_digit());
            count(row, &is_text) == 0
                || (row.cells.len() == width
                    && starts_as_data
                    && count(row, &is_text) == 1
                    && count(row, &is_mistyped) == 1)
                || (is_under_names && (starts_as_data || is_mistyped(x)))
        };
        // A lone number above a table without a header may be a count of its rows, or a year.
        let is_lone = |row: &&Row| row.cells.len() == 1 && !is_under_names;
        let data = run.iter().rev().take_while(|row| is_data(row) && !is_lone(row));
        data.last().map_or(clean, |row| row.line)
    }
}

pub(super) fn tallies<'a>(rows: impl Iterator<Item = &'a Row<'a>>, columns: usize) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); columns];
    for row in rows {
        tallies.iter_mut().zip(&row.cells).for_each(|(tally, cell)| tally.add(cell));
    }
    tallies
}
