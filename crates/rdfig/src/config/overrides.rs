//! `--set KEY=VALUE`, applied to the tree before anything is checked.

use std::ops::Range;

use rd_plot::Edits;

use super::report::Report;
use super::tree::{Data, Entry, Node, Place};
use super::{keys, syntax};

/// A value that is not TOML is text, since shells eat quotes.
pub(super) fn apply(report: &mut Report, root: &mut Node, setting: &str) {
    let document = report.add_document("--set", setting);
    let place = |span: Range<usize>| Place { document, span };
    let Some((steps, value_at)) = split(setting) else {
        let help = "for example, --set defaults.p=0.2";
        return report.error(
            place(0..setting.len()),
            "`--set` takes a dotted key and a value",
            Some(help.into()),
        );
    };
    let mut node = root;
    for (key, span) in steps {
        let path = if node.path.is_empty() { key.clone() } else { format!("{}.{key}", node.path) };
        let empty = Node { path, place: place(span.clone()), data: Data::Table(Vec::new()) };
        let is_marks =
            node.path.starts_with("figure.") && node.path.rsplit('.').next() == Some(keys::MARK);
        node = match key.parse::<usize>() {
            Ok(number) if is_marks => match mark(node, number, empty) {
                Ok(mark) => mark,
                Err(count) => {
                    let message = format!(
                        "the figure has {count} marks, so a mark's number is from 1 to {}",
                        count + 1
                    );
                    return report.error(place(span), message, None);
                }
            },
            _ => entry(node, Entry { key, place: place(span), node: empty }),
        };
    }
    *node = syntax::value(&node.path, document, setting, value_at);
}

/// The table's entry of this key, which is added if it is not there. Any other value gives way.
fn entry(table: &mut Node, new: Entry) -> &mut Node {
    if table.entries().is_empty() {
        table.data = Data::Table(Vec::new());
    }
    let Data::Table(entries) = &mut table.data else { unreachable!("it was just made a table") };
    let index = entries.iter().position(|known| known.key == new.key).unwrap_or_else(|| {
        entries.push(new);
        entries.len() - 1
    });
    &mut entries[index].node
}

/// The mark of this number, from 1; the number after the last adds one. The error is their count.
fn mark(marks: &mut Node, number: usize, new: Node) -> Result<&mut Node, usize> {
    let is_none = matches!(&marks.data, Data::Table(entries) if entries.is_empty());
    marks.data = Data::List(if is_none { Vec::new() } else { marks.items().to_vec() });
    let Data::List(items) = &mut marks.data else { unreachable!("it was just made a list") };
    if number == items.len() + 1 {
        items.push(new);
    }
    let count = items.len();
    number.checked_sub(1).and_then(|index| items.get_mut(index)).ok_or(count)
}

type Step = (String, Range<usize>);

/// Each part of the key with its place, and where the value starts.
fn split(setting: &str) -> Option<(Vec<Step>, usize)> {
    let (mut steps, mut at): (Vec<Step>, usize) = (Vec::new(), 0);
    loop {
        let rest = setting[at..].trim_start_matches(' ');
        at = setting.len() - rest.len();
        let (key, length) = match rest.chars().next()? {
            quote @ ('"' | '\'') => {
                rest[1..].split_once(quote).map(|(key, _)| (key, key.len() + 2))?
            }
            _ => {
                let is_id = matches!(&steps[..], [_, _, (last, _)] if last == keys::SERIES);
                let is_bare = |c: char| c.is_ascii_alphanumeric() || "_-/".contains(c);
                let bare = rest.find(|c| !is_bare(c)).filter(|&length| length > 0)?;
                let length = is_id.then(|| id_length(rest)).flatten().unwrap_or(bare);
                (&rest[..length], length)
            }
        };
        steps.push((key.to_owned(), at..at + length));
        let after = rest[length..].trim_start_matches(' ');
        at = setting.len() - after.len() + 1;
        match after.chars().next()? {
            '.' => {}
            '=' => return Some((steps, at)),
            _ => return None,
        }
    }
}

/// An id such as `p=0.3` may have lost its quotes to the shell. It then ends at the series' key.
fn id_length(rest: &str) -> Option<usize> {
    let all = [Edits::series_keys(), keys::data().to_vec(), keys::dialect().to_vec()].concat();
    let names = all.iter().map(|key| key.name()).chain(keys::COLOUR);
    let length = names.filter_map(|name| rest.find(&format!(".{name}="))).min()?;
    (!rest[..length].contains('{')).then_some(length)
}
