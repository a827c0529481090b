//! What a figure can be told: its keys, their values, and the typed fields that code reads.

mod field;
mod key;
mod value;

pub(crate) use field::{Field, Parameters, Sweep, choices, parameters};
pub use key::{Count, Domain, Key};
pub use value::{Range, Source, Spacing, Value};

use crate::Problem;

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
    ) -> Result<Self, Vec<Problem>> {
        let unknown =
            settings.iter().filter(|(name, _)| keys.iter().all(|key| key.name() != *name));
        let mut problems: Vec<_> = unknown
            .map(|(name, _)| Problem::new(name, format!("is not a key of {owner}")))
            .collect();
        let mut values = Vec::new();
        for key in keys {
            let given = settings.iter().rfind(|(name, _)| *name == key.name());
            match given.map(|(_, value)| value).or(key.default()).map(|v| key.admit(v.clone())) {
                Some(Ok(value)) => values.push((key.name(), value)),
                Some(Err(message)) => problems.push(Problem::new(key.name(), message)),
                None => {}
            }
        }
        if problems.is_empty() { Ok(Self(values)) } else { Err(problems) }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (*name, value))
    }
}
