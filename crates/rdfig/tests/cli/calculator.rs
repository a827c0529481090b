use serde_json::{Value, json};

use crate::support::*;

const BLOCK: &str = "--p 0.3 --distortion 0.1 --epsilon 0.1";

#[track_caller]
fn assert_near(answer: &Value, pointer: &str, expected: f64, tolerance: f64) {
    let found = answer.pointer(pointer).and_then(Value::as_f64);
    assert!(
        found.is_some_and(|found| (found - expected).abs() <= tolerance),
        "{pointer} is not {expected} in {answer}"
    );
}

#[test]
fn rate_gives_each_column_of_the_reference() {
    let mut table =
        csv::Reader::from_path(repository("crates/rd-core/tests/reference/closed_form.csv"))
            .unwrap();
    let columns = table.headers().unwrap().clone();
    for row in table.records().map(Result::unwrap) {
        let answer = Desk::new().json(&format!(
            "rate --p {} --distortion {} --epsilon {} --n {}",
            &row[0], &row[1], &row[2], &row[3]
        ));
        for (column, expected) in
            columns.iter().zip(row.iter().map(|cell| cell.parse::<f64>().unwrap()))
        {
            assert_near(&answer, &format!("/{column}"), expected, 1e-10 * expected.abs() + 1e-14);
        }
    }
}

#[test]
fn rate_gives_four_bounds_and_their_certificate() {
    let desk = Desk::new();
    let answer = desk.json(&format!("rate {BLOCK} --n 1e2 --certificate proof.json"));
    assert_near(&answer, "/bounds/classical_converse/log2_codewords", 47.1856483223, 1e-6);
    assert_near(&answer, "/bounds/classical_achievability/rate", 0.50819477491, 1e-8);
    assert_near(&answer, "/bounds/tight_converse/log2_codewords", 48.106, 1e-3);
    assert_near(&answer, "/forward_channel/1/0", 0.25, 1e-15);
    let proof: Value = serde_json::from_str(&desk.read("proof.json")).unwrap();
    assert_eq!(
        ["version", "p", "distortion", "epsilon", "n"].map(|key| proof[key].clone()),
        [json!(1), json!("0.3"), json!("0.1"), json!("0.1"), json!(100)]
    );
    assert_near(&proof, "/log2_codewords/at_most", 49.09, 1e-3);
    assert_near(&proof, "/converse/50", 1.0, 1e-3);
    assert!(proof["achievability"]["32"].is_f64());
    // 47.18565 and 50.81948, rounded outward.
    let table = desk.succeed(&format!("rate {BLOCK} --n 100")).stdout;
    assert!(
        table.contains("47.185") && table.contains("50.820") && table.contains("bits/symbol"),
        "{table}"
    );
}

#[test]
fn what_is_infinite_or_left_out_is_null_with_a_note() {
    for (line, pointer, note) in [
        ("rate --p 0.3 --distortion 0".to_owned(), "/slope", "infinite"),
        ("distortion --p 0.5 --rate 0.5".into(), "/upper", "--n"),
        (format!("blocklength {BLOCK} --rate 0.4"), "/achievable_at", "Shannon limit"),
        (
            "blocklength --p 0.5 --distortion 0.1 --epsilon 0.1 --rate 0.7".into(),
            "/estimate",
            "V > 0",
        ),
        ("solve --pmf 0.5,0.5 --distortion 0".into(), "/slope_nats", "infinite"),
    ] {
        let answer = Desk::new().json(&line);
        assert!(
            answer.pointer(pointer) == Some(&Value::Null)
                && answer["notes"].to_string().contains(note),
            "{answer}"
        );
    }
}

#[test]
fn the_longest_block_has_every_pair_and_a_note_if_one_stands_in_for_another() {
    let usual = Desk::new().json(&format!("rate {BLOCK} --n 1e9"));
    let fair = Desk::new().json("rate --p 0.49999 --distortion 0.1 --epsilon 0.1 --n 1e9");
    let converses = |answer: &Value| {
        ["classical_converse", "tight_converse"]
            .map(|name| answer["bounds"][name]["log2_codewords"].as_f64().unwrap())
    };
    assert!(converses(&usual)[0] < converses(&usual)[1], "{usual}");
    assert_eq!(converses(&fair)[0], converses(&fair)[1]);
    assert!(fair["notes"].to_string().contains("stands in"), "{fair}");
}

#[test]
fn design_questions_get_their_brackets() {
    let desk = Desk::new();
    let lengths = desk.json(&format!("blocklength {BLOCK} --rate 0.4840840540148569"));
    assert_near(&lengths, "/estimate", 100.0, 1e-6);
    // The reference leaves n = 100 open at this rate, and has a code at n = 200.
    assert!(
        lengths["impossible_below"].as_u64() <= Some(100)
            && (101..=200).contains(&lengths["achievable_at"].as_u64().unwrap())
    );
    let distortion = desk.json("distortion --p 0.3 --epsilon 0.1 --n 100 --rate 0.5");
    assert_eq!((&distortion["lower"], &distortion["upper"]), (&json!(0.1), &json!(0.1)));
    assert_near(
        &desk.json("distortion --p 0.3 --epsilon 0.1 --n 9 --rate 0.4122953056414114"),
        "/shannon_limit",
        0.1,
        1e-12,
    );
    let code = desk.json("codebook --p 0.3 --n 3 --codewords 4");
    assert_eq!(code["codebook"], json!(["000", "001", "010", "100"]));
    assert_near(&code, "/mean_distortion", 0.081, 1e-15);
}

#[test]
fn rate_leads_with_the_best_bracket() {
    let (desk, line) = (Desk::new(), "rate --p 0.3 --distortion 0 --epsilon 0.1 --n 100");
    let answer = desk.json(line);
    for end in ["best_converse", "best_achievability"] {
        assert_near(&answer, &format!("/bounds/{end}/log2_codewords"), 91.327952744, 1e-9);
        assert_eq!(answer["bounds"][end]["method"], "exact lossless optimum");
    }
    let table = desk.succeed(line).stdout;
    assert!(table.find("best achievability").unwrap() < table.find("tight converse").unwrap());
}

#[test]
fn an_answer_given_back_means_the_same() {
    let (desk, block) = (Desk::new(), "--p 0.11 --epsilon 0.001 --n 878");
    let line = format!("distortion {block} --rate 0.133");
    let (answer, table) = (desk.json(&line), desk.succeed(&line).stdout);
    assert_eq!(answer["upper_radius"], 87);
    let printed = table.split("a code exists with").nth(1).unwrap().split_whitespace().next();
    for upper in [&answer["upper"].to_string(), printed.unwrap(), "87/878"] {
        let again = desk.json(&format!("rate {block} --distortion {upper}"));
        assert_eq!(again["radius"], 87);
        let echoed = desk.json(&format!("rate {block} --distortion {}", again["distortion"]));
        assert_eq!(echoed["radius"], 87);
        let rate = &again["bounds"]["best_achievability"]["rate"];
        assert!(rate.as_f64().unwrap() <= 0.133);
        assert_eq!(desk.json(&format!("distortion {block} --rate {rate}"))["upper_radius"], 87);
    }
}

#[test]
fn a_search_that_ends_at_its_limit_says_only_that() {
    // One codeword is enough at n = 1 137 000.
    let answer = Desk::new().json("blocklength --p 0.3 --distortion 0.301 --epsilon 0.01 --rate 0");
    assert_eq!(answer["impossible_below"], 1_000_001);
    let notes = answer["notes"].to_string();
    assert!(notes.contains("one codeword") && !notes.contains("cannot"), "{notes}");
}

#[test]
fn distortion_without_a_block_is_the_shannon_limit() {
    assert_near(
        &Desk::new().json("distortion --p 0.5 --rate 0.5"),
        "/shannon_limit",
        0.110028,
        1e-6,
    );
}

#[test]
fn a_typed_distortion_keeps_its_radius() {
    for (distortion, n, radius) in [
        ("0.29", 100, 29),
        ("0.28999999999999999999", 100, 28),
        ("1/3", 9, 3),
        ("1/8", 16, 2),
        ("87/878", 878, 87),
    ] {
        assert_eq!(
            Desk::new()
                .json(&format!("rate --p 0.4 --distortion {distortion} --epsilon 0.1 --n {n}"))["radius"],
            radius
        );
    }
}

#[test]
fn solve_agrees_with_the_bernoulli_forms_and_normalises_rounding() {
    let answer = Desk::new().json("solve --pmf 0.7,0.3 --distortion 0.1 --epsilon 0.1 --n 100");
    for (pointer, expected) in [
        ("/rate", 0.4122953056414114),
        ("/slope_nats", 9_f64.ln()),
        ("/gap", 0.0),
        ("/reproduction/1", 0.25),
        ("/tilted/1", 1.267970000576925),
        ("/dispersion", 0.3137910786655646),
        ("/normal_approximation", 0.4840840540148569),
    ] {
        assert_near(&answer, pointer, expected, 1e-9);
    }
    let rounded = Desk::new().json("solve --pmf 0.333,0.333,0.333 --slope 1e6");
    assert_near(&rounded, "/rate", 3_f64.log2(), 1e-9);
    assert!(rounded["notes"].to_string().contains("normalised"));
}

#[test]
fn solve_takes_a_rate_and_negative_costs() {
    let desk = Desk::new();
    assert_near(&desk.json("solve --pmf 0.5,0.5 --rate 0.5"), "/distortion", 0.110028, 5e-7);
    desk.write("d.csv", "-0.737,0.263\n0.263,-0.737");
    let negative = desk.json("solve --pmf 0.5,0.5 --matrix d.csv --distortion -0.4");
    assert_near(&negative, "/rate", 0.07808, 5e-6);
}

#[test]
fn bad_questions_are_refused_with_their_cause() {
    for (line, cause) in [
        ("rate --p 30 --distortion 0.1", "write 0.3"),
        ("rate --p 0,3 --distortion 0.1", "point"),
        ("rate --p -0.1 --distortion 0.1", "from 0 to 1"),
        ("rate --p nan --distortion 0.1", "not a number"),
        ("rate --p 0.3 --distortion 0.1 --n 5", "--epsilon"),
        ("rate --p 0.3 --distortion 0.1 --n 5 --epsilon 0", "epsilon must be"),
        ("rate --p 0.3 --distortion 0.1 --n 2e6 --epsilon 0.1 --certificate c", "1000000"),
        ("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 100,200", "one length is taken"),
        ("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 10,20", "one length is taken"),
        ("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 1,000", "write 1000"),
        ("rate --p 0.1,0.2 --distortion 0.1", "one value is taken"),
        ("codebook --p 0.3 --n 3 --codewords 9", "from 1 to 8"),
        ("solve --pmf 0.5,0.3 --slope 1", "sums to 0.8"),
        ("solve --pmf 50,50 --slope 1", "percentages"),
        ("solve --pmf 0.5,0.5", "--slope"),
    ] {
        Desk::new().refuse(line, &[cause]);
    }
}

#[test]
fn verify_finds_the_known_corrections() {
    let answer = Desk::new().json("verify");
    let claims = answer["claims"].as_array().unwrap();
    for (section, computed, holds) in [
        ("1", 0.189, true),
        ("4.2", 1.222, false),
        ("5.4", 0.4756, false),
        ("6.4", -0.367, false),
        ("6.4", 0.856, false),
        ("7.2", 0.0718, false),
        ("7.3", 33.0, true),
        ("clt_histogram.py", 0.788, false),
    ] {
        let matches = |claim: &Value| {
            claim["section"] == section
                && claim["holds"] == holds
                && (claim["computed"].as_f64().unwrap() - computed).abs() < 5e-4
        };
        assert!(claims.iter().any(matches), "{section} {computed}");
    }
    // The script's points are on the curve, though one stops short along it.
    let on_curve = claims.iter().find(|claim| claim["claim"].to_string().contains("its script"));
    assert_near(on_curve.unwrap(), "/computed", 0.0, 7e-8);
    assert!(claims.iter().all(|claim| claim["section"] != "blahut_arimoto.py"));
    assert!(claims.iter().all(|claim| !claim["claim"].as_str().unwrap().contains(['\\', '$'])));
}

#[test]
fn epsilon_lies_within_the_classical_reference_and_rate_confirms_it() {
    let (desk, block) = (Desk::new(), "--p 0.3 --distortion 0.1 --n 100");
    let answer = desk.json(&format!("epsilon {block} --rate 0.52"));
    let [lower, upper] = ["lower", "upper"].map(|end| answer[end].as_f64().unwrap());
    assert!([0.003_821_485, lower, upper, 0.070_709_253].is_sorted(), "{answer}");
    // Q(10 · (0.52 − 0.41229531) / √0.31379108).
    assert_near(&answer, "/normal_approximation", 0.027_257_6, 1e-6);
    let table = desk.succeed(&format!("epsilon {block} --rate 0.52")).stdout;
    let printed = table.split("a code exists with ε").nth(1).unwrap().split_whitespace().next();
    let again = desk.json(&format!("rate {block} --epsilon {}", printed.unwrap()));
    assert!(again["bounds"]["best_achievability"]["rate"].as_f64().unwrap() <= 0.52, "{again}");
    assert_near(
        &desk.json(&format!("epsilon {block} --rate 0.46")),
        "/exponent",
        0.006_607_039_491_23,
        1e-12,
    );
    desk.refuse(&format!("epsilon {block} --rate 0.5 --criterion mean"), &["no epsilon"]);
    desk.refuse("epsilon --p 0.3 --distortion 0.1 --rate 0.5", &["--n is needed"]);
}

#[test]
fn all_lists_each_bound_by_its_name() {
    let answer = Desk::new().json(&format!("rate {BLOCK} --n 100 --all"));
    let all = answer["all_bounds"].as_array().unwrap();
    let named = |name: &str| all.iter().find(|bound| bound["name"] == name).unwrap();
    assert_near(named("sphere_covering"), "/log2_codewords", 47.1856483223, 1e-6);
    assert_near(named("random_code_of_independent_bits"), "/rate", 0.50819477491, 1e-8);
    assert_eq!(named("perfect_codes")["side"], "achievability");
}

#[test]
fn a_computed_distortion_is_taken_for_what_was_meant_with_a_note() {
    let desk = Desk::new();
    let line = "rate --p 0.3 --distortion 0.09999999999999999 --epsilon 0.1 --n 100";
    let answer = desk.json(&format!("{line} --certificate proof.json"));
    assert!(answer["radius"] == 10 && answer["notes"].to_string().contains("10/100"), "{answer}");
    assert_near(&answer, "/bounds/classical_converse/log2_codewords", 47.1856483223, 1e-6);
    assert!(desk.read("proof.json").contains(r#""distortion": "0.1""#));
}

#[test]
fn the_three_questions_over_a_channel_agree_with_each_other_and_the_reference() {
    let (desk, link) = (Desk::new(), "--p 0.3 --channel bsc:0.11 --n 1000");
    let answer = desk.json(&format!("uses {link} --distortion 0.1 --epsilon 0.01"));
    // The reference has 977, and 992 and 1072 for a codeword law that is not searched for.
    let [joint, separate] = ["joint", "separate"].map(|it| answer["schemes"][it].as_u64().unwrap());
    assert!(
        answer["lower"] == 977
            && answer["upper"] == joint
            && answer["schemes"]["uncoded"].is_null()
    );
    assert!([977, joint, 992, separate, 1072].is_sorted(), "{answer}");
    let epsilon = |uses: u64| desk.json(&format!("epsilon {link} --distortion 0.1 --uses {uses}"));
    assert!(
        epsilon(joint)["upper"].as_f64() <= Some(0.01)
            && epsilon(976)["lower"].as_f64() > Some(0.01)
    );
    let distortion = desk.json(&format!("distortion {link} --epsilon 0.01 --uses {joint}"));
    assert_eq!(
        (&distortion["upper_radius"], &distortion["schemes"]["joint"]),
        (&json!(100), &json!(0.1))
    );
    for (line, cause) in [
        (
            "uses --model gaussian --channel bsc:0.1 --distortion 0.1 --n 9 --epsilon 0.1",
            "Gaussian source",
        ),
        (
            "uses --p 0.3 --channel bsc:0.1 --distortion 0.1 --n 9 --criterion mean",
            "excess criterion",
        ),
        ("epsilon --p 0.3 --channel bsc:0.1 --distortion 0.1 --n 9", "--uses"),
        ("epsilon --p 0.3 --channel bsc:0.1 --distortion 0.1 --n 9 --uses 2.5", "whole number"),
        ("epsilon --p 0.3 --rate 0.5 --distortion 0.1 --n 9 --uses 2", "--uses"),
    ] {
        desk.refuse(line, &[cause]);
    }
}
