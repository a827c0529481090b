//! Runs the built binary as a user would.

mod calculator;
mod config;
mod docs;
mod explorer;
mod matrices;
mod pipeline;
mod released;
mod support;
