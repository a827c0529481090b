//! The record in an output directory of the files that rdfig wrote there: for which config, under
//! which name, and with which content. It is the only evidence on which a file is removed, or
//! replaced without a copy.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use super::{disk, names};

pub(super) const FILE: &str = ".rdfig-files";
const HEADING: &str = "\
# The files that rdfig wrote here for each config, with their checksums. Keep it with them.
";

/// Who a file was written for.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    /// The path of a config from the output directory, which is the same in every clone.
    Config(String),
    /// Any config may take over these files, since none is lost by that.
    BuiltIn,
    /// The unknown config whose gallery an earlier release wrote, which kept no record.
    Gallery,
    /// An earlier release wrote it without a gallery, or else it is a copy of such a file. It may
    /// be replaced by a figure of its name, but is never removed.
    Unlisted,
}

impl Owner {
    /// The owner of what is written for `config` into `directory`.
    pub(super) fn of(config: Option<&Path>, directory: &Path) -> Self {
        let Some(config) = config else { return Self::BuiltIn };
        let folder = disk::resolve(config.parent().unwrap_or(Path::new("")));
        let [from, to] =
            [disk::resolve(directory), folder.join(config.file_name().unwrap_or_default())];
        let common = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
        let up =
            from.components().skip(common).filter(|_| common > 0).map(|_| Component::ParentDir);
        let path: PathBuf = up.chain(to.components().skip(common)).collect();
        Self::Config(path.to_string_lossy().replace('\\', "/").replace(char::is_control, " "))
    }

    fn heading(&self) -> String {
        match self {
            Self::Config(path) => format!("config {path}"),
            Self::BuiltIn => "built-in config".into(),
            Self::Gallery => "earlier release".into(),
            Self::Unlisted => "earlier release, without a gallery".into(),
        }
    }

    fn from_heading(line: &str) -> Option<Self> {
        let config = line.strip_prefix("config ").map(|path| Self::Config(path.into()));
        let mut others = [Self::BuiltIn, Self::Gallery, Self::Unlisted].into_iter();
        config.or_else(|| others.find(|owner| owner.heading() == line))
    }

    /// What a message calls it.
    pub(super) fn describe(&self, directory: &Path) -> String {
        match self {
            Self::Config(path) => {
                let (path, here) =
                    (disk::resolve(&directory.join(path)), disk::resolve(Path::new("")));
                path.strip_prefix(here).unwrap_or(&path).display().to_string()
            }
            Self::BuiltIn => "the built-in config".into(),
            Self::Gallery | Self::Unlisted => "another config".into(),
        }
    }
}

/// A checksum of a file's content, whichever line ends a checkout gave it: FNV-1a of 64 bits.
pub(super) fn checksum(bytes: &[u8]) -> u64 {
    let content = bytes.iter().filter(|&&byte| byte != b'\r');
    content.fold(0xcbf2_9ce4_8422_2325, |sum, &byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) owner: Owner,
    pub(super) file: String,
    pub(super) checksum: u64,
}

/// A file may have several entries, as after a merge in git that kept both sides.
#[derive(Debug, Default, Clone, PartialEq)]
pub(super) struct Record(pub(super) BTreeSet<Entry>);

impl Record {
    /// Lines that mean nothing, such as git's conflict markers, are skipped.
    pub(super) fn parse(text: &str) -> Self {
        let (mut record, mut owner) = (Self::default(), None);
        for line in text.lines() {
            owner = Owner::from_heading(line).or(owner);
            let entry = line.split_once("  ").and_then(|(checksum, file)| {
                // Whatever a record says, nothing outside its directory is ever removed.
                let is_plain = !file.starts_with('.') && !file.contains(['/', '\\', ':']);
                let checksum = u64::from_str_radix(checksum, 16).ok().filter(|_| is_plain)?;
                Some(Entry { owner: owner.clone()?, file: file.into(), checksum })
            });
            record.0.extend(entry);
        }
        record
    }

    pub(super) fn text(&self) -> String {
        let (mut text, mut last) = (HEADING.to_owned(), None);
        for Entry { owner, file, checksum } in &self.0 {
            if last.replace(owner) != Some(owner) {
                text += &format!("\n{}\n", owner.heading());
            }
            text += &format!("{checksum:016x}  {file}\n");
        }
        text
    }

    pub(super) fn files_of(&self, owner: &Owner) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(move |entry| entry.owner == *owner)
    }

    /// Those for whom a file of this name was written; or, given a checksum, this very file. The
    /// name may differ in case, which some file systems ignore.
    pub(super) fn owners(&self, file: &str, checksum: Option<u64>) -> Vec<&Owner> {
        let is_it = |entry: &&Entry| {
            entry.file.eq_ignore_ascii_case(file)
                && checksum.is_none_or(|sum| sum == entry.checksum)
        };
        self.0.iter().filter(is_it).map(|entry| &entry.owner).collect()
    }

    /// Gives `heir` the files of the built-in config, and those of a config that it seems to be: one
    /// that cannot be found any more, and most of whose figures are among `figures`.
    pub(super) fn inherit(&mut self, heir: &Owner, figures: &BTreeSet<&str>, directory: &Path) {
        let is_earlier_self = |owner: &Owner| {
            let names = self.files_of(owner).filter_map(|entry| names::figure_of(&entry.file));
            let names: BTreeSet<&str> = names.collect();
            names.is_empty() || 2 * names.intersection(figures).count() > names.len()
        };
        let owners: BTreeSet<&Owner> = self.0.iter().map(|entry| &entry.owner).collect();
        let bequeaths = |owner: &&Owner| match owner {
            Owner::BuiltIn => true,
            Owner::Config(path) => !directory.join(path).is_file() && is_earlier_self(owner),
            Owner::Gallery => is_earlier_self(owner),
            Owner::Unlisted => false,
        };
        let gone: Vec<Owner> = owners.into_iter().filter(bequeaths).cloned().collect();
        let handed_on = |entry: Entry| match gone.contains(&entry.owner) {
            true => Entry { owner: heir.clone(), ..entry },
            false => entry,
        };
        self.0 = std::mem::take(&mut self.0).into_iter().map(handed_on).collect();
    }
}
