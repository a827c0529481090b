//! The part of a config that one figure needs.

use rd_plot::{Count, Kind};
use toml_edit::{Item, Value};

use super::document::{self, get, names, remove, set, texts};

/// The keys by which a figure names others.
const REFERENCES: [&str; 3] = ["of", "with", "like"];

/// A config of the figure `name` and the figures that it is made of, with every source. It writes
/// that figure, and names no directory.
pub(super) fn cut(config: &Item, name: &str) -> Item {
    let mut figures = vec![name];
    let mut next = 0;
    while let Some(&figure) = figures.get(next) {
        for part in REFERENCES.iter().flat_map(|key| texts(config, &["figure", figure, key])) {
            if !figures.contains(&part.trim()) {
                figures.push(part.trim());
            }
        }
        next += 1;
    }
    let mut excerpt = document::empty();
    let shared = ["output", "style", "defaults", "source"].map(|table| vec![table]).into_iter();
    for path in shared.chain(figures.iter().map(|&figure| vec!["figure", figure])) {
        match get(config, &path).cloned() {
            // A table that is written on one line in the config gets a heading here.
            Some(Item::Value(Value::InlineTable(table))) => {
                set(&mut excerpt, &path, table.into_table())
            }
            Some(item) => set(&mut excerpt, &path, item),
            None => {}
        }
    }
    remove(&mut excerpt, &["output", "directory"]);
    remove(&mut excerpt, &["figure", name, "write"]);
    keep_heading(&mut excerpt, name);
    excerpt
}

/// A figure's table must be written even if no key is left in it.
fn keep_heading(excerpt: &mut Item, name: &str) {
    if let Some(table) = excerpt["figure"][name].as_table_mut() {
        table.set_implicit(false);
        table.set_dotted(false);
    }
}

/// Leaves a figure with either `p` or `source`. `source = false` stands for the choice of `p`.
pub(super) fn settle_source(excerpt: &mut Item, name: &str, kind: Kind) {
    let [source, p] = ["source", "p"].map(|key| ["figure", name, key]);
    let Some(chosen) = get(excerpt, &source) else { return };
    if chosen.as_bool() != Some(false) {
        remove(excerpt, &p);
        return;
    }
    remove(excerpt, &source);
    // Only a `p` of the figure's own overrides a source that it inherits.
    let inherits = [&["defaults", "source"][..], &["figure", name, "like"]];
    if get(excerpt, &p).is_none() && inherits.iter().any(|path| get(excerpt, path).is_some()) {
        let Some(key) = kind.keys().into_iter().find(|key| key.name() == "p") else { return };
        let shared =
            get(excerpt, &["defaults", "p"]).filter(|_| key.count() == Count::One).cloned();
        if let Some(value) = shared.or_else(|| key.default()?.to_string().parse().ok()) {
            set(excerpt, &p, value);
        }
    }
}

/// Removes the sources that no figure uses. If a figure names an unknown one they all stay, so
/// that its error can list them.
pub(super) fn drop_unused_sources(excerpt: &mut Item) {
    let figures = names(excerpt, &["figure"]).into_iter();
    let used: Vec<&str> = figures
        .flat_map(|figure| texts(excerpt, &["figure", figure, "source"]))
        .chain(texts(excerpt, &["defaults", "source"]))
        .collect();
    let known = names(excerpt, &["source"]);
    if used.iter().all(|name| known.contains(name)) {
        let unused = known.into_iter().filter(|name| !used.contains(name));
        for name in unused.map(String::from).collect::<Vec<_>>() {
            remove(excerpt, &["source", &name]);
        }
    }
}
