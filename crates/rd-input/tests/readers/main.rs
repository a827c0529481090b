//! The readers, on files as people really save them.

mod codes;
mod data;
mod json;
mod matrices;
mod round_trip;
mod support;
