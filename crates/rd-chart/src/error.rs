/// Why a chart could not be laid out or encoded.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn drawing(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}
