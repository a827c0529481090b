use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use super::method::Method;

/// Above 2 to this power, one codeword is far less than the allowance for rounding that a real M
/// already holds, so M is not rounded up.
const LOG2_LARGEST_ROUNDED: f64 = 50.0;

/// A lower or upper bound on the number of codewords M*, and the method that proves it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bound {
    n: usize,
    log2_real: f64,
    log2_codewords: f64,
    method: &'static str,
}

impl Bound {
    /// The bound M* ≥ M or M* ≤ ⌈M⌉ for blocks of length `n`, given ln M.
    pub(crate) fn new(n: usize, ln_size: f64, method: &'static str) -> Self {
        let log2_real = ln_size / LN_2;
        let log2_codewords = if log2_real <= 0.0 {
            0.0
        } else if log2_real < LOG2_LARGEST_ROUNDED {
            log2_real.exp2().ceil().log2()
        } else {
            log2_real
        };
        Self { n, log2_real, log2_codewords, method }
    }

    /// A bound whose M is a whole number already, given log₂ M.
    pub(crate) fn whole(n: usize, log2_codewords: f64, method: &'static str) -> Self {
        Self { n, log2_real: log2_codewords, log2_codewords, method }
    }

    /// The bound M* ≤ ⌊M⌋, for a code that is known to have at most M words, given ln M.
    pub(crate) fn rounded_down(n: usize, ln_size: f64, method: &'static str) -> Self {
        let log2 = (ln_size / LN_2).max(0.0);
        let whole = if log2 < LOG2_LARGEST_ROUNDED { log2.exp2().floor().log2() } else { log2 };
        Self::whole(n, whole, method)
    }

    /// log₂ ⌊2^bits⌋, where the logarithm of a whole number counts as exact.
    pub(crate) fn log2_floor(bits: f64) -> f64 {
        if bits >= LOG2_LARGEST_ROUNDED {
            return bits;
        }
        let nearest = bits.exp2().round();
        if nearest.log2() <= bits * (1.0 + 2.0 * f64::EPSILON) { nearest } else { nearest - 1.0 }
            .log2()
    }

    /// The same bound, as a case of a more general method.
    pub(crate) fn by(self, method: Method) -> Self {
        Self { method: method.text(), ..self }
    }

    /// The smaller of two bounds; of equals, this one.
    pub(crate) fn or_less(self, other: Self) -> Self {
        if other.log2_codewords < self.log2_codewords { other } else { self }
    }

    /// The larger of two bounds; of equals, this one.
    pub(crate) fn or_more(self, other: Self) -> Self {
        if other.log2_codewords > self.log2_codewords { other } else { self }
    }

    /// log₂ M for the real M that the inequality gives. An achievability is at least 0.
    pub fn log2_real(self) -> f64 {
        self.log2_real
    }

    /// log₂ ⌈M⌉, at least 0: the bound in bits per block, since M* is a whole number.
    pub fn log2_codewords(self) -> f64 {
        self.log2_codewords
    }

    /// log₂ ⌈M⌉ / n: the bound in bits per symbol.
    pub fn rate(self) -> f64 {
        self.log2_codewords / self.n as f64
    }

    /// What proves the bound, in a few words, such as "sphere covering".
    pub fn method(self) -> &'static str {
        self.method
    }
}

/// A bound with the numbers from which anyone can derive it again.
#[derive(Debug, Clone, PartialEq)]
pub struct Certified {
    bound: Bound,
    certificate: BTreeMap<usize, f64>,
}

impl Certified {
    pub(crate) fn new(bound: Bound, certificate: BTreeMap<usize, f64>) -> Self {
        Self { bound, certificate }
    }

    /// The bound.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// u for a converse, w for an achievability, keyed by the number of ones. Absent keys are 0,
    /// and w is to be divided by its sum.
    pub fn certificate(&self) -> &BTreeMap<usize, f64> {
        &self.certificate
    }
}
