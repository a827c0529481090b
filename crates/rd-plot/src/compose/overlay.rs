//! The series of other figures, drawn on a figure's own axes.

use rd_chart::{AxisId, Dash, Ink, Layer, Look, Shape};

use super::{Draft, DraftPanel, common_subject, looks, split_settings, unused_ink};
use crate::Mistake;
use crate::recipe::Title;
use crate::recipe::axes::{ANYTHING, Measure};

pub(crate) const WITH: &str = "with";

/// What one figure brings to one panel.
struct Contribution {
    /// Empty for the figure that is drawn on.
    name: String,
    /// The parameters in which it differs from the others.
    setting: String,
    /// What it shows, if the others show something else.
    subject: String,
    /// Whether its series were computed, and not only given by the user.
    is_computed: bool,
    layers: Vec<Layer>,
    styled: Vec<String>,
    named: Vec<String>,
}

/// The title keeps what holds for all the figures, and each label gains what holds for its own.
pub(crate) fn overlay(draft: &mut Draft, others: Vec<(&str, Draft)>) -> Result<(), Mistake> {
    let titles: Vec<Title> = [&*draft]
        .into_iter()
        .chain(others.iter().map(|(_, other)| other))
        .map(|figure| figure.title.clone())
        .collect();
    let (subject, (common, settings)) =
        (common_subject(titles.iter()), split_settings(titles.iter()));
    let contribution = |index: usize, name: &str, panel: &DraftPanel| Contribution {
        name: name.into(),
        setting: settings[index].clone(),
        subject: if subject.is_empty() { titles[index].subject.clone() } else { String::new() },
        is_computed: !titles[index].subject.is_empty(),
        layers: panel.panel.layers().to_vec(),
        styled: panel.styled.clone(),
        named: panel.named.clone(),
    };
    let mut contributions: Vec<Vec<Contribution>> =
        draft.panels.iter().map(|panel| vec![contribution(0, "", panel)]).collect();
    for (index, (name, other)) in (1..).zip(others) {
        draft.adopt_results(name, &other);
        for (own, theirs) in pairs(draft, name, &other)? {
            let (panel, theirs) = (&mut draft.panels[own], &other.panels[theirs]);
            share_axes(panel, theirs);
            let whose =
                if settings[index].is_empty() { plain_name(name) } else { settings[index].clone() };
            let notes = theirs.notes.iter().filter(|note| !panel.notes.contains(note));
            let notes: Vec<String> = notes.map(|note| format!("For {whose}: {note}")).collect();
            panel.notes.extend(notes);
            panel.given.extend(theirs.given.iter().map(|id| format!("{name}/{id}")));
            contributions[own].push(contribution(index, name, theirs));
        }
    }
    for (panel, contributions) in draft.panels.iter_mut().zip(contributions) {
        if contributions.len() > 1 {
            merge(panel, contributions);
        }
    }
    draft.title = Title::new(subject, common);
    Ok(())
}

fn plain_name(name: &str) -> String {
    name.replace('_', " ")
}

/// A plot by the index of its panel, with what its axes measure.
type IndexedPlot = (usize, [Measure; 2]);

/// Each panel of the draft with the panel of `other` that goes on it, by their indices.
fn pairs(draft: &Draft, name: &str, other: &Draft) -> Result<Vec<(usize, usize)>, Mistake> {
    let plots = |figure: &Draft| -> Vec<IndexedPlot> {
        let measures = figure.panels.iter().map(|panel| panel.measures).enumerate();
        measures.filter_map(|(index, measures)| Some((index, measures?))).collect()
    };
    let (own, theirs) = (plots(draft), plots(other));
    let suits = |(a, b): &(&IndexedPlot, &IndexedPlot)| {
        a.1.iter()
            .zip(b.1)
            .all(|(&a, b)| a.quantity == b.quantity || a == ANYTHING || b == ANYTHING)
    };
    let mut pairs: Vec<_> = own.iter().zip(&theirs).collect();
    if own.len() != theirs.len() || !pairs.iter().all(suits) {
        pairs = own.iter().flat_map(|a| theirs.iter().map(move |b| (a, b))).filter(suits).collect();
        let words = |[x, y]: [Measure; 2]| format!("{} against {}", y.quantity, x.quantity);
        if let ([], [a, ..], [b, ..]) = (&pairs[..], &own[..], &theirs[..]) {
            return Err(Mistake::new(
                WITH,
                format!(
                    "names `{name}`, whose axes measure something else: it draws {}, and this figure {}. The kind `panels` sets them side by side",
                    words(b.1),
                    words(a.1)
                ),
            ));
        }
        if pairs.windows(2).any(|pair| pair[0].0.0 == pair[1].0.0) {
            return Err(Mistake::new(
                WITH,
                format!(
                    "names `{name}`, which has {} plots where this figure has {}, so it is not clear which goes where",
                    theirs.len(),
                    own.len()
                ),
            ));
        }
    }
    Ok(pairs.into_iter().map(|(a, b)| (a.0, b.0)).collect())
}

/// Axes that measure nothing yet become the other figure's; any others make room for it.
fn share_axes(panel: &mut DraftPanel, other: &DraftPanel) {
    let (Some(plot), Some(theirs)) = (panel.panel.plot_mut(), other.panel.plot()) else { return };
    let is_blank = panel.measures == Some([ANYTHING; 2]);
    for (axis, theirs) in plot.axes_mut().into_iter().zip(theirs.axes()) {
        *axis = if is_blank { theirs.clone() } else { axis.clone().widened_to(theirs) };
    }
    for id in [AxisId::Right, AxisId::Z].into_iter().filter(|&id| theirs.uses(id)) {
        if !plot.uses(id) {
            *plot.axis_mut(id) = theirs.axis(id).clone();
        }
    }
    if is_blank {
        (panel.measures, panel.setting, panel.x_unit) =
            (other.measures, other.setting.clone(), other.x_unit);
    }
}

/// Whether two figures have the very same line, such as their Shannon limit.
fn is_twin(a: &Layer, b: &Layer) -> bool {
    let level = |layer: &Layer| layer.points().next().map(|point| point.y());
    // Two heat maps on one grid have the same points, whatever their colours.
    (a.id(), a.label(), a.shape()) == (b.id(), b.label(), b.shape())
        && a.shape() != Shape::HeatMap
        && if a.shape() == Shape::Level { level(a) == level(b) } else { a.points().eq(b.points()) }
}

fn is_area(layer: &Layer) -> bool {
    matches!(layer.shape(), Shape::Area(_))
}

fn merge(panel: &mut DraftPanel, contributions: Vec<Contribution>) {
    let computed = || contributions.iter().filter(|figure| figure.is_computed);
    let is_shared = |layer: &Layer| {
        let has_twin =
            |figure: &Contribution| figure.layers.iter().any(|other| is_twin(layer, other));
        computed().count() > 1 && computed().all(has_twin)
    };
    // Bounds use colour to say which bound a line is. Among several bands it must say whose.
    let has_band =
        |figure: &Contribution| figure.layers.iter().filter(|layer| is_area(layer)).count() == 1;
    let is_one_ink_each = contributions.iter().filter(|figure| has_band(figure)).count() > 1;

    let (mut layers, mut shared) = (Vec::<Layer>::new(), Vec::<Layer>::new());
    (panel.styled, panel.named) = (Vec::new(), Vec::new());
    for figure in &contributions {
        let prefix =
            if figure.name.is_empty() { String::new() } else { format!("{}/", figure.name) };
        let (before, has_shared) = (layers.len(), !shared.is_empty());
        let own_ink = (is_one_ink_each && has_band(figure)).then(|| unused_ink(layers.iter()));
        // A family's legend explains its dashes in rows that have no points, so those must stay.
        let has_keys = figure
            .layers
            .iter()
            .any(|it| it.is_annotation() && it.points().next().is_none() && !it.label().is_empty());
        let mut inks: Vec<(Ink, Ink)> = Vec::new();
        for layer in &figure.layers {
            let (id, mut look) = (layer.id().to_owned(), layer.look());
            let renamed = layer.clone().prefixed(&prefix);
            if is_shared(layer) && has_shared {
                // It is drawn once, and the CSV has it for each figure.
                let mut unseen = renamed.with_look(Look::new(Ink::Foreground));
                if unseen.is_visible() {
                    unseen = unseen.drawn_through([[(0.0, 0.0); 0]]);
                }
                layers.extend((!is_area(layer)).then_some(unseen));
                continue;
            } else if is_shared(layer) {
                shared.push(renamed);
                continue;
            }
            let ink = match (look.ink(), inks.iter().find(|(old, _)| *old == look.ink())) {
                (Ink::Custom(_), _) => look.ink(),
                (ink, _) if layer.is_labelled_beside() || !layer.is_visible() => ink,
                (_, _) if own_ink.is_some() => own_ink.unwrap_or(look.ink()),
                (_, Some(&(_, new))) => new,
                (Ink::Palette(_), None) if before > 0 => unused_ink(layers.iter()),
                (ink, None) => ink,
            };
            inks.push((look.ink(), ink));
            look = look.with_ink(ink);
            // Over another heat map, this one is drawn as contours only.
            let is_map = |layer: &Layer| layer.shape() == Shape::HeatMap;
            let is_contours = is_map(layer) && layers.iter().any(is_map);
            if is_contours && !figure.styled.contains(&id) {
                look = Look::thin(ink, Dash::Dashed);
            }
            if figure.styled.contains(&id) {
                panel.styled.push(renamed.id().into());
            } else if before > 0 && !has_keys && layer.is_visible() && !layer.is_labelled_beside() {
                look = look.distinct_from(&looks(layers.iter().chain(&shared)));
            }
            if figure.named.contains(&id) {
                panel.named.push(renamed.id().into());
                layers.push(renamed.with_look(look));
            } else {
                let label = if is_contours {
                    contours_label(figure)
                } else {
                    label(layer, figure, &layers[..before])
                };
                layers.push(renamed.with_look(look).labelled(label));
            }
        }
    }
    layers.extend(shared);
    // No band may cover another figure's lines.
    layers.sort_by_key(|layer| !(is_area(layer) && layer.label().is_empty()));
    if let Some(own) = panel.panel.layers_mut() {
        *own = layers;
    }
}

/// What tells a heat map's contours from those of the map under them.
fn contours_label(figure: &Contribution) -> String {
    let own =
        [figure.subject.as_str(), figure.setting.as_str()].into_iter().filter(|it| !it.is_empty());
    Some(Vec::from_iter(own).join(", "))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| plain_name(&figure.name))
}

/// The layer's label with its figure's own parameters, and more if an earlier layer has the same.
fn label(layer: &Layer, figure: &Contribution, earlier: &[Layer]) -> String {
    let mut label = layer.label().to_owned();
    if label.is_empty() || layer.is_labelled_beside() {
        return label;
    }
    if !figure.setting.is_empty() {
        label = format!("{label}, {}", figure.setting);
    }
    for more in [figure.subject.trim_end_matches(',').to_owned(), plain_name(&figure.name)] {
        if !more.is_empty() && earlier.iter().any(|other| other.label() == label) {
            label = format!("{label} ({more})");
        }
    }
    label
}
