//! Axes that several kinds have.

use rd_chart::Axis;
use rd_core::BlockLength;

/// With no-break spaces, so that a label wraps before its unit.
pub(crate) const RATE_UNIT: &str = "(bits\u{a0}per\u{a0}symbol)";

pub(crate) fn distortion() -> Axis {
    Axis::new("Distortion $D$")
}

pub(crate) fn rate() -> Axis {
    Axis::new(format!("Rate {RATE_UNIT}"))
}

pub(crate) fn length(lengths: &[BlockLength]) -> Axis {
    Axis::new("Block length $n$").with_log(true).spanning(lengths.iter().map(|n| n.get() as f64))
}
