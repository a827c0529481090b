//! The one legend of a figure, and where it goes.

use super::canvas::{Block, Canvas};
use super::frames::wrapped;
use super::vacancy::Vacancy;
use super::{Misfit, marks};
use crate::geometry::{Point, Rect, Size, longest};
use crate::scene::{Stroke, polyline};
use crate::{Colour, Layer, Look, Placement, Shape};

/// In ems.
const SAMPLE: f64 = 2.3;
const SAMPLE_GAP: f64 = 0.45;
const COLUMN_GAP: f64 = 1.1;
const PADDING: (f64, f64) = (0.5, 0.3);
const INSET: f64 = 0.65;

/// What an entry shows of its layer.
pub(super) type Sample = (Shape, Look);

/// Each label once, though several panels have it.
pub(super) fn entries<'a>(layers: impl Iterator<Item = &'a Layer>) -> Vec<(Sample, &'a str)> {
    let mut entries: Vec<(Sample, &str)> = Vec::new();
    for layer in layers.filter(|layer| !layer.label.is_empty()) {
        let look = layer.shown_look();
        if !entries.iter().any(|((_, seen), text)| *text == layer.label && seen.ink == look.ink) {
            entries.push(((layer.shape, look), &layer.label));
        }
    }
    entries
}

pub(super) struct Legend {
    columns: Vec<Vec<(Sample, Block)>>,
    note: Block,
    row_height: f64,
    pub(super) size: Size,
}

impl Legend {
    /// The entries in `columns` columns, no wider than `room` if their words allow.
    fn new(
        canvas: &Canvas,
        entries: &[(Sample, &str)],
        note: &str,
        columns: usize,
        room: f64,
    ) -> Result<Self, Misfit> {
        let (em, small) = (canvas.em, canvas.small());
        let text_room = if columns == 1 {
            room - (SAMPLE + SAMPLE_GAP + 2.0 * PADDING.0) * em
        } else {
            f64::INFINITY
        };
        let rows = entries.len().div_ceil(columns).max(1);
        let column = |entries: &[(Sample, &str)]| {
            entries
                .iter()
                .map(|&(look, text)| Ok((look, canvas.wrap(text, small, text_room)?)))
                .collect()
        };
        let columns: Vec<Vec<(Sample, Block)>> =
            entries.chunks(rows).map(column).collect::<Result<_, Misfit>>()?;
        let width =
            columns.iter().map(|column| column_width(column, em) + COLUMN_GAP * em).sum::<f64>()
                - COLUMN_GAP * em;
        let note = wrapped(canvas, note, small, width.max(12.0 * em), Misfit::TooNarrow)?;
        let row_height =
            longest(columns.iter().flatten().map(|(_, text)| text.height())) + 0.1 * em;
        let height = rows.min(entries.len()) as f64 * row_height + note.height();
        let size = Size::new(
            width.max(note.width()) + 2.0 * PADDING.0 * em,
            height + 2.0 * PADDING.1 * em,
        );
        Ok(Self { columns, note, row_height, size })
    }

    /// The flattest legend that fits in `room`, to go under the panels.
    pub(super) fn outside(
        canvas: &Canvas,
        entries: &[(Sample, &str)],
        note: &str,
        room: f64,
    ) -> Result<Self, Misfit> {
        for columns in (1..=entries.len().clamp(1, 6)).rev() {
            let legend = Self::new(canvas, entries, note, columns, room)?;
            if legend.size.width <= room {
                return Ok(legend);
            }
        }
        Err(Misfit::TooNarrow)
    }

    /// A legend and its top left corner in one of the frames, if there is a place.
    pub(super) fn inside(
        canvas: &Canvas,
        entries: &[(Sample, &str)],
        note: &str,
        placement: Placement,
        frames: &[Vacancy],
    ) -> Result<Option<(Self, Point)>, Misfit> {
        let corners = [(1.0, 0.0), (0.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        let shares = || (0..=16).map(|step| f64::from(step) / 16.0);
        let mut elsewhere: Vec<(f64, f64)> =
            shares().flat_map(|down| shares().rev().map(move |across| (across, down))).collect();
        // The sides before the middle.
        let from_side = |share: f64| share.min(1.0 - share);
        elsewhere.sort_by(|a, b| {
            from_side(a.0).min(from_side(a.1)).total_cmp(&from_side(b.0).min(from_side(b.1)))
        });
        let rounds = match placement {
            Placement::UpperLeft => vec![vec![(0.0, 0.0)]],
            Placement::UpperRight => vec![vec![(1.0, 0.0)]],
            Placement::LowerLeft => vec![vec![(0.0, 1.0)]],
            Placement::LowerRight => vec![vec![(1.0, 1.0)]],
            _ => vec![corners.to_vec(), elsewhere],
        };
        for columns in 1..=entries.len().clamp(1, 4) {
            let legend = Self::new(canvas, entries, note, columns, f64::INFINITY)?;
            for (spots, vacancy) in
                rounds.iter().flat_map(|spots| frames.iter().map(move |vacancy| (spots, vacancy)))
            {
                let area = vacancy.frame().grown(-INSET * canvas.em);
                let play = (area.width() - legend.size.width, area.height() - legend.size.height);
                let mut places = spots.iter().map(|(across, down)| {
                    Point::new(area.x0 + across * play.0, area.y0 + down * play.1)
                });
                let free = |&at: &Point| {
                    placement != Placement::Auto
                        || vacancy.has_room(Rect::at(at, legend.size).grown(0.25 * canvas.em))
                };
                if let Some(at) = places.find(free).filter(|_| play.0 >= 0.0 && play.1 >= 0.0) {
                    return Ok(Some((legend, at)));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, at: Point) {
        let em = canvas.em;
        let edge = Stroke { colour: canvas.theme.border(), ..canvas.hairline() };
        canvas.scene.paint(
            polyline(&Rect::at(at, self.size).corners(), true),
            Some(canvas.theme.background()),
            Some(edge),
        );
        canvas.scene.name_last("legend".into());
        let mut left = at.x + PADDING.0 * em;
        canvas.write(
            &self.note,
            Point::new(left, at.y + self.size.height - PADDING.1 * em - self.note.height()),
            0.0,
        );
        for column in &self.columns {
            let middle =
                longest(self.columns.iter().flatten().map(|(_, text)| text.middle())) + 0.05 * em;
            for (row, (look, text)) in column.iter().enumerate() {
                let y = at.y + PADDING.1 * em + row as f64 * self.row_height + middle;
                sample(
                    canvas,
                    *look,
                    Rect::at(Point::new(left, y - 0.3 * em), Size::new(SAMPLE * em, 0.6 * em)),
                );
                canvas.write_beside(text, Point::new(left + (SAMPLE + SAMPLE_GAP) * em, y), 0.0);
            }
            left += column_width(column, em) + COLUMN_GAP * em;
        }
    }
}

fn column_width(column: &[(Sample, Block)], em: f64) -> f64 {
    (SAMPLE + SAMPLE_GAP) * em + longest(column.iter().map(|(_, text)| text.width()))
}

fn sample(canvas: &mut Canvas, (shape, look): Sample, rect: Rect) {
    let centre = rect.centre();
    let across = [Point::new(rect.x0, centre.y), Point::new(rect.x1, centre.y)];
    let patch = polyline(&rect.corners(), true);
    match shape {
        Shape::Curve | Shape::Level | Shape::Upright => {
            canvas.line(look).into_iter().for_each(|pen| canvas.scene.line(&across, pen));
        }
        Shape::Area(opacity) => {
            let fill = Colour { opacity, ..canvas.theme.colour(look.ink) };
            canvas.scene.paint(patch, Some(fill), None);
        }
        Shape::Bars(_) => {
            let (fill, edge) = marks::bar_paint(canvas, look.ink);
            canvas.scene.paint(patch, Some(fill), Some(edge));
        }
        Shape::Arrow => marks::double_arrow(canvas, look.ink, &across),
    }
    if let Some(marker) = look.marker {
        marks::marker(canvas, look.ink, marker, centre);
    }
}
