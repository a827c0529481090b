//! The quantities that recipes draw, asked of `rd-core` at the points that a figure needs.

pub(crate) mod approximation;
pub(crate) mod bounds;
pub(crate) mod code;
pub(crate) mod criterion;
pub(crate) mod lengths;
pub(crate) mod model;
pub(crate) mod trace;
