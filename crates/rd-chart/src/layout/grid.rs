//! Plots in rows and columns. Their frames have one size and line up, and what two neighbours
//! share of an axis is written once.

use super::block::Block;
use super::canvas::Canvas;
use super::colour_bar::{BarShape, ColourBar};
use super::frame::Frame;
use super::ruler::{Ruler, Y_LABEL_GAP};
use super::ticks::{Direction, Ticks, common_power};
use super::{Misfit, PANEL_GAP, marks};
use crate::geometry::{Em, Point, Rect, Size, longest};
use crate::scale::Scales;
use crate::{AxisId, Chart, Ink, Panel, Plot};
use AxisId::{Right, X, Y, Z};

const LEAST_FRAME: [Em; 2] = [Em(9.0), Em(6.0)];
/// A frame whose height is ours to choose gets at least this, however narrow.
const LEAST_USUAL_HEIGHT: Em = Em(9.5);
/// With less room than this for each, plots go in fewer columns.
const LEAST_COLUMN: Em = Em(17.0);
/// Room for a number at the very end of an axis, or a marker on the frame.
const SPARE: Em = Em(0.5);

/// A plot that is to get a frame.
pub(super) struct Cell<'a> {
    letter: char,
    heading: String,
    plot: &'a Plot,
    scales: Scales,
    /// How far a marker or a line of a fixed size may reach past the frame, in points.
    spill: f64,
}

/// How tall a grid is.
#[derive(Clone, Copy)]
pub(super) enum Height {
    /// In points.
    Total(f64),
    /// Its frames have this multiple of the height that suits their width.
    Stretched(f64),
}

impl<'a> Cell<'a> {
    pub(super) fn new(
        chart: &Chart,
        letter: char,
        panel: &'a Panel,
        scales: Scales,
    ) -> Option<Self> {
        let is_alone = chart.panels.len() == 1;
        let heading = if is_alone { panel.heading.clone() } else { panel.lettered(letter) };
        let spill = longest(panel.layers().iter().map(|layer| marks::fixed_reach(layer.look)));
        Some(Self { letter, heading, plot: panel.plot()?, scales, spill })
    }

    fn label(&self, axis: AxisId) -> String {
        let label = &self.plot.axis(axis).label;
        match common_power(self.scales[axis]) {
            power if power == 0 || self.plot.axis(axis).ticks.is_some() => label.clone(),
            power => format!("{label} $(\\times 10^{{{power}}})$"),
        }
    }

    /// A right axis takes the ink of its layers, if they have one between them.
    fn ink(&self, axis: AxisId) -> Ink {
        let layers = self.plot.visible().filter(|layer| axis == Right && layer.y_axis == Right);
        let mut inks = layers.filter(|layer| !layer.is_annotation).map(|layer| layer.look.ink);
        inks.next().filter(|&first| inks.all(|ink| ink == first)).unwrap_or(Ink::Foreground)
    }

    fn has_the_axis_of(&self, other: &Self, axis: AxisId) -> bool {
        self.label(axis) == other.label(axis)
            && self.scales[axis] == other.scales[axis]
            && self.plot.axis(axis).ticks == other.plot.axis(axis).ticks
            && self.plot.axis(axis).tick_labels == other.plot.axis(axis).tick_labels
    }
}

struct Grid<'a> {
    cells: &'a [Cell<'a>],
    columns: usize,
    area: Rect,
    height: Height,
    /// A frame's usual height, as a share of a column's width.
    aspect: f64,
}

/// The room around the frames: left and right of each column, and above and below each row.
#[derive(Clone)]
struct Margins([Vec<f64>; 4]);

/// Fits a frame for each cell from the top of `area`, and returns them with where they end.
pub(super) fn fit(
    canvas: &Canvas,
    chart: &Chart,
    cells: &[Cell],
    area: Rect,
    height: Height,
) -> Result<(Vec<Frame>, f64), Misfit> {
    let count = cells.len();
    let columns = chart.columns.map_or_else(
        || {
            let room = (area.width() / LEAST_COLUMN.at(canvas.em)) as usize;
            // The fewest rows, filled evenly.
            count.div_ceil(count.div_ceil(room.clamp(1, if count > 4 { 4 } else { 3 })))
        },
        |columns| columns.min(count),
    );
    let aspect = match columns {
        2.. => 0.64,
        _ if chart.plots().count() < chart.panels.len() => 0.27,
        _ if count > 1 => 0.36,
        _ if chart.columns.is_none() => 0.42,
        _ => 0.585,
    };
    let grid = Grid { cells, columns, area, height, aspect };

    // Margins decide the ticks, and the ticks' labels the margins. They only grow, so this settles.
    let mut margins = Margins([columns, columns, grid.rows(), grid.rows()].map(|n| vec![0.0; n]));
    for _ in 0..20 {
        let frames = grid.frames(canvas, &margins)?;
        let needed = grid.margins(canvas, &frames);
        let mut has_grown = false;
        for (margin, needed) in margins.0.iter_mut().flatten().zip(needed.0.concat()) {
            if needed > *margin + 0.05 {
                (*margin, has_grown) = (needed, true);
            }
        }
        if !has_grown {
            let bottom = frames[count - 1].rect.y1 + margins.0[3][grid.rows() - 1];
            return Ok((frames, bottom));
        }
    }
    Err(Misfit::TooNarrow)
}

impl Grid<'_> {
    fn rows(&self) -> usize {
        self.cells.len().div_ceil(self.columns)
    }

    /// The cell that would stand for this one's axis: for x the one below, for y the one to the left.
    fn neighbour(&self, index: usize, axis: AxisId) -> Option<&Cell<'_>> {
        match axis {
            X => self.cells.get(index + self.columns),
            Y if index.is_multiple_of(self.columns) => None,
            // The numbers of a right axis or of a colour bar would pass for this one's.
            Y if self.cells[index - 1].plot.uses(Right) || self.has_colour_bar(index - 1) => None,
            Y => self.cells.get(index - 1),
            Right | Z => None,
        }
    }

    /// Not if the next cell in its row has the same colours for the same values.
    fn has_colour_bar(&self, index: usize) -> bool {
        let cell = &self.cells[index];
        let colours = |cell: &Cell| cell.plot.heat_map().map(|map| map.colour_map);
        let is_alike =
            |next: &Cell| colours(next) == colours(cell) && cell.has_the_axis_of(next, Z);
        let next = self.cells.get(index + 1).filter(|_| !(index + 1).is_multiple_of(self.columns));
        colours(cell).is_some() && !next.is_some_and(is_alike)
    }

    /// Whether all the cells have the same label on this axis, so that one serves the whole grid.
    fn has_one_label(&self, axis: AxisId) -> bool {
        self.cells.iter().all(|cell| cell.label(axis) == self.cells[0].label(axis))
    }

    fn label(&self, index: usize, axis: AxisId) -> String {
        let label = self.cells[index].label(axis);
        let is_written = if self.has_one_label(axis) {
            index == if axis == X { self.cells.len() - 1 } else { 0 }
        } else {
            self.neighbour(index, axis).is_none_or(|other| other.label(axis) != label)
        };
        if is_written { label } else { String::new() }
    }

    /// The box of each cell's frame.
    fn boxes(&self, em: f64, Margins([left, right, top, bottom]): &Margins) -> Vec<Rect> {
        let gap = PANEL_GAP.at(em) / 2.0;
        let share = |room: f64, before: &[f64], after: &[f64]| {
            let taken = before.iter().chain(after).sum::<f64>() + gap * (before.len() - 1) as f64;
            (room - taken) / before.len() as f64
        };
        let height = match self.height {
            Height::Total(total) => share(total, top, bottom),
            Height::Stretched(stretch) => {
                let usual = self.aspect * self.area.width() / self.columns as f64;
                stretch * usual.max(LEAST_USUAL_HEIGHT.at(em))
            }
        };
        let size = Size::new(share(self.area.width(), left, right), height);
        let offset = |index: usize, length: f64, before: &[f64], after: &[f64]| {
            before[..=index].iter().chain(&after[..index]).sum::<f64>()
                + index as f64 * (length + gap)
        };
        let corner = |index: usize| {
            Point::new(
                self.area.x0 + offset(index % self.columns, size.width, left, right),
                self.area.y0 + offset(index / self.columns, size.height, top, bottom),
            )
        };
        (0..self.cells.len()).map(|index| Rect::at(corner(index), size)).collect()
    }

    fn frames(&self, canvas: &Canvas, margins: &Margins) -> Result<Vec<Frame>, Misfit> {
        let (em, boxes) = (canvas.em, self.boxes(canvas.em, margins));
        let (first, last) = (boxes[0], boxes[boxes.len() - 1]);
        if first.height() < LEAST_FRAME[1].at(em) {
            return Err(Misfit::TooShort);
        }
        if first.width() < LEAST_FRAME[0].at(em) {
            return Err(self.why_narrow(canvas, first.height())?);
        }
        let all = Rect { x1: boxes[self.columns - 1].x1, y1: last.y1, ..first };
        // One y label for all the rows runs past their headings.
        let label_strip = match self.has_one_label(Y) && self.rows() > 1 {
            true => {
                canvas.fit(&self.label(0, Y), em, all.height() + em, Misfit::TooShort)?.height()
            }
            false => 0.0,
        };
        let frame = |(index, (cell, &rect)): (usize, (&Cell, &Rect))| {
            let column = index % self.columns;
            let slot = Rect {
                x0: rect.x0 - margins.0[0][column],
                x1: rect.x1 + margins.0[1][column],
                ..rect
            };
            let centred = |block: &Block, over: Rect, slot: Rect| {
                let half = block.width() / 2.0;
                over.centre().x.min(slot.x1 - half).max(slot.x0 + half)
            };
            let heading_slot =
                Rect { x0: slot.x0 + if column == 0 { label_strip } else { 0.0 }, ..slot };
            let heading = canvas.fit(
                &cell.heading,
                canvas.small(),
                heading_slot.width(),
                Misfit::TooNarrow,
            )?;

            let (over, room) = if self.has_one_label(X) { (all, self.area) } else { (rect, slot) };
            let label = canvas.fit(&self.label(index, X), em, room.width(), Misfit::TooNarrow)?;
            let at = Point::new(centred(&label, over, room), rect.y1);
            let x = self.ruler(canvas, (index, X), rect.width(), label, at)?;

            let beside = if self.has_one_label(Y) { all } else { rect };
            let label =
                canvas.fit(&self.label(index, Y), em, beside.height() + em, Misfit::TooShort)?;
            let at = Point::new(slot.x0, beside.centre().y);
            let y = self.ruler(canvas, (index, Y), rect.height(), label, at)?;
            let right = self.side_ruler(canvas, (index, Right), rect)?;
            let x1 = rect.x1 + right.as_ref().map_or(0.0, |ruler| ruler.width(em));
            let (z, bar) = (cell.scales[Z], self.colour_bar(canvas, index, Rect { x1, ..rect })?);
            let heading_at = centred(&heading, rect, heading_slot);
            let mut frame = Frame {
                letter: cell.letter,
                rect,
                x,
                y,
                right,
                z,
                bar,
                heading,
                heading_at,
                is_inset: false,
                inset: None,
            };
            frame.x.label_at.y += frame.x_numbers_height(canvas);
            Ok(frame)
        };
        self.cells.iter().zip(&boxes).enumerate().map(frame).collect()
    }

    /// A y label that wraps many times takes the width, and then what is lacking is height.
    fn why_narrow(&self, canvas: &Canvas, height: f64) -> Result<Misfit, Misfit> {
        for cell in self.cells {
            let mut wrapped = 0.0;
            for axis in AxisId::ALL.into_iter().filter(|&axis| axis != X && cell.plot.uses(axis)) {
                let thickness =
                    |room| canvas.wrap(&cell.label(axis), canvas.em, room).map(|it| it.height());
                wrapped += thickness(height + canvas.em)? - thickness(f64::INFINITY)?;
            }
            if wrapped > 0.2 * self.area.width() / self.columns as f64 {
                return Ok(Misfit::TooShort);
            }
        }
        Ok(Misfit::TooNarrow)
    }

    fn ruler(
        &self,
        canvas: &Canvas,
        (index, axis): (usize, AxisId),
        length: f64,
        label: Block,
        label_at: Point,
    ) -> Result<Ruler, Misfit> {
        let cell = &self.cells[index];
        let scale = cell.scales[axis];
        let (direction, misfit) = match axis {
            X => (Direction::Across, Misfit::TooNarrow),
            _ => (Direction::Up, Misfit::TooShort),
        };
        let ticks =
            Ticks::of(cell.plot.axis(axis), canvas, scale, length, direction)?.ok_or(misfit)?;
        let has_numbers =
            self.neighbour(index, axis).is_none_or(|other| !cell.has_the_axis_of(other, axis));
        Ok(Ruler { scale, ticks, has_numbers, label, label_at, ink: cell.ink(axis) })
    }

    /// An axis to the right of a box, if the plot has it.
    fn side_ruler(
        &self,
        canvas: &Canvas,
        (index, axis): (usize, AxisId),
        rect: Rect,
    ) -> Result<Option<Ruler>, Misfit> {
        let (cell, em) = (&self.cells[index], canvas.em);
        if !cell.plot.uses(axis) {
            return Ok(None);
        }
        let label = canvas.fit(&cell.label(axis), em, rect.height() + em, Misfit::TooShort)?;
        let ruler = self.ruler(canvas, (index, axis), rect.height(), label, rect.centre())?;
        Ok(Some(ruler.right_of(rect, em)))
    }

    fn colour_bar(
        &self,
        canvas: &Canvas,
        index: usize,
        beside: Rect,
    ) -> Result<Option<ColourBar>, Misfit> {
        let cell = &self.cells[index];
        let Some(map) = cell.plot.heat_map().filter(|_| self.has_colour_bar(index)) else {
            return Ok(None);
        };
        let shape = BarShape::new(map, cell.scales[Z], beside, canvas.em);
        Ok(self.side_ruler(canvas, (index, Z), shape.rect)?.map(|ruler| ColourBar { shape, ruler }))
    }

    /// The room that these frames need around them.
    fn margins(&self, canvas: &Canvas, frames: &[Frame]) -> Margins {
        let em = canvas.em;
        let of_columns = |need: &dyn Fn(&Frame) -> f64| {
            let column = |first| longest(frames.iter().skip(first).step_by(self.columns).map(need));
            (0..self.columns).map(column).collect::<Vec<f64>>()
        };
        let of_rows = |need: &dyn Fn(&Frame) -> f64| {
            frames.chunks(self.columns).map(|row| longest(row.iter().map(need))).collect()
        };
        let mut left = of_columns(&|frame| {
            // A y label that is longer than its frame reaches down to the numbers of the x axis.
            let is_long = frame.y.label.width() > frame.rect.height();
            frame
                .y
                .width(em)
                .max(frame.overhang()[0] + if is_long { frame.y.label.height() } else { 0.0 })
        });
        if self.has_one_label(Y) {
            // The label runs past the numbers of every row.
            let label = frames[0].y.label.height() + Y_LABEL_GAP.at(em);
            let others = frames.iter().step_by(self.columns).skip(1);
            left[0] = left[0].max(longest(others.map(|frame| frame.y.width(em) + label)));
            let above_last = frames.iter().step_by(self.columns).take(self.rows() - 1);
            left[0] = left[0].max(longest(above_last.map(|frame| frame.overhang()[0] + label)));
        }
        left[0] = left[0].max(SPARE.at(em));
        let mut margins = Margins([
            left,
            of_columns(&|frame| frame.overhang()[1].max(SPARE.at(em)).max(frame.right_width(em))),
            of_rows(&|frame| frame.heading_height(em)),
            of_rows(&|frame| match frame.x.label.height() {
                0.0 if !frame.x.has_numbers => frame.x_numbers_drop(),
                // The heading of the next row must not seem to belong to this one.
                label if frame.letter < frames[(self.rows() - 1) * self.columns].letter => {
                    frame.x_numbers_height(canvas) + label + SPARE.at(em)
                }
                label => frame.x_numbers_height(canvas) + label,
            }),
        ]);
        let spill = longest(self.cells.iter().map(|cell| cell.spill));
        margins.0.iter_mut().flatten().for_each(|margin| *margin = margin.max(spill));
        margins
    }
}
