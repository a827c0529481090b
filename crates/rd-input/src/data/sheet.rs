//! Finds the data in a table of text: its first row, its header, and what each column holds.

use std::collections::{HashSet, VecDeque};

use super::Options;
use super::header::{Header, Shape};
use super::heading::{Content, Heading, Tally};
use crate::cell::{Context, Numeral, Spellings, is_number, is_text, value};
use crate::number;
use crate::table::{Kind, Row, Separator, Table, cells_of, commonest, filled_columns, letters};
use crate::text::Decoded;

/// The columns are judged by this many rows, or by fewer if they have this many cells.
const ROWS_JUDGED: usize = 1000;
const CELLS_JUDGED: usize = 1_000_000;
/// A header is looked for among this many lines above the data.
const LINES_ABOVE: usize = 50;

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
    pub(super) doubt_about_orientation: Option<String>,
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

/// The rows by which a table is judged.
struct Sample<'a> {
    /// The first rows that have cells.
    head: Vec<Row<'a>>,
    /// The first rows that have two numbers.
    numbered: Vec<Row<'a>>,
    margin: usize,
}

impl<'a> Sample<'a> {
    /// Takes the rows below the line `below`.
    fn take(table: &'a Table, below: usize) -> Result<Self, String> {
        let (mut head, mut numbered, mut cells) = (Vec::new(), Vec::new(), [0, 0]);
        for row in table.rows() {
            let row = row?;
            if row.kind != Kind::Cells || row.line <= below {
                continue;
            }
            if head.len() < ROWS_JUDGED && cells[0] < CELLS_JUDGED {
                cells[0] += row.cells.len();
                head.push(row.clone());
            }
            if row.cells.iter().filter(|cell| is_number(cell)).nth(1).is_some() {
                cells[1] += row.cells.len();
                numbered.push(row);
            }
            if numbered.len() == ROWS_JUDGED || cells[1] >= CELLS_JUDGED {
                break;
            }
        }
        if numbered.is_empty() {
            let mend = head.iter().flat_map(|row| &row.cells).find_map(|cell| number::mend(cell));
            let mend = mend.unwrap_or("if it has two columns, set `separator`".into());
            return Err(format!("it has no row with two numbers; {mend}"));
        }
        let margin = filled_columns(head.iter().chain(&numbered)).map_or(0, |filled| filled.start);
        head.iter_mut().chain(&mut numbered).for_each(|row| row.drop_margin(margin));
        Ok(Self { head, numbered, margin })
    }

    /// The commonest width of a row of numbers, and the columns of numbers in such rows.
    fn shape(&self) -> (usize, Vec<usize>) {
        let width = commonest(self.numbered.iter().map(|row| row.cells.len())).unwrap_or(0);
        let tallies = tallies(self.numbered.iter().filter(|row| row.cells.len() == width), width);
        let is_numeric = |&column: &usize| {
            tallies[column].numbers > 0 && tallies[column].content() == Content::Numbers
        };
        (width, (0..width).filter(is_numeric).collect())
    }

    /// The line of the first row of data. Before the first that is all numbers, there may be rows
    /// with gaps, and rows with a mistyped number, which must be refused and not taken for a title.
    fn first_line(&self, width: usize, numeric: &[usize]) -> usize {
        let count = |row: &Row, test: &dyn Fn(&str) -> bool| {
            numeric.iter().filter(|&&column| test(row.cell(column))).count()
        };
        let is_clean = |row: &&Row| count(row, &is_number) >= 2 && count(row, &is_text) == 0;
        let clean = self.numbered.iter().find(is_clean).unwrap_or(&self.numbered[0]).line;
        let above = &self.head[..self.head.partition_point(|row| row.line < clean)];
        let (titles, run) = above.split_at(
            above.iter().rposition(|row| count(row, &is_number) == 0).map_or(0, |at| at + 1),
        );
        let is_under_names =
            titles.last().is_some_and(|row| row.cells.len() == width && count(row, &is_text) >= 2);
        let is_data = |row: &&Row| {
            let x = row.cell(numeric[0]);
            let is_mistyped =
                |cell: &str| is_text(cell) && cell.contains(|c: char| c.is_ascii_digit());
            let starts_as_data = is_number(x) || x.starts_with(|c: char| c.is_ascii_digit());
            count(row, &is_text) == 0
                || (row.cells.len() == width && starts_as_data && count(row, &is_mistyped) > 0)
                || (is_under_names && (starts_as_data || is_mistyped(x)))
        };
        // A lone number above a table without a header may be a count of its rows, or a year.
        let is_lone = |row: &&Row| row.cells.len() == 1 && !is_under_names;
        let data = run.iter().rev().take_while(|row| is_data(row) && !is_lone(row));
        data.last().map_or(clean, |row| row.line)
    }
}

fn tallies<'a>(rows: impl Iterator<Item = &'a Row<'a>>, columns: usize) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); columns];
    for row in rows {
        tallies.iter_mut().zip(&row.cells).for_each(|(tally, cell)| tally.add(cell));
    }
    tallies
}

/// Whether the cells are 0, 1, 2, …, as pandas names the columns that have no names.
fn counts_from_zero(cells: &[&str]) -> bool {
    cells.len() > 1 && cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string())
}

fn rises<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Option<Vec<f64>> = cells.map(value).collect();
    numbers.is_some_and(|numbers| numbers.len() > 1 && numbers.is_sorted_by(|a, b| a < b))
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
        let starts_with = |row: &Row, line| row.line == line && options.header_row.is_none();
        // With its index and without names, pandas writes `,0,1`.
        if let [top, next, ..] = &sample.numbered[..]
            && starts_with(top, first_line)
            && top.cells[0].is_empty()
            && counts_from_zero(&top.cells[1..])
        {
            first_line = next.line;
        }
        let body: Vec<&Row> = sample.numbered.iter().filter(|row| row.line >= first_line).collect();
        let above = lines_above(&table, first_line, sample.margin, options.header_row)?;
        let shape = Shape { separator: table.separator(), width, numeric: &numeric, body: &body };
        let header = match options.header_row {
            None => Header::find(&above, &shape),
            Some(0) => Header::default(),
            Some(line) => {
                let row = above.iter().find(|row| row.line == line);
                Header::at(
                    row.ok_or(format!("`header_row` is {line}, but that line is blank"))?,
                    &shape,
                )?
            }
        };
        let is_unnamed = header.width().is_none() || header.numbers_the_columns();
        let orientation = (is_unnamed && options.header_row.is_none()).then(|| orientation(&body));
        if orientation == Some(Orientation::Rows) && sample.head.len() < ROWS_JUDGED {
            return Self::transpose(&table, first_line, sample.margin, options);
        }

        let headings = headings(&header, &body);
        let mut warnings = warnings_about_top(&above, &header, body[0], options);
        if table.separator() == Separator::Spaces && is_unnamed && options.separator.is_none() {
            warnings.extend(doubt_about_spaces(&body).map(String::from));
        }
        let is_spacer = |&column: &usize| {
            table.separator() == Separator::Tab
                && options.separator.is_none()
                && headings[column].names.is_empty()
                && body[0].cell(column).is_empty()
        };
        let cell_rows = || above.iter().filter(|row| row.kind == Kind::Cells);
        // A line that is too short to be the header shows that decimal commas have split numbers.
        let short_header = cell_rows().next_back().filter(|row| {
            row.end() >= 2
                && !row.cells.iter().any(|cell| is_number(cell))
                && options.header_row.is_none()
        });
        let names = header.width().or(short_header.map(|row| row.cells.len()));
        let sheet = Self {
            margin: sample.margin,
            first_line,
            header_lines: header.lines(),
            preamble: cell_rows().map(|row| row.cells.iter().map(|&cell| cell.into()).collect()).collect(),
            width,
            names: names.filter(|_| table.separator() != Separator::Spaces),
            spacers: (0..body[0].end()).filter(is_spacer).collect(),
            context: Context { given: options.decimal, elsewhere: proved_mark(&body, &numeric), ..table.context() },
            warnings,
            doubt_about_orientation: (orientation == Some(Orientation::Doubtful)).then(|| {
                "each row was read as a point, though the first rises like an x axis; transpose the file if each row is a series, or else set header_row = 0".into()
            }),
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
        sheet.doubt_about_orientation = Some(
            "each row was read as a series, and the first as x; name `x` and `y` to confirm that, or set header_row = 0 if each row is a point".into(),
        );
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

/// Warns of numbers that may be a header, and of a row that may be data.
fn warnings_about_top(
    above: &[Row],
    header: &Header,
    first: &Row,
    options: Options,
) -> Vec<String> {
    if options.header_row.is_some() {
        return Vec::new();
    }
    let line = first.line;
    let counts = (header.width().is_none() && counts_from_zero(&first.cells)).then(|| {
        format!("line {line} was read as data, though pandas writes such a header; set header_row = {line} if it is the header, or 0 if there is none")
    });
    let starts_as_data = |row: &&Row| row.kind == Kind::Cells && is_number(row.cell(0));
    let passed = above.iter().rfind(starts_as_data).map(|row| {
        format!("line {} starts with a number, but was not read as data; set `header_row` to the line of the names, or to 0 if there is none", row.line)
    });
    counts.into_iter().chain(passed).collect()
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

/// Which way the series of a table without a header run.
#[derive(PartialEq)]
enum Orientation {
    Columns,
    Rows,
    /// They are read as columns, with a warning.
    Doubtful,
}

fn orientation(body: &[&Row]) -> Orientation {
    let is_labelled = body.iter().all(|row| !is_number(row.cell(0)));
    let (first, start) = (body[0], usize::from(is_labelled));
    let numbers = first.end() - start;
    let is_wide = numbers > body.len() && numbers > 2;
    match () {
        () if body.len() < 2 || !rises(first.cells[start..first.end()].iter().copied()) => {
            Orientation::Columns
        }
        () if is_labelled && is_wide => Orientation::Rows,
        () if is_wide || (is_labelled && !rises(body.iter().map(|row| row.cell(1)))) => {
            Orientation::Doubtful
        }
        () => Orientation::Columns,
    }
}
