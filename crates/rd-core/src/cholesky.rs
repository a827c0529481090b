//! Solving the nearly singular systems of an interior-point method.

use ndarray::{Array1, Array2, aview_mut1, aview1};

/// The rows of L, with LLᵀ the matrix.
///
/// A general library gives up at a pivot that rounding has wiped out. Here that direction is
/// frozen instead (S. Wright, *Modified Cholesky factorizations in interior-point algorithms for
/// linear programming*, 1999).
pub(crate) struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    pub(crate) fn new(matrix: &Array2<f64>) -> Self {
        let mut factor = Self(Vec::with_capacity(matrix.nrows()));
        for (i, entries) in matrix.rows().into_iter().enumerate() {
            let mut row: Vec<f64> = entries.into_iter().take(i).copied().collect();
            factor.solve_lower(&mut row);
            let pivot = entries[i] - dot(&row, &row);
            row.push(if pivot > 1e-15 * entries[i] { pivot.sqrt() } else { f64::INFINITY });
            factor.0.push(row);
        }
        factor
    }

    pub(crate) fn solve(&self, right: Array1<f64>) -> Array1<f64> {
        let mut x = right.to_vec();
        self.solve_lower(&mut x);
        for (i, row) in self.0.iter().enumerate().rev() {
            x[i] /= row[i];
            let known = x[i];
            aview_mut1(&mut x[..i]).scaled_add(-known, &aview1(&row[..i]));
        }
        x.into()
    }

    fn solve_lower(&self, x: &mut [f64]) {
        for (i, row) in self.0.iter().enumerate() {
            x[i] = (x[i] - dot(&row[..i], &x[..i])) / row[i];
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    aview1(a).dot(&aview1(b))
}
