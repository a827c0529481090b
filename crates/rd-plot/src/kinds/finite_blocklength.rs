use rd_core::{Block, Bound};

use super::common::{Approximation, formula_curve, length_axis, limit_line, rate_axis};
use super::review::Review;
use super::{Kind, lengths};
use crate::number::outward;
use crate::parameters::Parameters;
use crate::{Domain, Error, Key, Value};
use rd_chart::chart::{Chart, Plot};
use rd_chart::look::{Dash, Ink, Look};

pub(super) const KIND: Kind = Kind {
    name: "finite_blocklength",
    summary: "Converse and achievability bounds on the rate, against block length",
    full_width: false,
    keys: || {
        let bounds = Key::new(
            "bounds",
            "Which pair of bounds to draw",
            Domain::Choice(&["classical", "tight"]),
        );
        [
            lengths::keys(Block::MAX_LENGTH, 50.0, 5000.0),
            vec![bounds.or(Value::Text("classical".into()))],
        ]
        .concat()
    },
    review,
    chart,
};

fn is_tight(parameters: &Parameters) -> bool {
    parameters.text("bounds") == Some("tight")
}

fn review(review: &mut Review) -> Result<(), Error> {
    let limit = Block::MAX_TIGHT_LENGTH;
    if is_tight(review.parameters)
        && review.parameters.numbers("n").iter().any(|&n| n > limit as f64)
    {
        review.refuse("n", format!("must be at most {limit}, the limit of the tight bounds"));
    }
    lengths::review(review)
}

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (source, distortion, epsilon) =
        (parameters.bernoulli()?, parameters.distortion()?, parameters.epsilon()?);
    let (limit, dispersion) = (source.rate_distortion(distortion), source.dispersion(distortion));
    let (lengths, tight, approximation) =
        (lengths::sample(parameters)?, is_tight(parameters), Approximation::of(parameters));
    let bounds = lengths::bounds(parameters, &lengths, tight)?;
    let edges = [0, 1].map(|side| {
        lengths.iter().zip(&bounds).map(|(n, pair)| (n.get() as f64, pair[side].rate())).collect()
    });
    let looks = [Ink::RED, Ink::BLUE].map(|ink| Look::thin(ink, Dash::Solid));
    let [band, upper, lower] = lengths::band(parameters, edges, looks, (Ink::BLUE, 0.14), true);
    let approximate = |n| approximation.rate(limit, dispersion, n, epsilon);
    let [normal, normal_curve] = formula_curve(
        Look::line(Ink::GREEN, Dash::Dashed),
        "normal".into(),
        approximation.name().into(),
        &lengths,
        approximate,
    );

    let mut results = vec![("limit".to_owned(), limit)];
    for (end, index) in [("first", 0), ("last", lengths.len() - 1)] {
        let ([low, high], n) = (outward(bounds[index].map(Bound::rate)), lengths[index]);
        let values = [
            ("n", n.get() as f64),
            ("converse", low),
            ("achievability", high),
            ("normal", approximate(n)),
        ];
        results.extend(values.map(|(name, value)| (format!("{end}.{name}"), value)));
    }
    let series = vec![
        band,
        upper.named("achievability").shown_as(if tight {
            "Tight achievability"
        } else {
            "Achievability"
        }),
        normal,
        normal_curve,
        lower.named("converse").shown_as(if tight { "Tight converse" } else { "Converse" }),
        limit_line(limit, &lengths),
    ];
    let coincidence = (dispersion == 0.0 && !parameters.is_on("third_order"))
        .then_some("The approximation lies on $R(D)$.");
    let title = format!(
        "{} bounds for {}",
        if tight { "Tight" } else { "Classical" },
        lengths::setting(parameters)
    );
    let chart = Chart::new(title, vec![Plot::new(length_axis(&lengths), rate_axis(), series)])
        .with_results(results);
    Ok(Chart {
        note: lengths::note(parameters, coincidence),
        noise: if tight { 1e-6 } else { 1e-10 },
        ..chart
    })
}
