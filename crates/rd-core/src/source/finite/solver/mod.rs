//! A finite source, and the solver for its R(D).

mod inverse;
mod kernel;
mod objective;
mod solution;
mod solve;

use ndarray::{Array1, Array2, Axis};

pub use solution::{Iterate, Solution};

use crate::information::{check_law, check_shape};
use crate::{Bernoulli, Error, Slope};
use kernel::Kernel;

/// A memoryless source on a finite alphabet, with the cost of each reproduction of each symbol.
///
/// ```
/// // A fair bit that may be erased at cost 1, but never flipped: R(D) = 1 − D.
/// let never = f64::INFINITY;
/// let source = rd_core::FiniteSource::new(&[0.5, 0.5], &[[0.0, never, 1.0], [never, 0.0, 1.0]])?;
/// let point = source.at_distortion(0.25)?;
/// assert!((point.rate() - 0.75).abs() < 1e-9);
/// assert!(point.gap() < 1e-9);
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct FiniteSource {
    pmf: Array1<f64>,
    /// Each row's least distortion.
    floor: Array1<f64>,
    /// d(x, y) less the row's floor, so that e^(−s d) has a 1 in each row however steep s is.
    extra: Array2<f64>,
}

impl FiniteSource {
    /// The most symbols in either alphabet.
    pub const MAX_SYMBOLS: usize = 1024;
    /// The largest size of a finite distortion.
    pub const MAX_ENTRY: f64 = 1e100;

    /// `distortion[x][y]` is the cost of reproducing x as y; it may be negative, and infinity
    /// forbids the pair.
    ///
    /// # Errors
    /// If `pmf` is not a law, the shapes disagree or pass [`Self::MAX_SYMBOLS`], an entry is
    /// NaN or larger in size than [`Self::MAX_ENTRY`], or a symbol has no allowed reproduction.
    pub fn new(pmf: &[f64], distortion: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        Self::check_size(pmf.len())?;
        check_law("the pmf", pmf)?;
        let columns = check_shape("the matrix", distortion, pmf.len())?;
        Self::check_size(columns)?;
        let matrix =
            Array2::from_shape_fn((pmf.len(), columns), |(x, y)| distortion[x].as_ref()[y]);
        let allowed = |d: f64| d.abs() <= Self::MAX_ENTRY || d == f64::INFINITY;
        if let Some(((x, y), d)) = matrix.indexed_iter().find(|&(_, &d)| !allowed(d)) {
            return Err(Error::Malformed(format!(
                "row {0}, column {1} of the matrix is {d:?}; a distortion is from -{2:e} to {2:e}, or inf",
                x + 1,
                y + 1,
                Self::MAX_ENTRY
            )));
        }
        let floor = matrix.fold_axis(Axis(1), f64::INFINITY, |least, &d| least.min(d));
        if let Some(x) = floor.iter().position(|d| d.is_infinite()) {
            let row = x + 1;
            return Err(Error::Malformed(format!(
                "row {row} of the matrix forbids every reproduction"
            )));
        }
        let extra = matrix - floor.view().insert_axis(Axis(1));
        Ok(Self { pmf: Array1::from(pmf.to_vec()) / pmf.iter().sum::<f64>(), floor, extra })
    }

    /// The source under symbol error: every wrong reproduction costs 1.
    ///
    /// # Errors
    /// If `pmf` is not a law, or has more than [`Self::MAX_SYMBOLS`] symbols.
    pub fn hamming(pmf: &[f64]) -> Result<Self, Error> {
        Self::check_size(pmf.len())?;
        Self::new(
            pmf,
            &Self::symbol_error(pmf.len())
                .rows()
                .into_iter()
                .map(|row| row.to_vec())
                .collect::<Vec<_>>(),
        )
    }

    fn symbol_error(symbols: usize) -> Array2<f64> {
        1.0 - Array2::<f64>::eye(symbols)
    }

    fn check_size(symbols: usize) -> Result<(), Error> {
        if (1..=Self::MAX_SYMBOLS).contains(&symbols) {
            return Ok(());
        }
        Err(Error::out_of_range(
            "the number of symbols",
            format!("from 1 to {}", Self::MAX_SYMBOLS),
            symbols,
        ))
    }

    /// The probability of each source symbol.
    pub fn pmf(&self) -> Vec<f64> {
        self.pmf.to_vec()
    }

    /// Each symbol's probability, its least cost, and the cost above that of each reproduction.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = (f64, f64, Vec<f64>)> {
        (0..self.pmf.len()).map(|x| (self.pmf[x], self.floor[x], self.extra.row(x).to_vec()))
    }

    /// The least mean distortion of any channel.
    pub fn min_distortion(&self) -> f64 {
        self.pmf.dot(&self.floor)
    }

    /// The size of the terms of [`Self::min_distortion`], which sets its rounding error.
    fn floor_size(&self) -> f64 {
        self.mean(self.floor.iter().map(|floor| floor.abs()))
    }

    /// The least distortion at rate 0: that of the best constant guess. It is infinite if every
    /// guess is forbidden for some symbol.
    pub fn max_distortion(&self) -> f64 {
        self.min_distortion() + self.best_guess().1
    }

    /// The best constant reproduction, and its mean distortion above the least.
    fn best_guess(&self) -> (usize, f64) {
        let costs =
            self.extra.columns().into_iter().map(|column| self.mean(column.iter().copied()));
        costs
            .enumerate()
            .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// The mean of one value for each symbol; that of an impossible symbol may be anything.
    fn mean(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        self.pmf
            .iter()
            .zip(values)
            .filter(|&(&p, _)| p > 0.0)
            .fold(0.0, |sum, (p, value)| sum + p * value)
    }

    /// The plain steps of Blahut-Arimoto from a uniform reproduction law, without end.
    ///
    /// They can crawl. For the limit, use [`Self::at_slope`].
    pub fn blahut_arimoto(&self, slope: Slope) -> impl Iterator<Item = Iterate> {
        let kernel = Kernel::new(self, slope.nats());
        let mut law = self.uniform_law();
        std::iter::repeat_with(move || {
            let (iterate, next) = kernel.step(&law);
            law = next;
            iterate
        })
    }

    fn uniform_law(&self) -> Array1<f64> {
        Array1::from_elem(self.extra.ncols(), 1.0 / self.extra.ncols() as f64)
    }
}

impl From<Bernoulli> for FiniteSource {
    fn from(source: Bernoulli) -> Self {
        Self {
            pmf: source.pmf().into_iter().collect(),
            floor: Array1::zeros(2),
            extra: Self::symbol_error(2),
        }
    }
}
