//! The bounds of any source turned around: what length, or what distortion, a rate allows.

use std::collections::HashMap;

use super::{Bracket, Criterion, DistortionLevel, Need, Problem, Source};
pub(super) use crate::bounds::check_rate;
use crate::bounds::{fits, log2_allowed_codewords};
use crate::log_space::first_where;
use crate::univariate::crossing;
use crate::{BlockLength, Bound, DistortionBracket, Error, LengthBracket, progress};

/// The converses that a search for a length tries, cheapest first, and the most that it evaluates
/// of each. Stopping early only widens the bracket.
const CONVERSES: [(Need, usize); 3] =
    [(Need::RoughConverse, 20_000), (Need::QuickConverse, 1000), (Need::Converse, 8)];
/// Below this length a code may come and go from one length to the next, so several are tried.
const ERRATIC_LENGTH: usize = 24;
/// A distortion off a lattice is found to this share of itself, over n: a few thousandths of a bit.
const DISTORTION_TOLERANCE: f64 = 3e-3;
/// Distortions above the least cost are searched between e to minus and plus this power.
const LN_DISTORTION_RANGE: f64 = 700.0;

pub(super) fn distortion_limit(source: &(impl Source + ?Sized), rate: f64) -> Result<f64, Error> {
    let ((least, most), rate) = (source.distortion_range(), check_rate(rate)?);
    let rate_at = |d: f64| Ok::<_, Error>(source.limit(DistortionLevel::new(d)?)?.rate);
    if rate == 0.0 || rate >= rate_at(least)? {
        return Ok(if rate == 0.0 { most } else { least });
    }
    let excess = |d: f64| rate_at(d).map_or(f64::INFINITY, |needed| needed - rate);
    Ok(crossing(excess, (f64::midpoint(least, most), most), (least, most), 0.0).1)
}

pub(super) fn length_bracket(
    source: &(impl Source + ?Sized),
    distortion: DistortionLevel,
    criterion: Criterion,
    rate: f64,
) -> Result<LengthBracket, Error> {
    length_bracket_with(source, &|problem| source.bounds(problem), distortion, criterion, rate)
}

/// The same with `bounds` in place of the source's own, which may share work between lengths.
pub(super) fn length_bracket_with(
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
            let bits = (self.bounds)(&problem)?.least_bits();
            let cleared = first_where(n..last + 1, |length| fits(bits, length, self.rate)) - n;
            let run =
                if n + cleared > last { run + run.div_ceil(2) } else { run.midpoint(cleared) };
            *sweep = Sweep { need, budget: budget - 1, run: run.max(1) };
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

/// By how many bits a bound is over the rate, for a search that steers by it. It is positive just
/// when the bound does not fit.
fn shortfall(bound: Option<Bound>, n: usize, rate: f64) -> f64 {
    let Some(bound) = bound else { return f64::INFINITY };
    let over = bound.log2_real() - log2_allowed_codewords(n, rate);
    match fits(bound.log2_codewords(), n, rate) {
        true if over < 0.0 => over,
        false if over > 0.0 => over,
        true => f64::NEG_INFINITY,
        false => f64::INFINITY,
    }
}

/// The values that a search has met, and the first error.
#[derive(Default)]
struct Tried {
    values: HashMap<u64, f64>,
    error: Option<Error>,
}

impl Tried {
    fn at(&mut self, key: u64, evaluate: impl FnOnce() -> Result<f64, Error>) -> f64 {
        progress::step();
        *self.values.entry(key).or_insert_with(|| {
            evaluate().unwrap_or_else(|error| {
                self.error.get_or_insert(error);
                f64::INFINITY
            })
        })
    }

    fn finish(self) -> Result<(), Error> {
        self.error.map_or(Ok(()), Err)
    }
}

/// The variable along which a distortion is searched for.
#[derive(Clone, Copy)]
enum Scale {
    /// The total of a block, in whole steps of this size.
    Steps(f64),
    /// ln of the distortion above this least cost.
    Logarithm(f64),
}

pub(super) fn distortion_bracket(
    source: &(impl Source + ?Sized),
    n: BlockLength,
    criterion: Criterion,
    rate: f64,
) -> Result<DistortionBracket, Error> {
    let (rate, length, (least, greatest)) =
        (check_rate(rate)?, n.get() as f64, source.cost_range());
    let counts_errors = source.counts_errors();
    let scale = source.distortion_step().map_or(Scale::Logarithm(least), Scale::Steps);
    let asymptote = source.distortion_limit(rate).unwrap_or(least);
    // Each limit lies just outside what is possible, and the first guess is D(R).
    let (limits, mut guess, mut stride, tolerance) = match scale {
        Scale::Steps(step) => {
            let [first, last, guess] =
                [least, greatest, asymptote].map(|d| (d * length / step).round());
            ((first - 1.0, last + 1.0), guess, 1.0 + (guess - first).sqrt() / 4.0, 1.0)
        }
        Scale::Logarithm(_) => {
            let top = (2.0 * (greatest - least)).ln().clamp(0.0, LN_DISTORTION_RANGE);
            let guess = (asymptote - least).max(0.0).ln();
            ((-LN_DISTORTION_RANGE, top), guess, 1.0 / length.sqrt(), DISTORTION_TOLERANCE / length)
        }
    };
    let distortion = |x: f64| match scale {
        Scale::Steps(step) => x.floor() * step / length,
        Scale::Logarithm(least) => least + x.exp(),
    };
    // As a fraction, a number of errors stays exact.
    let level = |x: f64| {
        if counts_errors {
            format!("{x}/{length}").parse()
        } else {
            DistortionLevel::new(distortion(x))
        }
    };
    let mut search = |need: Need| {
        let mut tried = Tried::default();
        let over = |x: f64| {
            let x = if let Scale::Steps(_) = scale { x.floor() } else { x };
            if matches!(scale, Scale::Steps(_)) && (x <= limits.0 || x >= limits.1) {
                return if x <= limits.0 { f64::INFINITY } else { f64::NEG_INFINITY };
            }
            tried.at(x.to_bits(), || {
                let bracket =
                    source.bounds(&Problem { n, distortion: level(x)?, criterion, need })?;
                Ok(match (need, bracket.converse()) {
                    (Need::Achievability, _) => shortfall(bracket.achievability(), n.get(), rate),
                    (_, None) if !bracket.is_impossible() => f64::NEG_INFINITY,
                    (_, converse) => shortfall(converse, n.get(), rate),
                })
            })
        };
        let ends = crossing(over, (guess, stride), limits, tolerance);
        // The next bound is within a few bits of this one.
        (guess, stride) = (ends.1, (stride / length.sqrt()).max(tolerance));
        tried.finish().map(|()| ends)
    };
    let quick = search(Need::QuickConverse)?.0;
    let ruled_out = search(Need::Converse)?.0.max(quick);
    let reached = search(Need::Achievability)?.1;
    let or_infinite = |x: f64| if x >= limits.1 { f64::INFINITY } else { distortion(x) };
    let lower = match scale {
        Scale::Steps(_) => or_infinite(ruled_out.floor() + 1.0),
        Scale::Logarithm(_) if ruled_out <= limits.0 => least,
        Scale::Logarithm(_) if distortion(ruled_out) >= greatest => f64::INFINITY,
        Scale::Logarithm(_) => distortion(ruled_out),
    };
    Ok(DistortionBracket { lower, upper: or_infinite(reached).max(lower) })
}
