use super::Kind;
use super::common::{self, distortion_axis};
use super::model::Model;
use crate::parameters::Parameters;
use crate::{Count, Error};
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::geometry::longest;
use rd_chart::look::{Form, Look, Marked, Symbol};

pub(super) const KIND: Kind = Kind {
    name: "dispersion_curves",
    summary: "The dispersion V(D) of several sources",
    full_width: false,
    keys: || {
        vec![
            common::p().curves(&[0.1, 0.2, 0.3, 0.5]),
            common::source().counted(Count::Curves),
            common::distortion_sweep(),
        ]
    },
    review: |review| review.swept_distortions(),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (mut series, mut results, mut start) = (Vec::new(), Vec::new(), f64::INFINITY);
    let models = Model::all(parameters)?;
    for (index, model) in models.iter().enumerate() {
        let (mut trace, look) = (model.trace(parameters, (0.0, 1.0))?, Look::curve(index));
        // A solver's zero is rounding, on which the axis must not zoom in.
        let is_rounding = |dispersion: f64| dispersion < model.noise().powi(2);
        trace
            .curve
            .iter_mut()
            .filter(|point| is_rounding(point.dispersion))
            .for_each(|point| point.dispersion = 0.0);
        start = trace.distortions().fold(start, f64::min);
        let curve = Series::new(look, []).named(model.name()).shown_as(model.label());
        series.extend(trace.plot(curve, |point| point.dispersion));
        if let Some(end) = trace.curve.last().filter(|_| trace.reaches_the_end) {
            let open_end =
                Look::new(look.ink, Form::Points).marked(Symbol::Circle, false, Marked::Last);
            series.push(Series::new(open_end, [(end.distortion, end.dispersion)]));
        }
        results.push((format!("largest.{}", index + 1), longest(trace.dispersions())));
    }
    let plot = Plot::new(
        distortion_axis().starting_at(start),
        Axis::new("Dispersion $V(D)$ (bits$^2$)").reaching(0.0),
        series,
    );
    let title = match models[0] {
        Model::Bernoulli(_) => "Dispersion of a Bernoulli($p$) source, up to $D_{\\max}$",
        Model::Finite(_) => "Dispersion, up to $D_{\\max}$",
    };
    Ok(Chart {
        noise: models[0].noise(),
        ..Chart::new(title.into(), vec![plot]).with_results(results)
    })
}
