//! Where layout put what lies outside the frames' own ink. A format that describes the chart, and
//! leaves the drawing to its reader, places things by this.

use std::collections::HashSet;

use super::block::Block;
use crate::geometry::{Point, Rect};
use crate::scene::Stroke;
use crate::{Colour, Ink, Layer, Omission};

#[derive(Default)]
pub(crate) struct Plan {
    /// The title, the note, and the headings of diagrams and tables: each with the middle of its top.
    pub(crate) captions: Vec<(Block, Point)>,
    pub(crate) callouts: Vec<Callout>,
    pub(crate) contours: Vec<PlacedContours>,
    /// The id of each layer that has drawn a marker.
    pub(crate) marked: HashSet<String>,
    /// What layout could not do as it was asked.
    pub(crate) omissions: Vec<Omission>,
    pub(crate) legends: Vec<PlacedLegend>,
    /// One for each such panel, in order.
    pub(crate) diagrams: Vec<PlacedDiagram>,
    pub(crate) tables: Vec<PlacedTable>,
}

/// A label beside its layer.
pub(crate) struct Callout {
    /// The id of that layer.
    pub(crate) layer: String,
    pub(crate) label: Block,
    pub(crate) centre: Point,
    /// The colour behind it, which hides the grid.
    pub(crate) backing: Option<Colour>,
    /// The line from its layer to it, if it stands far off.
    pub(crate) leader: Option<Leader>,
}

#[derive(Clone, Copy)]
pub(crate) struct Leader {
    pub(crate) ends: [Point; 2],
    pub(crate) ink: Ink,
    /// Whether it is an arrow that points at its first end.
    pub(crate) has_head: bool,
}

/// The contours of one heat map in one frame.
pub(crate) struct PlacedContours {
    pub(crate) frame: Rect,
    /// The heat map's id.
    pub(crate) layer: String,
    pub(crate) lines: Vec<(Vec<Point>, Stroke)>,
    pub(crate) labels: Vec<ContourLabel>,
}

#[derive(Clone)]
pub(crate) struct ContourLabel {
    pub(crate) text: Block,
    pub(crate) centre: Point,
    /// In radians, clockwise.
    pub(crate) angle: f64,
    pub(crate) colour: Colour,
}

pub(crate) struct PlacedLegend {
    pub(crate) rect: Rect,
    pub(crate) rows: usize,
    /// Down each column in turn.
    pub(crate) entries: Vec<(Layer, Block)>,
}

pub(crate) struct PlacedDiagram {
    /// Of each node.
    pub(crate) centres: Vec<Point>,
    /// Of each arrow.
    pub(crate) routes: Vec<Vec<Point>>,
}

pub(crate) struct PlacedTable {
    pub(crate) rect: Rect,
    pub(crate) row_height: f64,
}
