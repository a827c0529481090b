//! The bracket of a Bernoulli source under the excess criterion.

use std::cell::RefCell;
use std::time::Duration;

use super::{Block, BlockBounds, Bracket, Need, Problem, methods};
use crate::problem::{Scope, Selection, Side};
use crate::{Bernoulli, Epsilon, Error};

/// Past this length a search for a length uses the classical bounds alone.
const LONGEST_TIGHT_SEARCH: usize = 20_000;
/// About how long one value of B(k, t) takes. A classical converse takes about as long as √n of them.
const STEP: Duration = Duration::from_nanos(30);

pub(crate) fn bounds(
    source: Bernoulli,
    problem: &Problem,
    epsilon: Epsilon,
) -> Result<Bracket, Error> {
    Ok(bracket(&block(source, problem, epsilon)?, problem))
}

fn block(source: Bernoulli, problem: &Problem, epsilon: Epsilon) -> Result<BlockBounds, Error> {
    Ok(Block::of_any_length(source, problem.n, problem.distortion.share()?, epsilon).bounds())
}

fn bracket(bounds: &BlockBounds, problem: &Problem) -> Bracket {
    let mut bracket = Bracket::new(problem.n);
    if bounds.has_too_many_weights() {
        let note = "With p so near to 1/2, the block is too long to search for the tight pair. The \
                    classical pair stands in.";
        bracket.leave_out(note.into());
    }
    if matches!(problem.need, Need::RoughConverse | Need::QuickConverse) {
        bracket.add_converse(bounds.classical_converse());
    } else {
        for side in Side::BOTH {
            let named = methods::EXCESS.iter().filter(|&&method| problem.names(method, side));
            named
                .filter_map(|&method| bounds.by(method, side))
                .for_each(|bound| bracket.record(side, bound));
        }
        if problem.scope.has_best() && problem.needs_converse() {
            bracket.add_converse(bounds.best_converse());
        }
        if problem.scope.has_best() && problem.needs_achievability() {
            bracket.add_achievability(bounds.best_achievability());
        }
    }
    timed(bracket, bounds, problem)
}

fn timed(mut bracket: Bracket, bounds: &BlockBounds, problem: &Problem) -> Bracket {
    // A random code sums about as many terms for each weight as a converse does in all.
    let n = problem.n.get();
    let steps = bounds.work() + if problem.needs_achievability() { 10 * n } else { n.isqrt() };
    bracket.time = Some(STEP.saturating_mul(steps.try_into().unwrap_or(u32::MAX)));
    bracket
}

/// The bounds for a search that asks at one length after another. The weights that prove one
/// length's tight converse, moved along, are a quick converse for the lengths that follow.
pub(crate) fn along_lengths(
    source: Bernoulli,
    epsilon: Epsilon,
) -> impl Fn(&Problem) -> Result<Bracket, Error> {
    let solved = RefCell::new(None::<BlockBounds>);
    move |problem| {
        let bounds = block(source, problem, epsilon)?;
        let mut found = Bracket::new(problem.n);
        let is_sharp = matches!(problem.scope, Scope::One(Selection::Best | Selection::Tight));
        match problem.need {
            _ if !is_sharp => return Ok(bracket(&bounds, problem)),
            Need::Achievability if problem.n.get() > LONGEST_TIGHT_SEARCH => {
                found.add_achievability(bounds.classical_achievability());
                found.add_achievability(bounds.construction());
            }
            Need::QuickConverse | Need::Converse if problem.n.get() > LONGEST_TIGHT_SEARCH => {}
            Need::QuickConverse => {
                let moved = solved.borrow().as_ref().and_then(|it| bounds.converse_from(it));
                moved.into_iter().for_each(|bound| found.add_converse(bound));
            }
            Need::Converse => {
                let found = bracket(&bounds, problem);
                solved.replace(Some(bounds));
                return Ok(found);
            }
            _ => return Ok(bracket(&bounds, problem)),
        }
        Ok(timed(found, &bounds, problem))
    }
}
