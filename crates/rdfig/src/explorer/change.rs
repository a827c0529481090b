//! One change that the user made on the page: a dotted key, and what was typed for it.
//!
//! Only a key that has a control can be changed, so a request cannot name a file.

use rd_core::Model;
use rd_plot::{Domain, Edits, Key};
use toml_edit::{Item, Value};

use super::document;
use crate::config::keys;

/// The keys of a series that have controls.
const SERIES_KEYS: [&str; 6] = ["show", "formula", "label", "colour", "line", "marker"];
/// The value of `source` that chooses the Bernoulli source, even if `[defaults]` names another.
pub(super) const BERNOULLI: &str = "false";

#[derive(Clone)]
pub(super) struct Change<'a> {
    pub(super) dotted: &'a str,
    pub(super) text: &'a str,
    /// The table that holds the key.
    pub(super) table: Vec<&'a str>,
    pub(super) key: Key,
}

/// The keys outside the figures and sources that have a control, each with its table.
pub(super) fn shared_keys() -> impl Iterator<Item = (&'static str, Key)> {
    let resolution = keys::output().into_iter().filter(|key| key.name() == "dpi");
    let style = keys::style().into_iter().map(|key| ("style", key));
    style.chain(resolution.map(|key| ("output", key)))
}

/// The parameters of a source of the config, if it has a model.
pub(super) fn source_keys(config: &Item, name: &str) -> Vec<Key> {
    let model = document::texts(config, &["source", name, "model"]).concat();
    Model::named(&model.trim().to_lowercase()).map(keys::parameters).unwrap_or_default()
}

pub(super) fn series_keys() -> Vec<Key> {
    let all = Edits::series_keys();
    SERIES_KEYS
        .iter()
        .filter_map(|name| all.iter().find(|key| key.name() == *name).cloned())
        .collect()
}

impl<'a> Change<'a> {
    /// None if no control has this key. `keys` gives the keys of a table that have controls.
    pub(super) fn new(
        dotted: &'a str,
        text: &'a str,
        keys: impl Fn(&[&str]) -> Vec<Key>,
    ) -> Option<Self> {
        // The id of a series may have dots of its own.
        let (table, name) = dotted.rsplit_once('.')?;
        let table: Vec<&str> = table.splitn(4, '.').collect();
        let key = keys(&table).into_iter().find(|key| key.name() == name)?;
        Some(Self { dotted, text, table, key })
    }

    /// The figure and the id of the series that it changes, if it changes one.
    pub(super) fn series(&self) -> Option<(&'a str, &'a str)> {
        if let [_, figure, _, id] = self.table[..] { Some((figure, id)) } else { None }
    }

    pub(super) fn apply(&self, excerpt: &mut Item) {
        let path = |name| [&self.table[..], &[name]].concat();
        let value = match self.key.name() {
            "show" => (self.text == "false").then(|| false.into()),
            _ => self.value(),
        };
        if self.key.name() == "colour" {
            document::remove(excerpt, &path("color"));
        }
        match value {
            Some(value) => document::set(excerpt, &path(self.key.name()), value),
            None => drop(document::remove(excerpt, &path(self.key.name()))),
        }
        if self.series().is_some() {
            for table in [&self.table[..], &self.table[..3]] {
                if document::names(excerpt, table).is_empty() {
                    document::remove(excerpt, table);
                }
            }
        }
    }

    /// What was typed, as TOML. None unsets the key. As with `--set`, what is not TOML is text.
    pub(super) fn value(&self) -> Option<Value> {
        let trimmed = self.text.trim();
        let parsed = trimmed.parse::<Value>().ok();
        let value = match self.key.domain() {
            // A label of digits is still a label. One of several lines comes in quotes.
            Domain::Label | Domain::Title => parsed.filter(|value| {
                value.is_bool() || value.as_str().is_some_and(|text| text.contains('\n'))
            }),
            Domain::Number(..) | Domain::Whole(..) => parsed,
            Domain::Formula | Domain::Channel => None,
            _ => parsed.or_else(|| format!("[{trimmed}]").parse().ok()),
        };
        (!trimmed.is_empty()).then(|| value.unwrap_or_else(|| self.text.into()))
    }
}
