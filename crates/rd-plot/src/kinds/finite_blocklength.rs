use rd_chart::{Dash, Ink, Layer, Look, Plot};
use rd_core::{Bernoulli, Block, Bound, Distortion, Epsilon};

use crate::number::outward;
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, formula_curve, limit_line};
use crate::theory::bounds::{PAIRS, Pair, Side, Task};
use crate::theory::lengths::Lengths;
use crate::theory::model::Model;
use crate::{Domain, Error, Key, Kind, Value};

pub(super) const KIND: Kind = Kind::new::<FiniteBlocklength>(
    "finite_blocklength",
    "Converse and achievability bounds on the rate, against block length",
);

parameters! {
    struct FiniteBlocklength {
        source: Bernoulli = keys::p(),
        distortion: Distortion = keys::distortion(keys::HAMMING),
        epsilon: Epsilon = keys::epsilon(),
        lengths: Lengths = Lengths::keys(Block::MAX_LENGTH, 50.0, 5000.0),
        approximation: Approximation = keys::third_order(),
        pair: Pair = Key::new("bounds", "Which pair of bounds to draw", Domain::Choice(PAIRS))
            .or(Value::Text(PAIRS[0].into())),
    }
}

impl Recipe for FiniteBlocklength {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        self.lengths.review(review);
        Model::Bernoulli(self.source).review_at(self.distortion.get(), review)
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = ["band", "achievability", "normal", "converse", "limit"];
        vec![Outline::plot([axes::LENGTH, axes::RATE], ids)]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let Self { source, distortion, epsilon, approximation, pair, .. } = *self;
        let task = Task { source, distortion, epsilon };
        let (limit, dispersion) =
            (source.rate_distortion(distortion), source.dispersion(distortion));
        let approximate = |n| approximation.rate(limit, dispersion, n, epsilon);
        let lengths = self.lengths.sample(distortion)?;
        let bounds = task.bounds(pair, &lengths)?;

        let [lower, upper] = Side::BOTH.map(|side| {
            let (ink, label) =
                [(Ink::RED, "Converse"), (Ink::BLUE, "Achievability")][side as usize];
            let rates = bounds.iter().map(|pair| pair[side as usize].rate());
            let layer =
                side.layer(side.name(), Look::thin(ink, Dash::Solid), true, &lengths, rates);
            match pair {
                Pair::Classical => layer.labelled(label),
                _ => layer.labelled(format!("{} {}", pair.name(), side.name())),
            }
        });
        let layers = vec![
            Layer::between("band", [&lower, &upper], Ink::BLUE, 0.14),
            upper,
            formula_curve("normal", Look::line(Ink::GREEN, Dash::Dashed), &lengths, approximate)
                .labelled(approximation.name())
                .with_caveat(approximation.caveat()),
            lower,
            limit_line(limit, &lengths),
        ];

        let mut results = vec![("limit".to_owned(), limit)];
        for (end, index) in [("first", 0), ("last", lengths.len() - 1)] {
            let ([low, high], n) = (outward(bounds[index].map(Bound::rate)), lengths[index]);
            let values = [
                ("n", n.get() as f64),
                ("converse", low),
                ("achievability", high),
                ("normal", approximate(n)),
            ];
            results.extend(values.map(|(name, value)| (format!("{end}.{name}"), value)));
        }
        let title = Title::new(format!("{} bounds", pair.name()), task.setting());
        Ok(Sketch::new(title, [Plot::new(axes::length(&lengths), axes::rate(), layers)])
            .with_results(results)
            .with_noise(if pair == Pair::Classical { 1e-10 } else { 1e-6 }))
    }
}
