//! The functions that a formula may call. Outside its domain, each gives NaN.

use rd_core::{Epsilon, Probability, binary_entropy, q_function, q_inverse};

/// An operator or a named function.
#[derive(Debug, Clone, Copy)]
pub(super) struct Function {
    /// Its name, or its sign.
    pub(super) name: &'static str,
    pub(super) rule: Rule,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Rule {
    Unary(fn(f64) -> f64),
    /// As a named function, it takes two values or more.
    Binary(fn(f64, f64) -> f64),
}

pub(super) const ADD: Function = binary("+", |a, b| a + b);
pub(super) const SUBTRACT: Function = binary("-", |a, b| a - b);
pub(super) const MULTIPLY: Function = binary("*", |a, b| a * b);
pub(super) const DIVIDE: Function = binary("/", |a, b| a / b);
pub(super) const POWER: Function = binary("^", f64::powf);
pub(super) const NEGATE: Function = unary("-", |x| -x);

pub(super) const NAMED: [Function; 13] = [
    unary("sqrt", f64::sqrt),
    unary("exp", f64::exp),
    unary("ln", f64::ln),
    unary("log2", f64::log2),
    unary("log10", f64::log10),
    unary("abs", f64::abs),
    binary("min", f64::min),
    binary("max", f64::max),
    unary("floor", |x| whole(x).floor()),
    unary("ceil", |x| whole(x).ceil()),
    unary("H", |p| Probability::new(p).map_or(f64::NAN, binary_entropy)),
    unary("Q", q_function),
    unary("Qinv", quantile),
];

const fn unary(name: &'static str, rule: fn(f64) -> f64) -> Function {
    Function { name, rule: Rule::Unary(rule) }
}

const fn binary(name: &'static str, rule: fn(f64, f64) -> f64) -> Function {
    Function { name, rule: Rule::Binary(rule) }
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        NAMED.into_iter().find(|function| function.name == name)
    }
}

/// So that `floor(100 * 0.29)` is 29, as the radius of that block is.
fn whole(x: f64) -> f64 {
    if (x - x.round()).abs() <= 16.0 * f64::EPSILON * x.abs() { x.round() } else { x }
}

fn quantile(tail: f64) -> f64 {
    let of = |tail: f64| Epsilon::new(tail).map_or(f64::NAN, q_inverse);
    if tail > Epsilon::MAX { -of(1.0 - tail) } else { of(tail) }
}
