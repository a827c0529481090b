//! From TOML to checked figures. Every mistake is found before anything is drawn.

mod brackets;
mod columns;
mod convert;
mod data;
mod edits;
mod figures;
mod hints;
pub(crate) mod keys;
mod like;
pub(crate) mod memory;
mod names;
mod operand;
mod origin;
mod overrides;
mod parts;
mod report;
mod schema;
mod settings;
mod sources;
mod style;
mod syntax;
mod tree;

use std::path::{Path, PathBuf};

use rd_input::quoted;
use rd_plot::{Drawing, Figure, Format};

pub(crate) use origin::{BUILT_IN, Inputs, Origin};
pub(crate) use report::Warning;
pub(crate) use schema::schema;

use crate::Failure;
use report::Report;
use tree::Node;

/// A checked config: figures that are ready to draw, and where and how to write them.
#[derive(Debug, Clone)]
pub struct Config {
    pub(crate) directory: Option<PathBuf>,
    pub(crate) formats: Vec<Format>,
    pub(crate) dpi: u32,
    pub(crate) figures: Vec<(String, Figure)>,
    /// Those with `write = false`, which are only parts of others.
    pub(crate) unwritten: Vec<(String, Figure)>,
    /// The `[value.NAME]` tables, as figures that have no picture.
    pub(crate) values: Vec<(String, Figure)>,
    pub(crate) warnings: Vec<Warning>,
    /// How each data file was read, after the name of its figure.
    pub(crate) readings: Vec<(String, String)>,
    /// Each default that a `--set` gave, with the figures that use it.
    pub(crate) set_defaults: Vec<(String, Vec<String>)>,
}

impl Config {
    /// The tutorial's figures, from the config that is compiled in.
    pub fn built_in() -> Self {
        Self::read(None, &[], &mut Inputs::default()).expect("the built-in config is valid")
    }

    /// Reads and checks a config file.
    ///
    /// # Errors
    /// Every mistake in it, each with its line.
    pub fn load(path: &Path) -> Result<Self, Failure> {
        Self::read(Some(path), &[], &mut Inputs::default())
    }

    /// Checks the text of a config. The files that it names are looked for in `directory`.
    ///
    /// ```
    /// let failure = rdfig::Config::parse("[figure.bound_gap]\np = 7", ".".as_ref()).unwrap_err();
    /// let mistake = &failure.diagnostics()[0];
    /// assert_eq!((mistake.key(), mistake.line()), (Some("figure.bound_gap.p"), Some(2)));
    /// assert_eq!(mistake.span(), Some(23..24));
    /// ```
    ///
    /// # Errors
    /// Every mistake in it, each with its key and its place.
    pub fn parse(text: &str, directory: &Path) -> Result<Self, Failure> {
        Self::from_origin(&Origin::text(text, directory), &[], &mut Inputs::default())
    }

    /// Each figure that has files of its own, with its name, in the order of the file.
    pub fn figures(&self) -> impl Iterator<Item = (&str, &Figure)> {
        self.figures.iter().map(|(name, figure)| (name.as_str(), figure))
    }

    /// Computes one of its figures, and lays it out.
    ///
    /// # Errors
    /// If it has no such figure, or a solver misses its tolerance.
    pub fn draw(&self, name: &str) -> Result<Drawing, Failure> {
        let found = self.figures().find(|figure| figure.0 == name);
        let missing = || Failure::usage(format!("the config writes no figure {}", quoted(name)));
        found.ok_or_else(missing)?.1.draw().map_err(Failure::failed)
    }

    /// Settings that can be drawn, but were probably not meant.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(|warning| warning.message.as_str())
    }

    /// The output directory, if the config names one.
    pub fn directory(&self) -> Option<&Path> {
        self.directory.as_deref()
    }

    /// The formats to write.
    pub fn formats(&self) -> &[Format] {
        &self.formats
    }

    /// The resolution of a PNG.
    pub fn dpi(&self) -> u32 {
        self.dpi
    }

    /// Reads a file, or else the built-in config, and applies `KEY=VALUE` overrides.
    pub(crate) fn read(
        path: Option<&Path>,
        overrides: &[String],
        inputs: &mut Inputs,
    ) -> Result<Self, Failure> {
        Self::from_origin(&Origin::read(path, inputs)?, overrides, inputs)
    }

    /// The files that the text names are read through `inputs`.
    pub(crate) fn from_origin(
        Origin { name, text, beside }: &Origin,
        overrides: &[String],
        inputs: &mut Inputs,
    ) -> Result<Self, Failure> {
        let mut report = Report::default();
        let Some(mut root) = syntax::parse(&mut report, name, &text.text) else {
            return Err(report.failure(None));
        };
        overrides
            .iter()
            .for_each(|setting| self::overrides::apply(&mut report, &mut root, setting));
        like::resolve(&mut report, &mut root);
        let config = Self::check(&mut report, &root, beside, inputs);
        report.note_guessed_encoding(&root, text);
        if report.has_errors() {
            Err(report.failure(Some(&root)))
        } else {
            Ok(Self { warnings: report.warnings(), ..config })
        }
    }

    fn check(report: &mut Report, root: &Node, beside: &Path, inputs: &mut Inputs) -> Self {
        report.reject_unknown(root, keys::SECTIONS);
        let [output, style, defaults, source, figure, value] =
            keys::SECTIONS.map(|name| root.get(name).filter(|node| report.expect_table(node)));
        let [directory, formats, dpi] = keys::output();
        output.inspect(|output| {
            report.reject_unknown(output, [&directory, &formats, &dpi].map(|key| key.name()))
        });

        let mut setting = |table: Option<&Node>, key: &rd_plot::Key| {
            table
                .and_then(|table| table.get(key.name()))
                .and_then(|node| convert::value(report, key, node))
                .or(key.default().cloned())
        };
        let dpi = setting(output, &dpi).and_then(|value| value.numbers().pop()).unwrap_or_default()
            as u32;
        let style = style::check(report, style);
        let directory =
            output.and_then(|output| convert::path(report, output.get(directory.name())?, beside));
        let formats = output
            .and_then(|output| output.get(formats.name()))
            .map_or(Format::DEFAULT.to_vec(), |node| convert::formats(report, &formats, node));

        let sources = sources::check(report, source, beside, inputs);
        let png_dpi = formats.contains(&Format::Png).then_some(dpi);
        let shared = settings::Shared::new(report, defaults, &sources, style, png_dpi);
        let files = &mut data::DataFiles::new(beside, inputs);
        let [figures, unwritten] = figures::check(report, root, figure, &shared, files);
        let values =
            figures::values(report, value, figure.map(Node::entries).unwrap_or_default(), &shared);
        let set = defaults
            .into_iter()
            .flat_map(Node::entries)
            .filter(|entry| entry.node.place.document > 0);
        let set_defaults =
            set.map(|entry| (entry.key.clone(), report.reach(&entry.node))).collect();
        let (readings, warnings) = (std::mem::take(&mut report.readings), Vec::new());
        Self {
            directory,
            formats,
            dpi,
            figures,
            unwritten,
            values,
            warnings,
            readings,
            set_defaults,
        }
    }
}
