//! The lemmas behind every bound, whatever the source.
//!
//! Source words are split into classes whose members are alike. Each lemma needs only the mass of
//! a class and one more number, and counts the rounding of both against its result.

pub(crate) mod bins;
pub(crate) mod covering;
pub(crate) mod moments;
mod sums;

use std::f64::consts::LN_2;

use crate::Side;
use crate::numeric::log_space::{Chance, LN_ZERO, Total, ln_difference, ln_sum};
use crate::numeric::univariate::crossing;

/// Source words of which one codeword covers the same share b.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Class {
    pub(crate) ln_mass: f64,
    pub(crate) covered: Chance,
}

/// Source words that each add the same value to a sum of mass · value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Charge {
    pub(crate) ln_mass: f64,
    pub(crate) ln_value: f64,
}

/// The mass ε that a code may miss, and the rounding error of any logarithm given to a lemma.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    pub(crate) ln_epsilon: f64,
    pub(crate) rounding: f64,
}

/// If ln of the expected number of covering codewords is above this, a class is missed with
/// probability e^(−1800): under the last place of the smallest ε.
const LN_SURELY_COVERED: f64 = 7.5;
/// If it is under this, the class is missed with a probability that rounds to 1.
const LN_SURELY_MISSED: f64 = -40.0;
/// The rounding error of ln ε, or of ln(1 − ε) where ε is as near to 1 as it may be.
const SIDE_ERROR: f64 = 1e-9;

impl Margin {
    /// For logarithms that are sums of about ten terms of size at most `scale`, each good to a few
    /// last places.
    pub(crate) fn new(epsilon: f64, scale: f64) -> Self {
        Self { ln_epsilon: epsilon.ln(), rounding: 1e-14 * (scale - epsilon.ln() + 100.0) }
    }

    /// Whether a mass is ε or less, for certain.
    pub(crate) fn allows(self, ln_mass: f64) -> bool {
        ln_mass + 2.0 * self.rounding <= self.ln_epsilon
    }

    /// Whether a mass is more than ε, for certain.
    pub(crate) fn forbids(self, ln_mass: f64) -> bool {
        ln_mass - 2.0 * self.rounding > self.ln_epsilon
    }

    /// ln ε as a bound of this side has to take it, to allow for rounding. It may be over 0.
    pub(crate) fn ln_safe_epsilon(self, side: Side) -> f64 {
        match side {
            Side::Converse => self.ln_epsilon + 2.0 * self.rounding,
            Side::Achievability => self.ln_epsilon - 2.0 * self.rounding,
        }
    }

    /// Whether ε is over ½. The relative error of the missed mass could then swamp 1 − ε, so it is
    /// better to count the mass that is covered.
    pub(crate) fn is_mostly_missed(self) -> bool {
        self.ln_epsilon > -LN_2
    }

    /// Whether the rounding of the missed mass may cost a bound several bits at this length. That is
    /// so for the longest blocks, or an ε very near to 1.
    pub(crate) fn is_swamped(self, n: usize) -> bool {
        self.rounding * (n as f64).sqrt() > -self.ln_epsilon.exp_m1()
    }

    /// ln of the smaller of ε and 1 − ε.
    pub(crate) fn ln_smaller_side(self) -> f64 {
        if self.is_mostly_missed() { ln_difference(0.0, self.ln_epsilon) } else { self.ln_epsilon }
    }

    /// The margin that also covers the error of adding up so many terms.
    pub(crate) fn for_sum_of(self, terms: usize) -> Self {
        Self { rounding: self.rounding + terms as f64 * f64::EPSILON, ..self }
    }

    /// ln h, rounded down, where M random codewords all miss a word with probability exp(−M h).
    pub(crate) fn ln_hazard(self, covered: Chance) -> f64 {
        let ln_hazard = covered.ln_hazard();
        ln_hazard - 3.0 * self.rounding - 1e-14 * (-ln_hazard).max(0.0)
    }

    /// The random-coding lemma, for a random codeword that covers each word of a class with
    /// probability at least b: ln of the least M ≥ 1 with Σ mass · (1 − b)^M ≤ ε, rounded up.
    ///
    /// It is infinite if there is none, which says nothing about other codes.
    pub(crate) fn ln_random_code(self, classes: &[Class]) -> f64 {
        // M overflows near n = 2400, so (1 − b)^M is exp(−exp(ln M + ln h)).
        let term = |class: &Class| (class.ln_mass, self.ln_hazard(class.covered));
        let mut open: Vec<(f64, f64)> = classes.iter().map(term).collect();
        let margin = self.for_sum_of(classes.len());
        let excess = |open: &[(f64, f64)], ln_missed: f64, ln_size: f64| {
            let failures = open.iter().map(|&(ln_mass, ln_hazard)| match ln_size + ln_hazard {
                ..LN_SURELY_MISSED => ln_mass,
                LN_SURELY_COVERED.. => LN_ZERO,
                ln_times => ln_mass - ln_times.exp(),
            });
            ln_sum(failures.chain([ln_missed])) + 2.0 * margin.rounding - margin.ln_epsilon
        };
        let mut missed = Total::new();
        if excess(&open, LN_ZERO, 0.0) <= 0.0 {
            return 0.0;
        }
        let (mut low, mut high) = (0.0, hardest(&open) + LN_SURELY_COVERED);
        if excess(&open, LN_ZERO, high) > 0.0 {
            return f64::INFINITY;
        }
        // Within a nat or two the excess is smooth, and the secant method is quicker than halving.
        while high - low > 2.0 + 1e-15 * high {
            let middle = f64::midpoint(low, high);
            if excess(&open, missed.ln(), middle) <= 0.0 {
                high = middle
            } else {
                low = middle
            }
            // As the bracket narrows, most classes are settled for all of it.
            open.retain(|&(ln_mass, ln_hazard)| {
                let is_missed = high + ln_hazard < LN_SURELY_MISSED;
                if is_missed {
                    missed.add(ln_mass);
                }
                !is_missed && low + ln_hazard < LN_SURELY_COVERED
            });
        }
        let (start, tolerance) = ((f64::midpoint(low, high), 0.4), 1e-11 + 1e-15 * high);
        crossing(|ln_size| excess(&open, missed.ln(), ln_size), start, (low, high), tolerance).1
    }

    /// About [`Self::ln_random_code`], for less work. It is no bound.
    pub(crate) fn ln_rough_random_code(self, classes: &[Class]) -> f64 {
        let term = |class: &Class| (class.ln_mass - self.ln_epsilon, class.covered.ln_hazard());
        let terms: Vec<(f64, f64)> = classes.iter().map(term).collect();
        let masses: Vec<f64> = terms.iter().map(|term| term.0.exp()).collect();
        let excess = |ln_size: f64| {
            let failures = terms.iter().zip(&masses).map(|(term, mass)| match ln_size + term.1 {
                ..LN_SURELY_MISSED => *mass,
                LN_SURELY_COVERED.. => 0.0,
                ln_times => mass * (-ln_times.exp()).exp(),
            });
            failures.sum::<f64>().ln()
        };
        let high = hardest(&terms) + LN_SURELY_COVERED;
        match crossing(excess, (high, 8.0), (0.0, high), 1e-4).1 {
            ln_size if ln_size < high => ln_size,
            _ => f64::INFINITY,
        }
    }

    /// The random-coding lemma for an ε over ½, from the mass that is covered. The masses may be lower bounds,
    /// and classes may be left out.
    pub(crate) fn ln_random_code_by_success(self, classes: &[Class]) -> f64 {
        let term = |class: &Class| (class.ln_mass, self.ln_hazard(class.covered));
        let terms: Vec<(f64, f64)> = classes.iter().map(term).collect();
        let ln_needed =
            self.ln_smaller_side() + SIDE_ERROR + 2.0 * self.for_sum_of(terms.len()).rounding;
        let lacking = |ln_size: f64| {
            let successes = terms.iter().map(|&(ln_mass, ln_hazard)| {
                ln_mass + (-(-(ln_size + ln_hazard).exp()).exp_m1()).ln()
            });
            ln_needed - ln_sum(successes)
        };
        let high = hardest(&terms) + LN_SURELY_COVERED;
        if lacking(high) > 0.0 {
            return f64::INFINITY;
        }
        crossing(lacking, (high, 8.0), (0.0, high), 1e-9 + 1e-15 * high).1
    }

    /// The union lemma: if the words, each weighted by at most 1, have a total mass of which no
    /// ball holds more than the fullest, then M ≥ (total − ε) / fullest. This is ln M, rounded down.
    ///
    /// It is infinite if no code exists.
    pub(crate) fn ln_union(self, ln_total: f64, ln_fullest: impl FnOnce() -> f64) -> f64 {
        match ln_difference(ln_total - 2.0 * self.rounding, self.ln_epsilon) {
            LN_ZERO => LN_ZERO,
            ln_needed => ln_needed - ln_fullest() - 3.0 * self.rounding,
        }
    }

    /// The same for an ε over ½, given the mass that has no weight.
    pub(crate) fn ln_union_without(self, ln_unweighted: f64, ln_fullest: f64) -> f64 {
        match ln_difference(
            self.ln_smaller_side() - SIDE_ERROR,
            ln_unweighted + 2.0 * self.rounding,
        ) {
            LN_ZERO => LN_ZERO,
            ln_needed => ln_needed - ln_fullest - 3.0 * self.rounding,
        }
    }

    /// The union lemma where no codeword covers more than the share b of a class. The best weights
    /// are then 1 on the classes of least b, and 0 on the rest.
    pub(crate) fn ln_union_by_class(self, classes: &[Class]) -> f64 {
        let mut terms: Vec<(f64, f64)> =
            classes.iter().map(|class| (class.ln_mass, class.covered.ln())).collect();
        terms.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let margin = self.for_sum_of(terms.len());
        let (mut total, mut fullest, mut best) = (Total::new(), Total::new(), LN_ZERO);
        for (ln_mass, ln_share) in terms {
            // A class that this many balls can fill only lowers the bound, as do all after it.
            if best + ln_share > 0.0 {
                break;
            }
            total.add(ln_mass);
            fullest.add(ln_mass + ln_share);
            best = best.max(margin.ln_union(total.ln(), || fullest.ln()));
        }
        best
    }

    /// The same lemma for a given M: the mass that M balls must miss of one class, rounded down.
    pub(crate) fn union_misses(self, ln_mass: f64, ln_share: f64, ln_size: f64) -> f64 {
        let ln_covered = ln_size + ln_share + 3.0 * self.rounding;
        (ln_mass - 2.0 * self.rounding).exp() * -ln_covered.min(0.0).exp_m1()
    }

    /// ln Σ mass · value once the mass ε of greatest value is given up, rounded down.
    pub(crate) fn ln_clipped_below(self, charges: Vec<Charge>) -> f64 {
        let Self { ln_epsilon, rounding } = self.for_sum_of(charges.len());
        ln_clipped(charges, ln_epsilon + 3.0 * rounding) - 3.0 * rounding
    }

    /// The same, rounded up.
    pub(crate) fn ln_clipped_above(self, charges: Vec<Charge>) -> f64 {
        let Self { ln_epsilon, rounding } = self.for_sum_of(charges.len());
        ln_clipped(charges, ln_epsilon - 3.0 * rounding) + 3.0 * rounding
    }
}

/// The greatest finite −ln h, of terms that are ln of a mass and of a hazard h.
fn hardest(terms: &[(f64, f64)]) -> f64 {
    terms.iter().map(|term| -term.1).filter(|cost| cost.is_finite()).fold(0.0, f64::max)
}

fn ln_clipped(mut charges: Vec<Charge>, ln_given_up: f64) -> f64 {
    charges.retain(|charge| charge.ln_mass > LN_ZERO);
    charges.sort_unstable_by(|a, b| b.ln_value.total_cmp(&a.ln_value));
    let mut passed = Total::new();
    let Some(edge) = charges.iter().position(|charge| {
        passed.add(charge.ln_mass);
        passed.ln() > ln_given_up
    }) else {
        return LN_ZERO;
    };
    charges[edge].ln_mass = ln_difference(passed.ln(), ln_given_up);
    let mut kept = Total::new();
    charges[edge..].iter().for_each(|charge| kept.add(charge.ln_mass + charge.ln_value));
    kept.ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes(pairs: &[(f64, f64)]) -> Vec<Class> {
        let class = |&(mass, share): &(f64, f64)| Class {
            ln_mass: mass.ln(),
            covered: Chance::Of(share.ln()),
        };
        pairs.iter().map(class).collect()
    }

    #[test]
    fn the_lemmas_give_what_is_found_by_hand() {
        let (margin, spectrum) = (Margin::new(0.1, 0.0), classes(&[(0.5, 0.25), (0.5, 0.01)]));
        // The first class alone: (0.5 − 0.1) / (0.5 · 0.01).
        assert!((margin.ln_union_by_class(&spectrum).exp() - 80.0).abs() < 1e-8);
        // 0.5 · 0.99^M = 0.1, when 0.75^M has long vanished.
        let size = 0.2_f64.ln() / 0.99_f64.ln();
        assert!((margin.ln_random_code(&spectrum).exp() - size).abs() < 1e-7);
    }

    #[test]
    fn mass_that_nothing_covers_rules_a_code_out_only_above_epsilon() {
        let spectrum = classes(&[(0.25, 0.0), (0.75, 0.5)]);
        assert_eq!(Margin::new(0.2, 0.0).ln_union_by_class(&spectrum), f64::INFINITY);
        assert!(Margin::new(0.25, 0.0).ln_union_by_class(&spectrum).is_finite());
        assert_eq!(Margin::new(0.25, 0.0).ln_random_code(&spectrum), f64::INFINITY);
    }
}
