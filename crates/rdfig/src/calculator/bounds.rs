//! The bounds on the size of a code, as an answer holds them.

use rd_core::{BlockBounds, Bound};
use serde::Serialize;

use super::digits::{Rounding, decimals};
use super::{RATE, Table};

#[derive(Serialize, Default)]
pub(super) struct Bounds {
    best_converse: Option<Size>,
    best_achievability: Option<Size>,
    classical_converse: Option<Size>,
    classical_achievability: Option<Size>,
    tight_converse: Option<Size>,
    tight_achievability: Option<Size>,
}

#[derive(Serialize, Clone, Copy)]
struct Size {
    rate: f64,
    log2_codewords: f64,
    method: &'static str,
}

impl From<Bound> for Size {
    fn from(bound: Bound) -> Self {
        Self { rate: bound.rate(), log2_codewords: bound.log2_codewords(), method: bound.method() }
    }
}

impl Bounds {
    pub(super) fn new(bounds: &BlockBounds) -> Self {
        Self {
            best_converse: Some(bounds.best_converse().into()),
            best_achievability: Some(bounds.best_achievability().into()),
            classical_converse: Some(bounds.classical_converse().into()),
            classical_achievability: Some(bounds.classical_achievability().into()),
            tight_converse: Some(bounds.tight_converse().bound().into()),
            tight_achievability: Some(bounds.tight_achievability().bound().into()),
        }
    }

    /// A row for each bound, the best pair first and with its methods.
    pub(super) fn table(&self, heading: String) -> Table {
        let pairs = [
            ("best", self.best_converse, self.best_achievability),
            ("tight", self.tight_converse, self.tight_achievability),
            ("classical", self.classical_converse, self.classical_achievability),
        ];
        let mut table = Table::new(heading).row(["", "", RATE, "bits/block"]);
        for (pair, converse, achievability) in pairs {
            for (end, sign, rounding, size) in [
                ("converse", "≥", Rounding::Down, converse),
                ("achievability", "≤", Rounding::Up, achievability),
            ] {
                let Some(size) = size else { continue };
                table = table.row([
                    format!("{pair} {end}").as_str(),
                    sign,
                    &decimals(size.rate, 6, rounding),
                    &decimals(size.log2_codewords, 3, rounding),
                    if pair == "best" { size.method } else { "" },
                ]);
            }
        }
        table
    }
}
