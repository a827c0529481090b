//! How messages spell the inputs of a question.

/// The way in which a question was asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    /// With flags, such as `--n 100`.
    Command,
    /// With keyword arguments, such as `n=100`.
    Python,
}

impl Face {
    /// The flag or the argument.
    pub(super) fn name(self, input: &str) -> String {
        match self {
            Self::Command => format!("--{input}"),
            Self::Python => format!("`{input}`"),
        }
    }

    /// The flag or the argument, with a word as its value.
    pub(super) fn choice(self, input: &str, word: &str) -> String {
        match self {
            Self::Command => format!("--{input} {word}"),
            Self::Python => format!("{input}='{word}'"),
        }
    }

    /// The two inputs that describe a block.
    pub(super) fn block(self) -> &'static str {
        match self {
            Self::Command => "--n and --epsilon",
            Self::Python => "`n` and `epsilon`",
        }
    }
}
