//! A random code, patched: its last uncovered words become codewords themselves.
//!
//! Count no word for more than ε/a. If a random code of M words leaves ε uncovered by that count,
//! then some such code misses at most a of the capped words, and mass at most ε besides. So
//! M* ≤ ⌈M⌉ + ⌊a⌋. This helps where ε is so small that single words matter.

use std::f64::consts::LN_2;

use super::achievability;
use super::coverage::Coverage;
use super::random_code::RandomCode;
use super::space::Space;
use super::window::Window;
use crate::numeric::log_space::ln_sum;

/// The shares a/M that are tried are ½, ¼ and so on, this many. The best is about one over the
/// logarithm of a ball's volume.
const HALVINGS: i32 = 10;
/// A saving of fewer nats than this is not pursued.
const LEAST_SAVING: f64 = 1e-4;

/// ln(M + ⌊a⌋), if patching gains anything on `plain`.
pub(super) fn ln_size(space: &Space, window: Option<&Window>, plain: &RandomCode) -> Option<f64> {
    let ln_patches = |halvings: i32| plain.ln_size - f64::from(halvings) * LN_2;
    // More patches never need more random codewords, so if the most save nothing, none do.
    let ln_fewest = plain.coverage.ln_size(space, ln_cap(space, ln_patches(1)));
    if ln_fewest > plain.ln_size - LEAST_SAVING {
        return None;
    }
    let best = |coverage: &Coverage| {
        let totals = (1..=HALVINGS).map(ln_patches).map(|ln_a| ln_total(space, coverage, ln_a));
        totals.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let (first, ln_cap) = best(&plain.coverage)?;
    // Under the cap the likeliest weights matter less, so another law of codewords is better.
    let refitted = window.and_then(|window| achievability::fit(space, window, ln_cap));
    let second = refitted.and_then(|code| best(&code.coverage));
    Some(second.map_or(first, |second| first.min(second.0)))
}

fn ln_cap(space: &Space, ln_patches: f64) -> f64 {
    space.ln_epsilon - ln_patches
}

/// ln(M + ⌊a⌋) for an a near e^`ln_patches`, and the cap that goes with it.
fn ln_total(space: &Space, coverage: &Coverage, ln_patches: f64) -> (f64, f64) {
    /// An a this far above a whole number costs no further codeword.
    const FREE: f64 = 0.999;
    let whole = ln_patches.exp().floor();
    let (ln_paid, ln_allowed) = if whole.is_finite() {
        (whole.ln(), (whole + FREE).ln())
    } else {
        (ln_patches, ln_patches)
    };
    let ln_cap = ln_cap(space, ln_allowed);
    (ln_sum([coverage.ln_size(space, ln_cap), ln_paid]) + space.rounding, ln_cap)
}
