//! A random code: the law of its codewords, and the size that this needs.

use super::Weights;
use super::coverage::{Coverage, NO_CAP};
use super::space::Space;
use crate::numeric::tails::{Binomial, LogConcave};

/// How one codeword is drawn.
pub(super) enum Law {
    /// Each bit is 1 with this probability.
    Independent(f64),
    /// A weight is drawn in proportion to these, and then a uniform word of that weight.
    ByWeight(Weights),
}

impl Law {
    /// The law of a codeword's weight, up to a factor.
    pub(super) fn weights(&self, space: &Space) -> Weights {
        match self {
            Self::ByWeight(w) => w.clone(),
            &Self::Independent(q) => {
                let law = Binomial::new(&space.factorials, space.n, q);
                law.support().map(|t| (t, law.ln_mass(t).exp())).filter(|&(_, w)| w > 0.0).collect()
            }
        }
    }
}

/// A law of codewords, and the bound that it proves.
pub(super) struct RandomCode {
    /// ln M, rounded up.
    pub(super) ln_size: f64,
    pub(super) law: Law,
    pub(super) coverage: Coverage,
}

impl RandomCode {
    pub(super) fn new(space: &Space, law: Law, coverage: Coverage) -> Self {
        Self { ln_size: coverage.ln_size(space, NO_CAP), law, coverage }
    }
}
