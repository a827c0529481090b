//! Writes a layer's label beside it, where it covers nothing.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

use super::canvas::Canvas;
use super::plan::{Callout, Leader};
use super::vacancy::Vacancy;
use super::{marks, spots};
use crate::chart::{LabelSide, Primitive};
use crate::geometry::{Em, Point, Rect, Size};
use crate::path::polyline;
use crate::scale::Pane;
use crate::scene::Stroke;
use crate::{Dash, Error, Layer, Omission};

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
/// The length of an arrow's head.
const HEAD: Em = Em(0.5);

/// False if there is no room. A layer that is out of view needs no label.
pub(super) fn write(
    canvas: &mut Canvas,
    layer: &Layer,
    pane: Pane,
    vacancy: &mut Vacancy,
) -> Result<bool, Error> {
    let course = course(layer, pane);
    if course.is_empty() || layer.label.trim().is_empty() {
        return Ok(true);
    }
    let span = Rect::enclosing(&course)
        .filter(|_| matches!(layer.shape.traits().label_side, LabelSide::Inside));
    let room = span.map_or(pane.rect.width() / 2.0, |span| span.width() - INSET.at(canvas.em));
    let label = canvas.wrap(&layer.label, canvas.small(), room.max(pane.rect.width() / 5.0))?;
    let search = Search { em: canvas.em, layer, pane, vacancy, size: label.size() };
    let pinned = search.pinned(&course, span);
    if pinned.is_none() && layer.label_at.is_some() {
        canvas.plan.omissions.push(Omission::LabelMoved { layer: layer.id.clone() });
    }
    let found =
        pinned.or_else(|| span.map_or_else(|| search.beside(&course), |span| search.within(span)));
    let Some((place, leader)) = found else { return Ok(false) };

    // The grid must not show through the text.
    let backing = vacancy.colour_under(place, canvas.theme.background());
    let patch = Rect::around(
        place.centre(),
        Size::new(place.width() + 2.0 * CLEARANCE.at(canvas.em), place.height()),
    );
    canvas.scene.paint(backing.and(polyline(&patch.corners(), true)), backing, None);
    canvas.write(&label, Point::new(place.centre().x, place.y0), 0.5);
    vacancy.take_text(place);
    if let Some(leader @ Leader { ends: [mut tip, tail], ink, has_head }) = leader {
        vacancy.take_line(&[tip, tail]);
        if has_head {
            tip = marks::arrow_head(canvas, ink, tail, tip, HEAD.at(canvas.em));
        }
        canvas.scene.line(&[tip, tail], pen(canvas, leader));
    }
    canvas.plan.callouts.push(Callout {
        layer: layer.id.clone(),
        label,
        centre: place.centre(),
        backing,
        leader,
    });
    Ok(true)
}

pub(crate) fn pen(canvas: &Canvas, leader: Leader) -> Stroke {
    canvas.stroke(leader.ink, Dash::Solid, if leader.has_head { 0.5 } else { 0.35 })
}

/// The box of a label, and the line that leads to it.
type Found = Option<(Rect, Option<Leader>)>;

/// The search for a place for a label of this size.
struct Search<'a> {
    em: f64,
    layer: &'a Layer,
    pane: Pane,
    vacancy: &'a Vacancy,
    size: Size,
}

impl Search<'_> {
    fn inside(&self) -> Rect {
        self.pane.rect.grown(-INSET.at(self.em))
    }

    fn is_free(&self, place: Rect) -> bool {
        self.inside().holds(place) && self.vacancy.has_room(place.grown(CLEARANCE.at(self.em)))
    }

    /// At the point that the layer gives, with an arrow to the nearest point of its course.
    fn pinned(&self, course: &[Point], span: Option<Rect>) -> Found {
        let at = self.pane.on_page(self.pane.position(self.layer.label_at?));
        let place = Rect::around(at, self.size).moved_into(self.inside())?;
        if !self.pane.rect.grown(0.01).contains(at) || self.vacancy.covers_text(place) {
            return None;
        }
        let centre = place.centre();
        let nearest = course.array_windows().map(|&segment| centre.nearest_on(segment));
        let target = nearest
            .chain([course[0]])
            .min_by(|a, b| centre.distance(*a).total_cmp(&centre.distance(*b)))?;
        let tail = *place.grown(0.15 * self.em).clip_line(&[centre, target]).first()?.last()?;
        let gap = self.layer.look.marker.map_or(0.0, |marker| 1.3 * marker.radius(self.em))
            + 0.1 * self.em;
        let length = tail.distance(target);
        let is_led =
            length > gap + HEAD.at(self.em) && !span.is_some_and(|span| span.contains(centre));
        let ends = [target.toward(tail, gap / length), tail];
        Some((place, is_led.then_some(Leader { ends, ink: self.layer.look.ink, has_head: true })))
    }

    /// In a span: at its top if there is room, and in the middle of its width.
    fn within(&self, span: Rect) -> Found {
        let downs = (0..=16).map(|step| f64::from(step) / 16.0);
        let spots = [0.5, 1.0, 0.0, 0.75, 0.25]
            .into_iter()
            .flat_map(|across| downs.clone().map(move |down| [across, down]));
        let spots: Vec<[f64; 2]> = spots.collect();
        // A label that is larger than its span is centred on it.
        let margin = 2.0 * INSET.at(self.em);
        let size = Size::new(
            (span.width() - margin).max(self.size.width + 1e-6),
            (span.height() - margin).max(self.size.height + 1e-6),
        );
        let places = spots::boxes(&spots, self.size, Rect::around(span.centre(), size));
        let mut places = places.filter_map(|place| place.moved_into(self.inside().grown(-0.01)));
        Some((places.find(|&place| self.is_free(place))?, None))
    }

    /// As near as can be to a point of the layer.
    fn beside(&self, course: &[Point]) -> Found {
        let (em, (anchors, directions)) = (self.em, anchors(self.layer, course));
        let tries =
            || anchors.iter().flat_map(|anchor| directions.iter().map(move |to| (anchor, to)));
        DISTANCES.iter().find_map(|&distance| {
            tries().find_map(|(anchor, &[across, down])| {
                let reach = |length: f64| anchor.moved(across * length, down * length);
                let place = box_beyond(reach(distance.at(em)), [across, down], self.size);
                let ends = [reach(0.4 * em), reach(distance.at(em) - 0.1 * em)];
                let leader = Leader { ends, ink: self.layer.look.ink, has_head: false };
                let leader = (distance != DISTANCES[0]).then_some(leader);
                let is_crossing = leader.is_some() && self.vacancy.crosses_text(&ends);
                (self.is_free(place) && !is_crossing).then_some((place, leader))
            })
        })
    }
}

/// The points of a layer that are in view. Of a span, they go once around what is in view of it.
fn course(layer: &Layer, pane: Pane) -> Vec<Point> {
    let primitives = layer.primitives();
    let runs = primitives.iter().flat_map(Primitive::course);
    if let LabelSide::Inside = layer.shape.traits().label_side {
        let corners: Vec<_> =
            runs.flat_map(|run| pane.view().clip_polygon(&pane.positions(run))).collect();
        return pane.all_on_page(&[&corners[..], &corners[..corners.len().min(1)]].concat());
    }
    let (mut points, frame) =
        (Vec::from_iter(runs.flat_map(|run| pane.place(run))), pane.rect.grown(0.01));
    match points[..] {
        [from, to] if !layer.shape.traits().is_series => {
            return frame.clip_line(&[from, to]).concat();
        }
        _ => points.retain(|&point| frame.contains(point)),
    }
    points
}

/// The points of a layer that a label may belong to, best first, and the directions to try.
fn anchors(layer: &Layer, points: &[Point]) -> (Vec<Point>, &'static [[f64; 2]]) {
    let along = |start: Point, end: Point, shares: &[f64]| {
        shares.iter().map(|&share| start.toward(end, share)).collect()
    };
    match (layer.shape.traits().label_side, points) {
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
    }
}

/// The box that touches `point` with the side or corner that faces back along the direction.
fn box_beyond(point: Point, direction: [f64; 2], size: Size) -> Rect {
    let [across, down] = direction.map(|part| if part == 0.0 { 0.0 } else { part.signum() / 2.0 });
    Rect::around(point.moved(across * size.width, down * size.height), size)
}
