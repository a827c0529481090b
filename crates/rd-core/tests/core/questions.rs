//! The one question, for each unknown.

use rd_core::Quantity::{Distortion, Epsilon, Length, Rate};
use rd_core::{
    CriterionKind, Erased, Error, FiniteSource, Gaussian, Probability, Quantity, Question,
    Selection, Side, Uniform,
};

use crate::bounds::optimal_size;
use crate::support::*;

fn given(question: &Question, values: &[(Quantity, f64)]) -> Question {
    values
        .iter()
        .fold(question.clone(), |question, &(name, value)| question.with(name, value).unwrap())
}

fn ends(question: &Question, unknown: Quantity) -> [f64; 2] {
    let answer = question.find(unknown).unwrap();
    let interval = answer.bounds().unwrap();
    [interval.lower(), interval.upper()].map(|end| end.unwrap_or(f64::INFINITY))
}

fn bernoulli(p: f64) -> Question {
    Question::new(source(p))
}

fn gaussian() -> Question {
    Question::new(Gaussian::new(1.0).unwrap())
}

/// Each source under each of its criteria, with a distortion that suits it.
fn every_problem() -> Vec<Question> {
    let sources = [
        (bernoulli(0.3), 0.1),
        (gaussian(), 0.25),
        (Question::new(Erased::new(Probability::new(0.1).unwrap())), 0.2),
        (Question::new(Uniform::new(5).unwrap()), 0.3),
        (Question::new(FiniteSource::hamming(&[0.5, 0.3, 0.2]).unwrap()), 0.2),
    ];
    let under = |(question, d): (Question, f64)| {
        let question = given(&question, &[(Distortion, d), (Epsilon, 0.1)]);
        CriterionKind::ALL.iter().map(move |&kind| question.clone().with_criterion(kind))
    };
    sources.into_iter().flat_map(under).filter(|it| !it.available_bounds().is_empty()).collect()
}

#[test]
fn the_classical_excess_probability_matches_the_reference() {
    let question = given(&bernoulli(0.3), &[(Length, 100.0), (Distortion, 0.1), (Rate, 0.52)]);
    let [lower, upper] = ends(&question.clone().with_bounds([Selection::Classical]), Epsilon);
    assert_close!(lower / 0.003_821_485_032_77, 1.0, 1e-8);
    assert_close!(upper / 0.070_709_252_793_2, 1.0, 1e-8);
    assert!([lower, ends(&question, Epsilon)[0], ends(&question, Epsilon)[1], upper].is_sorted());

    // The reference has the volume converse, and codewords on one sphere with exact caps.
    for (n, bits, volume, sphere) in [
        (100.0, 120.0, 0.017_799_583_047_8, 0.038_188_017_148_1),
        (1000.0, 1100.0, 7.165_822_996_69e-4, 1.163_979_518_95e-3),
    ] {
        let question = given(&gaussian(), &[(Length, n), (Distortion, 0.25), (Rate, bits / n)]);
        let classical = ends(&question.clone().with_bounds([Selection::Classical]), Epsilon);
        assert_close!(classical[0] / volume, 1.0, 1e-5);
        let [lower, upper] = ends(&question, Epsilon);
        assert!(
            [volume, lower, upper, sphere, classical[1]].is_sorted(),
            "{lower} {upper} {classical:?}"
        );
    }
}

/// Kostina and Verdú's integral, by the midpoint rule. At n = 2k the constant is a ratio of factorials.
#[test]
fn the_classical_gaussian_code_is_their_integral() {
    let (half, d, bits) = (10, 0.25_f64, 30.0_f64);
    let (n, steps) = (f64::from(2 * half), 200_000);
    let factorial = |k: i32| (1..=k).map(f64::from).product::<f64>();
    let constant = factorial(half).powi(2) * 4_f64.powi(half)
        / (factorial(2 * half) * std::f64::consts::PI * n);
    let term = |step: i32| {
        let z = (f64::from(step) + 0.5) * 8.0 / f64::from(steps);
        let squared_sine = 1.0 - (1.0 + z - 2.0 * d).powi(2) / (4.0 * (1.0 - d) * z);
        let share = constant * squared_sine.max(0.0).powf((n - 1.0) / 2.0);
        let density =
            (n / 2.0).powi(half) * z.powi(half - 1) * (-n * z / 2.0).exp() / factorial(half - 1);
        density * (bits.exp2() * (-share).ln_1p()).exp() * 8.0 / f64::from(steps)
    };
    let integral: f64 = (0..steps).map(term).sum();
    let question = given(&gaussian(), &[(Length, n), (Distortion, d), (Rate, bits / n)]);
    let upper = ends(&question.with_bounds([Selection::Classical]), Epsilon)[1];
    assert!(integral <= upper && upper < integral * 1.002, "{integral} {upper}");
}

#[test]
fn martons_exponent_matches_the_reference() {
    let exponent = |question: Question, d: f64, rate: f64| {
        let question = given(&question, &[(Length, 100.0), (Distortion, d), (Rate, rate)]);
        question.with_bounds([]).find(Epsilon).unwrap().exponent().unwrap()
    };
    assert_close!(exponent(bernoulli(0.3), 0.1, 0.46) / 0.006_607_039_491_23, 1.0, 1e-10);
    assert_close!(exponent(bernoulli(0.89), 0.05, 0.5) / 0.090_150_939_767_5, 1.0, 1e-10);
    assert_close!(exponent(gaussian(), 0.25, 1.1) / 0.007_263_189_671_28, 1.0, 1e-10);
    assert_eq!(exponent(bernoulli(0.3), 0.1, 0.4), 0.0);
    assert_eq!(exponent(gaussian(), 0.25, 0.9), 0.0);
    assert_eq!(exponent(bernoulli(0.3), 0.1, 1.0 - h(0.1) + 1e-9), f64::INFINITY);
}

#[test]
fn the_excess_probability_and_the_rate_are_each_others_inverse() {
    let long = |question: Question, d| given(&question, &[(Length, 5000.0), (Distortion, d)]);
    let usual = every_problem().into_iter().filter(|it| it.criterion().has_epsilon());
    let cases = usual.map(|it| (given(&it, &[(Length, 30.0)]), 0.1));
    for (question, e) in
        cases.chain([(long(bernoulli(0.1), 0.02), 1e-290), (long(gaussian(), 0.25), 1e-290)])
    {
        let rates = |e: f64| ends(&given(&question, &[(Epsilon, e)]), Rate);
        let rate = rates(e)[1];
        let [lower, upper] = ends(&given(&question, &[(Rate, rate)]), Epsilon);
        let context = format!("{question:?}: {lower} {upper}");
        assert!(lower <= upper && upper <= e * 1.01, "{context}");
        assert!(rates(upper)[1] <= rate, "{context}");
        assert!(lower == 0.0 || rates(lower)[0] > rate, "{context}");
        assert!(rates((lower * 1.01).max(1e-300))[0] <= rate, "{context}");
    }
}

#[test]
fn the_excess_probability_holds_the_exhaustive_answer() {
    let mut rng = fastrand::Rng::with_seed(12);
    for _ in 0..12 {
        let (p, n) = (thousandths(&mut rng, 50, 950), rng.usize(2..=4));
        let (radius, bits) = (rng.usize(0..2), rng.usize(0..n));
        let values = [
            (Length, n as f64),
            (Distortion, radius as f64 / n as f64),
            (Rate, bits as f64 / n as f64),
        ];
        let [lower, upper] = ends(&given(&bernoulli(p), &values), Epsilon);
        assert!(optimal_size(p, radius, upper * (1.0 + 1e-9), n) <= 1 << bits, "{p} {values:?}");
        assert!(
            lower == 0.0 || optimal_size(p, radius, lower * (1.0 - 1e-9), n) > 1 << bits,
            "{p} {values:?}"
        );
        assert!(
            upper - lower <= 1e-3 * upper || upper == 1e-300,
            "{p} {values:?}: {lower} {upper}"
        );
    }
}

#[test]
fn every_bound_has_a_name_that_gives_it_alone() {
    for question in every_problem() {
        for n in [1.0, 7.0, 40.0] {
            let question = given(&question, &[(Length, n)]);
            let answer = question.clone().with_all_bounds(true).find(Rate).unwrap();
            assert!(answer.all_bounds().len() >= 2, "{question:?}");
            for &(method, side, bound) in answer.all_bounds() {
                let named = question.clone().with_bounds([Selection::Method(method)]);
                assert_eq!(
                    ends(&named, Rate)[side as usize],
                    bound.rate(),
                    "{method:?} {question:?}"
                );
            }
            let best =
                |side| answer.all_bounds().iter().find(|it| it.1 == side).map(|it| it.2.rate());
            assert_eq!(best(Side::Converse), answer.bounds().unwrap().lower(), "{question:?}");
        }
    }
}

#[test]
fn each_approximation_is_the_same_formula_solved_for_its_unknown() {
    for question in every_problem() {
        for has_third_order in [false, true] {
            let question = given(&question, &[(Length, 300.0)])
                .with_bounds([])
                .with_third_order(has_third_order);
            let rate = question.find(Rate).unwrap().approximation().unwrap();
            let question = given(&question, &[(Rate, rate)]);
            let is_flat = question.find(Rate).unwrap().limit().unwrap().dispersion == 0.0;
            for unknown in question.quantities() {
                match question.find(unknown).unwrap().approximation() {
                    Some(found) => assert_close!(
                        found / question.given(unknown).unwrap(),
                        1.0,
                        1e-6,
                        (unknown, &question)
                    ),
                    None => assert!(
                        is_flat
                            || (unknown == Length
                                && question.criterion() == CriterionKind::Variable)
                    ),
                }
            }
        }
    }
}

#[test]
fn a_question_that_lacks_something_says_what() {
    let question = given(&bernoulli(0.3), &[(Distortion, 0.1), (Length, 100.0)]);
    assert_eq!(question.find(Rate), Err(Error::Missing(Epsilon)));
    assert_eq!(question.find(Epsilon), Err(Error::Missing(Rate)));
    let tight = given(&gaussian(), &[(Distortion, 0.1)]).with_bounds([Selection::Tight]);
    assert!(tight.find(Rate).unwrap_err().to_string().contains("no bounds called \"tight\""));
    assert!(question.with(Length, 2.5).is_err());
}
