use serde_json::json;

use crate::support::*;

const HAMMING: [&str; 4] = ["1000110", "0100101", "0010011", "0001111"];

/// Hamming's generator matrix, with `between` after each bit but a row's last.
fn hamming(one: &str, zero: &str, between: &str) -> [String; 4] {
    let bit = |bit| if bit == '1' { one } else { zero };
    HAMMING.map(|row| row.chars().map(bit).collect::<Vec<_>>().join(between))
}

#[test]
fn golay_is_evaluated_exactly_and_listed_only_in_json() {
    let (desk, line) = (Desk::new(), "codebook --p 0.5 --code golay23 --distortion 2/23");
    let answer = desk.json(line);
    assert_eq!(answer["mean_distortion"], 5842.0 / 47104.0);
    assert_eq!(answer["excess_probability"], 1771.0 / 2048.0);
    assert_eq!((&answer["optimal"], &answer["covering_radius"]), (&json!(true), &json!(3)));
    assert!((answer["bounds"]["lower"].as_f64().unwrap() - 5842.0 / 47104.0).abs() < 1e-9);
    assert_eq!(answer["codebook"].as_array().unwrap().len(), 4096);
    assert!(desk.succeed(line).stdout.lines().count() < 20);
}

#[test]
fn a_search_claims_to_be_optimal_only_with_a_proof() {
    let desk = Desk::new();
    let fewest = desk.json("codebook --p 0.3 --n 5 --distortion 0.2 --epsilon 0.1");
    assert_eq!((&fewest["codewords"], &fewest["optimal"]), (&json!(5), &json!(true)));
    assert_eq!(fewest["bounds"]["best_converse"]["log2_codewords"], 5_f64.log2());
    assert!(fewest["excess_probability"].as_f64().unwrap() <= 0.1);
    for line in ["--distortion 0.2 --epsilon 0.01", "--codewords 30"] {
        assert_eq!(desk.json(&format!("codebook --p 0.3 --n 11 {line}"))["optimal"], false);
    }
}

#[test]
fn a_saved_answer_is_a_file_of_words() {
    let desk = Desk::new();
    let found = desk.json("codebook --p 0.8 --n 9 --codewords 20");
    desk.write("code.json", found.to_string());
    assert_eq!(desk.json("codebook --p 0.8 --words code.json"), found);
}

#[test]
fn a_generator_is_read_as_people_save_it() {
    let (spaced, commas) = (hamming("1", "0", " "), hamming("1", "0", ","));
    let numbered =
        |rows: &[String; 4]| (0..4).map(|i| format!("{i},{}\n", rows[i])).collect::<String>();
    for text in [
        HAMMING.join("\n").into_bytes(),
        HAMMING.join(" ").into_bytes(),
        HAMMING.map(|row| format!("{} {}\n", &row[..4], &row[4..])).concat().into_bytes(),
        HAMMING.map(|row| format!("=\"{row}\"\r\n")).concat().into_bytes(),
        utf16(&format!(
            "\u{feff}Hamming (7, 4)\r\n\r\n{}\r\n",
            hamming("1", "0", "\t").join("\r\n")
        )),
        format!("# G\n{}", hamming("1,0", "0,0", ";").join("\n")).into_bytes(),
        hamming("1.000000000000000000e+00", "0.000000000000000000e+00", " ")
            .join("\n")
            .into_bytes(),
        format!(",0,1,2,3,4,5,6\n{}", numbered(&commas)).into_bytes(),
        format!("row,word\n{}", numbered(&hamming("1", "0", ""))).into_bytes(),
        format!("word,remark\n{}", HAMMING.map(|row| format!("{row},checked\n")).concat())
            .into_bytes(),
        format!("Table 1\n{}", spaced.join("\n")).into_bytes(),
        format!("% MATLAB\nG = [{}];", spaced.join("; ")).into_bytes(),
        format!("G = [\n{}\n];", spaced.join("\n")).into_bytes(),
        format!("array([[{}]], dtype=uint8)", commas.join("],\n       [")).into_bytes(),
        format!("[[{}]]", spaced.join("]\n [")).into_bytes(),
        format!("{HAMMING:?}").into_bytes(),
    ] {
        let desk = Desk::new();
        desk.write("g.txt", &text);
        let answer = desk.json("codebook --p 0.5 --generator g.txt");
        let found = ["n", "codewords", "mean_distortion"].map(|key| answer[key].clone());
        assert_eq!(
            found,
            [json!(7), json!(16), json!(0.125)],
            "{}",
            String::from_utf8_lossy(&text)
        );
    }
}

#[test]
fn what_counts_for_nothing_in_a_file_is_noted() {
    for (flag, text, size, note) in [
        ("words", "000\n111\n000\n", 2, "only 2 of its 3"),
        ("generator", "110\n011\n101\n", 4, "rank 2"),
        ("words", "codeword\n000\n111\n", 2, "heading"),
    ] {
        let desk = Desk::new();
        desk.write("c.txt", text);
        let answer = desk.json(&format!("codebook --p 0.5 --{flag} c.txt"));
        assert!(
            answer["codewords"] == size && answer["notes"].to_string().contains(note),
            "{answer}"
        );
    }
}

#[test]
fn a_bad_code_is_refused_with_its_cause() {
    for (text, cause) in [
        ("0\n11\n101\n", "leading zeros"),
        ("000\n11\n", "A2 has 2 bits"),
        ("0,1,0\n1,2,0\n", "B2 is `2`"),
        ("n/a,1,0\n1,1,0\n", "A1 is `n/a`"),
        ("0,1,0\n1,,0\n", "B2 is empty"),
        ("00O1\n1111\n", "A1 is `00O1`"),
        ("00 11\n01 10\n", "one word to a row"),
        ("no code here\n", "no words"),
        (&"1".repeat(25), "from 1 to 24"),
    ] {
        let desk = Desk::new();
        desk.write("c.txt", text);
        desk.refuse("codebook --p 0.5 --words c.txt", &["c.txt", cause]);
    }
    for (line, cause) in [
        ("--n 21 --codewords 2", "from 1 to 20"),
        ("--n 8 --epsilon 0.1", "--distortion"),
        ("--n 8 --distortion 0.1", "--epsilon"),
        ("--code golay", "golay23"),
        ("--code hamming7 --n 8", "7 bits"),
        ("--code hamming7 --codewords 8", "cannot be used"),
        ("--words absent.txt", "absent.txt"),
    ] {
        Desk::new().refuse(&format!("codebook --p 0.5 {line}"), &[cause]);
    }
}
