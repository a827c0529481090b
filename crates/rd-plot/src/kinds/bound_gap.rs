use rd_chart::{Axis, Dash, Ink, Layer, Look, Plot, Shape};
use rd_core::{Bernoulli, Block, BlockLength, Bound, Distortion, Epsilon};

use crate::number::outward;
use crate::parameters::parameters;
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, REFERENCE};
use crate::theory::bounds::{Pair, Side, Task};
use crate::theory::lengths::Lengths;
use crate::theory::model::Model;
use crate::{Error, Kind};

pub(super) const KIND: Kind = Kind::new::<BoundGap>(
    "bound_gap",
    "The classical and tight bounds less the normal approximation, in bits per block",
)
.slow();

parameters! {
    struct BoundGap {
        source: Bernoulli = keys::p(),
        distortion: Distortion = keys::distortion(keys::HAMMING),
        epsilon: Epsilon = keys::epsilon(),
        lengths: Lengths = Lengths::keys(Block::MAX_TIGHT_LENGTH, 10.0, 2000.0),
        approximation: Approximation = keys::third_order(),
        pair: Pair = Pair::Tight.key("\"best\" draws the best pair in place of the tight one"),
    }
}

impl BoundGap {
    /// The pair that is drawn beside the classical one.
    fn sharper(&self) -> Pair {
        if self.pair == Pair::Best { Pair::Best } else { Pair::Tight }
    }

    /// The approximation, in bits per block.
    fn normal(&self, n: BlockLength) -> f64 {
        let limit = self.source.rate_distortion(self.distortion);
        let dispersion = self.source.dispersion(self.distortion);
        self.approximation.rate(limit, dispersion, n, self.epsilon) * n.get() as f64
    }
}

impl Recipe for BoundGap {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        self.lengths.review(review);
        Model::Bernoulli(self.source).review_at(self.distortion.get(), review)
    }

    fn outline(&self) -> Vec<Outline> {
        let of_pair = |pair: String| {
            ["band", "achievability", "converse"].map(|part| format!("{pair}_{part}"))
        };
        let pairs = [Pair::Classical, self.sharper()].map(|pair| pair.name().to_lowercase());
        let ids = pairs.into_iter().flat_map(of_pair).chain(["zero".into()]);
        vec![Outline::plot([axes::LENGTH, Measure::new("the excess over the approximation")], ids)]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (model, criterion) = (&Model::Bernoulli(self.source), self.approximation.criterion);
        let task =
            Task { model, distortion: self.distortion.get(), criterion, epsilon: self.epsilon };
        let lengths = self.lengths.sample(Some(self.distortion))?;
        let ends = [("first", 0), ("last", lengths.len() - 1)];
        let (mut bands, mut edges, mut results) = (Vec::new(), Vec::new(), Vec::new());
        for (pair, look, shade) in [
            (Pair::Classical, Look::thin(Ink::BLUE, Dash::Dotted), 0.12),
            (self.sharper(), Look::thin(Ink::RED, Dash::Solid), 0.3),
        ] {
            let (bounds, id) = (task.band(pair, &lengths)?.ends, pair.name().to_lowercase());
            let [lower, upper] = Side::BOTH.map(|side| {
                let excess = lengths
                    .iter()
                    .zip(&bounds)
                    .map(|(&n, pair)| Some(pair[side as usize]?.log2_codewords() - self.normal(n)));
                side.layer(
                    format!("{id}_{}", side.name()),
                    look,
                    pair != Pair::Classical,
                    &lengths,
                    excess,
                )
                .labelled(format!("{} {}", pair.name(), side.name()))
            });
            bands.push(Layer::between(format!("{id}_band"), [&lower, &upper], look.ink(), shade));
            edges.extend([upper, lower]);
            for (end, index) in ends {
                let [Some(low), Some(high)] =
                    bounds[index].map(|bound| bound.map(Bound::log2_codewords))
                else {
                    continue;
                };
                let quoted = outward([low, high]);
                let bits =
                    [("converse", quoted[0]), ("achievability", quoted[1]), ("width", high - low)];
                results.extend(bits.map(|(what, bits)| (format!("{end}.{id}_{what}"), bits)));
            }
        }
        for (end, index) in ends {
            results.push((format!("{end}.n"), lengths[index].get() as f64));
            results.push((format!("{end}.normal"), self.normal(lengths[index])));
        }
        let zero = Layer::new("zero", REFERENCE, [(lengths[0].get() as f64, 0.0)])
            .with_shape(Shape::Level)
            .annotation()
            .labelled(self.approximation.name())
            .with_caveat(self.approximation.caveat());
        let y = Axis::new(format!(
            "Excess over the {} (bits\u{a0}per\u{a0}block)",
            self.approximation.name().to_lowercase()
        ));
        let plot = Plot::new(axes::length(&lengths), y, [bands, edges, vec![zero]].concat());
        let subject = format!("Classical and {} bounds", self.sharper().name().to_lowercase());
        Ok(Sketch::new(Title::new(subject, task.setting()), [plot])
            .with_results(results)
            .with_noise(1e-4))
    }
}
