//! The second-order, Gaussian, view of a block.

use statrs::distribution::{ContinuousCDF, Normal};

use crate::{BlockLength, Epsilon};

/// Q⁻¹(ε): the point that a standard Gaussian exceeds with probability ε.
pub fn q_inverse(epsilon: Epsilon) -> f64 {
    // Invert the smaller tail: 1 − ε is 1 in floats for ε < 1e-16.
    if epsilon.get() < 0.5 {
        -Normal::standard().inverse_cdf(epsilon.get())
    } else {
        Normal::standard().inverse_cdf(epsilon.complement()) + 0.0
    }
}

/// Q(z): the probability that a standard Gaussian exceeds z.
pub fn q_function(z: f64) -> f64 {
    Normal::standard().sf(z)
}

/// R + √(V/n) Q⁻¹(ε), cut off at 0, for a `rate` R in bits and a `dispersion` V in bits².
///
/// It is NaN if either is NaN, or V is negative.
pub fn normal_approximation(rate: f64, dispersion: f64, n: BlockLength, epsilon: Epsilon) -> f64 {
    second_order(rate, dispersion, n.get() as f64, epsilon)
}

/// The same for a length that need not be whole.
pub(crate) fn second_order(rate: f64, dispersion: f64, length: f64, epsilon: Epsilon) -> f64 {
    // At ε = ½ the second term is 0, even where V is infinite.
    let (deviation, quantile) = ((dispersion / length).sqrt(), q_inverse(epsilon));
    let penalty = if quantile == 0.0 && !deviation.is_nan() { 0.0 } else { deviation * quantile };
    // Unlike `max`, `clamp` keeps a NaN.
    (rate + penalty).clamp(0.0, f64::INFINITY) + 0.0
}

/// The design rule V Q⁻¹(ε)² / ΔR²: about how long a block must be to come within `excess_rate`
/// bits of R(D).
///
/// `None` unless V > 0, ε < ½ and ΔR > 0, where the rule applies.
pub fn design_length(dispersion: f64, epsilon: Epsilon, excess_rate: f64) -> Option<f64> {
    (dispersion > 0.0 && epsilon.get() < 0.5 && excess_rate > 0.0)
        .then(|| dispersion * (q_inverse(epsilon) / excess_rate).powi(2))
}
