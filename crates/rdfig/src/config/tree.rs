//! TOML as a tree in which each value remembers where it was written.

use std::ops::Range;

/// A stretch of the config file, or of a `--set`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) document: usize,
    pub(super) span: Range<usize>,
}

#[derive(Debug, Clone)]
pub(super) struct Node {
    /// The dotted key that leads to it.
    pub(super) path: String,
    pub(super) place: Place,
    pub(super) data: Data,
}

#[derive(Debug, Clone)]
pub(super) enum Data {
    Number(f64),
    Switch(bool),
    Text(String),
    Date,
    List(Vec<Node>),
    /// In the order of the file.
    Table(Vec<Entry>),
}

#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub(super) key: String,
    pub(super) place: Place,
    pub(super) node: Node,
}

impl Node {
    /// None, unless it is a table.
    pub(super) fn entries(&self) -> &[Entry] {
        if let Data::Table(entries) = &self.data { entries } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    /// The items of a list, or else the value itself.
    pub(super) fn items(&self) -> &[Self] {
        if let Data::List(items) = &self.data { items } else { std::slice::from_ref(self) }
    }

    /// What lies at the end of a path of keys, in which a number from 1 picks an item of a list.
    pub(super) fn descend(&self, path: &[String]) -> Option<&Self> {
        path.iter().try_fold(self, |node, key| {
            node.get(key).or_else(|| node.items().get(key.parse::<usize>().ok()?.checked_sub(1)?))
        })
    }

    /// The dotted key of the innermost key or value that was written at `place`.
    pub(super) fn key_at(&self, place: &Place) -> Option<&str> {
        let inner = match &self.data {
            Data::List(items) => items.iter().find_map(|item| item.key_at(place)),
            _ => self.entries().iter().find_map(|Entry { place: key, node, .. }| {
                node.key_at(place).or((key == place).then_some(&node.path))
            }),
        };
        inner.or((self.place == *place && !self.path.is_empty()).then_some(&self.path))
    }
}
