//! The tight converse: for any u in [0, 1], M ≥ (Σ P_k u_k − ε) / max_t Σ P_k u_k B(k, t).

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT};
use ndarray::Axis;
use rayon::prelude::*;

use super::Weights;
use super::space::{NEGLIGIBLE, Space};
use super::window::Window;
use crate::log_space::{LN_ZERO, ln_sum};
use crate::tails::LogConcave;

/// ln M, and the u that proves it.
pub(super) fn tight(space: &Space, window: &Window) -> Option<(f64, Weights)> {
    search(space, window).map(|u| (evaluate(space, &u), u))
}

/// The best u on the window.
fn search(space: &Space, window: &Window) -> Option<Weights> {
    let weight = space.weight();
    let peaks =
        window.coverage.fold_axis(Axis(1), f64::MIN_POSITIVE, |most, &share| most.max(share));
    // The most mass that one ball takes from each weight, against that at the ε quantile.
    let ln_reward = |row: usize| weight.ln_mass(window.weights[row]) + peaks[row].ln();
    let edge = space.quantile(space.ln_epsilon);
    let reference = ln_reward(window.weights.partition_point(|&k| k <= edge).saturating_sub(1));
    let rewards: Vec<f64> =
        (0..peaks.len()).map(|row| (ln_reward(row) - reference).exp()).collect();

    // Giving a weight up only helps where the quantile itself is in question.
    let gives_up = window.weights.contains(&edge);
    let ln_allowance = if gives_up { window.ln_allowance } else { space.ln_epsilon };
    let price = (ln_allowance - reference).exp().max(1e-7);
    let loads = solve_program(window, peaks.as_slice()?, &rewards, price)?;

    let unscaled = || {
        loads
            .iter()
            .zip(&rewards)
            .map(|(&load, reward)| if load > 1e-9 { load / reward } else { 0.0 })
    };
    let top = unscaled().fold(0.0, f64::max);
    let mut u: Weights = window
        .weights
        .iter()
        .copied()
        .zip(unscaled().map(|u| u / top))
        .filter(|&(_, u)| u > 0.0)
        .collect();
    if gives_up {
        u.extend(
            (window.abandoned_from..=*space.likely_weights(NEGLIGIBLE).end()).map(|k| (k, 1.0)),
        );
    }
    Some(u)
}

/// The dual of fractional covering, scaled so that its coefficients are near 1. With the load
/// v_k = λ u_k reward_k, it maximises Σ v_k/peak_k − price · λ, while no ball carries more than 1.
fn solve_program(window: &Window, peaks: &[f64], rewards: &[f64], price: f64) -> Option<Vec<f64>> {
    let (weights, centres) = window.coverage.dim();
    let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
    let mut add_column = |entries: &mut dyn Iterator<Item = (usize, f64)>| {
        for (row, value) in entries {
            rows.push(row);
            values.push(value);
        }
        starts.push(rows.len());
    };
    for (k, shares) in window.coverage.rows().into_iter().enumerate() {
        let balls = shares
            .iter()
            .map(|share| share / peaks[k])
            .enumerate()
            .filter(|&(_, share)| share > 1e-12);
        let limits = [(centres + k, -1.0), (centres + weights + k, rewards[k].recip().min(1.0))];
        add_column(&mut balls.chain(limits));
    }
    add_column(&mut (0..weights).map(|k| (centres + weights + k, -rewards[k].min(1.0))));

    let constraints = centres + 2 * weights;
    let matrix = CscMatrix::new(constraints, weights + 1, starts, rows, values);
    let limits: Vec<f64> = (0..constraints).map(|row| f64::from(row < centres)).collect();
    let costs: Vec<f64> = peaks.iter().map(|peak| -peak.recip().min(1e9)).chain([price]).collect();
    let settings = DefaultSettings { verbose: false, max_iter: 80, ..DefaultSettings::default() };
    let no_quadratic = CscMatrix::zeros((weights + 1, weights + 1));
    let mut solver = DefaultSolver::new(
        &no_quadratic,
        &costs,
        &matrix,
        &limits,
        &[NonnegativeConeT(constraints)],
        settings,
    )
    .ok()?;
    // Whatever the status, the point reached is some u, and is judged as one.
    solver.solve();
    Some(solver.solution.x[..weights].to_vec())
}

/// ln of the bound that `u` proves, rounded down.
fn evaluate(space: &Space, u: &Weights) -> f64 {
    let weight = space.weight();
    let terms: Vec<(usize, f64)> =
        u.iter().map(|(&k, u)| (k, weight.ln_mass(k) + u.ln())).collect();
    let ln_total = ln_sum(terms.iter().map(|term| term.1));
    space.margin().ln_union(ln_total, || ln_fullest_ball(space, &terms))
}

/// An upper bound on ln max_t Σ_k P_k u_k B(k, t) over every t, given each (k, ln P_k u_k).
fn ln_fullest_ball(space: &Space, terms: &[(usize, f64)]) -> f64 {
    let reached =
        terms.iter().map(|&(k, ln_mass)| ln_mass + space.best_centre(k).1).fold(LN_ZERO, f64::max);
    // Words this light cannot add much even if they fill the ball, and are counted as if they did.
    let ln_light = reached - 24.0;
    let ln_heavy_word = ln_light - space.ln_volume();
    let heavy: Vec<_> = terms
        .iter()
        .filter(|&&(k, ln_mass)| ln_mass - space.factorials.ln_choose(space.n, k) > ln_heavy_word)
        .collect();
    let (Some(first), Some(last)) = (heavy.first(), heavy.last()) else { return ln_light };

    let centres = first.0.saturating_sub(space.radius)..(last.0 + space.radius).min(space.n) + 1;
    let ceiling = |t: usize| {
        ln_sum(heavy.iter().map(|&&(k, ln_mass)| ln_mass + space.ln_covered_ceiling(k, t)))
    };
    let exact =
        |t: usize| ln_sum(heavy.iter().map(|&&(k, ln_mass)| ln_mass + space.covered(k, t).ln()));
    let ceilings: Vec<(usize, f64)> =
        centres.into_par_iter().with_min_len(1024).map(|t| (t, ceiling(t))).collect();
    let favourite =
        ceilings.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(LN_ZERO, |&(t, _)| exact(t));
    let rivals =
        ceilings.par_iter().with_min_len(1024).filter(|&&(_, ceiling)| ceiling > favourite);
    ln_sum([rivals.map(|&(t, _)| exact(t)).reduce(|| favourite, f64::max), ln_light])
}
