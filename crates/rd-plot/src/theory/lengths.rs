//! The block lengths at which bounds are drawn.
//!
//! The true limit is a sawtooth in n, because the radius ⌊nD⌋ jumps. The shortest block of each
//! radius sits at the foot of a tooth.

use rd_core::{BlockLength, Distortion, Quantity, Question};

use super::spacing::{where_it_bends, whole};
use crate::number::round;
use crate::parameters::{Field, Sweep, choices};
use crate::recipe::{Review, keys};
use crate::{Domain, Error, Key, Mistake, Range, Spacing, Value};

pub(crate) const GRID: &str = "grid";
pub(crate) const POINTS: &str = "points";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grid {
    Shortest,
    Every,
}

choices!(const GRIDS: Grid = {
    "shortest" => Grid::Shortest,
    "every" => Grid::Every,
});

/// The keys `n`, `points` and `grid`.
pub(crate) struct Lengths {
    pub(crate) n: Sweep,
    pub(crate) points: usize,
    pub(crate) grid: Grid,
}

impl Field for Lengths {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let &[n, points, grid] = values else { return None };
        let (n, points, grid) =
            (Field::read(&[n])?, Field::read(&[points])?, Field::read(&[grid])?);
        Some(n.and_then(|n| Ok(Self { n, points: points?, grid: grid? })))
    }
}

pub(crate) fn points_key(help: &'static str) -> Key {
    Key::new(POINTS, help, Domain::Whole(2, Range::MAX_POINTS))
}

pub(crate) fn grid_key() -> Key {
    let help = "Which block lengths of a range to draw: only those at which the allowed number of errors steps up, or every one";
    Key::new(GRID, help, Domain::Choice(GRIDS)).or(Value::Text(GRIDS[0].into()))
}

/// Whether the optimum of this question is smooth in n, so that lines between lengths follow it.
pub(crate) fn is_smooth(question: &Question) -> bool {
    !question.criterion().has_epsilon() || question.source().cost_range().1.is_infinite()
}

/// The steps by which a block's total distortion may rise with each symbol, if it has steps.
fn pace(question: &Question) -> Option<Distortion> {
    let (source, distortion) = (question.source(), question.distortion()?.get());
    let step = step(question)?;
    // Rounding makes 0.03/0.1 the decimal that was meant.
    let pace = round((distortion - source.cost_range().0) / step, 12);
    Distortion::new(if source.counts_errors() { distortion } else { pace }).ok()
}

/// The step of a block's total distortion, if the optimum depends on whole steps alone.
pub(crate) fn step(question: &Question) -> Option<f64> {
    question.source().distortion_step().filter(|_| question.criterion().has_epsilon())
}

/// Whether a shorter block may make as many errors, so that this one is partway up a tooth.
pub(crate) fn is_between_steps(question: &Question) -> bool {
    let n = question.given(Quantity::Length).and_then(|n| BlockLength::new(n as usize).ok());
    pace(question).zip(n).is_some_and(|(pace, n)| !is_shortest(pace, n))
}

impl Lengths {
    /// By default, n runs from `from` to `to`.
    pub(crate) fn keys(longest: usize, from: f64, to: f64) -> [Key; 3] {
        [
            keys::n(longest).sweep(Some(Range::new(from, to).with_spacing(Spacing::Log))),
            points_key("The most block lengths to take from a range").or(Value::Number(40.0)),
            grid_key(),
        ]
    }

    /// The keys that these values leave without effect.
    pub(crate) fn idle_keys(&self) -> Vec<Mistake> {
        let points = match self.n.range {
            None => "has no effect, because `n` is not a range",
            Some(_) if self.takes_every() => "has no effect, because `grid` is \"every\"",
            Some(range) if range.points.is_some() => {
                "has no effect, because the range of `n` has its own `points`"
            }
            Some(_) => return Vec::new(),
        };
        let grid = self.n.range.is_none().then(|| Mistake::new(GRID, points));
        [Mistake::new(POINTS, points)].into_iter().chain(grid).collect()
    }

    /// How many there are at most.
    pub(crate) fn count(&self) -> usize {
        let every = self.longest() + 1 - self.n.values[0] as usize;
        match self.n.range {
            None => self.n.values.len(),
            Some(_) if self.takes_every() => every,
            Some(range) => range.points.unwrap_or(self.points).min(every),
        }
    }

    fn longest(&self) -> usize {
        self.n.values.last().map_or(0, |&n| n as usize)
    }

    fn takes_every(&self) -> bool {
        self.grid == Grid::Every && self.n.range.is_some()
    }

    pub(crate) fn review(&self, review: &mut Review) {
        let (count, limit) = (self.longest() + 1 - self.n.values[0] as usize, Range::MAX_POINTS);
        if self.takes_every() && count > limit {
            let message =
                format!("= \"every\" would draw {count} block lengths; the limit is {limit}");
            review.refuse(GRID, message);
        }
    }

    /// A list is taken as it is; a range is sampled, unless it has few lengths. `question` has all
    /// else that is given, and `shape` is about the curve that will be drawn.
    pub(crate) fn sample(
        &self,
        question: &Question,
        shape: impl Fn(f64) -> Option<f64>,
    ) -> Result<Vec<BlockLength>, Error> {
        let Some(range) = self.n.range else {
            return checked(self.n.values.iter().map(|&n| n as usize));
        };
        let (points, count) =
            (range.points.unwrap_or(self.points), self.longest() + 1 - range.from as usize);
        if self.takes_every() || count <= points {
            return checked(range.from as usize..=range.to as usize);
        }
        if is_smooth(question) && range.points.is_none() {
            let lengths = whole(where_it_bends(range, points, |n| shape(n.round())));
            return checked(lengths.into_iter().map(|n| n as usize));
        }
        let pace = pace(question);
        let every = checked(range.from as usize..=range.to as usize)?;
        let shortest: Vec<_> = every
            .iter()
            .copied()
            .filter(|&n| pace.is_none_or(|pace| is_shortest(pace, n)))
            .collect();
        let candidates = if shortest.len() < 2 { every } else { shortest };
        Ok(spread(candidates, range.with_points(points)))
    }
}

fn checked(lengths: impl Iterator<Item = usize>) -> Result<Vec<BlockLength>, Error> {
    Ok(lengths.map(BlockLength::new).collect::<Result<_, _>>()?)
}

fn is_shortest(distortion: Distortion, n: BlockLength) -> bool {
    let radius = distortion.radius(n);
    radius == 0 || distortion.shortest_block(radius) == Some(n)
}

/// At most as many of the candidates as the range has points, spaced as it is.
fn spread(candidates: Vec<BlockLength>, range: Range) -> Vec<BlockLength> {
    if range.points.is_none_or(|points| candidates.len() <= points) {
        return candidates;
    }
    let length = |index: usize| candidates[index].get() as f64;
    let targets = Range { from: length(0), to: length(candidates.len() - 1), ..range }.values();
    let nearest = |target: f64| {
        let above = candidates
            .partition_point(|n| (n.get() as f64) < target)
            .clamp(1, candidates.len() - 1);
        candidates[above - usize::from(target * target < length(above - 1) * length(above))]
    };
    let mut lengths: Vec<_> = targets.into_iter().map(nearest).collect();
    lengths.dedup();
    lengths
}
