//! Typesets the companion note from the very files that its bundle holds.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::checkout::{Checkout, Scratch};
use crate::{Result, corrections};

const INSTALL: &str = "no TeX was found. Install latexmk, tectonic or pdflatex; on Debian or Ubuntu:\n    \
    apt-get install latexmk texlive-latex-recommended texlive-fonts-recommended";

/// Each engine with its arguments, and how often it must run to settle the references.
const ENGINES: [(&str, &[&str], usize); 3] = [
    ("latexmk", &["-pdf", "-interaction=nonstopmode", "-halt-on-error"], 1),
    ("tectonic", &["--keep-logs"], 1),
    ("pdflatex", &["-interaction=nonstopmode", "-halt-on-error"], 3),
];

/// Each file by its name in the bundle.
type Sources = Vec<(String, Vec<u8>)>;

pub(crate) fn build(checkout: &Checkout, bundle: bool) -> Result {
    let sources = sources(checkout)?;
    if bundle {
        deliver(&checkout.path("paper/sources.tar.gz"), &archive(&sources)?)?;
    }
    let scratch = Scratch::new("paper")?;
    fs::create_dir(scratch.0.join("figures"))?;
    sources.iter().try_for_each(|(name, bytes)| fs::write(scratch.0.join(name), bytes))?;
    let log = typeset(&scratch.0)?;
    deliver(&checkout.path("paper/main.pdf"), &fs::read(scratch.0.join("main.pdf"))?)?;
    let flaws: Vec<&str> = log
        .lines()
        .filter(|line| {
            line.starts_with("Overfull")
                || line.contains("undefined")
                || line.contains("Float too large")
        })
        .collect();
    if flaws.is_empty() {
        Ok(())
    } else {
        Err(format!("the PDF has flaws:\n{}", flaws.join("\n")).into())
    }
}

fn deliver(path: &Path, bytes: &[u8]) -> Result {
    fs::write(path, bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("Wrote {}", path.display());
    Ok(())
}

fn sources(checkout: &Checkout) -> Result<Sources> {
    let read = |path: &Path| {
        fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
    };
    let config = rdfig::Config::load(&checkout.path("config/paper.toml"))?;
    if !config.formats().contains(&rd_plot::Format::Pdf) {
        return Err("the paper needs \"pdf\" among the config's output.formats".into());
    }
    let figures = config.directory().map_or(checkout.path("figures"), Path::to_owned);
    let main = read(&checkout.path("paper/main.tex"))?;
    let text = String::from_utf8_lossy(&main).into_owned();
    let shown: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_prefix("\\generated{")?.split('}').next())
        .collect();
    let is_missing = |name: &&str| config.figures().all(|(known, _)| known != *name);
    let missing: Vec<&str> = shown.iter().copied().filter(is_missing).collect();
    if !missing.is_empty() {
        return Err(format!(
            "the note shows figures that config/paper.toml no longer has: {}. Put them back, or take them out of paper/main.tex",
            missing.join(", ")
        )
        .into());
    }
    let mut sources = vec![
        ("main.tex".into(), main),
        ("corrections.tex".into(), corrections::table(&rdfig::claims()?).into_bytes()),
    ];
    for file in config.figures().map(|(name, _)| format!("{name}.pdf")).chain(["values.tex".into()])
    {
        sources.push((format!("figures/{file}"), read(&figures.join(file))?));
    }
    Ok(sources)
}

/// The same sources give the same bytes: every entry has a fixed time, and no owner.
fn archive(sources: &Sources) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(flate2::write::GzEncoder::new(
        Vec::new(),
        flate2::Compression::default(),
    ));
    for (name, bytes) in sources {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        header.set_mode(0o644);
        header.set_mtime(946_684_800);
        archive.append_data(&mut header, name, bytes.as_slice())?;
    }
    Ok(archive.into_inner()?.finish()?)
}

/// Returns the log.
fn typeset(directory: &Path) -> Result<String> {
    let is_installed = |program: &str| {
        Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success())
    };
    // latexmk is only a driver, and can be installed without the engine that it drives.
    let usable = |engine: &(&str, _, _)| {
        is_installed(engine.0) && (engine.0 != "latexmk" || is_installed("pdflatex"))
    };
    let (program, arguments, passes) = ENGINES.into_iter().find(usable).ok_or(INSTALL)?;
    let log = || {
        String::from_utf8_lossy(&fs::read(directory.join("main.log")).unwrap_or_default())
            .into_owned()
    };
    for _ in 0..passes {
        let output = Command::new(program)
            .args(arguments)
            .arg("main.tex")
            .current_dir(directory)
            .stdin(Stdio::null())
            .output()?;
        if !output.status.success() {
            let log = log();
            let cause: Vec<&str> =
                log.lines().skip_while(|line| !line.starts_with('!')).take(12).collect();
            let cause = if cause.is_empty() {
                String::from_utf8_lossy(&output.stderr).into_owned()
            } else {
                cause.join("\n")
            };
            return Err(format!("{program} failed:\n{cause}").into());
        }
    }
    Ok(log())
}
