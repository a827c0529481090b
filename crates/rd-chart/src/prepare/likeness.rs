//! Finds layers that a reader could not tell apart.

use super::Omission;
use crate::{Layer, Marker, Plot, Theme};

/// Thin lines and small markers in two greys look alike unless their levels differ by this much.
const DISTINCT_GREYS: f64 = 60.0;

/// Gives a few markers to each dense line that needs them to differ from another. Returns the
/// layers that still look alike.
pub(super) fn tell_apart(plot: &mut Plot, theme: &Theme) -> Vec<Omission> {
    let is_listed = |layer: &Layer| {
        let is_drawn = layer.look.line.is_some() || layer.look.marker.is_some();
        is_drawn && !layer.label.trim().is_empty() && !layer.is_labelled_beside
    };
    let has_the_colour = |a: &Layer, b: &Layer| {
        let [own, other] = [a, b].map(|layer| theme.colour(layer.look.ink));
        own == other || (theme.is_greyscale() && (own.luma() - other.luma()).abs() < DISTINCT_GREYS)
    };
    for index in 0..plot.layers.len() {
        let layer = &plot.layers[index];
        let is_twin = |other: &Layer| {
            other.label != layer.label
                && other.look.line == layer.look.line
                && (theme.is_greyscale() || has_the_colour(layer, other))
        };
        if layer.look.marker.is_some_and(Marker::is_only_where_distinct)
            && plot.layers.iter().filter(|other| is_listed(other)).any(is_twin)
        {
            let marker = &mut plot.layers[index].look.marker;
            *marker = marker.map(Marker::few);
        }
    }

    let listed: Vec<&Layer> = plot.layers.iter().filter(|layer| is_listed(layer)).collect();
    let form = |layer: &Layer| {
        let look = layer.shown_look();
        let size = look.marker.map(|marker| marker.size);
        (look.pattern(), look.width, size, layer.has_intervals, layer.shape.traits().needs_a_look)
    };
    let twins = listed.iter().enumerate().filter_map(|(index, &layer)| {
        let twin = listed[..index].iter().find(|other| {
            other.label != layer.label && has_the_colour(layer, other) && form(other) == form(layer)
        })?;
        Some(Omission::SameLook { layer: layer.id.clone(), other: twin.id.clone() })
    });
    twins.collect()
}
