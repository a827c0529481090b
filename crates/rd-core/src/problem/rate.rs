//! How many codewords a rate allows.

use super::Bound;
use crate::Error;

pub(crate) fn check_rate(rate: f64) -> Result<f64, Error> {
    if rate >= 0.0 && rate.is_finite() {
        Ok(rate)
    } else {
        Err(Error::out_of_range("the rate", "0 or more", rate))
    }
}

/// nR, where a product such as 30 · 0.1 is the whole number that it was meant to be.
fn bits(n: usize, rate: f64) -> f64 {
    let product = n as f64 * rate;
    if (product - product.round()).abs() <= 2.0 * f64::EPSILON * product {
        product.round()
    } else {
        product
    }
}

/// Whether a block may take so many bits. The rate that is printed for them is always enough.
pub(crate) fn fits(log2_codewords: f64, n: usize, rate: f64) -> bool {
    log2_codewords <= bits(n, rate) || log2_codewords / n as f64 <= rate
}

/// log₂ of the most codewords that [`fits`] allows, as far as a float can tell.
pub(crate) fn log2_allowed_codewords(n: usize, rate: f64) -> f64 {
    Bound::log2_floor(bits(n, rate))
}
