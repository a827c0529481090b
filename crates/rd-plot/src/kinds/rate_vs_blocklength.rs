use rd_core::{BlockLength, Epsilon};

use super::Kind;
use super::common::{self, Approximation, equation, length_axis, limit_line, rate_axis};
use super::model::Model;
use crate::number::plain;
use crate::parameters::Parameters;
use crate::{Error, Range, Spacing};
use rd_chart::chart::{Chart, Plot};
use rd_chart::look::Look;

pub(super) const KIND: Kind = Kind {
    name: "rate_vs_blocklength",
    summary: "The normal approximation against block length, for several epsilon",
    full_width: false,
    keys: || {
        vec![
            common::p(),
            common::source(),
            common::distortion(common::ANY_DISTORTION),
            common::epsilon().curves(&[0.01, 0.05, 0.1]),
            common::n(BlockLength::MAX)
                .sweep(Some(Range::new(50.0, 5000.0).with_points(200).with_spacing(Spacing::Log))),
            common::third_order(),
        ]
    },
    review: |review| {
        review.log_x_range();
        review.fixed_distortions()
    },
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (model, approximation) = (Model::one(parameters)?, Approximation::of(parameters));
    let point = model.at(parameters.number("distortion"))?;
    let mut lengths = parameters.lengths()?;
    lengths.sort();
    let mut series = Vec::new();
    for (index, value) in parameters.numbers("epsilon").into_iter().enumerate() {
        let epsilon = Epsilon::new(value)?;
        let (name, legend) = (format!("epsilon={}", plain(value)), equation("\\varepsilon", value));
        let rate = |n| approximation.rate(point.rate, point.dispersion, n, epsilon);
        series.extend(common::formula_curve(Look::curve(index), name, legend, &lengths, rate));
    }
    series.push(limit_line(point.rate, &lengths));
    let title = format!(
        "{} for {}, {}",
        approximation.name(),
        model.phrase(),
        equation("D", point.distortion)
    );
    let chart = Chart::new(title, vec![Plot::new(length_axis(&lengths), rate_axis(), series)]);
    let note = approximation.note([point.dispersion]);
    Ok(Chart {
        note,
        noise: model.noise(),
        ..chart.with_results([("limit", point.rate), ("dispersion", point.dispersion)])
    })
}
