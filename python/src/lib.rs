//! `rdfig._native`: the library's entry points, with Python's types, errors and signals.
//! `rdfig/_native.pyi` documents them.

#![cfg(feature = "extension")]

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::Arc;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rd_plot::Format;
use rdfig::{Config, Defaults, Failure};

/// Runs `work` without the GIL. Ctrl-C raises `KeyboardInterrupt`, and stops it.
fn compute<T: Send + 'static>(
    python: Python<'_>,
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let check = || Python::attach(|python| python.check_signals());
    python.detach(|| rdfig::interruptibly(work, check))?.map_err(|failure| {
        let lines: Vec<String> = failure.diagnostics().iter().map(ToString::to_string).collect();
        match failure.exit_code() {
            2 => PyValueError::new_err(lines.join("\n")),
            _ => PyRuntimeError::new_err(lines.join("\n")),
        }
    })
}

#[pyfunction]
fn run(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let code = python.detach(|| rdfig::run(arguments, &Defaults::installed()));
    // An `ExitCode` can only be compared.
    (0..=u8::MAX).find(|&number| ExitCode::from(number) == code).unwrap_or(1)
}

#[pyfunction]
fn ask(python: Python<'_>, arguments: Vec<OsString>) -> PyResult<String> {
    compute(python, || rdfig::ask(arguments))
}

/// The letter of a panel, the id of a series, and its xs and ys.
type Series = (char, String, Vec<f64>, Vec<f64>);

#[pyclass(frozen, module = "rdfig._native")]
struct Drawing {
    drawing: Arc<rd_plot::Drawing>,
    dpi: u32,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Drawing {
    #[new]
    fn new(python: Python<'_>, config: String, name: String) -> PyResult<Self> {
        compute(python, move || {
            let config = Config::parse(&config, "".as_ref())?;
            let drawing = config.draw(&name)?;
            let drawn = drawing.warnings().iter().map(ToString::to_string);
            let warnings = config.warnings().map(str::to_owned).chain(drawn).collect();
            Ok(Self { drawing: Arc::new(drawing), dpi: config.dpi(), warnings })
        })
    }

    fn encode(&self, python: Python<'_>, format: &str, dpi: Option<u32>) -> PyResult<Vec<u8>> {
        let format = Format::named(format).ok_or_else(|| {
            let known = Format::NAMES.join(", ");
            PyValueError::new_err(format!("unknown format `{format}`; the formats are {known}"))
        })?;
        let (drawing, dpi) = (self.drawing.clone(), dpi.unwrap_or(self.dpi));
        compute(python, move || Ok(drawing.encode(format, dpi)))?
            .map_err(|error| PyValueError::new_err(error.to_string()))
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

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Drawing, ask, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
