use rd_core::{BlockLength, Codebook, Encoding};

use super::Kind;
use super::common::{self, distortion_axis, rate_axis};
use super::model::Model;
use super::review::Review;
use crate::number::result;
use crate::parameters::Parameters;
use crate::{Domain, Error, Key, Value};
use rd_chart::chart::{Arrangement, Chart, Plot, Series};
use rd_chart::look::{Dash, Form, Ink, Look, Marked, Symbol};

pub(super) const KIND: Kind = Kind {
    name: "codebook_example",
    summary: "The best short code: its cube, its table, and its distance from R(D)",
    full_width: true,
    keys: || {
        let codewords = Key::new(
            "codewords",
            "The number of codewords M, at most 2^n",
            Domain::Whole(1, 1 << Codebook::MAX_LENGTH),
        );
        vec![
            common::p(),
            common::n(Codebook::MAX_LENGTH).or(Value::Number(3.0)),
            codewords.or(Value::Number(4.0)),
        ]
    },
    review,
    chart,
};

fn review(review: &mut Review) -> Result<(), Error> {
    let n = review.parameters.number("n");
    if review.parameters.number("codewords") > n.exp2() {
        review.refuse(
            "codewords",
            format!("must be from 1 to {}, the number of words of length n = {n}", n.exp2()),
        );
    }
    Ok(())
}

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (source, n, size) =
        (parameters.bernoulli()?, parameters.number("n"), parameters.number("codewords"));
    let code = Codebook::optimal(source, BlockLength::new(n as usize)?, size as usize)?;
    let model = Model::Bernoulli(source);
    let (distortion, rate) = (code.mean_distortion(), code.rate());
    let limit = model.at(distortion)?.rate;
    // One codeword lies on the curve, and a sum's rounding must not be shown as a gap.
    let gap = Some(rate - limit).filter(|&gap| gap > 1e-13).unwrap_or(0.0);

    let curve = Series::new(Look::line(Ink::Black, Dash::Solid), [])
        .named("limit")
        .shown_as("Shannon limit $R(D)$");
    let mut series = model.trace(parameters, (0.0, 1.0))?.plot(curve, |point| point.rate);
    if gap > 0.0 {
        let arrow = Series::new(
            Look::new(Ink::Black, Form::Arrow),
            [(distortion, limit), (distortion, rate)],
        );
        series.push(arrow.shown_as(format!("Gap ${}$", result(gap, 3))));
    }
    let dot = Look::new(Ink::Palette(6), Form::Points).marked(Symbol::Diamond, true, Marked::Last);
    let legend = format!("This code: $D = {}$, $R = {}$", result(distortion, 3), result(rate, 3));
    series.push(Series::new(dot, [(distortion, rate)]).named("code").shown_as(legend));
    let plot = Plot::new(distortion_axis(), rate_axis(), series)
        .headed("The code against the limit for long blocks");

    let column = |name, value: fn(Encoding) -> f64| {
        Series::new(Look::UNSEEN, code.encodings().map(|row| (row.word as f64, value(row))))
            .named(name)
    };
    let table = vec![
        column("probability", |row| row.probability),
        column("codeword", |row| row.codeword as f64),
        column("distortion", |row| row.distortion),
    ];
    let title = format!("The best code with $n = {n}$ and $M = {size}$, for {}", model.phrase());
    let results = [("rate", rate), ("mean_distortion", distortion), ("limit", limit), ("gap", gap)];
    Ok(Chart {
        arrangement: Arrangement::UnderCode(code),
        table,
        ..Chart::new(title, vec![plot]).with_results(results)
    })
}
