//! Builds the figures of a config in parallel, and writes or checks their files.

mod authorship;
mod gallery;
mod leftovers;
mod progress;
mod store;
mod values;
mod watch;

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rd_input::{quoted, suggestion};
use rd_plot::{Figure, Format};

pub(crate) use store::replace;
pub(crate) use watch::watch;

use crate::config::{Config, Inputs, Warning};
use crate::failure::warning;
use crate::{Failure, console};
use store::{State, Store};

const GALLERY: &str = "index.html";
const VALUES: &str = "values.tex";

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

/// What became of one figure. It holds no picture, so memory does not grow with the figures.
struct Outcome<'a> {
    name: &'a str,
    figure: &'a Figure,
    time: Duration,
    built: Result<Built, String>,
}

struct Built {
    files: Vec<(String, State)>,
    size: (f64, f64),
    results: Vec<(String, f64)>,
    warnings: Vec<String>,
}

pub(crate) fn run(request: &Request, inputs: &mut Inputs) -> Result<(), Failure> {
    let started = Instant::now();
    let config = Config::read(request.config.as_deref(), &request.overrides, inputs)?;
    let figures = select(&config, &request.names)?;
    let wanted = if request.formats.is_empty() { &config.formats } else { &request.formats };
    let formats: Vec<Format> =
        Format::ALL.iter().copied().filter(|format| wanted.contains(format)).collect();
    let directory =
        request.out.as_ref().or(config.directory.as_ref()).unwrap_or(&request.default_out);
    let inputs: Vec<PathBuf> = inputs.paths().filter_map(|path| path.canonicalize().ok()).collect();
    spare_inputs(&inputs, directory, &figures, &formats)?;
    spare_values(&figures, &formats)?;
    show_warnings(&config, &figures);

    let store = if request.check.is_some() {
        Store::for_checking(directory)
    } else {
        Store::for_writing(directory).map_err(Failure::failed)?
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(request.jobs)
        .build()
        .map_err(Failure::failed)?;
    let outcomes = progress::follow(request, &figures, |announce| {
        let build_one = |&(name, figure): &(_, _)| {
            let started = Instant::now();
            let attempt = catch_unwind(AssertUnwindSafe(|| {
                build(name, figure, &formats, config.dpi, &store)
            }));
            let outcome = Outcome {
                name,
                figure,
                time: started.elapsed(),
                built: attempt.unwrap_or(Err("a fault in rdfig stopped it".into())),
            };
            announce(&outcome);
            outcome
        };
        // A part that fails here fails again in each figure that uses it, which then says so.
        let parts = || Figure::compute_parts(figures.iter().map(|(_, figure)| *figure));
        let _ = catch_unwind(AssertUnwindSafe(|| pool.install(parts)));
        // Slow figures start first, so that no thread is left with one at the end.
        let mut queue: Vec<_> = figures.iter().enumerate().collect();
        queue.sort_by_key(|(_, (_, figure))| !figure.is_slow());
        let build_all =
            queue.into_iter().par_bridge().map(|(index, named)| (index, build_one(named)));
        pool.install(|| build_all.collect::<BTreeMap<_, _>>()).into_values().collect::<Vec<_>>()
    });
    warn_of_kept(&store);
    let outcomes = outcomes?;

    let built: Vec<_> = outcomes
        .iter()
        .filter_map(|outcome| Some((outcome.name, outcome.figure, outcome.built.as_ref().ok()?)))
        .collect();
    let mut files: Vec<_> = built.iter().flat_map(|(_, _, built)| built.files.clone()).collect();
    let failed = outcomes.len() - built.len();
    if request.names.is_empty() && failed == 0 {
        // A run of fewer formats keeps the files of the config's other formats, and their links.
        let all_formats = || formats.iter().chain(&config.formats);
        let wanted = figures
            .iter()
            .flat_map(|(name, _)| all_formats().map(|&format| file_name(name, format)));
        let wanted: BTreeSet<String> = wanted.collect();
        let leftovers = leftovers::find(directory, &wanted, &inputs);
        let leftovers = settle_leftovers(request, directory, &store, leftovers)?;
        let page = gallery::page(&built, &leftovers, |name, format| {
            let file = file_name(name, format);
            formats.contains(&format) || (wanted.contains(&file) && store.has(&file))
        });
        for (file, text) in [(GALLERY, page), (VALUES, values::macros(&built))] {
            let same_lines = |stored: &[u8]| {
                str::from_utf8(stored)
                    .is_ok_and(|stored| gallery::content(stored).eq(gallery::content(&text)))
            };
            let state = store.put(file, text.as_bytes(), same_lines);
            warn_of_kept(&store);
            files.push((file.to_owned(), state.map_err(Failure::failed)?));
        }
    }
    conclude(request, directory, &files, failed, started.elapsed())
}

fn warn_of_kept(store: &Store) {
    for (file, copy) in store.take_kept() {
        let (file, copy) = (file.display(), copy.display());
        console::tell(&warning(&format!("rdfig did not write {file}, so it is kept as {copy}")));
    }
}

/// Removes the leftover files if that was asked for, or else warns of them. Returns those that stay.
fn settle_leftovers(
    request: &Request,
    directory: &Path,
    store: &Store,
    leftovers: Vec<String>,
) -> Result<Vec<String>, Failure> {
    if request.prune {
        for file in &leftovers {
            store.remove(file).map_err(Failure::failed)?;
            if !request.quiet {
                console::print(&format!("removed  {}", directory.join(file).display()))?;
            }
        }
        return Ok(Vec::new());
    }
    if !leftovers.is_empty() {
        console::tell(&warning(&format!(
            "{} has files that the config no longer makes: {}; --prune removes them",
            directory.display(),
            leftovers.join(", ")
        )));
    }
    Ok(leftovers)
}

pub(crate) fn file_name(name: &str, format: Format) -> String {
    format!("{name}.{}", format.extension())
}

fn select<'a>(config: &'a Config, names: &[String]) -> Result<Vec<(&'a str, &'a Figure)>, Failure> {
    let known = || config.figures().map(|(name, _)| name);
    let unknown = names.iter().filter(|name| known().all(|known| known != *name)).map(|name| {
        if config.unwritten.iter().any(|(part, _)| part == name) {
            return Failure::usage(format!(
                "the figure {} has `write = false`, so it has no files of its own",
                quoted(name)
            ));
        }
        let is_file = name
            .to_lowercase()
            .ends_with(".toml")
            .then(|| format!("to read that file, write --config {name}"));
        let help = is_file.or_else(|| suggestion(name, known())).unwrap_or_else(|| {
            format!("its figures are {}", known().collect::<Vec<_>>().join(", "))
        });
        Failure::usage(format!("the config has no figure {}; {help}", quoted(name)))
    });
    match unknown.reduce(Failure::and) {
        Some(failure) => Err(failure),
        None => Ok(config
            .figures()
            .filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name))
            .collect()),
    }
}

/// A figure's CSV must not take the place of a file that the config reads.
fn spare_inputs(
    inputs: &[PathBuf],
    directory: &Path,
    figures: &[(&str, &Figure)],
    formats: &[Format],
) -> Result<(), Failure> {
    let mut outputs = figures.iter().flat_map(|(name, _)| {
        formats.iter().map(|&format| directory.join(file_name(name, format)))
    });
    match outputs.find(|output| output.canonicalize().is_ok_and(|output| inputs.contains(&output)))
    {
        Some(output) => Err(Failure::usage(format!(
            "{} is read by the config, and a figure would overwrite it; rename one of the two",
            output.display()
        ))),
        None => Ok(()),
    }
}

/// Some file systems ignore case, so `Values.tex` would collide too.
fn spare_values(figures: &[(&str, &Figure)], formats: &[Format]) -> Result<(), Failure> {
    let collides = |name: &&str| {
        formats.iter().any(|&format| file_name(name, format).eq_ignore_ascii_case(VALUES))
    };
    match figures.iter().map(|figure| figure.0).find(collides) {
        Some(name) => Err(Failure::usage(format!(
            "the figure `{name}` cannot be written as tex, since {VALUES} holds the numbers for \
            LaTeX; give it another name"
        ))),
        None => Ok(()),
    }
}

/// Says each thing once, with all the figures that it concerns.
fn show_warnings(config: &Config, figures: &[(&str, &Figure)]) {
    let mut grouped: Vec<(String, Vec<&str>)> = Vec::new();
    let is_built = |figure: &str| {
        figures
            .iter()
            .any(|built| built.0 == figure || built.1.parts().iter().any(|part| part.0 == figure))
    };
    let relevant =
        config.warnings.iter().filter(|each| each.figure.as_deref().is_none_or(is_built));
    for Warning { figure, place, message } in relevant {
        let message = format!("{place}: {message}");
        match grouped.iter_mut().find(|group| group.0 == message) {
            Some(group) => group.1.extend(figure.as_deref()),
            None => grouped.push((message, figure.as_deref().into_iter().collect())),
        }
    }
    for (key, _) in
        config.set_defaults.iter().filter(|(_, users)| !users.iter().any(|user| is_built(user)))
    {
        let example = figures.first().map_or("NAME", |figure| figure.0);
        console::tell(&warning(&format!(
            "`defaults.{key}` reaches none of these figures: each sets its own, or takes a list or none; try --set figure.{example}.{key}=…"
        )));
    }
    for (message, figures) in grouped {
        let concerned = if figures.is_empty() {
            String::new()
        } else {
            format!(" (in {})", figures.join(", "))
        };
        console::tell(&warning(&format!("{message}{concerned}")));
    }
}

fn build(
    name: &str,
    figure: &Figure,
    formats: &[Format],
    dpi: u32,
    store: &Store,
) -> Result<Built, String> {
    let drawing = figure.draw().map_err(|error| error.to_string())?;
    // All are encoded before any is written, so that a figure that fails keeps its old files.
    let encode = |&format: &Format| {
        Ok((format, drawing.encode(format, dpi).map_err(|error| error.to_string())?))
    };
    let encoded: Vec<(Format, Vec<u8>)> =
        formats.iter().map(encode).collect::<Result<_, String>>()?;
    let files = encoded.iter().map(|(format, bytes)| {
        let file = file_name(name, *format);
        store
            .put(&file, bytes, |stored| drawing.agrees(*format, bytes, stored))
            .map(|state| (file, state))
    });
    Ok(Built {
        files: files.collect::<Result<_, _>>()?,
        size: drawing.size(),
        results: drawing.results().to_vec(),
        warnings: drawing.warnings().iter().map(ToString::to_string).collect(),
    })
}

fn conclude(
    request: &Request,
    directory: &Path,
    files: &[(String, State)],
    failed: usize,
    time: Duration,
) -> Result<(), Failure> {
    let changed: Vec<_> = files.iter().filter(|file| file.1 != State::Current).collect();
    let (count, all, shown) = (changed.len(), files.len(), directory.display());
    if let Some(mend) = request.check.as_ref().filter(|_| count > 0) {
        for (file, state) in changed {
            console::print(&format!(
                "{:7}  {}",
                if *state == State::Missing { "missing" } else { "stale" },
                directory.join(file).display()
            ))?;
        }
        console::print(&format!("To mend them, run: {mend}"))?;
        return Err(Failure::failed(format!("{count} of {all} files are out of date")));
    }
    if failed > 0 {
        let left = if request.names.is_empty() {
            format!("; {GALLERY} and {VALUES} were left as they were")
        } else {
            String::new()
        };
        return Err(Failure::failed(format!("{failed} of the figures failed{left}")));
    }
    match request.check {
        _ if request.quiet => Ok(()),
        Some(_) => console::print(&format!("All {all} files in {shown} are current.")),
        None => console::print(&format!(
            "{count} of {all} files changed in {shown} ({:.2} s)",
            time.as_secs_f64()
        )),
    }
}
