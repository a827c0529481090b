//! The flags that every question about a code has: its source, its criterion, and the rest.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rd_core::{
    Answer, BlockLength, Channel, CriterionKind, DistortionLevel, Epsilon, Error, Quantity,
    Question,
};
use rd_input::number;
use serde::Serialize;

use super::model::{SourceFlags, Subject};
use crate::Failure;
use crate::parse;

#[derive(Args)]
pub(super) struct ProblemFlags {
    #[command(flatten)]
    source: SourceFlags,
    /// The distortion criterion
    #[arg(long, default_value = CriterionKind::default().name(), value_parser = criteria())]
    criterion: CriterionKind,
}

fn criteria() -> impl TypedValueParser<Value = CriterionKind> {
    let values =
        CriterionKind::ALL.iter().map(|kind| PossibleValue::new(kind.name()).help(kind.help()));
    PossibleValuesParser::new(values)
        .try_map(|name| CriterionKind::named(&name).ok_or("unknown criterion"))
}

#[derive(Args)]
pub(super) struct EpsilonFlag {
    /// The allowed probability that a block exceeds the distortion
    #[arg(long, value_name = "E", value_parser = parse::share::<Epsilon>)]
    pub(super) epsilon: Option<Epsilon>,
}

#[derive(Args)]
pub(super) struct LengthFlag {
    /// The block length, in source symbols
    #[arg(long, value_parser = |text: &str| parse::length(text, BlockLength::MAX))]
    pub(super) n: Option<BlockLength>,
}

#[derive(Args)]
pub(super) struct DistortionFlag {
    /// The distortion per symbol: the share of symbols that may be wrong, a squared error, or a cost
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = parse::share::<DistortionLevel>)]
    pub(super) distortion: DistortionLevel,
}

/// A question, with its source as the user named it.
pub(super) struct Posed {
    pub(super) subject: Subject,
    pub(super) question: Question,
}

/// The criterion, as an answer repeats it.
#[derive(Serialize)]
pub(super) struct CriterionInputs {
    criterion: &'static str,
    epsilon: Option<f64>,
}

impl ProblemFlags {
    /// The question with these values.
    pub(super) fn pose(
        &self,
        distortion: Option<DistortionLevel>,
        epsilon: Option<Epsilon>,
        n: Option<BlockLength>,
    ) -> Result<Posed, Failure> {
        let subject = self.source.get()?;
        if epsilon.is_some() && !self.criterion.has_epsilon() {
            return Err(Failure::usage(
                "--criterion mean takes no --epsilon: the distortion is met on average",
            ));
        }
        if let Some((level, Err(error))) = distortion.map(|it| (it.get(), it.share()))
            && subject.source.counts_errors()
        {
            let hint =
                (level > 1.0 && level < 100.0).then(|| format!("; {}", number::as_share(level)));
            return Err(Failure::usage(format!("{error}{}", hint.unwrap_or_default())));
        }
        let question = Question::about(subject.source.clone()).with_criterion(self.criterion);
        Ok(Posed {
            subject,
            question: question.with_distortion(distortion).with_epsilon(epsilon).with_length(n),
        })
    }
}

impl Posed {
    pub(super) fn with(self, quantity: Quantity, value: f64) -> Result<Self, Failure> {
        Ok(Self { question: self.question.with(quantity, value)?, ..self })
    }

    pub(super) fn with_channel(self, channel: Option<Channel>) -> Self {
        Self { question: self.question.with_channel(channel), ..self }
    }

    pub(super) fn given(&self, quantity: Quantity) -> Result<f64, Failure> {
        Ok(self.question.given(quantity).ok_or(Error::Missing(quantity))?)
    }

    pub(super) fn distortion(&self) -> Result<DistortionLevel, Failure> {
        Ok(self.question.distortion().ok_or(Error::Missing(Quantity::Distortion))?)
    }

    /// For a question that may do without a block: the note that says what the bounds would need.
    pub(super) fn without_block(&self) -> Result<Option<&'static str>, Failure> {
        let question = &self.question;
        match (question.length(), question.epsilon()) {
            (Some(_), _) => Ok(None),
            (None, Some(_)) => Err(Failure::usage("--epsilon needs --n, the block length")),
            (None, None) => Ok(Some(if question.criterion().has_epsilon() {
                "--n and --epsilon"
            } else {
                "--n"
            })),
        }
    }

    pub(super) fn criterion(&self) -> CriterionInputs {
        let (criterion, epsilon) = (self.question.criterion().name(), self.question.epsilon());
        CriterionInputs { criterion, epsilon: epsilon.map(Epsilon::get) }
    }

    /// What a heading says of the criterion, unless it is the usual one and has no ε.
    pub(super) fn phrase(&self) -> Option<String> {
        let kind = match self.question.criterion() {
            CriterionKind::Mean => Some("mean distortion".into()),
            CriterionKind::Variable => Some("variable length".into()),
            _ => None,
        };
        let epsilon = self.question.epsilon().map(|epsilon| format!("ε = {epsilon}"));
        kind.into_iter().chain(epsilon).reduce(|kind, epsilon| format!("{kind}, {epsilon}"))
    }

    /// The notes on the source, then the answer's, and then this one.
    pub(super) fn notes(&self, answer: &Answer, last: Option<String>) -> Vec<String> {
        self.subject.notes.iter().chain(answer.notes()).cloned().chain(last).collect()
    }
}
