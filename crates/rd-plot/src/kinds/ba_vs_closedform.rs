use rayon::prelude::*;
use rd_core::{Distortion, Slope};

use super::Kind;
use super::common::{self, distortion_axis, rate_axis};
use super::model::Model;
use crate::parameters::Parameters;
use crate::{Error, Key, Range, Spacing};
use rd_chart::chart::{Chart, Plot, Series};
use rd_chart::look::{Form, Ink, Look, Marked, Symbol};

pub(super) const KIND: Kind = Kind {
    name: "ba_vs_closedform",
    summary: "Converged Blahut-Arimoto points on the closed-form R(D)",
    full_width: false,
    keys: || {
        let slopes = Range::new(0.5, 50.0).with_points(200).with_spacing(Spacing::Log);
        vec![
            common::p(),
            Key::new("slope", "The slopes s to solve at, in nats", common::SLOPE)
                .sweep(Some(slopes)),
        ]
    },
    review: |_| Ok(()),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let bernoulli = parameters.bernoulli()?;
    let model = Model::Bernoulli(bernoulli);
    let source = model.finite();
    let solve = |&s: &f64| {
        let point = source.at_slope(Slope::from_nats(s)?)?;
        Ok((point.distortion(), point.rate()))
    };
    let points = parameters
        .sweep("slope")
        .par_iter()
        .with_min_len(32)
        .map(solve)
        .collect::<Result<Vec<_>, Error>>()?;
    let mut worst: f64 = 0.0;
    for &(distortion, rate) in &points {
        worst = worst.max((rate - bernoulli.rate_distortion(Distortion::new(distortion)?)).abs());
    }

    let closed_form =
        Series::new(Look::curve(0), []).named("closed_form").shown_as("Closed form, $H(p) - H(D)$");
    let mut series = model.trace(parameters, (0.0, 1.0))?.plot(closed_form, |point| point.rate);
    let circles = Look::new(Ink::RED, Form::Points).marked(Symbol::Circle, false, Marked::Apart);
    series.push(Series::new(circles, points).named("blahut_arimoto").shown_as("Blahut–Arimoto"));
    let title = format!("Blahut–Arimoto against the closed form, for {}", model.phrase());
    // A bound, because the error itself is rounding, and differs between machines.
    let error_below = 10_f64.powf(worst.max(1e-12).log10().ceil());
    let chart = Chart::new(title, vec![Plot::new(distortion_axis(), rate_axis(), series)]);
    Ok(Chart { noise: 1e-8, ..chart.with_results([("error_below", error_below)]) })
}
