//! The numbers of an answer by name, for a heat map's `z` and for `[value.NAME]`.

use rd_core::{Answer, Channel, Quantity, Side};

use super::Study;
use crate::theory::selection;
use crate::{Formula, Mistake};

const OTHERS: [&str; 4] = ["normal", "limit", "dispersion", "exponent"];

impl Study {
    /// The name of each bound, with its side.
    pub(crate) fn bound_names(&self) -> Vec<(String, Side)> {
        let schemes = Channel::SCHEMES.iter().filter(|_| self.typical.channel().is_some());
        let schemes = schemes.map(|&name| (name.to_owned(), Side::Achievability));
        selection::sides(&self.selections)
            .map(|(name, _, side)| (name, side))
            .chain(schemes)
            .collect()
    }

    /// The name of each number that an answer may have.
    pub(crate) fn reading_names(&self) -> Vec<String> {
        let has = |name: &&str| match *name {
            "limit" => !matches!(self.unknown, Quantity::Epsilon | Quantity::Length),
            "dispersion" => self.unknown != Quantity::Distortion,
            "exponent" => self.unknown == Quantity::Epsilon && self.typical.channel().is_none(),
            _ => true,
        };
        let others = OTHERS.into_iter().filter(has).map(String::from);
        self.bound_names().into_iter().map(|it| it.0).chain(others).collect()
    }

    pub(crate) fn read(&self, answer: &Answer, name: &str) -> Option<f64> {
        match name {
            "normal" => answer.approximation(),
            "limit" => answer.asymptote(),
            "dispersion" => answer.limit().map(|limit| limit.dispersion),
            "exponent" => answer.exponent(),
            _ => match selection::sides(&self.selections).find(|it| it.0 == name) {
                Some((_, selection, side)) => answer.bounds_of(selection)?.end(side),
                None => answer.bounds()?.schemes().find(|it| it.0 == name)?.1,
            },
        }
    }

    /// The formula of a key, which may use an answer, the parameters and these other names.
    pub(crate) fn formula(
        &self,
        key: &str,
        text: &str,
        others: &[&str],
    ) -> Result<Formula, Mistake> {
        let axes: Vec<_> = self.axes.iter().map(|axis| axis.0.name()).collect();
        let others = others.iter().map(|&name| name.to_owned()).collect();
        let known = [self.reading_names(), self.setting.names(&axes), others].concat();
        let formula =
            Formula::parse(text).and_then(|formula| formula.check_names(&known).map(|()| formula));
        formula.map_err(|error| Mistake::in_formula(key, &error))
    }

    /// Refuses a list, for a kind that has no family of curves.
    pub(crate) fn without_lists(self, reason: &str) -> Result<Self, Mistake> {
        match self.lists.first() {
            Some((variable, _)) => {
                Err(Mistake::new(variable.name(), format!("must be one value: {reason}")))
            }
            None => Ok(self),
        }
    }
}
