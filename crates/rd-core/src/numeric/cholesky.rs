//! Solving the nearly singular systems of an interior-point method.

use ndarray::{Array1, Array2, Axis, Slice, aview1};

/// The rows of U from the diagonal on, with UᵀU the matrix.
///
/// A general library gives up at a pivot that rounding has wiped out. Here that direction is
/// frozen instead (S. Wright, *Modified Cholesky factorizations in interior-point algorithms for
/// linear programming*, 1999).
pub(crate) struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    /// Reads only the upper triangle.
    pub(crate) fn new(matrix: &Array2<f64>) -> Self {
        /// A pivot under this share of its entry is rounding.
        const LEAST_PIVOT: f64 = 1e-15;
        let mut rows: Vec<Vec<f64>> = Vec::with_capacity(matrix.nrows());
        for (i, entries) in matrix.rows().into_iter().enumerate() {
            let mut row = entries.slice_axis(Axis(0), Slice::from(i..)).to_vec();
            // Four earlier rows at a time, so that this one is read and written less often.
            let (fours, rest) = rows.as_chunks::<4>();
            let length = row.len();
            for four in fours {
                let [a, b, c, d] =
                    four.each_ref().map(|earlier| &earlier[earlier.len() - length..]);
                let times = [a[0], b[0], c[0], d[0]];
                for ((((x, a), b), c), d) in row.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                    *x -= (times[0] * a + times[1] * b) + (times[2] * c + times[3] * d);
                }
            }
            for earlier in rest.iter().map(|earlier| &earlier[earlier.len() - length..]) {
                subtract(&mut row, earlier[0], earlier);
            }
            let root =
                if row[0] > LEAST_PIVOT * entries[i] { row[0].sqrt() } else { f64::INFINITY };
            row.iter_mut().for_each(|entry| *entry /= root);
            row[0] = root;
            rows.push(row);
        }
        Self(rows)
    }

    pub(crate) fn solve(&self, right: Array1<f64>) -> Array1<f64> {
        let mut x = right.to_vec();
        for (i, row) in self.0.iter().enumerate() {
            x[i] /= row[0];
            let known = x[i];
            subtract(&mut x[i + 1..], known, &row[1..]);
        }
        for (i, row) in self.0.iter().enumerate().rev() {
            x[i] = (x[i] - aview1(&row[1..]).dot(&aview1(&x[i + 1..]))) / row[0];
        }
        x.into()
    }
}

fn subtract(from: &mut [f64], times: f64, row: &[f64]) {
    from.iter_mut().zip(row).for_each(|(entry, other)| *entry -= times * other);
}
