//! A figure's parameters as numbers with names, for questions and for formulas.

use std::cell::OnceCell;
use std::sync::Arc;

use rd_core::{DistortionLevel, Limit, Number, Quantity};

use super::variable::Variable;
use crate::recipe::keys;
use crate::{Formula, Source, Value};

/// The names that a formula has beside the keys, wherever a distortion and a source are given.
const OF_THE_CURVE: [&str; 2] = ["R", "V"];
const DISTORTION: &str = "D";
/// Marton's exponent, which a formula has wherever a rate is given as well.
const EXPONENT: &str = "exponent";

/// The source, and each key that has numbers or a formula.
#[derive(Debug, Clone, Default)]
pub(crate) struct Setting {
    source: Option<Source>,
    numbers: Vec<(&'static str, Vec<f64>)>,
    formulas: Vec<(&'static str, Formula)>,
}

impl Setting {
    /// Keys of other sorts are passed over.
    pub(crate) fn new<'a>(values: impl IntoIterator<Item = (&'static str, &'a Value)>) -> Self {
        let mut setting = Self::default();
        for (name, value) in values {
            match value {
                Value::Number(_) | Value::List(_) | Value::Range(_) => {
                    setting.numbers.push((name, value.numbers()))
                }
                Value::Sources(sources) if sources.len() == 1 => {
                    setting.source = sources.first().cloned()
                }
                Value::Text(text) if Variable::named(name).is_some() => {
                    setting
                        .formulas
                        .extend(Formula::parse(text).ok().map(|formula| (name, formula)));
                }
                _ => {}
            }
        }
        let declaration = setting.source.as_ref().and_then(|source| source.theory.declaration());
        for (model, values) in declaration.into_iter() {
            let declared = model
                .parameters()
                .iter()
                .zip(values)
                .map(|(it, value)| (it.name(), vec![value.get()]));
            let unset: Vec<_> = declared.filter(|it| !setting.has(it.0)).collect();
            setting.numbers.extend(unset);
        }
        setting
    }

    fn has(&self, name: &str) -> bool {
        self.keys().any(|key| key == name)
    }

    fn keys(&self) -> impl Iterator<Item = &'static str> {
        self.numbers.iter().map(|it| it.0).chain(self.formulas.iter().map(|it| it.0))
    }

    /// The keys that have a formula.
    pub(crate) fn computed(&self) -> impl Iterator<Item = &'static str> {
        self.formulas.iter().map(|it| it.0)
    }

    pub(crate) fn has_formulas(&self) -> bool {
        !self.formulas.is_empty()
    }

    /// Each key that has several numbers, with them.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (&'static str, &[f64])> {
        self.numbers.iter().filter(|it| it.1.len() > 1).map(|it| (it.0, &it.1[..]))
    }

    /// Whether what a name stands for in a formula may change with the value of this key.
    pub(crate) fn depends(&self, name: &str, key: &str) -> bool {
        let is_of_the_source = matches!(Variable::named(key), Some(Variable::Parameter(..)));
        let formula = self.formulas.iter().find(|formula| formula.0 == name);
        match name {
            DISTORTION => self.depends(keys::DISTORTION, key),
            EXPONENT => self.depends("R", key) || self.depends(Quantity::Rate.name(), key),
            _ if OF_THE_CURVE.contains(&name) => {
                is_of_the_source || self.depends(keys::DISTORTION, key)
            }
            // A checked figure has no key whose formula names another such key, so this ends.
            _ => {
                name == key
                    || formula.is_some_and(|it| it.1.names().any(|name| self.depends(name, key)))
            }
        }
    }

    /// The names that have a value at a point where these keys are fixed.
    pub(crate) fn names(&self, fixed: &[&'static str]) -> Vec<String> {
        let is_single =
            |name: &&str| self.lists().all(|list| list.0 != *name) && !fixed.contains(name);
        with_derived(
            fixed.iter().copied().chain(self.keys().filter(is_single)).collect(),
            self.source.is_some(),
        )
    }

    /// The same for the formula of a key, which cannot use another such formula.
    pub(crate) fn names_for_keys(&self) -> Vec<String> {
        with_derived(self.numbers.iter().map(|it| it.0).collect(), self.source.is_some())
    }

    /// The keys that have one value, with these others fixed too, and each formula's value there.
    pub(crate) fn point(&self, fixed: &[(&'static str, f64)]) -> Point {
        let single = self.numbers.iter().filter(|it| it.1.len() == 1).map(|it| (it.0, it.1[0]));
        let numbers = fixed.iter().copied().chain(single).collect();
        let mut point = Point { source: self.source.clone(), numbers, limit: OnceCell::new() };
        let computed = self.formulas.iter().map(|(name, formula)| {
            let value = formula.evaluate(|name| point.value(name)).unwrap_or(f64::NAN);
            (
                *name,
                if Variable::named(name).is_some_and(Variable::is_whole) {
                    value.round()
                } else {
                    value
                },
            )
        });
        let computed: Vec<_> = computed.collect();
        if !computed.is_empty() {
            point.numbers.extend(computed);
            point.limit.take();
        }
        point
    }
}

/// A formula of a setting's names, in TeX.
pub(crate) fn typeset(formula: &Formula) -> String {
    formula.typeset(|name| match name {
        "R" => Some("R(D)"),
        "V" => Some("V(D)"),
        _ => Variable::named(name).map(Variable::symbol),
    })
}

fn with_derived(mut names: Vec<&str>, has_source: bool) -> Vec<String> {
    if names.contains(&keys::DISTORTION) {
        let has_source = has_source
            || names
                .iter()
                .any(|name| matches!(Variable::named(name), Some(Variable::Parameter(..))));
        names.push(DISTORTION);
        names.extend(OF_THE_CURVE.into_iter().filter(|_| has_source));
        names.extend((has_source && names.contains(&Quantity::Rate.name())).then_some(EXPONENT));
    }
    names.into_iter().map(String::from).collect()
}

/// One value for each of some keys.
pub(crate) struct Point {
    source: Option<Source>,
    /// Of two values of a key, the first holds.
    numbers: Vec<(&'static str, f64)>,
    limit: OnceCell<Option<Limit>>,
}

impl Point {
    pub(crate) fn get(&self, key: &str) -> Option<f64> {
        self.numbers.iter().find(|it| it.0 == key).map(|it| it.1)
    }

    /// What a name stands for in a formula, or NaN.
    pub(crate) fn value(&self, name: &str) -> f64 {
        let level = || DistortionLevel::new(self.get(keys::DISTORTION)?).ok();
        let limit = || self.source().ok()?.limit(level()?).ok();
        let exponent = || self.source().ok()?.exponent(level()?, self.get(Quantity::Rate.name())?);
        match name {
            DISTORTION => self.get(keys::DISTORTION),
            "R" => self.limit.get_or_init(limit).map(|limit| limit.rate),
            "V" => self.limit.get_or_init(limit).map(|limit| limit.dispersion),
            EXPONENT => exponent(),
            key => self.get(key),
        }
        .unwrap_or(f64::NAN)
    }

    /// The source of the model whose parameters it has, or else the figure's own.
    pub(crate) fn source(&self) -> Result<Arc<dyn rd_core::Source>, rd_core::Error> {
        let model = Variable::all().find_map(|variable| match variable {
            Variable::Parameter(model, parameter) => self.get(parameter.name()).map(|_| model),
            Variable::Quantity(_) => None,
        });
        match (model, &self.source) {
            (Some(model), _) => {
                let values = model.parameters().iter().filter_map(|it| self.get(it.name()));
                model.source(&values.map(Number::from).collect::<Vec<_>>())
            }
            (None, Some(source)) => Ok(source.theory.clone()),
            (None, None) => Err(rd_core::Error::Malformed("there is no source".into())),
        }
    }
}
