use super::{Datum, Ink};

/// A short text in a rounded box: a node of a [`Diagram`], or a cell of a [`Table`](super::Table).
#[derive(Debug, Clone, PartialEq)]
pub struct Tag {
    pub(crate) text: String,
    pub(crate) ink: Ink,
    pub(crate) filled: bool,
}

impl Tag {
    /// The box has an outline of this ink, and may be filled with it.
    pub fn new(text: impl Into<String>, ink: Ink, filled: bool) -> Self {
        Self { text: text.into(), ink, filled }
    }
}

/// Nodes joined by edges and arrows. It is scaled to its panel with little change of shape.
#[derive(Debug, Clone)]
pub struct Diagram {
    pub(crate) nodes: Vec<(Tag, Datum)>,
    pub(crate) edges: Vec<[usize; 2]>,
    pub(crate) arrows: Vec<[usize; 2]>,
    /// In ems of the nodes' type.
    pub(crate) least_size: [f64; 2],
}

impl Diagram {
    /// Nodes at their places, with y upward. To be legible it needs `least_size`: a width and a
    /// height in ems of the nodes' type.
    pub fn new(
        nodes: impl IntoIterator<Item = (Tag, impl Into<Datum>)>,
        least_size: [f64; 2],
    ) -> Self {
        let nodes = nodes.into_iter().map(|(tag, place)| (tag, place.into())).collect();
        Self { nodes, edges: Vec::new(), arrows: Vec::new(), least_size }
    }

    /// The same diagram with faint lines between these pairs of nodes, given by their indices.
    /// A pair that names no node is ignored.
    #[must_use]
    pub fn with_edges(self, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self { edges: self.known(edges), ..self }
    }

    /// Likewise with arrows, in the ink of the node that each points at. An arrow takes the place
    /// of an edge that it follows; any other bends around the nodes in its way.
    #[must_use]
    pub fn with_arrows(self, arrows: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self { arrows: self.known(arrows), ..self }
    }

    fn known(&self, pairs: impl IntoIterator<Item = [usize; 2]>) -> Vec<[usize; 2]> {
        pairs.into_iter().filter(|&[a, b]| a != b && a.max(b) < self.nodes.len()).collect()
    }
}
