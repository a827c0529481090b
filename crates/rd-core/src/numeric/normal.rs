//! The standard normal law, as logarithms.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::erf::erfc;

use super::special::gamma_tail;

/// A bound on the error of [`ln_tail`], beside that of its last places.
pub(crate) const NORMAL_ERROR: f64 = 1e-9;

pub(crate) fn ln_density(z: f64) -> f64 {
    -(z * z + TAU.ln()) / 2.0
}

/// ln Q(z), the probability of a value above z.
pub(crate) fn ln_tail(z: f64) -> f64 {
    /// From here on, Q is near the least float.
    const FAR: f64 = 35.0;
    if z < FAR {
        (erfc(z / SQRT_2) / 2.0).ln()
    } else {
        gamma_tail(0.5, z * z / 2.0).ln() - std::f64::consts::LN_2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_is_as_accurate_as_is_allowed_for() {
        for z in (1..3500).map(|hundredths| f64::from(hundredths) / 100.0) {
            let tail = gamma_tail(0.5, z * z / 2.0).ln().exp() / 2.0;
            assert!((ln_tail(z) - tail.ln()).abs() < NORMAL_ERROR, "{z}");
            assert!((ln_tail(-z) - (-tail).ln_1p()).abs() < NORMAL_ERROR, "{z}");
        }
    }
}
