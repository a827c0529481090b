//! The least rate, which the bounds give directly.

use super::notes::six_digits;
use super::{Answer, Interval, Question};
use crate::problem::Scope;
use crate::{Bound, Bracket, Criterion, Error, Limit, Method, Problem, Selection, Side};

pub(super) fn answer(question: &Question) -> Result<Answer, Error> {
    let mut answer = Answer::default();
    answer.limit = question.limit(question.n.is_some(), &mut answer.notes)?;
    answer.asymptote =
        answer.limit.map(|limit| long_run(limit, question.criterion.with(question.epsilon)));
    answer.notes.extend(answer.limit.and_then(|limit| remark(question, limit)));
    let Some(n) = question.n else { return Ok(answer) };

    let criterion = question.full_criterion()?;
    answer.approximation =
        answer.limit.and_then(|limit| question.approximate_rate(limit, n.get() as f64, criterion));
    answer.notes.extend(question.rounding_note(n));
    let (problem, methods) = (
        Problem::new(n, question.level()?, criterion),
        question.source.methods(question.criterion),
    );
    let within = |scope| question.source.bounds(&Problem { scope, ..problem })?.checked();
    let shared = shared_scope(question).map(within).transpose()?;
    for &selection in &question.selections {
        let bracket = shared.clone().map_or_else(|| within(Scope::One(selection)), Ok)?;
        answer.intervals.push((selection, Interval::of_rates(bracket.only(selection, methods))));
    }
    if let Some(bracket) = shared.filter(|_| question.lists_all) {
        answer.all_bounds = ranked(&bracket, methods);
    }
    if let Some((selection, bracket)) =
        answer.intervals.first().and_then(|it| Some((it.0, it.1.bracket()?)))
    {
        let notes = [bracket.left_out(), verdict(bracket, selection)];
        answer.notes.extend(notes.into_iter().flatten().map(String::from));
    }
    Ok(answer)
}

/// The rate that long blocks tend to. A code of variable length sends nothing when it fails.
pub(super) fn long_run(limit: Limit, criterion: Option<Criterion>) -> f64 {
    match criterion {
        Some(Criterion::Variable(epsilon)) => (1.0 - epsilon.get()) * limit.rate,
        _ => limit.rate,
    }
}

/// The best pair does most of the others' work, so with it one computation serves them all.
fn shared_scope(question: &Question) -> Option<Scope> {
    let selections = &question.selections;
    let has_best = selections.len() > 1 && selections.contains(&Selection::Best);
    let has_method = selections.iter().any(|it| matches!(it, Selection::Method(_)));
    if question.lists_all || (has_best && has_method) {
        Some(Scope::Every)
    } else {
        has_best.then_some(Scope::Pairs)
    }
}

fn ranked(bracket: &Bracket, methods: &[Method]) -> Vec<(Method, Side, Bound)> {
    let method = |bound: Bound| {
        let listed = methods.iter().copied().find(|method| method.text() == bound.method());
        listed.unwrap_or(Method::exact(bound.method()))
    };
    let mut bounds: Vec<_> =
        bracket.by_method().map(|(side, bound)| (method(bound), side, bound)).collect();
    let rank = |&(_, side, bound): &(Method, Side, Bound)| match side {
        Side::Converse => (0, -bound.log2_codewords()),
        Side::Achievability => (1, bound.log2_codewords()),
    };
    bounds.sort_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
    bounds
}

/// What is special about this point of the curve.
fn remark(question: &Question, limit: Limit) -> Option<String> {
    let (distortion, most) = (question.distortion?.get(), question.source.distortion_range().1);
    if distortion >= most {
        Some(format!(
            "D is not below D_max = {}, so a constant guess meets it on average and R(D) is 0.",
            six_digits(most)
        ))
    } else if limit.rate.is_infinite() {
        Some("R(D) is infinite at D = 0.".into())
    } else if limit.dispersion.is_infinite() {
        Some("V is infinite at the least mean distortion, so there is no approximation.".into())
    } else {
        (distortion == 0.0 && question.source.as_bernoulli().is_some())
            .then(|| "The slope is infinite at D = 0.".into())
    }
}

fn verdict(bracket: &Bracket, selection: Selection) -> Option<&'static str> {
    if bracket.is_impossible() {
        Some(
            "No code exists, at any rate: even the best reproduction of each block exceeds the \
             distortion more often than ε.",
        )
    } else {
        (bracket.achievability().is_none() && selection.has(Side::Achievability))
            .then_some("No code was found, which does not show that none exists.")
    }
}
