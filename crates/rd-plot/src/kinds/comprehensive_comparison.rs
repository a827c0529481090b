use rd_core::BlockLength;

use super::Kind;
use super::common::{self, Approximation, distortion_axis, equation, rate_axis};
use super::model::{Model, Operating};
use crate::Error;
use crate::parameters::Parameters;
use rd_chart::chart::{Chart, Plot, Series};
use rd_chart::geometry::extent;
use rd_chart::look::{Dash, Ink, Look};

pub(super) const KIND: Kind = Kind {
    name: "comprehensive_comparison",
    summary: "R(D) and the normal approximation at several block lengths",
    full_width: false,
    keys: || {
        vec![
            common::p(),
            common::source(),
            common::epsilon(),
            common::n(BlockLength::MAX).curves(&[100.0, 500.0, 2000.0]),
            common::distortion_sweep(),
            common::third_order(),
        ]
    },
    review: |review| review.swept_distortions(),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (model, epsilon, approximation) =
        (Model::one(parameters)?, parameters.epsilon()?, Approximation::of(parameters));
    // The tutorial draws 0.01 to 0.29 of a span of 0.3.
    let trace = model.trace(parameters, (1.0 / 30.0, 29.0 / 30.0))?;
    let (mut series, mut results) = (Vec::new(), Vec::new());
    for (index, n) in parameters.lengths()?.into_iter().enumerate() {
        let rate = |point: &Operating| approximation.rate(point.rate, point.dispersion, n, epsilon);
        let curve = Series::new(Look::broken_curve(index), []).named(format!("n={}", n.get()));
        series.extend(trace.plot(curve.shown_as(equation("n", n.get() as f64)), rate));
        let (_, penalty) = extent(trace.curve.iter().map(|point| rate(point) - point.rate));
        results.extend(
            [("n", n.get() as f64), ("largest_penalty", penalty)]
                .map(|(name, value)| (format!("{name}.{}", index + 1), value)),
        );
    }
    let limit =
        Series::new(Look::line(Ink::Black, Dash::Solid), []).named("limit").shown_as("$R(D)$");
    series.extend(trace.plot(limit, |point| point.rate));
    let plot = Plot::new(
        distortion_axis().spanning(trace.distortions()),
        rate_axis().starting_at(0.0),
        series,
    );
    let title = format!(
        "{} for {}, {}",
        approximation.name(),
        model.phrase(),
        equation("\\varepsilon", epsilon.get())
    );
    results.retain(|(_, value)| value.is_finite());
    let note = approximation.note(trace.dispersions());
    Ok(Chart { note, noise: model.noise(), ..Chart::new(title, vec![plot]).with_results(results) })
}
