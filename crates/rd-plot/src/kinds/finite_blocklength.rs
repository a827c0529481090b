use rd_chart::{Dash, Ink, Layer, Look, Plot};
use rd_core::{Block, Bound, Epsilon};

use crate::number::{outward, result};
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, formula_curve, limit_line};
use crate::theory::bounds::{Band, Pair, Side, Task};
use crate::theory::criterion::CriterionKind;
use crate::theory::lengths::Lengths;
use crate::theory::model::{Model, OperatingPoint};
use crate::{Error, Kind};

pub(super) const KIND: Kind = Kind::new::<FiniteBlocklength>(
    "finite_blocklength",
    "Converse and achievability bounds on the rate, against block length",
)
.slow();

parameters! {
    struct FiniteBlocklength {
        model: Model = [keys::p(), keys::source()],
        distortion: f64 = keys::distortion(keys::ANY_DISTORTION),
        epsilon: Epsilon = keys::epsilon(),
        lengths: Lengths = Lengths::keys(Block::MAX_LENGTH, 50.0, 5000.0),
        approximation: Approximation = Approximation::keys(),
        pair: Pair = Pair::Classical
            .key("Which pair of bounds to draw; other sources and criteria have only the best"),
    }
}

impl FiniteBlocklength {
    fn task(&self) -> Task<'_> {
        let Self { ref model, distortion, epsilon, approximation, .. } = *self;
        Task { model, distortion, criterion: approximation.criterion, epsilon }
    }
}

impl Recipe for FiniteBlocklength {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        self.lengths.review(review);
        self.task().review(self.pair, review)
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = ["band", "achievability", "normal", "converse", "limit"];
        vec![Outline::plot([axes::LENGTH, axes::RATE], ids)]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let Self { epsilon, approximation, pair, .. } = *self;
        let task = self.task();
        let OperatingPoint { rate: limit, dispersion, .. } = self.model.at(self.distortion)?;
        let approximate = |n| approximation.rate(limit, dispersion, n, epsilon);
        let lengths = self.lengths.sample(task.pace())?;
        let Band { ends, notes } = task.band(pair, &lengths)?;
        // A code of variable length sends nothing for the blocks that it gives up.
        let asymptote = if task.criterion == CriterionKind::Variable {
            let rate = (1.0 - epsilon.get()) * limit;
            limit_line(rate, &lengths)
                .labelled(format!("$(1 - \\varepsilon) R(D) = {}$", result(rate, 3)))
        } else {
            limit_line(limit, &lengths)
        };

        let [lower, upper] = Side::BOTH.map(|side| {
            let (ink, label) =
                [(Ink::RED, "Converse"), (Ink::BLUE, "Achievability")][side as usize];
            let rates = ends.iter().map(|pair| pair[side as usize].map(Bound::rate));
            let layer =
                side.layer(side.name(), Look::thin(ink, Dash::Solid), true, &lengths, rates);
            match pair {
                Pair::Tight => layer.labelled(format!("Tight {}", side.name())),
                _ => layer.labelled(label),
            }
        });
        let layers = vec![
            Layer::between("band", [&lower, &upper], Ink::BLUE, 0.14),
            upper,
            formula_curve("normal", Look::line(Ink::GREEN, Dash::Dashed), &lengths, approximate)
                .labelled(approximation.name())
                .with_caveat(approximation.caveat()),
            lower,
            asymptote,
        ];

        let mut results = vec![("limit".to_owned(), limit)];
        for (end, index) in [("first", 0), ("last", lengths.len() - 1)] {
            let rates = ends[index].map(|bound| bound.map_or(f64::INFINITY, Bound::rate));
            let ([low, high], n) = (outward(rates), lengths[index]);
            let values = [
                ("n", n.get() as f64),
                ("converse", low),
                ("achievability", high),
                ("normal", approximate(n)),
            ];
            results.extend(values.map(|(name, value)| (format!("{end}.{name}"), value)));
        }
        let subject =
            if pair == Pair::Best { "Bounds".into() } else { format!("{} bounds", pair.name()) };
        let title = Title::new(subject, task.setting());
        Ok(Sketch::new(title, [Plot::new(axes::length(&lengths), axes::rate(), layers)])
            .with_notes(task.criterion.note())
            .with_notes(notes)
            .with_results(results)
            .with_noise(match pair {
                Pair::Classical => 1e-10,
                Pair::Tight => 1e-6,
                Pair::Best => 1e-3,
            }))
    }
}
