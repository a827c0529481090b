//! The calculator's other sources and criteria.

use serde_json::{Value, json};

use crate::support::*;

const BLOCK: &str = "--distortion 0.1 --epsilon 0.1 --n 100";

fn number(answer: &Value, pointer: &str) -> f64 {
    answer.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("{pointer}: {answer}"))
}

/// The bracket in bits per block.
fn ends(answer: &Value) -> [f64; 2] {
    ["converse", "achievability"]
        .map(|end| number(answer, &format!("/bounds/best_{end}/rate")) * number(answer, "/n"))
}

#[test]
fn rate_gives_the_reference_bracket_of_each_source_and_criterion() {
    for (line, low, high) in [
        (
            "--model gaussian --variance 4 --distortion 1 --epsilon 0.1 --n 100".into(),
            114.2818,
            115.0280,
        ),
        (format!("--model erased --erasure 0.1 {BLOCK}"), 73.8264, 74.5217),
        (format!("--model uniform --symbols 4 {BLOCK}"), 139.9681, 141.3233),
        ("--pmf 0.5,0.3,0.2 --distortion 0.1 --epsilon 0.1 --n 30".into(), 30.5766, 31.9458),
        ("--p 0.3 --criterion mean --distortion 0.1 --n 100".into(), 42.0299, 44.7486),
        (format!("--p 0.3 --criterion variable {BLOCK}"), 34.8313, 37.3740),
    ] {
        let answer = Desk::new().json(&format!("rate {line}"));
        let [converse, code] = ends(&answer);
        assert!((converse - low).abs() < 0.05 && (code - high).abs() < 0.05, "{answer}");
        assert_eq!(answer["bounds"].as_object().unwrap().len(), 2);
        let size = &answer["bounds"]["best_converse"]["log2_codewords"];
        assert_eq!(size.is_null(), line.contains("variable"));
    }
}

#[test]
fn the_same_problem_asked_two_ways_gets_the_same_answer() {
    for (one, other) in
        [("--p 0.3", "--pmf 0.7,0.3"), ("--model uniform --symbols 3", "--pmf 1/3,1/3,1/3")]
    {
        for (question, fields) in [
            (format!("rate {BLOCK}"), ["bounds", "rate_distortion"]),
            ("distortion --epsilon 0.1 --n 50 --rate 0.5".into(), ["lower", "upper"]),
            (
                "blocklength --distortion 0.2 --epsilon 0.1 --rate 0.7".into(),
                ["impossible_below", "achievable_at"],
            ),
        ] {
            let [one, other] =
                [one, other].map(|source| Desk::new().json(&format!("{question} {source}")));
            assert!(
                fields.iter().all(|&field| one[field] == other[field] && !one[field].is_null())
            );
        }
    }
}

#[test]
fn each_search_gives_what_rate_confirms() {
    let desk = Desk::new();
    desk.write("d.csv", "0,2,1\n2,0,1.5");
    for (source, distortion, rate) in [
        ("--model gaussian --variance 9 --epsilon 0.1", 2.25, 1.3),
        ("--model erased --erasure 0.1 --epsilon 0.1", 0.2, 0.45),
        ("--pmf 0.6,0.4 --matrix d.csv --epsilon 0.1", 0.4, 0.45),
        ("--p 0.3 --criterion mean", 0.1, 0.45),
        ("--p 0.3 --criterion variable --epsilon 0.001", 0.2, 0.2),
    ] {
        let achieved = |distortion: &str, n: &Value| {
            let answer = desk.json(&format!("rate {source} --distortion {distortion} --n {n}"));
            number(&answer, "/bounds/best_achievability/rate")
        };
        let lengths =
            desk.json(&format!("blocklength {source} --distortion {distortion} --rate {rate}"));
        assert!(achieved(&distortion.to_string(), &lengths["achievable_at"]) <= rate, "{lengths}");
        let line = format!("distortion {source} --n 60 --rate {rate}");
        let (answer, table) = (desk.json(&line), desk.succeed(&line).stdout);
        let printed = table.split("a code exists with").nth(1).unwrap().split_whitespace().next();
        for upper in [printed.unwrap(), &answer["upper"].to_string()] {
            assert!(achieved(upper, &json!(60)) <= rate, "{upper} {answer}");
        }
        assert_eq!(
            answer["upper_radius"].is_null(),
            !source.contains("erased") && !source.contains("variable")
        );
    }
}

#[test]
fn no_code_is_told_apart_from_no_bound() {
    let erased = "rate --model erased --erasure 0.1 --distortion 0.1 --n 10";
    let none = Desk::new().json(&format!("{erased} --epsilon 0.08"));
    assert!(none["code_exists"] == false && none["notes"].to_string().contains("No code exists"));
    assert_eq!(none["bounds"], json!({"best_converse": null, "best_achievability": null}));
    assert_eq!(Desk::new().json(&format!("{erased} --epsilon 0.09"))["code_exists"], true);
    // Below the least mean distortion a short block can still be lucky.
    let lucky =
        Desk::new().json("rate --model erased --erasure 0.1 --distortion 0 --n 2 --epsilon 0.1");
    assert!(lucky["rate_distortion"].is_null() && ends(&lucky) == [2.0, 2.0], "{lucky}");

    let far = Desk::new().json("rate --pmf 0.4,0.3,0.2,0.1 --distortion 0.1 --epsilon 0.1 --n 1e6");
    assert!(far["notes"].to_string().contains("too many types"));
    let ([low, high], estimate) = (ends(&far), number(&far, "/normal_approximation") * 1e6);
    assert!(estimate - 30.0 < low && low < high && high < 1.01 * estimate, "{far}");
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    for (line, causes) in [
        (
            "rate --model gaussian --criterion variable --epsilon 0.1 --distortion 0.1 --n 9",
            &["Gaussian", "`variable`"][..],
        ),
        (
            "distortion --pmf 0.5,0.3,0.2 --criterion variable --epsilon 0.1 --n 9 --rate 1",
            &["finite", "`variable`"],
        ),
        (
            "blocklength --model uniform --symbols 3 --criterion mean --distortion 0.1 --rate 1",
            &["uniform", "`mean`"],
        ),
        (
            "rate --p 0.3 --criterion mean --distortion 0.1 --n 9 --epsilon 0.1",
            &["takes no --epsilon"],
        ),
        ("blocklength --p 0.3 --distortion 0.1 --rate 0.5", &["--epsilon"]),
        ("rate --p 0.3 --distortion 0.1 --epsilon 0.1", &["--n"]),
        ("rate --p 0.3 --distortion 10", &["write 0.1"]),
        ("rate --p 0.3 --variance 2 --distortion 0.1", &["--variance", "gaussian"]),
        ("rate --p 0.3 --model gaussian --distortion 0.1", &["--p", "--model"]),
        ("rate --model erased --distortion 0.1", &["--erasure"]),
        ("rate --model erased --erasure 0.4 --distortion 0.1", &["least possible is 0.2"]),
        ("rate --model uniform --symbols 1 --distortion 0.1", &["from 2"]),
        ("rate --model gaussian --distortion -1", &["0 or more"]),
        (
            "rate --model gaussian --distortion 0.1 --epsilon 0.1 --n 9 --certificate c",
            &["Bernoulli"],
        ),
    ] {
        Desk::new().refuse(line, causes);
    }
}

#[test]
fn a_config_names_each_model() {
    let desk = Desk::with_config(
        "[source]\ng = { model = 'gaussian', variance = 4 }\nu = { model = 'uniform', symbols = 4 }\n\
         e = { model = 'erased', erasure = '1/4' }\n\
         [figure.rate_distortion_curves]\nsource = ['g', 'u', 'e']\ndistortion = [0.125, 0.25]",
    );
    desk.succeed("figures --format csv --out out");
    let table = desk.read("out/rate_distortion_curves.csv");
    for row in ["source=g,0.25,2\n", "source=e,0.125,0.75\n", "source=u,0.25,0.79248125"] {
        assert!(table.contains(row), "{row} in {table}");
    }
}

#[test]
fn a_key_that_the_criterion_does_not_use_gets_a_warning() {
    let desk = Desk::with_config(
        "[defaults]\nepsilon = 0.2\n[figure]\n\
         quiet = { kind = 'finite_blocklength', criterion = 'mean' }\n\
         mean = { kind = 'finite_blocklength', criterion = 'mean', epsilon = 0.01 }\n\
         rate_vs_blocklength = { criterion = 'variable', epsilon = 0.01, third_order = true }",
    );
    let stderr = desk.succeed("figures --format csv --out out").stderr;
    assert_eq!(stderr.matches("has no effect").count(), 2, "{stderr}");
    assert!(stderr.contains("`figure.mean.epsilon` has no effect under the mean"), "{stderr}");
    assert!(stderr.contains("third_order` has no effect under the variable"), "{stderr}");
}
