//! Distortion matrices, as spreadsheets and scripts save them.

use std::path::Path;

use super::{number, quoted, text};

pub(crate) const MAX_MEGABYTES: u64 = 64;

/// Words that head a column of row labels.
const CORNERS: [&str; 10] =
    ["id", "index", "symbol", "source", "row", "label", "name", "from", "input", "#"];

pub(crate) struct Matrix {
    pub(crate) rows: Vec<Vec<f64>>,
    /// A reading that the user may want to confirm.
    pub(crate) note: Option<String>,
}

struct Row {
    line: u64,
    cells: Vec<String>,
}

/// Reads a matrix with one row for each of `symbols`. The error names the file.
pub(crate) fn parse(path: &Path, bytes: &[u8], symbols: usize) -> Result<Matrix, String> {
    interpret(&text::decode(path, bytes)?, symbols)
        .map_err(|cause| format!("{}: {cause}", path.display()))
}

fn interpret(text: &str, symbols: usize) -> Result<Matrix, String> {
    let delimiter = delimiter(text);
    let rows = split(text, delimiter)?;
    let (header, body) = behead(&rows, symbols)?;
    let (labels, note) = has_labels(header, body)?;
    let first = usize::from(labels);
    check_shape(body, first, symbols)?;
    check_decimal_marks(body, first, delimiter)?;
    let entries = |(index, row): (usize, &Row)| {
        let cells = row.cells[first..].iter().enumerate();
        cells
            .map(|(column, cell)| {
                entry(cell).map_err(|fault| format!("{} {fault}", place(index, row, column)))
            })
            .collect()
    };
    Ok(Matrix { rows: body.iter().enumerate().map(entries).collect::<Result<_, _>>()?, note })
}

fn place(index: usize, row: &Row, column: usize) -> String {
    format!("row {}, column {} (line {})", index + 1, column + 1, row.line)
}

fn value(cell: &str) -> Option<f64> {
    number::parse(&cell.replace(',', ".")).ok()
}

fn is_word(cell: &str) -> bool {
    !cell.is_empty() && value(cell).is_none()
}

fn entry(cell: &str) -> Result<f64, String> {
    match value(cell) {
        Some(distortion) if distortion >= 0.0 => Ok(distortion),
        Some(_) => Err(format!("is negative, {}; a distortion is 0 or more", quoted(cell))),
        None if cell.is_empty() => {
            Err("is empty; write a number, or inf to forbid the pair".into())
        }
        None => Err(format!(
            "is {}, not a number; write a number, or inf to forbid the pair",
            quoted(cell)
        )),
    }
}

/// A comment, a Markdown fence or Excel's `sep=` line. `#N/A` is a cell, and a bare `#` a heading.
fn is_comment(line: &str) -> bool {
    let first =
        line.trim_start_matches([' ', '"']).split([',', ';', '\t']).next().unwrap_or_default();
    let is_cell = first == "#"
        || first.starts_with("#N/A")
        || (!first.contains(' ') && first.trim_end().ends_with(['!', '?']));
    (first.starts_with('#') && !is_cell) || first.starts_with("sep=") || first.starts_with("```")
}

/// Judged by the last line with a digit, which is never a title.
fn delimiter(text: &str) -> u8 {
    let last = text
        .lines()
        .rfind(|line| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit()))
        .unwrap_or_default();
    let unquoted = last.split('"').step_by(2).collect::<Vec<_>>().join("0");
    let unquoted = unquoted.trim();
    let mut words = unquoted.split_whitespace();
    let spaced_decimals = words.clone().count() > 1
        && words.all(|word| {
            !word.contains(',')
                || (!word.ends_with(',') && !word.starts_with(',') && value(word).is_some())
        });
    match () {
        () if unquoted.contains(';') => b';',
        () if unquoted.contains(',') && !spaced_decimals => b',',
        () if unquoted.contains('\t') => b'\t',
        () if unquoted.contains('|') => b'|',
        () => b' ',
    }
}

/// The rows that have anything in them, without the empty columns at their sides.
fn split(text: &str, delimiter: u8) -> Result<Vec<Row>, String> {
    let mut rows = Vec::new();
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter);
    let kept: String = text
        .split_inclusive('\n')
        .map(|line| if is_comment(line) || line == "\n" { " \n" } else { line })
        .collect();
    for record in reader.from_reader(kept.as_bytes()).records() {
        let record = record.map_err(|error| error.to_string())?;
        let cells = record
            .iter()
            .map(|cell| cell.trim().trim_matches('"').to_owned())
            .filter(|cell| delimiter != b' ' || !cell.is_empty());
        rows.push(Row {
            line: record.position().map_or(0, csv::Position::line),
            cells: cells.collect(),
        });
    }
    rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));
    let filled = || {
        rows.iter().flat_map(|row| {
            row.cells
                .iter()
                .enumerate()
                .filter(|(_, cell)| !cell.is_empty())
                .map(|(column, _)| column)
        })
    };
    let (first, last) = filled().min().zip(filled().max()).ok_or("there are no numbers in it")?;
    for row in &mut rows {
        row.cells.truncate(last + 1);
        row.cells.drain(..first);
    }
    Ok(rows)
}

fn is_corner(cell: &str) -> bool {
    cell.is_empty()
        || (is_word(cell) && cell.contains(['\\', '/']))
        || CORNERS.contains(&cell.to_lowercase().as_str())
}

/// Splits off any title and header. The pmf says how many rows are data.
fn behead(rows: &[Row], symbols: usize) -> Result<(Option<&Row>, &[Row]), String> {
    let (mut header, mut body) = (None, rows);
    while let [top, rest @ ..] = body {
        let all_words = top.cells.iter().all(|cell| value(cell).is_none());
        let labelled_below = rest.last().is_some_and(|row| is_word(&row.cells[0]));
        let unlike_data = top.cells[1..].iter().any(|cell| is_word(cell))
            || is_corner(&top.cells[0])
            || is_word(&top.cells[0]) != labelled_below
            || rest.last().is_some_and(|row| {
                top.cells.len() + 1 == row.cells.len() && counts(top.cells.iter())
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
fn counts<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> bool {
    [0, 1].into_iter().any(|start: u32| {
        cells.clone().zip(start..).all(|(cell, count)| value(cell) == Some(count.into()))
    })
}

/// Whether the first column labels the rows, and a note if that was a close call.
fn has_labels(header: Option<&Row>, body: &[Row]) -> Result<(bool, Option<String>), String> {
    let (column, width) = (body.iter().map(|row| &row.cells[0]), body[0].cells.len());
    if width > 1 && 2 * column.clone().filter(|cell| is_word(cell)).count() > body.len() {
        return Ok((true, None));
    }
    // Distances count up too, but then each symbol is at no distance from itself.
    let zero_diagonal = body
        .iter()
        .enumerate()
        .all(|(x, row)| row.cells.get(x).is_none_or(|cell| value(cell) == Some(0.0)));
    let numbered = width > 2 && body.len() > 1 && counts(column.clone()) && !zero_diagonal;
    let Some(Row { cells, .. }) = header else {
        let note = "its first column counts the rows, but was read as distortions; delete it if it holds labels";
        return Ok((false, (numbered && width > body.len()).then(|| note.to_owned())));
    };
    let numbers_after_word =
        is_word(&cells[0]) && cells[1..].iter().all(|cell| value(cell).is_some());
    if (cells.len() == width && (is_corner(&cells[0]) || numbers_after_word))
        || (cells.len() + 1 == width && counts(column))
    {
        Ok((true, None))
    } else if numbered {
        Err(format!(
            "column 1, headed {}, could be row labels or distortions; empty that heading if they are labels, or delete the header row if not",
            quoted(&cells[0])
        ))
    } else {
        Ok((false, None))
    }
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
            place(index, row, found.min(usual))
        ));
    }
    if body.len() != symbols {
        let mend = match () {
            () if usual == symbols && body.len() != symbols + 1 => "; is it transposed?",
            () if body.len() == symbols + 1 => {
                "; if the first row is a header, make its cells words, or delete it"
            }
            () => "",
        };
        return Err(format!(
            "it has {} rows and {usual} columns, but needs one row for each of the pmf's {symbols} symbols{mend}",
            body.len()
        ));
    }
    Ok(())
}

/// A comma in a cell is a decimal comma, unless the file gives reason to doubt it.
fn check_decimal_marks(body: &[Row], first: usize, delimiter: u8) -> Result<(), String> {
    let cells = || {
        body.iter().enumerate().flat_map(|(index, row)| {
            row.cells[first..]
                .iter()
                .enumerate()
                .map(move |(column, cell)| (index, row, column, cell))
        })
    };
    let with = |mark: char| {
        cells().filter(move |found| found.3.contains(mark) && value(found.3).is_some())
    };
    let Some((index, row, column, cell)) = with(',').next() else { return Ok(()) };
    let doubt = if with('.').next().is_some() {
        "but other cells have a decimal point; use one mark throughout"
    } else if delimiter != b';' && with(',').all(|found| number::has_thousands(found.3)) {
        "where the comma could mark decimals or thousands; use a point for decimals, and nothing for thousands"
    } else {
        return Ok(());
    };
    Err(format!("{} is {}, {doubt}", place(index, row, column), quoted(cell)))
}
