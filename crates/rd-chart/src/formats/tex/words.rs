//! A label as TeX source. Its text is escaped, and its mathematics is passed on only if every
//! command in it is allowed. Any other line is drawn from our own fonts, as shapes.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::commands::Package;
use super::source::Source;
use crate::formats::{Segment, cubic_segments};
use crate::text::{Glyph, Run};

/// Converts the labels of one figure, and keeps what they need.
#[derive(Default)]
pub(super) struct Words {
    pub(super) packages: BTreeSet<Package>,
    /// The source of each line that is drawn as shapes, and its picture.
    pub(super) drawn: Vec<(String, String)>,
}

impl Words {
    /// For a node that has `align` set.
    pub(super) fn lines(&mut self, lines: &[Run]) -> String {
        let lines: Vec<String> = lines.iter().map(|line| self.line(line)).collect();
        // The braces keep `\\` from taking a bracket or a star that starts the next line.
        let guarded = |line: &String| if line.starts_with(['[', '*']) { "{}" } else { "" };
        let mut text = lines.first().cloned().unwrap_or_default();
        lines.iter().skip(1).for_each(|line| text.extend(["\\\\", guarded(line), line]));
        text
    }

    /// Each line is in braces. Outside them pgfplots reads `\to` as the end of the entry, and an
    /// opening bracket as the start of its options.
    pub(super) fn legend_entry(&mut self, lines: &[Run]) -> String {
        let lines: Vec<String> =
            lines.iter().map(|line| format!("{{{}}}", self.line(line))).collect();
        lines.join("\\\\")
    }

    fn line(&mut self, line: &Run) -> String {
        if let Some(source) = Source::new(&line.pieces) {
            self.packages.extend(source.packages);
            return source.text;
        }
        let entry = (line.source.clone(), picture(line));
        let index = self.drawn.iter().position(|drawn| *drawn == entry).unwrap_or_else(|| {
            self.drawn.push(entry);
            self.drawn.len() - 1
        });
        format!("\\tikz[baseline=0pt]\\pic{{label {}}};", index + 1)
    }
}

/// TikZ code that fills the line's glyphs, in ems of the surrounding text.
fn picture(line: &Run) -> String {
    let mut code = format!(
        "\\tikzset{{x=1em, y=-1em}}\n  \\path (0,{:.3}) ({:.3},{:.3});",
        -line.ascent, line.width, line.descent
    );
    for shape in line.glyphs.iter().filter_map(Glyph::outline).chain(line.rules.iter().cloned()) {
        code += "\n  \\fill";
        for segment in cubic_segments(&shape) {
            // Writing to a string cannot fail.
            let _ = match segment {
                Segment::Move([x, y]) => write!(code, " ({x},{y})"),
                Segment::Line([x, y]) => write!(code, "--({x},{y})"),
                Segment::Curve([[x1, y1], [x2, y2], [x, y]]) => {
                    write!(code, "..controls({x1},{y1})and({x2},{y2})..({x},{y})")
                }
                Segment::Close => write!(code, "--cycle"),
            };
        }
        code.push(';');
    }
    code
}
