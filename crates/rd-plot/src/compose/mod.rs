//! From the sketches of recipes to one chart: overlays, panels and remarks.
//!
//! Each step also runs on a draft that has ids and axes but no numbers. That is how a config is
//! checked, by the code that will draw it, before anything is computed.

mod looks;
mod overlay;
mod panels;
mod remarks;
pub(crate) mod units;

pub(crate) use looks::{looks, unused_ink};
pub(crate) use overlay::{WITH, overlay};
pub(crate) use panels::side_by_side;

use rd_chart::{Axis, Chart, Ink, Layer, Look, Panel, Placement, Plot, Table};

use crate::Mistake;
use crate::recipe::axes::{ANYTHING, Measure};
use crate::recipe::{Outline, Sketch, Title};
use crate::theory::setting::Setting;
use units::Unit;

/// A figure on its way to being a chart.
pub(crate) struct Draft {
    pub(crate) title: Title,
    /// What the user chose in its place; empty for none.
    pub(crate) chosen_title: Option<String>,
    pub(crate) panels: Vec<DraftPanel>,
    pub(crate) columns: Option<usize>,
    /// Never a corner: each plot has its own place for the legend.
    pub(crate) legend: Placement,
    pub(crate) legend_columns: Option<usize>,
    pub(crate) legend_order: Vec<String>,
    /// For each step of a build-up, the ids that it does not show yet.
    pub(crate) steps: Vec<Vec<String>>,
    pub(crate) results: Vec<(String, f64)>,
    pub(crate) noise: f64,
    pub(crate) warnings: Vec<Mistake>,
    /// The keys that turn out to have no effect.
    pub(crate) idle: Vec<Mistake>,
}

pub(crate) struct DraftPanel {
    pub(crate) panel: Panel,
    /// None for a diagram or a table.
    pub(crate) measures: Option<[Measure; 2]>,
    /// The parameters of the figure that it comes from, for units and formulas.
    pub(crate) setting: Setting,
    /// The unit of its x axis, if that was changed.
    pub(crate) x_unit: Option<Unit>,
    pub(crate) notes: Vec<String>,
    /// Whether the user took charge of the note, so that nothing is to be added to it.
    pub(crate) is_note_chosen: bool,
    /// The ids of the layers whose line or marker the user chose, and of those that the user
    /// labelled. An overlay leaves that as it is.
    pub(crate) styled: Vec<String>,
    pub(crate) named: Vec<String>,
    /// The ids of the user's own series.
    pub(crate) given: Vec<String>,
}

impl Draft {
    /// With no sketch, its layers have no points.
    pub(crate) fn new(outlines: Vec<Outline>, sketch: Option<Sketch>, setting: &Setting) -> Self {
        let sketch = sketch.unwrap_or_else(|| {
            let empty = |outline: &Outline| match outline.axes {
                Some(_) => Panel::from(Plot::new(Axis::default(), Axis::default(), Vec::new())),
                None => Table::new([], []).into(),
            };
            Sketch::new(Title::default(), outlines.iter().map(empty))
        });
        let panels = sketch.panels.into_iter().zip(outlines);
        Self {
            title: sketch.title,
            chosen_title: None,
            panels: panels
                .map(|(panel, outline)| DraftPanel::new(panel, outline, &sketch.notes, setting))
                .collect(),
            columns: sketch.columns,
            legend: Placement::Auto,
            legend_columns: None,
            legend_order: Vec::new(),
            steps: Vec::new(),
            results: sketch.results,
            noise: sketch.noise,
            warnings: sketch.warnings,
            idle: Vec::new(),
        }
    }

    /// Each id once, in the order of the panels.
    pub(crate) fn ids(&self) -> Vec<String> {
        let mut seen = std::collections::HashSet::new();
        let ids = self.panels.iter().flat_map(|panel| panel.panel.layers()).map(Layer::id);
        ids.filter(|&id| seen.insert(id)).map(String::from).collect()
    }

    pub(crate) fn plots_mut(&mut self) -> impl Iterator<Item = &mut Plot> {
        self.panels.iter_mut().filter_map(|panel| panel.panel.plot_mut())
    }

    /// Its results become ours, under its name.
    fn adopt_results(&mut self, name: &str, part: &Self) {
        let results = part.results.iter().map(|(key, value)| (format!("{name}/{key}"), *value));
        self.results.extend(results);
        self.noise = self.noise.max(part.noise);
        self.warnings.extend(part.warnings.iter().map(|it| it.clone().within("figure", name)));
    }

    /// `has_titles` is whether the style shows a title that was not asked for. The warnings are
    /// the draft's own, and of curves that hide each other.
    pub(crate) fn into_chart(mut self, has_titles: bool) -> (Chart, Vec<Mistake>) {
        let (note, warnings) = remarks::write(&mut self.panels);
        let title = self.chosen_title.or(has_titles.then(|| self.title.text()));
        let chart = Chart::new(self.panels.into_iter().map(|panel| panel.panel))
            .titled(title.unwrap_or_default())
            .noted(note)
            .with_columns(self.columns)
            .with_legend(self.legend)
            .with_legend_columns(self.legend_columns)
            .with_legend_order(self.legend_order);
        (chart, [self.warnings, warnings].concat())
    }
}

impl DraftPanel {
    fn new(mut panel: Panel, outline: Outline, notes: &[String], setting: &Setting) -> Self {
        if let Some(layers) = panel.layers_mut() {
            debug_assert!(
                layers.iter().all(|layer| outline.ids.iter().any(|id| id == layer.id())),
                "a recipe draws a layer that its outline lacks: {:?}",
                outline.ids
            );
            // An edit may name a layer that these parameters happen not to give.
            for id in outline.ids {
                if layers.iter().all(|layer| layer.id() != id) {
                    layers.push(Layer::new(id, Look::new(Ink::Foreground), [(0.0, 0.0); 0]));
                }
            }
        }
        if let Some((plot, measures)) = panel.plot_mut().zip(outline.axes) {
            for (axis, measure) in plot.axes_mut().into_iter().zip(measures) {
                *axis = axis.clone().with_log(measure.log);
                if measure != ANYTHING {
                    *axis = axis.clone().measuring(measure.quantity);
                }
            }
        }
        Self {
            panel,
            measures: outline.axes,
            setting: setting.clone(),
            x_unit: None,
            notes: notes.to_vec(),
            is_note_chosen: false,
            styled: Vec::new(),
            named: Vec::new(),
            given: Vec::new(),
        }
    }

    /// Replaces each layer by what `change` makes of it.
    pub(crate) fn change_layers(&mut self, change: impl FnMut(Layer) -> Layer) {
        if let Some(layers) = self.panel.layers_mut() {
            *layers = std::mem::take(layers).into_iter().map(change).collect();
        }
    }
}

/// The fixed parameters that all these titles have, and then the rest of each.
fn split_settings<'a>(
    titles: impl Iterator<Item = &'a Title> + Clone,
) -> (Vec<String>, Vec<String>) {
    // A plot of the user's own series has no parameters, and takes nothing from the others'.
    let known = || titles.clone().filter(|title| !title.subject.is_empty());
    let is_common = |item: &&String| known().all(|title| title.setting.contains(item));
    let common = known().take(1).flat_map(|first| &first.setting).filter(is_common).cloned();
    let rest = |title: &Title| {
        let own = title.setting.iter().filter(|item| !is_common(item));
        own.cloned().collect::<Vec<_>>().join(", ")
    };
    (common.collect(), titles.clone().map(rest).collect())
}

/// The subject that all these titles have, or else nothing.
fn common_subject<'a>(titles: impl Iterator<Item = &'a Title>) -> String {
    let mut subjects = titles.map(|title| &title.subject).filter(|subject| !subject.is_empty());
    let first = subjects.next();
    first.filter(|&first| subjects.all(|subject| subject == first)).cloned().unwrap_or_default()
}
