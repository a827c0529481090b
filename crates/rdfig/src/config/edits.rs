//! A figure's `[series.ID]`, `[[mark]]` and `inset` tables.

use rd_plot::{Edits, Key, Value};

use super::data::DataFiles;
use super::report::Report;
use super::tree::{Data, Node};
use super::{convert, keys};

/// Adds the series, the marks and the inset of a figure's table. None once their mistakes are reported.
pub(super) fn read(
    report: &mut Report,
    (name, figure): (&str, &Node),
    files: &mut DataFiles,
    mut edits: Edits,
) -> Option<Edits> {
    let errors = report.error_count();
    let all_series = figure.get(keys::SERIES).filter(|node| is_table_of_series(report, node));
    for entry in all_series.map(Node::entries).unwrap_or_default() {
        let (series, data_keys) = (&entry.node, [&keys::data()[..], &keys::dialect()].concat());
        if !matches!(series.data, Data::Table(_)) {
            let help = format!(
                "start it with the line [figure.{name}.series.ID]; an id such as \"p=0.3\" needs its quotes"
            );
            report.refuse(series, "must be a table", Some(help));
            continue;
        }
        let settings = settings(report, series, &Edits::series_keys(), &data_keys);
        let Some(data) = series.get(data_keys[0].name()) else {
            for column in data_keys.iter().filter_map(|key| series.get(key.name())) {
                report.refuse(column, "is about data, but the series has no `data`", None);
            }
            edits = edits.with_series(&entry.key, settings);
            continue;
        };
        if let Some(data) = files.read(report, name, series, data) {
            edits = edits.with_data(&entry.key, data, settings);
        }
    }
    for mark in figure.get(keys::MARK).map(Node::items).unwrap_or_default() {
        if matches!(mark.data, Data::Table(_)) {
            edits = edits.with_mark(settings(report, mark, &Edits::mark_keys(), &[]));
        } else {
            report.refuse(
                mark,
                "must be tables",
                Some(format!("start each with the line [[{}]]", mark.path)),
            );
        }
    }
    match figure.get(keys::INSET).map(|node| (node, &node.data)) {
        None | Some((_, Data::Switch(false))) => {}
        Some((inset, Data::Table(_))) => {
            edits = edits.with_inset(settings(report, inset, &Edits::inset_keys(), &[]));
        }
        Some((inset, _)) => {
            let help = "for example, inset = { x_range = [800, 1200] }";
            report.refuse(inset, "must be a table, or false for none", Some(help.into()));
        }
    }
    (report.error_count() == errors).then_some(edits)
}

fn is_table_of_series(report: &mut Report, node: &Node) -> bool {
    let is_table = matches!(node.data, Data::Table(_));
    if !is_table {
        let help = format!("start each with the line [{}.ID], in single brackets", node.path);
        report.refuse(node, "must have a table for each series, under its id", Some(help));
    }
    is_table
}

/// The value of each of `keys` that the table sets. It may also have `others`.
fn settings(
    report: &mut Report,
    table: &Node,
    keys: &[Key],
    others: &[Key],
) -> Vec<(&'static str, Value)> {
    let [british, american] = keys::COLOUR;
    let spelling = keys.iter().any(|key| key.name() == british).then_some(american);
    report.reject_unknown(table, keys.iter().chain(others).map(Key::name).chain(spelling));
    if let Some(node) = table.get(british).and(table.get(american)) {
        report.refuse(
            node,
            &format!("is another spelling of `{british}`; give one of the two"),
            None,
        );
    }
    let setting = |key: &Key| {
        let node =
            table.get(key.name()).or(table.get(american).filter(|_| key.name() == british))?;
        Some((key.name(), convert::value(report, key, node)?))
    };
    keys.iter().filter_map(setting).collect()
}
