//! Bounds on the size of the best code, and the band that they enclose.

use rayon::prelude::*;
use rd_chart::{Ink, Layer, Look, Marker, Shape, Symbol};
use rd_core::{Bernoulli, Block, BlockLength, Bound, Distortion, Epsilon};

use super::lengths::Lengths;
use crate::Error;
use crate::number::equation;
use crate::parameters::choices;

/// Which converse and achievability.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pair {
    Classical,
    Tight,
}

choices!(pub(crate) const PAIRS: Pair = {
    "classical" => Pair::Classical,
    "tight" => Pair::Tight,
});

/// What is to be coded, and how well.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) source: Bernoulli,
    pub(crate) distortion: Distortion,
    pub(crate) epsilon: Epsilon,
}

impl Pair {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Classical => "Classical",
            Self::Tight => "Tight",
        }
    }
}

impl Task {
    /// For a title.
    pub(crate) fn setting(self) -> [String; 3] {
        [
            equation("p", self.source.p().get()),
            equation("D", self.distortion.get()),
            equation("\\varepsilon", self.epsilon.get()),
        ]
    }

    /// The converse and the achievability at each length.
    pub(crate) fn bounds(
        self,
        pair: Pair,
        lengths: &[BlockLength],
    ) -> Result<Vec<[Bound; 2]>, Error> {
        let at = |&n: &BlockLength| {
            let block = Block::new(self.source, n, self.distortion, self.epsilon)?;
            Ok(match pair {
                Pair::Classical => [block.classical_converse(), block.classical_achievability()],
                Pair::Tight => {
                    [block.tight_converse()?.bound(), block.tight_achievability()?.bound()]
                }
            })
        };
        lengths.par_iter().with_max_len(1).map(at).collect()
    }
}

/// The markers of a converse and of an achievability, which point into their band.
pub(crate) fn markers(lengths: &Lengths) -> [Marker; 2] {
    [Symbol::TriangleUp, Symbol::TriangleDown].map(|symbol| {
        // With every n drawn, a marker is no longer a sample, and only tells the two edges apart.
        if lengths.takes_every() { Marker::new(symbol).few() } else { Marker::new(symbol).small() }
    })
}

/// The area between two bounds, shaded with this share of the ink.
pub(crate) fn band(
    id: impl Into<String>,
    [lower, upper]: [&Layer; 2],
    ink: Ink,
    shade: f64,
) -> Layer {
    let upper: Vec<_> = upper.points().collect();
    let outline = lower.points().chain(upper.into_iter().rev());
    Layer::new(id, Look::new(ink), outline).with_shape(Shape::Area(shade)).annotation()
}

/// Tells the reader where the bounds hold, unless that is at every n.
pub(crate) fn note(lengths: &Lengths) -> Option<&'static str> {
    (!lengths.takes_every()).then_some("Bounds are for the marked $n$ only.")
}
