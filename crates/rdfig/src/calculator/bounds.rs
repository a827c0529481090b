//! The bounds on the size of a code, as an answer holds them.

use rd_core::{BlockBounds, Bound, Bracket, Criterion};
use serde::Serialize;

use super::digits::{Rounding, decimals};
use super::{RATE, Table};

#[derive(Serialize)]
pub(super) struct Bounds {
    best_converse: Option<Size>,
    best_achievability: Option<Size>,
    /// Only for a Bernoulli source under the excess criterion.
    #[serde(flatten)]
    named: Option<NamedPairs>,
}

#[derive(Serialize, Default, Clone, Copy)]
struct NamedPairs {
    classical_converse: Option<Size>,
    classical_achievability: Option<Size>,
    tight_converse: Option<Size>,
    tight_achievability: Option<Size>,
}

#[derive(Serialize, Clone, Copy)]
struct Size {
    rate: f64,
    /// A code of variable length has no such size.
    log2_codewords: Option<f64>,
    method: &'static str,
    #[serde(skip)]
    bits_per_block: f64,
}

impl From<Bound> for Size {
    fn from(bound: Bound) -> Self {
        let bits_per_block = bound.log2_codewords();
        let log2_codewords = Some(bits_per_block);
        Self { rate: bound.rate(), log2_codewords, method: bound.method(), bits_per_block }
    }
}

impl Bounds {
    pub(super) fn new(bounds: &BlockBounds) -> Self {
        Self {
            best_converse: Some(bounds.best_converse().into()),
            best_achievability: Some(bounds.best_achievability().into()),
            named: Some(NamedPairs {
                classical_converse: Some(bounds.classical_converse().into()),
                classical_achievability: Some(bounds.classical_achievability().into()),
                tight_converse: Some(bounds.tight_converse().bound().into()),
                tight_achievability: Some(bounds.tight_achievability().bound().into()),
            }),
        }
    }

    /// The best pair alone.
    pub(super) fn best(bracket: &Bracket, criterion: Criterion) -> Self {
        let size = |bound: Bound| match criterion {
            Criterion::Variable(_) => Size { log2_codewords: None, ..bound.into() },
            _ => bound.into(),
        };
        Self {
            best_converse: bracket.converse().map(size),
            best_achievability: bracket.achievability().map(size),
            named: None,
        }
    }

    /// Adds the fields of the classical and tight pairs, as nulls.
    pub(super) fn with_pairs_left_out(self) -> Self {
        Self { named: Some(NamedPairs::default()), ..self }
    }

    /// A row for each bound, the best pair first and with its methods.
    pub(super) fn table(&self, heading: String) -> Table {
        let named = self.named.unwrap_or_default();
        let pairs = [
            ("best", self.best_converse, self.best_achievability),
            ("tight", named.tight_converse, named.tight_achievability),
            ("classical", named.classical_converse, named.classical_achievability),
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
                    &decimals(size.bits_per_block, 3, rounding),
                    if pair == "best" { size.method } else { "" },
                ]);
            }
        }
        table
    }
}
