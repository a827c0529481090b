//! Sets a table, with rules in the manner of booktabs.

use super::block::Block;
use super::canvas::Canvas;
use super::marks;
use super::plan::PlacedTable;
use crate::geometry::{Em, Point, Rect, Size, longest};
use crate::scene::Stroke;
use crate::{Cell, Error, Table, Tag};

const LEAST_COLUMN_GAP: Em = Em(0.8);
const ROW_HEIGHT: Em = Em(1.6);
/// A table of more rows than this is set closer.
const MANY_ROWS: usize = 12;
const CLOSE_ROW_HEIGHT: Em = Em(1.42);

/// A table whose cells have been measured.
pub(super) struct Columns<'a> {
    /// Each cell with its row and column.
    texts: Vec<([usize; 2], Block)>,
    tags: Vec<([usize; 2], &'a Tag)>,
    widths: Vec<f64>,
    row_height: f64,
    pub(super) size: Size,
}

impl<'a> Columns<'a> {
    pub(super) fn new(canvas: &Canvas, table: &'a Table) -> Result<Self, Error> {
        let (mut texts, mut tags) = (Vec::new(), Vec::new());
        let mut widths = vec![0.0; table.rows.first().map_or(0, Vec::len)];
        for (row, cells) in table.rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate() {
                let width = match cell {
                    Cell::Text(text) => {
                        let block = canvas.small_text(text)?;
                        let width = block.width();
                        texts.push(([row, column], block));
                        width
                    }
                    Cell::Tag(tag) => {
                        tags.push(([row, column], tag));
                        marks::tag_size(canvas, tag)?.width
                    }
                };
                widths[column] = longest([widths[column], width]);
            }
        }
        let rows = table.rows.len();
        let row_height =
            if rows > MANY_ROWS { CLOSE_ROW_HEIGHT } else { ROW_HEIGHT }.at(canvas.small());
        let size = Size::new(
            widths.iter().sum::<f64>() + widths.len() as f64 * LEAST_COLUMN_GAP.at(canvas.em),
            (rows as f64 + 0.5) * row_height,
        );
        Ok(Self { texts, tags, widths, row_height, size })
    }

    /// Draws it from its top left corner, spread over `width`.
    pub(super) fn draw(&self, canvas: &mut Canvas, corner: Point, width: f64) -> Result<(), Error> {
        let gap = (width - self.widths.iter().sum::<f64>()) / self.widths.len() as f64;
        let centre = |[row, column]: [usize; 2]| {
            let before = self.widths[..column].iter().sum::<f64>() + (column as f64 + 0.5) * gap;
            // The body starts a little lower, to clear the rule under the header.
            let rows_above = if row == 0 { 0.55 } else { row as f64 + 0.8 };
            corner.moved(before + self.widths[column] / 2.0, rows_above * self.row_height)
        };
        for (down, weight) in [(0.0, 1.6), (1.1 * self.row_height, 1.0), (self.size.height, 1.6)] {
            let rule = Stroke { width: weight * canvas.hairline().width, ..canvas.hairline() };
            canvas.scene.line(&[corner.moved(0.0, down), corner.moved(width, down)], rule);
        }
        let rect = Rect::at(corner, Size::new(width, self.size.height));
        canvas.plan.tables.push(PlacedTable { rect, row_height: self.row_height });
        for (place, text) in &self.texts {
            canvas.write_beside(text, centre(*place), 0.5);
        }
        self.tags.iter().try_for_each(|(place, tag)| marks::tag(canvas, tag, centre(*place)))
    }
}
