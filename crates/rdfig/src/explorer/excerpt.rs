//! The part of a config that one figure needs, with the page's changes in it.

use rd_plot::{Key, Kind};

use super::controls::typed;
use super::document::Toml;
use crate::config::keys;

/// The keys by which a figure names others.
const REFERENCES: [&str; 2] = ["of", "with"];

/// The kind of a figure in a config that has been checked.
pub(super) fn kind(document: &Toml, name: &str) -> Option<Kind> {
    let stated = document.get(&["figure", name])?.get(&["kind"]).map(Toml::texts);
    Kind::named(&stated.map_or(name.into(), |texts| texts.concat()).trim().to_ascii_lowercase())
}

/// The keys outside the figures that have a control, each with its table.
pub(super) fn shared_keys() -> impl Iterator<Item = (&'static str, Key)> {
    let resolution = keys::output().into_iter().filter(|key| key.name() == "dpi");
    let style = keys::style().into_iter().map(|key| ("style", key));
    style.chain(resolution.map(|key| ("output", key)))
}

/// Makes one change, if a control could have made it. No other key can be reached, and so no path.
/// The rest are ignored: an old address may name a figure that is gone.
pub(super) fn change(document: &mut Toml, dotted: &str, text: &str) -> Option<()> {
    let (table, rest) = dotted.split_once('.')?;
    if table != "figure" {
        let (_, key) = shared_keys().find(|(known, key)| *known == table && key.name() == rest)?;
        document.set(&[table, rest], typed(&key, text));
        return Some(());
    }
    let (name, rest) = rest.split_once('.')?;
    let keys = keys::of_figure(kind(document, name)?);
    if let Some(id) = rest.strip_prefix("series.").and_then(|rest| rest.strip_suffix(".show")) {
        let hidden = (text == "false").then(|| Toml::Literal(text.into()));
        let series = [table, name, "series", id];
        document.set(&[table, name, "series", id, "show"], hidden);
        for path in [&series[..], &series[..3]] {
            if document.get(path) == Some(&Toml::EMPTY) {
                document.set(path, None);
            }
        }
    } else {
        let key = keys.iter().find(|key| key.name() == rest)?;
        document.set(&[table, name, rest], typed(key, text));
    }
    // A source takes the place of p.
    if document.get(&[table, name, "source"]).is_some() {
        document.set(&[table, name, "p"], None);
    }
    Some(())
}

/// A config of the figure `name`, the figures that it is made of, and the sources that they use.
/// It writes that figure, and names no directory.
pub(super) fn cut(document: &Toml, name: &str) -> Toml {
    let texts = |path: &[&str]| document.get(path).map(Toml::texts).unwrap_or_default();
    let mut figures = vec![name];
    let mut next = 0;
    while let Some(&figure) = figures.get(next) {
        for part in REFERENCES.iter().flat_map(|key| texts(&["figure", figure, key])) {
            if !figures.contains(&part) {
                figures.push(part);
            }
        }
        next += 1;
    }
    let used = figures.iter().flat_map(|figure| texts(&["figure", figure, "source"]));
    let sources: Vec<&str> = used.chain(texts(&["defaults", "source"])).collect();

    let mut excerpt = Toml::EMPTY;
    let shared = ["output", "style", "defaults"].map(|table| vec![table]).into_iter();
    let named = sources.iter().map(|&source| vec!["source", source]);
    for path in shared.chain(named).chain(figures.iter().map(|&figure| vec!["figure", figure])) {
        excerpt.set(&path, document.get(&path).cloned());
    }
    excerpt.set(&["output", "directory"], None);
    excerpt.set(&["figure", name, "write"], None);
    excerpt
}
