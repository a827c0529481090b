//! The checkable statements of the tutorial and its scripts, each with a computed verdict.

mod tutorial;

use crate::Failure;

/// How the computed value should stand to the stated one.
#[derive(Debug, Clone, Copy)]
enum Relation {
    Equal,
    AtMost,
    AtLeast,
    Above,
}

/// One statement, in our words, with the number that it asserts and the one that `rd-core` finds.
#[derive(Debug, Clone)]
pub struct Claim {
    section: &'static str,
    tex: &'static str,
    relation: Relation,
    stated: f64,
    tolerance: f64,
    pub(crate) computed: f64,
    recorded: bool,
}

/// Evaluates every claim, at the tutorial's own parameters.
///
/// # Errors
/// If the solver misses its tolerance.
pub fn claims() -> Result<Vec<Claim>, Failure> {
    Ok(tutorial::claims()?)
}

impl Claim {
    /// The section of the tutorial, or the name of the script.
    pub fn section(&self) -> &'static str {
        self.section
    }

    /// The claim, as LaTeX.
    pub fn tex(&self) -> &'static str {
        self.tex
    }

    /// The claim, as plain text.
    pub fn text(&self) -> String {
        let symbols = [
            ("$", ""),
            ("\\jmath", "ȷ"),
            ("\\lambda", "λ"),
            ("_{\\max}", "_max"),
            ("\\{", "{"),
            ("\\}", "}"),
            ("10^{-10}", "1e-10"),
        ];
        symbols.iter().fold(self.tex.to_owned(), |text, (tex, plain)| text.replace(tex, plain))
    }

    /// `=`, `≤`, `≥` or `>`: how the true value is said to stand to the stated one.
    pub fn relation(&self) -> &'static str {
        match self.relation {
            Relation::Equal => "=",
            Relation::AtMost => "≤",
            Relation::AtLeast => "≥",
            Relation::Above => ">",
        }
    }

    /// The number that the claim asserts.
    pub fn stated(&self) -> f64 {
        self.stated
    }

    /// The number that is found.
    pub fn computed(&self) -> f64 {
        self.computed
    }

    /// How far the two may disagree: half a unit of a printed number's last digit, or rounding.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The verdict.
    pub fn holds(&self) -> bool {
        let excess = self.computed - self.stated;
        match self.relation {
            Relation::Equal => excess.abs() <= self.tolerance,
            Relation::AtMost => excess <= self.tolerance,
            Relation::AtLeast => excess >= -self.tolerance,
            Relation::Above => excess > self.tolerance,
        }
    }

    pub(crate) fn is_recorded_as_holding(&self) -> bool {
        self.recorded
    }
}
