//! The bounds of V. Kostina and S. Verdú (2012), summed in log space.

use rayon::prelude::*;

use super::Weights;
use super::coverage::Coverage;
use super::independent::covered_at_least;
use super::random_code::{Law, RandomCode};
use super::space::{NEGLIGIBLE, Space};
use crate::lemmas::Class;
use crate::numeric::log_space::{Chance, ln_difference, ln_sum};
use crate::numeric::tails::{Binomial, LogConcave};
use crate::{Block, Side};

/// ε as the converse must take it: a little larger.
fn ln_safe_epsilon(space: &Space) -> f64 {
    space.margin().ln_safe_epsilon(Side::Converse)
}

/// ln M, from the likeliest words of mass 1 − ε.
pub(super) fn converse(space: &Space) -> f64 {
    ln_likeliest_words(space, ln_safe_epsilon(space)) - space.ln_volume() - 3.0 * space.rounding
}

/// ln of the number of likeliest words that leave out mass e^`ln_epsilon`, the last in part.
pub(super) fn ln_likeliest_words(space: &Space, ln_epsilon: f64) -> f64 {
    let (weight, last) = (space.weight(), space.quantile(ln_epsilon));
    let part = ln_difference(weight.at_least(last).ln(), ln_epsilon) - weight.ln_word(last);
    ln_sum([space.ln_words_below(last), part])
}

/// The u that proves [`converse`]: it levels each word's probability down to that of the last
/// word counted.
pub(super) fn converse_weights(space: &Space) -> Weights {
    let (weight, last) = (space.weight(), space.quantile(ln_safe_epsilon(space)));
    let ln_u = |k: usize| (weight.ln_word(last) - weight.ln_word(k)).min(0.0);
    weight
        .support()
        .filter(|&k| weight.ln_mass(k) + ln_u(k) > space.ln_epsilon - 2.0 * NEGLIGIBLE)
        .map(|k| (k, ln_u(k).exp()))
        .filter(|&(_, u)| u > 0.0)
        .collect()
}

/// The random code of independent bits.
pub(super) fn achievability(space: &Space, distortion: f64) -> RandomCode {
    if distortion < space.p {
        code(space, ((space.p - distortion) / (1.0 - 2.0 * distortion)).min(0.5))
    } else if space.ln_above(space.radius) + 2.0 * space.rounding <= space.ln_epsilon {
        let within = Class { ln_mass: space.ln_below(space.radius + 1), covered: Chance::ALWAYS };
        let beyond = Class { ln_mass: space.ln_above(space.radius), covered: Chance::NEVER };
        let coverage = Coverage { by_weight: Vec::new(), rest: vec![within, beyond] };
        RandomCode { ln_size: 0.0, law: Law::Independent(0.0), coverage }
    } else if space.p == 0.5 {
        // All words are alike, so the fair law is the best.
        code(space, 0.5)
    } else {
        best_law(space)
    }
}

/// Scans ln q on a grid, then on ever finer ones around the best so far.
fn best_law(space: &Space) -> RandomCode {
    /// The first grid has this many steps, from q = ½ down to where a hundred codewords hold a
    /// single 1 between them.
    const FIRST_STEPS: i32 = 8;
    /// The scan ends when q is known to this share of itself.
    const FINEST_SPACING: f64 = 0.004;
    let mut spacing = (100.0 * space.n as f64).ln() / f64::from(FIRST_STEPS);
    let mut best = (estimate_ln_size(space, 0.5), 0.5);
    let mut offsets: Vec<i32> = (-FIRST_STEPS..0).collect();
    while spacing > FINEST_SPACING {
        let laws = offsets
            .par_iter()
            .map(|&i| best.1 * (f64::from(i) * spacing).exp())
            .filter(|&q| q <= 0.5);
        let tried: Vec<_> = laws.map(|q| (estimate_ln_size(space, q), q)).collect();
        best = tried.into_iter().fold(best, |best, next| if next.0 < best.0 { next } else { best });
        (spacing, offsets) = (spacing / 2.0, vec![-1, 1]);
    }
    code(space, best.1)
}

/// About the ln M of [`code`], from a sample of the weights. It is no bound, and only chooses q.
fn estimate_ln_size(space: &Space, q: f64) -> f64 {
    /// The samples over the distance in which P_k falls by a factor e at the ε quantile.
    const SAMPLES: f64 = 4.0;
    /// Away from there, the gap between samples grows by one weight in this many.
    const WIDENING: usize = 32;
    let deviation = (space.n as f64 * space.p * (1.0 - space.p)).sqrt();
    let stride = (deviation / (1.0 - 2.0 * space.ln_epsilon).sqrt() / SAMPLES) as usize;
    if stride < 2 {
        return code(space, q).ln_size;
    }
    let (edge, (mut k, last)) =
        (space.quantile(space.ln_epsilon), space.likely_weights(NEGLIGIBLE).into_inner());
    let mut classes = Vec::new();
    while k <= last {
        let width = stride + k.abs_diff(edge) / WIDENING;
        let middle = last.min(k + width / 2);
        let ln_mass = space.weight().ln_mass(middle) + (width as f64).ln();
        classes.push(Class {
            ln_mass,
            covered: covered_at_least(space, q, middle, Block::MAX_LENGTH),
        });
        k += width;
    }
    space.margin().ln_random_code(&classes)
}

/// The code whose bits are 1 with probability 0 < q ≤ ½.
fn code(space: &Space, q: f64) -> RandomCode {
    crate::progress::step();
    let likely = space.likely_weights(NEGLIGIBLE);
    // A fair codeword covers every word alike.
    let fair =
        (q == 0.5).then(|| Binomial::new(&space.factorials, space.n, q).at_most(space.radius));
    let covered =
        |k: usize| fair.unwrap_or_else(|| covered_at_least(space, q, k, Block::MAX_LENGTH));
    // b_k falls with k, so only the weights near the ε quantile are neither surely covered nor
    // surely missed. Lighter words are counted as the last one kept, heavier ones as missed.
    let middle = space
        .quantile(space.margin().ln_safe_epsilon(Side::Achievability))
        .clamp(*likely.start(), *likely.end());
    let walk = |weights: &mut dyn Iterator<Item = usize>| {
        let mut kept: Vec<(usize, Chance)> = Vec::new();
        for k in weights {
            kept.push((k, covered(k)));
            let hazards = [0, kept.len() - 1].map(|i| kept[i].1.ln_hazard());
            if (hazards[0] - hazards[1]).abs() > NEGLIGIBLE {
                break;
            }
        }
        kept
    };
    let mut by_weight = walk(&mut (*likely.start()..middle).rev());
    let lightest = middle - by_weight.len();
    let heavier = walk(&mut (middle + 1..=*likely.end()));
    let rest = vec![
        Class { ln_mass: space.ln_above(middle + heavier.len()), covered: Chance::NEVER },
        Class { ln_mass: space.ln_below(lightest), covered: covered(lightest) },
    ];
    by_weight.push((middle, covered(middle)));
    by_weight.extend(heavier);
    RandomCode::new(space, Law::Independent(q), Coverage { by_weight, rest })
}
