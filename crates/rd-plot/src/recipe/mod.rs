//! What a kind of figure is made of: a recipe, from typed parameters to a sketch.

pub(crate) mod axes;
#[expect(dead_code, reason = "the kind `heatmap` will use it")]
pub(crate) mod colouring;
pub(crate) mod keys;
mod outline;
mod review;
mod sketch;

pub(crate) use outline::Outline;
pub(crate) use review::Review;
pub(crate) use sketch::{Sketch, Title};

use crate::Error;

/// The caveat of a layer that is true at its lengths, but not on the lines between them.
pub(crate) const AT_SAMPLES_ONLY: &str = "Bounds hold at the sampled $n$ only.";

/// Implemented by the parameters of a kind.
pub(crate) trait Recipe {
    /// Checks the keys against each other. It must be quick, since every config waits for it.
    fn review(&self, _review: &mut Review) -> Result<(), Error> {
        Ok(())
    }

    /// Whether these parameters need the full width, though the kind as a rule does not.
    fn is_wide(&self) -> bool {
        false
    }

    /// The axes and the ids of each panel of the sketch. It must be quick too.
    fn outline(&self) -> Vec<Outline>;

    /// Computes the series.
    fn sketch(&self) -> Result<Sketch, Error>;
}
