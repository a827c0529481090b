//! Numbers as the calculator prints them. Given back as an input, each means what it meant.

use rd_core::{BlockLength, Distortion, DistortionLevel};
use rd_plot::number::{plain, round};

/// Six significant digits, and every digit before the point.
pub(super) fn six_digits(value: f64) -> String {
    plain(if value.abs() >= 1e5 { value.round() } else { round(value, 6) })
}

/// The way in which a bound is rounded, so that what is printed is still a bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rounding {
    Down,
    Up,
}

/// `value` to so many decimals.
pub(super) fn decimals(value: f64, decimals: usize, rounding: Rounding) -> String {
    let nearest: f64 = format!("{value:.decimals$}").parse().unwrap_or(value);
    let unit = 10_f64.powi(-(decimals as i32));
    let rounded = match rounding {
        Rounding::Down if nearest > value => nearest - unit,
        Rounding::Up if nearest < value => nearest + unit,
        _ => nearest,
    };
    format!("{rounded:.decimals$}")
}

/// `value` to six significant digits.
pub(super) fn six_digits_outward(value: f64, rounding: Rounding) -> String {
    let nearest = round(value, 6);
    let unit = 10_f64.powf(value.abs().log10().floor() - 5.0);
    plain(match rounding {
        Rounding::Down if nearest > value => round(nearest - unit, 6),
        Rounding::Up if nearest < value => round(nearest + unit, 6),
        _ => nearest,
    })
}

/// The distortion at which a block of length `n` may have `radius` errors, and no more.
pub(super) fn share_of_errors(radius: usize, n: usize) -> String {
    // With as many decimals as n has digits, rounding up adds less than one error.
    let text = decimals(radius as f64 / n as f64, (n.ilog10() as usize + 1).max(6), Rounding::Up);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// A distortion as a float for JSON. The nearest float to a fraction such as 1/3 may lie under it,
/// and a reader that takes ⌊nD⌋ exactly would then allow one error too few.
pub(super) fn distortion_as_float(distortion: DistortionLevel) -> f64 {
    if distortion.to_string().contains('/') { distortion.get().next_up() } else { distortion.get() }
}

/// Likewise, the float for a share of errors in a block of length `n`.
pub(super) fn share_as_float(share: f64, n: BlockLength) -> f64 {
    let is_under = Distortion::new(share).is_ok_and(|it| it.rounded_up(n).is_some());
    if is_under { share.next_up() } else { share }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_rounded_outward_unless_it_is_exact() {
        let both = |value| [Rounding::Down, Rounding::Up].map(|way| decimals(value, 3, way));
        assert_eq!(both(47.18565), ["47.185", "47.186"]);
        assert_eq!(both(0.07), ["0.070", "0.070"]);
        assert_eq!(both(0.0), ["0.000", "0.000"]);
        let both = |value| [Rounding::Down, Rounding::Up].map(|way| six_digits_outward(value, way));
        assert_eq!(both(-0.123_456_7), ["-0.123457", "-0.123456"]);
        assert_eq!(both(9.999_999), ["9.99999", "10"]);
        assert_eq!(both(0.25), ["0.25", "0.25"]);
    }

    #[test]
    fn a_printed_share_keeps_its_radius() {
        for n in [1, 3, 878, 99_999, 999_983, 1_000_000] {
            for radius in (0..=n).step_by(n / 500 + 1) {
                let length = BlockLength::new(n).unwrap();
                let float = share_as_float(radius as f64 / n as f64, length).to_string();
                for text in [share_of_errors(radius, n), float] {
                    assert_eq!(text.parse::<Distortion>().unwrap().radius(length), radius, "{n}");
                }
            }
        }
    }
}
