use super::{Glyph, Label, Run, Typeface};

/// Each line is a formula after its width in ems, as pdfLaTeX sets it with newtxmath.
const FORMULAS: &str = include_str!("formulas.txt");

fn formulas() -> impl Iterator<Item = (f64, &'static str)> {
    let lines = FORMULAS.lines().map(|line| line.split_once(' ').unwrap());
    lines.map(|(width, formula)| (width.parse().unwrap(), formula))
}

fn set(formula: &str, typeface: Typeface) -> Run {
    Label::new(&format!("${formula}$"), typeface).unwrap().lines(f64::INFINITY).remove(0)
}

fn find(run: &Run, character: char) -> Glyph {
    *run.glyphs.iter().find(|glyph| glyph.character == character).unwrap()
}

fn copied(run: &Run) -> String {
    run.glyphs.iter().map(|glyph| glyph.character).collect()
}

#[test]
fn times_is_about_as_wide_as_newtx() {
    for (width, formula) in formulas() {
        let ratio = set(formula, Typeface::Times).width / width;
        assert!((0.93..1.07).contains(&ratio), "{formula}: {ratio}");
    }
}

#[test]
fn a_typeface_sets_the_formulas_of_the_field_without_computer_modern() {
    for typeface in [Typeface::Times, Typeface::Sans] {
        for (_, formula) in formulas() {
            for glyph in set(formula, typeface).glyphs {
                let name = glyph.font.name();
                let is_own = name.starts_with("Serif-") || name.starts_with("Sans-");
                assert!(is_own || glyph.character == 'E', "{formula}: {name}");
            }
        }
    }
}

#[test]
fn letters_stand_at_the_advances_of_their_own_font() {
    // The width of n and its italic correction, from the tables of XITS Math and Fira Math.
    for (typeface, advance) in [(Typeface::Times, 0.497), (Typeface::Sans, 0.580 + 0.020)] {
        let run = set("nx", typeface);
        assert!((find(&run, 'x').x - find(&run, 'n').x - advance).abs() < 1e-9);
    }
}

#[test]
fn a_subscript_is_tucked_under_a_leaning_letter() {
    for &typeface in Typeface::ALL {
        let run = set("V_a^b", typeface);
        assert!(find(&run, 'b').x - find(&run, 'a').x > 0.09, "{typeface:?}");
    }
}

#[test]
fn scripts_are_placed_by_the_letter_and_not_by_its_accent() {
    for &typeface in Typeface::ALL {
        for (accented, plain, letter) in [
            (r"\hat{X}^n", "X^n", 'X'),
            (r"\bar{d}^n", "d^n", 'd'),
            (r"\tilde{R}_n^*", "R_n^*", 'R'),
            (r"\hat V_n", "V_n", 'V'),
            (r"\mathbf{\hat{y}}^n", r"\mathbf{y}^n", 'y'),
        ] {
            let [accented, plain] = [accented, plain].map(|formula| set(formula, typeface));
            let [(x, y, font), (plain_x, plain_y, plain_font)] = [&accented, &plain].map(|run| {
                let (base, script) = (find(run, letter), find(run, 'n'));
                (script.x - base.x, script.y, base.font)
            });
            assert!((x - plain_x).hypot(y - plain_y) < 1e-6, "{} {typeface:?}", accented.source);
            assert_eq!((font, accented.glyphs.len()), (plain_font, plain.glyphs.len() + 1));
        }
    }
}

#[test]
fn italic_digits_are_italic() {
    for &typeface in Typeface::ALL {
        for glyph in set(r"\mathit{123}", typeface).glyphs {
            let name = glyph.font.name();
            assert!(name.ends_with("-Italic") && name != "Math-Italic", "{name}");
        }
    }
}

#[test]
fn a_colour_is_refused_however_it_is_named() {
    for colour in ["red", "blue", "green", "gray", "orange", "pink", "purple", "color{red}"] {
        let refusal = Label::check(&format!("$\\{colour}{{x}}$")).unwrap_err();
        assert!(refusal.contains("does not support"), "{refusal}");
    }
}

#[test]
fn a_dashed_rule_is_dashed() {
    for &typeface in Typeface::ALL {
        let rules = |rule| {
            set(&format!(r"\begin{{array}}{{cc}} a & b \\ \{rule} c & d \end{{array}}"), typeface)
                .rules
                .len()
        };
        assert!(rules("hline") == 1 && rules("hdashline") > 3);
    }
}

#[test]
fn what_is_copied_is_what_is_seen() {
    for &typeface in Typeface::ALL {
        assert_eq!(copied(&set(r"a = b \neq c \not\equiv d \notin \jmath", typeface)), "a=b≠c≢d∉ȷ");
        let rare = copied(&set(r"\nleqslant \varsubsetneq \gvertneqq \not x", typeface));
        assert!(!rare.contains(|c| ('\u{e000}'..='\u{f8ff}').contains(&c)), "{rare:?}");
    }
}

#[test]
fn words_in_other_languages_keep_to_their_typeface() {
    for (typeface, name) in [(Typeface::Times, "Serif-Roman"), (Typeface::Sans, "Sans-Roman")] {
        let label = Label::new("Débit łącza tốc độ ρυθμός скорость −1", typeface).unwrap();
        let line = label.lines(f64::INFINITY).remove(0);
        assert!(line.glyphs.iter().all(|glyph| glyph.font.name() == name));
    }
}

#[test]
fn whatever_computer_modern_can_set_the_others_can() {
    let tokens: Vec<&str> = r"x 1 ^ _ { } { } \frac \sqrt [ ] \left( \middle| \right\} \big\| \Bigg\uparrow \sum \oiint \hat \vec \widehat \overbrace \underline \text \mathbb \mathscr \boldsymbol \kern-2em \llap \phantom \Huge \binom \not \\ & ' é α ж \begin{matrix} \end{matrix} \xrightarrow \boxed \cancel \smash ~ \limits \displaystyle \coloneqq \operatorname \mathop \c \vdots".split(' ').collect();
    let (mut rng, mut drawn) = (fastrand::Rng::with_seed(12), 0);
    for _ in 0..4000 {
        let formula: Vec<&str> =
            (0..rng.usize(1..6)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        let label = format!("${}$", formula.join(" "));
        for &typeface in Typeface::ALL.iter().filter(|_| Label::check(&label).is_ok()) {
            let label = Label::new(&label, typeface).unwrap_or_else(|e| panic!("{label} {e}"));
            let line = label.lines(f64::INFINITY).remove(0);
            assert!(line.glyphs.iter().all(|glyph| (glyph.x + glyph.y + glyph.size).is_finite()));
            drawn += 1;
        }
    }
    assert!(drawn > 1000, "{drawn}");
}

/// A quarter of the stack that Rust gives a thread.
#[test]
fn no_label_overflows_a_small_stack() {
    let nestings = [
        (r"\hat ", ""),
        (r"\sqrt", ""),
        (r"\frac1", ""),
        (r"\bf ", ""),
        (r"\rm{", "}"),
        (r"\left(", r"\right)"),
        (r"\boxed{", "}"),
        (r"\Set{", "}"),
        (r"\substack{", "}"),
        (r"\bgroup ", r"\egroup "),
        ("x^{", "}"),
        ("{", "}"),
        ("", "\u{301}"),
    ];
    let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(move || {
        for ((open, close), depth) in nestings.iter().flat_map(|n| (1..60).map(move |d| (n, d))) {
            let label = format!("${} x{}$", open.repeat(depth), close.repeat(depth));
            for &typeface in Typeface::ALL.iter().filter(|_| Label::check(&label).is_ok()) {
                // It may be too large in this typeface, which is no overflow.
                let _ = Label::new(&label, typeface);
            }
        }
    });
    thread.unwrap().join().unwrap();
}
