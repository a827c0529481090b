//! Real codes for short blocks: named, given or searched for, and evaluated exactly.

mod named;
mod profile;

pub use named::NamedCode;

use crate::source::bernoulli::code_search::{exhaustive, nearest, words};
use crate::{Bernoulli, Block, BlockLength, Distortion, Epsilon, Error};
use profile::Profile;

/// A code for a source, with its exact performance. Words are integers whose highest bit is the
/// first symbol.
///
/// ```
/// # use rd_core::{Bernoulli, BlockLength, Codebook, Probability};
/// let source = Bernoulli::new(Probability::new(0.3)?);
/// let code = Codebook::optimal(source, BlockLength::new(3)?, 4)?;
/// assert_eq!(code.codewords(), [0b000, 0b001, 0b010, 0b100]);
/// assert!((code.mean_distortion() - 0.081).abs() < 1e-15);
///
/// let hamming = Codebook::named(Bernoulli::new(Probability::new(0.5)?), "hamming7".parse()?);
/// assert_eq!(hamming.mean_distortion(), 1.0 / 8.0);
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Codebook {
    source: Bernoulli,
    n: usize,
    codewords: Vec<usize>,
    profile: Profile,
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
    /// The longest block for which every code is tried: length 5 has 600 million of 16 words.
    pub const MAX_LENGTH: usize = 4;
    /// The longest block for which a code is searched for.
    pub const MAX_SEARCH_LENGTH: usize = 20;
    /// The longest block for which a given code is evaluated.
    pub const MAX_GIVEN_LENGTH: usize = 24;

    /// The code of these words. A word that is repeated counts once.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_GIVEN_LENGTH`], or there is no word, or one has over `n` bits.
    pub fn new(source: Bernoulli, n: BlockLength, codewords: &[usize]) -> Result<Self, Error> {
        let n = check_words(n, codewords)?;
        if codewords.is_empty() {
            return Err(Error::Malformed("a code needs at least one word".into()));
        }
        Ok(Self::evaluated(source, n, codewords.to_vec()))
    }

    /// The linear code of all sums of these rows, modulo 2. They need not be independent.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_GIVEN_LENGTH`], or a row has over `n` bits.
    pub fn linear(source: Bernoulli, n: BlockLength, generator: &[usize]) -> Result<Self, Error> {
        Ok(Self::evaluated(source, check_words(n, generator)?, words::span(generator)))
    }

    /// A code from the textbooks.
    pub fn named(source: Bernoulli, code: NamedCode) -> Self {
        Self::evaluated(source, code.length().get(), words::span(&code.generator()))
    }

    /// The code of `size` words with the least mean distortion. Of equally good codes, the one
    /// with the smallest words.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_LENGTH`], or `size` is not from 1 to 2ⁿ.
    pub fn optimal(source: Bernoulli, n: BlockLength, size: usize) -> Result<Self, Error> {
        let n = check_size(n.at_most(Self::MAX_LENGTH)?, size)?;
        Ok(Self::evaluated(source, n, exhaustive::least_mean_distortion(source, n, size)))
    }

    /// A code of `size` words with a low mean distortion: the least, up to [`Self::MAX_LENGTH`].
    /// The search does a fixed amount of work, and finds the same code on every run.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_SEARCH_LENGTH`], or `size` is not from 1 to 2ⁿ.
    pub fn search(source: Bernoulli, n: BlockLength, size: usize) -> Result<Self, Error> {
        if n.get() <= Self::MAX_LENGTH {
            return Self::optimal(source, n, size);
        }
        let n = check_size(n.at_most(Self::MAX_SEARCH_LENGTH)?, size)?;
        Ok(Self::found(source, n, &nearest::search(source, n, size)))
    }

    /// A small code that exceeds `distortion` with probability at most ε. It is the smallest if it
    /// meets [`Block::best_converse`]. The search finds the same code on every run.
    ///
    /// # Errors
    /// If `n` is above [`Self::MAX_SEARCH_LENGTH`].
    pub fn covering(
        source: Bernoulli,
        n: BlockLength,
        distortion: Distortion,
        epsilon: Epsilon,
    ) -> Result<Self, Error> {
        let block = Block::new(source, n.at_most(Self::MAX_SEARCH_LENGTH)?, distortion, epsilon)?;
        Ok(Self::found(source, n.get(), block.bounds().searched_words()))
    }

    /// The code that a search found, which calls the rarer symbol 1.
    fn found(source: Bernoulli, n: usize, codewords: &[usize]) -> Self {
        let mirror = if source.ones_are_likelier() { (1 << n) - 1 } else { 0 };
        Self::evaluated(source, n, codewords.iter().map(|word| word ^ mirror).collect())
    }

    fn evaluated(source: Bernoulli, n: usize, mut codewords: Vec<usize>) -> Self {
        codewords.sort_unstable();
        codewords.dedup();
        Self { source, n, profile: Profile::new(n, &codewords), codewords }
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
        self.profile.mean(self.source, |errors| errors as f64) / self.n as f64
    }

    /// The probability of more than `radius` errors in a block.
    pub fn excess_probability(&self, radius: usize) -> f64 {
        self.profile.mean(self.source, |errors| f64::from(errors > radius)).min(1.0)
    }

    /// The most errors that any word suffers.
    pub fn covering_radius(&self) -> usize {
        self.profile.covering_radius()
    }

    /// Whether it is proved that no code of this size has a lower mean distortion.
    pub fn is_proved_optimal(&self) -> bool {
        let (source, n, size) = (self.source, self.n, self.codewords.len());
        let as_good_as_the_best = || {
            let best =
                Self::evaluated(source, n, exhaustive::least_mean_distortion(source, n, size));
            !exhaustive::is_less(best.mean_distortion(), self.mean_distortion())
        };
        self.profile.meets_sphere_covering(source, size)
            || (n <= Self::MAX_LENGTH && as_good_as_the_best())
    }

    /// Every source word in rising order, with its codeword. Each takes a pass over the code.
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

fn check_words(n: BlockLength, words: &[usize]) -> Result<usize, Error> {
    let n = n.at_most(Codebook::MAX_GIVEN_LENGTH)?.get();
    match words.iter().find(|&&word| word >> n > 0) {
        Some(word) => Err(Error::Malformed(format!("the word {word:b} has more than {n} bits"))),
        None => Ok(n),
    }
}

fn check_size(n: BlockLength, size: usize) -> Result<usize, Error> {
    let (n, words) = (n.get(), 1 << n.get());
    if (1..=words).contains(&size) {
        return Ok(n);
    }
    let allowed = format!("from 1 to {words} at n = {n}");
    Err(Error::out_of_range("the number of codewords", allowed, size))
}
