//! D(R), the inverse of R(D).

use super::{FiniteSource, Solution};
use crate::{Error, Slope};

/// Rates this close, in bits, cannot be told apart by the solver's guarantee.
const GAP: f64 = 1e-9;
/// Each slope that is tried is this many times the last, or that share of it.
const SLOPE_RATIO: f64 = 4.0;
/// Enough to cross any range of costs, or to halve the distance down to rounding.
const MAX_STEPS: usize = 400;

impl FiniteSource {
    /// The point of R(D) with the least distortion that `rate` bits per symbol allow. From the
    /// top of the curve on, that is [`Self::min_distortion`], and the channel has less rate than
    /// was allowed.
    ///
    /// ```
    /// let coin = rd_core::FiniteSource::hamming(&[0.5, 0.5])?;
    /// assert!((coin.at_rate(0.5)?.distortion() - 0.110028).abs() < 1e-6);
    /// # Ok::<(), rd_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `rate` is negative, or too low to avoid the forbidden pairs; [`Error::NotConverged`], if
    /// a gap could not be closed.
    pub fn at_rate(&self, rate: f64) -> Result<Solution, Error> {
        let end = self.at_slope(Slope(0.0))?;
        if !(rate >= 0.0 && rate >= end.rate() - GAP) {
            let allowed = match end.rate() {
                least if least > GAP => {
                    format!("at least {least:.9}, which avoiding the forbidden pairs takes")
                }
                _ => "0 or more".into(),
            };
            return Err(Error::out_of_range("the rate", allowed, rate));
        }
        let top = self.at_slope(Slope(f64::INFINITY))?;
        if rate >= top.rate() - top.gap() - f64::EPSILON * rate {
            return Ok(if top.distortion() < end.distortion() { top } else { end });
        }
        if rate <= end.rate() && self.max_distortion().is_finite() {
            return Ok(end);
        }
        self.descend(self.point_above(rate)?, rate.max(end.rate()))
    }

    /// A point with at least this rate, and not much steeper than it need be.
    fn point_above(&self, rate: f64) -> Result<Solution, Error> {
        let mut costs: Vec<f64> = self.extra.iter().copied().filter(|d| d.is_normal()).collect();
        costs.sort_by(f64::total_cmp);
        let mut slope = costs.get(costs.len() / 2).map_or(1.0, |median| median.recip());
        let mut point = self.at_slope(Slope(slope))?;
        let starts_above = point.rate() >= rate;
        for _ in 0..MAX_STEPS {
            slope *= if starts_above { SLOPE_RATIO.recip() } else { SLOPE_RATIO };
            let next = self.at_slope(Slope(slope))?;
            if starts_above && next.rate() <= rate + GAP {
                break;
            }
            point = next;
            if !starts_above && point.rate() >= rate {
                break;
            }
        }
        Ok(point)
    }

    /// Newton's method. The curve is convex, so from above the steps never pass the answer.
    fn descend(&self, mut point: Solution, rate: f64) -> Result<Solution, Error> {
        for _ in 0..MAX_STEPS {
            let excess = point.rate() - rate;
            let distortion = point.distortion() + excess / point.slope().bits();
            if excess <= point.gap() || !(distortion > point.distortion() && distortion.is_finite())
            {
                break;
            }
            match self.at_distortion(distortion) {
                Ok(next) if next.rate() < point.rate() => point = next,
                // Rounding has taken over, as it does just before the end of the curve.
                _ => break,
            }
        }
        match (point.rate() - rate).abs() {
            gap if gap > GAP => Err(Error::NotConverged { gap, iterations: point.iterations() }),
            _ => Ok(point),
        }
    }
}
