//! The excess probability that no code of a given size can avoid, at any radius.
//!
//! The mean distortion is a sum of it over the radius, and the mean length a sum over the size.

use std::collections::HashMap;

use super::space::{NEGLIGIBLE, Space};
use crate::numeric::log_space::{LN_ZERO, ln_difference, ln_sum};
use crate::numeric::tails::LogConcave;
use crate::progress;

/// A weight whose covered mass is this many nats under ε gets by with a rough bound on its share.
const MINOR: f64 = 22.0;
/// The tails that may be bounded or summed in search of fullest balls, about a second's worth.
/// Once they are spent, the rough bound stands in.
const SEARCH_BUDGET: usize = 20_000_000;
/// Summing a tail costs about as much as bounding this many.
const COST_OF_A_SUM: usize = 8;

pub(super) struct Misses {
    /// Its ε is only the scale against which mass is negligible.
    space: Space,
    /// The likely weights, in rising order.
    weights: Vec<Weight>,
    /// ln of the number of words that are lighter than all of those.
    ln_lighter_words: f64,
    /// By weight and radius: ln B(k, t) for a good t, and for the best.
    good: HashMap<(usize, usize), f64>,
    best: HashMap<(usize, usize), f64>,
    budget: usize,
}

struct Weight {
    k: usize,
    ln_mass: f64,
    /// ln of the number of words of this weight or less.
    ln_words: f64,
    /// ln of the mass of the heavier words.
    ln_above: f64,
}

impl Misses {
    pub(super) fn new(space: Space) -> Self {
        let (law, likely) = (space.weight(), space.likely_weights(NEGLIGIBLE));
        let ln_lighter_words = space.ln_words_below(*likely.start());
        let weight = |k: usize| Weight {
            k,
            ln_mass: law.ln_mass(k),
            ln_words: space.ln_words_below(k + 1),
            ln_above: space.ln_above(k),
        };
        let weights = likely.map(weight).collect();
        let (good, best) = Default::default();
        Self { space, weights, ln_lighter_words, good, best, budget: SEARCH_BUDGET }
    }

    /// A bound on the relative error of a probability here.
    pub(super) fn rounding(&self) -> f64 {
        3.0 * self.space.rounding
    }

    /// Lower and upper bounds on the mass outside the e^`ln_count` likeliest words.
    pub(super) fn outside(&self, ln_count: f64) -> (f64, f64) {
        let ln_outside = |ln_count: f64| {
            let place = self.weights.partition_point(|weight| weight.ln_words < ln_count);
            let Weight { k, ln_mass, ln_words, ln_above } = *self.weights.get(place)?;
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
        let ln_lower = ln_outside(more).unwrap_or(LN_ZERO);
        ((ln_lower - self.rounding()).exp(), (ln_upper + self.rounding()).exp().min(1.0))
    }

    /// What M balls must miss because they hold only so many words, rounded down.
    pub(super) fn by_counting(&mut self, ln_size: f64, radius: usize) -> f64 {
        progress::step();
        self.space.radius = radius;
        self.outside(ln_size + self.space.ln_volume()).0
    }

    /// The larger of that, and what they must miss of each weight by the union lemma.
    pub(super) fn at_least(&mut self, ln_size: f64, radius: usize) -> f64 {
        let counted = self.by_counting(ln_size, radius);
        let Self { space, weights, good, best, budget, .. } = self;
        let margin = space.margin();
        let ln_volume = space.ln_volume();
        let ln_rough = |k: usize| ln_volume - space.factorials.ln_choose(space.n, k);
        // First with a good ball for each weight, which shows whether the best are worth finding.
        let (mut settled, mut hoped, mut open) = (0.0, 0.0, Vec::new());
        for &Weight { k, ln_mass, .. } in weights.iter().rev() {
            let missed = |ln_share: f64| margin.union_misses(ln_mass, ln_share, ln_size);
            if ln_mass + (ln_size + ln_rough(k)).min(0.0) < space.ln_epsilon - MINOR {
                settled += missed(ln_rough(k));
                continue;
            }
            let ln_good = *good.entry((k, radius)).or_insert_with(|| space.best_centre(k).1);
            if ln_size + ln_good < 0.0 {
                hoped += missed(ln_good);
                open.push((k, ln_mass, ln_good));
            } else if 2 * k <= space.n {
                // Lighter words are easier still.
                break;
            }
        }
        if settled + hoped <= counted {
            return counted;
        }
        let missed = open.into_iter().map(|(k, ln_mass, ln_good)| {
            let search = || ln_fullest(space, k, ln_good, budget).unwrap_or_else(|| ln_rough(k));
            margin.union_misses(ln_mass, *best.entry((k, radius)).or_insert_with(search), ln_size)
        });
        counted.max(settled + missed.sum::<f64>())
    }
}

/// ln max_t B(k, t), by branch and bound from a value that is reached, unless the budget runs out.
fn ln_fullest(space: &Space, k: usize, mut ln_best: f64, budget: &mut usize) -> Option<f64> {
    let mut spans = vec![(k.saturating_sub(space.radius), (k + space.radius).min(space.n))];
    while let Some((first, last)) = spans.pop() {
        *budget = budget.checked_sub(1)?;
        if space.ln_covered_ceiling_between(k, first, last) <= ln_best {
            continue;
        }
        if first == last {
            *budget = budget.saturating_sub(COST_OF_A_SUM);
            ln_best = ln_best.max(space.covered(k, first).ln());
        } else {
            let middle = first.midpoint(last);
            spans.extend([(first, middle), (middle + 1, last)]);
        }
    }
    Some(ln_best)
}
