//! The methods that bound a Bernoulli source under the excess criterion.

use crate::problem::{Method, ONE_CODEWORD};

pub(super) const SPHERE_COVERING: Method = Method::converse("sphere covering").classical();
pub(super) const WEIGHTED_COVERING: Method = Method::converse("weighted covering").tight();
pub(super) const EXHAUSTIVE_SEARCH: Method = Method::converse("exhaustive search");
pub(super) const TOO_FEW: Method = Method::converse("one codeword is too few");
pub(super) const INDEPENDENT_BITS: Method =
    Method::achievability("random code of independent bits").classical();
pub(super) const RANDOM_CODE: Method = Method::achievability("random code").tight();
pub(super) const PATCHED_CODE: Method =
    Method::achievability("random code with its last words added");
pub(super) const SEARCHED_CODE: Method = Method::achievability("searched code");
pub(super) const PERFECT_CODES: Method = Method::achievability("perfect codes");
pub(super) const PART_OF_PERFECT_CODES: Method =
    Method::achievability("likeliest part of perfect codes");
pub(super) const LIST: Method = Method::achievability("list of the likeliest words");
pub(super) const LOSSLESS: Method = Method::exact("exact lossless optimum");

pub(crate) const EXCESS: &[Method] = &[
    SPHERE_COVERING,
    WEIGHTED_COVERING,
    EXHAUSTIVE_SEARCH,
    TOO_FEW,
    INDEPENDENT_BITS,
    RANDOM_CODE,
    PATCHED_CODE,
    SEARCHED_CODE,
    PERFECT_CODES,
    PART_OF_PERFECT_CODES,
    LIST,
    LOSSLESS,
    ONE_CODEWORD,
];
