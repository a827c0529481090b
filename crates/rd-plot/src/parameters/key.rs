use super::{Range, Spacing, Value};
use crate::number::plain;
use rd_chart::{Colour, Label, Theme};

const COLOUR: &str = "a colour such as \"#7b3294\", or a CSS name such as \"teal\"";

const MAX_TICKS: usize = 50;
const MAX_LEVELS: usize = 30;
const MAX_STEPS: usize = 30;

/// What one item of a key's value may be.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// A number from the first to the second.
    Number(f64, f64),
    /// A whole number from the first to the second.
    Whole(usize, usize),
    /// True or false.
    Switch,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Text with `$math$`.
    Label,
    /// A label, or a switch for the figure's own text.
    Title,
    /// The two ends of an axis, in either order.
    Interval,
    /// A [`Source`](crate::Source).
    Source,
    /// Text that [`Colour::parse`] reads.
    Colour,
    /// A colour, or `transparent`.
    Background,
    /// One text of several colours, with spaces between them.
    Palette,
    /// Places along an axis, or none.
    Ticks,
    /// The values at which contours are drawn, or a switch for round ones.
    Levels,
    /// A list of the ids of series.
    Ids,
    /// A list of labels, one for each tick.
    Labels,
    /// A list of steps, each of which is a list of the ids of series.
    Steps,
    /// One of these words, or two numbers from 0 to 1: the shares of a frame's width and height.
    Place(&'static [&'static str]),
    /// An x and a y.
    Point,
    /// One number, or the two ends of a span.
    Span,
    /// One of these words, or a list of them.
    Choices(&'static [&'static str]),
    /// The text of a [`Formula`](crate::Formula). The figure checks it, since it knows the names.
    Formula,
    /// Text that reads as an [`rd_core::Channel`].
    Channel,
}

/// How many items a key takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// Just one.
    One,
    /// One for each curve or panel.
    Curves,
    /// The points along an axis.
    Sweep,
    /// As the figure's other keys decide: one, a family or an axis. One may also be a formula.
    Any,
}

impl Count {
    /// The most items.
    pub fn limit(self) -> usize {
        match self {
            Self::One => 1,
            Self::Curves => 12,
            Self::Sweep | Self::Any => Range::MAX_POINTS,
        }
    }
}

/// One setting: its name, its meaning, and the values that it allows.
#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    name: &'static str,
    help: &'static str,
    domain: Domain,
    count: Count,
    default: Option<Value>,
    is_own_only: bool,
}

impl Key {
    /// A key of one item, with no default.
    pub fn new(name: &'static str, help: &'static str, domain: Domain) -> Self {
        Self { name, help, domain, count: Count::One, default: None, is_own_only: false }
    }

    /// The same key with a default.
    #[must_use]
    pub fn or(self, default: Value) -> Self {
        Self { default: Some(default), ..self }
    }

    pub(crate) fn curves(self, default: &[f64]) -> Self {
        self.counted(Count::Curves).or(Value::List(default.to_vec()))
    }

    pub(crate) fn counted(self, count: Count) -> Self {
        Self { count, ..self }
    }

    /// The same key, which only a figure's own table may set.
    pub(crate) fn own_only(self) -> Self {
        Self { is_own_only: true, ..self }
    }

    /// Whether one value for many figures, in a config's `[defaults]`, may set it.
    pub fn takes_shared_default(&self) -> bool {
        matches!(self.count, Count::One | Count::Any) && !self.is_own_only
    }

    pub(crate) fn sweep(self, default: Option<Range>) -> Self {
        let default = default.map(|range| Range { is_spacing_usual: true, ..range });
        Self { default: default.map(Value::Range), ..self.counted(Count::Sweep) }
    }

    /// Its name in a config.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it means.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// What an item may be.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// How many items it takes.
    pub fn count(&self) -> Count {
        self.count
    }

    /// Its value if none is given. Without one, the figure chooses.
    pub fn default(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    /// What it allows, in words that follow "must be".
    pub fn allowed(&self) -> String {
        let item = match self.domain {
            Domain::Number(least, most) => {
                format!("a number from {} to {}", plain(least), plain(most))
            }
            Domain::Whole(least, most) => format!("a whole number from {least} to {most}"),
            Domain::Switch => "true or false".into(),
            Domain::Choice(words) => format!("one of \"{}\"", words.join("\", \"")),
            Domain::Label => "text, with any mathematics between dollar signs".into(),
            Domain::Title => "text, or false for none".into(),
            Domain::Interval => "two numbers, such as [0, 0.5]".into(),
            Domain::Ticks => format!("a list of up to {MAX_TICKS} numbers, or false for none"),
            Domain::Levels => format!("true, false, or a list of up to {MAX_LEVELS} numbers"),
            Domain::Ids => "a list of ids of series, such as [\"mine\", \"converse\"]".into(),
            Domain::Labels => format!("a list of up to {MAX_TICKS} texts"),
            Domain::Steps => format!(
                "a list of 1 to {MAX_STEPS} steps, each a list of ids of series, such as [[\"limit\"], [\"converse\", \"achievability\"]]"
            ),
            Domain::Place(words) => format!(
                "one of \"{}\", or two numbers from 0 to 1, such as [0.6, 0.8]",
                words.join("\", \"")
            ),
            Domain::Choices(words) => {
                format!("one of \"{}\", or a list of them", words.join("\", \""))
            }
            Domain::Formula => "a formula in quotes, such as \"R + sqrt(V / n)\"".into(),
            Domain::Channel => {
                "a channel such as \"bsc:0.11\", \"bec:0.5\", \"awgn:1\" or \"awgn:3dB\"".into()
            }
            Domain::Point => "an x and a y, such as [900, 0.54]".into(),
            Domain::Span => "a number, or the two ends of a span, such as [100, 300]".into(),
            Domain::Source => "the name of a [source.NAME] table".into(),
            Domain::Colour => COLOUR.into(),
            Domain::Background => format!("\"transparent\" or {COLOUR}"),
            Domain::Palette => {
                format!("a list of 1 to {} items, each {COLOUR}", Theme::MAX_PALETTE)
            }
        };
        match (self.count, self.domain) {
            (Count::One, _) => item,
            (count, Domain::Source) => format!("{item}, or a list of up to {}", count.limit()),
            (count, _) => format!("{item}, or a list or range of up to {} of them", count.limit()),
        }
    }

    /// Checks a value, and fills in what a range leaves out.
    ///
    /// # Errors
    /// What is wrong, as a sentence whose subject is the key.
    pub fn admit(&self, value: Value) -> Result<Value, String> {
        let refusal = || format!("must be {}", self.allowed());
        match (self.domain, &value) {
            (Domain::Number(..) | Domain::Whole(..), Value::Number(number))
                if self.holds(*number) =>
            {
                Ok(())
            }
            (Domain::Number(..) | Domain::Whole(..), Value::List(numbers))
                if self.count != Count::One =>
            {
                self.check_count(numbers.len())?;
                check_distinct(numbers.iter().map(|&number| plain(number)))?;
                numbers.iter().all(|&number| self.holds(number)).then_some(()).ok_or_else(refusal)
            }
            (Domain::Number(..) | Domain::Whole(..), Value::Range(range))
                if self.count != Count::One =>
            {
                if !(self.holds(range.from) && self.holds(range.to)) {
                    return Err(refusal());
                }
                return self.complete(*range).map(Value::Range);
            }
            (Domain::Switch | Domain::Title | Domain::Levels, Value::Switch(_)) => Ok(()),
            (Domain::Choice(words) | Domain::Place(words), Value::Text(word))
                if words.contains(&word.as_str()) =>
            {
                Ok(())
            }
            (Domain::Label | Domain::Title, Value::Text(text)) => Label::check(text),
            (Domain::Background, Value::Text(text)) if text == "transparent" => Ok(()),
            (Domain::Colour | Domain::Background, Value::Text(text)) => {
                Colour::parse(text).map(drop).ok_or_else(refusal)
            }
            (Domain::Palette, Value::Text(text)) => {
                let colours: Option<Vec<_>> = text.split_whitespace().map(Colour::parse).collect();
                let fits = |colours: &Vec<_>| (1..=Theme::MAX_PALETTE).contains(&colours.len());
                colours.filter(fits).map(drop).ok_or_else(refusal)
            }
            (Domain::Interval | Domain::Span, Value::List(ends)) if ends.len() == 2 => {
                check_interval(ends[0], ends[1])
            }
            (Domain::Ticks, Value::List(ticks))
                if ticks.len() <= MAX_TICKS && ticks.iter().all(is_on_an_axis) =>
            {
                check_distinct(ticks.iter().map(|&tick| plain(tick)))
            }
            (Domain::Levels, Value::List(levels))
                if levels.len() <= MAX_LEVELS && levels.iter().all(is_on_an_axis) =>
            {
                check_distinct(levels.iter().map(|&level| plain(level)))
            }
            (Domain::Span, Value::Number(number)) if is_on_an_axis(number) => Ok(()),
            (Domain::Point, Value::List(pair))
                if pair.len() == 2 && pair.iter().all(is_on_an_axis) =>
            {
                Ok(())
            }
            (Domain::Place(_), Value::List(shares))
                if shares.len() == 2 && shares.iter().all(|share| (0.0..=1.0).contains(share)) =>
            {
                Ok(())
            }
            (Domain::Number(..) | Domain::Whole(..), Value::Text(_))
                if self.count == Count::Any =>
            {
                Ok(())
            }
            (Domain::Formula, Value::Text(_)) => Ok(()),
            (Domain::Channel, Value::Text(text)) => text
                .parse::<rd_core::Channel>()
                .map(drop)
                .map_err(|error| format!("cannot be used: {error}")),
            (Domain::Choices(words), Value::Text(word)) if words.contains(&word.as_str()) => Ok(()),
            (Domain::Choices(words), Value::Texts(list))
                if list.iter().all(|word| words.contains(&word.as_str())) =>
            {
                self.clone().counted(Count::Curves).check_count(list.len())?;
                check_distinct(list.iter().cloned())
            }
            (Domain::Ids, Value::Texts(ids)) => check_distinct(ids.iter().cloned()),
            (Domain::Labels, Value::Texts(labels)) if labels.len() <= MAX_TICKS => {
                labels.iter().try_for_each(|label| Label::check(label))
            }
            (Domain::Steps, Value::Steps(steps)) if (1..=MAX_STEPS).contains(&steps.len()) => {
                check_distinct(steps.iter().flatten().cloned())
            }
            (Domain::Source, Value::Sources(sources)) => {
                self.check_count(sources.len())?;
                check_distinct(sources.iter().map(|source| source.name.clone()))?;
                let is_word = |name: &str| {
                    name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
                };
                sources.iter().all(|source| is_word(&source.name)).then_some(()).ok_or_else(refusal)
            }
            _ => Err(refusal()),
        }?;
        Ok(value)
    }

    fn holds(&self, number: f64) -> bool {
        match self.domain {
            Domain::Number(least, most) => (least..=most).contains(&number),
            Domain::Whole(least, most) => {
                (least as f64..=most as f64).contains(&number) && number.fract() == 0.0
            }
            _ => false,
        }
    }

    fn check_count(&self, items: usize) -> Result<(), String> {
        match self.count.limit() {
            _ if items == 0 => Err("is an empty list, so there is nothing to draw".into()),
            1 if items > 1 => Err("takes one value in this figure, not several".into()),
            limit if items > limit => Err(format!("has {items} values; the limit is {limit}")),
            _ => Ok(()),
        }
    }

    fn complete(&self, mut range: Range) -> Result<Range, String> {
        check_order(range.from, range.to)?;
        let usual = match (&self.default, self.count) {
            (Some(Value::Range(default)), _) => *default,
            (_, Count::Sweep) => range.with_points(201),
            (_, Count::Any) => range,
            _ => range.with_points(4),
        };
        range.points = range.points.or(usual.points);
        range.is_spacing_usual |= range.spacing.is_none();
        range.spacing = range.spacing.or(usual.spacing);
        if range.points.is_some_and(|points| points < 2) {
            return Err(
                "needs at least 2 points in a range; for one value, write the number alone".into(),
            );
        }
        self.check_count(range.points.unwrap_or(2))?;
        if range.spacing == Some(Spacing::Log) && range.from <= 0.0 {
            return Err("has log spacing, so it must start above 0".into());
        }
        Ok(range)
    }
}

/// The key of a source's parameter, as its model declares it.
impl From<&rd_core::Parameter> for Key {
    fn from(parameter: &rd_core::Parameter) -> Self {
        let domain = match parameter.range() {
            (least, most) if parameter.is_whole() => Domain::Whole(least as usize, most as usize),
            (least, most) => Domain::Number(least, most),
        };
        Self {
            default: parameter.default().map(Value::Number),
            ..Self::new(parameter.name(), parameter.help(), domain)
        }
    }
}

fn is_on_an_axis(number: &f64) -> bool {
    number.abs() <= 1e100
}

fn check_order(from: f64, to: f64) -> Result<(), String> {
    let (first, second) = (plain(from), plain(to));
    if from > to {
        Err(format!("runs backward, from {first} to {second}; swap the two ends"))
    } else if from == to {
        Err(format!("starts and ends at {first}; the second end must be the larger"))
    } else {
        Ok(())
    }
}

fn check_interval(from: f64, to: f64) -> Result<(), String> {
    if !(from.abs() <= 1e100 && to.abs() <= 1e100) {
        return Err("must have both ends from -1e100 to 1e100".into());
    }
    if from == to {
        return Err(format!("starts and ends at {}; the two ends must differ", plain(from)));
    }
    if (to - from).abs() < (1e-9 * from.abs().max(to.abs())).max(1e-100) {
        return Err(
            "is too narrow to label: its ends must differ within their first nine digits".into()
        );
    }
    Ok(())
}

fn check_distinct(items: impl Iterator<Item = String>) -> Result<(), String> {
    let mut seen = std::collections::HashSet::new();
    match items.into_iter().find(|item| !seen.insert(item.clone())) {
        Some(item) => Err(format!("lists {item} twice")),
        None => Ok(()),
    }
}
