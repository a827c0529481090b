use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What an output directory knows of its own files.
pub(crate) const RECORD: &str = ".rdfig-files";

/// An empty directory to work in.
pub(crate) struct Desk(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// A file of the checkout. Its config and its figures are the user's to change, so no test may
/// depend on them.
pub(crate) fn repository(path: &str) -> PathBuf {
    assert!(path != "config/paper.toml" && !path.starts_with("figures"), "{path} is the user's");
    // Cargo's value at run time is right even if the checkout has been copied since it was built.
    let package =
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&package).join("../..").join(path)
}

/// A file that is frozen as the last release had it.
pub(crate) fn released(file: &str) -> PathBuf {
    repository("crates/rdfig/tests/released").join(file)
}

pub(crate) fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

impl Desk {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with_config(config: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write("rdfig.toml", config);
        desk
    }

    pub(crate) fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub(crate) fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), bytes).unwrap();
    }

    pub(crate) fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap_or_default()
    }

    /// The files of a directory, but for its record.
    pub(crate) fn files(&self, directory: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(directory)).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name() != RECORD)
            .map(|entry| {
                (
                    entry.file_name().into_string().unwrap(),
                    fs::read(entry.path()).unwrap_or_default(),
                )
            })
            .collect()
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rdfig"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path()).env("NO_COLOR", "1");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn succeed(&self, line: &str) -> Run {
        let run = self.run(line);
        assert_eq!(run.code, 0, "{line}: {}", run.stderr);
        run
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&format!("{line} --json")).stdout).unwrap()
    }

    /// The command must exit with 2, say each of `causes`, and write no figure.
    #[track_caller]
    pub(crate) fn refuse(&self, line: &str, causes: &[&str]) {
        let run = self.run(line);
        assert!(
            run.code == 2 && causes.iter().all(|cause| run.stderr.contains(cause)),
            "{line}: {causes:?} in\n{}",
            run.stderr
        );
        assert!(!self.path("figures").exists());
    }
}
