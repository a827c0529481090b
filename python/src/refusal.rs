//! Errors on their way to becoming Python's exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use rdfig::Failure;

/// Why a call has no answer.
#[derive(Clone)]
pub(crate) struct Refusal {
    pub(crate) message: String,
    /// The argument that is wrong by itself, if one is.
    pub(crate) culprit: Option<&'static str>,
    /// Whether the input is at fault, and not the computation.
    is_bad_input: bool,
}

impl Refusal {
    pub(crate) fn bad_input(message: impl ToString) -> Self {
        Self { message: message.to_string(), culprit: None, is_bad_input: true }
    }

    pub(crate) fn failed(message: impl ToString) -> Self {
        Self { is_bad_input: false, ..Self::bad_input(message) }
    }

    pub(crate) fn blaming(self, culprit: &'static str) -> Self {
        Self { culprit: Some(culprit), ..self }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        let lines: Vec<String> = failure.diagnostics().iter().map(ToString::to_string).collect();
        Self { is_bad_input: failure.exit_code() == 2, ..Self::bad_input(lines.join("\n")) }
    }
}

impl From<Refusal> for PyErr {
    fn from(Refusal { message, is_bad_input, .. }: Refusal) -> Self {
        if is_bad_input { PyValueError::new_err(message) } else { PyRuntimeError::new_err(message) }
    }
}
