use crate::{BlockLength, Epsilon, Slope};

/// The test channel after one plain step of Blahut-Arimoto.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Iterate {
    /// Its mutual information, in bits.
    pub rate: f64,
    /// Its mean distortion.
    pub distortion: f64,
    /// How far, in bits, `rate` can lie above R(`distortion`).
    pub gap: f64,
}

/// A point of the rate-distortion curve, with the channel that attains it.
#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub(super) point: Iterate,
    pub(super) slope: Slope,
    pub(super) iterations: usize,
    pub(super) reproduction: Vec<f64>,
    pub(super) forward_channel: Vec<Vec<f64>>,
    pub(super) tilted: Vec<f64>,
    pub(super) dispersion: f64,
}

impl Solution {
    /// The mutual information of the channel, in bits: R(D), to within [`Self::gap`].
    pub fn rate(&self) -> f64 {
        self.point.rate
    }

    /// The mean distortion of the channel.
    pub fn distortion(&self) -> f64 {
        self.point.distortion
    }

    /// The duality gap, in bits: R(D) lies between the rate less this and the rate.
    pub fn gap(&self) -> f64 {
        self.point.gap
    }

    /// −R′(D). At the least distortion it is given as infinite, and at rate 0 as 0.
    pub fn slope(&self) -> Slope {
        self.slope
    }

    /// The Newton steps taken: 0 where a constant guess is optimal.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// The law of the reproduction.
    pub fn reproduction(&self) -> &[f64] {
        &self.reproduction
    }

    /// P(y | x), indexed `[x][y]`.
    pub fn forward_channel(&self) -> &[Vec<f64>] {
        &self.forward_channel
    }

    /// ȷ(x, D) for each source symbol, in bits. It is infinite for a symbol of probability 0 that
    /// no reproduction in use can stand for, and only rough for one rarer than 1e-15.
    pub fn tilted_information(&self) -> &[f64] {
        &self.tilted
    }

    /// V(D) = Var ȷ(X, D), in bits².
    pub fn dispersion(&self) -> f64 {
        self.dispersion
    }

    /// R(D) + √(V/n) Q⁻¹(ε), cut off at 0.
    pub fn normal_approximation(&self, n: BlockLength, epsilon: Epsilon) -> f64 {
        crate::normal_approximation(self.rate(), self.dispersion, n, epsilon)
    }
}
