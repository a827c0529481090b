use crate::support::*;

const CLEAN: &str = "[output]\nformats = [\"svg\"]\ndpi = 300\n[figure.clt_histogram]\np = 0.3\nn = 1000\ntitle = \"Débit\"\nlegend = \"upper-left\"\n";

#[test]
fn a_config_as_people_save_it_gives_the_same_figures() {
    let figures = |config: &[u8]| {
        let desk = Desk::with_config(config);
        desk.succeed("figures");
        desk.files("figures")
    };
    let expected = figures(CLEAN.as_bytes());
    let respelt = CLEAN
        .replace("0.3", "\"0.3\"")
        .replace("1000", "1e3")
        .replace("300\n", "300.0\n")
        .replace("[\"svg\"]", "\"SVG\"")
        .replace("upper-left", "Top left");
    for variant in [
        format!("\u{feff}{CLEAN}").into_bytes(),
        utf16(&format!("\u{feff}{CLEAN}")),
        utf16(CLEAN),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        [b"# caf\xe9 \x93quoted\x94\n", CLEAN.as_bytes()].concat(),
        CLEAN.chars().map(|c| c as u8).collect(),
        respelt.into_bytes(),
    ] {
        assert!(figures(&variant) == expected, "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn a_guess_at_the_encoding_is_told_where_it_reaches_drawn_text() {
    let warnings = |lines: &[u8]| {
        let desk = Desk::with_config([b"[figure.binary_entropy]\n", lines].concat());
        desk.succeed("figures --format csv --quiet").stderr
    };
    for (lines, place, reading) in [
        (&b"# \xe9\ntitle = '\xdd\xed\xf2\xf0\xee\xef\xe8\xff'"[..], "rdfig.toml:3", "`Ýíòðîïèÿ`"),
        (b"x_label = 'D\xc3\xa9bit caf\xe9'", "rdfig.toml:2", "`Débit café`"),
    ] {
        let said = warnings(lines);
        assert!([place, "not UTF-8", reading].iter().all(|part| said.contains(part)), "{said}");
    }
    assert_eq!(warnings(b"title = 'D\xc3\xa9bit' # caf\xe9"), "");
}

#[test]
fn a_fraction_in_a_config_keeps_its_radius() {
    let listed =
        Desk::with_config("[figure.bound_gap]\np = 0.5\ndistortion = '1/3'").succeed("list");
    let text = listed.stdout.lines().find_map(|line| line.strip_prefix("  distortion = ")).unwrap();
    let distortion: rd_core::Distortion = text.parse().unwrap();
    assert_eq!(distortion.radius(rd_core::BlockLength::new(9).unwrap()), 3);
}

#[test]
fn an_error_shows_the_line_the_key_and_the_range() {
    let run = Desk::with_config("[figure.dtilted_info]\np = 30\n").run("figures --quiet");
    let expected = "\
error: `figure.dtilted_info.p` must be a number from 1e-12 to 0.999999999999
 --> rdfig.toml:2:5
  |
2 | p = 30
  |     ^^
  |
  = help: it is a share, not a percentage: for 30% write 0.3
";
    assert_eq!((run.code, run.stderr.as_str()), (2, expected));
}

#[test]
fn each_slip_is_named_with_its_mend() {
    for (lines, causes) in [
        ("p = 0,3", &["point, not a comma: 0.3"][..]),
        ("p = \"0,3\"", &["point, not a comma"]),
        ("epsilon = [0,1]", &["decimal with a point"]),
        ("p = 30%", &["write 0.3"]),
        ("p = .3", &["write the number as 0.3"]),
        ("p = nan", &["nan is not a number"]),
        ("p = [0.1, 0.2]", &["one value in this figure"]),
        ("epsilon = []", &["empty list"]),
        ("epsilon = [0.1, 0.1]", &["twice"]),
        ("n = 1,000", &["write 1000"]),
        ("n = 100,200", &["a list needs brackets: [100,200]"]),
        ("n = 2.5", &["whole number"]),
        ("n = { from = 500, to = 50 }", &["backward", "swap"]),
        ("n = { from = 5, too = 50 }", &["did you mean `to`"]),
        ("n = { from = 5, to = 50, points = 1e9 }", &["20000"]),
        ("epsilon = { from = 0.1, to = 0.2, points = 13 }", &["2 to 12"]),
        ("distortion = 3", &["from 0 to 1"]),
        ("x_range = [0, 100]", &["logarithmic"]),
        ("title = “Rate”", &["curly quotes"]),
        ("title = \"$\\theta$\"", &["single quotes"]),
        ("title = \"$\\varepsilon$\"", &["single quotes"]),
        ("title = '速'", &["U+901F"]),
        ("third_order = True", &["lower case"]),
        ("epsilom = 0.1", &["did you mean `epsilon`"]),
        ("legend = 'uper-left'", &["did you mean `upper-left`"]),
        ("kind = 'finite_blocklenght'", &["did you mean `finite_blocklength`"]),
        ("source = 'dice'", &["defines no source"]),
        ("width = 40\n[output]\ndpi = 2400", &["million pixels", "limit"]),
        ("[output]\ndirectory = \"C:\\Users\\me\"", &["single quotes"]),
        ("[output]\ndirectory = \"C:\\temp\\new\"", &["single quotes"]),
        ("[ouput]", &["did you mean `output`"]),
        ("[defaults]\ncodewords = 99", &["1 to 16"]),
        ("[defaults]\nn = { from = 1, to = 9 }", &["figure's own table"]),
        ("[defaults]\nn = 9\n[figure.codebook_example]", &["1 to 4", "[figure.codebook_example]"]),
        ("[figure.binary_entrpy]", &["did you mean `binary_entropy`"]),
        ("[figure.'../up']\nkind = 'binary_entropy'", &["may hold only"]),
        ("[figure.nul]\nkind = 'binary_entropy'", &["Windows"]),
        ("[figure.Rate_vs_blocklength]\nkind = 'binary_entropy'", &["only in case"]),
        ("[figure.codebook_example]\nn = 2\ncodewords = 5", &["from 1 to 4"]),
        ("[figure.bound_gap]\nn = 1000001", &["1000000"]),
        (
            "[figure.finite_blocklength]\nn = { from = 1, to = 1e6 }\ngrid = 'every'",
            &["limit is 20000"],
        ),
        ("[figure.clt_histogram]\nsource = 'a'", &["only a Bernoulli source"]),
        ("[source.a]\npmf = [0.5, 0.3]", &["sums to 0.8"]),
        ("[source.a]\nmodel = 'gausian'", &["gaussian"]),
        ("[source.a]\nmodel = 'erased'", &["needs `erasure`"]),
        ("[source.a]\nmodel = 'uniform'\nsymbols = 1", &["whole number from 2"]),
        ("[source.a]\nmodel = 'gaussian'\nerasure = 0.1", &["only with model = \"erased\""]),
        ("[source.a]\nmodel = 'gaussian'\npmf = [0.5, 0.5]", &["with a `model`"]),
        ("[source.a]\npmf = [0.5, 0.5]\nmatrix = [[0, 1], [1]]", &["row 2"]),
        ("[source.a]\npmf = [0.5, 0.5]\nmatrix = 'gone.csv'", &["gone.csv"]),
        (
            "source = 'a'\n[source.a]\npmf = [0.5, 0.5]\nmatrix = [[1, 2], [2, 1]]",
            &["distortion` must be above 1"],
        ),
        ("source = 'a'\np = 0.2\n[source.a]\npmf = [0.5, 0.5]", &["one of the two"]),
    ] {
        Desk::with_config(format!("[figure.rate_vs_blocklength]\n{lines}\n"))
            .refuse("figures", &[causes, &["rdfig.toml:"]].concat());
    }
}

#[test]
fn every_mistake_is_reported_in_one_run() {
    let desk = Desk::with_config(
        "[defaults]\np = 0,3\nepsilon = 2\n[style]\npreset = 'iee'\n[figure.dispersion_curves]\np = [0.1, -1, 7]\nq = 1\n",
    );
    desk.refuse("figures", &["6 mistakes", ":2:", ":3:", ":5:", ":7:11", ":7:15", ":8:"]);
}

#[test]
fn files_that_are_no_config_are_refused() {
    let figures: String =
        (0..1001).map(|i| format!("[figure.f{i}]\nkind = 'binary_entropy'\n")).collect();
    for (bytes, cause) in [
        (Vec::new(), "no figures"),
        (b"PK\x03\x04\0\0binary".to_vec(), "not plain text"),
        (vec![b'#'; 5 << 20], "limit of 4 MiB"),
        (format!("a = {}", "[".repeat(100_000)).into_bytes(), "not valid TOML"),
        (figures.into_bytes(), "limit is 1000"),
    ] {
        Desk::with_config(bytes).refuse("figures", &[cause]);
    }
    Desk::new().refuse("figures --config gone.toml", &["cannot read gone.toml"]);
    Desk::new().refuse("figures bound_gpa", &["did you mean `bound_gap`"]);
}

#[test]
fn defaults_fill_single_values_and_never_lists() {
    let config = "[defaults]\np = 0.2\nepsilon = 0.01\n[figure.dispersion_curves]\n[figure.clt_histogram]\n[figure.dtilted_info]\np = 0.4";
    let listed = Desk::with_config(config).succeed("list").stdout;
    for expected in [
        "p = [0.1, 0.2, 0.3, 0.5]",
        "p = 0.2\n  n = 6\n  epsilon = 0.01\n  distortion = [0.1, 0.2]",
        "p = 0.4",
    ] {
        assert!(listed.contains(expected), "{listed}");
    }
}

#[test]
fn set_overrides_any_key() {
    let desk = Desk::new();
    let listed = desk.succeed("list --set defaults.p=0.25 --set figure.bound_gap.n.to=99 --set figure.extra.kind=dtilted_info --set 'figure.extra.title=A $b$'").stdout;
    assert!(
        listed.contains("{ from = 10, to = 99,")
            && listed.contains("p = 0.25\n  title = \"A $b$\"\n  series: x=0, x=1, mean\n"),
        "{listed}"
    );
    desk.refuse("figures --set defaults.p=0,3", &["--set", "point, not a comma"]);
    desk.refuse("figures --set defaults.pp=0.3", &["did you mean `p`"]);
    desk.refuse("figures --set p=0.3", &["[defaults]"]);
    desk.refuse("figures --set defaults.p", &["defaults.p=0.2"]);
}

#[test]
fn a_distortion_past_the_end_is_drawn_with_a_warning() {
    let run = Desk::new()
        .succeed("figures rate_vs_blocklength --format csv --quiet --set defaults.p=0.05");
    assert!(
        run.stderr.contains("`defaults.distortion` = 0.1 is not below D_max = 0.05"),
        "{run:?}"
    );
}

#[test]
fn init_writes_the_built_in_config_and_never_overwrites() {
    let desk = Desk::new();
    desk.succeed("init");
    assert_eq!(
        desk.read("rdfig.toml"),
        std::fs::read_to_string(repository("crates/rdfig/tutorial.toml")).unwrap()
    );
    desk.write("rdfig.toml", "mine");
    assert_eq!((desk.run("init").code, desk.read("rdfig.toml").as_str()), (1, "mine"));
}

#[test]
fn a_setting_that_would_do_nothing_or_show_nothing_is_warned_of() {
    let source = "--set source.a.pmf=[0.5,0.3,0.2] --set defaults.source=a";
    for (arguments, warning) in [
        ("clt_histogram --set defaults.epsilon=0.01", "--set figure.clt_histogram.epsilon"),
        (
            &format!("dtilted_info clt_histogram {source}"),
            "it draws a Bernoulli source (in clt_histogram)",
        ),
        (
            &format!("finite_blocklength {source}"),
            "it draws a Bernoulli source (in finite_blocklength)",
        ),
        ("binary_entropy --set defaults.y_range=[2,3]", "none of the data"),
        (r"binary_entropy --set 'defaults.title=\textbf{H}'", "drawn as typed"),
    ] {
        let run = Desk::new().succeed(&format!("figures --format csv --quiet {arguments}"));
        assert!(run.stderr.contains(warning), "{run:?}");
    }
    assert_eq!(
        Desk::new()
            .succeed("figures dtilted_info --format csv --quiet --set defaults.p=0.2")
            .stderr,
        ""
    );
}

#[test]
fn a_bracket_that_is_never_closed_is_one_error_where_it_opens() {
    let paper = std::fs::read_to_string(released("paper.toml")).unwrap();
    let more = "[figure.a]\nkind = 'plot'\ntitle = \"\"\"[\n\"\"\"\"\nseries.b = { label = '{', data = [\n  [1, 2], # ]\n] }\n";
    let whole = format!("{more}{paper}");
    let errors = |text: &str| rdfig::Config::parse(text, ".".as_ref()).unwrap_err();
    let closers = whole.match_indices([']', '}']).filter(|(at, _)| {
        !whole[..*at].rsplit('\n').next().unwrap().contains('#') && *at > more.len()
    });
    assert!(closers.clone().count() > 15);
    for (at, closer) in closers {
        let failure = errors(&format!("{}{}", &whole[..at], &whole[at + 1..]));
        let [only] = failure.diagnostics() else { panic!("{failure}") };
        assert_eq!(only.line(), Some(whole[..at].lines().count()), "{failure}");
        assert_eq!(only.help(), [format!("add the missing `{closer}`")]);
    }
    for (broken, line) in
        [("with = ['a]", 2), ("title = '\x27\x27a", 2), ("p = 0.1, 0.2]", 2), ("n = from = 1 }", 2)]
    {
        let failure = errors(&format!("[figure.a]\n{broken}\n{paper}"));
        let lines: Vec<_> = failure.diagnostics().iter().map(rdfig::Diagnostic::line).collect();
        assert_eq!(lines, [Some(line)], "{failure}");
    }
}

#[test]
fn a_mistake_in_many_items_of_a_list_is_told_once() {
    let lengths: Vec<f64> = (0..50).map(|at| 10.0 + 990.0 * f64::from(at) / 49.0).collect();
    let config = format!("[figure.rate_vs_blocklength]\nn = {lengths:?}");
    let failure = rdfig::Config::parse(&config, ".".as_ref()).unwrap_err();
    let [only] = failure.diagnostics() else { panic!("{failure}") };
    assert!(only.message().contains(&format!("`{}` is the first of 48", lengths[1])), "{failure}");
}
