//! The config on disk, as it last was when it had no mistake.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rd_plot::{Format, Kind};
use serde_json::{Value as Json, json};

use super::document::Toml;
use crate::Failure;
use crate::config::{Config, Inputs, Origin};

pub(super) struct Snapshot {
    pub(super) document: Toml,
    pub(super) beside: PathBuf,
    /// The files that the config names. A request is served from these, and reads no other.
    pub(super) inputs: Inputs,
    /// The figures that have files of their own.
    pub(super) figures: Vec<(String, Kind)>,
    name: String,
}

pub(super) struct Watched {
    path: Option<PathBuf>,
    /// What the last attempt read, whether or not it succeeded.
    inputs: Inputs,
    snapshot: Arc<Snapshot>,
    trouble: Option<Failure>,
    version: u64,
}

impl Snapshot {
    fn read(path: Option<&Path>, inputs: &mut Inputs) -> Result<Self, Failure> {
        let origin = Origin::read(path, inputs)?;
        let config = Config::from_origin(&origin, &[], inputs)?;
        Ok(Self {
            document: Toml::document(&origin.text.text),
            beside: origin.beside,
            inputs: inputs.sealed(),
            figures: config.figures().map(|(name, figure)| (name.into(), figure.kind())).collect(),
            name: origin.name,
        })
    }
}

impl Watched {
    pub(super) fn new(path: Option<PathBuf>) -> Result<Self, Failure> {
        let mut inputs = Inputs::default();
        let snapshot = Arc::new(Snapshot::read(path.as_deref(), &mut inputs)?);
        Ok(Self { path, inputs, snapshot, trouble: None, version: 0 })
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshot.clone()
    }

    /// Reads the config again if it or one of its files has changed, and lists its figures.
    pub(super) fn refreshed_listing(&mut self) -> Json {
        if self.inputs.refresh() {
            self.inputs = Inputs::default();
            self.trouble = match Snapshot::read(self.path.as_deref(), &mut self.inputs) {
                Ok(snapshot) => {
                    (self.snapshot, self.version) = (Arc::new(snapshot), self.version + 1);
                    None
                }
                Err(failure) => Some(failure),
            };
        }
        let figures = self.snapshot.figures.iter();
        let figures =
            figures.map(|(name, kind)| json!({ "name": name, "summary": kind.summary() }));
        json!({
            "version": self.version,
            "name": self.snapshot.name,
            "figures": figures.collect::<Vec<_>>(),
            "formats": Format::NAMES,
            "trouble": self.trouble.as_ref().map(Failure::to_string),
        })
    }
}
