//! The id of a series may hold a parameter, as `p=0.3` does. When the page moves the parameter,
//! what the config says of that series must move to its new id.

use toml_edit::{Array, Item, Value};

use super::document::{get, names, remove, set, table_mut};
use crate::Config;

/// The keys of a figure that list ids.
const LISTS: [&str; 2] = ["steps", "legend_order"];

/// Gives `changed` the new ids in place of those of `original`, and removes the ids that are gone.
pub(super) fn follow(original: &Item, changed: &mut Item, check: impl Fn(&Item) -> Option<Config>) {
    let figures = names(original, &["figure"]);
    let naming_keys = || {
        figures.iter().flat_map(|&name| {
            ["series"].into_iter().chain(LISTS).map(move |key| ["figure", name, key])
        })
    };
    if naming_keys().all(|path| get(original, &path).is_none()) {
        return;
    }
    // Without those keys a config is valid whatever its ids are.
    let [before, after] = [original, &*changed].map(|excerpt| {
        let mut bare = excerpt.clone();
        naming_keys().for_each(|path| drop(remove(&mut bare, &path)));
        check(&bare)
    });
    let (Some(before), Some(after)) = (before, after) else { return };
    for name in figures.iter().copied() {
        let [old, new] = [&before, &after].map(|config| {
            let mut all = config.figures.iter().chain(&config.unwritten);
            let figure = all.find(|figure| figure.0 == name);
            figure.into_iter().flat_map(|figure| figure.1.series()).collect::<Vec<_>>()
        });
        for (old, new) in successors(&old, &new) {
            rename(changed, name, old, new);
        }
    }
}

/// Each id that is gone, with the new id that differs from it only in its values, if there is one.
fn successors<'a>(old: &[&'a str], new: &[&'a str]) -> Vec<(&'a str, Option<&'a str>)> {
    let names = |id: &'a str| id.split('/').map(|part| part.split('=').next());
    let mut arrived: Vec<&str> = new.iter().copied().filter(|id| !old.contains(id)).collect();
    let mut pair = |gone| {
        let found = arrived.iter().position(|id| names(id).eq(names(gone)));
        (gone, found.map(|index| arrived.remove(index)))
    };
    old.iter().filter(|id| !new.contains(id)).map(|id| pair(id)).collect()
}

fn rename(excerpt: &mut Item, figure: &str, old: &str, new: Option<&str>) {
    let table = remove(excerpt, &["figure", figure, "series", old]);
    if let Some((table, new)) = table.zip(new) {
        set(excerpt, &["figure", figure, "series", new], table);
    }
    let Some(figure) = table_mut(excerpt, &["figure", figure]) else { return };
    for (key, item) in figure.iter_mut() {
        if let Some(list) = item.as_array_mut().filter(|_| LISTS.contains(&key.get())) {
            rename_in_list(list, old, new);
        } else if let Some(all) = item.as_table_like_mut().filter(|_| key.get() == "series") {
            let pairs = all.iter_mut().filter_map(|(_, series)| {
                series.as_table_like_mut()?.get_mut("between")?.as_array_mut()
            });
            pairs.for_each(|pair| rename_in_list(pair, old, new));
        }
    }
}

fn rename_in_list(list: &mut Array, old: &str, new: Option<&str>) {
    for item in list.iter_mut() {
        match (item, new) {
            (Value::Array(inner), _) => rename_in_list(inner, old, new),
            (item, Some(new)) if item.as_str() == Some(old) => *item = new.into(),
            _ => {}
        }
    }
    list.retain(|item| item.as_str() != Some(old) && !item.as_array().is_some_and(Array::is_empty));
    list.fmt();
}
