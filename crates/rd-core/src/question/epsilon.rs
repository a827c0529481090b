//! The least probability that a block exceeds the distortion.

use super::{Answer, Interval, Question};
use crate::source::search::epsilon_bracket;
use crate::{CriterionKind, Epsilon, Error, Quantity};

pub(super) fn answer(question: &Question) -> Result<Answer, Error> {
    if !question.criterion.has_epsilon() {
        return Err(Error::Malformed(
            "the mean criterion has no epsilon to find: the distortion is met on average".into(),
        ));
    }
    let (n, distortion, rate) =
        (question.given_length()?, question.level()?, question.bits_per_symbol()?);
    let mut answer = Answer::default();
    answer.limit = question.limit(true, &mut answer.notes)?;
    answer.approximation =
        answer.limit.and_then(|limit| question.approximate_epsilon(limit, n, rate));
    if question.criterion == CriterionKind::Excess {
        answer.exponent = question.source.exponent(distortion, rate);
    }
    if answer.exponent == Some(f64::INFINITY) {
        answer.notes.push(
            "The exponent is infinite: at this rate, a code for long blocks can cover every word."
                .into(),
        );
    }
    answer.notes.extend(question.rounding_note(n));

    let guess =
        Epsilon::new(answer.approximation.unwrap_or(0.1).clamp(Epsilon::MIN, Epsilon::MAX))?;
    let criterion =
        question.criterion.with(Some(guess)).ok_or(Error::Missing(Quantity::Epsilon))?;
    answer.intervals = question.each_selection(criterion, |asked| {
        Ok(Interval::new(asked.selection, epsilon_bracket(asked, (n, distortion), rate)?))
    })?;
    if let Some(interval) = answer.bounds() {
        let at_upper =
            interval.upper().and_then(|upper| question.criterion.with(Epsilon::new(upper).ok()));
        let notes = [
            remark(interval),
            question.left_out_note(n, distortion, at_upper.unwrap_or(criterion))?,
        ];
        answer.notes.extend(notes.into_iter().flatten());
    }
    Ok(answer)
}

/// Says so if an end is at the edge of the range that is searched.
fn remark(interval: &Interval) -> Option<String> {
    let (least, most) = (Epsilon::MIN, Epsilon::MAX);
    if interval.upper() == Some(least) {
        Some(format!("A code has ε = {least:e} or less, which is the least ε that rdfig tries."))
    } else if interval.lower() == Some(most) {
        Some(format!(
            "Every code fails with probability above {most}, which is the greatest ε that rdfig tries."
        ))
    } else {
        (interval.lower() == Some(0.0)).then(|| {
            format!("The converse does not rule out ε = {least:e}, so the lower end is 0.")
        })
    }
}
