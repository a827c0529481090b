//! Files and numbers as people save and type them. Every error is a sentence for the user.
//!
//! This is a part of the `rdfig` command, and no other program should depend on it. It depends on
//! no other crate of rdfig, so that its tests and fuzz targets build quickly.

pub mod bits;
mod cell;
pub mod data;
pub mod matrix;
pub mod number;
mod table;
pub mod text;

pub use cell::DecimalMark;
pub use table::Separator;

use number::shown;

/// The largest size of a number in a file.
pub const LARGEST: f64 = 1e100;

/// A pmf may miss 1 by this much and be put right: 0.33 three times, but no further.
const ROUNDING: f64 = 0.0101;

/// Scales a pmf to sum to 1, with a note if that was visible. The error and the note are
/// sentences whose subject is the pmf.
pub fn normalise(pmf: &[f64]) -> Result<(Vec<f64>, Option<String>), String> {
    if let Some(at) = pmf.iter().position(|p| !(p.is_finite() && *p >= 0.0)) {
        return Err(format!(
            "has {} as entry {}; a probability is from 0 to 1",
            shown(pmf[at]),
            at + 1
        ));
    }
    let sum: f64 = pmf.iter().sum();
    let shown = shown(sum);
    if (sum - 1.0).abs() > ROUNDING {
        let fix = if (sum - 100.0).abs() < 1.01 {
            "; if these are percentages, divide each by 100"
        } else {
            ""
        };
        return Err(format!("sums to {shown}, but must sum to 1{fix}"));
    }
    let note = ((sum - 1.0).abs() > 1e-9)
        .then(|| format!("sums to {shown}, and was normalised to sum to 1"));
    Ok((pmf.iter().map(|p| p / sum).collect(), note))
}

/// The candidate most like `word`, as a question, if one is like it at all.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let abbreviates =
            !word.is_empty() && (candidate.starts_with(&word) || word.starts_with(&candidate));
        strsim::normalized_damerau_levenshtein(&word, &candidate).max(if abbreviates {
            0.5
        } else {
            0.0
        })
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    let (score, nearest) = scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    (score >= 0.45).then(|| format!("did you mean `{nearest}`?"))
}

/// A user's word, short and printable, for a message.
pub fn quoted(word: &str) -> String {
    let shown: String = word
        .chars()
        .take(80)
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect();
    format!("`{shown}{}`", if word.chars().count() > 80 { "…" } else { "" })
}
