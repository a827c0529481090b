use rayon::prelude::*;
use rd_chart::{Ink, Layer, Look, Marker, Plot, Symbol};
use rd_core::{Bernoulli, Slope};

use crate::parameters::{Sweep, parameters};
use crate::recipe::{Outline, Recipe, Sketch, Title, axes, keys};
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Error, Key, Kind, Range, Spacing};

pub(super) const KIND: Kind = Kind::new::<BaVsClosedForm>(
    "ba_vs_closedform",
    "Converged Blahut-Arimoto points on the closed-form R(D)",
);

parameters! {
    struct BaVsClosedForm {
        source: Bernoulli = keys::p(),
        slopes: Sweep = Key::new("slope", "The slopes s to solve at, in nats", keys::SLOPE)
            .sweep(Some(Range::new(0.5, 50.0).with_points(200).with_spacing(Spacing::Log))),
    }
}

impl Recipe for BaVsClosedForm {
    fn outline(&self) -> Vec<Outline> {
        vec![Outline::plot([axes::DISTORTION, axes::RATE], ["closed_form", "blahut_arimoto"])]
    }

    fn results(&self) -> Vec<String> {
        vec!["error_below".into()]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let model = Model::Bernoulli(self.source);
        let source = model.finite()?;
        let solve = |&nats: &f64| {
            let point = source.at_slope(Slope::from_nats(nats)?)?;
            Ok((point.distortion(), point.rate()))
        };
        let points = self.slopes.values.par_iter().with_min_len(32).map(solve);
        let points = points.collect::<Result<Vec<_>, Error>>()?;
        let mut worst: f64 = 0.0;
        for &(distortion, rate) in &points {
            worst = worst.max((rate - model.at(distortion)?.rate).abs());
        }

        let circles = Marker::new(Symbol::Circle).with_fill(false).apart();
        let layers = vec![
            Trace::new(&model, None, WHOLE_CURVE)?
                .layer("closed_form", Look::curve(0), |point| point.rate)
                .labelled("Closed form, $H(p) - H(D)$"),
            Layer::new("blahut_arimoto", Look::new(Ink::RED).with_marker(circles), points)
                .labelled("Blahut–Arimoto"),
        ];
        let title = Title::new("Blahut–Arimoto against the closed form,", [model.phrase()]);
        // A bound, because the error itself is rounding, and differs between machines.
        let error_below = 10_f64.powf(worst.max(1e-12).log10().ceil());
        let sketch = Sketch::new(title, [Plot::new(axes::distortion(), axes::rate(), layers)]);
        Ok(sketch.with_results([("error_below", error_below)]).with_noise(1e-8))
    }
}
