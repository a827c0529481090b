use rd_core::{Probability, binary_entropy};

use super::Kind;
use super::common::shares;
use crate::parameters::Parameters;
use crate::{Domain, Error, Key};
use rd_chart::chart::{Axis, Chart, Plot, Series};
use rd_chart::look::Look;

pub(super) const KIND: Kind = Kind {
    name: "binary_entropy",
    summary: "The binary entropy function H(p)",
    full_width: false,
    keys: || {
        vec![
            Key::new(
                "p",
                "The probabilities along the x axis; by default, 0 to 1",
                Domain::Number(0.0, 1.0),
            )
            .sweep(None),
        ]
    },
    review: |_| Ok(()),
    chart,
};

fn chart(parameters: &Parameters) -> Result<Chart, Error> {
    let sweep = Some(parameters.sweep("p"))
        .filter(|sweep| !sweep.is_empty())
        .unwrap_or_else(|| shares(401).collect());
    let points = sweep
        .iter()
        .map(|&p| Ok((p, binary_entropy(Probability::new(p)?))))
        .collect::<Result<Vec<_>, Error>>()?;
    let plot = Plot::new(
        Axis::new("Probability of a one, $p$").spanning(sweep),
        Axis::new("Entropy $H(p)$ (bits)").starting_at(0.0),
        vec![Series::new(Look::curve(0), points).named("entropy")],
    );
    Ok(Chart::new("Entropy of one biased bit".into(), vec![plot]))
}
