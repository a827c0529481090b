//! Classes of nearly the same b, taken together, so that millions of them need little memory.

use super::{Class, Margin};
use crate::Side;
use crate::numeric::log_space::{Chance, LN_ZERO, Total};

/// The width of a bin in ln b, which is about the most that a bound loses in ln M.
const WIDTH: f64 = 0.002;

pub(crate) struct Bins {
    side: Side,
    ln_lowest: f64,
    bins: Vec<Option<Bin>>,
    added: usize,
}

struct Bin {
    mass: Total,
    /// The greatest b of its classes for a converse, or the least for a code, and ln of its hazard.
    worst: (Chance, f64),
}

impl Bins {
    /// The bins are narrow within `reach` of this ln b. One at each end takes all that lies beyond.
    pub(crate) fn new(side: Side, ln_middle: f64, reach: f64) -> Self {
        let bins = (0..=(2.0 * reach / WIDTH) as usize).map(|_| None).collect();
        Self { side, ln_lowest: ln_middle - reach, bins, added: 0 }
    }

    pub(crate) fn add(&mut self, Class { ln_mass, covered }: Class) {
        if ln_mass == LN_ZERO {
            return;
        }
        // The hazard rises with b, and unlike ln b it tells apart values near 1.
        let ln_hazard = covered.ln_hazard();
        let place = (((ln_hazard - self.ln_lowest) / WIDTH) as usize).min(self.bins.len() - 1);
        let bin =
            self.bins[place].get_or_insert(Bin { mass: Total::new(), worst: (covered, ln_hazard) });
        bin.mass.add(ln_mass);
        if (ln_hazard > bin.worst.1) == (self.side == Side::Converse) {
            bin.worst = (covered, ln_hazard);
        }
        self.added += 1;
    }

    /// A class for each bin, and the margin that also covers the rounding of their masses.
    pub(crate) fn finish(self, margin: Margin) -> (Vec<Class>, Margin) {
        let class = |bin: Bin| Class { ln_mass: bin.mass.ln(), covered: bin.worst.0 };
        (self.bins.into_iter().flatten().map(class).collect(), margin.for_sum_of(self.added))
    }
}
