use rd_core::{Distortion, Slope};

use super::Kind;
use super::common::{self, equation, rate_axis};
use super::model::Model;
use crate::number::{parameter, plain};
use crate::parameters::Parameters;
use crate::{Domain, Error, Key, Value};
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::look::{Form, Look};

/// Below this a distance is rounding.
const FLOOR: f64 = 1e-14;

pub(super) const KIND: Kind = Kind {
    name: "ba_convergence",
    summary: "The rate after each step of Blahut-Arimoto, and its distance from the limit",
    full_width: false,
    keys: || {
        vec![
            common::p(),
            common::source(),
            Key::new("slope", "The slope s, in nats", common::SLOPE)
                .curves(&[2.0, 5.0, 10.0, 20.0]),
            Key::new("iterations", "The most steps to draw", Domain::Whole(1, 10_000))
                .or(Value::Number(60.0)),
        ]
    },
    review: |_| Ok(()),
    chart,
};

/// The rate at which the curve has this slope.
fn limit(model: &Model, slope: Slope) -> Result<f64, Error> {
    Ok(match model {
        Model::Bernoulli(source) => {
            source.rate_distortion(Distortion::new((1.0 + slope.nats().exp()).recip())?)
        }
        Model::Finite(source) => source.source.at_slope(slope)?.rate(),
    })
}

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (model, slopes) = (Model::one(parameters)?, parameters.numbers("slope"));
    let (source, most) = (model.finite(), parameters.number("iterations") as usize);
    let mut runs = Vec::new();
    for &s in &slopes {
        let slope = Slope::from_nats(s)?;
        runs.push((source.blahut_arimoto(slope), limit(&model, slope)?, Vec::new()));
    }
    let mut steps = 0;
    while steps < most {
        steps += 1;
        let mut settled = true;
        for (iterates, limit, rates) in &mut runs {
            rates.extend(iterates.next().map(|iterate| iterate.rate));
            settled &= (rates[steps - 1] - *limit).abs() <= FLOOR;
        }
        if settled {
            break;
        }
    }

    let (mut above, mut below, mut results) =
        (Vec::new(), Vec::new(), vec![("steps".to_owned(), steps as f64)]);
    for (index, (&s, (_, limit, rates))) in slopes.iter().zip(&runs).enumerate() {
        let (name, look) = (format!("s={}", plain(s)), Look::steps(index));
        let numbered = || (1..).map(f64::from).zip(rates.iter().copied());
        let distances: Vec<_> =
            numbered().map(|(step, rate)| (step, (rate - limit).abs().max(FLOOR))).collect();
        // A curve that has landed would only hide the others as they land.
        let landed = distances.iter().rposition(|point| point.1 > FLOOR).map_or(1, |last| last + 2);
        below.push(
            Series::new(look, distances.iter().copied().take(landed)).shown_as(equation("s", s)),
        );
        // Steep slopes have nearly the same rate, so the curves take turns at being marked.
        let turns = if steps > 2 * slopes.len() { slopes.len() } else { 1 };
        above.insert(
            index,
            Series::new(
                if steps > 1 { Look { marker: None, ..look } } else { Look::UNSEEN },
                numbered(),
            )
            .named(&name),
        );
        above.push(Series::new(
            Look { form: Form::Points, ..look },
            numbered().skip(index % turns).step_by(turns),
        ));
        below.push(Series::new(Look::UNSEEN, distances).named(name));
        results.push((format!("limit.{}", index + 1), *limit));
    }
    let iterations =
        |label| Axis::new(label).whole().starting_at(0.0).reaching(steps.max(4) as f64);
    let plots = vec![
        Plot::new(iterations(""), rate_axis(), above).headed("Rate after each step"),
        Plot::new(
            iterations("Iteration"),
            Axis::new("Distance (bits)").log().reaching(FLOOR).reaching(1e-2),
            below,
        )
        .headed(format!("Distance from the limit, down to ${}$", parameter(FLOOR))),
    ];
    let title = format!("Blahut–Arimoto from a uniform start, for {}", model.phrase());
    Ok(Chart { noise: model.noise(), ..Chart::new(title, plots).with_results(results) })
}
