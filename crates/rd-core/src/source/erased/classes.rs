//! The classes of a block of erased bits, and the two lemmas on them.
//!
//! A class is (k, j): k bits are erased, and j of those are guessed wrong. A codeword must then be
//! within r − j of the n − k bits that are seen.

use std::ops::RangeInclusive;

use crate::lemmas::bins::Bins;
use crate::lemmas::{Class, Margin};
use crate::numeric::log_space::{Chance, LN_ZERO, first_near, ln_sum};
use crate::numeric::special::IncompleteBeta;
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::numeric::univariate::crossing;
use crate::{Probability, Side, progress};

/// Merged classes are listed while their ln b is this near to its ε quantile, and are lumped beyond.
const MERGED_REACH: f64 = 16.0;
/// This many numbers of erasures are enough for an estimate.
const SAMPLE: usize = 200;

/// How finely the classes are told apart. Either gives a bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    Exact,
    /// Classes of nearly the same b become one. If there are more than so many, neighbouring numbers
    /// of erasures are taken together too.
    Merged {
        most: usize,
    },
}

impl Grain {
    /// About a second's worth.
    pub(super) const MERGED: Self = Self::Merged { most: 8_000_000 };
}

pub(super) struct ErasedBlock<'a> {
    pub(super) factorials: &'a Factorials,
    pub(super) erasure: Probability,
    pub(super) n: usize,
    pub(super) radius: usize,
    pub(super) margin: Margin,
    /// Mass this many nats under ε is left out, on the safe side.
    pub(super) depth: f64,
    pub(super) grain: Grain,
}

/// The blocks with some numbers of erasures, taken as if they all had these numbers of bits.
#[derive(Clone, Copy)]
struct Row {
    ln_mass: f64,
    guessed: usize,
    seen: usize,
}

impl Row {
    /// Fewer bits of either kind make a block easier, and more make it harder.
    fn joined(rows: &[Self], side: Side) -> Self {
        let pick = if side == Side::Converse { usize::min } else { usize::max };
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        Self {
            ln_mass: ln_sum(rows.iter().map(|row| row.ln_mass)),
            guessed: pick(first.guessed, last.guessed),
            seen: pick(first.seen, last.seen),
        }
    }
}

impl ErasedBlock<'_> {
    /// ln M, rounded down. `ln_guess` is a rough value of it.
    pub(super) fn ln_converse(&self, ln_guess: f64) -> f64 {
        let (classes, margin) = self.classes(Side::Converse, ln_guess);
        margin.ln_union_by_class(&classes)
    }

    /// ln M, rounded up.
    pub(super) fn ln_achievability(&self, ln_guess: f64) -> f64 {
        let (classes, margin) = self.classes(Side::Achievability, ln_guess);
        margin.ln_random_code(&classes)
    }

    /// The classes for the lemma of one side, and a margin that covers the rounding of their masses.
    fn classes(&self, side: Side, ln_guess: f64) -> (Vec<Class>, Margin) {
        let (rows, ln_rest) = self.rows();
        let ln_edge = self.ln_edge(&rows, self.margin.ln_safe_epsilon(side), ln_guess);
        let about = |reach: f64| [ln_edge + reach, ln_edge - reach];
        let (mut classes, mut margin) = (Vec::new(), self.margin);
        if let Grain::Merged { most } = self.grain {
            let (ln_shares, stride) = (about(MERGED_REACH), rows.len().div_ceil(SAMPLE));
            let count = |&row: &Row| self.open(row, ln_shares, &mut [0; 2]).count();
            let count = stride * rows.iter().step_by(stride).map(count).sum::<usize>();
            let rows = rows.chunks(count.div_ceil(most)).map(|rows| Row::joined(rows, side));
            let mut bins = Bins::new(side, ln_edge, MERGED_REACH);
            self.visit(rows, ln_shares, side, |class| bins.add(class));
            (classes, margin) = bins.finish(margin);
        } else {
            self.visit(rows.into_iter(), about(self.depth), side, |class| classes.push(class));
        }
        if side == Side::Achievability {
            classes.push(Class { ln_mass: ln_rest, covered: Chance::NEVER });
        }
        (classes, margin)
    }

    fn tosses(&self, count: usize) -> Binomial<'_> {
        Binomial::new(self.factorials, count, 0.5)
    }

    /// The probability of `heads` or more in `count` tosses.
    fn at_least(&self, count: usize, heads: usize) -> Chance {
        /// Past this, a continued fraction is quicker than the sum, of about √count terms.
        const MOST_SUMMED: usize = 100_000;
        if count <= MOST_SUMMED || !(1..=count).contains(&heads) {
            return self.tosses(count).at_least(heads);
        }
        IncompleteBeta::new(heads as f64, (count - heads + 1) as f64).at(0.5, 0.5)
    }

    /// A row for each likely number of erasures, in order, and ln of the mass of the others.
    fn rows(&self) -> (Vec<Row>, f64) {
        let Self { erasure, n, .. } = *self;
        let rarer = Binomial::new(self.factorials, n, erasure.get().min(erasure.complement()));
        let (likely, ln_rest) = rarer.above(self.margin.ln_epsilon - self.depth);
        let row = |k: usize| {
            let guessed = if erasure.get() > 0.5 { n - k } else { k };
            Row { ln_mass: rarer.ln_mass(k), guessed, seen: n - guessed }
        };
        (likely.map(row).collect(), ln_rest)
    }

    /// The least j at which ln b is about `ln_share` or less. It is found quickly if it is `near`.
    fn wrong_guesses(&self, row: Row, ln_share: f64, near: usize) -> usize {
        let matches = self.tosses(row.seen);
        first_near(near, 0..self.radius.min(row.guessed) + 1, |wrong| {
            matches.ln_at_least_ceiling(row.seen.saturating_sub(self.radius - wrong)) <= ln_share
        })
    }

    /// About the ln b under which the mass is e^`ln_mass`.
    fn ln_edge(&self, rows: &[Row], ln_mass: f64, ln_guess: f64) -> f64 {
        let stride = rows.len().div_ceil(SAMPLE);
        let excess = |nats: f64| {
            let harder = rows.iter().step_by(stride).scan(0, |wrong, &row| {
                *wrong = self.wrong_guesses(row, -nats, *wrong);
                Some(row.ln_mass + self.at_least(row.guessed, *wrong).ln())
            });
            ln_sum(harder) + (stride as f64).ln() - ln_mass
        };
        let n = self.n as f64;
        -crossing(excess, (ln_guess, n.sqrt()), (0.0, n), 1.0).1
    }

    /// The likely j over which ln b falls from one value to another. `near` keeps those ends from
    /// one row to the next.
    fn open(&self, row: Row, ln_shares: [f64; 2], near: &mut [usize; 2]) -> RangeInclusive<usize> {
        *near = [0, 1].map(|end| self.wrong_guesses(row, ln_shares[end], near[end]));
        // By Hoeffding's inequality, the mass beyond this distance from the mean is negligible.
        let depth = (row.ln_mass - self.margin.ln_epsilon + self.depth).max(0.0);
        let (mean, reach) =
            (row.guessed / 2, (row.guessed as f64 * depth / 2.0).sqrt() as usize + 1);
        let likely = |j: usize| j.clamp(mean.saturating_sub(reach), row.guessed.min(mean + reach));
        likely(near[0].saturating_sub(1))..=likely(near[1])
    }

    fn visit(
        &self,
        rows: impl Iterator<Item = Row>,
        ln_shares: [f64; 2],
        side: Side,
        mut take: impl FnMut(Class),
    ) {
        let mut near = [0; 2];
        for row in rows {
            progress::step();
            let (first, last) = self.open(row, ln_shares, &mut near).into_inner();
            let (guesses, shares) = (self.tosses(row.guessed), self.shares(row.seen, first..=last));
            let mut take = |ln: f64, covered| take(Class { ln_mass: row.ln_mass + ln, covered });
            (first..).zip(&shares).for_each(|(wrong, &share)| take(guesses.ln_mass(wrong), share));
            // b falls with j, so one class at each end can stand for all that lie beyond it.
            let ln_more = self.at_least(row.guessed, last + 1).ln();
            if side == Side::Converse {
                take(ln_more, shares[last - first]);
            } else {
                take(ln_more, Chance::NEVER);
                take(self.at_least(row.guessed, first).complement().ln(), shares[0]);
            }
        }
    }

    /// b for each j of a range. Each tail is summed from its small end, to keep it accurate.
    fn shares(&self, seen: usize, wrong: RangeInclusive<usize>) -> Vec<Chance> {
        let (errors, first) = (self.tosses(seen), *wrong.start());
        let mut shares = vec![Chance::NEVER; wrong.clone().count()];
        let spare = |wrong: usize| Some((wrong - first, self.radius.checked_sub(wrong)?));
        let (small, large): (Vec<_>, Vec<_>) =
            wrong.filter_map(spare).partition(|&(_, spare)| 2 * spare < seen);
        let mut ln_tail = None;
        for &(place, spare) in small.iter().rev() {
            let next = |ln: f64| ln_sum([ln, errors.ln_mass(spare)]);
            let ln = *ln_tail.insert(
                ln_tail.map_or_else(|| self.at_least(seen, spare + 1).complement().ln(), next),
            );
            shares[place] = Chance::Of(ln);
        }
        let mut ln_tail = None;
        for (place, spare) in large {
            let term = if spare < seen { errors.ln_mass(spare + 1) } else { LN_ZERO };
            let start = || self.at_least(seen, spare + 1).ln();
            let ln = *ln_tail.insert(ln_tail.map_or_else(start, |ln| ln_sum([ln, term])));
            shares[place] = Chance::Against(ln);
        }
        shares
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merged_classes_give_bounds_just_outside_the_exact_ones() {
        let factorials = Factorials::default();
        for (erasure, n, radius, epsilon) in [
            (0.1, 4000, 400, 0.1),
            (0.7, 3000, 1400, 1e-20),
            (0.02, 500, 9, 0.9),
            (0.5, 900, 440, 0.4),
        ] {
            let (erasure, margin) = (Probability::new(erasure).unwrap(), Margin::new(epsilon, 1e5));
            let bounds = |grain: Grain| {
                let block = ErasedBlock {
                    factorials: &factorials,
                    erasure,
                    n,
                    radius,
                    margin,
                    depth: 34.0,
                    grain,
                };
                [block.ln_converse(1.0), block.ln_achievability(1.0)]
            };
            let [exact, merged, coarse] =
                [Grain::Exact, Grain::MERGED, Grain::Merged { most: 200 }].map(bounds);
            for loss in [exact[0] - merged[0], merged[1] - exact[1]] {
                assert!((0.0..0.003).contains(&loss), "{n}: {exact:?} {merged:?}");
            }
            assert!(coarse[0] < merged[0] && merged[1] < coarse[1], "{n}: {merged:?} {coarse:?}");
        }
    }

    #[test]
    fn the_continued_fraction_gives_the_summed_tail() {
        let (factorials, erasure) = (Factorials::default(), Probability::new(0.5).unwrap());
        for n in [100_001, 1_000_000_000] {
            let margin = Margin::new(0.1, factorials.ln(n));
            let block = ErasedBlock {
                factorials: &factorials,
                erasure,
                n,
                radius: 0,
                margin,
                depth: 34.0,
                grain: Grain::MERGED,
            };
            let middle = [-30.0, -1.0, 0.0, 0.01, 2.0]
                .map(|z| (n as f64 + z * (n as f64).sqrt()) as usize / 2);
            for heads in middle.into_iter().chain([1, n / 10, n]) {
                let (found, summed) = (block.at_least(n, heads), block.tosses(n).at_least(heads));
                for (a, b) in [(found, summed), (found.complement(), summed.complement())] {
                    assert!((a.ln() - b.ln()).abs() < margin.rounding / 4.0, "{n} {heads}");
                }
            }
        }
    }
}
