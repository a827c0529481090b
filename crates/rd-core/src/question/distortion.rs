//! The least distortion at a rate.

use super::{Answer, Interval, Question};
use crate::source::search::distortion_bracket;
use crate::{Criterion, DistortionLevel, Error, Selection, Side};

pub(super) fn answer(question: &Question) -> Result<Answer, Error> {
    let rate = question.bits_per_symbol()?;
    let shannon_limit = question.source.distortion_limit(rate)?;
    let mut answer = Answer { asymptote: Some(shannon_limit), ..Answer::default() };
    let Some(n) = question.n else { return Ok(answer) };

    let criterion = question.full_criterion()?;
    if let Criterion::Variable(epsilon) = criterion {
        answer.asymptote = Some(question.source.distortion_limit(rate / epsilon.complement())?);
    }
    answer.approximation = question.approximate_distortion((n, criterion), rate, shannon_limit);
    answer.intervals = question.each_selection(criterion, |asked| {
        let selection = asked.selection;
        let bracket = match selection {
            // A source may have its best bounds on the distortion without a search.
            Selection::Best => asked.source.distortion_bracket(n, criterion, rate)?,
            _ => distortion_bracket(asked, n, rate)?,
        };
        Ok(Interval::new(selection, [bracket.lower, bracket.upper]))
    })?;
    if let Some((selection, interval)) = answer.intervals.first() {
        answer
            .notes
            .extend(remark(*selection, interval, criterion, shannon_limit).map(String::from));
        if let Some(lower) = interval.lower().map(DistortionLevel::new).transpose()? {
            answer.notes.extend(question.left_out_note(n, lower, criterion)?);
        }
    }
    Ok(answer)
}

fn remark(
    selection: Selection,
    interval: &Interval,
    criterion: Criterion,
    shannon_limit: f64,
) -> Option<&'static str> {
    match interval.upper() {
        _ if interval.is_impossible() => {
            Some("No code of this rate exists, at any distortion: too many reproductions are forbidden.")
        }
        None => (selection.has(Side::Achievability))
            .then_some("No code of this rate was found, which does not show that none exists."),
        Some(upper) => (criterion != Criterion::Mean && upper < shannon_limit).then_some(
            "The Shannon limit bounds the mean distortion; a block that may fail ε of the time can beat it.",
        ),
    }
}
