//! The keys with which a series or a mark is given its look.

use rd_chart::{Colour, Dash, Ink, Look, Marker, Symbol};

use crate::parameters::{Field, choices, parameters};
use crate::{Domain, Error, Key, Value};

/// More markers than this along a line would hide it.
pub(super) const MOST_ON_A_LINE: usize = 60;

parameters! {
    #[derive(Debug, Clone)]
    pub(super) struct LookEdit {
        colour: Option<Colour> =
            Key::new("colour", "The colour: a CSS name such as \"teal\", or \"#7b3294\"", Domain::Colour),
        line: Option<Line> = Key::new("line", "The pattern of the line", Domain::Choice(LINES)),
        line_width: Option<f64> =
            Key::new("line_width", "The width of the line, in points", Domain::Number(0.1, 6.0)),
        marker: Option<Outline> =
            Key::new("marker", "The symbol on the points", Domain::Choice(MARKERS)),
        marker_size: Option<f64> =
            Key::new("marker_size", "The width of a marker, in points", Domain::Number(0.5, 20.0)),
        filled: Option<bool> = Key::new("filled", "False for hollow markers", Domain::Switch),
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Line(Option<Dash>);

choices!(const LINES: Line = {
    "solid" => Line(Some(Dash::Solid)),
    "dashed" => Line(Some(Dash::Dashed)),
    "dotted" => Line(Some(Dash::Dotted)),
    "dash-dot" => Line(Some(Dash::DashDot)),
    "long-dashed" => Line(Some(Dash::LongDashed)),
    "none" => Line(None),
});

#[derive(Debug, Clone, Copy)]
pub(super) struct Outline(Option<Symbol>);

choices!(const MARKERS: Outline = {
    "circle" => Outline(Some(Symbol::Circle)),
    "square" => Outline(Some(Symbol::Square)),
    "diamond" => Outline(Some(Symbol::Diamond)),
    "triangle" => Outline(Some(Symbol::TriangleUp)),
    "triangle-down" => Outline(Some(Symbol::TriangleDown)),
    "triangle-left" => Outline(Some(Symbol::TriangleLeft)),
    "triangle-right" => Outline(Some(Symbol::TriangleRight)),
    "pentagon" => Outline(Some(Symbol::Pentagon)),
    "cross" => Outline(Some(Symbol::Cross)),
    "plus" => Outline(Some(Symbol::Plus)),
    "none" => Outline(None),
});

impl Field for Colour {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::Text(text))] = values { Self::parse(text).map(Ok) } else { None }
    }
}

impl LookEdit {
    /// Whether it says what line or marker there is.
    pub(super) fn chooses_a_pattern(&self) -> bool {
        self.line.is_some() || self.marker.is_some()
    }

    pub(super) fn chooses_a_marker(&self) -> bool {
        self.marker.is_some()
    }

    pub(super) fn asks_for_a_line(&self) -> bool {
        self.line.map_or(self.line_width.is_some(), |line| line.0.is_some())
    }

    /// `points` is how many the layer has, which decides whether each can have a new marker.
    pub(super) fn apply(&self, mut look: Look, points: usize) -> Look {
        if let Some(colour) = self.colour {
            look = look.with_ink(Ink::Custom(colour));
        }
        if let Some(Line(dash)) = self.line {
            look = look.with_line(dash);
        }
        if let Some(points) = self.line_width {
            look = look.with_width(points);
        }
        let mut marker = match self.marker {
            Some(Outline(symbol)) => symbol.map(|symbol| {
                let new = if points > MOST_ON_A_LINE {
                    Marker::new(symbol).few()
                } else {
                    Marker::new(symbol)
                };
                // A marker that was asked for must show, however dense the line is.
                let own = look.marker().filter(|marker| !marker.is_only_where_distinct());
                own.unwrap_or(new).with_symbol(symbol)
            }),
            None => look.marker(),
        };
        if let Some(marker) = &mut marker {
            *marker = self.filled.map_or(*marker, |filled| marker.with_fill(filled));
            *marker = self.marker_size.map_or(*marker, |size| marker.with_size(size));
            // With no line, the markers are all that shows the points.
            if matches!(self.line, Some(Line(None))) {
                *marker = marker.each();
            }
        }
        look.with_marker(marker)
    }
}
