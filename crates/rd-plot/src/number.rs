//! Numbers as the figures print them, for text that must agree with a figure.

pub(crate) use rd_chart::number::outward;
pub use rd_chart::number::{parameter, plain, result, round};
