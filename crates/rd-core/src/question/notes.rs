//! Sentences that the answers for several unknowns share.

use super::Question;
use crate::{BlockLength, Criterion, DistortionLevel, Error, Problem, Selection};

/// Six significant digits, and every digit before the point.
pub(super) fn six_digits(value: f64) -> String {
    let rounded = if value.abs() >= 1e5 {
        value.round()
    } else {
        format!("{value:.5e}").parse().unwrap_or(value)
    };
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub(super) fn unreachable(least: f64) -> String {
    format!(
        "D is below the least mean distortion, {}, so there is no R(D), and every long enough \
         block fails.",
        six_digits(least)
    )
}

impl Question {
    /// Says so if the distortion was rounded up to a whole number of errors.
    pub(super) fn rounding_note(&self, n: BlockLength) -> Option<String> {
        let share = self.distortion?.share().ok()?;
        share
            .rounded_up(n)
            .filter(|_| self.criterion.has_epsilon() && self.source.counts_errors())?;
        Some(format!(
            "D = {share} is within rounding error of {}/{}, and is taken to be that.",
            share.radius(n),
            n.get()
        ))
    }

    /// Says so if the best bounds were asked for, and some were out of reach at this point.
    pub(super) fn left_out_note(
        &self,
        n: BlockLength,
        distortion: DistortionLevel,
        criterion: Criterion,
    ) -> Result<Option<String>, Error> {
        if !self.selections.contains(&Selection::Best) {
            return Ok(None);
        }
        self.source.left_out(&Problem::new(n, distortion, criterion))
    }
}
