//! Real codes under the mean distortion: perfect codes side by side, and searched ones.

use crate::Bernoulli;
use crate::source::bernoulli::bounds::perfect::{self, GOLAY_LENGTH, GOLAY_SAVES};
use crate::source::bernoulli::code_search::{nearest, words};

/// The longest block for which a code is searched for. A search takes about 50 ms there.
pub(super) const LONGEST_SEARCHED: usize = 12;
/// The cosets of the Golay code have leaders of weight 0 to 3, in the numbers 1, 23, 253 and 1771.
const GOLAY_ERRORS: f64 = (23.0 + 2.0 * 253.0 + 3.0 * 1771.0) / 2048.0;
/// Up to this length, the mean errors of a repetition code are exact in a float.
const LONGEST_REPETITION: usize = 51;

/// Ways to fill a block with perfect codes, as the bits that each saves and its mean number of errors.
///
/// The errors are those for fair bits. They are also the mean over all shifts of the code for any
/// source, so some shift does as well.
pub(super) fn perfect_codes(n: usize) -> Vec<(usize, f64)> {
    let mut codes = Vec::new();
    for golays in 0..=perfect::MAX_GOLAY_PARTS.min(n / GOLAY_LENGTH) {
        let (left, mut central) = (n - golays * GOLAY_LENGTH, 1.0);
        // A repetition code of length 2t + 1, where t = 0 stands for none.
        for t in 0..=left.min(LONGEST_REPETITION).saturating_sub(1) / 2 {
            let length = if t > 0 { 2 * t + 1 } else { 0 };
            if t > 0 {
                // C(2t, t)/4^t.
                central = central * (2 * t - 1) as f64 / (2 * t) as f64;
            }
            let errors = golays as f64 * GOLAY_ERRORS + length as f64 * (1.0 - central) / 2.0;
            for parts in 0..=perfect::MAX_HAMMING_PARTS.min(left - length) {
                let saved = perfect::hamming_saves(left - length, parts);
                // A Hamming code of order m makes an error unless the word is one of its own.
                let order = |part: usize| ((saved + part) / parts) as f64;
                let more: f64 = (0..parts).map(|part| 1.0 - (-order(part)).exp2()).sum();
                codes.push((golays * GOLAY_SAVES + 2 * t + saved, errors + more));
            }
        }
    }
    codes
}

/// The mean number of errors of the best code of this size that a search finds, rounded up.
pub(super) fn searched_errors(source: Bernoulli, n: usize, size: usize) -> f64 {
    let rare = source.max_distortion();
    let masses = words::masses(n, [1.0 - rare, rare]);
    let distances = words::distances(n, nearest::search(source, n, size));
    let errors =
        |(word, &distance): (usize, &u8)| masses[word.count_ones() as usize] * f64::from(distance);
    distances.iter().enumerate().map(errors).sum::<f64>() * (1.0 + 1e-12)
}
