//! The bounds turned around: what block length, or what distortion, a given rate allows.

use super::{Block, BlockBounds, Bound};
use crate::numeric::log_space::{first_near, first_where};
use crate::problem::{DistortionBracket, LengthBracket, bits, check_rate, fits};
use crate::{Bernoulli, BlockLength, Distortion, Epsilon, Error};

/// Past this length the search for a block length uses the classical bounds alone.
const LONGEST_TIGHT_SCAN: usize = 20_000;
/// The work that one search may spend on tight converses: about two seconds. Stopping early only
/// widens the bracket.
const TIGHT_BUDGET: usize = 70_000_000;
/// The same for classical converses, each of which costs √n: about three seconds. Only a rate within
/// a few bits per block of the converse, over most lengths up to the limit, comes near it.
const CLASSICAL_BUDGET: usize = 100_000_000;
/// From this length on, neighbouring lengths have about the same gap between the classical
/// converse and the best code, so one length's gap predicts that the next will fail.
const GAP_SETTLES: usize = 300;
/// How far, in bits, that gap is taken to vary. A worse guess only lengthens the block found.
const GAP_VARIES: f64 = 0.3;
/// The stride of the search for a code is this share of the way that it has come.
const STRIDE_DIVISOR: usize = 32;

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
    let (n, rate) = (n.at_most(Block::MAX_LENGTH)?, check_rate(rate)?);
    let bounds = |radius| Block::with_radius(source, n.get(), radius, epsilon).bounds();
    let fits = |bound: Bound| fits(bound.log2_codewords(), n.get(), rate);
    // M* falls as the radius grows, so a radius that is ruled out takes all smaller ones with it.
    let classical = first_where(0..n.get(), |radius| fits(bounds(radius).classical_converse()));
    // A costly bound runs alongside the classical converse, so one value of it shows where to look.
    let first_fitting = |start: usize, bound: fn(&BlockBounds) -> Bound| {
        let at_start = bounds(start);
        let costly = bound(&at_start);
        if fits(costly) {
            return start;
        }
        let gap = costly.log2_real() - at_start.classical_converse().log2_real();
        let guess = first_where(start + 1..n.get(), |radius| {
            bounds(radius).classical_converse().log2_real() + gap <= bits(n.get(), rate)
        });
        first_near(guess, start + 1..n.get(), |radius| fits(bound(&bounds(radius))))
    };
    let lower = first_fitting(classical, BlockBounds::best_converse);
    let upper = first_fitting(lower, BlockBounds::best_achievability);
    let [lower, upper] = [lower, upper].map(|radius| radius as f64 / n.get() as f64);
    Ok(DistortionBracket { lower, upper })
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

    fn fits(&self, bound: Bound, n: usize) -> bool {
        fits(bound.log2_codewords(), n, self.rate)
    }

    /// M* grows with the length and falls with the radius, so the converse at the shortest length
    /// and the largest radius of a run of lengths holds for the whole run.
    fn first_possible(&self) -> Result<usize, Error> {
        let (mut n, mut run, mut budget) = (1, 1, TIGHT_BUDGET);
        // The last block for which the tight converse was searched for.
        let mut solved: Option<BlockBounds> = None;
        let mut classical_work = 0;
        while n <= Block::MAX_LENGTH && classical_work < CLASSICAL_BUDGET {
            classical_work += n.isqrt();
            let last = (n + run - 1).min(Block::MAX_LENGTH);
            let block = Block::with_radius(self.source, n, self.radius(last)?, self.epsilon);
            if !self.fits(block.classical_converse(), last) {
                (n, run) = (last + 1, run * 2);
            } else if run > 1 {
                run /= 2;
            } else if n <= LONGEST_TIGHT_SCAN && budget > 0 {
                let bounds = block.bounds();
                let borrowed =
                    solved.as_ref().and_then(|neighbour| bounds.converse_from(neighbour));
                let borrowed = borrowed.filter(|&bound| !self.fits(bound, n));
                let bound = borrowed.unwrap_or_else(|| bounds.best_converse());
                while self.radius(n)? == block.radius
                    && n <= Block::MAX_LENGTH
                    && !self.fits(bound, n)
                {
                    n += 1;
                }
                budget = if n == block.n { 0 } else { budget.saturating_sub(bounds.work()) };
                if borrowed.is_none() {
                    solved = Some(bounds);
                }
            } else {
                break;
            }
        }
        Ok(n)
    }

    /// Tries lengths with a slowly growing stride, preferring the shortest block of each radius,
    /// which wastes none of its distortion.
    fn achievable_from(&self, start: usize) -> Result<Option<usize>, Error> {
        let (mut n, mut gap) = (start, 0.0);
        while n <= Block::MAX_LENGTH {
            let length = BlockLength::new(n)?;
            let bounds = Block::new(self.source, length, self.distortion, self.epsilon)?.bounds();
            let converse = bounds.classical_converse();
            let predicted = converse.log2_codewords() + gap - GAP_VARIES;
            if self.fits(converse, n) && (n < GAP_SETTLES || predicted <= bits(n, self.rate)) {
                let code = if n <= LONGEST_TIGHT_SCAN {
                    bounds.best_achievability()
                } else {
                    bounds.quick_achievability()
                };
                if self.fits(code, n) {
                    return Ok(Some(n));
                }
                gap = code.log2_codewords() - converse.log2_codewords();
            }
            let ahead = n + 1 + (n - start) / STRIDE_DIVISOR;
            let shortest =
                self.distortion.shortest_block(self.radius(ahead)?).map(BlockLength::get);
            n = shortest.filter(|&shortest| shortest > n).unwrap_or(ahead);
        }
        Ok(None)
    }
}
