use rd_core::{Block, Bound};

use crate::support::*;

/// The four bounds, from the lowest to the highest.
pub(crate) fn four(block: &Block) -> [Bound; 4] {
    [
        block.classical_converse(),
        block.tight_converse().unwrap().bound(),
        block.tight_achievability().unwrap().bound(),
        block.classical_achievability(),
    ]
}

#[test]
fn all_four_match_the_reference() {
    for row in table("bounds") {
        assert_eq!(
            distortion(row["distortion"]).radius(length(row["n"] as usize)),
            row["radius"] as usize
        );
        let [lowest, low, high, highest] = four(&block_of(&row)).map(Bound::log2_real);
        assert_close!(lowest, row["classical_converse"], 1e-6, row);
        assert_close!(highest, row["classical_achievability"], 1e-6, row);
        if let Some(optimum) = row.get("tight_converse") {
            assert!((optimum - 0.02..=optimum + 0.005).contains(&low), "{low} {row:?}");
            assert!(high <= row["tight_achievability"] + 0.02, "{high} {row:?}");
        }
    }
}

#[test]
fn the_true_size_lies_inside_both_brackets() {
    for row in table("optimal_sizes") {
        let [a, b, c, d] = four(&block_of(&row)).map(Bound::log2_codewords);
        assert!(
            [a, b, row["codewords"].log2(), c, d].is_sorted() && d.is_finite(),
            "{a} {b} {c} {d} {row:?}"
        );
    }
}

/// M*, by trying every code.
pub(crate) fn optimal_size(p: f64, radius: usize, epsilon: f64, n: usize) -> u32 {
    let words = 1_u32 << n;
    let ball = |c: u32| {
        (0..words).filter(|x| (x ^ c).count_ones() as usize <= radius).map(|x| 1 << x).sum::<u32>()
    };
    let balls: Vec<u32> = (0..words).map(ball).collect();
    let masses: Vec<f64> = (0..words)
        .map(|x| p.powi(x.count_ones() as i32) * (1.0 - p).powi(n as i32 - x.count_ones() as i32))
        .collect();
    let members = |set: u32| (0..words as usize).filter(move |x| set >> x & 1 == 1);
    let works = |&code: &u32| {
        let covered = members(code).fold(0, |union, c| union | balls[c]);
        members(!covered).map(|x| masses[x]).sum::<f64>() <= epsilon * (1.0 + 1e-12)
    };
    (1..1 << words).filter(works).map(u32::count_ones).min().unwrap()
}

#[test]
fn exhaustive_search_lies_inside_both_brackets() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..150 {
        let (p, e) = (f64::from(rng.u32(0..=20)) / 20.0, f64::from(rng.u32(1..20)) / 20.0);
        let (d, n) = (thousandths(&mut rng, 0, 700), rng.usize(1..=4));
        let truth = f64::from(optimal_size(p, distortion(d).radius(length(n)), e, n)).log2();
        let [a, b, c, top] = four(&block(p, d, e, n)).map(Bound::log2_codewords);
        assert!(
            [a, b, truth, c, top].is_sorted() && top.is_finite(),
            "{p} {d} {e} {n}: {a} {b} {truth} {c} {top}"
        );
    }
}

#[test]
fn the_bounds_are_ordered_at_every_edge() {
    for p in [0.0, 1e-9, 0.02, 0.499, 0.5, 0.8, 1.0] {
        for d in [0.0, 0.01, 0.2, 0.5, 0.9, 1.0] {
            for e in [1e-300, 1e-100, 0.1, 0.999, 0.999_999] {
                for n in [1, 2, 37, 400] {
                    let bounds = four(&block(p, d, e, n)).map(Bound::log2_codewords);
                    assert!(
                        bounds.is_sorted() && bounds[3].is_finite(),
                        "{p} {d} {e} {n}: {bounds:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_tight_bracket_is_about_one_bit() {
    for (n, width) in [(100, 1.05), (1000, 0.8), (10_000, 0.8), (100_000, 0.8), (1_000_000, 0.8)] {
        let [_, low, high, _] = four(&block(0.3, 0.1, 0.1, n)).map(Bound::log2_codewords);
        assert!(low < high && high - low < width, "{n}: {low} {high}");
        if n == 1000 {
            assert_close!(low, 436.045, 0.005);
            assert!(high < 436.797 + 0.02);
        }
    }
}

#[test]
fn narrow_balls_near_a_fair_coin_waste_only_what_random_codes_must() {
    // Thousands of weights matter, and a ball meets seven. Covering equal words with probability
    // 1 − ε at random takes a factor of ln(1/ε), and unequal ones take less.
    let [_, low, high, classical] = four(&block(0.49, 0.0003, 1e-6, 10_000)).map(Bound::log2_real);
    assert!(high - low < 1e6_f64.ln().log2() && high < classical - 7.0, "{low} {high} {classical}");
}
