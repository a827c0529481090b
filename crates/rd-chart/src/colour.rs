use std::fmt;

/// A colour in sRGB.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour {
    pub(crate) rgb: [u8; 3],
    pub(crate) opacity: f64,
}

// An opacity is never NaN.
impl Eq for Colour {}

/// Each line is a name of CSS Color 4 and its colour.
const NAMED: &str = include_str!("css_colours.txt");

/// As `#rrggbb`.
impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Colour {
    pub(crate) const BLACK: Self = Self::grey(0);
    pub(crate) const WHITE: Self = Self::grey(255);

    pub(crate) const fn grey(level: u8) -> Self {
        Self { rgb: [level; 3], opacity: 1.0 }
    }

    /// The colour `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        let [_, rgb @ ..] = rgb.to_be_bytes();
        Self { rgb, opacity: 1.0 }
    }

    /// Reads `#rrggbb`, `#rgb` or a CSS name such as `teal`, in any case.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let named = Self::table().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let digits = named.map_or(text, |(_, hex)| hex).strip_prefix('#')?;
        let digits: Vec<u32> = digits.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
        match digits.len() {
            3 => Some(Self::hex(digits.iter().fold(0, |rgb, digit| (rgb << 8) | (digit * 0x11)))),
            6 => Some(Self::hex(digits.iter().fold(0, |rgb, digit| (rgb << 4) | digit))),
            _ => None,
        }
    }

    /// The CSS names.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::table().map(|(name, _)| name)
    }

    fn table() -> impl Iterator<Item = (&'static str, &'static str)> {
        NAMED.lines().filter_map(|line| line.split_once(' '))
    }

    /// The contrast ratio of WCAG 2: from 1 for equally light colours to 21 for black and white.
    pub fn contrast(self, other: Self) -> f64 {
        let [a, b] = [self, other].map(|colour| {
            let [red, green, blue] = colour.rgb.map(|level| match f64::from(level) / 255.0 {
                dim if dim <= 0.04045 => dim / 12.92,
                level => ((level + 0.055) / 1.055).powf(2.4),
            });
            0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
        });
        a.max(b) / a.min(b)
    }

    /// What this colour, with its opacity, looks like on top of `under`.
    pub(crate) fn on(self, under: Self) -> Self {
        let mix = |channel: usize| {
            let (top, bottom) = (f64::from(self.rgb[channel]), f64::from(under.rgb[channel]));
            (bottom + (top - bottom) * self.opacity).round() as u8
        };
        Self { rgb: [0, 1, 2].map(mix), opacity: 1.0 }
    }

    /// `share` of this colour, and the rest of `under`.
    pub(crate) fn over(self, under: Self, share: f64) -> Self {
        let mix = |channel: usize| {
            let (top, bottom) = (i16::from(self.rgb[channel]), i16::from(under.rgb[channel]));
            (bottom + (f64::from(top - bottom) * share) as i16) as u8
        };
        Self { rgb: [0, 1, 2].map(mix), ..self }
    }

    /// How light it looks, from 0 to 255, by the weights of ITU-R BT.601.
    pub(crate) fn luma(self) -> f64 {
        let [red, green, blue] = self.rgb.map(f64::from);
        0.299 * red + 0.587 * green + 0.114 * blue
    }

    /// Black or white, whichever reads better on it.
    pub(crate) fn contrasting(self) -> Self {
        if self.luma() > 140.0 { Self::BLACK } else { Self::WHITE }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_is_read_as_css_reads_it() {
        for (text, hex) in [("#7B3294", "#7b3294"), ("#1af", "#11aaff"), (" Teal", "#008080")] {
            assert_eq!(Colour::parse(text).unwrap().to_string(), hex);
        }
        for text in ["", "#", "#12345", "#+12345", "7b3294", "#12345678", "#ééé", "transparent"]
        {
            assert_eq!(Colour::parse(text), None, "{text}");
        }
        assert_eq!(Colour::names().filter_map(Colour::parse).count(), 148);
    }
}
