//! Where things are in the checkout, and how to run things in it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use crate::Result;

pub(crate) struct Checkout {
    pub(crate) root: PathBuf,
}

impl Checkout {
    pub(crate) fn find() -> Self {
        // Cargo's value at run time is right even if the checkout has moved since it was built.
        let mut root = PathBuf::from(
            env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()),
        );
        root.pop();
        Self { root }
    }

    /// A path in the checkout, as short as it can be from where the user stands.
    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        let path = self.root.join(relative);
        let short =
            env::current_dir().ok().and_then(|here| Some(path.strip_prefix(here).ok()?.to_owned()));
        short.filter(|short| short != Path::new("")).unwrap_or(path)
    }

    pub(crate) fn rdfig(
        &self,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> ExitCode {
        rdfig::run(
            arguments,
            &rdfig::Defaults::project(
                "cargo xtask",
                &self.path("config/paper.toml"),
                &self.path("figures"),
            ),
        )
    }

    /// `arguments` are separated by spaces.
    pub(crate) fn cargo(&self, arguments: &str) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args(arguments.split(' ')).current_dir(&self.root);
        command
    }

    /// Cargo's target directory, wherever it has been put.
    pub(crate) fn target(&self) -> Result<PathBuf> {
        Ok(env::current_exe()?
            .ancestors()
            .nth(2)
            .ok_or("xtask is not in a target directory")?
            .to_owned())
    }
}

pub(crate) fn execute(command: &mut Command) -> Result {
    let words: Vec<_> = [command.get_program()]
        .into_iter()
        .chain(command.get_args())
        .map(|word| word.to_string_lossy())
        .collect();
    let shown = words.join(" ");
    let status = command.status().map_err(|error| format!("cannot run `{shown}`: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("`{shown}` failed: {status}").into()) }
}

/// A new, empty directory, which is removed when this is dropped.
pub(crate) struct Scratch(pub(crate) PathBuf);

impl Scratch {
    pub(crate) fn new(purpose: &str) -> Result<Self> {
        let path = env::temp_dir().join(format!("rdfig-{purpose}-{}", std::process::id()));
        fs::create_dir(&path)
            .map_err(|error| format!("cannot make {}: {error}", path.display()))?;
        Ok(Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // The system clears what is left.
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// The files of a directory with this extension, in order.
pub(crate) fn files_in(directory: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(directory)
        .map_err(|error| format!("cannot read {}: {error}", directory.display()))?;
    let mut files: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    files.sort();
    Ok(files)
}
