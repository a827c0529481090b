//! One run, from the config to its last message.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rd_input::{quoted, suggestion};
use rd_plot::{Figure, Format};

use super::build::{self, Built};
use super::names::{self, GALLERY, VALUES, file_name};
use super::request::Request;
use super::store::{State, Store};
use super::{gallery, progress, values};
use crate::config::{Config, Inputs, Warning};
use crate::failure::warning;
use crate::{Failure, console, waiting};

/// What a run writes, and where.
struct Plan<'a> {
    request: &'a Request,
    config: &'a Config,
    figures: Vec<(&'a str, &'a Figure)>,
    formats: Vec<Format>,
    directory: &'a Path,
    /// The files that the config reads.
    inputs: Vec<PathBuf>,
}

pub(crate) fn run(request: &Request, inputs: &mut Inputs) -> Result<(), Failure> {
    let started = Instant::now();
    let config = Config::read(request.config.as_deref(), &request.overrides, inputs)?;
    let plan = Plan::new(request, &config, inputs)?;
    show_warnings(&config, &plan.figures);

    let pictures = names::files(&Vec::from_iter(config.figures()), &[Format::Pdf]);
    let all_names = pictures.iter().filter_map(|file| names::figure_of(file)).collect();
    let store =
        Store::open(plan.directory, request.config.as_deref(), &all_names, request.check.is_none())
            .map_err(Failure::failed)?;
    let outcome = plan.carry_out(&store);
    store.take_warnings().iter().for_each(|message| console::tell(&warning(message)));
    // Even a run that failed may have written files, which must be known next time.
    let closed = store.close();
    let (files, failed) = outcome?;
    closed.map_err(Failure::failed)?;
    conclude(request, plan.directory, &files, failed, started.elapsed())
}

impl<'a> Plan<'a> {
    fn new(request: &'a Request, config: &'a Config, inputs: &Inputs) -> Result<Self, Failure> {
        let figures = select(config, &request.names)?;
        let wanted = if request.formats.is_empty() { &config.formats } else { &request.formats };
        let formats: Vec<Format> =
            Format::ALL.iter().copied().filter(|format| wanted.contains(format)).collect();
        let directory =
            request.out.as_ref().or(config.directory.as_ref()).unwrap_or(&request.default_out);
        let inputs: Vec<PathBuf> =
            inputs.paths().filter_map(|path| path.canonicalize().ok()).collect();
        let mut files = names::files(&figures, &formats);
        names::spare_values(&files)?;
        names::spare_steps(&Vec::from_iter(config.figures()))?;
        files.extend(
            [GALLERY, VALUES].map(String::from).into_iter().filter(|_| request.names.is_empty()),
        );
        names::spare_inputs(&inputs, directory, &files)?;
        Ok(Self { request, config, figures, formats, directory, inputs })
    }

    /// Returns how each file was found, and the number of figures that failed.
    fn carry_out(&self, store: &Store) -> Result<(Vec<(String, State)>, usize), Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.request.jobs).build();
        let pool = pool.map_err(Failure::failed)?;
        let outcomes = progress::follow(self.request, &self.figures, |announce| {
            build::all(&self.figures, (&self.formats, self.config.dpi), store, &pool, announce)
        })?;
        let built: Vec<_> = outcomes
            .iter()
            .filter_map(|outcome| {
                Some((outcome.name, outcome.figure, outcome.built.as_ref().ok()?))
            })
            .collect();
        let mut files: Vec<_> =
            built.iter().flat_map(|(_, _, built)| built.files.clone()).collect();
        let failed = outcomes.len() - built.len();
        if self.request.names.is_empty() && failed == 0 {
            let compute = || pool.install(|| self.values());
            let values =
                if self.request.quiet { compute() } else { waiting::with_spinner(compute) };
            files.extend(self.summarise(store, &built, &values?)?);
        }
        Ok((files, failed))
    }

    /// The results of each `[value.NAME]`.
    fn values(&self) -> Result<Vec<Vec<(String, f64)>>, Failure> {
        let computed: Vec<_> =
            self.config.values.par_iter().map(|(_, value)| value.results()).collect();
        let checked = self.config.values.iter().zip(computed).map(|((name, _), computed)| {
            let (results, warnings) = computed.map_err(|error| {
                Failure::failed(format!("{name}: {error}; {VALUES} was left as it was"))
            })?;
            warnings
                .iter()
                .for_each(|problem| console::tell(&warning(&format!("{name}: {problem}"))));
            Ok(results)
        });
        checked.collect()
    }

    /// Stores the gallery and the values, and sees to the files that are no longer made.
    fn summarise(
        &self,
        store: &Store,
        built: &[(&str, &Figure, &Built)],
        values: &[Vec<(String, f64)>],
    ) -> Result<Vec<(String, State)>, Failure> {
        // A run of fewer formats keeps the files of the config's other formats, and their links.
        let all_formats = [&self.formats[..], &self.config.formats].concat();
        let mut wanted = BTreeSet::from_iter(names::files(&self.figures, &all_formats));
        let page = gallery::page(built, |name, format| {
            let file = file_name(name, format);
            self.formats.contains(&format) || (wanted.contains(&file) && store.has(&file))
        });
        let of_figures =
            built.iter().map(|&(name, figure, built)| (name, figure, &built.results[..]));
        let of_values = self
            .config
            .values
            .iter()
            .zip(values)
            .map(|((name, value), results)| (name.as_str(), value, &results[..]));
        let mut states = Vec::new();
        for (file, text) in self
            .summary_names(store)
            .into_iter()
            .zip([page, values::macros(of_figures.chain(of_values))])
        {
            let same_lines = |stored: &[u8]| {
                str::from_utf8(stored).is_ok_and(|stored| stored.lines().eq(text.lines()))
            };
            let state = store.put(&file, text.as_bytes(), same_lines).map_err(Failure::failed)?;
            wanted.insert(file.clone());
            states.push((file, state));
        }
        self.settle_leftovers(store, &store.leftovers(&wanted, &self.inputs))?;
        Ok(states)
    }

    /// What this config's gallery and values are called. The first config in a directory has the
    /// plain names.
    fn summary_names(&self, store: &Store) -> [String; 2] {
        let Some(other) = store.other_owner(VALUES) else {
            return [GALLERY, VALUES].map(String::from);
        };
        let [gallery, values] =
            [GALLERY, VALUES].map(|file| names::beside(file, self.request.config.as_deref()));
        console::tell(&warning(&format!(
            "{} holds the numbers of {other}, so this config has {values} and {gallery} instead; \
            to give it the plain names, choose another directory, or delete {VALUES} and {GALLERY}",
            self.directory.join(VALUES).display()
        )));
        [gallery, values]
    }

    /// Removes the leftover files if that was asked for, or else warns of them.
    fn settle_leftovers(&self, store: &Store, leftovers: &[String]) -> Result<(), Failure> {
        if self.request.prune {
            for file in leftovers {
                store.remove(file).map_err(Failure::failed)?;
                if !self.request.quiet {
                    console::print(&format!("removed  {}", self.directory.join(file).display()))?;
                }
            }
        } else if !leftovers.is_empty() {
            console::tell(&warning(&format!(
                "{} has files that the config no longer makes: {}; --prune removes them",
                self.directory.display(),
                leftovers.join(", ")
            )));
        }
        Ok(())
    }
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

/// Says each thing once, with all the figures that it concerns.
fn show_warnings(config: &Config, figures: &[(&str, &Figure)]) {
    let mut grouped: Vec<(String, Vec<&str>)> = Vec::new();
    let is_built = |figure: &str| {
        config.values.iter().any(|value| value.0 == figure)
            || figures.iter().any(|built| {
                built.0 == figure || built.1.parts().iter().any(|part| part.0 == figure)
            })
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
            "`defaults.{key}` has no effect on these figures: each sets the key itself, takes a list for it, or has no such key; try --set figure.{example}.{key}=…"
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

fn conclude(
    request: &Request,
    directory: &Path,
    files: &[(String, State)],
    failed: usize,
    time: Duration,
) -> Result<(), Failure> {
    let changed: Vec<_> = files.iter().filter(|file| file.1 != State::Current).collect();
    let (count, all, shown) = (changed.len(), files.len(), directory.display());
    if let Some(fix) = request.check.as_ref().filter(|_| count > 0) {
        for (file, state) in changed {
            console::print(&format!(
                "{:7}  {}",
                if *state == State::Missing { "missing" } else { "stale" },
                directory.join(file).display()
            ))?;
        }
        console::print(&format!("To update them, run: {fix}"))?;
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
