//! Which parts of a frame hold no ink, so that a legend or a label can go there.

use std::ops::RangeInclusive;

use crate::Colour;
use crate::geometry::{Point, Rect};
use crate::number::extent;

/// A coarse grid over the frame.
pub(super) struct Vacancy {
    letter: char,
    frame: Rect,
    cell: f64,
    columns: usize,
    taken: Vec<bool>,
    /// The cells that a heat map colours. A short label may cover them, but a legend may not.
    backdrop: Vec<bool>,
    /// The boxes of labels and legends, which no line may cross.
    texts: Vec<Rect>,
    /// The shaded spans, with their translucent colours. Text may stand on them.
    spans: Vec<(Rect, Colour)>,
}

impl Vacancy {
    pub(super) fn new(letter: char, frame: Rect, em: f64) -> Self {
        // A fifth of an em, or coarser in a frame so large that the grid would be slow.
        let cell = (0.2 * em).max(frame.width().max(frame.height()) / 400.0);
        let [columns, rows] =
            [frame.width(), frame.height()].map(|length| (length / cell) as usize + 1);
        let (taken, backdrop) = (vec![false; columns * rows], vec![false; columns * rows]);
        Self { letter, frame, cell, columns, taken, backdrop, texts: Vec::new(), spans: Vec::new() }
    }

    /// That of its panel.
    pub(super) fn letter(&self) -> char {
        self.letter
    }

    pub(super) fn frame(&self) -> Rect {
        self.frame
    }

    fn locate(&self, Point { x, y, .. }: Point) -> (usize, usize) {
        let index = |offset: f64, count: usize| ((offset / self.cell) as usize).min(count - 1);
        (
            index(x - self.frame.x0, self.columns),
            index(y - self.frame.y0, self.taken.len() / self.columns),
        )
    }

    fn cells_along(&self, points: &[Point]) -> Vec<(usize, usize)> {
        let segments = points.windows(2).flat_map(|pair| {
            let steps = (2.0 * pair[0].distance(pair[1]) / self.cell) as usize + 1;
            (0..=steps)
                .map(move |step| self.locate(pair[0].toward(pair[1], step as f64 / steps as f64)))
        });
        segments.collect()
    }

    pub(super) fn take_line(&mut self, points: &[Point]) {
        for (column, row) in self.cells_along(points) {
            self.taken[row * self.columns + column] = true;
        }
    }

    /// Takes, in each column, everything between the top and the bottom of the polygon.
    pub(super) fn take_area(&mut self, corners: &[Point]) {
        let mut outline = self.cells_along(&[corners, &corners[..corners.len().min(1)]].concat());
        outline.sort_unstable();
        for cells in outline.chunk_by(|a, b| a.0 == b.0) {
            let (top, bottom) = extent(cells.iter().map(|cell| cell.1 as f64));
            (top as usize..=bottom as usize)
                .for_each(|row| self.taken[row * self.columns + cells[0].0] = true);
        }
    }

    pub(super) fn take_backdrop(&mut self, rect: Rect) {
        self.rows_under(rect).for_each(|row| self.backdrop[row].fill(true));
    }

    pub(super) fn take_text(&mut self, rect: Rect) {
        self.take_area(&rect.corners());
        self.texts.push(rect);
    }

    pub(super) fn add_span(&mut self, rect: Rect, colour: Colour) {
        self.spans.push((rect, colour));
    }

    /// The colour of the page under a box, unless the edge of a span runs through it.
    pub(super) fn colour_under(&self, rect: Rect, paper: Colour) -> Option<Colour> {
        let mut spans = self.spans.iter().filter(|(span, _)| span.overlaps(rect));
        spans.try_fold(paper, |under, (span, colour)| span.holds(rect).then(|| colour.on(under)))
    }

    pub(super) fn covers_text(&self, rect: Rect) -> bool {
        self.texts.iter().any(|text| text.overlaps(rect))
    }

    pub(super) fn crosses_text(&self, line: &[Point]) -> bool {
        self.texts.iter().any(|text| !text.clip_line(line).is_empty())
    }

    /// Whether a box lies inside the frame, and covers nothing but a heat map's colours.
    pub(super) fn has_room(&self, rect: Rect) -> bool {
        self.frame.holds(rect) && self.rows_under(rect).all(|row| !self.taken[row].contains(&true))
    }

    /// Whether a box lies inside the frame, and covers nothing at all.
    pub(super) fn is_blank(&self, rect: Rect) -> bool {
        self.has_room(rect) && self.rows_under(rect).all(|row| !self.backdrop[row].contains(&true))
    }

    /// How many cells under a box have ink.
    pub(super) fn ink_under(&self, rect: Rect) -> usize {
        self.rows_under(rect).flat_map(|row| &self.taken[row]).filter(|&&is_taken| is_taken).count()
    }

    /// The indices of the cells under a box, row by row.
    fn rows_under(&self, rect: Rect) -> impl Iterator<Item = RangeInclusive<usize>> + use<> {
        let [top_left, _, bottom_right, _] = rect.corners();
        let ((left, top), (right, bottom)) = (self.locate(top_left), self.locate(bottom_right));
        let columns = self.columns;
        (top..=bottom).map(move |row| row * columns + left..=row * columns + right)
    }
}
