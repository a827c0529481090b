//! Every check, in the order in which they are quickest to fail.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::process::{Command, ExitCode};

use crate::Result;
use crate::checkout::{Checkout, Scratch, execute, files_in};

pub(crate) fn run(checkout: &Checkout) -> Result {
    let rdfig = |arguments: &[&OsStr]| {
        eprintln!("==> rdfig {}", arguments.join(OsStr::new(" ")).display());
        (checkout.rdfig(arguments) == ExitCode::SUCCESS).then_some(()).ok_or("that check failed")
    };
    let cargo = |arguments: &str| {
        eprintln!("==> cargo {arguments}");
        execute(checkout.cargo(arguments).env("RUSTDOCFLAGS", "-D warnings"))
    };
    cargo("fmt --all --check")?;
    let figures = checkout.path("figures");
    rdfig(&[
        OsStr::new("figures"),
        OsStr::new("--check"),
        OsStr::new("--out"),
        figures.as_os_str(),
    ])?;
    rdfig(&[OsStr::new("verify")])?;
    for example in files_in(&checkout.path("config/examples"), "toml")? {
        rdfig(&[
            OsStr::new("figures"),
            OsStr::new("--quiet"),
            OsStr::new("--config"),
            example.as_os_str(),
        ])?;
    }
    // The manual's pictures of the recipes.
    let pictures = checkout.path("docs/pictures");
    for picture in files_in(&pictures, "svg")? {
        let name = picture.file_stem().unwrap_or_default();
        let config = checkout.path("config/examples").join(name).with_extension("toml");
        let [figures, check, format, config_flag, out] =
            ["figures", "--check", "--format=svg", "--config", "--out"].map(OsStr::new);
        rdfig(&[
            figures,
            name,
            check,
            format,
            config_flag,
            config.as_os_str(),
            out,
            pictures.as_os_str(),
        ])?;
    }
    cargo("clippy --locked --workspace --all-targets -- -D warnings")?;
    cargo("test --locked --workspace")?;
    cargo("doc --locked --workspace --lib --no-deps")?;
    cargo(
        "package --locked --workspace --exclude xtask --exclude rdfig-python --allow-dirty --no-verify",
    )?;
    install_from_packages(checkout)?;
    eprintln!("All checks passed.");
    Ok(())
}

/// The packaged crates, away from the checkout, must make a binary that draws the committed
/// figures with nothing around it.
fn install_from_packages(checkout: &Checkout) -> Result {
    eprintln!("==> install from the packages");
    let (scratch, target) = (Scratch::new("install")?, checkout.target()?);
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    let mut install = checkout.cargo("install --debug --offline");
    for entry in fs::read_dir(checkout.path("crates"))? {
        let name = &entry?.file_name().display().to_string();
        let package = File::open(target.join("package").join(folder(name) + ".crate"))?;
        tar::Archive::new(flate2::read::GzDecoder::new(package)).unpack(&scratch.0)?;
        if name != "rdfig" {
            install.arg("--config").arg(format!(
                "patch.crates-io.{name}.path='{}'",
                scratch.0.join(folder(name)).display()
            ));
        }
    }
    install.arg("--path").arg(scratch.0.join(folder("rdfig"))).arg("--root").arg(&scratch.0);
    execute(install.arg("--target-dir").arg(target.join("install")))?;

    let empty = scratch.0.join("empty");
    fs::create_dir(&empty)?;
    let installed = || {
        let mut command = Command::new(scratch.0.join(format!("bin/rdfig{EXE_SUFFIX}")));
        command.env_clear().current_dir(&empty).arg("figures");
        command
    };
    execute(&mut installed())?;
    let [config, figures] = ["config/paper.toml", "figures"].map(|path| checkout.root.join(path));
    execute(installed().args(["--check", "--config"]).arg(config).arg("--out").arg(figures))
}
