//! A control for each declared key, and the way back from what is typed in it to TOML.

use std::collections::BTreeMap;

use rd_plot::{Domain, Key};
use serde::Serialize;

use super::document::Toml;

/// A key whose values go no higher than this gets a linear slider.
const MODEST: f64 = 100.0;
/// Such a slider goes this far at least. Inches and points are seldom more.
const FIRST_STRETCH: f64 = 20.0;
/// A logarithmic slider reaches this many times beyond the values that it starts with.
const LOG_REACH: f64 = 20.0;
/// The probabilities of failure that a slider offers. Any other can be typed.
const EPSILONS: (f64, f64) = (1e-6, 0.99);

/// The fields are explained in `page/types.d.ts`.
#[derive(Serialize, Default)]
pub(super) struct Control {
    key: String,
    name: String,
    help: &'static str,
    input: &'static str,
    value: String,
    limit: usize,
    slider: Option<Slider>,
    numbers: Vec<f64>,
    range: Option<BTreeMap<String, String>>,
    choices: Vec<String>,
}

#[derive(Serialize)]
struct Slider {
    least: f64,
    most: f64,
    log: bool,
    whole: bool,
}

impl Control {
    /// `table` is the dotted key of the table that holds `key`, and `sources` are the config's.
    pub(super) fn new(table: &str, key: &Key, value: Option<&Toml>, sources: &[&str]) -> Self {
        let mut control = Self {
            key: format!("{table}.{}", key.name()),
            name: key.name().into(),
            help: key.help(),
            input: "text",
            value: match value {
                Some(Toml::Text(text)) if text.is_empty() => "false".into(),
                Some(Toml::Text(text)) if !text.contains('\n') => text.clone(),
                other => other.map(Toml::to_string).unwrap_or_default(),
            },
            limit: key.count().limit(),
            ..Self::default()
        };
        let is_list = matches!(value, Some(Toml::List(_)));
        match key.domain() {
            Domain::Number(least, most) => control.take_numbers(key, value, least, most),
            Domain::Whole(least, most) => {
                control.take_numbers(key, value, least as f64, most as f64)
            }
            Domain::Switch => control.input = "switch",
            Domain::Choice(words) | Domain::Place(words) if !is_list => control.offer(key, words),
            Domain::Source if !is_list => control.offer(key, sources),
            Domain::Label | Domain::Title => control.input = "label",
            // Any other value is typed as TOML.
            _ => {}
        }
        control
    }

    /// The switch of a series.
    pub(super) fn series(table: &str, id: &str, is_shown: bool) -> Self {
        let (key, value) = (format!("{table}.series.{id}.show"), is_shown.to_string());
        Self { key, name: id.into(), input: "series", value, ..Self::default() }
    }

    fn offer(&mut self, key: &Key, words: &[&str]) {
        let unset = key.default().is_none().then_some("");
        self.input = "choice";
        self.choices = unset.iter().chain(words).map(|&word| word.into()).collect();
        // The config may have it in another spelling.
        if !self.choices.contains(&self.value) {
            self.choices.push(self.value.clone());
        }
    }

    fn take_numbers(&mut self, key: &Key, value: Option<&Toml>, least: f64, most: f64) {
        let items: Vec<&Toml> = match value {
            Some(Toml::List(items)) => items.iter().collect(),
            Some(range @ Toml::Table(settings)) => {
                let text = |(name, value): &(String, Toml)| (name.clone(), value.to_string());
                self.range = Some(settings.iter().map(text).collect());
                ["from", "to"].iter().filter_map(|end| range.get(&[end])).collect()
            }
            other => other.into_iter().collect(),
        };
        self.input = "numbers";
        self.numbers = items.iter().filter_map(|item| item.to_string().parse().ok()).collect();
        let low = self.numbers.iter().copied().reduce(f64::min).unwrap_or(least.max(0.0));
        let high = self.numbers.iter().copied().fold(low, f64::max);
        let (from, to, log) = match () {
            () if key.name() == "epsilon" => (EPSILONS.0.min(low), EPSILONS.1.max(high), true),
            () if least >= -MODEST && most <= MODEST => {
                (least, (2.0 * high).max(FIRST_STRETCH), false)
            }
            () if least > 0.0 => (low / LOG_REACH, high * LOG_REACH, true),
            () => ((2.0 * low).min(0.0), (2.0 * high).max(0.5), false),
        };
        let whole = matches!(key.domain(), Domain::Whole(..));
        let (from, to) = if whole { (from.floor(), to.ceil()) } else { (from, to) };
        self.slider = Some(Slider { least: from.max(least), most: to.min(most), log, whole });
    }
}

/// What was typed for a key, as TOML. None unsets the key. As with `--set`, what is not TOML is text.
pub(super) fn typed(key: &Key, text: &str) -> Option<Toml> {
    let trimmed = text.trim();
    let value = match key.domain() {
        // A label of digits is still a label. One of several lines comes in quotes.
        Domain::Label | Domain::Title => Toml::value(trimmed).filter(|value| {
            ["true", "false"].contains(&trimmed) || value.texts().concat().contains('\n')
        }),
        Domain::Number(..) | Domain::Whole(..) => Toml::value(trimmed),
        _ => Toml::value(trimmed).or_else(|| Toml::value(&format!("[{trimmed}]"))),
    };
    (!trimmed.is_empty()).then(|| value.unwrap_or(Toml::Text(text.into())))
}
