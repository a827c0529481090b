use std::sync::Arc;

use super::{AxisId, Datum, HeatMap, Hold, Ink, Look, Marking, Region, Shape};
use crate::number::extent;

/// Stretches of points, with a gap between one and the next. A layer's copies share them.
pub(crate) type Runs = Arc<[Vec<Datum>]>;

/// One curve on the page, one entry in the legend and one series in the CSV.
#[derive(Debug, Clone)]
pub struct Layer {
    pub(crate) id: String,
    pub(crate) label: String,
    pub(crate) shape: Shape,
    pub(crate) look: Look,
    /// The axis that its y is measured on.
    pub(crate) y_axis: AxisId,
    pub(crate) data: Runs,
    /// What is drawn, if that is not the data.
    pub(crate) curve: Option<Runs>,
    /// Where markers may stand, if that is not at the data.
    pub(crate) marked: Option<Runs>,
    /// The points whose intervals are drawn, if those are not all that are drawn.
    pub(crate) bracketed: Option<Runs>,
    /// Whether any of its data have an interval in x, and in y.
    pub(crate) has_intervals: [bool; 2],
    /// Whether its intervals in y are drawn as a band, and not as bars.
    pub(crate) is_banded: bool,
    pub(crate) open_end: Option<Datum>,
    /// The ids of the two layers that it lies between.
    pub(crate) edges: Option<[String; 2]>,
    /// The part between those that it shades, if it follows them as they are drawn.
    pub(crate) region: Option<Region>,
    hold: Option<Hold>,
    map: Option<HeatMap>,
    caveat: String,
    pub(crate) is_annotation: bool,
    pub(crate) is_labelled_beside: bool,
    /// Where the middle of that label is to be, if that is not left to layout.
    pub(crate) label_at: Option<Datum>,
}

fn runs<R: IntoIterator<Item = impl Into<Datum>>>(runs: impl IntoIterator<Item = R>) -> Runs {
    let runs = runs.into_iter().map(|run| run.into_iter().map(Into::into).collect::<Vec<_>>());
    runs.filter(|run| !run.is_empty()).collect()
}

impl Layer {
    /// A [`Shape::Curve`] with no label. The id is its name in the CSV.
    pub fn new(
        id: impl Into<String>,
        look: Look,
        points: impl IntoIterator<Item = impl Into<Datum>>,
    ) -> Self {
        Self::with_gaps(id, look, [points])
    }

    /// Likewise, from stretches of points that no line joins.
    pub fn with_gaps<R: IntoIterator<Item = impl Into<Datum>>>(
        id: impl Into<String>,
        look: Look,
        stretches: impl IntoIterator<Item = R>,
    ) -> Self {
        let data = runs(stretches);
        let has_intervals = [AxisId::X, AxisId::Y]
            .map(|along| data.iter().flatten().any(|point| point.interval(along).is_some()));
        Self {
            id: id.into(),
            label: String::new(),
            shape: Shape::Curve,
            look,
            y_axis: AxisId::Y,
            data,
            curve: None,
            marked: None,
            bracketed: None,
            has_intervals,
            is_banded: false,
            open_end: None,
            edges: None,
            region: None,
            hold: None,
            map: None,
            caveat: String::new(),
            is_annotation: false,
            is_labelled_beside: false,
            label_at: None,
        }
    }

    /// The area between two layers whose points rise in x, shaded with this share of the ink. It has
    /// the gaps of the lower. It is an [annotation](Self::annotation), which [needs](Self::needs)
    /// them both.
    pub fn between(
        id: impl Into<String>,
        [lower, upper]: [&Self; 2],
        ink: Ink,
        shade: f64,
    ) -> Self {
        let outline = |below: &Vec<Datum>| {
            let (first, last) = extent(below.iter().map(|point| point.x));
            let is_above =
                |point: &Datum| lower.data.len() == 1 || (first..=last).contains(&point.x);
            let above = upper.data.iter().flatten().rev().copied().filter(is_above);
            below.iter().copied().chain(above).collect::<Vec<_>>()
        };
        let outlines = lower.data.iter().map(outline);
        let band = Self::with_gaps(id, Look::new(ink), outlines).with_shape(Shape::Area(shade));
        Self { edges: Some([lower.id.clone(), upper.id.clone()]), ..band.annotation() }
    }

    /// A heat map, whose colour bar is the plot's [`AxisId::Z`]. Its look is that of its contours,
    /// which are black or white unless it has another ink than the foreground. Of several heat maps
    /// in one plot, all but the first are drawn as contours only.
    pub fn heat_map(id: impl Into<String>, map: HeatMap) -> Self {
        let layer = Self::new(id, Look::new(Ink::Foreground), map.cells().map(|[x, y, _]| (x, y)));
        Self { shape: Shape::HeatMap, map: Some(map), ..layer }
    }

    /// The same layer with `prefix` before its id, and before those of the layers that it needs.
    #[must_use]
    pub fn prefixed(self, prefix: &str) -> Self {
        let edges = self.edges.map(|edges| edges.map(|id| format!("{prefix}{id}")));
        Self { id: format!("{prefix}{}", self.id), edges, ..self }
    }

    /// The same layer with a sentence that must be shown for it to be true. It is not drawn: it is
    /// for whoever writes the chart's note.
    #[must_use]
    pub fn with_caveat(self, caveat: impl Into<String>) -> Self {
        Self { caveat: caveat.into(), ..self }
    }

    /// The same layer with an entry in the legend, or with none if the label is empty.
    #[must_use]
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// The same layer with its label beside it. If there is no room, the label goes in the legend.
    #[must_use]
    pub fn labelled_beside(self, label: impl Into<String>) -> Self {
        Self { is_labelled_beside: true, ..self.labelled(label) }
    }

    /// The same layer with the middle of its label at a point, and an arrow from there to the layer.
    #[must_use]
    pub fn labelled_at(self, label: impl Into<String>, at: impl Into<Datum>) -> Self {
        Self { label_at: Some(at.into()), ..self.labelled_beside(label) }
    }

    /// The same layer in another shape.
    #[must_use]
    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// The same layer, measured on the plot's right axis or on its left.
    #[must_use]
    pub fn on_right_axis(self, is_on_right: bool) -> Self {
        Self { y_axis: if is_on_right { AxisId::Right } else { AxisId::Y }, ..self }
    }

    /// The same layer with another look.
    #[must_use]
    pub fn with_look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    /// The same layer, drawn through other points than its data: for a formula, many more.
    /// The CSV keeps the data.
    #[must_use]
    pub fn drawn_through<R: IntoIterator<Item = impl Into<Datum>>>(
        self,
        stretches: impl IntoIterator<Item = R>,
    ) -> Self {
        Self { curve: Some(runs(stretches)), ..self }
    }

    /// The same layer with its line drawn as a staircase. Its gaps stay gaps, and the markers and
    /// the CSV keep to its data.
    #[must_use]
    pub fn as_staircase(self, hold: Hold) -> Self {
        let stairs = |run: &Vec<Datum>| {
            let steps = run.array_windows().flat_map(|&[from, to]| match hold {
                Hold::Forward => [(to.x, from.y).into(), to],
                Hold::Backward => [(from.x, to.y).into(), to],
            });
            let mut corners: Vec<Datum> = run.first().copied().into_iter().chain(steps).collect();
            corners.dedup();
            corners
        };
        let curve = Some(self.drawn().iter().map(stairs).collect());
        Self {
            curve,
            hold: Some(hold),
            marked: self.marked.clone().or(Some(self.data.clone())),
            ..self
        }
    }

    /// The same layer in other units: each x and each y goes through a monotonic function. A point
    /// that is then not finite becomes a gap.
    #[must_use]
    pub fn mapped(self, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> Self {
        let map = self.map.as_ref().map(|map| map.mapped(&x, &y));
        Self { map, ..self.moved(|at| at.mapped(&x, &y)) }
    }

    /// The same layer with each y multiplied by its x, as a rate becomes the bits of a block.
    /// A heat map stays as it is.
    #[must_use]
    pub fn times_x(self) -> Self {
        self.moved(|at| at.mapped(|x| x, |y| y * at.x))
    }

    fn moved(self, move_one: impl Fn(Datum) -> Datum) -> Self {
        let is_lost = |point: &Datum| !(point.x.is_finite() && point.y.is_finite());
        let all = |old: &Runs| {
            let moved = |run: &Vec<Datum>| Vec::from_iter(run.iter().copied().map(&move_one));
            let moved: Vec<_> = old.iter().map(moved).collect();
            runs(moved.iter().flat_map(|run| run.split(is_lost)).map(|run| run.iter().copied()))
        };
        Self {
            data: all(&self.data),
            curve: self.curve.as_ref().map(all),
            marked: self.marked.as_ref().map(all),
            bracketed: self.bracketed.as_ref().map(all),
            open_end: self.open_end.map(&move_one).filter(|end| !is_lost(end)),
            label_at: self.label_at.map(&move_one).filter(|at| !is_lost(at)),
            ..self
        }
    }

    /// The same layer, with markers only at these points.
    #[must_use]
    pub fn marked_at(self, points: impl IntoIterator<Item = impl Into<Datum>>) -> Self {
        Self { marked: Some(runs([points])), ..self }
    }

    /// The same layer with its points' intervals in y drawn as one shaded band, or as error bars.
    #[must_use]
    pub fn with_band(self, is_banded: bool) -> Self {
        Self { is_banded, ..self }
    }

    /// The same layer with an open circle here, for a value that the curve nears but does not take.
    #[must_use]
    pub fn with_open_end(self, end: impl Into<Datum>) -> Self {
        Self { open_end: Some(end.into()), ..self }
    }

    /// The same layer as an aid to the eye, which the CSV leaves out.
    #[must_use]
    pub fn annotation(self) -> Self {
        Self { is_annotation: true, ..self }
    }

    /// Its id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its label, which may be empty.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// How its line goes from one point to the next, if it is a staircase.
    pub fn hold(&self) -> Option<Hold> {
        self.hold
    }

    /// Its shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Its look.
    pub fn look(&self) -> Look {
        self.look
    }

    /// The axis that its y is measured on: [`AxisId::Y`] or [`AxisId::Right`].
    pub fn y_axis(&self) -> AxisId {
        self.y_axis
    }

    /// Its data, in order.
    pub fn points(&self) -> impl Iterator<Item = Datum> + Clone {
        self.data.iter().flatten().copied()
    }

    /// Its data, in the stretches that gaps part.
    pub fn stretches(&self) -> impl Iterator<Item = &[Datum]> {
        self.data.iter().map(Vec::as_slice)
    }

    /// Its heat map, if it is one.
    pub fn as_heat_map(&self) -> Option<&HeatMap> {
        self.map.as_ref().filter(|_| self.shape == Shape::HeatMap)
    }

    /// Whether any of its points has an interval in y.
    pub fn has_y_intervals(&self) -> bool {
        self.has_intervals[1]
    }

    /// The points on which its markers may stand.
    pub fn marked_points(&self) -> impl Iterator<Item = Datum> + Clone {
        self.markable().iter().flatten().copied()
    }

    /// Whether the CSV leaves it out.
    pub fn is_annotation(&self) -> bool {
        self.is_annotation
    }

    /// Whether its label stands beside it, and not in the legend.
    pub fn is_labelled_beside(&self) -> bool {
        self.is_labelled_beside
    }

    /// Its caveat, which may be empty.
    pub fn caveat(&self) -> &str {
        &self.caveat
    }

    /// Whether it has no meaning without the layer of this id.
    pub fn needs(&self, id: &str) -> bool {
        self.edges.iter().flatten().any(|edge| edge == id)
    }

    /// The stretches whose intervals are drawn.
    pub(crate) fn with_intervals(&self) -> &[Vec<Datum>] {
        self.bracketed.as_deref().unwrap_or(self.drawn())
    }

    /// The stretches that are drawn.
    pub(crate) fn drawn(&self) -> &[Vec<Datum>] {
        self.curve.as_ref().unwrap_or(&self.data)
    }

    /// The stretches on which its markers may stand.
    pub(crate) fn markable(&self) -> &[Vec<Datum>] {
        let follows_the_line = self.look.marker.is_some_and(|marker| marker.at == Marking::Few);
        match &self.marked {
            Some(marked) => marked,
            None if follows_the_line => self.drawn(),
            None => &self.data,
        }
    }
}
