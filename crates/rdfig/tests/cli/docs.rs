//! The manual and the files beside it say what the tool does.

use std::fs;

use rd_plot::Kind;
use serde_json::Value;

use crate::support::*;

fn document(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap().replace("\r\n", "\n")
}

fn keys_in(schema: &Value, keys: &mut Vec<String>) {
    keys.extend(
        schema["properties"]
            .as_object()
            .into_iter()
            .flatten()
            // The ids of series are not keys.
            .filter(|(_, shape)| shape["$ref"] != "#/definitions/series")
            .map(|(key, _)| key.clone()),
    );
    let children = schema
        .as_object()
        .into_iter()
        .flat_map(|object| object.values())
        .chain(schema.as_array().into_iter().flatten());
    children.for_each(|child| keys_in(child, keys));
}

#[test]
fn the_committed_schema_is_current() {
    let fresh = Desk::new().succeed("schema").stdout;
    assert!(
        fresh == document("config/rdfig.schema.json"),
        "run `cargo xtask schema > config/rdfig.schema.json`"
    );
}

#[test]
fn every_key_is_documented() {
    let (manual, mut keys) = (
        document("docs/config.md") + &document("docs/questions.md") + &document("docs/editing.md"),
        Vec::new(),
    );
    keys_in(&serde_json::from_str(&Desk::new().succeed("schema").stdout).unwrap(), &mut keys);
    assert!(keys.len() > 100);
    for key in keys {
        assert!(
            [format!("`{key}`"), format!("`[{key}")].iter().any(|mention| manual.contains(mention)),
            "the manual lacks `{key}`"
        );
    }
}

#[test]
fn every_kind_is_shown_with_its_keys() {
    let gallery = document("docs/figures.md");
    for kind in Kind::ALL {
        let section = gallery
            .split("\n## ")
            .find(|section| section.starts_with(&format!("`{}`", kind.name())))
            .unwrap_or_else(|| panic!("no section on {}", kind.name()));
        assert!(
            section.contains(&format!("../figures/{}.svg", kind.name()))
                || section.contains("](pictures/")
        );
        for key in kind.keys() {
            assert!(
                section.contains(&format!("`{}`", key.name())),
                "{} lacks `{}`",
                kind.name(),
                key.name()
            );
        }
    }
}

#[test]
fn every_config_in_the_docs_loads() {
    let pages = [
        "README.md",
        "docs/config.md",
        "docs/questions.md",
        "docs/editing.md",
        "docs/sources.md",
        "docs/style.md",
    ]
    .map(document);
    let examples: Vec<&str> = pages
        .iter()
        .flat_map(|page| page.split("```toml\n").skip(1))
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(examples.len() >= 4);
    for example in examples {
        let desk = Desk::with_config(example);
        for file in ["codec.csv", "decoders.csv", "erasure.csv"] {
            desk.write(file, document(&format!("config/examples/{file}")));
        }
        desk.succeed("figures --format csv --out figures");
    }
}

#[test]
fn the_examples_load_and_write_to_their_own_directories() {
    let files =
        fs::read_dir(repository("config/examples")).unwrap().map(|entry| entry.unwrap().path());
    let configs: Vec<_> = files
        .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
        .collect();
    assert!(configs.len() >= 4);
    for path in configs {
        let config = rdfig::Config::load(&path).unwrap();
        assert_eq!(
            config.directory(),
            Some(path.with_file_name("out").join(path.file_stem().unwrap()).as_path())
        );
    }
}

/// A link would be packaged as the text of its target by a checkout that has no links.
#[test]
fn each_crate_has_its_own_copy_of_the_licences() {
    for package in fs::read_dir(repository("crates")).unwrap().map(|entry| entry.unwrap().path()) {
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let copy = package.join(licence);
            let is_same = fs::read(&copy).unwrap() == fs::read(repository(licence)).unwrap();
            assert!(is_same && !copy.is_symlink(), "{}", copy.display());
        }
    }
}

#[test]
fn the_paper_shows_every_figure_of_the_tutorial() {
    let paper = document("paper/main.tex");
    for (name, _) in rdfig::Config::load(&released("paper.toml")).unwrap().figures() {
        assert!(paper.contains(&format!("\\generated{{{name}}}")), "{name}");
    }
}
