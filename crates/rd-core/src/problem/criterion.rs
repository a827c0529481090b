//! What a code must achieve.

use crate::Epsilon;

/// How the distortion is to be met. With its ε, if it has one, it is a [`Criterion`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CriterionKind {
    /// Codewords of one length; a block exceeds the distortion with probability at most ε.
    #[default]
    Excess,
    /// Codewords of one length; the distortion is met on average.
    Mean,
    /// As [`Self::Excess`], but any binary string may be sent, and the rate is its mean length.
    /// There is no prefix condition, and the encoder may randomise.
    Variable,
}

impl CriterionKind {
    /// Every kind, with the default first.
    pub const ALL: &[Self] = &[Self::Excess, Self::Mean, Self::Variable];
    /// The name of each of [`Self::ALL`].
    pub const NAMES: &[&str] = &["excess", "mean", "variable"];

    /// The kind of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// As flags and configs name it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// What it asks of a code, in a sentence for help.
    pub fn help(self) -> &'static str {
        match self {
            Self::Excess => {
                "Fixed length; a block exceeds the distortion with probability at most epsilon"
            }
            Self::Mean => "Fixed length; the distortion is met on average",
            Self::Variable => {
                "As excess, but codewords vary in length, with no prefix condition, and the rate is their mean length"
            }
        }
    }

    /// Whether a block may exceed the distortion with some probability ε.
    pub fn has_epsilon(self) -> bool {
        self != Self::Mean
    }

    /// The criterion of this kind. None if it needs an ε and none is given.
    pub fn with(self, epsilon: Option<Epsilon>) -> Option<Criterion> {
        match self {
            Self::Excess => epsilon.map(Criterion::Excess),
            Self::Mean => Some(Criterion::Mean),
            Self::Variable => epsilon.map(Criterion::Variable),
        }
    }
}

/// A [`CriterionKind`] with its ε.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Criterion {
    /// See [`CriterionKind::Excess`].
    Excess(Epsilon),
    /// See [`CriterionKind::Mean`].
    Mean,
    /// See [`CriterionKind::Variable`].
    Variable(Epsilon),
}

impl Criterion {
    /// The criterion without its ε.
    pub fn kind(self) -> CriterionKind {
        match self {
            Self::Excess(_) => CriterionKind::Excess,
            Self::Mean => CriterionKind::Mean,
            Self::Variable(_) => CriterionKind::Variable,
        }
    }

    /// `excess`, `mean` or `variable`.
    pub fn name(self) -> &'static str {
        self.kind().name()
    }

    /// The probability with which a block may exceed the distortion, if the criterion has one.
    pub fn epsilon(self) -> Option<Epsilon> {
        match self {
            Self::Excess(epsilon) | Self::Variable(epsilon) => Some(epsilon),
            Self::Mean => None,
        }
    }
}
