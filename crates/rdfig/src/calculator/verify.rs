//! `rdfig verify`.

use clap::Args;
use serde::Serialize;

use super::{OutputFlag, Table, six_digits};
use crate::{Claim, Failure, claims};

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    output: OutputFlag,
}

#[derive(Serialize)]
struct Answer {
    claims: Vec<Row>,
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

impl Question {
    pub(crate) fn answer(&self) -> Result<(), Failure> {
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
        self.output.print(&Answer { claims: rows.collect() }, &notes, describe)?;
        compare_with_record(&claims)
    }
}

fn compare_with_record(claims: &[Claim]) -> Result<(), Failure> {
    let surprises = claims.iter().filter(|claim| claim.holds() != claim.is_recorded_as_holding());
    let failures = surprises.map(|claim| {
        Failure::failed(format!(
            "a verdict differs from the one on record: {}, {}",
            claim.section(),
            claim.text()
        ))
    });
    failures.reduce(Failure::and).map_or(Ok(()), Err)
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
        let mut claims = claims().unwrap();
        assert!(compare_with_record(&claims).is_ok());
        claims[0].computed += 0.01;
        assert_eq!(compare_with_record(&claims).unwrap_err().exit_code(), 1);
    }
}
