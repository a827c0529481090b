//! The likely types of a block. A type is the count of each symbol; its words are equally likely.

use super::costs::dot;
use crate::numeric::log_space::{LN_ZERO, ln_sum};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};

/// The most counts that are held, which is 40 MB of them.
const MAX_COUNTS: usize = 10_000_000;
/// The most types, so that sorting them takes a fraction of a second.
const MAX_TYPES: usize = 1_500_000;

pub(super) struct Types {
    symbols: usize,
    /// One type after another, in lexicographic order.
    counts: Vec<u32>,
    pub(super) ln_masses: Vec<f64>,
    /// ln of the mass of the types that were left out.
    pub(super) ln_rest: f64,
}

impl Types {
    /// The types of mass e^`ln_least` or more, unless they are too many. `pmf` must be rising.
    pub(super) fn above(pmf: &[f64], n: usize, ln_least: f64) -> Option<Self> {
        /// Tabulating more factorials would take longer than computing the few that are read.
        const MAX_TABULATED: usize = 20_000;
        let mut shares: Vec<f64> = (pmf.iter().rev())
            .scan(0.0, |rest, p| {
                *rest += p;
                Some(p / *rest)
            })
            .collect();
        shares.reverse();
        let mut walk = Walk {
            factorials: &Factorials::up_to(if n <= MAX_TABULATED { n } else { 0 }),
            shares,
            ln_least,
            steps_left: MAX_TYPES.min(MAX_COUNTS / pmf.len()),
            prefix: vec![0; pmf.len()],
            types: Self { symbols: pmf.len(), counts: vec![], ln_masses: vec![], ln_rest: LN_ZERO },
        };
        if walk.ln_fewest_types(n) > (walk.steps_left as f64).ln() {
            return None;
        }
        walk.descend(0, n, 0.0)?;
        Some(walk.types)
    }

    pub(super) fn len(&self) -> usize {
        self.ln_masses.len()
    }

    /// The counts of each type.
    pub(super) fn counts(&self) -> std::slice::ChunksExact<'_, u32> {
        self.counts.chunks_exact(self.symbols)
    }

    /// The counts of each type, with ln of its mass.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&[u32], f64)> {
        self.counts().zip(self.ln_masses.iter().copied())
    }

    /// ln of the probability of one word of each type.
    pub(super) fn ln_words(&self, pmf: &[f64]) -> Vec<f64> {
        let ln_pmf: Vec<f64> = pmf.iter().map(|p| p.ln()).collect();
        self.counts().map(|counts| dot(counts, ln_pmf.iter().copied())).collect()
    }

    /// ln of the mass of the types that pass a test, and of all that were left out.
    pub(super) fn ln_mass_at_most(&self, test: impl Fn(&[u32]) -> bool) -> f64 {
        ln_sum(self.iter().filter(|it| test(it.0)).map(|it| it.1).chain([self.ln_rest]))
    }
}

/// Given the counts of the symbols before it, each symbol's count is binomial.
struct Walk<'a> {
    factorials: &'a Factorials,
    /// The probability of each symbol, given that it is none of those before: at most ½, or 1.
    shares: Vec<f64>,
    ln_least: f64,
    steps_left: usize,
    prefix: Vec<u32>,
    types: Types,
}

impl Walk<'_> {
    /// About how many types it takes to make up the mass, were all as likely as the mode.
    fn ln_fewest_types(&self, mut left: usize) -> f64 {
        let modes = self.shares[..self.shares.len() - 1].iter().map(|&share| {
            let law = Binomial::new(self.factorials, left, share);
            left -= law.mode();
            -law.ln_mass(law.mode())
        });
        modes.sum()
    }

    fn descend(&mut self, symbol: usize, left: usize, ln_mass: f64) -> Option<()> {
        if left == 0 || symbol + 1 == self.shares.len() {
            self.prefix[symbol..].fill(0);
            self.prefix[symbol] = left as u32;
            self.types.counts.extend(&self.prefix);
            self.types.ln_masses.push(ln_mass);
            return Some(());
        }
        let law = Binomial::new(self.factorials, left, self.shares[symbol]);
        let (likely, ln_rest) = if ln_mass + law.ln_mass(law.mode()) < self.ln_least {
            (None, 0.0)
        } else {
            let (likely, ln_rest) = law.above(self.ln_least - ln_mass);
            (Some(likely), ln_rest)
        };
        self.types.ln_rest = ln_sum([self.types.ln_rest, ln_mass + ln_rest]);
        for count in likely.into_iter().flatten() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            self.prefix[symbol] = count as u32;
            self.descend(symbol + 1, left - count, ln_mass + law.ln_mass(count))?;
        }
        Some(())
    }
}
