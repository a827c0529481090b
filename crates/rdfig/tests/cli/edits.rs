//! Edits of a figure, as a config and the command line give them.

use crate::support::*;

const BOUNDS: &str = "[figure.a]\nkind = 'finite_blocklength'\nn = [10, 20]\n";

#[test]
fn a_wrong_name_gets_the_nearest_right_one() {
    for (more, causes) in [
        (
            "[figure.a.series.convers]\nshow = false",
            &["rdfig.toml:4", "did you mean `converse`?"][..],
        ),
        ("[figure.a.series.converse]\nlinewidth = 2", &["did you mean `line_width`?"]),
        ("[figure.a.series.converse]\nx = 1", &["the series has no `data`"]),
        ("[figure.a.series.converse]\ncolor = 'red'\ncolour = 'red'", &["give one of the two"]),
        (
            "[figure.a.series.m]\ndata = 'm.csv'\ny = 'rat'",
            &["no column of", "did you mean `Rate`?"],
        ),
        ("[figure.a.series.m]\ndata = [[1, 2], [3]]", &["2 numbers in each row"]),
        (
            "[[figure.a.mark]]\nx = 1\n[[figure.a.mark]]\ntext = 'b'",
            &["rdfig.toml:6", "needs `x`, `y` or both"],
        ),
        ("with = ['bound_gp']\n[figure.bound_gap]", &["did you mean `bound_gap`?"]),
        ("with = ['binary_entropy']\n[figure.binary_entropy]", &["measure something else"]),
        ("with = 'a'", &["makes a cycle: a → a"]),
        ("with = 'b'\n[figure.b]\nkind = 'panels'\nof = ['a']", &["makes a cycle: a → b → a"]),
        ("steps = [['limit'], ['convers']]", &["rdfig.toml:4", "did you mean `converse`?"]),
        ("[figure.a.series.w]\nbetween = ['limit', 'norml']", &["did you mean `normal`?"]),
        ("inset = { xrange = [12, 15] }", &["did you mean `x_range`?"]),
        ("steps = [['limit']]\n[figure.a-1]\nkind = 'plot'", &["the same files as step 1 of `a`"]),
        ("[figure.a.series.m]\ndata = 'm.csv'\ngroup = 'rat'", &["did you mean `Rate`?"]),
        (
            "[figure.a.series.m]\ndata = [[1, 2, 3]]\nerror = 3\nlower = 3",
            &["cannot go with `lower`"],
        ),
        ("[figure.a.series.m]\ndata = [[1, 2, 3, 1]]\nlower = 3\nupper = 4", &["swapped?"]),
        ("x_range = [0, 20]", &["x_scale = \"linear\""]),
    ] {
        let desk = Desk::with_config(format!("{BOUNDS}{more}"));
        desk.write("m.csv", "n,Rate\n1,2");
        desk.refuse("figures", causes);
    }
}

#[test]
fn set_reaches_series_and_marks_and_gives_what_the_config_would() {
    let base = "[figure.a]\nkind = 'rate_distortion_curves'\nwith = 'b'\n[[figure.a.mark]]\nx = 0.1\n\
        [figure.b]\nkind = 'ba_vs_closedform'\nwrite = false\n";
    let more = "[figure.a.series.'p=0.3']\ncolor = 'teal'\n[figure.a.series.'p=0.5']\nshow = false\n\
        [figure.a.series.'b/closed_form']\nline = 'none'\n[[figure.a.mark]]\ny = 0.5";
    let (set, written) =
        (Desk::with_config(base), Desk::with_config(base.replace("0.1", "0.2") + more));
    written.succeed("figures --format svg,csv");
    set.succeed(
        "figures --format svg,csv --set figure.a.series.p=0.3.colour=teal \
        --set 'figure.a.series.\"p=0.5\".show=false' --set figure.a.series.b/closed_form.line=none \
        --set figure.a.mark.1.x=0.2 --set figure.a.mark.2.y=0.5",
    );
    assert!(set.files("figures") == written.files("figures"));
    assert_eq!(
        Vec::from_iter(set.files("figures").into_keys()),
        ["a.csv", "a.svg", "index.html", "values.tex"]
    );
    assert!(set.read("figures/values.tex").contains("{a.b/error_below}"));
    assert!(
        set.succeed("list").stdout.contains("series: p=0.11, p=0.2, p=0.3, p=0.5, b/closed_form")
    );
    Desk::with_config(base).refuse("figures b", &["`write = false`"]);
    Desk::with_config(base).refuse("figures --set figure.a.mark.3.x=1", &["from 1 to 2"]);
}

#[test]
fn check_follows_a_data_file_and_an_edit_of_a_part() {
    let desk = Desk::with_config(format!(
        "{BOUNDS}write = false\n[figure.a.series.m]\ndata = 'm.csv'\n[figure.panels]\nof = ['a']"
    ));
    desk.write("m.csv", "10,0.7\n20,0.6");
    desk.succeed("figures --format svg");
    desk.succeed("figures --format svg --check");
    assert_eq!(desk.run("figures --format svg --check --set figure.a.epsilon=0.10001").code, 1);
    desk.write("m.csv", "10,0.7\n20,0.600001");
    assert_eq!(desk.run("figures --format svg --check").code, 1);
}

/// The points that a file gives, and the warnings.
fn read(file: impl AsRef<[u8]>, keys: &str) -> (String, String) {
    let desk = Desk::with_config(format!("[figure.plot.series.m]\ndata = 'm.csv'\n{keys}"));
    desk.write("m.csv", file);
    let warnings = desk.succeed("figures --format csv --quiet").stderr;
    (desk.read("figures/plot.csv").replace("panel,series,x,y\n", "").replace("a,m,", ""), warnings)
}

#[test]
fn a_data_file_is_read_as_people_save_it() {
    let named = "x = 'N'\ny = 'Rate'";
    for (file, keys) in [
        ("100,0.55\n200,0.52", ""),
        ("Results, 2026\n\nn,rate\n100,0.55\n\n200,0.52\n", named),
        ("Run 3\nn;RATE\n;bits\n100;0,55\n200;0,52", named),
        ("code,n,remark,rate\nA,100,fine,0.55\nB,200,\"so, so\",0.52", ""),
        ("rate\tn\r\n0.55\t100\r\n0.52\t200\r\n", "x = 2\ny = 1"),
        ("# n rate\n1.0e+02 5.5e-01\n2.0e+02 5.2e-01", named),
        (",n,rate\n0,100,0.55\n1,200,0.52", ""),
        ("n,0.1,0.2\n100,0.7,0.55\n200,0.6,0.52", "y = '0.2'"),
        ("n,rate\n100,0.55\nn,rate\n200,0.52", named),
    ] {
        assert_eq!(read(file, keys), ("100,0.55\n200,0.52\n".into(), String::new()), "{file}");
    }
    assert_eq!(read(utf16("\u{feff}n\trate\n100\t0,55"), named).0, "100,0.55\n");
}

#[test]
fn a_missing_number_is_a_gap_with_a_warning() {
    let (points, warnings) =
        read("n,rate\n50,\n100,0.55\n150,NaN\n170,#DIV/0!\n200,0.52\nMean,0.53", "");
    assert_eq!(points, "100,0.55\n200,0.52\n");
    assert!(
        warnings.contains("cell B2 and 2 more") && warnings.contains("from cell A7 on"),
        "{warnings}"
    );
}

#[test]
fn a_file_in_doubt_is_refused_at_its_cell() {
    for (file, keys, cause) in [
        ("n,rate\n100,0.55\n200,O.52\n300,0.5", "", "cell B3 is `O.52`"),
        ("n,rate\n100,O.55\n200,0.52\n300,0.5", "", "cell B2 is `O.55`"),
        ("n;rate\n500;0,55\n700;0,52\n1 00;0,5", "", "cell A4 is `1 00`"),
        ("n\trate\n1,000\t1", "", "set `decimal`"),
        ("n,rate\n100,0.55", "separator = ':'", "\"semicolon\""),
        ("n,rate\n100,0,55\n200,0,52", "", "separate the columns with semicolons"),
        ("n;rate\n100;0,55\n200;0.52", "", "use one mark throughout"),
        ("n,rate,sd\n100,0.55,-1", "error = 'sd'", "cell C2 is negative"),
        ("n,rate,rate\n100,0.55,0.6", "y = 'rate'", "give its number instead: 2 or 3"),
        ("block length rate\n100 0.55", "y = 'length'", "no header with a name for each column"),
        ("n,rate\n100,0.55", "y = 3", "has 2"),
        ("0.55\n0.52", "", "no row with two numbers"),
    ] {
        let desk = Desk::with_config(format!("[figure.plot.series.m]\ndata = 'm.csv'\n{keys}"));
        desk.write("m.csv", file);
        desk.refuse("figures", &[cause]);
    }
}

#[test]
fn keys_settle_what_a_file_leaves_in_doubt() {
    for (file, keys, points) in [
        ("n;count\n500;800\n1.000;1.500", "decimal = ','", "500,800\n1000,1500\n"),
        ("n;count\n500;800\n1.000;1.500", "decimal = 'Point'", "500,800\n1,1.5\n"),
        ("0,1\n100,0.552", "header_row = 1", "100,0.552\n"),
        ("0,1\n100,0.552", "header_row = 0", "0,1\n100,0.552\n"),
        ("1\t\t2\n3\t4\n5\t6", "separator = 'space'", "1,2\n3,4\n5,6\n"),
    ] {
        assert_eq!(read(file, keys), (points.into(), String::new()), "{file}");
    }
}

#[test]
fn list_says_how_a_file_was_read() {
    let desk = Desk::with_config("[figure.plot.series.m]\ndata = 'm.csv'\nerror = 4");
    desk.write("m.csv", "Run 3\ncode;n;rate;\nA;100;0,55;0,1\n# B;150;1;0\nC;200;0,52;0\n(2 rows)");
    let account = "  m reads m.csv: separated by semicolons, decimal comma, header on line 2; \
        x is column `n`, y is column `rate`, error is column 4; 2 rows; skipped lines 1, 4, 6\n";
    let listed = desk.succeed("list").stdout;
    assert!(listed.ends_with(account), "{listed}");
}

#[test]
fn a_line_breaks_where_x_starts_again_after_a_blank_line() {
    let strokes = |file: &str| {
        let desk = Desk::with_config("[figure.plot.series.m]\ndata = 'm.dat'\nline = 'solid'");
        desk.write("m.dat", file);
        desk.succeed("figures --format svg");
        let picture = desk.read("figures/plot.svg");
        picture
            .split(" d=\"")
            .skip(1)
            .map(|path| path.split('"').next().unwrap().matches('M').count())
            .sum::<usize>()
    };
    assert_eq!(strokes("1 1\n2 2\n\n1 3\n2 4"), strokes("1 1\n2 2\n1 3\n2 4") + 1);
}

#[test]
fn a_table_gives_groups_with_intervals_and_steps_give_a_picture_each() {
    let desk = Desk::with_config(
        "[figure.a]\nkind = 'plot'\nsteps = ['runs/20', 'runs/3']\n\
        [figure.a.series.runs]\ndata = 'm.csv'\ngroup = 'list'\nupper = 'high'\nx_error = 'dn'",
    );
    desk.write("m.csv", "list,n,rate,high,dn\n20,1,5,6,0\n3,1,7,9,0.5\n20,2,4,4.5,0");
    desk.succeed("figures --format svg,csv");
    assert_eq!(
        Vec::from_iter(desk.files("figures").into_keys()),
        ["a-1.svg", "a-2.svg", "a.csv", "a.svg", "index.html", "values.tex"]
    );
    let rows = "runs/20,1,5 runs/20,2,4 runs/20/lower,1,5 runs/20/lower,2,4 runs/20/upper,1,6 runs/20/upper,2,4.5 \
        runs/3,1,7 runs/3/lower,1,7 runs/3/upper,1,9 runs/3/x_lower,0.5,7 runs/3/x_upper,1.5,7";
    assert!(desk.read("figures/a.csv").lines().skip(1).map(|row| &row[2..]).eq(rows.split(' ')));
    let has_it = |file| desk.read(file).contains("aria-label=\"list = 3\"");
    assert_eq!(["figures/a-1.svg", "figures/a-2.svg"].map(has_it), [false, true]);
    desk.succeed("figures --format svg,csv --check");
}
