use std::f64::consts::TAU;

use rd_core::{Bernoulli, BlockLength, Distortion, Epsilon, q_inverse};

use super::Kind;
use super::common::{self, Approximation, equation};
use crate::number::{parameter, result};
use crate::parameters::Parameters;
use crate::{Error, Value};
use rd_chart::chart::{Arrangement, Axis, Chart, Plot, Series};
use rd_chart::geometry::{Point, extent, longest};
use rd_chart::look::{Dash, Form, Ink, Look};

/// The Gaussian is drawn this many standard deviations to each side.
const REACH: f64 = 3.6;

pub(super) const KIND: Kind = Kind {
    name: "clt_histogram",
    summary: "The exact law of a block's mean d-tilted information, against its Gaussian",
    full_width: true,
    keys: || {
        vec![
            common::p(),
            common::n(10_000).or(Value::Number(6.0)),
            common::epsilon().or(Value::Number(0.05)),
            common::distortion(common::HAMMING).curves(&[0.1, 0.2]),
            common::third_order(),
        ]
    },
    review: |review| review.fixed_distortions(),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (source, epsilon, approximation) =
        (parameters.bernoulli()?, parameters.epsilon()?, Approximation::of(parameters));
    let n = BlockLength::new(parameters.number("n") as usize)?;
    let (mut plots, mut results) = (Vec::new(), Vec::new());
    for (number, value) in (1..).zip(parameters.numbers("distortion")) {
        let distortion = Distortion::new(value)?;
        let (limit, dispersion) =
            (source.rate_distortion(distortion), source.dispersion(distortion));
        let threshold = approximation.rate(limit, dispersion, n, epsilon);
        let mut series = distribution(source, distortion, n, epsilon)?;
        let top = longest(series.iter().flat_map(|series| &series.points).map(|point| point.1));
        let upright = |look, x: f64| Series::new(look, [(x, 0.0), (x, top)]).endless();
        series.push(
            upright(Look::thin(Ink::Black, Dash::Dashed), limit).named("limit").shown_as("$R(D)$"),
        );
        let legend = format!("{}, $R_n$", approximation.name());
        series.push(
            upright(Look::line(Ink::GREEN, Dash::Chain), threshold)
                .named("threshold")
                .shown_as(legend),
        );

        let x = Axis::new("Mean $\\jmath$ of a block (bits per symbol)");
        let heading = format!(
            "{}: $R(D) = {}$, $R_n = {}$",
            equation("D", value),
            result(limit, 3),
            result(threshold, 3)
        );
        plots.push(Plot::new(x, Axis::new("Probability").starting_at(0.0), series).headed(heading));
        let deviation = (dispersion / n.get() as f64).sqrt();
        results.extend(
            [("limit", limit), ("threshold", threshold), ("deviation", deviation)]
                .map(|(name, value)| (format!("{name}.{number}"), value)),
        );
    }
    share_x_axis(&mut plots);
    let title = format!(
        "A block of {} symbols against the Gaussian, for {}",
        equation("n", n.get() as f64),
        equation("p", source.p().get())
    );
    Ok(Chart {
        arrangement: Arrangement::SideBySide,
        ..Chart::new(title, plots).with_results(results)
    })
}

/// The bars, and the Gaussian with its shaded tail unless the law is one atom.
fn distribution(
    source: Bernoulli,
    distortion: Distortion,
    n: BlockLength,
    epsilon: Epsilon,
) -> Result<Vec<Series>, Error> {
    let law = source.mean_tilted_law(distortion, n)?;
    let (mean, deviation) = (
        source.rate_distortion(distortion),
        (source.dispersion(distortion) / n.get() as f64).sqrt(),
    );
    let [zero, one] = source.tilted_information(distortion);
    let spacing = (one - zero).abs() / n.get() as f64;
    let tallest = longest(law.iter().map(|bar| bar.1));
    let bars = |width, bars: Vec<Point>| {
        Series::new(Look::new(Ink::BLUE, Form::Bars { width }), bars).shown_as("Exact law")
    };
    if deviation <= 1e-9 * mean || law.len() == 1 {
        let room = Series::new(
            Look::new(Ink::Black, Form::Area { opacity: 0.0 }),
            [(mean - 0.5, 0.0), (mean + 0.5, 0.0)],
        );
        return Ok(vec![
            Series::new(Look::UNSEEN, law).named("pmf"),
            bars(0.1, vec![(mean, 1.0)]),
            room,
        ]);
    }

    let visible =
        law.iter().copied().filter(|bar| n.get() <= 12 || bar.1 > 1e-4 * tallest).collect();
    let height =
        |z: f64| (mean + z * deviation, spacing / deviation * (-z * z / 2.0).exp() / TAU.sqrt());
    let curve =
        |from: f64| (0..=200).map(move |i| height(from + (REACH - from) * f64::from(i) / 200.0));
    let start = q_inverse(epsilon).clamp(-REACH, REACH);
    let tail = curve(start).chain([(height(REACH).0, 0.0), (height(start).0, 0.0)]);
    let tail_legend = format!("Gaussian tail, $\\varepsilon = {}$", parameter(epsilon.get()));
    Ok(vec![
        Series::new(Look::UNSEEN, law).named("pmf"),
        bars(0.62 * spacing, visible),
        Series::new(Look::line(Ink::RED, Dash::Solid), curve(-REACH))
            .named("gaussian")
            .shown_as("$\\mathcal{N}(R(D), V/n)$, scaled"),
        Series::new(Look::new(Ink::RED, Form::Area { opacity: 0.45 }), tail).shown_as(tail_legend),
    ])
}

/// On one axis the panels show that D only shifts the law, unless that would shrink it to a sliver.
fn share_x_axis(plots: &mut [Plot]) {
    let spans: Vec<_> = plots.iter().map(|plot| extent(plot.x_edges())).collect();
    let (low, high) = extent(spans.iter().flat_map(|&(low, high)| [low, high]));
    if spans.iter().all(|span| high - low <= 2.5 * (span.1 - span.0)) {
        plots.iter_mut().for_each(|plot| plot.x.reaches.extend([low, high]));
    }
}
