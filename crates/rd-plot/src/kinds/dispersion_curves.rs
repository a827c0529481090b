use rd_chart::{Axis, Ink, Layer, Look, Marker, Plot, Symbol};

use crate::number::largest;
use crate::parameters::{Sweep, parameters};
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys, numbered};
use crate::theory::model::{Model, OperatingPoint};
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Count, Error, Kind};

/// The id of the legend's entry for the open circles.
const END: &str = "end";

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

    fn outline(&self) -> Vec<Outline> {
        let ids = self.models.iter().map(Model::name).chain([END.into()]);
        vec![Outline::plot([axes::DISTORTION, Measure::new("dispersion")], ids)]
    }

    fn results(&self) -> Vec<String> {
        numbered(&["largest"], 1..=self.models.len())
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (mut layers, mut results, mut start) = (Vec::new(), Vec::new(), f64::INFINITY);
        let mut has_an_end = false;
        for (index, model) in self.models.iter().enumerate() {
            let trace = Trace::new(model, self.distortion.as_ref(), WHOLE_CURVE)?;
            // A solver's zero is rounding, on which the axis must not zoom in.
            let dispersion = |point: &OperatingPoint| {
                if point.dispersion < model.noise().powi(2) { 0.0 } else { point.dispersion }
            };
            start = trace.distortions().fold(start, f64::min);
            let curve =
                trace.layer(model.name(), Look::curve(index), dispersion).labelled(model.label());
            has_an_end |= trace.end().is_some();
            layers.push(match trace.end() {
                Some(end) => curve.with_open_end((end.distortion, dispersion(end))),
                None => curve,
            });
            let finite = trace.curve().iter().map(dispersion).filter(|value| value.is_finite());
            results.push((format!("largest.{}", index + 1), largest(finite)));
        }
        let circle = Marker::new(Symbol::Circle).with_fill(false).large();
        let key = Layer::new(END, Look::new(Ink::Foreground).with_marker(circle), [(0.0, 0.0); 0]);
        layers.extend(has_an_end.then(|| key.annotation().labelled("$D_{\\max}$")));
        let plot = Plot::new(
            axes::distortion().starting_at(start),
            Axis::new("Dispersion $V(D)$ (bits$^2$)").reaching(0.0),
            layers,
        );
        let subject = match self.models[0] {
            Model::Bernoulli(_) => "Dispersion of a Bernoulli($p$) source, up to $D_{\\max}$",
            Model::Named(_) => "Dispersion, up to $D_{\\max}$",
        };
        let sketch = Sketch::new(Title::new(subject, []), [plot]);
        Ok(sketch.with_results(results).with_noise(largest(self.models.iter().map(Model::noise))))
    }
}
