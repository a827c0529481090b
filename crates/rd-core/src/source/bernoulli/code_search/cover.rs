//! A code under construction, and how often it covers each word.

use std::collections::BinaryHeap;

use super::words;
use crate::source::bernoulli::exact::ExactMasses;
use crate::{Bernoulli, Epsilon, progress};

/// The search prices a word by its mass over ε, but no higher than this: a word heavier than ε
/// must be covered, however much heavier it is.
const HIGHEST_PRICE: f64 = 1.5;
/// A missed mass within this share of ε is judged in whole numbers.
const TIE: f64 = 1e-12;

/// The task of covering mass 1 − ε with balls. The rarer symbol is called 1.
pub(crate) struct Task {
    pub(super) n: usize,
    pub(super) radius: usize,
    /// What it is worth to cover one word of each weight.
    pub(super) prices: Vec<f64>,
    /// The mass of one word of each weight, over ε.
    shares: Vec<f64>,
    exact: Option<ExactMasses>,
    /// The words within the radius of 0.
    ball: Vec<u32>,
    /// The words of n − 1 bits that have exactly as many ones as the radius.
    rim: Vec<u32>,
}

impl Task {
    pub(crate) fn new(source: Bernoulli, n: usize, radius: usize, epsilon: Epsilon) -> Self {
        let rare = source.max_distortion();
        let masses = words::masses(n, [1.0 - rare, rare]);
        let shares: Vec<f64> = masses.iter().map(|mass| mass / epsilon.get()).collect();
        let ones = |word: &u32| word.count_ones() as usize;
        Self {
            n,
            radius,
            prices: shares.iter().map(|share| share.min(HIGHEST_PRICE)).collect(),
            shares,
            exact: ExactMasses::new(source, n, epsilon),
            ball: (0..1 << n).filter(|word| ones(word) <= radius).collect(),
            rim: (0..1 << (n - 1)).filter(|word| ones(word) == radius).collect(),
        }
    }

    pub(super) fn volume(&self) -> usize {
        self.ball.len()
    }

    /// Whether a code may miss so many words of each weight.
    pub(super) fn allows(&self, missed: &[u32]) -> bool {
        let share = words::total(missed, &self.shares);
        if (share - 1.0).abs() > TIE {
            return share < 1.0;
        }
        self.exact.as_ref().is_some_and(|exact| exact.allows_missing(missed))
    }
}

#[derive(Clone, Copy)]
struct Word {
    /// The codewords within the radius.
    covers: u16,
    ones: u8,
}

pub(super) struct Cover<'a> {
    pub(super) task: &'a Task,
    pub(super) codewords: Vec<u32>,
    words: Vec<Word>,
    /// The uncovered words of each weight.
    missed: Vec<u32>,
}

impl<'a> Cover<'a> {
    pub(super) fn new(task: &'a Task, codewords: impl IntoIterator<Item = u32>) -> Self {
        let bare = |word: u32| Word { covers: 0, ones: word.count_ones() as u8 };
        let (words, mut missed): (Vec<_>, _) =
            ((0..1 << task.n).map(bare).collect(), vec![0; task.n + 1]);
        words.iter().for_each(|word| missed[usize::from(word.ones)] += 1);
        let mut cover = Self { task, codewords: Vec::new(), words, missed };
        codewords.into_iter().for_each(|codeword| cover.add(codeword));
        cover
    }

    pub(super) fn suffices(&self) -> bool {
        self.task.allows(&self.missed)
    }

    pub(super) fn add(&mut self, codeword: u32) {
        self.codewords.push(codeword);
        self.count(self.task.ball.iter().map(|offset| codeword ^ offset), 1);
    }

    /// Removes the codeword at `index`. The last takes its place.
    pub(super) fn remove(&mut self, index: usize) -> u32 {
        let codeword = self.codewords.swap_remove(index);
        self.count(self.task.ball.iter().map(|offset| codeword ^ offset), -1);
        codeword
    }

    /// Flips one bit of the codeword at `index`.
    pub(super) fn flip(&mut self, index: usize, bit: u32) {
        let codeword = self.codewords[index];
        self.count(rim(self.task, codeword, bit), -1);
        self.count(rim(self.task, codeword ^ 1 << bit, bit), 1);
        self.codewords[index] ^= 1 << bit;
    }

    fn count(&mut self, words: impl Iterator<Item = u32>, change: i16) {
        for word in words {
            let word = &mut self.words[word as usize];
            let missed = &mut self.missed[usize::from(word.ones)];
            *missed -= u32::from(word.covers == 0);
            word.covers = word.covers.wrapping_add_signed(change);
            *missed += u32::from(word.covers == 0);
        }
    }

    /// The price of those of `words` that are covered just so many times.
    fn price(&self, words: impl Iterator<Item = u32>, covers: u16) -> f64 {
        let price = |word: Word| {
            self.task.prices[usize::from(word.ones)] * f64::from(word.covers == covers)
        };
        words.map(|word| price(self.words[word as usize])).sum()
    }

    /// The price of what a new codeword would cover first.
    pub(super) fn gain(&self, word: u32) -> f64 {
        self.price(self.task.ball.iter().map(|offset| word ^ offset), 0)
    }

    /// The price of what only this codeword covers.
    pub(super) fn loss(&self, codeword: u32) -> f64 {
        self.price(self.task.ball.iter().map(|offset| codeword ^ offset), 1)
    }

    /// What flipping one bit of a codeword would gain, what it would lose, and the words visited.
    pub(super) fn effect_of_flip(&self, codeword: u32, bit: u32) -> (f64, f64, usize) {
        let gain = self.price(rim(self.task, codeword ^ 1 << bit, bit), 0);
        (gain, self.price(rim(self.task, codeword, bit), 1), 2 * self.task.rim.len())
    }

    /// Adds the word of the largest gain until the code suffices, or has `limit` words.
    ///
    /// A gain can only fall as the code grows. So all gains are computed at once now and then, and
    /// in between only the leaders are brought up to date.
    pub(super) fn fill_greedily(&mut self, limit: usize) {
        /// Computing all gains costs about as much as visiting each word this many times.
        const VISITS_PER_REFRESH: usize = 8;
        /// A word whose gain is this share of the largest is taken for the best.
        const GOOD_ENOUGH: f64 = 0.995;
        let count = (VISITS_PER_REFRESH * self.words.len()).div_ceil(self.task.volume());
        let unfinished = |cover: &Self| !cover.suffices() && cover.codewords.len() < limit;
        let mut ball = vec![0.0; self.words.len()];
        self.task.ball.iter().for_each(|&word| ball[word as usize] = 1.0 / self.words.len() as f64);
        words::transform(&mut ball);
        while unfinished(self) {
            progress::step();
            let (mut leaders, others) = self.leaders(&ball, count);
            let mut is_fresh = true;
            while unfinished(self)
                && let Some(Leader(_, word)) = leaders.pop()
            {
                let gain = self.gain(word.0);
                let rival = leaders.peek().map_or(others, |next| f64::from_bits(next.0));
                if is_fresh || (gain > 0.0 && gain >= GOOD_ENOUGH * rival) {
                    self.add(word.0);
                    is_fresh = false;
                } else if gain > others {
                    leaders.push(Leader::new(gain, word.0));
                }
            }
        }
    }

    /// The `count` words of the largest gain, and the largest gain of the others.
    fn leaders(&self, transformed_ball: &[f64], count: usize) -> (BinaryHeap<Leader>, f64) {
        let price =
            |word: &Word| self.task.prices[usize::from(word.ones)] * f64::from(word.covers == 0);
        let mut gains: Vec<f64> = self.words.iter().map(price).collect();
        words::transform(&mut gains);
        gains.iter_mut().zip(transformed_ball).for_each(|(gain, ball)| *gain *= ball);
        words::transform(&mut gains);
        let mut leaders: Vec<Leader> =
            gains.into_iter().zip(0..).map(|(gain, word)| Leader::new(gain, word)).collect();
        let count = count.min(leaders.len() - 1);
        let others = f64::from_bits(leaders.select_nth_unstable_by(count, |a, b| b.cmp(a)).1.0);
        leaders.truncate(count);
        (leaders.into(), others)
    }
}

/// The words that `codeword` covers, and would not if `bit` were flipped.
fn rim(task: &Task, codeword: u32, bit: u32) -> impl Iterator<Item = u32> {
    // Adding an offset's upper bits to it shifts them up, which leaves a 0 at `bit`.
    task.rim.iter().map(move |offset| codeword ^ (offset + (offset >> bit << bit)))
}

/// The bits of a gain, which order as the gain does, and a word. Of equals the smallest word leads.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Leader(u64, std::cmp::Reverse<u32>);

impl Leader {
    fn new(gain: f64, word: u32) -> Self {
        // Single precision hides the transform's rounding, so that equal gains stay equal.
        Self(f64::from(gain as f32).max(0.0).abs().to_bits(), std::cmp::Reverse(word))
    }
}
