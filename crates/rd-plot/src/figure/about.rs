//! What can be said of a checked figure without drawing it.

use rd_core::Question;

use super::Figure;
use crate::recipe::{Recipe, keys};
use crate::theory::setting::Setting;
use crate::theory::study::usual_range;
use crate::theory::variable::Variable;
use crate::{Error, Mistake};

/// A figure's results by name, and the warnings that came with them.
type Results = (Vec<(String, f64)>, Vec<Mistake>);

impl Figure {
    fn recipe(&self) -> Option<Box<dyn Recipe>> {
        self.kind.recipe(&self.values).ok()
    }

    /// The values of its kind's own keys.
    pub(super) fn setting(&self) -> Setting {
        let keys = self.kind.keys();
        Setting::new(
            self.values.iter().filter(|(name, _)| keys.iter().any(|key| key.name() == *name)),
        )
    }

    /// The keys that its other keys leave without effect, each with the reason.
    pub fn idle_keys(&self) -> Vec<Mistake> {
        [self.recipe().map(|recipe| recipe.idle_keys()).unwrap_or_default(), self.idle.clone()]
            .concat()
    }

    fn typical(&self) -> Option<Question> {
        self.recipe()?
            .typical()
            .or_else(|| self.setting().point(&[]).source().ok().map(Question::about))
    }

    /// The range of a key that suits an axis or a slider, if the key is a quantity or a source's
    /// parameter. That of the distortion and the rate depends on the source.
    pub fn usual_range(&self, key: &str) -> Option<(f64, f64)> {
        Some(usual_range(&self.typical()?, Variable::named(key)?))
    }

    /// The words that a key may take in this figure, if they are fewer than its domain has.
    pub fn allowed_words(&self, key: &str) -> Option<Vec<String>> {
        let question = self.recipe()?.typical().filter(|_| key == keys::BOUNDS)?;
        Some(question.available_bounds().iter().map(ToString::to_string).collect())
    }

    /// The name of each of [the drawing's results](crate::Drawing::results), known without computing
    /// them. One that turns out to have no value is then left out.
    pub fn result_names(&self) -> Vec<String> {
        let of_part = |(name, part): &(String, Self)| {
            part.result_names()
                .into_iter()
                .map(|result| format!("{name}/{result}"))
                .collect::<Vec<_>>()
        };
        let own = self.recipe().map(|recipe| recipe.results()).unwrap_or_default();
        own.into_iter().chain(self.panels.iter().chain(&self.overlays).flat_map(of_part)).collect()
    }

    /// Computes its own results, with no picture. The formula of a [`Kind::VALUE`](crate::Kind::VALUE)
    /// gives the result with the empty name.
    ///
    /// # Errors
    /// If a solver misses its tolerance, or a formula has no value.
    pub fn results(&self) -> Result<Results, Error> {
        self.sketch().map(|sketch| (sketch.results, sketch.warnings))
    }
}
