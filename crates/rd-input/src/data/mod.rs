//! Data files: named columns, from a table of text, from JSON or from memory.
//!
//! A [`DataFile`] first learns only what its columns are. [`DataFile::read`] then goes through the
//! rows once, and keeps only the columns that it is asked for.

mod body;
mod header;
mod heading;
mod json;
mod orientation;
mod rows;
mod sample;
mod sheet;

use std::path::Path;

pub use heading::Column;
pub use rows::Rows;

use crate::{DecimalMark, Separator, quoted, text};
use heading::{Content, Heading};
use json::Json;
use sheet::Sheet;

/// The largest file.
pub const MAX_MEGABYTES: u64 = 128;

/// What the user has said about a table of text. Whatever is None is found out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// What separates the cells.
    pub separator: Option<Separator>,
    /// The decimal mark. The other mark may then separate thousands.
    pub decimal: Option<DecimalMark>,
    /// The line that names the columns, from 1; or 0 if none does.
    pub header_row: Option<usize>,
}

/// The cells of a column in memory.
#[derive(Debug, Clone)]
pub enum Values {
    /// NaN is a gap.
    Numbers(Vec<f64>),
    /// Names, such as those of groups.
    Texts(Vec<String>),
}

/// A table whose columns have been found.
pub struct DataFile {
    name: String,
    headings: Vec<Heading>,
    source: Source,
}

enum Source {
    Sheet(Box<Sheet>),
    Json(Json),
    Memory(Vec<Values>),
}

impl DataFile {
    /// Finds the columns of a table of text, or of JSON. The error names the file.
    pub fn parse(path: &Path, bytes: &[u8], options: Options) -> Result<Self, String> {
        let (file, name) = (text::decode(path, bytes)?, path.display().to_string());
        let found = if json::is_json(&file.text) {
            Json::parse(file.text, options).map(|(json, headings)| (Source::Json(json), headings))
        } else {
            Sheet::parse(file, options)
                .map(|(sheet, headings)| (Source::Sheet(sheet.into()), headings))
        };
        let (source, headings) = found.map_err(|cause| format!("{name}: {cause}"))?;
        Ok(Self { name, headings, source })
    }

    /// Named columns that are already in memory. Messages call them all `name`.
    pub fn from_columns(name: &str, columns: Vec<(String, Values)>) -> Self {
        let heading = |(name, values): &(String, Values)| {
            let content = match values {
                Values::Numbers(_) => Content::Numbers,
                Values::Texts(_) => Content::Text,
            };
            Heading { names: vec![name.clone()], content }
        };
        let headings = columns.iter().map(heading).collect();
        let source = Source::Memory(columns.into_iter().map(|column| column.1).collect());
        Self { name: name.into(), headings, source }
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the header calls a column, if anything.
    pub fn name_of(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", Heading::name)
    }

    /// A column as a message refers to it: by its name, or else by its number.
    pub fn describe(&self, column: usize) -> String {
        match self.name_of(column) {
            "" => format!("column {}", column + 1),
            name => format!("column {}", quoted(name)),
        }
    }

    /// The names of the columns that have one.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.headings.iter().map(Heading::name).filter(|name| !name.is_empty())
    }

    /// The index of a column. The error is a sentence whose subject is the key, and help.
    pub fn find(&self, column: &Column) -> Result<usize, (String, Option<String>)> {
        if let (Source::Sheet(sheet), Column::Numbered(_)) = (&self.source, column)
            && sheet.original.is_some()
        {
            let help = "choose a row by the name in its first cell, or set header_row = 0 if each row is a point";
            return Err((
                format!("is a number, but {} seems to have a series in each row", self.name),
                Some(help.into()),
            ));
        }
        heading::find(&self.headings, column, &self.name)
    }

    /// The first `count` columns of numbers that are neither `taken` nor row numbers, with a
    /// warning for each doubt about that choice. The error names the file.
    pub fn default_columns(
        &self,
        count: usize,
        taken: &[usize],
    ) -> Result<(Vec<usize>, Vec<String>), String> {
        let free = || {
            let all = self.headings.iter().map(|heading| heading.content).enumerate();
            all.filter(|(column, _)| !taken.contains(column))
        };
        let has_spare = free().filter(|(_, content)| content.is_numeric()).count() > count;
        let (mut chosen, mut warnings) = (Vec::new(), Vec::new());
        for (column, content) in free() {
            if chosen.len() == count {
                break;
            }
            let (is_chosen, doubt) = match content {
                Content::Numbers => (true, None),
                Content::Index | Content::RowNumbers | Content::Ranks if !has_spare => (true, None),
                Content::Index => {
                    (true, Some("has no name, and is drawn because it does not count the rows"))
                }
                Content::Ranks => {
                    (false, Some("has no name and counts 1, 2, …, so it was taken for row numbers"))
                }
                Content::Empty if !self.name_of(column).is_empty() => {
                    (false, Some("is empty, and was passed over"))
                }
                Content::Mixed => {
                    (false, Some("has more text than plain numbers, and was passed over"))
                }
                Content::RowNumbers | Content::Empty | Content::Text => (false, None),
            };
            chosen.extend(is_chosen.then_some(column));
            warnings.extend(doubt.map(|doubt| {
                format!("{} {doubt}; `x` and `y` choose the columns", self.describe(column))
            }));
        }
        if chosen.len() < count {
            let why: String =
                warnings.iter().take(1).map(|warning| format!(": {warning}")).collect();
            return Err(format!("{} has too few columns of numbers{why}", self.name));
        }
        let doubt = match &self.source {
            Source::Sheet(sheet) => sheet.doubt_about_orientation,
            Source::Json(json) => json.doubt_about_orientation(),
            Source::Memory(_) => None,
        };
        warnings.extend(doubt.filter(|_| count > 0).map(String::from));
        warnings.truncate(5);
        Ok((chosen, warnings.iter().map(|warning| self.in_file(warning)).collect()))
    }

    /// Reads some columns as numbers, and some as text. The first of `numbers` is that of x: it
    /// tells the last row of data from the remarks below. The error names the file and the cell.
    pub fn read(&self, numbers: &[usize], texts: &[usize]) -> Result<Rows, String> {
        let rows = match &self.source {
            Source::Sheet(sheet) => body::read(sheet, numbers, texts),
            Source::Json(json) => json.read(numbers, texts),
            Source::Memory(columns) => self.copy(columns, numbers, texts),
        };
        let checked = rows.and_then(|rows| self.check(rows, numbers));
        checked.map_err(|cause| self.in_file(&cause))
    }

    /// The file and the cell of one of the `rows`, for a message: "runs.csv: cell B3".
    pub fn place(&self, rows: &Rows, row: usize, column: usize) -> String {
        self.in_file(&self.cell(rows, row, column))
    }

    fn cell(&self, rows: &Rows, row: usize, column: usize) -> String {
        match &self.source {
            Source::Sheet(sheet) => format!("cell {}", sheet.cell_name(rows.origins[row], column)),
            _ => format!("item {} of {}", row + 1, self.describe(column)),
        }
    }

    fn in_file(&self, message: &str) -> String {
        format!("{}: {message}", self.name)
    }

    fn copy(&self, columns: &[Values], numbers: &[usize], texts: &[usize]) -> Result<Rows, String> {
        let as_numbers = |&column: &usize| match &columns[column] {
            Values::Numbers(numbers) => Ok(numbers.clone()),
            Values::Texts(_) => Err(format!("{} holds text, not numbers", self.describe(column))),
        };
        let as_texts = |&column: &usize| match &columns[column] {
            Values::Numbers(numbers) => numbers.iter().map(f64::to_string).collect(),
            Values::Texts(texts) => texts.clone(),
        };
        let mut rows = Rows::new(0, 0, "columns in memory".into());
        rows.numbers = numbers.iter().map(as_numbers).collect::<Result<_, _>>()?;
        rows.texts = texts.iter().map(as_texts).collect();
        rows.check_lengths(numbers.iter().chain(texts).map(|&column| self.describe(column)))?;
        Ok(rows)
    }

    /// Refuses what cannot be drawn, and warns of gaps.
    fn check(&self, mut rows: Rows, columns: &[usize]) -> Result<Rows, String> {
        let (mut first_gap, mut gaps) = (None, 0);
        for row in 0..rows.len() {
            let mut gap = None;
            for (at, &column) in columns.iter().enumerate() {
                let number = &mut rows.numbers[at][row];
                if !number.is_finite() {
                    (*number, gap) = (f64::NAN, gap.or(Some((row, column))));
                } else if number.abs() > crate::LARGEST {
                    let cell = self.cell(&rows, row, column);
                    return Err(format!("{cell} is beyond the limit of {:e}", crate::LARGEST));
                }
            }
            (first_gap, gaps) = (first_gap.or(gap), gaps + usize::from(gap.is_some()));
        }
        let is_void = |numbers: &Vec<f64>| numbers.iter().all(|number| number.is_nan());
        // An error bar or the like may be missing throughout, but x and y may not.
        if let Some(at) = rows.numbers.iter().take(2).position(is_void) {
            let column = self.describe(columns[at]);
            return Err(format!("{column} has no finite number; `x` and `y` choose the columns"));
        }
        if let Some((row, column)) = first_gap {
            let cell = self.cell(&rows, row, column);
            rows.warnings.push(match gaps - 1 {
                0 => format!("{cell} has no finite number, and is left as a gap"),
                more => {
                    format!("{cell} and {more} more have no finite number, and are left as gaps")
                }
            });
        }
        rows.warnings = rows.warnings.iter().map(|warning| self.in_file(warning)).collect();
        Ok(rows)
    }
}
