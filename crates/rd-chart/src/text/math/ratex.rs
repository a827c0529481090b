//! Layout of rare constructs by ratex, which draws their own signs from KaTeX's fonts.

use std::collections::HashMap;
use std::sync::Arc;

use ratex_layout::{FallbackGlyphMetrics, LayoutOptions};
use ratex_parser::parse_node::{Measurement, Mode, ParseNode};
use ratex_types::{DisplayItem, MathStyle, PathCommand};
use tiny_skia_path::{Path, PathBuilder, Transform};

use super::boxes::MathBox;
use crate::text::fonts::{Font, missing};
use crate::text::run::Glyph;

/// Private-use characters from here on stand for boxes that were set beforehand.
const FIRST_STAND_IN: u32 = 0xF_0000;
/// The length of a dash of `\hdashline`, and of the gap after it, in ems.
const DASH: f64 = 0.2;
/// The width of a stroked path, such as that of `\cancel`, in ems.
const PEN: f32 = 0.04;

/// Boxes that ratex places without looking inside.
#[derive(Default)]
pub(super) struct Inserts(Vec<MathBox>);

impl Inserts {
    /// Returns the node that stands for the box.
    pub(super) fn add(&mut self, insert: MathBox) -> ParseNode {
        self.0.push(insert);
        let text = Self::stand_in(self.0.len() - 1).to_string();
        ParseNode::TextOrd { mode: Mode::Text, text, loc: None }
    }

    fn stand_in(index: usize) -> char {
        char::from_u32(FIRST_STAND_IN + index as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    fn get(&self, code: u32) -> Option<&MathBox> {
        self.0.get(code.checked_sub(FIRST_STAND_IN)? as usize)
    }

    /// The sizes of what ratex has no metrics for: these boxes, and the letters of `formula`.
    fn metrics(&self, formula: &str) -> HashMap<char, FallbackGlyphMetrics> {
        let letters = formula.chars().filter(|c| !c.is_ascii()).filter_map(|character| {
            let (font, id) = Font::fallback(character)?;
            let ink = font.ink(id);
            Some((character, font.advance(id), ink.y1, -ink.y0))
        });
        let boxes = self.0.iter().enumerate();
        letters
            .chain(boxes.map(|(index, b)| (Self::stand_in(index), b.width, b.height, b.depth)))
            .map(|(key, width, height, depth)| (key, FallbackGlyphMetrics { width, height, depth }))
            .collect()
    }
}

/// The error for a formula that ratex refuses.
pub(super) fn unreadable(formula: &str, cause: &str) -> String {
    format!("has mathematics that cannot be read, `${formula}$`: {cause}")
}

/// Sets some or all of the nodes of `formula`.
pub(super) fn lay_out(
    mut nodes: Vec<ParseNode>,
    style: MathStyle,
    inserts: &Inserts,
    formula: &str,
) -> Result<MathBox, String> {
    let options = LayoutOptions::default().with_style(style);
    let metrics = Arc::new(inserts.metrics(formula));
    let mut layout = ratex_layout::layout_with_fallback_metrics(&nodes, &options, metrics.clone());
    let mut set = MathBox::empty(layout.width, layout.height, layout.depth);
    if layout.width < 0.1 {
        // ratex moves the ink of a box without width into view, which would undo a lap.
        let dimension = Measurement { number: 0.1 - layout.width, unit: "em".into() };
        nodes.push(ParseNode::Kern { mode: Mode::Math, dimension, loc: None });
        layout = ratex_layout::layout_with_fallback_metrics(&nodes, &options, metrics);
    }
    ratex_layout::validate_layout(&layout).map_err(|cause| unreadable(formula, &cause))?;
    let list = ratex_layout::to_display_list(&layout);
    for item in &list.items {
        add_item(&mut set, item, list.height, inserts)?;
    }
    Ok(set)
}

/// ratex measures y from the top of the formula, `baseline` above ours.
fn add_item(
    set: &mut MathBox,
    item: &DisplayItem,
    baseline: f64,
    inserts: &Inserts,
) -> Result<(), String> {
    match *item {
        DisplayItem::GlyphPath { x, y, scale, ref font, char_code, .. } => {
            if let Some(insert) = inserts.get(char_code) {
                set.add_ink(&insert.scaled(scale), x, baseline - y);
                return Ok(());
            }
            let character = char::from_u32(char_code).unwrap_or(char::REPLACEMENT_CHARACTER);
            let own =
                ratex_font::FontId::parse(font).zip(Font::named(font)).and_then(|(id, font)| {
                    Some((font, font.glyph(ratex_font::katex_ttf_glyph_char(id, char_code))?))
                });
            let (font, id) =
                own.or_else(|| Font::fallback(character)).ok_or_else(|| missing(character))?;
            set.glyphs.push(Glyph { font, id, character, x, y: y - baseline, size: scale });
        }
        DisplayItem::Line { x, y, width, thickness, dashed, .. } => {
            let top = y - thickness / 2.0 - baseline;
            // An odd number of equal parts, so that it begins and ends with a dash.
            let parts = if dashed { (width / DASH).clamp(1.0, 1000.0) as u32 | 1 } else { 1 };
            let length = width / f64::from(parts);
            for part in (0..parts).step_by(2) {
                set.add_rule((x + f64::from(part) * length, top), (length, thickness));
            }
        }
        DisplayItem::Rect { x, y, width, height, .. } => {
            set.add_rule((x, y - baseline), (width, height));
        }
        DisplayItem::Path { x, y, ref commands, fill, .. } => {
            let pen = tiny_skia_path::Stroke { width: PEN, ..Default::default() };
            let outline = path(commands)
                .and_then(|path| if fill { Some(path) } else { path.stroke(&pen, 100.0) });
            let shift = Transform::from_translate(x as f32, (y - baseline) as f32);
            set.rules.extend(outline.and_then(|outline| outline.transform(shift)));
        }
    }
    Ok(())
}

fn path(commands: &[PathCommand]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for command in commands {
        match *command {
            PathCommand::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            PathCommand::LineTo { x, y } => path.line_to(x as f32, y as f32),
            PathCommand::QuadTo { x1, y1, x, y } => {
                path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32)
            }
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            PathCommand::Close => path.close(),
        }
    }
    path.finish()
}
