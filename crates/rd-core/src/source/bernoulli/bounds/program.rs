//! The linear program of the tight converse, by Mehrotra's primal-dual interior-point method
//! (J. Nocedal and S. Wright, *Numerical Optimization*, 2nd ed., chapter 14).
//!
//! It has a hundred or so unknowns and few zeros. A general sparse solver takes several times as
//! long on it, which would be most of the time of a figure.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, Axis, Slice};

use crate::numeric::cholesky::Cholesky;
use crate::numeric::simplex::room;

/// Fifteen to twenty steps are usual.
const MAX_STEPS: usize = 80;
/// The duality gap, as a share of the objective, and the residuals at which the search ends.
const TOLERANCE: f64 = 1e-7;

/// The unknowns: x and the slack of each row, or the multipliers that keep those positive.
struct Point {
    columns: Array1<f64>,
    rows: Array1<f64>,
}

impl Point {
    fn dot(&self, other: &Self) -> f64 {
        self.columns.dot(&other.columns) + self.rows.dot(&other.rows)
    }

    /// The point as far along `step` as keeps it positive.
    fn moved(&self, step: &Self) -> Self {
        let length = room(&self.columns, &step.columns).min(room(&self.rows, &step.rows));
        Self {
            columns: &self.columns + length * &step.columns,
            rows: &self.rows + length * &step.rows,
        }
    }
}

/// Maximise `gains` · x − `price` · λ over x ≥ 0 and λ ≥ 0.
///
/// Its columns are x and then λ. Its rows are the balls and then the ceilings.
pub(super) struct Program {
    pub(super) gains: Array1<f64>,
    pub(super) price: f64,
    /// A row for each ball: `loads` · x ≤ 1.
    pub(super) loads: Array2<f64>,
    /// A ceiling for each entry of x: its share times it, less λ, is at most 0.
    pub(super) shares: Array1<f64>,
}

impl Program {
    /// The left side of each row.
    fn times(&self, columns: &Array1<f64>) -> Array1<f64> {
        let (x, lambda) = columns.view().split_at(Axis(0), self.shares.len());
        self.loads.dot(&x).into_iter().chain(&self.shares * &x - lambda[0]).collect()
    }

    /// The sum of the rows, each so many times.
    fn sum_of_rows(&self, times: &Array1<f64>) -> Array1<f64> {
        let (balls, ceilings) = times.view().split_at(Axis(0), self.loads.nrows());
        let mut sum = &self.shares * &ceilings;
        self.loads
            .rows()
            .into_iter()
            .zip(balls)
            .for_each(|(row, &times)| sum.scaled_add(times, &row));
        sum.into_iter().chain([-ceilings.sum()]).collect()
    }

    /// The sum of each row's outer product with itself, so many times. Only the upper triangle is set.
    fn sum_of_squares(&self, times: &Array1<f64>) -> Array2<f64> {
        let (balls, ceilings) = times.view().split_at(Axis(0), self.loads.nrows());
        let (scaled, last) = (&self.loads * &balls.sqrt().insert_axis(Axis(1)), self.shares.len());
        let mut sum = Array2::zeros((last + 1, last + 1));
        let mut corner = sum.slice_each_axis_mut(|_| Slice::from(..last));
        general_mat_mul(1.0, &scaled.t(), &scaled, 0.0, &mut corner);
        for (j, (share, times)) in self.shares.iter().zip(ceilings).enumerate() {
            sum[[j, j]] += times * share * share;
            sum[[j, last]] = -times * share;
        }
        sum[[last, last]] = ceilings.sum();
        sum
    }
}

/// The best x, and then λ. If the steps run out it is just the point that was reached, so the caller
/// must judge it.
pub(super) fn solve(program: &Program) -> Array1<f64> {
    let (balls, unknowns) = program.loads.dim();
    let (rows, columns) = (balls + unknowns, unknowns + 1);
    let limits: Array1<f64> = (0..rows).map(|row| f64::from(row < balls)).collect();
    let gains: &Array1<f64> = &program.gains.iter().copied().chain([-program.price]).collect();
    let filled = |value| Point {
        columns: Array1::from_elem(columns, value),
        rows: Array1::from_elem(rows, value),
    };
    let scale = gains.fold(f64::MIN_POSITIVE, |most, gain| most.max(gain.abs()));
    let (mut primal, mut dual) = (filled(1.0), filled(scale));
    for _ in 0..MAX_STEPS {
        let unused = &limits - program.times(&primal.columns) - &primal.rows;
        let unpriced = gains - program.sum_of_rows(&dual.rows) + &dual.columns;
        let gap = primal.dot(&dual);
        let is_small = |residual: &Array1<f64>, scale: f64| {
            residual.iter().all(|it| it.abs() <= TOLERANCE * scale)
        };
        if gap <= TOLERANCE * gains.dot(&primal.columns).abs()
            && is_small(&unused, 1.0)
            && is_small(&unpriced, scale)
        {
            break;
        }
        let row_weights = &dual.rows / &primal.rows;
        let mut system = program.sum_of_squares(&row_weights);
        system.diag_mut().scaled_add(1.0, &(&dual.columns / &primal.columns));
        let factor = Cholesky::new(&system);
        // The step that clears the residuals, and brings each unknown times its multiplier to a target.
        let towards = |targets: Point| {
            let column_pull = targets.columns / &primal.columns - &dual.columns;
            let row_pull = targets.rows / &primal.rows - &dual.rows;
            let x = factor.solve(
                &unpriced + &column_pull
                    - program.sum_of_rows(&(&row_pull - &row_weights * &unused)),
            );
            let slack = &unused - program.times(&x);
            let prices = Point {
                columns: column_pull - &dual.columns / &primal.columns * &x,
                rows: row_pull - &row_weights * &slack,
            };
            (Point { columns: x, rows: slack }, prices)
        };
        // How far a step straight for the optimum gets decides how near the middle to stay.
        let straight = towards(filled(0.0));
        let reached = primal.moved(&straight.0).dot(&dual.moved(&straight.1));
        let target = (reached / gap).powi(3) * gap / (rows + columns) as f64;
        let step = towards(Point {
            columns: target - straight.0.columns * straight.1.columns,
            rows: target - straight.0.rows * straight.1.rows,
        });
        let next = (primal.moved(&step.0), dual.moved(&step.1));
        if !next.0.dot(&next.1).is_finite() {
            break;
        }
        (primal, dual) = next;
    }
    primal.columns
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn the_optimum_is_at_the_right_corner() {
        // 3x + 5y − λ gains 3.25 for each unit of λ while x = λ and y = λ/4, up to 3x + 2y = 1.
        // From there y must displace x, which gains 0.75 for a price of 1.
        let (gains, shares) = (array![3.0, 5.0], array![1.0, 4.0]);
        let found = solve(&Program { gains, price: 1.0, loads: array![[3.0, 2.0]], shares });
        assert!((found - array![4.0, 1.0, 4.0] / 14.0).iter().all(|error| error.abs() < 1e-6));
    }
}
