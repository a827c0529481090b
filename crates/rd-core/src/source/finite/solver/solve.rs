//! Points of R(D), each with a duality gap that bounds its error.

use std::f64::consts::LN_2;

use ndarray::Array1;

use super::kernel::Kernel;
use super::objective::Objective;
use super::{FiniteSource, Solution};
use crate::numeric::simplex::{largest, maximise};
use crate::{Error, Slope};

/// The gap that the search aims for, in nats, times the scale of the objective.
const AIM: f64 = 1e-14;
/// The gap beyond which a point is refused, likewise.
const TOLERANCE: f64 = 1e-10;

impl FiniteSource {
    /// The point of R(D) at which the curve has this slope, with a gap under 1e-9 bit. If a whole
    /// straight piece has it, some point of the piece.
    ///
    /// Every slope up to the curve's last one leads to its corner at [`Self::max_distortion`].
    /// There a constant guess is optimal, and the solution has slope, ȷ and V all 0.
    ///
    /// # Errors
    /// [`Error::NotConverged`], if the gap could not be closed.
    pub fn at_slope(&self, slope: Slope) -> Result<Solution, Error> {
        if self.is_guess_optimal(slope.nats()) {
            Ok(self.constant_guess())
        } else {
            self.solve(Objective::at_slope(self, slope.nats()))
        }
    }

    /// The point of R(D) at this mean distortion, with a gap under 1e-9 bit. Past the end of the
    /// curve the channel has less distortion than was allowed.
    ///
    /// # Errors
    /// [`Error::Unreachable`] below [`Self::min_distortion`]; [`Error::NotConverged`], if the gap
    /// could not be closed.
    pub fn at_distortion(&self, distortion: f64) -> Result<Solution, Error> {
        if !distortion.is_finite() {
            return Err(Error::out_of_range("the distortion", "a finite number", distortion));
        }
        let least = self.min_distortion();
        let rounding = 4.0 * f64::EPSILON * distortion.abs().max(self.floor_size());
        let extra = distortion - least;
        if extra < -rounding {
            Err(Error::Unreachable { requested: distortion, least })
        } else if extra >= self.best_guess().1 - rounding {
            Ok(self.constant_guess())
        } else if extra <= rounding {
            self.solve(Objective::at_slope(self, f64::INFINITY))
        } else {
            self.solve(Objective::at_extra_distortion(self, extra))
        }
    }

    /// Whether c(y) ≤ 1 shows that nothing beats the best constant guess. This settles tiny and
    /// critical slopes exactly, where a search could only come close.
    fn is_guess_optimal(&self, slope: f64) -> bool {
        let (guess, cost) = self.best_guess();
        let holds_against = |rival| {
            let gains = self.extra.column(guess).into_iter().zip(rival).map(
                |(&ours, &theirs): (&f64, &f64)| match ours - theirs {
                    0.0 => 0.0,
                    f64::NEG_INFINITY => -1.0,
                    saved => (slope * saved).exp_m1(),
                },
            );
            let gain = self.mean(gains.clone());
            gain.is_finite() && gain <= 4.0 * f64::EPSILON * self.mean(gains.map(f64::abs))
        };
        cost.is_finite() && self.extra.columns().into_iter().all(holds_against)
    }

    fn constant_guess(&self) -> Solution {
        let guess = self.best_guess().0;
        let law = Array1::from_shape_fn(self.extra.ncols(), |y| f64::from(y == guess));
        let mut solution = Kernel::new(self, 0.0).solution(&law, 0);
        (solution.point.rate, solution.point.gap) = (0.0, 0.0);
        solution.reproduction = law.to_vec();
        solution
    }

    fn solve(&self, mut objective: Objective) -> Result<Solution, Error> {
        let (law, steps) = maximise(&mut objective, self.uniform_law(), AIM);
        self.certify(objective, law, steps)
    }

    /// The solution that `law` gives, if its gap is within the tolerance.
    fn certify(
        &self,
        mut objective: Objective,
        law: Array1<f64>,
        steps: usize,
    ) -> Result<Solution, Error> {
        let mut gap = f64::INFINITY;
        let pruned = self.without_unused(&mut objective, &law);
        // Near D_max the distortion hardly depends on the slope, so its fit is noisy. Any slope
        // gives a true gap, and a slightly lower one can give a small one.
        let eased = (5..12).rev().map(|digits| (&law, 10_f64.powi(-digits)));
        for (candidate, easing) in [(&pruned, 0.0), (&law, 0.0)].into_iter().chain(eased) {
            if easing > 0.0 {
                objective.ease_slope(easing);
            }
            let kernel = objective.kernel(candidate);
            let solution = kernel.solution(candidate, steps);
            let objective_error = largest(&self.pmf.dot(&kernel.advantage(candidate)));
            let allowed = TOLERANCE * objective.scale();
            if objective_error <= allowed
                && solution.gap() * LN_2 <= allowed
                && objective.is_met(&solution)
            {
                return Ok(solution);
            }
            gap = gap.min(solution.gap().max(objective_error / LN_2));
        }
        Err(Error::NotConverged { gap, iterations: steps })
    }

    /// Sets to zero the symbols that only the search's barrier kept alive.
    fn without_unused(&self, objective: &mut Objective, law: &Array1<f64>) -> Array1<f64> {
        let excess = self.pmf.dot(&objective.kernel(law).advantage(law));
        let scale = objective.scale();
        let unused = |y: usize| law[y] < 1e-12 && excess[y] < -1e-6 * scale;
        let kept = Array1::from_shape_fn(law.len(), |y| if unused(y) { 0.0 } else { law[y] });
        let sum = kept.sum();
        kept / sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_short_of_the_tolerance_is_an_error() {
        let source = FiniteSource::hamming(&[0.7, 0.3]).unwrap();
        // The optimal law at D = 0.1 is (0.75, 0.25).
        let certify = |one: f64| {
            source.certify(
                Objective::at_extra_distortion(&source, 0.1),
                ndarray::arr1(&[1.0 - one, one]),
                7,
            )
        };
        assert!(certify(0.25).is_ok());
        assert!(
            matches!(certify(0.250_001), Err(Error::NotConverged { gap, iterations: 7 }) if gap > 1e-9)
        );
    }
}
