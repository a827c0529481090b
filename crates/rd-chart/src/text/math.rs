//! TeX mathematics, laid out by ratex.

use std::sync::Arc;

use ratex_layout::{FallbackGlyphMetrics, LayoutOptions};
use ratex_types::{DisplayItem, MathStyle, PathCommand};
use tiny_skia::{Path, PathBuilder, Transform};

use super::{Font, Glyph, Run, missing};
use crate::geometry::{InText, Point, Rect, Size};
use crate::number::extent;
use crate::scene::polyline;

const MAX_NESTING: usize = 8;
/// In ems.
const MAX_WIDTH: f64 = 50.0;
const MAX_HEIGHT: f64 = 5.0;
/// Commands that do something other than set black mathematics.
const REFUSED: &str = "def gdef edef xdef let futurelet newcommand renewcommand providecommand href url \
    includegraphics htmlClass htmlId htmlStyle htmlData color textcolor colorbox fcolorbox ce pu tiny";

/// The error is a sentence whose subject is the label.
pub(super) fn typeset(formula: &str) -> Result<Run, String> {
    screen(formula)?;
    let unreadable =
        |cause: &str| format!("has mathematics that cannot be read, `${formula}$`: {cause}");
    let nodes = ratex_parser::parse(formula).map_err(|error| unreadable(&error.message))?;
    let metrics = formula.chars().filter(|c| !c.is_ascii()).filter_map(|character| {
        let (font, id) = Font::for_text(character)?;
        let ink = font.ink(id);
        Some((
            character,
            FallbackGlyphMetrics { width: font.advance(id), height: ink.y1, depth: -ink.y0 },
        ))
    });
    let options = LayoutOptions::default().with_style(MathStyle::Text);
    let layout =
        ratex_layout::layout_with_fallback_metrics(&nodes, &options, Arc::new(metrics.collect()));
    ratex_layout::validate_layout(&layout).map_err(|cause| unreadable(&cause))?;
    let list = ratex_layout::to_display_list(&layout);

    let mut run = Run { source: format!("${formula}$"), width: list.width, ..Run::default() };
    for item in &list.items {
        add_item(&mut run, item, list.height)?;
    }
    let run = around_its_ink(&run);
    if !(run.width <= MAX_WIDTH && run.ascent + run.descent <= MAX_HEIGHT) {
        return Err(format!(
            "has a formula that is too large; the limit is {MAX_WIDTH} by {MAX_HEIGHT} ems"
        ));
    }
    Ok(run)
}

fn screen(formula: &str) -> Result<(), String> {
    if let Some(character) = formula.chars().find(|character| character.is_control()) {
        return Err(missing(character));
    }
    let depths = formula.chars().scan(0_usize, |depth, character| {
        *depth = depth
            .saturating_add_signed(isize::from(character == '{') - isize::from(character == '}'));
        Some(*depth)
    });
    if depths.max().unwrap_or(0) > MAX_NESTING {
        return Err(format!(
            "nests its mathematics too deeply; the limit is {MAX_NESTING} levels of braces"
        ));
    }
    if formula.replace("\\%", "").contains('%') {
        return Err(
            "has a `%` in its mathematics, where it would hide the rest; write `\\%`".into()
        );
    }
    let mut commands = formula
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
    match commands.find(|command| REFUSED.split(' ').any(|refused| refused == *command)) {
        Some(command) => Err(format!("uses `\\{command}`, which a label does not support")),
        None => Ok(()),
    }
}

/// ratex measures y from the top of the formula, `baseline` above ours.
fn add_item(run: &mut Run, item: &DisplayItem, baseline: f64) -> Result<(), String> {
    let bar = |x, y, width, height| {
        polyline(
            &Rect::<InText>::at(Point::new(x, y - baseline), Size::new(width, height)).corners(),
            true,
        )
    };
    match *item {
        DisplayItem::GlyphPath { x, y, scale, ref font, char_code, .. } => {
            let typed = char::from_u32(char_code).unwrap_or(char::REPLACEMENT_CHARACTER);
            let own =
                ratex_font::FontId::parse(font).zip(Font::named(font)).and_then(|(id, font)| {
                    Some((font, font.glyph(ratex_font::katex_ttf_glyph_char(id, char_code))?))
                });
            let (font, id) = own.or_else(|| Font::for_text(typed)).ok_or_else(|| missing(typed))?;
            // The KaTeX fonts keep the dotless letters at private code points.
            let character = match typed {
                '\u{e131}' => 'ı',
                '\u{e237}' => 'ȷ',
                other => other,
            };
            run.push(Glyph { font, id, character, x, y: y - baseline, size: scale });
        }
        DisplayItem::Line { x, y, width, thickness, .. } => {
            run.rules.extend(bar(x, y - thickness / 2.0, width, thickness))
        }
        DisplayItem::Rect { x, y, width, height, .. } => run.rules.extend(bar(x, y, width, height)),
        DisplayItem::Path { x, y, ref commands, fill, .. } => {
            let pen = tiny_skia::Stroke { width: 0.04, ..Default::default() };
            let outline = path(commands)
                .and_then(|path| if fill { Some(path) } else { path.stroke(&pen, 100.0) });
            let shift = Transform::from_translate(x as f32, (y - baseline) as f32);
            run.rules.extend(outline.and_then(|outline| outline.transform(shift)));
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

/// Widens the box to hold all the ink, which kerns and laps can push out of TeX's own.
fn around_its_ink(run: &Run) -> Run {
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
    boxed.append(run);
    Run { width: right - left, ..boxed }
}
