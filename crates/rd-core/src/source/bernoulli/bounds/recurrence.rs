//! B(k, t) for one t and consecutive k, each from the one before.
//!
//! B is the tail P(J ≥ j) of the number of ones that two words share. Summed afresh it takes up to
//! √n terms; from k to k + 1 it changes by a single term.

use std::ops::RangeInclusive;
use std::sync::atomic::Ordering;

use super::space::Space;
use crate::numeric::log_space::Chance;
use crate::numeric::tails::LogConcave;

/// The share of the allowance for rounding that the recurrence may use up before it starts afresh.
const SHARE_OF_ROUNDING: f64 = 0.25;
/// It also starts afresh when the tail has grown by this factor, long before it could overflow.
const MOST_GROWTH: f64 = 1e100;

impl Space {
    /// B(k, `t`) for each k of `weights`.
    pub(super) fn covered_along(
        &self,
        weights: RangeInclusive<usize>,
        t: usize,
    ) -> impl Iterator<Item = Chance> {
        self.work.fetch_add(weights.clone().count(), Ordering::Relaxed);
        let mut tail: Option<Tail> = None;
        weights.map(move |k| {
            tail.as_mut().and_then(|tail| tail.advance(self, k - 1, t)).unwrap_or_else(|| {
                let covered = self.covered(k, t);
                tail = Tail::new(self, k, t, covered);
                covered
            })
        })
    }
}

/// The smaller side of B(k, t), in units of its value at the start.
struct Tail {
    start: Chance,
    value: f64,
    /// Past this it is no longer the smaller side.
    most: f64,
    /// The fewest ones that the words must share, j, and P(J = j).
    needed: usize,
    mass: f64,
    /// Bounds on the error of `value`, and on the relative error of `mass`.
    error: f64,
    mass_error: f64,
}

impl Tail {
    /// None where B is 0 or 1.
    fn new(space: &Space, k: usize, t: usize, start: Chance) -> Option<Self> {
        let (overlap, needed) = space.overlap(k, t);
        // Taken from the first term of the sum, the mass shares that term's rounding.
        let (ln, mass) = match start {
            Chance::Of(ln) | Chance::Against(ln) if !ln.is_finite() => return None,
            Chance::Of(ln) => (ln, (overlap.ln_mass(needed) - ln).exp()),
            Chance::Against(ln) => {
                (ln, (overlap.ln_mass(needed - 1) - ln).exp() * overlap.step(needed - 1))
            }
        };
        // The logarithm was rounded, and the sum had up to a few √n terms.
        let mass_error = f64::EPSILON * (2.0 * ln.abs() + 4.0 * (space.n as f64).sqrt());
        let most = (0.5 * (-ln).exp()).min(MOST_GROWTH);
        Some(Self { start, value: 1.0, most, needed, mass, error: 0.0, mass_error })
    }

    /// Goes from `k` to k + 1, which places one more 1. None if the result is not accurate.
    fn advance(&mut self, space: &Space, k: usize, t: usize) -> Option<Chance> {
        let needs_more = (k + t - space.radius).is_multiple_of(2);
        let [n, k, t, j] = [space.n, k, t, self.needed].map(|whole| whole as f64);
        let unshared = (n - t) - (k - j);
        let change = if needs_more {
            // A word that shared just j ones is lost, unless its new 1 is shared.
            let lost = self.mass * (unshared / (n - k));
            self.mass *= (t - j) * (k + 1.0) / ((j + 1.0) * (n - k));
            self.needed += 1;
            -lost
        } else {
            // A word is gained if its new 1 is the last of j that are shared.
            self.mass *= unshared * (k + 1.0) / ((k + 1.0 - j) * (n - k));
            self.mass * (j / (k + 1.0))
        };
        self.value += if matches!(self.start, Chance::Of(_)) { change } else { -change };
        self.mass_error += 2.0 * f64::EPSILON;
        self.error += self.mass_error * change.abs() + f64::EPSILON * self.value.abs();
        let is_accurate = self.error < SHARE_OF_ROUNDING * space.rounding * self.value;
        (is_accurate && self.value < self.most).then(|| match self.start {
            Chance::Of(ln) => Chance::Of(ln + self.value.ln()),
            Chance::Against(ln) => Chance::Against(ln + self.value.ln()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::tails::Factorials;

    #[test]
    fn both_sides_agree_with_the_plain_sum() {
        let mut rng = fastrand::Rng::with_seed(9);
        for longest in [8, 100, 3000, 1_000_000].into_iter().cycle().take(200) {
            let n = rng.usize(1..=longest);
            let (t, first) = (rng.usize(0..=n), rng.usize(0..=n));
            // Half the time at the words' mean distance, where the smaller side changes.
            let radius =
                if rng.bool() { rng.usize(0..=n) } else { first + t - (2 * first * t).div_ceil(n) };
            let space = Space::new(Factorials::default(), n, radius, 0.3, 0.1);
            let weights = first.saturating_sub(100)..=(first + 100).min(n);
            for (k, found) in weights.clone().zip(space.covered_along(weights, t)) {
                let plain = space.covered(k, t);
                for (a, b) in [(found, plain), (found.complement(), plain.complement())] {
                    let (a, b) = (a.ln(), b.ln());
                    assert!(
                        a == b || (a - b).abs() < space.rounding,
                        "{n} {radius} {k} {t}: {a} {b}"
                    );
                }
            }
        }
    }
}
