use rd_core::Block;

use super::common::{Approximation, length_axis};
use super::{Kind, lengths};
use crate::Error;
use crate::number::outward;
use crate::parameters::Parameters;
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::look::{Dash, Ink, Look};

pub(super) const KIND: Kind = Kind {
    name: "bound_gap",
    summary: "The classical and tight bounds less the normal approximation, in bits per block",
    full_width: false,
    keys: || lengths::keys(Block::MAX_TIGHT_LENGTH, 10.0, 2000.0),
    review: lengths::review,
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let (source, distortion, epsilon) =
        (parameters.bernoulli()?, parameters.distortion()?, parameters.epsilon()?);
    let (lengths, approximation) = (lengths::sample(parameters)?, Approximation::of(parameters));
    let normal_bits = |n| {
        approximation.rate(
            source.rate_distortion(distortion),
            source.dispersion(distortion),
            n,
            epsilon,
        ) * n.get() as f64
    };
    let (mut bands, mut edges) = (Vec::new(), Vec::new());
    let mut results = Vec::new();
    for (pair, tight, ink, opacity) in
        [("Classical", false, Ink::BLUE, 0.12), ("Tight", true, Ink::RED, 0.3)]
    {
        let bounds = lengths::bounds(parameters, &lengths, tight)?;
        let edge = |side: usize| {
            lengths
                .iter()
                .zip(&bounds)
                .map(|(&n, pair)| (n.get() as f64, pair[side].log2_codewords() - normal_bits(n)))
                .collect()
        };
        let look = Look::thin(ink, if tight { Dash::Solid } else { Dash::Dotted });
        let [band, upper, lower] =
            lengths::band(parameters, [0, 1].map(edge), [look; 2], (ink, opacity), tight);
        let name = pair.to_lowercase();
        bands.push(band);
        edges.push(
            upper.named(format!("{name}_achievability")).shown_as(format!("{pair} achievability")),
        );
        edges.push(lower.named(format!("{name}_converse")).shown_as(format!("{pair} converse")));
        for (end, index) in [("first", 0), ("last", lengths.len() - 1)] {
            let [low, high] = bounds[index].map(|bound| bound.log2_codewords());
            let quoted = outward([low, high]);
            let bits =
                [("converse", quoted[0]), ("achievability", quoted[1]), ("width", high - low)];
            results.extend(bits.map(|(what, bits)| (format!("{end}.{name}_{what}"), bits)));
        }
    }
    for (end, n) in [("first", lengths[0]), ("last", lengths[lengths.len() - 1])] {
        results.extend([
            (format!("{end}.n"), n.get() as f64),
            (format!("{end}.normal"), normal_bits(n)),
        ]);
    }
    let zero = Series::new(Look::LIMIT, [(lengths[0].get() as f64, 0.0)]).endless();
    let same = |a: &Series, b: &Series| {
        a.points.iter().zip(&b.points).all(|(a, b)| (a.1 - b.1).abs() < 0.01)
    };
    let coincidence = (same(&edges[0], &edges[2]) && same(&edges[1], &edges[3]))
        .then_some("The two pairs coincide.");
    let series = [bands, vec![zero], edges].concat();
    let y = Axis::new(&format!(
        "Excess over the {} (bits\u{a0}per\u{a0}block)",
        approximation.name().to_lowercase()
    ));
    let title = format!("Classical and tight bounds for {}", lengths::setting(parameters));
    let chart =
        Chart::new(title, vec![Plot::new(length_axis(&lengths), y, series)]).with_results(results);
    Ok(Chart { note: lengths::note(parameters, coincidence), noise: 1e-4, ..chart })
}
