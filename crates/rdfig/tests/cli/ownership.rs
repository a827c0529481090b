//! Only what rdfig wrote under that name, for that config, and nobody changed, is ever lost.

use std::fs;

use crate::support::*;

const TWO: &str = "[output]\nformats = ['tex', 'pdf', 'csv']\n[figure.a]\nkind = 'dtilted_info'\n[figure.b]\nkind = 'binary_entropy'\n";

fn names(desk: &Desk) -> String {
    desk.files("figures").into_keys().collect::<Vec<_>>().join(" ")
}

fn copy(desk: &Desk, from: &str, to: &str) {
    fs::copy(desk.path("figures").join(from), desk.path("figures").join(to)).unwrap();
}

/// Makes the directory as the releases that kept no record left it.
fn forget(desk: &Desk) {
    fs::remove_file(desk.path("figures").join(RECORD)).unwrap();
}

#[test]
fn files_that_only_look_like_ours_are_never_pruned() {
    for (first, has_record) in [("a", true), ("a", false), ("", true), ("", false)] {
        let desk = Desk::with_config(TWO);
        desk.succeed(&format!("figures {first}"));
        copy(&desk, "a.tex", "a_edited.tex");
        copy(&desk, "a.pdf", "submitted.pdf");
        desk.write("figures/measured.csv", "panel,series,x,y\na,mine,1,2\n");
        if !has_record {
            forget(&desk);
        }
        for _ in 0..2 {
            assert_eq!(desk.succeed("figures --prune --quiet --set defaults.p=0.2").stderr, "");
        }
        let all = "a.csv a.pdf a.tex a_edited.tex b.csv b.pdf b.tex index.html measured.csv submitted.pdf values.tex";
        assert_eq!(names(&desk), all);
    }
}

#[test]
fn any_edit_by_hand_is_kept() {
    let desk = Desk::with_config(TWO);
    desk.succeed("figures");
    let edited = ["a.tex", "a.csv", "b.csv", "values.tex"].map(|file| {
        let path = format!("figures/{file}");
        let text = desk.read(&path).replacen("0.3", "0.4", 1);
        desk.write(&path, &text);
        (path, text)
    });
    desk.write("rdfig.toml", TWO.split("[figure.b]").next().unwrap());
    let warnings = desk.succeed("figures --prune").stderr;
    assert!(warnings.contains("a.tex has been changed since rdfig wrote it"), "{warnings}");
    for (path, text) in edited {
        let is_in_the_way = !path.ends_with("b.csv");
        assert_eq!(desk.read(&(path + if is_in_the_way { ".orig" } else { "" })), text);
    }
}

#[test]
fn a_document_that_includes_one_of_our_figures_is_the_users() {
    let desk = Desk::with_config(TWO);
    desk.succeed("figures");
    forget(&desk);
    let ours = &desk.files("figures")["a.pdf"];
    let including = [b"%PDF-1.4\n%\xd0\xd4\xc5\xd8\n3 0 obj\n", &ours[20..]].concat();
    let annotated = [&ours[..], b"\n9 0 obj\nendobj\nstartxref\n9\n%%EOF"].concat();
    desk.write("figures/a.pdf", &including);
    desk.write("figures/b.pdf", &annotated);
    desk.succeed("figures --prune");
    let files = desk.files("figures");
    assert!(files["a.pdf.orig"] == including && files["b.pdf.orig"] == annotated);
}

#[test]
fn a_clone_with_other_line_ends_a_renamed_config_and_an_old_folder_get_no_copies() {
    let built = Desk::with_config(TWO);
    built.succeed("figures");
    let record = built.read(&format!("figures/{RECORD}"));
    assert!(record.contains("\nconfig ../rdfig.toml\n"), "{record}");
    for (config, has_record) in
        [("rdfig.toml", true), ("sub/paper.toml", true), ("rdfig.toml", false)]
    {
        let desk = Desk::new();
        desk.write(config, TWO);
        let record = has_record.then(|| (RECORD.into(), record.clone().into()));
        for (file, bytes) in built.files("figures").into_iter().chain(record) {
            let text =
                String::from_utf8(bytes.clone()).map(|text| text.replace('\n', "\r\n").into());
            desk.write(&format!("figures/{file}"), text.unwrap_or(bytes));
        }
        let build = format!("figures --quiet --config {config}");
        assert_eq!(desk.succeed(&format!("{build} --check")).stderr, "");
        let run =
            desk.succeed(&format!("{build} --prune --set defaults.p=0.2 --set output.formats=tex"));
        assert_eq!(
            (run.stderr, names(&desk)),
            (String::new(), "a.tex b.tex index.html values.tex".into())
        );
    }
}

#[test]
fn one_config_never_drops_the_numbers_or_files_of_another() {
    for has_record in [true, false] {
        let desk = Desk::with_config(TWO);
        desk.succeed("figures");
        if !has_record {
            forget(&desk);
        }
        let before = desk.files("figures");
        desk.write("mine.toml", "[output]\nformats = 'csv'\n[figure.a]\nkind = 'dtilted_info'\np = 0.2\n[figure.dtilted_info]");
        let warnings = desk.succeed("figures --config mine.toml --prune").stderr;
        assert!(
            warnings.contains("a.csv was written for") && warnings.contains("mine.values.tex"),
            "{warnings}"
        );
        let after = desk.files("figures");
        for (file, bytes) in &before {
            assert!(after[if file == "a.csv" { "a.csv.orig" } else { file }] == *bytes, "{file}");
        }
        assert!(desk.read("figures/mine.values.tex").contains("{a.p}{0.2}"));
        // Taking turns makes no more copies than there are versions.
        for line in ["", "--config mine.toml", ""] {
            desk.succeed(&format!("figures --prune {line}"));
        }
        desk.succeed("figures --check");
        let added: Vec<_> =
            desk.files("figures").into_keys().filter(|file| !before.contains_key(file)).collect();
        assert_eq!(
            added,
            [
                "a.csv.orig",
                "a.csv.orig.2",
                "dtilted_info.csv",
                "mine.index.html",
                "mine.values.tex"
            ]
        );
    }
}

#[test]
fn a_certificate_replaces_only_a_certificate() {
    let desk = Desk::new();
    desk.write("thesis.tex", "\\documentclass{book}");
    let ask = |n: u32| {
        desk.json(&format!(
            "rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n {n} --certificate thesis.tex"
        ))
    };
    assert!(ask(20)["notes"].to_string().contains("kept as thesis.tex.orig"));
    ask(30);
    assert_eq!(desk.read("thesis.tex.orig"), "\\documentclass{book}");
    assert_eq!(desk.files("").len(), 2);
}

#[test]
fn an_input_is_spared_by_whatever_path_it_is_reached() {
    let desk = Desk::with_config("[figure.a]\nkind = 'plot'\nseries.mine.data = 'a.csv'");
    desk.write("a.csv", "1,2");
    for out in ["new/..", "new/../newer/./.."] {
        desk.refuse(&format!("figures --out {out}"), &["would overwrite"]);
    }
    assert_eq!(desk.files("").into_keys().collect::<Vec<_>>(), ["a.csv", "rdfig.toml"]);
}
