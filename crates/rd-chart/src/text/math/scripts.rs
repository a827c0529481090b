//! What is set above and below: scripts, limits, fractions, bars and accents. The numbers of the
//! rules are those of the TeXbook's appendix G.

use std::slice;

use ratex_parser::parse_node::{Mode, ParseNode};
use ratex_types::MathStyle;
use unicode_normalization::char::compose;

use super::boxes::{MathBox, ems};
use super::opentype::{Context, Outcome};
use super::tree::only_symbol;
use crate::text::fonts::Font;

/// The commands of an accent in mathematics and in text, and its combining character.
const ACCENTS: [(&[&str], char); 13] = [
    (&["grave", "`"], '\u{300}'),
    (&["acute", "'"], '\u{301}'),
    (&["hat", "widehat", "^"], '\u{302}'),
    (&["tilde", "widetilde", "~"], '\u{303}'),
    (&["bar", "="], '\u{304}'),
    (&["breve", "u"], '\u{306}'),
    (&["dot", "."], '\u{307}'),
    (&["ddot", "\""], '\u{308}'),
    (&["mathring", "r"], '\u{30a}'),
    (&["H"], '\u{30b}'),
    (&["check", "widecheck", "v"], '\u{30c}'),
    (&["c"], CEDILLA),
    (&["vec"], '\u{20d7}'),
];
const CEDILLA: char = '\u{327}';

impl Context<'_> {
    pub(super) fn part(self, style: MathStyle, node: &ParseNode) -> Outcome {
        self.in_style(style, slice::from_ref(node))
    }

    /// Rule 18.
    pub(super) fn scripts(
        self,
        base: Option<&ParseNode>,
        sup: Option<&ParseNode>,
        sub: Option<&ParseNode>,
    ) -> Outcome {
        let nucleus = self.list(base.map_or(&[], slice::from_ref))?;
        let sup = sup.map(|node| self.part(self.style.superscript(), node)).transpose()?;
        let sub = sub.map(|node| self.part(self.style.subscript(), node)).transpose()?;
        if base.is_some_and(|base| self.takes_limits(base)) {
            return Ok(self.limits(&nucleus, sup, sub));
        }

        let font = self.constants();
        // A letter's scripts are at a fixed height, whatever its own and its accent's.
        let (mut up, mut down) = match nucleus.accent_at {
            Some(_) => (0.0, 0.0),
            None => (
                nucleus.height - ems(font.superscript_baseline_drop_max()),
                nucleus.depth + ems(font.subscript_baseline_drop_min()),
            ),
        };
        if let Some(sup) = &sup {
            let usual = match self.style.is_cramped() {
                true => font.superscript_shift_up_cramped(),
                false => font.superscript_shift_up(),
            };
            up = up.max(ems(usual)).max(sup.depth + ems(font.superscript_bottom_min()));
        }
        if let Some(sub) = &sub {
            down = down
                .max(ems(font.subscript_shift_down()))
                .max(sub.height - ems(font.subscript_top_max()));
        }
        if let (Some(sup), Some(sub)) = (&sup, &sub) {
            let gap = (up - sup.depth) - (sub.height - down);
            let lacking = (ems(font.sub_superscript_gap_min()) - gap).max(0.0);
            let headroom = ems(font.superscript_bottom_max_with_subscript()) - (up - sup.depth);
            let raised = headroom.clamp(0.0, lacking / 2.0);
            (up, down) = (up + raised, down + lacking - raised);
        }

        let mut set = MathBox::default();
        set.append(&nucleus);
        let tucked = nucleus.width - nucleus.italic;
        set.width = tucked;
        for (script, x, rise) in [(sub, tucked, -down), (sup, nucleus.width, up)] {
            script.inspect(|script| set.place(script, x, rise));
        }
        set.width += ems(font.space_after_script());
        Ok(set)
    }

    fn takes_limits(self, base: &ParseNode) -> bool {
        let is_display = self.style.is_display();
        match base {
            ParseNode::Op { limits, always_handle_sup_sub: forced, .. } => {
                *limits && (is_display || *forced == Some(true))
            }
            ParseNode::OperatorName { limits, always_handle_sup_sub: starred, .. } => {
                *starred && (is_display || *limits)
            }
            ParseNode::HorizBrace { .. } => true,
            _ => false,
        }
    }

    /// Rule 13a.
    fn limits(self, operator: &MathBox, above: Option<MathBox>, below: Option<MathBox>) -> MathBox {
        let font = self.constants();
        let width = above.iter().chain(&below).fold(operator.width, |most, b| most.max(b.width));
        let mut set = MathBox::empty(width, 0.0, 0.0);
        let mut centre = |part: &MathBox, lean: f64, rise: f64| {
            set.place(part, (width - part.width + lean * operator.italic) / 2.0, rise);
        };
        centre(operator, 0.0, 0.0);
        if let Some(above) = above {
            let clear = ems(font.upper_limit_gap_min()) + above.depth;
            let rise = clear.max(ems(font.upper_limit_baseline_rise_min()));
            centre(&above, 1.0, operator.height + rise);
        }
        if let Some(below) = below {
            let clear = ems(font.lower_limit_gap_min()) + below.height;
            let drop = clear.max(ems(font.lower_limit_baseline_drop_min()));
            centre(&below, -1.0, -operator.depth - drop);
        }
        set
    }

    /// Rule 15, without the delimiters.
    pub(super) fn fraction(self, above: &ParseNode, below: &ParseNode, has_bar: bool) -> Outcome {
        let above = self.part(self.style.numerator(), above)?;
        let below = self.part(self.style.denominator(), below)?;
        let font = self.constants();
        let [mut up, mut down, gap] = match (has_bar, self.style.is_display()) {
            (true, false) => [
                font.fraction_numerator_shift_up(),
                font.fraction_denominator_shift_down(),
                font.fraction_numerator_gap_min(),
            ],
            (true, true) => [
                font.fraction_numerator_display_style_shift_up(),
                font.fraction_denominator_display_style_shift_down(),
                font.fraction_num_display_style_gap_min(),
            ],
            (false, false) => {
                [font.stack_top_shift_up(), font.stack_bottom_shift_down(), font.stack_gap_min()]
            }
            (false, true) => [
                font.stack_top_display_style_shift_up(),
                font.stack_bottom_display_style_shift_down(),
                font.stack_display_style_gap_min(),
            ],
        }
        .map(ems);
        let width = above.width.max(below.width);
        let mut set = MathBox::default();
        if has_bar {
            let thickness = ems(font.fraction_rule_thickness());
            let bottom = self.axis() - thickness / 2.0;
            up = up.max(bottom + thickness + gap + above.depth);
            down = down.max(gap + below.height - bottom);
            set.place(&MathBox::bar(width, thickness), 0.0, bottom);
        } else {
            let lacking = (gap - (up - above.depth) + (below.height - down)).max(0.0);
            (up, down) = (up + lacking / 2.0, down + lacking / 2.0);
        }
        set.place(&above, (width - above.width) / 2.0, up);
        set.place(&below, (width - below.width) / 2.0, -down);
        Ok(set)
    }

    /// Rule 9.
    pub(super) fn overline(self, body: &ParseNode) -> Outcome {
        let (body, font) = (self.part(self.style.cramped(), body)?, self.constants());
        let mut set = MathBox::default();
        set.append(&body);
        let bar = MathBox::bar(body.width, ems(font.overbar_rule_thickness()));
        set.place(&bar, 0.0, body.height + ems(font.overbar_vertical_gap()));
        Ok(set)
    }

    /// Rule 10.
    pub(super) fn underline(self, body: &ParseNode) -> Outcome {
        let (body, font) = (self.part(self.style, body)?, self.constants());
        let mut set = MathBox::default();
        set.append(&body);
        let bar = MathBox::bar(body.width, ems(font.underbar_rule_thickness()));
        set.place(&bar, 0.0, -body.depth - ems(font.underbar_vertical_gap()) - bar.height);
        Ok(set)
    }

    /// Rule 12. There is no box if the font has no such accent.
    pub(super) fn accent(self, command: &str, base: &ParseNode) -> Result<Option<MathBox>, String> {
        let command = command.strip_prefix('\\').unwrap_or(command);
        let Some(&(_, mark)) = ACCENTS.iter().find(|accent| accent.0.contains(&command)) else {
            return Ok(None);
        };
        // ratex takes a letter of text such as é apart; the font has it whole.
        let whole = only_symbol(slice::from_ref(base))
            .filter(|_| command.len() == 1)
            .and_then(|letter| compose(if letter == 'ı' { 'i' } else { letter }, mark))
            .and_then(|letter| self.symbol(letter, Mode::Text));
        if whole.is_some() || mark == CEDILLA {
            return Ok(whole);
        }
        let Some(mut glyph) = Font::first_with(self.family.maths(), mark) else {
            return Ok(None);
        };
        let mut set = self.part(self.style.cramped(), base)?;
        if command.starts_with("wide") {
            glyph = self.wide_accent(mark, set.width).unwrap_or(glyph);
        }
        let accent = MathBox::glyph(glyph, mark);
        let rise = (set.height - ems(self.constants().accent_base_height())).max(0.0);
        let x = set.accent_at.unwrap_or(set.width / 2.0) - glyph.0.ink(glyph.1).centre().x;
        set.add_ink(&accent, x, rise);
        set.height = set.height.max(accent.height + rise);
        Ok(Some(set))
    }
}
