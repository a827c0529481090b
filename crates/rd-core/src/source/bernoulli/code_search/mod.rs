//! Searches for short binary codes. The best bounds and [`crate::Codebook`] both use them.

pub(crate) mod cover;
pub(crate) mod exhaustive;
pub(crate) mod fewest;
mod linear;
pub(crate) mod nearest;
pub(crate) mod words;
