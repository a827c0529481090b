//! What each pairing of a source and a channel provides, for one block.

/// A way to send a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// One random code from source words to channel inputs.
    Joint,
    /// A source code, and then a channel code for its index.
    Separate,
    /// Each symbol is sent as it is.
    Uncoded,
}

/// Bounds on ln of the probability that one block exceeds its distortion.
///
/// Outcomes of probability under about e^(−`depth`) are left out, on the safe side.
pub(super) trait Transmission {
    /// For a decoder that ignores the channel, which is the optimum if there are no uses.
    fn ln_guess(&self) -> f64;

    /// A bound on the rounding error of any logarithm here.
    fn rounding(&self) -> f64;

    /// A lower bound for every scheme. There is at least one use.
    fn ln_converse(&self, depth: f64) -> f64;

    /// An upper bound, if the scheme applies. There is at least one use.
    fn ln_failure(&self, scheme: Scheme, depth: f64) -> Option<f64>;
}

/// The error of a logarithm whose terms are of size at most `scale`, and of long sums of such.
pub(super) fn rounding(scale: f64) -> f64 {
    1e-14 * scale + 1e-9
}
