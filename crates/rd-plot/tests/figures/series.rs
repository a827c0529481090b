//! The numbers behind the pictures, against values computed apart from the project.

use rd_core::FiniteSource;
use rd_plot::{Figure, Kind, Range, Source, Style, Value};

use crate::page::*;

#[test]
fn each_figure_holds_its_known_values() {
    for (kind, points) in [
        ("binary_entropy", &[("a", "entropy", 0.5, 1.0), ("a", "entropy", 1.0, 0.0)][..]),
        (
            "rate_distortion_curves",
            &[("a", "p=0.3", 0.0, 0.881290899231), ("a", "p=0.11", 0.11, 0.0)],
        ),
        ("ba_convergence", &[("a", "s=2", 2.0, 0.396903398822), ("b", "s=20", 10.0, 1e-14)]),
        (
            "ba_vs_closedform",
            &[("a", "blahut_arimoto", 0.3, 0.0), ("a", "closed_form", 0.0, 0.881290899231)],
        ),
        (
            "codebook_example",
            &[
                ("b", "probability", 7.0, 0.027),
                ("b", "codeword", 6.0, 2.0),
                ("c", "code", 0.081, 2.0 / 3.0),
            ],
        ),
        // One codeword guesses 0, and 2ⁿ of them lose nothing.
        ("real_codes", &[("a", "codes", 0.3, 0.0), ("a", "codes", 0.0, 1.0)]),
        (
            "rate_vs_blocklength",
            &[("a", "epsilon=0.1", 50.0, 0.513819927217), ("a", "limit", 5000.0, 0.412295305641)],
        ),
        (
            "dtilted_info",
            &[
                ("a", "x=0", 0.3, -0.366717726401),
                ("a", "x=1", 0.0, 1.73696559417),
                ("a", "mean", 0.3, 0.0),
            ],
        ),
        ("dispersion_curves", &[("a", "p=0.3", 0.3, 0.313791078666), ("a", "p=0.5", 0.5, 0.0)]),
        (
            "clt_histogram",
            &[
                ("a", "pmf", 0.0455775792405, 0.117649),
                ("a", "threshold", 0.788454713082, 0.0),
                ("b", "threshold", 0.535522211784, 0.0),
            ],
        ),
        (
            "finite_blocklength",
            &[
                ("a", "converse", 100.0, 0.471856483223),
                ("a", "achievability", 100.0, 0.50819477491),
                ("a", "normal", 100.0, 0.484084054015),
            ],
        ),
        (
            "comprehensive_comparison",
            &[("a", "limit", 0.01, 0.800497763335), ("a", "n=100", 0.01, 0.872286511708)],
        ),
        (
            "bound_gap",
            &[
                ("a", "classical_converse", 2000.0, 855.140074877 - 856.695515559),
                ("a", "tight_converse", 10.0, 50_f64.log2() - 6.39311260874),
            ],
        ),
    ] {
        let drawing = draw(kind, vec![]);
        for &(panel, name, x, y) in points {
            let found =
                series(&drawing, panel, name).into_iter().find(|point| (point.0 - x).abs() < 1e-10);
            assert!(
                found.is_some_and(|point| (point.1 - y).abs() <= 1e-8 * y.abs()),
                "{kind} {name} at {x}: {found:?}, not {y}"
            );
        }
    }
}

#[test]
fn bounds_are_sampled_at_the_shortest_block_of_each_radius() {
    let lengths = |mut settings: Settings| {
        settings.push(("distortion", Value::Number(0.15)));
        series(&draw("finite_blocklength", settings), "a", "converse")
            .iter()
            .map(|point| point.0 as u32)
            .collect::<Vec<_>>()
    };
    let range = |from, to| ("n", Value::Range(Range::new(from, to)));
    assert_eq!(lengths(vec![range(4.0, 45.0)]), [4, 5, 6, 7, 14, 20, 27, 34, 40]);
    assert_eq!(lengths(vec![range(20.0, 2000.0), ("points", Value::Number(3.0))]), [20, 200, 2000]);
    assert_eq!(lengths(vec![range(19.0, 22.0), ("grid", text("every"))]), [19, 20, 21, 22]);
    assert_eq!(lengths(vec![("n", list(&[59.0, 8.0]))]), [8, 59]);
}

#[test]
fn the_third_order_term_is_the_scripts() {
    let drawing = draw("clt_histogram", vec![("third_order", Value::Switch(true))]);
    assert!(
        (series(&drawing, "a", "threshold")[0].0 - (0.788454713082 + 6_f64.log2() / 12.0)).abs()
            < 1e-10
    );
}

#[test]
fn degenerate_input_draws_the_truth() {
    assert_eq!(
        series(&draw("clt_histogram", vec![("p", Value::Number(0.5))]), "a", "pmf"),
        [(0.531004406411, 1.0)]
    );
    let past_the_end =
        figure("rate_vs_blocklength", vec![("p", Value::Number(0.98))], Style::default());
    assert!(
        past_the_end.warnings()[0]
            .to_string()
            .contains("`distortion` = 0.1 is not below D_max = 0.02")
    );
    assert!(
        series(&past_the_end.draw().unwrap(), "a", "epsilon=0.01")
            .iter()
            .all(|point| point.1 == 0.0)
    );
}

#[test]
fn a_finite_source_draws_its_own_curve() {
    let source = (
        "source",
        Value::Sources(vec![Source::new("three", FiniteSource::hamming(&[1.0 / 3.0; 3]).unwrap())]),
    );
    let curve = series(&draw("rate_distortion_curves", vec![source.clone()]), "a", "source=three");
    assert!(curve.len() > 100);
    for (d, rate) in curve.into_iter().skip(1) {
        assert!(
            (rate - (3_f64.log2() + d * d.log2() + (1.0 - d) * (1.0 - d).log2() - d)).abs() < 1e-9,
            "{d}"
        );
    }
    assert!(
        Figure::new(Kind::named("clt_histogram").unwrap(), [source], Style::default()).is_err()
    );
}

#[test]
fn real_codes_lie_between_their_bounds_and_golay_on_the_converse() {
    let result = |drawing: &rd_plot::Drawing, name: &str| {
        drawing.results().iter().find(|result| result.0 == name).unwrap().1
    };
    let searched = draw("real_codes", vec![]);
    let names = ["limit", "converse", "mean_distortion", "achievability"];
    let middle = names.map(|name| result(&searched, &format!("middle.{name}")));
    assert!(middle.is_sorted_by(|a, b| a < b), "{middle:?}");

    let settings =
        vec![("p", Value::Number(0.5)), ("n", Value::Number(23.0)), ("code", text("golay23"))];
    let csv = text_of(&draw("real_codes", settings), rd_plot::Format::Csv);
    for id in ["named", "converse"] {
        // 5842/47104, at rate 12/23.
        let is_golay = |line: &str| {
            line.contains(&format!(",{id},0.124023437")) && line.contains(",0.52173913")
        };
        assert!(csv.lines().any(is_golay), "{id}");
    }
}
