//! From a checked figure to its drawing.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use rd_chart::{Omission, POINTS_PER_INCH};

use super::check::OF;
use super::{Figure, Stage};
use crate::compose::{self, Draft};
use crate::edit::LETTERS;
use crate::edit::legend::LEGEND;
use crate::edit::mark::{MARK, Mark};
use crate::edit::presentation::{HEIGHT, RANGES, TICKS, WIDTH};
use crate::edit::series::SERIES;
use crate::recipe::colouring::CONTOURS;
use crate::recipe::{Sketch, keys};
use crate::{Drawing, Error, Problem};

/// Why there is no draft.
pub(super) enum Fault {
    Edits(Vec<Problem>),
    Computing(Error),
}

impl Fault {
    pub(super) fn into_problems(self) -> Vec<Problem> {
        match self {
            Self::Edits(problems) => problems,
            Self::Computing(error) => {
                vec![Problem::new(keys::SOURCE, format!("cannot be drawn: {error}"))]
            }
        }
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::Edits(vec![problem])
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
        let started = Instant::now();
        Self::compute_parts([self]);
        let (mut draft, _) = self.draft(Stage::Computed).map_err(|fault| match fault {
            Fault::Computing(error) => error,
            Fault::Edits(problems) => Error::drawing(&problems[0]),
        })?;
        let (results, noise) = (std::mem::take(&mut draft.results), draft.noise);
        let given: Vec<String> =
            draft.panels.iter().flat_map(|panel| panel.given.clone()).collect();
        let (chart, hidden) = draft.into_chart(self.has_titles());
        let mathematics = started.elapsed();

        let picture = rd_chart::Drawing::new(chart, &self.page())?
            .described(self.file_title(), self.description());
        let warnings = self
            .growth(picture.size())
            .chain(self.omissions(&picture, &given))
            .chain(hidden)
            .collect();
        Ok(Drawing { picture, results, noise, warnings, mathematics })
    }

    pub(super) fn sketch(&self) -> Result<Sketch, Error> {
        self.computed.get().cloned().unwrap_or_else(|| self.kind.recipe(&self.values)?.sketch())
    }

    /// The recipe's sketch with the parts and the edits, and the ids that it had before any was hidden.
    pub(super) fn draft(&self, stage: Stage) -> Result<(Draft, Vec<String>), Fault> {
        let outline = self.kind.recipe(&self.values).map_err(Fault::Computing)?.outline();
        let sketch = (stage == Stage::Computed).then(|| self.sketch());
        let mut draft = Draft::new(outline, sketch.transpose().map_err(Fault::Computing)?);
        let [panels, overlays] = [&self.panels, &self.overlays].map(|parts| {
            let drafts = parts.iter().map(|(name, part)| Ok((name.as_str(), part.draft(stage)?.0)));
            drafts.collect::<Result<Vec<_>, Fault>>()
        });
        compose::side_by_side(&mut draft, panels?, self.has_titles());
        if draft.panels.len() > LETTERS.len() {
            let message =
                format!("makes {} panels; the limit is {}", draft.panels.len(), LETTERS.len());
            return Err(Problem::new(OF, message).into());
        }
        if !self.overlays.is_empty() {
            compose::overlay(&mut draft, overlays?)?;
        }

        let mut problems = Vec::new();
        for edit in &self.series {
            problems.extend(
                edit.apply(&mut draft).map_err(|problem| problem.within(SERIES, &edit.id)).err(),
            );
        }
        let ids = draft.ids();
        self.series.iter().for_each(|edit| edit.hide(&mut draft));
        for (number, mark) in (1..).zip(&self.marks) {
            let applied = mark.apply(number, &mut draft);
            problems
                .extend(applied.map_err(|problem| problem.within(MARK, &number.to_string())).err());
        }
        problems.extend(self.presentation.apply(&mut draft).err());
        problems.extend(self.legend.apply(&mut draft, &ids).err());
        if problems.is_empty() { Ok((draft, ids)) } else { Err(Fault::Edits(problems)) }
    }

    /// A warning for each side of the page that had to grow.
    fn growth(&self, used: (f64, f64)) -> impl Iterator<Item = Problem> {
        let (width, height) = self.size();
        [(WIDTH, Some(width), used.0), (HEIGHT, height, used.1)]
            .into_iter()
            .filter(|(_, asked, used)| asked.is_some_and(|asked| *used > asked * POINTS_PER_INCH))
            .map(|(key, _, used)| {
                let inches = used / POINTS_PER_INCH;
                Problem::new(
                    key,
                    format!("is too small for the labels, so the figure has {inches:.2} in"),
                )
            })
    }

    /// A warning for what the picture does not show. `given` are the ids of the user's own series.
    fn omissions(&self, picture: &rd_chart::Drawing, given: &[String]) -> Vec<Problem> {
        let marks: Vec<String> = (1..=self.marks.len()).map(Mark::id).collect();
        let about = |id: &String, message: String| match marks.contains(id) {
            true => Problem::new(id, message),
            false => Problem::new("", message).within(SERIES, id),
        };
        let (mut warnings, mut out_of_view) = (Vec::new(), Vec::new());
        for omission in picture.omissions() {
            let warning = match omission {
                Omission::OffLogAxis { layer, points, .. } => {
                    let count =
                        if *points == 1 { "a point".into() } else { format!("{points} points") };
                    about(
                        layer,
                        format!("has {count} at or below 0, which a log axis leaves as a gap"),
                    )
                }
                Omission::Thinned { layer, points, kept, .. } => about(
                    layer,
                    format!(
                        "has {points} points; the picture and the CSV keep the {kept} that can be told apart"
                    ),
                ),
                Omission::ContoursOutOfRange { contours, .. } => Problem::new(
                    CONTOURS,
                    format!(
                        "has {contours} of its values outside the range of z, so they have no line"
                    ),
                ),
                Omission::SameLook { layer, other, .. } => about(
                    layer,
                    format!(
                        "looks the same as `{other}`; give one of them another `marker` or `line`"
                    ),
                ),
                Omission::LegendOutside => Problem::new(
                    LEGEND,
                    "is a place in a frame that is too small for the legend, so the legend stands under the figure",
                ),
                Omission::TickLabels { axis, .. } => {
                    Problem::new(TICKS[*axis], "are too close for each to have a label")
                }
                Omission::OutOfView { layer, .. } => {
                    out_of_view.push(layer.as_str());
                    // Cropping one of the figure's own curves away is what a range is for.
                    if !given.contains(layer) && !marks.contains(layer) {
                        continue;
                    }
                    about(layer, "lies outside the ranges of the axes".into())
                }
                _ => continue,
            };
            warnings.extend(Some(warning).filter(|warning| !warnings.contains(warning)));
        }
        let range = RANGES.into_iter().rfind(|key| self.values.get(key).is_some());
        let first = picture.chart().panels().find_map(|(_, panel)| panel.plot());
        let mut data = first.into_iter().flat_map(|plot| plot.layers());
        let is_shown = |layer: &rd_chart::Layer| {
            layer.is_visible() && !layer.is_annotation() && !out_of_view.contains(&layer.id())
        };
        if let Some(key) = range.filter(|_| !data.any(is_shown)) {
            warnings.push(Problem::new(key, "leaves none of the data in view"));
        }
        warnings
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
