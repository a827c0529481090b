use crate::cell::{is_number, value};
use crate::table::Row;

/// Which way the series of a table without a header run.
#[derive(PartialEq)]
pub(super) enum Orientation {
    Columns,
    Rows,
    /// They are read as columns, with a warning.
    Doubtful,
}

pub(super) fn orientation(body: &[&Row]) -> Orientation {
    let is_labelled = body.iter().all(|row| !is_number(row.cell(0)));
    let (first, start) = (body[0], usize::from(is_labelled));
    let numbers = first.end() - start;
    let is_wide = numbers > body.len() && numbers > 2;
    match () {
        () if body.len() < 2 || !rises(first.cells[start..first.end()].iter().copied()) => {
            Orientation::Columns
        }
        () if is_labelled && is_wide => Orientation::Rows,
        () if is_wide || (is_labelled && !rises(body.iter().map(|row| row.cell(1)))) => {
            Orientation::Doubtful
        }
        () => Orientation::Columns,
    }
}

fn rises<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Option<Vec<f64>> = cells.map(value).collect();
    numbers.is_some_and(|numbers| numbers.len() > 1 && numbers.is_sorted_by(|a, b| a < b))
}
