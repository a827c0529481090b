//! The bounds for one block of a finite source, from the quickest to the slowest.

use std::f64::consts::LN_2;

use super::costs::{Costs, dot};
use super::independent::Independent;
use super::joint::Joint;
use super::slopes::Slopes;
use super::tilt::{Tilt, shifted};
use super::types::Types;
use super::{moments, subset, tilted_sum};
use crate::lemmas::{Charge, Margin};
use crate::numeric::log_space::{LN_ZERO, ln_difference, ln_sum};
use crate::numeric::sums::Sum;
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::source::{Bracket, Need, Problem};
use crate::{Bound, Epsilon, Error, Method, Side, q_inverse};

pub(super) const TILTED: Method = Method::converse("tilted information");
pub(super) const LISTING: Method = Method::achievability("listing words");
pub(in crate::source) const TILTED_SUM: Method = Method::converse("summed tilted information");
pub(in crate::source) const OWN_SLOPE: Method = Method::achievability("tilted random coding");

/// Types whose mass is this many nats under ε are left out, on the safe side. If the rest are too many,
/// the second depth is tried; a search's many converses use only that.
const DEPTHS: [f64; 2] = [28.0, 16.0];
/// About how fast a quick converse is.
const TYPES_PER_MILLISECOND: usize = 4000;
/// The same for one by sums, in symbols of the alphabet.
const SYMBOLS_PER_MILLISECOND: usize = 4;
/// The types that the converses for all laws together may sort.
const MAX_SORTED: usize = 400_000;
/// The shares of a law of codewords that are also tried spread evenly.
const BLURS: [f64; 3] = [0.02, 0.15, 0.6];
/// Up to this length it can pay to list shorter words, and spend the budget on the symbols left.
const MAX_SHORTENED: usize = 64;

/// Which of the bounds by type could be afforded.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// All that are wanted, so that the bounds by sums can add nothing.
    Best,
    /// All but those that list the joint types.
    Most,
    /// Not even the random code of independent symbols.
    Few,
}

#[derive(Clone, Copy)]
pub(super) struct FiniteBlock<'a> {
    costs: &'a Costs,
    problem: &'a Problem,
    n: usize,
    /// What a block may cost, in the units of `costs`.
    total: f64,
    epsilon: Epsilon,
    margin: Margin,
}

impl<'a> FiniteBlock<'a> {
    pub(super) fn new(
        costs: &'a Costs,
        problem: &'a Problem,
        epsilon: Epsilon,
    ) -> Result<Self, Error> {
        let (n, symbols) = (problem.n.get(), costs.pmf.len() as f64);
        // A score holds the logarithms of a probability and of a sum over the symbols.
        let scale = Factorials::default().ln(n) + n as f64 * (symbols - costs.pmf[0].ln());
        let margin = Margin::new(epsilon.get(), scale);
        Ok(Self { costs, problem, n, total: costs.total(problem)?, epsilon, margin })
    }

    /// The solution for the source's own pmf, at the distortion that the block allows.
    pub(super) fn central_tilt(&self) -> Tilt {
        Tilt::solve(self.costs, self.costs.pmf.clone(), self.total / self.n as f64)
    }

    /// Any `central` gives true bounds, and [`Self::central_tilt`] good ones.
    pub(super) fn bounds(&self, central: &Tilt) -> Bracket {
        let Self { costs, problem, total, margin, .. } = *self;
        if total < 0.0 {
            return Bracket::impossible(problem.n);
        }
        let (mut bracket, n) = (Bracket::new(problem.n), self.n as f64);
        let ln_converse = moments::ln_converse(costs, central, n, total, margin);
        bracket.at_least(ln_converse, crate::lemmas::moments::METHOD);
        if problem.need == Need::RoughConverse {
            return bracket;
        }
        self.add_plain_code(&mut bracket);
        let tilts = self.tilts(central);
        let types = self.types(self.n);
        bracket.effort = types.as_ref().map_or(0, Types::len) / TYPES_PER_MILLISECOND;
        let reach = types
            .as_ref()
            .map_or(Reach::Few, |it| self.add_bounds_by_type(&mut bracket, it, &tilts));
        let is_named = problem.names(TILTED_SUM, Side::Converse)
            || problem.names(OWN_SLOPE, Side::Achievability);
        if bracket.is_impossible() || reach == Reach::Best && !is_named {
            return bracket;
        }
        let is_settled = reach != Reach::Few;
        if types.is_none() && costs.is_like_hamming() {
            let surprise = Sum::new(n, costs.pmf.iter().map(|p| -p.ln()), &costs.pmf);
            bracket
                .at_least(margin.ln_clipped_sum(&surprise) - self.ln_volume(), "sphere covering");
        }
        if !is_settled && self.guess_suffices(central) {
            bracket.add_one_codeword();
        }
        self.add_bounds_by_sums(&mut bracket, &tilts);
        if !is_settled && !bracket.has_one_codeword() {
            if problem.needs_achievability() {
                let ln_size = moments::ln_achievability(costs, central, n, total, margin);
                bracket.at_most(ln_size, "Shannon's random coding");
                self.add_scalar_quantiser(&mut bracket);
            }
            bracket.leave_out(format!(
                "At n = {} there are too many types to list, so the bounds use sums over the \
                 symbols, and may be a few bits further apart.",
                self.n
            ));
        }
        bracket
    }

    pub(super) fn add_bounds_by_sums(&self, bracket: &mut Bracket, tilts: &[Tilt]) {
        let Self { costs, problem, n, total, margin, .. } = *self;
        bracket.effort += 1 + costs.pmf.len() / SYMBOLS_PER_MILLISECOND;
        for tilt in tilts.iter().take(if problem.needs_best_converse() { tilts.len() } else { 1 }) {
            let ln_size = tilted_sum::ln_converse(costs, tilt, n as f64, total, margin);
            bracket.at_least(ln_size, TILTED_SUM.text());
        }
        if problem.needs_achievability() && !bracket.has_one_codeword() {
            let ln_size = Slopes { costs, n, total, margin }.ln_least_size(&laws(tilts));
            bracket.at_most(ln_size, OWN_SLOPE.text());
        }
    }

    fn add_scalar_quantiser(&self, bracket: &mut Bracket) {
        let (n, reproductions) = (self.n as f64, self.costs.reproductions() as f64);
        let most = bracket.achievability().map_or(reproductions, |best| best.rate().exp2());
        if let Some(size) = subset::least_size(self.costs, n, self.total, self.margin, most) {
            let bits = n * (size as f64).log2();
            bracket.add_achievability(Bound::whole(self.n, bits, "scalar quantiser"));
        }
    }

    /// Whether, by Chernoff's inequality, a word that repeats the likeliest reproduction is enough.
    fn guess_suffices(&self, central: &Tilt) -> bool {
        let Self { costs, n, total, margin, .. } = *self;
        let (guess, depth) = (central.likeliest(), margin.rounding - margin.ln_epsilon);
        let each = || costs.extra.iter().zip(&costs.floors).map(|(row, floor)| row[guess] + floor);
        each().all(f64::is_finite) && Sum::new(n as f64, each(), &costs.pmf).ceiling(depth) <= total
    }

    fn types(&self, n: usize) -> Option<Types> {
        let ln_scale = self.epsilon.get().min(self.epsilon.complement()).ln();
        let skipped = usize::from(self.problem.need == Need::QuickConverse);
        DEPTHS[skipped..]
            .iter()
            .find_map(|depth| Types::above(&self.costs.pmf, n, ln_scale - depth))
    }

    /// A codeword for every word, or for every prefix if the budget lets the other symbols be wrong.
    fn add_plain_code(&self, bracket: &mut Bracket) {
        let highest_floor = self.costs.floors.iter().copied().fold(0.0, f64::max);
        if self.n as f64 * highest_floor <= self.total {
            let spared = if self.costs.is_like_hamming() { self.total as usize } else { 0 };
            let symbols = self.costs.pmf.len().min(self.costs.reproductions()) as f64;
            let bits = self.n.saturating_sub(spared) as f64 * symbols.log2();
            bracket.add_achievability(Bound::whole(self.n, bits, "sending the symbols"));
        }
    }

    fn add_bounds_by_type(&self, bracket: &mut Bracket, types: &Types, tilts: &[Tilt]) -> Reach {
        let Self { costs, problem, margin, .. } = *self;
        let budgets: Vec<f64> =
            types.counts().map(|counts| costs.budget(self.total, counts)).collect();
        let hopeless = types.ln_masses.iter().zip(&budgets).filter(|it| *it.1 < 0.0);
        if margin.forbids(ln_sum(hopeless.map(|it| *it.0))) {
            bracket.rule_out_any_code();
            return Reach::Best;
        }
        let needs_one_codeword = self.needs_one_codeword(types, tilts);
        if needs_one_codeword {
            bracket.add_one_codeword();
        }
        let is_quick = problem.need == Need::QuickConverse;
        // The likeliest words of mass 1 − ε, over the volume of a Hamming ball.
        let ln_words = costs.is_like_hamming().then(|| margin.ln_clipped_below(self.words(types)));
        if let Some(ln_words) = ln_words {
            bracket.at_least(ln_words - self.ln_volume(), "sphere covering");
        }
        // Counting is usually the better converse where it applies, so fewer laws are tried there.
        let sorted = if costs.is_like_hamming() { MAX_SORTED / 10 } else { MAX_SORTED };
        // If every reproduction is in use there, tilting only counts again, with too large a ball.
        let is_beaten = costs.is_like_hamming() && !problem.names(TILTED, Side::Converse);
        let tried = tilts.iter().take((sorted / types.len()).max(2));
        for tilt in tried.filter(|tilt| !(is_beaten && tilt.uses_all())) {
            bracket.at_least(self.ln_by_tilting(types, &budgets, tilt), TILTED.text());
        }
        if is_quick {
            return Reach::Best;
        }
        let joint = Joint::new(costs, (types, &budgets), margin, bracket.least_bits() * LN_2);
        if let Some(joint) = joint.as_ref().filter(|_| problem.needs_best_converse()) {
            bracket.at_least(joint.ln_converse(), "weighted covering");
        }
        let reach = if joint.is_some() { Reach::Best } else { Reach::Most };
        if needs_one_codeword || !problem.needs_achievability() {
            return reach;
        }
        // A list of whole words has at least those words, so a plain code may already be smaller.
        let is_listed = |ln_words: f64| {
            self.n <= MAX_SHORTENED
                || problem.names(LISTING, Side::Achievability)
                || bracket.achievability().is_none_or(|it| it.log2_codewords() * LN_2 >= ln_words)
        };
        if ln_words.is_none_or(is_listed) {
            bracket.at_most(self.ln_by_listing(types, &budgets), LISTING.text());
        }
        if let Some(joint) = &joint {
            bracket.at_most(joint.ln_achievability(), "random coding by type");
        }
        let Some(independent) = Independent::new(costs, types, &budgets) else {
            return if joint.is_some() { reach } else { Reach::Few };
        };
        bracket.at_most(independent.ln_least_size(laws(tilts), margin), "random coding");
        reach
    }

    /// The solutions to try. The first suits the blocks on the edge of failure, and is usually the
    /// best; the second is `central`.
    pub(super) fn tilts(&self, central: &Tilt) -> Vec<Tilt> {
        let mut tilts = self.edge_tilts(central);
        tilts.insert(tilts.len().min(1), central.clone());
        tilts
    }

    /// The solutions for the typical types at the ε quantile of difficulty, and about it.
    fn edge_tilts(&self, central: &Tilt) -> Vec<Tilt> {
        let quantile = q_inverse(self.epsilon);
        // In standard deviations. Where V is small, blocks fail in every direction, and less is best.
        let shifts = [quantile, quantile + 0.5, quantile - 0.5, quantile + 1.5, quantile / 3.0];
        let (costs, n) = (self.costs, self.n as f64);
        let Some(difficulty) = central.difficulty(costs) else { return vec![] };
        let count = match (self.problem.need, costs.is_quickly_solved()) {
            (Need::QuickConverse, is_quick) => usize::from(is_quick),
            (_, true) => shifts.len(),
            (_, false) => 1,
        };
        let solve = |shift: f64| {
            let (pmf, share) = (shifted(&costs.pmf, &difficulty, shift / n.sqrt()), self.total / n);
            if costs.is_quickly_solved() {
                Tilt::solve(costs, pmf, share)
            } else {
                central.moved_to(costs, pmf, share)
            }
        };
        shifts.into_iter().take(count).map(solve).collect()
    }

    /// Whether a word that repeats one reproduction is enough.
    fn needs_one_codeword(&self, types: &Types, tilts: &[Tilt]) -> bool {
        let suffices = |y: usize| {
            self.margin.allows(types.ln_mass_at_most(|counts| {
                let cost = dot(counts, self.costs.extra.iter().map(|row| row[y]));
                cost > self.costs.budget(self.total, counts)
            }))
        };
        // With few types any reproduction may do; with many, only the best on average can.
        let reproductions = self.costs.reproductions();
        let is_few = types.len() * reproductions <= MAX_SORTED / 10;
        let is_favoured = |y: usize| tilts.iter().take(2).any(|tilt| tilt.law[y] > 0.5);
        (0..reproductions).filter(|&y| is_few || is_favoured(y)).any(suffices)
    }

    /// The words in a ball have Σ P(word) e^J ≤ 1, so M ≥ Σ P(word) e^J over the covered words.
    fn ln_by_tilting(&self, types: &Types, budgets: &[f64], tilt: &Tilt) -> f64 {
        let scores = tilt.scores(self.costs);
        let charge = |((counts, ln_mass), &budget): ((&[u32], f64), &f64)| {
            let (gain, loss) = (dot(counts, scores.iter().copied()), tilt.slope * budget);
            // A word that nothing covers must be given up, and so comes first.
            let ln_value = if budget < 0.0 { f64::MAX } else { gain - loss - 1e-14 * loss };
            Charge { ln_mass, ln_value }
        };
        match self.margin.ln_clipped_below(types.iter().zip(budgets).map(charge).collect()) {
            // That mass is within rounding of ε, so nothing is known.
            ln_size if ln_size > f64::MAX / 2.0 => LN_ZERO,
            ln_size => ln_size,
        }
    }

    /// Each word counts 1, which is its mass times the inverse of its probability.
    fn words(&self, types: &Types) -> Vec<Charge> {
        let charge = |(&ln_mass, ln_word): (&f64, f64)| Charge { ln_mass, ln_value: -ln_word };
        types.ln_masses.iter().zip(types.ln_words(&self.costs.pmf)).map(charge).collect()
    }

    /// ln of the number of words in a Hamming ball, rounded up.
    fn ln_volume(&self) -> f64 {
        let (symbols, factorials) = (self.costs.pmf.len() as f64, Factorials::default());
        let matches = self.n.saturating_sub(self.total as usize);
        let ln_share = Binomial::new(&factorials, self.n, symbols.recip()).at_least(matches).ln();
        self.n as f64 * symbols.ln() + ln_share + self.margin.rounding
    }

    /// A codeword for each of the likeliest words that can be covered at all.
    fn ln_by_listing(&self, types: &Types, budgets: &[f64]) -> f64 {
        let ln_count = |charges: Vec<Charge>, ln_rest: f64| {
            let ln_epsilon =
                ln_difference(self.margin.ln_epsilon, ln_rest + 2.0 * self.margin.rounding);
            if ln_epsilon == LN_ZERO {
                return f64::INFINITY;
            }
            Margin { ln_epsilon, ..self.margin }.ln_clipped_above(charges)
        };
        if self.costs.is_like_hamming() && self.n <= MAX_SHORTENED {
            let shorter = self.types(self.n.saturating_sub(self.total as usize));
            return shorter.map_or(f64::INFINITY, |it| ln_count(self.words(&it), it.ln_rest));
        }
        let mut charges = self.words(types);
        let hopeless = charges.iter_mut().zip(budgets).filter(|it| *it.1 < 0.0);
        hopeless.for_each(|(charge, _)| charge.ln_value = f64::MAX);
        match ln_count(charges, types.ln_rest) {
            ln_size if ln_size > f64::MAX / 2.0 => f64::INFINITY,
            ln_size => ln_size,
        }
    }
}

/// The laws of codewords to try: those of the solutions, and the first two of them blurred.
fn laws(tilts: &[Tilt]) -> Vec<Tilt> {
    let blurred = tilts.iter().take(2).flat_map(|tilt| BLURS.map(|share| tilt.blurred(share)));
    tilts.iter().cloned().chain(blurred).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BlockLength, Criterion, DistortionLevel, FiniteSource};

    /// Sums over the symbols against sums over the types, for the same law of codewords.
    #[test]
    fn the_bounds_by_sums_are_just_outside_those_by_type() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut near = 0;
        for case in 0..60 {
            let weights = [(); 3].map(|()| 0.1 + rng.f64());
            let pmf = weights.map(|weight| weight / weights.iter().sum::<f64>());
            let mut cost = |x: usize, y: usize| match (case % 3, rng.u8(..8)) {
                (0, _) => f64::from(x != y),
                (_, 0) if x != y => f64::INFINITY,
                (1, draw) => f64::from(if x == y { draw % 2 } else { 1 + draw % 2 }),
                (_, draw) => f64::from(if x == y { 0 } else { draw }),
            };
            let matrix = [0, 1, 2].map(|x| [0, 1, 2].map(|y| cost(x, y)));
            let source = FiniteSource::new(&pmf, &matrix).unwrap();
            let (least, most) = (source.min_distortion(), source.max_distortion().min(2.0));
            let level = DistortionLevel::new(least + (most - least) * rng.f64()).unwrap();
            let epsilon = Epsilon::new([1e-12, 0.01, 0.3, 0.9][rng.usize(..4)]).unwrap();
            let (costs, n) = (Costs::new(&source), rng.usize(3..250));
            let problem =
                Problem::new(BlockLength::new(n).unwrap(), level, Criterion::Excess(epsilon));
            let block = FiniteBlock::new(&costs, &problem, epsilon).unwrap();
            let (FiniteBlock { total, margin, .. }, types) = (block, block.types(n).unwrap());
            let budgets: Vec<f64> = types.counts().map(|it| costs.budget(total, it)).collect();
            let tilt = block.central_tilt().blurred(0.02);
            let exact = Independent::new(&costs, &types, &budgets).unwrap().ln_size(&tilt, margin);
            let laws = [tilt];
            let upper = Slopes { costs: &costs, n, total, margin }.ln_least_size(&laws).max(0.0);
            let lower =
                tilted_sum::ln_converse(&costs, &block.central_tilt(), n as f64, total, margin);
            assert!(
                lower <= exact.max(0.0) && exact <= upper + 1e-6,
                "{case}: {lower} {exact} {upper}"
            );
            near += usize::from(exact > 1.0 && upper < exact + 8.0);
        }
        assert!(near >= 20, "{near}");
    }

    /// Counting beats these two on the reference problem, so no bracket shows them.
    #[test]
    fn the_tilted_converse_and_the_plain_random_code_match_the_reference_table() {
        let costs = Costs::new(&FiniteSource::hamming(&[0.5, 0.3, 0.2]).unwrap());
        let epsilon = Epsilon::new(0.1).unwrap();
        for (n, clipped, random) in
            [(10, 9.262_067_189, 12.689_569_991), (100, 94.452_814_561, 100.824_253_005)]
        {
            let (length, level) =
                (BlockLength::new(n).unwrap(), DistortionLevel::new(0.1).unwrap());
            let problem = Problem::new(length, level, Criterion::Excess(epsilon));
            let block = FiniteBlock::new(&costs, &problem, epsilon).unwrap();
            let (types, tilt) = (block.types(n).unwrap(), block.central_tilt());
            let budgets = vec![block.total; types.len()];
            assert!((block.ln_by_tilting(&types, &budgets, &tilt) / LN_2 - clipped).abs() < 1e-6);
            let code = Independent::new(&costs, &types, &budgets).unwrap();
            assert!((code.ln_size(&tilt, block.margin) / LN_2 - random).abs() < 1e-6);
        }
    }
}
