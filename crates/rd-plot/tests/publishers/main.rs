//! Our files in the hands of the programs that publishers use: TeX, Ghostscript and poppler.
//!
//! These tests need those programs, so they run only when asked: `.ci/run publishers`.

mod classes;
mod pgfplots;
mod postscript;
mod support;
