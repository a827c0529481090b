//! Data files: columns of numbers, under whatever title and header their program gave them.

use std::path::Path;

use crate::table::{Row, Table, is_word, value};
use crate::{number, quoted, suggestion};

/// The largest file.
pub const MAX_MEGABYTES: u64 = 128;
const MAX_ROWS: usize = 2_000_000;
/// Whether a column holds numbers is judged by this many rows.
const ROWS_JUDGED: usize = 1000;
/// What programs write for a number that they lack, in lower case. Excel's errors start with `#`.
const MISSING: &[&str] =
    &["", "nan", "-nan", "na", "n/a", "<na>", "null", "none", "missing", "-", "–", "—"];

/// A column as a config names it.
#[derive(Debug, Clone)]
pub enum Column {
    /// By its heading.
    Named(String),
    /// From 1.
    Numbered(usize),
}

/// A file whose header and columns of numbers have been found.
pub struct DataFile {
    name: String,
    table: Table,
    /// The index of the first row of numbers.
    start: usize,
    /// The indices of the columns of numbers.
    numeric: Vec<usize>,
}

/// Chosen columns of a file.
#[non_exhaustive]
pub struct Points {
    /// x, y and the error. NaN is a gap.
    pub rows: Vec<[f64; 3]>,
    /// Of gaps, and of rows that were left out.
    pub warnings: Vec<String>,
}

fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", String::as_str)
}

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell)) || cell.starts_with('#')
}

fn is_text(cell: &str) -> bool {
    is_word(cell) && !is_missing(cell)
}

/// Names are compared whatever their case and spacing.
fn folded(name: &str) -> String {
    name.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl DataFile {
    /// The error names the file.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, String> {
        let (table, name) = (Table::parse(path, bytes)?, path.display().to_string());
        let rows = &table.rows;
        let numbers = |row: &Row| row.cells.iter().filter(|cell| value(cell).is_some()).count();
        let first = (0..rows.len()).find(|&index| numbers(&rows[index]) >= 2).ok_or_else(|| {
            let mend = rows.iter().flat_map(|row| &row.cells).find_map(|cell| number::mend(cell));
            format!(
                "{name} has no row with two numbers{}",
                mend.map_or(String::new(), |mend| format!("; {mend}"))
            )
        })?;
        let judged = &rows[first..rows.len().min(first + ROWS_JUDGED)];
        let width = judged.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let is_numeric = |&column: &usize| {
            let count = |test: fn(&str) -> bool| {
                judged.iter().filter(|row| test(cell(row, column))).count()
            };
            count(|cell| value(cell).is_some()) >= count(is_text).max(1)
        };
        let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
        let has_text = |row: &Row| numeric.iter().any(|&column| is_text(cell(row, column)));
        let has_number =
            |row: &Row| numeric.iter().any(|&column| value(cell(row, column)).is_some());
        // A header may have numbers for some of its names, and the first rows may have gaps.
        let is_header = has_text(&rows[first]) && rows[..first].iter().all(|row| row.filled() < 2);
        // Under a header, a row with a mistyped number is data too, and is refused as such.
        let names = rows[..first].iter().rposition(|row| row.filled() >= 2 && !has_number(row));
        let is_data = |&index: &usize| {
            has_number(&rows[index])
                && (!has_text(&rows[index]) || names.is_some_and(|names| names < index))
        };
        let start = match is_header && judged.len() > 1 {
            true => first + 1,
            false => (0..first).rev().take_while(is_data).last().unwrap_or(first),
        };
        if rows.len() - start > MAX_ROWS {
            return Err(format!("{name} has {} rows; the limit is {MAX_ROWS}", rows.len() - start));
        }
        Ok(Self { name, table, start, numeric })
    }

    /// The rows that could name the columns, the likeliest first. Under the names may stand units.
    fn headers(&self) -> Vec<&[String]> {
        let above = self.table.rows[..self.start].iter().filter(|row| row.filled() >= 2);
        let headers =
            above.map(|row| row.cells.as_slice()).chain([self.table.commented_header.as_slice()]);
        let (width, last) = (self.table.rows[self.start].cells.len(), self.numeric.last().copied());
        // Names that do not line up with the numbers would each pick a wrong column.
        let lines_up = |names: &&[String]| {
            Some(names.len()) > last && (!self.table.is_spaced() || names.len() == width)
        };
        let mut headers: Vec<_> = headers.filter(lines_up).collect();
        let named =
            |names: &[String]| self.numeric.iter().filter(|&&at| !names[at].is_empty()).count();
        headers.sort_by_key(|names| std::cmp::Reverse(named(names)));
        headers
    }

    /// What the header calls a column, if anything.
    pub fn name_of(&self, column: usize) -> &str {
        self.headers().first().and_then(|names| names.get(column)).map_or("", String::as_str)
    }

    /// The index of a column. The error is a sentence whose subject is the key, and help.
    pub fn find(&self, column: &Column) -> Result<usize, (String, Option<String>)> {
        let (file, headers) = (&self.name, self.headers());
        let width =
            self.table.rows[self.start..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let name = match column {
            Column::Numbered(number) if *number <= width => return Ok(number - 1),
            Column::Numbered(number) => {
                return Err((format!("is column {number}, but {file} has {width}"), None));
            }
            Column::Named(name) => name,
        };
        let exact = |own: &String| own == name;
        let alike = |own: &String| folded(own) == folded(name);
        for (names, test) in headers
            .iter()
            .flat_map(|names| [(names, &exact as &dyn Fn(&String) -> bool), (names, &alike)])
        {
            match (0..names.len()).filter(|&at| test(&names[at])).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok(only),
                [a, b, ..] => {
                    let help = format!("give its number instead: {} or {}", a + 1, b + 1);
                    return Err((format!("is the name of two columns of {file}"), Some(help)));
                }
            }
        }
        if let Ok(number @ 1..) = name.trim().parse() {
            return self.find(&Column::Numbered(number));
        }
        let help = match headers.first() {
            Some(names) => {
                let names = || names.iter().map(String::as_str).filter(|name| !name.is_empty());
                let all = names().take(30).map(quoted).collect::<Vec<_>>().join(", ");
                let nearest =
                    suggestion(name, names()).map_or(String::new(), |nearest| nearest + "\n");
                format!("{nearest}its columns are {all}")
            }
            None => {
                "it has no header with a name for each column; give the column's number, from 1"
                    .into()
            }
        };
        Err((format!("is {}, which is no column of {file}", quoted(name)), Some(help)))
    }

    /// The first column of numbers that is not `taken`. The row numbers that pandas and R write
    /// under no name are passed over.
    pub fn next_column(&self, taken: &[Option<usize>]) -> Result<usize, String> {
        let is_row_number = |&column: &usize| {
            column == 0
                && self.numeric.len() > 2
                && self.name_of(0).is_empty()
                && !self.name_of(1).is_empty()
        };
        let mut free =
            self.numeric.iter().copied().filter(|column| !taken.contains(&Some(*column)));
        free.find(|column| !is_row_number(column))
            .ok_or_else(|| format!("{} has too few columns of numbers", self.name))
    }

    /// The error names the file and the cell.
    pub fn points(&self, x: usize, y: usize, error: Option<usize>) -> Result<Points, String> {
        let in_file = |message: String| format!("{}: {message}", self.name);
        let body = &self.table.rows[self.start..];
        // Remarks or totals may follow the last row of numbers.
        let is_point = |row: &Row| {
            // What starts as a number was meant for one.
            cell(row, x).starts_with(char::is_numeric)
                || value(cell(row, x)).is_some()
                || (!is_text(cell(row, x)) && value(cell(row, y)).is_some())
        };
        let end = body.iter().rposition(is_point).map_or(body.len(), |last| last + 1);
        let (body, footer) = body.split_at(end);
        self.refuse_split_decimals(body).map_err(in_file)?;
        let columns = || [x, y].into_iter().chain(error);
        let cells = body
            .iter()
            .flat_map(|row| columns().filter(|&at| at < row.cells.len()).map(move |at| (row, at)));
        self.table.check_decimal_marks(cells).map_err(in_file)?;

        let is_header =
            |row: &Row| self.table.rows[..self.start].iter().any(|above| above.cells == row.cells);
        let (mut rows, mut gaps) = (Vec::with_capacity(body.len()), Vec::new());
        // Files that were joined have their header again.
        for row in body.iter().filter(|row| !is_header(row)) {
            let mut numbers = [f64::NAN, f64::NAN, 0.0];
            for (number, column) in numbers.iter_mut().zip(columns()) {
                *number = read(row, column).map_err(in_file)?;
            }
            if let Some(column) = error.filter(|_| numbers[2] < 0.0) {
                return Err(in_file(format!(
                    "cell {} is negative, and an error bar's height cannot be",
                    row.cell_name(column)
                )));
            }
            gaps.extend(
                columns()
                    .zip(numbers)
                    .find(|(_, number)| number.is_nan())
                    .map(|(column, _)| (row, column)),
            );
            rows.push(numbers);
        }
        if rows.iter().all(|row| row[0].is_nan() || row[1].is_nan()) {
            return Err(in_file("no row has a number in both columns".into()));
        }
        let gap = gaps.first().map(|(row, column)| match gaps.len() - 1 {
            0 => format!(
                "cell {} has no finite number, and is left as a gap",
                row.cell_name(*column)
            ),
            more => format!(
                "cell {} and {more} more have no finite number, and are left as gaps",
                row.cell_name(*column)
            ),
        });
        let footer = footer.first().map(|row| {
            format!("the rows from cell {} on are not data, and are left out", row.cell_name(x))
        });
        Ok(Points { rows, warnings: gap.into_iter().chain(footer).map(in_file).collect() })
    }

    /// `100,0,55` under the header `n,rate` has a decimal comma that split its number in two.
    fn refuse_split_decimals(&self, body: &[Row]) -> Result<(), String> {
        let header = self.table.rows[..self.start].last().filter(|row| row.filled() >= 2);
        let Some(names) = header.map(|row| row.cells.len()).filter(|_| !self.table.is_spaced())
        else {
            return Ok(());
        };
        match body.iter().find(|row| value(cell(row, names)).is_some()) {
            Some(row) => Err(format!(
                "cell {} is a number beyond the last of the header's {names} names; if commas mark decimals, separate the columns with semicolons",
                row.cell_name(names)
            )),
            None => Ok(()),
        }
    }
}

/// NaN for a cell that is empty, or not finite.
fn read(row: &Row, column: usize) -> Result<f64, String> {
    let text = cell(row, column);
    match value(text) {
        Some(number) if number.is_infinite() => Ok(f64::NAN),
        Some(number) if number.abs() <= rd_plot::Data::LARGEST => Ok(number),
        Some(_) => Err(format!(
            "cell {} is beyond the limit of {:e}",
            row.cell_name(column),
            rd_plot::Data::LARGEST
        )),
        None if is_missing(text) => Ok(f64::NAN),
        None => {
            let mend = number::mend(text).map_or(String::new(), |mend| format!("; {mend}"));
            Err(format!(
                "cell {} is {}, which is not a number{mend}",
                row.cell_name(column),
                quoted(text)
            ))
        }
    }
}
