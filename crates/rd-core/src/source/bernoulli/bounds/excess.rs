//! The bracket of a Bernoulli source under the excess criterion.

use super::{Block, Bracket, Problem, methods};
use crate::problem::Side;
use crate::{Bernoulli, Epsilon, Error};

pub(crate) fn bounds(
    source: Bernoulli,
    problem: &Problem,
    epsilon: Epsilon,
) -> Result<Bracket, Error> {
    let bounds = Block::new(source, problem.n, problem.distortion.share()?, epsilon)?.bounds();
    let mut bracket = Bracket::new(problem.n);
    if problem.needs_converse() && !problem.needs_best_converse() {
        bracket.add_converse(bounds.classical_converse());
        return Ok(bracket);
    }
    for (side, &method) in
        Side::BOTH.into_iter().flat_map(|side| methods::EXCESS.iter().map(move |it| (side, it)))
    {
        if let Some(bound) = problem.names(method, side).then(|| bounds.by(method, side)).flatten()
        {
            bracket.record(side, bound);
        }
    }
    if problem.scope.has_best() && problem.needs_converse() {
        bracket.add_converse(bounds.best_converse());
    }
    if problem.scope.has_best() && problem.needs_achievability() {
        bracket.add_achievability(bounds.best_achievability());
    }
    Ok(bracket)
}
