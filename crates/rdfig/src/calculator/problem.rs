//! The flags that every question about a code has: its source, its criterion, and the rest.

use std::fmt;
use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rd_core::{
    Answer, BlockLength, Channel, CriterionKind, DistortionLevel, Epsilon, Error, Quantity,
    Question,
};
use rd_input::number;
use serde::Serialize;

use super::Face;
use super::model::SourceFlags;
use super::subject::Subject;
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
pub struct Posed {
    pub(super) subject: Arc<Subject>,
    pub(super) question: Question,
    face: Face,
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
        let subject = Arc::new(self.source.get()?);
        Posed::new(Face::Command, subject, self.criterion, distortion, epsilon, n)
    }
}

impl Posed {
    /// The question with these values, if they suit the source and the criterion.
    pub fn new(
        face: Face,
        subject: Arc<Subject>,
        criterion: CriterionKind,
        distortion: Option<DistortionLevel>,
        epsilon: Option<Epsilon>,
        n: Option<BlockLength>,
    ) -> Result<Self, Failure> {
        if epsilon.is_some() && !criterion.has_epsilon() {
            return Err(Failure::usage(format!(
                "{} takes no {}: the distortion is met on average",
                face.choice("criterion", criterion.name()),
                face.name("epsilon")
            )));
        }
        if let Some((level, Err(error))) = distortion.map(|it| (it.get(), it.share()))
            && subject.source.counts_errors()
        {
            let hint =
                (level > 1.0 && level < 100.0).then(|| format!("; {}", number::as_share(level)));
            return Err(Failure::usage(format!("{error}{}", hint.unwrap_or_default())));
        }
        let question = Question::about(subject.source.clone()).with_criterion(criterion);
        let question = question.with_distortion(distortion).with_epsilon(epsilon).with_length(n);
        Ok(Self { subject, question, face })
    }

    /// As [`Question::with`].
    pub fn with(self, quantity: Quantity, value: f64) -> Result<Self, Failure> {
        Ok(Self { question: self.question.with(quantity, value)?, ..self })
    }

    /// As [`Question::with_channel`].
    pub fn with_channel(self, channel: Option<Channel>) -> Self {
        Self { question: self.question.with_channel(channel), ..self }
    }

    pub(super) fn given(&self, quantity: Quantity) -> Result<f64, Failure> {
        Ok(self.question.given(quantity).ok_or(Error::Missing(quantity))?)
    }

    pub(super) fn distortion(&self) -> Result<DistortionLevel, Failure> {
        Ok(self.question.distortion().ok_or(Error::Missing(Quantity::Distortion))?)
    }

    /// For a question that may do without a block: the inputs that the bounds would need.
    pub(super) fn without_block(&self) -> Result<Option<String>, Failure> {
        let Self { question, face, .. } = self;
        match (question.length(), question.epsilon()) {
            (Some(_), _) => Ok(None),
            (None, Some(_)) => Err(Failure::usage(format!(
                "{} needs {}, the block length",
                face.name("epsilon"),
                face.name("n")
            ))),
            (None, None) if question.criterion().has_epsilon() => Ok(Some(face.block().into())),
            (None, None) => Ok(Some(face.name("n"))),
        }
    }

    pub(super) fn criterion(&self) -> CriterionInputs {
        let (criterion, epsilon) = (self.question.criterion().name(), self.question.epsilon());
        CriterionInputs { criterion, epsilon: epsilon.map(Epsilon::get) }
    }

    /// The heading of a table: the source, at this setting. Only the command prints one, and
    /// Python, which may ask about millions of points, should not wait for it.
    pub(super) fn heading(&self, setting: fmt::Arguments<'_>) -> String {
        match self.face {
            Face::Command => format!("{} at {setting}", self.subject.title()),
            Face::Python => String::new(),
        }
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
