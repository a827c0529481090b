//! Draws the random codes that the achievabilities speak of, and measures how they do.

use std::f64::consts::TAU;

use fastrand::Rng;
use rd_core::{Bracket, Criterion, Uniform};

use super::{bits, bracket, erased, excess, gaussian, ternary, variable};
use crate::support::{length, source};

const TRIALS: usize = 3000;

/// The mean of a trial, and four of its standard errors.
fn measure(seed: u64, mut trial: impl FnMut(&mut Rng) -> f64) -> (f64, f64) {
    let mut rng = Rng::with_seed(seed);
    let values: Vec<f64> = (0..TRIALS).map(|_| trial(&mut rng)).collect();
    let mean = values.iter().sum::<f64>() / TRIALS as f64;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / TRIALS as f64;
    (mean, 4.0 * (variance / TRIALS as f64).sqrt())
}

fn codewords(bracket: &Bracket) -> usize {
    bits(bracket).1.exp2().round() as usize
}

fn word(rng: &mut Rng, n: usize, p: f64) -> u32 {
    (0..n).map(|place| u32::from(rng.f64() < p) << place).sum()
}

fn symbols<const N: usize>(rng: &mut Rng, pmf: [f64; 3]) -> [u8; N] {
    [(); N].map(|()| rng.f64()).map(|u| u8::from(u >= pmf[0]) + u8::from(u >= pmf[0] + pmf[1]))
}

/// How often a code of so many words, of symbols from `law`, has none within 2 errors in 8.
fn ternary_failures(pmf: [f64; 3], law: [f64; 3], size: usize) -> (f64, f64) {
    measure(1, |rng| {
        let word = symbols::<8>(rng, pmf);
        let errors = |other: [u8; 8]| word.iter().zip(other).filter(|&(&a, b)| a != b).count();
        f64::from((0..size).all(|_| errors(symbols(rng, law)) > 2))
    })
}

#[test]
fn a_uniform_random_code_fails_as_often_as_epsilon() {
    let size = codewords(&bracket(&Uniform::new(3).unwrap(), 8, 0.25, excess(0.2)));
    let (failures, error) = ternary_failures([1.0 / 3.0; 3], [1.0 / 3.0; 3], size);
    assert!((failures - 0.2).abs() < error, "{failures}");
}

#[test]
fn a_ternary_code_of_independent_symbols_is_no_better_than_the_best_mixture() {
    let size = codewords(&bracket(&ternary(), 8, 0.25, excess(0.2)));
    let failures = |size| ternary_failures([0.5, 0.3, 0.2], [0.55, 0.3, 0.15], size);
    let ((at_size, error), (at_double, _)) = (failures(size), failures(2 * size));
    assert!(at_size > 0.2 - error && at_double < 0.2, "{at_size} {at_double}");
}

#[test]
fn a_random_code_for_erased_bits_fails_as_often_as_epsilon() {
    let size = codewords(&bracket(&erased(0.2), 16, 0.25, excess(0.2)));
    let (failures, error) = measure(2, |rng| {
        let (bits, hidden) = (word(rng, 16, 0.5), word(rng, 16, 0.2));
        let errors = (0..size).map(|_| word(rng, 16, 0.5) ^ bits);
        let chosen = errors.min_by_key(|errors| (errors & !hidden).count_ones()).unwrap();
        f64::from(chosen.count_ones() > 4)
    });
    assert!((failures - 0.2).abs() < error, "{failures}");
}

#[test]
fn a_gaussian_code_on_a_sphere_fails_as_often_as_epsilon() {
    let found = bracket(&gaussian(), 8, 0.6, excess(0.3));
    let block = |rng: &mut Rng| {
        [(); 8].map(|()| (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos())
    };
    let failures = |norm: f64| {
        measure(3, |rng| {
            let word = block(rng);
            let is_far = |direction: [f64; 8]| {
                let scale = norm / direction.iter().map(|y| y * y).sum::<f64>().sqrt();
                word.iter().zip(direction).map(|(x, y)| (x - scale * y).powi(2)).sum::<f64>() > 4.8
            };
            f64::from((0..codewords(&found)).all(|_| is_far(block(rng))))
        })
    };
    let (least, error) =
        [1.5, 1.75, 2.0].map(failures).into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!((least - 0.3).abs() < error, "{least} {found:?}");
}

#[test]
fn random_directions_have_the_mean_squared_error_of_the_bound() {
    let found = bracket(&gaussian(), 12, 0.6, Criterion::Mean);
    assert_eq!(found.achievability().unwrap().method(), "random directions");
    let block = |rng: &mut Rng| {
        [(); 12].map(|()| (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos())
    };
    // At the best length for the codewords, the error is 1 less the squared mean projection over n.
    let (mean, error) = measure(6, |rng| {
        let word = block(rng);
        let projection = |direction: [f64; 12]| {
            let along: f64 = word.iter().zip(direction).map(|(x, y)| x * y).sum();
            along.abs() / direction.iter().map(|y| y * y).sum::<f64>().sqrt()
        };
        (0..codewords(&found) / 2).map(|_| projection(block(rng))).fold(0.0, f64::max)
    });
    assert!((mean - f64::sqrt(12.0 * 0.4)).abs() < error, "{mean} {found:?}");
}

#[test]
fn a_fair_random_code_has_the_mean_distortion_of_the_bound() {
    let found = source(0.5).mean_distortion(length(16), 6.0).unwrap();
    let (mean, error) = measure(4, |rng| {
        let nearest = (0..64).map(|_| word(rng, 16, 0.5).count_ones()).min().unwrap();
        f64::from(nearest) / 16.0
    });
    assert!((mean - found.upper).abs() < error, "{mean} {found:?}");
}

#[test]
fn a_fair_random_list_has_the_mean_length_of_the_bound() {
    let (mean, error) = measure(5, |rng| {
        let place = (1_u32..).find(|_| word(rng, 16, 0.5).count_ones() <= 4).unwrap();
        0.9 * f64::from(place.ilog2())
    });
    let found = bits(&bracket(&source(0.5), 16, 0.25, variable(0.1))).1;
    assert!((mean - found).abs() < error, "{mean} {found}");
}
