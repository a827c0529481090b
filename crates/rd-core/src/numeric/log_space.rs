//! Arithmetic on natural logarithms, for quantities far outside the range of a float.

use std::f64::consts::LN_2;
use std::ops::Range;

pub(crate) const LN_ZERO: f64 = f64::NEG_INFINITY;

/// A term this many nats under the largest cannot change a sum of a million.
const INVISIBLE: f64 = 52.0;

/// ln Σ exp(term).
pub(crate) fn ln_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (mut largest, mut sum) = (LN_ZERO, 0.0);
    for term in terms {
        if term > largest {
            sum = sum * (largest - term).exp() + 1.0;
            largest = term;
        } else if term > largest - INVISIBLE {
            sum += (term - largest).exp();
        }
    }
    largest + f64::ln(sum)
}

/// ln max(0, eᵃ − eᵇ).
pub(crate) fn ln_difference(a: f64, b: f64) -> f64 {
    if a <= b {
        LN_ZERO
    } else if b - a > -LN_2 {
        a + (-(b - a).exp_m1()).ln()
    } else {
        a + (-(b - a).exp()).ln_1p()
    }
}

/// A running sum of terms that are given by their logarithms.
pub(crate) struct Total {
    ln_largest: f64,
    /// The sum over its largest term.
    ratio: f64,
}

impl Total {
    pub(crate) fn new() -> Self {
        Self { ln_largest: LN_ZERO, ratio: 0.0 }
    }

    /// ln of the sum of the first k terms, for each k from 0 up.
    pub(crate) fn running(ln_terms: impl Iterator<Item = f64>) -> Vec<f64> {
        let sums = ln_terms.scan(Self::new(), |total, ln_term| {
            total.add(ln_term);
            Some(total.ln())
        });
        [LN_ZERO].into_iter().chain(sums).collect()
    }

    pub(crate) fn add(&mut self, ln_term: f64) {
        if ln_term > self.ln_largest {
            self.ratio = self.ratio * (self.ln_largest - ln_term).exp() + 1.0;
            self.ln_largest = ln_term;
        } else if ln_term.is_finite() {
            self.ratio += (ln_term - self.ln_largest).exp();
        }
    }

    pub(crate) fn ln(&self) -> f64 {
        self.ln_largest + self.ratio.ln()
    }
}

/// A probability held by whichever side is small, so that both it and its complement are accurate.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Chance {
    /// The logarithm of the probability.
    Of(f64),
    /// The logarithm of its complement.
    Against(f64),
}

impl Chance {
    pub(crate) const NEVER: Self = Self::Of(LN_ZERO);
    pub(crate) const ALWAYS: Self = Self::Against(LN_ZERO);

    /// Takes the probability, and asks for the complement only if that is the small side.
    pub(crate) fn from_sides(ln: f64, ln_complement: impl FnOnce() -> f64) -> Self {
        if ln < -LN_2 { Self::Of(ln) } else { Self::Against(ln_complement()) }
    }

    pub(crate) fn complement(self) -> Self {
        match self {
            Self::Of(ln) => Self::Against(ln),
            Self::Against(ln) => Self::Of(ln),
        }
    }

    pub(crate) fn ln(self) -> f64 {
        match self {
            Self::Of(ln) => ln,
            Self::Against(ln) => ln_difference(0.0, ln),
        }
    }

    /// ln h, where M independent tries all fail with probability exp(−M h).
    pub(crate) fn ln_hazard(self) -> f64 {
        match self {
            Self::Of(ln) if ln < -INVISIBLE => ln,
            _ => (-self.complement().ln()).ln(),
        }
    }
}

/// The first index at which `holds` turns true, or the end of the range.
pub(crate) fn first_where(range: Range<usize>, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut low, mut high) = (range.start, range.end);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

/// As [`first_where`], in few steps if the answer is near `guess`.
pub(crate) fn first_near(
    guess: usize,
    range: Range<usize>,
    mut holds: impl FnMut(usize) -> bool,
) -> usize {
    let (Range { start: mut low, end: mut high }, mut probe, mut stride) = (range, guess, 1);
    while low < high {
        probe = probe.clamp(low, high - 1);
        let (held, reach) = (holds(probe), stride.min((high - low).div_ceil(4)));
        (low, high, probe) = if held {
            (low, probe, probe.saturating_sub(reach))
        } else {
            (probe + 1, high, probe + reach)
        };
        stride = reach * 2;
    }
    low
}
