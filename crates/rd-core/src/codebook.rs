//! The best short code, by trying every one.

use crate::{Bernoulli, BlockLength, Error};

/// A code of least mean distortion. Words are integers whose highest bit is the first symbol.
///
/// ```
/// # use rd_core::{Bernoulli, BlockLength, Codebook, Probability};
/// let source = Bernoulli::new(Probability::new(0.3)?);
/// let code = Codebook::optimal(source, BlockLength::new(3)?, 4)?;
/// assert_eq!(code.codewords(), [0b000, 0b001, 0b010, 0b100]);
/// assert!((code.mean_distortion() - 0.081).abs() < 1e-15);
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Codebook {
    source: Bernoulli,
    n: usize,
    codewords: Vec<usize>,
}

/// What a code does with one source word.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Encoding {
    /// The source word.
    pub word: usize,
    /// Its probability.
    pub probability: f64,
    /// The nearest codeword; of several, the smallest.
    pub codeword: usize,
    /// That codeword's place in the codebook.
    pub index: usize,
    /// The share of bits in error.
    pub distortion: f64,
}

impl Codebook {
    /// The longest block that is searched: length 5 has 600 million codes of 16 words.
    pub const MAX_LENGTH: usize = 4;

    /// The best code of `size` words. Of equally good codes, the one with the smallest words.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_LENGTH`], or `size` is not from 1 to 2ⁿ.
    pub fn optimal(source: Bernoulli, n: BlockLength, size: usize) -> Result<Self, Error> {
        let n = n.at_most(Self::MAX_LENGTH)?.get();
        let words = 1 << n;
        if !(1..=words).contains(&size) {
            let allowed = format!("from 1 to {words} at n = {n}");
            return Err(Error::out_of_range("the number of codewords", allowed, size));
        }
        // With word 0 as the highest bit of a set, falling sets are in dictionary order.
        let sets = (0..1_u32 << words).rev().filter(|set| set.count_ones() as usize == size);
        let mut best = (f64::INFINITY, Self { source, n, codewords: Vec::new() });
        for set in sets {
            let codewords = (0..words).filter(|word| set >> (words - 1 - word) & 1 == 1).collect();
            let code = Self { source, n, codewords };
            let distortion = code.mean_distortion();
            if distortion < best.0 * (1.0 - 1e-14) {
                best = (distortion, code);
            }
        }
        Ok(best.1)
    }

    /// The codewords, in rising order.
    pub fn codewords(&self) -> &[usize] {
        &self.codewords
    }

    /// The number of bits in a word, n.
    pub fn length(&self) -> usize {
        self.n
    }

    /// log₂(M)/n.
    pub fn rate(&self) -> f64 {
        (self.codewords.len() as f64).log2() / self.n as f64
    }

    /// The expected share of bits in error.
    pub fn mean_distortion(&self) -> f64 {
        self.encodings().map(|row| row.probability * row.distortion).sum()
    }

    /// Every source word in rising order, with its codeword.
    pub fn encodings(&self) -> impl Iterator<Item = Encoding> {
        let [zero, one] = self.source.pmf();
        (0..1_usize << self.n).filter_map(move |word| {
            let errors = |codeword: usize| (word ^ codeword).count_ones();
            let (index, &codeword) =
                self.codewords.iter().enumerate().min_by_key(|(_, c)| errors(**c))?;
            let ones = word.count_ones() as i32;
            Some(Encoding {
                word,
                probability: one.powi(ones) * zero.powi(self.n as i32 - ones),
                codeword,
                index,
                distortion: f64::from(errors(codeword)) / self.n as f64,
            })
        })
    }

    /// A word as a string of n bits.
    pub fn word_bits(&self, word: usize) -> String {
        format!("{word:00$b}", self.n)
    }

    /// An index as the ⌈log₂ M⌉ bits that are sent for it: none, if there is one codeword.
    pub fn index_bits(&self, index: usize) -> String {
        match self.codewords.len().next_power_of_two().ilog2() as usize {
            0 => String::new(),
            width => format!("{index:0width$b}"),
        }
    }
}
