/// A colour in sRGB.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour {
    pub(crate) rgb: [u8; 3],
    pub(crate) opacity: f64,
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
