//! Bounds under the mean distortion.
//!
//! The number of errors is whole, so its mean is the sum over r of the probability that it exceeds
//! r. The encoder that picks the nearest codeword is the best for every r at once.

mod codes;
mod errors;

use std::f64::consts::LN_2;

use super::misses::Misses;
use super::{Bound, Bracket, Need, Problem};
use crate::numeric::log_space::first_where;
use crate::numeric::univariate::crossing;
use crate::problem::{Method, ONE_CODEWORD};
use crate::{Bernoulli, BlockLength, Error};
use errors::{MeanBlock, RandomCode};

/// The longest block at which a search for a length looks, and for which b_k is exact.
pub(crate) const MAX_LENGTH: usize = 10_000;
/// About how fast a quick converse is.
const SYMBOLS_PER_MILLISECOND: usize = 500;
/// ln M is found to within this.
const SIZE_TOLERANCE: f64 = 1e-9;
/// ln of the probability of a 1 in a random codeword is found to within this over √n, which costs under 1e-4 bit.
pub(super) const LAW_TOLERANCE: f64 = 0.01;

const SHANNON: &str = "Shannon's converse";
const LAYERED: &str = "covering at every radius";
const RANDOM: &str = "random coding";
const LISTING: &str = "listing words";
const SENDING: &str = "sending some bits";
const PERFECT: &str = "perfect codes";
const SEARCHED: &str = "searched code";

pub(crate) const METHODS: &[Method] = &[
    Method::converse(SHANNON),
    Method::converse(LAYERED),
    Method::converse("one codeword is too few"),
    Method::achievability(RANDOM),
    Method::achievability(LISTING),
    Method::achievability(SENDING),
    Method::achievability(PERFECT),
    Method::achievability(SEARCHED),
    Method::exact("sending every bit"),
    ONE_CODEWORD,
];

/// What is known of the least mean distortion of a code of a given size.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MeanDistortion {
    /// No code does better.
    pub lower: f64,
    /// What proves that, in a few words.
    pub lower_method: &'static str,
    /// Some code does this well.
    pub upper: f64,
    /// What proves that, in a few words.
    pub upper_method: &'static str,
}

impl Bernoulli {
    /// Brackets the least mean share of wrong bits, over the codes of length `n` with at most
    /// 2^`log2_codewords` words. The upper end leaves out perfect and searched codes, so
    /// that a real code can be compared with it.
    ///
    /// ```
    /// # use rd_core::{Bernoulli, BlockLength, Probability};
    /// let mean = Bernoulli::new(Probability::new(0.3)?).mean_distortion(BlockLength::new(3)?, 2.0)?;
    /// assert!((mean.lower - 0.072).abs() < 1e-9 && (mean.upper - 0.081).abs() < 1e-9);
    /// # Ok::<(), rd_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `log2_codewords` is negative or not a number.
    pub fn mean_distortion(
        self,
        n: BlockLength,
        log2_codewords: f64,
    ) -> Result<MeanDistortion, Error> {
        if log2_codewords.is_nan() || log2_codewords < 0.0 {
            return Err(Error::out_of_range("the number of bits", "0 or more", log2_codewords));
        }
        let (n, p, bits) = (n.get(), self.max_distortion(), Bound::log2_floor(log2_codewords));
        let (length, ln_size) = (n as f64, bits * LN_2);
        let exact = |value: f64, method| {
            Ok(MeanDistortion {
                lower: value,
                lower_method: method,
                upper: value,
                upper_method: method,
            })
        };
        if bits == 0.0 || p == 0.0 {
            return exact(p, "one codeword");
        }
        if bits >= length {
            return exact(0.0, "sending every bit");
        }
        let shannon = self.distortion_rate(bits / length + entropy_rounding(self));
        let mut lower = (shannon, SHANNON);
        let mut upper = (p * (length - bits.floor()) / length, SENDING);
        let block = MeanBlock { n, p, distortion: shannon.max(f64::EPSILON / length) };
        let layered = block.fewest_errors(&mut Misses::new(block.space()), ln_size, true);
        if layered / length > lower.0 {
            lower = (layered / length, LAYERED);
        }
        let random = RandomCode::new(&block, block.best_law(ln_size)).errors(ln_size);
        for (errors, method) in [(block.listing_errors(ln_size), LISTING), (random, RANDOM)] {
            if errors / length < upper.0 {
                upper = (errors / length, method);
            }
        }
        let ((lower, lower_method), (upper, upper_method)) = (lower, upper);
        Ok(MeanDistortion { lower, lower_method, upper, upper_method })
    }
}

/// A bound on the rounding error of R(D), in bits.
fn entropy_rounding(source: Bernoulli) -> f64 {
    16.0 * f64::EPSILON * source.entropy()
}

/// The bounds on the fewest codewords for a mean distortion from 0 to 1.
pub(crate) fn bounds(source: Bernoulli, problem: &Problem) -> Result<Bracket, Error> {
    let (n, p, share) = (problem.n.get(), source.max_distortion(), problem.distortion.share()?);
    let (length, distortion) = (n as f64, share.get());
    if distortion == 0.0 && p > 0.0 {
        return Ok(Bracket::exact(problem.n, Bound::whole(n, length, "sending every bit")));
    }
    let mut bracket = Bracket::new(problem.n);
    let ln_shannon = length * (source.rate_distortion(share) - entropy_rounding(source)) * LN_2;
    if distortion >= p {
        bracket.add_one_codeword();
    }
    bracket.at_least(ln_shannon, SHANNON);
    if distortion >= p {
        return Ok(bracket);
    }
    bracket.add_converse(Bound::whole(n, 1.0, "one codeword is too few"));
    // A quotient that misses a whole number only by rounding, as 3 · 0.1 / 0.3 does, is that number.
    let guessed = (length * distortion / p * (1.0 + 4.0 * f64::EPSILON)).floor().min(length - 1.0);
    bracket.add_achievability(Bound::whole(n, length - guessed, SENDING));
    if problem.need == Need::RoughConverse {
        return Ok(bracket);
    }

    bracket.effort = n / SYMBOLS_PER_MILLISECOND;
    let block = MeanBlock { n, p, distortion };
    // ln M, just under and just over where so many errors meet the distortion.
    let solve = |errors: &mut dyn FnMut(f64) -> f64, ln_guess: f64| {
        let excess = |ln_size: f64| errors(ln_size) / (length * distortion) - 1.0;
        crossing(excess, (ln_guess, 1.0), (0.0, length * LN_2), SIZE_TOLERANCE + 1e-12 * length)
    };
    let mut ln_guess = ln_shannon + length.ln() / 2.0;
    if problem.needs_converse() {
        let mut misses = Misses::new(block.space());
        let mut ln_size = solve(&mut |x| block.fewest_errors(&mut misses, x, false), ln_shannon).0;
        bracket.at_least(ln_size, LAYERED);
        if problem.needs_best_converse() {
            ln_size = solve(&mut |x| block.fewest_errors(&mut misses, x, true), ln_size).0;
            bracket.at_least(ln_size, LAYERED);
        }
    }
    if problem.needs_achievability() {
        // All 2ⁿ words make no errors, so the upper limit of each search is a true bound too.
        let listing = Bound::new(n, solve(&mut |x| block.listing_errors(x), ln_guess).1, LISTING);
        bracket.add_achievability(Bound::whole(n, listing.log2_codewords(), LISTING));
        let mut rough = RandomCode::rough(&block, block.best_law(ln_guess));
        ln_guess = solve(&mut |x| rough.errors(x), ln_guess).1;
        let mut code = RandomCode::new(&block, block.best_law(ln_guess));
        bracket.at_most(solve(&mut |x| code.errors(x), ln_guess).1, RANDOM);
        add_real_codes(&mut bracket, source, n, length * distortion);
    }
    Ok(bracket)
}

/// Takes in the perfect and searched codes that make at most so many `errors` on average.
fn add_real_codes(bracket: &mut Bracket, source: Bernoulli, n: usize, errors: f64) {
    // A code fits if its errors exceed those allowed only by rounding.
    let fitting = codes::perfect_codes(n)
        .into_iter()
        .filter(|code| code.1 <= errors * (1.0 + 4.0 * f64::EPSILON));
    let saved = fitting.map(|code| code.0).max().unwrap_or(0);
    bracket.add_achievability(Bound::whole(n, (n - saved) as f64, PERFECT));
    if n <= codes::LONGEST_SEARCHED {
        let size = |bound: Option<Bound>| {
            bound.map_or(1, |it| it.log2_codewords().exp2().round() as usize)
        };
        let sizes = size(bracket.converse())..size(bracket.achievability());
        let found =
            first_where(sizes.clone(), |size| codes::searched_errors(source, n, size) <= errors);
        if sizes.contains(&found) {
            bracket.add_achievability(Bound::whole(n, (found as f64).log2(), SEARCHED));
        }
    }
}

/// The least mean distortion of a perfect or a searched code of at most so many bits.
pub(crate) fn of_real_codes(source: Bernoulli, n: usize, bits: f64) -> f64 {
    let fitting = codes::perfect_codes(n).into_iter().filter(|code| (n - code.0) as f64 <= bits);
    let is_searched = n <= codes::LONGEST_SEARCHED && bits < n as f64;
    let searched =
        is_searched.then(|| codes::searched_errors(source, n, bits.exp2().round() as usize));
    fitting.map(|code| code.1).chain(searched).fold(f64::INFINITY, f64::min) / n as f64
}
