//! `rdfig new` and `rdfig init`, which write the files to start from and never overwrite.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::defaults::LOCAL_CONFIG;
use crate::config::{self, BUILT_IN};
use crate::failure::warning;
use crate::{Failure, console};

const SCHEMA: &str = "rdfig.schema.json";
const WORKFLOW: &str = ".github/workflows/paper.yml";

const PAPER: &str = include_str!("../../templates/paper.tex");
const TALK: &str = include_str!("../../templates/talk.tex");
const AUTHOR: &str = r"\author{Your name}";

/// The LaTeX that goes with a preset.
struct Venue {
    preset: &'static str,
    template: &'static str,
    class: &'static str,
    author: &'static str,
    /// What follows a figure's caption.
    description: &'static str,
    /// Debian packages that only this class needs.
    more_tex: &'static str,
}

const ARTICLE: Venue = Venue {
    preset: "article",
    template: PAPER,
    class: "\\documentclass{article}\n\\usepackage[textwidth=6.5in]{geometry}",
    author: AUTHOR,
    description: "",
    more_tex: "",
};

const VENUES: [Venue; 6] = [
    ARTICLE,
    Venue { preset: "plain", class: r"\documentclass{article}", ..ARTICLE },
    Venue { preset: "ieee", class: r"\documentclass[conference]{IEEEtran}", ..ARTICLE },
    Venue {
        preset: "acm",
        template: PAPER,
        class: r"\documentclass[sigconf,nonacm,balance=false]{acmart}",
        author: AUTHOR,
        description: "\n  \\Description{Two bounds on the rate fall towards a limit as the block grows.}",
        more_tex: " texlive-fonts-extra",
    },
    Venue {
        preset: "lncs",
        class: r"\documentclass{llncs}",
        author: "\\author{Your name}\n\\institute{Your institute}",
        ..ARTICLE
    },
    Venue {
        preset: "beamer",
        template: TALK,
        class: r"\documentclass[aspectratio=169]{beamer}",
        ..ARTICLE
    },
];

#[derive(Args)]
pub(super) struct New {
    /// The folder of the paper; it is made if it does not exist
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// The LaTeX class to write for, which also sets the size and type of the figures
    #[arg(long, default_value = ARTICLE.preset, ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(VENUES.map(|venue| venue.preset)))]
    preset: String,
    /// The URL of rdfig's git repository, from which the GitHub workflow installs it
    #[arg(long, value_name = "URL", value_parser = url)]
    git: Option<String>,
    /// The commit of rdfig that the workflow installs [default: the newest at --git]
    #[arg(long, value_name = "HASH", requires = "git", value_parser = hash)]
    rev: Option<String>,
}

/// A URL that cargo takes, and that is safe to commit in a workflow.
fn url(text: &str) -> Result<String, String> {
    let is_scheme = |scheme: &str| ["https", "http", "ssh", "git", "file"].contains(&scheme);
    let Some((scheme, rest)) = text.split_once("://").filter(|(scheme, _)| is_scheme(scheme))
    else {
        return Err("it must be a whole URL, such as https://github.com/OWNER/rdfig".into());
    };
    if text.contains(|c: char| c.is_whitespace() || c.is_control() || "'{}".contains(c)) {
        return Err("it must have no spaces, quotes or braces; write a space as %20".into());
    }
    if scheme != "ssh" && rest.split('/').next().is_some_and(|host| host.contains('@')) {
        return Err("it has a login in it, which would be committed with the workflow".into());
    }
    Ok(text.into())
}

fn hash(text: &str) -> Result<String, String> {
    let is_hash =
        (7..=64).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hash
        .then(|| text.into())
        .ok_or("it must be the hash of a commit, as `git rev-parse HEAD` prints it".into())
}

/// The commit that a repository's default branch is at, or why git could not tell.
fn newest_commit(url: &str) -> Result<String, String> {
    let mut git = Command::new("git");
    git.args(["ls-remote", url, "HEAD"]).env("GIT_TERMINAL_PROMPT", "0").stdin(Stdio::null());
    let output = git.output().map_err(|error| format!("cannot run git: {error}"))?;
    let [answer, complaint] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    hash(answer.split_whitespace().next().unwrap_or_default())
        .map_err(|_| complaint.lines().next().unwrap_or("it has no commits").into())
}

impl New {
    pub(super) fn run(&self) -> Result<(), Failure> {
        let config = self.directory.join(LOCAL_CONFIG);
        if config.symlink_metadata().is_ok() {
            return Err(Failure::failed(format!(
                "{} already exists, so nothing was written",
                config.display()
            )));
        }
        let (rev, to_do) = self.pin();
        // The config comes last, so that a run which fails halfway can be repeated.
        for (file, text) in self.files(&rev)? {
            let path = self.directory.join(file);
            let folder = path.parent().unwrap_or(&self.directory);
            fs::create_dir_all(folder).map_err(|error| {
                Failure::failed(format!("cannot make {}: {error}", folder.display()))
            })?;
            match create(&path, &text)? {
                true => console::tell(&format!("Wrote {}", path.display())),
                false => console::tell(&warning(&left_alone(&path))),
            }
        }
        to_do.inspect(|to_do| console::tell(&warning(to_do)));
        let folder = self.directory.to_string_lossy();
        let folder = shlex::try_quote(&folder).unwrap_or(folder.clone());
        console::print(&format!(
            "Next, in {folder}, run:\n    rdfig figures\n    latexmk -pdf main.tex"
        ))
    }

    /// The commit for the workflow, or else none and what the user has to fill in.
    fn pin(&self) -> (String, Option<String>) {
        let workflow = self.directory.join(WORKFLOW);
        let workflow = workflow.display();
        let found = match (&self.rev, &self.git) {
            (Some(rev), _) => Ok(rev.clone()),
            (None, Some(url)) => newest_commit(url).map_err(|cause| {
                format!("the newest commit at {url} is unknown ({cause}); set RDFIG_REV to a commit's hash at the top of {workflow}")
            }),
            (None, None) => Err(format!(
                "before you push to GitHub, set RDFIG_GIT to rdfig's git URL and RDFIG_REV to a commit's hash at the top of {workflow}; --git URL fills in both"
            )),
        };
        found.map_or_else(|to_do| (String::new(), Some(to_do)), |rev| (rev, None))
    }

    fn files(&self, rev: &str) -> Result<[(&'static str, String); 5], Failure> {
        let venue = VENUES.iter().find(|venue| venue.preset.eq_ignore_ascii_case(&self.preset));
        let venue = venue.unwrap_or(&ARTICLE);
        // Our own workflow runs this script too. Its first lines say what it is.
        let commit = include_str!("../../templates/commit-figures").lines().skip(2);
        let commit: Vec<&str> = commit.filter(|line| !line.is_empty()).collect();
        let blanks = [
            ("@PRESET@", venue.preset),
            ("@CLASS@", venue.class),
            ("@AUTHOR@", venue.author),
            ("@DESCRIPTION@", venue.description),
            ("@MORE_TEX@", venue.more_tex),
            ("@COMMIT@", &commit.join("\n          ")),
            ("@REV@", rev),
            ("@GIT@", self.git.as_deref().unwrap_or_default()),
        ];
        let filled = |template: &str| {
            blanks
                .iter()
                .fold(template.to_owned(), |text, (blank, value)| text.replace(blank, value))
        };
        let schema = serde_json::to_string_pretty(&config::schema()).map_err(Failure::failed)?;
        Ok([
            ("main.tex", filled(venue.template)),
            (".gitignore", include_str!("../../templates/gitignore").into()),
            (WORKFLOW, filled(include_str!("../../templates/workflow.yml"))),
            (SCHEMA, schema + "\n"),
            (LOCAL_CONFIG, filled(include_str!("../../templates/rdfig.toml"))),
        ])
    }
}

pub(super) fn init(path: &Path) -> Result<(), Failure> {
    if !create(path, BUILT_IN)? {
        return Err(Failure::failed(left_alone(path)));
    }
    console::tell(&format!(
        "Wrote {}. For completion in an editor, run: rdfig schema > {}",
        path.display(),
        path.with_file_name(SCHEMA).display()
    ));
    Ok(())
}

fn left_alone(path: &Path) -> String {
    format!("{} already exists, and was left as it is", path.display())
}

/// Writes a new file, or returns false if there is one of that name.
fn create(path: &Path, text: &str) -> Result<bool, Failure> {
    let written = File::create_new(path).and_then(|mut file| {
        file.write_all(text.as_bytes()).inspect_err(|_| {
            // Half a file would only block the next try.
            let _ = fs::remove_file(path);
        })
    });
    match written {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        Err(error) => Err(Failure::failed(format!("cannot write {}: {error}", path.display()))),
        Ok(()) => Ok(true),
    }
}
