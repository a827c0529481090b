//! Signs that come in several sizes: delimiters, roots, large operators and wide accents.

use ratex_parser::parse_node::{Mode, ParseNode};
use ratex_types::MathStyle;
use tiny_skia_path::Transform;
use ttf_parser::GlyphId;
use ttf_parser::math::{GlyphConstructions, Variants};

use super::boxes::{MathBox, ems};
use super::opentype::{Context, Outcome};
use super::tree::character;
use crate::text::fonts::{Font, UNITS_PER_EM, missing};

/// A delimiter covers this share of what it encloses, and falls short by at most so many ems:
/// TeX's `\delimiterfactor` and `\delimitershortfall`.
const COVERED: f64 = 0.901;
const SHORTFALL: f64 = 0.5;
/// The room of `\left.`, and at each side of a fraction: TeX's `\nulldelimiterspace`.
const NO_DELIMITER: f64 = 0.12;
/// What `\big`, `\Big`, `\bigg` and `\Bigg` enclose, in ems.
const BIG: [f64; 4] = [1.2, 1.8, 2.4, 3.0];
/// The brackets of a binomial coefficient in text and in a display, in ems.
const BINOMIAL: [f64; 2] = [1.01, 2.39];
/// The height of TeX's smallest root sign. The fonts' own are taller, and would spread the lines.
const SMALLEST_ROOT: f64 = 1.0;

/// Each size of a glyph, from the least, with its extent in ems.
fn sizes(
    (font, id): (Font, GlyphId),
    direction: fn(Variants<'static>) -> GlyphConstructions<'static>,
) -> impl Iterator<Item = (GlyphId, f64)> {
    let all = font.face().tables().math.and_then(|table| direction(table.variants?).get(id));
    all.into_iter()
        .flat_map(|all| all.variants)
        .map(|size| (size.variant_glyph, f64::from(size.advance_measurement) / UNITS_PER_EM))
}

impl Context<'_> {
    /// The widest size of an accent that is no wider than `width`, if it has one.
    pub(super) fn wide_accent(self, mark: char, width: f64) -> Option<(Font, GlyphId)> {
        self.family.maths().into_iter().find_map(|font| {
            let all = sizes((font, font.glyph(mark)?), |all| all.horizontal_constructions);
            all.filter(|size| size.1 <= width).last().map(|(id, _)| (font, id))
        })
    }

    /// The first size of a sign that is `extent` tall, or else its last.
    fn tall(self, sign: char, extent: f64) -> Option<MathBox> {
        let (font, mut id) = Font::first_with(self.family.maths(), sign)?;
        for (size, height) in sizes((font, id), |all| all.vertical_constructions) {
            id = size;
            if height >= extent {
                break;
            }
        }
        Some(MathBox::glyph((font, id), sign))
    }

    /// Rule 13.
    pub(super) fn large_operator(self, sign: char) -> Option<MathBox> {
        let in_display = f64::from(self.constants().display_operator_min_height()) / UNITS_PER_EM;
        let mut set = self.tall(sign, if self.style.is_display() { in_display } else { 0.0 })?;
        // Unlike a letter's, an operator's advance already holds its italic correction.
        set.width -= set.italic;
        Some(set.centred(self.axis()))
    }

    pub(super) fn delimiter(self, name: &str, extent: f64) -> Outcome {
        let sign = match character(name, Mode::Math) {
            None | Some('.') => return Ok(MathBox::empty(NO_DELIMITER, 0.0, 0.0)),
            Some('<') => '⟨',
            Some('>') => '⟩',
            // Only these forms of the bars have sizes.
            Some('∣') => '|',
            Some('∥') => '‖',
            Some(sign) => sign,
        };
        let set = self.tall(sign, extent).ok_or_else(|| missing(sign))?;
        Ok(stretched(set, extent).centred(self.axis()))
    }

    pub(super) fn big_delimiter(self, name: &str, size: u8) -> Outcome {
        self.delimiter(name, COVERED * BIG[usize::from(size.clamp(1, 4)) - 1])
    }

    /// Rule 19.
    pub(super) fn fenced(self, body: &[ParseNode], left: &str, right: &str) -> Outcome {
        let mut context = self;
        context.fence = 0.0;
        let mut inner = context.list(body)?;
        let span = 2.0 * (inner.height - self.axis()).max(inner.depth + self.axis());
        context.fence = (COVERED * span).max(span - SHORTFALL);
        if body.iter().any(|node| matches!(node, ParseNode::Middle { .. })) {
            inner = context.list(body)?;
        }
        self.between(&inner, [left, right], context.fence)
    }

    /// Rule 15e.
    pub(super) fn fenced_fraction(self, fraction: &MathBox, names: [Option<&str>; 2]) -> Outcome {
        let extent = BINOMIAL[usize::from(self.style.is_display())];
        self.between(fraction, names.map(|name| name.unwrap_or(".")), extent)
    }

    fn between(self, inner: &MathBox, [left, right]: [&str; 2], extent: f64) -> Outcome {
        let mut set = MathBox::default();
        for part in [&self.delimiter(left, extent)?, inner, &self.delimiter(right, extent)?] {
            set.append(part);
        }
        Ok(set)
    }

    /// Rule 11.
    pub(super) fn radical(self, body: &ParseNode, index: Option<&ParseNode>) -> Outcome {
        let (body, font) = (self.part(self.style.cramped(), body)?, self.constants());
        let gap = match self.style.is_display() {
            true => ems(font.radical_display_style_vertical_gap()),
            false => ems(font.radical_vertical_gap()),
        };
        let full_thickness = ems(font.radical_rule_thickness());
        let needed = body.height + body.depth + gap + full_thickness;
        let sign = stretched(self.tall('√', needed).ok_or_else(|| missing('√'))?, needed);
        let is_smallest = self.tall('√', 0.0).is_some_and(|least| least.height == sign.height);
        let scale = match is_smallest {
            true => (needed.max(SMALLEST_ROOT) / (sign.height + sign.depth)).min(1.0),
            false => 1.0,
        };
        let (sign, thickness) = (sign.scaled(scale), full_thickness * scale);
        let extent = sign.height + sign.depth;
        let top = body.height + gap + full_thickness + (extent - needed).max(0.0) / 2.0;

        let mut set = MathBox::default();
        if let Some(index) = index {
            let index = self.part(MathStyle::ScriptScript, index)?;
            let share = f64::from(font.radical_degree_bottom_raise_percent()) / 100.0;
            set.place(&index, ems(font.radical_kern_before_degree()), top - (1.0 - share) * extent);
            set.width = (set.width + scale * ems(font.radical_kern_after_degree())).max(0.0);
        }
        set.place(&sign, set.width, top - sign.height);
        set.place(&MathBox::bar(body.width, thickness), set.width, top - thickness);
        set.place(&body, set.width - body.width, 0.0);
        Ok(set)
    }
}

/// A sign that is still too short at its largest is drawn out, as a shape.
fn stretched(sign: MathBox, extent: f64) -> MathBox {
    /// A sign this near its height is better left as text.
    const NEAR_ENOUGH: f64 = 1.05;
    let by = extent / (sign.height + sign.depth);
    if by <= NEAR_ENOUGH {
        return sign;
    }
    let taller = Transform::from_scale(1.0, by as f32);
    MathBox {
        rules: sign.glyphs.iter().filter_map(|glyph| glyph.outline()?.transform(taller)).collect(),
        ..MathBox::empty(sign.width, by * sign.height, by * sign.depth)
    }
}
