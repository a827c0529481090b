//! One `rdfig rate` for each source and criterion: at a common length, and at its reach.

use std::process::Command;

use super::Bench;
use crate::Result;

const GAUSSIAN: &str = "--model gaussian --distortion 0.25 --epsilon 0.1";
const ERASED: &str = "--model erased --erasure 0.1 --distortion 0.1 --epsilon 0.1";
const UNIFORM: &str = "--model uniform --symbols 65536 --distortion 0.1 --epsilon 0.1";
const THREE: &str = "--pmf 0.5,0.3,0.2 --distortion 0.1 --epsilon 0.1";
const FOUR: &str = "--pmf 0.4,0.3,0.2,0.1 --distortion 0.1 --epsilon 0.1";
const SIX: &str = "--pmf 0.3,0.2,0.2,0.1,0.1,0.1 --distortion 0.1 --epsilon 0.1";
const MEAN: &str = "--p 0.3 --criterion mean --distortion 0.1";
const GAUSSIAN_MEAN: &str = "--model gaussian --criterion mean --distortion 0.25";
const VARIABLE: &str = "--p 0.3 --criterion variable --distortion 0.1 --epsilon 0.1";

const QUESTIONS: [(&str, &str, &[usize]); 9] = [
    ("Gaussian", GAUSSIAN, &[1000, 100_000]),
    ("erased", ERASED, &[1000, 100_000]),
    ("uniform", UNIFORM, &[1_000_000]),
    ("3 symbols", THREE, &[100, 1000, 100_000]),
    ("4 symbols", FOUR, &[200, 1000, 100_000]),
    ("6 symbols", SIX, &[30, 1000, 100_000]),
    ("mean", MEAN, &[1000, 100_000]),
    ("Gaussian mean", GAUSSIAN_MEAN, &[1000, 100_000]),
    ("variable", VARIABLE, &[1000, 100_000]),
];

impl Bench<'_> {
    pub(super) fn sources(&self) -> Result {
        println!("\nrdfig rate for each source and criterion, on one core");
        for (name, flags, lengths) in QUESTIONS {
            for n in lengths {
                let mut command = Command::new(&self.binary);
                command.arg("rate").args(flags.split(' ')).arg(format!("--n={n}"));
                command.env("RAYON_NUM_THREADS", "1");
                self.time(vec![(&format!("{name}, n = {n}"), command)])?;
            }
        }
        Ok(())
    }
}
