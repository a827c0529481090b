use rd_chart::{POINTS_PER_INCH, Page, Theme, Typeface};

/// The size and type that suit a venue.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Three quarters of a 6.5 in text block, or all of it, in 10 pt Computer Modern.
    #[default]
    Article,
    /// One column of IEEEtran or both, in 8 pt Times and with no title.
    Ieee,
    /// A picture of 16:9 to fill a slide, 10 in wide and in 20 pt sans.
    Slides,
    /// The text area of a beamer frame under its title, in 9 pt sans.
    Beamer,
    /// One column of acmart's `sigconf` or both, in 8 pt Times and with no title.
    Acm,
    /// The text width of llncs, in 9 pt Computer Modern and with no title.
    Lncs,
    /// The text width of LaTeX's `article` with its own margins, in 10 pt Computer Modern.
    Plain,
}

/// What a preset stands for.
struct Venue {
    /// Of an ordinary figure and of a wide one, in inches.
    widths: [f64; 2],
    /// In points.
    type_size: f64,
    typeface: Typeface,
    /// A journal's figures have captions instead.
    has_titles: bool,
}

/// What is left of a 16:9 beamer frame, the lower kind, under a title of one line: in TeX points.
/// Of the common themes, metropolis leaves the least.
const BEAMER_HEIGHT: f64 = 194.0;

/// TeX's points in inches, rounded down so that a figure is never a hair wider than its column.
fn inches(tex_points: f64) -> f64 {
    (tex_points / 72.27 * POINTS_PER_INCH * 100.0).floor() / 100.0 / POINTS_PER_INCH
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Self] = &[
        Self::Article,
        Self::Ieee,
        Self::Slides,
        Self::Beamer,
        Self::Acm,
        Self::Lncs,
        Self::Plain,
    ];
    /// The name of each preset.
    pub const NAMES: &[&str] = &["article", "ieee", "slides", "beamer", "acm", "lncs", "plain"];

    /// The preset of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|preset| preset.name() == name)
    }

    /// Its name in a config.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The widths in TeX points are each class's `\columnwidth` and `\textwidth`.
    fn venue(self) -> Venue {
        use Typeface::{Modern, Sans, Times};
        let (widths, type_size, typeface, has_titles) = match self {
            Self::Article => ([4.875, 6.5], 10.0, Modern, true),
            Self::Ieee => ([252.0, 516.0].map(inches), 8.0, Times, false),
            Self::Slides => ([10.0; 2], 20.0, Sans, true),
            // That of 4:3, which is the default and the narrower.
            Self::Beamer => ([307.289_87; 2].map(inches), 9.0, Sans, true),
            // The class is set in Libertine, to which Times is the nearest.
            Self::Acm => ([241.147_49, 506.295].map(inches), 8.0, Times, false),
            Self::Lncs => ([347.123_54; 2].map(inches), 9.0, Modern, false),
            Self::Plain => ([345.0; 2].map(inches), 10.0, Modern, true),
        };
        Venue { widths, type_size, typeface, has_titles }
    }

    /// In inches.
    pub(crate) fn width(self, full: bool) -> f64 {
        self.venue().widths[usize::from(full)]
    }

    /// The height that the venue asks for at this width, if it has one.
    pub(crate) fn height(self, width: f64) -> Option<f64> {
        match self {
            Self::Slides => Some(width * 9.0 / 16.0),
            Self::Beamer => Some(inches(BEAMER_HEIGHT)),
            _ => None,
        }
    }

    /// In points. A beamer frame is a small page, which the projector enlarges: this is its `\tiny`.
    pub(crate) fn least_type_size(self) -> f64 {
        if self == Self::Beamer { 6.0 } else { Page::LEAST_IN_PRINT }
    }

    /// Whether a figure has its title unless it says otherwise.
    pub(crate) fn has_titles(self) -> bool {
        self.venue().has_titles
    }
}

/// How all the figures of a set look: a preset, and what is changed in it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    preset: Preset,
    typeface: Option<Typeface>,
    /// In hundredths of a point, so that a style is `Eq`.
    type_size: Option<u16>,
    theme: Theme,
}

impl Style {
    /// The least and the greatest type size, in points.
    pub const TYPE_SIZES: (f64, f64) = (5.0, 72.0);

    /// The preset, in colour.
    pub fn new(preset: Preset) -> Self {
        Self { preset, ..Self::default() }
    }

    /// The same style with or without colour.
    #[must_use]
    pub fn with_greyscale(self, greyscale: bool) -> Self {
        self.with_theme(self.theme.with_greyscale(greyscale))
    }

    /// The same style in another typeface than the preset's.
    #[must_use]
    pub fn with_typeface(self, typeface: Typeface) -> Self {
        Self { typeface: Some(typeface), ..self }
    }

    /// The same style with titles and axis labels of this many points, or of the nearest within
    /// [`Self::TYPE_SIZES`]. NaN gives the preset's size.
    #[must_use]
    pub fn with_type_size(self, points: f64) -> Self {
        let hundredths = 100.0 * points.clamp(Self::TYPE_SIZES.0, Self::TYPE_SIZES.1);
        Self { type_size: hundredths.is_finite().then_some(hundredths.round() as u16), ..self }
    }

    /// The same style in other colours. The theme also says whether they are greys.
    #[must_use]
    pub fn with_theme(self, theme: Theme) -> Self {
        Self { theme, ..self }
    }

    /// The preset.
    pub fn preset(self) -> Preset {
        self.preset
    }

    /// Whether only greys are used.
    pub fn is_greyscale(self) -> bool {
        self.theme.is_greyscale()
    }

    /// The typeface.
    pub fn typeface(self) -> Typeface {
        self.typeface.unwrap_or(self.preset.venue().typeface)
    }

    /// The size of titles and axis labels, in points.
    pub fn type_size(self) -> f64 {
        self.type_size.map_or(self.preset.venue().type_size, |size| f64::from(size) / 100.0)
    }

    /// The colours.
    pub fn theme(self) -> Theme {
        self.theme
    }

    /// As a picture's description has it: "ieee style, greyscale".
    pub(crate) fn description(self) -> String {
        let plain = Self::new(self.preset);
        let mut parts = vec![format!("{} style", self.preset.name())];
        parts.extend((self.typeface() != plain.typeface()).then(|| self.typeface().name().into()));
        parts.extend(
            (self.type_size() != plain.type_size()).then(|| format!("{} pt", self.type_size())),
        );
        parts.extend(self.theme.differences());
        parts.join(", ")
    }
}
