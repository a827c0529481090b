//! Times whole runs of the release binary. `docs/performance.md` gives the method and the results.

mod bounds;
mod breakdown;
mod dit;
mod first_build;
mod floors;
mod measure;
mod questions;
mod sources;
mod workloads;

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::Result;
use crate::checkout::{Checkout, Scratch, execute, files_in};
use floors::Floor;
use measure::{Timing, in_turn};

const OTHER_BUILD: &str = "the other build";
const SCRIPTS: &str = "the scripts";

/// The figures that the tutorial's scripts draw.
const SCRIPTED_FIGURES: [&str; 10] = [
    "binary_entropy",
    "rate_distortion_curves",
    "ba_convergence",
    "ba_vs_closedform",
    "rate_vs_blocklength",
    "dtilted_info",
    "dispersion_curves",
    "clt_histogram",
    "finite_blocklength",
    "comprehensive_comparison",
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// A checkout of ANRGUSC/rate-distortion-bernoulli-finite, branch main, to time beside rdfig
    #[arg(long, value_name = "DIR")]
    peer: Option<PathBuf>,
    /// Another build of rdfig, such as the last release, to time beside this one
    #[arg(long, value_name = "EXE")]
    beside: Option<PathBuf>,
    /// A checkout of another version: time the first `cargo xtask figures` there and here
    #[arg(long, value_name = "DIR")]
    first_build: Option<PathBuf>,
    /// Run only the comparisons that have a floor: the scripts' ten figures, and the first build
    #[arg(long)]
    floors_only: bool,
    /// Also compare the solver with the Python package dit
    #[arg(long)]
    dit: bool,
    /// Also time the Python module against its targets
    #[arg(long)]
    module: bool,
    /// A Python with numpy, scipy and matplotlib; for --dit also dit, and for --module rdfig's wheel
    #[arg(long, value_name = "EXE", default_value = "python3")]
    python: PathBuf,
    /// The timed runs of each command, after one to warm up
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
}

struct Bench<'a> {
    checkout: &'a Checkout,
    options: &'a Options,
    binary: PathBuf,
    scratch: Scratch,
}

pub(crate) fn run(checkout: &Checkout, options: &Options) -> Result {
    let peer = options.peer.as_deref().map(peer_scripts).transpose()?;
    execute(&mut checkout.cargo("build --release --locked --package rdfig --package xtask"))?;
    let [binary, xtask] = ["rdfig", "xtask"].map(|name| format!("release/{name}{EXE_SUFFIX}"));
    let (binary, xtask) = (checkout.target()?.join(binary), checkout.target()?.join(xtask));
    // Some timings are taken in this process, so it must be a release build too.
    if env::current_exe()? != xtask {
        return execute(Command::new(xtask).args(env::args_os().skip(1)));
    }
    let bench = Bench { checkout, options, binary, scratch: Scratch::new("bench")? };
    println!(
        "Median (least to most) of {} runs, and peak memory, on {} cores.",
        options.runs,
        std::thread::available_parallelism()?
    );
    let mut floors = bench.race(peer.as_deref())?;
    if let Some(other) = &options.first_build {
        floors.push(Floor::first_build(bench.first_build(other)?));
    }
    if !options.floors_only {
        bench.scaling()?;
        bench.long_data()?;
        bench.calculator()?;
        bench.bounds(options.beside.as_deref())?;
        bench.sources()?;
        bench.questions()?;
        // These run in this process. Its memory would be counted in that of any child started later.
        let paper = rdfig::Config::load(&checkout.path("config/paper.toml"))?;
        breakdown::print(&paper, options.runs)?;
    }
    if options.dit {
        dit::compare(bench.python("dit_points.py"))?;
    }
    let mut module = bench.python("module_speed.py");
    let module = options.module.then(|| execute(module.arg(options.runs.to_string())));
    floors::judge(&floors).and(module.unwrap_or(Ok(())))
}

fn peer_scripts(peer: &Path) -> Result<Vec<PathBuf>> {
    let scripts = peer.join("rate-distortion-bernoulli-finite/scripts");
    if !scripts.join("generate_all_figures.py").is_file() {
        return Err(format!(
            "{} has no generate_all_figures.py; is the branch main checked out?",
            scripts.display()
        )
        .into());
    }
    files_in(&scripts, "py")
}

impl Bench<'_> {
    fn out(&self) -> PathBuf {
        self.scratch.0.join("figures")
    }

    fn figures(&self, config: &Path, arguments: &[&str]) -> Command {
        self.figures_by(&self.binary, config, arguments)
    }

    fn figures_by(&self, binary: &Path, config: &Path, arguments: &[&str]) -> Command {
        let mut command = Command::new(binary);
        command
            .arg("figures")
            .arg("--config")
            .arg(config)
            .arg("--out")
            .arg(self.out())
            .args(arguments);
        command
    }

    fn python(&self, script: &str) -> Command {
        let mut command = Command::new(&self.options.python);
        command.arg(self.checkout.root.join("xtask/python").join(script));
        command
    }

    fn time(&self, commands: Vec<(&str, Command)>) -> Result<Vec<Timing>> {
        in_turn(commands, self.options.runs, &self.out())
    }

    /// Times the commands. Prints and returns how many times as fast the first is as each other.
    fn compare<'n>(&self, commands: Vec<(&'n str, Command)>) -> Result<Vec<(&'n str, f64)>> {
        let names: Vec<&str> = commands.iter().map(|(name, _)| *name).collect();
        let timings = self.time(commands)?;
        let ratios = timings.iter().map(|timing| timing.median() / timings[0].median());
        let ratios: Vec<_> = names.iter().copied().zip(ratios).skip(1).collect();
        for (name, ratio) in &ratios {
            println!("  {} is {ratio:.2} times as fast as {name}", names[0]);
        }
        Ok(ratios)
    }

    /// The scripts write beside themselves, so a copy is run.
    fn race(&self, peer: Option<&[PathBuf]>) -> Result<Vec<Floor>> {
        let scripts = self.scratch.0.join("scripts");
        fs::create_dir(&scripts)?;
        for script in peer.unwrap_or_default() {
            fs::copy(script, scripts.join(script.file_name().unwrap_or_default()))?;
        }
        // The tutorial's own parameters, whatever has become of the checkout's config.
        let config = self.checkout.path("crates/rdfig/tutorial.toml");
        // The same, in words that every release reads.
        let released = self.checkout.path("crates/rdfig/tests/released/paper.toml");
        let mut floors = Vec::new();
        for (formats, mut theirs) in [
            ("pdf", Command::new(&self.options.python)),
            ("pdf,svg,png", self.python("three_formats.py")),
        ] {
            println!("\nThe scripts' ten figures as {formats}");
            theirs.arg(scripts.join("generate_all_figures.py"));
            let arguments = [&SCRIPTED_FIGURES[..], &["--format", formats]].concat();
            let mut commands = vec![("rdfig", self.figures(&config, &arguments))];
            let other = self.options.beside.as_deref();
            commands.extend(
                other.map(|other| (OTHER_BUILD, self.figures_by(other, &released, &arguments))),
            );
            commands.extend(peer.map(|_| (SCRIPTS, theirs)));
            for (rival, ratio) in self.compare(commands)? {
                floors.extend(match (formats, rival) {
                    ("pdf", OTHER_BUILD) => Some(Floor::pdf(ratio)),
                    ("pdf,svg,png", SCRIPTS) => Some(Floor::three_formats(ratio)),
                    _ => None,
                });
            }
        }
        Ok(floors)
    }

    fn long_data(&self) -> Result {
        println!("\nA million rows of data, in the four default formats");
        workloads::write_million_rows(&self.scratch.0.join("rows.csv"))?;
        let config = self.scratch.0.join("rows.toml");
        fs::write(&config, "[figure.finite_blocklength.series.rows]\ndata = 'rows.csv'\n")?;
        let plot = |setting: &str| {
            let setting = format!("figure.finite_blocklength.series.rows.{setting}");
            let mut command = self.figures(&config, &["--set", &setting]);
            command.stderr(Stdio::null());
            command
        };
        let looks =
            [("a line", "line=solid"), ("markers", "marker=circle"), ("error bars", "error=3")];
        self.time(looks.map(|(name, setting)| (name, plot(setting))).into()).map(drop)
    }

    fn scaling(&self) -> Result {
        let paper = self.checkout.path("config/paper.toml");
        let config = rdfig::Config::load(&paper)?;
        let [more_figures, more_points] =
            ["figures.toml", "points.toml"].map(|file| self.scratch.0.join(file));
        fs::write(&more_figures, workloads::ten_times_the_figures(&config))?;
        fs::write(&more_points, workloads::ten_times_the_points(&config))?;
        // A ratio of two short runs needs many of them, and no large run's files still on their way to disk.
        let runs = self.options.runs.saturating_mul(5);
        println!("\nAll of config/paper.toml, {runs} runs");
        let [one, two] = ["1", "2"].map(|jobs| self.figures(&paper, &["--jobs", jobs]));
        let jobs = in_turn(vec![("one job", one), ("two jobs", two)], runs, &self.out())?;
        println!("  two jobs are {:.2} times faster than one", jobs[0].median() / jobs[1].median());

        println!("\nTen times the work, with two jobs");
        let configs = [
            ("config/paper.toml", &paper),
            ("ten times the figures", &more_figures),
            ("ten times the points", &more_points),
        ];
        let timings = self.time(
            configs.map(|(name, config)| (name, self.figures(config, &["--jobs", "2"]))).into(),
        )?;
        let [figures, points] = [1, 2].map(|index| timings[index].median() / timings[0].median());
        println!("  the figures take {figures:.1} times as long, and the points {points:.1} times");
        Ok(())
    }

    fn calculator(&self) -> Result {
        println!("\nrdfig rate --p 0.3 --distortion 0.1 --epsilon 0.1, on one core, at n =");
        let rate = |n| {
            let mut command = Command::new(&self.binary);
            command
                .args("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n".split(' '))
                .arg(n)
                .env("RAYON_NUM_THREADS", "1");
            (n, command)
        };
        self.time(["1000", "10000", "100000", "1000000"].map(rate).into()).map(drop)
    }
}
