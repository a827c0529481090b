//! What a figure can be told: its keys, their values, and the typed fields that code reads.

mod field;
mod key;
mod source;
mod value;

pub(crate) use field::{Field, Parameters, Sweep, choices, parameters};
pub use key::{Count, Domain, Key};
pub use source::Source;
pub use value::{Range, Spacing, Value};

use std::fmt;

use rd_chart::Label;

use crate::Mistake;

/// The checked value of each key that has one, in the order of the keys.
#[derive(Debug, Clone, Default)]
pub(crate) struct Values(Vec<(&'static str, Value)>);

impl Values {
    /// Checks settings against the keys of `owner`, and fills in defaults. Of two settings of a
    /// key, the later holds.
    pub(crate) fn check(
        owner: &str,
        keys: &[Key],
        settings: &[(&str, Value)],
    ) -> Result<Self, Vec<Mistake>> {
        let unknown =
            settings.iter().filter(|(name, _)| keys.iter().all(|key| key.name() != *name));
        let mut mistakes: Vec<_> = unknown
            .map(|(name, _)| Mistake::new(name, format!("is not a key of {owner}")))
            .collect();
        let mut values = Vec::new();
        for key in keys {
            let given = settings.iter().rfind(|(name, _)| *name == key.name());
            match given.map(|(_, value)| value).or(key.default()).map(|v| key.admit(v.clone())) {
                Some(Ok(value)) => values.push((key.name(), value)),
                Some(Err(message)) => mistakes.push(Mistake::new(key.name(), message)),
                None => {}
            }
        }
        if mistakes.is_empty() { Ok(Self(values)) } else { Err(mistakes) }
    }

    /// Adds values for some of the keys that have none.
    pub(crate) fn complete(&mut self, keys: &[Key], more: Vec<(&'static str, Value)>) {
        self.0.extend(more);
        self.0.sort_by_key(|(name, _)| keys.iter().position(|key| key.name() == *name));
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    pub(crate) fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.0.iter_mut().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    /// A struct whose keys are among those that the values were checked against.
    pub(crate) fn read<T: Parameters>(&self) -> Result<T, Vec<Mistake>> {
        T::read(self).map_err(|error| vec![Mistake::new("", format!("cannot be read: {error}"))])
    }

    /// A warning for each text that has TeX where it is not typeset.
    pub(crate) fn stray_commands(&self) -> Vec<Mistake> {
        let is_stray =
            |value: &Value| matches!(value, Value::Text(text) if Label::has_stray_command(text));
        let message = "has a TeX command outside `$…$`, which is drawn as typed";
        self.iter()
            .filter(|(_, value)| is_stray(value))
            .map(|(key, _)| Mistake::new(key, message))
            .collect()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.0.iter().map(|(name, value)| (*name, value))
    }
}

/// Each `key = value`, after a semicolon.
impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(name, value)| write!(f, "; {name} = {value}"))
    }
}
