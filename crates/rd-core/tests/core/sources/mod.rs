//! The bounds of every source and criterion, through the one trait.

mod exact;
mod invariance;
mod properties;
mod reference;
mod searches;
mod simulation;

use rd_core::{
    Bracket, Criterion, DistortionLevel, Erased, FiniteSource, Gaussian, Probability, Problem,
    Source,
};

use crate::support::{epsilon, length};

fn level(d: f64) -> DistortionLevel {
    DistortionLevel::new(d).unwrap()
}

fn excess(e: f64) -> Criterion {
    Criterion::Excess(epsilon(e))
}

fn variable(e: f64) -> Criterion {
    Criterion::Variable(epsilon(e))
}

fn gaussian() -> Gaussian {
    Gaussian::new(1.0).unwrap()
}

fn erased(erasure: f64) -> Erased {
    Erased::new(Probability::new(erasure).unwrap())
}

fn ternary() -> FiniteSource {
    FiniteSource::hamming(&[0.5, 0.3, 0.2]).unwrap()
}

fn bracket(source: &dyn Source, n: usize, d: f64, criterion: Criterion) -> Bracket {
    source.bounds(&Problem::new(length(n), level(d), criterion)).unwrap()
}

/// The ends in bits per block, after rounding up to whole codewords; infinite where there is none.
fn bits(bracket: &Bracket) -> (f64, f64) {
    let unproved = if bracket.is_impossible() { f64::INFINITY } else { 0.0 };
    (
        bracket.converse().map_or(unproved, |bound| bound.log2_codewords()),
        bracket.achievability().map_or(f64::INFINITY, |bound| bound.log2_codewords()),
    )
}
