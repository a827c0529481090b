//! Writing files so that each is always whole, the old one or the new one, on any file system.

use std::fs::{self, File};
use std::io::ErrorKind::{AlreadyExists, InvalidInput, PermissionDenied, Unsupported};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use rd_input::text;

/// Ends the name of a file that is still being written.
const TEMPORARY: &str = ".rdfig-tmp";
/// Is locked in place of a directory that cannot be, as on Windows and NFS.
const LOCK: &str = ".rdfig-lock";
/// Without a lock, a temporary file is taken for a running build's until it is this old.
const ABANDONED: Duration = Duration::from_secs(3600);
/// As many as Linux follows before it calls them a loop.
const MAX_LINKS: usize = 40;
/// Nothing that rdfig writes is larger.
const MAX_MEGABYTES: u64 = 512;
/// The pauses before a file that another program has open is tried again, in milliseconds.
const PAUSES: [u64; 4] = [20, 80, 200, 500];

/// The content of a plain file that rdfig could have written.
pub(super) fn read(path: &Path) -> Option<Vec<u8>> {
    // Opening a pipe would wait for a writer.
    path.is_file().then(|| text::read(path, MAX_MEGABYTES).ok())?
}

/// Where a path leads. Unlike `canonicalize`, this also takes directories that are yet to be made.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let mut resolved = std::env::current_dir().unwrap_or_default();
    for part in Path::new(".").join(path).components() {
        match part {
            Component::ParentDir => drop(resolved.pop()),
            part => resolved.push(part),
        }
        // On Windows a drive alone would resolve to its working directory.
        if !matches!(part, Component::Prefix(_)) {
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    resolved
}

/// Waits until no other run writes to the directory, and sweeps away what a killed run left there.
/// Others wait in turn until the result is dropped.
pub(super) fn occupy(directory: &Path) -> io::Result<Option<File>> {
    fs::create_dir_all(directory)?;
    let lock = locked(File::open(directory)).or_else(|| lock_file(directory));
    for entry in fs::read_dir(directory)?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if name.starts_with('.')
            && name.ends_with(TEMPORARY)
            && (lock.is_some() || age() > Some(ABANDONED))
        {
            // One that cannot be removed does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
    Ok(lock)
}

fn locked(file: io::Result<File>) -> Option<File> {
    file.ok().filter(|file| file.lock().is_ok())
}

fn lock_file(directory: &Path) -> Option<File> {
    locked(File::options().write(true).create(true).truncate(false).open(directory.join(LOCK)))
}

/// Replaces a file. Unless `is_ours` knows its content, it is first copied, and the copy's path is
/// returned.
pub(crate) fn replace_or_keep(
    path: &Path,
    bytes: &[u8],
    is_ours: impl FnOnce(&[u8]) -> bool,
) -> Result<Option<PathBuf>, String> {
    let has_content = path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
    let content = read(path);
    let copy =
        (has_content && !content.as_deref().is_some_and(is_ours)).then(|| keep(path, content));
    let copy = copy.transpose().map_err(|error| {
        format!("cannot keep a copy of {}, so it was left as it is: {error}", path.display())
    })?;
    replace(path, bytes).map(|()| copy)
}

/// Copies a file to `NAME.orig`, or if another file has that name to `NAME.orig.2`, and so on.
fn keep(path: &Path, content: Option<Vec<u8>>) -> io::Result<PathBuf> {
    let mut original = File::open(path)?;
    let mut number = 1;
    loop {
        let suffix = if number == 1 { "orig".into() } else { format!("orig.{number}") };
        let copy = path.with_added_extension(suffix);
        match create(&copy, path, |file| io::copy(&mut original, file).map(drop)) {
            Err(error) if error.kind() != AlreadyExists => return Err(error),
            Err(_) if content.is_none() || copy.is_symlink() || read(&copy) != content => {
                number += 1
            }
            _ => return Ok(copy),
        }
    }
}

/// Writes beside the file and renames over it, which is atomic. A link stays a link, and the file
/// that it leads to is replaced. A pipe or a device is written through.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let write = || {
        // `/dev/stdout` is a link to a plain file when the output is redirected.
        let is_stream = path == Path::new("/dev/stdout") || path.starts_with("/dev/fd");
        if is_stream || path.metadata().is_ok_and(|found| !found.is_file()) {
            return fs::write(path, bytes);
        }
        let target = follow_links(path)?;
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let temporary = target.with_file_name(format!(".{name}.{}{TEMPORARY}", std::process::id()));
        create(&temporary, &target, |file| file.write_all(bytes))?;
        patiently(cfg!(windows), || fs::rename(&temporary, &target)).inspect_err(|_| {
            let _ = fs::remove_file(&temporary);
        })
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

pub(super) fn remove(path: &Path) -> Result<(), String> {
    patiently(cfg!(windows), || fs::remove_file(path))
        .map_err(|error| format!("cannot remove {}: {error}", path.display()))
}

/// Windows refuses to replace or remove a file that is open. A virus scanner soon lets go of it,
/// but a viewer does not.
fn patiently(is_windows: bool, mut act: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_held = |error: &io::Error| {
        is_windows
            && (error.kind() == PermissionDenied || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    for pause in PAUSES {
        match act() {
            Err(error) if is_held(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    act().map_err(|error| match is_held(&error) {
        true => io::Error::other(format!(
            "{error}; if a PDF viewer or a spreadsheet has it open, close it there"
        )),
        false => error,
    })
}

/// Makes a new file, with the permissions of `model` if that exists. It is whole, or not there.
fn create(
    path: &Path,
    model: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    if let Ok(model) = model.metadata() {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(model.permissions());
    }
    // A network disk may report being full only on a sync or on closing, and closing cannot fail
    // in Rust. A file system that has no sync has nothing to report.
    let written = fill(&mut file).and_then(|()| match file.sync_data() {
        Err(error) if lacks_sync(&error) => Ok(()),
        outcome => outcome,
    });
    written.inspect_err(|_| {
        let _ = fs::remove_file(path);
    })
}

/// Whether a sync failed only because the file system has none.
fn lacks_sync(error: &io::Error) -> bool {
    // Rust has no kind for these. On Windows: invalid function, and not supported. Elsewhere:
    // ENOTTY, and the ENOTSUP and EOPNOTSUPP of macOS, which an SMB share gives.
    let codes: &[i32] = if cfg!(windows) { &[1, 50] } else { &[25, 45, 102] };
    matches!(error.kind(), Unsupported | InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_missing_sync_is_no_failure_but_a_full_or_broken_disk_is() {
        let is_forgiven = |code| lacks_sync(&io::Error::from_raw_os_error(code));
        assert_eq!([25, 45, 28, 5].map(is_forgiven), [true, true, false, false]);
    }

    #[test]
    fn a_file_that_is_held_open_is_tried_again_and_then_explained() {
        let held_for = |is_windows: bool, mut tries: i32| {
            patiently(is_windows, || {
                tries -= 1;
                if tries < 0 { Ok(()) } else { Err(PermissionDenied.into()) }
            })
        };
        assert!(held_for(true, 2).is_ok() && held_for(false, 1).is_err());
        assert!(held_for(true, 99).unwrap_err().to_string().contains("viewer"));
    }

    #[test]
    fn a_lock_file_keeps_a_second_run_out() {
        let directory = tempfile::tempdir().unwrap();
        let first = lock_file(directory.path()).unwrap();
        let second = File::open(directory.path().join(LOCK)).unwrap();
        assert!(second.try_lock().is_err());
        drop(first);
        assert!(second.try_lock().is_ok());
    }
}
