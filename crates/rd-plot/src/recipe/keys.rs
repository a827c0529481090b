//! Keys that several kinds take.

use rd_core::Epsilon;

use crate::{Domain, Key, Value};

/// The names of the keys that a review may find fault with.
pub(crate) const P: &str = "p";
pub(crate) const SOURCE: &str = "source";
pub(crate) const DISTORTION: &str = "distortion";
pub(crate) const CRITERION: &str = "criterion";
pub(crate) const BOUNDS: &str = "bounds";
pub(crate) const EPSILON: &str = "epsilon";
pub(crate) const THIRD_ORDER: &str = "third_order";
pub(crate) const N: &str = "n";

pub(crate) const HAMMING: Domain = Domain::Number(0.0, 1.0);
/// Another source's measure has any scale, and may be negative.
pub(crate) const ANY_DISTORTION: Domain = Domain::Number(-1e100, 1e100);
pub(crate) const SLOPE: Domain = Domain::Number(1e-9, 1e6);

pub(crate) fn p() -> Key {
    // A source that is certain has no curve to draw.
    let uncertain = Domain::Number(1e-12, 0.999_999_999_999);
    Key::new(P, "The probability that a source bit is 1", uncertain).or(Value::Number(0.3))
}

pub(crate) fn source() -> Key {
    Key::new(
        SOURCE,
        "The name of a [source.NAME] table, in place of the Bernoulli source of p",
        Domain::Source,
    )
}

pub(crate) fn distortion(domain: Domain) -> Key {
    Key::new(DISTORTION, "The allowed distortion D", domain).or(Value::Number(0.1))
}

pub(crate) fn distortion_sweep() -> Key {
    let help = "The distortions along the x axis; by default, the whole curve";
    Key::new(DISTORTION, help, ANY_DISTORTION).sweep(None)
}

pub(crate) fn epsilon() -> Key {
    let help = "The allowed probability that a block exceeds D";
    Key::new(EPSILON, help, Domain::Number(Epsilon::MIN, Epsilon::MAX)).or(Value::Number(0.1))
}

pub(crate) fn n(longest: usize) -> Key {
    Key::new(N, "The block length", Domain::Whole(1, longest))
}

pub(crate) fn third_order() -> Key {
    Key::new(THIRD_ORDER, "Add log2(n)/(2n) to the normal approximation", Domain::Switch)
        .or(Value::Switch(false))
}
