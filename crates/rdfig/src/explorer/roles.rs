//! The menus of a sweep or a heat map, which give a variable its role: the unknown, an axis, or the
//! family of curves. A new role usually leaves some value unfit, such as a range for what is no
//! longer on an axis. That value is removed, and the figure chooses one in its place.

use rd_core::Quantity;
use rd_plot::number::{plain, round};
use rd_plot::{Count, Domain, Figure, Key, Kind, Value};
use toml_edit::Item;

use super::change::Change;
use super::document::{get, remove, set, texts};
use crate::models::model_of;

/// It is a menu of the page, and no key of the config. Its value is `NAME = LIST`.
pub(super) const FAMILY: &str = "family";
pub(super) const NO_FAMILY: &str = "none";

pub(super) struct Roles {
    /// The keys whose value is the name of a variable: first the unknown's, and then the axes'.
    menus: Vec<Key>,
    variables: Vec<&'static str>,
}

fn choices(menu: &Key) -> &'static [&'static str] {
    if let Domain::Choice(words) = menu.domain() { words } else { &[] }
}

/// Whether a variable is a parameter of one source, while a parameter of another has a role.
fn is_of_another_model(variable: &str, roles: &[String]) -> bool {
    let chosen = roles.iter().find_map(|name| model_of(name));
    chosen.zip(model_of(variable)).is_some_and(|(chosen, own)| chosen != own)
}

impl Roles {
    /// None for a kind whose axes are fixed.
    pub(super) fn of(kind: Kind) -> Option<Self> {
        let keys = kind.keys();
        let variables: Vec<_> =
            keys.iter().filter(|key| key.count() == Count::Any).map(Key::name).collect();
        let is_menu = |key: &Key| choices(key).first().is_some_and(|word| variables.contains(word));
        let mut menus: Vec<Key> = keys.into_iter().filter(is_menu).collect();
        menus.sort_by_key(|menu| choices(menu) != Quantity::NAMES);
        (!menus.is_empty()).then_some(Self { menus, variables })
    }

    /// The key of the family's menu. Only a figure with one axis to sweep has room for a family.
    pub(super) fn family_key(&self) -> Option<Key> {
        let help =
            "The quantity or parameter that takes several values, with a set of curves for each";
        (self.menus.len() == 2).then(|| Key::new(FAMILY, help, Domain::Formula))
    }

    pub(super) fn is_menu(&self, key: &str) -> bool {
        key == FAMILY || self.menus.iter().any(|menu| menu.name() == key)
    }

    /// Makes the changes to a figure's keys. A value that was given before the last choice in a
    /// menu, and does not suit its variable's new role, is passed over until that role returns.
    pub(super) fn apply(&self, excerpt: &mut Item, figure: &str, changes: &[&Change]) {
        let is_choice = |change: &&Change| self.is_menu(change.key.name());
        let mut chosen: Vec<&Change> = changes.iter().copied().filter(is_choice).collect();
        chosen.sort_by_key(|change| change.key.name() == FAMILY);
        for change in chosen {
            self.choose(excerpt, figure, change.key.name(), change.text);
        }
        let last_choice = changes.iter().rposition(is_choice).unwrap_or(0);
        for (index, change) in changes.iter().enumerate().filter(|(_, change)| !is_choice(change)) {
            if index >= last_choice || self.suits(&Tables::new(excerpt, figure), change) {
                change.apply(excerpt);
            }
        }
    }

    fn suits(&self, tables: &Tables, change: &Change) -> bool {
        let name = change.key.name();
        let Some(value) = change.value().filter(|_| self.variables.contains(&name)) else {
            return true;
        };
        let roles: Vec<String> = self.menus.iter().map(|menu| tables.choice(menu)).collect();
        let is_several = value.is_array() || value.is_inline_table();
        let is_family = tables.get(name).is_some_and(|it| it.is_array() || it.is_table_like());
        let has_its_shape = match roles.iter().position(|role| role == name) {
            Some(0) => false,
            Some(_) => is_several,
            None => is_several == is_family,
        };
        has_its_shape && !is_of_another_model(name, &roles)
    }

    /// Makes a choice in one of the menus of a figure.
    fn choose(&self, excerpt: &mut Item, figure: &str, menu: &str, choice: &str) {
        let mut tables = Tables::new(excerpt, figure);
        let before: Vec<String> = self.menus.iter().map(|menu| tables.choice(menu)).collect();
        let mut after = before.clone();
        if let Some(index) = self.menus.iter().position(|own| own.name() == menu) {
            // The menu that had this variable takes the one that is now free, if it can.
            if let Some(other) = before.iter().position(|had| had == choice) {
                let words = choices(&self.menus[other]).iter().copied();
                let mut free = words.filter(|word| before.iter().all(|had| had != word));
                let swapped = choices(&self.menus[other]).contains(&before[index].as_str());
                after[other] =
                    if swapped { &before[index] } else { free.next().unwrap_or(choice) }.into();
            }
            after[index] = choice.into();
        }
        for (menu, (_, new)) in
            self.menus.iter().zip(before.iter().zip(&after)).filter(|(_, (old, new))| old != new)
        {
            tables.set(menu.name(), new.as_str().into());
        }

        let family = choice.split_once('=').filter(|_| menu == FAMILY);
        let family = family.and_then(|(name, list)| Some((name.trim(), list.trim().parse().ok()?)));
        let family = family.filter(|(name, _)| {
            self.variables.contains(name) && after.iter().all(|role| role != name)
        });
        let model = after.iter().find_map(|name| model_of(name));
        for &variable in &self.variables {
            let role = |names: &[String]| names.iter().position(|name| name == variable);
            let is_several =
                tables.get(variable).is_some_and(|it| it.is_array() || it.is_table_like());
            let fits = match (role(&before), role(&after)) {
                (_, Some(0)) => false,
                (old, Some(_)) => is_several && old.is_some(),
                (Some(_), None) => false,
                (None, None) => !(is_several && menu == FAMILY),
            };
            if !fits || is_of_another_model(variable, &after) {
                tables.remove(variable);
            }
        }
        if model.is_some_and(|model| tables.source_model().is_some_and(|name| name != model.name()))
        {
            tables.remove("source");
        }
        if let Some((name, list)) = family {
            tables.set(name, list);
        }
    }

    /// The variables of a figure that are not the unknown and on no axis, with their values.
    pub(super) fn others<'a>(&self, figure: &'a Figure) -> Vec<(&'a str, &'a Value)> {
        let has_role = |name: &str| {
            let mut menus = figure.parameters().filter(|(key, _)| self.is_menu(key));
            menus.any(|(_, value)| matches!(value, Value::Text(chosen) if chosen == name))
        };
        figure
            .parameters()
            .filter(|(name, _)| self.variables.contains(name) && !has_role(name))
            .collect()
    }
}

/// The value of the family's menu that gives a variable three values from its usual range.
pub(super) fn family_of(figure: &Figure, variable: &str) -> Option<String> {
    let (low, high) = figure.usual_range(variable)?;
    let is_wide = low > 0.0 && (variable == "epsilon" || low >= 1.0);
    let at = |share: f64| match is_wide {
        true => round(low * (high / low).powf(share), 1),
        false => round(low + share * (high - low), 2),
    };
    let mut values = [0.25, 0.5, 0.75].map(|share| plain(at(share))).to_vec();
    values.dedup();
    Some(format!("{variable} = [{}]", values.join(", ")))
}

/// The table of a figure, and those from which it inherits through `like`.
struct Tables<'a> {
    excerpt: &'a mut Item,
    names: Vec<String>,
}

impl<'a> Tables<'a> {
    fn new(excerpt: &'a mut Item, figure: &str) -> Self {
        let base =
            |name: &String| Some(texts(excerpt, &["figure", name, "like"]).first()?.trim().into());
        let names = std::iter::successors(Some(figure.to_owned()), base).collect();
        Self { excerpt, names }
    }

    fn get(&self, key: &str) -> Option<&Item> {
        self.names.iter().find_map(|name| get(self.excerpt, &["figure", name, key]))
    }

    fn choice(&self, menu: &Key) -> String {
        let default = if let Some(Value::Text(word)) = menu.default() { word.as_str() } else { "" };
        self.get(menu.name()).and_then(Item::as_str).unwrap_or(default).trim().to_lowercase()
    }

    /// The `model` of the figure's `source`, if it has a source; empty for a finite one.
    fn source_model(&self) -> Option<String> {
        let source = self.get("source")?.as_str()?;
        Some(texts(self.excerpt, &["source", source, "model"]).concat())
    }

    fn set(&mut self, key: &str, value: toml_edit::Value) {
        set(self.excerpt, &["figure", &self.names[0], key], value);
    }

    fn remove(&mut self, key: &str) {
        for name in &self.names {
            remove(self.excerpt, &["figure", name, key]);
        }
    }
}
