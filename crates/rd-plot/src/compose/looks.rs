//! The looks that series get, so that each is told from the others and is the same in every panel.

use rd_chart::{Ink, Layer, Look};

use super::DraftPanel;

/// The first ink of the palette that none of these layers has.
pub(crate) fn unused_ink<'a>(layers: impl Iterator<Item = &'a Layer>) -> Ink {
    first_unused(&Vec::from_iter(layers.map(|layer| layer.look().ink())))
}

fn first_unused(used: &[Ink]) -> Ink {
    (0..).map(Ink::Palette).find(|ink| !used.contains(ink)).unwrap_or(Ink::Foreground)
}

/// The looks that a new line or marker must differ from.
pub(crate) fn looks<'a>(layers: impl Iterator<Item = &'a Layer>) -> Vec<Look> {
    layers.map(Layer::look).filter(|&look| has_a_pattern(look)).collect()
}

fn has_a_pattern(look: Look) -> bool {
    look.dash().is_some() || look.marker().is_some()
}

/// Gives each series of a panel the look that the series of its id and label has in an earlier
/// panel. The panel's other series make way. What the user chose for a series stays.
pub(super) fn follow(earlier: &[DraftPanel], panel: &mut DraftPanel) {
    let known = || earlier.iter().flat_map(|panel| panel.panel.layers());
    // A layer with no points is a key in the legend, which explains the patterns of its own panel.
    let is_listed = |layer: &Layer| {
        !layer.label().is_empty() && !layer.is_labelled_beside() && layer.points().next().is_some()
    };
    let model = |layer: &Layer| {
        let is_same = |other: &&Layer| (other.id(), other.label()) == (layer.id(), layer.label());
        known()
            .filter(|other| is_listed(other))
            .find(is_same)
            .filter(|_| is_listed(layer))
            .map(Layer::look)
    };
    let Some(inks) = exchange_of_inks(panel.panel.layers(), model, known()) else { return };
    let styled = panel.styled.clone();
    let is_free = |layer: &Layer| !styled.iter().any(|id| id == layer.id());
    let adopted = |layer: &Layer| {
        let (own, model) = (layer.look(), model(layer)?);
        let look = if is_free(layer) { own.resembling(model) } else { own };
        Some(look.with_ink(if let Ink::Custom(_) = own.ink() { own.ink() } else { model.ink() }))
    };
    let pattern = |look: Look| (look.dash(), look.marker());
    let layers = panel.panel.layers();
    let new_pattern =
        |layer: &Layer| adopted(layer).map(pattern).filter(|&new| new != pattern(layer.look()));
    let claimed: Vec<_> = layers.iter().filter_map(new_pattern).collect();
    let mut taken: Vec<Look> = layers.iter().map(|it| adopted(it).unwrap_or(it.look())).collect();
    panel.change_layers(|layer| {
        let look = adopted(&layer).unwrap_or_else(|| {
            let new_ink = inks.iter().find(|(old, _)| *old == layer.look().ink());
            let mut look = new_ink.map_or(layer.look(), |&(_, new)| layer.look().with_ink(new));
            if is_free(&layer) && is_listed(&layer) && claimed.contains(&pattern(look)) {
                look = look.distinct_from(&taken);
                taken.push(look);
            }
            look
        });
        layer.with_look(look)
    });
}

/// Each ink of the palette that is to be replaced in these layers, with its replacement. A band thus
/// follows its curves. None if all the layers already look like their models.
fn exchange_of_inks<'a>(
    layers: &[Layer],
    model: impl Fn(&Layer) -> Option<Look>,
    known: impl Iterator<Item = &'a Layer>,
) -> Option<Vec<(Ink, Ink)>> {
    let pairs = layers.iter().filter_map(|layer| Some((layer.look(), model(layer)?)));
    pairs.clone().find(|&(own, model)| own.resembling(model) != own)?;
    let mut inks: Vec<(Ink, Ink)> = pairs.map(|(own, model)| (own.ink(), model.ink())).collect();
    let mut used: Vec<Ink> = known.map(|layer| layer.look().ink()).collect();
    used.extend(layers.iter().map(|layer| layer.look().ink()));
    for (_, wanted) in inks.clone() {
        if inks.iter().all(|&(old, _)| old != wanted) {
            inks.push((wanted, first_unused(&used)));
            used.push(first_unused(&used));
        }
    }
    inks.retain(|(old, _)| matches!(old, Ink::Palette(_)));
    Some(inks)
}
