//! The range of a key's slider. Any other value that the key allows can be typed.

use rd_plot::{Domain, Key};
use serde::Serialize;

/// A key whose values go no higher than this gets a linear slider.
const MODEST: f64 = 100.0;
/// Such a slider goes this far at least. Inches and points are seldom more.
const FIRST_STRETCH: f64 = 20.0;
/// A logarithmic slider reaches this many times beyond the values that it starts with.
const LOG_REACH: f64 = 20.0;
const EPSILONS: (f64, f64) = (1e-6, 0.99);

/// The fields are explained in `page/types.d.ts`.
#[derive(Serialize)]
pub(super) struct Slider {
    least: f64,
    most: f64,
    log: bool,
    whole: bool,
    own: Option<(f64, f64)>,
}

impl Slider {
    /// None for a key that takes no numbers. The slider reaches each of `values`. `own` is the
    /// range that the figure's source gives the key, if it gives one.
    pub(super) fn new(key: &Key, values: &[f64], own: Option<(f64, f64)>) -> Option<Self> {
        let (least, most, whole) = match key.domain() {
            Domain::Number(least, most) => (least, most, false),
            Domain::Whole(least, most) => (least as f64, most as f64, true),
            _ => return None,
        };
        let allowed = || values.iter().copied().filter(|value| (least..=most).contains(value));
        let low = allowed().reduce(f64::min).or(own.map(|own| own.0)).unwrap_or(least.max(0.0));
        let high = allowed().fold(low, f64::max);
        let (from, to, log) = match own {
            Some((from, to)) => (from.min(low), to.max(high), false),
            None if key.name() == "epsilon" => (EPSILONS.0.min(low), EPSILONS.1.max(high), true),
            None if least >= -MODEST && most <= MODEST => {
                (least, (2.0 * high).max(FIRST_STRETCH), false)
            }
            None if least > 0.0 => (low / LOG_REACH, high * LOG_REACH, true),
            None => ((2.0 * low).min(0.0), (2.0 * high).max(0.5), false),
        };
        let (from, to) = if whole { (from.floor(), to.ceil()) } else { (from, to) };
        Some(Self { least: from.max(least), most: to.min(most), log, whole, own })
    }
}
