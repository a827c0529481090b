//! What must not matter to the answer for a cost matrix.

use fastrand::Rng;
use rd_core::{
    Bernoulli, Criterion, Epsilon, FiniteSource, Problem, Quantity, Question, Source, Uniform,
};

use super::{bits, bracket, excess, level};
use crate::support::{assert_close, h, length, source};

#[derive(Debug, Clone)]
struct Case {
    pmf: Vec<f64>,
    matrix: Vec<Vec<f64>>,
    n: usize,
    d: f64,
}

impl Case {
    /// The costs and nD are tenths, so many blocks tie with their budget.
    fn random(rng: &mut Rng) -> Self {
        let (symbols, reproductions, n) = (rng.usize(2..=3), rng.usize(2..=3), rng.usize(2..=12));
        let weights: Vec<f64> = (0..symbols).map(|_| 0.2 + rng.f64()).collect();
        let pmf = weights.iter().map(|w| w / weights.iter().sum::<f64>()).collect();
        let mut cost = |x, y| f64::from(if x == y { rng.u8(..2) } else { rng.u8(1..5) }) / 10.0;
        let matrix =
            (0..symbols).map(|x| (0..reproductions).map(|y| cost(x, y)).collect()).collect();
        let mut case = Self { pmf, matrix, n, d: 0.0 };
        let (least, most) = case.source().distortion_range();
        let tenths = 10.0 * n as f64;
        case.d = ((least + (most - least) * rng.f64()) * tenths).ceil() / tenths;
        case
    }

    fn source(&self) -> FiniteSource {
        FiniteSource::new(&self.pmf, &self.matrix).unwrap()
    }

    fn rate(&self) -> f64 {
        self.source().limit(level(self.d)).unwrap().rate
    }

    fn bits(&self) -> (f64, f64) {
        bits(&bracket(&self.source(), self.n, self.d, excess(0.1)))
    }

    fn costs(&mut self) -> impl Iterator<Item = &mut f64> {
        self.matrix.iter_mut().flatten()
    }
}

fn assert_changes_nothing(seed: u64, change: impl Fn(&mut Case, &mut Rng)) {
    let (mut rng, mut several) = (Rng::with_seed(seed), 0);
    for _ in 0..40 {
        let case = Case::random(&mut rng);
        let mut changed = case.clone();
        change(&mut changed, &mut rng);
        assert_close!(changed.rate(), case.rate(), 1e-7, changed);
        assert_eq!(changed.bits(), case.bits(), "{case:?} {changed:?}");
        several += usize::from(case.bits().0 > 0.0 && case.bits().1.is_finite());
    }
    assert!(several >= 10, "{several}");
}

#[test]
fn the_last_places_of_a_cost() {
    assert_changes_nothing(1, |case, rng| {
        case.costs().for_each(|cost| *cost *= 1.0 + f64::from(rng.i8(-2..=2)) * f64::EPSILON);
    });
}

#[test]
fn the_scale_of_the_costs() {
    assert_changes_nothing(2, |case, rng| {
        let scale = 10_f64.powf(160.0 * rng.f64() - 80.0);
        case.costs().for_each(|cost| *cost *= scale);
        case.d *= scale;
    });
}

#[test]
fn a_constant_added_to_every_cost() {
    assert_changes_nothing(3, |case, rng| {
        let constant = [-0.7, 0.3, 1e3, -1e6][rng.usize(..4)];
        case.costs().for_each(|cost| *cost += constant);
        case.d += constant;
    });
}

#[test]
fn the_order_of_the_symbols() {
    assert_changes_nothing(4, |case, _| {
        case.pmf.rotate_left(1);
        case.matrix.rotate_left(1);
        case.matrix.iter_mut().for_each(|row| row.reverse());
    });
}

#[test]
fn a_repeated_column() {
    assert_changes_nothing(5, |case, rng| {
        for row in &mut case.matrix {
            row.insert(0, row[1] * (1.0 + f64::from(rng.i8(-2..=2)) * f64::EPSILON));
        }
    });
}

/// A constant c in one row moves R(D) by p c. It also makes a block's budget depend on its count of
/// that symbol, but once c is above all other totals, its size is of no account.
#[test]
fn the_size_of_a_constant_added_to_one_row() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..30 {
        let case = Case::random(&mut rng);
        let count = (case.n as f64 * case.pmf[0]).ceil() + 1.0;
        let raised = |constant: f64, share: f64| {
            let mut raised = Case { d: case.d + share * constant, ..case.clone() };
            raised.matrix[0].iter_mut().for_each(|cost| *cost += constant);
            raised
        };
        assert_close!(raised(1e5, case.pmf[0]).rate(), case.rate(), 1e-7, case);
        let [small, large] = [1e3, 1e9].map(|c| raised(c, count / case.n as f64).bits());
        assert!(small.0 <= large.1 && large.0 <= small.1, "{case:?} {small:?} {large:?}");
    }
}

#[test]
fn the_way_a_source_is_named() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..40 {
        let (below, n) = (rng.u32(3..40), rng.usize(1..=6));
        let above = rng.u32(1..below);
        let named = Bernoulli::new(format!("{above}/{below}").parse().unwrap());
        let pmf = [below - above, above].map(|count| f64::from(count) / f64::from(below));
        assert_eq!(FiniteSource::hamming(&pmf).unwrap().as_bernoulli(), Some(named));
        let scaled = FiniteSource::new(&pmf, &[[0.1, 0.4], [0.4, 0.1]]).unwrap();
        let expected = bits(&bracket(&named, n, 0.2, excess(0.1)));
        assert_eq!(bits(&bracket(&scaled, n, 0.16, excess(0.1))), expected, "{named:?} {n}");
    }
    let matrix = [[0.0, 0.3, 0.1 + 0.2], [0.3, 0.0, 0.3], [0.3, 0.3, 0.0]];
    let even = FiniteSource::new(&[1.0 / 3.0; 3], &matrix).unwrap();
    let expected = bracket(&Uniform::new(3).unwrap(), 5000, 0.1, excess(0.1));
    assert_eq!(bits(&bracket(&even, 5000, 0.03, excess(0.1))), bits(&expected));
}

#[test]
fn a_pmf_of_sixths_ties_with_epsilon() {
    // The word 00 has mass 1/36, so the other three are enough.
    let sixths = FiniteSource::hamming(&[1.0 / 6.0, 5.0 / 6.0]).unwrap();
    let criterion = Criterion::Excess("1/36".parse().unwrap());
    let found = sixths.bounds(&Problem::new(length(2), level(0.0), criterion)).unwrap();
    assert_eq!(bits(&found), (3_f64.log2(), 3_f64.log2()));
    let plain = FiniteSource::hamming(&[0.7, 0.3]).unwrap();
    assert_eq!(plain.as_bernoulli(), Some(source(0.3)));
}

#[test]
fn distances_computed_in_floats_are_the_distances_that_were_meant() {
    let computed = [0.1, 0.2, 0.3].map(|x: f64| [0.1, 0.3].map(|y| (x - y).abs()));
    assert_ne!(computed[1][0], computed[1][1]);
    let found = FiniteSource::new(&[0.4, 0.2, 0.4], &computed).unwrap();
    let (low, high) = bits(&bracket(&found, 1000, 0.04, excess(0.1)));
    assert!(372.05 < low && low < high && high < 379.67, "{low} {high}");
    // Two middle symbols in four cost more than 0.16, and have probability 0.18.
    assert!(bracket(&found, 4, 0.04, excess(0.1)).is_impossible());
}

#[test]
fn a_large_cost_in_one_row_does_not_stretch_the_budget() {
    // P(Binomial(1000, ½) ≥ 520) = 0.1087, and 520 of the second symbol cost 520 000 000.
    let source = FiniteSource::new(&[0.5, 0.5], &[[0.0, 1.0], [1_000_001.0, 1e6]]).unwrap();
    assert!(bracket(&source, 1000, 519_999.999, excess(0.105)).is_impossible());
    assert!(bracket(&source, 1000, 519_999.999, excess(0.11)).achievability().is_some());
    assert!(bracket(&source, 1000, 520_000.0, excess(0.105)).achievability().is_some());
}

#[test]
fn a_tiny_least_cost_in_one_row_still_counts() {
    // P(Binomial(1000, 0.3) > 300) = 0.48, and 301 of the first symbol cost more than 1000 D.
    let mut matrix: Vec<Vec<f64>> =
        (0..8).map(|x| (0..8).map(|y| f64::from(x != y)).collect()).collect();
    matrix[0][0] = 1e-13;
    let source = FiniteSource::new(&[0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1], &matrix).unwrap();
    assert_eq!(bracket(&source, 1000, 3e-14, excess(0.1)).achievability(), None);

    // The floors use up the budget for the thirtieth error, so this is a fair coin with 29.
    let source = FiniteSource::new(&[0.5, 0.5], &[[0.0, 1.0], [1.0 + 3e-13, 3e-13]]).unwrap();
    let question =
        Question::new(source).with_length(length(100_000)).with_distortion(level(0.0003));
    let question = question.with_epsilon(Epsilon::new(0.1).unwrap()).with_all_bounds(true);
    let (fewest, _) = bits(&bracket(&crate::support::source(0.5), 100_000, 0.00029, excess(0.1)));
    let answer = question.find(Quantity::Rate).unwrap();
    let (_, most) = bits(answer.bounds().unwrap().bracket().unwrap());
    assert!(fewest < most && most < fewest + 2.0, "{fewest} {most}");
}

#[test]
fn the_solver_reaches_the_smallest_distortions() {
    let never = f64::INFINITY;
    let erasure = FiniteSource::new(&[0.5, 0.5], &[[0.0, never, 1.0], [never, 0.0, 1.0]]).unwrap();
    let coin = FiniteSource::hamming(&[0.7, 0.3]).unwrap();
    for d in (12..=323).map(|digits| format!("1e-{digits}").parse().unwrap()) {
        for (source, rate) in [(&erasure, 1.0), (&coin, h(0.3))] {
            let point = source.at_distortion(d).unwrap_or_else(|e| panic!("{d:e}: {e}"));
            assert_close!(point.rate(), rate, 1e-9, d);
            assert!(point.distortion() <= d * (1.0 + 1e-11), "{d:e} {point:?}");
        }
    }
}
