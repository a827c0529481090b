//! The characters that a reader copies from the rare signs that only KaTeX's fonts have.

use unicode_normalization::char::compose;

use super::boxes::MathBox;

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

/// Makes what a reader copies from KaTeX's glyphs the character that is seen. A stroke through a
/// relation becomes a shape, and the relation stands for its negation.
pub(super) fn mend(set: &mut MathBox) {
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
