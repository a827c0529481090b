//! The figures that a figure names in `with` and `of`, and an order in which to check them all.

use rd_input::{quoted, suggestion};

use super::keys::{OF, WITH};
use super::report::Report;
use super::tree::{Data, Entry, Node};

/// One figure's use of another.
pub(super) struct Use<'a> {
    /// `with` or `of`.
    pub(super) key: &'static str,
    /// The index of the figure that is used.
    pub(super) part: usize,
    node: &'a Node,
}

/// The uses of each figure, or None for a figure that names one that is not there.
pub(super) fn uses<'a>(report: &mut Report, figures: &'a [Entry]) -> Vec<Option<Vec<Use<'a>>>> {
    let of_figure = |figure: &'a Entry| {
        let items = [OF, WITH].into_iter().flat_map(|key| {
            figure
                .node
                .get(key)
                .map(Node::items)
                .unwrap_or_default()
                .iter()
                .map(move |node| (key, node))
        });
        let uses =
            items.map(|(key, node)| Some(Use { key, part: find(report, figures, node)?, node }));
        uses.collect::<Vec<_>>().into_iter().collect()
    };
    figures.iter().map(of_figure).collect()
}

fn find(report: &mut Report, figures: &[Entry], node: &Node) -> Option<usize> {
    let Data::Text(name) = &node.data else {
        report.refuse(node, "must be the names of other figures, in quotes", None);
        return None;
    };
    let found = figures.iter().position(|figure| figure.key == name.trim());
    if found.is_none() {
        let names = || figures.iter().map(|figure| figure.key.as_str());
        let all = || format!("the figures are {}", names().take(30).collect::<Vec<_>>().join(", "));
        let message = format!("names {}, which is no figure of this config", quoted(name));
        report.refuse(node, &message, Some(suggestion(name, names()).unwrap_or_else(all)));
    }
    found
}

/// The figures' indices, each after those of its parts. Figures in a cycle, which is reported,
/// and those that use them, are left out.
pub(super) fn order(
    report: &mut Report,
    figures: &[Entry],
    uses: &[Option<Vec<Use>>],
) -> Vec<usize> {
    let (mut order, mut is_placed) = (Vec::new(), vec![false; figures.len()]);
    let waits_for = |index: usize, is_placed: &[bool]| {
        uses[index].iter().flatten().find(|used| !is_placed[used.part])
    };
    loop {
        let placed = order.len();
        for index in 0..figures.len() {
            if !is_placed[index] && waits_for(index, &is_placed).is_none() {
                is_placed[index] = true;
                order.push(index);
            }
        }
        if order.len() == placed {
            break;
        }
    }
    for start in (0..figures.len()).filter(|&index| !is_placed[index]) {
        let next = |&index: &usize| waits_for(index, &is_placed).map(|used| used.part);
        let path = std::iter::successors(next(&start), next).take(figures.len());
        let path: Vec<usize> = path.take_while(|&index| index >= start).collect();
        // A cycle is reported once, at its first figure.
        let cycle = path.iter().position(|&index| index == start).zip(waits_for(start, &is_placed));
        if let Some((last, used)) = cycle {
            let names = [start]
                .iter()
                .chain(&path[..=last])
                .map(|&index| figures[index].key.as_str())
                .collect::<Vec<_>>();
            let message = format!("makes a cycle: {}", names.join(" → "));
            report.refuse(
                used.node,
                &message,
                Some("a figure cannot be drawn inside itself".into()),
            );
        }
    }
    order
}
