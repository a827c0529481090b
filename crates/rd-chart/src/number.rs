//! Numbers as the figures print them, for text that must agree with a figure.

/// The least and the greatest; infinite and the wrong way round if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// `x` rounded to `digits` significant digits.
pub fn round(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits.max(1) - 1).parse::<f64>().unwrap_or(x) + 0.0
}

/// The shortest text that reads back as `x`, with an exponent if it is very small or large.
pub fn plain(x: f64) -> String {
    if x == 0.0 || (1e-4..1e12).contains(&x.abs()) {
        (x + 0.0).to_string()
    } else {
        format!("{x:e}")
    }
}

/// TeX for a parameter: in full if someone could have typed it, else to four digits.
pub fn parameter(x: f64) -> String {
    let apart_from_one = |rounded: &f64| *rounded != 1.0;
    tex(if round(x, 9) == x {
        x
    } else {
        (4..17).map(|digits| round(x, digits)).find(apart_from_one).unwrap_or(x)
    })
}

/// TeX for a computed value, to `digits` significant digits, but to two decimals from 10 to 1e12.
/// Zeros at the end are kept unless the value is exact, so that 1.004 does not read as 1.
pub fn result(x: f64, digits: usize) -> String {
    let rounded = if (10.0..1e12).contains(&x.abs()) {
        (x * 100.0).round() / 100.0
    } else {
        round(x, digits)
    };
    if (rounded - x).abs() <= 1e-12 * x.abs() || !(1e-3..1e12).contains(&rounded.abs()) {
        return tex(rounded);
    }
    format!("{rounded:.*}", decimals(rounded, digits))
}

/// How many decimals [`result`] shows of `x`.
pub fn decimals(x: f64, digits: usize) -> usize {
    if x.abs() >= 10.0 { 2 } else { (digits as f64 - 1.0 - x.abs().log10().floor()) as usize }
}

fn tex(x: f64) -> String {
    let text = if x != 0.0 && x.abs() < 1e-3 { format!("{x:e}") } else { plain(x) };
    match text.split_once('e') {
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!("{mantissa} \\times 10^{{{exponent}}}"),
        None => text.replace("inf", "\\infty"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rounded_result_keeps_its_zeros() {
        assert_eq!(
            [1.004, 0.5301, 0.081, 856.6955, 3.921e-4].map(|x| result(x, 3)),
            ["1.00", "0.530", "0.081", "856.70", "3.92 \\times 10^{-4}"]
        );
    }
}
