//! The keys of a figure's title, note and size.

use crate::compose::Draft;
use crate::parameters::{Field, parameters};
use crate::{Domain, Error, Key, Value};

pub(crate) const WIDTH: &str = "width";
pub(crate) const HEIGHT: &str = "height";

const INCHES: Domain = Domain::Number(1.0, 40.0);

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct Presentation {
        pub(crate) title: Option<Wording> = Key::new(
            "title",
            "The title: text with $math$, false for none, or true for the figure's own",
            Domain::Title,
        ),
        note: Option<Wording> = Key::new(
            "note",
            "Text under the figure, in place of the remarks that rdfig adds; false for none",
            Domain::Title,
        ),
        pub(crate) width: Option<f64> = Key::new(WIDTH, "The printed width, in inches", INCHES),
        pub(crate) height: Option<f64> = Key::new(HEIGHT, "The printed height, in inches", INCHES),
        pub(crate) full_width: Option<bool> = Key::new(
            "full_width",
            "True to span the whole page, false to fill one column; the preset gives both widths",
            Domain::Switch,
        ),
    }
}

/// What becomes of a text that the figure has of its own.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Wording {
    Kept,
    /// An empty string removes the text.
    Replaced(String),
}

impl Field for Wording {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match values {
            [Some(Value::Switch(true))] => Some(Ok(Self::Kept)),
            [Some(Value::Switch(false))] => Some(Ok(Self::Replaced(String::new()))),
            [Some(Value::Text(text))] => Some(Ok(Self::Replaced(text.clone()))),
            _ => None,
        }
    }
}

impl Presentation {
    pub(crate) fn apply(&self, draft: &mut Draft) {
        for panel in &mut draft.panels {
            if let Some(Wording::Replaced(note)) = &self.note {
                panel.notes =
                    Vec::from_iter(Some(note.clone()).filter(|note| !note.trim().is_empty()));
                panel.is_note_chosen = true;
                panel.change_layers(|layer| layer.with_caveat(""));
            }
        }
        draft.chosen_title = self.title.as_ref().map(|title| match title {
            Wording::Kept => draft.title.text(),
            Wording::Replaced(title) => title.clone(),
        });
    }
}
