use std::sync::Arc;

use super::Datum;
use crate::ColourMap;

/// A value z at each crossing of some x and some y. It is drawn as coloured cells, each of which
/// reaches halfway to its neighbours. [`Layer::heat_map`](super::Layer::heat_map) makes it a layer.
#[derive(Debug, Clone)]
pub struct HeatMap {
    /// Both rise.
    pub(crate) xs: Vec<f64>,
    pub(crate) ys: Vec<f64>,
    /// Row by row, from the least y.
    values: Arc<[Option<f64>]>,
    pub(crate) colour_map: ColourMap,
    pub(crate) contours: Contours,
}

/// The values of z along which a heat map has labelled lines.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Contours {
    /// No lines.
    #[default]
    None,
    /// A few round values within the range of the colour bar.
    Round,
    /// These values.
    At(Vec<f64>),
}

impl HeatMap {
    /// `z` is called with an index into `xs` and one into `ys`. Where it gives None or a number
    /// that is not finite, the cell is left blank. The x and y may come in any order.
    pub fn new(xs: &[f64], ys: &[f64], z: impl Fn(usize, usize) -> Option<f64>) -> Self {
        let [columns, rows] = [xs, ys].map(|values| {
            let mut order: Vec<usize> = (0..values.len()).collect();
            order.retain(|&index| values[index].is_finite());
            order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
            order.dedup_by(|a, b| values[*a] == values[*b]);
            order
        });
        let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (column, row)));
        Self {
            xs: columns.iter().map(|&column| xs[column]).collect(),
            ys: rows.iter().map(|&row| ys[row]).collect(),
            values: cells.map(|(column, row)| z(column, row).filter(|z| z.is_finite())).collect(),
            colour_map: ColourMap::default(),
            contours: Contours::None,
        }
    }

    /// The same map in other colours.
    #[must_use]
    pub fn with_colour_map(self, colour_map: ColourMap) -> Self {
        Self { colour_map, ..self }
    }

    /// The same map with these contours.
    #[must_use]
    pub fn with_contours(self, contours: Contours) -> Self {
        Self { contours, ..self }
    }

    /// The x, y and z of each cell that has a value, row by row from the least y.
    pub fn cells(&self) -> impl Iterator<Item = [f64; 3]> + Clone {
        let places = self.ys.iter().flat_map(|&y| self.xs.iter().map(move |&x| (x, y)));
        places.zip(self.values.iter()).filter_map(|((x, y), &z)| Some([x, y, z?]))
    }

    /// None for a blank cell, and beyond the grid.
    pub(crate) fn value(&self, column: usize, row: usize) -> Option<f64> {
        *self.values.get(row * self.xs.len() + column).filter(|_| column < self.xs.len())?
    }

    /// The polygon through its four outermost points, unless it has none.
    pub(super) fn outline(&self) -> Option<Vec<Datum>> {
        let ends = |values: &[f64]| Some([*values.first()?, *values.last()?]);
        let ([x0, x1], [y0, y1]) = (ends(&self.xs)?, ends(&self.ys)?);
        Some([(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Datum::from).to_vec())
    }

    /// The same values at other x and y.
    pub(super) fn mapped(&self, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> Self {
        let xs: Vec<f64> = self.xs.iter().copied().map(x).collect();
        let ys: Vec<f64> = self.ys.iter().copied().map(y).collect();
        let moved = Self::new(&xs, &ys, |column, row| self.value(column, row));
        moved.with_colour_map(self.colour_map).with_contours(self.contours.clone())
    }
}
