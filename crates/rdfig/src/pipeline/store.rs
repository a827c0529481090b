//! The output directory. A file in it is always whole: the old one or the new one.

use std::fs::{self, File};
use std::io::ErrorKind::{AlreadyExists, InvalidInput, Unsupported};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::authorship;

/// Ends the name of a file that is still being written.
const TEMPORARY: &str = ".rdfig-tmp";
/// As many as Linux follows before it calls them a loop.
const MAX_LINKS: usize = 40;

/// How a file was found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum State {
    Current,
    Stale,
    Missing,
}

pub(super) struct Store {
    directory: PathBuf,
    writes: bool,
    /// Each file of the user's that was in the way, with the path of its copy.
    kept: Mutex<Vec<(PathBuf, PathBuf)>>,
    /// Keeps a second run from sweeping away this one's temporary files.
    _lock: Option<File>,
}

impl Store {
    pub(super) fn for_checking(directory: &Path) -> Self {
        Self { directory: directory.to_owned(), writes: false, kept: Mutex::default(), _lock: None }
    }

    /// Makes the directory, and sweeps away what a killed run left in it.
    pub(super) fn for_writing(directory: &Path) -> Result<Self, String> {
        let unusable =
            |error: io::Error| format!("cannot use the directory {}: {error}", directory.display());
        fs::create_dir_all(directory).map_err(unusable)?;
        // Not every system can lock a directory; the files are whole without it.
        let lock = File::open(directory).ok().filter(|handle| handle.lock().is_ok());
        for entry in fs::read_dir(directory).map_err(unusable)?.flatten() {
            if entry
                .file_name()
                .to_str()
                .is_some_and(|name| name.starts_with('.') && name.ends_with(TEMPORARY))
            {
                // One that cannot be removed does no harm.
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(Self {
            directory: directory.to_owned(),
            writes: true,
            kept: Mutex::default(),
            _lock: lock,
        })
    }

    pub(super) fn has(&self, file: &str) -> bool {
        self.directory.join(file).is_file()
    }

    pub(super) fn remove(&self, file: &str) -> Result<(), String> {
        let path = self.directory.join(file);
        fs::remove_file(&path).map_err(|error| format!("cannot remove {}: {error}", path.display()))
    }

    /// The user's files that have been copied since this was last asked, each with its copy.
    pub(super) fn take_kept(&self) -> Vec<(PathBuf, PathBuf)> {
        let mut kept =
            self.kept.lock().map(|mut kept| std::mem::take(&mut *kept)).unwrap_or_default();
        kept.sort();
        kept
    }

    /// Writes a file unless it already has these bytes; one that rdfig did not write is copied
    /// first. A check writes nothing, and lets `agrees` forgive a difference.
    pub(super) fn put(
        &self,
        file: &str,
        bytes: &[u8],
        agrees: impl FnOnce(&[u8]) -> bool,
    ) -> Result<State, String> {
        let path = self.directory.join(file);
        let comparable = fs::metadata(&path)
            .is_ok_and(|found| found.is_file() && found.len() <= 2 * bytes.len() as u64);
        let state = match comparable.then(|| fs::read(&path)) {
            Some(Ok(stored)) if stored == bytes || (!self.writes && agrees(&stored)) => {
                State::Current
            }
            _ if path.exists() => State::Stale,
            _ => State::Missing,
        };
        if self.writes && state != State::Current {
            let has_content = path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
            if has_content && authorship::read_ours(&path).is_none() {
                let copy = keep(&path).map_err(|error| {
                    format!(
                        "cannot keep a copy of {}, so it was left as it is: {error}",
                        path.display()
                    )
                })?;
                if let Ok(mut kept) = self.kept.lock() {
                    kept.push((path.clone(), copy));
                }
            }
            replace(&path, bytes)?;
        }
        Ok(state)
    }
}

/// Copies a file to `NAME.orig`, or if that is taken to `NAME.orig.2`, and so on.
fn keep(path: &Path) -> io::Result<PathBuf> {
    let mut original = File::open(path)?;
    let mut number = 1;
    loop {
        let suffix = if number == 1 { "orig".into() } else { format!("orig.{number}") };
        let copy = path.with_added_extension(suffix);
        match create(&copy, path, |file| io::copy(&mut original, file).map(drop)) {
            Err(error) if error.kind() == AlreadyExists => number += 1,
            outcome => return outcome.map(|()| copy),
        }
    }
}

/// Writes beside the file and renames over it, which is atomic. A link stays a link, and the file
/// that it leads to is replaced. A pipe or a device is written through.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let write = || {
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return fs::write(path, bytes);
        }
        let target = follow_links(path)?;
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let temporary = target.with_file_name(format!(".{name}.{}{TEMPORARY}", std::process::id()));
        create(&temporary, &target, |file| file.write_all(bytes))?;
        fs::rename(&temporary, &target).inspect_err(|_| {
            let _ = fs::remove_file(&temporary);
        })
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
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
        Err(error) if matches!(error.kind(), Unsupported | InvalidInput) => Ok(()),
        outcome => outcome,
    });
    written.inspect_err(|_| {
        let _ = fs::remove_file(path);
    })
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
