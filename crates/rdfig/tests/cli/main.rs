//! Runs the built binary as a user would.

mod calculator;
mod codebook;
mod config;
mod docs;
mod edits;
mod explorer;
mod matrices;
mod new;
mod ownership;
mod pipeline;
mod questions;
mod released;
mod sources;
mod style;
mod support;
