//! Bounds on the mean number of errors of a code of a given size.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use super::{LAW_TOLERANCE, MAX_LENGTH};
use crate::numeric::log_space::{first_near, first_where, ln_difference, ln_sum};
use crate::numeric::tails::{Factorials, LogConcave};
use crate::numeric::univariate::minimum;
use crate::progress;
use crate::source::bernoulli::bounds::independent::covered_at_least;
use crate::source::bernoulli::bounds::misses::Misses;
use crate::source::bernoulli::bounds::space::{NEGLIGIBLE, Space};

/// A sum over the radius stops once a term is this near to 0 or 1, relative to its scale. That term
/// then bounds all the rest.
const SETTLED: f64 = 1e-9;
/// The search for the best law of codewords sees the weights in at most this many groups.
const MAX_GROUPS: usize = 48;

/// The rarer symbol has probability p.
pub(super) struct MeanBlock {
    pub(super) n: usize,
    pub(super) p: f64,
    /// About the mean distortion. It only tells where to look, and what is negligible.
    pub(super) distortion: f64,
}

impl MeanBlock {
    /// The mean number of errors, capped at ½: the scale of the probabilities that matter.
    fn scale(&self) -> f64 {
        (self.n as f64 * self.distortion).clamp(1e-280, 0.5)
    }

    pub(super) fn space(&self) -> Space {
        let tabulated = if self.n <= MAX_LENGTH { self.n } else { 0 };
        Space::new(Factorials::up_to(tabulated), self.n, 0, self.p, self.scale())
    }

    /// A lower bound on the mean number of errors. The union lemma makes it `sharp`, and slow.
    pub(super) fn fewest_errors(&self, misses: &mut Misses, ln_size: f64, sharp: bool) -> f64 {
        let nearly_all = 1.0 - (SETTLED / self.n as f64).max(16.0 * f64::EPSILON);
        let mut missed = |radius: usize| {
            if sharp {
                misses.at_least(ln_size, radius)
            } else {
                misses.by_counting(ln_size, radius)
            }
        };
        let middle = (self.n as f64 * self.distortion) as usize;
        let larger = (middle..self.n).map(&mut missed);
        let mut errors: f64 =
            larger.take_while(|&term| term > SETTLED * SETTLED * self.scale()).sum();
        for radius in (0..middle).rev() {
            let term = missed(radius);
            if term > nearly_all {
                return errors + term * (radius + 1) as f64;
            }
            errors += term;
        }
        errors
    }

    /// An upper bound on the mean number of errors if the codewords are the likeliest words. With
    /// all weights below j listed, and some of weight j, an unlisted word of weight k ≥ j is within
    /// k − j + 1 of the list. M is rounded up to a whole number first.
    pub(super) fn listing_errors(&self, ln_size: f64) -> f64 {
        let space = Space::new(Factorials::default(), self.n, 0, self.p, self.scale());
        let (law, ln_size) = (space.weight(), ln_size - 3.0 * space.rounding);
        // While counts of words are exact, a list may end just where a weight does.
        let count = Some(ln_size.exp().ceil()).filter(|count| count * space.rounding < 0.01);
        let (ln_size, ln_room) = count.map_or((ln_size, ln_size), |it| (it.ln(), (it + 0.5).ln()));
        let partial = first_where(0..self.n, |k| space.ln_words_below(k + 1) > ln_room);
        let ln_unlisted =
            ln_difference(space.ln_words_below(partial + 1) + space.rounding, ln_size);
        // The unlikely weights are counted as the next likely one, or as n.
        let (first, last) = space.likely_weights(2.0 * NEGLIGIBLE).into_inner();
        let ln_errors = |k: usize| ((k + 1 - partial.max(1)) as f64).ln();
        let heavier = (first.max(partial + 1)..=last).map(|k| law.ln_mass(k) + ln_errors(k));
        let lighter = (first > partial + 1).then(|| space.ln_below(first) + ln_errors(first));
        let heaviest = space.ln_above(last.max(partial)) + ln_errors(self.n);
        let ln_errors =
            ln_sum(heavier.chain(lighter).chain([heaviest, ln_unlisted + law.ln_word(partial)]));
        (ln_errors + 3.0 * space.rounding).exp()
    }

    /// Groups of this many weights are too few to be slow, and too narrow to mislead. The size is
    /// odd, so that a group has a middle.
    fn group_size(&self) -> usize {
        let deviation = (self.n as f64 * self.p * (1.0 - self.p)).sqrt();
        ((16.0 * deviation) as usize / MAX_GROUPS) | 1
    }

    /// About the number of radii over which b_k grows by a factor e, for this law of codewords.
    fn radii_per_nat(&self, q: f64) -> f64 {
        let slope = ((1.0 - self.distortion) / self.distortion).ln().max(0.0);
        slope.recip().min((self.n as f64 * q * (1.0 - q)).sqrt() / 2.0)
    }

    /// The grid on which a bound takes a second or two. It is coarse only for very long blocks, or
    /// long ones at a distortion near ½, where many radii matter.
    fn affordable_grid(&self, q: f64) -> Grid {
        /// The weights, times the radii for each.
        const WORK: f64 = 3e6;
        /// A step of this many nats is too small to be worth any work.
        const FINE: f64 = 0.01;
        if self.n <= MAX_LENGTH {
            return Grid { weights: 1, radii: 1 };
        }
        let weights = 16.0 * (self.n as f64 * self.p * (1.0 - self.p)).sqrt();
        let per_nat = self.radii_per_nat(q);
        let cell = (25.0 * per_nat * weights / WORK).max(2.0 * (FINE * per_nat).powi(2));
        // A step costs half its length in errors along the radii, and a quarter along the weights.
        let radii = ((cell / 2.0).sqrt() as usize).max(1);
        Grid { weights: 1 + cell as usize / radii, radii }
    }

    /// The best probability of a 1 in a random codeword.
    pub(super) fn best_law(&self, ln_size: f64) -> f64 {
        if self.p == 0.5 {
            return 0.5;
        }
        let asymptotic = (self.p - self.distortion) / (1.0 - 2.0 * self.distortion);
        let range = ((asymptotic / 2.0).max(self.p / (10.0 * self.n as f64)).ln(), -LN_2);
        let errors = |ln_q: f64| RandomCode::rough(self, ln_q.exp()).errors(ln_size);
        minimum(errors, range, LAW_TOLERANCE / (self.n as f64).sqrt()).0.exp()
    }
}

/// The steps in which a sum takes the weights and the radii.
#[derive(Clone, Copy)]
struct Grid {
    weights: usize,
    radii: usize,
}

/// Codewords of independent bits.
pub(super) struct RandomCode {
    space: Space,
    /// The probability of a 1.
    q: f64,
    /// Weights with their masses.
    weights: Vec<(usize, f64)>,
    /// A radius stands for this many, from itself up. It is exceeded at least as often as the others.
    stride: usize,
    /// What is added to the errors, for the weights that are left out and for the grid.
    rest: f64,
    /// For each weight, by radius, ln h, where M codewords all miss with probability exp(−M h).
    ln_hazards: Vec<BTreeMap<usize, f64>>,
}

impl RandomCode {
    /// The middle weight of each group stands for it. A word's distance from any code changes by at
    /// most 1 when one bit does, so the mean distance of a weight from that middle is added.
    pub(super) fn new(block: &MeanBlock, q: f64) -> Self {
        Self::on_grid(block, q, block.affordable_grid(q), true)
    }

    /// The same on a coarse grid, with nothing added. It only guides a search, and is no bound.
    pub(super) fn rough(block: &MeanBlock, q: f64) -> Self {
        let radii = ((block.radii_per_nat(q) / 2.0) as usize).max(1);
        Self::on_grid(block, q, Grid { weights: block.group_size(), radii }, false)
    }

    fn on_grid(block: &MeanBlock, q: f64, grid: Grid, is_bound: bool) -> Self {
        let (space, Grid { weights: group_size, radii: stride }) = (block.space(), grid);
        let (law, (first, last)) =
            (space.weight(), space.likely_weights(NEGLIGIBLE - 6.0).into_inner());
        let group = |start: usize| {
            let end = (start + group_size - 1).min(last);
            (start.midpoint(end), (start..=end).map(|k| law.ln_mass(k).exp()).sum())
        };
        // Fair codewords cover all words alike.
        let weights: Vec<_> = if q == 0.5 {
            vec![(0, 1.0)]
        } else {
            (first..=last).step_by(group_size).map(group).collect()
        };
        let rest = block.n as f64 * ln_sum([space.ln_below(first), space.ln_above(last)]).exp();
        let moved = |k: usize| {
            let start = k - (k - first) % group_size;
            law.ln_mass(k).exp()
                * k.abs_diff(start.midpoint((start + group_size - 1).min(last))) as f64
        };
        let is_grouped = is_bound && group_size > 1 && q < 0.5;
        let rest = rest + if is_grouped { (first..=last).map(moved).sum() } else { 0.0 };
        // On average, the grid of radii overcounts by half a step.
        let rest = rest - if is_bound { 0.0 } else { (stride - 1) as f64 / 2.0 };
        Self { space, q, ln_hazards: vec![BTreeMap::new(); weights.len()], weights, stride, rest }
    }

    /// The mean number of errors, rounded up.
    pub(super) fn errors(&mut self, ln_size: f64) -> f64 {
        let Self { space, q, weights, ln_hazards, .. } = self;
        let (n, margin, stride) = (space.n, space.margin(), self.stride);
        let steps = n.div_ceil(stride);
        let negligible = SETTLED * margin.ln_epsilon.exp() / n as f64;
        let (mut start, mut means) = (None, Vec::with_capacity(weights.len()));
        for (&(k, mass), ln_hazards) in weights.iter().zip(ln_hazards) {
            progress::step();
            // ln of the number of times that the code covers such a word.
            let mut ln_times = |radius: usize| {
                let hazard = ln_hazards.entry(radius).or_insert_with(|| {
                    space.radius = radius;
                    margin.ln_hazard(covered_at_least(space, *q, k, MAX_LENGTH))
                });
                ln_size + *hazard
            };
            // Smaller radii count as exceeded. The next weight's first radius is near this one's.
            let mut is_open = |step: usize| ln_times(step * stride) > SETTLED.ln();
            let first = match start {
                Some(start) => first_near(start / stride, 0..steps, &mut is_open),
                None => first_where(0..steps, &mut is_open),
            } * stride;
            let mut exceeded = first as f64;
            for radius in (first..n).step_by(stride) {
                let term = (-ln_times(radius).exp()).exp();
                if term < negligible {
                    exceeded += term * (n - radius) as f64;
                    break;
                }
                exceeded += term * stride as f64;
            }
            start = Some(first);
            means.push((mass, first as f64, exceeded));
        }
        // The masses sum to 1, so their rounding need only count against the distance from a typical value.
        let typical = means.iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |it| it.1);
        let terms = means.iter().map(|(mass, _, mean)| mass * (mean - typical)).chain([self.rest]);
        typical + terms.map(|term| term + 3.0 * margin.rounding * term.abs()).sum::<f64>()
    }
}
