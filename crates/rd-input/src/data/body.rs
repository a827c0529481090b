//! Reads the chosen columns of a sheet, in one pass over its rows.

use std::ops::RangeInclusive;

use super::rows::{self, MAX_ROWS, Rows};
use super::sheet::Sheet;
use crate::cell::{
    self, DecimalMark, Numeral, Spelling, Spellings, is_missing, is_number, is_text,
};
use crate::table::{Kind, Row, Separator};
use crate::{number, quoted};

const SETTLE_DECIMALS: &str = "set `decimal` to the decimal mark, \".\" or \",\"";

/// What labels a row that is no point, in lower case.
const TOTALS: [&str; 4] = ["total", "totals", "subtotal", "grand total"];
/// What may label such a row, or else a point.
const SUMMARIES: [&str; 4] = ["sum", "mean", "average", "median"];

/// A column of numbers whose decimal mark is known only at its end.
#[derive(Default)]
struct Pending {
    spellings: Spellings,
    /// The rows with a number such as 1.500, and its mark.
    doubtful: Vec<(usize, DecimalMark)>,
}

/// Rows that are not data, and may be the remarks or totals after the last that is.
struct Footer {
    /// The number of rows before them.
    length: usize,
    lines: RangeInclusive<usize>,
    first_cell: String,
    /// What is wrong with them if more data follows.
    error: Option<String>,
}

struct Reader<'a> {
    sheet: &'a Sheet,
    numbers: &'a [usize],
    texts: &'a [usize],
    rows: Rows,
    pending: Vec<Pending>,
    footer: Option<Footer>,
    /// The rows that follow a blank line or a repeated header.
    blocks: Vec<usize>,
    /// A warning about the first row of a doubtful shape.
    odd_row: Option<String>,
    /// The first row of data that is labelled as a summary, and its line.
    summary: Option<(usize, usize)>,
}

pub(super) fn read(sheet: &Sheet, numbers: &[usize], texts: &[usize]) -> Result<Rows, String> {
    let mut reader = Reader {
        sheet,
        numbers,
        texts,
        rows: Rows::new(numbers.len(), texts.len(), String::new()),
        pending: numbers.iter().map(|_| Pending::default()).collect(),
        footer: None,
        blocks: Vec::new(),
        odd_row: None,
        summary: None,
    };
    for row in sheet.table.rows() {
        let mut row = row?;
        row.drop_margin(sheet.margin);
        match row.kind {
            Kind::Blank => reader.end_block(),
            Kind::Cells if row.line >= sheet.first_line => reader.take(&row)?,
            _ if sheet.header_lines.contains(&row.line) => {}
            _ => reader.rows.skip(row.line..=row.line),
        }
    }
    reader.finish()
}

impl Reader<'_> {
    fn end_block(&mut self) {
        if self.blocks.last() != Some(&self.rows.len()) {
            self.blocks.push(self.rows.len());
        }
    }

    /// Whether a row is data. What starts as a number was meant for one.
    fn is_data(&self, row: &Row) -> bool {
        let Some((&x, others)) = self.numbers.split_first() else { return true };
        if is_labelled(row, &TOTALS) {
            return false;
        }
        row.cell(x).starts_with(char::is_numeric)
            || is_number(row.cell(x))
            || (!is_text(row.cell(x)) && others.iter().any(|&column| is_number(row.cell(column))))
    }

    fn take(&mut self, row: &Row) -> Result<(), String> {
        let is_data = self.is_data(row);
        // Files that were joined have their header again.
        if !is_data || !is_number(row.cell(0)) {
            let cells = row.cells.iter().map(|cell| cell.trim_start_matches('\u{feff}').to_owned());
            if self.sheet.preamble.contains(&cells.collect::<Vec<_>>()) {
                self.end_block();
                self.rows.skip(row.line..=row.line);
                return Ok(());
            }
        }
        let length = self.rows.len();
        if is_data {
            self.footer.take().and_then(|footer| footer.error).map_or(Ok(()), Err)?;
            self.check_shape(row)?;
            if length >= MAX_ROWS {
                return Err(rows::too_many());
            }
            if self.summary.is_none() && is_labelled(row, &SUMMARIES) {
                self.summary = Some((length, row.line));
            }
            return self.push(row, true);
        }
        let error = if length < MAX_ROWS { self.push(row, false).err() } else { None };
        let first_cell = self.sheet.cell_name(row.number, self.numbers[0]);
        let lines = row.line..=row.line;
        let footer = self.footer.get_or_insert(Footer { length, lines, first_cell, error: None });
        footer.lines = *footer.lines.start()..=row.line;
        footer.error = footer.error.take().or(error);
        Ok(())
    }

    /// Adds a row, even if one of its cells is refused. A remark says nothing of decimal marks.
    fn push(&mut self, row: &Row, is_data: bool) -> Result<(), String> {
        let (index, mut outcome) = (self.rows.len(), Ok(()));
        let columns = self.numbers.iter().zip(&mut self.rows.numbers).zip(&mut self.pending);
        for ((&column, values), pending) in columns {
            let (cell, name) = (row.cell(column), || self.sheet.cell_name(row.number, column));
            let numeral = Numeral::measured(cell).filter(|_| is_data);
            values.push(numeral.map_or(f64::NAN, Numeral::face_value));
            if let Some(Numeral { spelling, .. }) = numeral {
                pending.spellings.add(spelling, cell, name);
                if let Spelling::Doubtful(mark) = spelling {
                    pending.doubtful.push((index, mark));
                }
            } else if outcome.is_ok() && !is_missing(cell) && !is_number(cell) {
                let advice = match number::fix(cell) {
                    Some(fix) => format!("; {fix}"),
                    None if row.cells.iter().any(|cell| is_number(cell)) => String::new(),
                    None if cell.starts_with(char::is_numeric) => {
                        format!(
                            "; the other rows are separated by {}",
                            self.sheet.table.separator().plural()
                        )
                    }
                    None => format!(
                        "; start a remark with #, or set header_row = {} if the table starts there",
                        row.line
                    ),
                };
                outcome = Err(format!(
                    "cell {} is {}, which is not a number{advice}",
                    name(),
                    quoted(cell)
                ));
            }
        }
        for (&column, texts) in self.texts.iter().zip(&mut self.rows.texts) {
            texts.push(row.cell(column).replace("\"\"", "\""));
        }
        self.rows.origins.push(row.number);
        outcome
    }

    /// Refuses a row whose numbers are not under their names, and notes one where they may not be.
    fn check_shape(&mut self, row: &Row) -> Result<(), String> {
        let (sheet, separator) = (self.sheet, self.sheet.table.separator());
        let name = |column: usize| sheet.cell_name(row.number, column);
        if let Some(names) = sheet.names.filter(|&names| is_number(row.cell(names))) {
            let advice = match separator {
                Separator::Comma => {
                    "if commas mark decimals, separate the columns with semicolons; if the header is another line, set `header_row`"
                }
                _ => "add the missing name, or set `header_row` or `separator`",
            };
            return Err(format!(
                "cell {} is a number beyond the last of the header's {names} names; {advice}",
                name(names)
            ));
        }
        if row.cells.len() != sheet.width
            && let Some(&column) = sheet.spacers.iter().find(|&&column| is_number(row.cell(column)))
        {
            return Err(format!(
                "cell {} is a number in a column that was empty; if tabs only align the columns, set separator = \"space\", and otherwise \"tab\"",
                name(column)
            ));
        }
        if self.odd_row.is_some() {
            return Ok(());
        }
        let line = row.line;
        let hides_row = |line: &str| {
            line.split(|c| separator.matches(c)).filter(|cell| is_number(cell)).count() > 1
        };
        if row.text.contains('\n')
            && row.cells.iter().any(|cell| cell.lines().skip(1).any(hides_row))
        {
            self.odd_row = Some(format!(
                "a cell in quotes on line {line} runs on over lines that look like data"
            ));
        } else if separator == Separator::Spaces
            && (row.cells.len() < sheet.width || is_number(row.cell(sheet.width)))
            && self.numbers.iter().all(|&column| column < row.cells.len())
        {
            self.odd_row = Some(format!(
                "line {line} has {} cells where most have {}, and they were read from the left; write nan for a missing number",
                row.cells.len(),
                sheet.width
            ));
        }
        Ok(())
    }

    fn finish(self) -> Result<Rows, String> {
        let Self { sheet, mut rows, .. } = self;
        rows.warnings.extend(sheet.warnings.iter().cloned().chain(self.odd_row));
        if let Some(Footer { length, lines, first_cell, error }) = self.footer {
            if let (0, Some(error)) = (length, error) {
                return Err(error);
            }
            rows.truncate(length);
            rows.skip(lines);
            rows.warnings
                .push(format!("the rows from cell {first_cell} on are not data, and are left out"));
        }
        if let Some((_, line)) = self.summary.filter(|summary| summary.0 + 1 == rows.len()) {
            rows.warnings.push(format!("line {line} looks like a summary, but is drawn as a point; start it with # to leave it out"));
        }
        let mut has_commas = false;
        for (values, pending) in rows.numbers.iter_mut().zip(self.pending) {
            let (mark, warning) = pending.spellings.settle(sheet.context, SETTLE_DECIMALS)?;
            for (row, _) in pending.doubtful.into_iter().filter(|doubtful| doubtful.1 != mark) {
                values[row] = cell::as_thousands(values[row]);
            }
            has_commas |= mark == DecimalMark::Comma;
            rows.warnings.extend(warning);
        }
        rows.breaks = rows.numbers.first().map(|x| breaks(x, &self.blocks)).unwrap_or_default();
        rows.dialect =
            dialect(sheet, if has_commas { DecimalMark::Comma } else { DecimalMark::Point });
        Ok(rows)
    }
}

fn is_labelled(row: &Row, labels: &[&str]) -> bool {
    labels.iter().any(|label| label.eq_ignore_ascii_case(row.cell(0).trim_end_matches(':')))
}

/// The starts of the blocks at which x does not go on in the direction of the block before.
fn breaks(x: &[f64], blocks: &[usize]) -> Vec<usize> {
    let starts = [0].iter().chain(blocks).zip(blocks);
    let turns = starts.filter(|&(&earlier, &start)| {
        earlier + 1 < start && start < x.len() && {
            let (direction, step) = (x[start - 1] - x[earlier], x[start] - x[start - 1]);
            direction != 0.0 && direction * step <= 0.0
        }
    });
    turns.map(|(_, &start)| start).collect()
}

fn dialect(sheet: &Sheet, mark: DecimalMark) -> String {
    let separator = sheet.original.as_ref().map_or(sheet.table.separator(), |file| file.separator);
    let header = match sheet.header_lines[..] {
        _ if sheet.original.is_some() => "a series in each row".into(),
        [] => "no header".into(),
        [only] => format!("header on line {only}"),
        [first, .., last] => format!("header on lines {first}-{last}"),
    };
    format!("separated by {}, decimal {}, {header}", separator.plural(), mark.name())
}
