//! What a user may change in any figure: its axes and texts, its series, and marks on it.

mod data;
mod look;
pub(crate) mod mark;
pub(crate) mod presentation;
pub(crate) mod series;

pub use data::Data;

use crate::compose::{Draft, DraftPanel};
use crate::{Domain, Key, Problem};

const PANEL: &str = "panel";
/// One for each panel that a figure may have.
pub(crate) const LETTERS: &[&str] = &["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"];

fn panel_key(help: &'static str) -> Key {
    Key::new(PANEL, help, Domain::Choice(LETTERS))
}

/// The plot of this letter, or else the first.
fn plot<'a>(draft: &'a mut Draft, letter: Option<&str>) -> Result<&'a mut DraftPanel, Problem> {
    let mut plots: Vec<_> = LETTERS.iter().zip(&mut draft.panels).collect();
    plots.retain(|(_, panel)| panel.measures.is_some());
    let letters: Vec<&str> = plots.iter().map(|(letter, _)| **letter).collect();
    let found = plots.into_iter().find(|(own, _)| letter.is_none_or(|letter| letter == **own));
    found.map(|(_, panel)| panel).ok_or_else(|| {
        Problem::new(
            PANEL,
            format!("must name a plot of this figure: \"{}\"", letters.join("\", \"")),
        )
    })
}

/// Text that a label shows as it is, if the fonts can draw it.
fn verbatim(text: &str) -> Option<String> {
    // A backslash would take the one that escapes a dollar sign for its own.
    let escaped = text.replace("\\$", "\\ $").replace('$', "\\$");
    rd_chart::Label::check(&escaped).ok().map(|()| escaped)
}
