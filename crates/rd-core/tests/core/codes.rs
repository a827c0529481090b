//! Real codes, against a word-by-word evaluation, known codes and plain greedy covering.

use rd_core::{Codebook, NamedCode};

use crate::best::best;
use crate::support::*;

/// The mean of `value` at the number of errors, by comparing each word with each codeword.
fn mean(p: f64, code: &Codebook, value: impl Fn(usize) -> f64) -> f64 {
    let n = code.length() as i32;
    let term = |word: usize| {
        let errors = code.codewords().iter().map(|c| (word ^ c).count_ones()).min().unwrap();
        let ones = word.count_ones() as i32;
        p.powi(ones) * (1.0 - p).powi(n - ones) * value(errors as usize)
    };
    (0..1 << n).map(term).sum()
}

#[test]
fn a_code_is_evaluated_as_it_is_word_by_word() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..60 {
        let (p, n) = (thousandths(&mut rng, 0, 1000), rng.usize(1..=10));
        let words: Vec<usize> = (0..rng.usize(1..=9)).map(|_| rng.usize(0..1 << n)).collect();
        let build = if rng.bool() { Codebook::new } else { Codebook::linear };
        let (code, radius) = (build(source(p), length(n), &words).unwrap(), rng.usize(0..=n));
        assert!(words.iter().all(|word| code.codewords().contains(word)));
        assert_close!(code.mean_distortion(), mean(p, &code, |d| d as f64 / n as f64), 1e-13);
        assert_close!(
            code.excess_probability(radius),
            mean(p, &code, |d| f64::from(d > radius)),
            1e-13
        );
    }
}

#[test]
fn the_named_codes_are_perfect() {
    for (name, bits, radius, mean_distortion) in [
        ("hamming7", 4, 1, 1.0 / 8.0),
        ("hamming15", 11, 1, 1.0 / 16.0),
        ("golay23", 12, 3, 5842.0 / 47104.0),
        ("repetition5", 1, 2, 25.0 / 80.0),
    ] {
        let named: NamedCode = name.parse().unwrap();
        let code = Codebook::named(source(0.5), named);
        assert_eq!(named.to_string(), name);
        assert_eq!((code.codewords().len(), code.covering_radius()), (1 << bits, radius));
        assert_close!(code.mean_distortion(), mean_distortion, 1e-16);
        assert!(code.is_proved_optimal() && code.excess_probability(radius) == 0.0);
        let share = (radius as f64 + 0.5) / code.length() as f64;
        assert_eq!(best(&block(0.5, share, 1e-9, code.length()))[0], f64::from(bits));
    }
    for name in ["hamming8", "repetition0", "repetition25", "repetition", ""] {
        assert!(name.parse::<NamedCode>().is_err(), "{name}");
    }
}

#[test]
fn a_code_is_called_optimal_only_if_none_beats_it() {
    assert!(!Codebook::named(source(0.1), "hamming7".parse().unwrap()).is_proved_optimal());
    // At n = 5 the proof is by sphere covering alone. Try every code of up to three words.
    for p in [0.0, 0.2, 0.5, 0.9] {
        let code = |words: &[usize]| Codebook::new(source(p), length(5), words).unwrap();
        let triples =
            (0..32).flat_map(|a| (0..=a).flat_map(move |b| (0..=b).map(move |c| [a, b, c])));
        let codes: Vec<Codebook> = triples.map(|words| code(&words)).collect();
        for size in 1..=3 {
            let of_size = || codes.iter().filter(|code| code.codewords().len() == size);
            let least = of_size().map(Codebook::mean_distortion).fold(1.0, f64::min);
            for proved in of_size().filter(|code| code.is_proved_optimal()) {
                assert_close!(proved.mean_distortion(), least, 1e-15, (p, size));
            }
            let found = Codebook::search(source(p), length(5), size).unwrap();
            assert_close!(found.mean_distortion(), least, 1e-15, (p, size));
            assert!(size > 1 || found.is_proved_optimal());
        }
    }
}

#[test]
fn the_search_finds_the_hamming_codes() {
    for (n, bits) in [(7, 4), (15, 11)] {
        let code = Codebook::search(source(0.5), length(n), 1 << bits).unwrap();
        assert_close!(code.mean_distortion(), 1.0 / (n + 1) as f64, 1e-16);
    }
}

#[test]
fn a_search_gives_the_size_asked_for_and_the_same_code_each_time() {
    for (p, n, size) in [(0.3, 9, 20), (0.0, 6, 9), (1.0, 6, 63), (0.5, 5, 32), (0.999, 8, 200)] {
        let search = || Codebook::search(source(p), length(n), size).unwrap();
        assert!(search() == search() && search().codewords().len() == size, "{p} {n} {size}");
    }
}

#[test]
fn a_searched_cover_works_and_is_never_worse_than_plain_greedy() {
    for row in table("greedy") {
        let (p, n, allowed) = (row["p"], length(row["n"] as usize), distortion(row["distortion"]));
        let code = Codebook::covering(source(p), n, allowed, epsilon(row["epsilon"])).unwrap();
        let size = code.codewords().len() as f64;
        assert!(size <= row["codewords"], "{size} {row:?}");
        assert!(code.excess_probability(allowed.radius(n)) <= row["epsilon"], "{row:?}");
        if n.get() == 8 {
            assert!(best(&block_of(&row))[1] <= size.log2(), "{row:?}");
        }
    }
}

#[test]
fn the_shortest_blocks_get_their_exact_size() {
    for row in table("optimal_sizes") {
        assert_eq!(best(&block_of(&row)), [row["codewords"].log2(); 2], "{row:?}");
    }
}

#[test]
fn a_cover_works_at_every_edge() {
    for p in [0.0, 1e-9, 0.5, 0.8, 1.0] {
        for (d, radius) in [(0.0, 0), (0.2, 1), (0.5, 4), (1.0, 9)] {
            for e in [1e-300, 0.25, 0.999_999] {
                let code =
                    Codebook::covering(source(p), length(9), distortion(d), epsilon(e)).unwrap();
                let bits = (code.codewords().len() as f64).log2();
                assert!(mean(p, &code, |errors| f64::from(errors > radius)) <= e, "{p} {d} {e}");
                assert!(bits >= best(&block(p, d, e, 9))[0], "{p} {d} {e}");
            }
        }
    }
}
