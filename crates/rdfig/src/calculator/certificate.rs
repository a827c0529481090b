//! The file that `rdfig rate --certificate` writes. Its format is in `docs/bounds.md`.

use std::collections::BTreeMap;
use std::path::Path;

use rd_core::{Block, BlockLength, CriterionKind, Error, Quantity, Question};
use serde::Serialize;

use crate::{Failure, pipeline};

#[derive(Serialize)]
struct Certificate<'a> {
    version: u32,
    p: String,
    distortion: String,
    epsilon: String,
    n: usize,
    log2_codewords: Bracket,
    converse: &'a BTreeMap<usize, f64>,
    achievability: &'a BTreeMap<usize, f64>,
}

#[derive(Serialize)]
struct Bracket {
    at_least: f64,
    at_most: f64,
}

/// Returns a note if another file was in the way.
pub(super) fn write(path: &Path, question: &Question) -> Result<Option<String>, Failure> {
    let is_covered = |n: &BlockLength| {
        question.criterion() == CriterionKind::Excess && n.get() <= Block::MAX_LENGTH
    };
    let (Some(source), Some(n)) =
        (question.source().as_bernoulli(), question.length().filter(is_covered))
    else {
        return Err(Failure::usage(format!(
            "a certificate proves the tight bounds, which are for a Bernoulli source under the \
             excess criterion, up to n = {}",
            Block::MAX_LENGTH
        )));
    };
    let epsilon = question.epsilon().ok_or(Error::Missing(Quantity::Epsilon))?;
    let distortion = question.distortion().ok_or(Error::Missing(Quantity::Distortion))?.share()?;
    // Whoever checks the certificate takes ⌊nD⌋ exactly.
    let distortion = distortion.rounded_up(n).unwrap_or(distortion);
    let bounds = Block::new(source, n, distortion, epsilon)?.bounds();
    let (converse, achievability) = (bounds.tight_converse(), bounds.tight_achievability());
    let certificate = Certificate {
        version: 1,
        p: source.p().to_string(),
        distortion: distortion.to_string(),
        epsilon: epsilon.to_string(),
        n: n.get(),
        log2_codewords: Bracket {
            at_least: converse.bound().log2_codewords(),
            at_most: achievability.bound().log2_codewords(),
        },
        converse: converse.certificate(),
        achievability: achievability.certificate(),
    };
    let text = serde_json::to_string_pretty(&certificate).map_err(Failure::failed)? + "\n";
    let copy = pipeline::replace_or_keep(path, text.as_bytes(), is_certificate);
    Ok(copy.map_err(Failure::failed)?.map(|copy| {
        format!("{} was no certificate, so it is kept as {}.", path.display(), copy.display())
    }))
}

fn is_certificate(bytes: &[u8]) -> bool {
    let fields = ["version", "log2_codewords", "converse", "achievability"];
    serde_json::from_slice::<serde_json::Value>(bytes)
        .is_ok_and(|json| fields.iter().all(|field| json.get(field).is_some()))
}
