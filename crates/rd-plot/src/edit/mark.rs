//! `[[figure.NAME.mark]]`: a labelled point, an upright or level line, or a shaded span.

use rd_chart::{Dash, Ink, Layer, Look, Marker, Shape, Symbol};

use super::axes::Side;
use super::look::LookEdit;
use super::{panel_key, plot};
use crate::compose::Draft;
use crate::parameters::{Field, Parameters, Values, parameters};
use crate::{Domain, Error, Key, Mistake, Value};

pub(crate) const MARK: &str = "mark";
pub(crate) const TEXT_AT: &str = "text_at";

parameters! {
    #[derive(Debug, Clone)]
    struct Place {
        x: Option<Vec<f64>> = Key::new(
            "x",
            "The x of a point. Without `y` it makes an upright line, and two numbers make a shaded span",
            Domain::Span,
        ),
        y: Option<Vec<f64>> = Key::new(
            "y",
            "The y of a point. Without `x` it makes a level line, and two numbers make a shaded span",
            Domain::Span,
        ),
        text: Option<String> = Key::new("text", "The mark's label: text with $math$", Domain::Label),
        text_at: Option<(f64, f64)> =
            Key::new(TEXT_AT, "The x and y at which the text stands, with an arrow to the mark", Domain::Point),
        panel: Option<String> = panel_key("The letter of the mark's panel; by default the first"),
        side: Option<Side> = Side::key(),
    }
}

impl Field for (f64, f64) {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let [Some(Value::List(pair))] = values else { return None };
        Some(Ok((*pair.first()?, *pair.last()?)))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub(crate) values: Values,
    place: Place,
    shape: Shape,
    look: LookEdit,
}

impl Mark {
    pub(crate) fn keys() -> Vec<Key> {
        [Place::keys(), LookEdit::keys()].concat()
    }

    pub(crate) fn new(settings: &[(&str, Value)]) -> Result<Self, Vec<Mistake>> {
        let values = Values::check("a mark", &Self::keys(), settings)?;
        let (place, look) = (values.read::<Place>()?, values.read::<LookEdit>()?);
        let refusal = |key, message| Err(vec![Mistake::new(key, message)]);
        let shape = match [&place.x, &place.y].map(|numbers| numbers.as_ref().map_or(0, Vec::len)) {
            [0, 0] => return refusal("", "needs `x`, `y` or both"),
            [1, 2] => {
                return refusal("x", "must be two numbers or be left out, because `y` is a span");
            }
            [2, 1] => {
                return refusal("y", "must be two numbers or be left out, because `x` is a span");
            }
            [1, 0] => Shape::Upright,
            [0, 1] => Shape::Level,
            [1, 1] => Shape::Curve,
            _ if look.chooses_a_marker() => {
                return refusal("marker", "cannot go with a span, which has no points");
            }
            [x, y] => Shape::Span { in_x: x > 0, in_y: y > 0 },
        };
        if place.text_at.is_some() && place.text.is_none() {
            return refusal(TEXT_AT, "needs a `text` to put there");
        }
        Ok(Self { values, place, shape, look })
    }

    /// The id of its layer. Marks are numbered from 1.
    pub(crate) fn id(number: usize) -> String {
        format!("{MARK}.{number}")
    }

    pub(crate) fn apply(&self, number: usize, draft: &mut Draft) -> Result<(), Mistake> {
        let Place { x, y, text, text_at, panel, side } = &self.place;
        let is_span = matches!(self.shape, Shape::Span { .. });
        let panel = &mut plot(draft, panel.as_deref())?.panel;
        // A hollow dot and an outline show on any colour of a heat map.
        let is_on_colours = panel.layers().iter().any(|layer| layer.as_heat_map().is_some());
        let dot = Marker::new(Symbol::Circle).with_fill(!is_on_colours);
        let look = match self.shape {
            Shape::Curve => Look::new(Ink::Foreground).with_marker(dot),
            _ if is_span && is_on_colours => Look::thin(Ink::Foreground, Dash::Solid),
            _ if is_span => Look::new(Ink::Foreground),
            _ => Look::thin(Ink::Foreground, Dash::Dotted),
        };
        // A line or a span does not use its other coordinate, and 1 has a place on any axis.
        let [xs, ys] =
            [x, y].map(|numbers| numbers.as_deref().unwrap_or(&[1.0]).iter().copied().cycle());
        let points = xs.zip(ys).take(if is_span { 2 } else { 1 });
        let layer = Layer::new(Self::id(number), self.look.apply(look, 1), points)
            .with_shape(self.shape)
            .on_right_axis(*side == Some(Side::Right))
            .annotation();
        let text = text.clone().unwrap_or_default();
        let layer = match *text_at {
            Some(at) => layer.labelled_at(text, at),
            None => layer.labelled_beside(text),
        };
        if let Some(layers) = panel.layers_mut() {
            layers.insert(if is_span { 0 } else { layers.len() }, layer);
        }
        Ok(())
    }
}
