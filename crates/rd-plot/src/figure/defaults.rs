//! Which of a config's `[defaults]` reach a figure.

use crate::recipe::keys;
use crate::theory::variable::Variable;
use crate::{Count, Key, Kind, Value};

type Settings<'a> = &'a [(&'a str, Value)];

fn get<'a>(settings: Settings<'a>, key: &str) -> Option<&'a Value> {
    settings.iter().find(|setting| setting.0 == key).map(|setting| &setting.1)
}

impl Kind {
    /// All the keys that a figure of this kind takes.
    pub fn all_keys(self) -> Vec<Key> {
        let common = if self.has_picture() { super::Figure::common_keys() } else { Vec::new() };
        [self.keys(), common].concat()
    }

    /// Of the `defaults` that a config gives for all its figures, the keys of those that reach a
    /// figure of this kind with these settings of its `own`.
    pub fn inherited(self, own: Settings, defaults: Settings) -> Vec<&'static str> {
        let keys = self.all_keys();
        let takes =
            |name: &str| keys.iter().any(|key| key.name() == name && key.takes_shared_default());
        let stated = |name: &str| get(own, name).or(get(defaults, name).filter(|_| takes(name)));
        // The keys `x`, `y` and `find` name variables, for which one shared value is not meant.
        let roles =
            keys.iter().filter(|key| !key.takes_shared_default() && key.count() == Count::One);
        let roles = roles.filter_map(|key| match get(own, key.name()).or(key.default()) {
            Some(Value::Text(name)) if matches!(key.domain(), crate::Domain::Choice(_)) => {
                Variable::named(name)
            }
            _ => None,
        });
        let roles: Vec<Variable> = roles.collect();
        let given = own.iter().filter_map(|setting| Variable::named(setting.0));
        let models: Vec<_> = given
            .chain(roles.iter().copied())
            .filter_map(|variable| match variable {
                Variable::Parameter(model, _) => Some(model),
                Variable::Quantity(_) => None,
            })
            .collect();
        let default_model = match get(defaults, keys::SOURCE) {
            Some(Value::Sources(sources)) => {
                sources.first().and_then(|it| it.theory.declaration()).map(|it| it.0)
            }
            _ => None,
        };
        // A kind whose usual bounds exist only for a Bernoulli source ignores a default source, unless
        // the figure asks for the best bounds, states a criterion, or that source is a model.
        let has_usual_pair = keys.iter().any(|key| {
            key.name() == keys::BOUNDS && key.default() != Some(&Value::Text("best".into()))
        });
        let is_binary = has_usual_pair
            && match stated(keys::BOUNDS) {
                Some(Value::Text(pair)) => ["classical", "tight"].contains(&pair.as_str()),
                Some(_) => false,
                None => stated(keys::CRITERION).is_none() && default_model.is_none(),
            };
        // `p` and `source` exclude each other: the figure's own choice wins, then a default source.
        let takes_source = takes(keys::SOURCE)
            && !is_binary
            && models.iter().all(|&model| Some(model) == default_model);
        let has_source = get(own, keys::SOURCE).is_some()
            || (takes_source && get(defaults, keys::SOURCE).is_some());
        let reaches = |name: &&'static str| match *name {
            _ if !takes(name) || get(own, name).is_some() || get(defaults, name).is_none() => false,
            _ if roles.iter().any(|role| role.name() == *name) => false,
            keys::SOURCE => takes_source,
            keys::P => !has_source && models.is_empty(),
            _ => true,
        };
        keys.iter().map(Key::name).filter(reaches).collect()
    }
}
