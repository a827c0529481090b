//! The text of a config, and the files that it was read from.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rd_input::data::DataFile;
use rd_input::text::{self, Decoded};
use rd_plot::Figure;

use crate::Failure;

/// It is apart from the checkout's `config/paper.toml`, which its user may change at will.
pub(crate) const BUILT_IN: &str = include_str!("../../tutorial.toml");
const MAX_MEGABYTES: u64 = 4;

/// The text of a config, not yet checked.
pub(crate) struct Origin {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: Decoded,
    /// The directory in which the files that it names are looked for.
    pub(crate) beside: PathBuf,
}

impl Origin {
    pub(crate) fn text(text: &str, beside: &Path) -> Self {
        Self { name: "the config".into(), text: text.into(), beside: beside.into() }
    }

    /// A file, or else the built-in config.
    pub(crate) fn read(path: Option<&Path>, inputs: &mut Inputs) -> Result<Self, Failure> {
        let Some(path) = path else {
            return Ok(Self {
                name: "the built-in config".into(),
                ..Self::text(BUILT_IN, Path::new(""))
            });
        };
        let text = inputs.read(path, MAX_MEGABYTES).and_then(|bytes| text::decode(path, &bytes));
        Ok(Self {
            name: path.display().to_string(),
            text: text.map_err(Failure::usage)?,
            beside: path.parent().unwrap_or(Path::new("")).into(),
        })
    }
}

/// The files that a config was read from, each with what was found there.
#[derive(Default)]
pub(crate) struct Inputs {
    files: Vec<Arc<Input>>,
    is_sealed: bool,
    /// Those of a [`Memory`](super::memory::Memory).
    pub(super) tables: Vec<DataFile>,
    pub(super) figures: Vec<(String, Figure)>,
}

struct Input {
    path: PathBuf,
    megabytes: u64,
    content: Result<Arc<Vec<u8>>, String>,
    /// From just before it was read.
    stamp: Option<(u64, SystemTime)>,
}

/// A file's length, and the time of its last change.
fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().and_then(|file| Ok((file.len(), file.modified()?))).ok()
}

impl Input {
    fn read(path: &Path, megabytes: u64) -> Arc<Self> {
        let stamp = stamp(path);
        Arc::new(Self {
            path: path.into(),
            megabytes,
            content: text::read(path, megabytes).map(Arc::new),
            stamp,
        })
    }
}

impl Inputs {
    /// Inputs that have already found these, and need not look for them.
    pub(super) fn holding(
        files: Vec<(PathBuf, Arc<Vec<u8>>)>,
        tables: Vec<DataFile>,
        figures: Vec<(String, Figure)>,
    ) -> Self {
        let held = |(path, bytes)| Input { path, megabytes: 0, content: Ok(bytes), stamp: None };
        let files = files.into_iter().map(held).map(Arc::new).collect();
        Self { files, is_sealed: false, tables, figures }
    }

    /// Each file that could be read, with its content.
    pub(super) fn contents(&self) -> impl Iterator<Item = (PathBuf, Arc<Vec<u8>>)> {
        self.files
            .iter()
            .filter_map(|input| Some((input.path.clone(), input.content.clone().ok()?)))
    }

    /// A file is read once, however often it is named.
    pub(super) fn read(&mut self, path: &Path, megabytes: u64) -> Result<Arc<Vec<u8>>, String> {
        if let Some(known) = self.files.iter().find(|input| input.path == path) {
            return known.content.clone();
        }
        if self.is_sealed {
            return Err(format!("{} is not one of the config's files", path.display()));
        }
        let input = Input::read(path, megabytes);
        self.files.push(input.clone());
        input.content.clone()
    }

    /// A copy that gives these files as they were found, and refuses any other.
    pub(crate) fn sealed(&self) -> Self {
        Self { files: self.files.clone(), is_sealed: true, ..Self::default() }
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|input| input.path.as_path())
    }

    /// Reads the files again, and says whether any has changed.
    pub(crate) fn refresh(&mut self) -> bool {
        let mut changed = false;
        for input in &mut self.files {
            // A long file is not read many times a second while it looks the same.
            if input
                .stamp
                .is_some_and(|known| known.0 > 1 << 20 && Some(known) == stamp(&input.path))
            {
                continue;
            }
            let fresh = Input::read(&input.path, input.megabytes);
            changed |= fresh.content != input.content;
            *input = fresh;
        }
        changed
    }
}
