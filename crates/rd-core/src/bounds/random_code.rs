//! How many random codewords leave at most ε of the mass uncovered.

use super::space::Space;
use crate::log_space::{Chance, ln_sum};

/// Source words that one random codeword covers with the same probability b.
pub(super) struct Class {
    pub(super) ln_mass: f64,
    pub(super) covered: Chance,
}

/// ln of the least M ≥ 1 with Σ mass · (1 − b)^M ≤ ε, rounded up; infinite if there is none.
pub(super) fn ln_least_size(space: &Space, classes: &[Class]) -> f64 {
    // M overflows near n = 2400, so (1 − b)^M is exp(−exp(ln M + ln h)).
    let terms: Vec<(f64, f64)> = classes
        .iter()
        .map(|class| {
            let ln_hazard = class.covered.ln_hazard();
            let safe = ln_hazard - 3.0 * space.rounding - 1e-14 * (-ln_hazard).max(0.0);
            (class.ln_mass + 2.0 * space.rounding, safe)
        })
        .collect();
    let suffices = |ln_size: f64| {
        let failures =
            terms.iter().map(|&(ln_mass, ln_hazard)| ln_mass - (ln_size + ln_hazard).exp());
        ln_sum(failures) <= space.ln_epsilon
    };
    if suffices(0.0) {
        return 0.0;
    }
    let hardest =
        terms.iter().map(|term| -term.1).filter(|cost| cost.is_finite()).fold(0.0, f64::max);
    let (mut low, mut high) = (0.0, hardest + 8.0);
    if !suffices(high) {
        return f64::INFINITY;
    }
    while high - low > 1e-11 + 1e-15 * high {
        let middle = f64::midpoint(low, high);
        if suffices(middle) { high = middle } else { low = middle }
    }
    high
}
