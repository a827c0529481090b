//! Which glyph draws a character under commands such as `\mathbf`.

use ttf_parser::GlyphId;

use crate::text::fonts::{Family, Font};

const KATEX_MAIN: Font = Font::bundled("Main-Regular");
const SCRIPT: Font = Font::bundled("Script-Regular");
const FRAKTUR: Font = Font::bundled("Fraktur-Regular");
const TYPEWRITER: Font = Font::bundled("Typewriter-Regular");

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Alphabet {
    /// Italic letters, but upright digits and Greek capitals.
    Math,
    Upright,
    Italic,
    Bold,
    BoldMath,
    Calligraphic,
    Script,
    Fraktur,
    Blackboard,
    Sans,
    SansItalic,
    SmallCapitals,
    Typewriter,
}

/// Where an alphabet starts in Unicode's block of mathematical letters, if it has these parts.
#[derive(Default)]
struct Starts {
    latin: Option<u32>,
    greek: Option<u32>,
    digits: Option<u32>,
}

/// Letters that were in Unicode before that block, which has gaps in their places.
const ELSEWHERE: [(u32, char); 16] = [
    (0x1d455, 'ℎ'),
    (0x1d49d, 'ℬ'),
    (0x1d4a0, 'ℰ'),
    (0x1d4a1, 'ℱ'),
    (0x1d4a3, 'ℋ'),
    (0x1d4a4, 'ℐ'),
    (0x1d4a7, 'ℒ'),
    (0x1d4a8, 'ℳ'),
    (0x1d4ad, 'ℛ'),
    (0x1d53a, 'ℂ'),
    (0x1d53f, 'ℍ'),
    (0x1d545, 'ℕ'),
    (0x1d547, 'ℙ'),
    (0x1d548, 'ℚ'),
    (0x1d549, 'ℝ'),
    (0x1d551, 'ℤ'),
];

/// What follows omega in each Greek alphabet of the block.
const AFTER_OMEGA: [char; 7] = ['∂', 'ϵ', 'ϑ', 'ϰ', 'ϕ', 'ϱ', 'ϖ'];

impl Alphabet {
    /// The alphabet of a command, as ratex names it.
    pub(super) fn of(command: &str) -> Option<Self> {
        Some(match command.trim_start_matches('\\') {
            "mathnormal" => Self::Math,
            "mathrm" | "textrm" | "textnormal" | "textup" | "textmd" => Self::Upright,
            "mathit" | "textit" | "textsl" | "emph" => Self::Italic,
            "mathbf" | "textbf" => Self::Bold,
            "boldsymbol" => Self::BoldMath,
            "mathcal" => Self::Calligraphic,
            "mathscr" => Self::Script,
            "mathfrak" => Self::Fraktur,
            "mathbb" => Self::Blackboard,
            "mathsf" | "textsf" => Self::Sans,
            "mathsfit" => Self::SansItalic,
            "textsc" => Self::SmallCapitals,
            "mathtt" | "texttt" => Self::Typewriter,
            _ => return None,
        })
    }

    /// The alphabet of text under this command, when it stands inside another.
    pub(super) fn inside(self, outer: Self) -> Self {
        match (self, outer) {
            (Self::Bold, Self::Italic) | (Self::Italic, Self::Bold) => Self::BoldMath,
            (Self::Sans, Self::Italic) | (Self::Italic, Self::Sans) => Self::SansItalic,
            _ => self,
        }
    }

    /// The glyph of a character in a word.
    pub(super) fn text_glyph(self, family: Family, character: char) -> Option<(Font, GlyphId)> {
        let font = match self {
            Self::Italic => family.italic,
            Self::Bold => family.bold,
            Self::Sans => family.sans,
            Self::SansItalic => family.sans_italic,
            Self::Typewriter => TYPEWRITER,
            Self::BoldMath if character.is_alphanumeric() => {
                return self.math_glyph(family, character).or_else(|| family.upright(character));
            }
            _ => family.roman,
        };
        Font::first_with([font], character).or_else(|| family.upright(character))
    }

    /// The glyph of a character in a formula. None for a rare sign that is left to ratex.
    pub(super) fn math_glyph(self, family: Family, character: char) -> Option<(Font, GlyphId)> {
        let maths = family.maths();
        // As in TeX, an alphabet of text changes neither signs nor small Greek letters.
        let is_text = character.is_ascii_alphanumeric() || ('Α'..='Ω').contains(&character);
        let letter_of = |font| Font::first_with([font], character).filter(|_| is_text);
        let capital_of = |font: Option<Font>| {
            font.filter(|_| character.is_ascii_uppercase()).and_then(letter_of)
        };
        let own = match self {
            // Latin Modern's dots stand closer than TeX's.
            _ if family == Family::MODERN && "…⋯".contains(character) => {
                Font::first_with([KATEX_MAIN], character)
            }
            Self::Upright if character.is_ascii_digit() => None,
            // These have forms for scripts in Computer Modern's font of mathematics.
            Self::Upright if family == Family::MODERN => letter_of(family.math),
            Self::Upright
            | Self::Italic
            | Self::Bold
            | Self::Sans
            | Self::SansItalic
            | Self::Typewriter => self.text_glyph(family, character).filter(|_| is_text),
            Self::Script => letter_of(SCRIPT),
            Self::Fraktur => letter_of(FRAKTUR),
            Self::Calligraphic => capital_of(family.calligraphic),
            Self::Blackboard => capital_of(family.blackboard),
            Self::Math | Self::BoldMath | Self::SmallCapitals => None,
        };
        let bold_sign = || Font::first_with([family.bold], character);
        own.or_else(|| Font::first_with(maths, self.styled(character)?))
            .or_else(|| Font::first_with(maths, Self::Math.styled(character)?))
            .or_else(|| (self == Self::BoldMath).then(bold_sign)?)
            .or_else(|| Font::first_with([family.math, family.roman], character))
            .or_else(|| Font::first_with(maths, character))
    }

    /// What a reader copies. The indicator 𝟙 must not turn into the number 1.
    pub(super) fn copied(self, character: char) -> char {
        let is_indicator = self == Self::Blackboard && character.is_ascii_digit();
        self.styled(character).filter(|_| is_indicator).unwrap_or(character)
    }

    /// The character's form in the block of mathematical letters.
    fn styled(self, character: char) -> Option<char> {
        let starts = match self {
            Self::Math => Starts { latin: Some(0x1d434), greek: Some(0x1d6e2), digits: None },
            Self::BoldMath => {
                Starts { latin: Some(0x1d468), greek: Some(0x1d71c), digits: Some(0x1d7ce) }
            }
            Self::Calligraphic => Starts { latin: Some(0x1d49c), ..Starts::default() },
            Self::Blackboard => Starts { latin: Some(0x1d538), greek: None, digits: Some(0x1d7d8) },
            _ => return None,
        };
        let past = |first: char| u32::from(character) - u32::from(first);
        let code = match character {
            'A'..='Z' => starts.latin? + past('A'),
            'a'..='z' => starts.latin? + 26 + past('a'),
            '0'..='9' => starts.digits? + past('0'),
            'α'..='ω' => starts.greek? + 26 + past('α'),
            'Α'..='Ω' if self == Self::BoldMath => 0x1d6a8 + past('Α'),
            'ı' => 0x1d6a4,
            'ȷ' => 0x1d6a5,
            _ => starts.greek? + 51 + AFTER_OMEGA.iter().position(|&c| c == character)? as u32,
        };
        ELSEWHERE.iter().find(|pair| pair.0 == code).map(|pair| pair.1).or(char::from_u32(code))
    }
}
