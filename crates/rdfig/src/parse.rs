//! Reads the value of a flag. The errors follow clap's "invalid value 'x' for '--flag': ".

use std::str::FromStr;

use rd_core::{Number, Parameter, Probability};
use rd_input::number;

/// A finite number, as a decimal or a fraction.
pub fn number(text: &str) -> Result<f64, String> {
    let number = number::parse(text).map_err(|fix| match fix {
        Some(fix) => fix,
        None if number::is_list(text) => one_only("value"),
        None => "it is not a number".into(),
    })?;
    if number.is_finite() { Ok(number + 0.0) } else { Err("it must be finite".into()) }
}

fn one_only(noun: &str) -> String {
    format!("one {noun} is taken, not a list, and it is written without commas")
}

/// A probability or a distortion, exactly as it was typed: a decimal or a fraction.
pub fn share<T: FromStr<Err = rd_core::Error>>(text: &str) -> Result<T, String> {
    let value = number(text)?;
    text.replace('−', "-").parse().map_err(|error| {
        if value > 1.0 && value < 100.0 && !text.contains('/') {
            format!("{error}; {}", number::as_share(value))
        } else {
            format!("{error}")
        }
    })
}

/// The value of a source's parameter. The source itself checks the range, but for a whole number's top.
pub fn parameter(text: &str, parameter: &Parameter) -> Result<Number, String> {
    match parameter.range() {
        (_, most) if parameter.is_whole() => Ok((count(text, most as usize)? as f64).into()),
        (0.0, 1.0) => share::<Probability>(text).map(Number::from),
        _ => number(text).map(Number::from),
    }
}

/// A whole number, also as `1e3`.
pub fn count(text: &str, most: usize) -> Result<usize, String> {
    whole(text, most, "number")
}

/// A block length of at most `most`.
pub fn length(text: &str, most: usize) -> Result<rd_core::BlockLength, String> {
    rd_core::BlockLength::new(whole(text, most, "length")?).map_err(|error| error.to_string())
}

fn whole(text: &str, most: usize, noun: &str) -> Result<usize, String> {
    // A whole number has no decimal comma, so `10,20` is a list too.
    if text.contains(',') && (number::is_list(text) || !number::has_thousands(text)) {
        return Err(one_only(noun));
    }
    let value = number(text)?;
    if value.fract() == 0.0 && (1.0..=most as f64).contains(&value) {
        Ok(value as usize)
    } else {
        Err(format!("it must be a whole number from 1 to {most}"))
    }
}

/// A number that is 0 or more.
pub fn not_negative(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&value| value >= 0.0).ok_or("it must be 0 or more".into())
}
