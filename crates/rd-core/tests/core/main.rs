//! Checks `rd-core` against reference tables, closed forms and independent methods.

mod best;
mod bounds;
mod certificates;
mod closed_forms;
mod codes;
mod design;
mod finite_sources;
mod questions;
mod sources;
mod support;
