//! The two lemmas where what matters about a word is a sum over its symbols. No class is listed, so
//! they serve any alphabet and any length.

use super::{Margin, SIDE_ERROR};
use crate::numeric::log_space::{LN_ZERO, ln_difference};
use crate::numeric::sums::{Kernel, Saddle, SmoothedTail, Step, Sum};
use crate::numeric::univariate::{crossing, minimum};

/// ln M is found to within this.
const TOLERANCE: f64 = 1e-4;

impl Margin {
    /// The kernel for the smaller of ε and 1 − ε, and ln of that.
    fn smaller_side(self, step: Step) -> (Kernel, f64) {
        (Kernel { step, is_falling: self.is_mostly_missed() }, self.ln_smaller_side())
    }

    /// Its place is about [`Self::ln_random_code_of_sum`], and takes far less work.
    pub(crate) fn random_code_saddle(self, sum: &Sum) -> Saddle {
        let (kernel, ln_side) = self.smaller_side(Step::Gumbel);
        sum.saddle(kernel, ln_side, |_| 1.0)
    }

    /// The random-coding lemma, if a codeword covers each word with probability at least e^(−S):
    /// ln of an M with E exp(−M e^(−S)) ≤ ε, rounded up. It is infinite if none was found.
    pub(crate) fn ln_random_code_of_sum(self, sum: &Sum) -> f64 {
        let ((kernel, ln_side), saddle) =
            (self.smaller_side(Step::Gumbel), self.random_code_saddle(sum));
        let tail = SmoothedTail::new(sum, saddle);
        let excess = |ln_size: f64| match tail.at(ln_size) {
            (ln_covered, _) if kernel.is_falling => ln_side + SIDE_ERROR - ln_covered,
            (_, ln_missed) => ln_missed - ln_side + SIDE_ERROR,
        };
        let limits = (saddle.place - tail.reach, saddle.place + tail.reach);
        match crossing(excess, (saddle.place, 0.5), limits, TOLERANCE).1 {
            ln_size if ln_size < limits.1 => ln_size + self.rounding + 1e-14 * ln_size.abs(),
            _ => f64::INFINITY,
        }
    }

    /// The union lemma, if the words in any ball have Σ P(word) e^S ≤ 1. Then for every γ,
    /// M ≥ E min(e^S, γ) − γε. This is ln M, rounded down.
    pub(crate) fn ln_clipped_sum(self, sum: &Sum) -> f64 {
        let (kernel, ln_side) = self.smaller_side(Step::Clipped);
        // At the best γ, the mean over γ and its slope in ln γ add up to ε.
        let saddle = sum.saddle(kernel, ln_side, |tilt| 1.0 - tilt);
        let tail = SmoothedTail::new(sum, saddle);
        // ln of two numbers, whose difference is the bound over γ.
        let terms = |ln_cap: f64| match tail.at(ln_cap) {
            (_, ln_lost) if kernel.is_falling => (ln_side - SIDE_ERROR, ln_lost),
            (ln_kept, _) => (ln_kept, ln_side + SIDE_ERROR),
        };
        let limits = (saddle.place - tail.reach, saddle.place + tail.reach);
        let spare = |ln_cap: f64| {
            let (more, less) = terms(ln_cap);
            more - less
        };
        let last = crossing(spare, (saddle.place, 0.5), limits, 0.01).0;
        let loss = |ln_cap: f64| {
            let (more, less) = terms(ln_cap);
            -ln_cap - ln_difference(more, less)
        };
        let first = last.min(saddle.place) - 4.0;
        let ln_size = -minimum(loss, (first.max(last - 20.0), last), 0.02).1;
        (ln_size - self.rounding - 1e-14 * ln_size.abs()).max(LN_ZERO)
    }
}
