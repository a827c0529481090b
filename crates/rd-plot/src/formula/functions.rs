//! The functions that a formula may call. Outside its domain, each gives NaN.

use rd_core::{Epsilon, Probability, binary_entropy, q_function, q_inverse};

#[derive(Debug, Clone, Copy)]
pub(super) enum Function {
    Unary(fn(f64) -> f64),
    /// As a named function, it takes two values or more.
    Binary(fn(f64, f64) -> f64),
}

pub(super) const NAMED: [(&str, Function); 13] = [
    ("sqrt", Function::Unary(f64::sqrt)),
    ("exp", Function::Unary(f64::exp)),
    ("ln", Function::Unary(f64::ln)),
    ("log2", Function::Unary(f64::log2)),
    ("log10", Function::Unary(f64::log10)),
    ("abs", Function::Unary(f64::abs)),
    ("min", Function::Binary(f64::min)),
    ("max", Function::Binary(f64::max)),
    ("floor", Function::Unary(|x| whole(x).floor())),
    ("ceil", Function::Unary(|x| whole(x).ceil())),
    ("H", Function::Unary(|p| Probability::new(p).map_or(f64::NAN, binary_entropy))),
    ("Q", Function::Unary(q_function)),
    ("Qinv", Function::Unary(quantile)),
];

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        NAMED.iter().find(|function| function.0 == name).map(|function| function.1)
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
