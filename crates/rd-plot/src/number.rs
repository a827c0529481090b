//! Numbers as the figures print them, for text that must agree with a figure.

use rd_chart::number::decimals;
pub(crate) use rd_chart::number::extent;
pub use rd_chart::number::{parameter, plain, result, round};

/// `$symbol = value$`.
pub(crate) fn equation(symbol: &str, value: f64) -> String {
    format!("${symbol} = {}$", parameter(value))
}

/// The greatest of some values, or 0.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// A lower and an upper bound, rounded apart to the four digits at which text quotes them.
pub(crate) fn outward([lower, upper]: [f64; 2]) -> [f64; 2] {
    let rounded = |x: f64, direction: fn(f64) -> f64| {
        let unit = 10_f64.powi(decimals(x, 4).min(15) as i32);
        direction(x * unit) / unit
    };
    [rounded(lower, f64::floor), rounded(upper, f64::ceil)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_bounds_are_still_bounds() {
        assert_eq!(outward([5.55459, 860.9716]), [5.554, 860.98]);
        assert_eq!(outward([0.0, 0.423428]), [0.0, 0.4235]);
    }
}
