//! `rdfig figures`, `rdfig list` and `rdfig explore`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rd_plot::{Figure, Format};

use super::defaults::{Defaults, LOCAL_CONFIG};
use crate::config::{Config, Inputs};
use crate::failure::warning;
use crate::parse;
use crate::pipeline::{self, Request};
use crate::{Failure, console, explorer};

const MAX_JOBS: usize = 256;

/// Which config to read.
#[derive(Args)]
struct ConfigFlag {
    /// The config [default: ./rdfig.toml, or else the built-in one; config/paper.toml for xtask]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

/// Which config to read, and how to change it.
#[derive(Args)]
pub(super) struct Choice {
    #[command(flatten)]
    file: ConfigFlag,
    /// Override a key with a TOML value, as in defaults.p=0.2; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

#[derive(Args)]
pub(super) struct Build {
    /// The figures to build [default: all, with index.html and values.tex]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    /// Where to write [default: the config's output.directory, or else figures]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The formats to write, separated by commas [default: the config's]
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| Format::named(&name).ok_or("unknown format")))]
    format: Vec<Format>,
    /// The number of threads [default: two more than the cores]
    #[arg(long, short, value_name = "N", value_parser = |text: &str| parse::count(text, MAX_JOBS))]
    jobs: Option<usize>,
    /// Write nothing; list the files that are stale or missing, and exit with 1 if there are any
    #[arg(long, conflicts_with = "watch")]
    check: bool,
    /// Remove the files of figures or formats that the config no longer has, unless you have edited them
    #[arg(long, conflicts_with_all = ["check", "names"])]
    prune: bool,
    /// Build again whenever the config, or a data or matrix file that it names, is saved
    #[arg(long)]
    watch: bool,
    /// Print only warnings and errors
    #[arg(long, short)]
    quiet: bool,
}

#[derive(Args)]
pub(super) struct Explore {
    #[command(flatten)]
    file: ConfigFlag,
    /// The port to listen on, at 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 7334)]
    port: u16,
    /// Also answer requests for this host name, which a proxy such as JupyterHub's passes on
    #[arg(long, value_name = "NAME", value_parser = explorer::host_name)]
    allow_host: Option<String>,
    /// Only print the address; do not start a browser
    #[arg(long)]
    no_open: bool,
}

impl Explore {
    pub(super) fn run(&self, defaults: &Defaults) -> Result<(), Failure> {
        let config = self.file.path(defaults, false);
        explorer::serve(config, self.port, self.allow_host.clone(), !self.no_open)
    }
}

impl ConfigFlag {
    /// The file, or None for the built-in config. A choice that the user did not make is announced.
    fn path(&self, defaults: &Defaults, quiet: bool) -> Option<PathBuf> {
        self.config.clone().or(defaults.config.clone()).or_else(|| {
            let local =
                Some(Path::new(LOCAL_CONFIG)).filter(|path| path.symlink_metadata().is_ok());
            if !quiet {
                console::tell(&local.map_or(
                    "Using the built-in config; `rdfig init` writes a copy to edit, and `rdfig new DIR` starts a paper.".into(),
                    |path| format!("Using {}.", path.display()),
                ));
            }
            if local.is_none() {
                warn_of_config_above();
            }
            local.map(Path::to_owned)
        })
    }
}

impl Choice {
    pub(super) fn list(&self, defaults: &Defaults) -> Result<(), Failure> {
        let path = self.file.path(defaults, false);
        let config = Config::read(path.as_deref(), &self.set, &mut Inputs::default())?;
        let written = config.figures().map(|(name, figure)| describe(&config, name, figure, true));
        let parts =
            config.unwritten.iter().map(|(name, figure)| describe(&config, name, figure, false));
        let values = config.values.iter().map(|(name, value)| describe(&config, name, value, true));
        let blocks = written.chain(parts).chain(values);
        console::print(&blocks.collect::<Vec<_>>().join("\n"))
    }
}

/// A figure's keys, the figures that it uses, the ids of its series, its names in LaTeX, and how
/// its files were read.
fn describe(config: &Config, name: &str, figure: &Figure, is_written: bool) -> String {
    let kind = figure.kind();
    let mut lines = vec![format!("{name}: {}", kind.summary())];
    lines.extend(
        (name != kind.name() && kind.has_picture())
            .then(|| format!("  kind = \"{}\"", kind.name())),
    );
    lines.extend(figure.parameters().map(|(key, value)| format!("  {key} = {value}")));
    lines.extend((!is_written).then(|| "  write = false".into()));
    let parts: Vec<&str> = figure.parts().iter().map(|part| part.0).collect();
    for (what, names) in [("uses", parts), ("series", figure.series().collect())] {
        lines.extend((!names.is_empty()).then(|| format!("  {what}: {}", names.join(", "))));
    }
    let quoted = pipeline::value_names(name, figure);
    if is_written && !quoted.is_empty() {
        lines.push(format!("  \\rdvalue: {}", quoted.join(", ")));
    }
    let readings = config.readings.iter().filter(|reading| reading.0 == name);
    lines.extend(readings.map(|reading| format!("  {}", reading.1)));
    lines.join("\n") + "\n"
}

/// Someone who stands in a folder of their project has most likely forgotten where they are.
fn warn_of_config_above() {
    let here = std::env::current_dir().unwrap_or_default();
    let mut above = here.ancestors().skip(1).map(|folder| folder.join(LOCAL_CONFIG));
    if let Some(path) = above.find(|path| path.is_file()) {
        console::tell(&warning(&format!(
            "the built-in config is used, not {}; to use that, run from its folder or name it with --config",
            path.display()
        )));
    }
}

impl Build {
    pub(super) fn run(self, defaults: &Defaults) -> Result<(), Failure> {
        let request = Request {
            check: self.check.then(|| self.command(defaults)),
            config: self.choice.file.path(defaults, self.quiet),
            overrides: self.choice.set,
            names: self.names,
            out: self.out,
            default_out: defaults.out.clone(),
            formats: self.format,
            jobs: self.jobs.unwrap_or_else(default_jobs),
            prune: self.prune,
            quiet: self.quiet,
        };
        if self.watch {
            pipeline::watch(&request)
        } else {
            pipeline::run(&request, &mut Inputs::default())
        }
    }

    /// The command that writes the files which this one checks.
    fn command(&self, defaults: &Defaults) -> String {
        let mut words = self.names.clone();
        let mut add = |flag: &str, value: String| words.extend([flag.to_owned(), value]);
        self.choice.file.config.iter().for_each(|path| add("--config", path.display().to_string()));
        self.choice.set.iter().for_each(|setting| add("--set", setting.clone()));
        self.out.iter().for_each(|path| add("--out", path.display().to_string()));
        self.format.iter().for_each(|format| add("--format", format.extension().to_owned()));
        let quoted =
            words.iter().map(|word| format!(" {}", shlex::try_quote(word).unwrap_or(word.into())));
        format!("{} figures{}", defaults.program, quoted.collect::<String>())
    }
}

/// The spare threads keep the cores busy while others wait for the disk.
fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from) + 2
}
