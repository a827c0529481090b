//! The one question of the theory: given three of n, the rate, D and ε, what is the fourth?
//!
//! The calculator, the figures and Python all ask it. Each unknown has a file here, which calls its
//! search and says what the result means.

mod answer;
mod approximate;
mod channel;
mod distortion;
mod epsilon;
mod length;
mod notes;
mod rate;
mod work;

use std::sync::Arc;

pub use answer::{Answer, Interval};

use crate::problem::check_rate;
use crate::source::search::Asked;
use crate::{
    BlockLength, Channel, Criterion, CriterionKind, DistortionLevel, Epsilon, Error, Limit,
    Quantity, Selection, Source,
};

/// A source, a criterion, and what is given of the quantities that describe a code.
///
/// ```
/// use rd_core::{Bernoulli, Probability, Quantity, Question};
///
/// let question = Question::new(Bernoulli::new(Probability::new(0.3)?))
///     .with(Quantity::Length, 100.0)?
///     .with(Quantity::Distortion, 0.1)?;
///
/// // The best code that fails one time in ten needs 48 or 49 bits.
/// let answer = question.clone().with(Quantity::Epsilon, 0.1)?.find(Quantity::Rate)?;
/// let bounds = answer.bounds().unwrap();
/// assert!(bounds.lower() > Some(0.48) && bounds.upper() < Some(0.491));
///
/// // With 52 bits, it fails less than one time in forty.
/// let answer = question.with(Quantity::Rate, 0.52)?.find(Quantity::Epsilon)?;
/// assert!(answer.bounds().unwrap().upper() < Some(0.025));
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Question {
    source: Arc<dyn Source>,
    criterion: CriterionKind,
    n: Option<BlockLength>,
    rate: Option<f64>,
    distortion: Option<DistortionLevel>,
    epsilon: Option<Epsilon>,
    channel: Option<Channel>,
    uses: Option<usize>,
    has_third_order: bool,
    selections: Vec<Selection>,
    lists_all: bool,
}

impl Question {
    /// A question about this source under the excess criterion, which asks for the best bounds.
    pub fn new(source: impl Source + 'static) -> Self {
        Self::about(Arc::new(source))
    }

    /// The same for a source that is shared, such as one from a [`Model`](crate::Model).
    pub fn about(source: Arc<dyn Source>) -> Self {
        Self {
            source: simplest(source),
            criterion: CriterionKind::default(),
            n: None,
            rate: None,
            distortion: None,
            epsilon: None,
            channel: None,
            uses: None,
            has_third_order: false,
            selections: vec![Selection::Best],
            lists_all: false,
        }
    }

    /// The same question about another source.
    #[must_use]
    pub fn with_source(self, source: Arc<dyn Source>) -> Self {
        Self { source: simplest(source), ..self }
    }

    /// The same question under this criterion.
    #[must_use]
    pub fn with_criterion(self, criterion: CriterionKind) -> Self {
        Self { criterion, ..self }
    }

    /// The same question with this block length, or with none.
    #[must_use]
    pub fn with_length(self, n: impl Into<Option<BlockLength>>) -> Self {
        Self { n: n.into(), ..self }
    }

    /// The same question with this distortion, which may be an exact fraction.
    #[must_use]
    pub fn with_distortion(self, distortion: impl Into<Option<DistortionLevel>>) -> Self {
        Self { distortion: distortion.into(), ..self }
    }

    /// The same question with this ε, which may be an exact fraction.
    #[must_use]
    pub fn with_epsilon(self, epsilon: impl Into<Option<Epsilon>>) -> Self {
        Self { epsilon: epsilon.into(), ..self }
    }

    /// The same question with this value of any quantity. A rate is in bits per symbol.
    ///
    /// # Errors
    /// If the value is outside the quantity's range.
    pub fn with(self, quantity: Quantity, value: f64) -> Result<Self, Error> {
        Ok(match quantity {
            Quantity::Rate => Self { rate: Some(check_rate(value)?), ..self },
            Quantity::Distortion => self.with_distortion(DistortionLevel::new(value)?),
            Quantity::Epsilon => self.with_epsilon(Epsilon::new(value)?),
            Quantity::Length => self.with_length(BlockLength::whole(value)?),
            Quantity::Uses => Self { uses: Some(channel::check_uses(value)?), ..self },
        })
    }

    /// The same question about a block that is sent over this channel, or over none.
    /// [`Quantity::Uses`] then takes the place of the rate.
    #[must_use]
    pub fn with_channel(self, channel: impl Into<Option<Channel>>) -> Self {
        Self { channel: channel.into(), ..self }
    }

    /// Whether the normal approximation adds log₂(n)/(2n) to the rate.
    #[must_use]
    pub fn with_third_order(self, has_third_order: bool) -> Self {
        Self { has_third_order, ..self }
    }

    /// The same question, asking for these bounds. With none, an answer has only the limit and the
    /// approximation, and is quick.
    #[must_use]
    pub fn with_bounds(self, selections: impl IntoIterator<Item = Selection>) -> Self {
        Self { selections: selections.into_iter().collect(), ..self }
    }

    /// Whether an answer for the rate also has [`Answer::all_bounds`].
    #[must_use]
    pub fn with_all_bounds(self, lists_all: bool) -> Self {
        Self { lists_all, ..self }
    }

    /// Its source. One that is a Bernoulli source under another name has become that.
    pub fn source(&self) -> &dyn Source {
        &*self.source
    }

    /// Its criterion.
    pub fn criterion(&self) -> CriterionKind {
        self.criterion
    }

    /// Its channel, if it has one.
    pub fn channel(&self) -> Option<Channel> {
        self.channel
    }

    /// The block length, if it is given.
    pub fn length(&self) -> Option<BlockLength> {
        self.n
    }

    /// The distortion exactly as it is given.
    pub fn distortion(&self) -> Option<DistortionLevel> {
        self.distortion
    }

    /// ε exactly as it is given.
    pub fn epsilon(&self) -> Option<Epsilon> {
        self.epsilon
    }

    /// The value that is given for a quantity.
    pub fn given(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::Rate => self.rate,
            Quantity::Distortion => self.distortion.map(DistortionLevel::get),
            Quantity::Epsilon => self.epsilon.map(Epsilon::get),
            Quantity::Length => self.n.map(|n| n.get() as f64),
            Quantity::Uses => self.uses.map(|uses| uses as f64),
        }
    }

    /// The quantities that describe a code under its criterion, and over its channel if it has one.
    /// All but one are given.
    pub fn quantities(&self) -> Vec<Quantity> {
        let has = |quantity: &Quantity| match quantity {
            Quantity::Epsilon => self.criterion.has_epsilon(),
            Quantity::Rate => self.channel.is_none(),
            Quantity::Uses => self.channel.is_some(),
            _ => true,
        };
        Quantity::ALL.iter().copied().filter(has).collect()
    }

    /// Every selection that [`Self::with_bounds`] may be given. There is none if the source has no
    /// bounds under the criterion.
    pub fn available_bounds(&self) -> Vec<Selection> {
        match self.source.methods(self.criterion) {
            _ if self.channel.is_some() => vec![Selection::Best],
            [] => Vec::new(),
            methods => Selection::among(methods),
        }
    }

    /// Brackets one quantity, given the others. A value that is given for that one is not read.
    ///
    /// The rate and the distortion may be asked for without a block length. The answer is then the
    /// limit for long blocks, with no bounds.
    ///
    /// # Errors
    /// [`Error::Missing`] if a quantity is needed and not given, [`Error::Uncovered`] if the source
    /// has no bounds under the criterion, and others if a value has no meaning for the source.
    pub fn find(&self, unknown: Quantity) -> Result<Answer, Error> {
        self.check_selections()?;
        if let Some(channel) = self.channel {
            return channel::answer(self, channel, unknown);
        }
        match unknown {
            Quantity::Uses => Err(Error::Malformed("the number of uses needs a channel".into())),
            Quantity::Rate => rate::answer(self),
            Quantity::Distortion => distortion::answer(self),
            Quantity::Epsilon => epsilon::answer(self),
            Quantity::Length => length::answer(self),
        }
    }

    fn check_selections(&self) -> Result<(), Error> {
        let mut named = self.selections.iter().filter(|&&it| it != Selection::Best);
        let Some(lacking) = named.find(|it| !self.available_bounds().contains(it)) else {
            return Ok(());
        };
        let (source, criterion) = (self.source.name(), self.criterion.name());
        Err(Error::Malformed(format!(
            "the {source} has no bounds called \"{lacking}\" under the {criterion} criterion"
        )))
    }

    fn given_length(&self) -> Result<BlockLength, Error> {
        self.n.ok_or(Error::Missing(Quantity::Length))
    }

    fn bits_per_symbol(&self) -> Result<f64, Error> {
        self.rate.ok_or(Error::Missing(Quantity::Rate))
    }

    fn level(&self) -> Result<DistortionLevel, Error> {
        self.distortion.ok_or(Error::Missing(Quantity::Distortion))
    }

    fn full_criterion(&self) -> Result<Criterion, Error> {
        self.criterion.with(self.epsilon).ok_or(Error::Missing(Quantity::Epsilon))
    }

    /// R(D) and V(D). Below the least mean distortion there are none, though a short block may
    /// still have a code, so for a question about a block that is only a note.
    fn limit(&self, has_block: bool, notes: &mut Vec<String>) -> Result<Option<Limit>, Error> {
        // The bounds would refuse this, and so must a question that asks for none.
        if has_block && self.source.counts_errors() {
            self.level()?.share()?;
        }
        match self.source.limit(self.level()?) {
            Err(Error::Unreachable { least, .. }) if has_block => {
                notes.push(notes::unreachable(least));
                Ok(None)
            }
            limit => limit.map(Some),
        }
    }

    /// What `search` finds with each of the selections.
    fn each_selection(
        &self,
        criterion: Criterion,
        mut search: impl FnMut(Asked<dyn Source>) -> Result<Interval, Error>,
    ) -> Result<Vec<(Selection, Interval)>, Error> {
        let find = |&selection| {
            Ok((selection, search(Asked { source: &*self.source, criterion, selection })?))
        };
        self.selections.iter().map(find).collect()
    }
}

/// So that every name of a Bernoulli source gets the same answers, and gets them quickly.
fn simplest(source: Arc<dyn Source>) -> Arc<dyn Source> {
    source.as_bernoulli().map_or(source, |bernoulli| Arc::new(bernoulli))
}
