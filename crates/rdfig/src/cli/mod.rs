//! The command line.

mod defaults;
mod figures;
mod new;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::calculator::{
    Answering, Asked, blocklength, codebook, distortion, epsilon, rate, solve, uses, verify,
};
use crate::{Failure, config, console};

pub use defaults::Defaults;

/// Figures and certified numbers for rate-distortion theory at finite block length
#[derive(Parser)]
#[command(
    name = "rdfig",
    version,
    after_help = "Exit codes: 0 done; 1 a check or a write failed; 2 bad usage or a bad config."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Build the figures of a config
    Figures(figures::Build),
    /// Open a page on which the figures follow sliders
    Explore(figures::Explore),
    /// Start a paper: a small config, a main.tex that uses it, and a GitHub workflow
    New(new::New),
    /// Write the config of the tutorial's figures, with comments; it never overwrites
    Init {
        /// Where to write it
        #[arg(default_value = defaults::LOCAL_CONFIG)]
        file: PathBuf,
    },
    /// Show the figures of a config, their parameters, and how their data files were read
    List(figures::Choice),
    /// Print the JSON Schema of the config, for an editor
    Schema,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(flatten)]
    Question(Box<Question>),
}

#[derive(Subcommand)]
enum Question {
    /// The least rate for a distortion: R(D) and V, and with --n, bounds for blocks of that length
    Rate(Asked<rate::Flags>),
    /// The shortest block that meets a distortion at a rate
    Blocklength(Asked<blocklength::Flags>),
    /// The least distortion at a rate: D(R), and with --n, bounds for blocks of that length
    Distortion(Asked<distortion::Flags>),
    /// The least probability that a block exceeds a distortion, at a length and a rate
    Epsilon(Asked<epsilon::Flags>),
    /// The fewest uses of a noisy channel with which a block meets a distortion
    Uses(Asked<uses::Flags>),
    /// Search for a real code for a short block, or evaluate a given one
    Codebook(Asked<codebook::Flags>),
    /// A point of R(D) for any finite source
    Solve(Asked<solve::Flags>),
    /// Check the tutorial's claims by computing them
    Verify(Asked<verify::Flags>),
}

/// Runs `rdfig` with these arguments, which do not include the program's name.
///
/// The exit code is 0 when done, 1 if a check or a write failed, and 2 for bad usage or a bad config.
pub fn run(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    defaults: &Defaults,
) -> ExitCode {
    let parsed = parse(arguments, &defaults.program);
    match parsed.map(|command| dispatch(command, defaults)) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(failure)) => {
            console::tell(&failure.styled());
            failure.exit_code().into()
        }
        Err(usage) => {
            // Help that nobody reads is no error.
            let _ = usage.print();
            (usage.exit_code() as u8).into()
        }
    }
}

/// Answers a command of the calculator with the JSON that `--json` prints, and prints nothing.
///
/// ```
/// let answer = rdfig::ask(["rate", "--p=0.5", "--distortion=0"])?;
/// assert!(answer.contains(r#""rate_distortion":1.0"#));
/// # Ok::<(), rdfig::Failure>(())
/// ```
///
/// # Errors
/// Those of the command, or if it is not one that answers a question.
pub fn ask(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<String, Failure> {
    let command = parse(arguments, "rdfig").map_err(|error| {
        // What follows the message and its tip is advice on using a command line.
        let text = error.to_string();
        let kept = text
            .split("\n\n")
            .filter(|part| !part.starts_with("Usage") && !part.starts_with("For more"));
        Failure::usage(kept.collect::<Vec<_>>().join("\n").trim_start_matches("error: "))
    })?;
    match command {
        Command::Question(question) => question.asked().json(),
        _ => Err(Failure::usage("that command answers no question")),
    }
}

fn parse(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    program: &str,
) -> Result<Command, clap::Error> {
    let command = Cli::command().no_binary_name(true).bin_name(program.to_owned()).mut_subcommands(
        |command| {
            command.mut_args(|argument| {
                // So that `--p -1` is told its range, and not that `-1` is an unknown flag.
                let takes_values = argument.get_action().takes_values();
                argument.allow_negative_numbers(takes_values)
            })
        },
    );
    let matches = command.try_get_matches_from(arguments.into_iter().map(Into::into))?;
    Ok(Cli::from_arg_matches(&matches)?.command)
}

impl Question {
    fn asked(&self) -> &dyn Answering {
        match self {
            Self::Rate(asked) => asked,
            Self::Blocklength(asked) => asked,
            Self::Distortion(asked) => asked,
            Self::Epsilon(asked) => asked,
            Self::Uses(asked) => asked,
            Self::Codebook(asked) => asked,
            Self::Solve(asked) => asked,
            Self::Verify(asked) => asked,
        }
    }
}

fn dispatch(command: Command, defaults: &Defaults) -> Result<(), Failure> {
    match command {
        Command::Figures(build) => build.run(defaults),
        Command::Explore(explore) => explore.run(defaults),
        Command::New(new) => new.run(),
        Command::Init { file } => new::init(&file),
        Command::List(choice) => choice.list(defaults),
        Command::Schema => console::print_json(&config::schema()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "rdfig", &mut script);
            console::print(&String::from_utf8_lossy(&script))
        }
        Command::Question(question) => question.asked().print_answer(),
    }
}
