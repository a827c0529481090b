//! A config whose text, files, tables and parts a program may hold in memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rd_input::data::DataFile;
use rd_plot::Figure;

use super::{Config, Inputs, Origin, keys};
use crate::Failure;

/// What a config finds without going to the disk.
#[derive(Default)]
pub struct Memory {
    /// The content of these paths. Reading a config adds each other file that it names.
    pub files: Vec<(PathBuf, Arc<Vec<u8>>)>,
    /// Tables, which a series' `data` finds by their names.
    pub tables: Vec<DataFile>,
    /// Checked figures, which stand in for the config's figures of the same names.
    pub figures: Vec<(String, Figure)>,
}

impl Memory {
    /// Checks the config in a file.
    pub fn load(&mut self, path: &Path) -> Result<Config, Failure> {
        self.check(|inputs| Origin::read(Some(path), inputs))
    }

    /// Checks the text of a config. Its paths start from the working directory.
    pub fn parse(&mut self, text: &str) -> Result<Config, Failure> {
        self.check(|_| Ok(Origin::text(text, Path::new(""))))
    }

    fn check(
        &mut self,
        origin: impl FnOnce(&mut Inputs) -> Result<Origin, Failure>,
    ) -> Result<Config, Failure> {
        let Self { files, tables, figures } = std::mem::take(self);
        let mut inputs = Inputs::holding(files, tables, figures);
        let config = Config::from_origin(&origin(&mut inputs)?, &[], &mut inputs);
        self.files = inputs.contents().collect();
        config
    }
}

/// Each figure of a config, written or not, with its name and the warnings that concern it.
pub fn every_figure(config: &Config) -> impl Iterator<Item = (&str, &Figure, Vec<&str>)> {
    config.figures.iter().chain(&config.unwritten).map(|(name, figure)| {
        let parts = figure.parts();
        let concerns = |other: &String| other == name || parts.iter().any(|part| part.0 == other);
        let warnings = config.warnings.iter().filter(|it| it.figure.as_ref().is_none_or(concerns));
        (name.as_str(), figure, warnings.map(|warning| warning.message.as_str()).collect())
    })
}

/// The keys of a series that choose a column of its data, starting with `x` and `y`.
pub fn column_keys() -> Vec<&'static str> {
    keys::data()[1..].iter().map(|key| key.name()).collect()
}
