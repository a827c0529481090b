//! Finds the names of the columns among the lines above the numbers.

use crate::cell::{is_missing, is_number, value};
use crate::table::{Kind, Row, Separator, cells_of};

/// A comment with one of these words is a sentence, even if it has a word for each column.
const PROSE: &[&str] =
    &["of", "the", "my", "our", "for", "and", "by", "with", "from", "on", "in", "is", "vs", "="];

/// What the names of a table must fit.
pub(super) struct Shape<'a> {
    pub(super) separator: Separator,
    /// The commonest number of cells in a row.
    pub(super) width: usize,
    /// The columns of numbers, in rising order.
    pub(super) numeric: &'a [usize],
    /// The rows of data that were looked at; there is at least one.
    pub(super) body: &'a [&'a Row<'a>],
}

/// The lines that name the columns.
#[derive(Default)]
pub(super) struct Header {
    /// Each line's number and its cell for each column. The line of names comes first, and then
    /// those of units or of further levels of names.
    lines: Vec<(usize, Vec<String>)>,
}

impl Header {
    /// `above` are the rows and comments before the data, in order. `given` is the user's word.
    pub(super) fn find(above: &[Row], shape: &Shape, given: Option<usize>) -> Result<Self, String> {
        let of_kind = |kind| Self::among(above.iter().filter(|row| row.kind == kind), shape);
        match given {
            None => Ok(of_kind(Kind::Cells).or_else(|| of_kind(Kind::Comment)).unwrap_or_default()),
            Some(0) => Ok(Self::default()),
            Some(line) => match above.iter().find(|row| row.line == line) {
                Some(row) => Self::at(row, shape),
                None => Err(format!("`header_row` is {line}, but that line has no names")),
            },
        }
    }

    /// The header that the user has pointed to.
    fn at(row: &Row, shape: &Shape) -> Result<Self, String> {
        let as_it_is = (shape.separator != Separator::Spaces && row.kind == Kind::Cells)
            .then(|| row.cells.iter().map(|&cell| cell.into()).collect());
        let names = shape.names_in(row).or(as_it_is).ok_or_else(|| {
            format!(
                "`header_row` is {}, but that line does not have a name for each of the {} columns",
                row.line, shape.width
            )
        })?;
        Ok(Self { lines: vec![(row.line, names)] })
    }

    /// The nearest line that fits the columns, with those that fit and stand right above it.
    fn among<'a>(
        rows: impl DoubleEndedIterator<Item = &'a Row<'a>>,
        shape: &Shape,
    ) -> Option<Self> {
        let mut header = Self::default();
        let mut is_comment = false;
        for row in rows.rev() {
            is_comment = row.kind == Kind::Comment;
            let fitting = shape.names_in(row).filter(|names| {
                let has_number = names.iter().any(|name| is_number(name));
                // pandas puts the name of its index alone, on the last line of a header.
                let is_title = names.iter().skip(1).all(String::is_empty);
                let is_data = shape.numeric.iter().all(|&at| is_number(&names[at]));
                let is_gap = names.iter().all(|name| is_missing(name));
                match header.lines.last() {
                    None => !(is_gap || (is_comment && is_data)),
                    Some((below, _)) => {
                        let is_apart = row.line + row.text.lines().count() < *below;
                        !is_title && !((has_number || is_apart) && header.names_all(shape))
                    }
                }
            });
            match fitting {
                Some(names) => header.lines.push((row.line, names)),
                None if header.lines.is_empty() => {}
                None => break,
            }
        }
        // Units stand under names. But a title of the right length may stand above them, if spaces
        // separate the cells or if both are comments.
        if shape.separator != Separator::Spaces && !is_comment {
            header.lines.reverse();
        }
        header.lines.sort_by_key(|(_, names)| {
            let filled = || names.iter().filter(|name| !name.is_empty());
            let unnamed = shape.numeric.iter().filter(|&&at| names[at].is_empty()).count();
            (filled().all(|name| name.starts_with(['(', '['])), unnamed)
        });
        let has_names =
            |(_, names): &(_, Vec<String>)| names.iter().skip(1).any(|name| !name.is_empty());
        header.lines.iter().any(has_names).then_some(header)
    }

    fn names_all(&self, shape: &Shape) -> bool {
        shape.numeric.iter().skip(1).all(|&column| self.levels(column).next().is_some())
    }

    /// What each line calls a column.
    fn levels(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.lines.iter().filter_map(move |(_, names)| names.get(column));
        cells.map(String::as_str).filter(|name| !name.is_empty())
    }

    /// For each of `count` columns, its name and then the others by which it can be chosen.
    pub(super) fn names(&self, count: usize) -> Vec<Vec<String>> {
        let mut uses = std::collections::HashMap::new();
        for name in (0..count).filter_map(|column| self.levels(column).next()) {
            *uses.entry(name).or_insert(0) += 1;
        }
        let names = |column: usize| {
            let levels: Vec<&str> = self.levels(column).collect();
            let is_shared = levels.first().is_some_and(|name| uses[name] > 1);
            let mut names: Vec<String> = levels.iter().map(|&name| name.into()).collect();
            // pandas writes `rate` over both `mean` and `std`.
            names.insert(if is_shared { 0 } else { names.len() }, levels.join(" "));
            names.extend(levels.first().map(|name| name.trim_start_matches(['%', ' ']).into()));
            names
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| name.replace("\"\"", "\""))
                .collect()
        };
        (0..count).map(names).collect()
    }

    /// The number of columns up to the last with a name.
    pub(super) fn end(&self) -> usize {
        let end = |names: &[String]| names.iter().rposition(|name| !name.is_empty());
        self.lines.iter().filter_map(|(_, names)| end(names)).max().map_or(0, |last| last + 1)
    }

    /// Whether it only numbers the columns, as pandas does where they have no names.
    pub(super) fn numbers_the_columns(&self) -> bool {
        let counts = |names: &[String]| {
            names
                .iter()
                .skip(1)
                .cloned()
                .eq((0..names.len().saturating_sub(1)).map(|at| at.to_string()))
        };
        matches!(&self.lines[..], [(_, names)] if counts(names))
    }

    /// The number of its cells, if it has any.
    pub(super) fn width(&self) -> Option<usize> {
        self.lines.iter().map(|(_, names)| names.len()).max()
    }

    /// The numbers of its lines, in order.
    pub(super) fn lines(&self) -> Vec<usize> {
        let mut lines: Vec<usize> = self.lines.iter().map(|line| line.0).collect();
        lines.sort_unstable();
        lines
    }
}

impl Shape<'_> {
    /// A cell for each column, if the row can be split so.
    fn names_in(&self, row: &Row) -> Option<Vec<String>> {
        let owned = |cells: &[&str]| cells.iter().map(|&cell| cell.into()).collect::<Vec<String>>();
        if row.kind == Kind::Comment {
            return self.names_in_comment(row.text);
        }
        let is_spaced = self.separator == Separator::Spaces;
        if row.cells.len() + 1 == self.width && self.has_row_names(row) {
            return Some(owned(&[&[""], &row.cells[..]].concat()));
        }
        let is_punctuated = |cell: &&str| cell.ends_with([',', ':']);
        match is_spaced {
            // As `n, rate` or `Table 1: rates`.
            true if row.cells.iter().any(is_punctuated) && !row.cells.iter().all(is_punctuated) => {
                self.names_in_comment(row.text)
            }
            true if self.fits(row.cells.len()) => Some(owned(&row.cells)),
            true => self.spaced_names(row.text),
            false => {
                Some(owned(&row.cells)).filter(|names| Some(&names.len()) > self.numeric.last())
            }
        }
    }

    /// Names that do not line up with the numbers would each pick a wrong column.
    fn fits(&self, names: usize) -> bool {
        [self.width, self.body[0].cells.len(), self.body[0].end()].contains(&names)
            && Some(&names) > self.numeric.last()
    }

    /// Whether the first column is one that R or pandas prints under no heading. A decimal comma
    /// also makes a row one cell longer than its header, so between commas only quotes are proof.
    fn has_row_names(&self, header: &Row) -> bool {
        let is_quoted = self.body.iter().all(|row| row.text.trim_start().starts_with('"'));
        let counts = || (1..).zip(self.body).all(|(at, row)| value(row.cell(0)) == Some(at.into()));
        match self.separator {
            Separator::Spaces => is_quoted || header.text.starts_with("  "),
            _ if self.numeric.last() != Some(&header.cells.len()) => false,
            Separator::Comma => is_quoted && header.text.starts_with('"'),
            _ => is_quoted || counts(),
        }
    }

    /// A comment need not be separated as the numbers are.
    fn names_in_comment(&self, line: &str) -> Option<Vec<String>> {
        let line = line.trim_start();
        let text = line.trim_start_matches(['#', '%', '/']);
        // `% errors` may be a name.
        let is_name = line.starts_with('%') && self.separator != Separator::Spaces;
        let texts = [Some(line).filter(|_| is_name), Some(text), Some(text.trim_start())];
        let separators = [self.separator, Separator::Comma, Separator::Semicolon];
        let separators = separators.into_iter().filter(|&separator| separator != Separator::Spaces);
        let splits = separators.flat_map(|separator| {
            texts.into_iter().flatten().map(move |text| cells_of(text, separator))
        });
        let margin = self.body[0].margin;
        let mut names = splits
            .map(|cells| cells.into_iter().skip(margin).map(String::from).collect::<Vec<_>>());
        names
            .find(|names| self.fits(names.len()))
            .or_else(|| self.spaced_names(text))
            .filter(|names| names.iter().any(|name| name.contains(char::is_alphanumeric)))
    }

    /// Names that are parted by wide gaps, or else by spaces, with a unit in brackets after any.
    fn spaced_names(&self, text: &str) -> Option<Vec<String>> {
        let gaps = text.split('\t').flat_map(|part| part.split("  ")).map(str::trim);
        let gapped: Vec<String> = gaps.filter(|name| !name.is_empty()).map(String::from).collect();
        let words = cells_of(text, Separator::Spaces);
        let is_prose = words.iter().any(|word| PROSE.contains(word) || word.ends_with(':'));
        let mut with_units: Vec<String> = Vec::new();
        for &word in &words {
            match with_units.last_mut() {
                Some(name) if word.starts_with(['(', '[']) => *name += &format!(" {word}"),
                _ => with_units.push(word.into()),
            }
        }
        let worded = [with_units, words.into_iter().map(String::from).collect()];
        let mut splits = [gapped].into_iter().chain(worded.into_iter().filter(|_| !is_prose));
        splits.find(|names| self.fits(names.len()))
    }
}
