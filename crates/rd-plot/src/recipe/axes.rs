//! What axes measure, and the axes that several kinds have.

use rd_chart::Axis;
use rd_core::BlockLength;

use super::keys;

/// What an axis measures. Only figures whose axes measure the same can be overlaid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measure {
    /// In words that fit a message.
    pub(crate) quantity: &'static str,
    /// Whether the axis is logarithmic unless the user says otherwise.
    pub(crate) log: bool,
    /// The key whose range runs along it, if any.
    pub(crate) key: &'static str,
}

impl Measure {
    pub(crate) const fn new(quantity: &'static str) -> Self {
        Self { quantity, log: false, key: "" }
    }

    pub(crate) const fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub(crate) const fn swept_by(self, key: &'static str) -> Self {
        Self { key, ..self }
    }
}

pub(crate) const LENGTH: Measure = Measure::new("block length").log().swept_by(keys::N);
pub(crate) const DISTORTION: Measure = Measure::new("distortion").swept_by(keys::DISTORTION);
pub(crate) const RATE: Measure = Measure::new("rate");
/// Of an axis that holds only the user's series, and so suits any other.
pub(crate) const ANYTHING: Measure = Measure::new("anything");

/// With no-break spaces, so that a label wraps before its unit.
pub(crate) const RATE_UNIT: &str = "(bits\u{a0}per\u{a0}symbol)";

pub(crate) fn distortion() -> Axis {
    Axis::new("Distortion $D$")
}

pub(crate) fn rate() -> Axis {
    Axis::new(format!("Rate {RATE_UNIT}"))
}

pub(crate) fn length(lengths: &[BlockLength]) -> Axis {
    Axis::new("Block length $n$").whole().spanning(lengths.iter().map(|n| n.get() as f64))
}
