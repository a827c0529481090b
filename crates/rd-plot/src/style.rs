/// The column width and type size of a venue.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Three quarters of a 6.5 in text block, or all of it, in 10 pt type.
    #[default]
    Article,
    /// A 3.5 in column, or both at 7.16 in, in 8 pt type and with no title.
    Ieee,
    /// A 10 in slide of 16:9, in 20 pt type.
    Slides,
}

impl Preset {
    /// The name of each preset.
    pub const NAMES: &[&str] = &["article", "ieee", "slides"];

    /// The preset of this name.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Article, Self::Ieee, Self::Slides].into_iter().find(|preset| preset.name() == name)
    }

    /// Its name in a config.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// In inches.
    pub(crate) fn width(self, full: bool) -> f64 {
        match (self, full) {
            (Self::Article, false) => 4.875,
            (Self::Article, true) => 6.5,
            (Self::Ieee, false) => 3.5,
            (Self::Ieee, true) => 7.16,
            (Self::Slides, _) => 10.0,
        }
    }

    /// The height that the venue asks for at this width, if it has one.
    pub(crate) fn height(self, width: f64) -> Option<f64> {
        (self == Self::Slides).then_some(width * 9.0 / 16.0)
    }

    /// In points.
    pub(crate) fn type_size(self) -> f64 {
        match self {
            Self::Article => 10.0,
            Self::Ieee => 8.0,
            Self::Slides => 20.0,
        }
    }
}

/// How all the figures of a set look.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    preset: Preset,
    greyscale: bool,
}

impl Style {
    /// The preset, in colour.
    pub fn new(preset: Preset) -> Self {
        Self { preset, greyscale: false }
    }

    /// The same style with or without colour.
    #[must_use]
    pub fn with_greyscale(self, greyscale: bool) -> Self {
        Self { greyscale, ..self }
    }

    /// The preset.
    pub fn preset(self) -> Preset {
        self.preset
    }

    /// Whether only greys are used.
    pub fn is_greyscale(self) -> bool {
        self.greyscale
    }
}
