//! The small part of the covering problem that the searches need to see.
//!
//! B(k, t) spans thousands of orders of magnitude. Most source weights either take almost no
//! codewords to cover, or take so many for their mass that no good code tries. The searches see only
//! the rest. Nothing here can make a bound wrong: what they find is evaluated on the whole space.

use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::centres::{Centre, Centres};
use super::classical;
use super::space::Space;
use crate::numeric::log_space::{LN_ZERO, first_where, ln_difference, ln_sum};
use crate::numeric::tails::LogConcave;

/// A weight is left out if its effect on the code's size is this many nats below the whole: 5e-5.
const MINOR: f64 = 10.0;
/// A tail holds many weights, so it is left out only if its mass is this many nats lower still.
const TAIL_MARGIN: f64 = 4.0;
/// The searches take time in the cube of this. Beyond it, weights are grouped.
const MAX_GROUPS: usize = 128;
/// A weight counts as surely covered once the log of its expected number of covering codewords
/// reaches this. A larger value might overflow.
const LN_MOST_COVERAGE: f64 = 60.0;

pub(super) struct Window {
    /// The source weights k that are in question, in groups of one parity that are treated alike.
    /// Unless there are very many, each is a group of its own.
    pub(super) groups: Vec<Vec<usize>>,
    /// The weight at the ε quantile.
    pub(super) edge: usize,
    /// Source weights that must be covered, and take next to no codewords. They run outwards from
    /// the window, so that a centre for one serves the next ones too.
    pub(super) cheap: Vec<usize>,
    /// Source weights from this one on are given up.
    pub(super) abandoned_from: usize,
    /// The codeword weights t that are tried.
    pub(super) centres: Centres,
    /// ln of a rough size of the code.
    pub(super) ln_size: f64,
    /// That size times a group's mean B(k, t). The rows are the groups, the columns the centres.
    pub(super) coverage: Array2<f64>,
    /// ln of the mass that may be missed within the window.
    pub(super) ln_allowance: f64,
}

impl Window {
    /// For a code that misses the mass e^`ln_epsilon`. None if no weight is in question.
    pub(super) fn new(space: &Space, ln_epsilon: f64) -> Option<Self> {
        if ln_epsilon >= 0.0 {
            return None;
        }
        let (weight, edge) = (space.weight(), space.quantile(ln_epsilon));
        // Near ε = 1 a tail must be small beside 1 − ε too.
        let likely = space.likely_weights(MINOR + TAIL_MARGIN - ln_difference(0.0, ln_epsilon));
        // The fewest codewords that cover a weight. They are the most at about n/2.
        let ln_cost = |k: usize| -space.best_centre(k).1;
        let costliest = edge.min(space.n / 2).saturating_sub(1);
        let ln_size = classical::converse(space).max(ln_cost(costliest));

        // The mass that one codeword takes from a weight. It falls as the weight rises.
        let ln_yield = |k: usize| weight.ln_mass(k) - ln_cost(k);
        let least_yield = ln_yield(edge) - MINOR;
        let abandoned_from = first_where(edge + 1..likely.end() + 1, |k| ln_yield(k) < least_yield);
        // A random code must cover a weight about ln(1/ε) times over.
        let least_cost = ln_size - MINOR - (1.0 - ln_epsilon).ln();
        let is_cheap = |k: usize| ln_cost(k) < least_cost;
        let split = costliest.clamp(*likely.start(), abandoned_from);
        let first = first_where(*likely.start()..split, |k| !is_cheap(k));
        let end = first_where((split + 1).min(abandoned_from)..abandoned_from, is_cheap);
        let cheap = (*likely.start()..first).rev().chain(end..abandoned_from).collect();

        let ln_allowance = ln_difference(ln_epsilon, weight.at_least(abandoned_from).ln());
        if first >= end || ln_allowance == LN_ZERO {
            return None;
        }
        let groups = groups(first, end - 1, edge);
        let centres = Centres::new(space, &groups, first, end - 1);
        let coverage = coverage(space, &groups, &centres.all, ln_size)?;
        Some(Self { groups, edge, cheap, abandoned_from, centres, ln_size, coverage, ln_allowance })
    }

    /// The most that any centre covers of each group.
    pub(super) fn peaks(&self) -> Array1<f64> {
        self.coverage.fold_axis(Axis(1), f64::MIN_POSITIVE, |most, &covered| most.max(covered))
    }

    /// ln of each group's mass, if no word counts for more than e^`ln_cap`.
    pub(super) fn ln_masses(&self, space: &Space, ln_cap: f64) -> Array1<f64> {
        let ln_mass =
            |group: &Vec<usize>| ln_sum(group.iter().map(|&k| space.ln_capped_mass(k, ln_cap)));
        self.groups.iter().map(ln_mass).collect()
    }
}

/// The weights from `first` to `last` in groups, which are smallest at the ε quantile `edge`. A ball
/// favours one parity of k + t, so the two parities are kept apart.
fn groups(first: usize, last: usize, edge: usize) -> Vec<Vec<usize>> {
    /// Groups are twice as large as at the edge once they are this part of the window away from it.
    const DOUBLING_PARTS: usize = 16;
    /// The factor by which groups are enlarged until there are few enough.
    const ENLARGEMENT: f64 = 1.1;
    let (count, edge) = (last + 1 - first, edge.clamp(first, last));
    let mut growth = 1.0 / count as f64;
    loop {
        let (mut groups, mut start) = (Vec::new(), first);
        while start <= last {
            let members =
                (growth * (start.abs_diff(edge) + count / DOUBLING_PARTS) as f64).max(1.0) as usize;
            let end = (start + 2 * members).min(last + 1);
            groups.extend((start..end).take(2).map(|k| (k..end).step_by(2).collect()));
            start = end;
        }
        if groups.len() <= MAX_GROUPS {
            return groups;
        }
        growth *= ENLARGEMENT;
    }
}

fn coverage(
    space: &Space,
    groups: &[Vec<usize>],
    centres: &[Centre],
    ln_size: f64,
) -> Option<Array2<f64>> {
    /// Fewer values of B than this are not worth another thread.
    const CELLS_PER_TASK: usize = 8192;
    let (first, last) = (*groups.iter().flatten().min()?, *groups.iter().flatten().max()?);
    // Each weight's group, and its share of the group's mass.
    let (weight, mut members) = (space.weight(), vec![(0, 0.0); last + 1 - first]);
    for (row, group) in groups.iter().enumerate() {
        let ln_total = ln_sum(group.iter().map(|&k| weight.ln_mass(k)));
        group
            .iter()
            .for_each(|&k| members[k - first] = (row, (weight.ln_mass(k) - ln_total).exp()));
    }
    let column = |centre: &Centre| {
        let mut column = vec![0.0; groups.len()];
        for &(t, share_of_t) in centre {
            let reached = first.max(t.saturating_sub(space.radius))..=last.min(t + space.radius);
            for (k, covered) in reached.clone().zip(space.covered_along(reached, t)) {
                let (row, share_of_k) = members[k - first];
                let times = (covered.ln() + ln_size).min(LN_MOST_COVERAGE).exp();
                column[row] += share_of_k * share_of_t * times;
            }
        }
        column
    };
    let cells = centres
        .par_iter()
        .with_min_len(CELLS_PER_TASK.div_ceil(members.len()))
        .flat_map_iter(column)
        .collect();
    let by_centre = Array2::from_shape_vec((centres.len(), groups.len()), cells).ok()?;
    Some(by_centre.t().as_standard_layout().into_owned())
}
