//! Writes a layer's label beside it, where it covers nothing.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

use super::canvas::Canvas;
use super::plan::Callout;
use super::vacancy::Vacancy;
use crate::chart::{LabelSide, Primitive};
use crate::geometry::{Em, Point, Rect, Size};
use crate::path::polyline;
use crate::scale::Pane;
use crate::{Dash, Error, Layer};

/// How far from its layer a label may stand. Beyond the first, a thin line leads to it.
const DISTANCES: [Em; 6] = [Em(0.55), Em(1.5), Em(2.4), Em(3.5), Em(5.0), Em(7.0)];
/// Where along a line to try, from its end on the right or at the top.
const ALONG_A_LINE: [f64; 13] =
    [0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.15, 0.1];
const ALONG_AN_ARROW: [f64; 3] = [0.5, 0.7, 0.85];
/// Directions on the page, with y down.
const AROUND: [[f64; 2]; 8] = [
    [DIAGONAL, -DIAGONAL],
    [-DIAGONAL, -DIAGONAL],
    [DIAGONAL, DIAGONAL],
    [-DIAGONAL, DIAGONAL],
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
];
/// A label keeps this far from ink, and this far from the frame, whose ticks point inward.
const CLEARANCE: Em = Em(0.1);
const INSET: Em = Em(0.4);

/// False if there is no room. A layer that is out of view needs no label.
pub(super) fn write(
    canvas: &mut Canvas,
    layer: &Layer,
    pane: Pane,
    vacancy: &mut Vacancy,
) -> Result<bool, Error> {
    let (em, (anchors, directions)) = (canvas.em, anchors(layer, pane));
    if anchors.is_empty() || layer.label.trim().is_empty() {
        return Ok(true);
    }
    let label = canvas.wrap(&layer.label, canvas.small(), pane.rect.width() / 2.0)?;
    let inside = pane.rect.grown(-INSET.at(em));
    for distance in DISTANCES {
        for (&anchor, &[across, down]) in
            anchors.iter().flat_map(|anchor| directions.iter().map(move |to| (anchor, to)))
        {
            let reach = |length: f64| anchor.moved(across * length, down * length);
            let place = box_beyond(reach(distance.at(em)), [across, down], label.size());
            let leader = [reach(0.4 * em), reach(distance.at(em) - 0.1 * em)];
            let is_led = distance != DISTANCES[0];
            if place.corners().iter().all(|&corner| inside.contains(corner))
                && vacancy.has_room(place.grown(CLEARANCE.at(em)))
                && !(is_led && vacancy.crosses_text(&leader))
            {
                // The grid must not show through the text.
                let backing = polyline(&place.corners(), true);
                canvas.scene.paint(backing, Some(canvas.theme.background()), None);
                canvas.write(&label, Point::new(place.centre().x, place.y0), 0.5);
                vacancy.take_text(place);
                if is_led {
                    canvas.scene.line(&leader, canvas.stroke(layer.look.ink, Dash::Solid, 0.35));
                    vacancy.take_line(&leader);
                }
                let leader = is_led.then_some((leader, layer.look.ink));
                canvas.plan.callouts.push(Callout { label, centre: place.centre(), leader });
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The points of a layer that a label may belong to, best first, and the directions to try.
fn anchors(layer: &Layer, pane: Pane) -> (Vec<Point>, &'static [[f64; 2]]) {
    let primitives = layer.primitives();
    let points: Vec<Point> =
        primitives.iter().flat_map(Primitive::course).flat_map(|run| pane.place(run)).collect();
    let along = |start: Point, end: Point, shares: &[f64]| {
        shares.iter().map(|&share| start.toward(end, share)).collect()
    };
    let (mut anchors, directions): (Vec<Point>, &[_]) =
        match (layer.shape.traits().label_side, &points[..]) {
            (LabelSide::AboveOrBelow, &[start, end]) => {
                (along(start, end, &ALONG_A_LINE), &AROUND[6..])
            }
            (LabelSide::LeftOrRight, &[start, end]) => {
                (along(start, end, &ALONG_A_LINE), &AROUND[4..6])
            }
            (LabelSide::BesideMiddle, &[start, end]) => {
                (along(start, end, &ALONG_AN_ARROW), &AROUND[4..6])
            }
            _ => (points.iter().rev().step_by(points.len() / 20 + 1).copied().collect(), &AROUND),
        };
    anchors.retain(|&anchor| pane.rect.grown(0.01).contains(anchor));
    (anchors, directions)
}

/// The box that touches `point` with the side or corner that faces back along the direction.
fn box_beyond(point: Point, direction: [f64; 2], size: Size) -> Rect {
    let [across, down] = direction.map(|part| if part == 0.0 { 0.0 } else { part.signum() / 2.0 });
    Rect::around(point.moved(across * size.width, down * size.height), size)
}
