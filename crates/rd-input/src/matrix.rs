//! Distortion matrices: which cells of a table are costs, and which are labels.

use std::collections::HashSet;
use std::path::Path;

use crate::cell::{DecimalMark, Numeral, Spellings, is_text, is_word, value};
use crate::table::{Row, Table};
use crate::{LARGEST, quoted, text};

/// The largest file.
pub const MAX_MEGABYTES: u64 = 64;

/// Words that head a column of row labels.
const CORNERS: [&str; 10] =
    ["id", "index", "symbol", "source", "row", "label", "name", "from", "input", "#"];

/// Words that head a column of probabilities, before any `(x)` or `_X`.
const PROBABILITIES: [&str; 12] = [
    "p",
    "px",
    "pr",
    "prob",
    "probs",
    "probability",
    "probabilities",
    "pmf",
    "prior",
    "weight",
    "freq",
    "frequency",
];

/// A probability that is printed to two decimals is this close to the true one.
const ROUNDING: f64 = 0.0051;

/// A distortion matrix, with what its file says besides.
#[non_exhaustive]
pub struct Matrix {
    /// The costs of each source symbol.
    pub rows: Vec<Vec<f64>>,
    /// The file's own names for the source symbols, if it has them.
    pub row_labels: Option<Vec<String>>,
    /// The same for the reproductions.
    pub column_labels: Option<Vec<String>>,
    /// Readings that the user may want to confirm.
    pub notes: Vec<String>,
    /// A warning if the encoding of a label was guessed, for those who show the labels.
    pub label_note: Option<String>,
}

/// Reads a matrix with one row for each symbol of `pmf`. The error names the file.
pub fn parse(path: &Path, bytes: &[u8], pmf: &[f64]) -> Result<Matrix, String> {
    interpret(&Table::parse(path, bytes)?, pmf)
        .map_err(|cause| format!("{}: {cause}", path.display()))
}

fn interpret(table: &Table, pmf: &[f64]) -> Result<Matrix, String> {
    let rows = table.all_cells()?;
    let (header, body) = split_header(&rows, pmf.len())?;
    let (labels, note) = has_labels(header, body)?;
    let mut notes = Vec::from_iter(note);
    check_shape(body, usize::from(labels), pmf.len())?;
    let width = body[0].cells.len();
    // R leaves out the corner cell, so that its header is one short.
    let heading = |column: usize| {
        let cells = &header?.cells;
        let shift = usize::from(labels && cells.len() + 1 == width);
        cells.get(column.checked_sub(shift)?).copied()
    };
    let mut columns = Vec::new();
    for column in usize::from(labels)..width {
        let (is_costs, note) = judge_column(body, column, heading(column), pmf)?;
        columns.extend(is_costs.then_some(column));
        notes.extend(note);
    }
    let (mark, note) = decimal_mark(table, body, &columns)?;
    notes.extend(note);
    let rows = body.iter().enumerate().map(|(index, row)| costs(index, row, &columns, mark));
    let label = |cell: &str| {
        (!cell.is_empty()).then(|| cell.replace(char::is_control, " ").replace("\"\"", "\""))
    };
    let guessed =
        header.into_iter().chain(body).filter(|row| table.is_guessed(&row.span)).find_map(|row| {
            let column = row.cells.iter().position(|cell| is_word(cell) && !cell.is_ascii())?;
            Some(format!(
                "cell {} {}",
                row.cell_name(column),
                text::guess_warning(row.cells[column])
            ))
        });
    Ok(Matrix {
        rows: rows.collect::<Result<_, _>>()?,
        row_labels: body.iter().map(|row| label(row.cells[0]).filter(|_| labels)).collect(),
        column_labels: columns.iter().map(|&column| label(heading(column)?)).collect(),
        notes,
        label_note: guessed,
    })
}

/// The decimal mark of the costs, with a note if it is a guess.
fn decimal_mark(
    table: &Table,
    body: &[Row],
    columns: &[usize],
) -> Result<(DecimalMark, Option<String>), String> {
    let mut spellings = Spellings::default();
    for (row, &column) in body.iter().flat_map(|row| columns.iter().map(move |at| (row, at))) {
        if let Some(numeral) = Numeral::read(row.cells[column]) {
            spellings.add(numeral.spelling, row.cells[column], || row.cell_name(column));
        }
    }
    spellings.settle(
        table.context(),
        "write thousands without a mark, and decimals with a point and other than three digits",
    )
}

/// `column` counts the file's cells, and `cost_column` only those that hold costs.
fn place(index: usize, row: &Row, column: usize, cost_column: usize) -> String {
    format!(
        "cell {} (row {}, column {} of the costs)",
        row.cell_name(column),
        index + 1,
        cost_column + 1
    )
}

fn costs(
    index: usize,
    row: &Row,
    columns: &[usize],
    mark: DecimalMark,
) -> Result<Vec<f64>, String> {
    let read = |(at, &column): (usize, &usize)| {
        cost(row.cells[column], mark)
            .map_err(|fault| format!("{} {fault}", place(index, row, column, at)))
    };
    let costs: Vec<f64> = columns.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    match columns.first() {
        None => Err("it has no column of costs".into()),
        Some(&first) if costs.iter().all(|cost| cost.is_infinite()) => Err(format!(
            "the row that starts at {} forbids every reproduction",
            place(index, row, first, 0)
        )),
        Some(_) => Ok(costs),
    }
}

fn cost(cell: &str, mark: DecimalMark) -> Result<f64, String> {
    let fault = match Numeral::read(cell).map(|numeral| numeral.value(mark)) {
        Some(cost) if cost.abs() <= LARGEST || cost == f64::INFINITY => return Ok(cost),
        Some(_) => format!("is {}, outside -{LARGEST:e} to {LARGEST:e}", quoted(cell)),
        None if cell.is_empty() => "is empty".into(),
        None => format!("is {}, not a number", quoted(cell)),
    };
    Err(format!("{fault}; write a number, or inf to forbid the pair"))
}

/// Whether a column holds costs, and not remarks or the probabilities of the rows, with a note if it is like
/// the probabilities. Only its heading can settle that: an erasure may well cost ½ for a fair coin.
fn judge_column(
    body: &[Row],
    column: usize,
    heading: Option<&str>,
    pmf: &[f64],
) -> Result<(bool, Option<String>), String> {
    let is_remark =
        |row: &Row| is_text(row.cells[column]) && !row.cells[column].contains(char::is_numeric);
    if let Some(heading) = heading.filter(|_| body.len() > 1 && body.iter().all(is_remark)) {
        let (name, heading) = (body[0].column_name(column), quoted(heading));
        return Ok((
            false,
            Some(format!(
                "column {name}, headed {heading}, holds only text, and was left out of the costs"
            )),
        ));
    }
    let numbers = body.iter().map(|row| value(row.cells[column].trim_end_matches('%')));
    let Some(numbers) = numbers.collect::<Option<Vec<f64>>>() else { return Ok((true, None)) };
    let sum: f64 = numbers.iter().sum();
    let is_law = |total: f64| (sum / total - 1.0).abs() <= 2.0 * ROUNDING;
    let is_law = numbers.iter().all(|&number| number >= 0.0) && (is_law(1.0) || is_law(100.0));
    let repeats_pmf =
        numbers.iter().zip(pmf).all(|(number, p)| (number / sum - p).abs() <= ROUNDING);
    let name = body[0].column_name(column);
    // A symbol may be called p, and then so is its reproduction.
    let is_symbol = |heading: &str| body.iter().any(|row| row.cells[0] == heading);
    match heading.filter(|heading| names_probability(heading) && !is_symbol(heading)).map(quoted) {
        Some(heading) if repeats_pmf => {
            Ok((false, Some(format!("column {name}, headed {heading}, repeats the pmf, and was left out of the costs"))))
        }
        Some(heading) if is_law => Err(format!(
            "column {name}, headed {heading}, holds probabilities that differ from the pmf; make the two agree, or give the column another heading if it holds costs"
        )),
        _ => Ok((true, (is_law && repeats_pmf && pmf.len() > 1).then(|| {
            format!("column {name} repeats the pmf, but was read as costs; if it holds probabilities, delete it or head it `p`")
        }))),
    }
}

fn names_probability(heading: &str) -> bool {
    let first_word = heading.split(['(', '[', '_', ' ', '.']).next().unwrap_or_default();
    PROBABILITIES.contains(&first_word.to_lowercase().as_str())
}

fn is_corner(cell: &str) -> bool {
    cell.is_empty()
        || (is_word(cell) && cell.contains(['\\', '/']))
        || CORNERS.contains(&cell.to_lowercase().as_str())
}

/// Splits off any title and header. The pmf says how many rows are data.
fn split_header<'a>(
    rows: &'a [Row<'a>],
    symbols: usize,
) -> Result<(Option<&'a Row<'a>>, &'a [Row<'a>]), String> {
    let (mut header, mut body) = (None, rows);
    while let [top, rest @ ..] = body {
        let all_words = top.cells.iter().all(|cell| value(cell).is_none());
        let labelled_below = rest.last().is_some_and(|row| is_word(row.cells[0]));
        let unlike_data = top.cells[1..].iter().any(|cell| is_word(cell))
            || is_corner(top.cells[0])
            || is_word(top.cells[0]) != labelled_below
            || rest.last().is_some_and(|row| {
                top.cells.len() + 1 == row.cells.len() && counts(top.cells.iter().copied())
            });
        if !(all_words || (body.len() > symbols && unlike_data)) {
            break;
        }
        (header, body) = (Some(top), rest);
    }
    if body.is_empty() {
        return Err(
            "there are no numbers in it, or they are separated by none of `,` `;` tab and space"
                .into(),
        );
    }
    // A title is not a header: it does not reach the last column.
    let width = body[0].cells.len();
    Ok((
        header.filter(|row| {
            row.cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .is_some_and(|last| last + 2 >= width && last > 0)
        }),
        body,
    ))
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, …
fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|start: u32| {
        cells.clone().zip(start..).all(|(cell, count)| value(cell) == Some(count.into()))
    })
}

/// Whether the first column labels the rows, and a note if that was a close call.
fn has_labels(header: Option<&Row>, body: &[Row]) -> Result<(bool, Option<String>), String> {
    let (column, width) = (body.iter().map(|row| row.cells[0]), body[0].cells.len());
    if width > 1 && 2 * column.clone().filter(|cell| is_word(cell)).count() > body.len() {
        return Ok((true, None));
    }
    // Distances rise too, but then each symbol is at no distance from itself.
    let has_zero_diagonal = |shift: usize| {
        let mut diagonal = (shift..).zip(body).filter_map(|(at, row)| row.cells.get(at));
        diagonal.all(|cell| value(cell) == Some(0.0))
    };
    let could_be_labels =
        width > 2 && body.len() > 1 && !has_zero_diagonal(0) && are_distinct(column.clone());
    let is_numbered = could_be_labels && counts(column.clone());
    let hides_square = could_be_labels && width == body.len() + 1 && has_zero_diagonal(1);
    let Some(Row { cells, .. }) = header else {
        let note = "its first column looks like the names of the symbols, but was read as distortions; delete it if it holds labels";
        let is_close = (is_numbered && width > body.len()) || hides_square;
        return Ok((false, is_close.then(|| note.to_owned())));
    };
    if names_probability(cells[0]) && hides_square && !is_numbered {
        return Ok((false, None));
    }
    let numbers_after_word =
        is_word(cells[0]) && cells[1..].iter().all(|cell| value(cell).is_some());
    // As in `x, y=-1, y=0, y=1` over a first column of -1, 0 and 1.
    let repeats_labels = width == body.len() + 1
        && could_be_labels
        && cells.iter().skip(1).zip(column.clone()).all(|(heading, label)| {
            heading.rsplit_once('=').is_some_and(|(_, symbol)| symbol.trim() == label)
        });
    if (cells.len() == width && (is_corner(cells[0]) || numbers_after_word || repeats_labels))
        || (cells.len() + 1 == width && (counts(column) || hides_square))
    {
        Ok((true, None))
    } else if is_numbered || hides_square || (could_be_labels && first_stands_out(cells)) {
        Err(format!(
            "column {}, headed {}, could be row labels or distortions; empty that heading if they are labels, or delete the header row if not",
            body[0].column_name(0),
            quoted(cells[0])
        ))
    } else {
        Ok((false, None))
    }
}

fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| seen.insert(cell))
}

/// Whether all headings but the first are one name with a number, as in `x, y0, y1`.
fn first_stands_out(headings: &[&str]) -> bool {
    let stem = |heading: &str| {
        let stem = heading.trim_end_matches(|c: char| !c.is_alphabetic());
        (stem.len() < heading.len()).then(|| stem.to_owned())
    };
    let [first, second, others @ ..] = headings else { return false };
    stem(first).is_none()
        && stem(second).is_some()
        && others.iter().all(|other| stem(other) == stem(second))
}

fn check_shape(body: &[Row], first: usize, symbols: usize) -> Result<(), String> {
    let columns = |row: &Row| row.cells.len() - first;
    let mut widths: Vec<usize> = body.iter().map(columns).collect();
    widths.sort_unstable();
    let usual = if body.len() > 2 { widths[widths.len() / 2] } else { columns(&body[0]) };
    if let Some((index, row)) = body.iter().enumerate().find(|(_, row)| columns(row) != usual) {
        let (found, fault) =
            (columns(row), if columns(row) < usual { "is missing" } else { "is one too many" });
        return Err(format!(
            "{} {fault}: the row's length is {found}, and that of the others {usual}",
            place(index, row, first + found.min(usual), found.min(usual))
        ));
    }
    if body.len() != symbols {
        let fix = match () {
            () if usual == symbols && body.len() != symbols + 1 => "; is it transposed?",
            () if body.len() == symbols + 1 => {
                "; if the first row is a header, make its cells words, or delete it"
            }
            () => "",
        };
        return Err(format!(
            "it has {} rows and {usual} columns, but needs one row for each of the pmf's {symbols} symbols{fix}",
            body.len()
        ));
    }
    Ok(())
}
