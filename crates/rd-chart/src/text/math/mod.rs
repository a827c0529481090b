//! TeX mathematics. ratex parses a formula, and `opentype` lays it out by the MATH table of the
//! typeface's font.

mod alphabet;
mod boxes;
mod katex_characters;
mod opentype;
mod ratex;
mod screen;
mod scripts;
mod stretchy;
mod tree;

use tiny_skia_path::Path;

use super::run::Run;
use super::typeface::Typeface;
use crate::number::extent;
use boxes::MathBox;

/// In ems.
const MAX_WIDTH: f64 = 50.0;
const MAX_HEIGHT: f64 = 5.0;
/// A label is checked in Computer Modern. In another typeface it may be this much larger.
const LEEWAY: f64 = 1.5;

/// Parsing and layout recurse, with large frames. A formula that can nest more often than this
/// gets a thread with a stack of its own, so that the caller's need not be large.
const SHALLOW: usize = 6;
/// Several times what ratex needs at its own limit of depth when it is not optimised.
const DEEP_STACK: usize = 32 << 20;

/// The error is a sentence whose subject is the label.
pub(super) fn typeset(formula: &str, typeface: Typeface) -> Result<Run, String> {
    screen::screen(formula)?;
    let openings = formula.matches(|c: char| !c.is_ascii() || r"\{^_".contains(c)).count();
    let set = if openings <= SHALLOW {
        lay_out(formula, typeface)
    } else {
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(DEEP_STACK);
            match thread.spawn_scoped(scope, || lay_out(formula, typeface)) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(cause) => Err(format!("needs a thread, which could not be started: {cause}")),
            }
        })
    }?;
    let run = around_its_ink(set, format!("${formula}$"));
    let leeway = if typeface == Typeface::Modern { 1.0 } else { LEEWAY };
    if !(run.width <= leeway * MAX_WIDTH && run.ascent + run.descent <= leeway * MAX_HEIGHT) {
        return Err(format!(
            "has a formula that is too large; the limit is {MAX_WIDTH} by {MAX_HEIGHT} ems"
        ));
    }
    Ok(run)
}

fn lay_out(formula: &str, typeface: Typeface) -> Result<MathBox, String> {
    let nodes =
        ratex_parser::parse(formula).map_err(|error| ratex::unreadable(formula, &error.message))?;
    let mut set = opentype::Context::new(typeface.family(), formula).list(&nodes)?;
    katex_characters::mend(&mut set);
    Ok(set)
}

/// Widens the box to hold all the ink, which kerns and laps can push out of TeX's own.
fn around_its_ink(set: MathBox, source: String) -> Run {
    let mut run = Run { source, width: set.width, rules: set.rules, ..Run::default() };
    set.glyphs.into_iter().for_each(|glyph| run.push(glyph));
    let glyphs = run.glyphs.iter().flat_map(|glyph| {
        let ink = glyph.font.ink(glyph.id);
        [ink.x0, ink.x1].map(|x| glyph.x + x * glyph.size)
    });
    let rules = || run.rules.iter().map(Path::bounds);
    let across = rules().flat_map(|rule| [rule.left(), rule.right()]).map(f64::from);
    let (left, right) = extent(glyphs.chain(across).chain([0.0, run.width]));
    let (top, bottom) = extent(rules().flat_map(|rule| [rule.top(), rule.bottom()]).map(f64::from));
    let mut boxed =
        Run { width: -left, ascent: (-top).max(0.0), descent: bottom.max(0.0), ..Run::default() };
    boxed.append(&run);
    Run { width: right - left, ..boxed }
}
