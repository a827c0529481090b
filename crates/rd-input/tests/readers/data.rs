use rd_input::data::{DataFile, Options, Values};
use rd_input::{DecimalMark, Separator};

use crate::support::*;

const POINTS: [(f64, f64); 2] = [(100.0, 0.552), (200.0, 0.521)];

#[track_caller]
fn assert_reads(text: &str, points: &[(f64, f64)], names: [&str; 2], warning: &str) {
    let series = read(text, &[]).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let warns_rightly =
        series.warnings.contains(warning) && series.warnings.is_empty() == warning.is_empty();
    assert!(
        series.points == points && series.names == names && warns_rightly,
        "{text}\n{series:?}"
    );
}

#[test]
fn the_table_is_found_as_programs_write_it() {
    for text in [
        "n,rate,sd\n100,55.2%,0.009\n200,52.1 %,0.01",
        "\"n\" \"rate\"\n\"1\" 100 0.552\n\"2\" 200 0.521",
        "\"n\",\"rate\"\n\"1\",100,0.552\n\"2\",200,0.521",
        "\"\",\"n\",\"rate\"\n\"3\",100,0.552\n\"7\",200,0.521",
        ",n,rate\n1,100,0.552\n0,200,0.521",
        "     n   rate\n0  100  0.552\n1  200  0.521",
        "#\tn\trate\tsd\n100\t0.552\t0.01\n200\t0.521\t0.01",
        "n,rate\n100,0.552\n200,0.521,slow; redo",
        "n rate\n100 0.552\n200 0.521 # run 2, redo",
        "n,rate\n100,0.552 # first, 1\n200,0.521",
        "n,rate\n100,0.552\n% 150,0.53\n200,0.521",
        "Results for p = 0.3 and D = 0.1\nn rate\n100 0.552\n200 0.521",
        "My results\nn rate\n100 0.552\n200 0.521",
        "% sweep 1 to 3\nn rate\n100 0.552\n200 0.521",
        "p,0.3,D,0.1\nn,rate\n100,0.552\n200,0.521",
        "p,0.3\nn,rate\n100,0.552\n200,0.521",
        "Results,\nn,rate\nsymbols,bits\n100,0.552\n200,0.521",
        "# ;n;rate\n0;100;0.552;\n1;200;0.521;",
        "Table 1: rates, 2026\n# id n rate sd\na 100 0.552 1\nb 200 0.521 1",
        "n rate\nnan nan\n100 0.552\n200 0.521",
        "n, rate\n100 0.552\n200 0.521",
        "# n,rate\n100 0.552\n200 0.521",
        "# n rate\n# 50 0.6\n100 0.552\n200 0.521",
        "| n | rate |\n|--:|:--|\n| 100 | 0.552 |\n| 200 | 0.521 |",
        "n || rate | sd\n100 || 0.552 | 1\n200 || 0.521 | 2",
        "# ---||---\n# Code || Result | \n#  n || rate | sd\n#    || (bit) | (bit)\n# ---||---\n100 || 0.552 | 1\n200 || 0.521 | 2",
        "n\t\trate\tsd\n100\t\t0.552\t0.01\n200\t0.521\t0.02",
        "n rate\n100 0.552\n200\t0.521",
        "date,n,rate\n2026-03-01,100,0.552\n2026-03-02,200,0.521",
        "n,note,rate\n100,\"two\nlines\",0.552\n200,\"a \"\"b\"\"\",0.521",
        "sep=;\n;n;rate\n;100;0,552\n;200;0,521",
        "n rate\n100 0,552\n200 0,521",
    ] {
        assert_reads(text, &POINTS, ["n", "rate"], "");
    }
}

#[test]
fn names_are_the_real_ones_or_none() {
    let spaced = "100 0.552 1 2\n200 0.521 3 4";
    for (text, names) in [
        (",rate,sd\n100,0.552,0.009\n200,0.521,0.01".to_owned(), ["", "rate"]),
        (",rate,rate\n,mean,std\nn,,\n100,0.552,0.009\n200,0.521,0.01".into(), ["n", "rate mean"]),
        (",0,1\n0,100,0.552\n1,200,0.521".into(), ["0", "1"]),
        ("Run 3,,\n100,0.552,1\n200,0.521,1".into(), ["", ""]),
        (
            format!("# run of my decoder\n#\n#  SNR [dB]   Eb/N0 [dB]   BER   PER\n{spaced}"),
            ["SNR [dB]", "Eb/N0 [dB]"],
        ),
        (format!("SNR [dB] BER PER time (s)\n{spaced}"), ["SNR [dB]", "BER"]),
        (format!("# run of my decoder\n{spaced}"), ["", ""]),
    ] {
        let warning = if text.starts_with(",rate,sd") { "column 1 has no name" } else { "" };
        assert_reads(&text, &POINTS, names, warning);
    }
    let grouped = ",rate,rate\n,mean,std\nn,,\n100,0.552,0.009";
    assert_eq!(read(grouped, &["n", "std"]).unwrap().points, [(100.0, 0.009)]);
}

#[test]
fn thousands_are_read_however_they_are_grouped() {
    for (text, x) in [
        ("n;rate;sd\n500;0,6;0,01\n1 000;0,552;0,01", 1e3),
        ("n;rate;sd\n500;0,6;0,01\n1\u{202f}000,5;0,552;0,01", 1000.5),
        ("n;rate;sd\n500;0.6;0.01\n1'000;0.552;0.01", 1e3),
        ("n;rate;sd\n500;0,6;0,01\n1.000;0,552;0,01", 1e3),
        ("n,rate,sd\n500,0.6,0.01\n\"1,000,000\",0.552,0.01", 1e6),
        ("n,rate,sd\n500,0.6,0.01\n\"1,000\",0.552,0.01", 1e3),
    ] {
        assert_reads(text, &[(500.0, 0.6), (x, 0.552)], ["n", "rate"], "");
    }
    assert_reads("a\tb\n1.500\t27.250", &[(1.5, 27.25)], ["a", "b"], "");
}

#[test]
fn what_is_passed_over_or_guessed_is_warned_of() {
    let table = "n,rate\n100,0.552\n200,0.521\n";
    for (text, warning) in [
        (format!("{table}Generated on 2026-03-01"), "from cell A4 on"),
        (format!("{table}Mean,0.5365\nMax,0.552"), "from cell A4 on"),
        (
            "  n  | rate\n-----+------\n 100 | 0.552\n 200 | 0.521\n(2 rows)".into(),
            "from cell A5 on",
        ),
        ("code,n,rate\nA,100,0.552\nB,200,0.521\nTotal,300,1.073".into(), "from cell B4 on"),
        ("code,n,rate\nA,100,0.552\nMean,200,0.521".into(), "line 3 looks like a summary"),
        (format!("2026\n{table}"), "line 1 has a number"),
        ("n,sd,rate\n100,,0.552\n200,,0.521".into(), "column `sd` is empty"),
        ("n,snr,rate\n100,3 dB,0.552\n200,4 dB,0.521".into(), "column `snr` has more text"),
        ("n,t,rate\n100,1.5±0.1,0.552\n200,2.5±0.1,0.521".into(), "column `t` has more text"),
        ("n,t,rate\n100,np.float64(1.5),0.552\n200,tensor(2.),0.521".into(), "column `t` has more"),
        (",n,rate\n1,100,0.552\n2,200,0.521".into(), "row numbers"),
    ] {
        assert_reads(&text, &POINTS, ["n", "rate"], warning);
    }
    assert!(
        read("A,50,failed\nB,100,0.552\nC,200,0.521", &[]).unwrap().warnings.contains("line 1")
    );
    let labelled = "name n rate\nrun 1 100 0.55\nrun 2 200 0.52";
    assert_reads(labelled, &[(1.0, 100.0), (2.0, 200.0)], ["", ""], "3 names for 4 columns");
    let counts = "n;count\n500;800\n1.000;1.500";
    assert_reads(counts, &[(500.0, 800.0), (1.0, 1.5)], ["n", "count"], "set `decimal`");
    assert_reads("0,1\n100,0.552", &[(0.0, 1.0), POINTS[0]], ["", ""], "header_row = 1");
    assert_reads(
        "1 2 3\n4 5 6\n7 8",
        &[(1.0, 2.0), (4.0, 5.0), (7.0, 8.0)],
        ["", ""],
        "line 3 has 2 cells",
    );
    assert_reads("100,200,400\n0.6,0.5,0.4", &[(100.0, 200.0), (0.6, 0.5)], ["", ""], "transpose");
    let series = read("n\trate\n100\t0.552\n400\t", &[]).unwrap();
    assert!(series.points[0] == POINTS[0] && series.warnings.contains("cell B3"), "{series:?}");
}

#[test]
fn a_series_in_each_row_is_transposed() {
    let (text, points) =
        ("n,100,200,400\nrate,0.552,0.521,0.497", [POINTS[0], POINTS[1], (400.0, 0.497)]);
    assert_reads(text, &points, ["n", "rate"], "each row was read as a series");
    assert_eq!(read(text, &["n", "rate"]).unwrap().warnings, "");
    assert!(read(&text.replace("0.497", "O.497"), &[]).unwrap_err().contains("cell D2 is `O.497`"));
}

#[test]
fn a_line_breaks_only_where_x_starts_again() {
    for (text, breaks) in [
        ("1 1\n2 2\n\n1 3\n2 4\n\n\n1 5", &[2, 4][..]),
        ("x y\n2 1\n1 2\nx y\n2 3\n1 4", &[2]),
        ("1 1\n2 2\n\n3 3\n4 4", &[]),
        ("1 1\n\n3 2\n\n2 3\n\n", &[]),
    ] {
        assert_eq!(read(text, &[]).unwrap().breaks, breaks, "{text}");
    }
}

#[test]
fn what_cannot_be_known_is_refused_with_its_cause() {
    let aligned = format!("n\t\trate\n{}10000000\t0.45", "100\t\t0.552\n".repeat(2000));
    for (text, cause) in [
        ("n,rate,time\n100,NaN,1.2\n200,NaN,2.5", "column `rate` has no finite number"),
        ("n,rate,note\n100,0.552,\"5 in\n200,0.521,ok", "cell C2 is not closed"),
        ("n,rate,note\n100,0.552,\"5 in\n200,0.521,\"6 in", "cell C2 is not closed"),
        ("100,O.552\n200,0.521\n300,0.5", "cell B1 is `O.552`"),
        ("n,rate\n100,0.552\n200;0.521\n300,0.5", "separated by commas"),
        ("1000,3\nn,rate\n100,0.552\n200,0.521", "header_row = 2"),
        ("n,rate\n1,0,55\n2,0,52", "semicolons"),
        ("n\trate\n1,000\t2", "set `decimal`"),
        ("n;rate\n100;0,55\n200;1.520", "one mark"),
        ("n,rate\n1,1e101", "cell B2 is beyond"),
        (&aligned, "separator = \"space\""),
        (&"1,".repeat(100_001), "100000 cells"),
    ] {
        let error = read(text, &[]).unwrap_err();
        assert!(error.starts_with("d.csv") && error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn the_limit_of_rows_is_kept() {
    let error = read(&"1,2\n".repeat(2_000_001), &[]).unwrap_err();
    assert!(error.contains("more than 2000000 rows"), "{error}");
}

#[test]
fn an_empty_cell_between_tabs_keeps_its_place() {
    let series = read("n\trate\tsd\n100\t\t0.01\n200\t0.5\n300\t0.4", &[]).unwrap();
    assert!(series.points[0].1.is_nan() && series.points[1] == (200.0, 0.5), "{series:?}");
}

#[test]
fn options_overrule_the_guesses() {
    let with = |text: &str, options| {
        series(&open(text, options)?, &[]).map(|read| (read.points, read.warnings))
    };
    let (none, silent) = (Options::default(), |x, y| Ok((vec![(x, y)], String::new())));
    assert_eq!(
        with("1,000\t2", Options { decimal: Some(DecimalMark::Point), ..none }),
        silent(1e3, 2.0)
    );
    assert_eq!(
        with("1000,3\nn,rate\n1,2", Options { header_row: Some(2), ..none }),
        silent(1.0, 2.0)
    );
    assert_eq!(
        with("1 000,2", Options { separator: Some(Separator::Comma), ..none }),
        silent(1e3, 2.0)
    );
    assert!(
        with("0.5;2", Options { decimal: Some(DecimalMark::Comma), ..none })
            .unwrap_err()
            .contains("cell A1")
    );
    assert!(
        with("a b c\n1 2", Options { header_row: Some(1), ..none })
            .unwrap_err()
            .contains("each of the 2")
    );
}

#[test]
fn a_header_that_stands_beside_the_table_is_refused() {
    let options = Options { header_row: Some(1), ..Options::default() };
    assert!(open("Title\n,1,2", options).and_then(|file| series(&file, &[])).is_err());
}

#[test]
fn any_columns_are_read_from_a_file_or_from_memory() {
    let in_memory = vec![
        ("decoder".into(), Values::Texts(vec!["a \"b\"".into(), "c".into()])),
        ("n".into(), Values::Numbers(vec![100.0, 200.0])),
        ("rate".into(), Values::Numbers(vec![0.552, 0.521])),
    ];
    let json = r#"[{"decoder": "a \"b\"", "n": 100, "rate": 0.552}, {"decoder": "c", "n": 200, "rate": 0.521}]"#;
    for file in [
        open("decoder,n,rate\n\"a \"\"b\"\"\",100,0.552\nc,200,0.521", Options::default()).unwrap(),
        open(json, Options::default()).unwrap(),
        DataFile::from_columns("the table", in_memory),
    ] {
        assert_eq!(series(&file, &[]).unwrap().points, POINTS);
        let rows = file.read(&[2, 1, 2], &[0, 1]).unwrap();
        assert_eq!(rows.numbers, [[0.552, 0.521], [100.0, 200.0], [0.552, 0.521]]);
        assert_eq!(rows.texts, [["a \"b\"", "c"], ["100", "200"]]);
        assert!(file.read(&[1, 0], &[]).is_err());
    }
}
