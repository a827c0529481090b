use super::Figure;
use crate::edit::Data;
use crate::edit::inset::InsetEdit;
use crate::edit::mark::Mark;
use crate::edit::series::SeriesEdit;
use crate::{Key, Value};

type Settings = Vec<(String, Value)>;

/// What [`Figure::edited`] does to a figure beyond its keys. Nothing is checked until then.
///
/// ```
/// use rd_plot::{Data, Edits, Figure, Kind, Style, Value};
///
/// let edits = Edits::default()
///     .with_series("normal", [("show", Value::Switch(false))])
///     .with_data("mine", Data::new(&[[100.0, 0.55, 0.01]]), [("label", Value::Text("LDGM".into()))]);
/// let kind = Kind::named("finite_blocklength").unwrap();
/// let figure = Figure::edited(kind, [], Style::default(), edits).unwrap();
/// assert!(figure.series().any(|id| id == "mine"));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Edits {
    pub(super) overlays: Vec<(String, Figure)>,
    pub(super) panels: Vec<(String, Figure)>,
    pub(super) series: Vec<(String, Settings, Option<Data>)>,
    pub(super) marks: Vec<Settings>,
    pub(super) inset: Option<Settings>,
}

fn owned<'a>(settings: impl IntoIterator<Item = (&'a str, Value)>) -> Settings {
    settings.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

impl Edits {
    /// The keys of [`Self::with_series`] and [`Self::with_data`].
    pub fn series_keys() -> Vec<Key> {
        SeriesEdit::keys()
    }

    /// The keys of [`Self::with_mark`].
    pub fn mark_keys() -> Vec<Key> {
        Mark::keys()
    }

    /// The keys of [`Self::with_inset`].
    pub fn inset_keys() -> Vec<Key> {
        InsetEdit::keys()
    }

    /// Adds a small frame that enlarges a part of a plot.
    #[must_use]
    pub fn with_inset<'a>(mut self, settings: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        self.inset = Some(owned(settings));
        self
    }

    /// Also draws the series of another figure, with ids of the form `name/id`. A config's `with`.
    #[must_use]
    pub fn with_overlay(mut self, name: &str, figure: Figure) -> Self {
        self.overlays.push((name.into(), figure));
        self
    }

    /// For the kind `panels`: makes another figure the next panel. A config's `of`.
    #[must_use]
    pub fn with_panel(mut self, name: &str, figure: Figure) -> Self {
        self.panels.push((name.into(), figure));
        self
    }

    /// Changes or hides the series of this id, in each panel that has it.
    #[must_use]
    pub fn with_series<'a>(
        mut self,
        id: &str,
        settings: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Self {
        self.series.push((id.into(), owned(settings), None));
        self
    }

    /// Adds a series: markers, unless its settings give a `line`.
    #[must_use]
    pub fn with_data<'a>(
        mut self,
        id: &str,
        data: Data,
        settings: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Self {
        self.series.push((id.into(), owned(settings), Some(data)));
        self
    }

    /// Adds a labelled point or, with `x` or `y` alone, an upright or a level line. With two
    /// numbers for either, it is a shaded span.
    #[must_use]
    pub fn with_mark<'a>(mut self, settings: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        self.marks.push(owned(settings));
        self
    }
}
