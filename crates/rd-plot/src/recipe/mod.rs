//! What a kind of figure is made of: a recipe, from typed parameters to a sketch.

pub(crate) mod axes;
pub(crate) mod colouring;
pub(crate) mod keys;
mod outline;
mod review;
mod sketch;

pub(crate) use outline::Outline;
pub(crate) use review::Review;
pub(crate) use sketch::{Sketch, Title};

use rd_core::Question;

use crate::{Error, Mistake, Value};

/// The caveat of a layer that is true at its lengths, but not on the lines between them.
pub(crate) const AT_SAMPLES_ONLY: &str = "Bounds hold at the sampled $n$ only.";

/// Implemented by the parameters of a kind.
pub(crate) trait Recipe {
    /// Checks the keys against each other. It must be quick, since every config waits for it.
    fn review(&self, _review: &mut Review) -> Result<(), Error> {
        Ok(())
    }

    /// A value for each key that has none, and that the recipe chose from the other keys.
    fn chosen(&self) -> Vec<(&'static str, Value)> {
        Vec::new()
    }

    /// The keys that the others leave without effect, each with the reason.
    fn idle_keys(&self) -> Vec<Mistake> {
        Vec::new()
    }

    /// A question that is typical of those that it asks, if it asks any.
    fn typical(&self) -> Option<Question> {
        None
    }

    /// Whether these parameters need the full width, though the kind as a rule does not.
    fn is_wide(&self) -> bool {
        false
    }

    /// The axes and the ids of each panel of the sketch. It must be quick too.
    fn outline(&self) -> Vec<Outline>;

    /// The name of each result that the sketch may have.
    fn results(&self) -> Vec<String> {
        Vec::new()
    }

    /// Computes the series.
    fn sketch(&self) -> Result<Sketch, Error>;
}

/// Each name with each number after it, as results for the members of a list are called.
pub(crate) fn numbered(names: &[&str], numbers: impl IntoIterator<Item = usize>) -> Vec<String> {
    numbers
        .into_iter()
        .flat_map(|number| names.iter().map(move |name| format!("{name}.{number}")))
        .collect()
}
