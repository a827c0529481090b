//! What a figure, a value or a source may be called.

use rd_input::quoted;

use super::report::Report;
use super::tree::Entry;

const MAX_NAME: usize = 64;

/// A name becomes a file name and a LaTeX key, so it must be plain on every system.
pub(super) fn check_name(report: &mut Report, entry: &Entry) -> bool {
    let name = entry.key.to_ascii_lowercase();
    let numbered_port = name.len() == 4
        && name.ends_with(|c: char| c.is_ascii_digit())
        && (name.starts_with("com") || name.starts_with("lpt"));
    let fault = if name.is_empty()
        || name.starts_with('-')
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
    {
        "may hold only the letters A to Z, digits, `_` and `-`, and must not start with `-`".into()
    } else if name.len() > MAX_NAME {
        format!("is too long; the limit is {MAX_NAME} characters")
    } else if numbered_port || ["con", "prn", "aux", "nul"].contains(&name.as_str()) {
        "is reserved for a device on Windows".into()
    } else {
        return true;
    };
    report.error(entry.place.clone(), format!("the name {} {fault}", quoted(&entry.key)), None);
    false
}
