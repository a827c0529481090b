//! Numerical tools that know no information theory.

pub(crate) mod cholesky;
pub(crate) mod concave;
pub(crate) mod log_space;
pub(crate) mod noncentral;
pub(crate) mod normal;
pub(crate) mod simplex;
pub(crate) mod special;
pub(crate) mod sphere;
pub(crate) mod sums;
pub(crate) mod tails;
pub(crate) mod univariate;
