//! The same question about a block that is sent over a noisy channel.

use super::{Answer, Interval, Question};
use crate::channel::{Ends, Link};
use crate::{Channel, CriterionKind, Error, Quantity};

pub(super) fn check_uses(uses: f64) -> Result<usize, Error> {
    if uses.fract() == 0.0 && (0.0..=Channel::MAX_USES as f64).contains(&uses) {
        return Ok(uses as usize);
    }
    Err(Error::out_of_range(
        "the number of uses",
        format!("a whole number from 0 to {}", Channel::MAX_USES),
        uses,
    ))
}

pub(super) fn answer(
    question: &Question,
    channel: Channel,
    unknown: Quantity,
) -> Result<Answer, Error> {
    if question.criterion != CriterionKind::Excess {
        let criterion = question.criterion.name();
        return Err(Error::Malformed(format!(
            "there are bounds over a channel only under the excess criterion, not under `{criterion}`"
        )));
    }
    let n = question.given_length()?;
    let (link, length) = (Link::new(&*question.source, channel, n)?, n.get() as f64);
    let uses = || question.uses.ok_or(Error::Missing(Quantity::Uses));
    let epsilon = || question.epsilon.ok_or(Error::Missing(Quantity::Epsilon));
    let (mut answer, has_bounds) = (Answer::default(), !question.selections.is_empty());
    if unknown != Quantity::Distortion {
        answer.limit = question.limit(true, &mut answer.notes)?;
        answer.notes.extend(question.rounding_note(n));
    }
    let (approximation, ends) = match unknown {
        Quantity::Epsilon => {
            let (uses, distortion) = (uses()?, question.level()?);
            (
                link.approximate_epsilon(uses, distortion)?,
                has_bounds.then(|| link.epsilon(uses, distortion)),
            )
        }
        Quantity::Distortion => {
            let (uses, epsilon) = (uses()?, epsilon()?);
            let rate = uses as f64 * channel.capacity() / length;
            answer.asymptote = Some(question.source.distortion_limit(rate)?);
            (
                link.approximate_distortion(uses, epsilon),
                has_bounds.then(|| link.distortion(uses, epsilon)),
            )
        }
        Quantity::Uses => {
            let (distortion, epsilon) = (question.level()?, epsilon()?);
            answer.asymptote = (answer.limit.map(|limit| length * limit.rate))
                .map(|bits| if bits == 0.0 { 0.0 } else { bits / channel.capacity() });
            (
                link.approximate_uses(distortion, epsilon)?,
                has_bounds.then(|| link.uses(distortion, epsilon).map(as_floats)),
            )
        }
        _ => {
            return Err(Error::Malformed(format!(
                "over a channel the unknown is epsilon, distortion or uses, not {unknown}"
            )));
        }
    };
    answer.approximation = Some(approximation).filter(|it| it.is_finite());
    if let Some(Ends { converse, schemes, .. }) = ends.transpose()? {
        let interval = Interval::of_schemes(converse, schemes.into());
        answer.notes.extend(remark(&interval, unknown));
        answer.intervals = question.selections.iter().map(|&it| (it, interval.clone())).collect();
    }
    Ok(answer)
}

fn as_floats(ends: Ends<usize>) -> Ends<f64> {
    Ends {
        converse: if ends.converse > Channel::MAX_USES {
            f64::INFINITY
        } else {
            ends.converse as f64
        },
        schemes: ends.schemes.map(|uses| uses.map(|uses| uses as f64)),
        approximation: ends.approximation,
    }
}

/// Why an end, or a scheme, has no number.
fn remark(interval: &Interval, unknown: Quantity) -> Option<String> {
    let most = Channel::MAX_USES;
    if interval.is_impossible() {
        return Some(format!("The converse rules out up to {most} uses, the limit of the search."));
    }
    let lacking: Vec<&str> =
        interval.schemes().filter(|it| it.1.is_none()).map(|it| it.0).collect();
    let cause = match unknown {
        Quantity::Uses => {
            format!("was not found to meet D and ε with any number of uses up to {most}")
        }
        _ => "does not apply to this number of uses".into(),
    };
    (!lacking.is_empty()).then(|| format!("The {} scheme {cause}.", lacking.join(" or ")))
}
