//! A formula as mathematics, for a title or a colour bar.

use super::Step;
use super::functions::{Function, Rule};
use crate::number::parameter;

/// How tightly a part of a formula holds together, from loose to tight.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Negative,
    Quotient,
    Product,
    Power,
    Atom,
}

struct Part(String, Binding);

impl Part {
    /// Its TeX, in parentheses if it binds less tightly than this.
    fn at_least(self, binding: Binding) -> String {
        if self.1 < binding { format!("({})", self.0) } else { self.0 }
    }
}

pub(super) fn tex(steps: &[Step], symbol: impl Fn(&str) -> Option<&'static str>) -> Option<String> {
    let mut stack = Vec::new();
    for step in steps {
        let part = match step {
            Step::Number(value) => number(*value),
            Step::Name(name, _) => {
                Part(symbol(name).map_or_else(|| word(name), String::from), Binding::Atom)
            }
            Step::Apply(Function { name, rule: Rule::Unary(_) }) => unary(name, stack.pop()?),
            Step::Apply(Function { name, rule: Rule::Binary(_) }) => {
                let right = stack.pop()?;
                binary(name, stack.pop()?, right)
            }
        };
        stack.push(part);
    }
    Some(stack.pop()?.0)
}

fn number(value: f64) -> Part {
    let tex = if value == std::f64::consts::PI { "\\pi".into() } else { parameter(value) };
    let binding = if tex.contains('^') { Binding::Product } else { Binding::Atom };
    Part(tex, binding)
}

/// A letter in italics, or a word upright. Other signs could be TeX's own, so they become spaces.
fn word(name: &str) -> String {
    let words =
        Vec::from_iter(name.split(|letter: char| !letter.is_ascii_alphanumeric())).join("\\ ");
    if words.len() == 1 { words } else { format!("\\mathrm{{{words}}}") }
}

fn unary(name: &str, part: Part) -> Part {
    let (before, after) = match name {
        "-" => return Part(format!("-{}", part.at_least(Binding::Quotient)), Binding::Negative),
        "sqrt" => ("\\sqrt{", "}"),
        "abs" => ("\\lvert ", " \\rvert"),
        "floor" => ("\\lfloor ", " \\rfloor"),
        "ceil" => ("\\lceil ", " \\rceil"),
        "exp" => ("\\exp(", ")"),
        "ln" => ("\\ln(", ")"),
        "log2" => ("\\log_2(", ")"),
        "log10" => ("\\log_{10}(", ")"),
        "Qinv" => ("Q^{-1}(", ")"),
        _ => return Part(format!("{name}({})", part.0), Binding::Atom),
    };
    Part(format!("{before}{}{after}", part.0), Binding::Atom)
}

fn binary(name: &str, left: Part, right: Part) -> Part {
    use Binding::{Atom, Negative, Power, Product, Quotient, Sum};
    match name {
        "+" if right.1 != Negative => Part(format!("{} + {}", left.0, right.0), Sum),
        "+" | "-" => Part(format!("{} {name} {}", left.0, right.at_least(Quotient)), Sum),
        "*" => {
            let right = right.at_least(Product);
            let is_apart = right.starts_with(|first: char| first.is_ascii_digit());
            let sign = if is_apart { " \\cdot " } else { "\\," };
            Part(format!("{}{sign}{right}", left.at_least(Product)), Product)
        }
        "/" => Part(format!("{}/{}", left.at_least(Product), right.at_least(Power)), Quotient),
        "^" => Part(format!("{}^{{{}}}", left.at_least(Atom), right.0), Power),
        _ => Part(format!("\\{name}({}, {})", left.0, right.0), Atom),
    }
}
