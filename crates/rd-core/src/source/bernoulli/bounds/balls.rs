//! What the bounds over a channel need to know of the Hamming balls of one radius.

use super::independent::covered;
use super::misses::Misses;
use super::space::Space;
use crate::Epsilon;
use crate::lemmas::Class;
use crate::numeric::log_space::Chance;
use crate::numeric::tails::{Factorials, LogConcave};

pub(crate) struct Balls {
    p: f64,
    n: usize,
    radius: usize,
    depth: f64,
}

impl Balls {
    /// The rarer symbol has probability `p`. Weights of mass under e^(−`depth`) are negligible.
    pub(crate) fn new(p: f64, n: usize, radius: usize, depth: f64) -> Self {
        Self { p, n, radius, depth }
    }

    fn space(&self) -> Space {
        /// A space looks this many nats under its ε, and further.
        const MARGIN: f64 = 20.0;
        let scale = (MARGIN - self.depth).exp().max(Epsilon::MIN);
        Space::new(Factorials::default(), self.n, self.radius, self.p, scale)
    }

    /// ln of the number of words in a ball.
    pub(crate) fn ln_volume(&self) -> f64 {
        self.space().ln_volume()
    }

    /// The weights, as covered by a codeword whose bits are 1 with probability 0 < `q` ≤ ½.
    pub(crate) fn classes(&self, q: f64) -> Vec<Class> {
        let space = self.space();
        // A fair codeword covers every word alike.
        if q == 0.5 {
            return vec![Class { ln_mass: 0.0, covered: covered(&space, q, 0) }];
        }
        let (likely, ln_rest) = space.weight().above(-self.depth);
        let class =
            |k| Class { ln_mass: space.weight().ln_mass(k), covered: covered(&space, q, k) };
        likely.map(class).chain([Class { ln_mass: ln_rest, covered: Chance::NEVER }]).collect()
    }

    /// The mass that every code of M words leaves uncovered, rounded down, given ln M.
    pub(crate) fn misses(&self) -> impl FnMut(f64) -> f64 {
        let mut misses = Misses::new(self.space());
        move |ln_size| misses.at_least(ln_size, self.radius)
    }
}
