//! What a key such as `y` takes from a data file: one column, or a formula of columns.

use rd_input::data::{Column, DataFile};
use rd_plot::{Data, Formula, FormulaError};

use super::hints;
use super::report::Report;
use super::tree::Node;

pub(super) enum Operand<'a> {
    Column(usize),
    Formula {
        node: &'a Node,
        text: &'a str,
        formula: Formula,
        /// One for each of the formula's names.
        columns: Vec<usize>,
    },
}

/// Whether a text that names no column is more like a formula than like a misspelt name.
fn is_like_a_formula(text: &str) -> bool {
    let call = text.split_once('(').map(|(function, _)| function);
    text.contains(['+', '-', '*', '/', '^', '`'])
        || call.is_some_and(|name| !name.is_empty() && !name.contains(' '))
}

impl<'a> Operand<'a> {
    /// A column of exactly that name wins. None once the mistake is reported.
    pub(super) fn find(
        report: &mut Report,
        file: &DataFile,
        (node, column): &'a (&'a Node, Column),
        is_numeric: bool,
    ) -> Option<Self> {
        let (message, help) = match file.find(column) {
            Ok(index) => return Some(Self::Column(index)),
            Err(refusal) => refusal,
        };
        let Some(text) = (match column {
            Column::Named(text) if is_numeric && is_like_a_formula(text) => Some(text),
            _ => None,
        }) else {
            report.refuse(node, &message, help);
            return None;
        };
        Self::formula(file, node, text)
            .map_err(|error| {
                let message = format!(
                    "{} is no column of {}, and as a formula it {error}",
                    rd_input::quoted(&node.path),
                    file.name()
                );
                let help = error
                    .unknown_name()
                    .map(|name| hints::among(name, "the names here are", error.choices()));
                report.error(report.place_in_text(node, error.span()), message, help);
            })
            .ok()
    }

    fn formula(file: &DataFile, node: &'a Node, text: &'a str) -> Result<Self, FormulaError> {
        let formula = Formula::parse(text)?;
        let find = |name: &str| file.find(&Column::Named(name.into())).ok();
        let columns: Vec<usize> = formula.names().filter_map(find).collect();
        if columns.len() < formula.names().count() {
            let found = formula
                .names()
                .filter(|name| find(name).is_some() && file.names().all(|it| it != *name));
            let known = file.names().filter(|name| find(name).is_some()).chain(found);
            formula.check_names(&known.map(String::from).collect::<Vec<_>>())?;
        }
        Ok(Self::Formula { node, text, formula, columns })
    }

    pub(super) fn columns(&self) -> &[usize] {
        match self {
            Self::Column(column) => std::slice::from_ref(column),
            Self::Formula { columns, .. } => columns,
        }
    }

    /// As an axis calls it.
    pub(super) fn name(&self, file: &DataFile) -> String {
        match self {
            Self::Column(column) => file.name_of(*column).into(),
            Self::Formula { text, .. } => text.replace('`', ""),
        }
    }

    /// As `rdfig list` calls it.
    pub(super) fn describe(&self, file: &DataFile) -> String {
        match self {
            Self::Column(column) => file.describe(*column),
            Self::Formula { text, .. } => format!("the formula {text}"),
        }
    }

    /// Its number in each of so many rows, given those of each column. NaN is a gap.
    pub(super) fn numbers<'b>(
        &self,
        report: &mut Report,
        figure: &str,
        rows: usize,
        column: impl Fn(usize) -> &'b [f64],
    ) -> Vec<f64> {
        let Self::Formula { node, formula, columns, .. } = self else {
            return column(self.columns()[0]).to_vec();
        };
        let named: Vec<(&str, &[f64])> =
            formula.names().zip(columns.iter().map(|&index| column(index))).collect();
        let value = |row: usize| {
            let value = formula.evaluate(|name| {
                named.iter().find(|it| it.0 == name).map_or(f64::NAN, |it| it.1[row])
            });
            value.filter(|value| value.abs() <= Data::LARGEST).unwrap_or(f64::NAN)
        };
        let numbers: Vec<f64> = (0..rows).map(value).collect();
        // A row that lacks a number has been warned of already.
        let lost = (0..rows)
            .filter(|&row| numbers[row].is_nan() && named.iter().all(|it| !it.1[row].is_nan()))
            .count();
        if lost > 0 {
            let message = format!(
                "{} has no value in {lost} of {rows} rows, which are left as gaps",
                rd_input::quoted(&node.path)
            );
            report.warn(Some(figure), &node.place, &message);
        }
        numbers
    }
}
