//! The block lengths at which bounds are drawn, and the bounds there.
//!
//! The true limit is a sawtooth in n, because the radius ⌊nD⌋ jumps. The shortest block of each
//! radius sits at the foot of a tooth.

use rayon::prelude::*;
use rd_core::{Block, BlockLength, Bound, Distortion};

use super::common::{self, equation};
use super::review::Review;
use crate::parameters::Parameters;
use crate::{Domain, Error, Key, Range, Spacing, Value};
use rd_chart::chart::Series;
use rd_chart::geometry::Point;
use rd_chart::look::{Form, Ink, Look, Marked, Symbol};

pub(super) fn keys(longest: usize, from: f64, to: f64) -> Vec<Key> {
    let grid = "Which n of a range to draw: the shortest block of each radius, or every one";
    vec![
        common::p(),
        common::distortion(common::HAMMING),
        common::epsilon(),
        common::n(longest).sweep(Some(Range::new(from, to).with_spacing(Spacing::Log))),
        Key::new("points", "The most n to take from a range", Domain::Whole(2, Range::MAX_POINTS))
            .or(Value::Number(40.0)),
        Key::new("grid", grid, Domain::Choice(&["shortest", "every"]))
            .or(Value::Text("shortest".into())),
        common::third_order(),
    ]
}

fn takes_every(parameters: &Parameters) -> bool {
    parameters.text("grid") == Some("every") && matches!(parameters.get("n"), Some(Value::Range(_)))
}

pub(super) fn review(review: &mut Review) -> Result<(), Error> {
    review.log_x_range();
    let (first, last) = rd_chart::geometry::extent(review.parameters.numbers("n"));
    if takes_every(review.parameters) && last - first >= Range::MAX_POINTS as f64 {
        let (count, limit) = (last - first + 1.0, Range::MAX_POINTS);
        review.refuse(
            "grid",
            format!("= \"every\" would draw {count} block lengths; the limit is {limit}"),
        );
    }
    review.fixed_distortions()
}

/// A list is taken as it is; a range is sampled.
pub(super) fn sample(parameters: &Parameters) -> Result<Vec<BlockLength>, Error> {
    let Some(Value::Range(range)) = parameters.get("n") else {
        let mut lengths = parameters.lengths()?;
        lengths.sort();
        return Ok(lengths);
    };
    let every: Vec<BlockLength> = (range.from as usize..=range.to as usize)
        .map(BlockLength::new)
        .collect::<Result<_, _>>()?;
    if takes_every(parameters) {
        return Ok(every);
    }
    let distortion = parameters.distortion()?;
    let shortest: Vec<_> = every.iter().copied().filter(|&n| is_shortest(distortion, n)).collect();
    let candidates = if shortest.len() < 2 { every } else { shortest };
    let points = range.points.unwrap_or(parameters.number("points") as usize);
    if candidates.len() <= points {
        return Ok(candidates);
    }
    let length = |index: usize| candidates[index].get() as f64;
    let targets =
        Range { from: length(0), to: length(candidates.len() - 1), ..range.with_points(points) }
            .values();
    let nearest = |target: f64| {
        let above = candidates
            .partition_point(|n| (n.get() as f64) < target)
            .clamp(1, candidates.len() - 1);
        candidates[above - usize::from(target * target < length(above - 1) * length(above))]
    };
    let mut lengths: Vec<_> = targets.into_iter().map(nearest).collect();
    lengths.dedup();
    Ok(lengths)
}

fn is_shortest(distortion: Distortion, n: BlockLength) -> bool {
    let radius = distortion.radius(n);
    radius == 0 || distortion.shortest_block(radius) == Some(n)
}

/// Tells the reader where the bounds hold, unless that is at every n, and then any `remark`.
pub(super) fn note(parameters: &Parameters, remark: Option<&str>) -> Option<String> {
    let marked = (!takes_every(parameters)).then_some("Bounds are for the marked $n$ only.");
    Some(marked.into_iter().chain(remark).collect::<Vec<_>>().join(" "))
        .filter(|note| !note.is_empty())
}

/// The fixed parameters, for a title.
pub(super) fn setting(parameters: &Parameters) -> String {
    let fixed = [("p", "p"), ("D", "distortion"), ("\\varepsilon", "epsilon")];
    fixed.map(|(symbol, key)| equation(symbol, parameters.number(key))).join(", ")
}

/// The converse and the achievability at each length.
pub(super) fn bounds(
    parameters: &Parameters,
    lengths: &[BlockLength],
    tight: bool,
) -> Result<Vec<[Bound; 2]>, Error> {
    let (source, distortion, epsilon) =
        (parameters.bernoulli()?, parameters.distortion()?, parameters.epsilon()?);
    let pair = |&n: &BlockLength| {
        let block = Block::new(source, n, distortion, epsilon)?;
        Ok(if tight {
            [block.tight_converse()?.bound(), block.tight_achievability()?.bound()]
        } else {
            [block.classical_converse(), block.classical_achievability()]
        })
    };
    lengths.par_iter().with_max_len(1).map(pair).collect()
}

/// The shaded band between two bounds, then its upper and lower edges.
pub(super) fn band(
    parameters: &Parameters,
    edges: [Vec<Point>; 2],
    looks: [Look; 2],
    (ink, opacity): (Ink, f64),
    filled: bool,
) -> [Series; 3] {
    let [lower, upper] = edges;
    let outline = lower.iter().chain(upper.iter().rev()).copied().collect::<Vec<_>>();
    // With every n drawn, a marker is no longer a sample, and only tells the two edges apart.
    let at = if takes_every(parameters) { Marked::Few } else { Marked::Every };
    let edge = |look: Look, symbol, points| Series::new(look.marked(symbol, filled, at), points);
    [
        Series::new(Look::new(ink, Form::Area { opacity }), outline),
        edge(looks[1], Symbol::TriangleDown, upper),
        edge(looks[0], Symbol::TriangleUp, lower),
    ]
}
