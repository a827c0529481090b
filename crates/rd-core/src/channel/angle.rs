//! The angle between the input and the output of the Gaussian channel, for inputs on a sphere.

use std::f64::consts::LN_2;

use super::cells::Cell;
use crate::numeric::concave::ln_integral_above;
use crate::numeric::log_space::{Chance, LN_ZERO, ln_difference};
use crate::numeric::normal::{NORMAL_ERROR, ln_density, ln_tail};
use crate::numeric::sphere::Spheres;
use crate::numeric::univariate::crossing;
use crate::progress;

/// The cells of the angle. A channel code loses half of one's span, which is about a thousandth of
/// the standard deviation of the information.
const CELLS: usize = 6000;
/// The angle is searched for as asinh(cot θ), within plus or minus this.
const REACH: f64 = 300.0;

/// The cells, from the least angle on, and ln of the mass beyond the last. Their law is that of an
/// angle which is a little larger than the true one.
pub(super) fn cells(uses: usize, snr: f64, depth: f64, rounding: f64) -> (Vec<Cell>, f64) {
    let amplitude = (uses as f64 * snr).sqrt();
    if uses == 1 {
        // The sphere is two points, and the output has the input's sign or the other.
        let ln_wrong = ln_tail(amplitude) + NORMAL_ERROR;
        let cell = |ln_mass: f64| Cell { ln_mass, ln_volume: -LN_2 };
        return (vec![cell(ln_difference(0.0, ln_wrong)), cell(ln_wrong)], LN_ZERO);
    }
    let (inputs, across) = (Spheres::new(uses), Spheres::new(uses - 1));
    let ln_wider = |x: f64| ln_wider(&across, amplitude, x.sinh()) + NORMAL_ERROR + rounding;
    let (usual, stride) = (snr.sqrt().asinh(), 1.0 / inputs.n.sqrt());
    let place = |ln_mass: f64| {
        crossing(|x| ln_mass - ln_wider(x), (usual, stride), (-REACH, REACH), 1e-3 * stride).0
    };
    let (narrowest, widest) = (place(-1e-4), place(-depth));
    let (mut ln_beyond, mut ln_within) = (0.0, LN_ZERO);
    let cells = (0..=CELLS).map(|edge| {
        progress::step();
        let x = narrowest + (widest - narrowest) * edge as f64 / CELLS as f64;
        let ln_acute = inputs.ln_acute_cap(x.cosh().powi(-2), x.tanh().powi(2));
        let ln_cap = if x >= 0.0 { ln_acute } else { Chance::Against(ln_acute).ln() };
        let ln_tail = ln_wider(x).min(ln_beyond);
        let cell = Cell {
            ln_mass: ln_difference(ln_beyond, ln_tail),
            ln_volume: ln_difference(ln_cap.max(ln_within) + 2.0 * rounding, ln_within),
        };
        (ln_beyond, ln_within) = (ln_tail, ln_cap);
        cell
    });
    let cells = cells.collect();
    (cells, ln_beyond)
}

/// An upper bound on ln of the probability that the angle's cotangent is under this. That is the
/// mean of Q(amplitude − r cot θ), where r is the norm of the noise across the input.
fn ln_wider(across: &Spheres, amplitude: f64, cotangent: f64) -> f64 {
    let powers = across.n - 1.0;
    // ln of the integrand, its slope, and minus its second derivative.
    let expand = |r: f64| {
        let z = amplitude - r * cotangent;
        let ln_tail = ln_tail(z);
        let hazard = (ln_density(z) - ln_tail).exp();
        let bend = (hazard * (hazard - z)).clamp(0.0, 1.0);
        let slope = powers / r - r + cotangent * hazard;
        (across.ln_density(r) + ln_tail, slope, powers / (r * r) + 1.0 + cotangent.powi(2) * bend)
    };
    // The peak if Q were its own exponential bound, which is right where the probability is small.
    let (curvature, pull) = (1.0 + cotangent.powi(2), amplitude * cotangent);
    let guess =
        (pull + (pull * pull + 4.0 * curvature * (powers + 1.0)).sqrt()) / (2.0 * curvature);
    let mut peak = guess.max(1e-150);
    for _ in 0..8 {
        let (_, slope, bend) = expand(peak);
        peak = (peak + slope / bend).max(peak / 4.0);
        if slope * slope < 0.01 * bend {
            break;
        }
    }
    let tangent = |r: f64| {
        let (value, slope, _) = expand(r);
        (value, slope)
    };
    ln_integral_above(tangent, peak, expand(peak).2.sqrt().recip())
}
