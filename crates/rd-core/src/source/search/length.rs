//! The shortest block that works at a rate.

use super::{Tried, check_rate, shortfall};
use crate::numeric::log_space::first_where;
use crate::numeric::univariate::crossing;
use crate::problem::fits;
use crate::source::{Bracket, Criterion, DistortionLevel, Need, Problem, Source};
use crate::{BlockLength, Error, LengthBracket, progress};

/// The converses that a search for a length tries, cheapest first, and its budget for each: a number
/// of evaluations, and for the quick ones also of milliseconds. Stopping early only widens the bracket.
const CONVERSES: [(Need, usize); 3] =
    [(Need::RoughConverse, 20_000), (Need::QuickConverse, 4000), (Need::Converse, 8)];
/// Below this length a code may come and go from one length to the next, so several are tried.
const ERRATIC_LENGTH: usize = 24;

pub(in crate::source) fn length_bracket(
    source: &(impl Source + ?Sized),
    distortion: DistortionLevel,
    criterion: Criterion,
    rate: f64,
) -> Result<LengthBracket, Error> {
    length_bracket_with(source, &|problem| source.bounds(problem), distortion, criterion, rate)
}

/// The same with `bounds` in place of the source's own, which may share work between lengths.
pub(in crate::source) fn length_bracket_with(
    source: &(impl Source + ?Sized),
    bounds: &dyn Fn(&Problem) -> Result<Bracket, Error>,
    distortion: DistortionLevel,
    criterion: Criterion,
    rate: f64,
) -> Result<LengthBracket, Error> {
    let (least_cost, greatest_cost) = source.cost_range();
    let step = source.distortion_step().filter(|_| criterion != Criterion::Mean);
    let search = LengthSearch {
        bounds,
        problem: Problem::new(BlockLength::new(1)?, distortion, criterion),
        rate: check_rate(rate)?,
        longest: source.longest_search(criterion),
        least_cost,
        greatest_cost,
        steps_per_symbol: step.map(|step| (distortion.get() - least_cost).max(0.0) / step),
    };
    // A level that has no meaning for the source is refused here, before it is stretched.
    bounds(&Problem { need: Need::RoughConverse, ..search.problem })?;
    let impossible_below = search.first_possible()?;
    Ok(LengthBracket { impossible_below, achievable_at: search.achievable_from(impossible_below)? })
}

struct LengthSearch<'a> {
    bounds: &'a dyn Fn(&Problem) -> Result<Bracket, Error>,
    problem: Problem,
    rate: f64,
    longest: usize,
    least_cost: f64,
    greatest_cost: f64,
    /// How fast the budget grows with the length, in steps of its lattice, if it has one.
    steps_per_symbol: Option<f64>,
}

/// How one kind of converse is getting on.
#[derive(Clone, Copy)]
struct Sweep {
    need: Need,
    budget: usize,
    /// The number of lengths that it will try to rule out at once.
    run: usize,
}

impl LengthSearch<'_> {
    /// The shortest block with a larger budget than that of length `n`, or one past the longest.
    fn next_budget(&self, n: usize) -> usize {
        /// A product this near to a whole number of steps is that number.
        const SLACK: f64 = 1e-9;
        let next = self.steps_per_symbol.map_or(n + 1, |pace| {
            (((n as f64 * pace + SLACK).floor() + 1.0 - SLACK) / pace).ceil() as usize
        });
        next.max(n + 1).min(self.longest + 1)
    }

    /// The first length that no converse rules out. Each step takes the cheapest that gets anywhere.
    fn first_possible(&self) -> Result<usize, Error> {
        let mut sweeps = CONVERSES.map(|(need, budget)| Sweep { need, budget, run: 1 });
        let (mut n, mut tier) = (1, 0);
        while n <= self.longest && tier < sweeps.len() {
            let cleared = self.rule_out(n, &mut sweeps[tier])?;
            (n, tier) = (n + cleared, if cleared > 0 { 0 } else { tier + 1 });
        }
        Ok(n)
    }

    /// How many lengths from `n` on one converse rules out.
    ///
    /// A longer block needs no fewer bits for the same total distortion above the least cost. So a
    /// converse at length n, with the total of a later length, holds for every length between.
    fn rule_out(&self, n: usize, sweep: &mut Sweep) -> Result<usize, Error> {
        while sweep.budget > 0 {
            progress::step();
            let Sweep { need, budget, run } = *sweep;
            let last = self.next_budget(n + run - 1) - 1;
            let (length, distortion) = (BlockLength::new(n)?, self.stretched(n, last)?);
            let problem = Problem { n: length, distortion, need, ..self.problem };
            let bracket = (self.bounds)(&problem)?;
            let (bits, effort) = (bracket.least_bits(), bracket.effort);
            let spent = if need == Need::QuickConverse { 1 + effort } else { 1 };
            let cleared = first_where(n..last + 1, |length| fits(bits, length, self.rate)) - n;
            let run =
                if n + cleared > last { run + run.div_ceil(2) } else { run.midpoint(cleared) };
            *sweep = Sweep { need, budget: budget.saturating_sub(spent), run: run.max(1) };
            if cleared > 0 || last < self.next_budget(n) {
                return Ok(cleared);
            }
        }
        Ok(0)
    }

    /// The distortion that gives a block of length `n` the total of one of length `last`, or more.
    fn stretched(&self, n: usize, last: usize) -> Result<DistortionLevel, Error> {
        let distortion = self.problem.distortion;
        let added = (distortion.get() - self.least_cost) * (last - n) as f64 / n as f64;
        if added <= 0.0 {
            return Ok(distortion);
        }
        let rounding = 8.0 * f64::EPSILON * (distortion.get().abs() + added);
        DistortionLevel::new((distortion.get() + added + rounding).min(self.greatest_cost))
    }

    /// How many bits the best known code of length `n` is over the rate, or 0 or less if it fits.
    fn shortfall(&self, n: usize) -> Result<f64, Error> {
        let problem =
            Problem { n: BlockLength::new(n)?, need: Need::Achievability, ..self.problem };
        Ok(shortfall((self.bounds)(&problem)?.achievability(), n, self.rate))
    }

    /// Any length that works will do, so the search may treat the bounds as monotone. It keeps to
    /// the shortest block of each budget, which wastes none of it.
    fn achievable_from(&self, start: usize) -> Result<Option<usize>, Error> {
        let one_by_one = start..ERRATIC_LENGTH.max(start + 1).min(self.longest + 1);
        for n in one_by_one.clone() {
            if self.shortfall(n)? <= 0.0 {
                return Ok(Some(n));
            }
        }
        if one_by_one.end > self.longest {
            return Ok(None);
        }
        // Where the budget seldom grows, waiting for it would lengthen the block too much.
        let length = |x: f64| {
            let (n, ahead) = (x.ceil() as usize, self.next_budget(x.ceil() as usize - 1));
            if ahead <= self.longest && 8 * (ahead - n) <= n { ahead } else { n }
        };
        let mut tried = Tried::default();
        let (first, last) = (one_by_one.end as f64, self.longest as f64);
        let shortfall = |x: f64| match x.ceil() {
            whole if whole < first => f64::INFINITY,
            whole if whole > last => f64::NEG_INFINITY,
            _ => tried.at(length(x) as u64, || self.shortfall(length(x))),
        };
        let stride = first.sqrt();
        let (_, found) =
            crossing(shortfall, (first + stride, stride), (first - 1.0, last + 1.0), 1.0);
        tried.finish()?;
        Ok((found <= last).then(|| length(found)))
    }
}
