//! Numerical tools that know no information theory.

pub(crate) mod cholesky;
pub(crate) mod log_space;
pub(crate) mod simplex;
pub(crate) mod tails;
pub(crate) mod univariate;
