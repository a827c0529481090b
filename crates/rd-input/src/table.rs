//! Tables of cells, as spreadsheets and scripts save them: any encoding, separator and decimal mark.

use std::path::Path;

use crate::text::{self, Decoded};
use crate::{number, quoted};

/// The rows of a file that have anything in them, without the empty columns at their sides.
pub(crate) struct Table {
    /// There is at least one, and each has at least one cell.
    pub(crate) rows: Vec<Row>,
    /// The last comment above the numbers, as cells: numpy and gnuplot name their columns so.
    pub(crate) commented_header: Vec<String>,
    delimiter: u8,
}

pub(crate) struct Row {
    pub(crate) cells: Vec<String>,
    /// Whether the encoding of any of its text was guessed.
    pub(crate) is_guessed: bool,
    /// Its number in a spreadsheet, from 1.
    number: usize,
    /// The empty columns that were dropped on its left.
    margin: usize,
}

impl Table {
    /// The error names the file.
    pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Self, String> {
        let file = text::decode(path, bytes)?;
        let delimiter = delimiter(&file.text);
        let rows =
            split(&file, delimiter).map_err(|cause| format!("{}: {cause}", path.display()))?;
        Ok(Self { rows, commented_header: commented_header(&file.text, delimiter), delimiter })
    }

    /// Whether only spaces separate the cells, so that an empty one leaves no trace.
    pub(crate) fn is_spaced(&self) -> bool {
        self.delimiter == b' '
    }

    /// Checks the cells that are to be read as numbers, each given by its row and column. A comma
    /// in one is a decimal comma, unless the others give reason to doubt it.
    pub(crate) fn check_decimal_marks<'a>(
        &self,
        cells: impl Iterator<Item = (&'a Row, usize)> + Clone,
    ) -> Result<(), String> {
        let with = |mark: char| {
            let texts = cells.clone().map(|(row, column)| (row, column, &row.cells[column]));
            texts.filter(move |(.., cell)| cell.contains(mark) && value(cell).is_some())
        };
        let Some((row, column, cell)) = with(',').next() else { return Ok(()) };
        let doubt = if with('.').next().is_some() {
            "but other cells have a decimal point; use one mark throughout"
        } else if self.delimiter != b';' && with(',').all(|(.., cell)| number::has_thousands(cell))
        {
            "where the comma could mark decimals or thousands; use a point for decimals, and nothing for thousands"
        } else {
            return Ok(());
        };
        Err(format!("cell {} is {}, {doubt}", row.cell_name(column), quoted(cell)))
    }
}

impl Row {
    /// How many of its cells are not empty.
    pub(crate) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// What a spreadsheet calls the column of `cells[column]`: A, B, …, Z, AA and so on.
    pub(crate) fn column_name(&self, column: usize) -> String {
        let rests =
            std::iter::successors(Some(self.margin + column), |at| (at / 26).checked_sub(1));
        let letters: Vec<char> = rests.map(|at| char::from(b'A' + (at % 26) as u8)).collect();
        letters.into_iter().rev().collect()
    }

    /// What a spreadsheet calls `cells[column]`, such as B2.
    pub(crate) fn cell_name(&self, column: usize) -> String {
        format!("{}{}", self.column_name(column), self.number)
    }
}

/// The number in a cell, with either decimal mark. It may be infinite, but is never NaN.
pub(crate) fn value(cell: &str) -> Option<f64> {
    // Nearly every cell of a long file is plain, and needs no copy.
    let plain = cell.parse::<f64>().ok().filter(|number| !number.is_nan());
    plain.or_else(|| number::parse(&cell.replace(',', ".")).ok())
}

/// Whether a cell holds something other than a number.
pub(crate) fn is_word(cell: &str) -> bool {
    !cell.is_empty() && value(cell).is_none()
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

fn commented_header(text: &str, delimiter: u8) -> Vec<String> {
    let above = text.lines().take_while(|line| is_comment(line) || line.trim().is_empty());
    let last = above.filter_map(|line| line.strip_prefix('#')).last().unwrap_or_default();
    let names = last.split(char::from(delimiter)).map(|name| name.trim().trim_matches('"'));
    names.filter(|name| delimiter != b' ' || !name.is_empty()).map(String::from).collect()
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

fn split(file: &Decoded, delimiter: u8) -> Result<Vec<Row>, String> {
    // A line that is skipped becomes a space, so that the rows after it keep their numbers.
    let lines = || file.text.split_inclusive('\n');
    let kept: String =
        lines().map(|line| if is_comment(line) || line == "\n" { " \n" } else { line }).collect();
    let mut end = 0;
    let guessed_lines: Vec<bool> = lines()
        .map(|line| {
            end += line.len();
            file.is_guessed(&(end - line.len()..end))
        })
        .collect();
    // A spreadsheet does not show its `sep=` line.
    let first_number = usize::from(!file.text.starts_with("sep="));
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter);
    let mut rows = Vec::new();
    for (number, record) in (first_number..).zip(reader.from_reader(kept.as_bytes()).records()) {
        let record = record.map_err(|error| error.to_string())?;
        let line = record.position().map_or(0, |position| position.line() as usize - 1);
        let cells = record
            .iter()
            .map(|cell| cell.trim().trim_matches('"').to_owned())
            .filter(|cell| delimiter != b' ' || !cell.is_empty());
        let is_guessed = guessed_lines.get(line) == Some(&true);
        rows.push(Row { cells: cells.collect(), is_guessed, number, margin: 0 });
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
        row.margin = first;
    }
    Ok(rows)
}
