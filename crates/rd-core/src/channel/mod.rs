//! A source sent over a noisy channel: joint source-channel coding.
//!
//! `docs/channels.md` proves each bound. [`Link`] answers the questions; `bits` and `gaussian` have
//! what is special to each pairing, and `coded` the random codes that they share.

mod angle;
mod bits;
mod cells;
mod coded;
mod gaussian;
mod kind;
mod link;
#[cfg(test)]
mod tests;
mod transmission;

pub use kind::Channel;
pub(crate) use link::{Ends, Link};
