//! The perfect binary codes, by name.

use std::fmt;
use std::str::FromStr;

use super::Codebook;
use crate::{BlockLength, Error};

/// The name, the length and the generator polynomial of each cyclic code but the repetition codes.
const CYCLIC: [(&str, usize, usize); 3] =
    [("hamming7", 7, 0b1011), ("hamming15", 15, 0b1_0011), ("golay23", 23, 0b1100_0111_0101)];

/// A code from the textbooks. It parses from, and prints as, `hamming7`, `hamming15`, `golay23`,
/// or `repetition` and a length up to 24, as in `repetition5`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NamedCode {
    n: BlockLength,
    /// The codewords are its multiples.
    polynomial: usize,
}

impl NamedCode {
    /// The number of bits in a word.
    pub fn length(self) -> BlockLength {
        self.n
    }

    pub(super) fn generator(self) -> Vec<usize> {
        let rows = self.n.get() - self.polynomial.ilog2() as usize;
        (0..rows).map(|shift| self.polynomial << shift).collect()
    }
}

impl FromStr for NamedCode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, longest) = (text.trim().to_lowercase(), Codebook::MAX_GIVEN_LENGTH);
        let repetition = || {
            let n = name.strip_prefix("repetition")?.parse().ok()?;
            (1..=longest).contains(&n).then(|| (n, (1 << n) - 1))
        };
        let cyclic = CYCLIC.iter().find(|code| code.0 == name).map(|code| (code.1, code.2));
        let Some((n, polynomial)) = cyclic.or_else(repetition) else {
            let known =
                format!("hamming7, hamming15, golay23, or repetition1 to repetition{longest}");
            return Err(Error::out_of_range("the code", known, text));
        };
        Ok(Self { n: BlockLength::new(n)?, polynomial })
    }
}

impl fmt::Display for NamedCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match CYCLIC.iter().find(|code| code.2 == self.polynomial) {
            Some((name, ..)) => f.write_str(name),
            None => write!(f, "repetition{}", self.n.get()),
        }
    }
}
