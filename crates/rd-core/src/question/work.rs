//! Many questions at once, and how long they will take.

use std::time::Duration;

use rayon::prelude::*;

use super::{Answer, Question};
use crate::{CriterionKind, Error, Quantity, Selection, interrupt, progress};

impl Question {
    /// [`Self::find`] for each question, in parallel. [`questions_answered`](crate::questions_answered)
    /// counts them as they finish.
    pub fn find_each(questions: &[Self], unknown: Quantity) -> Vec<Result<Answer, Error>> {
        let count = |answered: usize, asked: usize| {
            progress::QUESTIONS.add(answered, asked);
            interrupt::tally(answered, asked);
        };
        count(0, questions.len());
        let find = |question: &Self| {
            progress::step();
            let answer = question.find(unknown);
            count(1, 0);
            answer
        };
        questions.par_iter().with_max_len(1).map(find).collect()
    }

    /// About how long [`Self::find`] takes on one core, to within a factor of five or so. It is an
    /// estimate from the size of the question, so it is the same on every machine.
    pub fn typical_time(&self, unknown: Quantity) -> Duration {
        // A search for the length looks mostly near the one that the approximation gives.
        let guess = || self.clone().with_bounds([]).find(unknown).ok()?.approximation();
        let n = match unknown {
            Quantity::Length => guess().unwrap_or(1000.0).min(100_000.0),
            _ => self.n.map_or(0.0, |n| n.get() as f64),
        };
        let evaluations = match unknown {
            Quantity::Rate => 1.0,
            Quantity::Epsilon if self.channel.is_some() => 1.0,
            Quantity::Distortion => 2.0,
            Quantity::Uses => 4.0,
            _ => 8.0,
        };
        let each = self.selections.iter().map(|&selection| self.seconds_for_bounds(selection, n));
        Duration::from_secs_f64(evaluations * each.sum::<f64>())
    }

    /// For one converse and one achievability.
    fn seconds_for_bounds(&self, selection: Selection, n: f64) -> f64 {
        let (source, root) = (&self.source, n.sqrt());
        let is_bits = source.as_bernoulli().is_some();
        match self.criterion {
            _ if self.channel.is_some() => root * if is_bits { 5e-4 } else { 4e-3 },
            CriterionKind::Excess if is_bits && selection == Selection::Classical => 1e-5 * root,
            CriterionKind::Mean if is_bits => 8e-4 * root,
            _ if is_bits => 1e-4 * root,
            _ if source.declaration().is_some() => 3e-3,
            _ => 0.3,
        }
    }
}
