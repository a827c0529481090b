use super::Kind;
use super::common::{self, distortion_axis};
use super::model::{Model, Trace};
use crate::Error;
use crate::parameters::Parameters;
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::look::{Dash, Ink, Look};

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

/// The symbols of each curve to draw. Of too many curves, these span the lowest to the highest.
fn distinct_curves(trace: &Trace, symbols: &[usize]) -> Vec<Vec<usize>> {
    let differ = |x: usize, y: usize| {
        trace.curve.iter().any(|point| (point.tilted[x] - point.tilted[y]).abs() > 1e-4)
    };
    let mut curves: Vec<Vec<usize>> = Vec::new();
    for &x in symbols {
        match curves.iter_mut().find(|alike| !differ(alike[0], x)) {
            Some(alike) => alike.push(x),
            None => curves.push(vec![x]),
        }
    }
    if curves.len() > MOST_DRAWN {
        let height = |alike: &[usize]| trace.curve[trace.curve.len() / 2].tilted[alike[0]];
        curves.sort_by(|a, b| height(a).total_cmp(&height(b)));
        curves = (0..MOST_DRAWN)
            .map(|rank| curves[rank * (curves.len() - 1) / (MOST_DRAWN - 1)].clone())
            .collect();
        curves.sort();
    }
    curves
}

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let model = Model::one(parameters)?;
    let trace = model.trace(parameters, (0.0, 1.0))?;
    let pmf = model.finite().pmf();
    let symbols: Vec<usize> = (0..pmf.len()).filter(|&x| pmf[x] > 0.0).collect();
    let drawn = distinct_curves(&trace, &symbols);
    let (mut series, mut results) = (Vec::new(), Vec::new());
    for &x in &symbols {
        let mut curve = Series::new(Look::UNSEEN, []).named(format!("x={x}"));
        if let Some(index) = drawn.iter().position(|alike| alike[0] == x) {
            let names =
                drawn[index].iter().take(2).map(|&x| format!("$\\jmath({}, D)$", model.symbol(x)));
            let names: Vec<_> = names.chain((drawn[index].len() > 2).then(|| "…".into())).collect();
            curve = Series { look: Look::broken_curve(index), ..curve.shown_as(names.join(", ")) };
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
    let shown = drawn.concat().len();
    let note =
        (shown < symbols.len()).then(|| format!("{shown} of {} symbols are drawn.", symbols.len()));
    let note = note.or(common::coincidence_note(trace.dispersions()));
    Ok(Chart { note, noise: model.noise(), ..chart.with_results(results) })
}
