//! Any question of the theory, asked along axes: what `sweep`, `heatmap` and `[value.NAME]` share.

mod choose;
mod inputs;
mod readings;

use rd_core::{Channel, Quantity, Question, Selection};

pub(crate) use choose::usual_range;
pub(crate) use inputs::{CHANNEL, Inputs};

use super::approximation::Approximation;
use super::samples::{Samples, rounding_warning};
use super::setting::{Point, Setting, typeset};
use super::variable::Variable;
use super::{criterion, selection};
use crate::parameters::Sweep;
use crate::recipe::{Sketch, Title, keys};
use crate::{Error, Formula, Mistake, Source, Value};

/// The values that the axes and the family have at one point.
pub(crate) type Place = Vec<(&'static str, f64)>;

/// A checked question, with a value, some values or a formula for each of its variables.
pub(crate) struct Study {
    pub(crate) unknown: Quantity,
    pub(crate) selections: Vec<Selection>,
    pub(crate) approximation: Approximation,
    pub(crate) axes: Vec<(Variable, Sweep)>,
    /// Each other variable that has several values, with them.
    pub(crate) lists: Vec<(Variable, Vec<f64>)>,
    /// The values that were not given, and that the study chose.
    pub(crate) chosen: Vec<(&'static str, Value)>,
    /// The keys that have no effect.
    pub(crate) idle: Vec<Mistake>,
    /// The question at a point in the middle of everything.
    pub(crate) typical: Question,
    pub(crate) setting: Setting,
    source: Option<Source>,
    given: Vec<(Variable, Value)>,
}

impl Study {
    /// The question at a place. There is none where a formula's value is out of its key's range.
    pub(crate) fn question(&self, place: &[(&'static str, f64)]) -> Option<Question> {
        let question = at(&self.typical, &self.setting.point(place), self.unknown).ok()?;
        // A source may become another at the end of a range, as two symbols are bits.
        let available = question.available_bounds();
        let selections = self.selections.iter().copied().filter(|it| available.contains(it));
        Some(question.with_bounds(selections))
    }

    /// The answers at these places, and warnings of what was done to get them.
    pub(crate) fn ask(
        &self,
        places: &[Place],
        has_bounds: bool,
    ) -> Result<(Samples, Vec<Mistake>), Error> {
        let questions = places.iter().map(|place| {
            let question = self.question(place)?;
            let quick = question.clone().with_bounds([]);
            // A value that was typed has been checked, but a formula may give any.
            let is_sound = !self.setting.has_formulas() || quick.find(self.unknown).is_ok();
            is_sound.then_some(if has_bounds { question } else { quick })
        });
        let questions: Vec<Option<Question>> = questions.collect();
        let unasked = questions.iter().filter(|question| question.is_none()).count();
        let formula =
            self.given.iter().find(|it| matches!(it.1, Value::Text(_))).filter(|_| unasked > 0);
        let gaps = formula.map(|(variable, _)| {
            let message = format!(
                "gives no allowed value at {unasked} of {} points, which are left as gaps",
                places.len()
            );
            Mistake::new(variable.name(), message)
        });
        Ok((
            Samples::ask(&questions, self.unknown)?,
            gaps.into_iter().chain(rounding_warning(&questions)).collect(),
        ))
    }

    /// The approximation at a place.
    pub(crate) fn approximate(&self, place: &[(&'static str, f64)]) -> Option<f64> {
        self.question(place)?.with_bounds([]).find(self.unknown).ok()?.approximation()
    }

    /// A sketch of this plot, with what every picture of the study must say.
    pub(crate) fn sketch(&self, subject: String, plot: rd_chart::Plot) -> Sketch {
        Sketch::new(Title::new(subject, self.fixed()), [plot])
            .with_notes(criterion::note(self.approximation.criterion))
    }

    /// How far a bound may differ between machines, if it is about this large.
    pub(crate) fn noise(&self, size: f64) -> f64 {
        match self.unknown {
            Quantity::Rate => selection::noise(&self.selections),
            // A search ends within its tolerance, which may fall on either side of a step.
            _ => 1e-3 * size,
        }
    }

    /// What holds for the whole figure, as a title states it.
    fn fixed(&self) -> Vec<String> {
        let point = self.setting.point(&[]);
        let source = match (&self.source, self.typical.source().declaration()) {
            (Some(source), None) => Some(format!("the source “{}”", source.name.replace('_', " "))),
            (_, Some((model, _))) if model != rd_core::Model::BERNOULLI => {
                Some(model.phrase().into())
            }
            _ => None,
        };
        let stated = |variable: Variable| match self.given.iter().find(|it| it.0 == variable) {
            Some((_, Value::Text(formula))) => Some(format!(
                "${} = {}$",
                variable.symbol(),
                typeset(&Formula::parse(formula).ok()?)
            )),
            _ => point.get(variable.name()).map(|value| variable.equation(value)),
        };
        let channel = self.typical.channel().map(channel_title);
        let values = Variable::all().filter_map(stated);
        source
            .into_iter()
            .chain(values)
            .chain(criterion::phrase(self.approximation.criterion))
            .chain(channel)
            .collect()
    }

    /// Refuses what the theory would refuse at the end of some range, without the work of the bounds.
    fn check_ends(&self) -> Result<(), Mistake> {
        let axes = self.axes.iter().map(|(variable, sweep)| (variable, &sweep.values));
        let several = axes.chain(self.lists.iter().map(|(variable, values)| (variable, values)));
        let ends = several.flat_map(|(variable, values)| {
            let (least, most) = crate::number::extent(values.iter().copied());
            [least, most].map(|end| Some((*variable, end)))
        });
        for end in ends.chain([None]) {
            let question = match end {
                Some((Variable::Quantity(quantity), value)) => {
                    self.typical.clone().with(quantity, value)
                }
                _ => Ok(self.typical.clone()),
            };
            question.and_then(|it| it.with_bounds([]).find(self.unknown)).map_err(refusal)?;
        }
        Ok(())
    }
}

/// As papers write it, such as BSC(0.11).
fn channel_title(channel: Channel) -> String {
    let text = channel.to_string();
    let (name, level) = text.split_once(':').unwrap_or_default();
    format!("{}({})", name.to_uppercase(), level.replace('-', "−").replace("dB", "\u{a0}dB"))
}

/// The question with the source and the quantities of a point.
fn at(question: &Question, point: &Point, unknown: Quantity) -> Result<Question, rd_core::Error> {
    let given = question.quantities().into_iter().filter(|&quantity| quantity != unknown);
    let mut values = given.filter_map(|quantity| Some((quantity, point.get(quantity.name())?)));
    values.try_fold(question.clone().with_source(point.source()?), |question, (quantity, value)| {
        question.with(quantity, value)
    })
}

/// The theory's refusal, at the key that is to blame.
fn refusal(error: rd_core::Error) -> Mistake {
    let key = match &error {
        rd_core::Error::OutOfRange { name: "the block length", .. } => keys::N,
        rd_core::Error::OutOfRange { .. } => keys::DISTORTION,
        rd_core::Error::Unpaired { .. } | rd_core::Error::Malformed(_) => CHANNEL,
        _ => keys::SOURCE,
    };
    Mistake::new(key, format!("cannot be used: {error}"))
}
