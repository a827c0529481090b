use std::f64::consts::LN_2;

use fastrand::Rng;
use rd_core::{Error, FiniteSource, Slope, Solution, mutual_information};

use crate::support::*;

const NEVER: f64 = f64::INFINITY;

fn slope(nats: f64) -> Slope {
    Slope::from_nats(nats).unwrap()
}

#[test]
fn plain_steps_match_the_reference() {
    for row in table("blahut_arimoto") {
        let x = FiniteSource::from(source(row["p"]));
        let step =
            x.blahut_arimoto(slope(row["slope"])).nth(row["iteration"] as usize - 1).unwrap();
        assert_close!(step.rate, row["rate"], 1e-12, row);
        assert_close!(step.distortion, row["distortion"], 1e-12, row);
    }
}

#[test]
fn every_slope_lands_on_the_bernoulli_curve() {
    for p in [1e-6_f64, 0.02, 0.3, 0.499, 0.5, 0.8] {
        let critical = ((1.0 - p) / p).ln().abs();
        let near_critical = (2..14).map(|digits| critical + 10_f64.powi(-digits));
        for s in (-90..=60).map(|tenth| 10_f64.powf(f64::from(tenth) / 10.0)).chain(near_critical) {
            let point = FiniteSource::from(source(p))
                .at_slope(slope(s))
                .unwrap_or_else(|e| panic!("{p} {s}: {e}"));
            assert_close!(point.rate(), h(p) - h(point.distortion()), 1e-9, (p, s));
            assert_close!(
                point.distortion(),
                (1.0 + s.exp()).recip().min(p).min(1.0 - p),
                1e-7,
                (p, s)
            );
        }
    }
}

#[test]
fn the_five_hard_cases_come_out_right() {
    let coin = |p| FiniteSource::from(source(p));
    let shifted = FiniteSource::new(&[0.5, 0.5], &[[1.0, 2.0], [2.0, 1.0]]).unwrap();
    let near_critical = (1.0 + 0.851_f64.exp()).recip();
    for (x, s, d, rate) in [
        (coin(0.25), 1e-6, 0.25, 0.0),
        (coin(0.25), 3_f64.ln(), 0.25, 0.0),
        (coin(0.3), 0.851, near_critical, h(0.3) - h(near_critical)),
        (coin(0.0), 2000.0, 0.0, 0.0),
        (shifted, 1100.0, 1.0, 1.0),
    ] {
        let point = x.at_slope(slope(s)).unwrap();
        assert_close!(point.distortion(), d, 1e-10, s);
        assert_close!(point.rate(), rate, 1e-10, s);
    }
}

#[test]
fn tilted_information_and_dispersion_match_the_bernoulli_forms() {
    for p in [1e-12_f64, 1e-6, 0.02, 0.3, 0.5, 0.9] {
        for share in [0.0, 1e-9, 1e-3, 0.2, 0.7, 0.999] {
            let d = share * p.min(1.0 - p);
            let point = FiniteSource::from(source(p))
                .at_distortion(d)
                .unwrap_or_else(|e| panic!("{p} {d}: {e}"));
            assert_close!(point.tilted_information()[0], -(1.0 - p).log2() - h(d), 1e-7, (p, d));
            assert_close!(point.tilted_information()[1], -p.log2() - h(d), 1e-7, (p, d));
            assert_close!(
                point.dispersion(),
                p * (1.0 - p) * ((1.0 - p) / p).log2().powi(2),
                1e-7,
                (p, d)
            );
        }
    }
}

#[test]
fn equiprobable_sources_match_their_closed_form() {
    for m in [2_u32, 3, 7, 64] {
        let (x, m) =
            (FiniteSource::hamming(&vec![1.0 / f64::from(m); m as usize]).unwrap(), f64::from(m));
        for share in [0.0, 1e-6, 0.1, 0.5, 0.99, 0.999_999, 1.0] {
            let d = share * (1.0 - 1.0 / m);
            assert_close!(
                x.at_distortion(d).unwrap().rate(),
                m.log2() - h(d) - d * (m - 1.0).log2(),
                1e-9,
                (m, d)
            );
        }
    }
}

#[test]
fn the_erasure_curve_is_straight() {
    let x = FiniteSource::new(&[0.5, 0.5], &[[0.0, NEVER, 1.0], [NEVER, 0.0, 1.0]]).unwrap();
    for d in [0.0, 1e-6, 0.1, 0.5, 0.93, 1.0] {
        let point = x.at_distortion(d).unwrap();
        assert_close!(point.rate(), 1.0 - d, 1e-9, d);
        assert_close!(point.reproduction()[2], d, 1e-9, d);
    }
    for (s, d) in [(0.69, 1.0), (0.7, 0.0)] {
        assert_close!(x.at_slope(slope(s)).unwrap().distortion(), d, 1e-9, s);
    }
}

fn random_law(rng: &mut Rng, symbols: usize) -> Vec<f64> {
    let mut law: Vec<f64> = (0..symbols)
        .map(|x| if x > 1 && rng.u8(..8) == 0 { 0.0 } else { rng.f64().powi(3) + 1e-4 })
        .collect();
    let sum: f64 = law.iter().sum();
    law.iter_mut().for_each(|p| *p /= sum);
    law
}

#[test]
fn symbol_error_matches_reverse_water_filling() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let symbols = rng.usize(2..12);
        let law = random_law(&mut rng, symbols);
        let mut sorted = law.clone();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let level = sorted[1] * (0.01 + 0.98 * rng.f64());
        let above = || law.iter().filter(|&&p| p > level);
        let d = 1.0 - above().sum::<f64>() + (above().count() - 1) as f64 * level;
        let s = ((1.0 - d) / level).ln();
        let tilted: Vec<f64> =
            law.iter().map(|p| (-(p.max(level) / (1.0 - d)).ln() - s * d) / LN_2).collect();
        let rate = law.iter().zip(&tilted).map(|(p, j)| p * j).sum();

        let x = FiniteSource::hamming(&law).unwrap();
        for point in [x.at_distortion(d).unwrap(), x.at_slope(slope(s)).unwrap()] {
            assert_close!(point.rate(), rate, 1e-9, (&law, d));
            assert_close!(point.distortion(), d, 1e-9, (&law, d));
            assert_close!(point.slope().nats(), s, 1e-7, (&law, d));
            for (symbol, &p) in law.iter().enumerate() {
                assert_close!(point.tilted_information()[symbol], tilted[symbol], 1e-7, (&law, d));
                assert!(p > 0.99 * level || point.reproduction()[symbol] == 0.0, "{law:?} {d}");
            }
        }
    }
}

/// Checks a solution from its channel alone, against Csiszár's dual bound.
fn check_honest(law: &[f64], matrix: &[Vec<f64>], point: &Solution) {
    let case = (law, matrix, point);
    let possible = || (0..law.len()).filter(|&x| law[x] > 0.0);
    let cost = |x: usize| {
        point.forward_channel()[x]
            .iter()
            .zip(&matrix[x])
            .filter(|&(&w, _)| w > 0.0)
            .map(|(w, d)| w * d)
            .sum::<f64>()
    };
    assert_close!(possible().map(|x| law[x] * cost(x)).sum(), point.distortion(), 1e-12, case);
    assert_close!(
        mutual_information(law, point.forward_channel()).unwrap(),
        point.rate(),
        1e-11,
        case
    );
    assert!(point.gap() < 1e-9, "{case:?}");
    let s = point.slope().nats();
    if s < 1e3 {
        let tilted = point.tilted_information();
        let mean: f64 = possible().map(|x| law[x] * tilted[x]).sum();
        assert_close!(mean, point.rate(), 1e-9, case);
        let load = |y: usize| {
            let allowed = possible().filter(|&x| matrix[x][y].is_finite());
            allowed
                .map(|x| {
                    law[x] * (tilted[x] * LN_2 + s * (point.distortion() - matrix[x][y])).exp()
                })
                .sum::<f64>()
        };
        let lower = mean - (0..matrix[0].len()).map(load).fold(0.0, f64::max).log2();
        assert!(point.rate() - lower <= point.gap() + 1e-12, "{lower} {case:?}");
    }
}

#[test]
fn random_sources_give_convex_falling_curves_with_honest_gaps() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..400 {
        let (rows, columns, whole) = (rng.usize(1..9), rng.usize(1..9), rng.bool());
        let law = random_law(&mut rng, rows);
        let forbidden = rng.u8(..3);
        let mut entry = |x: usize, y: usize| match rng.u8(..6) {
            roll if roll < forbidden && y != x % columns => NEVER,
            _ if whole => f64::from(rng.u8(..4)),
            _ => 3.0 * rng.f64(),
        };
        let matrix: Vec<Vec<f64>> =
            (0..rows).map(|x| (0..columns).map(|y| entry(x, y)).collect()).collect();
        let x = FiniteSource::new(&law, &matrix).unwrap();
        let solved = |result: Result<Solution, Error>, at: f64| {
            let point = result.unwrap_or_else(|e| panic!("{law:?} {matrix:?} at {at}: {e}"));
            check_honest(&law, &matrix, &point);
            point.rate()
        };
        let (least, most) = (x.min_distortion(), x.max_distortion().min(3.0));
        let at = |i: u8| least + (most - least) * f64::from(i) / 8.0;
        let rates: Vec<f64> = (0..10).map(|i| solved(x.at_distortion(at(i)), at(i))).collect();
        assert!(rates.windows(2).all(|r| r[1] <= r[0] + 1e-9), "{rates:?}");
        assert!(rates.windows(3).all(|r| 2.0 * r[1] <= r[0] + r[2] + 1e-9), "{rates:?}");
        for s in [0.0, 1e-9, 1e-4, 0.3, 2.0, 30.0, 1e6] {
            solved(x.at_slope(slope(s)), s);
        }
    }
}

#[test]
fn the_corner_at_rate_zero_has_no_dispersion_by_any_road() {
    let x = FiniteSource::hamming(&[0.75, 0.25]).unwrap();
    let by_slope = [0.5, 1.0, 3_f64.ln()].map(|s| x.at_slope(slope(s)));
    for point in by_slope.into_iter().chain([x.at_distortion(0.25), x.at_rate(0.0)]) {
        let point = point.unwrap();
        assert_eq!((point.rate(), point.distortion(), point.dispersion()), (0.0, 0.25, 0.0));
        assert_eq!(point.tilted_information(), [0.0, 0.0]);
        assert_eq!(point.normal_approximation(length(100), epsilon(0.1)), 0.0);
    }
}

/// A law and a matrix in which some pairs, but never a whole row, cost `large`.
fn random_source(seed: u64, large: f64) -> (Vec<f64>, Vec<Vec<f64>>) {
    let mut rng = Rng::with_seed(seed);
    let (rows, columns) = (rng.usize(2..6), rng.usize(2..6));
    let law = random_law(&mut rng, rows);
    let mut entry = |x: usize, y: usize| match (rng.u8(..4), rng.u8(..4)) {
        (0, _) if y != x % columns => large,
        (_, cost) => f64::from(cost),
    };
    (law, (0..rows).map(|x| (0..columns).map(|y| entry(x, y)).collect()).collect())
}

#[test]
fn a_huge_cost_acts_as_a_forbidden_pair() {
    let x = FiniteSource::new(&[0.8, 0.15, 0.05], &[[1.0, 1e25], [1.0, 0.0], [3.0, 1.0]]).unwrap();
    assert_close!(x.at_distortion(1.05).unwrap().rate(), 0.0894174, 5e-8);
    for seed in 0..150 {
        let (law, matrix) = random_source(seed, NEVER);
        let strict = FiniteSource::new(&law, &matrix).unwrap();
        let (least, most) = (strict.min_distortion(), strict.max_distortion().min(3.0));
        for large in [1e3, 1e6, 1e9, 1e12, 1e15, 1e18, 1e25, 1e50, 1e100] {
            let matrix = random_source(seed, large).1;
            let x = FiniteSource::new(&law, &matrix).unwrap();
            for d in [0.2, 0.6, 0.9].map(|share| least + share * (most - least)) {
                let case = (&law, &matrix, d);
                let point = x.at_distortion(d).unwrap_or_else(|e| panic!("{case:?}: {e}"));
                let saved = strict.at_distortion(d).unwrap().rate() - point.rate();
                // The costly pairs can have probability 3/large at most, which saves little.
                let most_saved = 2.0 * h(3.0 / large) + 15.0 / large;
                assert!((-2e-9..most_saved + 2e-9).contains(&saved), "{saved} {case:?}");
                assert!(point.distortion() <= d + 1e-9, "{case:?}");
            }
        }
    }
}

#[test]
fn a_shift_of_the_costs_shifts_the_curve() {
    for shift in [-0.737, -1.0, -0.2, -1e3] {
        let x =
            FiniteSource::new(&[0.5, 0.5], &[[shift, shift + 1.0], [shift + 1.0, shift]]).unwrap();
        for d in [0.0, 0.2, 0.337, 0.5] {
            assert_close!(x.at_distortion(d + shift).unwrap().rate(), 1.0 - h(d), 1e-9, (shift, d));
            assert_close!(x.at_rate(1.0 - h(d)).unwrap().distortion(), d + shift, 1e-9, (shift, d));
        }
    }
}

#[test]
fn the_distortion_at_a_rate_inverts_the_curve() {
    for (seed, large) in (0..240).zip([NEVER, 3.5, 1e25].into_iter().cycle()) {
        let (law, matrix) = random_source(seed, large);
        let x = FiniteSource::new(&law, &matrix).unwrap();
        let [top, end] = [1e6, 1e-12].map(|s| x.at_slope(slope(s)).unwrap().rate());
        assert_close!(x.at_rate(top + 1.0).unwrap().distortion(), x.min_distortion(), 1e-9);
        for rate in [0.01, 0.5, 0.99].map(|share| end + share * (top - end)) {
            let case = (&law, &matrix, rate);
            let point = x.at_rate(rate).unwrap_or_else(|e| panic!("{case:?}: {e}"));
            assert_close!(x.at_distortion(point.distortion()).unwrap().rate(), rate, 2e-9, case);
        }
    }
    let lossless = FiniteSource::new(&[0.5, 0.5], &[[0.0, NEVER], [NEVER, 0.0]]).unwrap();
    assert!(lossless.at_rate(0.5).unwrap_err().to_string().contains("at least 1.0"));
    assert!(lossless.at_rate(f64::NAN).is_err());
}

#[test]
fn a_finely_quantised_gaussian_follows_the_continuous_curve() {
    let values: Vec<f64> = (0..64).map(|i| (f64::from(i) - 31.5) / 4.0).collect();
    let sum: f64 = values.iter().map(|v| (-v * v / 2.0).exp()).sum();
    let law: Vec<f64> = values.iter().map(|v| (-v * v / 2.0).exp() / sum).collect();
    let matrix: Vec<Vec<f64>> =
        values.iter().map(|x| values.iter().map(|y| (x - y).powi(2)).collect()).collect();
    let x = FiniteSource::new(&law, &matrix).unwrap();
    for d in [0.1_f64, 0.25, 0.5, 0.9] {
        for point in [x.at_distortion(d).unwrap(), x.at_slope(slope(0.5 / d)).unwrap()] {
            check_honest(&law, &matrix, &point);
            assert_close!(point.rate(), -0.5 * point.distortion().log2(), 1e-6, d);
            assert_close!(point.dispersion(), 0.5 / (LN_2 * LN_2), 1e-3, d);
        }
    }
    for d in [1e-9, 1e-4, 0.01, 0.999] {
        check_honest(&law, &matrix, &x.at_distortion(d).unwrap());
    }
}

#[test]
fn malformed_sources_and_unreachable_distortions_are_refused() {
    let refused =
        |law: &[f64], matrix: &[&[f64]]| FiniteSource::new(law, matrix).unwrap_err().to_string();
    assert!(refused(&[0.5, 0.5], &[&[0.0, 1.0], &[1.0]]).contains("row 2"));
    assert!(refused(&[0.5, 0.5], &[&[0.0, 1.0], &[-NEVER, 0.0]]).contains("row 2, column 1"));
    assert!(refused(&[0.5, 0.5], &[&[NEVER], &[0.0]]).contains("forbids"));
    assert!(refused(&[0.5, 0.4], &[&[0.0], &[0.0]]).contains("sums to 0.9"));
    let shifted = FiniteSource::new(&[0.5, 0.5], &[[1.0, 2.0], [2.0, 1.0]]).unwrap();
    assert!(matches!(shifted.at_distortion(0.9), Err(Error::Unreachable { .. })));
}
