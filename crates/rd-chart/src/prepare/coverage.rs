//! Which spots of a frame have ink, on a grid finer than the eye can resolve.

use crate::Marker;
use crate::chart::Form;
use crate::geometry::{Point, Rect};

/// No side of the grid has more cells than this, however large the frame.
const MOST_CELLS: f64 = 3000.0;

pub(super) struct Coverage {
    area: Rect,
    cell: f64,
    columns: usize,
    inked: Vec<bool>,
}

impl Coverage {
    /// Over `area`, with cells of about this side, in points.
    pub(super) fn new(area: Rect, cell: f64) -> Self {
        let cell = cell.max(area.width().max(area.height()) / MOST_CELLS);
        let [columns, rows] = [area.width(), area.height()].map(|side| (side / cell) as usize + 2);
        Self { area, cell, columns, inked: vec![false; columns * rows] }
    }

    fn index(&self, point: Point) -> usize {
        let [column, row] = [point.x - self.area.x0, point.y - self.area.y0];
        (row / self.cell) as usize * self.columns + (column / self.cell) as usize
    }

    /// Whether the cell had no ink before.
    fn ink(&mut self, index: usize) -> bool {
        self.inked.get_mut(index).is_some_and(|cell| !std::mem::replace(cell, true))
    }

    /// Inks the cells along a line, and says whether any had no ink before.
    pub(super) fn add_line(&mut self, ends: [Point; 2]) -> bool {
        let is_inside = ends.iter().all(|&end| self.area.contains(end));
        let clipped = || self.area.clip_line(&ends).pop().map(|line| [line[0], line[1]]);
        let Some([from, to]) = is_inside.then_some(ends).or_else(clipped) else { return false };
        let steps = ((to.x - from.x).abs().max((to.y - from.y).abs()) / self.cell).ceil().max(1.0);
        (0..=steps as usize).fold(false, |is_new, step| {
            self.ink(self.index(from.toward(to, step as f64 / steps))) | is_new
        })
    }

    /// Inks the cells under a marker, and says whether any had no ink before.
    pub(super) fn add_stamp(&mut self, centre: Point, stamp: &[isize]) -> bool {
        let centre = self.index(centre);
        stamp.iter().fold(false, |is_new, &by| self.ink(centre.wrapping_add_signed(by)) | is_new)
    }

    /// The cells that a marker of this radius covers, as offsets from the one under its centre.
    pub(super) fn stamp(&self, marker: Marker, radius: f64) -> Vec<isize> {
        let (form, unit) = (marker.symbol.form(), self.cell / radius);
        let covers = |point: Point| match &form {
            Form::Disc => point.x.hypot(point.y) <= 1.0,
            Form::Polygon(corners) => {
                let mut sides = corners.iter().zip(corners.iter().cycle().skip(1));
                sides.all(|(a, b)| (b.x - a.x) * (point.y - a.y) >= (b.y - a.y) * (point.x - a.x))
            }
            Form::Arms(arms) => arms.iter().any(|&arm| point.distance_to(arm) <= unit / 2.0),
        };
        let reach = (1.5 / unit) as isize;
        let cells =
            (-reach..=reach).flat_map(|row| (-reach..=reach).map(move |column| (column, row)));
        cells
            .filter(|&(column, row)| covers(Point::new(column as f64 * unit, row as f64 * unit)))
            .map(|(column, row)| row * self.columns as isize + column)
            .collect()
    }
}
