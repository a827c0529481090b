use rd_core::{Block, least_distortion, required_length};

use crate::bounds::optimal_size;
use crate::support::*;

#[test]
fn every_length_below_the_bracket_is_ruled_out_and_its_top_works() {
    for (p, d, e, rate) in [
        (0.3, 0.1, 0.1, 0.5),
        (0.8, 0.03, 0.05, 0.7),
        (0.5, 0.11, 0.01, 0.55),
        (0.3, 0.0, 0.1, 0.97),
    ] {
        let found = required_length(source(p), distortion(d), epsilon(e), rate).unwrap();
        let open = |&n: &usize| block(p, d, e, n).best_converse().rate() <= rate;
        assert_eq!((1..).find(open), Some(found.impossible_below));
        let top = found.achievable_at.unwrap();
        assert!(
            top >= found.impossible_below
                && block(p, d, e, top).best_achievability().rate() <= rate
        );
    }
}

#[test]
fn a_rate_under_the_shannon_limit_is_ruled_out_at_every_length() {
    let found = required_length(source(0.3), distortion(0.1), epsilon(0.1), 0.4).unwrap();
    assert_eq!((found.impossible_below, found.achievable_at), (Block::MAX_LENGTH + 1, None));
}

#[test]
fn the_lossless_length_is_exact() {
    // At n = 5 the six likeliest words have mass 0.903, and 2^2.9 is 7.5.
    let found = required_length(source(0.11), distortion(0.0), epsilon(0.1), 0.58).unwrap();
    assert_eq!((found.impossible_below, found.achievable_at), (5, Some(5)));
}

#[test]
fn the_rate_of_a_code_gives_back_its_radius() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let (p, e) = (thousandths(&mut rng, 100, 400), thousandths(&mut rng, 1, 300));
        let (n, d) = (rng.usize(17..=900), thousandths(&mut rng, 0, 90));
        let rate = block(p, d, e, n).best_achievability().rate();
        let found = least_distortion(source(p), length(n), epsilon(e), rate).unwrap();
        assert_eq!(
            found.upper,
            distortion(d).radius(length(n)) as f64 / n as f64,
            "{p} {d} {e} {n}"
        );
    }
}

#[test]
fn single_symbols_can_be_enough() {
    // Sending the bit costs rate 1; guessing 0 costs nothing and fails with probability p.
    for (p, rate) in [(0.3, 1.0), (0.05, 0.0)] {
        let found = required_length(source(p), distortion(0.01), epsilon(0.1), rate).unwrap();
        assert_eq!((found.impossible_below, found.achievable_at), (1, Some(1)));
    }
}

#[test]
fn the_distortion_bracket_holds_the_exhaustive_answer() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..40 {
        let (p, e, n) =
            (thousandths(&mut rng, 1, 999), thousandths(&mut rng, 1, 600), rng.usize(1..=4));
        let bits = rng.usize(0..=n);
        let truth = (0..=n).find(|&radius| optimal_size(p, radius, e, n) <= 1 << bits).unwrap()
            as f64
            / n as f64;
        let found =
            least_distortion(source(p), length(n), epsilon(e), bits as f64 / n as f64).unwrap();
        assert!(
            [found.lower, truth, found.upper].is_sorted(),
            "{p} {e} {n} {bits}: {found:?} {truth}"
        );
    }
}

#[test]
fn the_distortion_is_pinned_where_the_reference_pins_the_rate() {
    // 50 bits are enough for radius 10 at n = 100, and one error fewer costs three bits.
    let found = least_distortion(source(0.3), length(100), epsilon(0.1), 0.5).unwrap();
    assert_eq!((found.lower, found.upper), (0.1, 0.1));
}
