use crate::parameters::{Parameters, Values};
use crate::recipe::Recipe;
use crate::{Error, Key};

/// A kind of figure: what it shows, and the keys that vary it.
#[derive(Debug, Clone, Copy)]
pub struct Kind {
    name: &'static str,
    summary: &'static str,
    full_width: bool,
    slow: bool,
    takes_panels: bool,
    has_picture: bool,
    keys: fn() -> Vec<Key>,
    recipe: fn(&Values) -> Result<Box<dyn Recipe>, Error>,
}

impl Kind {
    pub(crate) const fn new<R: Parameters + Recipe + 'static>(
        name: &'static str,
        summary: &'static str,
    ) -> Self {
        let recipe = |values: &Values| Ok(Box::new(R::read(values)?) as Box<dyn Recipe>);
        Self {
            name,
            summary,
            full_width: false,
            slow: false,
            takes_panels: false,
            has_picture: true,
            keys: R::keys,
            recipe,
        }
    }

    /// The same kind, as wide as the text of a page and not as one column.
    pub(crate) const fn full_width(self) -> Self {
        Self { full_width: true, ..self }
    }

    /// The same kind, started before the others in a run.
    pub(crate) const fn slow(self) -> Self {
        Self { slow: true, ..self }
    }

    pub(crate) const fn taking_panels(self) -> Self {
        Self { takes_panels: true, ..self }
    }

    pub(crate) const fn without_picture(self) -> Self {
        Self { has_picture: false, ..self }
    }

    /// Whether it can be drawn. Only [`Self::VALUE`] cannot.
    pub fn has_picture(self) -> bool {
        self.has_picture
    }

    /// Whether its panels are other figures, from [`Edits::with_panel`](crate::Edits::with_panel).
    pub fn takes_panels(self) -> bool {
        self.takes_panels
    }

    /// Its name in a config.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it shows, in a few plain words.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Its own keys. If it has a picture, it also takes [`Figure::common_keys`](crate::Figure::common_keys).
    pub fn keys(self) -> Vec<Key> {
        (self.keys)()
    }

    pub(crate) fn is_full_width(self) -> bool {
        self.full_width
    }

    pub(crate) fn is_slow(self) -> bool {
        self.slow
    }

    pub(crate) fn recipe(self, values: &Values) -> Result<Box<dyn Recipe>, Error> {
        (self.recipe)(values)
    }
}
