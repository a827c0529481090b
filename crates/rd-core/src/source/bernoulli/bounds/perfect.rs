//! Perfect codes side by side, which cover every word.
//!
//! Cut the block into parts and code each with its own perfect code. The radii add, and so do the
//! bits that are saved.
//!
//! | code | length | radius | bits saved |
//! |---|---|---|---|
//! | Hamming, of order m ≥ 1 | 2ᵐ − 1 | 1 | m |
//! | Golay | 23 | 3 | 11 |
//! | repetition | 2t + 1 | t | 2t |

pub(super) const GOLAY_LENGTH: usize = 23;
const GOLAY_RADIUS: usize = 3;
pub(super) const GOLAY_SAVES: usize = 11;
/// Each further part wastes a factor of about e in overlap. With more Golay or Hamming codes than
/// these, a random code is smaller at any ε.
pub(super) const MAX_GOLAY_PARTS: usize = 4;
pub(super) const MAX_HAMMING_PARTS: usize = 10;

/// The most bits that such a code saves on a block, for a radius from 1 to n − 1. It is at least
/// the radius, so this is never worse than sending all but r bits.
pub(super) fn bits_saved(n: usize, radius: usize) -> usize {
    if n <= 2 * radius {
        // Every word is this near to all zeros or to all ones.
        return n - 1;
    }
    let mut most = 0;
    for golays in 0..=MAX_GOLAY_PARTS.min(radius / GOLAY_RADIUS) {
        let spare_radius = radius - golays * GOLAY_RADIUS;
        for hammings in 0..=MAX_HAMMING_PARTS.min(spare_radius) {
            // One long repetition code takes the rest of the radius.
            let t = spare_radius - hammings;
            let taken = golays * GOLAY_LENGTH + if t > 0 { 2 * t + 1 } else { 0 };
            if n >= taken + hammings {
                most = most.max(golays * GOLAY_SAVES + 2 * t + hamming_saves(n - taken, hammings));
            }
        }
    }
    most
}

/// The bits saved by `parts` Hamming codes within `length` bits, whose orders differ by at most 1.
pub(super) fn hamming_saves(length: usize, parts: usize) -> usize {
    let Some(each) = length.checked_div(parts) else { return 0 };
    let order = (each + 1).ilog2() as usize;
    let raised = (length - parts * ((1 << order) - 1)) >> order;
    parts * order + raised
}
