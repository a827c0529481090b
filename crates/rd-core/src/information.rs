//! Entropy and mutual information.

use std::f64::consts::LN_2;

use crate::{Error, Probability};

/// How far from 1 a law may sum before it is refused.
const SUM_TOLERANCE: f64 = 1e-9;

/// H(p) = −p log p − (1 − p) log(1 − p), in bits, to full relative accuracy near 0 and 1.
///
/// ```
/// # use rd_core::{Probability, binary_entropy};
/// assert_eq!(binary_entropy(Probability::new(0.5)?), 1.0);
/// # Ok::<(), rd_core::Error>(())
/// ```
pub fn binary_entropy(p: Probability) -> f64 {
    entropy_of_share(p.get().min(p.complement()))
}

/// H(x) for 0 ≤ x ≤ ½.
pub(crate) fn entropy_of_share(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { -(x * x.ln() + (1.0 - x) * (-x).ln_1p()) / LN_2 }
}

/// The entropy of a law, in bits.
///
/// # Errors
/// If `pmf` is not a probability law.
pub fn entropy(pmf: &[f64]) -> Result<f64, Error> {
    check_law("the pmf", pmf)?;
    Ok(pmf.iter().filter(|&&p| p > 0.0).fold(0.0, |sum, p| sum - p * p.log2()))
}

/// I(X; Y) in bits, where X has the law `input` and `channel[x][y]` is P(y | x).
///
/// ```
/// let noiseless = [[1.0, 0.0], [0.0, 1.0]];
/// assert_eq!(rd_core::mutual_information(&[0.5, 0.5], &noiseless)?, 1.0);
/// # Ok::<(), rd_core::Error>(())
/// ```
///
/// # Errors
/// If `input` or a row of `channel` is not a probability law, or the shapes disagree.
pub fn mutual_information(input: &[f64], channel: &[impl AsRef<[f64]>]) -> Result<f64, Error> {
    check_law("the input", input)?;
    let mut output = vec![0.0; check_shape("the channel", channel, input.len())?];
    for (p, row) in input.iter().zip(channel) {
        check_law("a row of the channel", row.as_ref())?;
        output.iter_mut().zip(row.as_ref()).for_each(|(q, w)| *q += p * w);
    }
    let terms = input.iter().zip(channel).flat_map(|(p, row)| {
        let pairs = row.as_ref().iter().zip(&output);
        pairs.filter(move |&(w, _)| p * w > 0.0).map(move |(w, q)| p * w * (w.log2() - q.log2()))
    });
    Ok(terms.sum::<f64>().max(0.0))
}

pub(crate) fn check_law(name: &str, law: &[f64]) -> Result<(), Error> {
    if let Some(at) = law.iter().position(|p| !(0.0..=1.0 + SUM_TOLERANCE).contains(p)) {
        let (place, value) = (at + 1, law[at]);
        return Err(Error::Malformed(format!(
            "entry {place} of {name} is {value}, not from 0 to 1"
        )));
    }
    let sum: f64 = law.iter().sum();
    if (sum - 1.0).abs() > SUM_TOLERANCE {
        return Err(Error::Malformed(format!("{name} sums to {sum}, not to 1")));
    }
    Ok(())
}

/// Returns the number of columns.
pub(crate) fn check_shape(
    name: &str,
    matrix: &[impl AsRef<[f64]>],
    rows: usize,
) -> Result<usize, Error> {
    if matrix.len() != rows {
        let found = matrix.len();
        return Err(Error::Malformed(format!(
            "{name} has {found} rows, but needs one for each of the {rows} source symbols"
        )));
    }
    let columns = matrix.first().map_or(0, |row| row.as_ref().len());
    match matrix.iter().position(|row| row.as_ref().len() != columns) {
        Some(at) => Err(Error::Malformed(format!(
            "row {} of {name} has {} columns, but row 1 has {columns}",
            at + 1,
            matrix[at].as_ref().len()
        ))),
        None => Ok(columns),
    }
}
