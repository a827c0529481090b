//! The approximation of the least rate, solved for each quantity.

use super::Question;
use crate::approximation::q_function;
use crate::numeric::univariate::crossing;
use crate::{
    BlockLength, Criterion, CriterionKind, DistortionLevel, Epsilon, Limit, design_length,
};

/// The tolerance on the logarithm of what is solved for.
const TOLERANCE: f64 = 1e-11;

impl Question {
    fn third_term(&self, n: f64) -> f64 {
        let applies = self.has_third_order && self.criterion == CriterionKind::Excess;
        if applies { n.log2() / (2.0 * n) } else { 0.0 }
    }

    pub(super) fn approximate_rate(
        &self,
        limit: Limit,
        n: f64,
        criterion: Criterion,
    ) -> Option<f64> {
        let raised = Limit::new(limit.rate + self.third_term(n), limit.dispersion);
        limit.is_finite().then(|| raised.approximation_at(n, criterion))
    }

    pub(super) fn approximate_epsilon(
        &self,
        limit: Limit,
        n: BlockLength,
        rate: f64,
    ) -> Option<f64> {
        let n = n.get() as f64;
        if !limit.is_finite() || limit.rate == 0.0 {
            return None;
        }
        if self.criterion == CriterionKind::Excess {
            let spare = rate - limit.rate - self.third_term(n);
            return (limit.dispersion > 0.0)
                .then(|| q_function(spare * (n / limit.dispersion).sqrt()));
        }
        let over = |ln_epsilon: f64| {
            let criterion = self.criterion.with(Epsilon::new(ln_epsilon.exp()).ok())?;
            Some(self.approximate_rate(limit, n, criterion)? - rate)
        };
        root(over, -1.0, (Epsilon::MIN.ln() + 1.0, Epsilon::MAX.ln() - TOLERANCE)).map(f64::exp)
    }

    pub(super) fn approximate_length(
        &self,
        limit: Limit,
        criterion: Criterion,
        rate: f64,
    ) -> Option<f64> {
        match criterion {
            // The rate of such a code rises with the length, so no length is the least.
            Criterion::Variable(_) => None,
            Criterion::Excess(epsilon) if !self.has_third_order => {
                design_length(limit.dispersion, epsilon, rate - limit.rate)
                    .filter(|_| limit.is_finite())
            }
            // log₂(n)/n falls from n = e on.
            _ => {
                let over =
                    |ln_n: f64| Some(self.approximate_rate(limit, ln_n.exp(), criterion)? - rate);
                root(over, 5.0, (1.0, 40.0)).map(f64::exp).filter(|_| rate > limit.rate)
            }
        }
    }

    /// `asymptote` is D(R), from which the search starts.
    pub(super) fn approximate_distortion(
        &self,
        (n, criterion): (BlockLength, Criterion),
        rate: f64,
        asymptote: f64,
    ) -> Option<f64> {
        let (least, most) = self.source.distortion_range();
        let span = most.min(self.source.cost_range().1) - least;
        let distortion = |ln_share: f64| least + span * ln_share.exp();
        let over = |ln_share: f64| {
            let limit = self.source.limit(DistortionLevel::new(distortion(ln_share)).ok()?).ok()?;
            Some(self.approximate_rate(limit, n.get() as f64, criterion)? - rate)
        };
        // V drops to 0 at D_max, and the approximation with it, so the search stops short of there.
        let guess = ((asymptote - least) / span).max(f64::MIN_POSITIVE).ln();
        (span > 0.0).then(|| root(over, guess, (-700.0, -1e-9)))?.map(distortion)
    }
}

/// Where a falling function crosses 0, if it does so within the limits.
fn root(function: impl Fn(f64) -> Option<f64>, guess: f64, limits: (f64, f64)) -> Option<f64> {
    let value = |x: f64| function(x).unwrap_or(f64::INFINITY);
    let (low, high) = crossing(value, (guess, 0.1), limits, TOLERANCE);
    (limits.0 < low && high < limits.1 && function(low).is_some()).then_some(high)
}
