//! The best code of a very short block, by trying every one.

use super::cover::Task;
use super::words;
use crate::Bernoulli;

/// The longest block whose words fit the bits of a [`Set`].
pub(crate) const MAX_COVER_LENGTH: usize = 7;
/// The most partial codes that are tried for one block, which takes about 25 ms.
const MAX_TRIES: usize = 5000;

/// A set of words.
type Set = u128;

/// Whether one mean distortion is less than another by more than rounding.
pub(crate) fn is_less(a: f64, b: f64) -> bool {
    a < b * (1.0 - 1e-14)
}

/// The best `size` words of at most 4 bits; of equals, the first in dictionary order.
pub(crate) fn least_mean_distortion(source: Bernoulli, n: usize, size: usize) -> Vec<usize> {
    let (count, masses) = (1 << n, words::masses(n, source.pmf()));
    // With word 0 as the highest bit of a set, falling sets are in dictionary order.
    let sets = (0..1_u32 << count).rev().filter(|set| set.count_ones() as usize == size);
    let mut best = (f64::INFINITY, Vec::new());
    for set in sets {
        let code: Vec<_> = (0..count).filter(|word| set >> (count - 1 - word) & 1 == 1).collect();
        let distances = words::distances(n, code.iter().copied()).into_iter().zip(0_u32..);
        let errors =
            distances.map(|(d, word)| f64::from(d) * masses[word.count_ones() as usize]).sum();
        if is_less(errors, best.0) {
            best = (errors, code);
        }
    }
    best.1
}

/// What trying codes of rising size showed.
pub(crate) struct Outcome {
    /// No smaller code suffices.
    pub(crate) at_least: usize,
    /// A code of that size, unless the tries ran out first.
    pub(crate) code: Option<Vec<usize>>,
}

/// Tries all codes of `at_least` words, then of one more, and so on.
pub(crate) fn fewest_codewords(task: &Task, at_least: usize) -> Outcome {
    let set =
        |holds: &dyn Fn(u32) -> bool| (0..1 << task.n).filter(|&x| holds(x)).map(|x| 1 << x).sum();
    let ball = |centre: u32| set(&|word| (word ^ centre).count_ones() as usize <= task.radius);
    let mut search = Search {
        task,
        balls: (0..1 << task.n).map(ball).collect(),
        layers: (0..=task.n as u32).map(|k| set(&|word| word.count_ones() == k)).collect(),
        code: Vec::new(),
        tries: 0,
    };
    let everything: Vec<usize> = (0..1 << task.n).collect();
    let mut size = at_least;
    loop {
        match search.complete(set(&|_| true), &everything, size) {
            Some(false) => size += 1,
            found => return Outcome { at_least: size, code: found.map(|_| search.code) },
        }
    }
}

struct Search<'a> {
    task: &'a Task,
    balls: Vec<Set>,
    /// The words of each weight.
    layers: Vec<Set>,
    code: Vec<usize>,
    tries: usize,
}

impl Search<'_> {
    fn counts(&self, set: Set) -> [u32; MAX_COVER_LENGTH + 1] {
        std::array::from_fn(|k| self.layers.get(k).map_or(0, |layer| (set & layer).count_ones()))
    }

    fn price(&self, set: Set) -> f64 {
        words::total(&self.counts(set), &self.task.prices)
    }

    /// Whether `more` of the `candidates` can cover enough of `missed`; None if the tries ran out.
    fn complete(&mut self, missed: Set, candidates: &[usize], more: usize) -> Option<bool> {
        /// What is missed may have price 1. This much more is allowed, for rounding.
        const ALLOWED: f64 = 1.0 + 1e-9;
        if self.task.allows(&self.counts(missed)[..=self.task.n]) {
            return Some(true);
        }
        if more == 0 {
            return Some(false);
        }
        self.tries += 1;
        if self.tries > MAX_TRIES {
            return None;
        }
        let gain = |&word: &usize| (self.price(missed & self.balls[word]), word);
        let mut ranked: Vec<(f64, usize)> = candidates.iter().map(gain).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (gains, ranked): (Vec<f64>, Vec<usize>) = ranked.into_iter().unzip();
        let needed = self.price(missed) - ALLOWED;
        for (i, &word) in ranked.iter().enumerate() {
            // Codes with an earlier word have been tried, and later words gain ever less.
            if gains[i..].iter().take(more).sum::<f64>() < needed {
                break;
            }
            // Swapping bits turns a first word into any other of its weight.
            let is_alike = |other: &usize| other.count_ones() == word.count_ones();
            if self.code.is_empty() && ranked[..i].iter().any(is_alike) {
                continue;
            }
            self.code.push(word);
            if self.complete(missed & !self.balls[word], &ranked[i + 1..], more - 1)? {
                return Some(true);
            }
            self.code.pop();
        }
        Some(false)
    }
}
