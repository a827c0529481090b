//! The masses of a block's words in whole numbers, to settle ties with ε that floats cannot.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::{Bernoulli, Epsilon};

/// The longest whole numbers that are used. At this length a sum over all weights takes a
/// millisecond or two.
const MAX_BITS: f64 = 16_384.0;

/// With p = a/b, every mass is a multiple of 1/bⁿ, and is held in that unit. The rarer symbol is
/// called 1.
pub(crate) struct ExactMasses {
    n: usize,
    one: BigUint,
    zero: BigUint,
    /// The least mass that a code must cover: 1 − ε, rounded up to a whole unit.
    needed: BigUint,
}

impl ExactMasses {
    /// None if the numbers would be too long.
    pub(crate) fn new(source: Bernoulli, n: usize, epsilon: Epsilon) -> Option<Self> {
        let (above, below) = source.p().ratio();
        if n as f64 * log2(&below) > MAX_BITS {
            return None;
        }
        let mut symbols = [&below - &above, above];
        symbols.sort();
        let [one, zero] = symbols;
        let total = below.pow(n as u32);
        let needed = &total - share_of(epsilon, &total);
        Some(Self { n, one, zero, needed })
    }

    /// For each weight from 0 up: how many words have it, and the mass of one.
    fn weights(&self) -> impl Iterator<Item = (BigUint, BigUint)> {
        let (mut words, mut mass) = (BigUint::one(), self.zero.pow(self.n as u32));
        (0..=self.n).map(move |k| {
            if k > 0 {
                words = &words * (self.n + 1 - k) / k;
                mass = &mass * &self.one / &self.zero;
            }
            (words.clone(), mass.clone())
        })
    }

    /// Whether the words of at most `weight` ones have mass 1 − ε or more.
    pub(crate) fn suffices_up_to(&self, weight: usize) -> bool {
        let covered = self.weights().take(weight + 1).map(|(words, mass)| words * mass);
        covered.sum::<BigUint>() >= self.needed
    }

    /// Whether so many words of each weight have mass ε or less.
    pub(crate) fn allows_missing(&self, missed: &[u32]) -> bool {
        let covered = self.weights().zip(missed).map(|((words, mass), lost)| (words - lost) * mass);
        covered.sum::<BigUint>() >= self.needed
    }

    /// The fewest words whose mass is 1 − ε or more.
    pub(crate) fn likeliest_words(&self) -> BigUint {
        let (mut count, mut lacking) = (BigUint::zero(), self.needed.clone());
        for (words, mass) in self.weights() {
            let all = &words * &mass;
            if all >= lacking {
                return count + (lacking + &mass - 1_u8) / mass;
            }
            count += words;
            lacking -= all;
        }
        count
    }
}

/// ⌊ε · count⌋.
pub(crate) fn share_of(epsilon: Epsilon, count: &BigUint) -> BigUint {
    let (above, below) = epsilon.ratio();
    count * above / below
}

/// log₂ of a whole number, however long.
pub(crate) fn log2(number: &BigUint) -> f64 {
    let dropped = number.bits().saturating_sub(u64::BITS.into());
    (number >> dropped).to_f64().unwrap_or(f64::NAN).log2() + dropped as f64
}
