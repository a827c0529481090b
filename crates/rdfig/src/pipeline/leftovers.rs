//! The files that remain when a figure is renamed or dropped, or a format is no longer written.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rd_plot::Format;

use super::{GALLERY, VALUES, authorship, gallery};

/// The files in `directory` that rdfig wrote for a figure, other than `wanted` and `inputs`.
///
/// The gallery remembers which figures there were. So a copy that the user keeps under a name of
/// their own is not among these, though it has rdfig's content.
pub(super) fn find(directory: &Path, wanted: &BTreeSet<String>, inputs: &[PathBuf]) -> Vec<String> {
    let page = authorship::read_ours(&directory.join(GALLERY));
    let page = page.as_deref().map(String::from_utf8_lossy);
    let known: Option<BTreeSet<&str>> = page.as_deref().map(|page| gallery::names(page).collect());
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    let present: BTreeSet<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    // Where names ignore case, a wanted file may be listed under an earlier spelling.
    let respelt: Vec<&String> =
        wanted.difference(&present).filter(|file| directory.join(file).exists()).collect();
    let is_left = |file: &&String| {
        let Some((name, extension)) = file.rsplit_once('.') else { return false };
        let path = directory.join(file);
        *file != VALUES
            && Format::ALL.iter().any(|format| format.extension() == extension)
            && known.as_ref().is_none_or(|known| known.contains(name))
            && !respelt.iter().any(|wanted| wanted.eq_ignore_ascii_case(file))
            && !path.canonicalize().is_ok_and(|path| inputs.contains(&path))
            && authorship::read_ours(&path).is_some()
    };
    present.difference(wanted).filter(is_left).cloned().collect()
}
