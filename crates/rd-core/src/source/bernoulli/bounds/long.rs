//! b_k for blocks so long that its exact sum, of about √n terms, would be slow.

use super::classical::covered;
use super::space::Space;
use crate::numeric::log_space::Chance;
use crate::numeric::tails::{Binomial, LogConcave};

/// Up to this radius the exact sum is short at any length.
const SHORT_RADIUS: usize = 200;
/// The sum over distances ends where its terms have fallen by about this many nats.
const DEPTH: f64 = 5.0;

/// b_k for a codeword whose bits are 1 with probability 0 < q ≤ ½: exactly up to the length
/// `longest`, and past it a lower bound that costs a code a few tenths of a bit.
pub(super) fn covered_at_least(space: &Space, q: f64, k: usize, longest: usize) -> Chance {
    let Space { n, radius, .. } = *space;
    if n <= longest || radius <= SHORT_RADIUS || radius >= n {
        return covered(space, q, k);
    }
    let mean = k as f64 * (1.0 - q) + (n - k) as f64 * q;
    let last = radius.min(mean as usize).max(1);
    let (ln_last, slope) = ln_at_distance(space, q, k, last);
    let deviation = (last as f64 * (1.0 - last as f64 / n as f64)).sqrt();
    let steps = (DEPTH / slope.abs()).min(1.5 * deviation).ceil().min(last as f64 - 1.0);
    // The law of the distance is log-concave, so between two values it is above a geometric series.
    let fall = (ln_last - ln_at_distance(space, q, k, last - steps as usize).0) / steps;
    let series =
        if fall.is_normal() { (-fall * (steps + 1.0)).exp_m1() / (-fall).exp_m1() } else { 1.0 };
    // Above its mean, the distance has passed its median.
    let ln_half = if radius as f64 > mean + 1.0 { 0.5_f64.ln() } else { f64::NEG_INFINITY };
    Chance::Of((ln_last + series.ln()).max(ln_half))
}

/// A lower bound on ln of the probability of just this distance, from 1 to n − 1, and about its slope.
/// Weight each error by the x that makes that distance the mean. Unequal trials then hit it at least
/// as often as equal ones.
fn ln_at_distance(space: &Space, q: f64, k: usize, distance: usize) -> (f64, f64) {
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
    let errors = distance.min(space.n - distance);
    let equal = Binomial::new(&space.factorials, space.n, errors as f64 / space.n as f64);
    (ln_partition - wanted * x.ln() + equal.ln_mass(errors), -x.ln())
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
}
