//! `rdfig new`. The stage `new_paper` of `.ci/run` typesets its papers and runs its workflow.

use rd_plot::Preset;

use crate::support::*;

const WORKFLOW: &str = "p/.github/workflows/paper.yml";

#[test]
fn each_latex_preset_gives_a_config_with_all_that_its_paper_uses() {
    for preset in Preset::NAMES.iter().filter(|&&preset| preset != "slides") {
        let desk = Desk::new();
        let run = desk.succeed(&format!("new p --preset {preset}"));
        assert!(
            run.stdout.contains("rdfig figures") && run.stderr.contains("set RDFIG_GIT"),
            "{run:?}"
        );
        assert_eq!(desk.read("p/rdfig.schema.json"), desk.succeed("schema").stdout);
        assert_eq!(desk.succeed("figures --config p/rdfig.toml --format pdf").stderr, "");
        let (paper, values) = (desk.read("p/main.tex"), desk.read("figures/values.tex"));
        let names: Vec<_> =
            paper.split("\\rdvalue{").skip(1).filter_map(|rest| rest.split('}').next()).collect();
        assert!(
            names.len() > 2 && names.iter().all(|name| values.contains(&format!("{{{name}}}"))),
            "{values}"
        );
        assert!(paper.contains("{figures/bounds.pdf}") && desk.path("figures/bounds.pdf").exists());
        assert!(!paper.contains('@') && desk.read("p/rdfig.toml").contains(preset));
    }
}

#[test]
fn it_never_overwrites() {
    let desk = Desk::new();
    desk.write("p/main.tex", "mine");
    assert!(desk.succeed("new p").stderr.contains("main.tex already exists"));
    let (before, workflow) = (desk.files("p"), desk.read(WORKFLOW));
    assert_eq!(desk.run("new p --preset ieee --git file:///x --rev 0123abc").code, 1);
    assert!(desk.files("p") == before && desk.read(WORKFLOW) == workflow);
    assert_eq!(desk.read("p/main.tex"), "mine");
}

#[test]
fn the_workflow_is_pinned_or_says_what_it_lacks() {
    let desk = Desk::new();
    let url = format!("file://{}", desk.path("gone").display()).replace('\\', "/");
    assert_eq!(
        desk.succeed(&format!("new p --git {url} --rev 0123abc")).stderr.find("warning"),
        None
    );
    let pinned = format!("RDFIG_GIT: '{url}'\n  RDFIG_REV: '0123abc'\n");
    assert!(desk.read(WORKFLOW).contains(&pinned));
    assert!(desk.succeed(&format!("new q --git {url}")).stderr.contains("set RDFIG_REV"));
    for (flags, cause) in [
        ("--git git@host.invalid:rdfig", "whole URL"),
        ("--git 'file:///${{x}}'", "braces"),
        ("--git https://me:secret@host.invalid/rdfig --rev 0123abc", "login"),
        ("--git file:///x --rev main", "hash"),
        ("--preset slides", "beamer"),
    ] {
        desk.refuse(&format!("new r {flags}"), &[cause]);
        assert!(!desk.path("r").exists());
    }
}
