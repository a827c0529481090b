use rd_chart::{Axis, Dash, Ink, Layer, Look, Plot, Shape};
use rd_core::{
    Bernoulli, Block, BlockLength, Distortion, DistortionLevel, Epsilon, Quantity, Question,
    Selection, Side,
};

use crate::number::{equation, outward};
use crate::parameters::{choices, parameters};
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::approximation::{Approximation, REFERENCE};
use crate::theory::band::{Stroke, triangle};
use crate::theory::lengths::Lengths;
use crate::theory::model::Model;
use crate::theory::samples::{Samples, rounding_warning};
use crate::theory::selection::label;
use crate::{Domain, Error, Key, Kind, Mistake, Value};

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
        sharper: Sharper = Key::new(keys::BOUNDS, "\"best\" draws the best pair in place of the tight one", Domain::Choice(PAIRS))
            .or(Value::Text("tight".into())),
    }
}

/// The pair that is drawn beside the classical one.
struct Sharper(Selection);

choices!(const PAIRS: Sharper = {
    "classical" => Sharper(Selection::Tight),
    "tight" => Sharper(Selection::Tight),
    "best" => Sharper(Selection::Best),
});

const ENDS: [&str; 2] = ["first", "last"];

impl BoundGap {
    fn pairs(&self) -> [Selection; 2] {
        [Selection::Classical, self.sharper.0]
    }

    fn ids(&self, parts: [&'static str; 3]) -> impl Iterator<Item = String> {
        self.pairs().into_iter().flat_map(move |pair| parts.map(|part| format!("{pair}_{part}")))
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

    fn idle_keys(&self) -> Vec<Mistake> {
        self.lengths.idle_keys()
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = self.ids(["band", "achievability", "converse"]).chain(["zero".into()]);
        vec![Outline::plot([axes::LENGTH, Measure::new("the excess over the approximation")], ids)]
    }

    fn results(&self) -> Vec<String> {
        let names = || {
            self.ids(["converse", "achievability", "width"]).chain(["n".into(), "normal".into()])
        };
        ENDS.into_iter().flat_map(|end| names().map(move |name| format!("{end}.{name}"))).collect()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let question =
            Question::new(self.source).with_distortion(DistortionLevel::from(self.distortion));
        let question = question.with_epsilon(self.epsilon).with_bounds(self.pairs());
        let lengths = self.lengths.sample(&question, |_| None)?;
        let xs: Vec<f64> = lengths.iter().map(|n| n.get() as f64).collect();
        let questions: Vec<_> =
            lengths.iter().map(|&n| Some(question.clone().with_length(n))).collect();
        let samples = Samples::ask(&questions, Quantity::Rate)?;
        let ends = ENDS.into_iter().zip([0, lengths.len() - 1]);
        let (mut bands, mut edges, mut results) = (Vec::new(), Vec::new(), Vec::new());
        for (pair, look, shade) in [
            (Selection::Classical, Look::thin(Ink::BLUE, Dash::Dotted), 0.12),
            (self.sharper.0, Look::thin(Ink::RED, Dash::Solid), 0.3),
        ] {
            let brackets: Vec<_> =
                samples.intervals(pair).map(|interval| interval?.bracket()).collect();
            let bits = |index: usize, side: Side| {
                let bracket = brackets[index]?;
                Some([bracket.converse(), bracket.achievability()][side as usize]?.log2_codewords())
            };
            let [lower, upper] = Side::BOTH.map(|side| {
                let excess = lengths
                    .iter()
                    .enumerate()
                    .map(|(index, &n)| Some(bits(index, side)? - self.normal(n)));
                let look = look.with_marker(triangle(side).with_fill(pair != Selection::Classical));
                Stroke::Sawtooth
                    .edge(
                        format!("{pair}_{}", side.name()),
                        (look, side),
                        &xs,
                        &excess.collect::<Vec<_>>(),
                    )
                    .labelled(label(pair, side, &self.pairs()))
            });
            bands.push(Layer::between(format!("{pair}_band"), [&lower, &upper], look.ink(), shade));
            edges.extend([upper, lower]);
            for (end, index) in ends.clone() {
                let [Some(low), Some(high)] = Side::BOTH.map(|side| bits(index, side)) else {
                    continue;
                };
                let quoted = [
                    ("converse", outward(low, Side::Converse)),
                    ("achievability", outward(high, Side::Achievability)),
                    ("width", high - low),
                ];
                results.extend(quoted.map(|(what, bits)| (format!("{end}.{pair}_{what}"), bits)));
            }
        }
        for (end, index) in ends {
            results.push((format!("{end}.n"), xs[index]));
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
        let subject = format!("Classical and {} bounds", self.sharper.0);
        let setting = [
            ("p", self.source.p().get()),
            ("D", self.distortion.get()),
            ("\\varepsilon", self.epsilon.get()),
        ];
        Ok(Sketch::new(
            Title::new(subject, setting.map(|(symbol, value)| equation(symbol, value))),
            [plot],
        )
        .with_warnings(rounding_warning(&questions))
        .with_results(results)
        .with_noise(1e-4))
    }
}
