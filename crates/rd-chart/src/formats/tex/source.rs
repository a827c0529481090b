//! Rewrites a line of a label as TeX that is sure to compile, and to do nothing but set it.
//!
//! ratex has parsed each formula, but forgives more than TeX does. So a formula is read again by a
//! stricter grammar, and an argument that is more than one character gets braces.

use unicode_normalization::UnicodeNormalization;

use super::commands::{self, Package, Syntax};
use crate::text::{Piece, Space};

/// What LaTeX's default font encoding has beyond ASCII and accented letters.
const PLAIN_LETTERS: &str = "ßæœøłıÆŒØŁ¡¿§¶©®°±×÷µ·£€–—‘’“”†‡•…‰™½¼¾¹²³";
/// The accents that it can put on any letter.
const ACCENTS: &str =
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";

/// Each method gives up, with None, at what cannot be handed to TeX.
#[derive(Default)]
pub(super) struct Source<'a> {
    pub(super) text: String,
    pub(super) packages: Vec<Package>,
    /// What is left to read of a formula.
    rest: &'a str,
}

impl<'a> Source<'a> {
    pub(super) fn new(pieces: &'a [Piece]) -> Option<Self> {
        let is_foreign = |piece: &Piece| matches!(piece, &Piece::Character(c) if c.is_alphabetic() && !is_text(c));
        // A word in Greek is not a product of Greek variables.
        if pieces.windows(2).any(|pair| pair.iter().all(is_foreign)) {
            return None;
        }
        let mut source = Self::default();
        for piece in pieces {
            match piece {
                Piece::Formula(formula) => source.formula(formula)?,
                &Piece::Character(character) if is_text(character) => source.letter(character),
                &Piece::Character(sign) => source.formula(commands::for_character(sign)?)?,
            }
        }
        Some(source)
    }

    fn letter(&mut self, character: char) {
        let forms_a_ligature = match (self.text.chars().next_back(), character) {
            (Some(before), '-' | '\'' | ',') => before == character,
            (Some(before), '`') => "`!?".contains(before),
            _ => false,
        };
        self.text += if forms_a_ligature { "\\kern0pt " } else { "" };
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => self.text.extend(['\\', character]),
            '\\' => self.text += "\\textbackslash{}",
            '^' => self.text += "\\textasciicircum{}",
            '~' => self.text += "\\textasciitilde{}",
            '<' => self.text += "\\textless{}",
            '>' => self.text += "\\textgreater{}",
            '|' => self.text += "\\textbar{}",
            // Some languages of babel make it a command.
            '"' => self.text += "\\symbol{34}",
            '\u{a0}' => self.text.push('~'),
            _ => match Space::of(character) {
                Some(space) => self.text += &format!("\\kern{:.3}em ", space.ems),
                None => self.text.push(character),
            },
        }
    }

    fn formula(&mut self, formula: &'a str) -> Option<()> {
        // TeX reads `$$` as the start of a display.
        self.text += if self.text.ends_with('$') { "{}$" } else { "$" };
        self.rest = formula;
        self.list("")?;
        self.text += if formula.is_empty() { "{}$" } else { "$" };
        Some(())
    }

    /// The next command or character, after any spaces. It is empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start_matches(' ');
        let name = rest.strip_prefix('\\');
        let letters = name.unwrap_or("").bytes().take_while(u8::is_ascii_alphabetic).count();
        let characters = if name.is_some() { 1 + letters.max(1) } else { 1 };
        &rest[..rest.char_indices().nth(characters).map_or(rest.len(), |(at, _)| at)]
    }

    /// Passes over the next token. The spaces before it are copied.
    fn take(&mut self) -> &'a str {
        let (token, rest) = (self.peek(), self.rest.trim_start_matches(' '));
        self.text += if rest.len() < self.rest.len() { " " } else { "" };
        self.rest = &rest[token.len()..];
        token
    }

    fn copy(&mut self) {
        let token = self.take();
        self.text += token;
    }

    /// Up to `end`, which is copied too. Only an environment has cells and rows.
    fn list(&mut self, end: &str) -> Option<()> {
        let mut is_fraction = false;
        while self.peek() != end {
            let token = self.peek();
            match (token, token.strip_prefix('\\').and_then(commands::find)) {
                ("&" | "\\\\", _) if end == "\\end" => {
                    self.copy();
                    is_fraction = false;
                    (token == "&" || !["[", "*"].contains(&self.peek())).then_some(())?;
                }
                ("^" | "_", _) => {
                    self.copy();
                    self.argument()?;
                }
                (_, Some((_, Syntax::Switch))) => self.copy(),
                (_, Some((_, Syntax::Infix))) if !is_fraction => {
                    self.copy();
                    is_fraction = true;
                }
                ("\\middle", _) if end != "\\right" => return None,
                _ => self.atom()?,
            }
        }
        self.copy();
        Some(())
    }

    fn argument(&mut self) -> Option<()> {
        let token = self.peek();
        if token == "{" || (token.len() == 1 && token != "~" && token != "'") {
            return self.atom();
        }
        self.text.push('{');
        self.atom().filter(|_| token != "\\middle")?;
        self.text.push('}');
        Some(())
    }

    /// A character, a group, or a command with its arguments.
    fn atom(&mut self) -> Option<()> {
        let mut token = self.take();
        if let Some(sign) = token.chars().next().filter(|first| !first.is_ascii()) {
            token = commands::for_character(sign)?;
            self.text += token;
            self.text.push(' ');
        } else {
            self.text += token;
        }
        match token {
            "" | "}" | "&" | "#" | "%" | "$" | "\"" | "^" | "_" => None,
            "{" => self.list("}"),
            "\\left" => {
                self.delimiter()?;
                self.list("\\right")?;
                self.delimiter()
            }
            "\\begin" => {
                self.environment_name()?;
                self.list("\\end")?;
                self.environment_name()
            }
            _ => token.strip_prefix('\\').map_or(Some(()), |name| self.command(name)),
        }
    }

    /// What follows a command.
    fn command(&mut self, name: &str) -> Option<()> {
        let (package, syntax) = commands::find(name)?;
        self.packages.push(package);
        match syntax {
            Syntax::Arguments(count) => (0..count).try_for_each(|_| self.argument()),
            Syntax::Letters(letters) => {
                let start = self.text.len();
                self.argument()?;
                self.text[start..].chars().all(|c| letters.draws(c)).then_some(())
            }
            Syntax::Optional => {
                if self.peek() == "[" {
                    self.copy();
                    self.list("]")?;
                }
                self.argument()
            }
            Syntax::Operator(count) => {
                if name == "operatorname" && self.peek() == "*" {
                    self.copy();
                }
                (0..count).try_for_each(|_| self.argument())?;
                if ["\\limits", "\\nolimits"].contains(&self.peek()) {
                    self.copy();
                }
                Some(())
            }
            Syntax::Text => self.words(),
            Syntax::Delimiter => self.delimiter(),
            Syntax::Switch | Syntax::Infix => None,
        }
    }

    /// ratex has checked that it is one.
    fn delimiter(&mut self) -> Option<()> {
        (self.peek() != "{").then_some(())?;
        self.atom()
    }

    /// What stands in the next braces, up to the first closing one.
    fn braced(&mut self) -> Option<&'a str> {
        let (inside, rest) = self.rest.trim_start().strip_prefix('{')?.split_once('}')?;
        self.rest = rest;
        Some(inside)
    }

    fn environment_name(&mut self) -> Option<()> {
        let name = self.braced().filter(|name| commands::is_environment(name))?;
        self.text.extend(["{", name, "}"]);
        self.packages.push(Package::Amsmath);
        Some(())
    }

    /// Plain words only: a command has another meaning in text.
    fn words(&mut self) -> Option<()> {
        let is_plain = |c: char| is_text(c) && !"\\{}$&#%^_".contains(c);
        let words = self.braced().filter(|words| words.chars().all(is_plain))?;
        self.text.push('{');
        words.chars().for_each(|c| self.letter(if c == '~' { '\u{a0}' } else { c }));
        self.text.push('}');
        Some(())
    }
}

/// Whether any LaTeX document can set the character in text.
fn is_text(character: char) -> bool {
    let is_accented = match character.nfd().collect::<Vec<_>>()[..] {
        [letter, accent] => letter.is_ascii_alphabetic() && ACCENTS.contains(accent),
        _ => false,
    };
    matches!(character, ' '..='~' | '\u{a0}')
        || Space::of(character).is_some()
        || PLAIN_LETTERS.contains(character)
        || (is_accented && character <= 'ž')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(formula: &str) -> Option<String> {
        Source::new(&[Piece::Formula(formula.into())]).map(|source| source.text)
    }

    #[test]
    fn ordinary_mathematics_is_left_as_it_was_typed() {
        for formula in [
            r"R(n, D) \approx R(D) + \sqrt{V/n}\, Q^{-1}(\varepsilon)",
            r"\sum\limits_{k=0}^n \binom{n}{k} \left\{ x \middle| \text{a b} \right\}",
            r"\begin{cases} 0 & a \\ 1 & b \end{cases}",
        ] {
            assert_eq!(rewritten(formula), Some(format!("${formula}$")));
        }
        assert_eq!(rewritten(r"D_\max^ε").unwrap(), r"$D_{\max}^{\varepsilon }$");
    }

    #[test]
    fn a_letter_that_tex_would_draw_as_another_sign_is_kept_from_it() {
        for formula in [r"\mathbb{E}[\mathcal X_1]", r"\mathfrak{g2}", r"\textsc{Vtm}"] {
            assert_eq!(rewritten(formula), Some(format!("${formula}$")));
        }
        for formula in [
            r"\mathbb{1}",
            r"\mathbb 1",
            r"\mathbb{k}",
            r"\mathbb{R^n}",
            r"\mathbb{Γ}",
            r"\mathcal{N(0)}",
            r"\mathcal{l}",
            r"\mathcal{\hat X}",
            r"\mathfrak\Gamma",
        ] {
            assert_eq!(rewritten(formula), None, "{formula}");
        }
    }

    #[test]
    fn a_thin_space_is_a_kern() {
        let pieces: Vec<Piece> = "5\u{202f}%".chars().map(Piece::Character).collect();
        assert_eq!(Source::new(&pieces).unwrap().text, r"5\kern0.167em \%");
    }

    #[test]
    fn nothing_but_mathematics_is_passed_on() {
        for formula in [
            r"\input{x}",
            r"\verb|\input{x}|",
            r"\message{\input{x}}",
            r"\@firstoftwo{a}{\input{x}}",
            r"\text{\input{x}}",
            r"\text{^^5cinput}",
            r"x^^5cinput",
            r"\begin{filecontents}{x}\end{filecontents}",
            r"x} \input{x} {",
            r"x$ \input{x} $",
            r"\csname input\endcsname",
        ] {
            assert_eq!(rewritten(formula), None, "{formula}");
        }
    }
}
