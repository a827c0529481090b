//! The bounds of any source turned around: what length, or what distortion, a rate allows.

mod distortion;
mod length;

use std::collections::HashMap;

pub(super) use distortion::{distortion_bracket, distortion_limit};
pub(super) use length::{length_bracket, length_bracket_with};

pub(super) use crate::problem::check_rate;
use crate::problem::{fits, log2_allowed_codewords};
use crate::{Bound, Error, progress};

/// By how many bits a bound is over the rate, for a search that steers by it. It is positive just
/// when the bound does not fit.
fn shortfall(bound: Option<Bound>, n: usize, rate: f64) -> f64 {
    let Some(bound) = bound else { return f64::INFINITY };
    let over = bound.log2_real() - log2_allowed_codewords(n, rate);
    match fits(bound.log2_codewords(), n, rate) {
        true if over < 0.0 => over,
        false if over > 0.0 => over,
        true => f64::NEG_INFINITY,
        false => f64::INFINITY,
    }
}

/// The values that a search has met, and the first error.
#[derive(Default)]
struct Tried {
    values: HashMap<u64, f64>,
    error: Option<Error>,
}

impl Tried {
    fn at(&mut self, key: u64, evaluate: impl FnOnce() -> Result<f64, Error>) -> f64 {
        progress::step();
        *self.values.entry(key).or_insert_with(|| {
            evaluate().unwrap_or_else(|error| {
                self.error.get_or_insert(error);
                f64::INFINITY
            })
        })
    }

    fn finish(self) -> Result<(), Error> {
        self.error.map_or(Ok(()), Err)
    }
}
