use std::ops::RangeInclusive;

pub(super) const MAX_ROWS: usize = 2_000_000;
/// An account lists this many stretches of skipped lines.
const MAX_STRETCHES: usize = 8;

/// Some columns of a file, all of one length.
#[derive(Debug)]
pub struct Rows {
    /// The columns that were read as numbers, in the order asked for. NaN is a gap.
    pub numbers: Vec<Vec<f64>>,
    /// The columns that were read as text.
    pub texts: Vec<Vec<String>>,
    /// The rows that start a new curve: after a blank line or a header, x starts again there.
    pub breaks: Vec<usize>,
    /// Of gaps, of guesses, and of rows that were left out.
    pub warnings: Vec<String>,
    /// How the file was read, as in "separated by commas, decimal point, header on line 1".
    pub dialect: String,
    /// For a table of text, each row's number in a spreadsheet.
    pub(super) origins: Vec<usize>,
    skipped: Vec<RangeInclusive<usize>>,
}

pub(super) fn too_many() -> String {
    format!("it has more than {MAX_ROWS} rows, which is the limit")
}

impl Rows {
    pub(super) fn new(numbers: usize, texts: usize, dialect: String) -> Self {
        Self {
            numbers: vec![Vec::new(); numbers],
            texts: vec![Vec::new(); texts],
            breaks: Vec::new(),
            warnings: Vec::new(),
            dialect,
            origins: Vec::new(),
            skipped: Vec::new(),
        }
    }

    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.numbers.iter().map(Vec::len).chain(self.texts.iter().map(Vec::len))
    }

    pub(super) fn len(&self) -> usize {
        self.lengths().next().unwrap_or(0)
    }

    /// `names` are those of the columns of numbers, and then of text.
    pub(super) fn check_lengths(&self, names: impl Iterator<Item = String>) -> Result<(), String> {
        let columns: Vec<(String, usize)> = names.zip(self.lengths()).collect();
        match columns.iter().find(|column| column.1 != self.len()) {
            Some((name, length)) => {
                Err(format!("{} has {} items, but {name} has {length}", columns[0].0, self.len()))
            }
            None if self.len() > MAX_ROWS => Err(too_many()),
            None => Ok(()),
        }
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.numbers.iter_mut().for_each(|column| column.truncate(length));
        self.texts.iter_mut().for_each(|column| column.truncate(length));
        self.origins.truncate(length);
    }

    /// Notes lines that hold something, and are neither the header nor data.
    pub(super) fn skip(&mut self, lines: RangeInclusive<usize>) {
        self.skipped.retain(|earlier| earlier.start() < lines.start());
        let has_room = self.skipped.len() <= MAX_STRETCHES;
        match self.skipped.last_mut() {
            Some(last) if last.end() + 1 == *lines.start() => *last = *last.start()..=*lines.end(),
            _ if has_room => self.skipped.push(lines),
            _ => {}
        }
    }

    /// The rows used and the lines skipped, as in "12 rows; skipped lines 1-2, 9".
    pub fn account(&self) -> String {
        let stretch = |lines: &RangeInclusive<usize>| match (lines.start(), lines.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        let listed: Vec<String> = self.skipped.iter().take(MAX_STRETCHES).map(stretch).collect();
        let skipped = match &self.skipped[..] {
            [] => String::new(),
            [only] if only.start() == only.end() => format!("; skipped line {}", only.start()),
            all if all.len() > MAX_STRETCHES => {
                format!("; skipped lines {} and more", listed.join(", "))
            }
            _ => format!("; skipped lines {}", listed.join(", ")),
        };
        format!("{} {}{skipped}", self.len(), if self.len() == 1 { "row" } else { "rows" })
    }
}
