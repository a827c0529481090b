//! Finds the data in a table of text: its first row, its header, and what each column holds.

use std::collections::{HashSet, VecDeque};

use super::Options;
use super::header::{Header, Shape};
use super::heading::{Content, Heading};
use super::orientation::{Orientation, orientation};
use super::sample::{CELLS_JUDGED, ROWS_JUDGED, Sample, tallies};
use crate::cell::{Context, Numeral, Spellings, is_number};
use crate::table::{Kind, Row, Separator, Table, cells_of, letters};
use crate::text::Decoded;

/// A header is looked for among this many lines above the data.
const LINES_ABOVE: usize = 50;

const READ_AS_POINTS: &str = "each row was read as a point, though the first rises like an x axis; \
    transpose the file if each row is a series, or else set header_row = 0";
const READ_AS_SERIES: &str = "each row was read as a series, and the first as x; name `x` and `y` \
    to confirm that, or set header_row = 0 if each row is a point";

pub(super) struct Sheet {
    pub(super) table: Table,
    /// The empty columns on the left, which do not count.
    pub(super) margin: usize,
    /// The line of the first row of data.
    pub(super) first_line: usize,
    pub(super) header_lines: Vec<usize>,
    /// The rows above the data, which come again where files were joined.
    pub(super) preamble: HashSet<Vec<String>>,
    /// The number of cells in a row of data.
    pub(super) width: usize,
    /// The number of names in the header, if no number may stand beyond them.
    pub(super) names: Option<usize>,
    /// Unnamed columns that are empty in the first row, as are those that tabs leave to align text.
    pub(super) spacers: Vec<usize>,
    pub(super) context: Context,
    pub(super) warnings: Vec<String>,
    /// A warning for those who do not choose their columns.
    pub(super) doubt_about_orientation: Option<&'static str>,
    /// If the file has a series in each row, `table` is its transpose.
    pub(super) original: Option<Original>,
}

/// The file of which a sheet is the transpose.
pub(super) struct Original {
    pub(super) separator: Separator,
    /// The number of each row.
    rows: Vec<usize>,
    margin: usize,
}

/// Whether the cells are 0, 1, 2, …, as pandas names the columns that have no names.
fn counts_from_zero(cells: &[&str]) -> bool {
    cells.len() > 1 && cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string())
}

impl Sheet {
    pub(super) fn parse(file: Decoded, options: Options) -> Result<(Self, Vec<Heading>), String> {
        let table = Table::new(file, options.separator);
        let sample = Sample::take(&table, options.header_row.unwrap_or(0))?;
        let (width, numeric) = sample.shape();
        if numeric.is_empty() {
            return Err("it has no column of numbers; if it should, set `separator`".into());
        }
        let mut first_line = sample.first_line(width, &numeric);
        // With its index and without names, pandas writes `,0,1`.
        if let [top, next, ..] = &sample.numbered[..]
            && options.header_row.is_none()
            && top.line == first_line
            && top.cells[0].is_empty()
            && counts_from_zero(&top.cells[1..])
        {
            first_line = next.line;
        }
        let body: Vec<&Row> = sample.numbered.iter().filter(|row| row.line >= first_line).collect();
        let above = lines_above(&table, first_line, sample.margin, options.header_row)?;
        let shape = Shape { separator: table.separator(), width, numeric: &numeric, body: &body };
        let header = Header::find(&above, &shape, options.header_row)?;
        let is_unnamed = header.width().is_none() || header.numbers_the_columns();
        let orientation = (is_unnamed && options.header_row.is_none()).then(|| orientation(&body));
        if orientation == Some(Orientation::Rows) && sample.head.len() < ROWS_JUDGED {
            return Self::transpose(&table, first_line, sample.margin, options);
        }

        let headings = headings(&header, &body);
        let titles: Vec<&Row> = above.iter().filter(|row| row.kind == Kind::Cells).collect();
        // Only what was guessed is doubted.
        let (mut warnings, mut names, mut spacers) = (Vec::new(), header.width(), Vec::new());
        if options.header_row.is_none() {
            warnings = doubts_about_top(&titles, &header, &shape);
            names = names.or(titles.last().copied().and_then(short_header));
        }
        match (options.separator, shape.separator) {
            (None, Separator::Spaces) if is_unnamed => {
                warnings.extend(doubt_about_spaces(&body).map(String::from))
            }
            (None, Separator::Tab) => spacers = find_spacers(&headings, body[0]),
            _ => {}
        }
        let elsewhere = proved_mark(&body, &numeric);
        let owned = |row: &&Row| row.cells.iter().map(|&cell| cell.into()).collect();
        let is_doubtful = orientation == Some(Orientation::Doubtful);
        let sheet = Self {
            margin: sample.margin,
            first_line,
            header_lines: header.lines(),
            preamble: titles.iter().map(owned).collect(),
            width,
            names: names.filter(|_| shape.separator != Separator::Spaces),
            spacers,
            context: Context { given: options.decimal, elsewhere, ..table.context() },
            warnings,
            doubt_about_orientation: is_doubtful.then_some(READ_AS_POINTS),
            original: None,
            table,
        };
        Ok((sheet, headings))
    }

    /// Reads a file that has a name and then a series in each row.
    fn transpose(
        table: &Table,
        first_line: usize,
        margin: usize,
        options: Options,
    ) -> Result<(Self, Vec<Heading>), String> {
        let mut rows = table.all_cells()?;
        rows.retain(|row| row.line >= first_line);
        let columns = rows.iter().map(Row::end).max().unwrap_or(0);
        if rows.len() * columns > CELLS_JUDGED {
            return Err(
                "it has a series in each row, and is too large to be read so; transpose it".into(),
            );
        }
        let line = |column: usize| {
            let cells = rows.iter().map(|row| format!("\"{}\"", row.cell(column).replace('"', "")));
            cells.collect::<Vec<_>>().join("\t") + "\n"
        };
        let text: String = (0..columns).map(line).collect();
        let given = Options { separator: Some(Separator::Tab), header_row: Some(1), ..options };
        let (mut sheet, headings) = Self::parse(text.as_str().into(), given)?;
        sheet.context.usual = table.context().usual;
        let rows = rows.iter().map(|row| row.number).collect();
        sheet.original = Some(Original { separator: table.separator(), rows, margin });
        sheet.doubt_about_orientation = Some(READ_AS_SERIES);
        Ok((sheet, headings))
    }

    /// What a spreadsheet calls a cell, given the number of its row.
    pub(super) fn cell_name(&self, number: usize, column: usize) -> String {
        match &self.original {
            Some(Original { rows, margin, .. }) => {
                let row = rows.get(column).copied().unwrap_or_default();
                format!("{}{row}", letters(margin + number - 1))
            }
            _ => format!("{}{number}", letters(self.margin + column)),
        }
    }
}

/// The last rows and comments before the data, and the line that is said to be the header.
fn lines_above(
    table: &Table,
    first_line: usize,
    margin: usize,
    header_row: Option<usize>,
) -> Result<Vec<Row<'_>>, String> {
    let mut above = VecDeque::new();
    for row in table.rows() {
        let mut row = row?;
        if row.line >= first_line {
            break;
        }
        if matches!(row.kind, Kind::Cells | Kind::Comment) {
            row.drop_margin(margin);
            above.push_back(row);
        }
        if above.len() > LINES_ABOVE {
            above.remove(usize::from(Some(above[0].line) == header_row));
        }
    }
    Ok(above.into())
}

/// Warns of numbers that may be a header, and of a title that may be data.
fn doubts_about_top(titles: &[&Row], header: &Header, shape: &Shape) -> Vec<String> {
    let Row { line, cells, .. } = shape.body[0];
    let counts = (header.width().is_none() && counts_from_zero(cells)).then(|| {
        format!(
            "line {line} was read as data, though pandas writes such a header; \
            set header_row = {line} if it is the header, or 0 if there is none"
        )
    });
    let has_x =
        |row: &&&Row| row.cells.len() == shape.width && is_number(row.cell(shape.numeric[0]));
    let passed = titles.last().filter(has_x).or(titles.iter().rfind(|row| is_number(row.cell(0))));
    let passed = passed.map(|Row { line, .. }| {
        format!(
            "line {line} has a number where x would be, but was not read as data; \
            set `header_row` to the line of the names, or to 0 if there is none"
        )
    });
    // A label with a space in it makes the rows longer than their header.
    let is_split =
        header.width().is_none() && shape.separator == Separator::Spaces && !is_number(cells[0]);
    let is_short = |row: &&&Row| is_split && short_header(row).is_some_and(|it| it < shape.width);
    let short = titles.last().filter(is_short).map(|Row { line, cells, .. }| {
        format!(
            "line {line} has {} names for {} columns, and was passed over; if the labels hold \
            spaces, put them in quotes, or choose the columns by number with `x` and `y`",
            cells.len(),
            shape.width
        )
    });
    counts.into_iter().chain(passed).chain(short).collect()
}

/// The number of names in a line that is too short to be the header. It shows that decimal commas
/// have split the numbers below it.
fn short_header(row: &Row) -> Option<usize> {
    (row.end() >= 2 && !row.cells.iter().any(|cell| is_number(cell))).then_some(row.cells.len())
}

fn find_spacers(headings: &[Heading], first: &Row) -> Vec<usize> {
    let is_spacer = |&at: &usize| headings[at].names.is_empty() && first.cell(at).is_empty();
    (0..first.end()).filter(is_spacer).collect()
}

/// A warning if another separator would give other numbers. There is no header to tell.
fn doubt_about_spaces(body: &[&Row]) -> Option<&'static str> {
    let suits_commas = |row: &&Row| {
        let cells = cells_of(row.text, Separator::Comma);
        cells.iter().filter(|cell| is_number(cell)).count() > 1.max(cells.len() / 2)
    };
    if body.iter().any(|row| row.text.contains("\t\t")) {
        Some(
            "two tabs in a row were read as one separator; set `separator` to \"tab\" if they enclose an empty cell, or else to \"space\"",
        )
    } else if body.iter().all(suits_commas) {
        Some(
            "spaces were taken to separate its columns, but commas could too; set `separator` to \"space\" or \"comma\"",
        )
    } else {
        None
    }
}

fn headings(header: &Header, body: &[&Row]) -> Vec<Heading> {
    let count = body.iter().map(|row| row.end()).max().unwrap_or(0).max(header.end());
    let columns = header.names(count).into_iter().zip(tallies(body.iter().copied(), count));
    let mut headings: Vec<Heading> =
        columns.map(|(names, tally)| Heading { names, content: tally.content() }).collect();
    let is_unnamed = ["", "#", "Unnamed: 0"].contains(&headings[0].name());
    if is_unnamed && header.end() > 1 && headings[0].content == Content::Numbers {
        headings[0].content = index(body);
    }
    headings
}

/// What an unnamed first column of numbers is.
fn index(body: &[&Row]) -> Content {
    let numbers = || body.iter().map(|row| row.cell(0).parse::<usize>().ok());
    // Sorting or joining tables leaves their row numbers out of order, but not out of range.
    let is_pandas = numbers().any(|number| number == Some(0))
        && numbers().all(|number| number.is_some_and(|number| number < body.len()));
    let is_r = body.iter().all(|row| row.text.starts_with('"') && !row.text.ends_with('"'));
    match () {
        () if is_pandas || is_r => Content::RowNumbers,
        () if numbers().eq((1..=body.len()).map(Some)) => Content::Ranks,
        () => Content::Index,
    }
}

fn proved_mark(body: &[&Row], numeric: &[usize]) -> Option<crate::DecimalMark> {
    let mut spellings = Spellings::default();
    let cells = body.iter().flat_map(|row| numeric.iter().map(|&column| row.cell(column)));
    for numeral in cells.filter_map(Numeral::measured) {
        spellings.add(numeral.spelling, "", String::new);
    }
    spellings.proved()
}
