//! The best bracket, against exact optima and codes that anyone can write down.

use rd_core::{Block, Bound};

use crate::bounds::{four, optimal_size};
use crate::support::*;

pub(crate) fn best(block: &Block) -> [f64; 2] {
    let bounds = block.bounds();
    [bounds.best_converse(), bounds.best_achievability()].map(Bound::log2_codewords)
}

#[test]
fn the_lossless_optimum_is_exact() {
    for (n, bits) in [(10, 8.994353437), (100, 91.327952744), (1000, 898.067462636)] {
        let [low, high] = best(&block(0.3, 0.0, 0.1, n));
        assert_eq!(low, high);
        assert_close!(low, bits, 1e-9);
    }
    // Too long for whole numbers. Half of all words have mass one half.
    let [low, high] = best(&block(0.5, 0.0, 0.5, 100_000));
    assert!(low <= 99_999.0 && 99_999.0 <= high && high - low < 1e-6, "{low} {high}");
}

#[test]
fn a_tie_with_epsilon_is_enough() {
    for (p, d, e, n, codewords) in [
        (0.3, 0.1, 0.35, 1, 1.0),
        (0.3, 0.1, 0.3, 1, 1.0),
        (0.3, 0.1, 0.299_999_999_999_999, 1, 2.0),
        (0.7, 0.0, 0.09, 2, 3.0),
        (0.1, 0.95, 1e-20, 20, 1.0),
        (0.1, 0.95, 0.999_999_999_999_999e-20, 20, 2.0),
    ] {
        assert_eq!(best(&block(p, d, e, n)), [f64::log2(codewords); 2], "{p} {d} {e} {n}");
    }
}

#[test]
fn perfect_codes_close_the_bracket_for_a_fair_coin() {
    for (n, radius, bits) in [(7, 1, 4), (31, 1, 26), (23, 3, 12), (101, 50, 1)] {
        let share = (radius as f64 + 0.25) / n as f64;
        assert_eq!(best(&block(0.5, share, 1e-12, n)), [f64::from(bits); 2], "{n}");
    }
    // The balls are disjoint, so nine tenths of them are needed.
    assert_eq!(best(&block(0.5, 0.14, 0.1, 23)), [3687_f64.log2(); 2]);
}

#[test]
fn exhaustive_search_lies_inside_the_best_bracket() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..150 {
        let (p, e) = (f64::from(rng.u32(0..=10)) / 10.0, f64::from(rng.u32(1..60)) / 100.0);
        let (d, n) = (thousandths(&mut rng, 0, 700), rng.usize(1..=4));
        let truth = f64::from(optimal_size(p, distortion(d).radius(length(n)), e, n)).log2();
        let [low, high] = best(&block(p, d, e, n));
        assert!(low <= truth && truth <= high, "{p} {d} {e} {n}: {low} {truth} {high}");
    }
}

#[test]
fn the_best_pair_is_inside_the_tight_pair_and_beats_the_trivial_codes() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..120 {
        let (p, d) = (thousandths(&mut rng, 0, 1000), thousandths(&mut rng, 0, 600));
        let (e, n) = (10_f64.powi(-rng.i32(1..=30)), rng.usize(17..=120));
        let block = block(p, d, e, n);
        let ([low, high], [_, tight_low, tight_high, _]) = (best(&block), four(&block));
        let order = [tight_low.log2_codewords(), low, high, tight_high.log2_codewords()];
        assert!(order.is_sorted(), "{p} {d} {e} {n}: {order:?}");
        let listing = best(&crate::support::block(p, 0.0, e, n))[1];
        let dropping = (n - distortion(d).radius(length(n))) as f64;
        assert!(high <= listing.min(dropping), "{p} {d} {e} {n}: {high}");
    }
}

#[test]
fn patching_brings_a_random_code_to_the_classic_covering_bound() {
    // Draw (2ⁿ/V) ln V words and add those that are missed: (2ⁿ/V)(1 + ln V) in all.
    let mut term = 1.0;
    let terms = (1..=20).map(|j| {
        term *= f64::from(101 - j) / f64::from(j);
        term
    });
    let volume = 1.0 + terms.sum::<f64>();
    let expected = 100.0 - volume.log2() + (1.0 + volume.ln()).log2();
    let found = block(0.5, 0.2, 1e-100, 100).best_achievability();
    assert_close!(found.log2_codewords(), expected + 0.005, 0.005);
    assert_eq!(found.method(), "random code with its last words added");
}
