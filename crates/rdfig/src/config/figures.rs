//! The `[figure.NAME]` and `[value.NAME]` tables.

use rd_input::{quoted, suggestion};
use rd_plot::{Drawing, Edits, Figure, Key, Kind, Value};

use super::data::DataFiles;
use super::names::check_name;
use super::report::Report;
use super::settings::Shared;
use super::tree::{Data, Entry, Node};
use super::{convert, edits, keys, parts};

const MAX_FIGURES: usize = 1000;

/// The figures that are written, and those that are not.
pub(super) fn check(
    report: &mut Report,
    root: &Node,
    table: Option<&Node>,
    shared: &Shared,
    files: &mut DataFiles,
) -> [Vec<(String, Figure)>; 2] {
    let entries = table.map(Node::entries).unwrap_or_default();
    if let Some(extra) = entries.get(MAX_FIGURES) {
        report.error(
            extra.place.clone(),
            format!("there are {} figures; the limit is {MAX_FIGURES}", entries.len()),
            None,
        );
        return Default::default();
    }
    let has_values = root.get(keys::VALUE).is_some_and(|values| !values.entries().is_empty());
    if entries.is_empty() && !has_values && !report.has_errors() {
        let help = "add a table such as [figure.binary_entropy]; `rdfig init` writes a config with them all";
        report.error(
            super::tree::Place { span: 0..0, ..root.place.clone() },
            "the config has no figures",
            Some(help.into()),
        );
    }
    let mut kinds = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        if let Some(twin) =
            entries[..index].iter().find(|earlier| earlier.key.eq_ignore_ascii_case(&entry.key))
        {
            let message = format!(
                "the names {} and {} differ only in case",
                quoted(&twin.key),
                quoted(&entry.key)
            );
            report.error(
                entry.place.clone(),
                message,
                Some("on macOS and Windows they would be the same file; rename one".into()),
            );
        }
        let is_named = check_name(report, entry);
        let has_kind =
            report.expect_table(&entry.node) && (is_named || entry.node.get("kind").is_some());
        kinds.push(has_kind.then(|| kind(report, entry, &entries[..index])).flatten());
    }

    let uses = parts::uses(report, entries);
    let mut figures: Vec<Option<Figure>> = vec![None; entries.len()];
    for index in parts::order(report, entries, &uses) {
        let (entry, Some(kind)) = (&entries[index], kinds[index]) else { continue };
        if let Some(given) = files.given_figure(&entry.key) {
            figures[index] = Some(given.clone());
            continue;
        }
        // A part with a mistake of its own has been reported, and the rest is still checked.
        let with_parts = uses[index].as_ref().and_then(|uses| {
            uses.iter().try_fold(Edits::default(), |edits, used| {
                let (name, part) = (&entries[used.part].key, figures[used.part].clone()?);
                Some(match used.key {
                    keys::OF if kind.takes_panels() => edits.with_panel(name, part),
                    keys::OF => edits,
                    _ => edits.with_overlay(name, part),
                })
            })
        });
        let is_whole = with_parts.is_some();
        let edits =
            edits::read(report, (&entry.key, &entry.node), files, with_parts.unwrap_or_default());
        figures[index] = figure(report, entry, (kind, edits.filter(|_| is_whole)), shared);
    }

    let (mut written, mut unwritten, key) = (Vec::new(), Vec::new(), keys::write());
    for (index, (entry, figure)) in entries.iter().zip(figures).enumerate() {
        let switch = entry.node.get(key.name());
        let off =
            switch.filter(|node| convert::value(report, &key, node) == Some(Value::Switch(false)));
        let is_used = || uses.iter().flatten().flatten().any(|used| used.part == index);
        if let Some(node) = off.filter(|_| !is_used()) {
            let message =
                format!("{} is false, and no other figure uses this one", quoted(&node.path));
            report.warn(None, &node.place, &message);
        }
        let list = if off.is_some() { &mut unwritten } else { &mut written };
        list.extend(figure.map(|figure| (entry.key.clone(), figure)));
    }
    [written, unwritten]
}

fn kind(report: &mut Report, entry: &Entry, earlier: &[Entry]) -> Option<Kind> {
    let stated = entry.node.get("kind");
    let name = match stated.map(|node| &node.data) {
        Some(Data::Text(name)) => name.trim(),
        Some(_) => "",
        None => &entry.key,
    };
    let kind = Kind::named(&name.to_ascii_lowercase());
    if kind.is_none() {
        let kinds = || Kind::every().map(Kind::name);
        // A `--set` may have misspelt the name of a figure that the file defines.
        let figures = earlier
            .iter()
            .filter(|_| entry.place.document > 0 && stated.is_none())
            .map(|figure| figure.key.as_str());
        let nearest = suggestion(name, kinds().map(|name| name as &str).chain(figures));
        let fix = stated
            .is_none()
            .then(|| "a figure with a name of your own needs a `kind` key".to_owned());
        let all = format!("the kinds are {}", kinds().collect::<Vec<_>>().join(", "));
        let help = nearest.into_iter().chain(fix).chain([all]).collect::<Vec<_>>().join("\n");
        report.error(
            stated.map_or(&entry.place, |node| &node.place).clone(),
            format!("unknown kind of figure {}", quoted(name)),
            Some(help),
        );
    }
    kind
}

fn figure(
    report: &mut Report,
    entry: &Entry,
    (kind, edits): (Kind, Option<Edits>),
    shared: &Shared,
) -> Option<Figure> {
    let table = &entry.node;
    let others = [
        "kind",
        keys::LIKE,
        keys::WITH,
        keys::write().name(),
        keys::SERIES,
        keys::MARK,
        keys::INSET,
    ];
    let others = others.into_iter().chain(kind.takes_panels().then_some(keys::OF));
    report.reject_unknown(table, kind.all_keys().iter().map(Key::name).chain(others));
    let figure = shared.figure(report, entry, kind, edits)?;
    let (width, height) = figure.size();
    let pixels = width * height.unwrap_or(0.8 * width) * f64::from(shared.dpi.unwrap_or(0)).powi(2);
    if pixels > Drawing::MAX_PIXELS {
        let message = format!(
            "{} would be a PNG of {:.0} million pixels; the limit is {} million",
            quoted(&table.path),
            pixels / 1e6,
            Drawing::MAX_PIXELS / 1e6
        );
        report.error(
            entry.place.clone(),
            message,
            Some(
                "lower `output.dpi`, `width` or `height`, or leave \"png\" out of `output.formats`"
                    .into(),
            ),
        );
    }
    Some(figure.named(&entry.key))
}

/// The `[value.NAME]` tables. `figures` are the config's figures, whose names they share in LaTeX.
pub(super) fn values(
    report: &mut Report,
    table: Option<&Node>,
    figures: &[Entry],
    shared: &Shared,
) -> Vec<(String, Figure)> {
    let entries = table.map(Node::entries).unwrap_or_default();
    if let Some(extra) = entries.get(MAX_FIGURES) {
        report.error(
            extra.place.clone(),
            format!("there are {} values; the limit is {MAX_FIGURES}", entries.len()),
            None,
        );
        return Vec::new();
    }
    let value = |entry: &Entry| {
        (check_name(report, entry) && report.expect_table(&entry.node)).then_some(())?;
        if figures.iter().any(|figure| figure.key == entry.key) {
            let message = format!("a figure and a value are both called {}", quoted(&entry.key));
            report.error(
                entry.place.clone(),
                message,
                Some("\\rdvalue could not tell their numbers apart; rename one".into()),
            );
        }
        report.reject_unknown(
            &entry.node,
            Kind::VALUE.all_keys().iter().map(Key::name).chain([keys::LIKE]),
        );
        Some((
            entry.key.clone(),
            shared.figure(report, entry, Kind::VALUE, Some(Edits::default()))?,
        ))
    };
    entries.iter().filter_map(value).collect()
}
