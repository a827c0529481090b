//! Against `sources.csv`, which has each bound on its own.

use std::collections::{BTreeMap, HashMap};

use rd_core::{Criterion, Source, Uniform};

use super::{bracket, erased, excess, gaussian, level, ternary, variable};
use crate::support::{assert_close, length, source};

type Row = HashMap<String, String>;

/// The rows of one problem.
struct Case {
    section: String,
    parameters: String,
    n: usize,
    rows: Vec<Row>,
}

fn cases(sections: &str) -> Vec<Case> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/sources.csv");
    let mut groups = BTreeMap::<_, Vec<Row>>::new();
    for row in csv::Reader::from_path(path).unwrap().deserialize::<Row>().map(Result::unwrap) {
        let key = (row["section"].clone(), row["parameters"].clone(), row["n"].parse().unwrap());
        groups.entry(key).or_default().push(row);
    }
    let case = |((section, parameters, n), rows)| Case { section, parameters, n, rows };
    let cases: Vec<Case> =
        groups.into_iter().map(case).filter(|case| sections.contains(&case.section)).collect();
    assert!(!cases.is_empty());
    cases
}

impl Case {
    fn get(&self, name: &str) -> Option<f64> {
        let mut pairs = self.parameters.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.find(|pair| pair.0 == name)?.1.parse().ok()
    }

    /// Each value of a kind, with its tolerance.
    fn values(&self, kind: &str) -> Vec<(f64, f64)> {
        let tolerance = |method: &str| match method {
            "exact" => 1e-6,
            "search" => 0.05,
            _ => 1e-3,
        };
        let rows = self.rows.iter().filter(|row| row["kind"] == kind);
        rows.map(|row| (row["value"].parse().unwrap(), tolerance(&row["method"]))).collect()
    }

    /// Both ends must be as good as every row. A converse that involves no search must also be no
    /// better than the best row, and so must an achievability if `is_the_same_code`.
    fn check(&self, source: &dyn Source, d: f64, criterion: Criterion, is_the_same_code: bool) {
        let found = bracket(source, self.n, d, criterion);
        let (low, high) = (found.converse().unwrap(), found.achievability().unwrap());
        let context = format!("{} at n = {}: {found:?}", self.parameters, self.n);
        let (converses, codes) = (self.values("converse"), self.values("achievability"));
        assert!(converses.iter().all(|row| low.log2_real() >= row.0 - row.1), "{context}");
        assert!(codes.iter().all(|row| high.log2_real() <= row.0 + row.1), "{context}");
        assert!(converses.iter().any(|row| low.log2_real() <= row.0 + row.1), "{context}");
        if is_the_same_code && high.method() == "random coding" {
            assert!(codes.iter().any(|row| high.log2_real() >= row.0 - row.1), "{context}");
        }
        assert!(low.log2_codewords() <= high.log2_codewords(), "{context}");
    }

    fn check_approximation(&self, source: &dyn Source, d: f64, criterion: Criterion) {
        let rate = source.limit(level(d)).unwrap().approximation(length(self.n), criterion);
        for (value, tolerance) in self.values("approximation") {
            assert_close!(rate * self.n as f64, value, tolerance, self.parameters);
        }
    }
}

#[test]
fn the_gaussian_source() {
    for case in cases("a") {
        let (d, criterion) = (case.get("d").unwrap(), excess(case.get("eps").unwrap()));
        case.check(&gaussian(), d, criterion, false);
        case.check_approximation(&gaussian(), d, criterion);
    }
}

#[test]
fn the_erased_source() {
    for case in cases("b") {
        let (source, d) = (erased(case.get("alpha").unwrap()), case.get("D").unwrap());
        case.check(&source, d, excess(0.1), true);
        case.check_approximation(&source, d, excess(0.1));
    }
}

#[test]
fn finite_alphabets() {
    for case in cases("c") {
        if let Some(symbols) = case.get("q") {
            case.check(&Uniform::new(symbols as usize).unwrap(), 0.1, excess(0.1), symbols > 2.0);
        } else {
            case.check(&ternary(), 0.1, excess(0.1), false);
            case.check_approximation(&ternary(), 0.1, excess(0.1));
        }
    }
}

#[test]
fn mean_distortion() {
    for case in cases("d") {
        let Some(bits) = case.get("log2M") else {
            case.check(&source(0.3), 0.1, Criterion::Mean, false);
            case.check_approximation(&source(0.3), 0.1, Criterion::Mean);
            continue;
        };
        let found = source(0.3).mean_distortion(length(case.n), bits).unwrap();
        let best = case.values("converse").iter().map(|row| row.0).fold(0.0, f64::max);
        assert_close!(found.lower, best, 1e-8, case.n);
        assert!(found.upper <= case.values("achievability")[0].0 + 1e-8, "{found:?}");
    }
}

#[test]
fn variable_length() {
    for case in cases("e") {
        case.check(&source(0.3), 0.1, variable(0.1), false);
        case.check_approximation(&source(0.3), 0.1, variable(0.1));
    }
}

#[test]
fn with_no_errors_both_ends_are_the_optimum() {
    for case in cases("f") {
        for (criterion, (optimum, tolerance)) in
            [excess(0.1), variable(0.1)].into_iter().zip(case.values("optimum"))
        {
            let (low, high) = super::bits(&bracket(&source(0.3), case.n, 0.0, criterion));
            assert_close!(low, optimum, tolerance, (case.n, criterion));
            assert_close!(high, optimum, tolerance, (case.n, criterion));
        }
    }
}
