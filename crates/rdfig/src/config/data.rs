//! The `data` of a series, with its `x`, `y` and `error`: a file, or rows in the config.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rd_input::data::{Column, DataFile, MAX_MEGABYTES};
use rd_input::quoted;
use rd_plot::Data;

use super::report::Report;
use super::tree::{self, Node};
use super::{Inputs, convert, keys};

/// Reads each data file once, however many series it holds.
pub(super) struct DataFiles<'a> {
    beside: &'a Path,
    inputs: &'a mut Inputs,
    files: HashMap<PathBuf, Result<DataFile, String>>,
}

impl<'a> DataFiles<'a> {
    pub(super) fn new(beside: &'a Path, inputs: &'a mut Inputs) -> Self {
        Self { beside, inputs, files: HashMap::new() }
    }

    /// `series` is the table that has `data`.
    pub(super) fn read(
        &mut self,
        report: &mut Report,
        figure: &str,
        series: &Node,
        data: &Node,
    ) -> Option<Data> {
        let [_, columns @ ..] = keys::data().map(|key| series.get(key.name()));
        let columns = columns.map(|node| node.map(|node| Some((node, column(report, node)?))));
        if columns.iter().any(|column| matches!(column, Some(None))) {
            return None;
        }
        let columns = columns.map(Option::flatten);
        if let tree::Data::List(rows) = &data.data {
            return inline(report, figure, data, rows, &columns);
        }

        let path = convert::path(report, data, self.beside)?;
        let file = self
            .files
            .entry(path.clone())
            .or_insert_with(|| DataFile::parse(&path, &self.inputs.read(&path, MAX_MEGABYTES)?));
        let refuse =
            |report: &mut Report, cause: &str| report.error(data.place.clone(), cause, None);
        let file = file.as_ref().map_err(|cause| refuse(report, cause)).ok()?;
        let found = columns.each_ref().map(|chosen| {
            let (node, column) = chosen.as_ref()?;
            file.find(column).map_err(|(message, help)| report.refuse(node, &message, help)).ok()
        });
        if columns.iter().zip(found).any(|(chosen, found)| chosen.is_some() && found.is_none()) {
            return None;
        }
        let [x, y, error] = found;
        let read = x.map_or_else(|| file.next_column(&found), Ok).and_then(|x| {
            let y = y.map_or_else(|| file.next_column(&[Some(x), error]), Ok)?;
            Ok((file.points(x, y, error)?, [x, y].map(|column| file.name_of(column))))
        });
        let (points, [x_name, y_name]) = read.map_err(|cause| refuse(report, &cause)).ok()?;
        points.warnings.iter().for_each(|warning| report.warn(Some(figure), &data.place, warning));
        Some(Data::new(&points.rows).with_names(x_name, y_name))
    }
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

fn inline(
    report: &mut Report,
    figure: &str,
    data: &Node,
    rows: &[Node],
    columns: &[Option<(&Node, Column)>; 3],
) -> Option<Data> {
    let mut indices = [Some(0), Some(1), None];
    for (index, (node, column)) in indices
        .iter_mut()
        .zip(columns)
        .filter_map(|(index, chosen)| Some((index, chosen.as_ref()?)))
    {
        let Column::Numbered(number) = column else {
            report.refuse(
                node,
                "must be a number from 1, since rows in a config have no names",
                None,
            );
            return None;
        };
        *index = Some(number - 1);
    }
    let needed = indices.iter().flatten().max().map_or(0, |last| last + 1);
    let example = || Some("for example, data = [[100, 0.55], [200, 0.52]]".to_owned());
    let rows = convert::each(rows, |row| {
        if row.items().len() < needed {
            report.refuse(row, &format!("must have {needed} numbers in each row"), example());
            return None;
        }
        let [x, y, error] = indices
            .map(|index| index.map_or(Some(0.0), |index| number(report, &row.items()[index])));
        if error.is_some_and(|error| error < 0.0) {
            report.refuse(row, "has a negative error, and an error bar's height cannot be", None);
        }
        Some([x?, y?, error?])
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
    Some(Data::new(&rows))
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
