use std::f64::consts::TAU;

use rd_chart::{Axis, Dash, Ink, Layer, Look, Panel, Plot, Shape};
use rd_core::{Bernoulli, BlockLength, Distortion, Epsilon, q_inverse};

use crate::number::{equation, largest, parameter, result};
use crate::parameters::parameters;
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, keys, numbered};
use crate::theory::approximation::Approximation;
use crate::theory::model::Model;
use crate::{Error, Kind, Value};

/// The Gaussian is drawn this many standard deviations to each side.
const REACH: f64 = 3.6;
/// The width of a bar, as a share of the distance to the next.
const BAR_SHARE: f64 = 0.62;

pub(super) const KIND: Kind = Kind::new::<CltHistogram>(
    "clt_histogram",
    "The exact law of a block's mean d-tilted information, against its Gaussian",
)
.full_width();

parameters! {
    struct CltHistogram {
        source: Bernoulli = keys::p(),
        n: BlockLength = keys::n(10_000).or(Value::Number(6.0)),
        epsilon: Epsilon = keys::epsilon().or(Value::Number(0.05)),
        distortions: Vec<Distortion> = keys::distortion(keys::HAMMING).curves(&[0.1, 0.2]),
        approximation: Approximation = keys::third_order(),
    }
}

impl Recipe for CltHistogram {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        let model = Model::Bernoulli(self.source);
        self.distortions.iter().try_for_each(|distortion| model.review_at(distortion.get(), review))
    }

    fn outline(&self) -> Vec<Outline> {
        let axes = [Measure::new("the mean information of a block"), Measure::new("probability")];
        let panel = |_| Outline::plot(axes, ["pmf", "gaussian", "tail", "limit", "threshold"]);
        self.distortions.iter().map(panel).collect()
    }

    fn results(&self) -> Vec<String> {
        numbered(&["limit", "threshold", "deviation"], 1..=self.distortions.len())
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (mut panels, mut results) = (Vec::new(), Vec::new());
        for (number, &distortion) in (1..).zip(&self.distortions) {
            let limit = self.source.rate_distortion(distortion);
            let dispersion = self.source.dispersion(distortion);
            let deviation = (dispersion / self.n.get() as f64).sqrt();
            let threshold = self.approximation.rate(limit, dispersion, self.n, self.epsilon);
            let mut layers = self.distribution(distortion, limit, deviation, threshold)?;
            let top = largest(layers.iter().flat_map(Layer::points).map(|point| point.y()));
            let upright = |id, look, x: f64| {
                Layer::new(id, look, [(x, 0.0), (x, top)]).with_shape(Shape::Upright)
            };
            layers.extend([
                upright("limit", Look::thin(Ink::Foreground, Dash::Dashed), limit)
                    .labelled("$R(D)$"),
                upright("threshold", Look::line(Ink::GREEN, Dash::DashDot), threshold)
                    .labelled(format!("{}, $R_n$", self.approximation.name()))
                    .with_caveat(self.approximation.caveat()),
            ]);
            let mut x = Axis::new("Mean $\\jmath$ of a block (bits per symbol)");
            if is_one_atom(limit, deviation) {
                x = x.reaching(limit - 0.5).reaching(limit + 0.5);
            }
            let plot = Plot::new(x, Axis::new("Probability").starting_at(0.0), layers);
            panels.push(Panel::from(plot).headed(format!(
                "{}: $R(D) = {}$, $R_n = {}$",
                equation("D", distortion.get()),
                result(limit, 3),
                result(threshold, 3)
            )));
            let values = [("limit", limit), ("threshold", threshold), ("deviation", deviation)];
            results.extend(values.map(|(name, value)| (format!("{name}.{number}"), value)));
        }
        let block = equation("n", self.n.get() as f64);
        let title = Title::new(
            format!("A block of {block} symbols against the Gaussian,"),
            [equation("p", self.source.p().get())],
        );
        Ok(Sketch::new(title, panels).side_by_side().with_results(results))
    }
}

/// A deviation this small is rounding.
fn is_one_atom(mean: f64, deviation: f64) -> bool {
    deviation <= 1e-9 * mean
}

impl CltHistogram {
    /// The bars, and the Gaussian with its shaded tail unless the law is one atom.
    fn distribution(
        &self,
        distortion: Distortion,
        mean: f64,
        deviation: f64,
        threshold: f64,
    ) -> Result<Vec<Layer>, Error> {
        let law = self.source.mean_tilted_law(distortion, self.n)?;
        let bars = |width, drawn: Vec<(f64, f64)>| {
            Layer::new("pmf", Look::new(Ink::BLUE), law.clone())
                .with_shape(Shape::Bars(width))
                .drawn_through([drawn])
                .labelled("Exact law")
        };
        if is_one_atom(mean, deviation) {
            return Ok(vec![bars(0.1, vec![(mean, 1.0)])]);
        }

        let [zero, one] = self.source.tilted_information(distortion);
        let spacing = (one - zero).abs() / self.n.get() as f64;
        // The bars of a long block that are too low to see would only widen the axis.
        let tallest = largest(law.iter().map(|bar| bar.1));
        let is_shown = |bar: &(f64, f64)| self.n.get() <= 12 || bar.1 > 1e-4 * tallest;
        let height = |z: f64| {
            (mean + z * deviation, spacing / deviation * (-z * z / 2.0).exp() / TAU.sqrt())
        };
        let curve = |from: f64, to: f64| {
            (0..=200).map(move |i| height(from + (to - from) * f64::from(i) / 200.0))
        };
        let start = (threshold - mean) / deviation;
        let end = REACH.max(start);
        let tail = curve(start, end).chain([(height(end).0, 0.0), (threshold, 0.0)]);
        // The third term moves the threshold, and so does its floor of 0.
        let tail_label = if (start - q_inverse(self.epsilon)).abs() < 1e-6 {
            format!("Gaussian tail, $\\varepsilon = {}$", parameter(self.epsilon.get()))
        } else {
            "Gaussian tail beyond $R_n$".into()
        };
        let (width, shown) = (BAR_SHARE * spacing, law.iter().copied().filter(is_shown));
        Ok(vec![
            bars(width, shown.collect()),
            Layer::new("gaussian", Look::line(Ink::RED, Dash::Solid), curve(-REACH, REACH))
                .labelled("$\\mathcal{N}(R(D), V/n)$, scaled"),
            Layer::new("tail", Look::new(Ink::RED), tail)
                .with_shape(Shape::Area(0.45))
                .annotation()
                .labelled(tail_label),
        ])
    }
}
