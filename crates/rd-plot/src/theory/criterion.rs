//! The key `criterion`: what a code must achieve.

use rd_core::{CriterionKind, Source};

use crate::number::equation;
use crate::parameters::Field;
use crate::recipe::keys;
use crate::{Domain, Error, Key, Mistake, Value};

impl Field for CriterionKind {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        String::read(values)?.map(|name| Self::named(&name)).transpose()
    }
}

pub(crate) fn key() -> Key {
    let help = "The distortion criterion: excess probability, mean, or variable length";
    Key::new(keys::CRITERION, help, Domain::Choice(CriterionKind::NAMES))
        .or(Value::Text(CriterionKind::default().name().into()))
}

/// Refuses a criterion under which the source has no bounds.
pub(crate) fn check(criterion: CriterionKind, source: &dyn Source) -> Result<(), Mistake> {
    if !source.methods(criterion).is_empty() {
        return Ok(());
    }
    let covered = CriterionKind::ALL.iter().filter(|&&kind| !source.methods(kind).is_empty());
    let covered: Vec<&str> = covered.map(|kind| kind.name()).collect();
    let message = format!(
        "= \"{}\" has no bounds for the {}; use \"{}\"",
        criterion.name(),
        source.name(),
        covered.join("\" or \"")
    );
    Err(Mistake::new(keys::CRITERION, message))
}

/// The keys that have no effect under a criterion.
pub(crate) fn idle_keys(criterion: CriterionKind) -> Vec<Mistake> {
    let idle = [
        (keys::EPSILON, !criterion.has_epsilon()),
        (keys::THIRD_ORDER, criterion != CriterionKind::Excess),
    ];
    let message = format!("has no effect under the {} criterion", criterion.name());
    idle.into_iter().filter(|it| it.1).map(|(key, _)| Mistake::new(key, &message)).collect()
}

/// For a title, unless it is the usual one.
pub(crate) fn phrase(criterion: CriterionKind) -> Option<String> {
    match criterion {
        CriterionKind::Mean => Some("mean distortion".into()),
        CriterionKind::Variable => Some("variable length".into()),
        _ => None,
    }
}

/// The same after ε, which the mean distortion does not have.
pub(crate) fn setting(criterion: CriterionKind, epsilon: f64) -> impl Iterator<Item = String> {
    criterion
        .has_epsilon()
        .then(|| equation("\\varepsilon", epsilon))
        .into_iter()
        .chain(phrase(criterion))
}

/// What a reader must be told, whatever becomes of the title and the legend.
pub(crate) fn note(criterion: CriterionKind) -> Option<&'static str> {
    match criterion {
        CriterionKind::Mean => Some("$D$ is the mean distortion."),
        CriterionKind::Variable => Some("The rate is a mean length, with no prefix condition."),
        _ => None,
    }
}
