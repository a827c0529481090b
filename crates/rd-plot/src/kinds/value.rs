//! `[value.NAME]`: numbers for the text, with no picture.

use rd_chart::Panel;
use rd_core::{Quantity, Side};

use crate::number::outward;
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title};
use crate::theory::study::{Inputs, Study};
use crate::theory::variable::Variable;
use crate::{Domain, Error, Formula, Key, Kind, Mistake, Value};

const FORMULA: &str = "formula";

pub(super) const KIND: Kind =
    Kind::new::<Numbers>("value", "Numbers for the text, with no picture").without_picture();

parameters! {
    struct Numbers {
        find: Quantity = Variable::unknown("find", "The unknown that is bounded", Quantity::Rate),
        formula: Option<String> =
            Key::new(FORMULA, "A formula of the bounds and the parameters, whose value takes the table's own name", Domain::Formula),
        inputs: Inputs = Inputs::keys(),
    }
}

impl Numbers {
    fn plan(&self) -> Result<(Study, Option<Formula>), Mistake> {
        let study = self.inputs.study(("find", self.find), &[])?;
        let study = study.without_lists("for another, add a table with `like`")?;
        let formula =
            self.formula.as_ref().map(|text| study.formula(FORMULA, text, &[])).transpose()?;
        Ok((study, formula))
    }
}

impl Recipe for Numbers {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        review.accept(self.plan());
        Ok(())
    }

    fn chosen(&self) -> Vec<(&'static str, Value)> {
        self.plan().map(|plan| plan.0.chosen).unwrap_or_default()
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        self.plan().map(|plan| plan.0.idle).unwrap_or_default()
    }

    fn outline(&self) -> Vec<Outline> {
        Vec::new()
    }

    fn results(&self) -> Vec<String> {
        let Ok((study, formula)) = self.plan() else { return Vec::new() };
        formula
            .map(|_| String::new())
            .into_iter()
            .chain(study.reading_names())
            .chain(study.setting.computed().map(String::from))
            .collect()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let (study, formula) = self.plan()?;
        let (samples, mut warnings) = study.ask(&[Vec::new()], true)?;
        let (point, bounds, names) =
            (study.setting.point(&[]), study.bound_names(), study.reading_names());
        let read =
            |name: &str| study.read(samples.answers[0].as_ref()?, name).filter(|it| it.is_finite());
        let side = |name: &str| bounds.iter().find(|bound| bound.0 == name).map(|bound| bound.1);
        let quoted = |name: &String| {
            Some((
                name.clone(),
                read(name).map(|it| side(name).map_or(it, |side| outward(it, side)))?,
            ))
        };
        let mut results: Vec<(String, f64)> = names.iter().filter_map(quoted).collect();
        let computed = study
            .setting
            .computed()
            .filter_map(|key| Some((key.into(), point.get(key).filter(|it| it.is_finite())?)));
        results.extend(computed);
        for (name, _) in bounds
            .iter()
            .filter(|bound| bound.0.ends_with(bound.1.name()) && read(&bound.0).is_none())
        {
            warnings.push(Mistake::new(
                "find",
                format!("gives no `{name}` for these values, so the text cannot quote it"),
            ));
        }
        if let Some(formula) = formula {
            // `slack` loosens each bound by that share of itself.
            let value = |slack: f64| {
                formula.evaluate(|name| match (read(name), side(name)) {
                    (Some(bound), Some(Side::Converse)) => bound - slack * bound.abs(),
                    (Some(bound), Some(Side::Achievability)) => bound + slack * bound.abs(),
                    (Some(other), None) => other,
                    (None, _) => point.value(name),
                })
            };
            let exact = value(0.0)
                .ok_or_else(|| Mistake::new(FORMULA, "has no value for these parameters"))?;
            // It is rounded the way that looser bounds would move it, so it is still a bound.
            let rounded = match value(1e-9) {
                Some(looser) if looser < exact => outward(exact, Side::Converse),
                Some(looser) if looser > exact => outward(exact, Side::Achievability),
                _ => exact,
            };
            results.push((String::new(), rounded));
        }
        Ok(Sketch::new(Title::default(), Vec::<Panel>::new())
            .with_results(results)
            .with_warnings(warnings))
    }
}
