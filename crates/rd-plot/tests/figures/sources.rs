//! Figures of other sources and criteria. The values are those of `rd-core`'s reference table.

use rd_core::{Erased, FiniteSource, Gaussian, Probability, Uniform};
use rd_plot::{Figure, Kind, Range, Source, Style, Value};

use crate::page::*;

fn source(source: Source) -> (&'static str, Value) {
    ("source", Value::Sources(vec![source]))
}

fn gaussian() -> (&'static str, Value) {
    source(Source::gaussian("g", Gaussian::new(0.4).unwrap()))
}

fn erased() -> (&'static str, Value) {
    source(Source::erased("e", Erased::new(Probability::new(0.1).unwrap())))
}

#[test]
fn each_source_and_criterion_draws_its_bounds_and_its_approximation() {
    let uniform = source(Source::uniform("u", Uniform::new(3).unwrap()));
    let ternary = source(Source::new("t", FiniteSource::hamming(&[0.5, 0.3, 0.2]).unwrap()));
    for (setting, n, expected, remark) in [
        (gaussian(), 100.0, [114.282, 115.028, 113.074], "Gaussian"),
        (erased(), 100.0, [73.826, 74.522, 71.487], "erased"),
        (uniform, 100.0, [104.287, 105.642, 101.597], "uniform"),
        (ternary, 10.0, [10.671, 12.149, 11.297], "“t”"),
        (("criterion", text("mean")), 100.0, [42.030, 44.749, 44.551], "mean distortion"),
        (("criterion", text("variable")), 100.0, [34.831, 37.374, 36.123], "prefix"),
    ] {
        let settings = vec![setting, ("n", list(&[n]))];
        let bounds = draw("finite_blocklength", settings.clone());
        for (name, bits) in ["converse", "achievability", "normal"].into_iter().zip(expected) {
            let found = series(&bounds, "a", name)[0].1 * n;
            assert!((found - bits).abs() < 0.05, "{name} {found} {settings:?}");
        }
        assert!(words(&bounds).contains(remark), "{}", words(&bounds));

        let id = if remark == "mean distortion" { "mean" } else { "epsilon=0.1" };
        let by_length = series(&draw("rate_vs_blocklength", settings.clone()), "a", id);
        let settings = [settings, vec![("distortion", list(&[0.1]))]].concat();
        let by_distortion =
            series(&draw("comprehensive_comparison", settings), "a", &format!("n={n}"));
        for found in [by_length[0].1, by_distortion[0].1] {
            assert!((found * n - expected[2]).abs() < 1e-3, "{found} {remark}");
        }
    }
}

#[test]
fn the_best_pair_is_exact_with_no_errors_allowed() {
    let settings =
        vec![("bounds", text("best")), ("distortion", Value::Number(0.0)), ("n", list(&[100.0]))];
    let (bounds, gap) = (draw("finite_blocklength", settings.clone()), draw("bound_gap", settings));
    for end in ["converse", "achievability"] {
        assert!((series(&bounds, "a", end)[0].1 - 0.913_279_527).abs() < 1e-8);
        // The normal approximation is 95.308 bits.
        assert!((series(&gap, "a", &format!("best_{end}"))[0].1 + 3.980).abs() < 1e-3);
    }
}

#[test]
fn lengths_without_a_code_are_a_gap_that_the_figure_explains() {
    // One error in 10 or 11 bits and two in 20 are exceeded with probability 0.086, 0.102 and 0.075.
    let drawing =
        draw("finite_blocklength", vec![erased(), ("n", Value::Range(Range::new(9.0, 20.0)))]);
    let lengths: Vec<f64> = series(&drawing, "a", "converse").iter().map(|point| point.0).collect();
    assert_eq!(lengths, [10.0, 20.0]);
    assert!(words(&drawing).contains("no code exists"));
    let nothing = draw("finite_blocklength", vec![erased(), ("n", list(&[8.0, 9.0]))]);
    assert!(
        series(&nothing, "a", "converse").is_empty() && words(&nothing).contains("no code exists")
    );
}

#[test]
fn the_curves_of_a_gaussian_source_are_finite() {
    let rates = series(&draw("rate_distortion_curves", vec![gaussian()]), "a", "source=g");
    assert!(rates.iter().all(|(d, rate)| (rate - (0.4 / d).log2() / 2.0).abs() < 1e-9));
    assert_eq!((rates[0].1, rates[rates.len() - 1]), (4.0, (0.4, 0.0)));
    let dispersions = series(&draw("dispersion_curves", vec![gaussian()]), "a", "source=g");
    assert!(
        dispersions.len() > 100 && dispersions.iter().all(|it| (it.1 - 1.040_684).abs() < 1e-6)
    );
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    for (kind, settings, cause) in [
        ("finite_blocklength", vec![erased(), ("criterion", text("mean"))], "erased source"),
        ("rate_vs_blocklength", vec![gaussian(), ("criterion", text("variable"))], "Gaussian"),
        (
            "finite_blocklength",
            vec![gaussian(), ("bounds", text("tight"))],
            "are \"classical\", \"best\"",
        ),
        ("finite_blocklength", vec![gaussian(), ("distortion", Value::Number(0.0))], "above 0"),
        ("finite_blocklength", vec![("distortion", Value::Number(2.0))], "from 0 to 1"),
        ("dtilted_info", vec![gaussian()], "`pmf`"),
        ("ba_convergence", vec![erased()], "`pmf`"),
    ] {
        let mistakes =
            Figure::new(Kind::named(kind).unwrap(), settings, Style::default()).unwrap_err();
        assert!(mistakes.len() == 1 && mistakes[0].to_string().contains(cause), "{mistakes:?}");
    }
}
