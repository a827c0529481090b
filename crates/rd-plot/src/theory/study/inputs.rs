//! The keys of a study, and the rules between them.

use rd_core::{Channel, Model, Quantity, Question, Selection};

use super::choose::Chooser;
use super::{Study, refusal};
use crate::parameters::{Field, Sweep};
use crate::recipe::keys;
use crate::theory::approximation::Approximation;
use crate::theory::criterion;
use crate::theory::selection::Names;
use crate::theory::setting::Setting;
use crate::theory::variable::Variable;
use crate::{Count, Domain, Error, Formula, Key, Mistake, Source, Value};

pub(crate) const CHANNEL: &str = "channel";

/// The keys that say what is asked, before they are checked against each other.
pub(crate) struct Inputs {
    given: Vec<(Variable, Value)>,
    source: Option<Source>,
    channel: Option<String>,
    approximation: Approximation,
    bounds: Names,
}

impl Field for Inputs {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let (variables, &[source, channel, third_order, criterion, bounds]) =
            values.split_last_chunk()?;
        let given = Variable::all()
            .zip(variables)
            .filter_map(|(variable, value)| Some((variable, (*value)?.clone())));
        Some(Ok(Self {
            given: given.collect(),
            source: if let Some(Value::Sources(sources)) = source {
                sources.first().cloned()
            } else {
                None
            },
            channel: Field::read(&[channel])?.ok()?,
            approximation: Field::read(&[third_order, criterion])?.ok()?,
            bounds: Field::read(&[bounds])?.ok()?,
        }))
    }
}

impl Inputs {
    pub(crate) fn keys() -> Vec<Key> {
        let help = "A channel to send each block over, such as \"bsc:0.11\", \"bec:0.5\" or \"awgn:3dB\"; `uses` then takes the place of `rate`";
        let channel = Key::new(CHANNEL, help, Domain::Channel);
        let others = [keys::source(), channel].into_iter().chain(Approximation::keys());
        Variable::all()
            .map(Variable::key)
            .chain(others)
            .chain([Names::key(Selection::Best)])
            .collect()
    }

    /// The study of an unknown along some axes. Each comes with the key that chose it.
    pub(crate) fn study(
        &self,
        (key, unknown): (&str, Quantity),
        axes: &[(&str, Variable)],
    ) -> Result<Study, Mistake> {
        let model = self.model(axes)?;
        let channel =
            self.channel.as_deref().map(str::parse::<Channel>).transpose().map_err(refusal)?;
        let mut chooser =
            Chooser::new(self.source.as_ref(), model, &self.given).map_err(refusal)?;
        chooser.question = self.approximation.applied_to(chooser.question).with_channel(channel);
        let selections = self.bounds.resolve(&chooser.question)?;
        check_roles(&chooser.question, (key, unknown), axes)?;

        let mut idle = idle_keys(&chooser.question, unknown);
        idle.extend(criterion::idle_keys(self.approximation.criterion));
        let is_idle =
            |variable: Variable| idle.iter().any(|mistake| mistake.key() == variable.name());
        let mut given: Vec<_> = self.given.iter().filter(|it| !is_idle(it.0)).cloned().collect();
        let on_axes: Vec<Variable> = axes.iter().map(|axis| axis.1).collect();
        let chosen = chooser.complete(unknown, &given, &on_axes);
        given.extend(chosen.clone());

        let source = self.source.clone().map(|source| Value::Sources(vec![source]));
        let values = given.iter().map(|(variable, value)| (variable.name(), value));
        let setting =
            Setting::new(values.chain(source.iter().map(|source| (keys::SOURCE, source))));
        check_formulas(&given, &setting)?;
        let study = Study {
            unknown,
            selections,
            approximation: self.approximation,
            axes: axes
                .iter()
                .map(|&(key, variable)| Ok((variable, sweep(key, variable, &given)?)))
                .collect::<Result<_, _>>()?,
            lists: lists(&given, &on_axes)?,
            chosen: chosen.into_iter().map(|(variable, value)| (variable.name(), value)).collect(),
            idle,
            typical: chooser.question,
            setting,
            source: self.source.clone(),
            given,
        };
        study.check_ends()?;
        Ok(study)
    }

    /// The model of the source. A parameter that is given, or is on an axis, chooses its own.
    fn model(&self, axes: &[(&str, Variable)]) -> Result<Option<&'static Model>, Mistake> {
        let keys = self.given.iter().map(|it| (it.0.name(), it.0)).chain(axes.iter().copied());
        let mut owners = keys.filter_map(|(key, variable)| match variable {
            Variable::Parameter(model, parameter) => Some((key, parameter.name(), model)),
            Variable::Quantity(_) => None,
        });
        let model = match &self.source {
            Some(source) => source.theory.declaration().map(|declaration| declaration.0),
            None => Some(owners.next().map_or(Model::BERNOULLI, |first| first.2)),
        };
        let Some((key, name, owner)) = owners.find(|it| Some(it.2) != model) else {
            return Ok(model);
        };
        let subject = if key == name { "is".into() } else { format!("names {name}, which is") };
        let own = model.map_or("a finite source", Model::phrase);
        Err(Mistake::new(
            key,
            format!("{subject} a parameter of {}, but this figure is for {own}", owner.phrase()),
        ))
    }
}

/// Why a question does not have this quantity.
fn lack(question: &Question, quantity: Quantity) -> Option<&'static str> {
    (!question.quantities().contains(&quantity)).then_some(match quantity {
        Quantity::Epsilon => "the mean criterion has no epsilon",
        Quantity::Uses => "there is no `channel`",
        _ => "`uses` takes the place of the rate over a channel",
    })
}

fn check_roles(
    question: &Question,
    (key, unknown): (&str, Quantity),
    axes: &[(&str, Variable)],
) -> Result<(), Mistake> {
    let roles = [&[(key, Variable::Quantity(unknown))], axes].concat();
    for (index, &(key, variable)) in roles.iter().enumerate() {
        let refuse = |cause: &str| {
            Err(Mistake::new(key, format!("cannot be \"{}\": {cause}", variable.name())))
        };
        if let Some((other, _)) = roles[..index].iter().find(|earlier| earlier.1 == variable) {
            return refuse(&format!("`{other}` is that already"));
        }
        if let Variable::Quantity(quantity) = variable {
            if let Some(cause) = lack(question, quantity) {
                let fix = (quantity == Quantity::Rate).then(|| format!("; try {key} = \"uses\""));
                return refuse(&format!("{cause}{}", fix.unwrap_or_default()));
            }
            if index == 0 && quantity == Quantity::Length && question.channel().is_some() {
                return refuse("over a channel the unknown is epsilon, distortion or uses");
            }
        }
    }
    Ok(())
}

fn idle_keys(question: &Question, unknown: Quantity) -> Vec<Mistake> {
    let cause = |quantity: Quantity| {
        if quantity == unknown { Some("it is the unknown") } else { lack(question, quantity) }
    };
    let quantities = Quantity::ALL
        .iter()
        .filter(|&&it| it != Quantity::Epsilon || question.criterion().has_epsilon());
    let idle = quantities.filter_map(|&quantity| Some((quantity.name(), cause(quantity)?)));
    let third_order = question.channel().map(|_| (keys::THIRD_ORDER, "there is a `channel`"));
    idle.chain(third_order)
        .map(|(key, cause)| Mistake::new(key, format!("has no effect, because {cause}")))
        .collect()
}

fn check_formulas(given: &[(Variable, Value)], setting: &Setting) -> Result<(), Mistake> {
    given.iter().try_for_each(|(variable, value)| {
        let Value::Text(text) = value else { return Ok(()) };
        if let Variable::Parameter(..) = variable {
            return Err(Mistake::new(
                variable.name(),
                "must be numbers: a source's parameter cannot be a formula",
            ));
        }
        let checked =
            Formula::parse(text).and_then(|formula| formula.check_names(&setting.names_for_keys()));
        checked.map_err(|error| Mistake::in_formula(variable.name(), &error))
    })
}

/// The values along the axis that this key chose.
fn sweep(key: &str, variable: Variable, given: &[(Variable, Value)]) -> Result<Sweep, Mistake> {
    let value = given.iter().find(|it| it.0 == variable).map(|it| &it.1);
    let sweep = Sweep::read(&[value]).and_then(Result::ok).filter(|sweep| sweep.values.len() > 1);
    sweep.ok_or_else(|| {
        let message = format!("must be a range or a list, because it is on the {key} axis; without this key, a range is chosen");
        Mistake::new(variable.name(), message)
    })
}

/// The variables that have several values, and are on no axis.
fn lists(
    given: &[(Variable, Value)],
    axes: &[Variable],
) -> Result<Vec<(Variable, Vec<f64>)>, Mistake> {
    let several = given.iter().filter(|it| !axes.contains(&it.0) && it.1.numbers().len() > 1);
    let list = |(variable, value): &(Variable, Value)| {
        let (mut values, limit) = (value.numbers(), Count::Curves.limit());
        if variable.is_whole() {
            values = crate::theory::spacing::whole(values);
        }
        if values.len() > limit {
            let message = format!(
                "has {} values, but is on no axis; a family of curves has at most {limit}",
                values.len()
            );
            return Err(Mistake::new(variable.name(), message));
        }
        Ok((*variable, values))
    };
    several.map(list).collect()
}
