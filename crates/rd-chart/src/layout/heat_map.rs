//! A heat map's cells and its labelled contours.

use std::f64::consts::PI;

use super::block::Block;
use super::canvas::Canvas;
use super::frame::Frame;
use super::plan::{ContourLabel, PlacedContours};
use super::tiles::{self, Tile};
use super::vacancy::Vacancy;
use super::{contour, ticks};
use crate::chart::OFF_SCALE;
use crate::geometry::{Em, Point, Rect, Size};
use crate::scale::{Pane, Scale};
use crate::scene::Stroke;
use crate::{Colour, Contours, Dash, Error, HeatMap, Ink, Layer, Look, Theme};

/// Of the pieces of one contour, so many of the longest may get a label.
const MOST_LABELS: usize = 3;
/// Between a label and the two ends of its line.
const LABEL_GAP: Em = Em(0.2);

/// The cells that are in view, in the order in which to paint them. Only every `stride`th row and
/// column is used.
pub(crate) fn cells(
    theme: &Theme,
    map: &HeatMap,
    pane: Pane,
    z: Scale,
    stride: usize,
) -> Vec<Tile> {
    let [(columns, across), (rows, up)] =
        [(&map.xs, pane.x), (&map.ys, pane.y)].map(|(values, scale)| sides(values, scale, stride));
    let across: Vec<f64> =
        across.iter().map(|&at| pane.on_page(Point::new(at, pane.y.low)).x).collect();
    let up: Vec<f64> = up.iter().map(|&at| pane.on_page(Point::new(pane.x.low, at)).y).collect();
    tiles::overlapping(&across, &up, |i, j| {
        let height = z.position(map.value(columns[i], rows[j])?);
        (height > OFF_SCALE).then(|| theme.heat(map.colour_map, z.share(height)))
    })
}

/// The indices of the values whose cells are in view, and the positions of the sides of those cells.
fn sides(values: &[f64], scale: Scale, stride: usize) -> (Vec<usize>, Vec<f64>) {
    let placed = values.iter().map(|&value| scale.position(value)).enumerate().step_by(stride);
    let (indices, middles): (Vec<usize>, Vec<f64>) = placed.filter(|it| it.1 > OFF_SCALE).unzip();
    let inner = middles.array_windows().map(|[a, b]| a.midpoint(*b));
    let (first, last) = match middles[..] {
        [a, b, ..] => {
            let (c, d) = (middles[middles.len() - 2], middles[middles.len() - 1]);
            // The last cell also stands for those that the stride passed over.
            let end = scale.position(values[values.len() - 1]);
            (a - (b - a) / 2.0, end.max(d + (d - c) / 2.0))
        }
        _ => (scale.low, scale.high),
    };
    let all = [first].into_iter().chain(inner).chain([last]);
    let all: Vec<f64> = all.map(|side| side.clamp(scale.low, scale.high)).collect();
    let shown: Vec<usize> = (0..indices.len()).filter(|&cell| all[cell] < all[cell + 1]).collect();
    let sides = shown.iter().copied().chain(shown.last().map(|last| last + 1));
    (shown.iter().map(|&cell| indices[cell]).collect(), sides.map(|side| all[side]).collect())
}

/// Draws the cells of the plot's first heat map, and only the contours of a later one.
pub(super) fn draw(
    canvas: &mut Canvas,
    frame: &Frame,
    (layer, map): (&Layer, &HeatMap),
    is_first: bool,
    vacancy: &mut Vacancy,
) -> Result<(), Error> {
    let (pane, z) = (frame.pane(layer.y_axis), frame.z);
    if is_first {
        let cells = cells(canvas.theme, map, pane, z, 1);
        tiles::paint(&mut canvas.scene, &cells);
        let boxes = cells.iter().filter_map(|cell| Rect::enclosing(&cell.corners()));
        boxes.for_each(|rect| vacancy.take_backdrop(rect));
    }
    let levels = match &map.contours {
        Contours::None if is_first && layer.look.line.is_none() => return Ok(()),
        Contours::None | Contours::Round => ticks::round_values(z),
        Contours::At(levels) => levels.iter().copied().filter(|&at| !z.log || at > 0.0).collect(),
    };
    let mut contours = Vec::new();
    for (&level, text) in levels.iter().zip(ticks::labels(&levels, z)) {
        let (mut pen, height) = (pen(canvas, layer.look), z.position(level));
        if layer.look.ink == Ink::Foreground && is_first {
            pen.colour = most_legible_on(canvas.theme.heat(map.colour_map, z.share(height)));
        }
        contours.push((lines(map, pane, z, height), canvas.small_text(&text)?, pen));
    }
    let placed = labelled(canvas, (frame.rect, &layer.id), &contours, vacancy);
    for (line, pen) in &placed.lines {
        canvas.scene.line(line, pen.clone());
        vacancy.take_line(line);
    }
    canvas.plan.contours.push(placed);
    Ok(())
}

/// Writes the labels of a frame's contours. They come after any shaded area, which would hide them.
pub(super) fn write_labels(canvas: &mut Canvas, frame: Rect) {
    let contours = canvas.plan.contours.iter().filter(|placed| placed.frame == frame);
    for (id, labels) in Vec::from_iter(contours.map(|it| (it.layer.clone(), it.labels.clone()))) {
        for ContourLabel { text, centre, angle, colour } in labels {
            canvas.for_layer(&id, |canvas| canvas.write_turned(colour, &text, centre, angle));
        }
    }
}

/// That of a heat map's contours, unless the colour under them decides theirs.
pub(crate) fn pen(canvas: &Canvas, look: Look) -> Stroke {
    canvas.line(look).unwrap_or(canvas.stroke(look.ink, Dash::Solid, 0.55))
}

fn most_legible_on(under: Colour) -> Colour {
    let [black, white] = [Colour::BLACK, Colour::WHITE];
    if black.contrast(under) > white.contrast(under) { black } else { white }
}

/// The pieces of one contour that are in view, from the longest.
fn lines(map: &HeatMap, pane: Pane, z: Scale, height: f64) -> Vec<Vec<Point>> {
    let node = |column: usize, row: usize| {
        let at = pane.position((map.xs[column], map.ys[row]).into());
        let height = z.position(map.value(column, row)?);
        (at.x.min(at.y).min(height) > OFF_SCALE).then_some((at, height))
    };
    let lines = contour::lines([map.xs.len(), map.ys.len()], node, height);
    let in_view = lines.iter().flat_map(|line| pane.view().clip_line(line));
    let mut lines: Vec<Vec<Point>> = in_view.map(|line| pane.all_on_page(&line)).collect();
    let length = |line: &Vec<Point>| line.array_windows().map(|[a, b]| a.distance(*b)).sum::<f64>();
    lines.sort_by_cached_key(|line| -length(line) as i64);
    lines
}

/// The pieces of one contour, its label, and its pen.
type Contour = (Vec<Vec<Point>>, Block, Stroke);

/// Cuts a gap for a label in each long line, where the label touches no other line or text.
fn labelled(
    canvas: &Canvas,
    (frame, id): (Rect, &str),
    contours: &[Contour],
    vacancy: &mut Vacancy,
) -> PlacedContours {
    let mut placed =
        PlacedContours { frame, layer: id.into(), lines: Vec::new(), labels: Vec::new() };
    let all = || contours.iter().flat_map(|contour| &contour.0);
    for (lines, text, pen) in contours {
        let reach = text.width() / 2.0 + LABEL_GAP.at(canvas.em);
        let ink = Size::new(text.width(), 0.8 * text.height());
        for (index, line) in lines.iter().enumerate() {
            let is_free = |gap: &Gap| {
                let mut others = all().filter(|&other| !std::ptr::eq(other, line));
                vacancy.has_room(gap.bounds(text.size()).grown(0.2 * canvas.em))
                    && !others.any(|other| gap.is_crossed(ink, other))
            };
            let gaps = if index < MOST_LABELS { gaps(line, reach) } else { Vec::new() };
            let Some(gap) = gaps.into_iter().find(is_free) else {
                placed.lines.push((line.clone(), pen.clone()));
                continue;
            };
            vacancy.take_text(gap.bounds(text.size()));
            let [(before, start), (after, end)] = gap.ends;
            placed.lines.push(([&line[..=before], &[start]].concat(), pen.clone()));
            placed.lines.push(([&[end], &line[after + 1..]].concat(), pen.clone()));
            let (text, colour) = (text.clone(), pen.colour);
            placed.labels.push(ContourLabel { text, centre: gap.centre, angle: gap.angle, colour });
        }
    }
    placed
}

/// A place for a label along a line.
struct Gap {
    centre: Point,
    /// Of the baseline, in radians clockwise. The text is never upside down.
    angle: f64,
    /// Where the line stops and starts again, each with the index of the segment that it lies on.
    ends: [(usize, Point); 2],
}

/// The gaps that reach `reach` each way along a line. The best are straight, and near its middle.
fn gaps(line: &[Point], reach: f64) -> Vec<Gap> {
    const MOST_TRIED: usize = 60;
    let steps = line.array_windows().enumerate().flat_map(|(index, &[a, b])| {
        let count = a.distance(b).ceil().max(1.0);
        (0..count as usize).map(move |step| (index, a.toward(b, step as f64 / count)))
    });
    let steps: Vec<(usize, Point)> = steps.collect();
    let gap = |index: usize| {
        let middle = steps[index].1;
        let is_clear = |step: &&(usize, Point)| step.1.distance(middle) >= reach;
        let ends =
            [*steps[..index].iter().rfind(is_clear)?, *steps[index..].iter().find(is_clear)?];
        let [from, to] = ends.map(|end| end.1);
        let bend = 1.0 - from.distance(to) / (from.distance(middle) + middle.distance(to));
        let off_centre = (index as f64 / steps.len() as f64 - 0.5).abs();
        let angle = ((to.y - from.y) / (to.x - from.x)).atan();
        // On a nearly upright line it reads upward, as the label of a y axis does.
        let angle = if angle > 0.45 * PI { angle - PI } else { angle };
        let gap = Gap { centre: from.toward(to, 0.5), angle, ends };
        (bend < 0.15).then_some((4.0 * bend + off_centre, gap))
    };
    let tried = (0..steps.len()).step_by(steps.len() / MOST_TRIED + 1);
    let mut gaps: Vec<(f64, Gap)> = tried.filter_map(gap).collect();
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    gaps.into_iter().map(|(_, gap)| gap).collect()
}

impl Gap {
    /// The upright box around a label of this size.
    fn bounds(&self, Size { width, height, .. }: Size) -> Rect {
        let (sin, cos) = (self.angle.sin().abs(), self.angle.cos().abs());
        Rect::around(self.centre, Size::new(width * cos + height * sin, width * sin + height * cos))
    }

    fn is_crossed(&self, size: Size, line: &[Point]) -> bool {
        let (sin, cos) = self.angle.sin_cos();
        let turned = line.iter().map(|point| {
            let (x, y) = (point.x - self.centre.x, point.y - self.centre.y);
            Point::new(x * cos + y * sin, y * cos - x * sin)
        });
        !Rect::around(Point::new(0.0, 0.0), size).clip_line(&Vec::from_iter(turned)).is_empty()
    }
}
