//! `[figure.NAME.series.ID]`: a change to a series, or a new one.

use rd_chart::{AxisId, Dash, Layer, Look, Marker};

use super::axes::{Side, View};
use super::between::{self, BETWEEN, Between};
use super::formula::{self, Curve, FORMULA};
use super::look::{LookEdit, MOST_ON_A_LINE};
use super::{Data, LETTERS, is_of_a_member, is_within, panel_key, plot, verbatim};
use crate::compose::{Draft, DraftPanel, looks, unused_ink};
use crate::parameters::{Parameters, Values, choices, parameters};
use crate::recipe::axes::ANYTHING;
use crate::{Domain, Key, Mistake, Value};

pub(crate) const SERIES: &str = "series";
const LABEL: &str = "label";
const INTERVAL: &str = "interval";
const DATA: &str = "data";
const GROUP: &str = "group";
const MAX_ID: usize = 64;
/// A cloud of more points than this gets small markers.
const MANY_POINTS: usize = 200;

parameters! {
    #[derive(Debug, Clone)]
    struct Listing {
        label: Option<String> =
            Key::new(LABEL, "The series' entry in the legend; false for none", Domain::Label),
        show: Option<bool> =
            Key::new("show", "False leaves the series out of the picture and the CSV", Domain::Switch),
        panel: Option<String> = panel_key(
            "The letter of a panel. By default a new series goes in the first, and a change applies in all",
        ),
        formula: Option<String> = formula::key(),
        side: Option<Side> = Side::key(),
        interval: Option<Interval> = Key::new(
            INTERVAL,
            "Whether the intervals in y are drawn as error bars or as one shaded band",
            Domain::Choice(INTERVALS),
        ),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Interval {
    Bars,
    Band,
}

choices!(const INTERVALS: Interval = {
    "bars" => Interval::Bars,
    "band" => Interval::Band,
});

#[derive(Debug, Clone)]
pub(crate) struct SeriesEdit {
    pub(crate) id: String,
    pub(crate) values: Values,
    pub(crate) data: Option<Data>,
    between: Between,
    listing: Listing,
    look: LookEdit,
}

/// Applies the edits in their order, but that one waits for the series that it names.
pub(crate) fn apply_all(edits: &[SeriesEdit], draft: &mut Draft, view: View) -> Vec<Mistake> {
    let (shadings, others): (Vec<_>, Vec<_>) =
        edits.iter().partition(|edit| edit.between.is_given());
    let (formulas, others): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|edit| edit.listing.formula.is_some());
    let (mut mistakes, mut waiting) = (Vec::new(), Vec::new());
    let mut apply = |edit: &SeriesEdit, draft: &mut Draft| {
        mistakes.extend(edit.apply(draft, view).map_err(|it| it.within(SERIES, &edit.id)).err());
    };
    for edit in others {
        if edit.is_new() || draft.ids().contains(&edit.id) {
            apply(edit, draft);
        } else {
            waiting.push(edit);
        }
    }
    formulas.into_iter().chain(waiting).for_each(|edit| apply(edit, draft));
    draft.panels.iter_mut().for_each(between::follow_edges);
    shadings.into_iter().for_each(|edit| apply(edit, draft));
    mistakes.extend(edits.iter().filter_map(|edit| edit.check_group_names(edits).err()));
    mistakes
}

impl SeriesEdit {
    pub(crate) fn keys() -> Vec<Key> {
        [Listing::keys(), LookEdit::keys(), Between::keys()].concat()
    }

    pub(crate) fn new(
        id: &str,
        settings: &[(&str, Value)],
        data: Option<Data>,
    ) -> Result<Self, Vec<Mistake>> {
        let values = Values::check("a series", &Self::keys(), settings)?;
        let (between, listing, look) = (values.read()?, values.read()?, values.read()?);
        let edit = Self { id: id.into(), values, data, between, listing, look };
        edit.check().map_err(|mistake| vec![mistake]).map(|()| edit)
    }

    /// Whether it makes a series, and does not change one.
    fn is_new(&self) -> bool {
        self.data.is_some() || self.between.is_given() || self.listing.formula.is_some()
    }

    /// The names of its data's groups.
    fn groups(&self) -> impl Iterator<Item = &String> {
        self.data.iter().flat_map(|data| &data.parts).filter_map(|(name, _)| name.as_ref())
    }

    fn check(&self) -> Result<(), Mistake> {
        self.between.check()?;
        let (id, groups) = (&self.id, self.groups().count());
        let is_unfit = |name: &str| {
            name.trim().is_empty()
                || name.chars().count() > MAX_ID
                || name.contains(char::is_control)
        };
        let (key, message) = if self.listing.formula.is_some()
            && (self.data.is_some() || self.between.is_given())
        {
            (
                FORMULA,
                "cannot go with `data` or `between`; for a formula of columns, write it as `y`"
                    .into(),
            )
        } else if self.between.is_given() && self.data.is_some() {
            (BETWEEN, "cannot go with `data`; give the shading a table of its own".into())
        } else if self.between.is_given() && self.listing.side.is_some() {
            (
                Side::KEY,
                "cannot go with `between`: a shading is on the axis of its two series".into(),
            )
        } else if self.is_new() && is_unfit(id) {
            ("", format!("must have an id of 1 to {MAX_ID} printable characters"))
        } else if self.is_new()
            && groups == 0
            && self.listing.label.is_none()
            && verbatim(id).is_none()
        {
            (LABEL, "is needed, because the fonts cannot draw the id".into())
        } else if groups > Data::MAX_GROUPS {
            (
                GROUP,
                format!(
                    "names a column with {groups} different values; the limit is {}",
                    Data::MAX_GROUPS
                ),
            )
        } else if let Some(name) = self.groups().find(|name| is_unfit(name)) {
            let name: String = name.chars().take(MAX_ID).collect();
            (
                GROUP,
                format!(
                    "names a column with the value {name:?}; each must have 1 to {MAX_ID} printable characters"
                ),
            )
        } else {
            return Ok(());
        };
        Err(Mistake::new(key, message))
    }

    /// A group whose name the fonts cannot draw needs a label from one of `all` the edits.
    fn check_group_names(&self, all: &[Self]) -> Result<(), Mistake> {
        let ids = self.groups().filter(|name| verbatim(name).is_none());
        let is_labelled = |id: &String| {
            self.listing.label.as_deref() == Some("")
                || all.iter().any(|edit| edit.id == *id && edit.listing.label.is_some())
        };
        ids.map(|name| format!("{}/{name}", self.id)).find(|id| !is_labelled(id)).map_or(
            Ok(()),
            |id| {
                let message = format!(
                    "has a value that the fonts cannot draw; give the series {id:?} a `label`"
                );
                Err(Mistake::new(GROUP, message).within(SERIES, &self.id))
            },
        )
    }

    /// Adds its series to the draft if it is new, and then changes the layers of its id.
    fn apply(&self, draft: &mut Draft, view: View) -> Result<(), Mistake> {
        let (ids, letter) = (draft.ids(), self.listing.panel.as_deref());
        let is_taken = ids.contains(&self.id)
            || self.groups().any(|name| ids.contains(&format!("{}/{name}", self.id)));
        match &self.data {
            _ if self.is_new() && is_taken => {
                let message =
                    "cannot replace a series that the figure already has; give yours another id";
                return Err(Mistake::new(
                    if self.data.is_some() {
                        DATA
                    } else if self.between.is_given() {
                        BETWEEN
                    } else {
                        FORMULA
                    },
                    message,
                ));
            }
            Some(data) => self.add(data, plot(draft, letter)?),
            None if self.listing.formula.is_some() => {
                let warnings = self.add_formula(plot(draft, letter)?, view)?;
                draft.warnings.extend(warnings.into_iter().map(|it| it.within(SERIES, &self.id)));
            }
            None if self.is_new() => {
                self.between.add(&self.id, &self.own_label(), letter, draft)?
            }
            None if !ids.iter().any(|id| is_within(id, &self.id)) => {
                let message = "is not a series of this figure; to add a new one, give it `data` or a `formula`";
                return Err(Mistake::new("", message).with_choices(ids));
            }
            None => {}
        }
        let has_own_row = draft.ids().contains(&self.id);
        let (is_meant, mut changed) = (self.meant(draft), Vec::new());
        for panel in self.panels(draft) {
            let first = changed.len();
            panel.change_layers(|layer| {
                if !is_meant(layer.id()) {
                    return layer;
                }
                changed.push((layer.id().to_owned(), layer.has_y_intervals()));
                // Of a family, only the row in the legend takes the label.
                let kept = (has_own_row && layer.id() != self.id).then(|| layer.label().to_owned());
                let layer = self.changed(layer);
                if let Some(label) = kept { layer.labelled(label) } else { layer }
            });
            let ids = || changed[first..].iter().map(|(id, _)| id.clone());
            panel.styled.extend(ids().filter(|_| self.look.chooses_a_pattern()));
            panel.named.extend(ids().filter(|_| self.listing.label.is_some()));
        }
        if changed.is_empty() {
            Err(Mistake::new(super::PANEL, "names a panel that does not have this series"))
        } else if self.listing.interval.is_some()
            && changed.iter().all(|(_, has_intervals)| !has_intervals)
        {
            Err(Mistake::new(INTERVAL, "needs data with `lower` and `upper`, or with `error`"))
        } else {
            Ok(())
        }
    }

    /// Tells the ids that it is about: its own and a family's members', or else all those of the
    /// group of that name.
    fn meant(&self, draft: &Draft) -> impl Fn(&str) -> bool + '_ {
        let is_group = !draft.ids().contains(&self.id);
        move |id| {
            if is_group {
                is_within(id, &self.id)
            } else {
                id == self.id || is_of_a_member(id, &self.id)
            }
        }
    }

    fn changed(&self, mut layer: Layer) -> Layer {
        let Listing { label, side, interval, .. } = &self.listing;
        let label = match (label.as_deref(), layer.label()) {
            (None, own) => own.to_owned(),
            (Some(label), _) if label.is_empty() || layer.id() == self.id => label.to_owned(),
            // The members of a group keep what tells them apart.
            (Some(_), "") => String::new(),
            (Some(label), own) => format!("{label}, {own}"),
        };
        if let Some(side) = side {
            layer = layer.on_right_axis(*side == Side::Right);
        }
        if let Some(interval) = interval {
            layer = layer.with_band(*interval == Interval::Band);
        }
        let look = self.look.apply(layer.look(), layer.points().count());
        layer.with_look(look).labelled(label)
    }

    /// Removes its layers, if it is not to be shown, and any band that they bound.
    pub(crate) fn hide(&self, draft: &mut Draft) {
        if self.listing.show != Some(false) {
            return;
        }
        let is_meant = self.meant(draft);
        let gone: Vec<String> = draft.ids().into_iter().filter(|id| is_meant(id)).collect();
        for layers in self.panels(draft).filter_map(|panel| panel.panel.layers_mut()) {
            layers.retain(|layer| gone.iter().all(|id| layer.id() != id && !layer.needs(id)));
        }
    }

    fn panels<'a>(&self, draft: &'a mut Draft) -> impl Iterator<Item = &'a mut DraftPanel> {
        let is_meant = |letter: &str| self.listing.panel.as_ref().is_none_or(|own| own == letter);
        let panels = LETTERS.iter().zip(&mut draft.panels);
        panels.filter(move |(letter, _)| is_meant(letter)).map(|(_, panel)| panel)
    }

    /// The label of a new series that is given none.
    fn own_label(&self) -> String {
        verbatim(&self.id.replace('_', " ")).unwrap_or_default()
    }

    fn add(&self, data: &Data, panel: &mut DraftPanel) {
        let is_blank = panel.measures == Some([ANYTHING; 2]);
        let Some(plot) = panel.panel.plot_mut() else { return };
        // A bare number in a legend would not say what it counts.
        let are_numbers = self.groups().all(|name| name.parse::<f64>().is_ok_and(f64::is_finite));
        let column = verbatim(&data.grouped_by).filter(|column| are_numbers && !column.is_empty());
        let prefix = column.map_or(String::new(), |column| format!("{column} = "));
        for (name, layer) in &data.parts {
            let (id, label) = match name {
                Some(name) => (
                    format!("{}/{name}", self.id),
                    verbatim(name).map(|name| prefix.clone() + &name),
                ),
                None => (self.id.clone(), Some(self.own_label())),
            };
            let mut look = self.new_look(plot.layers(), layer.points().count());
            // One group has one colour in all the series that have it, such as its rate and its time.
            let is_namesake = |other: &&Layer| {
                let group = other.id().split_once('/').map(|(_, group)| group);
                name.is_some()
                    && group == name.as_deref()
                    && panel.given.iter().any(|id| id == other.id())
            };
            if let Some(other) = plot.layers().iter().find(is_namesake) {
                look = look.with_ink(other.look().ink());
            }
            let layer =
                layer.clone().prefixed(&id).with_look(look).labelled(label.unwrap_or_default());
            plot.layers_mut().push(layer);
            panel.named.push(id.clone());
            panel.given.push(id);
        }
        let y = if self.listing.side == Some(Side::Right) { AxisId::Right } else { AxisId::Y };
        for (id, name) in [AxisId::X, y].into_iter().zip(&data.names) {
            let axis = plot.axis_mut(id);
            if (is_blank || id == AxisId::Right) && axis.label().is_empty() {
                *axis = axis.clone().labelled(verbatim(name).unwrap_or_default());
            }
        }
    }

    /// Returns the warnings of its curves.
    fn add_formula(&self, panel: &mut DraftPanel, view: View) -> Result<Vec<Mistake>, Mistake> {
        let (text, mut warnings) =
            (self.listing.formula.as_deref().unwrap_or_default(), Vec::new());
        let curves = formula::curves(text, panel, view)?;
        let Some(layers) = panel.panel.layers_mut() else { return Ok(warnings) };
        for Curve { prefix, label, layer, warning } in curves {
            let label = match (prefix.is_empty(), &self.listing.label) {
                (true, _) => self.own_label(),
                (false, None) => format!("{}, {label}", self.own_label()),
                (false, Some(_)) => label,
            };
            // A member's curve has the ink of that member's other series.
            let is_kin = |other: &&Layer| {
                !prefix.is_empty() && format!("{}/", other.id()).starts_with(&prefix)
            };
            let mut look = self.new_look(layers, layer.points().count());
            look = layers.iter().find(is_kin).map_or(look, |kin| look.with_ink(kin.look().ink()));
            let id = prefix.clone() + &self.id;
            layers.push(layer.prefixed(&id).with_look(look).labelled(label));
            panel.named.push(id.clone());
            panel.given.push(id);
            warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
        }
        Ok(warnings)
    }

    /// A colour and a pattern that none of the `others` has, for a series of so many points.
    fn new_look(&self, others: &[Layer], points: usize) -> Look {
        let (ink, taken) = (unused_ink(others.iter()), looks(others.iter()));
        let is_curve =
            self.listing.interval == Some(Interval::Band) || self.listing.formula.is_some();
        let has_line = self.look.asks_for_a_line() || (is_curve && !self.look.chooses_a_pattern());
        let line = Look::line(ink, Dash::Solid);
        if has_line && !self.look.chooses_a_pattern() {
            return line.distinct_from(&taken);
        }
        // Groups that are given one line have only their markers to differ by.
        if has_line && (self.groups().nth(1).is_none() || self.look.chooses_a_marker()) {
            return line;
        }
        let marker = match Marker::numbered(0) {
            marker if has_line && points > MOST_ON_A_LINE => marker.few(),
            marker if points > MANY_POINTS => marker.small(),
            marker => marker,
        };
        // Against markers on lines too, which a bare one of the same shape would pass for.
        let markers: Vec<Look> = taken.iter().map(|look| look.with_line(None)).collect();
        let look = Look::new(ink).with_marker(marker);
        let look = if self.look.chooses_a_marker() { look } else { look.distinct_from(&markers) };
        look.with_line(has_line.then_some(Dash::Solid))
    }
}
