//! The most weighted mass that one ball can hold: max over t of Σ_k P_k u_k B(k, t).
//!
//! Take t in steps of 2, and let ρ be r or r − 1, whichever has the parity of k + t. Then
//! B(k, t + 2) − B(k, t) has the sign of n(k − ρ − 1) − (t + 1)(n − 2ρ − 2), which is linear in t.
//! So between two values of t, B is largest at one of them or at a known peak. That rules out whole
//! runs of t, and only those near the maximum are summed.

use super::space::Space;
use crate::numeric::log_space::{LN_ZERO, ln_sum};
use crate::progress;

/// A weight that adds this many nats less than the largest is counted at its own peak, for any t.
const LIGHT: f64 = 20.0;

/// An upper bound on the logarithm of that maximum, given each (k, ln P_k u_k) in rising order of k.
/// The radius is at least 1.
pub(super) fn ln_fullest_ball(space: &Space, terms: &[(usize, f64)]) -> f64 {
    let of_parity = |parity| ln_fullest_of_parity(space, terms, parity);
    let (even, odd) = rayon::join(|| of_parity(0), || of_parity(1));
    even.max(odd)
}

/// ln of the greatest B(k, t) over all t. The radius is at least 1.
pub(super) fn ln_fullest_share(space: &Space, k: usize) -> f64 {
    let [even, odd] = [0, 1].map(|parity| peak(space, k, ends(space, parity)).1);
    even.max(odd)
}

/// The least and the greatest t of a parity.
fn ends(space: &Space, parity: usize) -> [usize; 2] {
    [parity, space.n - (space.n - parity) % 2]
}

fn ln_fullest_of_parity(space: &Space, terms: &[(usize, f64)], parity: usize) -> f64 {
    let ends = ends(space, parity);
    let with_peak = |&(k, ln_mass): &(usize, f64)| {
        let (peak_at, ln_covered) = peak(space, k, ends);
        Term { k, ln_mass, peak_at, ln_peak: ln_mass + ln_covered }
    };
    let terms: Vec<Term> = terms.iter().map(with_peak).collect();
    let Some(&largest) = terms.iter().max_by(|a, b| a.ln_peak.total_cmp(&b.ln_peak)) else {
        return LN_ZERO;
    };
    if largest.ln_peak == LN_ZERO {
        return LN_ZERO;
    }
    let (heavy, light): (Vec<Term>, Vec<Term>) =
        terms.iter().partition(|term| term.ln_peak > largest.ln_peak - LIGHT);
    let peaks = heavy.iter().map(|term| (term.ln_peak - largest.ln_peak).exp()).collect();
    let mut search = Search { space, terms: heavy, peaks, ln_unit: largest.ln_peak, most: 0.0 };
    let [first, likely, last] = [ends[0], largest.peak_at, ends[1]].map(|t| search.ball(t));
    search.between(&first, &likely);
    search.between(&likely, &last);
    ln_sum(light.iter().map(|term| term.ln_peak).chain([search.ln_unit + search.most.ln()]))
}

/// The t of the parity of `ends` at which B(k, t) is largest, and ln B there.
fn peak(space: &Space, k: usize, [first, last]: [usize; 2]) -> (usize, f64) {
    let at = |t: usize| (t, space.covered(k, t).ln());
    let reach = (space.radius - (k + first + space.radius) % 2) as u64;
    let (n, k) = (space.n as u64, k as u64);
    if n <= 2 * reach + 2 {
        // B does not rise and then fall.
        return std::cmp::max_by(at(first), at(last), |a, b| a.1.total_cmp(&b.1));
    }
    let stops_rising =
        (n * k.saturating_sub(reach + 1)).div_ceil(n - 2 * reach - 2).saturating_sub(1);
    let t = stops_rising.min(n) as usize;
    at((t + (t + first) % 2).min(last))
}

#[derive(Clone, Copy)]
struct Term {
    k: usize,
    ln_mass: f64,
    peak_at: usize,
    ln_peak: f64,
}

/// What a ball about a word of weight t holds of each term.
struct Ball {
    t: usize,
    holds: Vec<f64>,
}

/// Masses here are in units of e^`ln_unit`.
struct Search<'a> {
    space: &'a Space,
    /// There is at least one.
    terms: Vec<Term>,
    peaks: Vec<f64>,
    ln_unit: f64,
    /// The most that any ball so far holds.
    most: f64,
}

impl Search<'_> {
    fn ball(&mut self, t: usize) -> Ball {
        progress::step();
        let (first, last) = (self.terms[0].k, self.terms[self.terms.len() - 1].k);
        let mut shares = (first..).zip(self.space.covered_along(first..=last, t));
        let held = |term: &Term| {
            let (_, share) = shares.find(|&(k, _)| k == term.k)?;
            Some((term.ln_mass + share.ln() - self.ln_unit).exp())
        };
        let holds: Vec<f64> = self.terms.iter().filter_map(held).collect();
        self.most = self.most.max(holds.iter().sum());
        Ball { t, holds }
    }

    /// Raises `most` to what any ball between these two holds.
    fn between(&mut self, low: &Ball, high: &Ball) {
        if high.t - low.t <= 2 || self.ceiling(low, high) <= self.most {
            return;
        }
        let middle = self.ball(low.t + (high.t - low.t) / 4 * 2);
        let mut halves = [(low, &middle), (&middle, high)];
        if self.ceiling(low, &middle) < self.ceiling(&middle, high) {
            halves.reverse();
        }
        halves.into_iter().for_each(|(low, high)| self.between(low, high));
    }

    fn ceiling(&self, low: &Ball, high: &Ball) -> f64 {
        let most = |i: usize| {
            let peaks_between = (low.t..high.t).contains(&self.terms[i].peak_at);
            if peaks_between { self.peaks[i] } else { low.holds[i].max(high.holds[i]) }
        };
        (0..self.terms.len()).map(most).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::tails::{Factorials, LogConcave};

    #[test]
    fn no_ball_holds_more() {
        let mut rng = fastrand::Rng::with_seed(10);
        for longest in [6, 30, 150].into_iter().cycle().take(600) {
            let n = rng.usize(1..=longest);
            let space = Space::new(
                Factorials::default(),
                n,
                rng.usize(1..=n),
                0.05 + 0.45 * rng.f64(),
                0.1,
            );
            let mut weights: Vec<usize> = (0..rng.usize(1..=n)).map(|_| rng.usize(0..=n)).collect();
            weights.sort_unstable();
            weights.dedup();
            let terms: Vec<_> =
                weights.iter().map(|&k| (k, space.weight().ln_mass(k) - 3.0 * rng.f64())).collect();
            let held =
                |t| ln_sum(terms.iter().map(|&(k, ln_mass)| ln_mass + space.covered(k, t).ln()));
            let excess =
                ln_fullest_ball(&space, &terms) - (0..=n).map(held).fold(LN_ZERO, f64::max);
            assert!((-space.rounding..1e-6).contains(&excess), "{n} {}: {excess}", space.radius);
        }
    }
}
