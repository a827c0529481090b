use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::*;

const SMALL: &str = "[output]\ndpi = 50\n[figure.binary_entropy]\n[figure.dtilted_info]\n";

#[test]
fn any_number_of_jobs_gives_the_same_bytes() {
    let desk = Desk::new();
    assert!(desk.succeed("figures --jobs 1 --out one").stderr.contains("built-in"));
    desk.succeed("figures --jobs 3 --out three");
    assert_eq!(desk.files("one").len(), rdfig::Config::built_in().figures().count() * 4 + 2);
    assert!(desk.files("one") == desk.files("three"));
}

#[test]
fn only_what_changed_is_written() {
    let desk = Desk::with_config(SMALL);
    assert_eq!(desk.succeed("figures").stdout.matches("written").count(), 2);
    let modified =
        || fs::metadata(desk.path("figures/binary_entropy.png")).unwrap().modified().unwrap();
    let (before, index) = (modified(), desk.read("figures/index.html"));
    let lines = desk.succeed("figures binary_entropy dtilted_info --set defaults.p=0.2").stdout;
    assert!(
        lines.contains("binary_entropy  unchanged") && lines.contains("dtilted_info    written"),
        "{lines}"
    );
    assert_eq!((modified(), desk.read("figures/index.html")), (before, index));
    let quiet = desk.succeed("figures --quiet");
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}

#[test]
fn the_directory_is_relative_to_the_config_and_out_wins() {
    let desk = Desk::new();
    desk.write("configs/a.toml", SMALL.replace("dpi", "directory = 'drawn'\ndpi"));
    desk.succeed("figures --config configs/a.toml --format CSV");
    desk.succeed("figures --config configs/a.toml binary_entropy --format pdf,svg --out here");
    assert_eq!(
        desk.files("configs/drawn").into_keys().collect::<Vec<_>>(),
        ["binary_entropy.csv", "dtilted_info.csv", "index.html", "values.tex"]
    );
    assert_eq!(
        desk.files("here").into_keys().collect::<Vec<_>>(),
        ["binary_entropy.pdf", "binary_entropy.svg"]
    );
}

#[test]
fn check_writes_nothing_and_names_the_mend() {
    let desk = Desk::with_config(SMALL);
    assert_eq!((desk.run("figures --check").code, desk.path("figures").exists()), (1, false));
    desk.succeed("figures");
    desk.succeed("figures --check");
    fs::remove_file(desk.path("figures/binary_entropy.csv")).unwrap();
    let before = desk.files("figures");
    for (setting, stale) in [
        (
            "defaults.p=0.3000001",
            &[
                "dtilted_info.png",
                "dtilted_info.pdf",
                "dtilted_info.csv",
                "values.tex",
                "index.html",
            ][..],
        ),
        ("figure.dtilted_info.x_label=D", &["dtilted_info.svg", "dtilted_info.png"]),
        ("style.greyscale=true", &["binary_entropy.pdf"]),
        ("output.dpi=51", &["binary_entropy.png"]),
    ] {
        let run = desk.run(&format!("figures --check --set {setting}"));
        let is_listed = |state: &str, file: &str| {
            run.stdout.lines().any(|line| line.starts_with(state) && line.ends_with(file))
        };
        assert!(
            run.code == 1
                && is_listed("missing", "binary_entropy.csv")
                && stale.iter().all(|file| is_listed("stale", file)),
            "{run:?}"
        );
        assert!(run.stdout.contains(&format!("rdfig figures --set '{setting}'")), "{run:?}");
    }
    assert!(desk.files("figures") == before);
}

#[test]
fn one_failing_figure_does_not_stop_the_others_and_only_our_leavings_are_removed() {
    let desk = Desk::with_config(SMALL);
    desk.write("figures/binary_entropy.svg/in the way", "");
    desk.write("figures/.binary_entropy.pdf.77.rdfig-tmp", "half");
    desk.write("figures/mine.tmp", "mine");
    let run = desk.run("figures --format svg");
    assert!(
        run.code == 1
            && run.stderr.contains("cannot write")
            && run.stderr.contains("binary_entropy.svg"),
        "{run:?}"
    );
    assert_eq!(
        desk.files("figures").into_keys().collect::<Vec<_>>(),
        ["binary_entropy.svg", "dtilted_info.svg", "mine.tmp"]
    );
}

#[cfg(unix)]
#[test]
fn a_write_that_is_cut_short_leaves_the_old_files_whole() {
    let desk = Desk::with_config(SMALL);
    desk.succeed("figures --format svg");
    let before = desk.files("figures");
    // With the signal ignored the write fails, as on a full disk; without, the run is killed.
    for trap in ["trap '' XFSZ", "ulimit -c 0"] {
        let script = format!(
            "{trap}; ulimit -f 8; exec \"$0\" figures --format svg --set style.preset=ieee"
        );
        let run = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_rdfig")])
            .current_dir(desk.path(""))
            .output();
        assert!(!run.unwrap().status.success());
        assert!(before.iter().all(|(file, bytes)| desk.files("figures")[file] == *bytes));
    }
    assert!(desk.files("figures").len() > before.len());
    desk.succeed("figures --format svg");
    assert!(desk.files("figures") == before);
}

#[test]
fn a_figure_cannot_overwrite_the_matrix_it_reads() {
    let desk = Desk::with_config(
        "[source.a]\npmf = [0.5, 0.5]\nmatrix = 'a.csv'\n[figure.a]\nkind = 'dtilted_info'\nsource = 'a'",
    );
    desk.write("a.csv", "0,1\n1,0");
    desk.refuse("figures --out .", &["would overwrite"]);
    assert_eq!(desk.read("a.csv"), "0,1\n1,0");
}

#[test]
fn every_file_that_is_written_is_known_again() {
    let desk = Desk::with_config(SMALL);
    let build = format!("figures --quiet --format {}", rd_plot::Format::NAMES.join(","));
    desk.succeed(&build);
    let before = desk.files("figures");
    let run = desk.succeed(&format!("{build} --set defaults.p=0.2"));
    let after = desk.files("figures");
    assert!(run.stderr.is_empty() && after.keys().eq(before.keys()), "{run:?}");
    assert!(after.iter().all(|(file, bytes)| file.starts_with("binary") || before[file] != *bytes));
}

#[test]
fn a_file_of_the_users_is_kept_and_never_over_an_older_copy() {
    let desk = Desk::with_config(SMALL);
    let files =
        ["index.html", "values.tex", "dtilted_info.csv", "dtilted_info.svg", "dtilted_info.pdf"];
    for (text, copy) in [("mine, on rdfig", "orig"), ("panel,series,x,y\nmine too", "orig.2")] {
        files.iter().for_each(|file| desk.write(&format!("figures/{file}"), text));
        let before = desk.files("figures");
        assert!(desk.run("figures --check").code == 1 && desk.files("figures") == before);
        let warnings = desk.succeed("figures --quiet").stderr;
        for file in files {
            assert!(warnings.contains(&format!("{file}.{copy}\n")), "{warnings}");
            assert_eq!(desk.read(&format!("figures/{file}.{copy}")), text);
            assert_eq!(desk.read(&format!("figures/{file}.orig")), "mine, on rdfig");
        }
        desk.succeed("figures --check");
    }
    let extended = desk.read("figures/values.tex") + "\\newcommand\\mine{1}\n";
    desk.write("figures/values.tex", &extended);
    desk.succeed("figures");
    assert_eq!(desk.read("figures/values.tex.orig.3"), extended);
}

#[test]
fn the_files_of_a_figure_that_is_gone_are_named_until_they_are_pruned() {
    let desk = Desk::with_config(SMALL);
    desk.succeed("figures");
    desk.write("figures/notes.csv", "x,y\n1,2\n");
    desk.write("figures/dtilted_info.png", "retouched");
    fs::copy(desk.path("figures/dtilted_info.pdf"), desk.path("figures/final.pdf")).unwrap();
    let config = "[output]\nformats = ['svg', 'csv']\n[figure.binary_entropy]\n[figure.new]\nkind = 'dtilted_info'";
    desk.write("rdfig.toml", config);
    let left = "binary_entropy.pdf, binary_entropy.png, dtilted_info.csv, dtilted_info.pdf, dtilted_info.svg; --prune";
    for line in ["figures", "figures --format svg", "figures --check"] {
        let run = desk.succeed(line);
        assert!(run.stderr.contains(&format!(": {left}")), "{run:?}");
    }
    assert!(!desk.succeed("figures new").stderr.contains("warning"));
    assert_eq!(desk.run("figures --prune --check").code, 2);
    desk.succeed("figures --prune --format svg");
    assert_eq!(
        desk.files("figures").into_keys().collect::<Vec<_>>().join(" "),
        "binary_entropy.csv binary_entropy.svg dtilted_info.png final.pdf index.html new.csv new.svg notes.csv values.tex"
    );
    desk.succeed("figures --out fresh");
    assert_eq!(desk.read("figures/index.html"), desk.read("fresh/index.html"));
}

#[test]
fn a_config_in_a_folder_above_is_named() {
    let desk = Desk::with_config(SMALL);
    desk.write("a/b/notes.txt", "");
    let mut below = desk.command("figures binary_entropy --format csv --quiet");
    let warning = String::from_utf8(below.current_dir(desk.path("a/b")).output().unwrap().stderr);
    let above = desk.path("rdfig.toml").canonicalize().unwrap();
    assert!(warning.unwrap().contains(above.to_str().unwrap()));
    assert!(desk.path("a/b/figures/binary_entropy.csv").exists());
}

#[cfg(unix)]
#[test]
fn a_link_stays_and_its_target_is_written() {
    let desk = Desk::with_config(SMALL);
    desk.write("paper/a.csv", "mine");
    fs::create_dir(desk.path("figures")).unwrap();
    let links =
        [("binary_entropy.csv", "../paper/a.csv"), ("dtilted_info.csv", "../paper/new.csv")];
    for (file, target) in links {
        std::os::unix::fs::symlink(target, desk.path("figures").join(file)).unwrap();
    }
    desk.succeed("figures --format csv");
    for (file, target) in links {
        assert!(desk.path("figures").join(file).is_symlink());
        assert!(desk.read(&format!("figures/{target}")).starts_with("panel,series"));
    }
    assert_eq!(desk.read("figures/binary_entropy.csv.orig"), "mine");
}

#[test]
fn each_value_that_is_a_number_is_also_given_bare() {
    let desk = Desk::with_config(
        "[figure.dtilted_info]\n[figure.rate_vs_blocklength]\nepsilon = [1e-6, 2.5e-4]",
    );
    desk.succeed("figures --format csv");
    let values = desk.read("figures/values.tex");
    for (name, number) in [
        ("dtilted_info.p", "0.3"),
        ("dtilted_info.end.0", "-0.3667"),
        ("rate_vs_blocklength.epsilon.1", "1e-6"),
        ("rate_vs_blocklength.epsilon.2", "2.5e-4"),
    ] {
        assert!(values.contains(&format!("\\rdsetnumber{{{name}}}{{{number}}}\n")), "{values}");
    }
    assert!(!values.contains("\\rdsetnumber{rate_vs_blocklength.epsilon}"));
}

#[test]
fn the_gallery_and_the_values_follow_the_config_and_keep_text_as_text() {
    let desk = Desk::with_config("[figure.codebook_example]\ntitle = '<script>\\input{x} & %'");
    desk.succeed("figures --format svg");
    let (page, values) = (desk.read("figures/index.html"), desk.read("figures/values.tex"));
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("http")
            && !page.contains(".pdf")
    );
    assert!(
        page.contains("<img src=\"codebook_example.svg\"")
            && page.contains("<dt>codewords</dt><dd>4</dd>")
    );
    assert!(
        values.contains("{codebook_example.mean_distortion}{0.081}") && !values.contains("\\input")
    );
    desk.succeed("figures --format svg --set defaults.p=0.45");
    assert!(desk.read("figures/values.tex").contains("{codebook_example.mean_distortion}{0.15}"));
}

#[test]
fn watch_follows_renames_and_survives_a_broken_config() {
    let desk = Desk::with_config("[figure.dtilted_info]\np = 0.1");
    let mut child = desk
        .command("figures --watch --format csv")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (sender, lines) = std::sync::mpsc::channel();
    let stderr = BufReader::new(child.stderr.take().unwrap());
    std::thread::spawn(move || {
        stderr.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let round = || {
        let said =
            std::iter::from_fn(|| lines.recv_timeout(std::time::Duration::from_secs(60)).ok());
        said.take_while(|line| !line.starts_with("Watching")).collect::<String>()
            + &desk.read("figures/values.tex")
    };
    let mut rounds = vec![round()];
    for p in ["7", "0.2"] {
        desk.write("saved", format!("[figure.dtilted_info]\np = {p}"));
        fs::rename(desk.path("saved"), desk.path("rdfig.toml")).unwrap();
        rounds.push(round());
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(
        rounds[1].contains("must be a number")
            && rounds[1].contains(".p}{0.1}")
            && rounds[2].contains(".p}{0.2}"),
        "{rounds:?}"
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::with_config(SMALL);
    for line in ["figures", "schema", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert!(
            desk.command(line).stdout(writer).stderr(Stdio::null()).status().unwrap().success(),
            "{line}"
        );
    }
    assert_eq!(desk.files("figures").len(), 10);
}
