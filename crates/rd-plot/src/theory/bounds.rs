//! Bounds on the size of the best code.

use rayon::prelude::*;
use rd_chart::{Layer, Look, Marker, Symbol};
use rd_core::{Bernoulli, Block, BlockLength, Bound, Distortion, Epsilon};

use crate::Error;
use crate::number::equation;
use crate::parameters::choices;
use crate::recipe::AT_SAMPLES_ONLY;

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

/// One of the two edges of a band.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Converse,
    Achievability,
}

impl Side {
    /// In the order of [`Task::bounds`].
    pub(crate) const BOTH: [Self; 2] = [Self::Converse, Self::Achievability];

    pub(crate) fn name(self) -> &'static str {
        ["converse", "achievability"][self as usize]
    }

    /// A bound's values at these lengths, with a marker that points into the band.
    pub(crate) fn layer(
        self,
        id: impl Into<String>,
        look: Look,
        filled: bool,
        lengths: &[BlockLength],
        values: impl IntoIterator<Item = f64>,
    ) -> Layer {
        /// With every n drawn and more than this many, markers only tell the two edges apart.
        const MOST_MARKED: usize = 40;
        let has_every_n = lengths.windows(2).all(|pair| pair[0].get() + 1 == pair[1].get());
        let marker = Marker::new([Symbol::TriangleUp, Symbol::TriangleDown][self as usize]);
        let marker =
            if has_every_n && lengths.len() > MOST_MARKED { marker.few() } else { marker.small() };
        let points = lengths.iter().map(|n| n.get() as f64).zip(values);
        Layer::new(id, look.with_marker(marker.with_fill(filled)), points)
            .with_caveat(if has_every_n { "" } else { AT_SAMPLES_ONLY })
    }
}
