//! The source of a figure: Bernoulli by its closed forms, or any finite one by the solver.

use rayon::prelude::*;
use rd_core::{Bernoulli, Distortion, FiniteSource, Probability, Slope};

use super::common::{equation, shares};
use crate::number::{parameter, plain};
use crate::parameters::Parameters;
use crate::{Error, Source, Value};
use rd_chart::chart::Series;

pub(super) enum Model {
    Bernoulli(Bernoulli),
    Finite(Source),
}

/// The theory at one distortion.
pub(super) struct Operating {
    pub(super) distortion: f64,
    pub(super) rate: f64,
    pub(super) dispersion: f64,
    pub(super) tilted: Vec<f64>,
}

/// The theory along an axis of distortion. ȷ and V jump at the end of the curve, so the points up
/// to it, where they have their limits from the left, are kept apart from those beyond.
pub(super) struct Trace {
    pub(super) curve: Vec<Operating>,
    beyond: Vec<Operating>,
    pub(super) reaches_the_end: bool,
}

impl Model {
    pub(super) fn all(parameters: &Parameters) -> Result<Vec<Self>, Error> {
        if let Some(Value::Sources(sources)) = parameters.get("source") {
            return Ok(sources.iter().cloned().map(Self::Finite).collect());
        }
        parameters
            .numbers("p")
            .into_iter()
            .map(|p| Ok(Self::Bernoulli(Bernoulli::new(Probability::new(p)?))))
            .collect()
    }

    pub(super) fn one(parameters: &Parameters) -> Result<Self, Error> {
        Self::all(parameters)?.pop().ok_or(Error::drawing("the figure has no source"))
    }

    /// As the CSV and messages call it.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Bernoulli(source) => format!("p={}", plain(source.p().get())),
            Self::Finite(source) => format!("source={}", source.name),
        }
    }

    /// As a legend calls it.
    pub(super) fn label(&self) -> String {
        match self {
            Self::Bernoulli(source) => equation("p", source.p().get()),
            Self::Finite(source) => source.name.replace('_', " "),
        }
    }

    /// A symbol in TeX: its value if it has one, or else its index.
    pub(super) fn symbol(&self, x: usize) -> String {
        let value =
            if let Self::Finite(source) = self { source.values.get(x).copied() } else { None };
        parameter(value.unwrap_or(x as f64))
    }

    /// As a title calls it.
    pub(super) fn phrase(&self) -> String {
        match self {
            Self::Bernoulli(_) => self.label(),
            Self::Finite(_) => format!("the source “{}”", self.label()),
        }
    }

    pub(super) fn finite(&self) -> FiniteSource {
        match self {
            Self::Bernoulli(source) => (*source).into(),
            Self::Finite(source) => FiniteSource::clone(&source.source),
        }
    }

    /// How far the solver's results may differ between machines.
    pub(super) fn noise(&self) -> f64 {
        if matches!(self, Self::Finite(_)) { 1e-6 } else { 1e-13 }
    }

    /// The distortions between which R(D) falls.
    pub(super) fn span(&self) -> Result<(f64, f64), Error> {
        let source = match self {
            Self::Bernoulli(source) => return Ok((0.0, source.max_distortion())),
            Self::Finite(source) => &source.source,
        };
        // If every constant guess is forbidden, the curve levels off above 0, where its slope vanishes.
        let most = match source.max_distortion() {
            most if most.is_finite() => most,
            _ => source.at_slope(Slope::from_nats(1e-6)?)?.distortion(),
        };
        let least = source.min_distortion();
        Ok((least, if most - least > 1e-9 * most { most } else { least }))
    }

    /// Whether some code has this distortion, and a finite dispersion there.
    pub(super) fn reaches(&self, distortion: f64) -> Result<bool, Error> {
        let least = self.span()?.0;
        Ok(distortion > least * (1.0 + 1e-12)
            || (distortion >= least && self.at(distortion)?.dispersion.is_finite()))
    }

    pub(super) fn at(&self, distortion: f64) -> Result<Operating, Error> {
        Ok(match self {
            Self::Bernoulli(source) => {
                let d = Distortion::new(distortion)?;
                let tilted = source.tilted_information(d).to_vec();
                Operating {
                    distortion,
                    rate: source.rate_distortion(d),
                    dispersion: source.dispersion(d),
                    tilted,
                }
            }
            Self::Finite(source) => {
                let point = source.source.at_distortion(distortion)?;
                let tilted = point.tilted_information().to_vec();
                Operating { distortion, rate: point.rate(), dispersion: point.dispersion(), tilted }
            }
        })
    }

    /// At the figure's `distortion`, or else over these shares of the curve's span.
    pub(super) fn trace(
        &self,
        parameters: &Parameters,
        (first, last): (f64, f64),
    ) -> Result<Trace, Error> {
        let (least, most) = self.span()?;
        let mut distortions = parameters.sweep("distortion");
        if distortions.is_empty() {
            let place =
                |share: f64| Some(first + share * (last - first)).filter(|&share| share < 1.0);
            distortions = shares(201)
                .map(|share| place(share).map_or(most, |share| least + share * (most - least)))
                .collect();
        }
        let (mut within, mut beyond): (Vec<f64>, Vec<f64>) =
            distortions.into_iter().filter(|&d| d >= least).partition(|&d| d < most);
        let reaches_the_end = !within.is_empty() && !beyond.is_empty();
        if reaches_the_end {
            within.push(most);
            beyond.retain(|&d| d > most);
            beyond.splice(..0, beyond.first().map(|_| most));
        }
        let from_the_left = |&d: &f64| {
            if d < most {
                return self.at(d);
            }
            let just_before = if matches!(self, Self::Finite(_)) {
                most - 1e-6 * (most - least)
            } else {
                most.next_down()
            };
            Ok(Operating { distortion: d, rate: self.at(d)?.rate, ..self.at(just_before)? })
        };
        Ok(Trace {
            curve: within
                .par_iter()
                .with_min_len(16)
                .map(from_the_left)
                .collect::<Result<_, _>>()?,
            beyond: beyond
                .par_iter()
                .with_min_len(16)
                .map(|&d| self.at(d))
                .collect::<Result<_, _>>()?,
            reaches_the_end,
        })
    }
}

impl Trace {
    pub(super) fn distortions(&self) -> impl Iterator<Item = f64> {
        self.curve.iter().chain(&self.beyond).map(|point| point.distortion)
    }

    pub(super) fn dispersions(&self) -> impl Iterator<Item = f64> {
        self.curve.iter().map(|point| point.dispersion).filter(|dispersion| dispersion.is_finite())
    }

    /// Fills `series` with a quantity. The part beyond the end of the curve is a second series.
    pub(super) fn plot(&self, series: Series, quantity: impl Fn(&Operating) -> f64) -> Vec<Series> {
        // At the least distortion ȷ and V are infinite, unless every symbol has the same least cost.
        let points = |part: &[Operating]| {
            part.iter()
                .map(|point| (point.distortion, quantity(point)))
                .filter(|point| !point.1.is_infinite())
                .collect()
        };
        let after = Series { legend: None, points: points(&self.beyond), ..series.clone() };
        vec![Series { points: points(&self.curve), ..series }, after]
    }
}
