//! `[figure.NAME.series.ID]`: a change to a series, or a new one.

use rd_chart::{Dash, Look, Marker};

use super::look::LookEdit;
use super::{Data, LETTERS, panel_key, plot, verbatim};
use crate::compose::{Draft, DraftPanel, looks, unused_ink};
use crate::parameters::{Parameters, Values, parameters};
use crate::recipe::axes::ANYTHING;
use crate::{Domain, Key, Problem, Value};

pub(crate) const SERIES: &str = "series";
const LABEL: &str = "label";
const MAX_ID: usize = 64;
/// A cloud of more points than this gets small markers.
const MANY_POINTS: usize = 200;

parameters! {
    #[derive(Debug, Clone)]
    struct Listing {
        label: Option<String> =
            Key::new(LABEL, "Its entry in the legend; false for none", Domain::Label),
        show: Option<bool> =
            Key::new("show", "False leaves it out of the picture and the CSV", Domain::Switch),
        panel: Option<String> =
            panel_key("Its panel: by default the first for a new series, and each for any other"),
    }
}

#[derive(Debug, Clone)]
pub(crate) struct SeriesEdit {
    pub(crate) id: String,
    pub(crate) values: Values,
    pub(crate) data: Option<Data>,
    listing: Listing,
    look: LookEdit,
}

impl SeriesEdit {
    pub(crate) fn keys() -> Vec<Key> {
        [Listing::keys(), LookEdit::keys()].concat()
    }

    pub(crate) fn new(
        id: &str,
        settings: &[(&str, Value)],
        data: Option<Data>,
    ) -> Result<Self, Vec<Problem>> {
        let values = Values::check("a series", &Self::keys(), settings)?;
        let (listing, look) = (values.read::<Listing>()?, values.read()?);
        if data.is_some() {
            if id.trim().is_empty() || id.chars().count() > MAX_ID || id.contains(char::is_control)
            {
                let message = format!("must have an id of 1 to {MAX_ID} printable characters");
                return Err(vec![Problem::new("", message)]);
            }
            if listing.label.is_none() && verbatim(id).is_none() {
                return Err(vec![Problem::new(
                    LABEL,
                    "is needed, because the fonts cannot draw the id",
                )]);
            }
        }
        Ok(Self { id: id.into(), values, data, listing, look })
    }

    /// Adds its data to the draft, or changes the layers of its id.
    pub(crate) fn apply(&self, draft: &mut Draft) -> Result<(), Problem> {
        let (ids, letter) = (draft.ids(), self.listing.panel.as_deref());
        match &self.data {
            Some(_) if ids.contains(&self.id) => {
                let message =
                    "cannot replace a series that the figure computes; give yours another id";
                return Err(Problem::new("data", message));
            }
            Some(data) => self.add(data, plot(draft, letter)?),
            None if !ids.contains(&self.id) => {
                let message = "is no series of this figure, and has no `data` to make a new one";
                return Err(Problem::new("", message).with_choices(ids));
            }
            None => {}
        }
        let mut is_found = false;
        for panel in self.panels(draft) {
            is_found |= panel.panel.layers().iter().any(|layer| layer.id() == self.id);
            panel.styled.extend(self.look.chooses_a_pattern().then(|| self.id.clone()));
            panel.named.extend(self.listing.label.as_ref().map(|_| self.id.clone()));
            panel.change_layers(|layer| {
                if layer.id() != self.id {
                    return layer;
                }
                let look = self.look.apply(layer.look(), layer.points().count());
                let label = self.listing.label.clone().unwrap_or_else(|| layer.label().into());
                layer.with_look(look).labelled(label)
            });
        }
        if is_found { Ok(()) } else { Err(Problem::new(super::PANEL, "has no such series")) }
    }

    /// Removes its layers, if it is not to be shown, and any band that they bound.
    pub(crate) fn hide(&self, draft: &mut Draft) {
        for panel in self.panels(draft).filter(|_| self.listing.show == Some(false)) {
            if let Some(layers) = panel.panel.layers_mut() {
                layers.retain(|layer| layer.id() != self.id && !layer.needs(&self.id));
            }
        }
    }

    fn panels<'a>(&self, draft: &'a mut Draft) -> impl Iterator<Item = &'a mut DraftPanel> {
        let is_meant = |letter: &str| self.listing.panel.as_ref().is_none_or(|own| own == letter);
        let panels = LETTERS.iter().zip(&mut draft.panels);
        panels.filter(move |(letter, _)| is_meant(letter)).map(|(_, panel)| panel)
    }

    /// In a colour and a pattern that no other layer has.
    fn add(&self, data: &Data, panel: &mut DraftPanel) {
        let is_blank = panel.measures == Some([ANYTHING; 2]);
        let Some(plot) = panel.panel.plot_mut() else { return };
        let (ink, taken) = (unused_ink(plot.layers().iter()), looks(plot.layers().iter()));
        let look = if self.look.asks_for_a_line() {
            let line = Look::line(ink, Dash::Solid);
            if self.look.chooses_a_pattern() { line } else { line.distinct_from(&taken) }
        } else {
            // Against markers on lines too, which a bare one of the same shape would pass for.
            let markers: Vec<Look> = taken.iter().map(|look| look.with_line(None)).collect();
            let marker = Marker::numbered(0);
            let is_cloud = data.layer.points().count() > MANY_POINTS;
            let look = Look::new(ink).with_marker(if is_cloud { marker.small() } else { marker });
            if self.look.chooses_a_marker() { look } else { look.distinct_from(&markers) }
        };
        let label = verbatim(&self.id.replace('_', " ")).unwrap_or_default();
        plot.layers_mut()
            .push(data.layer.clone().prefixed(&self.id).with_look(look).labelled(label));
        for (axis, name) in plot.axes_mut().into_iter().zip(&data.names) {
            if is_blank && axis.label().is_empty() {
                *axis = axis.clone().labelled(verbatim(name).unwrap_or_default());
            }
        }
        panel.named.push(self.id.clone());
        panel.given.push(self.id.clone());
    }
}
