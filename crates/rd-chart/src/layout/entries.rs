//! What a legend lists.

use std::collections::BTreeSet;
use std::mem::discriminant;

use crate::{Chart, Layer, Placement};

/// A layer by its panel's letter and its place there.
pub(super) type LayerIndex = (char, usize);

#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) layer: &'a Layer,
    pub(super) text: String,
    /// The letter of each panel that has such a layer.
    pub(super) panels: Vec<char>,
}

/// Each entry once, however many panels have it. `crowded` are the layers whose label found no
/// room beside them: those are listed even if the legend is hidden.
pub(super) fn of<'a>(chart: &'a Chart, crowded: &[LayerIndex]) -> Vec<Entry<'a>> {
    let mut entries: Vec<Entry> = Vec::new();
    for (letter, plot) in chart.plots() {
        for (index, layer) in plot.layers.iter().enumerate() {
            let is_listed = if layer.is_labelled_beside {
                crowded.contains(&(letter, index))
            } else {
                chart.legend.placement != Placement::Hidden
            };
            if !is_listed || layer.label.trim().is_empty() || !layer.is_visible() {
                continue;
            }
            let is_alike = |entry: &&mut Entry| {
                (&entry.text, entry.layer.look, discriminant(&entry.layer.shape))
                    == (&layer.label, layer.look, discriminant(&layer.shape))
            };
            match entries.iter_mut().find(is_alike) {
                Some(entry) if entry.panels.contains(&letter) => {}
                Some(entry) => entry.panels.push(letter),
                None => {
                    entries.push(Entry { layer, text: layer.label.clone(), panels: vec![letter] })
                }
            }
        }
    }
    let order = &chart.legend.order;
    entries.sort_by_key(|entry| {
        order.iter().position(|id| *id == entry.layer.id).unwrap_or(usize::MAX)
    });
    entries
}

/// For one legend under several panels: an entry that only some of them have says which.
pub(super) fn lettered<'a>(entries: &[Entry<'a>]) -> Vec<Entry<'a>> {
    let all: BTreeSet<_> = entries.iter().flat_map(|entry| &entry.panels).collect();
    let letter = |entry: &Entry<'a>| {
        let letters: Vec<String> = entry.panels.iter().map(char::to_string).collect();
        let mut entry = entry.clone();
        if letters.len() < all.len() {
            entry.text = format!("({}) {}", letters.join(", "), entry.text);
        }
        entry
    };
    entries.iter().map(letter).collect()
}
