//! The symbols that stand on a layer's points.

use crate::geometry::{Em, Point};

/// The outline of a marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol {
    /// ○
    Circle,
    /// □
    Square,
    /// △
    TriangleUp,
    /// ◇
    Diamond,
    /// ▽
    TriangleDown,
    /// ×, which has no inside to fill.
    Cross,
    /// +, which has none either.
    Plus,
    /// ◁
    TriangleLeft,
    /// ▷
    TriangleRight,
    /// ⬠
    Pentagon,
}

/// The form of a symbol, in units of the marker's radius. Each is scaled to look as large as the circle.
pub(crate) enum Form {
    Disc,
    /// Its corners, clockwise on the page.
    Polygon(Vec<Point>),
    /// Two lines that cross.
    Arms([[Point; 2]; 2]),
}

impl Symbol {
    pub(crate) fn form(self) -> Form {
        let corner = |size: f64, degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            Point::new(size * cos, size * sin)
        };
        let regular = |sides: u8, size: f64, first: f64| {
            let degrees = (0..sides).map(|side| first + 360.0 * f64::from(side) / f64::from(sides));
            Form::Polygon(degrees.map(|degrees| corner(size, degrees)).collect())
        };
        let arms = |ends: [(f64, f64); 2]| {
            Form::Arms(ends.map(|(x, y)| [Point::new(-x, -y), Point::new(x, y)]))
        };
        match self {
            Self::Circle => Form::Disc,
            Self::Square => regular(4, 1.2, 45.0),
            Self::Diamond => regular(4, 1.2, 0.0),
            Self::TriangleUp => regular(3, 1.3, -90.0),
            Self::TriangleDown => regular(3, 1.3, 90.0),
            Self::TriangleLeft => regular(3, 1.3, 180.0),
            Self::TriangleRight => regular(3, 1.3, 0.0),
            Self::Pentagon => regular(5, 1.15, -90.0),
            Self::Cross => arms([(1.0, 1.0), (-1.0, 1.0)]),
            Self::Plus => arms([(1.3, 0.0), (0.0, 1.3)]),
        }
    }
}

/// Which points of a layer get a marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Marking {
    Each,
    Apart,
    Few,
    Distinct,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum MarkerSize {
    Small,
    Usual,
    Large,
    /// From side to side.
    Points(f64),
}

/// A symbol, and the points that get it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Marker {
    pub(crate) symbol: Symbol,
    pub(crate) filled: bool,
    pub(crate) size: MarkerSize,
    pub(crate) at: Marking,
}

impl Marker {
    /// Filled, on each point.
    pub const fn new(symbol: Symbol) -> Self {
        Self { symbol, filled: true, size: MarkerSize::Usual, at: Marking::Each }
    }

    /// One of ten markers that differ without colour. None is a hollow circle, which is kept for
    /// [an open end](super::Layer::with_open_end).
    pub fn numbered(index: usize) -> Self {
        use Symbol::{Circle, Cross, Diamond, Square, TriangleDown, TriangleUp};
        let filled = [Circle, Square, TriangleUp, Diamond, TriangleDown];
        match index % 10 {
            index @ ..5 => Self::new(filled[index]),
            9 => Self::new(Cross),
            index => Self::new(filled[index - 4]).with_fill(false),
        }
    }

    /// The same marker with another symbol.
    #[must_use]
    pub const fn with_symbol(self, symbol: Symbol) -> Self {
        Self { symbol, ..self }
    }

    /// The same marker, this many points across on any page.
    #[must_use]
    pub const fn with_size(self, points: f64) -> Self {
        Self { size: MarkerSize::Points(points), ..self }
    }

    /// The same marker on each point.
    #[must_use]
    pub const fn each(self) -> Self {
        Self { at: Marking::Each, ..self }
    }

    /// Whether it stands on each point.
    pub fn is_on_each(self) -> bool {
        self.at == Marking::Each
    }

    /// The same marker, filled or hollow.
    #[must_use]
    pub const fn with_fill(self, filled: bool) -> Self {
        Self { filled, ..self }
    }

    /// The same marker, small enough for points that lie close.
    #[must_use]
    pub const fn small(self) -> Self {
        Self { size: MarkerSize::Small, ..self }
    }

    /// The same marker, large enough for a point that stands alone.
    #[must_use]
    pub const fn large(self) -> Self {
        Self { size: MarkerSize::Large, ..self }
    }

    /// The same marker, left off points that are too near the last one to show the line.
    #[must_use]
    pub const fn apart(self) -> Self {
        Self { at: Marking::Apart, ..self }
    }

    /// The same marker on only a few points, just to tell its line from the others.
    #[must_use]
    pub const fn few(self) -> Self {
        Self { at: Marking::Few, ..self }
    }

    /// The same marker, only on points whose x lies clear of both neighbours'. A dense stretch is
    /// then a plain line. If that line would look like another, it gets [a few](Self::few) instead.
    #[must_use]
    pub const fn where_distinct(self) -> Self {
        Self { at: Marking::Distinct, ..self }
    }

    /// Whether it stands only [where the points are distinct](Self::where_distinct).
    pub fn is_only_where_distinct(self) -> bool {
        self.at == Marking::Distinct
    }

    /// In points, for type of this size.
    pub(crate) fn radius(self, type_size: f64) -> f64 {
        match self.size {
            MarkerSize::Small => Em(0.15).at(type_size),
            MarkerSize::Usual => Em(0.21).at(type_size),
            MarkerSize::Large => Em(0.27).at(type_size),
            MarkerSize::Points(across) => across / 2.0,
        }
    }

    /// All that differ without colour, but for the hollow circle.
    pub(super) fn every() -> impl Iterator<Item = Self> {
        let solid = [Symbol::TriangleLeft, Symbol::TriangleRight, Symbol::Pentagon].map(Self::new);
        let hollow = solid.map(|marker| marker.with_fill(false));
        (0..10).map(Self::numbered).chain([Self::new(Symbol::Plus)]).chain(solid).chain(hollow)
    }
}
