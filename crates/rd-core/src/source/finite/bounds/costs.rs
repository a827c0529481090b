//! A finite source in the form that the bounds use.

use crate::{DistortionLevel, Error, FiniteSource, Problem};

/// The least positive cost is tried as up to this many steps of a lattice.
const MAX_SUBDIVISION: u32 = 1000;
/// The share of its size by which a cost or a distortion may be off, from being held as a float.
const LAST_PLACES: f64 = 4.0 * f64::EPSILON;
/// The same for a cost that was computed by subtraction, as the square of 2.9 − 3.0 is.
const CANCELLATION: f64 = 1e-13;

/// The cost d(x, y) is `offset` + `unit` · (`floors[x]` + `extra[x][y]`). Symbols that never occur
/// are left out, and so are reproductions that another matches or beats for every symbol.
///
/// Costs that differ only by rounding, as 0.1 + 0.2 and 0.3 do, are made equal, and a block
/// whose total exceeds nD only by rounding meets D. To that end each cost may move by its own rounding
/// error. No allowance is ever scaled by the ratio of two costs.
pub(super) struct Costs {
    /// In rising order.
    pub(super) pmf: Vec<f64>,
    /// The least of them is 0.
    pub(super) floors: Vec<f64>,
    /// The same as whole numbers, if each is one but for rounding. None is less than in `floors`.
    whole_floors: Option<Vec<f64>>,
    /// The least of each row is 0.
    pub(super) extra: Vec<Vec<f64>>,
    /// Whether every finite entry of `extra` is a whole number.
    pub(super) is_lattice: bool,
    pub(super) offset: f64,
    offset_error: f64,
    /// The greatest finite cost.
    pub(super) greatest: f64,
    unit: Unit,
    /// Whether the least cost of every row is a whole number of units too.
    has_whole_floors: bool,
}

/// A cost above some base, and a bound on its rounding error.
#[derive(Clone, Copy)]
struct Inexact {
    value: f64,
    error: f64,
}

impl Inexact {
    fn is_at_most(self, other: Self) -> bool {
        self.value <= other.value
            || other.value > 0.0 && self.value - other.value <= other.error.min(self.error)
    }
}

/// The unit of cost, and the range in which rounding leaves it.
#[derive(Clone, Copy)]
struct Unit {
    value: f64,
    least: f64,
    most: f64,
}

impl Unit {
    fn exactly(value: f64) -> Self {
        Self { value, least: value, most: value }
    }

    /// The largest unit of which these rising costs are whole multiples, and those multiples.
    fn of_lattice(costs: &[Inexact]) -> Option<(Self, Vec<f64>)> {
        let Some(first) = costs.first() else { return Some((Self::exactly(1.0), vec![])) };
        (1..=MAX_SUBDIVISION).find_map(|steps| {
            let value = first.value / f64::from(steps);
            let (mut unit, mut multiples) = (Self { value, least: 0.0, most: f64::MAX }, vec![]);
            for cost in costs {
                let multiple = (cost.value / unit.value).round();
                unit.least = unit.least.max((cost.value - cost.error) / multiple);
                unit.most = unit.most.min((cost.value + cost.error) / multiple);
                if !(unit.least <= unit.most && unit.most > 0.0) {
                    return None;
                }
                unit.value = unit.value.clamp(unit.least, unit.most);
                multiples.push(multiple);
            }
            Some((unit, multiples))
        })
    }

    fn divides(self, cost: f64, error: f64) -> bool {
        let multiple = (cost.abs() / self.value).round();
        (multiple * self.least - error..=multiple * self.most + error).contains(&cost.abs())
    }
}

impl Costs {
    pub(super) fn new(source: &FiniteSource) -> Self {
        Self::with_resolution(source, 0.0)
    }

    /// For this distortion or a larger one. A cost under its last place counts as 0.
    pub(super) fn for_distortion(source: &FiniteSource, distortion: DistortionLevel) -> Self {
        Self::with_resolution(source, LAST_PLACES * distortion.get().abs())
    }

    fn with_resolution(source: &FiniteSource, resolution: f64) -> Self {
        let mut rows: Vec<_> = source.symbols().filter(|row| row.0 > 0.0).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let finite = rows.iter().flat_map(|row| &row.2).filter(|cost| cost.is_finite());
        let widest = finite.copied().fold(0.0, f64::max);
        // A large constant in a row is no sign of cancellation.
        let error = |size: f64| LAST_PLACES * size + CANCELLATION * size.min(widest);
        let above = |base: f64, value: f64| {
            let error = if value.is_finite() { error(base.abs() + value) } else { 0.0 };
            Inexact { value: if value > error.max(resolution) { value } else { 0.0 }, error }
        };
        let matrix: Vec<Vec<Inexact>> = (rows.iter())
            .map(|(_, floor, extra)| extra.iter().map(|&cost| above(*floor, cost)).collect())
            .collect();
        let useful = useful_columns(&matrix);

        let entries = matrix.iter().flat_map(|row| useful.iter().map(|&y| row[y]));
        let mut positive: Vec<Inexact> =
            entries.filter(|cost| cost.value > 0.0 && cost.value.is_finite()).collect();
        positive.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.error.total_cmp(&b.error)));
        positive.dedup_by_key(|cost| cost.value);
        let lattice = Unit::of_lattice(&positive);
        let unit = lattice.as_ref().map_or_else(|| Unit::exactly(positive[0].value), |it| it.0);
        let scaled = |cost: f64| match &lattice {
            Some((_, multiples)) if cost > 0.0 && cost.is_finite() => {
                multiples[positive.partition_point(|other| other.value < cost)]
            }
            _ => cost / unit.value,
        };

        let offset = rows.iter().map(|row| row.1).fold(f64::INFINITY, f64::min);
        // A floor in units, rounded down, and the whole number that it is within its own error, if any.
        let in_units = |floor: f64| {
            let Inexact { value, error } = above(offset, floor - offset);
            let whole = unit.divides(value, error).then(|| (value / unit.value).round());
            (((value - error).max(0.0) / unit.least).min(whole.unwrap_or(f64::INFINITY)), whole)
        };
        let (floors, whole_floors): (_, Vec<_>) = rows.iter().map(|row| in_units(row.1)).unzip();
        let costs = rows.iter().flat_map(|row| useful.iter().map(|&y| row.1 + row.2[y]));
        Self {
            pmf: rows.iter().map(|row| row.0).collect(),
            floors,
            whole_floors: whole_floors.into_iter().collect(),
            extra: (matrix.iter())
                .map(|row| useful.iter().map(|&y| scaled(row[y].value)).collect())
                .collect(),
            is_lattice: lattice.is_some(),
            offset,
            offset_error: error(offset.abs()),
            greatest: costs.filter(|cost| cost.is_finite()).fold(offset, f64::max),
            unit,
            has_whole_floors: rows.iter().all(|row| unit.divides(row.1, error(row.1.abs()))),
        }
    }

    pub(super) fn reproductions(&self) -> usize {
        self.extra[0].len()
    }

    /// Whether the solver takes milliseconds, and so can be run many times.
    pub(super) fn is_quickly_solved(&self) -> bool {
        const MAX_ENTRIES: usize = 4096;
        self.pmf.len() * self.reproductions() <= MAX_ENTRIES
    }

    pub(super) fn has_one_floor(&self) -> bool {
        self.floors.iter().all(|&floor| floor == 0.0)
    }

    /// Whether, up to an offset and a scale, every wrong symbol costs 1.
    pub(super) fn is_like_hamming(&self) -> bool {
        let wrong = |row: &Vec<f64>| row.iter().filter(|&&cost| cost == 1.0).count();
        let symbols = self.pmf.len();
        // No column is beaten, so each holds a 0, and those of the rows are all in different ones.
        self.reproductions() == symbols
            && self.has_one_floor()
            && self.extra.iter().all(|row| wrong(row) == symbols - 1)
    }

    /// The floors as whole numbers, if they are so and every allowed extra cost is 0 or 1.
    pub(super) fn floors_of_counted_errors(&self) -> Option<Vec<f64>> {
        let is_error = |cost: &f64| [0.0, 1.0, f64::INFINITY].contains(cost);
        self.whole_floors.clone().filter(|_| self.extra.iter().flatten().all(is_error))
    }

    pub(super) fn is_hamming(&self) -> bool {
        self.is_like_hamming()
            && (self.unit.least..=self.unit.most).contains(&1.0)
            && self.offset == 0.0
    }

    /// A number of which every cost is a whole multiple, unless it is too small to be of use.
    pub(super) fn step(&self) -> Option<f64> {
        const MAX_STEPS: f64 = 1e6;
        let step = if self.is_hamming() { 1.0 } else { self.unit.value };
        let is_coarse = self.greatest.max(-self.offset) <= MAX_STEPS * step;
        (self.is_lattice && self.has_whole_floors && is_coarse).then_some(step)
    }

    /// What the floor and the extra cost of a symbol may add up to, on average over a block.
    pub(super) fn share(&self, distortion: DistortionLevel) -> f64 {
        let error = LAST_PLACES * distortion.get().abs() + self.offset_error;
        ((distortion.get() - self.offset + error) / self.unit.least).clamp(-1e190, 1e190)
    }

    /// The most that the floors and the extra costs of a block may add up to.
    pub(super) fn total(&self, problem: &Problem) -> Result<f64, Error> {
        if self.is_hamming() {
            return Ok(problem.radius()? as f64);
        }
        let total = problem.n.get() as f64 * self.share(problem.distortion);
        Ok(if self.is_lattice && self.has_one_floor() { total.floor() } else { total })
    }

    /// What is left of `total` for the extra costs of a word with these counts of each symbol.
    pub(super) fn budget(&self, total: f64, counts: &[u32]) -> f64 {
        let budget = total - dot(counts, self.floors.iter().copied());
        if self.is_lattice { budget.floor() } else { budget }
    }
}

/// The reproductions that no other matches or beats for every symbol. Of equals, the first.
fn useful_columns(matrix: &[Vec<Inexact>]) -> Vec<usize> {
    let no_worse = |a: usize, b: usize| matrix.iter().all(|row| row[a].is_at_most(row[b]));
    let mut useful: Vec<usize> = Vec::new();
    for y in 0..matrix.first().map_or(0, Vec::len) {
        if !useful.iter().any(|&rival| no_worse(rival, y)) {
            useful.retain(|&rival| !no_worse(y, rival));
            useful.push(y);
        }
    }
    useful
}

/// The sum of a value for each symbol of a word, which may be infinite for an absent symbol.
pub(super) fn dot(counts: &[u32], values: impl IntoIterator<Item = f64>) -> f64 {
    let present = counts.iter().zip(values).filter(|&(&count, _)| count > 0);
    present.fold(0.0, |sum, (&count, value)| sum + f64::from(count) * value)
}
