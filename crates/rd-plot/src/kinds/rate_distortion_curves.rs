use super::Kind;
use super::common::{self, distortion_axis};
use super::model::Model;
use crate::parameters::Parameters;
use crate::{Count, Error};
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::look::Look;

pub(super) const KIND: Kind = Kind {
    name: "rate_distortion_curves",
    summary: "The rate-distortion function R(D) of several sources",
    full_width: false,
    keys: || {
        vec![
            common::p().curves(&[0.11, 0.2, 0.3, 0.5]),
            common::source().counted(Count::Curves),
            common::distortion_sweep(),
        ]
    },
    review: |review| review.swept_distortions(),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (mut series, mut distortions, mut results) = (Vec::new(), Vec::new(), Vec::new());
    let models = Model::all(parameters)?;
    for (index, model) in models.iter().enumerate() {
        let trace = model.trace(parameters, (0.0, 1.0))?;
        distortions.extend(trace.distortions());
        let curve = Series::new(Look::curve(index), []).named(model.name()).shown_as(model.label());
        series.extend(trace.plot(curve, |point| point.rate));
        let (least, most) = model.span()?;
        results.push((format!("max_rate.{}", index + 1), model.at(least)?.rate));
        results.push((format!("max_distortion.{}", index + 1), most));
    }
    let plot = Plot::new(
        distortion_axis().spanning(distortions),
        Axis::new(&format!("Rate $R(D)$ {}", common::RATE_UNIT)).starting_at(0.0),
        series,
    );
    let title = match models[0] {
        Model::Bernoulli(_) => "Least rate for each distortion, Bernoulli($p$) source",
        Model::Finite(_) => "Least rate for each distortion",
    };
    Ok(Chart {
        noise: models[0].noise(),
        ..Chart::new(title.into(), vec![plot]).with_results(results)
    })
}
