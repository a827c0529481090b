//! Tells a file that rdfig wrote from one of the user's, by what is in it.
//!
//! No list is kept beside the files, so this also holds for a fresh clone or a copied folder.
//! When in doubt a file is the user's: that costs a spare copy, where the other mistake loses work.

use std::path::Path;

use rd_input::text;

use super::{GALLERY, VALUES, values};

/// Nothing that rdfig writes is larger.
const MAX_MEGABYTES: u64 = 512;
/// A text format names its maker within this many bytes of its start.
const HEAD: usize = 300;

/// The content of the file, if rdfig wrote it. Its name says what to look for.
pub(super) fn read_ours(path: &Path) -> Option<Vec<u8>> {
    let name = path.file_name()?.to_str()?;
    // Opening a pipe would wait for a writer.
    let bytes = path.is_file().then(|| text::read(path, MAX_MEGABYTES).ok())??;
    is_ours(name, &bytes).then_some(bytes)
}

fn is_ours(name: &str, bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD)];
    let as_text = |check: fn(&str) -> bool| str::from_utf8(bytes).is_ok_and(check);
    match name.rsplit('.').next().unwrap_or_default() {
        _ if name == GALLERY => after(head, r#"<meta name="generator" content="rdfig">"#).is_some(),
        _ if name == VALUES => as_text(values::is_untouched),
        "csv" => as_text(is_series_table),
        "pdf" => after(bytes, "/Creator (rdfig)").is_some(),
        // A drawing program keeps the description, but writes the opening tag in its own way.
        "svg" => {
            after(head, r#"xlink" role="img""#).is_some()
                && after(bytes, "<desc>").is_some_and(is_description)
        }
        "png" => after(bytes, "iTXtDescription\0\0\0\0\0").is_some_and(is_description),
        _ => ["%%Creator: rdfig", "% Written by rdfig"]
            .iter()
            .any(|mark| after(head, mark).is_some()),
    }
}

/// What follows the first `mark`.
fn after<'a>(bytes: &'a [u8], mark: &str) -> Option<&'a [u8]> {
    let at = bytes.windows(mark.len()).position(|window| window == mark.as_bytes())?;
    Some(&bytes[at + mark.len()..])
}

/// A picture's description starts as "bound_gap in the ieee style" does.
fn is_description(bytes: &[u8]) -> bool {
    let words: Vec<&[u8]> = bytes.splitn(5, |&byte| byte == b' ').collect();
    matches!(words[..], [_, b"in", b"the", _, rest] if rest.starts_with(b"style"))
}

fn is_series_table(text: &str) -> bool {
    let mut lines = text.lines();
    let ends_in_a_point = |line: &str| {
        let numbers = line.rsplit(',').take(2).filter(|cell| cell.parse::<f64>().is_ok());
        numbers.count() == 2
    };
    lines.next() == Some("panel,series,x,y") && lines.all(ends_in_a_point)
}
