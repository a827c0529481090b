//! A good linear code, which is where a search starts when all words are about equally likely.
//!
//! A word's distance from a linear code depends only on its syndrome: it is the fewest columns of
//! the parity-check matrix that add up to it. So a code with s checks is judged on 2ˢ entries.

use fastrand::Rng;

/// The most values that are tried for one column.
const MAX_TRIES: usize = 64;
/// The table entries that improving a code may visit, which takes a few milliseconds.
const WORK: usize = 3_000_000;
/// The most times that each column is chosen again.
const MAX_ROUNDS: usize = 8;

/// A parity-check matrix [I | A], held as the columns of A.
pub(crate) struct ParityCheck {
    checks: usize,
    columns: Vec<usize>,
}

impl ParityCheck {
    /// A code of 2^(n − `checks`) words, with a low mean of `cost` over the distances of all words.
    pub(crate) fn search(n: usize, checks: usize, cost: impl Fn(u8) -> u32) -> Self {
        let cost: Vec<u32> = (0..=checks as u8 + 1).map(cost).collect();
        let (mut code, mut rng) = (Self { checks, columns: Vec::new() }, Rng::with_seed(0));
        let mut table = code.distances();
        while checks + code.columns.len() < n {
            let column = best_column(&table, &cost, None, &mut rng);
            add_column(&mut table, column);
            code.columns.push(column);
        }
        let steps = (WORK / ((n + MAX_TRIES) << checks)).min(MAX_ROUNDS * code.columns.len());
        for _ in 0..steps {
            let oldest = code.columns.remove(0);
            let column = best_column(&code.distances(), &cost, Some(oldest), &mut rng);
            code.columns.push(column);
        }
        code
    }

    /// The distance from the code of the words of each syndrome.
    pub(crate) fn distances(&self) -> Vec<u8> {
        let mut table: Vec<u8> =
            (0..1_usize << self.checks).map(|s| s.count_ones() as u8).collect();
        self.columns.iter().for_each(|&column| add_column(&mut table, column));
        table
    }

    /// All the codewords.
    pub(super) fn codewords(&self) -> Vec<usize> {
        let row = |(i, column): (usize, &usize)| 1 << (self.checks + i) | column;
        super::words::span(&self.columns.iter().enumerate().map(row).collect::<Vec<_>>())
    }
}

fn add_column(table: &mut [u8], column: usize) {
    for syndrome in 0..table.len() {
        table[syndrome] = table[syndrome].min(table[syndrome ^ column] + 1);
    }
}

/// The best of `present`, the first of the farthest syndromes, and others that are far. Of equals
/// a new one wins, so that the search drifts across a plateau.
fn best_column(table: &[u8], cost: &[u32], present: Option<usize>, rng: &mut Rng) -> usize {
    let farthest = table.iter().copied().max().unwrap_or(0);
    let first = table.iter().position(|&distance| distance == farthest);
    let mut far: Vec<usize> = (0..table.len()).filter(|&s| table[s] + 1 >= farthest).collect();
    rng.shuffle(&mut far);
    far.truncate(MAX_TRIES);
    let total = |&column: &usize| -> u64 {
        let distance = |s: usize| table[s].min(table[s ^ column] + 1);
        (0..table.len()).map(|s| u64::from(cost[usize::from(distance(s))])).sum()
    };
    first.into_iter().chain(far).chain(present).min_by_key(total).unwrap_or(0)
}
