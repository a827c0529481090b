//! Text files, in the encodings that editors and spreadsheets save.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use crate::quoted;

/// Bytes 0x80 to 0x9f of Windows-1252. Every other byte is the code point of its own number.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file, with `\n` for every line end.
#[derive(Debug, Clone, Default)]
pub struct Decoded {
    /// Without a byte-order mark.
    pub text: String,
    /// For each byte of the text up to the last guess, whether a guessed character starts there.
    guesses: Vec<bool>,
}

/// The bytes of a file of at most `megabytes`. The error names the file.
pub fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take((megabytes << 20) + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    if bytes.len() as u64 > megabytes << 20 {
        return Err(format!("{} is larger than the limit of {megabytes} MiB", path.display()));
    }
    Ok(bytes)
}

/// Text from UTF-8 or UTF-16. Bytes that are neither are guessed to be Windows-1252.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<Decoded, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
    };
    let bytes = match bytes {
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        _ => Cow::Borrowed(bytes),
    };
    let mut rest = &*bytes;
    // Besides a byte-order mark, some programs pad the end of a file, or mark it with Ctrl-Z.
    while let [0xef, 0xbb, 0xbf, inner @ ..] | [inner @ .., 0 | 0x1a] = rest {
        rest = inner;
    }
    if rest.contains(&0) {
        return Err(format!("{} is not plain text; save it as text in UTF-8", path.display()));
    }
    if let Some(text) = str::from_utf8(rest).ok().filter(|text| !text.contains('\r')) {
        return Ok(text.into());
    }
    let mut decoded = Decoded { text: String::with_capacity(rest.len()), guesses: Vec::new() };
    while let Some(end) = rest.iter().position(|byte| b"\r\n".contains(byte)) {
        decoded.push_line(&rest[..end]);
        decoded.text.push('\n');
        rest = match &rest[end..] {
            [b'\r', b'\r', b'\n', next @ ..] | [b'\r', b'\n', next @ ..] => next,
            line_end => &line_end[1..],
        };
    }
    decoded.push_line(rest);
    Ok(decoded)
}

impl Decoded {
    /// Whether the encoding of any character in this span of the text was guessed.
    pub fn is_guessed(&self, span: &Range<usize>) -> bool {
        self.guesses.iter().take(span.end).skip(span.start).any(|&is_guessed| is_guessed)
    }

    /// Each line is judged alone, so that one comment from an old editor spoils no label. A line
    /// that is mostly UTF-8 is guessed only at its stray bytes.
    fn push_line(&mut self, line: &[u8]) {
        let chunks = || line.utf8_chunks();
        let stray: usize = chunks().map(|chunk| chunk.invalid().len()).sum();
        let sound = chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
        if stray > 0 && stray > sound.count() {
            return self.push_guess(line);
        }
        for chunk in chunks() {
            self.text.push_str(chunk.valid());
            self.push_guess(chunk.invalid());
        }
    }

    fn push_guess(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if !byte.is_ascii() {
                self.guesses.resize(self.text.len(), false);
                self.guesses.push(true);
            }
            let special = byte.checked_sub(0x80).and_then(|at| WINDOWS_1252.chars().nth(at.into()));
            self.text.push(special.unwrap_or(byte.into()));
        }
    }
}

impl From<&str> for Decoded {
    fn from(text: &str) -> Self {
        Self { text: text.trim_start_matches('\u{feff}').to_owned(), guesses: Vec::new() }
    }
}

/// What to say of a text whose encoding was guessed, as a sentence that lacks its subject.
pub fn guess_warning(text: &str) -> String {
    format!(
        "is not UTF-8; its encoding was guessed to be Windows-1252, which gives {}. Save the file as UTF-8",
        quoted(text)
    )
}
