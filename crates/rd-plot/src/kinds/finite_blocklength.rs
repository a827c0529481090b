use rd_chart::Plot;
use rd_core::{Block, BlockLength, CriterionKind, Epsilon, Quantity, Question, Selection};

use crate::number::{equation, outward, result};
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, NORMAL, formula_curve, limit_line};
use crate::theory::band::{Bounds, Layers, Stroke};
use crate::theory::criterion;
use crate::theory::lengths::{Lengths, is_smooth};
use crate::theory::model::{Model, OperatingPoint};
use crate::theory::samples::{Samples, review_time, rounding_warning};
use crate::theory::selection::{self, Names};
use crate::{Error, Kind, Mistake};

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
        bounds: Names = Names::key(Selection::Classical),
    }
}

const ENDS: [&str; 2] = ["first", "last"];

impl FiniteBlocklength {
    /// With all but the block length.
    fn question(&self) -> Result<Question, Error> {
        let question =
            self.approximation.applied_to(self.model.question()).with_epsilon(self.epsilon);
        Ok(question.with(Quantity::Distortion, self.distortion)?)
    }

    fn selections(&self) -> Result<Vec<Selection>, Error> {
        Ok(self.bounds.resolve(&self.question()?)?)
    }
}

impl Recipe for FiniteBlocklength {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        self.lengths.review(review);
        let question = self.question()?;
        if let Some(selections) = review.accept(self.bounds.resolve(&question)) {
            let ends = self
                .lengths
                .n
                .values
                .iter()
                .filter_map(|&n| question.clone().with(Quantity::Length, n.round()).ok());
            let sample: Vec<_> = ends
                .step_by(self.lengths.n.values.len() / 8 + 1)
                .map(|it| it.with_bounds(selections.clone()))
                .collect();
            review_time(&sample, Quantity::Rate, (keys::N, self.lengths.count()), review);
        }
        if question.source().counts_errors() && self.distortion > 1.0 && self.model.finite().is_ok()
        {
            review.refuse(
                keys::DISTORTION,
                "must be a number from 0 to 1: it is the share of symbols in error",
            );
            return Ok(());
        }
        self.model.review_at(self.distortion, review)
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        [criterion::idle_keys(self.approximation.criterion), self.lengths.idle_keys()].concat()
    }

    fn typical(&self) -> Option<Question> {
        self.question().ok()
    }

    fn outline(&self) -> Vec<Outline> {
        let selections = self.selections().unwrap_or_default();
        let ids =
            Bounds { selections: &selections, stroke: Stroke::Plain, has_schemes: false }.ids();
        vec![Outline::plot(
            [axes::LENGTH, axes::RATE],
            ids.into_iter().chain(["normal".into(), "limit".into()]),
        )]
    }

    fn results(&self) -> Vec<String> {
        let selections = self.selections().unwrap_or_default();
        let names = || {
            ["n".into(), "normal".into()]
                .into_iter()
                .chain(selection::sides(&selections).map(|it| it.0))
        };
        let at_ends =
            ENDS.into_iter().flat_map(|end| names().map(move |name| format!("{end}.{name}")));
        at_ends.chain(["limit".into()]).collect()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let Self { epsilon, approximation, .. } = *self;
        let selections = self.selections()?;
        let question = self.question()?.with_bounds(selections.clone());
        let OperatingPoint { rate: limit, dispersion, .. } = self.model.at(self.distortion)?;
        let approximate = |n| approximation.rate(limit, dispersion, n, epsilon);
        // Bounds rise for short blocks even where the approximation is flat.
        let shape = |n: f64| {
            Some(approximate(BlockLength::new(n as usize).ok()?) + (2.0 + n.log2()) / (2.0 * n))
        };
        let lengths = self.lengths.sample(&question, shape)?;
        let xs: Vec<f64> = lengths.iter().map(|n| n.get() as f64).collect();
        let questions: Vec<_> =
            lengths.iter().map(|&n| Some(question.clone().with_length(n))).collect();
        let samples = Samples::ask(&questions, Quantity::Rate)?;

        let stroke = match self.lengths.n.range {
            _ if !is_smooth(&question) => Stroke::Sawtooth,
            Some(_) => Stroke::Plain,
            None => Stroke::Listed,
        };
        let bounds = Bounds { selections: &selections, stroke, has_schemes: false };
        let Layers { bands, upper, lower } = bounds.layers(&xs, &samples, None);
        let normal = formula_curve("normal", NORMAL, &lengths, approximate)
            .labelled(approximation.name())
            .with_caveat(approximation.caveat());
        // A code of variable length sends nothing for the blocks that it gives up.
        let asymptote = if approximation.criterion == CriterionKind::Variable {
            let rate = (1.0 - epsilon.get()) * limit;
            limit_line(rate, &lengths)
                .labelled(format!("$(1 - \\varepsilon) R(D) = {}$", result(rate, 3)))
        } else {
            limit_line(limit, &lengths)
        };
        let layers = [bands, upper, vec![normal], lower, vec![asymptote]].concat();

        let mut results = vec![("limit".to_owned(), limit)];
        for (end, index) in ENDS.into_iter().zip([0, lengths.len() - 1]) {
            let bounds = selection::sides(&selections).filter_map(|(name, it, side)| {
                Some((name, outward(samples.ends(it, side)[index]?, side)))
            });
            let others = [("n".into(), xs[index]), ("normal".into(), approximate(lengths[index]))];
            results
                .extend(bounds.chain(others).map(|(name, value)| (format!("{end}.{name}"), value)));
        }
        let fixed = [self.model.phrase(), equation("D", self.distortion)];
        let setting = Vec::from_iter(
            fixed.into_iter().chain(criterion::setting(approximation.criterion, epsilon.get())),
        );
        let plot = Plot::new(axes::length(&lengths), axes::rate(), layers);
        Ok(Sketch::new(Title::new(selection::subject(&selections), setting), [plot])
            .with_notes(criterion::note(approximation.criterion))
            .with_notes(samples.notes(Some(&xs)))
            .with_warnings(rounding_warning(&questions))
            .with_results(results)
            .with_noise(selection::noise(&selections)))
    }
}
