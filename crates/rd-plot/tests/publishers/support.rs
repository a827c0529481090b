use std::fs;
use std::process::{Command, Stdio};

use rd_plot::{Drawing, Figure, Kind, Style};

pub(crate) fn every_kind(style: Style) -> impl Iterator<Item = (&'static str, Drawing)> {
    let kinds = Kind::ALL.iter();
    // Some kinds are made of the user's own parts, and have no defaults.
    kinds.filter_map(move |&kind| {
        Some((kind.name(), Figure::new(kind, [], style).ok()?.draw().unwrap()))
    })
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// Returns all that the command printed. It must succeed.
    pub(crate) fn run(&self, command: &str) -> String {
        let mut words = command.split(' ');
        let output = Command::new(words.next().unwrap())
            .args(words)
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .output()
            .unwrap_or_else(|error| panic!("{command}: {error}"));
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let ending: Vec<_> = printed.lines().rev().take(25).collect();
        let ending: Vec<_> = ending.into_iter().rev().collect();
        assert!(output.status.success(), "{command}:\n{}", ending.join("\n"));
        printed
    }

    /// Makes `main.pdf`, with nothing sticking out and no character lost.
    pub(crate) fn typeset(&self, engine: &str, preamble: &str, body: &str) {
        self.write(
            "main.tex",
            format!("{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"),
        );
        self.run(&format!("{engine} -interaction=nonstopmode -halt-on-error main.tex"));
        let log = String::from_utf8_lossy(&self.read("main.log")).into_owned();
        let flaws = ["Overfull", "Missing character", "Float too large", "PDF inclusion"];
        let flawed: Vec<_> =
            log.lines().filter(|line| flaws.iter().any(|f| line.contains(f))).collect();
        assert!(flawed.is_empty(), "{engine}, {preamble}:\n{}", flawed.join("\n"));
    }
}

/// The lines that a pgfplots file's header asks for.
pub(crate) fn preamble_of(tex: &[u8]) -> String {
    let header = str::from_utf8(tex).unwrap().lines().skip(1);
    header.map_while(|line| line.strip_prefix("%   ")).collect()
}
