//! Codes that need no search, and the cases in which they are known to be the best.

use std::f64::consts::LN_2;

use num_bigint::BigUint;

use super::methods::{LIST, LOSSLESS, PART_OF_PERFECT_CODES, PERFECT_CODES};
use super::space::Space;
use super::{Block, Bound, classical, perfect};
use crate::source::bernoulli::exact::{self, ExactMasses};

/// A code of up to this many bits is counted in whole numbers.
const MOST_BITS_COUNTED: usize = 1024;

/// M* at radius 0: the number of likeliest words of mass 1 − ε. The two ends are equal unless the
/// block is too long for whole numbers, and then differ by the allowance for rounding.
pub(super) fn lossless(block: &Block, space: &Space) -> [Bound; 2] {
    if let Some(masses) = ExactMasses::new(block.source, block.n, block.epsilon) {
        return [Bound::whole(block.n, exact::log2(&masses.likeliest_words()), LOSSLESS.text()); 2];
    }
    let [at_least, at_most] = [1.0, -1.0].map(|side| {
        let margin = side * space.rounding;
        let ln_words = classical::ln_likeliest_words(space, space.ln_epsilon + 2.0 * margin);
        Bound::new(block.n, ln_words - 3.0 * margin, LOSSLESS.text())
    });
    [at_least, at_most.or_less(Bound::whole(block.n, block.n as f64, LOSSLESS.text()))]
}

/// Whether the likeliest word, which is the best single codeword, is enough. None for a tie with ε
/// in a block too long for whole numbers.
pub(super) fn one_codeword_suffices(block: &Block, space: &Space) -> Option<bool> {
    let ln_excess = space.ln_above(space.radius) - space.ln_epsilon;
    if ln_excess.abs() > 2.0 * space.rounding {
        return Some(ln_excess < 0.0);
    }
    Some(ExactMasses::new(block.source, block.n, block.epsilon)?.suffices_up_to(block.radius))
}

/// Perfect codes, a list, and the likeliest part of perfect codes, for a radius from 1 to n − 1.
pub(super) fn codes(block: &Block, space: &Space) -> [Bound; 3] {
    let Block { n, radius, .. } = *block;
    // It is enough to cover the words up to this weight.
    let heaviest = space.quantile(space.ln_epsilon - 2.0 * space.rounding);
    let ln_words_up_to = |weight: usize| space.ln_words_below(weight + 1) + 3.0 * space.rounding;

    // A word is within the radius of the word that lacks r of its ones.
    let ln_list = ln_words_up_to(heaviest.saturating_sub(radius));
    let list = Bound::rounded_down(n, ln_list, LIST.text());

    // Only codewords within the radius of a wanted word are needed. The shifts of a linear code
    // share those out, so one shift has no more than its share.
    let saved = perfect::bits_saved(n, radius);
    let ln_share = ln_words_up_to(heaviest + radius) - saved as f64 * LN_2;
    let part = Bound::rounded_down(n, ln_share, PART_OF_PERFECT_CODES.text());

    [without_rarest_codewords(block, space, n - saved), list, part]
}

/// A code of 2^`bits` words that covers everything can spare its ⌊εM⌋ least used codewords.
fn without_rarest_codewords(block: &Block, space: &Space, bits: usize) -> Bound {
    let log2_size = if bits <= MOST_BITS_COUNTED {
        let all = BigUint::from(1_u8) << bits;
        exact::log2(&(&all - exact::share_of(block.epsilon, &all)))
    } else {
        bits as f64 + (block.epsilon.complement().log2() + space.rounding).min(0.0)
    };
    Bound::whole(block.n, log2_size, PERFECT_CODES.text())
}
