//! Figures of many questions, and questions over a channel.

use std::fs;
use std::process::{Command, Stdio};

use super::Bench;
use crate::Result;

const SWEEPS: [[&str; 2]; 6] = [
    ["rate", "n"],
    ["rate", "p"],
    ["epsilon", "rate"],
    ["epsilon", "n"],
    ["distortion", "n"],
    ["n", "distortion"],
];

/// Each is a name, and the keys of a figure.
const FIGURES: [(&str, &str); 3] = [
    (
        "heat map, 40 by 30",
        "kind = 'heatmap'\nz = 'achievability - R'\nn = 100\nbounds = 'tight'
p = { from = 0.05, to = 0.5, points = 40 }\ndistortion = { from = 0.01, to = 0.3, points = 30 }",
    ),
    (
        "3 symbols, defaults",
        "kind = 'finite_blocklength'\nsource = 's'\n[source.s]\npmf = [0.5, 0.3, 0.2]",
    ),
    (
        "Gaussian, every n",
        "kind = 'finite_blocklength'\nsource = 's'\ndistortion = 0.25\ngrid = 'every'
n = { from = 1, to = 1000 }\n[source.s]\nmodel = 'gaussian'",
    ),
];

const LINKS: [(&str, &str, usize); 3] = [
    ("bsc:0.11", "--p 0.3 --distortion 0.1", 1000),
    ("bec:0.5", "--p 0.3 --distortion 0.1", 1000),
    ("awgn:1", "--model gaussian --distortion 0.25", 2200),
];

impl Bench<'_> {
    pub(super) fn questions(&self) -> Result {
        println!("\nSweeps of 40 points and other figures of bounds, in the four default formats");
        for [y, x] in SWEEPS {
            let keys = format!("kind = 'sweep'\ny = '{y}'\nx = '{x}'\npoints = 40");
            self.time_figure(&format!("{y} against {x}"), &keys)?;
        }
        FIGURES.into_iter().try_for_each(|(name, keys)| self.time_figure(name, keys))?;

        println!("\nOver a channel, at n = 1000");
        for (channel, source, uses) in LINKS {
            for (unknown, given) in
                [("epsilon", format!("--uses={uses}")), ("uses", "--epsilon=0.01".into())]
            {
                let mut command = Command::new(&self.binary);
                command
                    .args([unknown, &given, "--n=1000", "--channel", channel])
                    .args(source.split(' '));
                self.time(vec![(&format!("{unknown}, {channel}"), command)])?;
            }
        }
        Ok(())
    }

    fn time_figure(&self, name: &str, keys: &str) -> Result {
        let config = self.scratch.0.join("question.toml");
        fs::write(&config, format!("[figure.question]\n{keys}\n"))?;
        let mut command = self.figures(&config, &[]);
        command.stderr(Stdio::null());
        self.time(vec![(name, command)]).map(drop)
    }
}
