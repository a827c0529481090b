//! The block lengths at which bounds are drawn.
//!
//! The true limit is a sawtooth in n, because the radius ⌊nD⌋ jumps. The shortest block of each
//! radius sits at the foot of a tooth.

use rd_core::{BlockLength, Distortion};

use crate::parameters::{Field, Sweep, choices};
use crate::recipe::{Review, keys};
use crate::{Domain, Error, Key, Range, Spacing, Value};

const GRID: &str = "grid";

#[derive(Clone, Copy, PartialEq)]
enum Grid {
    Shortest,
    Every,
}

choices!(const GRIDS: Grid = {
    "shortest" => Grid::Shortest,
    "every" => Grid::Every,
});

/// The keys `n`, `points` and `grid`.
pub(crate) struct Lengths {
    n: Sweep,
    points: usize,
    grid: Grid,
}

impl Field for Lengths {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let &[n, points, grid] = values else { return None };
        let (n, points, grid) =
            (Field::read(&[n])?, Field::read(&[points])?, Field::read(&[grid])?);
        Some(n.and_then(|n| Ok(Self { n, points: points?, grid: grid? })))
    }
}

impl Lengths {
    /// By default, n runs from `from` to `to`.
    pub(crate) fn keys(longest: usize, from: f64, to: f64) -> [Key; 3] {
        let points = Domain::Whole(2, Range::MAX_POINTS);
        let grid = "Which n of a range to draw: the shortest block of each radius, or every one";
        [
            keys::n(longest).sweep(Some(Range::new(from, to).with_spacing(Spacing::Log))),
            Key::new("points", "The most n to take from a range", points).or(Value::Number(40.0)),
            Key::new(GRID, grid, Domain::Choice(GRIDS)).or(Value::Text(GRIDS[0].into())),
        ]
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

    /// A list is taken as it is; a range is sampled, unless it has few lengths. `pace` is the
    /// rise of the radius with each symbol, if the radius is a whole number.
    pub(crate) fn sample(&self, pace: Option<Distortion>) -> Result<Vec<BlockLength>, Error> {
        let Some(range) = self.n.range else {
            return checked(self.n.values.iter().map(|&n| n as usize));
        };
        let every = checked(range.from as usize..=range.to as usize)?;
        let points = range.points.unwrap_or(self.points);
        if self.takes_every() || every.len() <= points {
            return Ok(every);
        }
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
