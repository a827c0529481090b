//! How likely one random codeword is to cover each weight, and the size of code that this needs.

use super::space::Space;
use crate::lemmas::Class;
use crate::numeric::log_space::Chance;

/// A cap on the mass of a word that caps nothing.
pub(super) const NO_CAP: f64 = f64::INFINITY;

/// The b_k of one law of codewords.
pub(super) struct Coverage {
    pub(super) by_weight: Vec<(usize, Chance)>,
    /// All other weights, in a few lumps.
    pub(super) rest: Vec<Class>,
}

impl Coverage {
    /// ln of the number of random codewords that leave mass ε uncovered, rounded up. No word counts
    /// for more than e^`ln_cap`.
    pub(super) fn ln_size(&self, space: &Space, ln_cap: f64) -> f64 {
        let class = |&(k, covered)| Class { ln_mass: space.ln_capped_mass(k, ln_cap), covered };
        let rest = self.rest.iter().copied();
        space
            .margin()
            .ln_random_code(&self.by_weight.iter().map(class).chain(rest).collect::<Vec<_>>())
    }
}
