//! `rdfig._native`: the library's entry points, with Python's types, errors and signals.
//! `rdfig/_native.pyi` documents them.

#![cfg(feature = "extension")]

mod batch;
mod columns;
mod export;
mod figure;
mod grid;
mod notes;
mod questions;
mod refusal;
mod writer;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;
use rdfig::Defaults;

#[pyfunction]
fn run(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let code = python.detach(|| rdfig::run(arguments, &Defaults::installed()));
    // An `ExitCode` can only be compared.
    (0..=u8::MAX).find(|&number| ExitCode::from(number) == code).unwrap_or(1)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::figure::{Config, Drawing, column_keys, keys_of};
    #[pymodule_export]
    use super::questions::{ask, codebook, models, solve, verify};
    #[pymodule_export]
    use super::run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
