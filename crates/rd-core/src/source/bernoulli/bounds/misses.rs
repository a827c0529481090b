//! The excess probability that no code of a given size can avoid, at any radius.
//!
//! The mean distortion is a sum of it over the radius, and the mean length a sum over the size.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::LN_2;

use super::fullest_ball::ln_fullest_share;
use super::space::{NEGLIGIBLE, Space};
use crate::numeric::log_space::{LN_ZERO, Total, ln_difference, ln_sum};
use crate::numeric::tails::{Binomial, LogConcave};
use crate::progress;

/// The weights of which the balls hold this many nats less than ε are taken together.
const MINOR: f64 = 22.0;
/// The terms of tails that may be summed to find fullest balls, a few seconds' worth. Once they are
/// spent, counting stands in.
const BUDGET: usize = 4_000_000;
/// Past this length, the volume of a ball is bounded by a geometric series instead of summed.
const LONGEST_SUMMED: usize = 1_000_000;

pub(super) struct Misses {
    /// Its ε is only the scale against which mass is negligible.
    space: Space,
    /// The likely weights, in rising order.
    weights: Vec<Weight>,
    /// ln of the number of words that are lighter than all of those.
    ln_lighter_words: f64,
    /// By radius, ln of the number of words in a ball.
    ln_volumes: HashMap<usize, f64>,
    /// By radius and weight, ln of the greatest B(k, t).
    ln_shares: HashMap<usize, BTreeMap<usize, f64>>,
    budget: usize,
}

struct Weight {
    k: usize,
    ln_mass: f64,
    /// ln of the number of words of this weight or less, and of their mass.
    ln_words: f64,
    ln_up_to: f64,
    /// ln of the mass of the heavier words.
    ln_above: f64,
}

impl Misses {
    pub(super) fn new(space: Space) -> Self {
        let (law, likely) = (space.weight(), space.likely_weights(NEGLIGIBLE));
        let (first, last) = (*likely.start(), *likely.end());
        let ln_lighter_words = space.ln_words_below(first);
        let sums = |ln_start: f64, terms: &mut dyn Iterator<Item = f64>| {
            Total::running([ln_start].into_iter().chain(terms))
        };
        let counts = &mut likely.clone().map(|k| space.factorials.ln_choose(space.n, k));
        let ln_masses: Vec<f64> = likely.clone().map(|k| law.ln_mass(k)).collect();
        let ln_words = sums(ln_lighter_words, counts);
        let ln_up_to = sums(space.ln_below(first), &mut ln_masses.iter().copied());
        let ln_above = sums(space.ln_above(last), &mut ln_masses.iter().rev().copied());
        let weight = |k: usize| Weight {
            k,
            ln_mass: ln_masses[k - first],
            ln_words: ln_words[k - first + 2],
            ln_up_to: ln_up_to[k - first + 2],
            ln_above: ln_above[last - k + 1],
        };
        let (weights, (ln_volumes, ln_shares)) = (likely.map(weight).collect(), Default::default());
        Self { space, weights, ln_lighter_words, ln_volumes, ln_shares, budget: BUDGET }
    }

    /// A bound on the relative error of a probability here.
    pub(super) fn rounding(&self) -> f64 {
        3.0 * self.space.rounding
    }

    /// The weight of the last of the e^`ln_count` likeliest words, if it is a likely one.
    fn last_listed(&self, ln_count: f64) -> Option<&Weight> {
        self.weights.get(self.weights.partition_point(|weight| weight.ln_words < ln_count))
    }

    /// Lower and upper bounds on the mass outside the e^`ln_count` likeliest words.
    pub(super) fn outside(&self, ln_count: f64) -> (f64, f64) {
        let ln_outside = |ln_count: f64| {
            let Weight { k, ln_mass, ln_words, ln_above, .. } = *self.last_listed(ln_count)?;
            let ln_unlisted = ln_difference(ln_words, ln_count) + self.space.weight().ln_word(k);
            Some(ln_sum([ln_above, ln_unlisted.min(ln_mass)]))
        };
        let (more, fewer) = (ln_count + self.rounding(), ln_count - self.rounding());
        let ln_beyond = self.weights.last().map_or(0.0, |weight| weight.ln_above);
        let ln_upper = if fewer < self.ln_lighter_words {
            0.0
        } else {
            ln_outside(fewer).unwrap_or(ln_beyond)
        };
        let lower = (ln_outside(more).unwrap_or(LN_ZERO) - self.rounding()).exp();
        // Near 1, it is the mass inside whose relative error should count.
        let inside = self.last_listed(more).map_or(1.0, |it| (it.ln_up_to + self.rounding()).exp());
        (lower.max(1.0 - inside - f64::EPSILON), (ln_upper + self.rounding()).exp().min(1.0))
    }

    /// Moves to this radius, and gives ln of the most words that M balls hold.
    fn ln_held(&mut self, ln_size: f64, radius: usize) -> f64 {
        self.space.radius = radius;
        let Space { n, ref factorials, .. } = self.space;
        let ln_volume = || match Binomial::new(factorials, n, 0.5) {
            _ if n <= LONGEST_SUMMED => self.space.ln_volume(),
            fair => fair.ln_at_least_ceiling(n - radius) + n as f64 * LN_2,
        };
        ln_size + *self.ln_volumes.entry(radius).or_insert_with(ln_volume)
    }

    /// What M balls must miss because they hold only so many words, rounded down.
    pub(super) fn by_counting(&mut self, ln_size: f64, radius: usize) -> f64 {
        progress::step();
        let ln_held = self.ln_held(ln_size, radius);
        self.outside(ln_held).0
    }

    /// The larger of that, and what they must miss of each weight by the union lemma.
    pub(super) fn at_least(&mut self, ln_size: f64, radius: usize) -> f64 {
        let (counted, ln_held) = (self.by_counting(ln_size, radius), self.ln_held(ln_size, radius));
        // Counting is exact for balls of one word.
        if radius == 0 {
            return counted;
        }
        let Self { space, weights, ln_shares, budget, .. } = self;
        let (margin, ln_word) = (space.margin(), |k: usize| space.weight().ln_word(k));
        let open = weights.partition_point(|it| ln_held + ln_word(it.k) > space.ln_epsilon - MINOR);
        let mut missed = weights.get(open).map_or(0.0, |heavy| {
            let ln_mass = ln_sum([heavy.ln_mass, heavy.ln_above]);
            margin.union_misses(ln_mass, ln_held + ln_word(heavy.k) - ln_mass, 0.0)
        });
        // A tail falls more slowly as the radius nears n/2.
        let cost = space.n / space.n.saturating_sub(2 * radius).max(space.n.isqrt());
        let ln_shares = ln_shares.entry(radius).or_default();
        for &Weight { k, ln_mass, .. } in weights[..open].iter().rev() {
            let known = ln_shares.get(&k).copied();
            let Some(ln_share) = known.or_else(|| {
                *budget = budget.checked_sub(cost)?;
                Some(*ln_shares.entry(k).or_insert(ln_fullest_share(space, k)))
            }) else {
                break;
            };
            // Lighter words are easier still.
            if ln_size + ln_share >= 0.0 && 2 * k <= space.n {
                break;
            }
            missed += margin.union_misses(ln_mass, ln_share, ln_size);
        }
        counted.max(missed)
    }
}
