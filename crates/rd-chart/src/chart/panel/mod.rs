mod inset;

pub use inset::Inset;

use super::{Axis, AxisId, Diagram, HeatMap, Layer, Place, Table};

/// A plot, a diagram or a table, with an optional heading.
#[derive(Debug, Clone)]
pub struct Panel {
    pub(crate) heading: String,
    pub(crate) content: Content,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Plot(Box<Plot>),
    Diagram(Diagram),
    Table(Table),
}

/// Layers on an x axis and one or two y axes. Later layers lie on top, and come later in the legend.
#[derive(Debug, Clone)]
pub struct Plot {
    /// By [`AxisId`].
    axes: [Axis; AxisId::ALL.len()],
    pub(crate) layers: Vec<Layer>,
    pub(crate) legend: Option<Place>,
    pub(crate) inset: Option<Inset>,
}

impl Panel {
    /// The same panel under a heading. If the chart has several panels, its letter comes first.
    #[must_use]
    pub fn headed(self, heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), ..self }
    }

    /// Its heading, which may be empty.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// Its heading, as it stands among other panels.
    pub(crate) fn lettered(&self, letter: char) -> String {
        format!("({letter}) {}", self.heading)
    }

    /// Its plot, if it is one.
    pub fn plot(&self) -> Option<&Plot> {
        if let Content::Plot(plot) = &self.content { Some(plot) } else { None }
    }

    /// Its plot, if it is one, to edit.
    pub fn plot_mut(&mut self) -> Option<&mut Plot> {
        if let Content::Plot(plot) = &mut self.content { Some(plot) } else { None }
    }

    /// The layers of a plot, or the series that a table gives the CSV.
    pub fn layers(&self) -> &[Layer] {
        match &self.content {
            Content::Plot(plot) => &plot.layers,
            Content::Table(table) => &table.series,
            Content::Diagram(_) => &[],
        }
    }

    /// Those layers, to edit. A diagram has none.
    pub fn layers_mut(&mut self) -> Option<&mut Vec<Layer>> {
        match &mut self.content {
            Content::Plot(plot) => Some(&mut plot.layers),
            Content::Table(table) => Some(&mut table.series),
            Content::Diagram(_) => None,
        }
    }
}

impl From<Plot> for Panel {
    fn from(plot: Plot) -> Self {
        Self { heading: String::new(), content: Content::Plot(Box::new(plot)) }
    }
}

impl From<Diagram> for Panel {
    fn from(diagram: Diagram) -> Self {
        Self { heading: String::new(), content: Content::Diagram(diagram) }
    }
}

impl From<Table> for Panel {
    fn from(table: Table) -> Self {
        Self { heading: String::new(), content: Content::Table(table) }
    }
}

impl Plot {
    /// The axes are fitted to the layers, except at ends that they fix.
    pub fn new(x: Axis, y: Axis, layers: Vec<Layer>) -> Self {
        Self { axes: [x, y, Axis::default(), Axis::default()], layers, legend: None, inset: None }
    }

    /// The same plot with this in place of one of its axes.
    #[must_use]
    pub fn with_axis(mut self, id: AxisId, axis: Axis) -> Self {
        *self.axis_mut(id) = axis;
        self
    }

    /// Puts its legend there, unless the chart's [`Placement`](super::Placement) is other than automatic.
    pub fn place_legend(&mut self, place: Option<Place>) {
        self.legend = place;
    }

    /// Gives it an inset, or none.
    pub fn set_inset(&mut self, inset: Option<Inset>) {
        self.inset = inset;
    }

    /// One of its axes.
    pub fn axis(&self, id: AxisId) -> &Axis {
        &self.axes[id as usize]
    }

    /// One of its axes, to edit.
    pub fn axis_mut(&mut self, id: AxisId) -> &mut Axis {
        &mut self.axes[id as usize]
    }

    /// Whether it draws this axis. It always draws x and y.
    pub fn uses(&self, id: AxisId) -> bool {
        match id {
            AxisId::X | AxisId::Y => true,
            AxisId::Right => self.visible().any(|layer| layer.y_axis == id),
            AxisId::Z => self.heat_map().is_some(),
        }
    }

    /// Its x and y axes.
    pub fn axes(&self) -> [&Axis; 2] {
        [AxisId::X, AxisId::Y].map(|id| self.axis(id))
    }

    /// Its x and y axes, to edit.
    pub fn axes_mut(&mut self) -> [&mut Axis; 2] {
        let [x, y, ..] = &mut self.axes;
        [x, y]
    }

    /// Its layers, from the lowest.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// Its layers, to edit.
    pub fn layers_mut(&mut self) -> &mut Vec<Layer> {
        &mut self.layers
    }

    /// What its inset draws, once the chart is prepared.
    pub(crate) fn enlarged(&self) -> Option<&Self> {
        self.inset.as_ref()?.plot.as_deref()
    }

    pub(crate) fn enlarged_mut(&mut self) -> Option<&mut Self> {
        self.inset.as_mut()?.plot.as_deref_mut()
    }

    /// The heat map that colours the frame. Any later one is drawn as contours only.
    pub(crate) fn heat_map(&self) -> Option<&HeatMap> {
        self.layers.iter().find_map(Layer::as_heat_map)
    }

    /// The layers that leave ink on the page.
    pub(crate) fn visible(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| layer.is_visible())
    }
}
