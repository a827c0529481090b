//! Chooses what an inset shows.

use super::{Omission, range};
use crate::chart::OFF_SCALE;
use crate::scale::{Scale, Scales};
use crate::{AxisId, Layer, Plot};

/// Gives a plot's inset its layers and its range of y. An inset of a part that the plot does not
/// show is dropped.
pub(super) fn fill(plot: &mut Plot, scales: Scales) -> Option<Omission> {
    let mut inset = plot.inset.take()?;
    let shows = |scales: Scales, id: AxisId, whole: Scale| {
        let Scale { low, high, .. } = scales[id];
        low > OFF_SCALE && high - low > 1e-12 * high.abs() && low < whole.high && high > whole.low
    };
    if !shows(scales.enlarged(&inset), AxisId::X, scales[AxisId::X]) {
        return Some(Omission::InsetOutOfView);
    }
    // Reference lines and marks are shown if they are there, but do not widen the range.
    let is_data = |layer: &&Layer| {
        layer.y_axis == AxisId::Y && layer.shape.traits().is_series && !layer.is_annotation
    };
    let (x, y) = (scales.enlarged(&inset)[AxisId::X], scales[AxisId::Y]);
    let own = range::heights_within(plot.visible().filter(is_data), x, y);
    inset.y = inset.y.or(Some([own.low, own.high].map(|end| y.value(end))));
    if !shows(scales.enlarged(&inset), AxisId::Y, y) {
        return Some(Omission::InsetOutOfView);
    }
    // The inset has no numbers for the right axis, so those layers would be read on the left one.
    let mut enlarged = plot.clone();
    enlarged.layers.retain(|layer| layer.y_axis == AxisId::Y);
    inset.plot = Some(Box::new(enlarged));
    plot.inset = Some(inset);
    None
}
