//! Numbers as the figures print them, for text that must agree with a figure.

pub(crate) use rd_chart::number::extent;
pub use rd_chart::number::{parameter, plain, result, round};
use rd_core::Side;

/// `$symbol = value$`.
pub(crate) fn equation(symbol: &str, value: f64) -> String {
    format!("${symbol} = {}$", parameter(value))
}

/// The greatest of some values, or 0.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// A bound, rounded to its safe side at the four digits at which text quotes it.
pub(crate) fn outward(bound: f64, side: Side) -> f64 {
    let has_decimals = (10.0..1e12).contains(&bound.abs());
    let nearest = if has_decimals { (bound * 100.0).round() / 100.0 } else { round(bound, 4) };
    let unit = if has_decimals { 0.01 } else { 10_f64.powf(bound.abs().log10().floor() - 3.0) };
    match side {
        Side::Converse if nearest > bound => round(nearest - unit, 14),
        Side::Achievability if nearest < bound => round(nearest + unit, 14),
        _ => nearest,
    }
}

/// Text that a label shows as it is, if the fonts can draw it.
pub(crate) fn verbatim(text: &str) -> Option<String> {
    // A backslash would take the one that escapes a dollar sign for its own.
    let escaped = text.replace("\\$", "\\ $").replace('$', "\\$");
    rd_chart::Label::check(&escaped).ok().map(|()| escaped)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_bounds_are_still_bounds() {
        for (bound, rounded) in [
            (5.55459, [5.554, 5.555]),
            (860.9716, [860.97, 860.98]),
            (0.0, [0.0, 0.0]),
            (0.423428, [0.4234, 0.4235]),
            (0.07, [0.07, 0.07]),
            (5.99044e14, [5.99e14, 5.991e14]),
            (1.23456e-200, [1.234e-200, 1.235e-200]),
            (-0.12345, [-0.1235, -0.1234]),
        ] {
            assert_eq!(Side::BOTH.map(|side| outward(bound, side)), rounded);
        }
    }
}
