//! What a user may change in any figure: its axes, legend and texts, its series, marks and an inset,
//! and the steps in which it is built up.

pub(crate) mod axes;
mod between;
mod data;
mod formula;
pub(crate) mod inset;
pub(crate) mod legend;
mod look;
pub(crate) mod mark;
pub(crate) mod presentation;
pub(crate) mod series;
pub(crate) mod steps;

pub use data::{Data, Row};

use crate::compose::{Draft, DraftPanel};
use crate::number::verbatim;
use crate::{Domain, Key, Mistake};

const PANEL: &str = "panel";
/// One for each panel that a figure may have.
pub(crate) const LETTERS: &[&str] = &["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"];

fn panel_key(help: &'static str) -> Key {
    Key::new(PANEL, help, Domain::Choice(LETTERS))
}

/// The plot of this letter, or else the first.
fn plot<'a>(draft: &'a mut Draft, letter: Option<&str>) -> Result<&'a mut DraftPanel, Mistake> {
    let mut plots: Vec<_> = LETTERS.iter().zip(&mut draft.panels).collect();
    plots.retain(|(_, panel)| panel.measures.is_some());
    let letters: Vec<&str> = plots.iter().map(|(letter, _)| **letter).collect();
    let found = plots.into_iter().find(|(own, _)| letter.is_none_or(|letter| letter == **own));
    found.map(|(_, panel)| panel).ok_or_else(|| {
        Mistake::new(
            PANEL,
            format!(
                "must be the letter of one of this figure's plots: \"{}\"",
                letters.join("\", \"")
            ),
        )
    })
}

/// Whether an id is `name`, or is one of the group, family or overlay of that name, or is that
/// series of some member of a family.
fn is_within(id: &str, name: &str) -> bool {
    id.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        || is_of_a_member(id, name)
}

/// Whether an id is that of the series `name` of some member of a family, as `n=100/name` is.
fn is_of_a_member(id: &str, name: &str) -> bool {
    id.split_once('/').is_some_and(|(member, own)| member.contains('=') && own == name)
}

/// The ids that the names in a key stand for, in their order.
fn matching(key: &str, names: &[String], ids: &[String]) -> Result<Vec<String>, Mistake> {
    let mut found = Vec::new();
    for name in names {
        let before = found.len();
        found.extend(ids.iter().filter(|id| is_within(id, name)).cloned());
        if found.len() == before {
            return Err(unknown_series(key, name, ids));
        }
    }
    Ok(found)
}

fn unknown_series(key: &str, name: &str, ids: &[String]) -> Mistake {
    Mistake::new(key, format!("names `{name}`, which is not a series of this figure"))
        .with_choices(ids.to_vec())
        .about(name)
}
