//! The source of a figure: Bernoulli by its closed forms, or any finite one by the solver.

use rd_core::{Bernoulli, Distortion, FiniteSource, Slope};

use crate::number::{equation, parameter, plain, round};
use crate::parameters::{Field, Sweep};
use crate::recipe::{Review, keys};
use crate::{Error, Source, Value};

pub(crate) enum Model {
    Bernoulli(Bernoulli),
    Finite(Source),
}

/// The theory at one distortion.
pub(crate) struct OperatingPoint {
    pub(crate) distortion: f64,
    pub(crate) rate: f64,
    pub(crate) dispersion: f64,
    pub(crate) tilted: Vec<f64>,
}

/// From the keys `p` and `source`, of which one has a value.
impl Field for Vec<Model> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match *values {
            [_, Some(Value::Sources(sources))] => {
                Some(Ok(sources.iter().cloned().map(Model::Finite).collect()))
            }
            [p, _] => {
                Some(Vec::read(&[p])?.map(|all| all.into_iter().map(Model::Bernoulli).collect()))
            }
            _ => None,
        }
    }
}

impl Field for Model {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        Vec::<Self>::read(values)?.map(|mut models| models.pop()).transpose()
    }
}

impl Model {
    /// As the CSV and messages call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Bernoulli(source) => format!("p={}", plain(source.p().get())),
            Self::Finite(source) => format!("source={}", source.name),
        }
    }

    /// As a legend calls it.
    pub(crate) fn label(&self) -> String {
        match self {
            Self::Bernoulli(source) => equation("p", source.p().get()),
            Self::Finite(source) => source.name.replace('_', " "),
        }
    }

    /// A symbol in TeX: its value if it has one, or else its index.
    pub(crate) fn symbol(&self, x: usize) -> String {
        let value =
            if let Self::Finite(source) = self { source.values.get(x).copied() } else { None };
        parameter(value.unwrap_or(x as f64))
    }

    /// As a title calls it.
    pub(crate) fn phrase(&self) -> String {
        match self {
            Self::Bernoulli(_) => self.label(),
            Self::Finite(_) => format!("the source “{}”", self.label()),
        }
    }

    pub(crate) fn finite(&self) -> FiniteSource {
        match self {
            Self::Bernoulli(source) => (*source).into(),
            Self::Finite(source) => FiniteSource::clone(&source.source),
        }
    }

    /// How far the solver's results may differ between machines.
    pub(crate) fn noise(&self) -> f64 {
        if matches!(self, Self::Finite(_)) { 1e-6 } else { 1e-13 }
    }

    /// The distortions between which R(D) falls.
    pub(crate) fn span(&self) -> Result<(f64, f64), Error> {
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
        Ok((least, if most - least > 1e-9 * most.abs().max(least.abs()) { most } else { least }))
    }

    /// Whether some code has this distortion, and a finite dispersion there.
    fn reaches(&self, distortion: f64) -> Result<bool, Error> {
        let least = self.span()?.0;
        Ok(distortion > least + 1e-12 * least.abs()
            || (distortion >= least && self.at(distortion)?.dispersion.is_finite()))
    }

    pub(crate) fn at(&self, distortion: f64) -> Result<OperatingPoint, Error> {
        Ok(match self {
            Self::Bernoulli(source) => {
                let d = Distortion::new(distortion)?;
                let tilted = source.tilted_information(d).to_vec();
                OperatingPoint {
                    distortion,
                    rate: source.rate_distortion(d),
                    dispersion: source.dispersion(d),
                    tilted,
                }
            }
            Self::Finite(source) => {
                let point = source.source.at_distortion(distortion)?;
                let tilted = point.tilted_information().to_vec();
                OperatingPoint {
                    distortion,
                    rate: point.rate(),
                    dispersion: point.dispersion(),
                    tilted,
                }
            }
        })
    }

    /// At the end of the curve, where ȷ and V have their limits from the left.
    pub(crate) fn at_the_end(&self) -> Result<OperatingPoint, Error> {
        let (least, most) = self.span()?;
        let just_before = match self {
            Self::Bernoulli(_) => most.next_down(),
            Self::Finite(_) => most - 1e-6 * (most - least),
        };
        Ok(OperatingPoint { distortion: most, rate: self.at(most)?.rate, ..self.at(just_before)? })
    }

    /// The rate at which the curve has this slope.
    pub(crate) fn rate_at_slope(&self, slope: Slope) -> Result<f64, Error> {
        Ok(match self {
            Self::Bernoulli(_) => self.at((1.0 + slope.nats().exp()).recip())?.rate,
            Self::Finite(source) => source.source.at_slope(slope)?.rate(),
        })
    }
}

/// Checks of the key `distortion` against the source.
impl Model {
    /// For a figure that is drawn at this distortion.
    pub(crate) fn review_at(&self, distortion: f64, review: &mut Review) -> Result<(), Error> {
        if self.admits(distortion, review)? && distortion >= self.span()?.1 {
            self.warn_past_the_end(distortion, review)?;
        }
        Ok(())
    }

    /// For a figure whose x axis is the distortion.
    pub(crate) fn review_sweep(
        models: &[Self],
        sweep: Option<&Sweep>,
        review: &mut Review,
    ) -> Result<(), Error> {
        for model in models {
            let (least, most) = model.span()?;
            let first = sweep.and_then(|sweep| sweep.values.first());
            if let (Self::Bernoulli(_), Some(&first @ ..0.0)) = (model, first) {
                return model.admits(first, review).map(drop);
            }
            match sweep.and_then(|sweep| sweep.values.last()) {
                None if most <= least => {
                    let message = format!(
                        "leaves nothing to draw: one reproduction is best for every symbol of {}",
                        model.name()
                    );
                    review.refuse(keys::SOURCE, message);
                }
                Some(&last) if !model.admits(last, review)? => break,
                Some(&last) if last > most && models.len() == 1 => {
                    model.warn_past_the_end(last, review)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Refuses a distortion that has no meaning, or that no code reaches.
    fn admits(&self, distortion: f64, review: &mut Review) -> Result<bool, Error> {
        let refusal = if !(0.0..=1.0).contains(&distortion) && matches!(self, Self::Bernoulli(_)) {
            "must be a number from 0 to 1: it is the share of bits in error".into()
        } else if !self.reaches(distortion)? {
            let least = plain(round(self.span()?.0, 12));
            format!("must be above {least}, the least that any code reaches for {}", self.name())
        } else {
            return Ok(true);
        };
        review.refuse(keys::DISTORTION, refusal);
        Ok(false)
    }

    fn warn_past_the_end(&self, distortion: f64, review: &mut Review) -> Result<(), Error> {
        let (distortion, most) = (plain(distortion), plain(round(self.span()?.1, 12)));
        let message = format!(
            "= {distortion} is not below D_max = {most} for {}, where the curve R(D) ends",
            self.name()
        );
        review.warn(keys::DISTORTION, message);
        Ok(())
    }
}
