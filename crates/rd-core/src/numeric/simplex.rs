//! Maximising a smooth concave function over probability vectors.
//!
//! This is a primal-dual interior-point method with Mehrotra's choice of the barrier weight
//! (J. Nocedal and S. Wright, *Numerical Optimization*, 2nd ed., chapters 14 and 19). It finishes
//! Blahut-Arimoto, and finds the best law for a random code.

use ndarray::{Array1, Array2, Zip};

use crate::numeric::cholesky::Cholesky;

const MAX_STEPS: usize = 150;
/// Close to the tolerance rounding takes over, and more steps than these gain nothing.
const FINISHING_STEPS: usize = 10;

/// A concave function near one point z.
pub(crate) struct Expansion {
    /// The gradient less its mean under z. Its largest entry bounds the distance from the maximum.
    pub(crate) excess: Array1<f64>,
    /// F, such that the Hessian along the simplex is −FᵀF.
    pub(crate) curvature: Array2<f64>,
    /// The size of the function's variations, against which tolerances are set.
    pub(crate) scale: f64,
}

pub(crate) trait Concave {
    fn value(&mut self, z: &Array1<f64>) -> f64;
    fn expand(&mut self, z: &Array1<f64>) -> Expansion;

    /// How far under the tolerance the barrier must fall, so that small entries of z are accurate.
    fn fineness(&self) -> f64 {
        1.0
    }
}

/// The best point found, which the caller must judge, and the Newton steps taken.
pub(crate) fn maximise(
    function: &mut impl Concave,
    start: Array1<f64>,
    tolerance: f64,
) -> (Array1<f64>, usize) {
    let mut z = start;
    let mut here = function.expand(&z);
    let mut slack =
        z.mapv(|z| largest(&here.excess).max(tolerance * here.scale) / (10.0 * z).clamp(1e-3, 1.0));
    let (mut best, mut last_step) = ((f64::INFINITY, z.clone()), MAX_STEPS);
    for steps in 0..MAX_STEPS {
        crate::progress::step();
        let (excess, barrier) = (largest(&here.excess) / here.scale, z.dot(&slack) / here.scale);
        // Of points that are level to within rounding, the latest has felt the least barrier.
        let error = excess.max(barrier).max(10.0 * tolerance);
        if error <= best.0 && excess.is_finite() {
            best = (error, z.clone());
        }
        if error < 1e3 * tolerance {
            last_step = last_step.min(steps + FINISHING_STEPS);
        }
        let stalled = steps >= last_step;
        let done = excess <= 10.0 * tolerance && barrier <= tolerance * function.fineness();
        if done || stalled || !excess.is_finite() {
            return (best.1, steps);
        }
        // So low a barrier makes the steps erratic, so it waits until a good point is in hand.
        let fineness = if best.0 <= 10.0 * tolerance { function.fineness() } else { 1.0 };
        let floor = 0.1 * tolerance * fineness * here.scale / z.len() as f64;
        let (barrier, step) = newton_step(&here, &z, &slack, floor);
        let length = search_line(function, &here, &z, &step.primal, barrier);
        z.scaled_add(length, &step.primal);
        z /= z.sum();
        slack += &(room(&slack, &step.dual) * &step.dual);
        here = function.expand(&z);
    }
    (best.1, MAX_STEPS)
}

pub(crate) fn largest(values: &Array1<f64>) -> f64 {
    values.fold(
        f64::NEG_INFINITY,
        |most, &value| if value > most || value.is_nan() { value } else { most },
    )
}

struct Step {
    primal: Array1<f64>,
    dual: Array1<f64>,
}

/// The barrier weight μ to aim for, and the step towards z · slack = μ.
fn newton_step(here: &Expansion, z: &Array1<f64>, slack: &Array1<f64>, floor: f64) -> (f64, Step) {
    let mut system = here.curvature.t().dot(&here.curvature);
    // A constant changes nothing along the simplex, and removes the null direction z.
    system += system.diag().dot(&(z * z));
    Zip::from(system.diag_mut()).and(slack).and(z).for_each(|entry, s, z| *entry += s / z);
    let factor = Cholesky::new(&system);
    let ones = factor.solve(Array1::ones(z.len()));
    let towards = |products: Array1<f64>| {
        let pull = products / z;
        let mut primal = factor.solve(&here.excess + &pull);
        primal -= &(primal.sum() / ones.sum() * &ones);
        let dual = pull - slack - slack * &primal / z;
        Step { primal, dual }
    };

    let affine = towards(Array1::zeros(z.len()));
    let reached = (z + room(z, &affine.primal) * &affine.primal)
        .dot(&(slack + room(slack, &affine.dual) * &affine.dual));
    let gap = z.dot(slack);
    // The barrier must not vanish while the gradient is still far from level.
    let unsettled = 0.01 * (largest(&here.excess) - 1e-14 * here.scale).min(10.0 * gap);
    let barrier = ((gap * (reached / gap).powi(3)).max(unsettled) / z.len() as f64).max(floor);
    let corrected = towards(barrier - &affine.primal * &affine.dual);
    let climbs = (&here.excess + barrier / z).dot(&corrected.primal) > 0.0;
    if climbs && room(z, &corrected.primal) > 0.3 {
        (barrier, corrected)
    } else {
        (barrier, towards(Array1::from_elem(z.len(), barrier)))
    }
}

/// The longest step, up to 1, that keeps every entry well above zero.
pub(crate) fn room(values: &Array1<f64>, step: &Array1<f64>) -> f64 {
    Zip::from(values).and(step).fold(1.0, |length, value, &step| {
        if step < 0.0 { length.min(-0.995 * value / step) } else { length }
    })
}

/// Halves the step until the function and its barrier rise together.
fn search_line(
    function: &mut impl Concave,
    here: &Expansion,
    z: &Array1<f64>,
    step: &Array1<f64>,
    barrier: f64,
) -> f64 {
    let mut length = room(z, step);
    let promised = (&here.excess + barrier / z).dot(step);
    let before = function.value(z);
    let rounding = 1e-13 * (before.abs() + here.scale);
    while length * promised > rounding {
        let mut trial = z + length * step;
        trial /= trial.sum();
        let barrier_gain = barrier * (&trial / z).mapv(f64::ln).sum();
        if function.value(&trial) - before + barrier_gain >= 0.01 * length * promised {
            break;
        }
        length /= 2.0;
    }
    length
}
