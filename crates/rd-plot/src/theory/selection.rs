//! The key `bounds`: which bounds a figure draws, and what it calls them.

use std::sync::LazyLock;

use rd_core::{CriterionKind, FiniteSource, Model, Number, Question, Selection, Side};

use super::criterion;
use crate::parameters::Field;
use crate::recipe::keys;
use crate::{Domain, Error, Key, Mistake, Value};

/// More would be more lines than a figure can tell apart.
const MAX_SELECTIONS: usize = 8;

/// The name of every selection that some source has under some criterion.
static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let of_model = |model: &Model| {
        let values = model.parameters().iter().map(|it| Number::from(it.usual_range().1));
        model.source(&values.collect::<Vec<_>>()).map(Question::about)
    };
    let models = [Model::BERNOULLI].into_iter().chain(Model::NAMED.iter().copied());
    let finite = FiniteSource::hamming(&[0.5, 0.3, 0.2]).map(Question::new);
    let mut names: Vec<&str> = Vec::new();
    for question in models.map(of_model).chain([finite]).flatten() {
        let under =
            |&kind: &CriterionKind| question.clone().with_criterion(kind).available_bounds();
        for name in CriterionKind::ALL.iter().flat_map(under).map(|it| it.to_string()) {
            if !names.contains(&name.as_str()) {
                names.push(name.leak());
            }
        }
    }
    names
});

/// The names that the key gives. Which of them a source has is known only with the source.
pub(crate) struct Names(Vec<String>);

impl Field for Names {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match values {
            [Some(Value::Text(name))] => Some(Ok(Self(vec![name.clone()]))),
            _ => Some(Field::read(values)?.map(Self)),
        }
    }
}

impl Names {
    pub(crate) fn key(default: Selection) -> Key {
        let help = "The bounds to use: \"best\", \"classical\", \"tight\", a name that `rdfig rate --all` prints, or a list of these";
        Key::new(keys::BOUNDS, help, Domain::Choices(&NAMES)).or(Value::Text(default.to_string()))
    }

    /// The selections, if the source of the question has them all under its criterion.
    pub(crate) fn resolve(&self, question: &Question) -> Result<Vec<Selection>, Mistake> {
        if question.channel().is_none() {
            criterion::check(question.criterion(), question.source())?;
        }
        if self.0.len() > MAX_SELECTIONS {
            return Err(Mistake::new(
                keys::BOUNDS,
                format!("has {} names; the limit is {MAX_SELECTIONS}", self.0.len()),
            ));
        }
        let available = question.available_bounds();
        let find = |name: &String| {
            available.iter().copied().find(|it| it.to_string() == *name).ok_or_else(|| {
                let whose = match question.channel() {
                    Some(_) => "over a channel".into(),
                    None => format!(
                        "of the {} under the {} criterion",
                        question.source().name(),
                        question.criterion().name()
                    ),
                };
                let all: Vec<String> = available.iter().map(|it| format!("\"{it}\"")).collect();
                Mistake::new(
                    keys::BOUNDS,
                    format!("names \"{name}\", but the bounds {whose} are {}", all.join(", ")),
                )
            })
        };
        self.0.iter().map(find).collect()
    }
}

/// Whether a figure with these settings draws the best pair by default, in place of the classical.
pub(crate) fn defaults_to_best(settings: &[(&str, Value)]) -> bool {
    settings.iter().any(|setting| match setting {
        (keys::SOURCE, Value::Sources(sources)) => {
            sources.iter().any(|source| source.theory.as_bernoulli().is_none())
        }
        (keys::CRITERION, value) => Some(value) != criterion::key().default(),
        _ => false,
    })
}

/// What stands before the ids of one of these selections: nothing if it is alone.
pub(crate) fn prefix(selection: Selection, all: &[Selection]) -> String {
    if all.len() > 1 { format!("{selection}_") } else { String::new() }
}

/// The id of each bound that these selections give.
pub(crate) fn sides(all: &[Selection]) -> impl Iterator<Item = (String, Selection, Side)> {
    let both = all.iter().flat_map(|&selection| Side::BOTH.map(|side| (selection, side)));
    both.filter(|(it, side)| it.has(*side))
        .map(|(it, side)| (prefix(it, all) + side.name(), it, side))
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// As a legend calls one bound.
pub(crate) fn label(selection: Selection, side: Side, all: &[Selection]) -> String {
    capitalised(&match selection {
        Selection::Method(method) => format!("{}: {}", side.name(), method.text()),
        Selection::Best | Selection::Classical if all.len() == 1 => side.name().into(),
        pair => format!("{pair} {}", side.name()),
    })
}

/// As a title calls them all.
pub(crate) fn subject(all: &[Selection]) -> String {
    match all {
        [pair @ (Selection::Classical | Selection::Tight)] => {
            capitalised(&format!("{pair} bounds"))
        }
        _ => "Bounds".into(),
    }
}

/// How far their rates may differ between machines, in bits per symbol.
pub(crate) fn noise(all: &[Selection]) -> f64 {
    crate::number::largest(all.iter().map(|selection| match selection {
        Selection::Classical => 1e-10,
        Selection::Tight => 1e-6,
        _ => 1e-3,
    }))
}
