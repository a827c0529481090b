use std::fmt;

use rd_chart::{Datum, Ink, Layer, Look};

/// Points of the user's own, for [`Edits::with_data`](crate::Edits::with_data).
#[derive(Debug, Clone)]
pub struct Data {
    /// Its copies share the points.
    pub(super) layer: Layer,
    pub(super) names: [String; 2],
    /// Of every number, so that a picture's description changes with any of them.
    digest: u64,
}

impl Data {
    /// The largest size of a number.
    pub const LARGEST: f64 = 1e100;

    /// Each row is x, y and half the height of an error bar. A row is a gap if its x or y is NaN
    /// or beyond [`Self::LARGEST`]; if its error is, or is 0, it has no bar.
    pub fn new(rows: &[[f64; 3]]) -> Self {
        let is_number = |value: f64| value.abs() <= Self::LARGEST;
        let datum = |&[x, y, error]: &[f64; 3]| {
            Datum::from((x, y)).with_error(if is_number(error) { error } else { 0.0 })
        };
        let stretches = rows.split(|&[x, y, _]| !(is_number(x) && is_number(y)));
        let stretches = stretches.map(|rows| rows.iter().map(datum));
        // The multiplier is that of the hash FNV-1a; the rotation brings the high bits down.
        let digest = rows.iter().flatten().fold(0_u64, |digest, value| {
            let bits = if value.is_nan() { u64::MAX } else { value.to_bits() };
            (digest ^ bits).wrapping_mul(0x0100_0000_01b3).rotate_left(29)
        });
        let layer = Layer::with_gaps("", Look::new(Ink::Foreground), stretches);
        Self { layer, names: Default::default(), digest }
    }

    /// The same data with names for x and y, which label axes that have no label.
    #[must_use]
    pub fn with_names(self, x: &str, y: &str) -> Self {
        Self { names: [x.into(), y.into()], ..self }
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} points with the digest {:016x}", self.layer.points().count(), self.digest)
    }
}
