//! The function of the reproduction law q whose maximum gives a point of R(D).
//!
//! At a slope s it is Σ P(x) ln Z(x). At a distortion D it is the least over s of that plus sD:
//! still concave, and on a straight piece of the curve its maximum mixes the two ends by itself.

use ndarray::{Array1, Axis, Zip};

use super::kernel::Kernel;
use super::{FiniteSource, Solution};
use crate::numeric::simplex::{Concave, Expansion};

pub(super) struct Objective<'a> {
    kernel: Kernel<'a>,
    /// The distortion above the least that the slope must follow, if it is not fixed.
    target: Option<f64>,
    /// The law to which the slope was last fitted.
    fitted: Array1<f64>,
}

impl<'a> Objective<'a> {
    pub(super) fn at_slope(source: &'a FiniteSource, slope: f64) -> Self {
        Self { kernel: Kernel::new(source, slope), target: None, fitted: Array1::zeros(0) }
    }

    pub(super) fn at_extra_distortion(source: &'a FiniteSource, extra: f64) -> Self {
        Self { target: Some(extra), ..Self::at_slope(source, 0.0) }
    }

    /// The kernel whose channel from `law` meets the target.
    pub(super) fn kernel(&mut self, law: &Array1<f64>) -> &Kernel<'a> {
        if let Some(target) = self.target.filter(|_| self.fitted != law) {
            self.fit_slope(law, target);
            self.fitted = law.clone();
        }
        &self.kernel
    }

    /// Newton's method on ln D(s), which falls with s, inside a shrinking bracket.
    fn fit_slope(&mut self, law: &Array1<f64>, target: f64) {
        let source = self.kernel.source;
        let (mut low, mut high) = (None, f64::INFINITY);
        for _ in 0..200 {
            let slope = self.kernel.slope;
            let (means, variances) = self.kernel.moments(law);
            let (mean, variance) = (source.mean(means), source.mean(variances));
            if (mean - target).abs() <= 2e-15 * target || (slope == 0.0 && mean < target) {
                return;
            }
            if mean > target {
                low = Some(slope)
            } else {
                high = slope
            }
            let newton = slope + (mean / target).min(f64::MAX).ln() * mean / variance;
            let next = match low {
                None if newton > 0.0 => newton,
                None => 0.0,
                Some(low) if newton > low && newton < high => newton,
                Some(low) if high.is_finite() && low > 0.0 => low.sqrt() * high.sqrt(),
                Some(_) if high.is_finite() => high / 16.0,
                Some(_) => return,
            };
            if (newton - slope).abs() <= 1e-15 * slope {
                return;
            }
            if (next - slope).abs() <= 1e-15 * slope {
                break;
            }
            self.kernel = Kernel::new(source, next);
        }
        // D(s) jumps where a weight underflows to 0. Past the jump it is under the target.
        if high.is_finite() {
            self.kernel = Kernel::new(source, high);
        }
    }

    /// Lowers the slope by a share of itself, until the law changes.
    pub(super) fn ease_slope(&mut self, share: f64) {
        if self.target.is_some() {
            self.kernel = Kernel::new(self.kernel.source, self.kernel.slope * (1.0 - share));
        }
    }

    /// Whether the solution has the distortion that was asked for, if one was.
    pub(super) fn is_met(&self, solution: &Solution) -> bool {
        self.target.is_none_or(|extra| {
            let source = self.kernel.source;
            let over = solution.distortion() - (source.min_distortion() + extra);
            let allowed = 8.0 * f64::EPSILON * source.floor_size() + 1e-12 * extra;
            // The curve is convex, so unused distortion is worth at most this many nats.
            let forgone = self.kernel.slope * -over;
            over <= allowed && (over >= -allowed || forgone <= f64::EPSILON)
        })
    }

    /// The size of the objective's variations: about s times a typical distortion, and at most 1.
    pub(super) fn scale(&self) -> f64 {
        let source = self.kernel.source;
        let widest =
            source.extra.rows().into_iter().map(|row| row.fold(0.0, |most: f64, &d| most.max(d)));
        // Where a pair is forbidden, or nothing costs anything, the product is ∞, NaN or 0.
        Some(self.kernel.slope * source.mean(widest))
            .filter(|&scale| scale > 0.0 && scale < 1.0)
            .unwrap_or(1.0)
    }
}

impl Concave for Objective<'_> {
    fn fineness(&self) -> f64 {
        let rarest =
            self.kernel.source.pmf.iter().filter(|&&p| p > 0.0).fold(1.0, |a: f64, &b| a.min(b));
        (1e4 * rarest).clamp(1e-11, 1.0)
    }

    fn value(&mut self, law: &Array1<f64>) -> f64 {
        let target = self.target;
        let kernel = self.kernel(law);
        kernel.source.mean(kernel.ln_partition(law))
            + target.map_or(0.0, |extra| kernel.slope * extra)
    }

    fn expand(&mut self, law: &Array1<f64>) -> Expansion {
        let slope_follows = self.target.is_some();
        let kernel = self.kernel(law);
        let source = kernel.source;
        let advantage = kernel.advantage(law);
        let excess = source.pmf.dot(&advantage);
        let mut curvature = ndarray::Array2::zeros((advantage.nrows() + 1, advantage.ncols()));
        let (mut symbols, mut coupling) = curvature.view_mut().split_at(Axis(0), advantage.nrows());
        symbols.assign(&(&advantage * &source.pmf.mapv(f64::sqrt).insert_axis(Axis(1))));
        if slope_follows && kernel.slope > 0.0 {
            // Letting s follow q adds (∂c/∂s)(∂c/∂s)ᵀ / Var d to the curvature.
            let (means, variances) = kernel.moments(law);
            let deviation = source.mean(variances).sqrt().max(f64::MIN_POSITIVE);
            for (x, &p) in source.pmf.indexed_iter().filter(|&(_, &p)| p > 0.0) {
                Zip::from(coupling.row_mut(0))
                    .and(&kernel.relative_weights(x, law))
                    .and(source.extra.row(x))
                    .for_each(|sum, &weight, &d| {
                        if weight > 0.0 {
                            *sum += p * weight * (means[x] - d) / deviation;
                        }
                    });
            }
        }
        Expansion { excess, curvature, scale: self.scale() }
    }
}
