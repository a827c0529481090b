//! What a chart shows, in the units of its data. Nothing here knows about pages or fonts.

mod axis;
pub(crate) mod between;
mod datum;
mod diagram;
mod element;
mod heat_map;
mod layer;
mod legend;
mod look;
mod marker;
mod panel;
mod primitive;
mod shape;
mod table;

pub use axis::{Axis, AxisId};
pub(crate) use axis::{End, OFF_SCALE, position};
pub use datum::Datum;
pub use diagram::{Diagram, Tag};
pub(crate) use element::{LONE_POINT, LabelSide};
pub use heat_map::{Contours, HeatMap};
pub use layer::Layer;
pub(crate) use legend::LegendStyle;
pub use legend::{Place, Placement};
pub(crate) use look::Width;
pub use look::{Dash, Ink, Look};
pub(crate) use marker::{Form, MarkerSize, Marking};
pub use marker::{Marker, Symbol};
pub(crate) use panel::Content;
pub use panel::{Inset, Panel, Plot};
pub(crate) use primitive::{Primitive, Shading};
pub use shape::{Hold, Region, Shape};
pub use table::{Cell, Table};

/// Panels under a title, lettered from `a`.
#[derive(Debug, Clone)]
pub struct Chart {
    pub(crate) title: String,
    pub(crate) panels: Vec<Panel>,
    pub(crate) columns: Option<usize>,
    pub(crate) note: String,
    pub(crate) legend: LegendStyle,
}

impl Chart {
    /// The most panels: one for each letter.
    pub const MAX_PANELS: usize = 26;

    /// The plots stand in as many columns as the page has room for.
    pub fn new(panels: impl IntoIterator<Item = impl Into<Panel>>) -> Self {
        Self {
            title: String::new(),
            panels: panels.into_iter().map(Into::into).collect(),
            columns: None,
            note: String::new(),
            legend: LegendStyle::default(),
        }
    }

    /// The same chart under a title.
    #[must_use]
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The same chart with a remark in small type under it.
    #[must_use]
    pub fn noted(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// The same chart with its plots in this many columns, or else in as many as fit.
    #[must_use]
    pub fn with_columns(self, columns: Option<usize>) -> Self {
        Self { columns: columns.map(|columns| columns.max(1)), ..self }
    }

    /// The same chart with its legend there.
    #[must_use]
    pub fn with_legend(mut self, legend: Placement) -> Self {
        self.legend.placement = legend;
        self
    }

    /// The same chart with its legend in this many columns, or else in as many as suit its place.
    #[must_use]
    pub fn with_legend_columns(mut self, columns: Option<usize>) -> Self {
        self.legend.columns = columns.map(|columns| columns.max(1));
        self
    }

    /// The same chart with the layers of these ids first in its legend, in this order.
    #[must_use]
    pub fn with_legend_order(mut self, ids: Vec<String>) -> Self {
        self.legend.order = ids;
        self
    }

    /// Each panel with its letter.
    pub fn panels(&self) -> impl Iterator<Item = (char, &Panel)> + Clone {
        ('a'..='z').zip(&self.panels)
    }

    /// Each plot with the letter of its panel.
    pub(crate) fn plots(&self) -> impl Iterator<Item = (char, &Plot)> + Clone {
        self.panels().filter_map(|(letter, panel)| Some((letter, panel.plot()?)))
    }

    pub(crate) fn plots_mut(&mut self) -> impl Iterator<Item = &mut Plot> {
        self.panels.iter_mut().filter_map(Panel::plot_mut)
    }
}
