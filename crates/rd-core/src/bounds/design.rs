//! The bounds turned around: what block length, or what distortion, a given rate allows.

use super::{Block, Bound};
use crate::log_space::first_where;
use crate::{Bernoulli, BlockLength, Distortion, Epsilon, Error};

/// Past this length the search for a block length uses the classical bounds alone.
const LONGEST_TIGHT_SCAN: usize = 20_000;
/// The most tight converses that one search evaluates. Stopping early only widens the bracket.
const TIGHT_BUDGET: usize = 400;

/// What is known of the shortest block that works at a rate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthBracket {
    /// No shorter block works. It is [`Block::MAX_LENGTH`] + 1 if every length tried is ruled out.
    pub impossible_below: usize,
    /// A code of this length exists, if one was found. A longer block need not work.
    pub achievable_at: Option<usize>,
}

/// What is known of the least distortion at a length and a rate. Both ends are multiples of 1/n.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DistortionBracket {
    /// No code does better.
    pub lower: f64,
    /// Some code does this well.
    pub upper: f64,
}

/// Brackets the shortest block with which `rate` bits per symbol meet D and ε.
///
/// The bounds are not monotone in n, so every length below the answer is ruled out on its own
/// account, not by bisection.
///
/// # Errors
/// If `rate` is negative or not finite.
pub fn required_length(
    source: Bernoulli,
    distortion: Distortion,
    epsilon: Epsilon,
    rate: f64,
) -> Result<LengthBracket, Error> {
    let search = LengthSearch { source, distortion, epsilon, rate: check_rate(rate)? };
    let impossible_below = search.first_possible()?;
    Ok(LengthBracket { impossible_below, achievable_at: search.achievable_from(impossible_below)? })
}

/// Brackets the least D that a block of length `n` meets at `rate` bits per symbol, but for ε.
///
/// # Errors
/// If `rate` is negative or not finite, or `n` is above [`Block::MAX_LENGTH`].
pub fn least_distortion(
    source: Bernoulli,
    n: BlockLength,
    epsilon: Epsilon,
    rate: f64,
) -> Result<DistortionBracket, Error> {
    let n = n.at_most(Block::MAX_LENGTH)?.get();
    let bits = bits(n, check_rate(rate)?);
    let block = |radius| Block::with_radius(source, n, radius, epsilon);
    let tight = n <= Block::MAX_TIGHT_LENGTH;
    // M* falls as the radius grows, so a radius that is ruled out takes all smaller ones with it.
    let classical = first_where(0..n, |radius| fits(block(radius).classical_converse(), bits));
    let lower = first_from(classical, n, |radius| {
        !tight || block(radius).tight_converse().is_ok_and(|it| fits(it.bound(), bits))
    });
    let upper = first_from(lower, n, |radius| is_achievable(&block(radius), bits, tight));
    Ok(DistortionBracket { lower: lower as f64 / n as f64, upper: upper as f64 / n as f64 })
}

/// The first index that `holds`, for an answer expected near `start`. It must hold at `last`.
fn first_from(start: usize, last: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut low, mut probe, mut stride) = (start, start, 1);
    while probe < last && !holds(probe) {
        (low, probe, stride) = (probe + 1, (probe + stride).min(last), stride * 2);
    }
    first_where(low..probe, holds)
}

fn check_rate(rate: f64) -> Result<f64, Error> {
    if rate >= 0.0 && rate.is_finite() {
        Ok(rate)
    } else {
        Err(Error::out_of_range("the rate", "0 or more", rate))
    }
}

/// nR, where a product such as 30 · 0.1 is the whole number that it was meant to be.
fn bits(n: usize, rate: f64) -> f64 {
    let product = n as f64 * rate;
    if (product - product.round()).abs() <= 2.0 * f64::EPSILON * product {
        product.round()
    } else {
        product
    }
}

fn fits(bound: Bound, bits: f64) -> bool {
    bound.log2_codewords() <= bits
}

fn is_achievable(block: &Block, bits: f64, tight: bool) -> bool {
    // Sending the first n − r symbols as they are never fails.
    bits >= (block.n - block.radius) as f64
        || fits(block.classical_achievability(), bits)
        || (tight && block.tight_achievability().is_ok_and(|it| fits(it.bound(), bits)))
}

struct LengthSearch {
    source: Bernoulli,
    distortion: Distortion,
    epsilon: Epsilon,
    rate: f64,
}

impl LengthSearch {
    fn radius(&self, n: usize) -> Result<usize, Error> {
        Ok(self.distortion.radius(BlockLength::new(n)?))
    }

    /// M* grows with the length and falls with the radius, so the converse at the shortest length
    /// and the largest radius of a run of lengths holds for the whole run.
    fn first_possible(&self) -> Result<usize, Error> {
        let (mut n, mut run, mut budget) = (1, 1, TIGHT_BUDGET);
        while n <= Block::MAX_LENGTH {
            let last = (n + run - 1).min(Block::MAX_LENGTH);
            let block = Block::with_radius(self.source, n, self.radius(last)?, self.epsilon);
            if !fits(block.classical_converse(), bits(last, self.rate)) {
                (n, run) = (last + 1, run * 2);
            } else if run > 1 {
                run /= 2;
            } else if n <= LONGEST_TIGHT_SCAN && budget > 0 {
                let bound = block.tight_converse()?.bound();
                while self.radius(n)? == block.radius
                    && n <= Block::MAX_LENGTH
                    && !fits(bound, bits(n, self.rate))
                {
                    n += 1;
                }
                budget = if n == block.n { 0 } else { budget - 1 };
            } else {
                break;
            }
        }
        Ok(n)
    }

    /// Tries lengths with a slowly growing stride, preferring the shortest block of each radius,
    /// which wastes none of its distortion.
    fn achievable_from(&self, start: usize) -> Result<Option<usize>, Error> {
        let mut n = start;
        while n <= Block::MAX_LENGTH {
            let block =
                Block::new(self.source, BlockLength::new(n)?, self.distortion, self.epsilon)?;
            let bits = bits(n, self.rate);
            if fits(block.classical_converse(), bits)
                && is_achievable(&block, bits, n <= LONGEST_TIGHT_SCAN)
            {
                return Ok(Some(n));
            }
            let ahead = n + 1 + (n - start) / 32;
            let shortest =
                self.distortion.shortest_block(self.radius(ahead)?).map(BlockLength::get);
            n = shortest.filter(|&shortest| shortest > n).unwrap_or(ahead);
        }
        Ok(None)
    }
}
