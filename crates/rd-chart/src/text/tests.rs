use super::{Glyph, Label, Run, Typeface};

/// Each line is a formula after its widths in ems, as pdfLaTeX sets it with newtxmath and in
/// Computer Modern.
const FORMULAS: &str = include_str!("formulas.txt");

fn formulas() -> impl Iterator<Item = ([f64; 2], &'static str)> {
    let lines = FORMULAS.lines().map(|line| line.splitn(3, ' ').collect::<Vec<_>>());
    lines.map(|parts| ([0, 1].map(|index| parts[index].parse().unwrap()), parts[2]))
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
fn formulas_are_about_as_wide_as_in_latex() {
    for (widths, formula) in formulas() {
        for (typeface, width) in [Typeface::Times, Typeface::Modern].into_iter().zip(widths) {
            let ratio = set(formula, typeface).width / width;
            assert!((0.93..1.07).contains(&ratio), "{formula} in {typeface:?}: {ratio}");
        }
    }
}

#[test]
fn the_indicator_is_a_double_struck_one_however_it_is_written() {
    for &typeface in Typeface::ALL {
        for formula in [r"\mathbb{1}", r"\mathbbm{1}", r"\mathds 1", r"\Bbb1", "𝟙"] {
            let glyph = find(&set(formula, typeface), '𝟙');
            assert_eq!(Some(glyph.id), glyph.font.glyph('𝟙'), "{formula} in {typeface:?}");
        }
    }
}

#[test]
fn small_capitals_are_capitals_of_a_smaller_size() {
    for &typeface in Typeface::ALL {
        let run = set(r"\textsc{Vté}", typeface);
        assert_eq!(copied(&run), "VTÉ");
        assert!(find(&run, 'V').size == 1.0 && (0.7..0.85).contains(&find(&run, 'É').size));
    }
}

#[test]
fn each_space_has_its_own_width_in_text_and_in_mathematics() {
    for &typeface in Typeface::ALL {
        let width = |text: &str| Label::new(text, typeface).unwrap().lines(1e9)[0].width;
        let thin = 1.0 / 6.0;
        let spaces = [
            (r"\,", thin),
            ("\u{202f}", thin),
            ("\u{2009}", thin),
            ("\u{2002}", 0.5),
            ("\u{2003}", 1.0),
            ("\u{200b}", 0.0),
        ];
        for (space, ems) in spaces {
            for form in ["5_5", "$5_5$", r"$\text{5_5}$"] {
                let gain = width(&form.replace('_', space)) - width(&form.replace('_', ""));
                assert!((gain - ems).abs() < 0.01, "{space:?} in {form}: {gain}");
            }
        }
        for space in (0x2000..=0x200f).chain([0x205f, 0x3000]).filter_map(char::from_u32) {
            assert!(Label::new(&format!("a{space}b $c{space}d$"), typeface).is_ok(), "{space:?}");
        }
    }
}

#[test]
fn a_huge_count_or_length_is_refused_at_once() {
    assert_eq!(Label::check(r"$\begin{alignedat}{2}a&b&c&d\end{alignedat}$"), Ok(()));
    for formula in [
        r"\begin{alignedat}{999999999}a\end{alignedat}",
        r"\begin {alignat*} {9 999 999 999}a\end{alignat*}",
        r"\begin{alignedat}{9\char57 99999999}a\end{alignedat}",
        r"\begin{aligned\char97 t}{999999999}a\end{alignedat}",
        r"\left\{\rule{1em}{9999999999em}\right\|",
        r"\xrightarrow{\kern9999999999em}",
        r"\overbrace{\kern9999999999em}",
        r"\cancel{\kern9999999999em}",
        r"\begin{pmatrix}a\\[9999999999em]b\end{pmatrix}",
    ] {
        assert!(Label::check(&format!("${formula}$")).is_err(), "{formula}");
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
fn whatever_one_typeface_can_set_the_others_can() {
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
