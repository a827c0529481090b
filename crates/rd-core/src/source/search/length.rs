//! The shortest block that works at a rate.

use std::time::Duration;

use super::{Asked, Tried, check_rate, shortfall};
use crate::numeric::log_space::first_where;
use crate::numeric::univariate::crossing;
use crate::problem::fits;
use crate::source::{Bracket, Criterion, DistortionLevel, Need, Problem, Source};
use crate::{BlockLength, Error, LengthBracket, progress};

/// The converses that a search for a length tries, cheapest first.
const CONVERSES: [Need; 3] = [Need::RoughConverse, Need::QuickConverse, Need::Converse];
/// Below this length a code may come and go from one length to the next, so each is tried.
const ERRATIC_LENGTH: usize = 24;
/// From this length on, neighbouring lengths have about the same gap between the rough converse
/// and the best code, so one length's gap predicts that the next will fail.
const GAP_SETTLES: usize = 300;
/// The most, in bits, that this gap is taken to vary. A worse guess only lengthens the block found.
const GAP_VARIES: f64 = 0.3;

/// The time that a search may spend on one kind of bound. Stopping early only widens the bracket.
fn allowance(need: Need) -> Duration {
    Duration::from_secs(match need {
        Need::RoughConverse => 3,
        Need::QuickConverse => 4,
        _ => 2,
    })
}

/// What a bracket takes of that allowance: the source's own estimate, or else a usual time.
fn charge(need: Need, bracket: &Bracket) -> Duration {
    bracket.time.unwrap_or(match need {
        Need::RoughConverse => Duration::from_micros(150),
        Need::QuickConverse => Duration::from_millis(1 + bracket.effort as u64),
        Need::Converse => Duration::from_millis(250),
        _ => allowance(need),
    })
}

/// The bounds are not monotone in n, so every length below the answer is ruled out on its own
/// account, not by bisection.
pub(crate) fn length_bracket(
    asked: Asked<impl Source + ?Sized>,
    distortion: DistortionLevel,
    rate: f64,
) -> Result<LengthBracket, Error> {
    let (source, rate) = (asked.source, check_rate(rate)?);
    let problem = asked.problem(BlockLength::new(1)?, distortion, Need::RoughConverse);
    let along = source.along_lengths(&problem)?;
    // A level that has no meaning for the source is refused here, before it is stretched.
    along(&problem)?;
    let (least_cost, greatest_cost) = source.cost_range();
    let step = source.distortion_step().filter(|_| asked.criterion != Criterion::Mean);
    let search = LengthSearch {
        bounds: &|problem| asked.chosen(along(problem)?),
        problem,
        rate,
        longest: source.longest_search(asked.criterion),
        least_cost,
        greatest_cost,
        steps_per_symbol: step.map(|step| (distortion.get() - least_cost).max(0.0) / step),
    };
    let impossible_below = search.first_possible()?;
    let code = asked.has(Need::Achievability).then(|| search.achievable_from(impossible_below));
    Ok(LengthBracket { impossible_below, achievable_at: code.transpose()?.flatten() })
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

/// The remaining time and the stride of one kind of converse.
#[derive(Clone, Copy)]
struct Sweep {
    need: Need,
    time: Duration,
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
        let mut sweeps = CONVERSES.map(|need| Sweep { need, time: allowance(need), run: 1 });
        let (mut n, mut tier) = (1, 0);
        while n <= self.longest && tier < sweeps.len() {
            let cleared = self.rule_out(n, &mut sweeps[tier], 0.0)?;
            (n, tier) = (n + cleared, if cleared > 0 { 0 } else { tier + 1 });
        }
        Ok(n)
    }

    /// How many lengths from `n` on one converse rules out, with `added` bits on top of it.
    ///
    /// A longer block needs no fewer bits for the same total distortion above the least cost. So a
    /// converse at length n, with the total of a later length, holds for every length between.
    fn rule_out(&self, n: usize, sweep: &mut Sweep, added: f64) -> Result<usize, Error> {
        while !sweep.time.is_zero() {
            progress::step();
            let Sweep { need, time, run } = *sweep;
            let last = self.next_budget(n + run - 1) - 1;
            let (length, distortion) = (BlockLength::new(n)?, self.stretched(n, last)?);
            let problem = Problem { n: length, distortion, need, ..self.problem };
            let bracket = (self.bounds)(&problem)?;
            let bits = bracket.least_bits() + added;
            let cleared = first_where(n..last + 1, |length| fits(bits, length, self.rate)) - n;
            let run =
                if n + cleared > last { run + run.div_ceil(2) } else { run.midpoint(cleared) };
            *sweep =
                Sweep { need, time: time.saturating_sub(charge(need, &bracket)), run: run.max(1) };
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

    fn at(&self, n: usize, need: Need) -> Result<Bracket, Error> {
        (self.bounds)(&Problem { n: BlockLength::new(n)?, need, ..self.problem })
    }

    /// A length at which a code exists. It is the first from `start` on, as long as the bounds are
    /// quick enough to try one length after another.
    fn achievable_from(&self, start: usize) -> Result<Option<usize>, Error> {
        let time = allowance(Need::Achievability);
        let mut sweep = Sweep { need: Need::RoughConverse, time, run: 1 };
        let (mut n, mut gap, mut varies) = (start, 0.0_f64, GAP_VARIES);
        while n <= self.longest && (n < ERRATIC_LENGTH || !sweep.time.is_zero()) {
            progress::step();
            if n >= GAP_SETTLES {
                let skipped = self.rule_out(n, &mut sweep, (gap - varies).max(0.0))?;
                if skipped > 0 {
                    n += skipped;
                    continue;
                }
            }
            let rough = self.at(n, Need::RoughConverse)?;
            let (least, mut spent) = (rough.least_bits(), charge(Need::RoughConverse, &rough));
            if fits(least, n, self.rate) {
                let bracket = self.at(n, Need::Achievability)?;
                match bracket.achievability().map(|code| code.log2_codewords()) {
                    Some(bits) if fits(bits, n, self.rate) => return Ok(Some(n)),
                    Some(bits) if least > 0.0 => {
                        // A gap that proves steady is trusted more, which spares the costly code.
                        let change = (bits - least - gap).abs();
                        varies = (16.0 * change).clamp(varies / 8.0, GAP_VARIES);
                        gap = bits - least;
                    }
                    _ => {}
                }
                spent += charge(Need::Achievability, &bracket);
            }
            (n, sweep.time) = (n + 1, sweep.time.saturating_sub(spent));
        }
        if n > self.longest { Ok(None) } else { self.bisect_from(n) }
    }

    /// Any length that works will do, so this search may treat the bounds as monotone. It keeps to
    /// the shortest block of each budget, which wastes none of it.
    fn bisect_from(&self, start: usize) -> Result<Option<usize>, Error> {
        // Where the budget seldom grows, waiting for it would lengthen the block too much.
        let length = |x: f64| {
            let (n, ahead) = (x.ceil() as usize, self.next_budget(x.ceil() as usize - 1));
            if ahead <= self.longest && 8 * (ahead - n) <= n { ahead } else { n }
        };
        let mut tried = Tried::default();
        let (first, last) = (start as f64, self.longest as f64);
        let over =
            |n| Ok(shortfall(self.at(n, Need::Achievability)?.achievability(), n, self.rate));
        let shortfall = |x: f64| match x.ceil() {
            whole if whole < first => f64::INFINITY,
            whole if whole > last => f64::NEG_INFINITY,
            _ => tried.at(length(x) as u64, || over(length(x))),
        };
        let stride = first.sqrt();
        let (_, found) =
            crossing(shortfall, (first + stride, stride), (first - 1.0, last + 1.0), 1.0);
        tried.finish()?;
        Ok((found <= last).then(|| length(found)))
    }
}
