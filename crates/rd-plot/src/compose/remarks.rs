//! What a figure must say for its picture to be true. It says it whatever its title and legend.

use rd_chart::{AxisId, Chart, Datum, Layer, Shape};

use super::DraftPanel;
use crate::Mistake;
use crate::number::largest;
use crate::recipe::AT_SAMPLES_ONLY;
use crate::recipe::axes::{ANYTHING, LENGTH};
use crate::theory::variable::Variable;

/// Writes what belongs in the labels. Returns the note for under the figure, and warnings for its author.
pub(super) fn write(panels: &mut [DraftPanel]) -> (String, Vec<Mistake>) {
    let mut sentences: Vec<Vec<String>> = panels.iter().map(|panel| panel.notes.clone()).collect();
    for (panel, sentences) in panels.iter().zip(&mut sentences) {
        let caveats = visible(panel).map(Layer::caveat);
        sentences.extend(
            caveats.filter(|&text| !["", AT_SAMPLES_ONLY].contains(&text)).map(String::from),
        );
    }
    say_where_bounds_hold(panels, &mut sentences);
    let warnings = say_what_coincides(panels, &mut sentences);
    panels.iter_mut().filter(|panel| !panel.is_note_chosen).for_each(name_the_right_axis);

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
    (note.join(" "), warnings)
}

fn visible(panel: &DraftPanel) -> impl Iterator<Item = &Layer> {
    panel.panel.layers().iter().filter(|layer| layer.is_visible())
}

/// Colour alone would not tell a reader which series are measured on the right axis.
fn name_the_right_axis(panel: &mut DraftPanel) {
    panel.change_layers(|layer| match layer.label().trim() {
        label
            if label.is_empty()
                || layer.y_axis() != AxisId::Right
                || layer.is_labelled_beside() =>
        {
            layer
        }
        label => {
            let label = format!("{label} (right\u{a0}axis)");
            layer.labelled(label)
        }
    });
}

/// In the label of the axis, unless it has none, or shares it with a panel of which this is untrue.
fn say_where_bounds_hold(panels: &mut [DraftPanel], sentences: &mut [Vec<String>]) {
    let remark = |panel: &DraftPanel| {
        let sampled = || visible(panel).filter(|layer| layer.caveat() == AT_SAMPLES_ONLY);
        let is_marked =
            |layer: &Layer| layer.look().marker().is_some_and(|marker| marker.is_on_each());
        let which = if sampled().all(is_marked) { "marked" } else { "sampled" };
        let is_length = panel
            .measures
            .is_none_or(|[x, _]| [LENGTH.quantity, ANYTHING.quantity].contains(&x.quantity));
        let what = if is_length { "$n$" } else { "points" };
        sampled().next().map(|_| format!("hold at the {which} {what} only"))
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
            let remark = format!("bounds {remark})").replace(' ', "\u{a0}");
            // It joins a unit in brackets.
            let start = label.strip_suffix(')').filter(|start| start.contains(" ("));
            let start = start.map_or(format!("{label} ("), |start| format!("{start}; "));
            *x = x.clone().labelled(start + &remark);
        }
    }
}

/// Names the curves that have the same numbers. Curves that only hide each other on the page are
/// not equal, so the picture says nothing of them, and the author gets a warning.
///
/// The user's own series are left out: to lie on a curve is often what they are there to show.
fn say_what_coincides(panels: &[DraftPanel], sentences: &mut [Vec<String>]) -> Vec<Mistake> {
    let chart = Chart::new(panels.iter().map(|panel| panel.panel.clone()));
    let is_given = |layer: &Layer| {
        let is_data = |panel: &DraftPanel| panel.given.iter().any(|id| id == layer.id());
        layer.is_labelled_beside() || panels.iter().any(is_data)
    };
    let mut warnings = Vec::new();
    for (letter, group) in chart.coincident_lines(|layer| !is_given(layer)) {
        let index = letter as usize - 'a' as usize;
        if panels[index].is_note_chosen {
            continue;
        }
        let mut sets: Vec<Vec<&Layer>> = Vec::new();
        for layer in group {
            match sets.iter_mut().find(|set| are_equal(set[0], layer)) {
                Some(set) => set.push(layer),
                None => sets.push(vec![layer]),
            }
        }
        sentences[index].extend(sets.iter().filter_map(|set| coincidence(set, &panels[index])));
        let hidden = sets.array_windows().map(|[under, over]| (under[0], over[0]));
        for (under, over) in hidden.filter(|(under, over)| !has_markers_of_its_own(under, over)) {
            let message = format!(
                "is hidden under `{}`, though their numbers differ; narrow the axes to show the gap, or set `note`",
                over.id()
            );
            warnings.push(Mistake::new("", message).within("series", under.id()));
        }
    }
    warnings
}

/// What the legend calls a layer. A member of a family has the row of its bare id.
fn name_of(layer: &Layer, panel: &DraftPanel) -> String {
    let in_family = layer.id().rsplit_once('/').and_then(|(member, bare)| {
        let is_key =
            |it: &&Layer| it.id() == bare && it.points().next().is_none() && !it.label().is_empty();
        let (key, value) = member.split_once('=')?;
        let member = Variable::named(key)?.equation(value.parse().ok()?);
        Some(format!("{} for {member}", panel.panel.layers().iter().find(is_key)?.label()))
    });
    in_family
        .unwrap_or_else(|| if layer.label().is_empty() { layer.id() } else { layer.label() }.into())
}

/// The sentence for some equal curves of a panel.
fn coincidence(equal: &[&Layer], panel: &DraftPanel) -> Option<String> {
    let lines = visible(panel)
        .filter(|layer| layer.look().dash().is_some() && layer.points().next().is_some())
        .count();
    let names: Vec<String> = equal.iter().map(|layer| name_of(layer, panel)).collect();
    let separator = if names.iter().any(|name| name.contains(',')) { "; " } else { ", " };
    match &names[..] {
        [] | [_] => None,
        _ if names.len() == lines => Some("The curves coincide.".into()),
        [first @ .., last] => {
            Some(format!("Curves that coincide: {} and {last}.", first.join(separator)))
        }
    }
}

/// Whether two layers have the same points, but for rounding in their last digits.
fn are_equal(a: &Layer, b: &Layer) -> bool {
    let size = |of: fn(Datum) -> f64| largest(a.points().map(|point| of(point).abs()));
    let (width, height) = (size(Datum::x), size(Datum::y));
    // Near 0, what is left of a difference of large numbers is their rounding.
    let is_same = |a: f64, b: f64, size: f64| (a - b).abs() <= 1e-9 * a.abs() + 1e-15 * size;
    let is_at = |level: &Layer, other: &Layer| {
        let mut pairs = level.points().take(1).cycle().zip(other.points());
        pairs.all(|(level, point)| is_same(level.y(), point.y(), height))
    };
    match (a.shape(), b.shape()) {
        (Shape::Level, _) => is_at(a, b),
        (_, Shape::Level) => is_at(b, a),
        _ => {
            let mut pairs = a.points().zip(b.points());
            a.points().count() == b.points().count()
                && pairs.all(|(a, b)| is_same(a.x(), b.x(), width) && is_same(a.y(), b.y(), height))
        }
    }
}

/// Whether a curve can be found under another, by markers at other x than that one's.
fn has_markers_of_its_own(under: &Layer, over: &Layer) -> bool {
    let first = under.look().marker().and(under.marked_points().next());
    first.is_some_and(|own| over.marked_points().all(|other| other.x() != own.x()))
}
