//! Reports that are stored field by field, with a row for each report.

use std::ops::Range;
use std::sync::Arc;

/// The values of one field. A row that it has not reached is null.
#[derive(Default)]
pub(crate) enum Column {
    /// Null in every row.
    #[default]
    Null,
    /// NaN is null.
    Numbers(Kind, Vec<f64>),
    Texts(Vec<Option<Arc<str>>>),
    Lists(Lists),
    /// In the order of the report.
    Fields(Vec<(String, Column)>),
}

/// What the numbers of a column are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Float,
    Whole,
    Truth,
}

/// The items of all lists, one list after the other.
#[derive(Default)]
pub(crate) struct Lists {
    pub(crate) items: Box<Column>,
    /// For each row, the number of items up to its end, and whether it is null.
    ends: Vec<usize>,
    is_null: Vec<bool>,
}

impl Lists {
    /// The rows of `items` that one list has.
    pub(crate) fn span(&self, row: usize) -> Option<Range<usize>> {
        let start = || row.checked_sub(1).map_or(0, |before| self.ends[before]);
        (!*self.is_null.get(row)?).then(|| start()..self.ends[row])
    }

    pub(crate) fn longest(&self) -> Option<usize> {
        (0..self.ends.len()).filter_map(|row| self.span(row)).map(|span| span.len()).max()
    }

    /// Makes the rows before this one null if they are missing. Returns the number of items so far.
    pub(crate) fn skip_to(&mut self, row: usize) -> usize {
        let count = self.ends.last().copied().unwrap_or(0);
        self.ends.resize(row, count);
        self.is_null.resize(row, true);
        count
    }

    /// Adds a list, with which there are `count` items in all.
    pub(crate) fn close(&mut self, count: usize) {
        self.ends.push(count);
        self.is_null.push(false);
    }
}

/// The index of a field, which is added at `expected` if it is new.
pub(crate) fn field(fields: &mut Vec<(String, Column)>, name: &str, expected: usize) -> usize {
    if fields.get(expected).is_some_and(|field| field.0 == name) {
        return expected;
    }
    fields.iter().position(|field| field.0 == name).unwrap_or_else(|| {
        fields.insert(expected, (name.into(), Column::Null));
        expected
    })
}

impl Column {
    /// Adds the rows of another column of the same field, so that its first becomes row `start`.
    pub(crate) fn put(&mut self, start: usize, other: Self) {
        if matches!(self, Self::Null) {
            *self = match &other {
                Self::Null => Self::Null,
                Self::Numbers(kind, _) => Self::Numbers(*kind, Vec::new()),
                Self::Texts(_) => Self::Texts(Vec::new()),
                Self::Lists(_) => Self::Lists(Lists::default()),
                Self::Fields(_) => Self::Fields(Vec::new()),
            };
        }
        match (self, other) {
            (_, Self::Null) => {}
            (Self::Numbers(_, own), Self::Numbers(_, other)) => {
                own.resize(start, f64::NAN);
                own.extend(other);
            }
            (Self::Texts(own), Self::Texts(other)) => {
                own.resize(start, None);
                own.extend(other);
            }
            (Self::Lists(own), Self::Lists(other)) => {
                let count = own.skip_to(start);
                own.ends.extend(other.ends.into_iter().map(|end| count + end));
                own.is_null.extend(other.is_null);
                own.items.put(count, *other.items);
            }
            (Self::Fields(own), Self::Fields(other)) => {
                let mut expected = 0;
                for (name, column) in other {
                    let index = field(own, &name, expected);
                    own[index].1.put(start, column);
                    expected = index + 1;
                }
            }
            _ => unreachable!("a field of a report has one type"),
        }
    }

    /// Leaves null in its place.
    pub(crate) fn take_field(&mut self, name: &str) -> Self {
        let Self::Fields(fields) = self else { return Self::Null };
        let found = fields.iter_mut().find(|field| field.0 == name);
        found.map(|field| std::mem::take(&mut field.1)).unwrap_or_default()
    }

    /// The items of one row, if this is a column of lists of texts.
    pub(crate) fn texts_in(&self, row: usize) -> impl Iterator<Item = &str> {
        let texts = match self {
            Self::Lists(lists) => match (&*lists.items, lists.span(row)) {
                (Self::Texts(texts), Some(span)) => texts.get(span),
                _ => None,
            },
            _ => None,
        };
        texts.into_iter().flatten().filter_map(Option::as_deref)
    }
}
