//! Bounds under the mean distortion.
//!
//! The number of errors is whole, so its mean is the sum over r of the probability that it exceeds
//! r. The encoder that picks the nearest codeword is the best for every r at once.

use std::collections::HashMap;
use std::f64::consts::LN_2;

use super::Bound;
use super::classical::covered;
use super::misses::Misses;
use super::space::{NEGLIGIBLE, Space};
use crate::log_space::{first_where, ln_difference, ln_sum};
use crate::source::{Bracket, Need, Problem};
use crate::tails::{Factorials, LogConcave};
use crate::univariate::{crossing, minimum};
use crate::{Bernoulli, BlockLength, Error, progress};

/// The longest block for the bounds that sum over the radius.
pub(crate) const MAX_LENGTH: usize = 10_000;
/// A term of such a sum that is this near to 0 or 1, for its scale, stands for all beyond it.
const SETTLED: f64 = 1e-9;
/// ln M is found to within this.
const SIZE_TOLERANCE: f64 = 1e-9;
/// The search for the best law of codewords sees the weights in at most this many groups.
const MAX_GROUPS: usize = 48;
/// It finds ln q to within this over √n, which costs under 1e-4 bit.
pub(super) const LAW_TOLERANCE: f64 = 0.01;

const SHANNON: &str = "Shannon's converse";
const LAYERED: &str = "covering at every radius";
const RANDOM: &str = "random coding";
const LISTING: &str = "listing words";
const SENDING: &str = "sending some bits";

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
    /// 2^`log2_codewords` words. Above n = 10 000 the bracket is far wider.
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
        if n <= MAX_LENGTH {
            let block = MeanBlock { n, p, distortion: shannon.max(f64::EPSILON / length) };
            let layered = block.fewest_errors(&mut Misses::new(block.space()), ln_size, true);
            if layered / length > lower.0 {
                lower = (layered / length, LAYERED);
            }
            let random = RandomCode::new(&block, block.best_law(ln_size), 1).errors(ln_size);
            for (errors, method) in [(block.listing_errors(ln_size), LISTING), (random, RANDOM)] {
                if errors / length < upper.0 {
                    upper = (errors / length, method);
                }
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
    if distortion >= p {
        return Ok(Bracket::one_codeword(problem.n));
    }
    if distortion == 0.0 {
        return Ok(Bracket::exact(problem.n, Bound::whole(n, length, "sending every bit")));
    }
    let mut bracket = Bracket::new(problem.n);
    let ln_shannon = length * (source.rate_distortion(share) - entropy_rounding(source)) * LN_2;
    bracket.at_least(ln_shannon, SHANNON);
    bracket.add_converse(Bound::whole(n, 1.0, "one codeword is too few"));
    // A quotient that is whole but for rounding, as 3 · 0.1 / 0.3 is, counts as whole.
    let guessed = (length * distortion / p * (1.0 + 4.0 * f64::EPSILON)).floor().min(length - 1.0);
    bracket.add_achievability(Bound::whole(n, length - guessed, SENDING));
    if n > MAX_LENGTH {
        bracket.leave_out(format!(
            "The sharp bounds on the mean distortion are left out: their limit is n = {MAX_LENGTH}."
        ));
        return Ok(bracket);
    }
    if problem.need == Need::RoughConverse {
        return Ok(bracket);
    }

    let block = MeanBlock { n, p, distortion };
    // ln M, just under and just over where so many errors meet the distortion.
    let solve = |errors: &mut dyn FnMut(f64) -> f64, ln_guess: f64| {
        let excess = |ln_size: f64| errors(ln_size) / (length * distortion) - 1.0;
        crossing(excess, (ln_guess, 1.0), (0.0, length * LN_2), SIZE_TOLERANCE)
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
        bracket.at_most(solve(&mut |x| block.listing_errors(x), ln_guess).1, LISTING);
        let mut rough = RandomCode::new(&block, block.best_law(ln_guess), block.group_size());
        ln_guess = solve(&mut |x| rough.errors(x), ln_guess).1;
        let mut code = RandomCode::new(&block, block.best_law(ln_guess), 1);
        bracket.at_most(solve(&mut |x| code.errors(x), ln_guess).1, RANDOM);
    }
    Ok(bracket)
}

struct MeanBlock {
    n: usize,
    p: f64,
    /// About the mean distortion. It only tells where to look, and what is negligible.
    distortion: f64,
}

impl MeanBlock {
    /// The mean number of errors, but at most 1: the scale of the probabilities that matter.
    fn scale(&self) -> f64 {
        (self.n as f64 * self.distortion).clamp(1e-280, 0.5)
    }

    fn space(&self) -> Space {
        Space::new(Factorials::up_to(self.n), self.n, 0, self.p, self.scale())
    }

    /// A lower bound on the mean number of errors. The union lemma makes it `sharp`, and slow.
    fn fewest_errors(&self, misses: &mut Misses, ln_size: f64, sharp: bool) -> f64 {
        let nearly_all = 1.0 - SETTLED - 3.0 * misses.rounding();
        let mut missed = |radius: usize| {
            if sharp {
                misses.at_least(ln_size, radius)
            } else {
                misses.by_counting(ln_size, radius)
            }
        };
        let middle = (self.n as f64 * self.distortion) as usize;
        let larger = (middle..self.n).map(&mut missed);
        let mut errors: f64 =
            larger.take_while(|&term| term > SETTLED * SETTLED * self.scale()).sum();
        for radius in (0..middle).rev() {
            let term = missed(radius);
            if term > nearly_all {
                return errors + term * (radius + 1) as f64;
            }
            errors += term;
        }
        errors
    }

    /// An upper bound on the mean number of errors if the codewords are the likeliest words. With
    /// all weights below j listed, and some of weight j, an unlisted word of weight k ≥ j is within
    /// k − j + 1 of the list. M is rounded up to a whole number first.
    fn listing_errors(&self, ln_size: f64) -> f64 {
        let space = Space::new(Factorials::default(), self.n, 0, self.p, self.scale());
        let (law, ln_size) = (space.weight(), ln_size - 3.0 * space.rounding);
        // While counts of words are exact, a list may end just where a weight does.
        let count = Some(ln_size.exp().ceil()).filter(|count| count * space.rounding < 0.01);
        let (ln_size, ln_room) = count.map_or((ln_size, ln_size), |it| (it.ln(), (it + 0.5).ln()));
        let partial = first_where(0..self.n, |k| space.ln_words_below(k + 1) > ln_room);
        let ln_unlisted =
            ln_difference(space.ln_words_below(partial + 1) + space.rounding, ln_size);
        let heavier =
            (partial + 1..=self.n).map(|k| law.ln_mass(k) + ((k + 1 - partial.max(1)) as f64).ln());
        let ln_errors = ln_sum(heavier.chain([ln_unlisted + law.ln_word(partial)]));
        (ln_errors + 3.0 * space.rounding).exp()
    }

    /// Groups of this many weights are too few to be slow, and too narrow to mislead. The size is
    /// odd, so that a group has a middle.
    fn group_size(&self) -> usize {
        let deviation = (self.n as f64 * self.p * (1.0 - self.p)).sqrt();
        ((16.0 * deviation) as usize / MAX_GROUPS) | 1
    }

    /// The best probability of a 1 in a random codeword.
    fn best_law(&self, ln_size: f64) -> f64 {
        if self.p == 0.5 {
            return 0.5;
        }
        let asymptotic = (self.p - self.distortion) / (1.0 - 2.0 * self.distortion);
        let range = ((asymptotic / 2.0).max(self.p / (10.0 * self.n as f64)).ln(), -LN_2);
        let errors =
            |ln_q: f64| RandomCode::new(self, ln_q.exp(), self.group_size()).errors(ln_size);
        minimum(errors, range, LAW_TOLERANCE / (self.n as f64).sqrt()).0.exp()
    }
}

/// Codewords of independent bits.
struct RandomCode {
    space: Space,
    /// The probability of a 1.
    q: f64,
    /// Weights with their masses.
    weights: Vec<(usize, f64)>,
    /// A bound on the errors due to all other weights.
    rest: f64,
    /// By weight and radius, ln h, where M codewords all miss with probability exp(−M h).
    ln_hazards: HashMap<(usize, usize), f64>,
}

impl RandomCode {
    /// With a `group_size` above 1, the middle weight stands for its group, and nothing is a bound.
    fn new(block: &MeanBlock, q: f64, group_size: usize) -> Self {
        let space = block.space();
        let (law, (first, last)) =
            (space.weight(), space.likely_weights(NEGLIGIBLE - 6.0).into_inner());
        let group = |start: usize| {
            let end = (start + group_size - 1).min(last);
            (start.midpoint(end), (start..=end).map(|k| law.ln_mass(k).exp()).sum())
        };
        // Fair codewords cover all words alike.
        let weights = if q == 0.5 {
            vec![(0, 1.0)]
        } else {
            (first..=last).step_by(group_size).map(group).collect()
        };
        let rest = block.n as f64 * ln_sum([space.ln_below(first), space.ln_above(last)]).exp();
        Self { space, q, weights, rest, ln_hazards: HashMap::new() }
    }

    /// The mean number of errors, rounded up.
    fn errors(&mut self, ln_size: f64) -> f64 {
        let Self { space, q, weights, ln_hazards, .. } = self;
        let (n, margin) = (space.n, space.margin());
        let negligible = SETTLED * margin.ln_epsilon.exp() / n as f64;
        let (mut errors, mut start) = (0.0, None);
        for &(k, mass) in weights.iter() {
            progress::step();
            // ln of the number of times that the code covers such a word.
            let mut ln_times = |radius: usize| {
                let hazard = ln_hazards.entry((k, radius)).or_insert_with(|| {
                    space.radius = radius;
                    margin.ln_hazard(covered(space, *q, k))
                });
                ln_size + *hazard
            };
            // Smaller radii count as exceeded. The next weight's first radius is near this one's.
            let mut is_open = |radius: usize| ln_times(radius) > SETTLED.ln();
            let mut first = start.unwrap_or_else(|| first_where(0..n, &mut is_open));
            while first > 0 && is_open(first - 1) {
                first -= 1;
            }
            while first < n && !is_open(first) {
                first += 1;
            }
            let mut exceeded = first as f64;
            for radius in first..n {
                let term = (-ln_times(radius).exp()).exp();
                if term < negligible {
                    exceeded += term * (n - radius) as f64;
                    break;
                }
                exceeded += term;
            }
            (errors, start) = (errors + mass * exceeded, Some(first));
        }
        (errors + self.rest) * (1.0 + 3.0 * margin.rounding)
    }
}
