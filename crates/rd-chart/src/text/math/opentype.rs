//! Lists and symbols, by the rules of the TeXbook's appendix G and a font's MATH table.
//!
//! Rare constructs (arrays, braces, long arrows, frames) are arranged by ratex around parts that
//! are set here.

use std::slice;

use ratex_layout::spacing::{MathClass, atom_spacing};
use ratex_parser::parse_node::{Mode, ParseNode, StyleStr};
use ratex_types::MathStyle;
use ttf_parser::math::Constants;
use unicode_normalization::char::compose;

use super::alphabet::Alphabet;
use super::boxes::{MathBox, ems};
use super::katex_characters::COMBINING_NOT;
use super::ratex::{self, Inserts};
use super::tree::{character, children, class, group, only_symbol, symbol};
use crate::text::fonts::Family;

pub(super) type Outcome = Result<MathBox, String>;

const MU_PER_EM: f64 = 18.0;
/// The size of a small capital, as a share of a full one's.
const SMALL_CAPITAL: f64 = 0.78;

/// Where in a formula a node stands. Its box is in ems of this style's size.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) family: Family,
    pub(super) style: MathStyle,
    /// The size of a `\middle`, once the rest between `\left` and `\right` has been measured.
    pub(super) fence: f64,
    math_alphabet: Alphabet,
    text_alphabet: Alphabet,
    formula: &'a str,
}

impl<'a> Context<'a> {
    pub(super) fn new(family: Family, formula: &'a str) -> Self {
        let (math_alphabet, text_alphabet) = (Alphabet::Math, Alphabet::Upright);
        Self { family, style: MathStyle::Text, fence: 0.0, math_alphabet, text_alphabet, formula }
    }

    pub(super) fn constants(self) -> Constants<'static> {
        let table = self.family.math.face().tables().math;
        table.and_then(|table| table.constants).expect("a bundled math font has its constants")
    }

    /// The height of a minus sign and of a fraction's bar.
    pub(super) fn axis(self) -> f64 {
        ems(self.constants().axis_height())
    }

    /// Sets nodes in another style, and returns them in ems of this one.
    pub(super) fn in_style(self, style: MathStyle, nodes: &[ParseNode]) -> Outcome {
        let percent = |style: MathStyle| match style.size_index() {
            0 => 100.0,
            1 => f64::from(self.constants().script_percent_scale_down()),
            _ => f64::from(self.constants().script_script_percent_scale_down()),
        };
        Ok(Self { style, ..self }.list(nodes)?.scaled(percent(style) / percent(self.style)))
    }

    /// Sets nodes side by side, with the spaces that their classes call for.
    pub(super) fn list(self, nodes: &[ParseNode]) -> Outcome {
        if nodes.iter().any(is_line_break) {
            return self.lines(nodes);
        }
        let mut atoms = Vec::new();
        let mut nodes = nodes.iter().peekable();
        while let Some(node) = nodes.next() {
            let is_not = only_symbol(slice::from_ref(node)) == Some(COMBINING_NOT);
            atoms.push(match nodes.next_if(|_| is_not) {
                Some(next) => (Some(MathClass::Rel), self.negated(next)?),
                None => (class(node), self.node(node)?),
            });
        }
        if atoms.len() == 1 {
            return Ok(atoms.remove(0).1);
        }
        demote_signs(atoms.iter_mut().filter_map(|atom| atom.0.as_mut()).collect());

        let (mut row, mut last_class) = (MathBox::default(), None);
        for (index, (class, atom)) in atoms.iter().enumerate() {
            if let (Some(left), Some(right)) = (last_class, *class) {
                row.width += atom_spacing(left, right, self.style.is_tight()) / MU_PER_EM;
            }
            if let Some(before) = index.checked_sub(1) {
                row.width += kern_in_word(&atoms[before].1, atom);
            }
            last_class = class.or(last_class);
            row.append(atom);
        }
        Ok(row)
    }

    fn node(self, node: &ParseNode) -> Outcome {
        if let Some(set) = symbol(node).and_then(|(character, mode)| self.symbol(character, mode)) {
            return Ok(set);
        }
        match node {
            ParseNode::OrdGroup { body, .. }
            | ParseNode::MClass { body, .. }
            | ParseNode::HBox { body, .. } => self.list(body),
            ParseNode::Font { font, body, mode, .. } => {
                self.in_alphabet(Alphabet::of(font), *mode).node(body)
            }
            ParseNode::Text { font, body, .. } => {
                self.in_alphabet(font.as_deref().and_then(Alphabet::of), Mode::Text).list(body)
            }
            ParseNode::OperatorName { body, .. } => {
                self.in_alphabet(Some(Alphabet::Upright), Mode::Math).list(body)
            }
            ParseNode::Styling { style, body, .. } => self.in_style(math_style(style), body),
            ParseNode::MathChoice { display, text, script, scriptscript, .. } => {
                let choices = [text, script, scriptscript];
                let is_display = self.style.is_display();
                self.list(if is_display { display } else { choices[self.style.size_index()] })
            }
            // ratex builds such a sign from pieces, and names the character that has it whole.
            ParseNode::HtmlMathMl { html, mathml, mode, .. } => only_symbol(mathml)
                .and_then(|character| self.symbol(character, *mode))
                .map_or_else(|| self.list(html), Ok),
            ParseNode::Op { symbol: true, name: Some(name), .. } => character(name, Mode::Math)
                .and_then(|sign| self.large_operator(sign))
                .map_or_else(|| self.by_ratex(node), Ok),
            ParseNode::Op { body: Some(body), suppress_base_shift, .. } => {
                let set = self.list(body)?;
                let is_centred = only_symbol(body).is_some() && *suppress_base_shift != Some(true);
                Ok(if is_centred { set.centred(self.axis()) } else { set })
            }
            ParseNode::Op { name: Some(name), .. } => self.word(name.trim_start_matches('\\')),
            ParseNode::SupSub { base, sup, sub, .. } => {
                self.scripts(base.as_deref(), sup.as_deref(), sub.as_deref())
            }
            ParseNode::GenFrac {
                numer,
                denom,
                has_bar_line,
                bar_size: None,
                left_delim,
                right_delim,
                ..
            } => {
                let fraction = self.fraction(numer, denom, *has_bar_line)?;
                self.fenced_fraction(&fraction, [left_delim, right_delim].map(Option::as_deref))
            }
            ParseNode::Sqrt { body, index, .. } => self.radical(body, index.as_deref()),
            ParseNode::Overline { body, .. } => self.overline(body),
            ParseNode::Underline { body, .. } => self.underline(body),
            ParseNode::Accent { label, base, .. } => {
                self.accent(label, base)?.map_or_else(|| self.by_ratex(node), Ok)
            }
            ParseNode::LeftRight { body, left, right, .. } => self.fenced(body, left, right),
            ParseNode::Middle { delim, .. } => self.delimiter(delim, self.fence),
            ParseNode::DelimSizing { size, delim, .. } => self.big_delimiter(delim, *size),
            _ => self.by_ratex(node),
        }
    }

    fn in_alphabet(self, alphabet: Option<Alphabet>, mode: Mode) -> Self {
        match (alphabet, mode) {
            (Some(math_alphabet), Mode::Math) => Self { math_alphabet, ..self },
            (Some(inner), Mode::Text) => {
                Self { text_alphabet: inner.inside(self.text_alphabet), ..self }
            }
            (None, _) => self,
        }
    }

    pub(super) fn symbol(self, character: char, mode: Mode) -> Option<MathBox> {
        let is_small_capital = mode == Mode::Text
            && self.text_alphabet == Alphabet::SmallCapitals
            && character.is_lowercase();
        if is_small_capital {
            let mut set = MathBox::default();
            for capital in character.to_uppercase() {
                set.append(&MathBox::glyph(self.family.upright(capital)?, capital));
            }
            return Some(set.scaled(SMALL_CAPITAL));
        }
        let (font, id) = match mode {
            Mode::Math => self.math_alphabet.math_glyph(self.family, character),
            Mode::Text => self.text_alphabet.text_glyph(self.family, character),
        }?;
        let id = font.script_form(id, self.style.size_index()).unwrap_or(id);
        let copied =
            if mode == Mode::Math { self.math_alphabet.copied(character) } else { character };
        Some(MathBox::glyph((font, id), copied))
    }

    /// The name of a function, such as log.
    fn word(self, name: &str) -> Outcome {
        let letter = |c: char| ParseNode::TextOrd { mode: Mode::Text, text: c.into(), loc: None };
        let letters: Vec<_> = name.chars().map(letter).collect();
        self.in_alphabet(Some(Alphabet::Upright), Mode::Text).list(&letters)
    }

    /// What follows `\not`: the font's own negation of it, or else struck through.
    fn negated(self, node: &ParseNode) -> Outcome {
        let whole = symbol(node).and_then(|(sign, _)| compose(sign, COMBINING_NOT));
        if let Some(set) = whole.and_then(|sign| self.symbol(sign, Mode::Math)) {
            return Ok(set);
        }
        let mut set = self.node(node)?;
        if let Some(slash) = self.symbol('/', Mode::Math) {
            let slash = slash.centred(self.axis());
            set.place(&slash, (set.width - slash.width) / 2.0, 0.0);
        }
        Ok(set)
    }

    /// Has ratex arrange a node whose parts are set here.
    pub(super) fn by_ratex(self, node: &ParseNode) -> Outcome {
        let (mut node, mut inserts) = (node.clone(), Inserts::default());
        for list in children(&mut node).into_iter().filter(|list| !list.is_empty()) {
            let stand_in = inserts.add(self.list(list)?);
            list.fill(group(Vec::new()));
            list[0] = stand_in;
        }
        ratex::lay_out(vec![node], self.style, &inserts, self.formula)
    }

    /// Has ratex stack the lines that `\\` separates.
    fn lines(self, nodes: &[ParseNode]) -> Outcome {
        let (mut stack, mut inserts) = (Vec::new(), Inserts::default());
        let mut breaks = nodes.iter().filter(|node| is_line_break(node));
        for line in nodes.split(is_line_break) {
            stack.push(inserts.add(self.list(line)?));
            stack.extend(breaks.next().cloned());
        }
        ratex::lay_out(stack, self.style, &inserts, self.formula)
    }
}

fn is_line_break(node: &ParseNode) -> bool {
    matches!(node, ParseNode::Cr { .. })
}

fn math_style(style: &StyleStr) -> MathStyle {
    match style {
        StyleStr::Display => MathStyle::Display,
        StyleStr::Text => MathStyle::Text,
        StyleStr::Script => MathStyle::Script,
        StyleStr::Scriptscript => MathStyle::ScriptScript,
    }
}

/// A binary operator that lacks an operand, like the minus of −1, is ordinary (rules 5 and 6).
fn demote_signs(mut classes: Vec<&mut MathClass>) {
    use MathClass::{Bin, Close, Inner, Ord, Punct, Rel};
    for index in 0..classes.len() {
        let before = index.checked_sub(1).map(|before| *classes[before]);
        let after = classes.get(index + 1).map(|after| **after);
        let has_operands = matches!(before, Some(Ord | Close | Inner))
            && !matches!(after, None | Some(Rel | Close | Punct));
        if *classes[index] == Bin && !has_operands {
            *classes[index] = Ord;
        }
    }
}

/// Letters of one text font form a word: they are kerned, and have no italic correction (rule 14).
fn kern_in_word(left: &MathBox, right: &MathBox) -> f64 {
    match (&left.glyphs[..], &right.glyphs[..]) {
        ([a], [b]) if a.font == b.font && a.font.face().tables().math.is_none() => {
            a.size * a.font.kerning(a.character, b.character) - left.italic
        }
        _ => 0.0,
    }
}
