//! The tight converse: for any u in [0, 1], M ≥ (Σ P_k u_k − ε) / max_t Σ P_k u_k B(k, t).

use ndarray::{Array1, Array2};

use super::Weights;
use super::coverage::NO_CAP;
use super::fullest_ball::ln_fullest_ball;
use super::program::{self, Program};
use super::space::{NEGLIGIBLE, Space};
use super::window::Window;
use crate::numeric::log_space::{LN_ZERO, ln_difference, ln_sum};
use crate::numeric::tails::LogConcave;

/// λ costs at least this much, so that the program has a finite optimum however small ε is.
const LEAST_PRICE: f64 = 1e-7;
/// A group that fills less than this share of a ball is the solver's rounding, and gets u = 0.
const LEAST_LOAD: f64 = 1e-9;
/// A smaller coefficient counts as 0, since products of such are slow subnormal numbers.
const LEAST_ENTRY: f64 = 1e-12;

/// ln M, and the u that proves it.
pub(super) fn tight(space: &Space, window: &Window) -> (f64, Weights) {
    let u = search(space, window);
    (evaluate(space, &u), u)
}

/// The best u that is constant on each group of the window.
///
/// Scale u by a factor λ so that the fullest ball holds 1. The bound is then Σ P_k λu_k − ελ, which
/// is linear in λu and λ. Each unknown is scaled so that its largest coefficient is near 1.
fn search(space: &Space, window: &Window) -> Weights {
    let (groups, centres) = window.coverage.dim();
    let peaks = window.peaks();
    // The most mass that one ball takes from each group, against that at the ε quantile.
    let ln_yields = window.ln_masses(space, NO_CAP) + peaks.ln();
    let at_edge = window.groups.iter().position(|group| group.contains(&window.edge));
    let ln_unit = ln_yields[at_edge.unwrap_or(groups - 1)];
    let yields = (ln_yields - ln_unit).exp();
    // A group's unknown is λu times the larger of its yield and 1.
    let scales = yields.mapv(|it| it.max(1.0));
    let loads = &yields / &scales;
    let masses = &loads / &peaks;

    let load = |(centre, group)| masses[group] * window.coverage[[group, centre]];
    let in_balls = Array2::from_shape_fn((centres, groups), load)
        .mapv_into(|it| if it < LEAST_ENTRY { 0.0 } else { it });

    // Giving the heaviest weights up only helps where the quantile itself is in question.
    let ln_allowance = if at_edge.is_some() { window.ln_allowance } else { space.ln_epsilon };
    let price = (ln_allowance - ln_unit).exp().max(LEAST_PRICE);
    let solution =
        program::solve(&Program { gains: masses, price, loads: in_balls, shares: scales.recip() });

    let scaled: Array1<f64> = solution.iter().zip(&scales).map(|(x, scale)| x / scale).collect();
    let lambda = scaled.fold(0.0, |most: f64, &it| most.max(it)).min(solution[groups]);
    let counted = (0..groups).filter(|&group| solution[group] * loads[group] > LEAST_LOAD);
    let u_of = |group: usize| (scaled[group] / lambda).min(1.0);
    let mut u: Weights = counted
        .flat_map(|group| window.groups[group].iter().map(move |&k| (k, u_of(group))))
        .collect();
    if at_edge.is_some() {
        let abandoned = window.abandoned_from..=*space.likely_weights(NEGLIGIBLE).end();
        u.extend(abandoned.map(|k| (k, 1.0)));
    }
    u
}

/// ln of the bound that `u` proves, rounded down.
pub(super) fn evaluate(space: &Space, u: &Weights) -> f64 {
    let weight = space.weight();
    let terms: Vec<(usize, f64)> =
        u.iter().map(|(&k, u)| (k, weight.ln_mass(k) + u.ln())).collect();
    let ln_total = ln_sum(terms.iter().map(|term| term.1)) - 2.0 * space.rounding;
    let ln_needed = ln_difference(ln_total, space.ln_epsilon);
    if ln_needed == LN_ZERO {
        return LN_ZERO;
    }
    ln_needed - ln_fullest_ball(space, &terms) - 3.0 * space.rounding
}
