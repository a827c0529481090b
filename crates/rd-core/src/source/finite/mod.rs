//! Any finite source under any distortion measure: `solver` finds R(D), and `bounds` the rest.

mod bounds;
mod solver;

pub(super) use bounds::{OWN_SLOPE, TILTED_SUM, add_bounds_by_sums};
pub use solver::{FiniteSource, Iterate, Solution};
