//! Finds a place for an inset, and ties it to the part of the plot that it enlarges.

use super::canvas::Canvas;
use super::frame::{Frame, PlacedInset};
use super::ruler::Ruler;
use super::ticks::{Direction, Ticks, common_power};
use super::vacancy::Vacancy;
use super::{plot, spots};
use crate::geometry::{Em, Point, Rect, Size};
use crate::path::polyline;
use crate::scale::Scales;
use crate::scene::Stroke;
use crate::{Axis, AxisId, Error, Ink, Inset, Omission, Plot};

/// The sizes to try, as shares of the plot's width and height.
const SHARES: [f64; 6] = [0.46, 0.42, 0.38, 0.34, 0.3, 0.26];
/// The one of those for an inset that is given its place, or that must hide something.
const USUAL_SHARE: usize = 3;
/// Between the frame and the inset with its numbers, and between those and any ink.
const MARGIN: Em = Em(0.55);
const CLEARANCE: Em = Em(0.2);

/// The part of a frame that its inset enlarges.
pub(super) fn region(frame: &Frame, inset: &Inset) -> Option<Rect> {
    let (pane, scales) = (frame.pane(AxisId::Y), frame.scales().enlarged(inset));
    let [x, y] = [AxisId::X, AxisId::Y].map(|id| scales[id]);
    let corners = Rect::new(x.low, y.low, x.high, y.high).corners();
    Rect::enclosing(&pane.all_on_page(&pane.view().clip_polygon(&corners)))
}

/// Of the region's outline, and of the lines from it to the inset.
pub(crate) fn pen(canvas: &Canvas) -> Stroke {
    let colour = canvas.theme.foreground().over(canvas.theme.background(), 0.65);
    Stroke { colour, ..canvas.hairline() }
}

/// Draws a plot's inset in the largest empty place. If there is none it is not drawn, unless it `must` be.
pub(super) fn draw(
    canvas: &mut Canvas,
    (plot, host): (&Plot, &Frame),
    must: bool,
    vacancy: &mut Vacancy,
) -> Result<Option<PlacedInset>, Error> {
    let Some((inset, enlarged)) = plot.inset.as_ref().zip(plot.enlarged()) else { return Ok(None) };
    let Some(region) = region(host, inset) else { return Ok(None) };
    let scales = host.scales().enlarged(inset);
    let mut trials = Vec::new();
    for share in SHARES {
        let size = Size::new(share * host.rect.width(), share * host.rect.height());
        let frame = frame(canvas, host, scales, Rect::at(Point::new(0.0, 0.0), size))?;
        trials.push(frame.map(|frame| Trial::new(canvas, &frame, region, vacancy)));
    }
    let blank = || trials.iter().flatten().find_map(Trial::in_a_blank_place);
    // The usual size, then the smaller, then the larger.
    let forced = || {
        let mut sizes =
            trials[USUAL_SHARE..].iter().chain(trials[..USUAL_SHARE].iter().rev()).flatten();
        sizes.find_map(|trial| trial.anywhere(inset))
    };
    let found = inset.place.is_none().then(blank).flatten().or_else(|| must.then(forced).flatten());
    let Some(Spot { backing, rect, ties }) = found else {
        canvas.plan.omissions.extend(must.then_some(Omission::InsetTooLarge));
        return Ok(None);
    };
    let Some(frame) = frame(canvas, host, scales, rect)? else { return Ok(None) };
    if inset.place.is_none() && !vacancy.has_room(backing) {
        canvas.plan.omissions.push(Omission::InsetCovers);
    }

    canvas.scene.paint(polyline(&region.corners(), true), None, Some(pen(canvas)));
    canvas.scene.name_last(format!("region-{}", host.letter));
    canvas.scene.paint(polyline(&backing.corners(), true), Some(canvas.theme.background()), None);
    for tie in &ties {
        canvas.scene.line(tie, pen(canvas));
        vacancy.take_line(tie);
    }
    plot::draw(canvas, enlarged, &frame)?;
    vacancy.take_text(backing);
    Ok(Some(PlacedInset { frame, backing, region, ties }))
}

/// An inset's frame in this box, unless its numbers do not fit.
fn frame(
    canvas: &Canvas,
    host: &Frame,
    scales: Scales,
    rect: Rect,
) -> Result<Option<Frame>, Error> {
    let ruler = |id: AxisId, length: f64, direction| {
        let scale = scales[id];
        let label = match common_power(scale) {
            0 => canvas.small_text("")?,
            power => canvas.small_text(&format!("$\\times 10^{{{power}}}$"))?,
        };
        let (label_at, ink) = (rect.centre(), Ink::Foreground);
        let ticks = Ticks::of(&Axis::default(), canvas, scale, length, direction)?;
        let ticks = ticks.filter(|ticks| ticks.major.len() > 1);
        Ok::<_, Error>(ticks.map(|ticks| Ruler {
            scale,
            ticks,
            has_numbers: true,
            label,
            label_at,
            ink,
        }))
    };
    let x = ruler(AxisId::X, rect.width(), Direction::Across)?;
    let y = ruler(AxisId::Y, rect.height(), Direction::Up)?;
    let (Some(x), Some(y)) = (x, y) else { return Ok(None) };
    let mut frame = Frame {
        letter: host.letter,
        rect,
        x,
        y,
        right: None,
        z: host.z,
        bar: None,
        heading: canvas.small_text("")?,
        heading_at: rect.centre().x,
        is_inset: true,
        inset: None,
    };
    frame.x.label_at.y = rect.y1 + frame.x_numbers_height(canvas);
    frame.y.label_at.x = rect.x0 - frame.y.width(canvas.em);
    Ok(Some(frame))
}

/// An inset of one size, with the top left corner of its frame at the origin.
struct Trial<'a> {
    rect: Rect,
    numbers: Vec<Rect>,
    /// Around the frame and all its text.
    backing: Rect,
    region: Rect,
    vacancy: &'a Vacancy,
    em: f64,
}

/// An inset at one place.
struct Spot {
    rect: Rect,
    backing: Rect,
    ties: Vec<[Point; 2]>,
}

impl<'a> Trial<'a> {
    fn new(canvas: &Canvas, frame: &Frame, region: Rect, vacancy: &'a Vacancy) -> Self {
        let (em, rect, numbers) = (canvas.em, frame.rect, frame.number_boxes(canvas));
        let mut corners: Vec<Point> = numbers.iter().flat_map(|number| number.corners()).collect();
        corners.extend(rect.grown(0.3 * em).corners());
        corners.push(frame.y.label_at);
        let label = frame.x.label.height();
        corners.extend((label > 0.0).then(|| frame.x.label_at.moved(0.0, label)));
        Self {
            rect,
            numbers,
            backing: Rect::enclosing(&corners).unwrap_or(rect),
            region,
            vacancy,
            em,
        }
    }

    /// Each place in the plot for the backing.
    fn places(&self) -> Vec<Rect> {
        let [_, everywhere] = spots::rounds();
        let area = self.vacancy.frame().grown(-MARGIN.at(self.em));
        spots::boxes(&everywhere, self.backing.size(), area).collect()
    }

    /// The best has two ties, and short ones.
    fn in_a_blank_place(&self) -> Option<Spot> {
        let is_blank = |place: &Rect| self.vacancy.is_blank(place.grown(CLEARANCE.at(self.em)));
        let spots = self.places().into_iter().filter(is_blank).map(|place| self.at(place));
        spots.filter(|spot| !spot.ties.is_empty()).min_by_key(|spot| {
            let longest = spot.ties.iter().map(|[from, to]| from.distance(*to) as usize).max();
            (2 - spot.ties.len(), longest)
        })
    }

    /// At the inset's own place, or else where it hides least. It never hides text.
    fn anywhere(&self, inset: &Inset) -> Option<Spot> {
        let own =
            |place| spots::at(place, self.backing.size(), self.vacancy.frame(), MARGIN.at(self.em));
        let places = inset.place.map_or_else(|| self.places(), |place| Vec::from_iter(own(place)));
        let places = places.into_iter().filter(|&place| !self.vacancy.covers_text(place));
        places.min_by_key(|&place| self.vacancy.ink_under(place)).map(|place| self.at(place))
    }

    fn at(&self, backing: Rect) -> Spot {
        let shift = |rect: Rect| {
            let corner = Point::new(rect.x0 - self.backing.x0, rect.y0 - self.backing.y0);
            Rect::at(corner.moved(backing.x0, backing.y0), rect.size())
        };
        let rect = shift(self.rect);
        let obstacles: Vec<Rect> = self
            .numbers
            .iter()
            .copied()
            .map(shift)
            .map(|number| number.grown(0.15 * self.em))
            .chain([rect, self.region])
            .collect();
        let is_clear = |tie: &[Point; 2]| {
            !self.vacancy.crosses_text(tie)
                && obstacles.iter().all(|other| other.grown(-0.01).clip_line(tie).is_empty())
        };
        // Like corners are joined. If text is in the way, one short line joins two sides.
        let corners = self.region.corners().into_iter().zip(rect.corners());
        let mut ties: Vec<_> = corners.map(Into::into).filter(is_clear).take(2).collect();
        if ties.len() < 2 {
            let along = |rect: Rect, shares: &'static [f64]| {
                let [a, b, c, d] = rect.corners();
                let sides = [[a, b], [b, c], [c, d], [d, a]].into_iter();
                sides.flat_map(move |[from, to]| {
                    shares.iter().map(move |&share| from.toward(to, share))
                })
            };
            let to =
                |from| along(rect, &[0.0, 0.2, 0.35, 0.5, 0.65, 0.8]).map(move |to| [from, to]);
            let mut all: Vec<[Point; 2]> = along(self.region, &[0.5]).flat_map(to).collect();
            all.sort_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
            ties = Vec::from_iter(all.into_iter().find(is_clear));
        }
        Spot { rect, backing, ties }
    }
}
