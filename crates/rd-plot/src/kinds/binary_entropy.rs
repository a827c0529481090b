use rd_chart::{Axis, Layer, Look, Plot};
use rd_core::{Probability, binary_entropy};

use crate::parameters::{Sweep, parameters};
use crate::recipe::{Recipe, Sketch, Title, keys};
use crate::theory::trace::shares;
use crate::{Domain, Error, Key, Kind};

pub(super) const KIND: Kind =
    Kind::new::<BinaryEntropy>("binary_entropy", "The binary entropy function H(p)");

parameters! {
    struct BinaryEntropy {
        p: Option<Sweep> = Key::new(
            keys::P,
            "The probabilities along the x axis; by default, 0 to 1",
            Domain::Number(0.0, 1.0),
        )
        .sweep(None),
    }
}

impl Recipe for BinaryEntropy {
    fn sketch(&self) -> Result<Sketch, Error> {
        let sweep = self.p.as_ref().map_or_else(|| shares(401).collect(), |p| p.values.clone());
        let points = sweep
            .iter()
            .map(|&p| Ok((p, binary_entropy(Probability::new(p)?))))
            .collect::<Result<Vec<_>, Error>>()?;
        let plot = Plot::new(
            Axis::new("Probability of a one, $p$").spanning(sweep),
            Axis::new("Entropy $H(p)$ (bits)").starting_at(0.0),
            vec![Layer::new("entropy", Look::curve(0), points)],
        );
        Ok(Sketch::new(Title::new("Entropy of one biased bit", []), [plot]))
    }
}
