//! Against `channels.csv`, the optimum of tiny problems, and a simulation.

use std::collections::HashMap;
use std::f64::consts::{LN_2, TAU};

use fastrand::Rng;

use super::bits::{BitChannel, Bits};
use super::cells::{Cell, Cells, Pairs};
use super::coded::{Coder, Grain};
use super::gaussian::{Law, Samples};
use super::transmission::Scheme;
use super::{Channel, Ends, Link};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::numeric::univariate::crossing;
use crate::{Bernoulli, BlockLength, Epsilon, Error, Gaussian, Probability, Source, Uniform};

const DEPTH: f64 = 64.0;

/// Two separate codes of the table, and the same at the best M, from a scan of M with SciPy.
const BEST_SIZES: [(f64, f64); 2] =
    [(0.224812951901, 0.224810953665), (0.342545546267, 0.342477946389)];

#[derive(Clone)]
struct Row {
    quantity: String,
    parameters: HashMap<String, String>,
    value: f64,
    tolerance: f64,
}

fn rows(prefix: &str) -> Vec<Row> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/channels.csv");
    let mut reader = csv::Reader::from_path(path).unwrap();
    let row = |cells: HashMap<String, String>| {
        let pairs = cells["parameters"].split(' ').filter_map(|pair| pair.split_once('='));
        Row {
            quantity: cells["quantity"].clone(),
            parameters: pairs.map(|(key, value)| (key.into(), value.into())).collect(),
            value: cells["value"].parse().unwrap(),
            tolerance: cells["relative_tolerance"].parse().unwrap(),
        }
    };
    let rows = reader.deserialize().map(|cells| row(cells.unwrap()));
    let rows: Vec<Row> = rows.filter(|row| row.quantity.starts_with(prefix)).collect();
    assert!(!rows.is_empty());
    rows
}

impl Row {
    fn get(&self, name: &str) -> f64 {
        self.parameters[name].parse().unwrap()
    }

    fn is_gaussian(&self) -> bool {
        self.parameters["channel"] == "awgn"
    }

    fn bits(&self, p: f64, n: usize, radius: usize) -> Bits {
        let channel = match self.parameters["channel"].as_str() {
            "bsc" => BitChannel::Symmetric(self.get("level")),
            _ => BitChannel::Erasure(Probability::new(self.get("level")).unwrap()),
        };
        Bits { p, n, radius, channel, uses: self.get("n") as usize }
    }

    fn samples(&self, n: usize, d: f64) -> Samples {
        Samples::new(n, d.ln(), self.get("level"), self.get("n") as usize)
    }

    fn ends(&self) -> Ends<f64> {
        let channel = format!("{}:{}", self.parameters["channel"], self.get("level"));
        let source: &dyn Source = if self.is_gaussian() { &noise() } else { &coin(self.get("p")) };
        epsilon(source, &channel, self.get("k") as usize, self.get("n") as usize, self.get("d"))
    }

    /// The bound for the law of reproductions that the table uses.
    fn with_usual_law(&self, scheme: Scheme) -> f64 {
        let (n, d) = (self.get("k"), self.get("d"));
        let (coder, classes) = if self.is_gaussian() {
            let (block, norm) = (self.samples(n as usize, d), (n * (1.0 - d)).sqrt());
            (block.coder(32.0), block.classes(Law::Sphere, norm, 32.0, Grain::Fine))
        } else {
            let block = self.bits(self.get("p"), n as usize, (n * d).round() as usize);
            (block.coder(DEPTH), block.balls(DEPTH).classes(block.law_for(block.p)))
        };
        coder.ln_failure(scheme, &classes, Grain::Fine).exp()
    }

    fn assert_near(&self, found: f64) {
        let (error, name) = (found / self.value - 1.0, &self.quantity);
        assert!(error.abs() <= self.tolerance, "{name} {:?}: {found} {error:e}", self.parameters);
    }
}

fn coin(p: f64) -> Bernoulli {
    Bernoulli::new(Probability::new(p).unwrap())
}

fn noise() -> Gaussian {
    Gaussian::new(1.0).unwrap()
}

fn link<'a>(source: &'a dyn Source, channel: &str, n: usize) -> Link<'a> {
    Link::new(source, channel.parse().unwrap(), BlockLength::new(n).unwrap()).unwrap()
}

fn epsilon(source: &dyn Source, channel: &str, n: usize, uses: usize, d: f64) -> Ends<f64> {
    let found = link(source, channel, n).epsilon(uses, d.to_string().parse().unwrap());
    found.unwrap_or_else(|error| panic!("{source:?} {channel} {n} {uses} {d}: {error}"))
}

fn by(ends: &Ends<f64>, scheme: Scheme) -> f64 {
    ends.schemes[scheme as usize].unwrap()
}

#[test]
fn the_bounds_match_the_reference() {
    for row in rows("jscc") {
        let ends = row.ends();
        match row.quantity.as_str() {
            "jscc_converse" => row.assert_near(ends.converse),
            "jscc_normal" => row.assert_near(ends.approximation),
            "jscc_uncoded" => row.assert_near(by(&ends, Scheme::Uncoded)),
            name => {
                let scheme = if name == "jscc_joint" { Scheme::Joint } else { Scheme::Separate };
                let best_size = BEST_SIZES.iter().find(|it| it.0 == row.value);
                let value = best_size.map_or(row.value, |it| it.1);
                Row { value, ..row.clone() }.assert_near(row.with_usual_law(scheme));
                assert!(by(&ends, scheme) <= row.value * (1.0 + row.tolerance), "{ends:?}");
            }
        }
    }
}

#[test]
fn the_channel_code_matches_the_reference() {
    for row in rows("channel_rcu") {
        let coder = if row.is_gaussian() {
            row.samples(1, 1.0).coder(32.0)
        } else {
            row.bits(0.5, 1, 0).coder(DEPTH)
        };
        let (code, Coder { rounding, .. }) = (coder.channel_code(), &coder);
        let spare = |ln_size: f64| row.get("eps").ln() - code(ln_size) + 3.0 * rounding;
        row.assert_near(crossing(spare, (50.0, 10.0), (0.0, 1e3), 1e-10).0 / LN_2);
    }
}

/// A fair coin that must come through without error is a message of n bits.
#[test]
fn the_erasure_converse_for_messages_lies_about_the_reference() {
    for row in rows("channel_converse") {
        let at = |bits: f64| epsilon(&coin(0.5), "bec:0.5", bits as usize, 200, 0.0).converse;
        assert!(at(row.value.floor()) < row.get("eps") && row.get("eps") < at(row.value.ceil()));
    }
}

#[test]
fn a_searched_law_needs_no_more_uses_than_the_usual_one() {
    let cases: [(&dyn Source, _, _, _, _); 4] = [
        (&coin(0.3), "bsc:0.11", 1000, "0.1", [977, 992, 1072]),
        (&coin(0.5), "bsc:0.11", 1000, "0.11", [1143, 1147, 1155]),
        (&coin(0.3), "bec:0.5", 1000, "0.1", [932, 945, 1011]),
        (&noise(), "awgn:1", 100, "0.25", [278, 304, 363]),
    ];
    for (source, channel, n, d, [converse, joint, separate]) in cases {
        let wanted = Epsilon::new(0.01).unwrap();
        let found = link(source, channel, n).uses(d.parse().unwrap(), wanted).unwrap();
        assert_eq!(found.converse, converse, "{channel}");
        for (uses, expected) in found.schemes.into_iter().zip([joint, separate]) {
            assert!(uses.unwrap() <= expected, "{channel} {found:?}");
        }
    }
}

#[test]
fn each_search_ends_where_its_bound_crosses_epsilon() {
    let wide = Gaussian::new(4.0).unwrap();
    let cases: [(&dyn Source, _, _, _); 3] = [
        (&coin(0.2), "bsc:0.9", 0.1, 1e-3),
        (&coin(0.7), "bec:0.6", 0.1, 1e-40),
        (&wide, "awgn:6dB", 1.5, 0.1),
    ];
    for (source, channel, d, e) in cases {
        let (link, wanted) = (link(source, channel, 20), Epsilon::new(e).unwrap());
        let at = |uses: usize, d: f64| epsilon(source, channel, 20, uses, d);
        let found = link.uses(d.to_string().parse().unwrap(), wanted).unwrap();
        let (scheme, uses) = found.best().unwrap();
        assert!(at(found.converse - 1, d).converse > e && at(found.converse, d).converse <= e);
        assert!(by(&at(uses, d), scheme) <= e, "{channel} {found:?}");
        let least = link.distortion(uses, wanted).unwrap();
        let (scheme, upper) = least.best().unwrap();
        assert!(upper <= d * 1.001 && by(&at(uses, upper), scheme) <= e, "{channel} {least:?}");
        let below = at(uses, least.converse * 0.999).converse;
        assert!(least.converse == 0.0 || below > e, "{channel} {least:?}");
    }
}

/// The least ε for three bits and two uses. It tries every encoder, each with its best decoder.
fn optimum(p: f64, radius: u32, outputs: &[[f64; 4]]) -> f64 {
    let mass =
        |word: u32| p.powi(word.count_ones() as i32) * (1.0 - p).powi(3 - word.count_ones() as i32);
    let masses: Vec<f64> = (0..8).map(mass).collect();
    let success = |encoder: u32| -> f64 {
        let best = |given: &[f64; 4]| {
            let joint =
                |word: u32| masses[word as usize] * given[(encoder >> (2 * word) & 3) as usize];
            let near =
                |guess: u32| (0..8).filter(move |word| (word ^ guess).count_ones() <= radius);
            (0..8).map(|guess| near(guess).map(joint).sum()).fold(0.0, f64::max)
        };
        outputs.iter().map(best).sum()
    };
    // Both channels treat all inputs alike, so the last word may be sent as 00.
    1.0 - (0..1 << 14).map(success).fold(0.0, f64::max)
}

#[test]
fn the_optimum_of_a_tiny_problem_is_in_the_bracket() {
    let mut rng = Rng::with_seed(1);
    for case in 0..16 {
        let [p, level] = [(); 2].map(|()| f64::from(rng.u32(1..100)) / 100.0);
        let (name, letters) = match case % 2 {
            0 => ("bsc", vec![[1.0 - level, level], [level, 1.0 - level]]),
            _ => ("bec", vec![[1.0 - level, 0.0], [0.0, 1.0 - level], [level, level]]),
        };
        let pair =
            |a: [f64; 2], b: &[f64; 2]| [0, 1, 2, 3].map(|input| a[input / 2] * b[input % 2]);
        let outputs: Vec<_> =
            letters.iter().flat_map(|&a| letters.iter().map(move |b| pair(a, b))).collect();
        let radius = case / 2 % 2;
        let best = optimum(p, radius, &outputs);
        let found = epsilon(&coin(p), &format!("{name}:{level}"), 3, 2, 0.34 * f64::from(radius));
        assert!(found.converse <= best && best <= found.best().unwrap().1, "{best} {found:?}");
        assert!(found.converse > 0.0 || radius > 0);
    }
}

#[test]
fn a_set_leaves_out_the_pairs_of_least_ratio() {
    let factorials = Factorials::default();
    let cells = |p: f64| {
        let [mass, volume] = [p, 0.5].map(|p| Binomial::new(&factorials, 1, p));
        Cells::sorted(
            (0..2).map(|k| Cell { ln_mass: mass.ln_mass(k), ln_volume: volume.ln_mass(k) }),
        )
    };
    // The masses are 0.72, 0.18, 0.08 and 0.02, and each has a quarter of the volume.
    let left_out = Pairs(&cells(0.1), &cells(0.2)).ln_left_out(0.375_f64.ln(), 0.0).exp();
    assert!((left_out - 0.19).abs() < 1e-8, "{left_out}");
}

#[test]
fn uncoded_samples_fail_as_often_as_in_a_simulation() {
    const TRIALS: usize = 40_000;
    let mut rng = Rng::with_seed(2);
    let mut normal = || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos();
    // Six uses at a ratio of 2 give each of four samples a ratio of 3.
    let mut fails = || {
        let block = [(); 4].map(|()| normal());
        let scale = (12.0 / block.iter().map(|x| x * x).sum::<f64>()).sqrt();
        let error = |x: &f64| (x - 3_f64.sqrt() / 4.0 * (scale * x + normal())).powi(2);
        block.iter().map(error).sum::<f64>() > 4.0 * 0.5
    };
    let share = (0..TRIALS).filter(|_| fails()).count() as f64 / TRIALS as f64;
    let found = by(&epsilon(&noise(), "awgn:2", 4, 6, 0.5), Scheme::Uncoded);
    assert!((found - share).abs() < 4.0 * (share / TRIALS as f64).sqrt(), "{found} {share}");
}

/// `epsilon` itself refuses to give ends that cross.
#[test]
fn extreme_inputs_give_probabilities_in_order() {
    let mut rng = Rng::with_seed(3);
    let shares = [0.0, 1e-12, 0.01, 0.3, 0.5, 0.9, 1.0];
    for case in 0..130 {
        let [p, level, d] = [(); 3].map(|()| shares[rng.usize(..shares.len())]);
        let [n, uses] = [(); 2].map(|()| [1, 2, 7, 60, 400][rng.usize(..5)]);
        let found = if case < 120 {
            let channel = format!("{}:{level}", ["bsc", "bec"][case % 2]);
            epsilon(&coin(p), &channel, n, uses - 1, d)
        } else {
            let channel = ["awgn:-30dB", "awgn:1", "awgn:100dB"][case % 3];
            epsilon(&noise(), channel, n.min(60), uses, 2.0 * d)
        };
        let all = found.schemes.into_iter().flatten().chain([found.converse, found.approximation]);
        assert!(all.into_iter().all(|value| (0.0..=1.0).contains(&value)), "{case} {found:?}");
    }
}

#[test]
fn a_channel_prints_as_it_parses() {
    for text in ["bsc:0.11", "bec:1/3", "awgn:1", "awgn:-2.5dB"] {
        assert_eq!(text.parse::<Channel>().unwrap().to_string(), text);
    }
    let channel = |text: &str| text.parse::<Channel>().unwrap();
    assert_eq!(channel(" AWGN: 10 dB").capacity(), channel("awgn:10").capacity());
    assert_eq!((channel("bec:0.25").capacity(), channel("bec:0.5").dispersion()), (0.75, 0.25));
    assert_eq!((channel("bsc:1").capacity(), channel("bsc:1").dispersion()), (1.0, 0.0));
    for text in ["bsc", "bsc:1.5", "awgn:0", "awgn:nan", "awgn:200dB", "bec:3dB", "rayleigh:1"] {
        assert!(text.parse::<Channel>().is_err(), "{text}");
    }
}

#[test]
fn another_pairing_is_refused_by_name() {
    let refusal = |source: &dyn Source, channel: &str| -> Error {
        Link::new(source, channel.parse().unwrap(), BlockLength::new(9).unwrap()).err().unwrap()
    };
    let message = refusal(&noise(), "bsc:0.1").to_string();
    assert!(message.contains("the Gaussian source over the binary symmetric channel"), "{message}");
    assert!(matches!(refusal(&coin(0.3), "awgn:1"), Error::Unpaired { .. }));
    assert!(matches!(refusal(&Uniform::new(3).unwrap(), "bec:0.1"), Error::Unpaired { .. }));
}

#[test]
fn a_failure_too_rare_for_a_float_is_not_called_impossible() {
    for (channel, upper) in [("bec:1e-200", Epsilon::MIN), ("bec:0", 0.0)] {
        let source = Bernoulli::new(Probability::new(1e-200).unwrap());
        let link = Link::new(&source, channel.parse().unwrap(), BlockLength::new(5).unwrap());
        let ends = link.unwrap().epsilon(5, "0".parse().unwrap()).unwrap();
        assert_eq!((ends.converse, ends.best().unwrap().1), (0.0, upper), "{channel}");
    }
}

#[test]
fn uncoded_samples_have_no_distortion_without_a_use_for_each() {
    let source = noise();
    let uncoded = |uses| {
        let ends = link(&source, "awgn:3", 50).distortion(uses, Epsilon::new(0.1).unwrap());
        ends.unwrap().schemes[Scheme::Uncoded as usize]
    };
    assert_eq!(uncoded(49), None);
    // It lies between the mean error 1/(1 + P) and that of a guess, which is the variance.
    assert!((0.25..1.0).contains(&uncoded(50).unwrap()));
}
