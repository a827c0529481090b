//! How a series looks, in terms that hold for any page size and for greyscale.

use crate::scene::Colour;

/// From the colour-blind-safe palettes of M. Okabe and K. Ito, and of P. Tol.
const PALETTE: [u32; 16] = [
    0x0072b2, 0xcc3311, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933,
    0x117733, 0xaa4499, 0x555555, 0x44aa99, 0xcc6677, 0xddcc77, 0x88ccee,
];
const GREYS: [u8; 4] = [0, 70, 105, 35];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ink {
    Black,
    Palette(usize),
}

impl Ink {
    pub const BLUE: Self = Self::Palette(0);
    pub const RED: Self = Self::Palette(1);
    pub const GREEN: Self = Self::Palette(2);

    pub(crate) fn colour(self, greyscale: bool) -> Colour {
        match self {
            Self::Black => Colour::BLACK,
            Self::Palette(index) if greyscale => Colour::grey(GREYS[index % GREYS.len()]),
            Self::Palette(index) => Colour::hex(PALETTE[index % PALETTE.len()]),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dash {
    Solid,
    Dashed,
    /// Dashes and dots in turn.
    Chain,
    Dotted,
    LongDashed,
}

impl Dash {
    /// Lengths on and off, in ems.
    pub fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[0.45, 0.22],
            Self::Chain => &[0.65, 0.2, 0.12, 0.2],
            Self::Dotted => &[0.12, 0.16],
            Self::LongDashed => &[0.8, 0.35],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Symbol {
    Circle,
    Square,
    TriangleUp,
    Diamond,
    TriangleDown,
}

/// Which points of a series get a marker.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Marked {
    /// Each, drawn small.
    Every,
    /// Each that leaves the line visible after the one before.
    Apart,
    /// A few along the line, just to tell it from the others.
    Few,
    Last,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Marker {
    pub symbol: Symbol,
    pub filled: bool,
    pub at: Marked,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    /// Only its markers, if it has any.
    Points,
    /// The weight is a share of the usual line width.
    Line { dash: Dash, weight: f64 },
    /// The polygon of its points.
    Area { opacity: f64 },
    /// The width is in the units of the x axis.
    Bars { width: f64 },
    /// From its first point to its last, with a head at each end.
    Arrow,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub ink: Ink,
    pub form: Form,
    pub marker: Option<Marker>,
}

impl Look {
    /// A series that is only written to the CSV.
    pub const UNSEEN: Self = Self::new(Ink::Black, Form::Points);
    /// The Shannon limit, where it is a reference line.
    pub const LIMIT: Self =
        Self::new(Ink::Black, Form::Line { dash: Dash::LongDashed, weight: 0.7 });

    pub const fn new(ink: Ink, form: Form) -> Self {
        Self { ink, form, marker: None }
    }

    pub fn line(ink: Ink, dash: Dash) -> Self {
        Self::new(ink, Form::Line { dash, weight: 1.0 })
    }

    pub fn thin(ink: Ink, dash: Dash) -> Self {
        Self::new(ink, Form::Line { dash, weight: 0.6 })
    }

    pub fn marked(self, symbol: Symbol, filled: bool, at: Marked) -> Self {
        Self { marker: Some(Marker { symbol, filled, at }), ..self }
    }

    /// One of a family of curves, each of which differs from the rest without its colour.
    pub fn curve(index: usize) -> Self {
        Self::family(index, &[Dash::Solid, Dash::Dashed, Dash::Chain, Dash::Dotted])
    }

    /// Likewise, beside a solid reference curve.
    pub fn broken_curve(index: usize) -> Self {
        Self::family(index, &[Dash::Dashed, Dash::Chain, Dash::Dotted])
    }

    /// One of a family of sequences, with a marker at each step.
    pub fn steps(index: usize) -> Self {
        let dash = if index < 10 { Dash::Solid } else { Dash::Dashed };
        Self::thin(Ink::Palette(index), dash).numbered_marker(index, Marked::Apart)
    }

    /// A line of one point would be invisible, so it becomes a marker that needs no colour.
    pub fn for_one_point(self) -> Self {
        let point = Self { form: Form::Points, ..self };
        match (self.form, self.marker.filter(|marker| marker.at != Marked::Few), self.ink) {
            (Form::Line { .. }, Some(_), _) => point,
            (Form::Line { .. }, None, Ink::Palette(index)) => {
                point.numbered_marker(index, Marked::Apart)
            }
            (Form::Line { .. }, None, Ink::Black) => {
                point.marked(Symbol::TriangleDown, false, Marked::Apart)
            }
            _ => self,
        }
    }

    fn family(index: usize, dashes: &[Dash]) -> Self {
        let line = Self::line(Ink::Palette(index), dashes[index % dashes.len()]);
        index
            .checked_sub(dashes.len())
            .map_or(line, |extra| line.numbered_marker(extra, Marked::Few))
    }

    fn numbered_marker(self, index: usize, at: Marked) -> Self {
        use Symbol::{Circle, Diamond, Square, TriangleDown, TriangleUp};
        self.marked(
            [Circle, Square, TriangleUp, Diamond, TriangleDown][index % 5],
            index / 5 != 1,
            at,
        )
    }
}
