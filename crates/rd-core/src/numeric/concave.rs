//! Bounds on a function whose logarithm is concave, and so is above its chords and under its tangents.

use std::sync::LazyLock;

use statrs::distribution::{ContinuousCDF, Normal};

use super::log_space::{LN_ZERO, ln_sum};

/// The ends of so many equal pieces of a range.
pub(crate) fn evenly((first, last): (f64, f64), pieces: usize) -> Vec<f64> {
    let inner = (0..pieces).map(|i| first + (last - first) * i as f64 / pieces as f64);
    inner.chain([last]).collect()
}

/// These values, with the chord between each two cut into so many equal pieces.
pub(crate) fn along_chords(values: &[f64], cuts: usize) -> Vec<f64> {
    let chords = values.windows(2).flat_map(|ends| {
        (0..cuts).map(move |cut| match cut as f64 / cuts as f64 {
            0.0 => ends[0],
            share => (1.0 - share) * ends[0] + share * ends[1],
        })
    });
    chords.chain(values.last().copied()).collect()
}

/// ln of the integral of the exponential whose logarithms at the ends of a piece are these.
pub(crate) fn ln_chord_integral(width: f64, [first, second]: [f64; 2]) -> f64 {
    if first.min(second) == LN_ZERO {
        return LN_ZERO;
    }
    let fall = (first - second).abs();
    first.max(second) + (width * if fall > 0.0 { -(-fall).exp_m1() / fall } else { 1.0 }).ln()
}

/// An upper bound on ln of the integral from 0 to ∞. `tangent` gives the function's logarithm and
/// its slope. For a bell of about this centre and deviation, it is high by about 3e-4.
pub(crate) fn ln_integral_above(
    tangent: impl Fn(f64) -> (f64, f64),
    centre: f64,
    deviation: f64,
) -> f64 {
    const TANGENTS: usize = 64;
    /// Spaced as the cube root of a normal density, which gives the least error.
    static PLACES: LazyLock<[f64; TANGENTS]> = LazyLock::new(|| {
        let quantile = |i| Normal::standard().inverse_cdf((i as f64 + 0.5) / TANGENTS as f64);
        std::array::from_fn(|i| 3_f64.sqrt() * quantile(i))
    });
    let places = PLACES.map(|z| centre + z * deviation);
    let places = &places[places.partition_point(|&x| x <= 0.0)..];
    let mut start = 0.0;
    ln_sum(places.iter().enumerate().map(|(i, &x)| {
        let (value, slope) = tangent(x);
        let at = |place: f64| value + slope * (place - x);
        let Some(&next) = places.get(i + 1) else {
            return if slope < 0.0 { at(start) - (-slope).ln() } else { f64::INFINITY };
        };
        let end = f64::midpoint(x, next);
        let start = std::mem::replace(&mut start, end);
        ln_chord_integral(end - start, [at(start), at(end)])
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tangents_bound_the_gamma_integral_from_above() {
        // The integral of x⁴⁰ e^(−x) is 40!.
        let found = ln_integral_above(|x| (40.0 * x.ln() - x, 40.0 / x - 1.0), 40.0, 6.3);
        let excess = found - (1..=40).map(|k| f64::from(k).ln()).sum::<f64>();
        assert!((0.0..5e-4).contains(&excess), "{excess}");
    }
}
