use rd_plot::{Figure, Format, Kind, Style};

use crate::page::*;

fn refusal(title: &str) -> Option<String> {
    Figure::new(Kind::ALL[0], [("title", text(title))], Style::default())
        .err()
        .map(|mistakes| mistakes[0].to_string())
}

#[test]
fn user_text_stays_text() {
    let title = r#"</title><script>"a" & b</script> Débit, Ångström, ρυθμός, 5\$ ≤ $\frac{\sqrt{x}}{\text{é}}$"#;
    let drawing = draw("binary_entropy", vec![("title", text(title))]);
    let svg = text_of(&drawing, Format::Svg);
    let document = usvg::roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().all(|node| !node.has_tag_name("script")));
    assert_eq!(
        document.descendants().find(|node| node.has_tag_name("title")).unwrap().text(),
        Some(title)
    );
    Page::of(&drawing).check(&title);
}

#[test]
fn what_cannot_be_set_is_refused_by_name() {
    let nested = format!("${}x{}$", "{".repeat(9), "}".repeat(9));
    let unbraced = format!("${}x$", "\\hat ".repeat(55));
    for (title, cause) in [
        ("速度", "`速` (U+901F)"),
        ("$\\text{😀}$", "U+1F600"),
        ("5$", "never closed"),
        ("$\\nosuch$", "\\nosuch"),
        ("$\\def\\a{\\a}\\a$", "\\def"),
        ("$5%$", "\\%"),
        ("$\\rule{900em}{1em}$", "too large"),
        (&nested, "limit is 8"),
        (&unbraced, "cannot be read"),
        (&"long ".repeat(61), "limit is 300"),
    ] {
        assert!(
            refusal(title).is_some_and(|message| message.contains(cause)),
            "{title}: {:?}",
            refusal(title)
        );
    }
}

#[test]
fn any_mathematics_is_drawn_cleanly_or_refused() {
    let tokens: Vec<&str> = r"x 1 ^ _ { } { } \frac \sqrt \left( \right) \sum \hat \vec \widehat \overbrace \text \mathbb \mathcal \kern-2em \llap \phantom \Huge \binom \not \\ & ' é α \begin{matrix} \end{matrix} \xrightarrow \boxed \cancel \smash \char0 ~ \limits".split(' ').collect();
    let (mut rng, mut drawn) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..1500 {
        let formula: Vec<&str> =
            (0..rng.usize(1..7)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        let label = text(&format!("a ${}$ b", formula.join(" ")));
        if let Ok(figure) = Figure::new(
            Kind::ALL[0],
            [("title", label.clone()), ("y_label", label)],
            Style::default(),
        ) {
            Page::of(&figure.draw().unwrap()).check(&formula);
            drawn += 1;
        }
    }
    assert!(drawn > 100, "{drawn}");
}

#[test]
fn symbols_are_called_by_their_values_and_share_a_curve_that_coincides() {
    let source = rd_core::FiniteSource::hamming(&[0.25, 0.5, 0.25]).unwrap();
    let source = rd_plot::Source::new("levels", source).with_values(vec![-1.0, 0.0, 1.0]);
    let page =
        Page::of(&draw("dtilted_info", vec![("source", rd_plot::Value::Sources(vec![source]))]));
    assert!(page.labels.iter().any(|label| label.text == "$\\jmath(-1, D)$, $\\jmath(1, D)$"));
}
