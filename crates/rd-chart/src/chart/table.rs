use super::{Layer, Tag};

/// What one cell of a [`Table`] holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Text with `$math$`.
    Text(String),
    /// Text in a box.
    Tag(Tag),
}

/// Centred columns under a header, between three rules.
#[derive(Debug, Clone)]
pub struct Table {
    /// The header, then the body. All are as long as the header.
    pub(crate) rows: Vec<Vec<Cell>>,
    pub(crate) series: Vec<Layer>,
}

impl Table {
    /// A table of `N` columns.
    pub fn new<const N: usize>(
        header: [&str; N],
        body: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        let header = header.map(|text| Cell::Text(text.into()));
        Self { rows: [header].into_iter().chain(body).map(Vec::from).collect(), series: Vec::new() }
    }

    /// The same table with its numbers as series for the CSV. They are not drawn.
    #[must_use]
    pub fn with_series(self, series: Vec<Layer>) -> Self {
        Self { series, ..self }
    }
}
