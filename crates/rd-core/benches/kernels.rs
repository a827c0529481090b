//! The bounds and the solver, timed alone: `cargo bench -p rd-core`.

use divan::Bencher;
use rayon::prelude::*;
use rd_core::{Bernoulli, Block, BlockLength, Error, FiniteSource, Slope};

fn main() {
    divan::main();
}

/// Times `work` on one core, at p = 0.3, D = 0.1 and ε = 0.1.
fn on_one_core<T: Send>(bencher: Bencher, n: usize, work: impl Fn(&Block) -> T + Sync) {
    let block = || {
        Block::new(
            Bernoulli::new("0.3".parse()?),
            BlockLength::new(n)?,
            "0.1".parse()?,
            "0.1".parse()?,
        )
    };
    let (block, pool) =
        (block().unwrap(), rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
    bencher.bench_local(|| pool.install(|| work(&block)));
}

#[divan::bench(args = [1000, 10_000, 100_000, 1_000_000], sample_count = 20)]
fn classical_pair(bencher: Bencher, n: usize) {
    on_one_core(bencher, n, |block| (block.classical_converse(), block.classical_achievability()));
}

#[divan::bench(args = [1000, 10_000, 100_000, 1_000_000], sample_count = 20)]
fn tight_pair(bencher: Bencher, n: usize) {
    on_one_core(bencher, n, |block| {
        (block.tight_converse().unwrap(), block.tight_achievability().unwrap())
    });
}

/// A unit Gaussian on evenly spaced levels from −4 to 4, under squared error.
fn gaussian(levels: u32) -> Result<FiniteSource, Error> {
    let values: Vec<f64> =
        (0..levels).map(|i| 8.0 * f64::from(i) / f64::from(levels - 1) - 4.0).collect();
    let density = |x: &f64| (-x * x / 2.0).exp();
    let total: f64 = values.iter().map(density).sum();
    let matrix: Vec<Vec<f64>> =
        values.iter().map(|x| values.iter().map(|y| (x - y).powi(2)).collect()).collect();
    FiniteSource::new(&values.iter().map(|x| density(x) / total).collect::<Vec<_>>(), &matrix)
}

fn certified(point: Result<rd_core::Solution, Error>) {
    assert!(point.unwrap().gap() < 1e-9);
}

#[divan::bench(sample_count = 10)]
fn curve_of_50_distortions_on_64_symbols(bencher: Bencher) {
    let source = gaussian(64).unwrap();
    bencher.bench_local(|| {
        (1..=50).into_par_iter().for_each(|i| certified(source.at_distortion(f64::from(i) / 51.0)))
    });
}

#[divan::bench(sample_count = 5)]
fn one_distortion_on_512_symbols(bencher: Bencher) {
    let source = gaussian(512).unwrap();
    bencher.bench_local(|| certified(source.at_distortion(0.25)));
}

#[divan::bench(args = [64, 512], sample_count = 5)]
fn one_slope(bencher: Bencher, symbols: u32) {
    let (source, slope) = (gaussian(symbols).unwrap(), Slope::from_nats(1.0).unwrap());
    bencher.bench_local(|| certified(source.at_slope(slope)));
}

#[divan::bench(sample_count = 20)]
fn hundred_plain_steps_on_64_symbols(bencher: Bencher) {
    let (source, slope) = (gaussian(64).unwrap(), Slope::from_nats(1.0).unwrap());
    bencher.bench_local(|| source.blahut_arimoto(slope).nth(99));
}
