//! From the text of a formula to its steps, by recursive descent.

use std::ops::Range;

use super::functions::{ADD, DIVIDE, Function, MULTIPLY, NAMED, NEGATE, POWER, Rule, SUBTRACT};
use super::{FormulaError, Step};

const MAX_CHARACTERS: usize = 1000;
const MAX_DEPTH: usize = 32;

type Parsed = Result<(), FormulaError>;

pub(super) fn steps(text: &str) -> Result<Vec<Step>, FormulaError> {
    if let Some((at, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        return Err(FormulaError::new(
            at..at,
            format!("is too long; the limit is {MAX_CHARACTERS} characters"),
        ));
    }
    let mut parser = Parser { text, at: 0, depth: 0, steps: Vec::new() };
    parser.sum()?;
    match parser.peek() {
        None => Ok(parser.steps),
        Some(')') => Err(parser.fault_here("closes a parenthesis that was never opened")),
        Some(_) => Err(parser.stray()),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// The next byte to read.
    at: usize,
    depth: usize,
    steps: Vec<Step>,
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The next character after any spaces, which are passed.
    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    /// Passes the next sign, if it is one of these.
    fn takes(&mut self, signs: &[&str]) -> bool {
        self.peek();
        let found = signs.iter().find(|&&sign| self.rest().starts_with(sign));
        found.inspect(|sign| self.at += sign.len()).is_some()
    }

    fn take_while(&mut self, is_kept: impl Fn(char) -> bool) -> Range<usize> {
        let start = self.at;
        self.at = self.text.len() - self.rest().trim_start_matches(is_kept).len();
        start..self.at
    }

    fn fault_here(&mut self, message: &str) -> FormulaError {
        let length = self.peek().map_or(0, char::len_utf8);
        FormulaError::new(self.at..self.at + length, message)
    }

    /// For what follows a whole value, and is no operator.
    fn stray(&mut self) -> FormulaError {
        match self.peek() {
            Some(',') => {
                self.fault_here("has a comma outside `min` or `max`; write decimals with a point")
            }
            Some(next) if is_in_name(next) || "(`.".contains(next) => {
                self.fault_here("needs an operator here; write a product with *, as in 2 * n")
            }
            _ => self.fault_here("has a sign that cannot be used; the operators are + - * / and ^"),
        }
    }

    /// Reads the right side with `operand`, and then applies the operator.
    fn apply(&mut self, operand: fn(&mut Self) -> Parsed, operator: Function) -> Parsed {
        operand(self)?;
        self.steps.push(Step::Apply(operator));
        Ok(())
    }

    fn sum(&mut self) -> Parsed {
        self.product()?;
        loop {
            if self.takes(&["+"]) {
                self.apply(Self::product, ADD)?;
            } else if self.takes(&["-", "−"]) {
                self.apply(Self::product, SUBTRACT)?;
            } else {
                return Ok(());
            }
        }
    }

    fn product(&mut self) -> Parsed {
        self.signed()?;
        loop {
            if self.takes(&["*"]) {
                self.apply(Self::signed, MULTIPLY)?;
            } else if self.takes(&["/"]) {
                self.apply(Self::signed, DIVIDE)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Every recursion passes through here, so this is where the depth is limited.
    fn signed(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.fault_here(&format!("is nested more than {MAX_DEPTH} deep")));
        }
        if self.takes(&["-", "−"]) {
            self.signed()?;
            self.steps.push(Step::Apply(NEGATE));
        } else if self.takes(&["+"]) {
            self.signed()?;
        } else {
            self.value()?;
            if self.takes(&["^", "**"]) {
                self.apply(Self::signed, POWER)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn value(&mut self) -> Parsed {
        match self.peek() {
            Some('(') => self.parenthesis(false).map(drop),
            Some('`') => self.quoted_name(),
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if is_in_name(letter) => self.name_or_call(),
            Some(_) => Err(self.fault_here("needs a number or a name here")),
            None => Err(self.fault_here("ends where a number or a name should follow")),
        }
    }

    /// Returns the number of values inside.
    fn parenthesis(&mut self, takes_several: bool) -> Result<usize, FormulaError> {
        let (open, mut count) = (self.at..self.at + 1, 0);
        self.at += 1;
        while count == 0 || (takes_several && self.takes(&[","])) {
            self.sum()?;
            count += 1;
        }
        match self.peek() {
            _ if self.takes(&[")"]) => Ok(count),
            None => Err(FormulaError::new(open, "has a parenthesis that is not closed")),
            Some(_) => Err(self.stray()),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.take_while(|letter| letter.is_ascii_digit() || letter == '.').start;
        let exponent = self
            .rest()
            .strip_prefix(['e', 'E'])
            .map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
        if let Some(digits) =
            exponent.filter(|it| it.starts_with(|letter: char| letter.is_ascii_digit()))
        {
            self.at = self.text.len() - digits.len();
            self.take_while(|letter| letter.is_ascii_digit());
        }
        let digits = &self.text[start..self.at];
        let number = digits.parse::<f64>().ok().filter(|number| number.is_finite());
        let fault =
            || FormulaError::new(start..self.at, format!("has `{digits}`, which is no number"));
        self.steps.push(Step::Number(number.ok_or_else(fault)?));
        Ok(())
    }

    /// A name between backticks may hold any other character.
    fn quoted_name(&mut self) -> Parsed {
        let open = self.at..self.at + 1;
        self.at += 1;
        let span = self.take_while(|letter| letter != '`');
        if !self.takes(&["`"]) {
            return Err(FormulaError::new(open, "has a backtick that is not closed"));
        }
        self.steps.push(Step::Name(self.text[span.clone()].into(), span));
        Ok(())
    }

    fn name_or_call(&mut self) -> Parsed {
        let span = self.take_while(is_in_name);
        let name = &self.text[span.clone()];
        if self.peek() != Some('(') {
            let step = if name == "pi" {
                Step::Number(std::f64::consts::PI)
            } else {
                Step::Name(name.into(), span)
            };
            self.steps.push(step);
            return Ok(());
        }
        let fault = |message: String| FormulaError::new(span.clone(), message);
        let function = Function::named(name).ok_or_else(|| match name {
            "log" => fault("uses `log`, whose base is ambiguous; write ln, log2 or log10".into()),
            "R" | "V" => fault(format!(
                "calls `{name}`, which is a number; write {name} alone for {name}(D)"
            )),
            _ => fault(format!("calls `{name}`, which is no function"))
                .among(name, NAMED.iter().map(|it| it.name.into()).collect()),
        })?;
        let calls = match (function.rule, self.parenthesis(true)?) {
            (Rule::Unary(_), 1) => 1,
            (Rule::Unary(_), count) => {
                return Err(fault(format!(
                    "gives `{name}` {count} values, but it takes one value"
                )));
            }
            (Rule::Binary(_), 1) => {
                return Err(fault(format!(
                    "gives `{name}` one value, but it takes two values or more"
                )));
            }
            (Rule::Binary(_), count) => count - 1,
        };
        self.steps.extend(std::iter::repeat_n(Step::Apply(function), calls));
        Ok(())
    }
}
