//! The gamma and beta functions that statrs lacks: of a complex number, and incomplete ones as
//! logarithms, since its own underflow near 1000 bits.

use std::f64::consts::TAU;

use num_complex::Complex64;
use statrs::function::gamma::ln_gamma;

use crate::numeric::log_space::Chance;

/// A logarithm of Γ(z), for Re z > −1, by Stirling's series. Its next term is under 1e-14.
pub(crate) fn ln_complex_gamma(mut z: Complex64) -> Complex64 {
    const SERIES: [f64; 5] = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    let mut divisor = Complex64::from(1.0);
    while z.re < 0.0 || z.norm_sqr() < 256.0 {
        divisor *= z;
        z += 1.0;
    }
    let (inverse, zero) = (z.inv(), Complex64::from(0.0));
    let series = SERIES.iter().fold(zero, |sum, term| sum * inverse * inverse + term) * inverse;
    (z - 0.5) * z.ln() - z + TAU.ln() / 2.0 + series - divisor.ln()
}

/// The regularised upper incomplete gamma function Q(a, x).
pub(crate) fn gamma_tail(a: f64, x: f64) -> Chance {
    if x == f64::INFINITY {
        return Chance::NEVER;
    }
    let ln_front = a * x.ln() - x - ln_gamma(a);
    if x > a + 1.0 {
        let term = |k: f64| (k * (a - k), x + 2.0 * k + 1.0 - a);
        return Chance::Of(ln_front - continued_fraction(x + 1.0 - a, term).ln());
    }
    let (mut term, mut sum, mut k) = (1.0, 1.0, a);
    while term > 1e-17 * sum {
        k += 1.0;
        term *= x / k;
        sum += term;
    }
    Chance::Against(ln_front + f64::ln(sum / a))
}

/// The regularised incomplete beta function I_x(a, b), for fixed a and b.
pub(crate) struct IncompleteBeta {
    a: f64,
    b: f64,
    ln_beta: f64,
}

impl IncompleteBeta {
    pub(crate) fn new(a: f64, b: f64) -> Self {
        Self { a, b, ln_beta: ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b) }
    }

    /// Takes 1 − x too, which the caller can find without cancellation.
    pub(crate) fn at(&self, x: f64, complement: f64) -> Chance {
        let Self { a, b, ln_beta } = *self;
        let ln_front = a * x.ln() + b * complement.ln() - ln_beta;
        if x < (a + 1.0) / (a + b + 2.0) {
            Chance::Of(ln_front - (a * beta_fraction(a, b, x)).ln())
        } else {
            Chance::Against(ln_front - (b * beta_fraction(b, a, complement)).ln())
        }
    }
}

fn beta_fraction(a: f64, b: f64, x: f64) -> f64 {
    continued_fraction(1.0, |k| {
        let m = (k / 2.0).floor();
        let above = if k == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
        (above * x / ((a + k - 1.0) * (a + k)), 1.0)
    })
}

/// first + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(k)` is (a_k, b_k).
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    /// Both fractions converge in a few √a terms, and a is at most 5e8.
    const MAX_TERMS: u32 = 1_000_000;
    let nonzero = |value: f64| if value == 0.0 { 1e-300 } else { value };
    let (mut value, mut forward, mut backward, mut settled) = (first, first, 0.0, 0);
    for k in 1..MAX_TERMS {
        let (above, below) = term(f64::from(k));
        forward = nonzero(below + above / forward);
        backward = nonzero(below + above * backward).recip();
        value *= forward * backward;
        // The beta fraction's even terms can be tiny long before it has converged.
        settled = if (forward * backward - 1.0).abs() < 1e-15 { settled + 1 } else { 0 };
        if settled == 2 {
            break;
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::log_space::ln_sum;
    use crate::numeric::tails::{Binomial, Factorials, LogConcave};

    #[test]
    fn the_gamma_tail_is_a_poisson_sum() {
        let factorials = Factorials::default();
        for (a, x) in [(1, 0.5), (5, 2.0), (5, 700.0), (50_000, 49_700.0), (50_000, 50_002.0)] {
            let sum = ln_sum((0..a).map(|k| k as f64 * f64::ln(x) - x - factorials.ln(k)));
            let found = gamma_tail(a as f64, x).ln();
            assert!((found - sum).abs() < 1e-14 * (factorials.ln(a) + x + 100.0), "{a} {x}");
        }
    }

    #[test]
    fn the_beta_function_is_a_binomial_tail() {
        let factorials = Factorials::default();
        for (a, b, x) in [(3, 2, 0.5), (2, 30, 0.4), (5000, 3, 0.25), (900, 1000, 0.47)] {
            let tail = Binomial::new(&factorials, a + b - 1, x).at_least(a).ln();
            let found = IncompleteBeta::new(a as f64, b as f64).at(x, 1.0 - x).ln();
            assert!((found - tail).abs() < 1e-14 * (factorials.ln(a + b) + 100.0), "{a} {b}");
        }
    }
}
