//! The key `criterion`: what a code must achieve.

use rd_core::{Criterion, Epsilon};

use super::model::Model;
use crate::number::equation;
use crate::parameters::choices;
use crate::recipe::{Review, keys};
use crate::{Domain, Key, Value};

/// A [`Criterion`] without its ε, of which a figure may have several.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CriterionKind {
    Excess,
    Mean,
    Variable,
}

choices!(const CRITERIA: CriterionKind = {
    "excess" => CriterionKind::Excess,
    "mean" => CriterionKind::Mean,
    "variable" => CriterionKind::Variable,
});

impl CriterionKind {
    pub(crate) fn key() -> Key {
        let help = "Meet D but for epsilon, on average, or but for epsilon with a variable length";
        Key::new(keys::CRITERION, help, Domain::Choice(CRITERIA))
            .or(Value::Text(CRITERIA[0].into()))
    }

    pub(crate) fn with(self, epsilon: Epsilon) -> Criterion {
        match self {
            Self::Excess => Criterion::Excess(epsilon),
            Self::Mean => Criterion::Mean,
            Self::Variable => Criterion::Variable(epsilon),
        }
    }

    pub(crate) fn review(self, model: &Model, review: &mut Review) {
        if self != Self::Excess && model.source().as_bernoulli().is_none() {
            let (name, source) = (CRITERIA[self as usize], model.source().name());
            let message = format!(
                "= \"{name}\" is covered only for the Bernoulli source, not for the {source}"
            );
            review.refuse(keys::CRITERION, message);
        }
    }

    /// For a title, unless it is the usual one.
    pub(crate) fn phrase(self) -> Option<String> {
        match self {
            Self::Excess => None,
            Self::Mean => Some("mean distortion".into()),
            Self::Variable => Some("variable length".into()),
        }
    }

    /// The same after ε, which the mean distortion does not have.
    pub(crate) fn setting(self, epsilon: Epsilon) -> impl Iterator<Item = String> {
        let epsilon = (self != Self::Mean).then(|| equation("\\varepsilon", epsilon.get()));
        epsilon.into_iter().chain(self.phrase())
    }

    /// What a reader must be told, whatever becomes of the title and the legend.
    pub(crate) fn note(self) -> Option<&'static str> {
        match self {
            Self::Excess => None,
            Self::Mean => Some("$D$ is the mean distortion."),
            Self::Variable => Some("The rate is a mean length, with no prefix condition."),
        }
    }
}
