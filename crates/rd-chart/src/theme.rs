use crate::{Colour, ColourMap, Ink};

/// The colours that suit a light or a dark page.
struct Scheme {
    foreground: Colour,
    background: Colour,
    /// It starts with blue, red and green, which recipes ask for by name.
    palette: [u32; 16],
    /// What stands in for the palette in greyscale. None is so faint that a thin line fades.
    greys: [u8; 4],
    /// The shares of the foreground in the grid, a diagram's edges and a legend's box.
    faint: [f64; 3],
    /// The share of its ink that an area gets beyond what it asks for. A pale tint is lost on a
    /// dark page.
    shading: f64,
}

/// Its palette is from the colour-blind-safe ones of M. Okabe and K. Ito, and of P. Tol.
const LIGHT: Scheme = Scheme {
    foreground: Colour::BLACK,
    background: Colour::WHITE,
    palette: [
        0x0072b2, 0xcc3311, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933,
        0x117733, 0xaa4499, 0x555555, 0x44aa99, 0xcc6677, 0xddcc77, 0x88ccee,
    ],
    greys: [0, 70, 105, 35],
    faint: [0.122, 0.275, 0.452],
    shading: 0.0,
};

/// Each curve keeps its hue, but is light enough to stand out as well as text must. Neither
/// extreme is used: white on black glares from a projector.
const DARK: Scheme = Scheme {
    foreground: Colour::grey(236),
    background: Colour::hex(0x1c1e22),
    palette: [
        0x56b4f5, 0xff8252, 0x3fd6a4, 0xf5a3d0, 0xffcf4d, 0xb5e6ff, 0xa496ff, 0xf0648c, 0xbbcc33,
        0x74cf6a, 0xd982e8, 0xaaaaaa, 0x7fe0d6, 0xffb3b3, 0xeee2a0, 0x8fb0e0,
    ],
    greys: [236, 180, 145, 210],
    faint: [0.14, 0.36, 0.42],
    shading: 0.07,
};

/// What is behind a chart, in every format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// Whatever the chart is placed on.
    Transparent,
    /// This colour.
    Solid(Colour),
}

/// Every colour on a page comes from its theme. The default is black on white, with a grid.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Theme {
    dark: Option<bool>,
    background: Option<Background>,
    /// An array, so that a theme is `Copy`. The colours come first.
    palette: [Option<Colour>; Theme::MAX_PALETTE],
    greyscale: bool,
    hides_grid: bool,
}

impl Theme {
    /// The most colours in a palette.
    pub const MAX_PALETTE: usize = 24;

    /// The same theme for a dark or a light page. Unless this is said, the background decides.
    #[must_use]
    pub fn with_dark(self, dark: bool) -> Self {
        Self { dark: Some(dark), ..self }
    }

    /// The same theme on another background.
    #[must_use]
    pub fn with_background(self, background: Background) -> Self {
        Self { background: Some(background), ..self }
    }

    /// The same theme with these colours for its curves, in turn: the first [`Self::MAX_PALETTE`]
    /// of them. With none, it has its own again.
    #[must_use]
    pub fn with_palette(self, colours: &[Colour]) -> Self {
        Self { palette: std::array::from_fn(|index| colours.get(index).copied()), ..self }
    }

    /// The same theme with or without colour.
    #[must_use]
    pub fn with_greyscale(self, greyscale: bool) -> Self {
        Self { greyscale, ..self }
    }

    /// The same theme with or without grid lines.
    #[must_use]
    pub fn with_grid_lines(self, shown: bool) -> Self {
        Self { hides_grid: !shown, ..self }
    }

    /// Whether it is for a dark page.
    pub fn is_dark(&self) -> bool {
        self.dark.unwrap_or(match self.background {
            Some(Background::Solid(colour)) => {
                DARK.foreground.contrast(colour) > LIGHT.foreground.contrast(colour)
            }
            _ => false,
        })
    }

    /// Whether only greys are used.
    pub fn is_greyscale(&self) -> bool {
        self.greyscale
    }

    /// Of text, frames and ticks.
    pub fn foreground(&self) -> Colour {
        self.scheme().foreground
    }

    /// Of the page, and of whatever hides what lies under it: a legend, a hollow marker.
    /// A transparent page is taken to lie on the theme's usual colour.
    pub fn background(&self) -> Colour {
        self.printed(match self.background {
            Some(Background::Solid(colour)) => colour,
            _ => self.scheme().background,
        })
    }

    /// How it differs from the default theme, in a few words for each setting.
    pub fn differences(&self) -> Vec<String> {
        let palette: Vec<String> = self.palette.iter().flatten().map(Colour::to_string).collect();
        let settings = [
            self.greyscale.then(|| "greyscale".into()),
            self.is_dark().then(|| "dark".into()),
            self.background.map(|background| match background {
                Background::Transparent => "transparent".into(),
                Background::Solid(colour) => format!("on {colour}"),
            }),
            (!palette.is_empty()).then(|| format!("palette {}", palette.join(" "))),
            self.hides_grid.then(|| "no grid lines".into()),
        ];
        settings.into_iter().flatten().collect()
    }

    /// What the page is filled with, unless it is transparent.
    pub(crate) fn paper(&self) -> Option<Colour> {
        (self.background != Some(Background::Transparent)).then(|| self.background())
    }

    pub(crate) fn colour(&self, ink: Ink) -> Colour {
        let Scheme { palette, greys, .. } = self.scheme();
        match ink {
            Ink::Foreground => self.foreground(),
            Ink::Palette(index) if self.greyscale => Colour::grey(greys[index % greys.len()]),
            Ink::Palette(index) => {
                let own = self.palette.iter().flatten();
                let own = index.checked_rem(own.count()).and_then(|index| self.palette[index]);
                own.unwrap_or(Colour::hex(palette[index % palette.len()]))
            }
            Ink::Custom(colour) => self.printed(colour),
        }
    }

    /// An ink for text: as near to it as stands out from the page by the 4.5 that WCAG 2 asks.
    pub(crate) fn legible(&self, ink: Ink) -> Colour {
        let mixes = (0..10)
            .map(|tenths| self.foreground().over(self.colour(ink), f64::from(tenths) / 10.0));
        let mut legible = mixes.filter(|mix| mix.contrast(self.background()) >= 4.5);
        legible.next().unwrap_or(self.foreground())
    }

    /// The colour of a heat map at a share of the way up its colour bar.
    pub(crate) fn heat(&self, map: ColourMap, share: f64) -> Colour {
        if self.greyscale { ColourMap::Grey } else { map }.at(share)
    }

    /// A translucent fill, as strong as this page needs it.
    pub(crate) fn shading(&self, fill: Colour) -> Colour {
        Colour { opacity: (fill.opacity + self.scheme().shading).clamp(0.0, 1.0), ..fill }
    }

    /// Of the grid, if there is one.
    pub(crate) fn grid(&self) -> Option<Colour> {
        (!self.hides_grid).then(|| self.faint(0))
    }

    /// Of the edges of a diagram.
    pub(crate) fn edge(&self) -> Colour {
        self.faint(1)
    }

    /// Of the box around a legend.
    pub(crate) fn border(&self) -> Colour {
        self.faint(2)
    }

    fn faint(&self, level: usize) -> Colour {
        self.foreground().over(self.background(), self.scheme().faint[level])
    }

    fn printed(&self, colour: Colour) -> Colour {
        if self.greyscale { Colour::grey(colour.luma().round() as u8) } else { colour }
    }

    fn scheme(&self) -> &'static Scheme {
        if self.is_dark() { &DARK } else { &LIGHT }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// WCAG 2 asks 4.5 of text.
    #[test]
    fn every_curve_stands_out_from_a_dark_page_as_text_must() {
        for greyscale in [false, true] {
            let theme = Theme::default().with_dark(true).with_greyscale(greyscale);
            for index in 0..16 {
                let contrast = theme.colour(Ink::Palette(index)).contrast(theme.background());
                assert!(contrast > 4.5, "{index}: {contrast}");
            }
        }
    }

    #[test]
    fn a_pale_ink_is_darkened_for_text_and_a_dark_one_is_kept() {
        let theme = Theme::default();
        let sky = theme.legible(Ink::Palette(5));
        assert!(sky.contrast(Colour::WHITE) >= 4.5 && sky.rgb[2] > 2 * sky.rgb[0]);
        assert_eq!(theme.legible(Ink::BLUE), theme.colour(Ink::BLUE));
    }

    #[test]
    fn a_background_chooses_the_theme_unless_one_is_named() {
        let on = |rgb| Theme::default().with_background(Background::Solid(Colour::hex(rgb)));
        assert!(on(0x003366).is_dark() && !on(0xfffff0).is_dark());
        assert!(!on(0x003366).with_dark(false).is_dark());
    }

    #[test]
    fn a_palette_repeats() {
        let colours = [0x1b9e77, 0xd95f02].map(Colour::hex);
        let theme = Theme::default().with_palette(&colours);
        assert_eq!([2, 3].map(|index| theme.colour(Ink::Palette(index))), colours);
    }
}
