//! Text with `$math$`, broken into lines at its spaces.

use unicode_normalization::UnicodeNormalization;

use super::{Font, Glyph, Run, math, missing};

const MAX_CHARACTERS: usize = 300;
const MAX_LINES: usize = 6;

/// Text with TeX mathematics between dollar signs, typeset as paragraphs of words.
#[derive(Debug)]
pub struct Label(Vec<Vec<Run>>);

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
        Self::new(source).map(drop)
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

    pub(crate) fn new(source: &str) -> Result<Self, String> {
        let source: String = source.nfc().collect();
        let font = Font::for_words(&source.replace('\u{a0}', " "));
        source.lines().map(|line| words(line, font)).collect::<Result<_, _>>().map(Self)
    }

    /// The fewest lines of at most `width` ems, of about equal length. A longer word gets its own.
    pub(crate) fn lines(&self, width: f64) -> Vec<Run> {
        let mut space = Run::default();
        add_character(&mut space, ' ', Font::for_words(" ")).expect("the text font has a space");
        let mut lines = Vec::new();
        for words in &self.0 {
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
                    Some(line) => [&space, word].into_iter().for_each(|run| Run::append(line, run)),
                    None => lines.push(word.clone()),
                }
            }
        }
        lines
    }
}

fn words(line: &str, font: Font) -> Result<Vec<Run>, String> {
    let (mut words, mut word) = (Vec::new(), Run::default());
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => add_character(
                &mut word,
                characters.next_if(|&next| "$%&#_".contains(next)).unwrap_or('\\'),
                font,
            )?,
            '$' => {
                let mut formula = String::new();
                loop {
                    match characters.next() {
                        Some('$') => break,
                        Some('\\') => formula.extend(['\\'].into_iter().chain(characters.next())),
                        Some(other) => formula.push(other),
                        None => {
                            return Err(
                                "has a `$` that is never closed; for a dollar sign write `\\$`"
                                    .into(),
                            );
                        }
                    }
                }
                word.append(&math::typeset(&formula)?);
            }
            ' ' => words.push(std::mem::take(&mut word)),
            '\u{a0}' => add_character(&mut word, ' ', font)?,
            _ => add_character(&mut word, character, font)?,
        }
    }
    words.push(word);
    words.retain(|word| !word.source.is_empty());
    Ok(words)
}

fn add_character(run: &mut Run, character: char, font: Font) -> Result<(), String> {
    let own = font.glyph(character).map(|id| (font, id));
    let (font, id) = own.or_else(|| Font::for_text(character)).ok_or_else(|| missing(character))?;
    if let Some(previous) = run.glyphs.last().filter(|previous| previous.font == font) {
        run.width += Font::kerning(previous.character, character);
    }
    run.push(Glyph { font, id, character, x: run.width, y: 0.0, size: 1.0 });
    run.width += font.advance(id);
    run.source.push(character);
    Ok(())
}
