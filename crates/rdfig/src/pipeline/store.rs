//! The output directory, as one config sees it: which files are its own, and which are in its way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::record::{self, Entry, Owner, Record, checksum};
use super::{disk, legacy};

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
    owner: Owner,
    /// As it was before this run.
    record: Record,
    changes: Mutex<Changes>,
    _lock: Option<File>,
}

#[derive(Default)]
struct Changes {
    /// The checksum of each file that is now this config's.
    files: BTreeMap<String, u64>,
    /// One for each file that was in the way, and has been copied.
    warnings: Vec<String>,
}

impl Store {
    /// `figures` are the names of all the config's figures and their steps. Unless the store `writes`, it only checks.
    pub(super) fn open(
        directory: &Path,
        config: Option<&Path>,
        figures: &BTreeSet<&str>,
        writes: bool,
    ) -> Result<Self, String> {
        let lock = writes.then(|| disk::occupy(directory)).transpose();
        let lock = lock.map_err(|error| {
            format!("cannot use the directory {}: {error}", directory.display())
        })?;
        let mut record = match disk::read(&directory.join(record::FILE)) {
            Some(bytes) => Record::parse(&String::from_utf8_lossy(&bytes)),
            None => legacy::record(directory),
        };
        let owner = Owner::of(config, directory);
        record.inherit(&owner, figures, directory);
        let (directory, changes) = (directory.to_owned(), Mutex::default());
        Ok(Self { directory, writes, owner, record, changes, _lock: lock.flatten() })
    }

    pub(super) fn has(&self, file: &str) -> bool {
        self.directory.join(file).is_file()
    }

    fn is_free(&self, owner: &Owner) -> bool {
        *owner == self.owner || *owner == Owner::Unlisted
    }

    /// What a message calls the other config whose file this is, if it is another's.
    pub(super) fn other_owner(&self, file: &str) -> Option<String> {
        let owners = self.record.owners(file, None);
        let is_taken = self.has(file) && !owners.iter().any(|owner| self.is_free(owner));
        owners.first().filter(|_| is_taken).map(|owner| owner.describe(&self.directory))
    }

    /// Writes a file unless it already has these bytes. What it replaces is copied first, unless
    /// rdfig wrote just that for this config. A check writes nothing, and lets `agrees` forgive a
    /// difference.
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
        if !self.writes {
            return Ok(state);
        }
        let (sum, mut owners) = (checksum(bytes), Vec::new());
        let is_ours = |stored: &[u8]| {
            let stored = checksum(stored);
            owners = self.record.owners(file, Some(stored));
            stored == sum || owners.iter().any(|owner| self.is_free(owner))
        };
        let copy = match state {
            State::Current => None,
            _ => disk::replace_or_keep(&path, bytes, is_ours)?,
        };
        let warning = copy.map(|copy| {
            let why = match owners.first() {
                Some(owner) => format!("was written for {}", owner.describe(&self.directory)),
                None if self.record.owners(file, None).is_empty() => {
                    "is not on record as rdfig's".into()
                }
                None => "has been changed since rdfig wrote it".into(),
            };
            format!("{} {why}, so it is kept as {}", path.display(), copy.display())
        });
        if let Ok(mut changes) = self.changes.lock() {
            changes.files.insert(file.into(), sum);
            changes.warnings.extend(warning);
        }
        Ok(state)
    }

    /// The files that were written for this config alone, are still as they were written, and are
    /// neither `wanted` nor among the config's `inputs`.
    pub(super) fn leftovers(&self, wanted: &BTreeSet<String>, inputs: &[PathBuf]) -> Vec<String> {
        let entries = fs::read_dir(&self.directory).into_iter().flatten().flatten();
        let present: BTreeSet<String> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        // Where names ignore case, a wanted file may be listed under an earlier spelling.
        let respelt: Vec<&String> =
            wanted.difference(&present).filter(|file| self.has(file)).collect();
        let is_left = |file: &&String| {
            let path = self.directory.join(file);
            let is_unchanged = |entry: &Entry| {
                entry.file == **file
                    && disk::read(&path).is_some_and(|bytes| checksum(&bytes) == entry.checksum)
            };
            self.record.owners(file, None).iter().all(|owner| **owner == self.owner)
                && self.record.files_of(&self.owner).any(is_unchanged)
                && !respelt.iter().any(|wanted| wanted.eq_ignore_ascii_case(file))
                && !path.canonicalize().is_ok_and(|path| inputs.contains(&path))
        };
        present.difference(wanted).filter(is_left).cloned().collect()
    }

    pub(super) fn remove(&self, file: &str) -> Result<(), String> {
        disk::remove(&self.directory.join(file))
    }

    /// Tells of each file that has been copied since this was last asked.
    pub(super) fn take_warnings(&self) -> Vec<String> {
        let taken = self.changes.lock().map(|mut changes| std::mem::take(&mut changes.warnings));
        let mut warnings = taken.unwrap_or_default();
        warnings.sort();
        warnings
    }

    /// Brings the record up to date.
    pub(super) fn close(self) -> Result<(), String> {
        let written = self.changes.into_inner().unwrap_or_default().files;
        let still_holds = |entry: &Entry| match written.get(&entry.file) {
            // Two configs may make the same file.
            Some(&checksum) => entry.checksum == checksum && entry.owner != Owner::Unlisted,
            None => self.directory.join(&entry.file).is_file(),
        };
        let mut record = Record(self.record.0.into_iter().filter(still_holds).collect());
        let owner = self.owner;
        record.0.extend(written.into_iter().map(|(file, checksum)| Entry {
            owner: owner.clone(),
            file,
            checksum,
        }));
        let (path, text) = (self.directory.join(record::FILE), record.text());
        if !self.writes
            || record.0.is_empty()
            || disk::read(&path).as_deref() == Some(text.as_bytes())
        {
            return Ok(());
        }
        disk::replace(&path, text.as_bytes())
    }
}
