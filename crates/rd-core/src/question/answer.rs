//! What the theory says of an unknown.

use crate::{Bound, Bracket, Channel, Limit, Method, Selection, Side};

/// What is known of the unknown of a [`Question`](super::Question). Its numbers are in the
/// unknown's own unit.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Answer {
    pub(super) limit: Option<Limit>,
    pub(super) asymptote: Option<f64>,
    pub(super) approximation: Option<f64>,
    pub(super) exponent: Option<f64>,
    pub(super) intervals: Vec<(Selection, Interval)>,
    pub(super) all_bounds: Vec<(Method, Side, Bound)>,
    pub(super) notes: Vec<String>,
}

impl Answer {
    /// R(D) and V(D) at the given distortion. There are none if the distortion is the unknown, or
    /// is below the least mean distortion.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// What the unknown tends to for long blocks: R(D), or D(R). A code of variable length sends
    /// nothing when it fails, so its rate tends to (1 − ε) R(D). The uses of a channel of
    /// capacity C tend to n R(D)/C.
    pub fn asymptote(&self) -> Option<f64> {
        self.asymptote
    }

    /// The value at which [`Limit::approximation`] holds, if there is one. It is not a bound.
    pub fn approximation(&self) -> Option<f64> {
        self.approximation
    }

    /// For ε: [Marton's exponent](crate::Source::exponent), if the source has a closed form.
    pub fn exponent(&self) -> Option<f64> {
        self.exponent
    }

    /// The bounds that were asked for first, which by default are the best. There are none for a
    /// question without a block length.
    pub fn bounds(&self) -> Option<&Interval> {
        self.intervals.first().map(|(_, interval)| interval)
    }

    /// The bounds of one of the selections that were asked for.
    pub fn bounds_of(&self, selection: Selection) -> Option<&Interval> {
        self.intervals.iter().find(|it| it.0 == selection).map(|(_, interval)| interval)
    }

    /// The bound of each method that applies, if [they were asked for](super::Question::with_all_bounds):
    /// the converses and then the achievabilities, each from the best to the worst.
    pub fn all_bounds(&self) -> &[(Method, Side, Bound)] {
        &self.all_bounds
    }

    /// What the numbers do not say, as sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Proved ends between which the unknown lies. The converse is always the lower.
#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    ends: [Option<f64>; 2],
    is_impossible: bool,
    bracket: Option<Bracket>,
    /// One for each of [`Channel::SCHEMES`], over a channel.
    schemes: Vec<Option<f64>>,
}

impl Interval {
    /// An end that is not finite is no end, and such a lower one means that no code exists.
    pub(super) fn new(selection: Selection, ends: [f64; 2]) -> Self {
        let end = |side: Side| {
            Some(ends[side as usize]).filter(|it| it.is_finite() && selection.has(side))
        };
        Self {
            ends: Side::BOTH.map(end),
            is_impossible: ends[0] == f64::INFINITY,
            bracket: None,
            schemes: Vec::new(),
        }
    }

    pub(super) fn of_rates(bracket: Bracket) -> Self {
        let ends = [bracket.converse(), bracket.achievability()].map(|end| end.map(Bound::rate));
        Self {
            ends,
            is_impossible: bracket.is_impossible(),
            bracket: Some(bracket),
            schemes: Vec::new(),
        }
    }

    pub(super) fn of_schemes(converse: f64, schemes: Vec<Option<f64>>) -> Self {
        let best = schemes.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        Self { schemes, ..Self::new(Selection::Best, [converse, best]) }
    }

    /// No code does better than this. For a length: no shorter block works.
    pub fn lower(&self) -> Option<f64> {
        self.end(Side::Converse)
    }

    /// Some code does this well. `None` if none was found, which does not show that none exists.
    pub fn upper(&self) -> Option<f64> {
        self.end(Side::Achievability)
    }

    /// The lower or the upper end.
    pub fn end(&self, side: Side) -> Option<f64> {
        self.ends[side as usize]
    }

    /// Whether no value of the unknown gives a code. For a length: whether every length that was
    /// tried is ruled out, at a rate that is too low for longer blocks as well.
    pub fn is_impossible(&self) -> bool {
        self.is_impossible
    }

    /// Over a channel: the name of each scheme, with the upper end that it gives alone. That is
    /// `None` if the scheme does not apply, or cannot do what is asked.
    pub fn schemes(&self) -> impl Iterator<Item = (&'static str, Option<f64>)> {
        Channel::SCHEMES.iter().copied().zip(self.schemes.iter().copied())
    }

    /// For a rate: the same ends, with their methods and their sizes in bits per block.
    pub fn bracket(&self) -> Option<&Bracket> {
        self.bracket.as_ref()
    }
}
