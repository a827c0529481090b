mod about;
mod cache;
mod check;
mod defaults;
mod draw;
mod edits;
mod warnings;

use std::fmt::Write;
use std::sync::{Arc, OnceLock};

use rd_chart::{POINTS_PER_INCH, Page};

pub use cache::Cache;
pub use edits::Edits;

use crate::compose::units::Units;
use crate::edit::axes::AxesEdit;
use crate::edit::inset::InsetEdit;
use crate::edit::legend::LegendEdit;
use crate::edit::mark::Mark;
use crate::edit::presentation::{Presentation, Wording};
use crate::edit::series::SeriesEdit;
use crate::edit::steps::Steps;
use crate::parameters::{Parameters, Values};
use crate::recipe::{Sketch, keys};
use crate::{Error, Key, Kind, Mistake, Style, Value};

/// A kind of figure with checked parameters, edits and a style: ready to draw.
#[derive(Debug, Clone)]
pub struct Figure {
    kind: Kind,
    name: Option<String>,
    values: Values,
    presentation: Presentation,
    units: Units,
    axes: AxesEdit,
    legend: LegendEdit,
    steps: Steps,
    style: Style,
    overlays: Vec<(String, Self)>,
    panels: Vec<(String, Self)>,
    series: Vec<SeriesEdit>,
    marks: Vec<Mark>,
    inset: Option<InsetEdit>,
    ids: Vec<String>,
    is_full_width: bool,
    warnings: Vec<Mistake>,
    /// The common keys that have no effect.
    idle: Vec<Mistake>,
    /// Set only for a figure that others use, or that is drawn with a [`Cache`].
    computed: Arc<OnceLock<Result<Sketch, Error>>>,
}

/// How much of a figure a draft has.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Its ids and axes, which are known at once.
    Outline,
    Computed,
}

impl Figure {
    /// The keys that every kind takes besides its own.
    pub fn common_keys() -> Vec<Key> {
        [Presentation::keys(), AxesEdit::keys(), Units::keys(), LegendEdit::keys(), Steps::keys()]
            .concat()
    }

    /// Keys that are not given take their defaults.
    ///
    /// # Errors
    /// Every key that is unknown, out of range or at odds with another.
    pub fn new<'a>(
        kind: Kind,
        settings: impl IntoIterator<Item = (&'a str, Value)>,
        style: Style,
    ) -> Result<Self, Vec<Mistake>> {
        Self::edited(kind, settings, style, Edits::default())
    }

    /// Likewise, with other figures, series and marks. Its parts are drawn in its own style.
    ///
    /// # Errors
    /// Also every edit of a series that the figure lacks, and an overlay of other quantities.
    pub fn edited<'a>(
        kind: Kind,
        settings: impl IntoIterator<Item = (&'a str, Value)>,
        style: Style,
        edits: Edits,
    ) -> Result<Self, Vec<Mistake>> {
        check::figure(kind, &Vec::from_iter(settings), style, edits)
    }

    /// The same figure with a name. A figure that computes nothing of its own and has no `title`
    /// gives its files that name as their title.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Its style.
    pub fn style(&self) -> Style {
        self.style
    }

    /// Each key that has a value, defaults included.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter().map(|(key, value)| (key as &str, value))
    }

    /// The id of each series that can be edited, hidden ones included.
    pub fn series(&self) -> impl Iterator<Item = &str> {
        self.ids.iter().map(String::as_str)
    }

    /// How many steps its key `steps` builds it up in; 0 if it has none. See [`Drawing::step`](crate::Drawing::step).
    pub fn steps(&self) -> usize {
        self.steps.count()
    }

    /// Each figure that is drawn in it, and each that is drawn in those, with its name.
    pub fn parts(&self) -> Vec<(&str, &Self)> {
        let direct = self.panels.iter().chain(&self.overlays);
        direct
            .flat_map(|(name, part)| [vec![(name.as_str(), part)], part.parts()].concat())
            .collect()
    }

    /// Values that can be drawn, but were probably not meant.
    pub fn warnings(&self) -> &[Mistake] {
        &self.warnings
    }

    /// The width that is asked for, and the height if one is, in inches.
    pub fn size(&self) -> (f64, Option<f64>) {
        let preset = self.style.preset();
        let width = self.presentation.width.unwrap_or(preset.width(self.is_full_width));
        (width, self.presentation.height.or(preset.height(width)))
    }

    /// Whether it takes longer than most: it has bounds, a finite source or data, or is large.
    pub fn is_slow(&self) -> bool {
        self.is_full_width
            || self.kind.is_slow()
            || self.values.get(keys::SOURCE).is_some()
            || self.series.iter().any(|edit| edit.data.is_some())
    }

    /// Whether the style shows a title that was not asked for.
    fn has_titles(&self) -> bool {
        self.style.preset().has_titles()
    }

    /// The title that its files carry but do not show.
    fn file_title(&self) -> &str {
        let is_computed = Kind::ALL.iter().any(|kind| kind.name() == self.kind.name());
        match (&self.presentation.title, &self.name) {
            (Some(Wording::Replaced(title)), _) if !title.is_empty() => title,
            (_, Some(name)) if !is_computed => name,
            _ => self.kind.summary(),
        }
    }

    fn page(&self) -> Page {
        let (width, height) = self.size();
        Page::new(width * POINTS_PER_INCH, self.style.type_size())
            .with_height(height.map(|height| height * POINTS_PER_INCH))
            .with_least_type_size(self.style.preset().least_type_size())
            .with_typeface(self.style.typeface())
            .with_theme(self.style.theme())
    }

    /// Everything that was chosen, in words. Each picture carries it.
    fn description(&self) -> String {
        format!("{} in the {}{}", self.kind.name(), self.style.description(), self.choices())
    }

    /// Each choice, after a semicolon.
    fn choices(&self) -> String {
        let mut text = self.values.to_string();
        // Writing to a string cannot fail.
        for (word, parts) in [("of", &self.panels), ("with", &self.overlays)] {
            for (name, part) in parts {
                let _ = write!(text, "; {word} {name} ({}{})", part.kind.name(), part.choices());
            }
        }
        for SeriesEdit { id, values, data, .. } in &self.series {
            let data = data.as_ref().map_or(String::new(), |data| format!("; {data}"));
            let _ = write!(text, "; series ({id}{data}{values})");
        }
        for mark in &self.marks {
            let _ = write!(text, "; (mark{})", mark.values);
        }
        if let Some(inset) = &self.inset {
            let _ = write!(text, "; (inset{})", inset.values);
        }
        text
    }
}
