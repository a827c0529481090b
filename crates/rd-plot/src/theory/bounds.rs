//! Bounds on the size of the best code.

use rayon::prelude::*;
use rd_chart::{Layer, Look, Marker, Symbol};
use rd_core::{Block, BlockLength, Bound, Bracket, Distortion, DistortionLevel, Epsilon, Problem};

use super::criterion::CriterionKind;
use super::model::Model;
use crate::number::{equation, round};
use crate::parameters::choices;
use crate::recipe::{AT_SAMPLES_ONLY, Review, keys};
use crate::{Domain, Error, Key, Value};

/// Which converse and achievability.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pair {
    Classical,
    Tight,
    Best,
}

choices!(const PAIRS: Pair = {
    "classical" => Pair::Classical,
    "tight" => Pair::Tight,
    "best" => Pair::Best,
});

impl Pair {
    pub(crate) fn key(self, help: &'static str) -> Key {
        Key::new(keys::BOUNDS, help, Domain::Choice(PAIRS)).or(self.value())
    }

    pub(crate) fn value(self) -> Value {
        Value::Text(PAIRS[self as usize].into())
    }

    pub(crate) fn name(self) -> &'static str {
        ["Classical", "Tight", "Best"][self as usize]
    }

    /// Whether a figure with these settings has only the best pair, which is then its default.
    pub(crate) fn is_only_best(settings: &[(&str, Value)]) -> bool {
        settings.iter().any(|setting| match setting {
            (keys::SOURCE, Value::Sources(sources)) => {
                sources.iter().any(|source| source.theory.as_bernoulli().is_none())
            }
            (keys::CRITERION, value) => Some(value) != CriterionKind::key().default(),
            _ => false,
        })
    }
}

/// What is to be coded, and how well.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) model: &'a Model,
    pub(crate) distortion: f64,
    pub(crate) criterion: CriterionKind,
    pub(crate) epsilon: Epsilon,
}

/// A pair of bounds at several lengths.
pub(crate) struct Band {
    /// The converse and the achievability at each length, where there is one.
    pub(crate) ends: Vec<[Option<Bound>; 2]>,
    /// Why an end is missing or loose, as sentences.
    pub(crate) notes: Vec<String>,
}

impl Task<'_> {
    pub(crate) fn review(self, pair: Pair, review: &mut Review) -> Result<(), Error> {
        let source = self.model.source();
        self.criterion.review(self.model, review);
        let has_all_pairs =
            source.as_bernoulli().is_some() && self.criterion == CriterionKind::Excess;
        if pair != Pair::Best && !has_all_pairs {
            let message = format!(
                "= {} is only for the Bernoulli source under the excess criterion; use \"best\"",
                pair.value()
            );
            review.refuse(keys::BOUNDS, message);
        }
        if source.counts_errors() && self.distortion > 1.0 && self.model.finite().is_ok() {
            let message = "must be a number from 0 to 1: it is the share of symbols in error";
            review.refuse(keys::DISTORTION, message);
            return Ok(());
        }
        self.model.review_at(self.distortion, review)
    }

    /// For a title.
    pub(crate) fn setting(self) -> Vec<String> {
        let fixed = [self.model.phrase(), equation("D", self.distortion)];
        fixed.into_iter().chain(self.criterion.setting(self.epsilon)).collect()
    }

    /// The steps by which a block's total distortion may rise with each symbol, if it has steps.
    pub(crate) fn pace(self) -> Option<Distortion> {
        let source = self.model.source();
        let step = source.distortion_step().filter(|_| self.criterion != CriterionKind::Mean)?;
        // Rounding makes 0.03/0.1 the decimal that was meant.
        let pace = round((self.distortion - source.cost_range().0) / step, 12);
        Distortion::new(if source.counts_errors() { self.distortion } else { pace }).ok()
    }

    pub(crate) fn band(self, pair: Pair, lengths: &[BlockLength]) -> Result<Band, Error> {
        let (source, level) = (self.model.source(), DistortionLevel::new(self.distortion)?);
        if let Some(source) = source.as_bernoulli().filter(|_| pair != Pair::Best) {
            let ends = in_parallel(lengths, |n| {
                let bounds = Block::new(source, n, level.share()?, self.epsilon)?.bounds();
                Ok(match pair {
                    Pair::Classical => {
                        [bounds.classical_converse(), bounds.classical_achievability()]
                    }
                    _ => [bounds.tight_converse().bound(), bounds.tight_achievability().bound()],
                }
                .map(Some))
            })?;
            return Ok(Band { ends, notes: Vec::new() });
        }
        let criterion = self.criterion.with(self.epsilon);
        let brackets = in_parallel(lengths, |n| source.bounds(&Problem::new(n, level, criterion)))?;
        let loose = lengths.iter().zip(&brackets).find(|it| it.1.left_out().is_some());
        let notes = [
            (brackets.iter().any(Bracket::is_impossible))
                .then(|| "Where both bounds are missing, no code exists.".into()),
            loose.map(|(n, _)| {
                format!("From $n = {}$ on, only looser bounds are in reach.", n.get())
            }),
        ];
        Ok(Band {
            ends: brackets.iter().map(|it| [it.converse(), it.achievability()]).collect(),
            notes: notes.into_iter().flatten().collect(),
        })
    }
}

fn in_parallel<T: Send>(
    lengths: &[BlockLength],
    at: impl Fn(BlockLength) -> Result<T, rd_core::Error> + Sync,
) -> Result<Vec<T>, rd_core::Error> {
    lengths.par_iter().with_max_len(1).map(|&n| at(n)).collect()
}

/// One of the two edges of a band.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Converse,
    Achievability,
}

impl Side {
    /// In the order of [`Band::ends`].
    pub(crate) const BOTH: [Self; 2] = [Self::Converse, Self::Achievability];

    pub(crate) fn name(self) -> &'static str {
        ["converse", "achievability"][self as usize]
    }

    /// A bound's values at these lengths, with a marker that points into the band. Where it has
    /// none, its line has a gap.
    pub(crate) fn layer(
        self,
        id: impl Into<String>,
        look: Look,
        filled: bool,
        lengths: &[BlockLength],
        values: impl IntoIterator<Item = Option<f64>>,
    ) -> Layer {
        /// A line through more points than this is dense: thinner, and marked only where it has room.
        const MOST_MARKED: usize = 60;
        let has_every_n = lengths.windows(2).all(|pair| pair[0].get() + 1 == pair[1].get());
        let marker = Marker::new([Symbol::TriangleUp, Symbol::TriangleDown][self as usize]).small();
        let (look, marker) = match lengths.len() > MOST_MARKED {
            true => (look.with_weight(0.5), marker.where_distinct()),
            false => (look, marker),
        };
        let point = |(n, value): (&BlockLength, Option<f64>)| Some((n.get() as f64, value?));
        let points: Vec<_> = lengths.iter().zip(values).map(point).collect();
        let stretches = points.split(Option::is_none).map(|run| run.iter().flatten().copied());
        Layer::with_gaps(id, look.with_marker(marker.with_fill(filled)), stretches)
            .with_caveat(if has_every_n { "" } else { AT_SAMPLES_ONLY })
    }
}
