//! Values, `like` and formulas in a config.

use crate::support::*;

/// The names that `values.tex` defines.
fn defined(macros: &str) -> Vec<&str> {
    macros
        .lines()
        .filter_map(|line| Some(line.strip_prefix("\\rdsetvalue{")?.split_once('}')?.0))
        .collect()
}

#[test]
fn a_value_needs_no_figure_and_takes_the_defaults() {
    let desk = Desk::with_config(
        "[defaults]\nbounds = 'classical'\nn = 100\n[value.design]\n\
         [value.overhead]\nlike = 'design'\nformula = '100 * (achievability / R - 1)'\n\
         [value.risk]\nfind = 'epsilon'\nrate = 0.52\nbounds = 'sphere_covering'\n\
         [value.half]\nformula = 'p + 0.2'",
    );
    desk.succeed("figures --out out");
    let macros = desk.read("out/values.tex");
    // 0.471856, 0.508195, 23.2599 and 0.0038215, from the reference tables.
    for line in [
        "{design.converse}{0.4718}",
        "{design.achievability}{0.5082}",
        "{overhead}{23.26}",
        "{half}{0.5000}",
        "{risk.converse}{0.003821}",
        "{risk.bounds}{sphere\\_covering}",
    ] {
        assert!(macros.contains(line), "{line} in {macros}");
    }
    desk.succeed("figures --out out --check");
    assert_eq!(desk.run("figures --out out --check --set value.design.n=200").code, 1);
}

#[test]
fn list_prints_the_names_that_values_tex_has() {
    let desk = Desk::new();
    let set =
        "--set value.design.n=500 --set figure.both.kind=panels --set figure.both.of=bound_gap";
    desk.succeed(&format!("figures --format csv --out out {set}"));
    let (listed, macros) =
        (desk.succeed(&format!("list {set}")).stdout, desk.read("out/values.tex"));
    let lines = listed.lines().filter_map(|line| line.strip_prefix("  \\rdvalue: "));
    assert_eq!(Vec::from_iter(lines.flat_map(|line| line.split(", "))), defined(&macros));
}

#[test]
fn like_starts_from_another_table() {
    let desk = Desk::with_config(
        "[source.g]\nmodel = 'gaussian'\n\
         [figure.finite_blocklength]\np = 0.2\nepsilon = 0.01\nn = [100, 200]\nwrite = false\n\
         series.normal = { show = false, label = 'Mine' }\n\
         [figure.second]\nlike = 'finite_blocklength'\nsource = 'g'\nbounds = 'volume'\nseries.normal.show = true\n\
         [figure.third]\nlike = 'second'\nkind = 'rate_vs_blocklength'\nseries = {}\n\
         [value.v]\nlike = 'finite_blocklength'\nn = 150",
    );
    // The third inherits an edit of a series that its kind lacks.
    desk.refuse("list", &["series.normal"]);
    let listed = desk.succeed("list --set figure.third.kind=finite_blocklength --set figure.finite_blocklength.epsilon=0.02").stdout;
    let block = |name: &str| listed.split("\n\n").find(|block| block.starts_with(name)).unwrap();
    assert!(
        block("third").contains("source = \"g\"")
            && block("third").contains("epsilon = 0.02")
            && !block("third").contains("write")
    );
    assert!(block("v:").contains("p = 0.2") && block("v:").contains("n = 150\n"), "{listed}");
    desk.succeed(
        "figures second --format svg --out out --set figure.third.kind=finite_blocklength",
    );
    assert!(desk.read("out/second.svg").contains("Mine"));

    for (config, cause) in [
        ("[figure.a]\nlike = 'b'\n[figure.b]\nlike = 'a'", "a → b → a"),
        ("[figure.sweep]\n[figure.a]\nlike = 'swep'", "did you mean `sweep`"),
        ("[figure.sweep]\n[value.sweep]", "both called"),
        ("[figure.finite_blocklength]\n[value.v]\nlike = 'finite_blocklength'", "its own `n`"),
        ("[figure.sweep]\ny = 'n'\n[value.v]\nlike = 'sweep'", "its own `rate`"),
        ("[defaults]\nvariance = 2\n[figure.sweep]", "cannot be a default"),
    ] {
        Desk::with_config(config).refuse("figures", &[cause]);
    }
    let config = "[figure.sweep]\nvariance = 4\n[figure.bits]\nlike = 'sweep'\np = 0.2";
    assert_eq!(Desk::with_config(config).succeed("list").stdout.matches("variance = 4").count(), 1);
}

#[test]
fn a_default_does_not_reach_the_unknown_or_an_axis() {
    let desk = Desk::with_config(
        "[defaults]\np = 0.2\nepsilon = 0.01\nn = 50\ny_unit = 'nats/symbol'\n[figure.sweep]\nx = 'p'\n\
         [figure.other]\nkind = 'sweep'\nepsilon = 0.3\nerasure = 0.1\nrate = [0.7, 0.8]\npoints = 5",
    );
    let run = desk.succeed("figures --format csv --out out --set figure.sweep.points=2");
    let warnings: Vec<&str> =
        run.stderr.lines().filter(|line| line.contains("no effect")).collect();
    assert!(
        warnings.len() == 2
            && run.stderr.contains("it is the unknown")
            && run.stderr.contains("its own points"),
        "{run:?}"
    );
    let listed = desk.succeed("list").stdout;
    assert!(
        listed.contains("p = { from") && !listed.contains("p = 0.2") && listed.contains("n = 50\n"),
        "{listed}"
    );
}

#[test]
fn a_formula_is_marked_where_it_is_wrong() {
    let series = "[figure.finite_blocklength.series.mine]\nformula = ";
    for (config, marked, help) in [
        (format!("{series}'R + convers / 2'"), "convers", "`converse`"),
        (format!("{series}\"R + log(n)\""), "log", ""),
        (format!("{series}'sqr(n)'"), "sqr", "`sqrt`"),
        ("[figure.sweep]\nx = 'n'\nrate = '1.1 * RR'".into(), "RR", "`R`"),
        ("[value.v]\nformula = '(converse'".into(), "(", ""),
    ] {
        let failure = rdfig::Config::parse(&config, ".".as_ref()).unwrap_err();
        let mistake = &failure.diagnostics()[0];
        assert!(
            &config[mistake.span().unwrap()] == marked && mistake.help().join("").contains(help),
            "{failure}"
        );
    }
}

#[test]
fn a_column_may_be_a_formula_of_columns() {
    let desk = Desk::with_config(
        "[figure.plot.series]\na = { data = 'runs.csv', y = 'bits / n', error = '`sd (bits)` / n' }\n\
         b = { data = 'runs.csv', x = 'log2(n)', y = 'Eb/N0' }",
    );
    desk.write("runs.csv", "n,bits,sd (bits),Eb/N0\n0,5,1,7\n4,2,1,8\n8,6,2,9\n");
    let run = desk.succeed("figures --format csv --out out");
    assert!(run.stderr.contains("has no value in 1 of 3 rows"), "{run:?}");
    let table = desk.read("out/plot.csv");
    assert!(
        ["a,a,4,0.5\n", "a,a,8,0.75\n", "a,b,2,8\n", "a,b,3,9\n"]
            .iter()
            .all(|row| table.contains(row)),
        "{table}"
    );
    desk.refuse("figures --set 'figure.plot.series.a.y=bit / n'", &["uses `bit`", "`bits`"]);
}

#[test]
fn a_figure_says_when_it_rounds_a_distortion_or_ignores_points() {
    let desk = Desk::with_config(
        "[figure.finite_blocklength]\ndistortion = 0.09999999999999999\nn = { from = 100, to = 200, points = 2 }\npoints = 5\n\
         [figure.bound_gap]\ndistortion = '1/3'\np = 0.4\nn = [9, 30]",
    );
    let run = desk.succeed("figures --format csv --out out");
    assert!(
        run.stderr.matches("within rounding error").count() == 1 && run.stderr.contains("10/100"),
        "{run:?}"
    );
    assert!(run.stderr.contains("has its own `points`"), "{run:?}");
    assert!(desk.read("out/finite_blocklength.csv").contains("converse,100,0.47185648"));
    let range = "figures --set 'figure.finite_blocklength.distortion={ from = 0.05, to = 0.4 }'";
    desk.refuse(range, &["takes one value"]);
    assert!(!desk.run(range).stderr.contains("1e100"));
}

#[test]
fn a_figure_can_be_drawn_with_one_that_is_like_it() {
    let desk = Desk::with_config(
        "[figure.f]\nkind = 'finite_blocklength'\nn = [100, 200]\nwith = ['g']\n\
         [figure.g]\nlike = 'f'\nepsilon = 0.01",
    );
    desk.succeed("figures f --format csv --out out");
    assert!(desk.read("out/f.csv").contains("a,g/converse,100,"));
}

#[test]
fn a_source_or_an_unknown_in_the_wrong_place_is_refused_with_the_fix() {
    for (config, fix) in [
        ("[figure.finite_blocklength]\nvariance = 2", "model = \"gaussian\""),
        ("[figure.finite_blocklength]\nsource = 'gaussian'", "model = \"gaussian\""),
        ("[value.v]\nchannel = 'bsc:0.11'", "find = \"uses\""),
    ] {
        Desk::with_config(config).refuse("list", &[fix]);
    }
}
