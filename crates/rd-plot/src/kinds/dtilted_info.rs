use super::Kind;
use super::common::{self, distortion_axis};
use super::model::Model;
use crate::Error;
use crate::chart::{Axis, Chart, Plot, Series};
use crate::look::{Dash, Ink, Look};
use crate::parameters::Parameters;

/// More curves than this cannot be told apart. The CSV has them all.
const MOST_DRAWN: usize = 8;

pub(super) const KIND: Kind = Kind {
    name: "dtilted_info",
    summary: "The d-tilted information of each source symbol, and its mean",
    full_width: false,
    keys: || vec![common::p(), common::source(), common::distortion_sweep()],
    review: |review| review.swept_distortions(),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let model = Model::one(parameters)?;
    let trace = model.trace(parameters, (0.0, 1.0))?;
    let pmf = model.finite().pmf();
    let symbols: Vec<usize> = (0..pmf.len()).filter(|&x| pmf[x] > 0.0).collect();
    let stride = symbols.len().div_ceil(MOST_DRAWN);
    let (mut series, mut results) = (Vec::new(), Vec::new());
    for (index, &x) in symbols.iter().enumerate() {
        let mut curve = Series::new(Look::UNSEEN, []).named(format!("x={x}"));
        if index % stride == 0 {
            let look = Look::broken_curve(index / stride);
            curve = Series { look, ..curve.shown_as(format!("$\\jmath({x}, D)$")) };
        }
        series.extend(trace.plot(curve, |point| point.tilted[x]));
        for (end, point) in [("start", trace.curve.first()), ("end", trace.curve.last())] {
            results.extend(point.map(|point| (format!("{end}.{x}"), point.tilted[x])));
        }
    }
    let mean =
        Series::new(Look::thin(Ink::Black, Dash::Solid), []).named("mean").shown_as("Mean, $R(D)$");
    series.extend(trace.plot(mean, |point| point.rate));
    results.retain(|(_, value)| value.is_finite());
    let plot = Plot::new(
        distortion_axis().spanning(trace.distortions()),
        Axis::new("Information $\\jmath(x, D)$ (bits)").reaching(0.0),
        series,
    );
    let chart = Chart::new(
        format!("The $d$-tilted information of each symbol, for {}", model.phrase()),
        vec![plot],
    );
    let note = (stride > 1).then(|| {
        format!("{} of {} symbols are drawn.", symbols.len().div_ceil(stride), symbols.len())
    });
    let note = note.or(common::coincidence_note(trace.dispersions()));
    Ok(Chart { note, noise: model.noise(), ..chart.with_results(results) })
}
