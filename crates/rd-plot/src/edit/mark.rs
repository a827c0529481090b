//! `[[figure.NAME.mark]]`: a labelled point, or an upright or level line.

use rd_chart::{Dash, Ink, Layer, Look, Marker, Shape, Symbol};

use super::look::LookEdit;
use super::{Data, panel_key, plot};
use crate::compose::Draft;
use crate::parameters::{Parameters, Values, parameters};
use crate::{Domain, Key, Problem, Value};

pub(crate) const MARK: &str = "mark";
const ANYWHERE: Domain = Domain::Number(-Data::LARGEST, Data::LARGEST);

parameters! {
    #[derive(Debug, Clone)]
    struct Place {
        x: Option<f64> = Key::new("x", "Where it is; alone, it makes an upright line", ANYWHERE),
        y: Option<f64> = Key::new("y", "Where it is; alone, it makes a level line", ANYWHERE),
        text: Option<String> = Key::new("text", "Its label: text with $math$", Domain::Label),
        panel: Option<String> = panel_key("Its panel; by default the first"),
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub(crate) values: Values,
    place: Place,
    look: LookEdit,
}

impl Mark {
    pub(crate) fn keys() -> Vec<Key> {
        [Place::keys(), LookEdit::keys()].concat()
    }

    pub(crate) fn new(settings: &[(&str, Value)]) -> Result<Self, Vec<Problem>> {
        let values = Values::check("a mark", &Self::keys(), settings)?;
        let (place, look) = (values.read::<Place>()?, values.read()?);
        if place.x.is_none() && place.y.is_none() {
            return Err(vec![Problem::new("", "needs `x`, `y` or both")]);
        }
        Ok(Self { values, place, look })
    }

    /// The id of its layer. Marks are numbered from 1.
    pub(crate) fn id(number: usize) -> String {
        format!("{MARK}.{number}")
    }

    pub(crate) fn apply(&self, number: usize, draft: &mut Draft) -> Result<(), Problem> {
        let Place { x, y, text, panel } = &self.place;
        let line = Look::thin(Ink::Foreground, Dash::Dotted);
        let (shape, look) = match (x, y) {
            (Some(_), None) => (Shape::Upright, line),
            (None, _) => (Shape::Level, line),
            _ => {
                (Shape::Curve, Look::new(Ink::Foreground).with_marker(Marker::new(Symbol::Circle)))
            }
        };
        // A line does not use its other coordinate, and 1 has a place on any axis.
        let point = (x.unwrap_or(1.0), y.unwrap_or(1.0));
        let layer = Layer::new(Self::id(number), self.look.apply(look, 1), [point])
            .with_shape(shape)
            .annotation()
            .labelled_beside(text.clone().unwrap_or_default());
        let layers = plot(draft, panel.as_deref())?.panel.layers_mut();
        layers.into_iter().for_each(|layers| layers.push(layer.clone()));
        Ok(())
    }
}
