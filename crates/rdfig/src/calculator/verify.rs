//! `rdfig verify`.

use clap::Args;
use serde::Serialize;

use super::{Calculation, Report, Table, six_digits};
use crate::{Failure, claims};

#[derive(Args)]
pub(crate) struct Flags {}

/// What `rdfig verify` reports.
#[derive(Serialize)]
pub struct Answer {
    claims: Vec<Row>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    section: &'static str,
    claim: String,
    relation: &'static str,
    stated: f64,
    computed: f64,
    tolerance: f64,
    holds: bool,
    /// The verdict on record.
    expected: bool,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        Answer::new()
    }
}

impl Answer {
    /// Computes every claim.
    pub fn new() -> Result<Self, Failure> {
        let claims = claims()?;
        let rows = claims.iter().map(|claim| Row {
            section: claim.section(),
            claim: claim.text(),
            relation: claim.relation(),
            stated: claim.stated(),
            computed: claim.computed(),
            tolerance: claim.tolerance(),
            holds: claim.holds(),
            expected: claim.is_recorded_as_holding(),
        });
        let notes = ["Unless a claim says otherwise, p = 0.3, D = 0.1 and ε = 0.1.", "The claims that fail are the known corrections. The exit code is 1 only if a verdict changes."].map(String::from);
        Ok(Self { claims: rows.collect(), notes: notes.into() })
    }
}

fn compare_with_record(claims: &[Row]) -> Result<(), Failure> {
    let surprises = claims.iter().filter(|claim| claim.holds != claim.expected);
    let failures = surprises.map(|claim| {
        Failure::failed(format!(
            "a verdict differs from the one on record: {}, {}",
            claim.section, claim.claim
        ))
    });
    failures.reduce(Failure::and).map_or(Ok(()), Err)
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        describe(self)
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn verdict(&self) -> Result<(), Failure> {
        compare_with_record(&self.claims)
    }
}

fn describe(answer: &Answer) -> Vec<Table> {
    let header = Table::new("Statements of the tutorial and its scripts, computed").row([
        "verdict",
        "computed",
        "stated",
        "tolerance",
        "section",
        "claim",
    ]);
    vec![answer.claims.iter().fold(header, |table, row| {
        let (verdict, stated) = (
            if row.holds { "holds" } else { "fails" },
            format!("{} {}", row.relation, six_digits(row.stated)),
        );
        let (computed, tolerance) = (six_digits(row.computed), six_digits(row.tolerance));
        table.row([verdict, &computed, &stated, &tolerance, row.section, &row.claim])
    })]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_that_changes_is_a_failure() {
        let mut answer = Flags {}.answer().unwrap();
        assert!(answer.verdict().is_ok());
        answer.claims[0].holds ^= true;
        assert_eq!(answer.verdict().unwrap_err().exit_code(), 1);
    }
}
