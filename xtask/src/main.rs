//! `cargo xtask`: the tasks of this checkout.

mod bench;
mod checkout;
mod ci;
mod corrections;
mod paper;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use checkout::Checkout;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The tasks of this checkout
#[derive(Parser)]
#[command(
    bin_name = "cargo xtask",
    after_help = "Any other command of rdfig works too: explore, list, rate, blocklength, distortion, codebook, solve, verify."
)]
enum Task {
    /// Build config/paper.toml into figures/; it takes the arguments of `rdfig figures`
    #[command(disable_help_flag = true)]
    Figures {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Rebuild the figures, then typeset paper/main.pdf
    Paper {
        /// Also write paper/sources.tar.gz, as arXiv takes it; this part needs no TeX
        #[arg(long)]
        bundle: bool,
    },
    /// Time whole runs of the release binary
    Bench(bench::Options),
    /// Run every check
    Ci,
    #[command(external_subcommand)]
    Rdfig(Vec<OsString>),
}

fn main() -> ExitCode {
    let checkout = Checkout::find();
    let outcome = match Task::parse() {
        Task::Figures { arguments } => {
            return checkout.rdfig(["figures".into()].into_iter().chain(arguments));
        }
        Task::Rdfig(arguments) => return checkout.rdfig(arguments),
        Task::Paper { bundle } => match checkout.rdfig(["figures", "--quiet"]) {
            ExitCode::SUCCESS => paper::build(&checkout, bundle),
            failure => return failure,
        },
        Task::Bench(options) => bench::run(&checkout, &options),
        Task::Ci => ci::run(&checkout),
    };
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
