//! Configs, and the figures that are drawn from them.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rd_input::data::{DataFile, Values};
use rd_plot::{Cache, Figure, Format, Kind};
use rdfig::bindings::{self, Memory, every_figure};
use rdfig::{Diagnostic, Failure};

use crate::batch::compute;
use crate::grid::floats;
use crate::refusal::Refusal;

/// The longest value that an error repeats.
const LONGEST_QUOTE: usize = 60;

#[pyfunction]
pub(crate) fn column_keys() -> Vec<&'static str> {
    bindings::column_keys()
}

#[pyfunction]
pub(crate) fn keys_of(kind: &str) -> Vec<&'static str> {
    Kind::named(kind).map(Kind::keys).iter().flatten().map(|key| key.name()).collect()
}

/// The text of a config, or its file.
#[derive(FromPyObject)]
enum Origin {
    Text(String),
    File(PathBuf),
}

/// A column of a table: the bytes of an array of floats, or texts.
#[derive(FromPyObject)]
enum Cells {
    Numbers(PyBackedBytes),
    Texts(Vec<String>),
}

type Table = (String, Vec<(String, Cells)>);

fn table((name, columns): Table) -> DataFile {
    let values = |(heading, cells)| match cells {
        Cells::Numbers(bytes) => (heading, Values::Numbers(floats(&bytes))),
        Cells::Texts(texts) => (heading, Values::Texts(texts)),
    };
    DataFile::from_columns(&name, columns.into_iter().map(values).collect())
}

/// The mistakes of a text that the user has never seen. Each repeats its value, in place of a line.
fn without_lines(failure: &Failure, text: &str) -> Refusal {
    let describe = |mistake: &Diagnostic| {
        let written = mistake.span().and_then(|span| text.get(span));
        let is_new = |value: &&str| !mistake.message().contains(value.trim_matches('"'));
        let value = written.filter(|value| value.len() <= LONGEST_QUOTE).filter(is_new);
        let value = value.map(|value| format!(" (got {value})")).unwrap_or_default();
        // Advice on how to write a table's heading is of no use for a dict.
        let help = mistake.help().iter().filter(|line| !line.contains("with the line ["));
        help.fold(format!("{}{value}", mistake.message()), |text, line| text + "\n" + line)
    };
    Refusal::bad_input(failure.diagnostics().iter().map(describe).collect::<Vec<_>>().join("\n"))
}

#[pyclass(frozen, module = "rdfig._native")]
pub(crate) struct Config {
    config: rdfig::Config,
    files: Vec<(PathBuf, Arc<Vec<u8>>)>,
}

impl Config {
    /// The figure, with the warnings about its keys.
    fn figure(&self, name: &str) -> Result<(Figure, Vec<String>), Refusal> {
        let found = every_figure(&self.config).find(|figure| figure.0 == name);
        let (_, figure, warnings) = found
            .ok_or_else(|| Refusal::bad_input(format!("the config has no figure `{name}`")))?;
        Ok((figure.clone(), warnings.into_iter().map(String::from).collect()))
    }
}

#[pymethods]
impl Config {
    #[new]
    fn new(
        python: Python<'_>,
        origin: Origin,
        files: Vec<(PathBuf, PyBackedBytes)>,
        tables: Vec<Table>,
        parts: Vec<(String, PyRef<'_, Self>, String)>,
    ) -> PyResult<Self> {
        let part = |(name, config, own_name): (String, PyRef<'_, Self>, String)| {
            Ok((name, config.figure(&own_name)?.0))
        };
        let mut memory = Memory {
            files: files.into_iter().map(|(path, bytes)| (path, bytes.to_vec().into())).collect(),
            tables: tables.into_iter().map(table).collect(),
            figures: parts.into_iter().map(part).collect::<Result<_, Refusal>>()?,
        };
        compute(python, move || {
            let config = match origin {
                Origin::Text(text) => memory.parse(&text).map_err(|it| without_lines(&it, &text)),
                Origin::File(path) => memory.load(&path).map_err(Refusal::bad_input),
            };
            Ok(Self { config: config?, files: memory.files })
        })
    }

    fn files(&self) -> Vec<(&std::ffi::OsStr, &[u8])> {
        self.files.iter().map(|(path, bytes)| (path.as_os_str(), bytes.as_slice())).collect()
    }

    fn kinds(&self) -> Vec<(&str, &str)> {
        every_figure(&self.config).map(|(name, figure, _)| (name, figure.kind().name())).collect()
    }

    fn draw(&self, python: Python<'_>, name: &str) -> PyResult<Drawing> {
        let ((figure, mut warnings), dpi) = (self.figure(name)?, self.config.dpi());
        compute(python, move || {
            // This way the figure keeps its series, for any other that has it as a part.
            let drawing = figure.draw_cached(&Cache::default()).map_err(Refusal::failed)?;
            warnings.extend(drawing.warnings().iter().map(ToString::to_string));
            Ok(Drawing { drawing: Arc::new(drawing), dpi, steps: figure.steps(), warnings })
        })
    }
}

/// The letter of a panel, the id of a series, and its xs and ys.
type Series = (char, String, Vec<f64>, Vec<f64>);

#[pyclass(frozen, module = "rdfig._native")]
pub(crate) struct Drawing {
    drawing: Arc<rd_plot::Drawing>,
    dpi: u32,
    steps: usize,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Drawing {
    fn encode(
        &self,
        python: Python<'_>,
        format: &str,
        dpi: Option<u32>,
        step: Option<usize>,
    ) -> PyResult<Vec<u8>> {
        let format = Format::named(format).ok_or_else(|| {
            let known = Format::NAMES.join(", ");
            Refusal::bad_input(format!("unknown format `{format}`; the formats are {known}"))
        })?;
        let drawing = match step {
            None => self.drawing.clone(),
            Some(step) => self.drawing.step(step).map(Arc::new).ok_or_else(|| {
                Refusal::bad_input(format!("step={step}: the figure has {} steps", self.steps))
            })?,
        };
        let dpi = dpi.unwrap_or(self.dpi);
        compute(python, move || drawing.encode(format, dpi).map_err(Refusal::bad_input))
    }

    fn series(&self) -> Vec<Series> {
        let panels = self.drawing.picture().chart().panels();
        let layers = panels
            .flat_map(|(letter, panel)| panel.layers().iter().map(move |layer| (letter, layer)));
        layers
            .filter(|(_, layer)| !layer.is_annotation())
            .map(|(letter, layer)| {
                let (xs, ys) = layer.points().map(|point| (point.x(), point.y())).unzip();
                (letter, layer.id().to_owned(), xs, ys)
            })
            .collect()
    }

    fn results(&self) -> Vec<(String, f64)> {
        self.drawing.results().to_vec()
    }
}
