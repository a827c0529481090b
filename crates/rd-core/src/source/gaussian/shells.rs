//! Integrals over the norm of a block, as sums over thin shells.
//!
//! Each shell takes the mass and the covered share that are worst for the bound, so a sum is itself
//! a bound, with no error of quadrature. More shells only make it better.

use crate::lemmas::{Class, Margin};
use crate::numeric::log_space::{Chance, ln_difference};
use crate::numeric::sphere::Spheres;
use crate::progress;

/// The shells that each round of refinement adds. With N in all, a bound loses about 4/N bit.
pub(super) const FINE: &[usize] = &[500, 8000];
pub(super) const COARSE: &[usize] = &[300];

/// The lemma that the shells are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lemma {
    Union,
    RandomCode,
}

/// The least and the greatest ln b on a shell. Only the one that the lemma uses must be a bound.
pub(super) type Shares = (f64, f64);

/// ln M by the lemma. `shares` is given the rising norms that part the shells, which are `edges`
/// at first. `ln_guess` is a rough ln M.
pub(super) fn ln_size(
    spheres: &Spheres,
    (lemma, margin): (Lemma, Margin),
    (mut edges, rounds): (Vec<f64>, &[usize]),
    mut ln_guess: f64,
    shares: impl Fn(&[f64]) -> Vec<Shares>,
) -> f64 {
    let (Some(&inner), Some(&outer)) = (edges.first(), edges.last()) else { return ln_guess };
    let (ln_inside, ln_outside) =
        (spheres.beyond(inner).complement().ln(), spheres.beyond(outer).ln());
    let mut rounds = rounds.iter().copied();
    loop {
        progress::step();
        let masses = edges.windows(2).map(|ends| spheres.ln_mass(ends[0], ends[1]));
        let shells: Vec<((f64, f64), Shares)> = masses.zip(shares(&edges)).collect();
        let class = |ln_mass: f64, ln_share: f64| Class { ln_mass, covered: Chance::Of(ln_share) };
        let ln_size = if lemma == Lemma::Union {
            // The widest cap narrows as the norm grows, so the last one holds for all beyond.
            let beyond = shells.last().map(|(_, share)| class(ln_outside, share.1));
            let classes = shells.iter().map(|(mass, share)| class(mass.0, share.1)).chain(beyond);
            margin.ln_union_by_class(&classes.collect::<Vec<_>>())
        } else {
            let lost =
                [ln_inside, ln_outside].map(|ln_mass| Class { ln_mass, covered: Chance::NEVER });
            // A share near 1 has a hazard that is sensitive to rounding, so it is lowered first.
            let lowered = |share: &Shares| share.0.min(0.0) - margin.rounding;
            let classes = shells.iter().map(|(mass, share)| class(mass.1, lowered(share)));
            margin.ln_random_code(&classes.chain(lost).collect::<Vec<_>>())
        };
        let Some(added) = rounds.next() else { return ln_size };
        if ln_size.is_finite() {
            ln_guess = ln_size;
        }
        // What is in doubt: the mass that a shell misses at its worst, less that at its best.
        let ln_missed = |ln_mass: f64, ln_share: f64| ln_mass - (ln_guess + ln_share).exp();
        let doubts = shells.iter().map(|(mass, share)| {
            let ln_doubt = ln_difference(ln_missed(mass.1, share.0), ln_missed(mass.0, share.1));
            // A shell that alone is in doubt by more than ε need not starve the others.
            (ln_doubt - margin.ln_epsilon).min(0.0).exp()
        });
        edges = split(&edges, &doubts.collect::<Vec<_>>(), added);
    }
}

/// Cutting a shell into k divides its doubt by k, so the total is least for k ∝ √doubt.
fn split(edges: &[f64], doubts: &[f64], added: usize) -> Vec<f64> {
    let total = doubts.iter().map(|doubt| doubt.sqrt()).sum::<f64>().max(f64::MIN_POSITIVE);
    let pieces = edges.windows(2).zip(doubts).flat_map(|(ends, doubt)| {
        evenly(ends[0], ends[1], 1 + (added as f64 * doubt.sqrt() / total) as usize)
    });
    let mut finer: Vec<f64> = pieces.chain(edges.last().copied()).collect();
    finer.dedup();
    finer
}

/// The inner norms of `count` equal shells.
pub(super) fn evenly(inner: f64, outer: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| inner + (outer - inner) * i as f64 / count as f64)
}
