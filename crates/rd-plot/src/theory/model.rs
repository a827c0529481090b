//! The source of a figure.

use std::sync::Arc;

use rd_core::{Bernoulli, Distortion, DistortionLevel, FiniteSource, Question, Slope};

use crate::number::{equation, parameter, plain, round};
use crate::parameters::{Field, Sweep};
use crate::recipe::{Review, keys};
use crate::{Error, Source, Value};

pub(crate) enum Model {
    Bernoulli(Bernoulli),
    Named(Source),
}

/// The theory at one distortion.
pub(crate) struct OperatingPoint {
    pub(crate) distortion: f64,
    pub(crate) rate: f64,
    pub(crate) dispersion: f64,
    /// Empty for a source that has no list of symbols.
    pub(crate) tilted: Vec<f64>,
}

/// From the keys `p` and `source`, of which one has a value.
impl Field for Vec<Model> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match *values {
            [_, Some(Value::Sources(sources))] => {
                Some(Ok(sources.iter().cloned().map(Model::Named).collect()))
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
            Self::Named(source) => format!("source={}", source.name),
        }
    }

    /// As a legend calls it.
    pub(crate) fn label(&self) -> String {
        match self {
            Self::Bernoulli(source) => equation("p", source.p().get()),
            Self::Named(source) => source.name.replace('_', " "),
        }
    }

    /// A symbol in TeX: its value if it has one, or else its index.
    pub(crate) fn symbol(&self, x: usize) -> String {
        let value =
            if let Self::Named(source) = self { source.values.get(x).copied() } else { None };
        parameter(value.unwrap_or(x as f64))
    }

    /// As a title calls it.
    pub(crate) fn phrase(&self) -> String {
        match self {
            Self::Bernoulli(_) => self.label(),
            Self::Named(source) => {
                let Some((model, values)) = source.theory.declaration() else {
                    return format!("the source “{}”", self.label());
                };
                let values = model.parameters().iter().zip(values);
                let equations = values.map(|(it, value)| equation(it.symbol(), value.get()));
                [model.phrase().to_owned()]
                    .into_iter()
                    .chain(equations)
                    .collect::<Vec<_>>()
                    .join(", ")
            }
        }
    }

    pub(crate) fn source(&self) -> &dyn rd_core::Source {
        match self {
            Self::Bernoulli(source) => source,
            Self::Named(source) => &*source.theory,
        }
    }

    /// A question about this source, with nothing given yet.
    pub(crate) fn question(&self) -> Question {
        match self {
            Self::Bernoulli(source) => Question::new(*source),
            Self::Named(source) => Question::about(Arc::clone(&source.theory)),
        }
    }

    /// The source, if its curve comes from the solver and not from a closed form.
    fn solved(&self) -> Option<&FiniteSource> {
        if let Self::Named(source) = self { source.finite.as_deref() } else { None }
    }

    /// For a figure of single symbols, which needs a pmf and a matrix.
    pub(crate) fn finite(&self) -> Result<FiniteSource, Error> {
        match self {
            Self::Bernoulli(source) => Ok((*source).into()),
            Self::Named(source) => self.solved().cloned().ok_or_else(|| {
                let name = source.theory.name();
                Error::drawing(format!("this kind needs a source with a `pmf`, not the {name}"))
            }),
        }
    }

    /// How far the solver's results may differ between machines.
    pub(crate) fn noise(&self) -> f64 {
        if self.solved().is_some() { 1e-6 } else { 1e-13 }
    }

    /// The distortions between which R(D) falls.
    pub(crate) fn span(&self) -> Result<(f64, f64), Error> {
        let (least, mut most) = self.source().distortion_range();
        // If every constant guess is forbidden, the curve levels off above 0, where its slope vanishes.
        if let Some(source) = self.solved().filter(|_| most.is_infinite()) {
            most = source.at_slope(Slope::from_nats(1e-6)?)?.distortion();
        }
        Ok((least, if most - least > 1e-9 * most.abs().max(least.abs()) { most } else { least }))
    }

    /// Whether R(D) grows without bound towards the least distortion.
    pub(crate) fn is_unbounded(&self) -> Result<bool, Error> {
        Ok(self.solved().is_none() && self.at(self.span()?.0)?.rate.is_infinite())
    }

    /// Whether some code has this distortion, and a finite rate and dispersion there.
    fn reaches(&self, distortion: f64) -> Result<bool, Error> {
        let least = self.span()?.0;
        let is_finite = |point: OperatingPoint| (point.rate + point.dispersion).is_finite();
        Ok(distortion > least + 1e-12 * least.abs()
            || (distortion >= least && is_finite(self.at(distortion)?)))
    }

    pub(crate) fn at(&self, distortion: f64) -> Result<OperatingPoint, Error> {
        if let Some(source) = self.solved() {
            let point = source.at_distortion(distortion)?;
            let (rate, dispersion) = (point.rate(), point.dispersion());
            let tilted = point.tilted_information().to_vec();
            return Ok(OperatingPoint { distortion, rate, dispersion, tilted });
        }
        let limit = self.source().limit(DistortionLevel::new(distortion)?)?;
        let tilted = match self {
            Self::Bernoulli(source) => {
                source.tilted_information(Distortion::new(distortion)?).into()
            }
            Self::Named(_) => Vec::new(),
        };
        Ok(OperatingPoint { distortion, rate: limit.rate, dispersion: limit.dispersion, tilted })
    }

    /// At the end of the curve, where ȷ and V have their limits from the left.
    pub(crate) fn at_the_end(&self) -> Result<OperatingPoint, Error> {
        let (least, most) = self.span()?;
        let just_before =
            if self.solved().is_some() { most - 1e-6 * (most - least) } else { most.next_down() };
        Ok(OperatingPoint { distortion: most, rate: self.at(most)?.rate, ..self.at(just_before)? })
    }

    /// The rate at which the curve has this slope.
    pub(crate) fn rate_at_slope(&self, slope: Slope) -> Result<f64, Error> {
        Ok(match self {
            Self::Bernoulli(_) => self.at((1.0 + slope.nats().exp()).recip())?.rate,
            Self::Named(_) => self.finite()?.at_slope(slope)?.rate(),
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
        let is_share = self.solved().is_none() && self.source().counts_errors();
        let refusal = if !(0.0..=1.0).contains(&distortion) && is_share {
            let unit = if self.source().distortion_range().1 > 0.5 { "symbols" } else { "bits" };
            format!("must be a number from 0 to 1: it is the share of {unit} in error")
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
