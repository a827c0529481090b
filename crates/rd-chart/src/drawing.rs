use std::sync::Arc;

use crate::layout::plan::Plan;
use crate::layout::{Frame, Layout, lay_out};
use crate::prepare::{self, prepare};
use crate::scene::Scene;
use crate::{AxisId, Chart, Datum, Error, HeatMap, Layer, Omission, Page};

/// A larger value counts as infinite: sums of such would overflow.
const LARGEST: f64 = 1e200;

/// A chart that has been laid out. Every picture comes from this one page.
#[derive(Clone)]
pub struct Drawing {
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) chart: Chart,
    pub(crate) scene: Arc<Scene>,
    /// With every layer, hidden or not.
    whole: Arc<Scene>,
    /// The ids of the layers that it does not show.
    pub(crate) hidden: Vec<String>,
    /// One for each plot.
    pub(crate) frames: Arc<[Frame]>,
    pub(crate) plan: Arc<Plan>,
    /// With the size and the type that it came to have.
    pub(crate) page: Page,
    omissions: Vec<Omission>,
}

impl Drawing {
    /// The most pixels in a PNG.
    pub const MAX_PIXELS: f64 = 1e8;

    /// Lays a chart out with nothing overlapping. What does not fit is met first with smaller
    /// type, as far as it stays legible, and then with a larger page.
    ///
    /// # Errors
    /// If a label cannot be typeset, a layer is not finite, or there are no panels or too many.
    pub fn new(mut chart: Chart, page: &Page) -> Result<Self, Error> {
        refuse_unfit(&chart)?;
        let (scales, mut omissions) = prepare(&mut chart, &page.theme);
        if let Some(stand_in) = prepare::stand_in(&chart) {
            let Layout { frames, page, .. } = lay_out(&stand_in, &scales, page)?;
            for ((plot, scales), frame) in chart.plots_mut().zip(&scales).zip(frames) {
                omissions.extend(prepare::thin(plot, scales, frame.rect, page.type_size));
            }
        }
        let Layout { mut scene, frames, plan, page } = lay_out(&chart, &scales, page)?;
        scene.fills_mut().for_each(|fill| *fill = page.theme.shading(*fill));
        omissions.extend(plan.omissions.iter().cloned());
        for id in AxisId::ALL {
            if frames.iter().filter_map(|frame| frame.ruler(id)).any(|it| it.ticks.is_crowded) {
                omissions.push(Omission::TickLabels { axis: id as usize });
            }
        }
        let scene = Arc::new(scene);
        Ok(Self {
            title: String::new(),
            description: String::new(),
            chart,
            whole: Arc::clone(&scene),
            scene,
            hidden: Vec::new(),
            frames: frames.into(),
            plan: Arc::new(plan),
            page,
            omissions,
        })
    }

    /// The same drawing with a title and a description, which its files carry but do not show.
    #[must_use]
    pub fn described(self, title: impl Into<String>, description: impl Into<String>) -> Self {
        Self { title: title.into(), description: description.into(), ..self }
    }

    /// The same drawing with the layers of just these ids hidden, for one step of a build-up. All else
    /// stays where it is: their rows in the legend are left blank.
    #[must_use]
    pub fn hiding(&self, ids: &[String]) -> Self {
        Self { scene: Arc::new(self.whole.without(ids)), hidden: ids.into(), ..self.clone() }
    }

    /// False for a layer of its chart that it [hides](Self::hiding).
    pub fn shows(&self, layer: &Layer) -> bool {
        !self.hidden.contains(&layer.id)
    }

    /// The title and the description that its files carry.
    pub fn descriptions(&self) -> (&str, &str) {
        (&self.title, &self.description)
    }

    /// What was drawn.
    pub fn chart(&self) -> &Chart {
        &self.chart
    }

    /// What it does not show of that chart.
    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// Where a point of the plot in this panel lies, in points from the page's top left corner.
    /// None if it is out of view.
    pub fn locate(&self, panel: char, point: Datum) -> Option<(f64, f64)> {
        self.locate_on(panel, AxisId::Y, point)
    }

    /// Likewise, for a point whose y is measured on this axis: see [`Layer::y_axis`](crate::Layer::y_axis).
    pub fn locate_on(&self, panel: char, y_axis: AxisId, point: Datum) -> Option<(f64, f64)> {
        let pane = self.frames.iter().find(|frame| frame.letter == panel)?.pane(y_axis);
        let at = pane.on_page(pane.position(point));
        pane.rect.grown(0.01).contains(at).then_some((at.x, at.y))
    }

    /// Width and height, in points.
    pub fn size(&self) -> (f64, f64) {
        (self.scene.width, self.scene.height)
    }
}

fn refuse_unfit(chart: &Chart) -> Result<(), Error> {
    if !(1..=Chart::MAX_PANELS).contains(&chart.panels.len()) {
        return Err(Error::drawing(format!("a chart has from 1 to {} panels", Chart::MAX_PANELS)));
    }
    // plotters hangs on an infinite range, and draws NaN as a spike.
    for layer in chart.panels.iter().flat_map(|panel| panel.layers()) {
        let mut points = layer.points().chain(layer.drawn().iter().flatten().copied());
        let is_finite = |values: [f64; 3]| values.iter().all(|value| value.abs() <= LARGEST);
        let mut cells = layer.as_heat_map().into_iter().flat_map(HeatMap::cells);
        if !points.all(|point| is_finite([point.x, point.y, point.error])) || !cells.all(is_finite)
        {
            return Err(Error::drawing(format!("the series {} is not finite", layer.id)));
        }
    }
    Ok(())
}
