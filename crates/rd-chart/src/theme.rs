use crate::{Colour, Ink};

/// From the colour-blind-safe palettes of M. Okabe and K. Ito, and of P. Tol.
const PALETTE: [u32; 16] = [
    0x0072b2, 0xcc3311, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933,
    0x117733, 0xaa4499, 0x555555, 0x44aa99, 0xcc6677, 0xddcc77, 0x88ccee,
];
/// What stands in for the palette in greyscale. None is so pale that a thin line fades in print.
const GREYS: [u8; 4] = [0, 70, 105, 35];

/// Every colour on a page comes from its theme.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Theme {
    greyscale: bool,
}

impl Theme {
    /// The same theme with or without colour.
    #[must_use]
    pub fn with_greyscale(self, greyscale: bool) -> Self {
        Self { greyscale }
    }

    pub(crate) fn colour(&self, ink: Ink) -> Colour {
        match ink {
            Ink::Foreground => self.foreground(),
            Ink::Palette(index) if self.greyscale => Colour::grey(GREYS[index % GREYS.len()]),
            Ink::Palette(index) => Colour::hex(PALETTE[index % PALETTE.len()]),
            Ink::Custom(colour) if self.greyscale => Colour::grey(colour.luma() as u8),
            Ink::Custom(colour) => colour,
        }
    }

    /// Of text, frames and ticks.
    pub(crate) fn foreground(&self) -> Colour {
        Colour::BLACK
    }

    /// Of the page, and of whatever hides what lies under it: a legend, a hollow marker.
    pub(crate) fn background(&self) -> Colour {
        Colour::WHITE
    }

    /// Of the grid.
    pub(crate) fn grid(&self) -> Colour {
        Colour::grey(224)
    }

    /// Of the edges of a diagram.
    pub(crate) fn edge(&self) -> Colour {
        Colour::grey(185)
    }

    /// Of the box around a legend.
    pub(crate) fn border(&self) -> Colour {
        Colour::grey(140)
    }
}
