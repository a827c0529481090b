use std::ops::Range;

use crate::FormulaError;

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

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::drawing(mistake)
    }
}

/// Something wrong with the value of one key.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{key}` {message}")]
pub struct Mistake {
    key: Box<str>,
    message: Box<str>,
    path: Vec<String>,
    choices: Vec<String>,
    /// The name that does not exist, if that is in the key's value.
    name: Option<Box<str>>,
    span: Option<Range<usize>>,
}

impl Mistake {
    pub(crate) fn new(key: &str, message: impl Into<String>) -> Self {
        let path = Vec::from_iter((!key.is_empty()).then(|| key.to_owned()));
        Self {
            key: key.into(),
            message: message.into().into(),
            path,
            choices: Vec::new(),
            name: None,
            span: None,
        }
    }

    pub(crate) fn in_formula(key: &str, error: &FormulaError) -> Self {
        let (choices, name) = (error.choices().into(), error.unknown_name().map(Box::from));
        Self { span: Some(error.span()), choices, name, ..Self::new(key, error.to_string()) }
    }

    /// The same mistake in one item of a table of the figure. With no key, it is the item's own.
    pub(crate) fn within(self, table: &str, item: &str) -> Self {
        self.inside(item).inside(table)
    }

    /// The same mistake in a table of the figure.
    pub(crate) fn inside(mut self, table: &str) -> Self {
        self.path.insert(0, table.to_owned());
        Self { key: self.path.join(".").into(), ..self }
    }

    pub(crate) fn with_choices(self, choices: Vec<String>) -> Self {
        Self { choices, ..self }
    }

    pub(crate) fn about(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// If it has [choices](Self::choices): the name that is none of them.
    pub fn unknown_name(&self) -> Option<&str> {
        self.name
            .as_deref()
            .or(self.path.last().map(String::as_str))
            .filter(|_| !self.choices.is_empty())
    }

    /// The key, such as `p`, `series.converse.colour` or `mark.1.x`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The parts of the key, any of which may hold a dot of its own.
    pub fn path(&self) -> &[String] {
        &self.path
    }

    /// If the key names something that does not exist: what does.
    pub fn choices(&self) -> &[String] {
        &self.choices
    }

    /// If the key holds a formula: the bytes of it that are at fault.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// What is wrong, as a sentence whose subject is the key.
    pub fn message(&self) -> &str {
        &self.message
    }
}
