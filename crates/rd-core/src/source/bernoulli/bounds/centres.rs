//! The codeword weights that the searches try.

use super::space::Space;
use crate::numeric::log_space::ln_sum;

/// The searches take time in the cube of this. Beyond it, centres are skipped.
const MAX_CENTRES: usize = 192;
/// The range is widened on each side by this many weights, and this part of B's spread.
const MARGIN: usize = 3;
const MARGIN_PARTS: f64 = 4.0;
/// B's spread and the whole range each get this many steps. Halfway between two centres, B is then
/// within 0.2% of its peak.
const STEPS: usize = 8;

/// A codeword weight t with share 1, or a fixed mixture of weights that is tried as one.
pub(super) type Centre = Vec<(usize, f64)>;

pub(super) struct Centres {
    pub(super) all: Vec<Centre>,
    /// Whether each belongs to a sparser choice, which leaves no weight much worse covered.
    pub(super) is_sparse: Vec<bool>,
}

impl Centres {
    /// The centres that suit these groups of source weights, which run from `first` to `last`.
    pub(super) fn new(space: &Space, groups: &[Vec<usize>], first: usize, last: usize) -> Self {
        let ends = [first, last].map(|k| space.best_centre(k).0);
        let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let spread = spread(space, (low + high) / 2);
        let margin = MARGIN + (spread / MARGIN_PARTS) as usize;
        let (low, high, spread) =
            (low.saturating_sub(margin), (high + margin).min(space.n), spread as usize);
        // A ball favours one parity of k + t, so centres are taken in adjacent pairs.
        let stride =
            (spread.min(high - low) / STEPS).max(2 * (high - low).div_ceil(MAX_CENTRES)).max(2);
        let largest_group = groups.iter().map(Vec::len).max().unwrap_or(1);
        if 2 * space.radius < space.n && (stride > spread.max(2) || largest_group > spread.max(1)) {
            // The balls are so narrow that single centres would leave gaps.
            let all = groups.iter().map(|group| mixture(space, group, spread)).collect();
            return Self { all, is_sparse: vec![true; groups.len()] };
        }
        let sparse_stride = (spread / stride).max(1) * stride;
        let is_taken = |t: usize, stride: usize| (t - low) % stride < 2 || t + 2 > high;
        let taken = (low..=high).filter(|&t| is_taken(t, stride));
        let (all, is_sparse) = taken.map(|t| (vec![(t, 1.0)], is_taken(t, sparse_stride))).unzip();
        Self { all, is_sparse }
    }
}

/// The standard deviation in t of B(k, t), about its peak at `t`.
fn spread(space: &Space, t: usize) -> f64 {
    let (n, radius) = (space.n as f64, space.radius as f64);
    let (share, ones) = (radius / n, t as f64 / n);
    let deviation =
        (4.0 * radius * (1.0 - share) * ones * (1.0 - ones)).sqrt() / (1.0 - 2.0 * share);
    if share < 0.5 { deviation.min(n) } else { 0.0 }
}

/// The mixture that covers a group evenly: each weight's best centre, as often as it is needed.
fn mixture(space: &Space, group: &[usize], spread: usize) -> Centre {
    // Members are 2 apart, so these are about a spread apart.
    let step = (spread / 2).clamp(1, group.len());
    let best: Vec<_> =
        group.iter().skip(step / 2).step_by(step).map(|&k| space.best_centre(k)).collect();
    let ln_total = ln_sum(best.iter().map(|&(_, ln_covered)| -ln_covered));
    best.into_iter().map(|(t, ln_covered)| (t, (-ln_covered - ln_total).exp())).collect()
}
