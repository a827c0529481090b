//! The names of the files in an output directory, and the inputs that they must not be.

use std::path::{Path, PathBuf};

use rd_plot::{Figure, Format};

use super::disk;
use crate::Failure;

pub(super) const GALLERY: &str = "index.html";
pub(super) const VALUES: &str = "values.tex";

pub(crate) fn file_name(name: &str, format: Format) -> String {
    format!("{name}.{}", format.extension())
}

/// The files of one figure in these formats, each with the step of its build-up that it shows, if any.
/// A step is only a picture: the figure's own CSV has its numbers.
pub(super) fn of_figure(
    name: &str,
    figure: &Figure,
    formats: &[Format],
) -> Vec<(String, Format, Option<usize>)> {
    let whole = formats.iter().map(|&format| (file_name(name, format), format, None));
    let steps = (1..=figure.steps()).flat_map(|step| {
        let pictures = formats.iter().filter(|&&format| format != Format::Csv);
        pictures.map(move |&format| (file_name(&step_name(name, step), format), format, Some(step)))
    });
    whole.chain(steps).collect()
}

fn step_name(name: &str, step: usize) -> String {
    format!("{name}-{step}")
}

/// Every file that these figures have in these formats.
pub(super) fn files(figures: &[(&str, &Figure)], formats: &[Format]) -> Vec<String> {
    let all = figures.iter().flat_map(|&(name, figure)| of_figure(name, figure, formats));
    all.map(|(file, ..)| file).collect()
}

/// No figure may have the name of another's step.
pub(super) fn spare_steps(figures: &[(&str, &Figure)]) -> Result<(), Failure> {
    for &(name, figure) in figures {
        for step in 1..=figure.steps() {
            let own = step_name(name, step);
            if let Some((other, _)) = figures.iter().find(|it| it.0.eq_ignore_ascii_case(&own)) {
                return Err(Failure::usage(format!(
                    "the figure `{other}` has the same files as step {step} of `{name}`; rename one of the two"
                )));
            }
        }
    }
    Ok(())
}

/// The figure whose file this could be.
pub(super) fn figure_of(file: &str) -> Option<&str> {
    let (name, extension) = file.split_once('.')?;
    (file != VALUES && Format::ALL.iter().any(|format| format.extension() == extension))
        .then_some(name)
}

/// What a second config in a directory calls its [`GALLERY`] or [`VALUES`]: `mine.values.tex`. No
/// figure's name has a point in it.
pub(super) fn beside(file: &str, config: Option<&Path>) -> String {
    let stem =
        config.and_then(Path::file_stem).map_or("built-in".into(), |stem| stem.to_string_lossy());
    format!("{}.{file}", stem.replace(|c: char| !c.is_alphanumeric() && c != '-', "_"))
}

/// No output may take the place of a file that the config reads.
pub(super) fn spare_inputs(
    inputs: &[PathBuf],
    directory: &Path,
    files: &[String],
) -> Result<(), Failure> {
    let resolved = disk::resolve(directory);
    let is_input = |file: &&String| {
        resolved.join(file).canonicalize().is_ok_and(|path| inputs.contains(&path))
    };
    match files.iter().find(is_input) {
        Some(file) => Err(Failure::usage(format!(
            "{} is read by the config, and a figure would overwrite it; rename one of the two",
            directory.join(file).display()
        ))),
        None => Ok(()),
    }
}

/// Some file systems ignore case, so `Values.tex` would collide too.
pub(super) fn spare_values(files: &[String]) -> Result<(), Failure> {
    match files.iter().find(|file| file.eq_ignore_ascii_case(VALUES)) {
        Some(file) => Err(Failure::usage(format!(
            "the figure `{}` cannot be written as tex, since {VALUES} holds the numbers for \
            LaTeX; give it another name",
            file.trim_end_matches(".tex")
        ))),
        None => Ok(()),
    }
}
