//! The config on disk, as it last was when it had no mistake.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rd_plot::{Figure, Format, Kind};
use serde_json::{Value as Json, json};
use toml_edit::Item;

use super::document;
use crate::Failure;
use crate::config::{Config, Inputs, Origin};

pub(super) struct Snapshot {
    pub(super) document: Item,
    pub(super) beside: PathBuf,
    /// The files that the config names. A request is served from these, and reads no other.
    pub(super) inputs: Inputs,
    /// The figures that have files of their own.
    figures: Vec<(String, Kind)>,
    /// Those that are only parts of others.
    parts: Vec<(String, Kind)>,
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
        let kinds = |figures: &[(String, Figure)]| {
            figures.iter().map(|(name, figure)| (name.clone(), figure.kind())).collect()
        };
        Ok(Self {
            document: document::parse(&origin.text.text).map_err(Failure::usage)?,
            beside: origin.beside,
            inputs: inputs.sealed(),
            figures: kinds(&config.figures),
            parts: kinds(&config.unwritten),
            name: origin.name,
        })
    }

    pub(super) fn kind(&self, name: &str) -> Option<Kind> {
        self.figures
            .iter()
            .chain(&self.parts)
            .find(|figure| figure.0 == name)
            .map(|figure| figure.1)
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
        let entry = |name: &str, kind: Kind| json!({ "name": name, "summary": kind.summary() });
        let Snapshot { figures, parts, name, .. } = &*self.snapshot;
        json!({
            // A server that is started again may have another config.
            "version": format!("{}.{}", std::process::id(), self.version),
            "name": name,
            "figures": figures.iter().map(|(name, kind)| entry(name, *kind)).collect::<Vec<_>>(),
            "parts": parts.iter().map(|part| &part.0).collect::<Vec<_>>(),
            "kinds": Kind::ALL.iter().map(|&kind| entry(kind.name(), kind)).collect::<Vec<_>>(),
            "formats": Format::NAMES,
            "trouble": self.trouble.as_ref().map(Failure::to_string),
        })
    }
}
