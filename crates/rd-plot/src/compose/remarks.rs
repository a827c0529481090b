//! What a figure must say for its picture to be true. It says it whatever its title and legend.

use rd_chart::{Chart, Layer};

use super::DraftPanel;
use crate::recipe::AT_SAMPLES_ONLY;

/// Writes what belongs in the labels of the axes, and returns the note for under the figure.
pub(super) fn write(panels: &mut [DraftPanel]) -> String {
    let mut sentences: Vec<Vec<String>> = panels.iter().map(|panel| panel.notes.clone()).collect();
    for (panel, sentences) in panels.iter().zip(&mut sentences) {
        let caveats = visible(panel).map(Layer::caveat);
        sentences.extend(
            caveats.filter(|&text| !["", AT_SAMPLES_ONLY].contains(&text)).map(String::from),
        );
    }
    say_where_bounds_hold(panels, &mut sentences);
    say_what_coincides(panels, &mut sentences);

    let plots = || {
        ('a'..)
            .zip(panels.iter())
            .zip(&sentences)
            .filter(|((_, panel), _)| panel.measures.is_some())
    };
    let mut note: Vec<String> = Vec::new();
    for sentence in plots().flat_map(|(_, sentences)| sentences) {
        let concerned = plots().filter(|(_, sentences)| sentences.contains(sentence));
        let letters: Vec<String> = concerned.map(|((letter, _), _)| letter.into()).collect();
        let sentence = match letters.len() < plots().count() {
            true => format!("({}) {sentence}", letters.join(", ")),
            false => sentence.clone(),
        };
        if !note.contains(&sentence) {
            note.push(sentence);
        }
    }
    note.join(" ")
}

fn visible(panel: &DraftPanel) -> impl Iterator<Item = &Layer> {
    panel.panel.layers().iter().filter(|layer| layer.is_visible())
}

/// In the label of the axis, unless it has none, or shares it with a panel of which this is untrue.
fn say_where_bounds_hold(panels: &mut [DraftPanel], sentences: &mut [Vec<String>]) {
    let remark = |panel: &DraftPanel| {
        let sampled = || visible(panel).filter(|layer| layer.caveat() == AT_SAMPLES_ONLY);
        let is_marked =
            |layer: &Layer| layer.look().marker().is_some_and(|marker| marker.is_on_each());
        let which = if sampled().all(is_marked) { "marked" } else { "sampled" };
        sampled().next().map(|_| format!("hold at the {which} $n$ only"))
    };
    let label =
        |panel: &DraftPanel| panel.panel.plot().map(|plot| plot.axes()[0].label().to_owned());
    let all: Vec<_> = panels.iter().map(|panel| (label(panel), remark(panel))).collect();
    for ((panel, sentences), own) in panels.iter_mut().zip(sentences).zip(&all) {
        let (Some(plot), (Some(label), Some(remark))) = (panel.panel.plot_mut(), own) else {
            continue;
        };
        if label.trim().is_empty() || all.iter().any(|other| other.0 == own.0 && other.1 != own.1) {
            sentences.push(format!("Bounds {remark}."));
        } else {
            let [x, _] = plot.axes_mut();
            // With no-break spaces, so that the label wraps before the remark.
            let remark = format!("(bounds {remark})").replace(' ', "\u{a0}");
            *x = x.clone().labelled(format!("{label} {remark}"));
        }
    }
}

/// The user's own series are left out: to lie on a curve is often what they are there to show.
fn say_what_coincides(panels: &[DraftPanel], sentences: &mut [Vec<String>]) {
    let chart = Chart::new(panels.iter().map(|panel| panel.panel.clone()));
    let is_given = |layer: &Layer| {
        let is_data = |panel: &DraftPanel| panel.given.iter().any(|id| id == layer.id());
        layer.is_labelled_beside() || panels.iter().any(is_data)
    };
    for (letter, group) in chart.coincident_lines(|layer| !is_given(layer)) {
        let index = letter as usize - 'a' as usize;
        if panels[index].is_note_chosen {
            continue;
        }
        let name = |layer: &&Layer| match layer.label() {
            "" => layer.id().to_owned(),
            label => label.to_owned(),
        };
        let names: Vec<String> = group.iter().map(name).collect();
        let lines = visible(&panels[index]).filter(|layer| layer.look().dash().is_some());
        let separator = if names.iter().any(|name| name.contains(',')) { "; " } else { ", " };
        sentences[index].push(match &names[..] {
            [first @ .., last] if group.len() < lines.count() => {
                format!("Curves that coincide: {} and {last}.", first.join(separator))
            }
            _ => "The curves coincide.".into(),
        });
    }
}
