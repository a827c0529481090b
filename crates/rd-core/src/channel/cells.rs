//! Outcomes grouped into cells, each with a probability (its mass) and a second measure (its volume).
//!
//! A cell of a source and a cell of a channel make a pair, whose mass and volume are the products.
//! Both lists are in order of mass over volume, so a sum over all the pairs above some ratio takes
//! one pass over each list, and the pairs are never all listed.

use std::f64::consts::LN_2;

use crate::numeric::log_space::{LN_ZERO, Total, ln_difference, ln_sum};
use crate::numeric::univariate::crossing;
use crate::progress;

#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    pub(super) ln_mass: f64,
    pub(super) ln_volume: f64,
}

impl Cell {
    fn ln_ratio(self) -> f64 {
        if self.ln_mass == LN_ZERO { LN_ZERO } else { self.ln_mass - self.ln_volume }
    }
}

/// Cells in order of a falling score.
pub(super) struct Cells {
    cells: Vec<Cell>,
    scores: Vec<f64>,
    /// For each place, ln of the volume of the cells before it, and of the mass of the others.
    ln_volumes_before: Vec<f64>,
    ln_masses_from: Vec<f64>,
}

impl Cells {
    /// The score is ln(mass/volume). Cells of no mass are left out.
    pub(super) fn sorted(cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut cells: Vec<Cell> = cells.into_iter().filter(|it| it.ln_mass > LN_ZERO).collect();
        cells.sort_by(|a, b| b.ln_ratio().total_cmp(&a.ln_ratio()));
        Self::with_scores(cells.iter().map(|cell| cell.ln_ratio()).collect(), cells)
    }

    /// The cells keep their order, and so a score is raised to any that follows it. Neighbours whose
    /// scores are less than `width` apart become one cell.
    pub(super) fn in_order(cells: &[Cell], width: f64) -> Self {
        let (mut merged, mut scores) = (Vec::<Cell>::new(), Vec::new());
        let mut ln_edge = LN_ZERO;
        for &cell in cells.iter().rev().skip_while(|cell| cell.ln_mass == LN_ZERO) {
            match merged.last_mut().filter(|_| cell.ln_ratio() < ln_edge + width) {
                Some(last) => {
                    last.ln_mass = ln_sum([last.ln_mass, cell.ln_mass]);
                    last.ln_volume = ln_sum([last.ln_volume, cell.ln_volume]);
                }
                None => {
                    merged.push(cell);
                    ln_edge = cell.ln_ratio();
                }
            }
        }
        for cell in &merged {
            scores.push(cell.ln_ratio().max(scores.last().copied().unwrap_or(LN_ZERO)));
        }
        merged.reverse();
        scores.reverse();
        Self::with_scores(scores, merged)
    }

    fn with_scores(scores: Vec<f64>, cells: Vec<Cell>) -> Self {
        let ln_volumes_before = Total::running(cells.iter().map(|cell| cell.ln_volume));
        let mut ln_masses_from = Total::running(cells.iter().rev().map(|cell| cell.ln_mass));
        ln_masses_from.reverse();
        Self { cells, scores, ln_volumes_before, ln_masses_from }
    }
}

/// Every pair of a cell from each list. Its score is the sum of theirs.
pub(super) struct Pairs<'a>(pub(super) &'a Cells, pub(super) &'a Cells);

impl Pairs<'_> {
    /// For each cell of the first list, how many of the second reach this score with it.
    fn counts(&self, least: f64) -> impl Iterator<Item = usize> {
        let (seconds, mut count) = (&self.1.scores, self.1.scores.len());
        self.0.scores.iter().map(move |first| {
            while count > 0 && first + seconds[count - 1] < least {
                count -= 1;
            }
            count
        })
    }

    /// Of the pairs of this score or more.
    fn ln_volume_above(&self, score: f64) -> f64 {
        let cells = self.0.cells.iter().zip(self.counts(score));
        ln_sum(cells.map(|(cell, count)| cell.ln_volume + self.1.ln_volumes_before[count]))
    }

    /// Of the others.
    fn ln_mass_below(&self, score: f64) -> f64 {
        let cells = self.0.cells.iter().zip(self.counts(score));
        ln_sum(cells.map(|(cell, count)| cell.ln_mass + self.1.ln_masses_from[count]))
    }

    /// The pairs from the score `least` up to but not including `most`, each with its score.
    fn between(&self, least: f64, most: f64) -> impl Iterator<Item = (f64, Cell)> {
        let ranges = self.counts(most).zip(self.counts(least));
        ranges.enumerate().flat_map(move |(i, (start, end))| {
            (start..end).map(move |j| {
                let (first, second) = (self.0.cells[i], self.1.cells[j]);
                let pair = Cell {
                    ln_mass: first.ln_mass + second.ln_mass,
                    ln_volume: first.ln_volume + second.ln_volume,
                };
                (self.0.scores[i] + self.1.scores[j], pair)
            })
        })
    }

    /// Scores just under and just over that above which the pairs have this volume.
    fn score_at(&self, ln_volume: f64, tolerance: f64) -> (f64, f64) {
        let end = |pick: fn(&[f64]) -> Option<&f64>| {
            pick(&self.0.scores).zip(pick(&self.1.scores)).map_or(0.0, |(a, b)| a + b)
        };
        let limits = (end(<[f64]>::last) - 1.0, end(<[f64]>::first) + 1.0);
        let excess = |score: f64| self.ln_volume_above(score) - ln_volume;
        crossing(excess, (-ln_volume, 4.0), limits, tolerance)
    }

    /// ln of the mass that any set of this volume leaves out, rounded down. For every γ it is at
    /// least Σ min(mass, γ · volume) less γ times the volume of the set. Both lists must be sorted.
    pub(super) fn ln_left_out(&self, ln_volume: f64, rounding: f64) -> f64 {
        progress::step();
        let at = |score: f64| {
            let ln_kept = ln_sum([self.ln_mass_below(score), score + self.ln_volume_above(score)]);
            ln_difference(ln_kept - 3.0 * rounding, score + ln_volume + rounding)
        };
        let (low, high) = self.score_at(ln_volume, 1e-8);
        at(low).max(at(high))
    }

    /// ln of the probability that a rival wins, rounded up. Each pair holds a Poisson number of
    /// rivals whose mean is its volume; the highest score wins, and a tie is broken at random.
    pub(super) fn ln_race(&self, depth: f64, rounding: f64) -> f64 {
        /// Behind so many rivals, a win is too rare to count.
        const HOPELESS: f64 = 30.0;
        progress::step();
        let (least, most) = (self.score_at(HOPELESS.ln(), 1.0).0, self.score_at(-depth, 1.0).1);
        let mut open: Vec<(f64, Cell)> = self.between(least, most).collect();
        // The sort is stable, so a later cell of either list never ranks above an earlier one.
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut ahead, mut lost) = (Total::new(), Total::new());
        ahead.add(self.ln_volume_above(most));
        lost.add(ahead.ln());
        lost.add(self.ln_mass_below(least));
        for (_, pair) in open {
            lost.add(pair.ln_mass + ln_overtaken(ahead.ln(), pair.ln_volume));
            ahead.add(pair.ln_volume);
        }
        lost.ln() + 4.0 * rounding
    }

    /// ln Σ mass/(1 + mass/volume), rounded up. Both lists must be sorted.
    pub(super) fn ln_duel(&self, rounding: f64) -> f64 {
        /// Beyond this score, either way, one term of the denominator is negligible.
        const REACH: f64 = 20.0;
        progress::step();
        let open = self.between(-REACH, REACH);
        let open = open.map(|(score, pair)| pair.ln_mass - score.exp().ln_1p());
        let settled = [self.ln_volume_above(REACH), self.ln_mass_below(-REACH)];
        ln_sum(open.chain(settled)) + 4.0 * rounding
    }
}

/// ln(1 − e^(−U) (1 − e^(−v))/v), for U rivals ahead and v level, on average.
fn ln_overtaken(ln_ahead: f64, ln_level: f64) -> f64 {
    if ln_ahead.max(ln_level) < -30.0 {
        return ln_sum([ln_ahead, ln_level - LN_2]);
    }
    let (ahead, level) = (ln_ahead.exp(), ln_level.exp());
    let tie_lost = if level < 1e-4 {
        level * (0.5 - level * (1.0 / 6.0 - level / 24.0))
    } else {
        1.0 + (-level).exp_m1() / level
    };
    let beaten = -(-ahead).exp_m1();
    (beaten + (1.0 - beaten) * tie_lost).ln()
}
