//! Reads the value of a flag. The errors follow clap's "invalid value 'x' for '--flag': ".

use std::str::FromStr;

use crate::input::number;

pub(crate) fn number(text: &str) -> Result<f64, String> {
    let number = number::parse(text).map_err(|mend| mend.unwrap_or("it is not a number".into()))?;
    if number.is_finite() { Ok(number + 0.0) } else { Err("it must be finite".into()) }
}

/// A probability or a distortion, with every digit that was typed.
pub(crate) fn share<T: FromStr<Err = rd_core::Error>>(text: &str) -> Result<T, String> {
    let value = number(text)?;
    // A fraction has no exact decimal. Rounding it up keeps ⌊n · 1/3⌋ from falling one short.
    let decimal = if text.contains('/') && format!("{value:e}").len() > 16 {
        value.next_up().to_string()
    } else {
        text.replace('−', "-")
    };
    decimal.parse().map_err(|error| {
        if value > 1.0 && value < 100.0 {
            format!("{error}; {}", number::as_share(value))
        } else {
            format!("{error}")
        }
    })
}

/// A whole number, also as `1e3`.
pub(crate) fn count(text: &str, most: usize) -> Result<usize, String> {
    let value = number(text)?;
    if value.fract() == 0.0 && (1.0..=most as f64).contains(&value) {
        Ok(value as usize)
    } else {
        Err(format!("it must be a whole number from 1 to {most}"))
    }
}

pub(crate) fn length(text: &str, most: usize) -> Result<rd_core::BlockLength, String> {
    rd_core::BlockLength::new(count(text, most)?).map_err(|error| error.to_string())
}

pub(crate) fn not_negative(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&value| value >= 0.0).ok_or("it must be 0 or more".into())
}
