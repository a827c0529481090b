use std::path::PathBuf;

use rd_plot::Format;

/// One run, as the command line asked for it.
pub(crate) struct Request {
    /// None is the built-in config.
    pub(crate) config: Option<PathBuf>,
    pub(crate) overrides: Vec<String>,
    /// Empty means all.
    pub(crate) names: Vec<String>,
    pub(crate) out: Option<PathBuf>,
    /// Where the files go if neither `out` nor the config says.
    pub(crate) default_out: PathBuf,
    /// Empty means those of the config.
    pub(crate) formats: Vec<Format>,
    pub(crate) jobs: usize,
    /// For a check, the command that would write the files.
    pub(crate) check: Option<String>,
    /// Whether to remove the files of figures that are gone.
    pub(crate) prune: bool,
    pub(crate) quiet: bool,
}
