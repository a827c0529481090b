//! A legend's box, and its place.

use std::ops::RangeInclusive;

use super::block::Block;
use super::canvas::Canvas;
use super::entries::Entry;
use super::plan::PlacedLegend;
use super::vacancy::Vacancy;
use super::{Misfit, heat_map, marks, spots};
use crate::chart::Primitive;
use crate::geometry::{Em, Point, Rect, Size, longest};
use crate::path::polyline;
use crate::scene::Stroke;
use crate::{Colour, Layer, Marker, Place};

/// The length of the stretch of line that an entry shows, and the gap after it.
const SAMPLE: Em = Em(2.3);
const SAMPLE_GAP: Em = Em(0.45);
const COLUMN_GAP: Em = Em(1.1);
const ROW_GAP: Em = Em(0.1);
/// Inside the box: at the sides, and above and below.
const PADDING: [Em; 2] = [Em(0.5), Em(0.3)];
/// Between the box and the frame, which leaves the ticks in sight; and between it and any ink.
const INSET: Em = Em(0.65);
const CLEARANCE: Em = Em(0.25);

pub(super) struct Legend<'a> {
    columns: Vec<Vec<(&'a Layer, Block)>>,
    row_height: f64,
    pub(super) size: Size,
}

impl<'a> Legend<'a> {
    /// The entries in `columns` columns. One column is wrapped to `room`, if its words allow.
    fn new(
        canvas: &Canvas,
        entries: &[Entry<'a>],
        columns: usize,
        room: f64,
    ) -> Result<Self, Misfit> {
        let em = canvas.em;
        let around_text = SAMPLE.at(em) + SAMPLE_GAP.at(em) + 2.0 * PADDING[0].at(em);
        let text_room = if columns == 1 { room - around_text } else { f64::INFINITY };
        let rows = entries.len().div_ceil(columns);
        let set = |entry: &Entry<'a>| {
            Ok((entry.layer, canvas.wrap(&entry.text, canvas.small(), text_room)?))
        };
        let columns = entries.chunks(rows).map(|column| column.iter().map(set).collect());
        let columns: Vec<Vec<_>> = columns.collect::<Result<_, Misfit>>()?;
        let width = columns.iter().map(|column| column_width(column, em)).sum::<f64>()
            + (columns.len() - 1) as f64 * COLUMN_GAP.at(em);
        let row_height =
            longest(columns.iter().flatten().map(|(_, text)| text.height())) + ROW_GAP.at(em);
        let size = Size::new(
            width + 2.0 * PADDING[0].at(em),
            rows as f64 * row_height + 2.0 * PADDING[1].at(em),
        );
        Ok(Self { columns, row_height, size })
    }

    /// The flattest legend that fits in `room`, to go under the panels.
    pub(super) fn outside(
        canvas: &Canvas,
        entries: &[Entry<'a>],
        columns: Option<usize>,
        room: f64,
    ) -> Result<Self, Misfit> {
        for columns in column_counts(entries, columns, 6).rev() {
            let legend = Self::new(canvas, entries, columns, room)?;
            if legend.size.width <= room {
                return Ok(legend);
            }
        }
        Err(Misfit::TooNarrow)
    }

    /// A legend and its top left corner in one of the frames, if it fits. It takes that room.
    /// Without a place of its own, it goes where it hides nothing.
    pub(super) fn inside(
        canvas: &Canvas,
        entries: &[Entry<'a>],
        (place, columns): (Option<Place>, Option<usize>),
        frames: &mut [&mut Vacancy],
    ) -> Result<Option<(Self, Point)>, Misfit> {
        let (inset, clearance) = (INSET.at(canvas.em), CLEARANCE.at(canvas.em));
        for columns in column_counts(entries, columns, 4) {
            let legend = Self::new(canvas, entries, columns, f64::INFINITY)?;
            // Every frame is tried in one round before any in the next.
            for spots in spots::rounds() {
                for vacancy in frames.iter_mut() {
                    let found = match place {
                        Some(place) => spots::at(place, legend.size, vacancy.frame(), inset),
                        None => spots::boxes(&spots, legend.size, vacancy.frame().grown(-inset))
                            .find(|rect| vacancy.is_blank(rect.grown(clearance))),
                    };
                    if let Some(rect) = found {
                        vacancy.take_text(rect);
                        return Ok(Some((legend, rect.corners()[0])));
                    }
                }
            }
        }
        Ok(None)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, at: Point) {
        let em = canvas.em;
        let edge = Stroke { colour: canvas.theme.border(), ..canvas.hairline() };
        let outline = polyline(&Rect::at(at, self.size).corners(), true);
        canvas.scene.paint(outline, Some(canvas.theme.background()), Some(edge));
        canvas.scene.name_last("legend".into());
        let entries = self.columns.iter().flatten();
        let placed = PlacedLegend {
            rect: Rect::at(at, self.size),
            rows: self.columns[0].len(),
            entries: entries.map(|(layer, text)| (as_drawn(canvas, layer), text.clone())).collect(),
        };
        canvas.plan.legends.push(placed);
        let middle = longest(self.columns.iter().flatten().map(|(_, text)| text.middle()));
        let mut first =
            at.moved(PADDING[0].at(em), PADDING[1].at(em) + ROW_GAP.at(em) / 2.0 + middle);
        for column in &self.columns {
            for (row, (layer, text)) in column.iter().enumerate() {
                let left = first.moved(0.0, row as f64 * self.row_height);
                let size = Size::new(SAMPLE.at(em), 0.6 * em);
                canvas.for_layer(&layer.id, |canvas| {
                    let rect = Rect::around(left.moved(size.width / 2.0, 0.0), size);
                    sample(canvas, &as_drawn(canvas, layer), rect);
                    canvas.write_beside(text, left.moved(size.width + SAMPLE_GAP.at(em), 0.0), 0.0);
                });
            }
            first.x += column_width(column, em) + COLUMN_GAP.at(em);
        }
    }
}

/// The number of columns that was chosen, or else each up to `most`.
fn column_counts(entries: &[Entry], chosen: Option<usize>, most: usize) -> RangeInclusive<usize> {
    chosen.unwrap_or(1).min(entries.len())..=chosen.unwrap_or(most).min(entries.len())
}

fn column_width(column: &[(&Layer, Block)], em: f64) -> f64 {
    SAMPLE.at(em) + SAMPLE_GAP.at(em) + longest(column.iter().map(|(_, text)| text.width()))
}

/// The layer without its marker, if its points lay too close for any.
fn as_drawn(canvas: &Canvas, layer: &Layer) -> Layer {
    let is_drawn = |marker: &Marker| {
        !marker.is_only_where_distinct() || canvas.plan.marked.contains(&layer.id)
    };
    layer.clone().with_look(layer.look.with_marker(layer.look.marker.filter(is_drawn)))
}

fn sample(canvas: &mut Canvas, layer: &Layer, rect: Rect) {
    let (look, centre) = (layer.shown_look(), rect.centre());
    let across = [Point::new(rect.x0, centre.y), Point::new(rect.x1, centre.y)];
    let patch = polyline(&rect.corners(), true);
    for primitive in layer.primitives() {
        match primitive {
            Primitive::Line(_) => {
                canvas.line(look).into_iter().for_each(|pen| canvas.scene.line(&across, pen));
            }
            Primitive::Fill(_, shading) => {
                let fill = Colour { opacity: shading.opacity, ..canvas.theme.colour(look.ink) };
                let edge = canvas.line(look).filter(|_| shading.is_outlined);
                canvas.scene.paint(patch.clone(), Some(fill), edge);
            }
            Primitive::Bars(..) => {
                let (fill, edge) = marks::bar_paint(canvas, look);
                canvas.scene.paint(patch.clone(), Some(fill), Some(edge));
            }
            Primitive::Map(..) => canvas.scene.line(&across, heat_map::pen(canvas, look)),
            Primitive::Arrow(_) => marks::double_arrow(canvas, look.ink, &across),
            Primitive::ErrorBars(_, along) => {
                let ends = marks::sample_bar(canvas, along).map(|end| centre.moved(end.x, end.y));
                marks::error_bar(canvas, (look.ink, along), ends, [true; 2]);
            }
            // Only the look's own marker is shown, and not an open end or a lone point.
            Primitive::Markers(..) | Primitive::MarkersAlong(..) => {}
        }
    }
    if let Some(marker) = look.marker {
        marks::marker(canvas, look.ink, marks::for_legend(canvas, marker), centre);
    }
}
