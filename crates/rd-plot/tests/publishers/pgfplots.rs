use rd_chart::{
    Axis, Chart, Contours, Dash, Datum, Drawing, Format, HeatMap, Ink, Inset, Label, Layer, Look,
    Marker, Page, Plot, Shape,
};
use rd_plot::{Figure, Kind, Style};

use crate::support::*;

const ARTICLE: &str = r"\documentclass{article}\textwidth=600pt \textheight=1500pt";

/// Compiles the files in one document, which loads only what they ask for. Returns its text.
fn compile(engine: &str, files: &[Vec<u8>]) -> String {
    let (folder, mut body) = (Folder::new(), String::new());
    for (index, file) in files.iter().enumerate() {
        folder.write(&format!("{index}.tex"), file);
        body += &format!("\\noindent\\input{{{index}.tex}}\\clearpage\n");
    }
    let packages: String = files.iter().map(|file| preamble_of(file)).collect();
    let page = if engine == "lualatex" { "page" } else { "pdfpage" };
    let paper = format!("\\AtBeginDocument{{\\{page}width=800pt \\{page}height=1700pt}}");
    folder.typeset(engine, &format!("{ARTICLE}{packages}{paper}"), &body);
    folder.run("pdftotext main.pdf -")
}

fn tex(chart: Chart) -> Vec<u8> {
    Drawing::new(chart, &Page::new(500.0, 10.0)).unwrap().encode(Format::Tex, 300).unwrap()
}

fn plot(x: Axis, y: Axis, layers: impl IntoIterator<Item = Layer>) -> Plot {
    Plot::new(x, y, layers.into_iter().collect())
}

/// A figure with each of these in its legend.
fn labelled(labels: &[String]) -> Vec<u8> {
    let layers = labels.iter().map(|label| {
        Layer::new("a", Look::curve(0), [(0.0, 0.0), (1.0, 1.0)]).labelled(label.as_str())
    });
    tex(Chart::new([plot(Axis::new(""), Axis::new(""), layers)]).titled(labels[0].as_str()))
}

#[test]
#[ignore = "needs TeX"]
fn every_kind_compiles_with_both_engines() {
    let files = every_kind(Style::default()).map(|(_, d)| d.encode(Format::Tex, 300).unwrap());
    let files: Vec<_> = files.collect();
    for engine in ["pdflatex", "lualatex"] {
        assert!(compile(engine, &files).contains("Normal approximation"));
    }
}

#[test]
#[ignore = "needs TeX"]
fn awkward_axes_and_layers_compile() {
    let wave = |count: u32| (1..=count).map(move |i| (f64::from(i), f64::from(i).sin() + 1.1));
    let scaled = |x: f64, y: f64, base: f64| {
        Layer::new("a", Look::steps(0), wave(9).map(|(i, wave)| (base + x * i, base + y * wave)))
    };
    let errors = wave(6).map(|point| Datum::from(point).with_error(0.5));
    let crosses = Look::new(Ink::RED).with_marker(Marker::numbered(9));
    let bars = Layer::new("bars", Look::new(Ink::BLUE), wave(8)).with_shape(Shape::Bars(0.8));
    let area = |ink| Layer::new("area", Look::new(ink), [(1.0, 0.0), (4.0, 9.0), (7.0, 0.5)]);
    let upright = Layer::new("up", Look::line(Ink::GREEN, Dash::Dotted), [(2.0, 1.0)]);
    let layers = [
        bars.labelled("[bars]"),
        area(Ink::RED).with_shape(Shape::Area(0.2)).labelled("a, b = c"),
        area(Ink::GREEN).with_shape(Shape::Area(0.1)),
        Layer::new("errors", crosses, errors).labelled("two\n[lines]"),
        upright.with_shape(Shape::Upright).labelled_beside("$x = 2$"),
    ];
    let (plain, log) = (|| Axis::new("x"), || Axis::new("y").with_log(true));
    let plots = [
        plot(plain(), plain(), layers.clone()),
        plot(log(), log(), layers.clone()),
        plot(plain().with_range(5.0, 2.0), log().with_range(1.0, 0.999), layers.clone()),
        plot(plain().with_range(2.0, 2.000_01), plain().with_ticks(Vec::new()), layers.clone()),
        plot(plain().with_range(1e6, 2e6), plain(), layers),
        plot(plain(), log(), [scaled(1e-150, 1e150, 0.0)]),
        plot(plain(), plain(), [scaled(1e-9, 1e-9, 0.5)]),
        plot(plain(), plain(), [scaled(1e20, 1e-20, 0.0)]),
        plot(plain(), plain(), []),
    ];
    let mut files: Vec<_> = plots.iter().map(|plot| tex(Chart::new([plot.clone()]))).collect();
    files.push(tex(Chart::new(plots[..4].to_vec()).with_columns(Some(2)).noted("A note.")));
    for engine in ["pdflatex", "lualatex"] {
        assert!(compile(engine, &files).contains("[bars]"));
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_longest_series_stay_within_the_memory_of_pdftex() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut noise = |error: f64| -> Vec<Datum> {
        (0..20_000).map(|i| Datum::from((f64::from(i), rng.f64())).with_error(error)).collect()
    };
    let dots = Look::new(Ink::RED).with_marker(Marker::numbered(0));
    let figures = [
        (0..12).map(|index| Layer::new("line", Look::curve(index), noise(0.0))).collect(),
        vec![Layer::new("dots", dots, noise(0.0))],
        vec![Layer::new("errors", dots, noise(0.1))],
        (0..3)
            .map(|_| {
                Layer::new(
                    "cloud",
                    dots.with_marker(Marker::numbered(0).with_size(1.0)),
                    noise(0.0),
                )
            })
            .collect(),
    ];
    let figure = |layers| tex(Chart::new([Plot::new(Axis::new("many"), Axis::new(""), layers)]));
    assert_eq!(compile("pdflatex", &figures.map(figure)).matches("many").count(), 4);
}

#[test]
#[ignore = "needs TeX"]
fn text_stays_text_and_mathematics_runs_nothing() {
    let labels = [
        r"\errmessage{x} 50% #1 a_b & {c ~ ^^5cstop } \$ <|> --- end",
        r"$\errmessage{x} \message{y}$",
        r"$\verb|\errmessage{x}|$ $\text{\char`\^}$",
        r"$\text{a}$$b$ $$ $\R \cancel{x} \mathscr{L}$",
        "Débit łącza tốc độ ρυθμός скорость ε ≤ 5 °C",
        r#"$α ≠ β^γ \text{é < ü} \mathrm{é} x_ε$ "quoted""#,
    ];
    for engine in ["pdflatex", "lualatex"] {
        let text = compile(engine, &[labelled(&labels.map(String::from))]);
        assert!(text.contains(r"\errmessage{x} 50% #1") && text.contains("--- end"), "{text}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn any_label_that_we_accept_compiles() {
    let tokens: Vec<&str> = r"x 1 12 ^ _ { } { } {a} {b} \frac \sqrt [ ] \left( \middle| \right) \left. \right> \big( \sum \int \log \hat \vec \widehat \overbrace \overline \text \textbf \mathbb \mathcal \mathrm \boldsymbol \operatorname \phantom \binom \over \not \\ & ' é α ≤ \begin{cases} \end{cases} \xrightarrow \boxed ~ \limits \displaystyle \mathop \mathrel \overset \substack \dots \, \% \pmod \lesssim \to".split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(3);
    let formulas = (0..3000).map(|_| {
        let formula: Vec<_> =
            (0..rng.usize(1..6)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        format!("a ${}$", formula.join(" "))
    });
    let labels: Vec<_> = formulas.filter(|label| Label::check(label).is_ok()).take(400).collect();
    assert_eq!(labels.len(), 400);
    compile("pdflatex", &labels.chunks(40).map(labelled).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs TeX"]
fn a_legend_takes_arrows_accents_spaces_and_the_indicator() {
    let labels = [
        r"$n \to \infty$",
        "[two]\n$a \\to b$ lines",
        r"Ball\'e, 5\,dB, $\textsc{Vtm}$",
        r"$\mathds{1}\{x\}$",
    ];
    let text = compile("pdflatex", &[labelled(&labels.map(String::from))]);
    assert!(["→", "[two]", "lines", "dB"].iter().all(|part| text.contains(part)), "{text}");
    assert!(!text.contains(['\\', '⊮']), "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn the_language_and_line_spacing_of_a_document_change_nothing() {
    let kind = Kind::named("codebook_example").unwrap();
    let drawing = Figure::new(kind, [], Style::default()).unwrap().draw().unwrap();
    let (folder, file) = (Folder::new(), drawing.encode(Format::Tex, 300).unwrap());
    folder.write("figure.tex", &file);
    let pixels = |preamble: &str| {
        let preamble = format!("{ARTICLE}\\pagestyle{{empty}}{preamble}{}", preamble_of(&file));
        folder.typeset("pdflatex", &preamble, r"\noindent\input{figure.tex}");
        folder.run("pdftoppm -r 60 -gray -singlefile main.pdf page");
        folder.read("page.pgm")
    };
    // Turkish has no wider space after a colon.
    assert!(pixels(r"\linespread{1.3}\usepackage[turkish]{babel}") == pixels(r"\frenchspacing"));
}

#[test]
#[ignore = "needs TeX"]
fn heat_maps_intervals_insets_and_steps_compile() {
    let values = |count: u32| Vec::from_iter((1..=count).map(f64::from));
    let map = |count| {
        let wave = |i: usize, j: usize| {
            (i != j).then(|| 2.0 + (0.3 * i as f64).sin() * (0.2 * j as f64).cos())
        };
        Layer::heat_map(
            "z",
            HeatMap::new(&values(count), &values(count), wave).with_contours(Contours::Round),
        )
    };
    let points = || {
        values(9).into_iter().map(|x| {
            Datum::from((x, x)).with_interval(x - 1.0, 2.0 * x).with_x_interval(x - 0.2, x)
        })
    };
    let bars = Layer::new("bars", Look::steps(0), points()).labelled("bars");
    let band = Layer::new("band", Look::curve(1), points())
        .with_band(true)
        .on_right_axis(true)
        .labelled("band");
    let span = Layer::new("span", Look::new(Ink::GREEN), [(2.0, 1.0), (4.0, 1.0)])
        .with_shape(Shape::Span { in_x: true, in_y: false });
    let layers = [span.labelled_at("span", (6.0, 2.0)), bars, band];
    let named = Axis::new("x")
        .with_ticks(vec![2.0, 8.0])
        .with_tick_labels(vec!["a,\nb".into(), r"$\to$".into()]);
    let turned = Axis::new("x").with_log(true).with_powers_of_two(true).with_range(16.0, 1.0);
    let mut plots = [
        plot(named, Axis::new("y"), layers.clone()),
        plot(turned.clone(), Axis::new("y").with_log(true), layers.clone()),
        plot(turned, Axis::new("y"), [map(20)].into_iter().chain(layers)),
        plot(Axis::new("x"), Axis::new("y"), [map(140)]),
    ];
    plots.iter_mut().for_each(|plot| plot.set_inset(Some(Inset::new(3.0, 6.0))));
    let whole = Drawing::new(Chart::new([plots[0].clone()]), &Page::new(500.0, 10.0)).unwrap();
    let mut files = Vec::from(plots.map(|plot| tex(Chart::new([plot]))));
    files.push(whole.hiding(&["bars".into()]).encode(Format::Tex, 300).unwrap());
    assert_eq!(compile("pdflatex", &files).matches("span").count(), 4);
}
