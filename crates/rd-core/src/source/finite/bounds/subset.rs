//! A scalar quantiser: each symbol goes to its cheapest reproduction in a small subset.
//!
//! For a short block of a large alphabet, where the types are too many and sums are far from normal,
//! it beats the random codes.

use super::costs::Costs;
use crate::lemmas::Margin;
use crate::numeric::log_space::ln_difference;
use crate::numeric::sums::Sum;
use crate::progress;

/// The entries of the matrix that the search may read, about a fifth of a second's worth.
const WORK: usize = 100_000_000;
/// The times that each member of the subset is chosen again, after one is added.
const ROUNDS: usize = 2;

/// The size of a subset, under `most`, with which a block exceeds `total` with probability at most ε.
pub(super) fn least_size(
    costs: &Costs,
    n: f64,
    total: f64,
    margin: Margin,
    most: f64,
) -> Option<usize> {
    // The rarest symbols come first. A block that has one of them is given up.
    let ln_allowed = margin.ln_epsilon - margin.rounding;
    let sums = costs.pmf.iter().scan(0.0, |sum, p| {
        *sum += p;
        Some(*sum)
    });
    let sums: Vec<f64> = sums.take_while(|sum| (n * sum).ln() < ln_allowed - 0.7).collect();
    let (rare, ln_given_up) = (sums.len(), (n * sums.last().unwrap_or(&0.0)).ln());
    let (pmf, rows, floors) = (&costs.pmf[rare..], &costs.extra[rare..], &costs.floors[rare..]);
    let depth = -ln_difference(ln_allowed, ln_given_up);

    let cheapest = |subset: &[usize]| -> Vec<f64> {
        let least = |row: &Vec<f64>| subset.iter().map(|&y| row[y]).fold(f64::INFINITY, f64::min);
        rows.iter().map(least).collect()
    };
    // A block fails by its few costliest symbols, so the search lowers the mean square of the cost.
    let best_beside = |others: &[usize]| {
        progress::step();
        let mut losses = vec![0.0; costs.reproductions()];
        for ((row, p), least) in rows.iter().zip(pmf).zip(cheapest(others)) {
            let cap = least.min(1e3 * total + 1.0);
            losses.iter_mut().zip(row).for_each(|(loss, cost)| *loss += p * cost.min(cap).powi(2));
        }
        (0..losses.len()).min_by(|&a, &b| losses[a].total_cmp(&losses[b])).unwrap_or(0)
    };
    let (mut subset, mut work) = (Vec::new(), WORK / (rows.len() * costs.reproductions()));
    while (subset.len() as f64 + 1.0) < most {
        work = work.checked_sub(1 + ROUNDS * (subset.len() + 1))?;
        subset.push(best_beside(&subset));
        for _ in 0..ROUNDS * subset.len() {
            subset.remove(0);
            subset.push(best_beside(&subset));
        }
        // The law of the other symbols is left short of 1, which Chernoff's inequality allows.
        let each: Vec<f64> = cheapest(&subset).iter().zip(floors).map(|(a, b)| a + b).collect();
        if each.iter().all(|cost| cost.is_finite())
            && Sum::new(n, each, pmf).ceiling(depth) <= total
        {
            return Some(subset.len());
        }
    }
    None
}
