use rd_chart::{Axis, Look, Plot};

use crate::number::largest;
use crate::parameters::{Sweep, parameters};
use crate::recipe::{Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Count, Error, Kind};

pub(super) const KIND: Kind =
    Kind::new::<DispersionCurves>("dispersion_curves", "The dispersion V(D) of several sources");

parameters! {
    struct DispersionCurves {
        models: Vec<Model> =
            [keys::p().curves(&[0.1, 0.2, 0.3, 0.5]), keys::source().counted(Count::Curves)],
        distortion: Option<Sweep> = keys::distortion_sweep(),
    }
}

impl Recipe for DispersionCurves {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        Model::review_sweep(&self.models, self.distortion.as_ref(), review)
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (mut layers, mut results, mut start) = (Vec::new(), Vec::new(), f64::INFINITY);
        for (index, model) in self.models.iter().enumerate() {
            let mut trace = Trace::new(model, self.distortion.as_ref(), WHOLE_CURVE)?;
            // A solver's zero is rounding, on which the axis must not zoom in.
            for point in &mut trace.curve {
                if point.dispersion < model.noise().powi(2) {
                    point.dispersion = 0.0;
                }
            }
            start = trace.distortions().fold(start, f64::min);
            let curve = trace
                .layer(model.name(), Look::curve(index), |point| point.dispersion)
                .labelled(model.label());
            layers.push(match trace.curve.last().filter(|_| trace.reaches_the_end) {
                Some(end) => curve.with_open_end((end.distortion, end.dispersion)),
                None => curve,
            });
            results.push((format!("largest.{}", index + 1), largest(trace.dispersions())));
        }
        let plot = Plot::new(
            axes::distortion().starting_at(start),
            Axis::new("Dispersion $V(D)$ (bits$^2$)").reaching(0.0),
            layers,
        );
        let subject = match self.models[0] {
            Model::Bernoulli(_) => "Dispersion of a Bernoulli($p$) source, up to $D_{\\max}$",
            Model::Finite(_) => "Dispersion, up to $D_{\\max}$",
        };
        let sketch = Sketch::new(Title::new(subject, []), [plot]);
        Ok(sketch.with_results(results).with_noise(self.models[0].noise()))
    }
}
