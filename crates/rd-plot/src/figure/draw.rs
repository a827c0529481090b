//! From a checked figure to its drawing.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use rd_chart::AxisId;

use super::check::OF;
use super::{Figure, Stage};
use crate::compose::{self, Draft};
use crate::edit::LETTERS;
use crate::edit::inset::INSET;
use crate::edit::mark::MARK;
use crate::edit::series;
use crate::recipe::{Sketch, keys};
use crate::{Drawing, Error, Mistake};

/// Why there is no draft.
pub(super) enum Fault {
    Edits(Vec<Mistake>),
    Computing(Error),
}

impl Fault {
    pub(super) fn into_mistakes(self) -> Vec<Mistake> {
        match self {
            Self::Edits(mistakes) => mistakes,
            Self::Computing(error) => {
                vec![Mistake::new(keys::SOURCE, format!("cannot be drawn: {error}"))]
            }
        }
    }
}

impl From<Mistake> for Fault {
    fn from(mistake: Mistake) -> Self {
        Self::Edits(vec![mistake])
    }
}

impl Figure {
    /// Computes the series of each figure that these use, in parallel, and once however many use
    /// it. The result is kept with that figure and its clones. [`Self::draw`] does this for itself;
    /// call it first if figures that share a part are to be drawn at the same time.
    pub fn compute_parts<'a>(figures: impl IntoIterator<Item = &'a Self>) {
        let mut parts: Vec<&Self> =
            figures.into_iter().flat_map(Self::parts).map(|part| part.1).collect();
        parts.retain(|part| part.computed.get().is_none());
        parts.sort_by_key(|part| Arc::as_ptr(&part.computed));
        parts.dedup_by_key(|part| Arc::as_ptr(&part.computed));
        // No job waits for another, since rayon may be running that one further down the same stack.
        parts.into_par_iter().for_each(|part| drop(part.computed.set(part.sketch())));
    }

    /// Computes the series, and lays them out.
    ///
    /// # Errors
    /// If a solver misses its tolerance, or a series is not finite.
    pub fn draw(&self) -> Result<Drawing, Error> {
        if !self.kind.has_picture() {
            return Err(Error::drawing("a value has no picture"));
        }
        let started = Instant::now();
        Self::compute_parts([self]);
        let (mut draft, _) = self.draft(Stage::Computed).map_err(|fault| match fault {
            Fault::Computing(error) => error,
            Fault::Edits(mistakes) => Error::drawing(&mistakes[0]),
        })?;
        let (results, noise) = (std::mem::take(&mut draft.results), draft.noise);
        let given: Vec<String> =
            draft.panels.iter().flat_map(|panel| panel.given.clone()).collect();
        let steps = std::mem::take(&mut draft.steps);
        let (chart, hidden) = draft.into_chart(self.has_titles());
        let mathematics = started.elapsed();

        let picture = rd_chart::Drawing::new(chart, &self.page())?
            .described(self.file_title(), self.description());
        let warnings = self
            .growth(picture.size())
            .chain(self.omissions(&picture, &given))
            .chain(hidden)
            .collect();
        Ok(Drawing { picture, steps, results, noise, warnings, mathematics })
    }

    pub(super) fn sketch(&self) -> Result<Sketch, Error> {
        self.computed.get().cloned().unwrap_or_else(|| {
            let recipe = self.kind.recipe(&self.values)?;
            let sketch = recipe.sketch()?;
            debug_assert!(
                sketch.results.iter().all(|result| recipe.results().contains(&result.0)),
                "a recipe gives a result that it does not name: {:?}",
                sketch.results
            );
            Ok(sketch)
        })
    }

    /// The recipe's sketch with the parts and the edits, and the ids that it had before any was hidden.
    pub(super) fn draft(&self, stage: Stage) -> Result<(Draft, Vec<String>), Fault> {
        let outline = self.kind.recipe(&self.values).map_err(Fault::Computing)?.outline();
        let sketch = (stage == Stage::Computed).then(|| self.sketch());
        let mut draft =
            Draft::new(outline, sketch.transpose().map_err(Fault::Computing)?, &self.setting());
        let [panels, overlays] = [&self.panels, &self.overlays].map(|parts| {
            let drafts = parts.iter().map(|(name, part)| Ok((name.as_str(), part.draft(stage)?.0)));
            drafts.collect::<Result<Vec<_>, Fault>>()
        });
        compose::side_by_side(&mut draft, panels?, self.has_titles());
        if draft.panels.len() > LETTERS.len() {
            let message =
                format!("makes {} panels; the limit is {}", draft.panels.len(), LETTERS.len());
            return Err(Mistake::new(OF, message).into());
        }
        let (mut overlays, mut has_unit) = (overlays?, self.units.apply(&mut draft)?);
        for (_, overlay) in &mut overlays {
            let [x, y] = self.units.apply(overlay)?;
            has_unit = [has_unit[0] || x, has_unit[1] || y];
        }
        draft.idle = self.units.idle_keys(has_unit);
        if !overlays.is_empty() {
            compose::overlay(&mut draft, overlays)?;
        }

        let mut mistakes = series::apply_all(&self.series, &mut draft, self.axes.x_view());
        let ids = draft.ids();
        let mut layers = draft.panels.iter().flat_map(|panel| panel.panel.layers());
        let has_right = layers.any(|layer| layer.y_axis() == AxisId::Right);
        self.series.iter().for_each(|edit| edit.hide(&mut draft));
        for (number, mark) in (1..).zip(&self.marks) {
            let applied = mark.apply(number, &mut draft);
            mistakes
                .extend(applied.map_err(|mistake| mistake.within(MARK, &number.to_string())).err());
        }
        self.presentation.apply(&mut draft);
        mistakes.extend(self.axes.apply(&mut draft, has_right).err());
        let inset = self.inset.as_ref().map_or(Ok(()), |inset| inset.apply(&mut draft));
        mistakes.extend(inset.map_err(|mistake| mistake.inside(INSET)).err());
        mistakes.extend(self.legend.apply(&mut draft, &ids).err());
        draft.steps =
            self.steps.hidden(&draft, &ids).map_err(|it| mistakes.push(it)).unwrap_or_default();
        if mistakes.is_empty() { Ok((draft, ids)) } else { Err(Fault::Edits(mistakes)) }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Edits, Figure, Kind, Style};

    #[test]
    fn a_part_is_computed_once_for_all_that_use_it() {
        let figure = |kind, edits| {
            Figure::edited(Kind::named(kind).unwrap(), [], Style::default(), edits).unwrap()
        };
        let part = figure("binary_entropy", Edits::default());
        let [first, second] =
            [(); 2].map(|()| figure("plot", Edits::default().with_overlay("part", part.clone())));
        first.draw().unwrap();
        assert!(second.parts()[0].1.computed.get().is_some() && part.computed.get().is_some());
        assert!(first.computed.get().is_none());
    }
}
