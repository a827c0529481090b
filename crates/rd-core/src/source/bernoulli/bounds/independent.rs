//! b_k, the probability that a codeword of independent bits covers a word of weight k. It is an exact
//! sum of about √n terms, or for a long block a lower bound.

use std::f64::consts::LN_2;

use super::space::{NEGLIGIBLE, Space};
use crate::lemmas::moments::BERRY_ESSEEN;
use crate::numeric::log_space::{Chance, LN_ZERO, first_where, ln_difference};
use crate::numeric::normal::{NORMAL_ERROR, ln_tail};
use crate::numeric::tails::{Binomial, LogConcave};

/// Up to this radius the exact sum is short at any length.
const SHORT_RADIUS: usize = 200;
/// The sum over distances ends where its terms have fallen by about this many nats.
const DEPTH: f64 = 5.0;
/// This many deviations out, the normal tail is under the error of the Berry–Esseen theorem at any length.
const NORMAL_REACH: f64 = 4.0;

/// b_k. The codeword differs in Bin(k, 1 − q) of the ones and Bin(n − k, q) of the zeros.
pub(super) fn covered(space: &Space, q: f64, k: usize) -> Chance {
    let Space { n, radius, .. } = *space;
    if radius >= n {
        return Chance::ALWAYS;
    }
    let (ones, zeros) =
        (Binomial::new(&space.factorials, k, q), Binomial::new(&space.factorials, n - k, q));
    Chance::from_sides(ln_sum_at_most(ones.mirrored(), zeros, radius), || {
        ln_sum_at_most(ones, zeros.mirrored(), n - radius - 1)
    })
}

/// ln P(A + B ≤ limit) = ln Σ P(A = i) P(B ≤ limit − i), over the terms that can be seen.
fn ln_sum_at_most(a: Binomial, b: Binomial, limit: usize) -> f64 {
    let (last, b_last, b_mode) = (limit.min(*a.support().end()), *b.support().end(), b.mode());
    // Concave in i, and within a factor n + 1 of the term.
    let outline = |i: usize| a.ln_mass(i) + b.ln_mass((limit - i).min(b_mode));
    let peak = first_where(0..last, |i| outline(i + 1) <= outline(i));
    let least = outline(peak) - NEGLIGIBLE - ((b_last + 1) as f64).ln();
    if least == LN_ZERO {
        return LN_ZERO;
    }
    let low = first_where(0..peak, |i| outline(i) >= least);
    let high = first_where(peak..last, |i| outline(i + 1) < least);

    let ln_cumulative = b.at_most(limit - high).ln();
    // P(A = i) times P(B = j) and times P(B ≤ j), on the scale of the first term.
    let mut mass =
        if limit - high <= b_last { (b.ln_mass(limit - high) - ln_cumulative).exp() } else { 0.0 };
    let (mut cumulative, mut sum) = (1.0, 1.0);
    for i in (low..high).rev() {
        let (j, fall) = (limit - i, a.step(i).recip());
        mass *= if j <= b_last { b.step(j - 1) * fall } else { 0.0 };
        cumulative = cumulative * fall + mass;
        sum += cumulative;
    }
    a.ln_mass(high) + ln_cumulative + f64::ln(sum)
}

/// b_k for a codeword whose bits are 1 with probability 0 < q ≤ ½: exactly up to the length
/// `longest`, and past it a lower bound that costs a code a few tenths of a bit.
pub(super) fn covered_at_least(space: &Space, q: f64, k: usize, longest: usize) -> Chance {
    let Space { n, radius, .. } = *space;
    if n <= longest || radius <= SHORT_RADIUS || radius >= n {
        return covered(space, q, k);
    }
    let mean = k as f64 * (1.0 - q) + (n - k) as f64 * q;
    let last = radius.min(mean as usize).max(1);
    let tilted = Tilted::new(space, q, k, last);
    let (ln_last, spread) = (tilted.ln_at_distance(space), 1.5 * tilted.variance.sqrt());
    let steps = (DEPTH / tilted.slope.abs()).min(spread).ceil().min(last as f64 - 1.0);
    // The law of the distance is log-concave, so between two values it is above a geometric series.
    let ln_first = Tilted::new(space, q, k, last - steps as usize).ln_at_distance(space);
    let fall = (ln_last - ln_first) / steps;
    let series =
        if fall.is_normal() { (-fall * (steps + 1.0)).exp_m1() / (-fall).exp_m1() } else { 1.0 };
    let ln_by_series = ln_last + series.ln();
    // Each bit of the distance has the variance q(1 − q), and a third moment that is no larger.
    let deviation = (n as f64 * q * (1.0 - q)).sqrt();
    let spare = (radius as f64 - mean) / deviation;
    if spare < -NORMAL_REACH {
        return Chance::Of(ln_by_series);
    }
    let by_berry_esseen = (ln_tail(-spare) - NORMAL_ERROR).exp() - BERRY_ESSEEN / deviation;
    let ln_within = ln_by_series.max(by_berry_esseen.max(0.0).ln());
    if radius as f64 <= mean + 1.0 {
        return Chance::Of(ln_within);
    }
    // The distance has passed its median, and Chernoff's inequality bounds the rest of its tail.
    let ln_beyond = Tilted::new(space, q, k, (radius + 1).min(n - 1)).ln_tail + space.rounding;
    Chance::Against(ln_beyond.min(-LN_2).min(ln_difference(0.0, ln_within)))
}

/// The law of the distance, with each error weighted by the x that makes some distance the mean.
struct Tilted {
    distance: usize,
    /// ln of Chernoff's bound on the tail from there outwards.
    ln_tail: f64,
    /// −ln x.
    slope: f64,
    variance: f64,
}

impl Tilted {
    /// For a distance from 1 to n − 1.
    fn new(space: &Space, q: f64, k: usize, distance: usize) -> Self {
        let (ones, zeros, wanted) = (k as f64, (space.n - k) as f64, distance as f64);
        // The mean is ones · x/(x + odds) + zeros · x odds/(x odds + 1), so x solves a quadratic.
        let odds = q / (1.0 - q);
        let (square, constant) = ((ones + zeros - wanted) * odds, wanted * odds);
        let linear = ones - wanted + (zeros - wanted) * odds * odds;
        let root = (linear * linear + 4.0 * square * constant).sqrt();
        let x = if linear > 0.0 {
            2.0 * constant / (linear + root)
        } else {
            (root - linear) / (2.0 * square)
        };
        let ln_partition = ones * (q + (1.0 - q) * x).ln() + zeros * (q * (x - 1.0)).ln_1p();
        let variance = x * odds * (ones / (x + odds).powi(2) + zeros / (x * odds + 1.0).powi(2));
        Self { distance, ln_tail: ln_partition - wanted * x.ln(), slope: -x.ln(), variance }
    }

    /// A lower bound on ln of the probability of just that distance.
    fn ln_at_distance(&self, space: &Space) -> f64 {
        // Unequal trials hit a whole mean at least as often as equal ones.
        let errors = self.distance.min(space.n - self.distance);
        let equal = Binomial::new(&space.factorials, space.n, errors as f64 / space.n as f64);
        // It is also their mode, and no law of whole numbers is flatter for its variance than an even one.
        let ln_flattest = -(12.0 * self.variance).ln_1p() / 2.0;
        self.ln_tail + equal.ln_mass(errors).max(ln_flattest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::tails::Factorials;

    #[test]
    fn the_bound_is_just_under_the_exact_sum() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let (n, q) = (rng.usize(2000..6000), 0.5 * rng.f64().sqrt());
            let (k, radius) = (rng.usize(0..=n), rng.usize(SHORT_RADIUS + 1..n / 2));
            let space = Space::new(Factorials::default(), n, radius, 0.3, 0.1);
            let loss = covered(&space, q, k).ln() - covered_at_least(&space, q, k, 0).ln();
            assert!((-space.rounding..2.0).contains(&loss), "{n} {q} {k} {radius}: {loss}");
        }
    }

    #[test]
    fn about_the_mean_and_above_it_the_bound_nears_one_with_the_exact_sum() {
        let (n, q, k) = (20_000, 0.2, 9000);
        // The mean distance is 9400, and its deviation 57.
        for radius in (9200..10_000).step_by(7) {
            let space = Space::new(Factorials::default(), n, radius, 0.3, 0.1);
            let [exact, bound] = [covered(&space, q, k), covered_at_least(&space, q, k, 0)];
            assert!((0.0..0.02).contains(&(exact.ln().exp() - bound.ln().exp())), "{radius}");
            let loss = bound.complement().ln() - exact.complement().ln();
            assert!((0.0..3.5).contains(&loss), "{radius}: {loss}");
        }
    }
}
