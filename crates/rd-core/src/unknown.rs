//! The quantities that describe a code, by name.

use std::fmt;

/// One of the numbers that describe a code. Any one can be the unknown of a
/// [`Question`](crate::Question).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// In bits per source symbol.
    Rate,
    /// The probability that a block exceeds the distortion.
    Epsilon,
    /// The distortion per symbol.
    Distortion,
    /// The number of source symbols in a block.
    Length,
    /// The number of times that a channel is used for a block. It takes the place of the rate.
    Uses,
}

impl Quantity {
    /// Every quantity.
    pub const ALL: &[Self] =
        &[Self::Rate, Self::Epsilon, Self::Distortion, Self::Length, Self::Uses];
    /// The name of each of [`Self::ALL`].
    pub const NAMES: &[&str] = &["rate", "epsilon", "distortion", "n", "uses"];

    /// The quantity of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|quantity| quantity.name() == name)
    }

    /// As flags and configs name it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// What it is, in words that can follow its name in a message.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Rate => "the rate, in bits per symbol",
            Self::Epsilon => "the allowed probability that a block exceeds the distortion",
            Self::Distortion => "the allowed distortion per symbol",
            Self::Length => "the block length, in source symbols",
            Self::Uses => "the number of times that the channel is used for a block",
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
