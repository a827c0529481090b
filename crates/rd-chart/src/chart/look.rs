//! How a layer looks, in terms that hold for any page size and any theme.

use super::{Marker, Marking, Symbol};
use crate::Colour;
use crate::geometry::Em;

/// A layer's colour, which the page's [`Theme`](crate::Theme) makes definite.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Ink {
    /// That of text.
    Foreground,
    /// One of the theme's palette, which repeats.
    Palette(usize),
    /// This colour, or its grey in greyscale.
    Custom(Colour),
}

impl Ink {
    /// The first of the usual palette.
    pub const BLUE: Self = Self::Palette(0);
    /// The second.
    pub const RED: Self = Self::Palette(1);
    /// The third.
    pub const GREEN: Self = Self::Palette(2);
}

/// The pattern of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dash {
    /// Unbroken.
    Solid,
    /// Short dashes.
    Dashed,
    /// Dashes and dots in turn.
    DashDot,
    /// Dots.
    Dotted,
    /// Long dashes, for a reference line.
    LongDashed,
}

impl Dash {
    /// Lengths on and off.
    pub(crate) fn pattern(self) -> &'static [Em] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[Em(0.45), Em(0.22)],
            Self::DashDot => &[Em(0.65), Em(0.2), Em(0.12), Em(0.2)],
            Self::Dotted => &[Em(0.12), Em(0.16)],
            Self::LongDashed => &[Em(0.8), Em(0.35)],
        }
    }
}

/// The width of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Width {
    /// A share of the usual width, which follows the type size.
    Weight(f64),
    Points(f64),
}

/// A layer's ink, line and marker.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub(crate) ink: Ink,
    pub(crate) line: Option<Dash>,
    pub(crate) width: Width,
    pub(crate) marker: Option<Marker>,
}

impl Look {
    /// No line and no marker. That is all an area or a bar needs; a curve is then only in the CSV.
    pub const fn new(ink: Ink) -> Self {
        Self { ink, line: None, width: Width::Weight(1.0), marker: None }
    }

    /// A line of the usual width.
    pub const fn line(ink: Ink, dash: Dash) -> Self {
        Self::new(ink).with_line(Some(dash))
    }

    /// A thinner line.
    pub const fn thin(ink: Ink, dash: Dash) -> Self {
        Self::line(ink, dash).with_weight(0.6)
    }

    /// One of a family of curves, each of which differs from the rest without its colour.
    pub fn curve(index: usize) -> Self {
        Self::family(index, &[Dash::Solid, Dash::Dashed, Dash::DashDot, Dash::Dotted])
    }

    /// Likewise, beside a solid reference curve.
    pub fn broken_curve(index: usize) -> Self {
        Self::family(index, &[Dash::Dashed, Dash::DashDot, Dash::Dotted])
    }

    /// One of a family of sequences, with a marker at each step.
    pub fn steps(index: usize) -> Self {
        let dash = if index < 10 { Dash::Solid } else { Dash::Dashed };
        Self::thin(Ink::Palette(index), dash).with_marker(Marker::numbered(index).apart())
    }

    /// The same look in another ink.
    #[must_use]
    pub const fn with_ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    /// The same look with another line, or none.
    #[must_use]
    pub const fn with_line(self, line: Option<Dash>) -> Self {
        Self { line, ..self }
    }

    /// The same look, with a line of this share of the usual width.
    #[must_use]
    pub const fn with_weight(self, weight: f64) -> Self {
        Self { width: Width::Weight(weight), ..self }
    }

    /// The same look, with a line this many points wide on any page.
    #[must_use]
    pub const fn with_width(self, points: f64) -> Self {
        Self { width: Width::Points(points), ..self }
    }

    /// The same look with another marker, or none.
    #[must_use]
    pub fn with_marker(self, marker: impl Into<Option<Marker>>) -> Self {
        Self { marker: marker.into(), ..self }
    }

    /// Its ink.
    pub fn ink(self) -> Ink {
        self.ink
    }

    /// The pattern of its line, if it has one.
    pub fn dash(self) -> Option<Dash> {
        self.line
    }

    /// Its marker, if it has one.
    pub fn marker(self) -> Option<Marker> {
        self.marker
    }

    /// This look with the ink of `other`, and with its dash and its symbol where both have one.
    #[must_use]
    pub fn resembling(self, other: Self) -> Self {
        let marker = self.marker.map(|own| match other.marker {
            Some(other) => own.with_symbol(other.symbol).with_fill(other.filled),
            None => own,
        });
        Self { ink: other.ink, line: self.line.and(other.line).or(self.line), marker, ..self }
    }

    /// This look, or else the nearest that differs from each of `others` without its colour.
    /// If there is none, it is one that differs from them with its colour.
    #[must_use]
    pub fn distinct_from(self, others: &[Self]) -> Self {
        const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dashed, Dash::DashDot, Dash::Dotted];
        let own = DASHES.iter().position(|&dash| Some(dash) == self.line).unwrap_or(0);
        let dashed = |step: usize| self.with_line(self.line.map(|_| DASHES[(own + step) % 4]));
        // Another dash, and the other fill with it: the symbol may say what the layer is.
        let near = (1..8).map(|step| {
            let flips = (step + step / 4) % 2 == 1;
            let marker = self.marker.filter(|_| self.line.is_some());
            let flipped = marker.map(|marker| marker.with_fill(marker.filled != flips));
            dashed(step).with_marker(flipped.or(self.marker))
        });
        let far = (0..4).flat_map(|step| {
            Marker::every().map(move |other| {
                let marker = self.marker.unwrap_or(other.few());
                dashed(step).with_marker(marker.with_symbol(other.symbol).with_fill(other.filled))
            })
        });
        let clashes = |look: &Self| {
            let alike = others.iter().filter(|other| other.pattern() == look.pattern());
            (alike.clone().filter(|other| other.ink == look.ink).count(), alike.count())
        };
        [self].into_iter().chain(near).chain(far).min_by_key(clashes).unwrap_or(self)
    }

    /// What is left of it without colour.
    pub(crate) fn pattern(self) -> (Option<Dash>, Option<(Symbol, bool)>) {
        (self.line, self.marker.map(|marker| (marker.symbol, marker.filled)))
    }

    /// A line of one point would be invisible, so it becomes a marker that needs no colour.
    pub(crate) fn for_one_point(self) -> Self {
        let own = self.marker.filter(|marker| marker.at != Marking::Few);
        let marker = own.unwrap_or(match self.ink {
            Ink::Palette(index) => Marker::numbered(index),
            _ => Marker::new(Symbol::TriangleDown).with_fill(false),
        });
        if self.line.is_some() { self.with_line(None).with_marker(marker) } else { self }
    }

    fn family(index: usize, dashes: &[Dash]) -> Self {
        let marker = index.checked_sub(dashes.len()).map(|extra| Marker::numbered(extra).few());
        Self::line(Ink::Palette(index), dashes[index % dashes.len()]).with_marker(marker)
    }
}
