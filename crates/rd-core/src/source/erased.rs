//! Fair bits, some of which are erased before the encoder sees them.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::model::{Model, Number, Parameter};
use super::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, ONE_CODEWORD, Problem,
    Source, excess_only, finite, if_excess,
};
use crate::information::entropy_of_share;
use crate::lemmas::{Class, Margin, moments};
use crate::numeric::log_space::{Chance, LN_ZERO, first_where, ln_sum};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::numeric::univariate::crossing;
use crate::source::bernoulli::exact::ExactMasses;
use crate::{Bernoulli, Bound, Epsilon, Error, FiniteSource, Probability, progress};

/// Mass this many nats under ε is left out of a sum, on the safe side. Classes are kept apart while
/// their ln b is as near to its ε quantile, and are lumped beyond.
const DEPTH: f64 = 34.0;
/// The same for a search's many converses.
const QUICK_DEPTH: f64 = 12.0;
/// About how fast those are.
const SYMBOLS_PER_MILLISECOND: usize = 20_000;
/// The longest block at which a search for a length looks.
const LONGEST_SEARCH: usize = 100_000;

pub(super) const MODEL: Model = Model {
    name: "erased",
    help: "Fair bits, some erased before the encoder sees them",
    title: "Fair bits erased with probability {erasure}",
    phrase: "erased bits",
    parameters: &[Parameter {
        name: "erasure",
        help: "The probability that a bit is erased",
        label: "Erasure probability",
        symbol: "\\alpha",
        range: (0.0, 1.0),
        usual_range: (0.0, 0.5),
        is_whole: false,
        default: None,
    }],
    build: |values| Ok(Arc::new(Erased::new(values[0].probability()?))),
};

const METHODS: &[Method] = &[
    Method::converse("covering by erasures").classical(),
    Method::converse("sphere covering"),
    Method::converse(moments::METHOD),
    Method::achievability("random coding").classical(),
    Method::achievability("sending every bit"),
    finite::TILTED_SUM,
    finite::OWN_SLOPE,
    ONE_CODEWORD,
];

/// Fair bits that are each erased with probability α before the encoder sees them. Errors are
/// counted on all the bits, so half of the erased ones are wrong whatever the code.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Erased {
    erasure: Probability,
}

impl Erased {
    /// The longest block for the bounds that see the erasures.
    pub const MAX_LENGTH: usize = 10_000_000;

    /// The source whose bits are erased with this probability.
    pub fn new(erasure: Probability) -> Self {
        Self { erasure }
    }

    /// The probability that a bit is erased.
    pub fn erasure(self) -> Probability {
        self.erasure
    }

    /// δ, the share of the seen bits that may be wrong, from 0 to ½.
    fn seen_share(self, distortion: f64) -> f64 {
        ((distortion - self.erasure.get() / 2.0).max(0.0) / self.erasure.complement()).min(0.5)
    }

    /// Whether the guesses fail with probability ε or less, in whole numbers if they are not too long.
    fn settle_floor(self, n: usize, radius: usize, epsilon: Epsilon) -> Option<bool> {
        let (above, below) = self.erasure.ratio();
        let wrong: Probability = format!("{above}/{}", below * 2_u8).parse().ok()?;
        Some(ExactMasses::new(Bernoulli::new(wrong), n, epsilon)?.suffices_up_to(radius))
    }

    /// The finite source with the same classes: a seen 0, a seen 1, and an erased bit on which the
    /// codeword is right, or wrong, whichever bit it has there.
    fn as_finite(self) -> Result<FiniteSource, Error> {
        let (seen, erased) = (self.erasure.complement() / 2.0, self.erasure.get() / 2.0);
        FiniteSource::new(
            &[seen, seen, erased, erased],
            &[[0.0, 1.0], [1.0, 0.0], [0.0; 2], [1.0; 2]],
        )
    }

    /// By Chernoff's bound, at any slope λ ≥ 0, the share of a class that a ball holds is at most
    /// e^(λ(r − j)) ((1 + e^(−λ))/2)^(n − k).
    fn ln_by_moments(self, n: usize, radius: usize, margin: Margin) -> f64 {
        let (n, radius, erased) = (n as f64, radius as f64, self.erasure.get());
        let share = self.seen_share(radius / n).max(0.5 / n);
        let slope = ((1.0 - share) / share).ln();
        let seen = (LN_2 - (-slope).exp().ln_1p(), self.erasure.complement());
        let scores = [seen, (0.0, erased / 2.0), (slope, erased / 2.0)];
        moments::ln_converse(&scores, n, slope * radius, margin)
    }
}

impl Source for Erased {
    fn name(&self) -> &'static str {
        "erased source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        Probability::new(0.5).ok().filter(|_| self.erasure.get() == 0.0).map(Bernoulli::new)
    }

    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        Some((&MODEL, vec![self.erasure.into()]))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (self.erasure.get() / 2.0, 0.5)
    }

    /// The bits that are seen may be wrong with probability δ = (D − α/2)/(1 − α). With
    /// λ = ln((1 − δ)/δ), R = (1 − α)(1 − H(δ)) and V = α(1 − α) ln² cosh(λ/2) + αλ²/4 in nats².
    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        let (d, erased, seen) =
            (distortion.share()?.get(), self.erasure.get(), self.erasure.complement());
        if d >= 0.5 {
            return Ok(Limit::FREE);
        }
        if d < erased / 2.0 {
            return Err(Error::Unreachable { requested: d, least: erased / 2.0 });
        }
        let share = self.seen_share(d);
        let slope = (-share).ln_1p() - share.ln();
        let nats = erased * (seen * (slope / 2.0).cosh().ln().powi(2) + slope * slope / 4.0);
        let dispersion = if erased == 0.0 { 0.0 } else { nats / (LN_2 * LN_2) };
        Ok(Limit { rate: (seen * (1.0 - entropy_of_share(share))).max(0.0), dispersion })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        if let Some(coin) = self.as_bernoulli() {
            return coin.bounds(problem);
        }
        let (epsilon, n, radius) =
            (excess_only(self, problem)?, problem.n.get(), problem.radius()?);
        let is_sharp = n <= Self::MAX_LENGTH && problem.need != Need::RoughConverse;
        let factorials = Factorials::up_to(if is_sharp && n <= LONGEST_SEARCH { n } else { 0 });
        let margin = Margin::new(epsilon.get(), factorials.ln(n) + 2.0 * n as f64);
        let errors = |p: f64| Binomial::new(&factorials, n, p).at_most(radius);
        // Even with every seen bit right, the guesses of the erased ones fail this often.
        let ln_floor = errors(self.erasure.get() / 2.0).complement().ln();
        let has_code = if margin.allows(ln_floor) || margin.forbids(ln_floor) {
            Some(margin.allows(ln_floor))
        } else {
            self.settle_floor(n, radius, epsilon)
        };
        if has_code == Some(false) {
            return Ok(Bracket::impossible(problem.n));
        }
        let mut bracket = Bracket::new(problem.n);
        let needs_one_codeword = margin.allows(errors(0.5).complement().ln());
        if needs_one_codeword {
            bracket.add_one_codeword();
        }
        // A code for the erased bits is also one for the bits themselves.
        bracket.at_least(margin.ln_union(0.0, || errors(0.5).ln()), "sphere covering");
        bracket.at_least(self.ln_by_moments(n, radius, margin), moments::METHOD);
        if has_code == Some(true) {
            bracket.add_achievability(Bound::whole(n, n as f64, "sending every bit"));
        }
        if !is_sharp {
            if problem.need != Need::RoughConverse {
                let distortion = format!("{radius}/{n}").parse()?;
                let problem = Problem { distortion, ..*problem };
                finite::add_bounds_by_sums(&mut bracket, &self.as_finite()?, &problem, epsilon)?;
            }
            if !needs_one_codeword {
                bracket.leave_out(format!(
                    "Past n = {} the bounds use sums over the symbols, and are further \
                     apart.",
                    Self::MAX_LENGTH
                ));
            }
            return Ok(bracket);
        }
        bracket.effort = n / SYMBOLS_PER_MILLISECOND;
        let depth = if problem.need == Need::QuickConverse { QUICK_DEPTH } else { DEPTH };
        let block = ErasedBlock { factorials: &factorials, n, radius, margin, depth };
        let spectrum = block.spectrum(self.erasure, bracket.least_bits() * LN_2);
        bracket.at_least(margin.ln_union_by_class(&spectrum.converse), "covering by erasures");
        if problem.needs_achievability() && !needs_one_codeword {
            bracket.at_most(margin.ln_random_code(&spectrum.achievability), "random coding");
        }
        Ok(bracket)
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        self.as_bernoulli().map_or(if_excess(criterion, METHODS), |coin| coin.methods(criterion))
    }

    fn longest_search(&self, _: Criterion) -> usize {
        LONGEST_SEARCH
    }

    fn distortion_step(&self) -> Option<f64> {
        Some(1.0)
    }
}

/// A class is (k, j): k bits are erased, and j of those are guessed wrong. A codeword must then be
/// within r − j of the n − k bits that are seen.
struct ErasedBlock<'a> {
    factorials: &'a Factorials,
    n: usize,
    radius: usize,
    margin: Margin,
    depth: f64,
}

/// The classes for each lemma. They differ in those that are lumped together.
#[derive(Default)]
struct Spectrum {
    converse: Vec<Class>,
    achievability: Vec<Class>,
}

impl ErasedBlock<'_> {
    fn tosses(&self, count: usize) -> Binomial<'_> {
        Binomial::new(self.factorials, count, 0.5)
    }

    /// The likely numbers of erasures, each with ln of its mass, and ln of the mass of the others.
    fn erasures(&self, erasure: Probability) -> (Vec<(usize, f64)>, f64) {
        let is_mirrored = erasure.get() > 0.5;
        let rarer = Binomial::new(self.factorials, self.n, erasure.get().min(erasure.complement()));
        let (likely, ln_rest) = rarer.above(self.margin.ln_epsilon - self.depth);
        let term = |k: usize| (if is_mirrored { self.n - k } else { k }, rarer.ln_mass(k));
        (likely.map(term).collect(), ln_rest)
    }

    /// The least j at which ln b is about `ln_share` or less.
    fn wrong_guesses(&self, erased: usize, ln_share: f64) -> usize {
        let seen = self.n - erased;
        first_where(0..self.radius.min(erased) + 1, |wrong| {
            let matches = seen.saturating_sub(self.radius - wrong);
            self.tosses(seen).ln_at_least_ceiling(matches) <= ln_share
        })
    }

    /// About the ε quantile of ln b.
    fn ln_edge(&self, erasures: &[(usize, f64)], ln_guess: f64) -> f64 {
        /// A sample of this many numbers of erasures is enough for that.
        const SAMPLE: usize = 200;
        let stride = erasures.len().div_ceil(SAMPLE);
        let excess = |nats: f64| {
            let harder = erasures.iter().step_by(stride).map(|&(erased, ln_mass)| {
                ln_mass + self.tosses(erased).at_least(self.wrong_guesses(erased, -nats)).ln()
            });
            ln_sum(harder) + (stride as f64).ln() - self.margin.ln_epsilon
        };
        let n = self.n as f64;
        -crossing(excess, (ln_guess, n.sqrt()), (0.0, n), 1.0).1
    }

    /// `ln_guess` is a rough ln M.
    fn spectrum(&self, erasure: Probability, ln_guess: f64) -> Spectrum {
        let (erasures, ln_rest) = self.erasures(erasure);
        let ln_edge = self.ln_edge(&erasures, ln_guess);
        let mut spectrum = Spectrum::default();
        spectrum.achievability.push(Class { ln_mass: ln_rest, covered: Chance::NEVER });
        for (erased, ln_mass) in erasures {
            progress::step();
            let guesses = self.tosses(erased);
            let (likely, _) = guesses.above(self.margin.ln_epsilon - self.depth - ln_mass);
            let place = |ln_share: f64| {
                self.wrong_guesses(erased, ln_share).clamp(*likely.start(), *likely.end())
            };
            // b falls with j, so one class at each end can stand for all that lie beyond it.
            let (first, last) = (place(ln_edge + self.depth), place(ln_edge - self.depth));
            let shares = self.shares(erased, first..=last);
            let class =
                |ln_part: f64, covered: Chance| Class { ln_mass: ln_mass + ln_part, covered };
            for (wrong, &covered) in (first..).zip(&shares) {
                spectrum.converse.push(class(guesses.ln_mass(wrong), covered));
                spectrum.achievability.push(class(guesses.ln_mass(wrong), covered));
            }
            let (fewer, more) = (guesses.at_least(first).complement(), guesses.at_least(last + 1));
            spectrum.converse.push(class(more.ln(), shares[last - first]));
            spectrum.achievability.push(class(more.ln(), Chance::NEVER));
            spectrum.achievability.push(class(fewer.ln(), shares[0]));
        }
        spectrum
    }

    /// b for each j of a range. Each tail is summed from its small end, to keep it accurate.
    fn shares(&self, erased: usize, wrong: RangeInclusive<usize>) -> Vec<Chance> {
        let seen = self.n - erased;
        let (errors, first) = (self.tosses(seen), *wrong.start());
        let mut shares = vec![Chance::NEVER; wrong.clone().count()];
        let spare = |wrong: usize| Some((wrong - first, self.radius.checked_sub(wrong)?));
        let (small, large): (Vec<_>, Vec<_>) =
            wrong.filter_map(spare).partition(|&(_, spare)| 2 * spare < seen);
        let mut ln_tail = None;
        for &(place, spare) in small.iter().rev() {
            let next = |ln: f64| ln_sum([ln, errors.ln_mass(spare)]);
            let ln = *ln_tail.insert(ln_tail.map_or_else(|| errors.at_most(spare).ln(), next));
            shares[place] = Chance::Of(ln);
        }
        let mut ln_tail = None;
        for (place, spare) in large {
            let term = if spare < seen { errors.ln_mass(spare + 1) } else { LN_ZERO };
            let start = || errors.at_least(spare + 1).ln();
            let ln = *ln_tail.insert(ln_tail.map_or_else(start, |ln| ln_sum([ln, term])));
            shares[place] = Chance::Against(ln);
        }
        shares
    }
}
