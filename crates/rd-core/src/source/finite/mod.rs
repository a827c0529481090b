//! Any finite source under any distortion measure: `solver` finds R(D), and `bounds` the rest.

mod bounds;
mod solver;

pub(super) use bounds::bounds;
pub use solver::{FiniteSource, Iterate, Solution};
