//! Bounds on the mean length, when any binary string may be sent and a block may fail with
//! probability ε. The i-th string has length ⌊log₂ i⌋, so the length is i or more just when the
//! string is not among the first 2^i − 1.

use std::f64::consts::LN_2;

use super::independent::covered_at_least;
use super::mean::LAW_TOLERANCE;
use super::misses::Misses;
use super::space::{NEGLIGIBLE, Space};
use super::{Bound, Bracket, Problem};
use crate::lemmas::{Charge, Margin};
use crate::numeric::log_space::{LN_ZERO, first_where, ln_difference, ln_sum};
use crate::numeric::tails::{Factorials, LogConcave};
use crate::numeric::univariate::minimum;
use crate::{Bernoulli, Epsilon, Error, Method, progress};

/// The longest block at which a search for a length looks, and for which b_k is exact.
pub(crate) const MAX_LENGTH: usize = 100_000;
/// The sum over lengths stops at a probability this near to 1, which bounds those of all shorter ones.
const SETTLED: f64 = 1e-12;
/// The search for the best law of codewords sees at most about this many weights.
const MAX_SAMPLED: usize = 64;

pub(crate) const METHODS: &[Method] = &[
    Method::converse("covering at every length"),
    Method::achievability("a random list"),
    Method::exact("ranking words"),
    Method::exact("the empty string"),
];

pub(crate) fn bounds(
    source: Bernoulli,
    problem: &Problem,
    epsilon: Epsilon,
) -> Result<Bracket, Error> {
    let (n, radius, p) = (problem.n.get(), problem.radius()?, source.max_distortion());
    let bound = |bits: f64, method| Bound::whole(n, bits, method);
    let space = |n: usize, radius: usize| {
        let factorials = Factorials::up_to(if n <= MAX_LENGTH { n } else { 0 });
        Space::new(factorials, n, radius, p, epsilon.get())
    };
    let whole = space(n, radius);
    let is_free = whole.margin().allows(whole.ln_above(radius));
    let mut bracket = if is_free {
        Bracket::exact(problem.n, bound(0.0, "the empty string"))
    } else {
        Bracket::new(problem.n)
    };
    if problem.needs_converse() {
        let mut misses = Misses::new(space(n, radius));
        let is_sharp = problem.needs_best_converse();
        let missed = |ln_size: f64| {
            if is_sharp {
                misses.at_least(ln_size, radius)
            } else {
                misses.by_counting(ln_size, radius)
            }
        };
        let (sum, short, term) = sum_over_lengths(n, epsilon.get(), missed);
        let method = if radius == 0 { "ranking words" } else { "covering at every length" };
        bracket.add_converse(bound(sum + short as f64 * term, method));
    }
    if problem.needs_achievability() && !is_free {
        // The best lossless code for the first n − r bits. With no errors allowed it is the optimum.
        let misses = Misses::new(space(n - radius, 0));
        let outside = |ln_size: f64| misses.outside(ln_size).1;
        let (sum, short, _) = sum_over_lengths(n - radius, epsilon.get(), outside);
        let bits = (sum + short as f64 * epsilon.complement()) * (1.0 + SETTLED);
        bracket.add_achievability(bound(bits, "ranking words"));
        if radius > 0 {
            bracket.add_achievability(bound(random_list(&whole), "a random list"));
        }
    }
    Ok(bracket)
}

/// Σ_i (missed(2^i − 1) − ε)⁺ for i from n down, until nearly everything is missed. Also
/// gives the number of shorter lengths that were not summed, and the last term.
fn sum_over_lengths(
    n: usize,
    epsilon: f64,
    mut missed: impl FnMut(f64) -> f64,
) -> (f64, usize, f64) {
    let mut missed = |length: usize| missed(ln_difference(length as f64 * LN_2, 0.0));
    let (mut sum, mut term) = (0.0, 0.0);
    for length in (1..first_where(1..n + 1, |length| missed(length) <= epsilon)).rev() {
        let missed = missed(length);
        term = (missed - epsilon).max(0.0);
        sum += term;
        if missed > 1.0 - SETTLED {
            return (sum, length - 1, term);
        }
    }
    (sum, 0, term)
}

/// The mean length, rounded up, when the encoder sends the place of the first word that covers in
/// an endless random list, and gives up on the mass ε that would cost most.
fn random_list(space: &Space) -> f64 {
    let (law, (first, last)) = (space.weight(), space.likely_weights(NEGLIGIBLE).into_inner());
    let ln_rest = ln_sum([space.ln_below(first), space.ln_above(last)]) + 2.0 * space.rounding;
    let margin = Margin { ln_epsilon: ln_difference(space.ln_epsilon, ln_rest), ..space.margin() };
    // With a stride above 1, the middle weight stands for its group, and the result is no bound.
    let mean_length = |q: f64, stride: usize| {
        let group = |start: usize| {
            progress::step();
            let end = (start + stride - 1).min(last);
            let ln_hazard =
                margin.ln_hazard(covered_at_least(space, q, start.midpoint(end), MAX_LENGTH));
            let ln_mass = ln_sum((start..=end).map(|k| law.ln_mass(k)));
            (ln_mass, length_of_first_success(ln_hazard))
        };
        let groups: Vec<(f64, f64)> = (first..=last).step_by(stride).map(group).collect();
        // The masses sum to 1, so their rounding need only count against what is above the least.
        let least = groups.iter().map(|group| group.1).fold(f64::MAX, f64::min);
        let above =
            |&(ln_mass, length): &(f64, f64)| Charge { ln_mass, ln_value: (length - least).ln() };
        let kept = -space.ln_epsilon.exp_m1() + 2.0 * f64::EPSILON;
        least * kept * (1.0 + SETTLED)
            + margin.ln_clipped_above(groups.iter().map(above).collect()).exp()
    };
    if space.p == 0.5 {
        return mean_length(0.5, last + 1);
    }
    let (n, stride) = (space.n as f64, ((last - first) / MAX_SAMPLED) | 1);
    let range = ((space.p / (10.0 * n)).ln(), -LN_2);
    mean_length(
        minimum(|ln_q| mean_length(ln_q.exp(), stride), range, LAW_TOLERANCE / n.sqrt()).0.exp(),
        1,
    )
}

/// The mean of ⌊log₂ i⌋, where i is the first success: Σ_{j ≥ 1} exp(−(2^j − 1) h).
fn length_of_first_success(ln_hazard: f64) -> f64 {
    /// The terms that count as 1 fall short of it by less than 2 to minus this power.
    const SURE_BITS: f64 = 40.0;
    /// After this many more, a term is under e^(−1000).
    const OPEN_TERMS: u32 = 52;
    if ln_hazard == LN_ZERO {
        return f64::INFINITY;
    }
    let sure = (-ln_hazard / LN_2 - SURE_BITS).floor().max(0.0);
    let term =
        |j: u32| (-(ln_difference((sure + f64::from(j)) * LN_2, 0.0) + ln_hazard).exp()).exp();
    sure + (1..=OPEN_TERMS).map(term).sum::<f64>()
}
