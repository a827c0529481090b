//! Lists of binary words, such as a code or the rows of a generator matrix, as people save them.
//!
//! A word is a string of bits, or a row with a bit in each cell. Brackets as MATLAB, Python or Sage
//! print them are allowed, and so is the JSON that `rdfig codebook` writes.

use std::path::Path;

use crate::cell;
use crate::table::{Row, Table};
use crate::{quoted, text};

/// Room for a million words of 20 bits, with a separator after each bit.
const MAX_MEGABYTES: u64 = 64;
/// Headings of a column that holds whole words, in lower case.
const WORD_HEADINGS: &[&str] =
    &["word", "words", "codeword", "codewords", "code word", "code", "cw"];
/// Headings of a first column that numbers the rows.
const INDEX_HEADINGS: &[&str] = &["", "#", "i", "id", "index", "no", "row"];

/// The words of a file.
#[non_exhaustive]
pub struct Words {
    /// The bits in each: at least 1.
    pub length: usize,
    /// The first bit of a word is its highest.
    pub words: Vec<usize>,
    /// What was left out of the file, as sentences that lack their full stop.
    pub notes: Vec<String>,
}

/// Reads words of at most `longest` bits. The error names the file.
pub fn read(path: &Path, longest: usize) -> Result<Words, String> {
    parse(path, &text::read(path, MAX_MEGABYTES)?, longest)
}

/// The same for the content of a file.
pub fn parse(path: &Path, bytes: &[u8], longest: usize) -> Result<Words, String> {
    let text = text::decode(path, bytes)?.text;
    let text = saved_answer(&text).unwrap_or_else(|| without_brackets(&text));
    let table = Table::new(text.as_str().into(), None);
    let words = table.all_cells().and_then(|rows| interpret(&rows, longest));
    words.map_err(|cause| format!("{}: {cause}", path.display()))
}

/// The words of an answer of `rdfig codebook --json`, a line each.
fn saved_answer(text: &str) -> Option<String> {
    let answer: serde_json::Value = serde_json::from_str(text).ok()?;
    let words = answer.get("codebook")?.as_array()?.iter();
    words.map(|word| Some(format!("{}\n", word.as_str()?))).collect()
}

/// A matrix in brackets as plain rows: `G = [1 0; 0 1]`, `[[1, 0], [0, 1]]`, `(1, 0)` or
/// `[1 0|1]`. Any other text stays as it is.
fn without_brackets(text: &str) -> String {
    let is_comment = |line: &str| line.trim_start().starts_with(['#', '%']);
    let code =
        text.lines().map(|line| if is_comment(line) { String::new() } else { squared(line) });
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

/// A line of bits in round or curly brackets, with square ones instead.
fn squared(line: &str) -> String {
    let list = line.rsplit('=').next().unwrap_or(line).trim().trim_end_matches([',', ';']);
    let is_list = list.starts_with(['(', '{', '['])
        && list.ends_with([')', '}', ']'])
        && list.chars().all(|c| "01".contains(c) || !c.is_alphanumeric());
    match line.rfind(list).filter(|_| is_list) {
        Some(at) => {
            line[..at].to_owned() + &line[at..].replace(['(', '{'], "[").replace([')', '}'], "]")
        }
        None => line.into(),
    }
}

/// The bits of a cell: `0110`, also as `'0110`, `="0110"` or `0b0110`, or one bit as `1.0`.
fn bits(cell: &str) -> Option<&str> {
    let bare = cell.trim_matches(['\'', '"', '=']);
    let bare = bare.strip_prefix("0b").unwrap_or(bare);
    if !bare.is_empty() && bare.bytes().all(|byte| b"01".contains(&byte)) {
        return Some(bare);
    }
    match cell::value(bare)? {
        0.0 => Some("0"),
        1.0 => Some("1"),
        _ => None,
    }
}

/// Whether a cell is a name such as `word` or `c10`, and not a word with a slip such as `00O1`.
fn is_name(cell: &str) -> bool {
    let others = cell.chars().filter(|c| !"01".contains(*c)).count();
    let is_slip = 2 * others < cell.len() && (cell.len() > 3 || cell.starts_with(['0', '1']));
    cell::is_word(cell) && bits(cell).is_none() && !is_slip
}

/// Whether cells count up from 0 or 1, far enough that they cannot be bits.
fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let from = |first: usize| cells.clone().zip(first..).all(|(cell, at)| cell == at.to_string());
    (from(0) && cells.clone().count() > 2) || (from(1) && cells.clone().count() > 1)
}

/// Whether a row comes before the words, of which `last` is one.
fn is_heading(row: &Row, last: &Row) -> bool {
    let has_name = |columns: &dyn Fn(usize) -> bool| {
        (0..row.cells.len()).any(|at| columns(at) && is_name(row.cells[at]))
    };
    let holds_bits =
        |column: usize| last.cells.get(column).is_some_and(|cell| bits(cell).is_some());
    match row.cells.iter().filter_map(|cell| bits(cell)).count() {
        0 if has_name(&|_| true) => true,
        // As in "Table 1". A word's label stands in a column that holds no bits.
        1 if has_name(&holds_bits) => true,
        _ => counts_up(row.cells.iter().copied().filter(|cell| !cell.is_empty())),
    }
}

/// For each column, whether it holds names, row numbers or messages beside the words.
fn label_columns(heading: Option<&Row>, rows: &[Row]) -> Vec<bool> {
    let width = rows[0].cells.len();
    let is_headed = |column: usize, names: &[&str]| {
        let row = heading.filter(|row| row.cells.len() == width);
        row.is_some_and(|row| names.contains(&row.cells[column].to_lowercase().as_str()))
    };
    let holds_words = |&column: &usize| {
        let cell = rows[0].cells[column];
        is_headed(column, WORD_HEADINGS)
            && !is_name(cell)
            && bits(cell).is_none_or(|bits| bits.len() > 1)
    };
    if let [only] = (0..width).filter(holds_words).collect::<Vec<_>>()[..] {
        return (0..width).map(|column| column != only).collect();
    }
    let is_numbered =
        is_headed(0, INDEX_HEADINGS) || counts_up(rows.iter().map(|row| row.cells[0]));
    // Bits with a bracket stuck to them, as in `<1` and `0>`, are no names.
    let is_stuck = |cell: &str| {
        cell.contains(['0', '1']) && cell.chars().all(|c| "01".contains(c) || !c.is_alphanumeric())
    };
    let has_names = |column: usize| {
        let cells = || rows.iter().map(|row| row.cell(column));
        cells().all(is_name) && !cells().all(is_stuck)
    };
    let labels: Vec<bool> =
        (0..width).map(|column| (column == 0 && is_numbered) || has_names(column)).collect();
    if labels.contains(&false) { labels } else { Vec::new() }
}

fn interpret(rows: &[Row], longest: usize) -> Result<Words, String> {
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
        |column: usize| format!("column {} was taken for labels", rows[0].column_name(column));
    let label_notes = (0..labels.len()).filter(|&column| labels[column]).map(label_note);
    let mut notes: Vec<String> = notes.into_iter().chain(label_notes).collect();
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
        _ => {
            if count > 1 && parts[0].iter().any(|part| part.len() > 1) {
                notes.push(format!(
                    "the {count} groups of bits in a row were joined into one word; if one column holds the words, head it `word`"
                ));
            }
            parts.iter().map(|parts| parts.concat()).collect()
        }
    };
    let length = common_length(&words, rows, longest)?;
    let number =
        |word: &String| word.bytes().fold(0, |number, bit| 2 * number + usize::from(bit == b'1'));
    Ok(Words { length, words: words.iter().map(number).collect(), notes })
}

/// The bits of each cell of a row, but for the columns of `labels`.
fn parts<'a>(row: &Row<'a>, labels: &[bool]) -> Result<Vec<&'a str>, String> {
    let part = |column: usize| {
        let (cell, name) = (row.cells[column], || row.cell_name(column));
        bits(cell).ok_or_else(|| match cell {
            "" => format!("cell {} is empty, but must be 0 or 1", name()),
            _ => format!("cell {} is {}, but a word has only 0s and 1s", name(), quoted(cell)),
        })
    };
    (0..row.end()).filter(|&column| labels.get(column) != Some(&true)).map(part).collect()
}

fn common_length(words: &[String], rows: &[Row], longest: usize) -> Result<usize, String> {
    let n = words[0].len();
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
    Some(n)
        .filter(|n| (1..=longest).contains(n))
        .ok_or(format!("its words have {n} bits, but must have from 1 to {longest}"))
}
