//! What each release read still opens, and every name that it wrote is still written.

use std::collections::HashSet;
use std::fs;

use serde_json::Value;

use crate::support::*;

/// The folder of each release, within that of the frozen files.
const RELEASES: [&str; 2] = [".", "80a689e"];

/// A desk with the configs and the input files of a release.
fn desk_of(release: &str) -> Desk {
    let desk = Desk::new();
    let paths = fs::read_dir(released(release)).unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.is_file()) {
        desk.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    desk
}

/// Each `# heading` of a list, with the lines under it.
pub(crate) fn sections(file: &str) -> Vec<(String, Vec<String>)> {
    let mut sections: Vec<(String, Vec<String>)> = Vec::new();
    for line in fs::read_to_string(released(file)).unwrap().lines() {
        match line.strip_prefix("# ") {
            Some(heading) => sections.push((heading.into(), Vec::new())),
            None => sections.last_mut().unwrap().1.push(line.into()),
        }
    }
    assert!(sections.len() >= 6 && sections.iter().all(|(_, lines)| !lines.is_empty()));
    sections
}

fn type_name(value: Option<&Value>) -> &'static str {
    match value {
        Some(Value::Number(_)) => "number",
        Some(Value::String(_)) => "string",
        Some(Value::Bool(_)) => "boolean",
        Some(Value::Array(_)) => "array",
        _ => "missing",
    }
}

#[test]
fn its_configs_give_the_same_series_and_value_names() {
    let of_release = |release: &'static str| {
        let [series, values] =
            ["series", "values"].map(|list| sections(&format!("{release}/{list}.txt")));
        series.into_iter().zip(values).map(move |lists| (release, lists))
    };
    for (release, ((config, series), (_, values))) in RELEASES.into_iter().flat_map(of_release) {
        let desk = desk_of(release);
        desk.succeed(&format!("figures --config {config} --format csv --out out"));
        let mut written = HashSet::new();
        for (file, bytes) in desk.files("out").iter().filter(|(file, _)| file.ends_with(".csv")) {
            let mut table = csv::Reader::from_reader(bytes.as_slice());
            assert_eq!(table.headers().unwrap(), vec!["panel", "series", "x", "y"]);
            let rows = table.records().map(Result::unwrap);
            written.extend(rows.map(|row| format!("{file} {} {}", &row[0], &row[1])));
        }
        let macros = desk.read("out/values.tex");
        let lost_series = series.iter().filter(|name| !written.contains(*name));
        let lost_values = values.iter().filter(|name| !macros.contains(&format!("{{{name}}}")));
        let lost: Vec<_> = lost_series.chain(lost_values).collect();
        assert!(lost.is_empty(), "{config} has lost {lost:?}");
    }
}

#[test]
fn its_commands_print_the_same_fields() {
    for release in RELEASES {
        let desk = desk_of(release);
        for (command, fields) in sections(&format!("{release}/fields.txt")) {
            let answer = desk.json(&command);
            for (pointer, expected) in fields.iter().map(|field| field.split_once(' ').unwrap()) {
                assert_eq!(
                    type_name(answer.pointer(pointer)),
                    expected,
                    "{pointer} of `{command}`"
                );
            }
        }
    }
}

#[test]
fn a_certificate_has_the_same_form_and_proves_no_less() {
    let desk = Desk::new();
    desk.succeed("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 100 --certificate proof.json");
    let [old, new] = [released("certificate.json"), desk.path("proof.json")]
        .map(|path| serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap());
    for field in ["version", "p", "distortion", "epsilon", "n"] {
        assert_eq!(new[field], old[field], "{field}");
    }
    for field in ["converse", "achievability"] {
        let mut weights = new[field].as_object().unwrap().iter();
        assert!(weights.all(|(count, weight)| count.parse::<u32>().is_ok() && weight.is_number()));
    }
    let gain = |end: &str| {
        new["log2_codewords"][end].as_f64().unwrap() - old["log2_codewords"][end].as_f64().unwrap()
    };
    // The bounds come from solvers, which stop at slightly different points on other machines.
    assert!(gain("at_least") > -1e-4 && gain("at_most") < 1e-4, "{new}");
}

#[test]
fn its_default_source_still_leaves_the_bounds_binary() {
    let desk = Desk::with_config(
        "[defaults]\nsource = 'three'\n[source.three]\npmf = [0.5, 0.3, 0.2]\n\
        [source.noise]\nmodel = 'gaussian'\n[figure.finite_blocklength]",
    );
    let listed = |set: &str| desk.succeed(&format!("list {set}")).stdout;
    assert!(listed("").contains("p = 0.3"));
    assert!(listed("--set defaults.bounds=best").contains("source = \"three\""));
    assert!(listed("--set defaults.source=noise").contains("source = \"noise\""));
}
