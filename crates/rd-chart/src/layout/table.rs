//! The table of a code: what the encoder does with each word.

use rd_core::Codebook;

use super::canvas::{Block, Canvas};
use super::marks;
use crate::Error;
use crate::geometry::{Point, longest};
use crate::look::Ink;
use crate::number::result;
use crate::scene::Stroke;

const HEADERS: [&str; 5] = ["Word", "Probability", "Codeword", "Index", "Distortion"];
const CODEWORD_COLUMN: usize = 2;

pub(super) struct Table<'a> {
    code: &'a Codebook,
    /// The header, then a row for each word.
    rows: Vec<Vec<Block>>,
    widths: [f64; 5],
    row_height: f64,
    pub(super) size: Point,
}

impl<'a> Table<'a> {
    pub(super) fn new(canvas: &Canvas, code: &'a Codebook) -> Result<Self, Error> {
        let n = code.length();
        let rarest = code.encodings().map(|row| row.probability).fold(1.0, f64::min);
        let decimals = if n > 3 || rarest < 0.005 { 4 } else { 3 };
        let body = code.encodings().map(|row| {
            let probability = if rarest < 0.0005 {
                format!("${}$", result(row.probability, 3))
            } else {
                format!("{:.decimals$}", row.probability)
            };
            let distortion = match (row.word ^ row.codeword).count_ones() as usize {
                0 => "0".to_owned(),
                errors if errors == n => "1".to_owned(),
                errors => format!("{errors}/{n}"),
            };
            let index = Some(code.index_bits(row.index))
                .filter(|bits| !bits.is_empty())
                .unwrap_or("–".into());
            [code.word_bits(row.word), probability, String::new(), index, distortion]
        });
        let set = |cells: [String; 5]| cells.iter().map(|cell| canvas.small_text(cell)).collect();
        let rows: Vec<Vec<Block>> = [HEADERS.map(String::from)]
            .into_iter()
            .chain(body)
            .map(set)
            .collect::<Result<_, _>>()?;
        let widths =
            [0, 1, 2, 3, 4].map(|column| longest(rows.iter().map(|row| row[column].width())));
        let row_height = canvas.small() * if n > 3 { 1.42 } else { 1.6 };
        let size = (
            widths.iter().sum::<f64>() + 5.0 * 0.8 * canvas.em,
            (rows.len() as f64 + 0.5) * row_height,
        );
        Ok(Self { code, rows, widths, row_height, size })
    }

    /// Draws it spread over `width`.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas,
        (left, top): Point,
        width: f64,
    ) -> Result<(), Error> {
        let gap = (width - self.widths.iter().sum::<f64>()) / 5.0;
        let x = |column: usize| {
            left + self.widths[..column].iter().sum::<f64>()
                + (column as f64 + 0.5) * gap
                + self.widths[column] / 2.0
        };
        let y = |row: usize| top + self.row_height * if row == 0 { 0.55 } else { row as f64 + 0.8 };
        for (down, weight) in [(0.0, 1.6), (1.1 * self.row_height, 1.0), (self.size.1, 1.6)] {
            let rule = Stroke { width: weight * canvas.hairline().width, ..canvas.hairline() };
            canvas.scene.line(&[(left, top + down), (left + width, top + down)], rule);
        }
        for (row, cells) in self.rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate() {
                canvas.write_beside(cell, (x(column), y(row)), 0.5);
            }
        }
        for row in self.code.encodings() {
            let centre = (x(CODEWORD_COLUMN), y(row.word + 1));
            marks::word(
                canvas,
                &self.code.word_bits(row.codeword),
                centre,
                Ink::Palette(row.index),
                true,
            )?;
        }
        Ok(())
    }
}
