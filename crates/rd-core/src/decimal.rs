//! Numbers from 0 to 1 as people write them.
//!
//! In floats ⌊100 · 0.29⌋ is 28 and 1 − 0.7 exceeds 0.3. In decimals both come out right.

use std::fmt;

use crate::Error;

/// With n ≤ 10⁹, n · digits stays within a `u128`.
const MAX_DIGITS: usize = 28;

/// digits / 10^scale, with no trailing zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Decimal {
    digits: u128,
    scale: u32,
    value: f64,
}

impl Decimal {
    /// The shortest decimal that reads back as `value`.
    pub(crate) fn from_f64(name: &'static str, value: f64) -> Result<Self, Error> {
        Self::parse(name, &format!("{value:e}"))
    }

    pub(crate) fn parse(name: &'static str, text: &str) -> Result<Self, Error> {
        let not_decimal = || Error::NotDecimal(text.to_owned());
        let text = text.trim();
        let value: f64 = text.parse().map_err(|_| not_decimal())?;
        let out_of_range = || Error::out_of_range(name, "from 0 to 1", value);
        if !(0.0..=1.0).contains(&value) {
            return Err(out_of_range());
        }
        if value == 0.0 {
            return Ok(Self { digits: 0, scale: 0, value: 0.0 });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let written = format!("{}{fraction}", whole.trim_start_matches('+'));
        let significant = written.trim_end_matches('0');
        if significant.trim_start_matches('0').len() > MAX_DIGITS {
            return Err(not_decimal());
        }
        let exponent: i64 = exponent.parse().map_err(|_| not_decimal())?;
        let scale = fraction.len() as i64 - (written.len() - significant.len()) as i64 - exponent;
        let decimal = Self {
            digits: significant.parse().map_err(|_| not_decimal())?,
            scale: scale.try_into().map_err(|_| out_of_range())?,
            value,
        };
        match decimal.denominator() {
            Some(one) if decimal.digits > one => Err(not_decimal()),
            _ => Ok(decimal),
        }
    }

    pub(crate) fn get(self) -> f64 {
        self.value
    }

    fn denominator(self) -> Option<u128> {
        10_u128.checked_pow(self.scale)
    }

    /// 1 − self, rounded once.
    pub(crate) fn complement(self) -> f64 {
        self.denominator()
            .and_then(|one| format!("{}e-{}", one - self.digits, self.scale).parse().ok())
            .unwrap_or(1.0 - self.value)
    }

    /// ⌊n · self⌋, for n ≤ 10⁹.
    pub(crate) fn floor_times(self, n: usize) -> usize {
        self.denominator().map_or(0, |one| (self.digits * n as u128 / one) as usize)
    }

    /// ⌈r / self⌉, if it can be held.
    pub(crate) fn ceil_quotient(self, r: usize) -> Option<usize> {
        let scaled = self.denominator()?.checked_mul(r as u128)?;
        (self.digits > 0).then(|| scaled.div_ceil(self.digits))?.try_into().ok()
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, scale) = (self.digits.to_string(), self.scale as usize);
        if scale == 0 {
            return f.write_str(&digits);
        }
        if scale < digits.len() + 6 {
            return write!(f, "0.{digits:0>scale$}");
        }
        let (first, rest) = digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        write!(f, "{first}{point}{rest}e-{}", scale - rest.len())
    }
}
