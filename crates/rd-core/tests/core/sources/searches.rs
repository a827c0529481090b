//! The searches for a length and a distortion, against the bounds themselves.

use rd_core::{Criterion, FiniteSource, Source, Uniform};

use super::{bits, bracket, erased, excess, gaussian, level, ternary, variable};
use crate::support::{assert_close, length, source};

/// A source, a criterion, a distortion, and a rate that takes a block of a few dozen symbols.
fn cases() -> Vec<(Box<dyn Source>, Criterion, f64, f64)> {
    let off_lattice = [[-0.2, 0.618_034], [1.0, 0.0], [0.4, 0.271_828_18]];
    vec![
        (Box::new(gaussian()), excess(0.1), 0.25, 1.4),
        (Box::new(gaussian()), Criterion::Mean, 0.25, 1.08),
        (Box::new(erased(0.1)), excess(0.1), 0.2, 0.46),
        (Box::new(Uniform::new(5).unwrap()), excess(0.01), 0.3, 0.95),
        (Box::new(ternary()), excess(0.1), 0.2, 0.85),
        (
            Box::new(FiniteSource::new(&[0.5, 0.3, 0.2], &off_lattice).unwrap()),
            excess(0.1),
            0.15,
            0.5,
        ),
        (Box::new(source(0.3)), Criterion::Mean, 0.1, 0.45),
        (Box::new(source(0.3)), variable(0.001), 0.2, 0.18),
    ]
}

#[test]
fn every_length_below_the_bracket_is_ruled_out_and_its_end_works() {
    for (source, criterion, d, rate) in cases() {
        let found = source.length_bracket(level(d), criterion, rate).unwrap();
        let ends = |n: usize| bits(&bracket(&*source, n, d, criterion));
        let works = found.achievable_at.unwrap();
        assert!(found.impossible_below <= works && works < 200, "{source:?} {found:?}");
        assert!(ends(works).1 <= rate * works as f64 + 1e-12, "{source:?} {found:?}");
        for n in 1..found.impossible_below {
            assert!(ends(n).0 > rate * n as f64, "{source:?} {n}");
        }
        let first = found.impossible_below;
        assert!(ends(first).0 <= rate * first as f64 + 1e-12, "{source:?} {found:?}");
    }
}

#[test]
fn the_ends_of_a_distortion_bracket_are_where_the_bounds_cross_the_rate() {
    for (source, criterion, _, rate) in cases() {
        let found = source.distortion_bracket(length(20), criterion, rate).unwrap();
        let ends = |d: f64| bits(&bracket(&*source, 20, d, criterion));
        let (allowed, context) = (20.0 * rate + 1e-9, format!("{source:?} {found:?}"));
        assert!(
            ends(found.lower - 1e-6).0 > allowed && ends(found.lower + 1e-3).0 <= allowed,
            "{context}"
        );
        assert!(
            ends(found.upper + 1e-12).1 <= allowed && ends(found.upper - 1e-3).1 > allowed,
            "{context}"
        );
    }
}

#[test]
fn the_distortion_limit_inverts_the_rate() {
    for (source, _, d, _) in cases() {
        let rate = source.limit(level(d)).unwrap().rate;
        assert_close!(source.distortion_limit(rate).unwrap(), d, 1e-8, source);
    }
}

#[test]
fn a_rate_too_low_for_any_allowed_reproduction_has_no_distortion() {
    let never = f64::INFINITY;
    let exact = FiniteSource::new(&[0.6, 0.4], &[[0.0, never], [never, 0.0]]).unwrap();
    let found = exact.distortion_bracket(length(20), excess(0.1), 0.5).unwrap();
    assert_eq!((found.lower, found.upper), (never, never));
}
