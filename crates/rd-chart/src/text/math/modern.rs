//! Computer Modern: ratex's layout, mended where it departs from TeX's.

use std::slice;

use ratex_parser::parse_node::{Mode, ParseNode};
use ratex_types::MathStyle;
use unicode_normalization::char::compose;

use super::boxes::MathBox;
use super::ratex::{self, Inserts};
use super::tree::{children, group, only_symbol, symbol};
use crate::text::Glyph;

/// The stroke of `\not`, which KaTeX's fonts keep at a private code point.
const KATEX_NOT: char = '\u{e020}';
pub(super) const COMBINING_NOT: char = '\u{338}';

/// The other private code points of KaTeX's fonts, each with the nearest public character.
const PRIVATE: [(char, char); 17] = [
    ('\u{e006}', '∤'),
    ('\u{e007}', '∦'),
    ('\u{e00c}', '≨'),
    ('\u{e00d}', '≩'),
    ('\u{e00e}', '≱'),
    ('\u{e00f}', '≱'),
    ('\u{e010}', '≰'),
    ('\u{e011}', '≰'),
    ('\u{e016}', '⊈'),
    ('\u{e017}', '⫋'),
    ('\u{e018}', '⊉'),
    ('\u{e019}', '⫌'),
    ('\u{e01a}', '⊊'),
    ('\u{e01b}', '⊋'),
    ('\u{e131}', 'ı'),
    ('\u{e237}', 'ȷ'),
    (KATEX_NOT, COMBINING_NOT),
];

pub(super) fn lay_out(mut nodes: Vec<ParseNode>, formula: &str) -> Result<MathBox, String> {
    mend_list(&mut nodes, None);
    let mut set = ratex::lay_out(nodes, MathStyle::Text, &Inserts::default(), formula)?;
    // An accented letter with scripts was set twice in one place.
    let mut kept: Vec<Glyph> = Vec::new();
    for glyph in set.glyphs {
        let is_repeat = |other: &Glyph| {
            (other.font, other.id) == (glyph.font, glyph.id)
                && (other.x - glyph.x).hypot(other.y - glyph.y) < 1e-9
        };
        if !kept.iter().any(is_repeat) {
            kept.push(glyph);
        }
    }
    set.glyphs = kept;
    Ok(set)
}

/// `font` is that of the nearest command such as `\mathbf` around the list.
fn mend_list(nodes: &mut [ParseNode], font: Option<&str>) {
    for index in 0..nodes.len() {
        let continues_a_word = nodes.get(index + 1).is_some_and(is_alphanumeric);
        mend(&mut nodes[index], font, continues_a_word);
    }
}

fn mend(node: &mut ParseNode, font: Option<&str>, continues_a_word: bool) {
    let inner_font = match node {
        ParseNode::Font { font, .. } => Some(font.clone()),
        ParseNode::Text { .. } => None,
        _ => font.map(str::to_owned),
    };
    children(node).into_iter().for_each(|list| mend_list(list, inner_font.as_deref()));
    let is_text = is_alphanumeric(node);
    match (&mut *node, font) {
        // ratex takes the letters of mathematics, whose digits are upright and old-style.
        (ParseNode::TextOrd { mode, .. } | ParseNode::MathOrd { mode, .. }, Some("mathit"))
            if is_text =>
        {
            // Text has no italic corrections.
            *mode = if continues_a_word { Mode::Text } else { *mode };
            *node = in_font("textit", node);
        }
        (ParseNode::TextOrd { .. }, Some("boldsymbol")) => *node = in_font("mathbf", node),
        // ratex forgets the font under an accent.
        (ParseNode::Accent { base, .. }, Some(font)) => **base = in_font(font, base),
        // TeX places the scripts of an accented letter by the letter (TeXbook, appendix G, rule 12).
        (ParseNode::SupSub { base: Some(base), .. }, _) => {
            if let Some(letter) = accented_letter(base) {
                let body = std::mem::replace(base, Box::new(letter));
                let accented =
                    ParseNode::Lap { mode: Mode::Math, alignment: "rlap".into(), body, loc: None };
                *node = group(vec![accented, node.clone()]);
            }
        }
        _ => {}
    }
}

fn is_alphanumeric(node: &ParseNode) -> bool {
    symbol(node).is_some_and(|(character, _)| character.is_ascii_alphanumeric())
}

fn in_font(font: &str, body: &ParseNode) -> ParseNode {
    ParseNode::Font { mode: Mode::Math, font: font.into(), body: Box::new(body.clone()), loc: None }
}

/// The letter, if the node is one under an accent.
fn accented_letter(node: &ParseNode) -> Option<ParseNode> {
    /// These may move the letter aside, to make room for themselves.
    const WIDE: [&str; 4] = ["\\over", "\\Over", "\\ddd", "\\textcircled"];
    match node {
        ParseNode::OrdGroup { body, .. } | ParseNode::MClass { body, .. } if body.len() == 1 => {
            accented_letter(&body[0])
        }
        ParseNode::Font { body, .. } => accented_letter(body),
        ParseNode::Accent { base, label, .. } if !WIDE.iter().any(|w| label.starts_with(w)) => {
            let letter = match &**base {
                ParseNode::OrdGroup { body, .. } if body.len() == 1 => &body[0],
                other => other,
            };
            only_symbol(slice::from_ref(letter)).map(|_| letter.clone())
        }
        _ => None,
    }
}

/// Makes what a reader copies from KaTeX's glyphs the character that is seen. A stroke through a
/// relation becomes a shape, and the relation stands for its negation.
pub(super) fn mend_characters(set: &mut MathBox) {
    let mut index = 0;
    while let Some(&glyph) = set.glyphs.get(index) {
        let crossed = match glyph.character {
            KATEX_NOT => Some(index + 1),
            // `\notin` laps a slash back over its relation.
            '/' => index.checked_sub(1).filter(|&before| {
                let before = set.glyphs[before];
                glyph.x < before.x + 0.5 * before.size * before.font.advance(before.id)
            }),
            _ => None,
        };
        let negation = crossed
            .and_then(|at| Some((at, compose(set.glyphs.get(at)?.character, COMBINING_NOT)?)));
        if let Some((at, negation)) = negation {
            set.glyphs[at].character = negation;
            set.rules.extend(glyph.outline());
            set.glyphs.remove(index);
        } else {
            let public = PRIVATE.iter().find(|pair| pair.0 == glyph.character);
            set.glyphs[index].character = public.map_or(glyph.character, |pair| pair.1);
            index += 1;
        }
    }
}
