//! The slowest questions about the bounds, beside another build of rdfig if one is given.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::Bench;
use super::measure::once_within;
use crate::Result;

/// The other build is stopped after this many seconds.
const PATIENCE: u64 = 60;

const QUESTIONS: [&str; 12] = [
    "blocklength --p 0.49 --distortion 0.3 --epsilon 0.1 --rate 0.1192",
    "blocklength --p 0.5 --distortion 0.5 --epsilon 0.1 --rate 0.0001",
    "distortion --p 0.499 --n 100000 --epsilon 0.1 --rate 0.0001",
    "rate --p 0.49 --distortion 0.3 --epsilon 0.1 --n 10000",
    "rate --p 0.499 --distortion 0.1 --epsilon 0.1 --n 100000",
    "rate --p 0.5 --distortion 0.5 --epsilon 0.1 --n 100000",
    "rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 1000000",
    "figures --config every.toml --format csv --quiet",
    "rate --p 0.3 --distortion 0.2 --epsilon 0.01 --n 16",
    "codebook --p 0.4 --n 20 --distortion 0.25 --epsilon 1e-6",
    "codebook --p 0.3 --n 20 --codewords 1000",
    "codebook --p 0.5 --code golay23",
];

const EVERY_LENGTH: &str = "[figure.finite_blocklength]
p = 0.4
distortion = 0.11
epsilon = 0.01
bounds = 'tight'
grid = 'every'
n = { from = 1, to = 1000 }
";

impl Bench<'_> {
    pub(super) fn bounds(&self, other: Option<&Path>) -> Result {
        fs::write(self.scratch.0.join("every.toml"), EVERY_LENGTH)?;
        let other = other.map(fs::canonicalize).transpose()?;
        for question in QUESTIONS {
            println!("\nrdfig {question}");
            let ask = |binary: &Path| {
                let mut command = Command::new(binary);
                command.args(question.split(' ')).current_dir(&self.scratch.0);
                command
            };
            let mut commands = vec![("this build", ask(&self.binary))];
            if let Some(other) = &other {
                match once_within(ask(other), PATIENCE)? {
                    Some(true) => commands.push(("the other build", ask(other))),
                    Some(false) => println!("  the other build refuses it"),
                    None => println!("  the other build takes over {PATIENCE} s"),
                }
            }
            self.compare(commands)?;
        }
        Ok(())
    }
}
