//! The values of x at which a sweep is computed, and how its points are joined.

use rayon::prelude::*;
use rd_chart::Hold;
use rd_core::{Quantity, Question};

use super::Member;
use crate::parameters::Sweep;
use crate::recipe::Review;
use crate::theory::band::Stroke;
use crate::theory::lengths::{GRID, Grid, Lengths, POINTS, is_smooth, step};
use crate::theory::spacing::{where_it_bends, whole};
use crate::theory::study::{Place, Study};
use crate::theory::variable::Variable;
use crate::{Error, Mistake, Range, Spacing};

const USUAL_POINTS: f64 = 40.0;
const FEWEST_POINTS: f64 = 10.0;
/// Unless told otherwise, a sweep takes fewer points than would need this many seconds.
const USUAL_SECONDS: f64 = 20.0;
/// A staircase is drawn step by step if it has at most this many steps for each point allowed.
const STEPS_PER_POINT: usize = 3;
/// A curve through this many points shows no corners.
const SMOOTH: usize = 101;

/// The x axis of a study.
pub(super) struct Along<'a> {
    study: &'a Study,
    variable: Variable,
    sweep: &'a Sweep,
    pub(super) points: usize,
    grid: Grid,
}

impl<'a> Along<'a> {
    pub(super) fn new(study: &'a Study, points: Option<usize>, grid: Grid, members: usize) -> Self {
        let affordable = || {
            let each = study
                .typical
                .clone()
                .with_bounds(study.selections.clone())
                .typical_time(study.unknown);
            (USUAL_SECONDS / (each.as_secs_f64() * members as f64))
                .clamp(FEWEST_POINTS, USUAL_POINTS) as usize
        };
        let (variable, sweep) = &study.axes[0];
        Self { study, variable: *variable, sweep, points: points.unwrap_or_else(affordable), grid }
    }

    fn is(&self, quantity: Quantity) -> bool {
        self.variable == Variable::Quantity(quantity)
    }

    pub(super) fn is_log(&self) -> bool {
        // Against n, ln ε and the uses of a channel are nearly straight lines.
        let is_straight = self.is(Quantity::Length)
            && matches!(self.study.unknown, Quantity::Epsilon | Quantity::Uses);
        let usual = self.variable.measure().log && !is_straight;
        self.sweep
            .range
            .and_then(|range| range.spacing)
            .map_or(usual, |spacing| spacing == Spacing::Log)
    }

    pub(super) fn ends(&self) -> [f64; 2] {
        [self.sweep.values[0], self.sweep.values[self.sweep.values.len() - 1]]
    }

    fn spaced(&self, range: Range) -> Range {
        range.with_spacing(if self.is_log() { Spacing::Log } else { Spacing::Linear })
    }

    fn lengths(&self) -> Option<Lengths> {
        let n = Sweep {
            values: self.sweep.values.clone(),
            range: self.sweep.range.map(|range| self.spaced(range)),
        };
        self.is(Quantity::Length).then_some(Lengths { n, points: self.points, grid: self.grid })
    }

    pub(super) fn review(&self, review: &mut Review) {
        self.lengths().inspect(|lengths| lengths.review(review));
    }

    pub(super) fn idle_keys(&self) -> Vec<Mistake> {
        self.lengths().map(|lengths| lengths.idle_keys()).unwrap_or_else(|| {
            let has_own = self.sweep.range.is_none_or(|range| range.points.is_some());
            let points = has_own.then(|| {
                Mistake::new(
                    POINTS,
                    format!(
                        "has no effect, because `{}` gives its own points",
                        self.variable.name()
                    ),
                )
            });
            points
                .into_iter()
                .chain([Mistake::new(GRID, "has no effect, because x is not n")])
                .collect()
        })
    }

    /// About how many points each member has.
    pub(super) fn count(&self) -> usize {
        let own = || {
            self.sweep
                .range
                .map_or(self.sweep.values.len(), |range| range.points.unwrap_or(self.points))
        };
        self.lengths().map_or_else(own, |lengths| lengths.count())
    }

    pub(super) fn place(&self, x: f64, member: &Member) -> Place {
        [&[(self.variable.name(), x)], &member.place[..]].concat()
    }

    /// Whether a value of the approximation belongs on the y axis. A length beyond any search does not.
    pub(super) fn has_place(&self, y: f64) -> bool {
        match self.study.unknown {
            Quantity::Epsilon => y >= rd_core::Epsilon::MIN,
            Quantity::Length => (1.0..=rd_core::Block::MAX_LENGTH as f64).contains(&y),
            Quantity::Uses => y <= rd_core::Channel::MAX_USES as f64,
            _ => y.is_finite(),
        }
    }

    /// A formula's value in the scale of the y axis.
    fn height(&self, y: Option<f64>) -> Option<f64> {
        let is_log = Variable::Quantity(self.study.unknown).measure().log;
        y.filter(|&y| self.has_place(y)).map(|y| if is_log { y.ln() } else { y })
    }

    fn settled(&self, values: Vec<f64>) -> Vec<f64> {
        if self.variable.is_whole() { whole(values) } else { values }
    }

    /// A formula at enough values of x for a smooth curve.
    pub(super) fn smooth(
        &self,
        member: &Member,
        formula: impl Fn(&Place) -> Option<f64> + Sync,
    ) -> (Vec<f64>, Vec<Option<f64>>) {
        let at = |x: f64| {
            formula(&self.place(if self.variable.is_whole() { x.round() } else { x }, member))
        };
        let [from, to] = self.ends();
        let xs = self.settled(where_it_bends(self.spaced(Range::new(from, to)), SMOOTH, |x| {
            self.height(at(x))
        }));
        let ys =
            xs.par_iter().with_min_len(16).map(|&x| at(x).filter(|&y| self.has_place(y))).collect();
        (xs, ys)
    }

    /// The values of x for one member's bounds.
    pub(super) fn sample(&self, member: &Member) -> Result<(Vec<f64>, Stroke), Error> {
        let middle = self.sweep.values[self.sweep.values.len() / 2];
        let middle =
            self.place(if self.variable.is_whole() { middle.round() } else { middle }, member);
        let question = self.study.question(&middle).unwrap_or_else(|| self.study.typical.clone());
        let shape = |x: f64| {
            self.height(self.study.approximate(
                &self.place(if self.variable.is_whole() { x.round() } else { x }, member),
            ))
        };
        if let Some(lengths) = self.lengths() {
            let question = if self.study.unknown == Quantity::Distortion {
                question.with_distortion(None)
            } else {
                question
            };
            let xs =
                lengths.sample(&question, shape)?.into_iter().map(|n| n.get() as f64).collect();
            let stroke = if !is_smooth(&question) {
                Stroke::Sawtooth
            } else if self.sweep.range.is_some() {
                Stroke::Plain
            } else {
                Stroke::Listed
            };
            return Ok((xs, stroke));
        }
        let Some(range) = self.sweep.range.map(|range| self.spaced(range)) else {
            return Ok((self.sweep.values.clone(), Stroke::Listed));
        };
        if let Some(steps) = self.steps(&question, range) {
            return Ok(steps);
        }
        let xs = match range.points {
            Some(_) => range.values(),
            None => where_it_bends(range, self.points, shape),
        };
        // The least distortion falls in steps as the rate or ε rises. A converse then holds for
        // every smaller x, and a code works at every larger one.
        let has_steps = self.study.unknown == Quantity::Distortion
            && matches!(self.variable, Variable::Quantity(_))
            && step(&question).is_some();
        let has_few = self.variable.is_whole() && range.to - range.from < self.points as f64;
        // The optimum jumps where nD passes a whole step, and the least D or n is always a staircase.
        let has_jumps = step(&question).is_some()
            && (self.is(Quantity::Distortion)
                || self.study.setting.has_formulas()
                || matches!(self.study.unknown, Quantity::Distortion | Quantity::Length));
        let stroke = match () {
            () if has_steps && !self.study.setting.has_formulas() => {
                Stroke::Stairs([Hold::Backward, Hold::Forward])
            }
            () if has_few => Stroke::Listed,
            () if has_jumps => Stroke::Sawtooth,
            () => Stroke::Plain,
        };
        Ok((
            if has_few && range.points.is_none() {
                whole(
                    range
                        .with_points((range.to - range.from) as usize + 1)
                        .with_spacing(Spacing::Linear)
                        .values(),
                )
            } else {
                self.settled(xs)
            },
            stroke,
        ))
    }

    /// Along an axis of D, the optimum changes only where a block may have one more error.
    fn steps(&self, question: &Question, range: Range) -> Option<(Vec<f64>, Stroke)> {
        let is_fixed = self.study.unknown != Quantity::Length && !self.study.setting.has_formulas();
        let step = step(question)
            .filter(|_| self.is(Quantity::Distortion) && is_fixed && range.points.is_none())?;
        let n = question.given(Quantity::Length)?;
        let (first, last) =
            ((range.from * n / step).floor() + 1.0, (range.to * n / step).ceil() - 1.0);
        let is_whole_staircase = last - first < (STEPS_PER_POINT * self.points) as f64;
        let counts = match is_whole_staircase {
            true => (first as i64..=last as i64).map(|count| count as f64).collect(),
            false => whole(
                Range { from: first, to: last, ..range }
                    .with_points(self.points.max(4) - 2)
                    .values(),
            ),
        };
        let inner = counts
            .into_iter()
            .map(|count| count * step / n)
            .filter(|&d| range.from < d && d < range.to);
        let xs = [range.from].into_iter().chain(inner).chain([range.to]).collect();
        Some((
            xs,
            if is_whole_staircase { Stroke::Stairs([Hold::Forward; 2]) } else { Stroke::Sawtooth },
        ))
    }
}
