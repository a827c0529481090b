//! The normal approximation, and the Shannon limit that it nears.

use rd_chart::{Dash, Ink, Layer, Look, Shape};
use rd_core::{BlockLength, CriterionKind, Epsilon, Limit, Question};

use super::criterion;
use crate::number::{extent, result};
use crate::parameters::Field;
use crate::recipe::keys;
use crate::{Error, Key, Range, Spacing, Value};

/// For a line that the others are measured against.
pub(crate) const REFERENCE: Look = Look::line(Ink::Foreground, Dash::LongDashed).with_weight(0.7);

/// For the approximation beside bounds.
pub(crate) const NORMAL: Look = Look::line(Ink::GREEN, Dash::Dashed);

/// The approximation of the figure's criterion. Under `excess` that is the normal one, with the
/// third term if the figure asks for it.
#[derive(Clone, Copy)]
pub(crate) struct Approximation {
    third_order: bool,
    pub(crate) criterion: CriterionKind,
}

/// From the key `third_order`, and `criterion` if the kind has it.
impl Field for Approximation {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let third_order = bool::read(values.get(..1)?)?;
        let criterion = match &values[1..] {
            [] => Ok(CriterionKind::Excess),
            criterion => CriterionKind::read(criterion)?,
        };
        Some(criterion.and_then(|criterion| {
            Ok(Self { third_order: third_order? && criterion == CriterionKind::Excess, criterion })
        }))
    }
}

impl Approximation {
    pub(crate) fn keys() -> [Key; 2] {
        [keys::third_order(), criterion::key()]
    }

    pub(crate) fn rate(self, limit: f64, dispersion: f64, n: BlockLength, epsilon: Epsilon) -> f64 {
        let length = n.get() as f64;
        let third_term = if self.third_order { length.log2() / (2.0 * length) } else { 0.0 };
        let criterion = self.criterion.with(Some(epsilon));
        criterion
            .map_or(f64::NAN, |it| Limit::new(limit + third_term, dispersion).approximation(n, it))
    }

    /// The same question, under this criterion and with this approximation.
    pub(crate) fn applied_to(self, question: Question) -> Question {
        question.with_criterion(self.criterion).with_third_order(self.third_order)
    }

    /// For a layer that draws it. The legend and the title may both be gone.
    pub(crate) fn caveat(self) -> &'static str {
        if self.third_order { "The third-order approximation adds $(\\log_2 n)/(2n)$." } else { "" }
    }

    pub(crate) fn name(self) -> &'static str {
        match self.criterion {
            CriterionKind::Excess if self.third_order => "Third-order approximation",
            CriterionKind::Excess => "Normal approximation",
            _ => "Approximation",
        }
    }
}

/// The Shannon limit as a level line across these lengths.
pub(crate) fn limit_line(rate: f64, lengths: &[BlockLength]) -> Layer {
    Layer::new("limit", REFERENCE, lengths.iter().map(|n| (n.get() as f64, rate)))
        .with_shape(Shape::Level)
        .labelled(format!("$R(D) = {}$", result(rate, 3)))
}

/// A formula in n: its values at `lengths` for the CSV, and a smooth curve however few those are.
pub(crate) fn formula_curve(
    id: impl Into<String>,
    look: Look,
    lengths: &[BlockLength],
    formula: impl Fn(BlockLength) -> f64,
) -> Layer {
    let (first, last) = extent(lengths.iter().map(|n| n.get() as f64));
    let between = Range::new(first, last).with_points(200).with_spacing(Spacing::Log).values();
    let mut dense: Vec<BlockLength> =
        between.iter().filter_map(|n| BlockLength::new(n.round() as usize).ok()).collect();
    dense.dedup();
    let point = |&n: &BlockLength| (n.get() as f64, formula(n));
    Layer::new(id, look, lengths.iter().map(point)).drawn_through([dense.iter().map(point)])
}
