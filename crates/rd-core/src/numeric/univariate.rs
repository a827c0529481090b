//! Searches along one real variable, for functions that are slow to evaluate and may be infinite.

/// Narrows the place where a falling function crosses 0, looking outward from `guess` in strides
/// that start at `stride`, but not past `limits`.
///
/// Returns (low, high), at most `tolerance` apart. Unless it is a limit, each end was evaluated:
/// the function is positive at low, and not at high.
pub(crate) fn crossing(
    mut function: impl FnMut(f64) -> f64,
    (guess, mut stride): (f64, f64),
    limits: (f64, f64),
    tolerance: f64,
) -> (f64, f64) {
    /// A smooth function is settled in this many steps. Later ones are of a kind that cannot stall.
    const BOLD_STEPS: usize = 7;
    let (mut low, mut high) = ((limits.0, f64::INFINITY), (limits.1, f64::NEG_INFINITY));
    let (mut x, mut last) = (guess.clamp(limits.0, limits.1), (f64::NAN, f64::NAN));
    let mut widths = [f64::INFINITY; 3];
    for step in 0.. {
        let value = function(x);
        let is_positive = value > 0.0;
        let (moved, kept) = if is_positive { (&mut low, &mut high) } else { (&mut high, &mut low) };
        *moved = (x, value);
        // The Illinois rule: an end that is kept twice running pulls half as hard.
        if step > 0 && (last.1 > 0.0) == is_positive {
            kept.1 /= 2.0;
        }
        let (width, middle) = (high.0 - low.0, f64::midpoint(low.0, high.0));
        if width <= tolerance || middle <= low.0 || middle >= high.0 {
            break;
        }
        let inside = |x: f64| x.max(low.0 + tolerance / 2.0).min(high.0 - tolerance / 2.0);
        let is_bracketed = (low.1 - high.1).is_finite();
        // The line through the last two points is the best guide, if it stays near.
        let ahead = x + (x - last.0) * value / (last.1 - value);
        let is_near =
            low.0 < ahead && ahead < high.0 && (is_bracketed || (ahead - x).abs() <= 3.0 * stride);
        let secant = low.0 + width * low.1 / (low.1 - high.1);
        last = (x, value);
        x = if is_near && step < BOLD_STEPS {
            inside(ahead)
        } else if !is_bracketed {
            stride *= 3.0;
            let step = (stride / 3.0).min(width / 2.0);
            if is_positive { x + step } else { x - step }
        } else if secant.is_finite() && width <= widths[0] / 2.0 {
            inside(secant)
        } else {
            middle
        };
        widths = [widths[1], widths[2], width];
    }
    (low.0, high.0)
}

/// The place and value of the least of a function with one valley, by golden section.
pub(crate) fn minimum(
    mut function: impl FnMut(f64) -> f64,
    (mut low, mut high): (f64, f64),
    tolerance: f64,
) -> (f64, f64) {
    /// (3 − √5)/2.
    const GOLDEN_SHARE: f64 = 0.381_966_011_250_105;
    /// Enough to shrink any range to its last place.
    const MAX_STEPS: usize = 80;
    let first = high - GOLDEN_SHARE * (high - low);
    let mut best = (first, function(first));
    for _ in 0..MAX_STEPS {
        if high - low <= tolerance {
            break;
        }
        let far = if best.0 - low > high - best.0 { low } else { high };
        let x = best.0 + GOLDEN_SHARE * (far - best.0);
        let mut other = (x, function(x));
        if other.1 < best.1 {
            std::mem::swap(&mut best, &mut other);
        }
        if other.0 < best.0 { low = other.0 } else { high = other.0 }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossing_is_bracketed_in_few_steps() {
        let mut steps = 0;
        let function = |x: f64| {
            steps += 1;
            2.0 - x * x
        };
        let (low, high) = crossing(function, (1.0, 0.1), (0.0, 1e6), 1e-12);
        assert!(low * low < 2.0 && high * high >= 2.0 && high - low <= 1e-12);
        assert!(steps < 20, "{steps}");
    }

    #[test]
    fn a_function_of_one_sign_ends_at_the_limit() {
        assert_eq!(crossing(|_| 1.0, (1.0, 0.1), (0.0, 5.0), 1e-9).1, 5.0);
        assert_eq!(crossing(|_| f64::NEG_INFINITY, (1.0, 0.1), (0.0, 5.0), 1e-9).0, 0.0);
    }

    #[test]
    fn a_valley_is_found() {
        assert!((minimum(|x| (x - 0.3).abs(), (0.0, 2.0), 1e-9).0 - 0.3).abs() < 1e-9);
    }
}
