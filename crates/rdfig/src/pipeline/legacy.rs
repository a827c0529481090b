//! Makes a record for a directory that has none, as those of the first releases have not.
//!
//! There, a file is known only by its content and by the gallery. When in doubt it is the user's:
//! that costs a spare copy, where the other mistake loses work.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::disk;
use super::names::{self, GALLERY, VALUES};
use super::record::{Entry, Owner, Record, checksum};

/// A text format names its maker within this many bytes of its start.
const HEAD: usize = 300;

pub(super) fn record(directory: &Path) -> Record {
    let read_ours =
        |file: &str| disk::read(&directory.join(file)).filter(|bytes| is_ours(file, bytes));
    let page = read_ours(GALLERY).map(|page| String::from_utf8_lossy(&page).into_owned());
    let listed: Option<BTreeSet<&str>> = page.as_deref().map(|page| figures_in(page).collect());
    let entry = |file: String| {
        let owner = match (names::figure_of(&file), &listed) {
            (Some(_), None) => Owner::Unlisted,
            (Some(name), Some(listed)) if listed.contains(name) => Owner::Gallery,
            (None, _) if file == GALLERY || file == VALUES => Owner::Gallery,
            _ => return None,
        };
        Some(Entry { owner, checksum: checksum(&read_ours(&file)?), file })
    };
    let files = fs::read_dir(directory).into_iter().flatten().flatten();
    let mut entries: BTreeSet<Entry> =
        files.filter_map(|file| entry(file.file_name().into_string().ok()?)).collect();
    // Anyone can write our CSV's header, so a table needs a picture or the gallery to vouch for it.
    let pictures = entries.iter().filter(|entry| !entry.file.ends_with(".csv"));
    let vouched: BTreeSet<String> =
        pictures.filter_map(|entry| Some(names::figure_of(&entry.file)?.to_owned())).collect();
    entries.retain(|entry| {
        entry.owner == Owner::Gallery
            || names::figure_of(&entry.file).is_some_and(|name| vouched.contains(name))
    });
    Record(entries)
}

/// The figures that a gallery shows, and those whose leftover files it remembers.
fn figures_in(page: &str) -> impl Iterator<Item = &str> {
    let starts = page.lines().filter_map(|line| {
        line.strip_prefix("<section id=\"").or_else(|| line.strip_prefix("<!-- left over: "))
    });
    starts.filter_map(|rest| rest.split(['"', '.']).next())
}

fn is_ours(name: &str, bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD)];
    let as_text = |check: fn(&str) -> bool| str::from_utf8(bytes).is_ok_and(check);
    match name.rsplit('.').next().unwrap_or_default() {
        _ if name == GALLERY => after(head, r#"<meta name="generator" content="rdfig">"#).is_some(),
        _ if name == VALUES => as_text(is_values),
        "csv" => as_text(is_series_table),
        "pdf" => is_our_pdf(bytes),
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

/// Whether it has no line of the user's among its values.
fn is_values(text: &str) -> bool {
    let mut values = text.lines().skip_while(|line| !line.is_empty());
    text.starts_with("% Written by rdfig; do not edit.")
        && values.all(|line| line.is_empty() || line.starts_with("\\rdset"))
}

/// A document that includes one of our figures names its creator too, but does not begin as ours
/// do. One that was annotated has a second trailer.
fn is_our_pdf(bytes: &[u8]) -> bool {
    let start = b"\n%\x80\x80\x80\x80\n\n1 0 obj\n<<\n  /Type /Catalog\n";
    bytes.get("%PDF-1.4".len()..).is_some_and(|rest| rest.starts_with(start))
        && after(bytes, "\n  /Creator (rdfig)\n").is_some()
        && after(bytes, "\nstartxref").is_some_and(|rest| after(rest, "startxref").is_none())
}
