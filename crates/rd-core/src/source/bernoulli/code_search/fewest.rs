//! A search for the fewest codewords that cover mass 1 − ε.
//!
//! It starts from nothing and from good linear codes, fills each start greedily and prunes it. The
//! smallest result then loses one codeword at a time, for as long as moving the others makes up
//! for it.

use fastrand::Rng;

use super::cover::{Cover, Task};
use super::linear::ParityCheck;
use super::words;
use crate::progress;

/// The words that the last stage may visit: so many for each word of the block, up to a limit that
/// takes about 50 ms.
const WORK_PER_WORD: usize = 4000;
const MAX_WORK: usize = 30_000_000;
/// A flip is made even if it loses up to this share more than it gains, to get out of a dead end.
const TOLERATED_LOSS: f64 = 0.25;
/// In a code of up to this many words, one flip in each round is made whatever it loses. A larger
/// code takes too long to recover.
const LARGEST_SHAKEN: u32 = 16;
/// The codeword to drop is the least useful of this many.
const DROP_CANDIDATES: usize = 32;
/// A linear code is no use as a start if its balls hold less than one word in this many.
const MAX_SPARSENESS: usize = 2;
/// The cost of an uncovered word to a linear code. A covered one costs its distance, to break ties.
const MISS: u32 = 1000;
/// The last start has one random word for this many of the best code.
const SCATTERED_ONE_IN: usize = 8;

/// The codewords, with the rarer symbol as 1. The search stops early at `enough` words.
pub(crate) fn search(task: &Task, enough: usize) -> Vec<usize> {
    let Task { n, radius, .. } = *task;
    if radius == 0 || enough == 1 {
        // The converse is exact here, and the likeliest words meet it.
        let likeliest = words::lightest(n, enough);
        if Cover::new(task, likeliest.iter().map(|&word| word as u32)).suffices() {
            return likeliest;
        }
    }
    let mut best = completed(Cover::new(task, []), usize::MAX);
    // A linear code of as many words may prune to fewer, and one of half as many may fill to fewer.
    let bits = best.codewords.len().next_power_of_two().ilog2() as usize;
    for bits in (bits.saturating_sub(2).max(1)..=bits).rev() {
        let (size, checks) = (best.codewords.len(), n - bits);
        if size <= enough || 1 << checks > MAX_SPARSENESS * task.volume() {
            break;
        }
        let missed =
            |distance: u8| if usize::from(distance) > radius { MISS } else { u32::from(distance) };
        let linear = ParityCheck::search(n, checks, missed).codewords();
        let other = completed(Cover::new(task, linear.into_iter().map(|word| word as u32)), size);
        if other.suffices() && other.codewords.len() < size {
            best = other;
        }
    }
    let size = best.codewords.len();
    let mut codewords = shrink(best, enough);
    if codewords.len() == size && size > enough {
        // No single flip improves a regular code. A few words placed at random break the pattern.
        let mut rng = Rng::with_seed(0);
        let scattered = (0..size.div_ceil(SCATTERED_ONE_IN)).map(|_| rng.u32(0..1 << n));
        let other = shrink(completed(Cover::new(task, scattered), usize::MAX), enough);
        codewords = std::cmp::min_by_key(codewords, other, Vec::len);
    }
    codewords.into_iter().map(|word| word as usize).collect()
}

fn completed(mut cover: Cover, limit: usize) -> Cover {
    cover.fill_greedily(limit);
    if cover.suffices() {
        prune(&mut cover);
    }
    cover
}

/// Drops each codeword that the code can do without, the least useful first.
fn prune(cover: &mut Cover) {
    let mut losses: Vec<(f64, usize)> =
        cover.codewords.iter().map(|&word| cover.loss(word)).zip(0..).collect();
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    cover.codewords = losses.iter().map(|&(_, index)| cover.codewords[index]).collect();
    for index in (0..losses.len()).rev() {
        let codeword = cover.remove(index);
        if !cover.suffices() {
            cover.add(codeword);
        }
    }
}

/// The smallest sufficient code that is met while dropping codewords and flipping bits of the rest.
fn shrink(mut cover: Cover, enough: usize) -> Vec<u32> {
    let Task { n, .. } = *cover.task;
    let (mut rng, mut best) = (Rng::with_seed(0), cover.codewords.clone());
    let (mut work, budget) = (0, (WORK_PER_WORD << n).min(MAX_WORK));
    while best.len() > enough && work < budget {
        let size = cover.codewords.len() as u32;
        if cover.suffices() {
            progress::step();
            best.clone_from(&cover.codewords);
            let tried = (0..DROP_CANDIDATES).map(|_| rng.u32(0..size) as usize);
            let losses = tried.map(|index| (cover.loss(cover.codewords[index]), index));
            let (_, index) = losses.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            cover.remove(index);
            work += DROP_CANDIDATES * cover.task.volume() + best.len() / 8;
            continue;
        }
        let (index, bit) = (rng.u32(0..size) as usize, rng.u32(0..n as u32));
        let (gain, loss, visited) = cover.effect_of_flip(cover.codewords[index], bit);
        let is_forced = size <= LARGEST_SHAKEN && rng.u32(0..size * n as u32) == 0;
        if is_forced || loss <= gain * (1.0 + TOLERATED_LOSS * rng.f64()) {
            cover.flip(index, bit);
            work += visited;
        }
        work += visited + n;
    }
    best
}
