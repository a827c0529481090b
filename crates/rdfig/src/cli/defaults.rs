use std::path::{Path, PathBuf};

/// The config that an installed `rdfig` looks for.
pub(super) const LOCAL_CONFIG: &str = "rdfig.toml";

/// Where a run looks and writes when the command line does not say.
#[derive(Debug, Clone)]
pub struct Defaults {
    pub(super) program: String,
    pub(super) config: Option<PathBuf>,
    pub(super) out: PathBuf,
}

impl Defaults {
    /// `./rdfig.toml` if there is one, or else the built-in config, and `./figures`.
    pub fn installed() -> Self {
        Self { program: "rdfig".into(), config: None, out: "figures".into() }
    }

    /// A project's own config and directory. Messages call the command `program`.
    pub fn project(program: &str, config: &Path, out: &Path) -> Self {
        Self { program: program.into(), config: Some(config.into()), out: out.into() }
    }
}
