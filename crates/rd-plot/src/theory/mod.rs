//! The quantities that recipes draw, asked of `rd-core` at the points that a figure needs.

pub(crate) mod approximation;
pub(crate) mod band;
pub(crate) mod code;
pub(crate) mod criterion;
pub(crate) mod lengths;
pub(crate) mod model;
pub(crate) mod samples;
pub(crate) mod selection;
pub(crate) mod setting;
pub(crate) mod spacing;
pub(crate) mod study;
pub(crate) mod trace;
pub(crate) mod variable;
