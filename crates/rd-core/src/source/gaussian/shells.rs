//! Integrals over the norm of a block, as sums over thin shells.
//!
//! Each shell takes the mass and the covered share that are worst for the bound, so a sum is itself
//! a bound, with no error of quadrature. More shells only make it better.

use crate::lemmas::{Class, Margin};
use crate::numeric::log_space::{Chance, LN_ZERO, Total, ln_difference};
use crate::numeric::sphere::Spheres;
use crate::progress;

/// The shells that each round of refinement adds, where a shell counts at its worse end. With N in
/// all, a bound loses about 4/N bit.
pub(super) const FINE: &[usize] = &[500, 8000];
/// The same where a shell's mean share is bounded too. The loss then falls as 1/N².
pub(super) const SMOOTH: &[usize] = &[400];
pub(super) const COARSE: &[usize] = &[];

/// The lemma that the shells are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lemma {
    Union,
    RandomCode,
}

/// What is known of b on a shell, as logarithms.
///
/// For the union lemma, `covered` is at least the integral of b times the density. For a random code,
/// b is above some function that lies between `least` and `most`, and whose integral is at least that.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    pub(super) least: f64,
    pub(super) most: f64,
    pub(super) covered: f64,
}

impl Shares {
    pub(super) const NONE: Self = Self { least: LN_ZERO, most: LN_ZERO, covered: LN_ZERO };

    /// From ln b at the two edges.
    pub(super) fn new([first, second]: [f64; 2], covered: f64) -> Self {
        Self { least: first.min(second), most: first.max(second), covered }
    }
}

struct Shell {
    /// Lower and upper bounds.
    ln_mass: (f64, f64),
    shares: Shares,
}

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
    let ln_ends = [spheres.beyond(inner).complement().ln(), spheres.beyond(outer).ln()];
    let mut rounds = rounds.iter().copied();
    loop {
        progress::step();
        let shell = |(ends, shares): (&[f64], Shares)| Shell {
            ln_mass: spheres.ln_mass(ends[0], ends[1]),
            shares,
        };
        let shells: Vec<Shell> = edges.windows(2).zip(shares(&edges)).map(shell).collect();
        let ln_size = match lemma {
            Lemma::Union => ln_union(&shells, ln_ends, margin),
            Lemma::RandomCode => ln_random_code(&shells, ln_ends, margin),
        };
        let Some(added) = rounds.next() else { return ln_size };
        if ln_size.is_finite() {
            ln_guess = ln_size;
        }
        // What is in doubt: the mass that a shell misses at its worst, less that at its best.
        let ln_missed = |ln_mass: f64, ln_share: f64| ln_mass - (ln_guess + ln_share).exp();
        let doubts = shells.iter().map(|Shell { ln_mass, shares }| {
            let ln_doubt = ln_difference(
                ln_missed(ln_mass.1, shares.least),
                ln_missed(ln_mass.0, shares.most),
            );
            // A shell that alone is in doubt by more than ε need not starve the others.
            (ln_doubt - margin.ln_smaller_side()).min(0.0).exp()
        });
        edges = split(&edges, &doubts.collect::<Vec<_>>(), added);
    }
}

/// The union lemma for the words beyond each edge in turn. The widest cap narrows as the norm grows,
/// so the last one holds for all beyond the shells.
fn ln_union(shells: &[Shell], [ln_inside, ln_outside]: [f64; 2], margin: Margin) -> f64 {
    let Some(last) = shells.last() else { return LN_ZERO };
    let margin = margin.for_sum_of(shells.len());
    let ln_within =
        Total::running([ln_inside].into_iter().chain(shells.iter().map(|it| it.ln_mass.1)));
    let (mut beyond, mut fullest) = (Total::new(), Total::new());
    beyond.add(ln_outside);
    fullest.add(ln_outside + last.shares.least);
    let sizes = shells.iter().enumerate().rev().map(|(place, shell)| {
        beyond.add(shell.ln_mass.0);
        fullest.add(shell.shares.covered);
        if margin.is_mostly_missed() {
            margin.ln_union_without(ln_within[place + 1], fullest.ln())
        } else {
            margin.ln_union(beyond.ln(), || fullest.ln())
        }
    });
    sizes.fold(LN_ZERO, f64::max)
}

/// The chance of a miss is convex in b. So a shell is no worse than two classes, with its least and
/// its greatest b, in the proportions that give its mean b.
fn ln_random_code(shells: &[Shell], ln_ends: [f64; 2], margin: Margin) -> f64 {
    let mut classes = Vec::with_capacity(2 * shells.len() + 2);
    for &Shell { ln_mass, shares: Shares { least, most, covered } } in shells {
        let ln_mean = covered - ln_mass.1 - 3.0 * margin.rounding;
        let upper = if ln_mean > least && least > LN_ZERO {
            ((ln_mean - least).exp_m1() / (most - least).exp_m1()).min(1.0)
        } else {
            0.0
        };
        let ln_mass = if margin.is_mostly_missed() { ln_mass.0 } else { ln_mass.1 };
        // A share near 1 has a hazard that is sensitive to rounding, so it is lowered first.
        let class = |part: f64, ln_share: f64| Class {
            ln_mass: ln_mass + part.ln(),
            covered: Chance::Of(ln_share.min(0.0) - margin.rounding),
        };
        classes.extend((upper > 0.0).then(|| class(upper, most)));
        classes.push(if upper > 0.0 { class(1.0 - upper, least) } else { class(1.0, least) });
    }
    if margin.is_mostly_missed() {
        return margin.ln_random_code_by_success(&classes);
    }
    classes.extend(ln_ends.map(|ln_mass| Class { ln_mass, covered: Chance::NEVER }));
    margin.ln_random_code(&classes)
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
