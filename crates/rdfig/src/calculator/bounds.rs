//! The bounds on the size of a code, as an answer holds them.

use rd_core::{Answer, Bound, CriterionKind, Interval, Method, Selection, Side};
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

/// One method's bound, for `--all`.
#[derive(Serialize)]
pub(super) struct NamedBound {
    name: String,
    side: &'static str,
    #[serde(flatten)]
    size: Size,
    #[serde(skip)]
    end: Side,
}

impl Size {
    fn new(bound: Bound, criterion: CriterionKind) -> Self {
        let bits_per_block = bound.log2_codewords();
        let log2_codewords = (criterion != CriterionKind::Variable).then_some(bits_per_block);
        Self { rate: bound.rate(), log2_codewords, method: bound.method(), bits_per_block }
    }

    /// Its sign, and its rate and bits rounded outward.
    fn cells(self, side: Side) -> [String; 3] {
        let (sign, rounding) = match side {
            Side::Converse => ("≥", Rounding::Down),
            Side::Achievability => ("≤", Rounding::Up),
        };
        [sign.into(), decimals(self.rate, 6, rounding), decimals(self.bits_per_block, 3, rounding)]
    }
}

impl NamedBound {
    pub(super) fn new(
        (method, end, bound): (Method, Side, Bound),
        criterion: CriterionKind,
    ) -> Self {
        Self { name: method.name(), side: end.name(), size: Size::new(bound, criterion), end }
    }

    pub(super) fn table(all: &[Self]) -> Table {
        let header = Table::new("Every bound that applies").row(["name", "", RATE, "bits/block"]);
        let row = |it: &Self| [it.name.clone()].into_iter().chain(it.size.cells(it.end));
        all.iter().map(row).fold(header, Table::row)
    }
}

impl Bounds {
    pub(super) const PAIRS: [Selection; 3] =
        [Selection::Best, Selection::Classical, Selection::Tight];

    /// With `has_pairs`, the classical and tight pairs have fields even if they are out of reach.
    pub(super) fn new(answer: &Answer, criterion: CriterionKind, has_pairs: bool) -> Self {
        let pair = |selection| {
            let bracket = answer.bounds_of(selection).and_then(Interval::bracket);
            let ends = bracket.map_or([None; 2], |it| [it.converse(), it.achievability()]);
            ends.map(|end| end.map(|bound| Size::new(bound, criterion)))
        };
        let [best_converse, best_achievability] = pair(Selection::Best);
        let [classical_converse, classical_achievability] = pair(Selection::Classical);
        let [tight_converse, tight_achievability] = pair(Selection::Tight);
        let named = NamedPairs {
            classical_converse,
            classical_achievability,
            tight_converse,
            tight_achievability,
        };
        Self { best_converse, best_achievability, named: has_pairs.then_some(named) }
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
            for (side, size) in Side::BOTH.into_iter().zip([converse, achievability]) {
                let Some(size) = size else { continue };
                let [sign, rate, bits] = size.cells(side);
                let method = if pair == "best" { size.method } else { "" };
                table =
                    table.row([format!("{pair} {}", side.name()), sign, rate, bits, method.into()]);
            }
        }
        table
    }
}
