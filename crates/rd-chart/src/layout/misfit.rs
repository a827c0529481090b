use crate::Error;

/// Why one attempt at a page failed.
pub(super) enum Misfit {
    TooNarrow,
    TooShort,
    Failed(Error),
}

impl From<Error> for Misfit {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
