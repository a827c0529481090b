//! All that matters about a code, for any Bernoulli source.

use crate::Bernoulli;
use crate::source::bernoulli::code_search::words;

/// The number of words at each distance from the code, by weight: `[distance][weight]`.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Profile(Vec<Vec<u32>>);

impl Profile {
    pub(super) fn new(n: usize, codewords: &[usize]) -> Self {
        let mut counts = vec![vec![0; n + 1]; n + 1];
        for (word, distance) in
            words::distances(n, codewords.iter().copied()).into_iter().enumerate()
        {
            counts[usize::from(distance)][word.count_ones() as usize] += 1;
        }
        Self(counts)
    }

    fn length(&self) -> usize {
        self.0.len() - 1
    }

    /// The mean of `value` at the number of errors.
    pub(super) fn mean(&self, source: Bernoulli, value: impl Fn(usize) -> f64) -> f64 {
        let masses = words::masses(self.length(), source.pmf());
        let mass = |counts: &[u32]| words::total(counts, &masses);
        self.0.iter().enumerate().map(|(errors, counts)| value(errors) * mass(counts)).sum()
    }

    pub(super) fn covering_radius(&self) -> usize {
        self.0.iter().rposition(|counts| counts.iter().any(|&count| count > 0)).unwrap_or(0)
    }

    /// Whether at every radius the code covers as much mass as `size` balls can: all of it, or the
    /// likeliest words, with no word twice. Such a code is the best of its size by any measure.
    pub(super) fn meets_sphere_covering(&self, source: Bernoulli, size: usize) -> bool {
        let n = self.length();
        let all: Vec<u32> = (0..=n).map(|k| self.0.iter().map(|counts| counts[k]).sum()).collect();
        let [zero, one] = source.pmf();
        // Each weight's place when the likeliest come first. At p = ½ they all tie.
        let rank = |k: usize| {
            if zero > one {
                k
            } else if zero < one {
                n - k
            } else {
                0
            }
        };
        let is_possible = |k: usize| rank(k) == 0 || source.max_distortion() > 0.0;
        let (mut covered, mut volume) = (vec![0; n + 1], 0);
        self.0.iter().zip(&all).all(|(counts, &shell)| {
            covered.iter_mut().zip(counts).for_each(|(covered, count)| *covered += count);
            volume += u64::from(shell);
            let missed = (0..=n).filter(|&k| covered[k] < all[k] && is_possible(k));
            let Some(likeliest_missed) = missed.map(rank).min() else { return true };
            u64::from(covered.iter().sum::<u32>()) == size as u64 * volume
                && (0..=n).all(|k| covered[k] == 0 || rank(k) <= likeliest_missed)
        })
    }
}
