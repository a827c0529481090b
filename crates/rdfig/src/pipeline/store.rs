//! The output directory. A file in it is always whole: the old one or the new one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Marks the only files that are ever removed.
const TEMPORARY: &str = ".rdfig-tmp";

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
    /// Keeps a second run from sweeping away this one's temporary files.
    _lock: Option<File>,
}

impl Store {
    pub(super) fn for_checking(directory: &Path) -> Self {
        Self { directory: directory.to_owned(), writes: false, _lock: None }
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
        Ok(Self { directory: directory.to_owned(), writes: true, _lock: lock })
    }

    pub(super) fn has(&self, file: &str) -> bool {
        self.directory.join(file).is_file()
    }

    /// Writes a file unless it already has these bytes. A check writes nothing, and lets `agrees`
    /// forgive a difference.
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
            replace(&path, bytes)?;
        }
        Ok(state)
    }
}

/// Writes beside the file and renames over it, which is atomic.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let temporary = path.with_file_name(format!(".{name}.{}{TEMPORARY}", std::process::id()));
    let write = || {
        File::create_new(&temporary)?.write_all(bytes)?;
        fs::rename(&temporary, path)
    };
    write().map_err(|error| {
        let _ = fs::remove_file(&temporary);
        format!("cannot write {}: {error}", path.display())
    })
}
