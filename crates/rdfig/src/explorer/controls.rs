//! The control of one key, as its declaration calls for.

use std::collections::BTreeMap;

use rd_plot::{Count, Domain, Key};
use serde::Serialize;
use toml_edit::Value;

use super::change::BERNOULLI;
use super::slider::Slider;

/// The fields are explained in `page/types.d.ts`.
#[derive(Serialize, Default)]
#[serde(rename_all = "camelCase")]
pub(super) struct Control {
    pub(super) key: String,
    pub(super) name: String,
    pub(super) help: &'static str,
    pub(super) input: &'static str,
    pub(super) value: String,
    pub(super) items: Vec<String>,
    pub(super) limit: usize,
    pub(super) slider: Option<Slider>,
    pub(super) range: Option<BTreeMap<String, String>>,
    pub(super) choices: Vec<(String, String)>,
    pub(super) parts: Vec<Self>,
    pub(super) is_role: bool,
}

/// A value as it would be typed in a box.
fn as_typed(value: &Value) -> String {
    match value.as_str() {
        Some(text) if text.contains('\n') => serde_json::Value::from(text).to_string(),
        Some(text) => text.into(),
        None => value.to_string().trim().into(),
    }
}

impl Control {
    /// `table` is the dotted key of the table that holds `key`.
    pub(super) fn new(table: &str, key: &Key, value: Option<&Value>) -> Self {
        let mut control = Self {
            key: format!("{table}.{}", key.name()),
            name: key.name().into(),
            help: key.help(),
            // What has no input of its own is typed as TOML.
            input: "text",
            value: value.map(as_typed).unwrap_or_default(),
            limit: key.count().limit(),
            ..Self::default()
        };
        control.items = match value {
            Some(Value::Array(items)) => items.iter().map(as_typed).collect(),
            Some(Value::InlineTable(range)) => {
                let as_toml = |value: &Value| value.to_string().trim().to_owned();
                control.range =
                    Some(range.iter().map(|(name, value)| (name.into(), as_toml(value))).collect());
                ["from", "to"].iter().filter_map(|end| range.get(end)).map(as_typed).collect()
            }
            other => other.map(as_typed).into_iter().collect(),
        };
        match key.domain() {
            Domain::Number(..) | Domain::Whole(..) => control.input = "numbers",
            Domain::Switch => control.input = "switch",
            Domain::Colour | Domain::Background => control.input = "colour",
            Domain::Choice(words) | Domain::Place(words) => {
                let unset = key.default().is_none().then_some(("", "(default)"));
                control.offer(key, unset, words);
            }
            Domain::Choices(words) => control.offer(key, None, words),
            Domain::Formula => control.input = "formula",
            Domain::Label | Domain::Title => {
                control.input = "label";
                if value.and_then(Value::as_str) == Some("") {
                    control.value = "false".into();
                }
            }
            _ => {}
        }
        control.with_own_range(key, None)
    }

    /// The same control, with a slider over the range that the figure's source gives its key.
    pub(super) fn with_own_range(self, key: &Key, own: Option<(f64, f64)>) -> Self {
        let numbers: Vec<f64> = self.items.iter().filter_map(|item| item.parse().ok()).collect();
        Self { slider: Slider::new(key, &numbers, own), ..self }
    }

    /// The same control, as a choice among the config's sources and the Bernoulli source.
    pub(super) fn with_sources(mut self, key: &Key, sources: &[&str]) -> Self {
        if self.value.is_empty() {
            (self.value, self.items) = (BERNOULLI.into(), vec![BERNOULLI.into()]);
        }
        self.offer(key, Some((BERNOULLI, "Bernoulli (p)")), sources);
        self
    }

    /// The same control, with only these of the words that its key takes.
    pub(super) fn with_words(mut self, key: &Key, words: &[String]) -> Self {
        self.offer(key, None, &words.iter().map(String::as_str).collect::<Vec<_>>());
        self
    }

    /// `first` is the value and the name of a choice that excludes all others.
    fn offer(&mut self, key: &Key, first: Option<(&str, &str)>, words: &[&str]) {
        let takes_one = key.count() == Count::One && !matches!(key.domain(), Domain::Choices(_));
        self.input = if takes_one { "choice" } else { "choices" };
        let choices = first.into_iter().chain(words.iter().map(|&word| (word, word)));
        self.choices = choices.map(|(value, name)| (value.into(), name.into())).collect();
        // The value may be a pair of numbers, or a word that is refused.
        let chosen = if takes_one { std::slice::from_ref(&self.value) } else { &self.items };
        for value in chosen {
            if self.choices.iter().all(|choice| choice.0 != *value) {
                self.choices.push((value.clone(), value.clone()));
            }
        }
    }
}
