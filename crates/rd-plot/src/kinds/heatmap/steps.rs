//! The bounds jump wherever a block may make one more error. Cells that meet those steps unevenly
//! would show ridges that are not there.

use rd_core::Quantity;

use super::Plan;
use crate::Range;
use crate::number::{extent, round};
use crate::parameters::Sweep;
use crate::recipe::Review;
use crate::theory::lengths::{Grid, Lengths, is_between_steps, step};
use crate::theory::spacing::whole;
use crate::theory::study::Study;
use crate::theory::variable::Variable;

/// With this many cells to a step, the picture shows the steps as they are.
const CELLS_TO_RESOLVE: f64 = 3.0;
const N_AND_D: [Variable; 2] =
    [Variable::Quantity(Quantity::Length), Variable::Quantity(Quantity::Distortion)];

/// The values of a range of n or D that lie on steps, if the other of the two is fixed.
pub(super) fn on_steps(study: &Study, variable: Variable, range: Range) -> Option<Vec<f64>> {
    let other = N_AND_D[1 - N_AND_D.iter().position(|&it| it == variable)?];
    let fixed = study.setting.point(&[]).get(other.name()).filter(|it| it.is_finite())?;
    let (step, cells) = (step(&study.typical)?, range.points?);
    let [first, last] = [range.from, range.to].map(|end| round(end * fixed / step, 12));
    if (last - first) * CELLS_TO_RESOLVE < (cells as f64).max(2.0 * CELLS_TO_RESOLVE) {
        return None;
    }
    if variable == N_AND_D[0] {
        let n = Sweep { values: vec![range.from, range.to], range: Some(range) };
        let lengths = Lengths { n, points: cells, grid: Grid::Shortest };
        let lengths = lengths.sample(&study.typical, |_| None).ok()?;
        return Some(lengths.into_iter().map(|n| n.get() as f64).collect());
    }
    let counts = whole(Range { from: first.ceil(), to: last.floor(), ..range }.values());
    Some(counts.into_iter().map(|count| count * step / fixed).collect())
}

/// Warns of an axis of n or D whose own `points` miss the steps, and are too few to show them.
pub(super) fn review(plan: &Plan, review: &mut Review) {
    if !plan.has_bounds() || N_AND_D.contains(&Variable::Quantity(plan.study.unknown)) {
        return;
    }
    let [xs, ys] = &plan.cells;
    let (middle_x, middle_y) = (xs[xs.len() / 2], ys[ys.len() / 2]);
    let lines = [
        Vec::from_iter(xs.iter().map(|&x| plan.place(x, middle_y))),
        Vec::from_iter(ys.iter().map(|&y| plan.place(middle_x, y))),
    ];
    let axes = plan.study.axes.iter().zip(lines);
    let mut axes =
        axes.filter(|((variable, sweep), _)| N_AND_D.contains(variable) && sweep.range.is_some());
    let uneven = axes.find(|(_, places)| {
        let questions = Vec::from_iter(places.iter().filter_map(|it| plan.study.question(it)));
        let (first, last) = extent(questions.iter().filter_map(|it| {
            Some(it.given(Quantity::Length)? * it.distortion()?.get() / step(it)?)
        }));
        (last - first) * CELLS_TO_RESOLVE > places.len() as f64
            && questions.iter().any(is_between_steps)
    });
    if let Some(((variable, sweep), _)) = uneven {
        let range = sweep.range.map(|range| Range { points: Some(xs.len()), ..range });
        let fix = match range.and_then(|range| on_steps(&plan.study, *variable, range)) {
            Some(_) => "leave out the range's `points`, and the cells are put on the steps",
            None => "`normal` in place of a bound gives a smooth map",
        };
        let cause =
            "has cells between the steps of ⌊nD⌋, where the bounds jump, so the map has ripples";
        review.warn(variable.name(), format!("{cause}; {fix}"));
    }
}
