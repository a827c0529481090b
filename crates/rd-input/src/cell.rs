//! What one cell of a table holds: a number in one of its spellings, a missing number, or text.

use crate::number::{self, is_grouped};
use crate::quoted;

/// What programs write for a number that they failed to compute, in lower case.
const FAILED: &[&str] = &["nan", "-nan", "na", "n/a", "<na>", "null", "missing"];
/// What may stand for a missing number, but just as well for a missing remark.
const BLANK: &[&str] = &["", "none", "-", "–", "—"];
/// What separates thousands, and never marks decimals.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// The sign between the whole part of a number and its decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// As in 0.5.
    Point,
    /// As in 0,5.
    Comma,
}

impl DecimalMark {
    pub(crate) const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    pub(crate) fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// What the spelling of a number says about the decimal mark of its file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    /// Nothing, as in 100 or 1 000.
    Whole,
    /// That it is this mark, as in 0.55.
    Decimals(DecimalMark),
    /// That it is this mark, and that the other separates thousands, as in 1,000,000.
    Grouped(DecimalMark),
    /// This mark could stand before decimals or between thousands, as in 1.500.
    Doubtful(DecimalMark),
}

/// A number as it was written.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Numeral {
    /// It may be infinite, but is never NaN. A doubtful mark is read as a decimal mark.
    value: f64,
    pub(crate) spelling: Spelling,
}

impl Numeral {
    /// Reads `0.55`, `0,55`, `1/3`, `1 000`, `1,000.5` or `inf`.
    pub(crate) fn read(cell: &str) -> Option<Self> {
        let with_mark = |text: &str, mark: DecimalMark| match () {
            () if !text.contains(mark.sign()) => Spelling::Whole,
            () if is_grouped(text.trim_start_matches(['-', '+', '−']), mark.sign()) => {
                Spelling::Doubtful(mark)
            }
            () => Spelling::Decimals(mark),
        };
        // Nearly every cell of a long file is plain, and needs no copy.
        if let Ok(value) = cell.parse::<f64>() {
            let spelling = with_mark(cell, DecimalMark::Point);
            return (!value.is_nan()).then_some(Self { value, spelling });
        }
        if !cell.contains(|c: char| c.is_ascii_digit() || c == '∞') {
            return None;
        }
        let mark = if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
        match number::read(&cell.replace(',', ".")) {
            Some(value) => Some(Self { value, spelling: with_mark(cell, mark) }),
            None => DecimalMark::BOTH.into_iter().find_map(|mark| Self::grouped(cell, mark)),
        }
    }

    /// The same for a measurement, which may also be a percentage, or a number that a spreadsheet
    /// keeps as text: `'100` or `="100"`.
    pub(crate) fn measured(cell: &str) -> Option<Self> {
        Self::read(cell).or_else(|| {
            let bare = cell.trim_matches(['\'', '"', '=']);
            let Some(percent) = bare.strip_suffix('%') else { return Self::read(bare) };
            let Self { value, spelling } = Self::read(percent.trim_end())?;
            let spelling = match spelling {
                Spelling::Doubtful(mark) => Spelling::Decimals(mark),
                spelling => spelling,
            };
            // Dividing by 100 would round a second time.
            Some(Self { value: format!("{value}e-2").parse().ok()?, spelling })
        })
    }

    fn grouped(cell: &str, mark: DecimalMark) -> Option<Self> {
        let (whole, decimals) = cell.split_once(mark.sign()).unwrap_or((cell, ""));
        let digits = whole.trim_start_matches(['-', '+', '−']);
        let mut groupers = GROUPERS.into_iter().chain([mark.other().sign()]);
        let grouper = groupers.find(|&grouper| is_grouped(digits, grouper))?;
        let spelling = match () {
            () if grouper == mark.other().sign() => Spelling::Grouped(mark),
            () if decimals.is_empty() => Spelling::Whole,
            () => Spelling::Decimals(mark),
        };
        let value = number::read(&format!("{}.{decimals}", whole.replace(grouper, "")))?;
        Some(Self { value, spelling })
    }

    /// Its value in a file with this decimal mark.
    pub(crate) fn value(self, mark: DecimalMark) -> f64 {
        if self.spelling == Spelling::Doubtful(mark.other()) {
            as_thousands(self.value)
        } else {
            self.value
        }
    }

    /// Its value if its own mark is the decimal mark.
    pub(crate) fn face_value(self) -> f64 {
        self.value
    }
}

/// 1500 from 1.5, which was written 1.500.
pub(crate) fn as_thousands(face_value: f64) -> f64 {
    (face_value * 1000.0).round()
}

/// The face value of the number in a cell. It may be infinite, but is never NaN.
pub(crate) fn value(cell: &str) -> Option<f64> {
    Numeral::read(cell).map(Numeral::face_value)
}

/// Whether a cell holds something other than a number.
pub(crate) fn is_word(cell: &str) -> bool {
    !cell.is_empty() && value(cell).is_none()
}

/// Whether a cell holds a measurement.
pub(crate) fn is_number(cell: &str) -> bool {
    Numeral::measured(cell).is_some()
}

/// `#N/A`, `#DIV/0!`, `#NAME?` and the like, in any language.
pub(crate) fn is_spreadsheet_error(cell: &str) -> bool {
    cell.starts_with("#N/A")
        || cell == "#NV"
        || (cell.starts_with('#') && !cell.contains(' ') && cell.ends_with(['!', '?']))
}

/// Whether a cell stands for a number that could not be computed.
pub(crate) fn is_failed(cell: &str) -> bool {
    FAILED.iter().any(|word| word.eq_ignore_ascii_case(cell)) || is_spreadsheet_error(cell)
}

/// Whether a cell is a gap in a column of numbers. A narrow column of Excel's shows `####`.
pub(crate) fn is_missing(cell: &str) -> bool {
    BLANK.iter().any(|word| word.eq_ignore_ascii_case(cell))
        || is_failed(cell)
        || cell.starts_with('#')
}

/// Whether a cell is neither a measurement nor a gap.
pub(crate) fn is_text(cell: &str) -> bool {
    !is_number(cell) && !is_missing(cell)
}

/// The spellings of some numbers, from which their decimal mark follows.
#[derive(Default)]
pub(crate) struct Spellings {
    /// Each spelling, with the first cell that has it, as in "cell B3 is `0,5`".
    first: Vec<(Spelling, String)>,
}

/// What else is known of the decimal mark of some numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context {
    /// The user's word.
    pub(crate) given: Option<DecimalMark>,
    /// What the rest of the file proves.
    pub(crate) elsewhere: Option<DecimalMark>,
    /// What the separator suggests: spreadsheets use semicolons where commas mark decimals.
    pub(crate) usual: Option<DecimalMark>,
}

impl Spellings {
    pub(crate) fn add(&mut self, spelling: Spelling, cell: &str, name: impl FnOnce() -> String) {
        if self.example(spelling).is_none() {
            self.first.push((spelling, format!("cell {} is {}", name(), quoted(cell))));
        }
    }

    fn example(&self, spelling: Spelling) -> Option<&str> {
        self.first.iter().find(|first| first.0 == spelling).map(|first| first.1.as_str())
    }

    fn proof(&self, mark: DecimalMark) -> Option<&str> {
        self.example(Spelling::Decimals(mark)).or(self.example(Spelling::Grouped(mark)))
    }

    /// The one mark that some number proves, and none contradicts.
    pub(crate) fn proved(&self) -> Option<DecimalMark> {
        let is_proved = |mark: DecimalMark| self.proof(mark).is_some();
        DecimalMark::BOTH.into_iter().find(|&mark| is_proved(mark) && !is_proved(mark.other()))
    }

    /// The decimal mark, with a warning if it is a guess. `advice` ends a message about a doubt.
    pub(crate) fn settle(
        &self,
        context: Context,
        advice: &str,
    ) -> Result<(DecimalMark, Option<String>), String> {
        use DecimalMark::{Comma, Point};
        if let Some(mark) = context.given {
            return match self.proof(mark.other()) {
                Some(cell) => Err(format!("{cell}, but `decimal` is \"{}\"", mark.sign())),
                None => Ok((mark, None)),
            };
        }
        let doubtful = |mark| self.example(Spelling::Doubtful(mark));
        let shows = |mark| self.proof(mark).or(doubtful(mark));
        let is_grouped = self.first.iter().any(|first| matches!(first.0, Spelling::Grouped(_)));
        if let (Some(comma), Some(point)) = (shows(Comma), shows(Point))
            && !(is_grouped && self.proved().is_some())
        {
            return Err(format!("{comma}, but {point}; use one mark throughout for decimals"));
        }
        if let Some(mark) = self.proved().or(context.elsewhere) {
            return Ok((mark, None));
        }
        let doubt = |cell: &str, mark: DecimalMark| {
            format!("{cell}, where the {} could mark decimals or thousands", mark.name())
        };
        let (mark, cell) = match (doubtful(Comma), doubtful(Point)) {
            (Some(cell), _) if context.usual != Some(Comma) => {
                return Err(format!("{}; {advice}", doubt(cell, Comma)));
            }
            (Some(cell), _) => (Comma, cell),
            (_, Some(cell)) if context.usual != Some(Point) => (Point, cell),
            _ => return Ok((Point, None)),
        };
        // A program that prints three decimals prints them for whole numbers too.
        let is_odd = context.usual == Some(mark.other()) || self.example(Spelling::Whole).is_some();
        let warning = || format!("{}, and was read as decimals; {advice}", doubt(cell, mark));
        Ok((mark, is_odd.then(warning)))
    }
}
