use std::slice;

use rd_chart::{Axis, Dash, Ink, Look, Plot};

use crate::parameters::{Sweep, parameters};
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys, numbered};
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Error, Kind};

/// More curves than this cannot be told apart. The CSV has them all.
const MOST_DRAWN: usize = 8;
/// Symbols whose curves stay this close, in bits, share one.
const ALIKE: f64 = 1e-4;

pub(super) const KIND: Kind = Kind::new::<TiltedInformation>(
    "dtilted_info",
    "The d-tilted information of each source symbol, and its mean",
);

parameters! {
    struct TiltedInformation {
        model: Model = [keys::p(), keys::source()],
        distortion: Option<Sweep> = keys::distortion_sweep(),
    }
}

fn id(symbol: usize) -> String {
    format!("x={symbol}")
}

impl TiltedInformation {
    /// The symbols that can occur.
    fn symbols(&self) -> Vec<usize> {
        let pmf = self.model.finite().map(|source| source.pmf()).unwrap_or_default();
        (0..pmf.len()).filter(|&x| pmf[x] > 0.0).collect()
    }

    fn label(&self, alike: &[usize]) -> String {
        let names =
            alike.iter().take(2).map(|&x| format!("$\\jmath({}, D)$", self.model.symbol(x)));
        names.chain((alike.len() > 2).then(|| "…".into())).collect::<Vec<_>>().join(", ")
    }
}

impl Recipe for TiltedInformation {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        self.model.finite()?;
        Model::review_sweep(slice::from_ref(&self.model), self.distortion.as_ref(), review)
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = self.symbols().into_iter().map(id).chain(["mean".into()]);
        vec![Outline::plot([axes::DISTORTION, Measure::new("tilted information")], ids)]
    }

    fn results(&self) -> Vec<String> {
        numbered(&["start", "end"], self.symbols())
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let trace = Trace::new(&self.model, self.distortion.as_ref(), WHOLE_CURVE)?;
        let symbols = self.symbols();
        let drawn = distinct_curves(&trace, &symbols);
        let (mut layers, mut results) = (Vec::new(), Vec::new());
        for &x in &symbols {
            let (look, label) = match drawn.iter().position(|alike| alike[0] == x) {
                Some(index) => (Look::broken_curve(index), self.label(&drawn[index])),
                None => (Look::new(Ink::Foreground), String::new()),
            };
            layers.push(trace.layer(id(x), look, |point| point.tilted[x]).labelled(label));
            for (end, point) in [("start", trace.curve().first()), ("end", trace.curve().last())] {
                results.extend(point.map(|point| (format!("{end}.{x}"), point.tilted[x])));
            }
        }
        let thin = Look::thin(Ink::Foreground, Dash::Solid);
        layers.push(trace.layer("mean", thin, |point| point.rate).labelled("Mean, $R(D)$"));
        let plot = Plot::new(
            axes::distortion().spanning(trace.distortions()),
            Axis::new("Information $\\jmath(x, D)$ (bits)").reaching(0.0),
            layers,
        );
        let title = Title::new("The $d$-tilted information of each symbol,", [self.model.phrase()]);
        let (shown, all) = (drawn.concat().len(), symbols.len());
        let note = (shown < all).then(|| format!("{shown} of {all} symbols are drawn."));
        Ok(Sketch::new(title, [plot])
            .with_notes(note)
            .with_results(results)
            .with_noise(self.model.noise()))
    }
}

/// The symbols of each curve to draw. Of too many curves, these span the lowest to the highest.
fn distinct_curves(trace: &Trace, symbols: &[usize]) -> Vec<Vec<usize>> {
    let differ = |x: usize, y: usize| {
        trace.curve().iter().any(|point| (point.tilted[x] - point.tilted[y]).abs() > ALIKE)
    };
    let mut curves: Vec<Vec<usize>> = Vec::new();
    for &x in symbols {
        match curves.iter_mut().find(|alike| !differ(alike[0], x)) {
            Some(alike) => alike.push(x),
            None => curves.push(vec![x]),
        }
    }
    if curves.len() > MOST_DRAWN {
        let height = |alike: &[usize]| trace.curve()[trace.curve().len() / 2].tilted[alike[0]];
        curves.sort_by(|a, b| height(a).total_cmp(&height(b)));
        curves = (0..MOST_DRAWN)
            .map(|rank| curves[rank * (curves.len() - 1) / (MOST_DRAWN - 1)].clone())
            .collect();
        curves.sort();
    }
    curves
}
