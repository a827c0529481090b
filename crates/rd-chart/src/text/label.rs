//! Text with `$math$`, broken into lines at its spaces.

use super::fonts::missing;
use super::markup::{Line, Piece};
use super::math;
use super::run::{Glyph, Run};
use super::spaces::Space;
use super::typeface::Typeface;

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
        // All typefaces can draw the same characters, so it is enough to try one.
        Self::new(source, Typeface::Modern).map(drop)
    }

    /// Whether the text outside the mathematics has a TeX command that is not understood, and so
    /// is drawn as typed.
    pub fn has_stray_command(source: &str) -> bool {
        source.lines().flat_map(Line::read).any(|line| line.has_stray_command)
    }

    pub(crate) fn new(source: &str, typeface: Typeface) -> Result<Self, String> {
        let mut space = Run::default();
        add(&mut space, ' ', typeface)?;
        let paragraphs =
            source.lines().map(|line| words(line, typeface)).collect::<Result<_, _>>()?;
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

fn words(line: &str, typeface: Typeface) -> Result<Vec<Run>, String> {
    let (mut words, mut word) = (Vec::new(), Run::default());
    for piece in Line::read(line)?.pieces {
        match piece {
            Piece::Formula(ref formula) => {
                word.append(&math::typeset(formula, typeface)?);
                word.pieces.push(piece);
            }
            Piece::Character(' ') => words.push(std::mem::take(&mut word)),
            Piece::Character('\u{a0}') => add(&mut word, ' ', typeface)?,
            Piece::Character(character) => add(&mut word, character, typeface)?,
        }
    }
    words.push(word);
    words.retain(|word| !word.source.is_empty());
    Ok(words)
}

fn add(run: &mut Run, typed: char, typeface: Typeface) -> Result<(), String> {
    // A space of another width is drawn with the ordinary one, so that copied words stay apart.
    let space = Space::of(typed);
    let character = if space.is_some() { ' ' } else { typed };
    let (font, id) = typeface.family().upright(character).ok_or_else(|| missing(character))?;
    if let Some(previous) = run.glyphs.last().filter(|previous| previous.font == font) {
        run.width += font.kerning(previous.character, typed);
    }
    run.push(Glyph { font, id, character, x: run.width, y: 0.0, size: 1.0 });
    run.width += space.map_or_else(|| font.advance(id), |space| space.ems);
    run.source.push(typed);
    run.pieces.push(Piece::Character(typed));
    Ok(())
}
