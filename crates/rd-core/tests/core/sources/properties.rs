//! What must hold of any bracket, over seeded inputs.

use fastrand::Rng;
use rd_core::{BlockLength, Criterion, Error, FiniteSource, Gaussian, Problem, Source, Uniform};

use super::{bits, bracket, erased, excess, gaussian, level, ternary, variable};
use crate::support::{assert_close, length, source, thousandths};

fn any_epsilon(rng: &mut Rng) -> f64 {
    [1e-300, 1e-30, 1e-6, 0.01, 0.1, 0.5, 0.9, 0.999_999][rng.usize(..8)]
}

/// From 1 to `most`, evenly in the logarithm.
fn any_length(rng: &mut Rng, most: f64) -> usize {
    most.powf(rng.f64()).round() as usize
}

/// Checks that the ends are in order, and returns the width in bits.
fn width(source: &dyn Source, n: usize, d: f64, criterion: Criterion) -> f64 {
    let found = bracket(source, n, d, criterion);
    let (low, high) = bits(&found);
    assert!(0.0 <= low && low <= high, "{source:?} {n} {d} {criterion:?} {found:?}");
    if found.is_impossible() { 0.0 } else { high - low }
}

#[test]
fn the_gaussian_bracket_is_narrow_at_any_distortion() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..30 {
        let (n, d, e) = (
            any_length(&mut rng, 1e5),
            10_f64.powf(0.3 - 7.0 * rng.f64().powi(3)),
            any_epsilon(&mut rng),
        );
        // A random code must cover what it keeps about ln(1/ε) times over.
        let allowed = 4.0 + (1.0 - e.ln()).log2();
        assert!(width(&gaussian(), n, d, excess(e)) < allowed, "{n} {d} {e}");
    }
}

#[test]
fn no_converse_is_above_its_achievability() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let (n, e) = (any_length(&mut rng, 500.0), any_epsilon(&mut rng));
        let (share, d) = (thousandths(&mut rng, 0, 1000), thousandths(&mut rng, 0, 600));
        width(&erased(share), n, d, excess(e));
        width(&Uniform::new(2 + any_length(&mut rng, 65_536.0)).unwrap(), n, 1.6 * d, excess(e));
        assert!(width(&source(share), n, d / 2.0, Criterion::Mean).is_finite());
        assert!(width(&source(share), n, d / 2.0, variable(e)).is_finite());
    }
}

#[test]
fn nor_for_any_matrix() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..40 {
        let (symbols, reproductions) = (rng.usize(2..=4), rng.usize(2..=4));
        let weights: Vec<f64> = (0..symbols).map(|_| rng.f64().powi(3)).collect();
        let pmf: Vec<f64> = weights.iter().map(|w| w / weights.iter().sum::<f64>()).collect();
        let is_lattice = rng.bool();
        let mut cost = || if is_lattice { f64::from(rng.u32(0..4)) } else { 3.0 * rng.f64() };
        let matrix: Vec<Vec<f64>> =
            (0..symbols).map(|_| (0..reproductions).map(|_| cost()).collect()).collect();
        let source = FiniteSource::new(&pmf, &matrix).unwrap();
        let (least, most) = source.distortion_range();
        let d = least + (most - least) * 1.2 * rng.f64();
        width(&source, any_length(&mut rng, 24.0), d, excess(any_epsilon(&mut rng)));
    }
}

#[test]
fn scaling_the_costs_and_the_distortion_together_changes_nothing() {
    let unit = bits(&bracket(&gaussian(), 200, 0.25, excess(0.01)));
    for variance in [4.0, 1e-30, 7e40] {
        let scaled = bracket(&Gaussian::new(variance).unwrap(), 200, variance / 4.0, excess(0.01));
        assert_eq!(bits(&scaled), unit);
    }
    let plain = bits(&bracket(&ternary(), 20, 0.15, excess(0.1)));
    let matrix = [[-2.0, -1.3, -1.3], [-1.3, -2.0, -1.3], [-1.3, -1.3, -2.0]];
    let moved = FiniteSource::new(&[0.5, 0.3, 0.2], &matrix).unwrap();
    assert_eq!(bits(&bracket(&moved, 20, -1.895, excess(0.1))), plain);
}

#[test]
fn the_same_source_asked_two_ways_gets_the_same_answer() {
    let hamming = |pmf: &[f64]| FiniteSource::hamming(pmf).unwrap();
    for criterion in [excess(0.1), Criterion::Mean, variable(0.1)] {
        let ask = |source: &dyn Source| bracket(source, 50, 0.1, criterion);
        for pmf in [&[0.7, 0.3][..], &[0.3, 0.7], &[0.7, 0.0, 0.3]] {
            assert_eq!(ask(&hamming(pmf)), ask(&source(0.3)));
        }
        assert_eq!(ask(&Uniform::new(2).unwrap()), ask(&source(0.5)));
        assert_eq!(ask(&erased(0.0)), ask(&source(0.5)));
    }
    let ask =
        |source: &dyn Source| (bracket(source, 5000, 0.2, excess(0.1)), source.limit(level(0.2)));
    assert_eq!(ask(&hamming(&[1.0 / 7.0; 7])), ask(&Uniform::new(7).unwrap()));
}

#[test]
fn the_general_method_agrees_with_the_bernoulli_bounds() {
    // Slightly unequal costs allow as many errors, and keep the source from being recognised.
    let uneven = FiniteSource::new(&[0.7, 0.3], &[[0.0, 1.0], [1.0001, 0.0]]).unwrap();
    for (n, d, e) in [(100, 0.1, 0.1), (200, 0.2, 0.001), (100, 0.33, 0.01)] {
        let general = bits(&bracket(&uneven, n, 1.0001 * d, excess(e)));
        let special = bits(&bracket(&source(0.3), n, d, excess(e)));
        assert_close!(general.0, special.0, 0.05, (n, d));
        assert_close!(general.1, special.1, 0.1, (n, d));
    }
}

#[test]
fn a_nearly_uniform_source_gets_a_law_that_suits_every_direction() {
    // The law for the edge of failure leans to one side, and alone would cost hundreds of bits.
    let source = FiniteSource::hamming(&[0.34, 0.33, 0.33]).unwrap();
    assert!(width(&source, 500, 0.55, excess(1e-20)) < 10.0);
}

/// A Laplace law of variance about 1 on levels from −6 to 6, under squared error.
fn laplace(levels: u32) -> FiniteSource {
    let values: Vec<f64> =
        (0..levels).map(|i| 12.0 * f64::from(i) / f64::from(levels - 1) - 6.0).collect();
    let weight = |value: &f64| (-std::f64::consts::SQRT_2 * value.abs()).exp();
    let total: f64 = values.iter().map(weight).sum();
    let pmf: Vec<f64> = values.iter().map(|value| weight(value) / total).collect();
    let row = |x: &f64| values.iter().map(|y| (x - y).powi(2)).collect::<Vec<_>>();
    FiniteSource::new(&pmf, &values.iter().map(row).collect::<Vec<_>>()).unwrap()
}

/// The widths are those of an independent prototype, at ε = 0.1 and 0.0001.
#[test]
fn the_bracket_is_narrow_where_the_types_are_too_many() {
    let zipf: Vec<f64> = (1..=8).map(|k| 280.0 / 761.0 / f64::from(k)).collect();
    let (zipf, levels) = (FiniteSource::hamming(&zipf).unwrap(), laplace(49));
    let cases = [
        (&ternary(), 100_000, [9.1, 10.0]),
        (&zipf, 100, [7.2, 6.6]),
        (&zipf, 10_000, [14.5, 14.9]),
        (&levels, 1000, [25.6, 26.4]),
    ];
    for (source, n, widths) in cases {
        for (e, allowed) in [0.1, 1e-4].into_iter().zip(widths) {
            assert!(width(source, n, 0.1, excess(e)) <= allowed, "{n} {e}");
        }
    }
    assert!(bracket(&zipf, 100, 0.1, excess(0.1)).left_out().is_some());
    assert!(width(&laplace(100), 1000, 0.1, excess(1e-4)) < 26.4);
    assert!(width(&levels, 5, 0.1, excess(0.1)) < 10.0);
}

#[test]
fn a_long_block_has_a_narrow_bracket_near_the_approximation() {
    let pmf: Vec<f64> = (1..=12).map(|x| f64::from(x) / 78.0).collect();
    let wide = FiniteSource::hamming(&pmf).unwrap();
    let long: [(&dyn Source, Criterion, f64); 7] = [
        (&wide, excess(0.1), 14.0),
        (&erased(0.1), excess(0.1), 1.0),
        (&source(0.3), Criterion::Mean, 4.0),
        (&source(0.3), variable(0.1), 4.0),
        (&gaussian(), Criterion::Mean, 4.0),
        (&gaussian(), excess(0.999_999), 1.0),
        (&Uniform::new(3).unwrap(), excess(0.999_999), 0.001),
    ];
    for (source, criterion, allowed) in long {
        let (low, high) = bits(&bracket(source, 1_000_000, 0.1, criterion));
        let limit = source.limit(level(0.1)).unwrap();
        let estimate = 1e6 * limit.approximation(length(1_000_000), criterion);
        assert!(low <= high && high - low < allowed, "{source:?} {criterion:?} {low} {high}");
        assert_close!(low, estimate, 40.0, (source, criterion));
    }
}

#[test]
fn no_width_jumps_where_a_method_ends() {
    let ends: [(&dyn Source, Criterion, usize, f64); 6] = [
        (&source(0.3), excess(0.1), 1_000_000, 0.1),
        (&source(0.3), excess(0.999_999), 1_000_000, 0.5),
        (&source(0.101), Criterion::Mean, 10_000, 0.8),
        (&source(0.3), Criterion::Mean, 10_000, 0.5),
        (&source(0.3), variable(0.1), 100_000, 0.5),
        (&erased(0.1), excess(0.1), 100_000, 0.5),
    ];
    for (source, criterion, last, allowed) in ends {
        let [before, after] = [last, last + 1].map(|n| width(source, n, 0.1, criterion));
        assert_close!(after, before, allowed, (source, criterion));
    }
}

#[test]
fn a_very_long_block_of_bits_has_a_narrow_bracket_near_the_approximation() {
    let long: [(&dyn Source, usize, f64); 4] = [
        (&source(0.3), 100_000_000, 1.1),
        (&source(0.3), BlockLength::MAX, 10.0),
        (&source(0.499_99), 100_000_000, 2.0),
        (&erased(0.1), 20_000_000, 0.7),
    ];
    for (source, n, allowed) in long {
        let (low, high) = bits(&bracket(source, n, 0.1, excess(0.1)));
        let estimate =
            n as f64 * source.limit(level(0.1)).unwrap().approximation(length(n), excess(0.1));
        assert!(low <= high && high - low < allowed, "{source:?} {n} {low} {high}");
        assert_close!(low, estimate, (n as f64).log2(), (source, n));
    }
}

/// The sum over the radii ends only where b_k nears 1.
#[test]
fn few_codewords_have_a_narrow_bracket_on_the_mean_in_a_long_block() {
    assert!(width(&source(0.5), 100_000_000, 0.4999, Criterion::Mean) < 1.5);
}

#[test]
fn no_code_exists_below_the_floor_of_the_erasures() {
    // P(Binomial(10, 0.05) > 1) = 0.08614.
    assert!(bracket(&erased(0.1), 10, 0.1, excess(0.0861)).is_impossible());
    assert_eq!(bits(&bracket(&erased(0.1), 10, 0.1, excess(0.0862))).1, 10.0);
    // At the floor itself, 1 − 0.9², every word is enough.
    assert_eq!(bits(&bracket(&erased(0.2), 2, 0.0, excess(0.19))), (2.0, 2.0));
    assert!(bracket(&gaussian(), 10, 0.0, excess(0.5)).is_impossible());
}

#[test]
fn a_criterion_without_bounds_is_refused_by_name() {
    let refusal = gaussian().bounds(&Problem::new(length(10), level(0.1), variable(0.1)));
    assert!(matches!(
        refusal,
        Err(Error::Uncovered { criterion: "variable", model: "Gaussian source", .. })
    ));
}
