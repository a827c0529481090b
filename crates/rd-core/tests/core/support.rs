use std::collections::HashMap;

use fastrand::Rng;
use rd_core::{Bernoulli, Block, BlockLength, Distortion, Epsilon, Probability};

pub(crate) type Row = HashMap<String, f64>;

/// The rows of a reference table, without their empty cells.
pub(crate) fn table(name: &str) -> Vec<Row> {
    let path = format!("{}/tests/reference/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    let mut reader = csv::Reader::from_path(path).unwrap();
    let rows: Vec<Row> = reader
        .deserialize::<HashMap<String, Option<f64>>>()
        .map(|row| row.unwrap().into_iter().filter_map(|(key, cell)| Some((key, cell?))).collect())
        .collect();
    assert!(!rows.is_empty());
    rows
}

pub(crate) fn source(p: f64) -> Bernoulli {
    Bernoulli::new(Probability::new(p).unwrap())
}

pub(crate) fn distortion(d: f64) -> Distortion {
    Distortion::new(d).unwrap()
}

pub(crate) fn epsilon(e: f64) -> Epsilon {
    Epsilon::new(e).unwrap()
}

pub(crate) fn length(n: usize) -> BlockLength {
    BlockLength::new(n).unwrap()
}

pub(crate) fn block(p: f64, d: f64, e: f64, n: usize) -> Block {
    Block::new(source(p), length(n), distortion(d), epsilon(e)).unwrap()
}

pub(crate) fn block_of(row: &Row) -> Block {
    block(row["p"], row["distortion"], row["epsilon"], row["n"] as usize)
}

/// A decimal from `low` to `high` thousandths.
pub(crate) fn thousandths(rng: &mut Rng, low: u32, high: u32) -> f64 {
    f64::from(rng.u32(low..=high)) / 1000.0
}

/// H(x), written apart from the library.
pub(crate) fn h(x: f64) -> f64 {
    [x, 1.0 - x].iter().filter(|&&x| x > 0.0).map(|x| -x * x.log2()).sum()
}

macro_rules! assert_close {
    ($found:expr, $expected:expr, $tolerance:expr $(, $context:expr)?) => {{
        let (found, expected): (f64, f64) = ($found, $expected);
        let context = String::new() $(+ &format!("{:?}", $context))?;
        assert!((found - expected).abs() <= $tolerance, "{found} is not {expected} {context}");
    }};
}
pub(crate) use assert_close;
