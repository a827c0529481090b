use std::collections::BTreeMap;
use std::f64::consts::LN_2;

/// A lower or upper bound on the number of codewords M*.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bound {
    n: usize,
    log2_real: f64,
}

impl Bound {
    pub(super) fn new(n: usize, ln_size: f64) -> Self {
        Self { n, log2_real: ln_size / LN_2 }
    }

    /// log₂ M for the real M that the inequality gives. An achievability is at least 0.
    pub fn log2_real(self) -> f64 {
        self.log2_real
    }

    /// log₂ ⌈M⌉, at least 0: the bound in bits per block, since M* is a whole number.
    pub fn log2_codewords(self) -> f64 {
        if self.log2_real <= 0.0 {
            0.0
        } else if self.log2_real < 50.0 {
            self.log2_real.exp2().ceil().log2()
        } else {
            // One codeword is far less than the allowance for rounding that M already holds.
            self.log2_real
        }
    }

    /// log₂ ⌈M⌉ / n: the bound in bits per symbol.
    pub fn rate(self) -> f64 {
        self.log2_codewords() / self.n as f64
    }
}

/// A bound with the numbers from which anyone can derive it again.
#[derive(Debug, Clone, PartialEq)]
pub struct Certified {
    bound: Bound,
    certificate: BTreeMap<usize, f64>,
}

impl Certified {
    pub(super) fn new(bound: Bound, certificate: BTreeMap<usize, f64>) -> Self {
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
