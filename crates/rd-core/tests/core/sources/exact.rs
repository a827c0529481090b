//! Against the optimum of tiny problems, found by trying every code.

use fastrand::Rng;
use rd_core::{Codebook, Criterion, FiniteSource, Source, Uniform, q_inverse};

use super::{bits, bracket, erased, excess, gaussian, variable};
use crate::support::{assert_close, epsilon, length, source, thousandths};

/// Every word of `n` symbols from an alphabet of this size.
fn words(symbols: usize, n: usize) -> Vec<Vec<usize>> {
    let word =
        |index: usize| (0..n).map(|place| index / symbols.pow(place as u32) % symbols).collect();
    (0..symbols.pow(n as u32)).map(word).collect()
}

/// For each size from 0 up, the least `loss` of a code; a code is a set of `candidates`, as bits.
fn least_by_size(candidates: usize, loss: impl Fn(u32) -> f64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; candidates + 1];
    for code in 1_u32..1 << candidates {
        let size = code.count_ones() as usize;
        least[size] = least[size].min(loss(code));
    }
    least
}

/// log₂ of the least size whose loss is allowed.
fn optimum(losses: &[f64], allowed: f64) -> f64 {
    losses.iter().position(|&loss| loss <= allowed).map_or(f64::INFINITY, |m| (m as f64).log2())
}

fn assert_between((low, high): (f64, f64), optimum: f64, context: impl std::fmt::Debug) {
    assert!(
        low <= optimum + 1e-12 && optimum <= high + 1e-12,
        "{low} {optimum} {high} {context:?}"
    );
}

/// An ε that ties with no sum of masses.
fn untidy_epsilon(rng: &mut Rng) -> f64 {
    thousandths(rng, 1, 700) + 1.234e-8
}

#[test]
fn any_matrix_has_its_optimum_in_the_bracket() {
    let mut rng = Rng::with_seed(14);
    let (mut impossible, mut several) = (0, 0);
    for _ in 0..300 {
        let (symbols, (reproductions, n)) =
            (rng.usize(2..=4), [(2, 3), (3, 2), (2, 2)][rng.usize(..3)]);
        let weights: Vec<f64> = (0..symbols).map(|_| f64::from(rng.u32(1..10))).collect();
        let pmf: Vec<f64> = weights.iter().map(|w| w / weights.iter().sum::<f64>()).collect();
        let (style, shift) = (rng.usize(..3), [0.0, -0.5][rng.usize(..2)]);
        let mut cost = |y: usize| match (style, rng.u32(..8)) {
            (_, 0) if y > 0 => f64::INFINITY,
            (0, draw) => f64::from(draw % 3) + shift,
            (1, draw) => f64::from(draw) * 0.3 + shift,
            _ => 2.0 * rng.f64() + shift,
        };
        let matrix: Vec<Vec<f64>> =
            (0..symbols).map(|_| (0..reproductions).map(&mut cost).collect()).collect();
        let (d, e) = (f64::from(rng.u32(0..15)) / 10.0 + shift, untidy_epsilon(&mut rng));
        let source = FiniteSource::new(&pmf, &matrix).unwrap();
        if source.counts_errors() && d > 1.0 {
            continue;
        }
        let candidates = words(reproductions, n);
        let reach = |word: &Vec<usize>| {
            let cost =
                |y: &Vec<usize>| word.iter().zip(y).map(|(&x, &y)| matrix[x][y]).sum::<f64>();
            let near = (0..).zip(&candidates).filter(|it| cost(it.1) <= n as f64 * d + 1e-12);
            (word.iter().map(|&x| pmf[x]).product(), near.map(|it| 1 << it.0).sum())
        };
        let reaches: Vec<(f64, u32)> = words(symbols, n).iter().map(reach).collect();
        let missed = |code: u32| reaches.iter().filter(|it| it.1 & code == 0).map(|it| it.0).sum();
        let best = optimum(&least_by_size(candidates.len(), missed), e);
        let found = bracket(&source, n, d, excess(e));
        assert_between(bits(&found), best, (&pmf, &matrix, n, d, e, &found));
        assert_eq!(found.is_impossible(), best.is_infinite(), "{pmf:?} {matrix:?} {n} {d} {e}");
        assert_eq!(found.achievability().is_some(), best.is_finite(), "{matrix:?} {n} {d} {e}");
        impossible += usize::from(best.is_infinite());
        several += usize::from(best.is_finite() && best > 0.0);
    }
    assert!(impossible > 20 && several > 20, "{impossible} {several}");
}

#[test]
fn three_rooks_cover_a_board_of_three_by_three() {
    // One covers 5 of the 9 squares, and two cover 8.
    for (e, rooks) in [(0.5, 1.0), (0.2, 2.0), (0.1, 3.0)] {
        let found = bracket(&Uniform::new(3).unwrap(), 2, 0.5, excess(e));
        assert_between(bits(&found), f64::log2(rooks), e);
    }
    let lossless = bracket(&Uniform::new(10).unwrap(), 2, 0.0, excess(0.1));
    assert_eq!(bits(&lossless), (90_f64.log2(), 90_f64.log2()));
}

#[test]
fn the_erased_source_has_its_optimum_in_the_bracket() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..60 {
        let (erasure, radius, e) =
            (thousandths(&mut rng, 1, 800), rng.u32(0..3), untidy_epsilon(&mut rng));
        let missed = |code: u32| {
            let seen = (0..8_u32).flat_map(|hidden| (0..8).map(move |bits| (hidden, bits)));
            let failure = |(hidden, bits): (u32, u32)| {
                let k = hidden.count_ones() as i32;
                // The encoder picks the codeword that fails for the fewest values of the hidden bits.
                let fails = |word: u32| {
                    let values = (0..8).filter(|value| (value ^ bits) & !hidden == 0);
                    values.filter(|value| (value ^ word).count_ones() > radius).count()
                };
                let fewest = (0..8).filter(|word| code >> word & 1 == 1).map(fails).min().unwrap();
                (erasure / 2.0).powi(k) * (1.0 - erasure).powi(3 - k) * fewest as f64 / 8.0
            };
            seen.map(failure).sum()
        };
        let best = optimum(&least_by_size(8, missed), e);
        let found = bracket(&erased(erasure), 3, (f64::from(radius) + 0.5) / 3.0, excess(e));
        assert_between(bits(&found), best, (erasure, radius, e));
        assert_eq!(found.is_impossible(), best.is_infinite());
    }
}

#[test]
fn one_gaussian_sample_needs_intervals_end_to_end() {
    for (d, e) in [(0.25, 0.1), (0.01, 0.01), (1e-6, 0.3), (2.0, 1e-9), (4.0, 0.1)] {
        let intervals = (q_inverse(epsilon(e / 2.0)) / f64::sqrt(d)).ceil();
        let (low, high) = bits(&bracket(&gaussian(), 1, d, excess(e)));
        assert!((low - intervals.log2()).abs() < 1e-12 && high == low, "{d} {e}");
    }
}

#[test]
fn the_mean_squared_error_is_within_the_independent_brackets() {
    // Each has n, and the ends at 1 and at 2 bits per sample, to four decimals.
    let brackets = [
        (1, [(0.25, 0.3634), (0.0625, 0.1175)]),
        (2, [(0.25, 0.3634), (0.0625, 0.1175)]),
        (8, [(0.2669, 0.3507), (0.0625, 0.1175)]),
        (24, [(0.2657, 0.2915), (0.0631, 0.0850)]),
        (100, [(0.2571, 0.2631), (0.0635, 0.0688)]),
        (1000, [(0.2512, 0.2519), (0.0627, 0.0633)]),
    ];
    for (n, ends) in brackets {
        for (rate, (lower, upper)) in [1.0, 2.0].into_iter().zip(ends) {
            let found = gaussian().distortion_bracket(length(n), Criterion::Mean, rate).unwrap();
            // The search stops within this share of a distortion.
            let tolerance = 1e-4 + 3e-3 * upper / n as f64;
            assert_close!(found.lower, lower, tolerance, (n, rate));
            assert!(found.lower < found.upper && found.upper < upper + tolerance, "{n} {found:?}");
            // Several lengths can do better than the one of these codes, but not at 1 bit.
            assert!(rate > 1.0 || found.upper > upper - tolerance, "{n} {found:?}");
        }
    }
}

#[test]
fn the_mean_distortion_uses_real_codes() {
    let golay = 5842.0 / 2048.0 / 23.0;
    assert_eq!(bits(&bracket(&source(0.5), 23, golay + 1e-9, Criterion::Mean)), (12.0, 12.0));
    assert_eq!(bits(&bracket(&source(0.5), 7, 0.125, Criterion::Mean)).1, 4.0);
    let found = source(0.5).distortion_bracket(length(23), Criterion::Mean, 12.0 / 23.0).unwrap();
    assert_close!(found.upper, golay, 1e-15);
    let searched = Codebook::search(source(0.3), length(10), 20).unwrap().mean_distortion();
    assert!(bits(&bracket(&source(0.3), 10, searched + 1e-9, Criterion::Mean)).1 <= 20_f64.log2());
}

fn mass(p: f64, n: usize, word: u32) -> f64 {
    p.powi(word.count_ones() as i32) * (1.0 - p).powi(n as i32 - word.count_ones() as i32)
}

#[test]
fn the_least_mean_distortion_is_in_the_bracket() {
    for (p, n) in [(0.3, 3), (0.5, 3), (0.11, 4), (0.6, 4)] {
        let errors = |code: u32| {
            let nearest = |word: u32| {
                let codewords = (0..1 << n).filter(|codeword| code >> codeword & 1 == 1);
                codewords.map(|codeword: u32| (codeword ^ word).count_ones()).min().unwrap()
            };
            (0..1 << n).map(|word| mass(p, n, word) * f64::from(nearest(word)) / n as f64).sum()
        };
        let least = least_by_size(1 << n, errors);
        for (size, &best) in least.iter().enumerate().skip(1) {
            let found = source(p).mean_distortion(length(n), (size as f64).log2()).unwrap();
            assert_between((found.lower, found.upper), best, (p, n, size));
        }
        for d in [0.001, 0.0301, 0.0811, 0.1001, 0.2001, 0.45] {
            let found = bracket(&source(p), n, d, Criterion::Mean);
            assert_between(bits(&found), optimum(&least, d), (p, n, d));
        }
    }
}

#[test]
fn the_least_mean_length_is_in_the_bracket() {
    /// The least mean length of a list that goes on from one that leaves these words uncovered.
    /// Failing words get the empty string, and the best to fail are the last in the list.
    fn shortest(p: f64, radius: u32, uncovered: u32, place: u32, needed: f64) -> f64 {
        let extend = |codeword: u32| {
            let near =
                |word: &u32| uncovered >> word & 1 == 1 && (word ^ codeword).count_ones() <= radius;
            let gained: f64 = (0..8).filter(near).map(|word| mass(p, 3, word)).sum();
            let left = uncovered - (0..8).filter(near).map(|word| 1 << word).sum::<u32>();
            let rest = || shortest(p, radius, left, place + 1, needed - gained);
            (left != uncovered).then(|| {
                gained.min(needed) * f64::from(place.ilog2())
                    + if gained < needed { rest() } else { 0.0 }
            })
        };
        (0..8).filter_map(extend).fold(f64::INFINITY, f64::min)
    }
    for (p, radius, e) in
        [(0.3, 0, 0.1), (0.3, 1, 0.1), (0.5, 1, 0.01), (0.4, 1, 0.3), (0.5, 2, 0.1)]
    {
        let found = bracket(&source(p), 3, (f64::from(radius) + 0.5) / 3.0, variable(e));
        assert_between(bits(&found), shortest(p, radius, 0xff, 1, 1.0 - e), (p, radius, e));
    }
}
