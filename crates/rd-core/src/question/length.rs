//! The shortest block that works at a rate.

use super::notes::six_digits;
use super::rate::long_run;
use super::{Answer, Interval, Question};
use crate::source::search::length_bracket;
use crate::{BlockLength, Criterion, Error, LengthBracket};

pub(super) fn answer(question: &Question) -> Result<Answer, Error> {
    let (distortion, criterion, rate) =
        (question.level()?, question.full_criterion()?, question.bits_per_symbol()?);
    let mut answer = Answer::default();
    answer.limit = question.limit(true, &mut answer.notes)?;
    answer.approximation =
        answer.limit.and_then(|limit| question.approximate_length(limit, criterion, rate));
    let long_run = answer.limit.map_or(f64::INFINITY, |limit| long_run(limit, Some(criterion)));
    let (longest, mut first) = (question.source.longest_search(criterion), None);
    answer.intervals = question.each_selection(criterion, |asked| {
        let selection = asked.selection;
        let bracket = length_bracket(asked, distortion, rate)?;
        first.get_or_insert(bracket);
        // Under the Shannon limit there is no reason to think that some longer block would do.
        let has_threshold = rate >= long_run || bracket.impossible_below <= longest;
        let ends = [has_threshold.then_some(bracket.impossible_below), bracket.achievable_at];
        Ok(Interval::new(selection, ends.map(|n| n.map_or(f64::INFINITY, |n| n as f64))))
    })?;
    let Some(bracket) = first else { return Ok(answer) };
    match bracket.achievable_at.map(BlockLength::new).transpose()? {
        Some(n) => {
            answer.notes.extend(caution(question, criterion, rate));
            answer.notes.extend(question.rounding_note(n));
            answer.notes.extend(question.left_out_note(n, distortion, criterion)?);
        }
        None => answer.notes.push(format!(
            "{} {}",
            shown(bracket, longest),
            outlook(question, criterion, (distortion.get(), rate), long_run)
        )),
    }
    Ok(answer)
}

fn caution(question: &Question, criterion: Criterion, rate: f64) -> Option<String> {
    let has_steps = question.source.counts_errors()
        && criterion != Criterion::Mean
        && question.distortion?.get() > 0.0;
    let is_lossless_rate = question.source.as_bernoulli().is_some() && rate >= 1.0;
    let reason =
        if has_steps { ": the allowed number of errors, ⌊nD⌋, rises in steps" } else { "" };
    (!is_lossless_rate).then(|| format!("A longer block need not work{reason}."))
}

/// What a search that found no code showed, and no more than it showed.
fn shown(bracket: LengthBracket, longest: usize) -> String {
    if bracket.impossible_below > longest {
        format!("The converse rules out every n up to {longest}, the limit of the search.")
    } else {
        format!("No code was found up to n = {longest}, the limit of the search.")
    }
}

/// What the theory says of blocks beyond the search.
fn outlook(
    question: &Question,
    criterion: Criterion,
    (distortion, rate): (f64, f64),
    long_run: f64,
) -> String {
    let name = match criterion {
        Criterion::Variable(_) => "the limit (1 − ε) R(D)",
        _ => "the Shannon limit R(D)",
    };
    let (limit, (least, most)) =
        (format!("{name} = {}", six_digits(long_run)), question.source.distortion_range());
    if long_run.is_infinite() {
        "No rate is enough for long blocks. Raise the distortion.".into()
    } else if distortion > most {
        "D is above D_max, so one codeword is enough for a long enough block.".into()
    } else if distortion <= least && distortion > question.source.cost_range().0 {
        "D is the least mean distortion, which a long block exceeds about half the time.".into()
    } else if rate > long_run {
        format!("The rate is above {limit}, so a long enough block works.")
    } else if rate < long_run {
        format!(
            "The rate is under {limit}, so all long enough blocks fail too. Raise the rate or the distortion."
        )
    } else {
        format!("The rate is just at {limit}.")
    }
}
