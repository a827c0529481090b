//! An answer as text for a terminal.

use super::six_digits;
use crate::console;

pub(crate) struct Table {
    heading: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(super) fn new(heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), rows: Vec::new() }
    }

    pub(super) fn row<S: ToString>(mut self, cells: impl IntoIterator<Item = S>) -> Self {
        let indent = String::new();
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows.push([indent].into_iter().chain(cells).collect());
        self
    }

    /// A named number with its unit, or nothing if there is no number.
    pub(super) fn quantity(self, name: &str, value: impl Into<Option<f64>>, unit: &str) -> Self {
        match value.into() {
            Some(value) => self.row([name, &six_digits(value), unit]),
            None => self,
        }
    }
}

/// The tables, and then the notes.
pub(super) fn text(tables: &[Table], notes: &[String]) -> String {
    const LABEL: &str = "Note: ";
    let tables =
        tables.iter().map(|table| format!("{}\n{}", table.heading, console::table(&table.rows)));
    let note = |note: &String| console::wrap(&format!("{LABEL}{note}"), LABEL.len()) + "\n";
    tables.chain([notes.iter().map(note).collect()]).collect::<Vec<_>>().join("\n")
}
