//! `like = "NAME"`: a table that starts from another's keys. It is resolved in the tree, so each key
//! keeps the place where it was written.

use rd_core::Model;
use rd_input::quoted;
use rd_plot::{Key, Kind, Value};

use super::keys::{self, FIGURE, LIKE, VALUE};
use super::report::Report;
use super::tree::{Data, Entry, Node};
use crate::models::model_of;

/// No config needs a longer chain, and a cycle is one without end.
const MAX_CHAIN: usize = 32;

pub(super) fn resolve(report: &mut Report, root: &mut Node) {
    let has_like =
        |section: &str| tables(root, section).iter().any(|table| table.node.get(LIKE).is_some());
    if !has_like(FIGURE) && !has_like(VALUE) {
        return;
    }
    let written = root.clone();
    let Data::Table(sections) = &mut root.data else { return };
    for section in
        sections.iter_mut().filter(|section| [FIGURE, VALUE].contains(&section.key.as_str()))
    {
        let Data::Table(entries) = &mut section.node.data else { continue };
        // A table whose `like` is refused would only give more errors, all of that one cause.
        *entries = entries
            .iter()
            .filter_map(|entry| completed(report, &written, (&section.key, entry), &mut Vec::new()))
            .collect();
    }
}

fn tables<'a>(root: &'a Node, section: &str) -> &'a [Entry] {
    root.get(section).map(Node::entries).unwrap_or_default()
}

/// The table with all that it inherits. `chain` has the tables that wait for this one.
fn completed<'a>(
    report: &mut Report,
    root: &'a Node,
    (section, entry): (&str, &'a Entry),
    chain: &mut Vec<&'a Entry>,
) -> Option<Entry> {
    let Some(like) = entry.node.get(LIKE) else { return Some(entry.clone()) };
    if chain.len() >= MAX_CHAIN || chain.iter().any(|earlier| std::ptr::eq(*earlier, entry)) {
        let names: Vec<&str> =
            chain.iter().chain([&entry]).map(|table| table.key.as_str()).collect();
        let cause = if chain.len() >= MAX_CHAIN {
            format!("ends a chain of more than {MAX_CHAIN} tables")
        } else {
            format!("makes a cycle: {}", names.join(" → "))
        };
        report.refuse(like, &cause, None);
        return None;
    }
    // A value may be like a value or a figure.
    let sections = if section == VALUE { &[VALUE, FIGURE][..] } else { &[FIGURE] };
    let others = || {
        sections
            .iter()
            .flat_map(|&section| tables(root, section).iter().map(move |table| (section, table)))
    };
    let Data::Text(name) = &like.data else {
        report.refuse(like, "must be the name of another table, in quotes", None);
        return None;
    };
    let Some(base) = others().find(|other| other.1.key == name.trim()) else {
        let names: Vec<String> = others().map(|other| other.1.key.clone()).collect();
        let message =
            format!("names {}, which is no {} of this config", quoted(name), sections.join(" or "));
        report.refuse(like, &message, Some(super::hints::among(name, "the names are", &names)));
        return None;
    };
    chain.push(entry);
    let mut inherited = completed(report, root, base, chain)?;
    let mut unsettled = Vec::new();
    if section == VALUE && base.0 == FIGURE {
        unsettled = with_several_values(&inherited);
        inherited = as_value(inherited);
    } else if section == FIGURE {
        inherited = as_figure(inherited, &entry.node, like);
        // A figure may be drawn with a variant of itself, which must not then be drawn with itself.
        let is_heir = |item: &Node| matches!(&item.data, Data::Text(it) if it.trim() == entry.key);
        retain(&mut inherited, |it| it.key != keys::WITH || !it.node.items().iter().any(is_heir));
    }
    let is_replaced = |key: &str| entry.node.entries().iter().any(|own| replaces(&own.key, key));
    retain(&mut inherited, |it| !is_replaced(&it.key));
    let node = merged(&inherited.node, &entry.node, 0);
    let is_given = |key: &str| {
        node.get(key).or(root.get("defaults").and_then(|it| it.get(key))).is_some()
            || is_replaced(key)
            || text_of(&node, "find").unwrap_or("rate") == key
    };
    if let Some(key) = unsettled.iter().find(|key| !is_given(key)) {
        let help = format!("give [{}] its own `{key}`", entry.node.path);
        report.refuse(
            like,
            &format!("names a figure in which `{key}` has several values"),
            Some(help),
        );
        return None;
    }
    Some(Entry { node, ..entry.clone() })
}

/// Whether one key chooses a source that another key does not belong to.
fn replaces(own: &str, inherited: &str) -> bool {
    match (model_of(own), model_of(inherited)) {
        (Some(own), Some(inherited)) => own != inherited,
        // Any other parameter changes the source that is named.
        (Some(own), None) => own == Model::BERNOULLI && inherited == "source",
        (None, Some(_)) => own == "source",
        (None, None) => false,
    }
}

/// The keys of a value that run along an axis of this figure, or make a family in it.
fn with_several_values(figure: &Entry) -> Vec<&'static str> {
    let kind = kind_of(&figure.node).unwrap_or(&figure.key).to_ascii_lowercase();
    let keys = Kind::named(&kind).map(Kind::keys).unwrap_or_default();
    let default = |name: &str| keys.iter().find(|key| key.name() == name)?.default().cloned();
    let is_on = |axis: &str, name: &str| match text_of(&figure.node, axis) {
        Some(written) => written == name,
        None => default(axis) == Some(Value::Text(name.into())),
    };
    let has_several = |name: &&str| match figure.node.get(name) {
        Some(node) => *name != "bounds" && !is_single(node),
        None => {
            default(name).is_some_and(|it| {
                it.numbers().len() > 1 && (*name != "p" || figure.node.get("source").is_none())
            }) || is_on("x", name)
                || (kind != "sweep" && is_on("y", name))
        }
    };
    Kind::VALUE.keys().iter().map(Key::name).filter(has_several).collect()
}

fn is_single(node: &Node) -> bool {
    node.items().len() == 1 && node.entries().is_empty()
}

fn retain(table: &mut Entry, is_kept: impl FnMut(&Entry) -> bool) {
    if let Data::Table(entries) = &mut table.node.data {
        entries.retain(is_kept);
    }
}

fn text_of<'a>(table: &'a Node, key: &str) -> Option<&'a str> {
    if let Data::Text(text) = &table.get(key)?.data { Some(text.trim()) } else { None }
}

fn kind_of(table: &Node) -> Option<&str> {
    text_of(table, "kind")
}

/// What a figure passes on to another. If their kinds differ, that is the keys that both have.
fn as_figure(mut base: Entry, own: &Node, like: &Node) -> Entry {
    let kind = kind_of(&base.node).unwrap_or(&base.key).to_owned();
    let keys = |kind: &str| {
        Kind::named(&kind.to_ascii_lowercase()).map(Kind::all_keys).unwrap_or_default()
    };
    let (theirs, ours) = (keys(&kind), keys(kind_of(own).unwrap_or(&kind)));
    let has = |keys: &[Key], name: &str| keys.iter().any(|key| key.name() == name);
    retain(&mut base, |it| {
        it.key != keys::write().name()
            && it.key != "kind"
            && (!has(&theirs, &it.key) || has(&ours, &it.key))
    });
    if let Data::Table(entries) = &mut base.node.data {
        entries.push(Entry {
            key: "kind".into(),
            place: like.place.clone(),
            node: Node { data: Data::Text(kind), ..like.clone() },
        });
    }
    base
}

/// What a figure passes on to a value: its unknown, and each parameter that has one value.
fn as_value(mut figure: Entry) -> Entry {
    let is_sweep = kind_of(&figure.node).unwrap_or(&figure.key).eq_ignore_ascii_case("sweep");
    if let (Data::Table(entries), true) = (&mut figure.node.data, is_sweep) {
        entries
            .iter_mut()
            .filter(|entry| entry.key == "y")
            .for_each(|entry| entry.key = "find".into());
    }
    let keys = Kind::VALUE.all_keys();
    let is_kept = |it: &Entry| it.key == "bounds" || is_single(&it.node);
    retain(&mut figure, |it| is_kept(it) && keys.iter().any(|key| key.name() == it.key));
    figure
}

/// The keys of `own`, and those of `base` that it lacks. The series are merged too, key by key.
fn merged(base: &Node, own: &Node, depth: usize) -> Node {
    let (Data::Table(inherited), Data::Table(written)) = (&base.data, &own.data) else {
        return own.clone();
    };
    let changed =
        inherited.iter().map(|entry| match written.iter().find(|it| it.key == entry.key) {
            Some(new) if depth == 1 || (depth == 0 && entry.key == keys::SERIES) => {
                Entry { node: merged(&entry.node, &new.node, depth + 1), ..new.clone() }
            }
            new => new.unwrap_or(entry).clone(),
        });
    let added = written.iter().filter(|entry| base.get(&entry.key).is_none()).cloned();
    Node { data: Data::Table(changed.chain(added).collect()), ..own.clone() }
}
