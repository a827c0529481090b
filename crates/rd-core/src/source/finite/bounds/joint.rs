//! Bounds that see the type of each codeword, where the types are few.
//!
//! B(T, S) is the share of the words of type T within their budget of a fixed word of type S. It is
//! found by listing the joint types.

use super::costs::Costs;
use super::types::Types;
use crate::lemmas::covering::{Column, Covering};
use crate::lemmas::{Class, Margin};
use crate::numeric::log_space::{Chance, LN_ZERO, Total};
use crate::numeric::tails::Factorials;
use crate::progress;

/// The most types of codeword.
const MAX_COLUMNS: usize = 12_000;
/// The most joint types that are listed, which takes about half a second.
const MAX_JOINT_TYPES: usize = 100_000_000;
/// The most entries of any table here.
const MAX_ENTRIES: usize = 3_000_000;
/// The number of words of a block stays under e to this power, so that a float can hold it.
const LN_MAX_WORDS: f64 = 600.0;
/// The searches leave out types whose mass is this many nats under ε.
const MINOR_MASS: f64 = 12.0;
/// They also leave out entries under this share of the largest of their row.
const MINOR_SHARE: f64 = 1e-3;
/// The fewest and the most steps of a search. A large table is smoother, and after the fewest gains
/// only a few hundredths of a bit.
const STEPS: (usize, usize) = (120, 1200);
/// A search takes the most steps if each is at most this much work.
const SMALL_STEP: usize = 50_000;

pub(super) struct Joint<'a> {
    types: &'a Types,
    margin: Margin,
    /// B, for every type S whose ball may hold a word of a searched type. No other type has a weight.
    columns: Vec<Column>,
    /// The part that the searches see, and the types T and S that it holds.
    search: Covering,
    searched_rows: Vec<usize>,
    searched_columns: Vec<usize>,
}

impl<'a> Joint<'a> {
    /// `None` if the types are too many. `ln_guess` is a rough ln M.
    pub(super) fn new(
        costs: &Costs,
        (types, budgets): (&'a Types, &[f64]),
        margin: Margin,
        ln_guess: f64,
    ) -> Option<Self> {
        let is_heavy = |&row: &usize| types.ln_masses[row] > margin.ln_epsilon - MINOR_MASS;
        let searched_rows: Vec<usize> = (0..types.len()).filter(is_heavy).collect();
        let columns = table(costs, types, budgets, &searched_rows)?;
        let mut peaks = vec![0.0; types.len()];
        for &(row, share) in columns.iter().flatten() {
            peaks[row as usize] = share.max(peaks[row as usize]);
        }
        let mut places = vec![None; types.len()];
        (0..).zip(&searched_rows).for_each(|(place, &row)| places[row] = Some(place));
        let scale = ln_guess.exp();
        let entry = |&(row, share): &(u32, f64)| {
            let place = places[row as usize].filter(|_| share > MINOR_SHARE * peaks[row as usize]);
            Some((place?, share * scale))
        };
        let (searched_columns, searched) = (columns.iter().enumerate())
            .map(|(place, column)| (place, column.iter().filter_map(entry).collect::<Column>()))
            .filter(|column| !column.1.is_empty())
            .unzip();
        let ln_masses = searched_rows.iter().map(|&row| types.ln_masses[row] - margin.ln_epsilon);
        let search = Covering::new(ln_masses.collect(), searched);
        Some(Self { types, margin, columns, search, searched_rows, searched_columns })
    }

    /// The union lemma with a weight for each type, and the fullest ball of every type S.
    pub(super) fn ln_converse(&self) -> f64 {
        let ln_size = |ln_weights: Vec<f64>| {
            // Masses are in units of ε, and are rounded up to a size that cannot underflow.
            let mut masses = vec![0.0; self.types.len()];
            let mut total = Total::new();
            for (&row, ln_weight) in self.searched_rows.iter().zip(ln_weights) {
                let ln_mass = self.types.ln_masses[row] + ln_weight.min(0.0);
                masses[row] = (ln_mass - self.margin.ln_epsilon).exp().max(1e-40);
                total.add(ln_mass);
            }
            let load = |column: &Column| column.iter().map(|it| masses[it.0 as usize] * it.1).sum();
            let fullest = self.columns.iter().map(load).fold(0.0, f64::max);
            let margin = self.margin.for_sum_of(self.searched_rows.len());
            margin.ln_union(total.ln(), || fullest.ln() + margin.ln_epsilon)
        };
        self.search.best_weights(self.steps()).into_iter().map(ln_size).fold(LN_ZERO, f64::max)
    }

    fn steps(&self) -> usize {
        let smallness = SMALL_STEP as f64 / self.search.work_of_a_step() as f64;
        ((STEPS.1 as f64 * smallness * smallness) as usize).clamp(STEPS.0, STEPS.1)
    }

    /// The random code that draws a type S, and then a uniform word of that type.
    pub(super) fn ln_achievability(&self) -> f64 {
        let Some((law, _)) = self.search.best_law((self.steps() / 4).max(STEPS.0 / 2)) else {
            return f64::INFINITY;
        };
        let (total, mut shares) = (law.iter().sum::<f64>(), vec![0.0; self.types.len()]);
        for (&column, weight) in self.searched_columns.iter().zip(law) {
            for &(row, share) in &self.columns[column] {
                shares[row as usize] += weight / total * share;
            }
        }
        let class = |(&ln_mass, share): (&f64, f64)| Class {
            ln_mass,
            covered: Chance::Of(share.ln().min(0.0) - self.margin.rounding),
        };
        let rest = Class { ln_mass: self.types.ln_rest, covered: Chance::NEVER };
        let classes = self.types.ln_masses.iter().zip(shares).map(class).chain([rest]);
        self.margin.ln_random_code(&classes.collect::<Vec<_>>())
    }
}

/// One way to fill with source symbols the places where a codeword has one reproduction.
#[derive(Clone, Copy)]
struct Filling {
    /// The counts of the source symbols, as the digits of one number. The last is left out.
    index: usize,
    cost: f64,
    /// The number of arrangements.
    ways: f64,
}

const EMPTY: Filling = Filling { index: 0, cost: 0.0, ways: 1.0 };

impl Filling {
    fn and(self, other: Self) -> Self {
        Self {
            index: self.index + other.index,
            cost: self.cost + other.cost,
            ways: self.ways * other.ways,
        }
    }
}

fn table(
    costs: &Costs,
    types: &Types,
    budgets: &[f64],
    searched_rows: &[usize],
) -> Option<Vec<Column>> {
    let (symbols, factorials) = (costs.pmf.len(), Factorials::default());
    let n = types.counts().next()?.iter().sum::<u32>() as usize;
    let size = (n + 1).checked_pow(symbols as u32 - 1).filter(|&size| size <= MAX_ENTRIES)?;
    let kinds = factorials.ln_choose(n + costs.reproductions() - 1, n).exp().round() as usize;
    if kinds > MAX_COLUMNS || n as f64 * (symbols as f64).ln() > LN_MAX_WORDS {
        return None;
    }
    let digit = |x: usize| if x + 1 == symbols { 0 } else { (n + 1).pow(x as u32) };
    let most = budgets.iter().copied().fold(0.0, f64::max);
    let fillings = fillings(costs, n, most, digit)?;
    let parts = |kind: &[usize]| -> Vec<&[Filling]> {
        fillings.iter().zip(kind).map(|(by_count, &count)| by_count[count].as_slice()).collect()
    };
    // The even type has about the most joint types.
    let even: Vec<usize> = (0..fillings.len()).map(|y| (n + y) / fillings.len()).collect();
    let mut left = MAX_JOINT_TYPES / kinds;
    join(&parts(&even), EMPTY, most, &mut |_, lasts| {
        left.checked_sub(lasts.len()).map(|fewer| left = fewer)
    })?;

    // By index: the budget of each type that was kept, and its words within a ball.
    let (mut allowed, mut within) = (vec![-1.0; size], vec![0.0; size]);
    let mut rows = Vec::with_capacity(types.len());
    for (counts, &budget) in types.counts().zip(budgets) {
        let index: usize =
            counts.iter().enumerate().map(|(x, &count)| count as usize * digit(x)).sum();
        allowed[index] = budget;
        let ln_orders: f64 = counts.iter().map(|&count| factorials.ln(count as usize)).sum();
        rows.push((index, (factorials.ln(n) - ln_orders).exp()));
    }
    let (mut columns, mut entries) = (Vec::new(), 0);
    let demands = Demand::of(costs, types, searched_rows);
    for kind in compositions(n, fillings.len()) {
        if demands.iter().any(|demand| demand.is_out_of_reach(&kind, most)) {
            continue;
        }
        progress::step();
        join(&parts(&kind), EMPTY, most, &mut |start, lasts| {
            let (allowed, within) = (&allowed[start.index..], &mut within[start.index..]);
            for last in lasts {
                if start.cost + last.cost <= allowed[last.index] {
                    within[last.index] += start.ways * last.ways;
                }
            }
            Some(())
        });
        let entry = |(row, &(index, words)): (u32, &(usize, f64))| {
            (within[index] > 0.0).then(|| (row, std::mem::take(&mut within[index]) / words))
        };
        let column: Column = (0..).zip(&rows).filter_map(entry).collect();
        entries += column.len();
        if entries > MAX_ENTRIES {
            return None;
        }
        columns.push(column);
    }
    Some(columns)
}

/// Every searched type has at least so many symbols from some set.
struct Demand {
    count: usize,
    /// Each reproduction with its least cost for a symbol of the set, the cheapest first.
    costs: Vec<(usize, f64)>,
}

impl Demand {
    /// For each symbol alone, and for all but that symbol.
    fn of(costs: &Costs, types: &Types, rows: &[usize]) -> Vec<Self> {
        let (symbols, counts) = (costs.pmf.len(), types.counts().collect::<Vec<_>>());
        let demand = |symbol: usize, is_alone: bool| {
            let set = || (0..symbols).filter(move |&x| (x == symbol) == is_alone);
            let count = rows.iter().map(|&row| set().map(|x| counts[row][x] as usize).sum()).min();
            let least = |y: usize| set().map(|x| costs.extra[x][y]).fold(f64::INFINITY, f64::min);
            let mut costs: Vec<_> = (0..costs.reproductions()).map(|y| (y, least(y))).collect();
            costs.sort_by(|a, b| a.1.total_cmp(&b.1));
            Self { count: count.unwrap_or(0), costs }
        };
        (0..symbols).flat_map(|x| [demand(x, true), demand(x, false)]).collect()
    }

    /// Whether those symbols cost a codeword of this type more than `most`, even in its cheapest places.
    fn is_out_of_reach(&self, kind: &[usize], most: f64) -> bool {
        let (mut left, mut total) = (self.count, 0.0);
        for &(y, cost) in &self.costs {
            let placed = left.min(kind[y]);
            if placed > 0 {
                (left, total) = (left - placed, total + placed as f64 * cost);
            }
        }
        // The joint types add up their costs in another order.
        total > most * (1.0 + 1e-9)
    }
}

/// The fillings of cost at most `most`, by reproduction and number of places, cheapest first.
fn fillings(
    costs: &Costs,
    n: usize,
    most: f64,
    digit: impl Fn(usize) -> usize,
) -> Option<Vec<Vec<Vec<Filling>>>> {
    let (factorials, mut room) = (Factorials::default(), MAX_ENTRIES);
    let for_reproduction = |y: usize| {
        let mut by_count = vec![Vec::new(); n + 1];
        by_count[0].push(EMPTY);
        for (x, row) in costs.extra.iter().enumerate() {
            // Longer fillings first, so that none is extended twice by the same symbol.
            for count in (0..n).rev() {
                let (shorter, longer) = by_count.split_at_mut(count + 1);
                for (added, list) in (1..).zip(longer) {
                    let ways = factorials.ln_choose(count + added, added).exp();
                    let more =
                        Filling { index: added * digit(x), cost: added as f64 * row[y], ways };
                    if more.cost > most {
                        break;
                    }
                    let before = list.len();
                    let extended = shorter[count].iter().map(|filling: &Filling| filling.and(more));
                    list.extend(extended.filter(|filling| filling.cost <= most));
                    room = room.checked_sub(list.len() - before)?;
                }
            }
        }
        by_count.iter_mut().for_each(|list| list.sort_by(|a, b| a.cost.total_cmp(&b.cost)));
        Some(by_count)
    };
    (0..costs.reproductions()).map(for_reproduction).collect()
}

/// Visits each choice of one filling from every part, of total cost at most `most`, until the
/// visitor returns `None`. It is given the choice from all parts but the last, and those from the last.
fn join(
    parts: &[&[Filling]],
    so_far: Filling,
    most: f64,
    visit: &mut impl FnMut(Filling, &[Filling]) -> Option<()>,
) -> Option<()> {
    let affordable = |part: &[Filling], so_far: Filling| {
        part.partition_point(|it| so_far.cost + it.cost <= most)
    };
    let (first, rest) = parts.split_first()?;
    let choices = &first[..affordable(first, so_far)];
    match rest {
        [] => visit(so_far, choices),
        // The choices cost ever more, so ever fewer of the last part fit.
        [last] => {
            let mut lasts = *last;
            choices.iter().map(|&next| so_far.and(next)).try_for_each(|start| {
                while lasts.last().is_some_and(|it| start.cost + it.cost > most) {
                    lasts = &lasts[..lasts.len() - 1];
                }
                visit(start, lasts)
            })
        }
        _ => choices.iter().try_for_each(|&next| join(rest, so_far.and(next), most, visit)),
    }
}

/// Every way to write `n` as an ordered sum of so many whole numbers.
fn compositions(n: usize, parts: usize) -> Vec<Vec<usize>> {
    if parts == 1 {
        return vec![vec![n]];
    }
    let ending = |last: usize| {
        compositions(n - last, parts - 1).into_iter().map(move |mut start| {
            start.push(last);
            start
        })
    };
    (0..=n).flat_map(ending).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FiniteSource;

    #[test]
    fn no_codeword_that_reaches_a_searched_type_is_left_out() {
        let matrix = [[0.0, 1.0, f64::INFINITY], [2.0, 0.0, 1.0], [1.0, 3.0, 0.0]];
        let costs = Costs::new(&FiniteSource::new(&[0.2, 0.3, 0.5], &matrix).unwrap());
        let types = Types::above(&costs.pmf, 30, LN_ZERO).unwrap();
        let (budgets, all) = (vec![4.0; types.len()], Vec::from_iter(0..types.len()));
        let searched = Vec::from_iter((0..types.len()).filter(|&row| types.ln_masses[row] > -5.0));
        let [whole, part] =
            [&all, &searched].map(|it| table(&costs, &types, &budgets, it).unwrap());
        assert!(part.len() < whole.len() / 2, "{}", part.len());
        let reaches =
            |column: &&Column| column.iter().any(|it| searched.contains(&(it.0 as usize)));
        assert!(whole.iter().filter(reaches).eq(part.iter().filter(reaches)));
    }
}
