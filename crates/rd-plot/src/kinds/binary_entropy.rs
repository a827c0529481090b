use rd_chart::{Axis, Layer, Look, Plot};
use rd_core::{Probability, binary_entropy};

use crate::parameters::{Sweep, parameters};
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Sketch, Title, keys};
use crate::theory::trace::{marked, shares};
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
    fn outline(&self) -> Vec<Outline> {
        let p = Measure::new("the probability of a one").swept_by(keys::P);
        vec![Outline::plot([p, Measure::new("entropy")], ["entropy"])]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let sweep = self.p.as_ref().map_or_else(|| shares(401).collect(), |p| p.values.clone());
        let entropy = |&p: &f64| Ok((p, binary_entropy(Probability::new(p)?)));
        let points = |ps: &[f64]| ps.iter().map(entropy).collect::<Result<Vec<_>, Error>>();
        let is_listed = self.p.as_ref().is_some_and(Sweep::is_listed);
        let look = if is_listed { marked(Look::curve(0)) } else { Look::curve(0) };
        let mut curve = Layer::new("entropy", look, points(&sweep)?);
        if let Some(smooth) = self.p.as_ref().and_then(Sweep::smoothed) {
            curve = curve.drawn_through([points(&smooth)?]);
        }
        let plot = Plot::new(
            Axis::new("Probability of a one, $p$").spanning(sweep),
            Axis::new("Entropy $H(p)$ (bits)").starting_at(0.0),
            vec![curve],
        );
        Ok(Sketch::new(Title::new("Entropy of one biased bit", []), [plot]))
    }
}
