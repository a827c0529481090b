//! The `data` of a series, with the keys that choose its columns: a file, or rows in the config.

use std::collections::hash_map::{Entry, HashMap};
use std::mem::take;
use std::path::{Path, PathBuf};

use rd_input::data::{Column, DataFile, MAX_MEGABYTES, Options};
use rd_input::{DecimalMark, Separator, quoted};
use rd_plot::{Data, Figure};

use super::columns::{self, Columns, GROUP};
use super::operand::Operand;
use super::origin::Inputs;
use super::report::Report;
use super::tree::{self, Node};
use super::{convert, keys};

/// Finds the columns of each data file once, however many series it holds.
pub(super) struct DataFiles<'a> {
    beside: &'a Path,
    inputs: &'a mut Inputs,
    files: HashMap<(PathBuf, Options), DataFile>,
}

/// A key that chooses a column, such as `x`, with what the series says of it.
struct Choice<'a> {
    key: &'static str,
    /// None for an `x` or a `y` that is left to its default.
    given: Option<(&'a Node, Column)>,
}

impl<'a> DataFiles<'a> {
    pub(super) fn new(beside: &'a Path, inputs: &'a mut Inputs) -> Self {
        Self { beside, inputs, files: HashMap::new() }
    }

    /// The figure that a program has given in place of the one of this name.
    pub(super) fn given_figure(&self, name: &str) -> Option<&Figure> {
        self.inputs.figures.iter().find(|given| given.0 == name).map(|given| &given.1)
    }

    /// `series` is the table that has `data`.
    pub(super) fn read(
        &mut self,
        report: &mut Report,
        figure: &str,
        series: &Node,
        data: &Node,
    ) -> Option<Data> {
        let (choices, options) = (choices(report, series), options(report, series));
        columns::check_keys(report, series)?;
        let (choices, options) = (choices?, options?);
        if let tree::Data::List(rows) = &data.data {
            for node in keys::dialect().iter().filter_map(|key| series.get(key.name())) {
                report.refuse(node, "says how to read a file, but `data` is not a file", None);
            }
            return Some(inline(report, figure, data, rows, &choices)?.into_data());
        }
        let held =
            self.inputs.tables.iter().position(
                |table| matches!(&data.data, tree::Data::Text(name) if name == table.name()),
            );
        let file = match held {
            Some(index) => Ok(&self.inputs.tables[index]),
            None => self.open(convert::path(report, data, self.beside)?, options),
        };
        let file = file.map_err(|cause| report.error(data.place.clone(), cause, None)).ok()?;
        Some(from_file(report, (figure, series), data, file, &choices)?.into_data())
    }

    fn open(&mut self, path: PathBuf, options: Options) -> Result<&DataFile, String> {
        match self.files.entry((path, options)) {
            Entry::Occupied(known) => Ok(known.into_mut()),
            Entry::Vacant(new) => {
                let path = &new.key().0;
                let file = DataFile::parse(path, &self.inputs.read(path, MAX_MEGABYTES)?, options)?;
                Ok(new.insert(file))
            }
        }
    }
}

/// Those of x and y, and then each other that the series makes.
fn choices<'a>(report: &mut Report, series: &'a Node) -> Option<Vec<Choice<'a>>> {
    let [_, column_keys @ ..] = keys::data();
    let nodes = column_keys.iter().map(|key| (key.name(), series.get(key.name())));
    let choices = nodes.filter(|(key, node)| node.is_some() || ["x", "y"].contains(key));
    let choices = choices.map(|(key, node)| {
        let given = node.map(|node| Some((node, column(report, node)?)));
        Some(Choice { key, given: given.map_or(Some(None), |given| given.map(Some))? })
    });
    choices.collect::<Vec<_>>().into_iter().collect()
}

fn column(report: &mut Report, node: &Node) -> Option<Column> {
    match node.data {
        tree::Data::Text(ref name) => Some(Column::Named(name.clone())),
        tree::Data::Number(number) if number >= 1.0 && number.fract() == 0.0 => {
            Some(Column::Numbered(number as usize))
        }
        _ => {
            report.refuse(node, "must be the name of a column, or its number from 1", None);
            None
        }
    }
}

fn options(report: &mut Report, series: &Node) -> Option<Options> {
    let errors = report.error_count();
    let [separator, decimal, header_row] = keys::dialect();
    // The sign itself stands for its name.
    let mut sign = |key: &rd_plot::Key| {
        let node = series.get(key.name())?;
        match &node.data {
            tree::Data::Text(sign) if keys::signs(key).contains(&sign.as_str()) => {
                Some(sign.clone())
            }
            _ => convert::choice(report, key, node).map(String::from),
        }
    };
    let separator = sign(&separator).and_then(|sign| Separator::named(&sign));
    let decimal = sign(&decimal).map(|sign| match sign.as_str() {
        "." | "point" => DecimalMark::Point,
        _ => DecimalMark::Comma,
    });
    let line =
        series.get(header_row.name()).and_then(|node| convert::number(report, &header_row, node));
    let options = Options { separator, decimal, header_row: line.map(|line| line as usize) };
    (report.error_count() == errors).then_some(options)
}

fn from_file(
    report: &mut Report,
    (figure, series): (&str, &Node),
    data: &Node,
    file: &DataFile,
    choices: &[Choice],
) -> Option<Columns> {
    let given = choices.iter().filter_map(|choice| {
        Some(Operand::find(report, file, choice.given.as_ref()?, choice.key != GROUP))
    });
    let given: Vec<Operand> = given.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
    // A column that only the formula of y uses may still be the default for x.
    let is_taken = |(index, operand): &(usize, &Operand)| {
        matches!(operand, Operand::Column(_)) || (*index == 0 && choices[0].given.is_some())
    };
    let taken: Vec<usize> =
        given.iter().enumerate().filter(is_taken).flat_map(|it| it.1.columns()).copied().collect();
    let refuse = |report: &mut Report, cause: String| report.error(data.place.clone(), cause, None);
    let (defaults, doubts) = file
        .default_columns(choices.len() - given.len(), &taken)
        .map_err(|it| refuse(report, it))
        .ok()?;
    let (mut given, mut defaults) = (given.into_iter(), defaults.into_iter().map(Operand::Column));
    let next =
        |choice: &Choice| if choice.given.is_some() { given.next() } else { defaults.next() };
    let operands: Vec<Operand> = choices.iter().filter_map(next).collect();

    // `group` is the last of the keys.
    let has_groups = choices.last().is_some_and(|choice| choice.key == GROUP);
    let (numeric, textual) = operands.split_at(operands.len() - usize::from(has_groups));
    let textual = textual.first().map_or(&[][..], Operand::columns);
    let columns: Vec<usize> = numeric.iter().flat_map(Operand::columns).copied().collect();
    if columns.is_empty() {
        refuse(
            report,
            format!("{}: the formulas of the series use none of its columns", file.name()),
        );
        return None;
    }
    let mut rows = file.read(&columns, textual).map_err(|it| refuse(report, it)).ok()?;
    let (rows_used, mut cells) = (rows.account(), take(&mut rows.numbers));
    if numeric.iter().any(|operand| matches!(operand, Operand::Formula { .. })) {
        let column = |index: usize| {
            columns.iter().position(|&it| it == index).map_or(&[][..], |at| &cells[at])
        };
        cells = numeric
            .iter()
            .map(|operand| operand.numbers(report, figure, cells[0].len(), column))
            .collect();
    }
    let read = Columns {
        numbers: choices.iter().map(|choice| choice.key).zip(cells).collect(),
        groups: textual.first().map(|&column| file.name_of(column).into()).zip(rows.texts.pop()),
        breaks: take(&mut rows.breaks),
        names: [0, 1].map(|at| operands[at].name(file)),
    };
    if let Some((row, key, fault)) = read.fault() {
        let operand = &operands[choices.iter().position(|choice| choice.key == key)?];
        let cell = file.place(&rows, row, *operand.columns().first().unwrap_or(&columns[0]));
        let gives = if let Operand::Formula { .. } = operand {
            format!(" gives a value of `{key}` that")
        } else {
            String::new()
        };
        refuse(report, format!("{cell}{gives} {fault}"));
        return None;
    }
    if read.numbers[0].1.iter().zip(&read.numbers[1].1).all(|(x, y)| x.is_nan() || y.is_nan()) {
        refuse(report, format!("{}: no row has a number for both x and y", file.name()));
        return None;
    }
    for warning in doubts.iter().chain(&rows.warnings) {
        report.warn(Some(figure), &data.place, warning);
    }
    let chosen = choices
        .iter()
        .zip(&operands)
        .map(|(choice, operand)| format!("{} is {}", choice.key, operand.describe(file)));
    let id = series.path.split_once(".series.").map_or("", |(_, id)| id);
    let chosen = chosen.collect::<Vec<_>>().join(", ");
    let account = format!("{id} reads {}: {}; {chosen}; {rows_used}", file.name(), rows.dialect);
    report.note_reading(figure, account);
    Some(read)
}

fn inline(
    report: &mut Report,
    figure: &str,
    data: &Node,
    rows: &[Node],
    choices: &[Choice],
) -> Option<Columns> {
    let index = |(default, choice): (usize, &Choice)| match &choice.given {
        None => Some(default),
        Some((_, Column::Numbered(number))) => Some(number - 1),
        Some((node, Column::Named(_))) => {
            report.refuse(
                node,
                "must be a number from 1, since rows in a config have no names",
                None,
            );
            None
        }
    };
    let group = choices.iter().position(|choice| choice.key == GROUP);
    let indices: Vec<usize> = choices.iter().enumerate().map(index).collect::<Option<_>>()?;
    let (mut indices, group) = (indices.clone(), group.map(|choice| indices[choice]));
    // By default x and y are the first two columns, but for that of the group.
    for (index, _) in indices.iter_mut().zip(choices).filter(|(_, choice)| choice.given.is_none()) {
        *index += usize::from(group.is_some_and(|group| group <= *index));
    }
    let needed = indices.iter().max().map_or(0, |last| last + 1);
    let numeric = &indices[..indices.len() - usize::from(group.is_some())];
    let example = || Some("for example, data = [[100, 0.55], [200, 0.52]]".to_owned());
    let (nodes, mut names) = (rows, Vec::new());
    let rows = convert::each(nodes, |row| {
        if row.items().len() < needed {
            report.refuse(row, &format!("must have {needed} numbers in each row"), example());
            return None;
        }
        names.extend(group.map(|at| match &row.items()[at].data {
            tree::Data::Text(name) => name.clone(),
            tree::Data::Number(number) => rd_plot::number::plain(*number),
            tree::Data::Switch(on) => on.to_string(),
            _ => String::new(),
        }));
        let numbers: Vec<_> = numeric.iter().map(|&at| number(report, &row.items()[at])).collect();
        numbers.into_iter().collect::<Option<Vec<f64>>>()
    })?;
    let gaps = rows.iter().filter(|row| !(row[0].is_finite() && row[1].is_finite())).count();
    if gaps == rows.len() {
        report.refuse(data, "has no point to draw", example());
    } else if gaps > 0 {
        let message = format!(
            "{} has no finite number in {gaps} of its rows, which are left as gaps",
            quoted(&data.path)
        );
        report.warn(Some(figure), &data.place, &message);
    }
    let column =
        |(at, choice): (usize, &Choice)| (choice.key, rows.iter().map(|row| row[at]).collect());
    let numbers = choices[..numeric.len()].iter().enumerate().map(column).collect();
    let groups = group.map(|_| (String::new(), names));
    let read = Columns { numbers, groups, breaks: Vec::new(), names: Default::default() };
    if let Some((row, key, fault)) = read.fault() {
        report.refuse(&nodes[row], &format!("has a row whose `{key}` {fault}"), None);
        return None;
    }
    Some(read)
}

/// It may be NaN or infinite, which is a gap.
fn number(report: &mut Report, node: &Node) -> Option<f64> {
    let number = match &node.data {
        tree::Data::Number(number) => Some(*number),
        tree::Data::Text(text) => rd_input::number::parse(text).ok(),
        _ => None,
    };
    let number = number.filter(|number| !number.is_finite() || number.abs() <= Data::LARGEST);
    if number.is_none() {
        report.refuse(node, &format!("must hold numbers of at most {:e}", Data::LARGEST), None);
    }
    number
}
