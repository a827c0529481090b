/// Why a checked figure could not be drawn or encoded.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The mathematics gave no answer.
    #[error(transparent)]
    Mathematics(#[from] rd_core::Error),
    /// The picture could not be made.
    #[error("{0}")]
    Drawing(String),
}

impl Error {
    pub(crate) fn drawing(cause: impl ToString) -> Self {
        Self::Drawing(cause.to_string())
    }
}

impl From<rd_chart::Error> for Error {
    fn from(error: rd_chart::Error) -> Self {
        Self::drawing(error)
    }
}

/// Something wrong with the value of one key.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{key}` {message}")]
pub struct Problem {
    key: String,
    message: String,
}

impl Problem {
    pub(crate) fn new(key: &str, message: impl Into<String>) -> Self {
        Self { key: key.to_owned(), message: message.into() }
    }

    /// The key.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// What is wrong, as a sentence whose subject is the key.
    pub fn message(&self) -> &str {
        &self.message
    }
}
