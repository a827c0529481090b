//! Finds a file's separator: the one under which the most lines agree on a table of numbers.

use super::split::{Kind, Row, Rows};
use super::{Separator, commonest};
use crate::cell::is_number;

/// How much of a file votes.
const MAX_ROWS: usize = 1000;
const MAX_CELLS: usize = 200_000;
/// How many lines with numbers, such as `p,0.3`, may stand above a header that votes.
const MAX_TITLES: usize = 4;

/// The separator, and the number of cells in a row under it.
pub(super) fn winner(text: &str, given: Option<Separator>) -> (Separator, usize) {
    if let Some(separator) = given {
        return (separator, tally(text, separator).1);
    }
    let mut best = (0, Separator::Spaces, 1);
    for separator in Separator::ALL {
        let (votes, width) = tally(text, separator);
        if votes > best.0 {
            best = (votes, separator, width);
        }
    }
    (best.1, best.2)
}

/// The votes of the rows that have the commonest width, and that width.
fn tally(text: &str, separator: Separator) -> (usize, usize) {
    let (mut ballots, mut cells) = (Vec::new(), 0);
    let (mut header, mut words) = (None::<Row>, None);
    let rows = Rows::new(text, separator, 0).filter(|row| row.kind == Kind::Cells);
    for row in rows.take(MAX_ROWS) {
        cells += row.cells.len();
        let width = row.cells.len();
        let has_names =
            words.as_ref().or(header.as_ref()).is_some_and(|it| it.cells.len() == width);
        match weight(&row, separator, has_names) {
            0 => words = Some(row),
            weight => {
                header = words.take().filter(|_| ballots.len() <= MAX_TITLES).or(header);
                ballots.push((width, weight));
            }
        }
        if cells > MAX_CELLS && !ballots.is_empty() {
            break;
        }
    }
    // Under a header that names every column, a row may leave out the empty cells at its end.
    let names_all = |row: &&Row| separator != Separator::Spaces && !row.cells.contains(&"");
    let least = header.as_ref().filter(names_all).map_or(0, |row| row.cells.len());
    let Some(width) = commonest(ballots.iter().map(|ballot| ballot.0.max(least))) else {
        return (0, 1);
    };
    let agreeing = ballots.iter().filter(|ballot| ballot.0.max(least) == width);
    let header_agrees = header.is_some_and(|row| row.cells.len() == width);
    (agreeing.map(|ballot| ballot.1).sum::<usize>() + usize::from(header_agrees), width)
}

/// How much a row looks like a row of numbers that was split in the right places.
fn weight(row: &Row, separator: Separator, has_names: bool) -> usize {
    let is_numeric = |cell: &str| is_number(cell.strip_prefix("0b").unwrap_or(cell));
    let weight = match row.cells.iter().filter(|cell| is_numeric(cell)).take(2).count() {
        2 => 4,
        1 if row.cells.len() > 1 => 2,
        _ => return 0,
    };
    let is_torn = |cell: &&str| {
        let mut parts = cell.split([',', ';', '\t', '|', ' ']);
        let joins_numbers =
            parts.next().is_some_and(is_number) && parts.next_back().is_some_and(is_number);
        // Commas would split `0,5 100,5` into `0`, `5 100` and `5`, which are all numbers.
        let may_be_joined = !is_numeric(cell) || (separator == Separator::Comma && !has_names);
        // Spaces would split `1, 2` into `1,` and `2`, and commas `"0,5" 1` into `"0` and `5" 1`.
        let has_stray_end = (separator == Separator::Spaces && cell.ends_with([',', ';', '|']))
            || (cell.starts_with('"') && cell.matches('"').count() % 2 == 1);
        ((joins_numbers && may_be_joined) || has_stray_end) && !row.has_in_quotes(cell)
    };
    if row.cells.iter().any(is_torn) { weight / 2 } else { weight }
}
