//! A finite source in the form that the bounds use.

use crate::{Error, FiniteSource, Problem};

/// The least positive cost is tried as up to this many steps of a lattice.
const MAX_SUBDIVISION: u32 = 1000;
/// Sums of costs that agree to this many last places are equal, as 0.1 + 0.2 and 0.3 are.
const LAST_PLACES: f64 = 32.0 * f64::EPSILON;

/// The cost d(x, y) is `offset` + `unit` · (`floors[x]` + `extra[x][y]`). Symbols that never occur
/// are left out, and so are reproductions that another matches or beats for every symbol.
pub(super) struct Costs {
    /// In rising order.
    pub(super) pmf: Vec<f64>,
    /// The least of them is 0.
    pub(super) floors: Vec<f64>,
    /// The least of each row is 0.
    pub(super) extra: Vec<Vec<f64>>,
    /// Whether every finite entry of `extra` is a whole number.
    pub(super) is_lattice: bool,
    pub(super) offset: f64,
    unit: f64,
    /// The relative error of an entry of `extra`, from which a floor was subtracted.
    noise: f64,
}

impl Costs {
    pub(super) fn new(source: &FiniteSource) -> Self {
        let mut rows: Vec<_> = source.symbols().filter(|row| row.0 > 0.0).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let columns = rows.first().map_or(0, |row| row.2.len());
        let no_worse = |a: usize, b: usize| rows.iter().all(|row| row.2[a] <= row.2[b]);
        let is_beaten = |y: usize| {
            (0..columns).any(|rival| no_worse(rival, y) && (rival < y || !no_worse(y, rival)))
        };
        let useful: Vec<usize> = (0..columns).filter(|&y| !is_beaten(y)).collect();
        let entries = || rows.iter().flat_map(|row| useful.iter().map(|&y| row.2[y]));
        let positive = || entries().filter(|&cost| cost > 0.0 && cost.is_finite());
        let least = positive().reduce(f64::min).unwrap_or(1.0);
        let noise =
            LAST_PLACES * (1.0 + rows.iter().map(|row| row.1.abs()).fold(0.0, f64::max) / least);
        let step = (1..=MAX_SUBDIVISION)
            .map(|steps| least / f64::from(steps))
            .find(|step| positive().all(|cost| is_whole(cost / step, noise)));
        let unit = step.unwrap_or(least);
        let scaled = |cost: f64| if step.is_some() { (cost / unit).round() } else { cost / unit };
        let offset = rows.iter().map(|row| row.1).fold(f64::INFINITY, f64::min);
        Self {
            pmf: rows.iter().map(|row| row.0).collect(),
            floors: rows.iter().map(|row| (row.1 - offset) / unit).collect(),
            extra: rows
                .iter()
                .map(|row| useful.iter().map(|&y| scaled(row.2[y])).collect())
                .collect(),
            is_lattice: step.is_some(),
            offset,
            unit,
            noise,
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

    fn has_one_floor(&self) -> bool {
        self.floors.iter().all(|&floor| floor == 0.0)
    }

    /// Whether, but for an offset and a scale, every wrong symbol costs 1.
    pub(super) fn is_like_hamming(&self) -> bool {
        let wrong = |row: &Vec<f64>| row.iter().filter(|&&cost| cost == 1.0).count();
        let symbols = self.pmf.len();
        // No column is beaten, so each holds a 0, and those of the rows are all in different ones.
        self.reproductions() == symbols
            && self.has_one_floor()
            && self.extra.iter().all(|row| wrong(row) == symbols - 1)
    }

    pub(super) fn is_hamming(&self) -> bool {
        self.is_like_hamming() && self.unit == 1.0 && self.offset == 0.0
    }

    /// The greatest finite cost.
    pub(super) fn greatest(&self) -> f64 {
        let costs = self.extra.iter().zip(&self.floors).flat_map(|(row, floor)| {
            row.iter().filter(|cost| cost.is_finite()).map(move |cost| cost + floor)
        });
        self.offset + self.unit * costs.fold(0.0, f64::max)
    }

    /// A number of which every cost is a whole multiple, unless it is too small to be of use.
    pub(super) fn step(&self) -> Option<f64> {
        const MAX_STEPS: f64 = 1e6;
        let floors = self.floors.iter().map(|floor| floor + self.offset / self.unit);
        let is_coarse = self.greatest().max(-self.offset) <= MAX_STEPS * self.unit;
        (self.is_lattice
            && is_coarse
            && floors.into_iter().all(|floor| is_whole(floor, self.noise)))
        .then_some(self.unit)
    }

    /// The most that the floors and the extra costs of a block may add up to.
    pub(super) fn total(&self, problem: &Problem) -> Result<f64, Error> {
        if self.is_hamming() {
            return Ok(problem.radius()? as f64);
        }
        let n = problem.n.get() as f64;
        let total = (n * (problem.distortion.get() - self.offset) / self.unit).clamp(-1e200, 1e200);
        let total =
            total + self.noise * total.abs() + LAST_PLACES * n * self.offset.abs() / self.unit;
        Ok(if self.is_lattice && self.has_one_floor() { total.floor() } else { total })
    }

    /// What is left of `total` for the extra costs of a word with these counts of each symbol.
    pub(super) fn budget(&self, total: f64, counts: &[u32]) -> f64 {
        let budget = total - dot(counts, self.floors.iter().copied());
        if self.is_lattice { budget.floor() } else { budget }
    }
}

fn is_whole(value: f64, noise: f64) -> bool {
    (value - value.round()).abs() <= noise * value.abs().max(1.0)
}

/// The sum of a value for each symbol of a word, which may be infinite for an absent symbol.
pub(super) fn dot(counts: &[u32], values: impl IntoIterator<Item = f64>) -> f64 {
    let present = counts.iter().zip(values).filter(|&(&count, _)| count > 0);
    present.fold(0.0, |sum, (&count, value)| sum + f64::from(count) * value)
}
