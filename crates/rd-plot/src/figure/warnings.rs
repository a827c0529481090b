//! What a finished picture does not show, or not as it was asked to, in words for its author.

use rd_chart::{Omission, POINTS_PER_INCH};

use super::Figure;
use crate::Mistake;
use crate::edit::axes::{RANGES, TICKS};
use crate::edit::inset::INSET;
use crate::edit::legend::LEGEND;
use crate::edit::mark::{Mark, TEXT_AT};
use crate::edit::presentation::{HEIGHT, WIDTH};
use crate::edit::series::SERIES;
use crate::recipe::colouring::CONTOURS;

impl Figure {
    /// A warning for each side of the page that had to grow.
    pub(super) fn growth(&self, used: (f64, f64)) -> impl Iterator<Item = Mistake> {
        let (width, height) = self.size();
        [(WIDTH, Some(width), used.0), (HEIGHT, height, used.1)]
            .into_iter()
            .filter(|(_, asked, used)| asked.is_some_and(|asked| *used > asked * POINTS_PER_INCH))
            .map(|(key, _, used)| {
                let inches = used / POINTS_PER_INCH;
                Mistake::new(
                    key,
                    format!("is too small for the labels, so the figure has {inches:.2} in"),
                )
            })
    }

    /// A warning for what the picture does not show. `given` are the ids of the user's own series.
    pub(super) fn omissions(&self, picture: &rd_chart::Drawing, given: &[String]) -> Vec<Mistake> {
        let marks: Vec<String> = (1..=self.marks.len()).map(Mark::id).collect();
        let about = |id: &String, message: String| match marks.contains(id) {
            true => Mistake::new(id, message),
            false => Mistake::new("", message).within(SERIES, id),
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
                Omission::ContoursOutOfRange { contours, .. } => Mistake::new(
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
                Omission::LegendOutside => Mistake::new(
                    LEGEND,
                    "is a place in a frame that is too small for the legend, so the legend stands under the figure",
                ),
                Omission::NothingShaded { layer, doubles_back: true, .. } => about(
                    layer,
                    "shades nothing, because one of its two series has more than one y at some x"
                        .into(),
                ),
                Omission::NothingShaded { layer, .. } if given.contains(layer) => about(
                    layer,
                    "shades nothing: at no x do both its series have a value that meets `where`"
                        .into(),
                ),
                Omission::LabelMoved { layer, .. } => about(
                    layer,
                    format!(
                        "has a `{TEXT_AT}` that is outside the axes, or it or its mark is under the legend or other text, so its text stands elsewhere"
                    ),
                ),
                Omission::InsetOutOfView => {
                    Mistake::new(INSET, "is not drawn, because its ranges lie outside the axes")
                }
                Omission::InsetCovers => Mistake::new(
                    INSET,
                    "hides some of the plot, which has no empty place for it; widen `y_range`, or give the inset a `place`",
                ),
                Omission::InsetTooLarge => Mistake::new(
                    INSET,
                    "is not drawn, because the frame is too small for it or the legend has its place",
                ),
                Omission::TickLabels { axis, .. } => {
                    Mistake::new(TICKS[*axis], "are too close for each to have a label")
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
            warnings.push(Mistake::new(key, "leaves none of the data in view"));
        }
        warnings
    }
}
