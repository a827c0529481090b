//! The flags that say what a code must achieve.

use clap::{Args, ValueEnum};
use rd_core::{BlockLength, Criterion, Epsilon};
use serde::Serialize;

use crate::Failure;
use crate::parse;

#[derive(Args)]
pub(super) struct CriterionFlags {
    /// What a code must achieve
    #[arg(long, default_value = "excess")]
    criterion: CriterionName,
    /// The allowed probability that a block exceeds the distortion
    #[arg(long, value_name = "E", value_parser = parse::share::<Epsilon>)]
    epsilon: Option<Epsilon>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum CriterionName {
    /// Fixed length; a block exceeds the distortion with probability at most --epsilon
    Excess,
    /// Fixed length; the distortion is met on average. For a Bernoulli source
    Mean,
    /// As excess, but the rate is a mean length, with no prefix condition. For a Bernoulli source
    Variable,
}

/// The criterion, as an answer repeats it.
#[derive(Serialize)]
pub(super) struct CriterionInputs {
    criterion: CriterionName,
    epsilon: Option<f64>,
}

impl CriterionFlags {
    pub(super) fn get(&self) -> Result<Criterion, Failure> {
        match (self.criterion, self.epsilon) {
            (CriterionName::Excess, Some(epsilon)) => Ok(Criterion::Excess(epsilon)),
            (CriterionName::Variable, Some(epsilon)) => Ok(Criterion::Variable(epsilon)),
            (CriterionName::Mean, None) => Ok(Criterion::Mean),
            (CriterionName::Mean, Some(_)) => Err(Failure::usage(
                "--criterion mean takes no --epsilon: the distortion is met on average",
            )),
            (_, None) => Err(Failure::usage(
                "--epsilon is needed: the allowed probability that a block exceeds the distortion",
            )),
        }
    }

    /// The block of a question that may do without one.
    pub(super) fn with_length(
        &self,
        n: Option<BlockLength>,
    ) -> Result<Option<(BlockLength, Criterion)>, Failure> {
        if n.is_none() && self.epsilon.is_none() {
            return Ok(None);
        }
        let criterion = self.get()?;
        Ok(Some((
            n.ok_or_else(|| Failure::usage("--epsilon needs --n, the block length"))?,
            criterion,
        )))
    }

    /// The flags that a question about a block needs.
    pub(super) fn block_flags(&self) -> &'static str {
        if self.criterion == CriterionName::Mean { "--n" } else { "--n and --epsilon" }
    }

    pub(super) fn inputs(&self) -> CriterionInputs {
        CriterionInputs { criterion: self.criterion, epsilon: self.epsilon.map(Epsilon::get) }
    }
}

/// The criterion, as a heading states it.
pub(super) fn phrase(criterion: Criterion) -> String {
    match criterion {
        Criterion::Excess(epsilon) => format!("ε = {epsilon}"),
        Criterion::Variable(epsilon) => format!("variable length, ε = {epsilon}"),
        _ => "mean distortion".into(),
    }
}
