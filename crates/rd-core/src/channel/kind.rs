//! The channels, their names and their closed forms.

use std::f64::consts::LOG2_E;
use std::fmt;
use std::str::FromStr;

use crate::{Error, Probability, binary_entropy};

/// A memoryless channel. It parses from, and prints as, one of these:
///
/// | text | channel |
/// |---|---|
/// | `bsc:0.11` | binary symmetric, with this probability that a bit is flipped |
/// | `bec:0.5` | binary erasure, with this probability that a bit is erased |
/// | `awgn:1`, `awgn:3dB` | real additive Gaussian noise, with this signal-to-noise ratio |
///
/// ```
/// let channel: rd_core::Channel = "awgn:3".parse()?;
/// assert!((channel.capacity() - 1.0).abs() < 1e-15);
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Channel(pub(super) Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Symmetric(Probability),
    Erasure(Probability),
    /// The decibels are kept if the ratio was given so, to print it as it was typed.
    Gaussian {
        snr: f64,
        decibels: Option<f64>,
    },
}

/// The least and the greatest signal-to-noise ratio.
const RATIOS: (f64, f64) = (1e-3, 1e10);

impl Channel {
    /// The binary symmetric channel, which flips each bit with this probability.
    pub fn binary_symmetric(crossover: Probability) -> Self {
        Self(Kind::Symmetric(crossover))
    }

    /// The binary erasure channel, which erases each bit with this probability.
    pub fn binary_erasure(erasure: Probability) -> Self {
        Self(Kind::Erasure(erasure))
    }

    /// The real channel that adds Gaussian noise of variance 1. Every input of u uses has energy at
    /// most u times `snr`.
    ///
    /// # Errors
    /// If `snr` is not from 0.001 to 1e10, which is −30 dB to 100 dB.
    pub fn gaussian(snr: f64) -> Result<Self, Error> {
        let (least, most) = RATIOS;
        if !(least..=most).contains(&snr) {
            let allowed = format!("from {least} to {most:e}, which is -30dB to 100dB");
            return Err(Error::out_of_range("the signal-to-noise ratio", allowed, snr));
        }
        Ok(Self(Kind::Gaussian { snr, decibels: None }))
    }

    fn gaussian_in_decibels(decibels: f64) -> Result<Self, Error> {
        if !(-30.0..=100.0).contains(&decibels) {
            let name = "the signal-to-noise ratio in dB";
            return Err(Error::out_of_range(name, "from -30 to 100", decibels));
        }
        let snr = 10_f64.powf(decibels / 10.0);
        Ok(Self(Kind::Gaussian { snr, decibels: Some(decibels + 0.0) }))
    }

    /// What a message calls it, such as "binary symmetric channel".
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Symmetric(_) => "binary symmetric channel",
            Kind::Erasure(_) => "binary erasure channel",
            Kind::Gaussian { .. } => "Gaussian channel",
        }
    }

    /// C, in bits per use.
    pub fn capacity(self) -> f64 {
        match self.0 {
            Kind::Symmetric(crossover) => (1.0 - binary_entropy(crossover)).max(0.0),
            Kind::Erasure(erasure) => erasure.complement(),
            Kind::Gaussian { snr, .. } => snr.ln_1p() / 2.0 * LOG2_E,
        }
    }

    /// The variance of the information density of one use, in bits².
    pub fn dispersion(self) -> f64 {
        match self.0 {
            Kind::Symmetric(crossover) => match (crossover.get(), crossover.complement()) {
                (0.0, _) | (_, 0.0) => 0.0,
                (flip, keep) => flip * keep * (keep.log2() - flip.log2()).powi(2),
            },
            Kind::Erasure(erasure) => erasure.get() * erasure.complement(),
            Kind::Gaussian { snr, .. } => snr * (snr + 2.0) / 2.0 * (LOG2_E / (1.0 + snr)).powi(2),
        }
    }
}

impl FromStr for Channel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let unknown = || {
            Error::Malformed(format!(
                "`{text}` is not a channel such as bsc:0.11 (crossover probability), bec:0.5 \
                 (erasure probability), or awgn:1 or awgn:3dB (signal-to-noise ratio)"
            ))
        };
        let lower = text.to_lowercase();
        let (name, level) = lower.split_once(':').ok_or_else(unknown)?;
        let number = |text: &str| text.trim().parse::<f64>().map_err(|_| unknown());
        match (name.trim(), level.trim()) {
            ("bsc", crossover) => crossover.parse().map(Self::binary_symmetric),
            ("bec", erasure) => erasure.parse().map(Self::binary_erasure),
            ("awgn", ratio) => match ratio.strip_suffix("db") {
                Some(decibels) => Self::gaussian_in_decibels(number(decibels)?),
                None => {
                    let (above, below) = ratio.split_once('/').unwrap_or((ratio, "1"));
                    Self::gaussian(number(above)? / number(below)?)
                }
            },
            _ => Err(unknown()),
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Symmetric(crossover) => write!(f, "bsc:{crossover}"),
            Kind::Erasure(erasure) => write!(f, "bec:{erasure}"),
            Kind::Gaussian { decibels: Some(decibels), .. } => write!(f, "awgn:{decibels}dB"),
            Kind::Gaussian { snr, .. } => write!(f, "awgn:{snr}"),
        }
    }
}
