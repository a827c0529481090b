//! Lists of binary words, such as a code or the rows of a generator matrix, as people save them.
//!
//! A word is a string of bits, or a row with a bit in each cell. Brackets as MATLAB, Python or Sage
//! print them are allowed, and so is the JSON that `rdfig codebook` writes.

use std::path::Path;

use rd_core::{BlockLength, Codebook};

use crate::table::{self, Row, Table};
use crate::{quoted, text};

/// Room for a million words of 20 bits, with a separator after each bit.
const MAX_MEGABYTES: u64 = 64;

/// The words of a file.
#[non_exhaustive]
pub struct Words {
    /// The bits in each.
    pub length: BlockLength,
    /// The first bit of a word is its highest.
    pub words: Vec<usize>,
    /// What was left out of the file, as sentences that lack their full stop.
    pub notes: Vec<String>,
}

/// The error names the file.
pub fn read(path: &Path) -> Result<Words, String> {
    let text = text::decode(path, &text::read(path, MAX_MEGABYTES)?)?.text;
    let text = saved_answer(&text).unwrap_or_else(|| without_brackets(&text));
    let table = Table::parse(path, text.as_bytes())?;
    parse(&table.rows).map_err(|cause| format!("{}: {cause}", path.display()))
}

/// The words of an answer of `rdfig codebook --json`, a line each.
fn saved_answer(text: &str) -> Option<String> {
    let answer: serde_json::Value = serde_json::from_str(text).ok()?;
    let words = answer.get("codebook")?.as_array()?.iter();
    words.map(|word| Some(format!("{}\n", word.as_str()?))).collect()
}

/// A matrix in brackets as plain rows: `G = [1 0; 0 1]`, `[[1, 0], [0, 1]]` or `[1 0|1]`. Any other
/// text stays as it is.
fn without_brackets(text: &str) -> String {
    let is_comment = |line: &str| line.trim_start().starts_with(['#', '%']);
    let code = text.lines().map(|line| if is_comment(line) { "" } else { line });
    let code = code.collect::<Vec<_>>().join("\n");
    let inside =
        code.split_once('[').and_then(|(before, rest)| Some((before, rest.rsplit_once(']')?.0)));
    // Brackets around a word or a unit belong to a heading.
    let is_numeric = |c: char| !c.is_alphabetic() || "eEb".contains(c);
    let Some((before, matrix)) =
        inside.filter(|it| it.1.contains(['0', '1']) && it.1.chars().all(is_numeric))
    else {
        return text.into();
    };
    // A comma parts the bits of a row, but words in quotes are a row each.
    let comma = if matrix.contains(['"', '\'']) { "\n" } else { " " };
    let is_nested = matrix.contains('[');
    let rows = if is_nested { matrix.replace('\n', " ") } else { matrix.into() };
    let rows = rows.replace([']', ';'], "\n").replace(['[', '|'], " ").replace(',', comma);
    "\n".repeat(before.matches('\n').count()) + &rows
}

/// The bits of a cell: `0110`, also as `'0110`, `="0110"` or `0b0110`, or one bit as `1.0`.
fn bits(cell: &str) -> Option<&str> {
    let bare = cell.trim_matches(['\'', '"', '=']);
    let bare = bare.strip_prefix("0b").unwrap_or(bare);
    if !bare.is_empty() && bare.bytes().all(|byte| b"01".contains(&byte)) {
        return Some(bare);
    }
    match table::value(bare)? {
        0.0 => Some("0"),
        1.0 => Some("1"),
        _ => None,
    }
}

/// Whether a cell is a name such as `word` or `c10`, and not a word with a slip such as `00O1`.
fn is_name(cell: &str) -> bool {
    let others = cell.chars().filter(|c| !"01".contains(*c)).count();
    let is_slip = 2 * others < cell.len() && (cell.len() > 3 || cell.starts_with(['0', '1']));
    table::is_word(cell) && bits(cell).is_none() && !is_slip
}

/// Whether cells count up from 0 or 1, far enough that they cannot be bits.
fn counts_up<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> bool {
    let from = |first: usize| cells.clone().zip(first..).all(|(cell, at)| *cell == at.to_string());
    (from(0) && cells.clone().count() > 2) || (from(1) && cells.clone().count() > 1)
}

/// Whether a row comes before the words, of which `last` is one.
fn is_heading(row: &Row, last: &Row) -> bool {
    let has_name = |columns: &dyn Fn(usize) -> bool| {
        (0..row.cells.len()).any(|at| columns(at) && is_name(&row.cells[at]))
    };
    let holds_bits =
        |column: usize| last.cells.get(column).is_some_and(|cell| bits(cell).is_some());
    match row.cells.iter().filter_map(|cell| bits(cell)).count() {
        0 if has_name(&|_| true) => true,
        // As in "Table 1". A word's label stands in a column that holds no bits.
        1 if has_name(&holds_bits) => true,
        _ => counts_up(row.cells.iter().filter(|cell| !cell.is_empty())),
    }
}

/// The columns that hold names or row numbers, beside some that do not.
fn label_columns(heading: Option<&Row>, rows: &[Row]) -> Vec<usize> {
    let width = rows[0].cells.len();
    // A spreadsheet leaves the cell above its row numbers empty.
    let has_corner = heading.is_some_and(|row| row.cells[0].is_empty() && row.cells.len() == width);
    let is_numbered = has_corner || counts_up(rows.iter().map(|row| &row.cells[0]));
    let has_names = |column: usize| {
        rows.iter().all(|row| row.cells.get(column).is_some_and(|cell| is_name(cell)))
    };
    let labels: Vec<usize> =
        (0..width).filter(|&column| (column == 0 && is_numbered) || has_names(column)).collect();
    if labels.len() < width { labels } else { Vec::new() }
}

fn parse(rows: &[Row]) -> Result<Words, String> {
    let headings = rows.iter().take_while(|row| is_heading(row, &rows[rows.len() - 1])).count();
    let (heading, rows) = (rows[..headings].last(), &rows[headings..]);
    if rows.is_empty() {
        return Err("there are no words of 0s and 1s in it".into());
    }
    let labels = label_columns(heading, rows);
    let heading = heading.map(|row| quoted(row.cells.join(" ").trim()));
    let notes =
        heading.map(|heading| format!("the text down to {heading} was taken for a heading"));
    let label_note =
        |&column: &usize| format!("column {} was taken for labels", rows[0].column_name(column));
    let notes = notes.into_iter().chain(labels.iter().map(label_note)).collect();
    let parts: Vec<Vec<&str>> =
        rows.iter().map(|row| parts(row, &labels)).collect::<Result<_, _>>()?;

    let (count, width) = (parts[0].len(), parts[0].first().map_or(0, |part| part.len()));
    let are_whole_words =
        count > 1 && width > 1 && parts.iter().flatten().all(|part| part.len() == width);
    let words: Vec<String> = match &parts[..] {
        [only] if are_whole_words => only.iter().map(|&word| word.into()).collect(),
        _ if are_whole_words => {
            return Err(format!(
                "a row has {count} groups of {width} bits, which could be one word or {count}; write one word to a row, without gaps"
            ));
        }
        _ => parts.iter().map(|parts| parts.concat()).collect(),
    };
    let length = common_length(&words, rows)?;
    let number =
        |word: &String| word.bytes().fold(0, |number, bit| 2 * number + usize::from(bit == b'1'));
    Ok(Words { length, words: words.iter().map(number).collect(), notes })
}

/// The bits of each cell of a row, but for the columns of `labels`.
fn parts<'a>(row: &'a Row, labels: &[usize]) -> Result<Vec<&'a str>, String> {
    let end = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let part = |column: usize| {
        let (cell, name) = (&row.cells[column], || row.cell_name(column));
        bits(cell).ok_or_else(|| match cell.as_str() {
            "" => format!("cell {} is empty, but must be 0 or 1", name()),
            _ => format!("cell {} is {}, but a word has only 0s and 1s", name(), quoted(cell)),
        })
    };
    (0..end).filter(|column| !labels.contains(column)).map(part).collect()
}

fn common_length(words: &[String], rows: &[Row]) -> Result<BlockLength, String> {
    let (n, most) = (words[0].len(), Codebook::MAX_GIVEN_LENGTH);
    if let Some((word, row)) = words.iter().zip(rows).find(|(word, _)| word.len() != n) {
        let lost_zeros = words.iter().all(|word| word == "0" || word.starts_with('1'));
        return Err(format!(
            "the word at cell {} has {} bits, but the first has {n}{}",
            row.cell_name(0),
            word.len(),
            if lost_zeros {
                "; a spreadsheet drops leading zeros unless the cells are formatted as text"
            } else {
                ""
            }
        ));
    }
    BlockLength::new(n)
        .ok()
        .filter(|_| n <= most)
        .ok_or(format!("its words have {n} bits, but must have from 1 to {most}"))
}
