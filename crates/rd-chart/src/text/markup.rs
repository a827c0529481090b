//! Splits a line of a label into text and formulas, and reads the TeX commands that text may have.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use super::spaces::{Space, is_invisible};

/// The command of each accent, and its combining character.
const ACCENTS: [(&str, char); 14] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("=", '\u{304}'),
    ("u", '\u{306}'),
    (".", '\u{307}'),
    ("\"", '\u{308}'),
    ("r", '\u{30a}'),
    ("H", '\u{30b}'),
    ("v", '\u{30c}'),
    ("d", '\u{323}'),
    ("c", '\u{327}'),
    ("k", '\u{328}'),
];

/// A character of text, or the formula between two dollar signs.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Piece {
    Character(char),
    Formula(String),
}

#[derive(Default)]
pub(super) struct Line {
    pub(super) pieces: Vec<Piece>,
    /// Whether a command in the text was not understood, and is kept as typed.
    pub(super) has_stray_command: bool,
}

impl Line {
    /// The error is a sentence whose subject is the label.
    pub(super) fn read(source: &str) -> Result<Self, String> {
        let source = source.replace(is_invisible, "").nfc().collect::<String>();
        let (mut line, mut rest) = (Self::default(), source.as_str());
        while let Some((first, after)) = split_first(rest) {
            let follows_a_word =
                line.pieces.last().is_some_and(|last| *last != Piece::Character(' '));
            if first == '$' {
                let (formula, after) = formula(after)?;
                line.pieces.push(Piece::Formula(formula));
                rest = after;
            } else if let Some((text, after)) = text_command(rest).or_else(|| braced_letter(rest)) {
                line.pieces.extend(text.chars().map(Piece::Character));
                rest = after;
            } else {
                // `et al.\ 2020` has TeX's space, but `A \ B` means its backslash.
                let is_space = first == '\\' && after.starts_with(' ') && follows_a_word;
                line.has_stray_command |= first == '\\' && after.starts_with(|next| next != ' ');
                line.pieces.extend((!is_space).then_some(Piece::Character(first)));
                rest = after;
            }
        }
        Ok(line)
    }
}

fn split_first(text: &str) -> Option<(char, &str)> {
    let first = text.chars().next()?;
    Some((first, &text[first.len_utf8()..]))
}

/// The name of the command that starts the text, and what follows it.
fn split_command(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('\\')?;
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    Some(text.split_at(letters.max(text.chars().next()?.len_utf8())))
}

/// What the command at the start of the text stands for, if it is one that text may have, and
/// what follows it.
fn text_command(text: &str) -> Option<(String, &str)> {
    let (name, rest) = split_command(text)?;
    // As in TeX, spaces or `{}` only end a name of letters.
    let is_word = name.starts_with(char::is_alphabetic);
    let rest = if is_word {
        rest.strip_prefix("{}").unwrap_or(rest.trim_start_matches(' '))
    } else {
        rest
    };
    if let Some(&(_, mark)) = ACCENTS.iter().find(|accent| accent.0 == name) {
        let (letter, rest) = accent_argument(rest)?;
        return Some((compose(letter, mark)?.into(), rest));
    }
    let meaning = match name {
        "$" | "%" | "&" | "#" | "_" | "{" | "}" => name,
        "aa" => "å",
        "AA" => "Å",
        "ae" => "æ",
        "AE" => "Æ",
        "i" => "ı",
        "l" => "ł",
        "L" => "Ł",
        "o" => "ø",
        "O" => "Ø",
        "oe" => "œ",
        "OE" => "Œ",
        "ss" => "ß",
        "dots" | "ldots" => "…",
        "qquad" => "\u{2003}\u{2003}",
        "textbackslash" => "\\",
        _ => return Some((Space::character_for(name)?.into(), rest)),
    };
    Some((meaning.into(), rest))
}

/// The letter under an accent, written `e`, `{e}`, `\i` or `{\i}`.
fn accent_argument(text: &str) -> Option<(char, &str)> {
    let inside = text.strip_prefix('{');
    let (letter, rest) = match split_command(inside.unwrap_or(text)) {
        Some(("i", rest)) => ('i', rest.strip_prefix("{}").unwrap_or(rest.trim_start_matches(' '))),
        Some(_) => return None,
        None => split_first(inside.unwrap_or(text))?,
    };
    Some((letter, if inside.is_some() { rest.strip_prefix('}')? } else { rest }))
}

/// A letter as BibTeX writes it, such as `{\'e}`.
fn braced_letter(text: &str) -> Option<(String, &str)> {
    let (letter, rest) = text_command(text.strip_prefix('{')?)?;
    Some((letter, rest.strip_prefix('}')?))
        .filter(|(letter, _)| letter.starts_with(char::is_alphabetic))
}

/// Reads up to the closing dollar sign, and respells what ratex would not understand.
fn formula(mut rest: &str) -> Result<(String, &str), String> {
    let mut formula = String::new();
    loop {
        if let Some((name, after)) = split_command(rest) {
            // The packages bbm and dsfont are how LaTeX users get 𝟙.
            let is_blackboard = ["mathbbm", "mathds"].contains(&name);
            formula.extend(["\\", if is_blackboard { "mathbb" } else { name }]);
            rest = after;
            continue;
        }
        let (first, after) = split_first(rest)
            .ok_or("has a `$` that is never closed; for a dollar sign write `\\$`")?;
        match (first, Space::of(first)) {
            ('$', _) => return Ok((formula, after)),
            ('\u{a0}', _) => formula.push('~'),
            (_, Some(space)) => formula.extend(["\\", space.command(), "{}"]),
            _ => formula.push(first),
        }
        rest = after;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The line written out again, and whether it calls for a warning.
    fn read(source: &str) -> (String, bool) {
        let line = Line::read(source).unwrap();
        let shown = line.pieces.iter().map(|piece| match piece {
            Piece::Character(character) => character.to_string(),
            Piece::Formula(formula) => format!("${formula}$"),
        });
        (shown.collect(), line.has_stray_command)
    }

    #[test]
    fn accents_letters_and_spaces_are_read_as_tex_reads_them() {
        for (source, meaning) in [
            (r"Ball\'e Ball\'{e} Ball{\'e}", "Ballé Ballé Ballé"),
            (r#"Csisz\'ar--K\"orner, Erd\H{o}s, \v Sid\'ak"#, "Csiszár--Körner, Erdős, Šidák"),
            (r"Mart\'\i n, Mart\'{\i}n, Fran\c{c}ois", "Martín, Martín, François"),
            (r"\L ukasz, Gau\ss{} and H{\o}st", "Łukasz, Gauß and Høst"),
            (r"5\,dB\quad et al.\ 2020", "5\u{202f}dB\u{2003}et al. 2020"),
            (r"\{a\} {b} 5\% A \ B \textbackslash n", r"{a} {b} 5% A \ B \n"),
            ("\u{feff}ra\u{ad}te \u{200b}R", "rate R"),
            ("$\\mathds{1}\\mathbbm1 5\u{2009}x$", r"$\mathbb{1}\mathbb1 5\,{}x$"),
        ] {
            assert_eq!(read(source), (meaning.into(), false), "{source}");
        }
    }

    #[test]
    fn any_other_command_is_kept_as_typed_with_a_warning() {
        for source in [r"\textbf{a}", r"a\\", r"a\!b", r"\'1", r"\'{ab}", r"C:\users", r"\'"] {
            assert_eq!(read(source), (source.into(), true));
        }
    }
}
