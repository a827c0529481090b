//! Text with `$math$`, broken into lines at its spaces.

use unicode_normalization::UnicodeNormalization;

use super::{Font, Glyph, Run, Typeface, math, missing};

const MAX_CHARACTERS: usize = 300;
const MAX_LINES: usize = 6;

/// Text with TeX mathematics between dollar signs, typeset as paragraphs of words.
#[derive(Debug)]
pub struct Label {
    /// The words of each.
    paragraphs: Vec<Vec<Run>>,
    space: Run,
}

impl Label {
    /// Checks a label that a user wrote.
    ///
    /// # Errors
    /// What is wrong, as a sentence whose subject is the label.
    pub fn check(source: &str) -> Result<(), String> {
        let characters = source.chars().count();
        if characters > MAX_CHARACTERS {
            return Err(format!("has {characters} characters; the limit is {MAX_CHARACTERS}"));
        }
        if source.lines().count() > MAX_LINES {
            return Err(format!("has more than {MAX_LINES} lines, which is the limit"));
        }
        // The other typefaces fall back on this one, so they can draw whatever it can.
        Self::new(source, Typeface::Modern).map(drop)
    }

    /// Whether a TeX command stands outside the mathematics, where it is drawn as typed.
    pub fn has_stray_command(source: &str) -> bool {
        let source = source.replace("\\$", "");
        source
            .split('$')
            .step_by(2)
            .flat_map(|text| text.split('\\').skip(1))
            .any(|after| after.starts_with(char::is_alphabetic))
    }

    pub(crate) fn new(source: &str, typeface: Typeface) -> Result<Self, String> {
        let source: String = source.nfc().collect();
        let mut space = Run::default();
        Setter::new(" ", typeface).add(&mut space, ' ')?;
        let setter = Setter::new(&source.replace('\u{a0}', " "), typeface);
        let paragraphs = source.lines().map(|line| setter.words(line)).collect::<Result<_, _>>()?;
        Ok(Self { paragraphs, space })
    }

    /// The fewest lines of at most `width` ems, of about equal length. A longer word gets its own.
    pub(crate) fn lines(&self, width: f64) -> Vec<Run> {
        let space = &self.space;
        let mut lines = Vec::new();
        for words in &self.paragraphs {
            let breaks = |width: f64| {
                let mut used = f64::INFINITY;
                let starts_line = |word: &Run| {
                    let starts = used + space.width + word.width > width;
                    used = if starts { word.width } else { used + space.width + word.width };
                    starts
                };
                words.iter().map(starts_line).collect::<Vec<bool>>()
            };
            let count = |breaks: &[bool]| breaks.iter().filter(|&&starts| starts).count();
            let greedy = breaks(width.min(1e6));
            let narrower = (8..20)
                .filter(|_| count(&greedy) > 1)
                .map(|step| breaks(width * f64::from(step) / 20.0));
            let balanced = narrower.into_iter().find(|breaks| count(breaks) == count(&greedy));
            for (word, &starts_line) in words.iter().zip(balanced.as_ref().unwrap_or(&greedy)) {
                match lines.last_mut().filter(|_| !starts_line) {
                    Some(line) => [space, word].into_iter().for_each(|run| Run::append(line, run)),
                    None => lines.push(word.clone()),
                }
            }
        }
        lines
    }
}

/// A character of text, or the formula between two dollar signs.
#[derive(Debug, Clone)]
pub(crate) enum Piece {
    Character(char),
    Formula(String),
}

/// Splits one line of a label. A backslash before one of `$%&#_` is dropped, as in TeX.
fn pieces(line: &str) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        pieces.push(match character {
            '\\' => {
                Piece::Character(characters.next_if(|&next| "$%&#_".contains(next)).unwrap_or('\\'))
            }
            '$' => Piece::Formula(formula(&mut characters)?),
            _ => Piece::Character(character),
        });
    }
    Ok(pieces)
}

/// Reads up to the closing dollar sign.
fn formula(characters: &mut impl Iterator<Item = char>) -> Result<String, String> {
    let mut formula = String::new();
    loop {
        match characters.next() {
            Some('$') => return Ok(formula),
            Some('\\') => formula.extend(['\\'].into_iter().chain(characters.next())),
            Some(other) => formula.push(other),
            None => {
                return Err("has a `$` that is never closed; for a dollar sign write `\\$`".into());
            }
        }
    }
}

/// Sets the words of one label.
struct Setter {
    typeface: Typeface,
    font: Font,
}

impl Setter {
    fn new(text: &str, typeface: Typeface) -> Self {
        let font = typeface.family().map_or_else(|| Font::for_words(text), |family| family.roman);
        Self { typeface, font }
    }

    fn words(&self, line: &str) -> Result<Vec<Run>, String> {
        let (mut words, mut word) = (Vec::new(), Run::default());
        for piece in pieces(line)? {
            match piece {
                Piece::Formula(ref formula) => {
                    word.append(&math::typeset(formula, self.typeface)?);
                    word.pieces.push(piece);
                }
                Piece::Character(' ') => words.push(std::mem::take(&mut word)),
                Piece::Character('\u{a0}') => self.add(&mut word, ' ')?,
                Piece::Character(character) => self.add(&mut word, character)?,
            }
        }
        words.push(word);
        words.retain(|word| !word.source.is_empty());
        Ok(words)
    }

    fn add(&self, run: &mut Run, character: char) -> Result<(), String> {
        let found = match self.typeface.family() {
            Some(family) => family.upright(character),
            None => Font::first_with([self.font], character).or_else(|| Font::for_text(character)),
        };
        let (font, id) = found.ok_or_else(|| missing(character))?;
        if let Some(previous) = run.glyphs.last().filter(|previous| previous.font == font) {
            run.width += font.kerning(previous.character, character);
        }
        run.push(Glyph { font, id, character, x: run.width, y: 0.0, size: 1.0 });
        run.width += font.advance(id);
        run.source.push(character);
        run.pieces.push(Piece::Character(character));
        Ok(())
    }
}
