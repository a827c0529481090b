//! Arithmetic that a user writes in a config, such as `H(p) - H(D) + 0.7 / sqrt(n)`.

mod functions;
mod parse;
mod typeset;

use std::ops::Range;

use functions::{Function, Rule};

/// A formula whose syntax has been checked. What its names stand for is up to the caller.
///
/// ```
/// let formula = rd_plot::Formula::parse("bits / n + 2^-1")?;
/// assert_eq!(Vec::from_iter(formula.names()), ["bits", "n"]);
/// assert_eq!(formula.evaluate(|name| if name == "n" { 4.0 } else { 6.0 }), Some(2.0));
/// assert_eq!(formula.evaluate(|_| 0.0), None);
/// # Ok::<(), rd_plot::FormulaError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Formula {
    /// In postfix order.
    steps: Vec<Step>,
}

#[derive(Debug, Clone)]
enum Step {
    Number(f64),
    /// With its place in the text.
    Name(String, Range<usize>),
    Apply(Function),
}

/// What is wrong with a formula, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct FormulaError {
    message: String,
    span: Range<usize>,
    /// A name that is unknown, and those that are known there.
    unknown: Option<(String, Vec<String>)>,
}

impl FormulaError {
    fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { message: message.into(), span, unknown: None }
    }

    fn among(self, name: &str, known: Vec<String>) -> Self {
        Self { unknown: Some((name.into(), known)), ..self }
    }

    /// The name, if the fault is an unknown one.
    pub fn unknown_name(&self) -> Option<&str> {
        self.unknown.as_ref().map(|unknown| unknown.0.as_str())
    }

    /// The bytes of the formula that are at fault. Its message has the formula as its subject.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// If the fault is an unknown name: the names that are known there.
    pub fn choices(&self) -> &[String] {
        self.unknown.as_ref().map_or(&[], |unknown| &unknown.1)
    }
}

impl Formula {
    /// # Errors
    /// At the first fault of syntax, or if the text is too long or too deeply nested.
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        parse::steps(text).map(|steps| Self { steps })
    }

    fn uses(&self) -> impl Iterator<Item = (&str, &Range<usize>)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Name(name, span) => Some((name.as_str(), span)),
            _ => None,
        })
    }

    /// Each name that needs a value, once, in the order of the text.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let is_first = |&(name, span): &(&str, &Range<usize>)| {
            self.uses().find(|earlier| earlier.0 == name).is_some_and(|first| first.1 == span)
        };
        self.uses().filter(is_first).map(|(name, _)| name)
    }

    /// # Errors
    /// At the first name that is not among `known`.
    pub fn check_names(&self, known: &[String]) -> Result<(), FormulaError> {
        let Some((name, span)) = self.uses().find(|it| known.iter().all(|known| known != it.0))
        else {
            return Ok(());
        };
        let hint = match name {
            "e" => "; write exp(1) for Euler's number",
            _ if Function::named(name).is_some() => "; a function needs parentheses",
            _ => "",
        };
        let error = FormulaError::new(
            span.clone(),
            format!("uses `{name}`, which has no value here{hint}"),
        );
        Err(error.among(name, known.to_vec()))
    }

    /// The formula in TeX, where `symbol` gives the TeX of each name that has a symbol.
    pub(crate) fn typeset(&self, symbol: impl Fn(&str) -> Option<&'static str>) -> String {
        typeset::tex(&self.steps, symbol).unwrap_or_default()
    }

    /// Its value, given that of each name. None unless that is a finite number.
    pub fn evaluate(&self, value_of: impl Fn(&str) -> f64) -> Option<f64> {
        let mut stack = Vec::new();
        for step in &self.steps {
            let value = match step {
                Step::Number(number) => *number,
                Step::Name(name, _) => value_of(name),
                Step::Apply(Function { rule: Rule::Unary(function), .. }) => function(stack.pop()?),
                Step::Apply(Function { rule: Rule::Binary(function), .. }) => {
                    let right = stack.pop()?;
                    function(stack.pop()?, right)
                }
            };
            // Some functions would pass over a NaN, as `min` does.
            stack.push(Some(value).filter(|value| !value.is_nan())?);
        }
        stack.pop().filter(|value| value.is_finite()).map(|value| value + 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Option<f64> {
        Formula::parse(text).unwrap().evaluate(|name| if name == "a b" { 7.0 } else { f64::NAN })
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        for (text, expected) in [
            ("1 + 2 * 3 - 4 / 8", 6.5),
            ("10 - 2 - 3", 5.0),
            ("8 / 4 / 2", 1.0),
            ("-2^2", -4.0),
            ("2^3^2", 512.0),
            ("2**-1 * 3", 1.5),
            ("−(1 + 1e1) + +.5", -10.5),
            ("`a b` * 2", 14.0),
            ("max(1, 5, min(9, 7))", 7.0),
            (
                "floor(-1.5) + ceil(1.2) + abs(-3) + sqrt(16) + log2(8) + log10(100) + ln(exp(1))",
                13.0,
            ),
        ] {
            assert_eq!(value(text), Some(expected), "{text}");
        }
    }

    #[test]
    fn the_functions_of_the_field_have_their_known_values() {
        for (text, expected) in [
            ("H(0.11)", 0.499_915_958_164_528),
            ("H(0) + H(1)", 0.0),
            ("Q(1.281551565544601)", 0.1),
            ("Qinv(0.1)", 1.281_551_565_544_601),
            ("Qinv(1 - 1e-9)", -5.997_807_015),
            ("pi", std::f64::consts::PI),
        ] {
            assert!((value(text).unwrap() - expected).abs() < 1e-8, "{text}");
        }
    }

    #[test]
    fn a_point_outside_a_domain_has_no_value() {
        for text in
            ["H(2)", "Qinv(0)", "sqrt(-1)", "1 / 0", "ln(0)", "min(1, missing)", "missing^0"]
        {
            assert_eq!(value(text), None, "{text}");
        }
    }

    #[test]
    fn typesetting_keeps_the_parentheses_that_matter() {
        for (text, tex) in [
            ("1.1 * R", r"1.1\,R(D)"),
            ("n * 2", r"n \cdot 2"),
            ("((n)) - (1 - R) + (1 - n)", "n - (1 - R(D)) + 1 - n"),
            ("1 / (2 * n) * (n + 1)", r"(1/(2\,n))\,(n + 1)"),
            ("(-n)^(1 / 2) - -n", "(-n)^{1/2} - (-n)"),
            ("-(n + 1e-6^2)", r"-(n + (10^{-6})^{2})"),
            ("sqrt(tight_converse) * Qinv(pi)", r"\sqrt{\mathrm{tight\ converse}}\,Q^{-1}(\pi)"),
            ("floor(log2(max(n, 2)))", r"\lfloor \log_2(\max(n, 2)) \rfloor"),
        ] {
            let typeset =
                Formula::parse(text).unwrap().typeset(|name| (name == "R").then_some("R(D)"));
            assert_eq!(typeset, tex);
            rd_chart::Label::check(&format!("${tex}$")).unwrap();
        }
    }

    #[test]
    fn a_mistake_is_marked_where_it_is() {
        let deep = "(".repeat(40) + "1";
        for (text, marked, message) in [
            ("1 + log(n)", "log", "ln, log2 or log10"),
            ("2n", "n", "operator"),
            ("sqr(2)", "sqr", "no function"),
            ("R(D)", "R", "write R alone"),
            ("3 * (1 + 2", "(", "not closed"),
            ("1 + 2)", ")", "never opened"),
            ("1 +", "", "ends"),
            ("1 + * 2", "*", "number or a name"),
            ("sqrt(1, 2)", "sqrt", "one value"),
            ("min(1)", "min", "two values"),
            ("0,5 * n", ",", "point"),
            ("1.2.3", "1.2.3", "no number"),
            ("é % 2", "%", "cannot"),
            ("`open", "`", "not closed"),
            (&deep, "(", "nested"),
            (&"1+".repeat(600), "", "limit"),
        ] {
            let error = Formula::parse(text).unwrap_err();
            assert!(
                &text[error.span()] == marked && error.to_string().contains(message),
                "{text}: {error:?}"
            );
        }
        let error = Formula::parse("n + sqrt(m)").unwrap().check_names(&["n".into()]).unwrap_err();
        assert_eq!((error.span(), error.choices()), (9..10, &["n".to_owned()][..]));
    }
}
