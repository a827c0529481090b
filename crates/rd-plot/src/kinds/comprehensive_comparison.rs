use std::slice;

use rd_chart::{Dash, Ink, Look, Plot};
use rd_core::{BlockLength, Epsilon};

use crate::number::{equation, extent};
use crate::parameters::{Sweep, parameters};
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys, numbered};
use crate::theory::approximation::Approximation;
use crate::theory::criterion;
use crate::theory::model::{Model, OperatingPoint};
use crate::theory::trace::Trace;
use crate::{Error, Kind, Mistake};

/// The tutorial draws D from 0.01 to 0.29, of a span of 0.3.
const SHARES: [f64; 2] = [1.0 / 30.0, 29.0 / 30.0];

pub(super) const KIND: Kind = Kind::new::<ComprehensiveComparison>(
    "comprehensive_comparison",
    "R(D) and the normal approximation at several block lengths",
);

parameters! {
    struct ComprehensiveComparison {
        model: Model = [keys::p(), keys::source()],
        epsilon: Epsilon = keys::epsilon(),
        lengths: Vec<BlockLength> = keys::n(BlockLength::MAX).curves(&[100.0, 500.0, 2000.0]),
        distortion: Option<Sweep> = keys::distortion_sweep(),
        approximation: Approximation = Approximation::keys(),
    }
}

fn id(n: BlockLength) -> String {
    format!("n={}", n.get())
}

impl Recipe for ComprehensiveComparison {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        review.accept(criterion::check(self.approximation.criterion, self.model.source()));
        Model::review_sweep(slice::from_ref(&self.model), self.distortion.as_ref(), review)
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        criterion::idle_keys(self.approximation.criterion)
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = self.lengths.iter().map(|&n| id(n)).chain(["limit".into()]);
        vec![Outline::plot([axes::DISTORTION, axes::RATE], ids)]
    }

    fn results(&self) -> Vec<String> {
        numbered(&["n", "largest_penalty"], 1..=self.lengths.len())
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let trace = Trace::new(&self.model, self.distortion.as_ref(), SHARES)?;
        let (mut layers, mut results) = (Vec::new(), Vec::new());
        for (index, &n) in self.lengths.iter().enumerate() {
            let rate = |point: &OperatingPoint| {
                self.approximation.rate(point.rate, point.dispersion, n, self.epsilon)
            };
            let curve = trace.layer(id(n), Look::broken_curve(index), rate);
            layers.push(
                curve
                    .labelled(equation("n", n.get() as f64))
                    .with_caveat(self.approximation.caveat()),
            );
            let (_, penalty) = extent(trace.curve().iter().map(|point| rate(point) - point.rate));
            let values = [("n", n.get() as f64), ("largest_penalty", penalty)];
            results.extend(values.map(|(name, value)| (format!("{name}.{}", index + 1), value)));
        }
        let solid = Look::line(Ink::Foreground, Dash::Solid);
        layers.push(trace.layer("limit", solid, |point| point.rate).labelled("$R(D)$"));
        let plot = Plot::new(
            axes::distortion().spanning(trace.distortions()),
            axes::rate().starting_at(0.0),
            layers,
        );
        let criterion = self.approximation.criterion;
        let setting = Vec::from_iter(
            [self.model.phrase()]
                .into_iter()
                .chain(criterion::setting(criterion, self.epsilon.get())),
        );
        Ok(Sketch::new(Title::new(self.approximation.name(), setting), [plot])
            .with_notes(criterion::note(criterion))
            .with_results(results)
            .with_noise(self.model.noise()))
    }
}
