//! Reads the rendered files back, with libraries that did not write them.

mod composition;
mod dense;
mod edits;
mod elements;
mod formats;
mod heat_map;
mod labels;
mod layout;
mod page;
mod questions;
mod random;
mod series;
mod sources;
mod truth;
