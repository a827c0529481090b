//! No one colour shows on all of a heat map, so a line over one gets an edge in the page's colour.

use crate::chart::Width;
use crate::{Dash, Ink, Layer, Look, Plot, Theme};

/// How much wider than its line a casing is, as a share of the usual width or in points.
const WIDER: f64 = 1.0;

/// Puts a casing under each line of a plot that has a heat map. It has the id of its line, and so
/// comes and goes with it.
pub(super) fn add(plot: &mut Plot, theme: &Theme) {
    if plot.heat_map().is_none() {
        return;
    }
    let casing = |layer: &Layer| {
        layer.look.line.filter(|_| layer.as_heat_map().is_none())?;
        let mut casing = layer.clone().labelled("").annotation();
        casing.look = Look::thin(Ink::Custom(theme.background()), Dash::Solid);
        casing.look.width = match layer.look.width {
            Width::Weight(weight) => Width::Weight(weight + WIDER),
            Width::Points(points) => Width::Points(points + WIDER),
        };
        (casing.label_at, casing.has_intervals) = (None, [false; 2]);
        Some(casing)
    };
    let layers = std::mem::take(&mut plot.layers).into_iter();
    plot.layers = layers.flat_map(|layer| [casing(&layer), Some(layer)]).flatten().collect();
}
