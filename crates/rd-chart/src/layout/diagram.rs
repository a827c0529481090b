//! Draws a diagram: its edges, its arrows and its nodes.

use super::canvas::Canvas;
use super::marks;
use super::plan::PlacedDiagram;
use crate::geometry::{Em, Point, Rect, Size, longest};
use crate::number::extent;
use crate::scene::Stroke;
use crate::{Dash, Diagram, Error, Ink};

/// How much wider and taller than its true shape a diagram may be drawn, to use the room.
const STRETCH: [f64; 2] = [1.2, 1.1];
/// Nodes in one row keep to this share of the width, or they would seem unrelated.
const ROW_SHARE: f64 = 0.6;
/// The gaps between an arrow and the box that it points at, and any other box.
const TIP_GAP: Em = Em(0.08);
const CLEARANCE: Em = Em(0.3);
/// An arrow starts under its box, so that no gap shows at a rounded corner.
const TAIL_OVERLAP: Em = Em(0.25);
const HEAD: Em = Em(0.6);

pub(super) fn least_size(canvas: &Canvas, diagram: &Diagram) -> Size {
    let [width, height] = diagram.least_size.map(|length| Em(length).at(canvas.small()));
    Size::new(width, height)
}

/// The centre of each node, spread over the area.
fn centres(diagram: &Diagram, area: Rect) -> Vec<Point> {
    let places = || diagram.nodes.iter().map(|(_, place)| place);
    let ((x0, x1), (y0, y1)) = (extent(places().map(|at| at.x)), extent(places().map(|at| at.y)));
    let fits = [area.width() / (x1 - x0), area.height() / (y1 - y0)];
    let widest = if y0 == y1 { ROW_SHARE * fits[0] } else { fits[0] };
    // A single node has no extent, so any finite scale places it.
    let scale = [widest.min(STRETCH[0] * fits[1]), fits[1].min(STRETCH[1] * fits[0])]
        .map(|scale| scale.min(f64::MAX));
    let middle = (x0.midpoint(x1), y0.midpoint(y1));
    places()
        .map(|at| area.centre().moved((at.x - middle.0) * scale[0], (middle.1 - at.y) * scale[1]))
        .collect()
}

pub(super) fn draw(canvas: &mut Canvas, diagram: &Diagram, area: Rect) -> Result<(), Error> {
    let sizes = diagram.nodes.iter().map(|(tag, _)| marks::tag_size(canvas, tag));
    let sizes: Vec<Size> = sizes.collect::<Result<_, _>>()?;
    let inner = Size::new(
        area.width() - 1.1 * longest(sizes.iter().map(|size| size.width)),
        area.height() - 1.1 * longest(sizes.iter().map(|size| size.height)),
    );
    let centres = centres(diagram, Rect::around(area.centre(), inner));
    let boxes: Vec<Rect> =
        centres.iter().zip(sizes).map(|(&centre, size)| Rect::around(centre, size)).collect();
    let joins = |pairs: &[[usize; 2]], [a, b]: [usize; 2]| {
        pairs.contains(&[a, b]) || pairs.contains(&[b, a])
    };

    for &[a, b] in diagram.edges.iter().filter(|&&edge| !joins(&diagram.arrows, edge)) {
        let faint = Stroke { colour: canvas.theme.edge(), ..canvas.hairline() };
        canvas.scene.line(&[centres[a], centres[b]], faint);
    }
    let mut routes = Vec::new();
    for &ends in &diagram.arrows {
        let route = route(&boxes, ends, joins(&diagram.edges, ends), area, canvas.em);
        arrow(canvas, diagram.nodes[ends[1]].0.ink, route.clone());
        routes.push(route);
    }
    canvas.plan.diagrams.push(PlacedDiagram { centres: centres.clone(), routes });
    diagram.nodes.iter().zip(centres).try_for_each(|((tag, _), at)| marks::tag(canvas, tag, at))
}

/// The flattest arc from one box to another that stays in the area and clear of the other boxes.
fn route(
    boxes: &[Rect],
    [from, to]: [usize; 2],
    straight: bool,
    area: Rect,
    em: f64,
) -> Vec<Point> {
    const STEPS: u8 = 160;
    let (start, end) = (boxes[from].centre(), boxes[to].centre());
    let (tail, tip) = (boxes[from].grown(-TAIL_OVERLAP.at(em)), boxes[to].grown(TIP_GAP.at(em)));
    // A parabola whose control point lies off the middle by `bend` times the distance.
    let arc = |bend: f64| -> Vec<Point> {
        let control =
            start.toward(end, 0.5).moved(bend * (end.y - start.y), -bend * (end.x - start.x));
        let points = (0..=STEPS)
            .map(|step| f64::from(step) / f64::from(STEPS))
            .map(|t| start.toward(control, t).toward(control.toward(end, t), t));
        points.filter(|&point| !tail.contains(point) && !tip.contains(point)).collect()
    };
    if straight {
        let line = arc(0.0);
        return line.first().into_iter().chain(line.last()).copied().collect();
    }
    let others = || boxes.iter().enumerate().filter(|&(node, _)| node != from && node != to);
    let collisions = |arc: &Vec<Point>| {
        let blocked = |&&point: &&Point| {
            !area.contains(point)
                || others().any(|(_, other)| other.grown(CLEARANCE.at(em)).contains(point))
        };
        arc.iter().filter(blocked).count()
    };
    let bends = (0..12).flat_map(|step| [0.06, -0.06].map(|unit| unit * f64::from(step)));
    bends.map(arc).min_by_key(collisions).unwrap_or_default()
}

fn arrow(canvas: &mut Canvas, ink: Ink, mut route: Vec<Point>) {
    let Some(&tip) = route.last() else { return };
    let length = HEAD.at(canvas.em);
    route.retain(|&point| point.distance(tip) > length);
    let Some(&from) = route.last() else { return };
    route.push(marks::arrow_head(canvas, ink, from, tip, length));
    // From the head back, so that a dash and not a gap meets it.
    route.reverse();
    let mut stroke = canvas.stroke(ink, Dash::Dashed, 0.75);
    stroke.dashes.iter_mut().for_each(|length| *length *= 0.7);
    canvas.scene.line(&route, stroke);
}
