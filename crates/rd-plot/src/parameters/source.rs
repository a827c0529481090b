use std::sync::Arc;

use rd_core::{Erased, FiniteSource, Gaussian, Model, Number, Uniform};

/// A source, with the name by which legends call it.
#[derive(Debug, Clone)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) theory: Arc<dyn rd_core::Source>,
    /// The same source, if it is given by a pmf and a matrix.
    pub(crate) finite: Option<Arc<FiniteSource>>,
    pub(crate) values: Vec<f64>,
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.finite, &self.values) == (&other.name, &other.finite, &other.values)
            && self.theory.declaration() == other.theory.declaration()
    }
}

impl Source {
    /// The most symbols, in either alphabet, of a finite source that is drawn: a curve solves
    /// hundreds of problems of that size.
    pub const MAX_SYMBOLS: usize = 256;

    /// A finite source. The name may hold letters, digits, `_` and `-`.
    pub fn new(name: &str, source: FiniteSource) -> Self {
        let source = Arc::new(source);
        Self { finite: Some(source.clone()), ..Self::named(name, source) }
    }

    /// Likewise, the source of a model with these values of its parameters.
    ///
    /// # Errors
    /// As [`Model::source`].
    pub fn of_model(name: &str, model: &Model, values: &[Number]) -> Result<Self, rd_core::Error> {
        Ok(Self::named(name, model.source(values)?))
    }

    /// Likewise, a Gaussian source.
    pub fn gaussian(name: &str, source: Gaussian) -> Self {
        Self::named(name, Arc::new(source))
    }

    /// Likewise, fair bits with erasures.
    pub fn erased(name: &str, source: Erased) -> Self {
        Self::named(name, Arc::new(source))
    }

    /// Likewise, equally likely symbols.
    pub fn uniform(name: &str, source: Uniform) -> Self {
        Self::named(name, Arc::new(source))
    }

    fn named(name: &str, theory: Arc<dyn rd_core::Source>) -> Self {
        Self { name: name.to_owned(), theory, finite: None, values: Vec::new() }
    }

    /// The same source, with its symbols called by these values and not by their indices.
    #[must_use]
    pub fn with_values(self, values: Vec<f64>) -> Self {
        Self { values, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }
}
