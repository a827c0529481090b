//! What a kind of figure is made of: a recipe, from typed parameters to a sketch.

pub(crate) mod axes;
pub(crate) mod keys;
mod review;
mod sketch;

pub(crate) use review::Review;
pub(crate) use sketch::{Sketch, Title};

use crate::Error;

/// Implemented by the parameters of a kind.
pub(crate) trait Recipe {
    /// Checks the keys against each other. It must be quick, since every config waits for it.
    fn review(&self, _review: &mut Review) -> Result<(), Error> {
        Ok(())
    }

    /// Computes the series.
    fn sketch(&self) -> Result<Sketch, Error>;
}
