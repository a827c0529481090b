//! Numbers from 0 to 1 as people write them: as decimals, or as fractions such as 1/3.
//!
//! In floats ⌊100 · 0.29⌋ is 28 and 1 − 0.7 exceeds 0.3. In whole numbers both come out right.

use std::fmt;

use num_bigint::BigUint;

use crate::Error;

/// With n ≤ 10⁹, n times a numerator of this many digits stays within a `u128`.
const MAX_DIGITS: usize = 28;

/// numerator / (divisor · 10^scale). Each number has one form: the divisor shares no factor with
/// 10 or with the numerator, and the scale is as small as it can be. A decimal has divisor 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Fraction {
    numerator: u128,
    divisor: u128,
    scale: u32,
    value: f64,
}

impl Fraction {
    /// The shortest decimal that reads back as `value`.
    pub(crate) fn from_f64(name: &'static str, value: f64) -> Result<Self, Error> {
        let text = format!("{value:e}");
        // A curve asks at each of its points, and such a decimal is already in its one form.
        match (value > 0.0 && value < 1.0).then(|| digits(&text)).flatten() {
            Some((numerator, scale)) => {
                Ok(Self { numerator, divisor: 1, scale: scale as u32, value })
            }
            None => Self::parse(name, &text),
        }
    }

    /// Reads a decimal, or two of them with a `/` between.
    pub(crate) fn parse(name: &'static str, text: &str) -> Result<Self, Error> {
        let unreadable = || Error::NotDecimal(text.to_owned());
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let float = |part: &str| part.trim().parse::<f64>().map_err(|_| unreadable());
        let value = float(above)? / float(below)?;
        if !(0.0..=1.0).contains(&value) {
            return Err(Error::out_of_range(name, "from 0 to 1", value));
        }
        if value == 0.0 {
            return Ok(Self { numerator: 0, divisor: 1, scale: 0, value: 0.0 });
        }
        let (above, below) = digits(above).zip(digits(below)).ok_or_else(unreadable)?;
        Self::quotient(above, below)
            .filter(|exact| exact.denominator().is_none_or(|one| exact.numerator <= one))
            .ok_or_else(unreadable)
    }

    /// The quotient of two results of [`digits`], if it can be held.
    fn quotient(above: (u128, i64), below: (u128, i64)) -> Option<Self> {
        let common = gcd(above.0, below.0);
        let (mut numerator, mut divisor) = (above.0 / common, below.0 / common);
        let mut scale = above.1 - below.1;
        // Dividing by 2 is multiplying by 5/10, and the other way round.
        for (factor, cofactor) in [(2, 5), (5, 2)] {
            while divisor.is_multiple_of(factor) {
                (numerator, divisor) = (numerator.checked_mul(cofactor)?, divisor / factor);
                scale += 1;
            }
        }
        for _ in scale..0 {
            numerator = numerator.checked_mul(10)?;
        }
        let scale = scale.max(0).try_into().ok()?;
        let fraction = Self::new(numerator, divisor, scale);
        let reduced = fraction.lowest_terms().map_or(numerator, |(above, _)| above);
        (reduced < 10_u128.pow(MAX_DIGITS as u32)).then_some(fraction)
    }

    fn new(numerator: u128, divisor: u128, scale: u32) -> Self {
        let mut fraction = Self { numerator, divisor, scale, value: 0.0 };
        fraction.value = match (divisor > 1).then(|| fraction.lowest_terms()).flatten() {
            Some((above, below)) => above as f64 / below as f64,
            _ => format!("{numerator}e-{scale}").parse().unwrap_or(f64::NAN) / divisor as f64,
        };
        fraction
    }

    pub(crate) fn get(self) -> f64 {
        self.value
    }

    /// None if it is too large to hold, and then the number is under 1e-10.
    fn denominator(self) -> Option<u128> {
        10_u128.checked_pow(self.scale)?.checked_mul(self.divisor)
    }

    fn lowest_terms(self) -> Option<(u128, u128)> {
        let one = self.denominator()?;
        let common = gcd(self.numerator, one);
        Some((self.numerator / common, one / common))
    }

    /// The numerator and the denominator, however long.
    pub(crate) fn ratio(self) -> (BigUint, BigUint) {
        match self.lowest_terms() {
            Some((above, below)) => (above.into(), below.into()),
            None => (self.numerator.into(), BigUint::from(10_u8).pow(self.scale) * self.divisor),
        }
    }

    /// 1 − self, rounded once.
    pub(crate) fn complement(self) -> f64 {
        self.denominator().map_or(1.0 - self.value, |one| {
            Self::new(one - self.numerator, self.divisor, self.scale).value
        })
    }

    /// Whether a program could have printed it for a float, to however many digits.
    pub(crate) fn is_float(self) -> bool {
        /// The digits that tell every float apart.
        const FLOAT_DIGITS: usize = 17;
        let decimals = self.numerator.checked_ilog10().unwrap_or(0) as usize;
        let printed = || digits(&format!("{:.decimals$e}", self.value));
        self.divisor == 1
            && (decimals < FLOAT_DIGITS || printed() == Some((self.numerator, self.scale.into())))
    }

    /// ⌊n · self⌋, for n ≤ 10⁹.
    pub(crate) fn floor_times(self, n: usize) -> usize {
        self.lowest_terms().map_or(0, |(above, below)| (above * n as u128 / below) as usize)
    }

    /// ⌈r / self⌉, if it can be held.
    pub(crate) fn ceil_quotient(self, r: usize) -> Option<usize> {
        let (above, below) = self.lowest_terms()?;
        let scaled = below.checked_mul(r as u128)?;
        (above > 0).then(|| scaled.div_ceil(above))?.try_into().ok()
    }
}

/// The size of a decimal other than 0, as (digits, scale) for digits / 10^scale, with no trailing
/// zero.
fn digits(text: &str) -> Option<(u128, i64)> {
    let text = text.trim().trim_start_matches(['+', '-']);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let written = format!("{whole}{decimals}");
    let significant = written.trim_end_matches('0');
    if significant.trim_start_matches('0').len() > MAX_DIGITS {
        return None;
    }
    let zeros = (written.len() - significant.len()) as i64;
    let scale = decimals.len() as i64 - zeros - i64::from(exponent.parse::<i32>().ok()?);
    Some((significant.parse().ok()?, scale))
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, scale) = (self.numerator.to_string(), self.scale as usize);
        if self.divisor > 1 {
            return match self.lowest_terms() {
                Some((above, below)) => write!(f, "{above}/{below}"),
                None => write!(f, "{digits}/{}{:0>scale$}", self.divisor, ""),
            };
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_the_same_fraction_as_its_shortest_decimal() {
        let mut rng = fastrand::Rng::with_seed(3);
        let random = (0..2000).map(|_| rng.f64().powi(rng.i32(1..200)));
        for value in [0.0, 0.1, 0.25, 0.3, 1.0 / 3.0, 1.0, 5e-324].into_iter().chain(random) {
            let typed = Fraction::parse("p", &value.to_string()).unwrap();
            assert_eq!(Fraction::from_f64("p", value).unwrap(), typed);
        }
    }
}
