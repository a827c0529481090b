//! Finds the built-in config.
//!
//! `paper.toml` is a link to `config/paper.toml`, which `cargo package` follows. Where links are
//! not supported, git checks it out as a file that holds the link's target.

fn main() -> std::io::Result<()> {
    let text = std::fs::read_to_string("paper.toml")?;
    let path = if text.starts_with("../") { text.trim() } else { "paper.toml" };
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=BUILT_IN_CONFIG={path}");
    Ok(())
}
