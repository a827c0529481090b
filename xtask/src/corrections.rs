//! The rows of the paper's table of corrections, from the claims that do not hold.

use rd_plot::number::result;
use rdfig::Claim;

pub(crate) fn table(claims: &[Claim]) -> String {
    // Beyond nine decimals a computed value is rounding, and would differ between machines.
    let number = |value: f64| result((value * 1e9).round() / 1e9, 4);
    let row = |claim: &Claim| {
        let place = match claim.section().strip_suffix(".py") {
            Some(script) => format!("\\path{{{script}.py}}"),
            None => format!("Section {}", claim.section()),
        };
        let relation = claim.relation().replace('=', "").replace('≤', "\\le").replace('≥', "\\ge");
        format!(
            "{place} & {} & ${relation} {}$ & ${}$ \\\\\n",
            claim.tex(),
            number(claim.stated()),
            number(claim.computed())
        )
    };
    let failing: Vec<String> = claims.iter().filter(|claim| !claim.holds()).map(row).collect();
    format!(
        "% Written by `cargo xtask paper`; do not edit.\n\\newcommand*{{\\claimsholding}}{{{}}}\n\\newcommand{{\\corrections}}{{%\n{}}}\n",
        claims.len() - failing.len(),
        failing.concat()
    )
}
