//! Numbers as the figures print them, for text that must agree with a figure.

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

/// TeX for a computed value, to `digits` significant digits, but to two decimals from 10 on.
pub fn result(x: f64, digits: usize) -> String {
    tex(if x.abs() >= 10.0 { (x * 100.0).round() / 100.0 } else { round(x, digits) })
}

fn tex(x: f64) -> String {
    let text = if x != 0.0 && x.abs() < 1e-3 { format!("{x:e}") } else { plain(x) };
    match text.split_once('e') {
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!("{mantissa} \\times 10^{{{exponent}}}"),
        None => text.replace("inf", "\\infty"),
    }
}
