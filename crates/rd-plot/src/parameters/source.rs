use std::sync::Arc;

use rd_core::{Erased, FiniteSource, Gaussian, Uniform};

/// A source, with the name by which legends call it.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) law: Law,
    pub(crate) values: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Law {
    Finite(Arc<FiniteSource>),
    Gaussian(Gaussian),
    Erased(Erased),
    Uniform(Uniform),
}

impl Source {
    /// The most symbols, in either alphabet, of a finite source that is drawn: a curve solves
    /// hundreds of problems of that size.
    pub const MAX_SYMBOLS: usize = 256;

    /// A finite source. The name may hold letters, digits, `_` and `-`.
    pub fn new(name: &str, source: FiniteSource) -> Self {
        Self::named(name, Law::Finite(Arc::new(source)))
    }

    /// Likewise, a Gaussian source.
    pub fn gaussian(name: &str, source: Gaussian) -> Self {
        Self::named(name, Law::Gaussian(source))
    }

    /// Likewise, fair bits with erasures.
    pub fn erased(name: &str, source: Erased) -> Self {
        Self::named(name, Law::Erased(source))
    }

    /// Likewise, equally likely symbols.
    pub fn uniform(name: &str, source: Uniform) -> Self {
        Self::named(name, Law::Uniform(source))
    }

    fn named(name: &str, law: Law) -> Self {
        Self { name: name.to_owned(), law, values: Vec::new() }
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

    pub(crate) fn theory(&self) -> &dyn rd_core::Source {
        match &self.law {
            Law::Finite(source) => &**source,
            Law::Gaussian(source) => source,
            Law::Erased(source) => source,
            Law::Uniform(source) => source,
        }
    }
}
