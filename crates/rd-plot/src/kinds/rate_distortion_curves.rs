use rd_chart::{Look, Plot};

use crate::number::largest;
use crate::parameters::{Sweep, parameters};
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys, numbered};
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Count, Error, Kind};

pub(super) const KIND: Kind = Kind::new::<RateDistortionCurves>(
    "rate_distortion_curves",
    "The rate-distortion function R(D) of several sources",
);

parameters! {
    struct RateDistortionCurves {
        models: Vec<Model> =
            [keys::p().curves(&[0.11, 0.2, 0.3, 0.5]), keys::source().counted(Count::Curves)],
        distortion: Option<Sweep> = keys::distortion_sweep(),
    }
}

impl Recipe for RateDistortionCurves {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        Model::review_sweep(&self.models, self.distortion.as_ref(), review)
    }

    fn outline(&self) -> Vec<Outline> {
        vec![Outline::plot([axes::DISTORTION, axes::RATE], self.models.iter().map(Model::name))]
    }

    fn results(&self) -> Vec<String> {
        numbered(&["max_rate", "max_distortion"], 1..=self.models.len())
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (mut layers, mut distortions, mut results) = (Vec::new(), Vec::new(), Vec::new());
        for (index, model) in self.models.iter().enumerate() {
            let trace = Trace::new(model, self.distortion.as_ref(), WHOLE_CURVE)?;
            distortions.extend(trace.distortions());
            let curve = trace.layer(model.name(), Look::curve(index), |point| point.rate);
            layers.push(curve.labelled(model.label()));
            let (least, most) = model.span()?;
            results.push((format!("max_rate.{}", index + 1), model.at(least)?.rate));
            results.push((format!("max_distortion.{}", index + 1), most));
        }
        let plot = Plot::new(
            axes::distortion().spanning(distortions),
            axes::rate().labelled(format!("Rate $R(D)$ {}", axes::RATE_UNIT)).starting_at(0.0),
            layers,
        );
        let subject = match self.models[0] {
            Model::Bernoulli(_) => "Least rate for each distortion, Bernoulli($p$) source",
            Model::Named(_) => "Least rate for each distortion",
        };
        let sketch = Sketch::new(Title::new(subject, []), [plot]);
        Ok(sketch.with_results(results).with_noise(largest(self.models.iter().map(Model::noise))))
    }
}
