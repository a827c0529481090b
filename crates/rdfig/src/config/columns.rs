//! The columns of a series once they are read, and the points, intervals and groups that they make.

use std::collections::HashMap;

use rd_plot::{Data, Row};

use super::report::Report;
use super::tree::Node;

/// The key of the one column that is read as text.
pub(super) const GROUP: &str = "group";
/// For x and for y: the key of the value, of its error, and of the two ends of its interval.
const INTERVALS: [[&str; 4]; 2] =
    [["x", "x_error", "x_lower", "x_upper"], ["y", "error", "lower", "upper"]];

pub(super) struct Columns {
    /// Each key that chooses a column of numbers, with those. NaN is a gap.
    pub(super) numbers: Vec<(&'static str, Vec<f64>)>,
    /// The name of the column that `group` chooses, and its cells.
    pub(super) groups: Option<(String, Vec<String>)>,
    /// The rows before which a line is broken.
    pub(super) breaks: Vec<usize>,
    /// What the file calls x and y.
    pub(super) names: [String; 2],
}

/// Reports keys of a series that give one interval in two ways.
pub(super) fn check_keys(report: &mut Report, series: &Node) -> Option<()> {
    let errors = report.error_count();
    for [_, error, lower, upper] in INTERVALS {
        if let Some(node) = series.get(lower).or(series.get(upper)).and(series.get(error)) {
            let message = format!(
                "cannot go with `{lower}` or `{upper}`: give an interval by its half-width or by its ends"
            );
            report.refuse(node, &message, None);
        }
    }
    (report.error_count() == errors).then_some(())
}

impl Columns {
    fn column(&self, key: &str) -> Option<&[f64]> {
        self.numbers.iter().find(|column| column.0 == key).map(|column| &column.1[..])
    }

    fn is_gap(&self, row: usize) -> bool {
        self.numbers[..2].iter().any(|(_, numbers)| !numbers[row].is_finite())
    }

    /// The first cell that cannot be right: its row, the key of its column, and why.
    pub(super) fn fault(&self) -> Option<(usize, &'static str, String)> {
        for [_, error, lower, upper] in INTERVALS {
            let errors = self.column(error).unwrap_or(&[]);
            if let Some(row) = errors.iter().position(|&error| error < 0.0) {
                return Some((
                    row,
                    error,
                    "is negative, and the length of an error bar cannot be".into(),
                ));
            }
            let [lows, highs] = [lower, upper].map(|key| self.column(key).unwrap_or(&[]));
            if let Some(row) = lows.iter().zip(highs).position(|(low, high)| low > high) {
                return Some((
                    row,
                    lower,
                    format!(
                        "is above the other end of its interval; are `{lower}` and `{upper}` swapped?"
                    ),
                ));
            }
        }
        let (_, names) = self.groups.as_ref()?;
        let row =
            (0..names.len()).find(|&row| names[row].trim().is_empty() && !self.is_gap(row))?;
        Some((row, GROUP, "is empty, so its point belongs to no group".into()))
    }

    pub(super) fn into_data(self) -> Data {
        let [across, up] = INTERVALS.map(|keys| keys.map(|key| self.column(key)));
        let row = |index: usize| {
            let [across, up] = [across, up].map(|keys| keys.map(|column| Some(column?[index])));
            let [x, y] = [across[0], up[0]].map(|value| value.unwrap_or(f64::NAN));
            let mut row = Row::new(x, y).with_error(up[1].unwrap_or(0.0));
            // An interval with one end runs from that to the point.
            if up[2].or(up[3]).is_some() {
                row = row.with_interval(up[2].unwrap_or(y), up[3].unwrap_or(y));
            }
            match across {
                [_, Some(error), ..] if error > 0.0 => row.with_x_interval(x - error, x + error),
                [.., None, None] => row,
                [.., lower, upper] => row.with_x_interval(lower.unwrap_or(x), upper.unwrap_or(x)),
            }
        };
        let with_break = |index: usize| {
            let gap = Row::new(f64::NAN, f64::NAN).with_error(f64::NAN);
            self.breaks.binary_search(&index).ok().map(|_| gap).into_iter().chain([row(index)])
        };
        let data = match &self.groups {
            None => Data::of((0..self.numbers[0].1.len()).flat_map(with_break)),
            Some((column, names)) => {
                let (mut groups, mut places) = (Vec::<(String, Vec<Row>)>::new(), HashMap::new());
                for (index, name) in names.iter().map(|name| name.trim()).enumerate() {
                    if !name.is_empty() {
                        let place = *places.entry(name).or_insert_with(|| {
                            groups.push((name.into(), Vec::new()));
                            groups.len() - 1
                        });
                        groups[place].1.extend(with_break(index));
                    }
                }
                Data::grouped(column, groups)
            }
        };
        data.with_names(&self.names[0], &self.names[1])
    }
}
