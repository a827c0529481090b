//! Checks of one key against another.

use super::model::Model;
use crate::number::{plain, round};
use crate::parameters::Parameters;
use crate::{Error, Problem};

pub(super) struct Review<'a> {
    pub(super) parameters: &'a Parameters,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl<'a> Review<'a> {
    pub(super) fn run(
        parameters: &'a Parameters,
        checks: fn(&mut Review) -> Result<(), Error>,
    ) -> Result<Vec<Problem>, Vec<Problem>> {
        let mut review = Self { parameters, errors: Vec::new(), warnings: Vec::new() };
        if let Err(error) = checks(&mut review) {
            review.refuse("source", format!("cannot be drawn: {error}"));
        }
        if review.errors.is_empty() { Ok(review.warnings) } else { Err(review.errors) }
    }

    pub(super) fn refuse(&mut self, key: &str, message: impl Into<String>) {
        self.errors.push(Problem::new(key, message));
    }

    /// For a figure whose x axis is logarithmic.
    pub(super) fn log_x_range(&mut self) {
        if self.parameters.optional_number("x_range").is_some_and(|low| low < 1e-100) {
            self.refuse("x_range", "must start above 0, because the axis is logarithmic");
        }
    }

    /// For a figure that is drawn at the values of `distortion`.
    pub(super) fn fixed_distortions(&mut self) -> Result<(), Error> {
        for model in Model::all(self.parameters)? {
            let (least, most) = model.span()?;
            for distortion in self.parameters.numbers("distortion") {
                if !self.is_meaningful(&model, distortion) {
                    continue;
                }
                if !model.reaches(distortion)? {
                    self.refuse_unreachable(&model, least);
                } else if distortion >= most {
                    self.warn_past_the_end(&model, distortion, most);
                }
            }
        }
        Ok(())
    }

    /// For a figure whose x axis is the distortion.
    pub(super) fn swept_distortions(&mut self) -> Result<(), Error> {
        let models = Model::all(self.parameters)?;
        for model in &models {
            let (least, most) = model.span()?;
            match self.parameters.sweep("distortion").last() {
                None if most <= least => {
                    let message = format!(
                        "leaves nothing to draw: one reproduction is best for every symbol of {}",
                        model.name()
                    );
                    self.refuse("source", message);
                }
                Some(&last) if !self.is_meaningful(model, last) => break,
                Some(&last) if !model.reaches(last)? => self.refuse_unreachable(model, least),
                Some(&last) if last > most && models.len() == 1 => {
                    self.warn_past_the_end(model, last, most)
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn is_meaningful(&mut self, model: &Model, distortion: f64) -> bool {
        let meaningful = distortion <= 1.0 || matches!(model, Model::Finite(_));
        if !meaningful {
            self.refuse(
                "distortion",
                "must be a number from 0 to 1: it is the share of bits in error",
            );
        }
        meaningful
    }

    fn refuse_unreachable(&mut self, model: &Model, least: f64) {
        let least = plain(round(least, 12));
        self.refuse(
            "distortion",
            format!("must be above {least}, the least that any code reaches for {}", model.name()),
        );
    }

    fn warn_past_the_end(&mut self, model: &Model, distortion: f64, most: f64) {
        let (distortion, most, name) = (plain(distortion), plain(round(most, 12)), model.name());
        let message = format!(
            "= {distortion} is not below D_max = {most} for {name}, where the curve R(D) ends"
        );
        self.warnings.push(Problem::new("distortion", message));
    }
}
