use serde_json::Value;

use crate::support::*;

const SOLVE: &str = "solve --pmf 0.5,0.3,0.2 --matrix d.csv --distortion 0.3";
const CLEAN: &str = "0,1.5,inf,1\n1.5,0,0.5,1\n2,0.5,0,1\n";

fn solve(bytes: impl AsRef<[u8]>) -> Value {
    let desk = Desk::new();
    desk.write("d.csv", bytes);
    desk.json(SOLVE)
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
        ("0,1,1\n1,0\n1,1,0", &["row 2, column 3", "missing"][..]),
        ("0,1,1\n1,0,1\n1,1,0,5", &["row 3, column 4", "too many"]),
        ("a,b,c\n\n0,1,1\n1,,1\n1,1,0", &["row 2, column 2 (line 4)", "empty"]),
        ("0,1,1\n1,0,1\n-1,1,0", &["row 3, column 1", "negative"]),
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
