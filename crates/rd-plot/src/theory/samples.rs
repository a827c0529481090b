//! The answers to one question at many points.

use std::time::Duration;

use rd_core::{Answer, Epsilon, Interval, Quantity, Question, Selection, Side};

use crate::number::plain;
use crate::recipe::{Review, keys};
use crate::{Error, Mistake};

/// A figure that is estimated to take longer than this on one core says so before it starts.
const PATIENCE: Duration = Duration::from_secs(600);

/// Where ε falls to 0, an axis of it need not go below this.
pub(crate) const USUAL_LEAST_EPSILON: f64 = 1e-9;

pub(crate) struct Samples {
    unknown: Quantity,
    /// None where there was no question to ask.
    pub(crate) answers: Vec<Option<Answer>>,
}

impl Samples {
    /// Asks them all in parallel.
    pub(crate) fn ask(questions: &[Option<Question>], unknown: Quantity) -> Result<Self, Error> {
        let asked: Vec<Question> = questions.iter().flatten().cloned().collect();
        let mut found = Question::find_each(&asked, unknown).into_iter();
        let answers = questions
            .iter()
            .map(|question| question.as_ref().and_then(|_| found.next()).transpose());
        Ok(Self { unknown, answers: answers.collect::<Result<_, _>>()? })
    }

    /// Takes the first so many away.
    pub(crate) fn take(&mut self, count: usize) -> Self {
        Self { unknown: self.unknown, answers: self.answers.drain(..count).collect() }
    }

    pub(crate) fn intervals(
        &self,
        selection: Selection,
    ) -> impl Iterator<Item = Option<&Interval>> {
        self.answers.iter().map(move |answer| answer.as_ref()?.bounds_of(selection))
    }

    /// One number of each answer, where it has a place on the unknown's axis.
    pub(crate) fn values(&self, read: impl Fn(&Answer) -> Option<f64>) -> Vec<Option<f64>> {
        let has_place =
            |value: &f64| value.is_finite() && (self.unknown != Quantity::Epsilon || *value > 0.0);
        self.answers.iter().map(|answer| read(answer.as_ref()?).filter(has_place)).collect()
    }

    /// Whether the unknown is ε, and one of these bounds on it falls to 0, or as good as 0.
    pub(crate) fn has_cliffs(&self, selections: &[Selection]) -> bool {
        let intervals = selections.iter().flat_map(|&it| self.intervals(it)).flatten();
        let mut ends = intervals.flat_map(|it| [it.lower(), it.upper()]).flatten();
        self.unknown == Quantity::Epsilon && ends.any(|end| end <= Epsilon::MIN)
    }

    pub(crate) fn ends(&self, selection: Selection, side: Side) -> Vec<Option<f64>> {
        self.values(|answer| answer.bounds_of(selection)?.end(side))
    }

    /// Why a bound is missing or loose, as sentences. `lengths` are those of the points, if they
    /// differ in nothing else.
    pub(crate) fn notes(&self, lengths: Option<&[f64]>) -> Vec<String> {
        let intervals = || self.answers.iter().map(|answer| answer.as_ref()?.bounds());
        let is_loose = |interval: Option<&Interval>| {
            interval.and_then(|it| it.bracket()?.left_out()).is_some()
        };
        let loose = intervals().position(is_loose).map(|first| match lengths {
            Some(lengths) => {
                format!("From $n = {}$ on, only looser bounds are in reach.", lengths[first])
            }
            None => "At some points only looser bounds are in reach.".into(),
        });
        let impossible =
            intervals().flatten().any(Interval::is_impossible).then_some(match self.unknown {
                Quantity::Length | Quantity::Uses => {
                    "At the points tried where both bounds are missing, no code exists within the range searched."
                }
                _ => "Where both bounds are missing, no code exists.",
            });
        impossible.map(String::from).into_iter().chain(loose).collect()
    }
}

/// A warning if some distortion was rounded up to a whole number of errors. The float that is
/// nearest to k/n is how a config writes that fraction, and needs none.
pub(crate) fn rounding_warning(questions: &[Option<Question>]) -> Option<Mistake> {
    questions.iter().flatten().find_map(|question| {
        let (n, share) = (question.length()?, question.distortion()?.share().ok()?);
        let meant = share.rounded_up(n).filter(|meant| meant.get() != share.get())?;
        let message = format!(
            "= {} is within rounding error of {}/{}, and is taken to be that",
            plain(share.get()),
            meant.radius(n),
            n.get()
        );
        (question.source().counts_errors() && question.criterion().has_epsilon())
            .then(|| Mistake::new(keys::DISTORTION, message))
    })
}

/// Warns at this key if so many questions, of which these are a sample, will take long.
pub(crate) fn review_time(
    sample: &[Question],
    unknown: Quantity,
    (key, count): (&str, usize),
    review: &mut Review,
) {
    let total: Duration = sample.iter().map(|question| question.typical_time(unknown)).sum();
    let time = total.mul_f64(count as f64 / sample.len().max(1) as f64);
    if time > PATIENCE {
        let minutes = time.as_secs() / 60;
        let time = if minutes < 120 {
            format!("{minutes} minutes")
        } else {
            format!("{} hours", minutes / 60)
        };
        review.warn(key, format!("asks for {count} points, which is roughly {time} of work for one core; fewer points or shorter blocks are quicker"));
    }
}
