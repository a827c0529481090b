use serde_json::Value;

use crate::support::*;

const SOLVE: &str = "solve --pmf 0.5,0.3,0.2 --matrix d.csv --distortion 0.3";
const CLEAN: &str = "0,1.5,inf,1\n1.5,0,0.5,1\n2,0.5,0,1\n";

fn solve(bytes: impl AsRef<[u8]>) -> Value {
    let desk = Desk::new();
    desk.write("d.csv", bytes);
    let mut answer = desk.json(SOLVE);
    answer.as_object_mut().unwrap().retain(|field, _| !field.ends_with("_labels"));
    answer
}

fn labelled(header: &str, labels: [&str; 3]) -> String {
    CLEAN
        .lines()
        .zip(labels)
        .fold(header.to_owned(), |text, (row, label)| format!("{text}{label},{row}\n"))
}

#[test]
fn a_matrix_as_people_save_it_gives_the_same_answer() {
    let expected = solve(CLEAN);
    let european = |delimiter| CLEAN.replace(',', delimiter).replace('.', ",");
    for variant in [
        european(";"),
        european("\t"),
        european(" "),
        format!("sep=;\n{}", european(";")),
        european("\",\"").lines().map(|row| format!("\"{row}\"\n")).collect(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   ").replace('\n', "\n  "),
        CLEAN.replace(',', ", ").replace("inf", "∞"),
        CLEAN.replace('\n', ",,\r\n\r\n"),
        format!("\u{feff}{CLEAN}"),
        format!("# saved by numpy\n{CLEAN}"),
        format!("Costs of 3 symbols\n\n{CLEAN}"),
        format!("Costs of 3 symbols\n{}", CLEAN.replace(',', " ")),
        format!("Costs,,,\na,b,c,erased\n{CLEAN}"),
        labelled("", ["a", "b", "c"]),
        labelled("#,a,b,c,e\n", ["1", "2", "3"]),
        format!("```csv\n{CLEAN}```\n"),
        labelled("Costs\nfrom,a,b,c,e\n", ["symbol 1", "symbol 2", "symbol 3"]),
        labelled(",0,1,2,3\n", ["0", "1", "2"]),
        labelled("x\\y,0,1,2,3\n", ["a", "b", "c"]),
        labelled("\"V1\",\"V2\",\"V3\",\"V4\"\n", ["\"1\"", "\"2\"", "\"3\""]).replace(',', " "),
    ] {
        assert_eq!(solve(&variant), expected, "{variant}");
        assert_eq!(solve(utf16(&format!("\u{feff}{variant}"))), expected, "{variant}");
    }
}

#[test]
fn a_faulty_or_doubtful_matrix_is_refused_with_its_place() {
    for (text, causes) in [
        ("0,1,1\n1,0\n1,1,0", &["cell C2", "row 2, column 3", "missing"][..]),
        ("0,1,1\n1,0,1\n1,1,0,5", &["row 3, column 4", "too many"]),
        ("a,b,c\n\n0,1,1\n1,,1\n1,1,0", &["cell B4 (row 2, column 2 of the costs)", "empty"]),
        ("0,1,1\n1,0,1\n-inf,1,0", &["cell A3", "outside"]),
        ("sep=;\n;;a;b\n;x;0;l\n;y;1;0\n;z;1;1", &["cell D2", "`l`"]),
        ("sym,p,a,b\na,0.2,0,1\nb,0.3,1,0\nc,0.5,1,1", &["column B", "differ from the pmf"]),
        ("0,l,1\n1,0,1\n1,1,0", &["row 1, column 2", "`l`"]),
        ("0,1,1\n1,nan,1\n1,1,0", &["row 2, column 2", "`nan`"]),
        ("#DIV/0!,1,1\n1,0,1\n1,1,0", &["row 1, column 1", "#DIV/0!"]),
        ("0,1,1\n1,0,1", &["2 rows and 3 columns", "3 symbols"]),
        ("1,2,3\n0,1,1\n1,0,1\n1,1,0", &["4 rows", "header"]),
        ("x,a,b,c\n1,0,1,1\n2,1,0,1\n3,1,1,0", &["row labels or distortions"]),
        ("0\t1,000\n1,000\t0\n1\t1", &["thousands"]),
        ("x,y0,y1\n0,0,4\n1,4,0\n2,1,1", &["row labels or distortions"]),
        ("0;1,5\n1.5;0\n1;1", &["one mark"]),
        ("inf,inf\n0,1\n1,0", &["row 1", "forbids"]),
        ("", &["no numbers"]),
    ] {
        let desk = Desk::new();
        desk.write("d.csv", text);
        desk.refuse(SOLVE, &[causes, &["d.csv"]].concat());
    }
}

#[test]
fn a_column_of_probabilities_is_never_taken_for_costs_in_silence() {
    let expected = solve("0,1,4\n1,0,1\n4,1,0");
    for text in [
        "sym,p,low,mid,high\nlow,0.5,0,1,4\nmid,0.3,1,0,1\nhigh,0.2,4,1,0",
        ";low;mid;high;P(x)\nlow;0;1;4;50%\nmid;1;0;1;30%\nhigh;4;1;0;20%",
        "Probability,low,mid,high\n0.5,0,1,4\n0.3,1,0,1\n0.2,4,1,0",
    ] {
        let answer = solve(text);
        assert_eq!(answer["forward_channel"], expected["forward_channel"], "{text}");
        assert!(answer["notes"].to_string().contains("left out of the costs"), "{answer}");
    }
    let unheaded = solve("0.5,0,1,4\n0.3,1,0,1\n0.2,4,1,0");
    assert!(
        unheaded["notes"].to_string().contains("column A repeats the pmf, but was read as costs")
    );
}

#[test]
fn the_answer_uses_the_labels_of_the_file() {
    let desk = Desk::new();
    desk.write("d.csv", labelled(",lo,mi,hi,erased\n", ["low", "mid", "high"]));
    let answer = desk.json(SOLVE);
    assert_eq!(answer["source_labels"], serde_json::json!(["low", "mid", "high"]));
    assert_eq!(answer["reproduction_labels"][3], "erased");
    let table = desk.succeed(SOLVE).stdout;
    assert!(table.contains("P(y=erased | x)") && table.contains("\n  high  0.2 "), "{table}");
}

#[test]
fn a_measure_an_inline_matrix_and_a_file_draw_alike() {
    let curve = |definition: &str| {
        let desk = Desk::new();
        desk.write("sub/d.csv", "0 1 9\n1 0 4\n9 4 0");
        desk.write("sub/c.toml", format!("[source.s]\npmf = [0.5, 0.3, 0.2]\n{definition}\n[figure.dispersion_curves]\nsource = 's'"));
        desk.succeed("figures --config sub/c.toml --format csv");
        desk.read("figures/dispersion_curves.csv")
    };
    let squared = curve("measure = 'squared'\nvalues = [0, 1, 3]");
    assert!(squared.contains("a,source=s,"));
    assert_eq!(curve("matrix = [[0, 1, 9], [1, 0, 4], [9, 4, 0]]"), squared);
    assert_eq!(curve("matrix = 'd.csv'"), squared);
    assert_eq!(curve("measure = 'absolute'"), curve("matrix = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]"));
}
