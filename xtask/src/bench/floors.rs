//! The speeds below which rdfig must not fall. Each is a ratio of times taken side by side.

use std::ops::RangeInclusive;

use crate::Result;

pub(super) struct Floor {
    ratio: f64,
    allowed: RangeInclusive<f64>,
    /// Words that follow the ratio.
    meaning: &'static str,
}

impl Floor {
    pub(super) fn pdf(ratio: f64) -> Self {
        let meaning = "times as fast as the other build, for PDF; the floor is 1";
        Self { ratio, allowed: 1.0..=f64::INFINITY, meaning }
    }

    pub(super) fn three_formats(ratio: f64) -> Self {
        let meaning = "times as fast as the scripts, for PDF, SVG and PNG; the floor is 70";
        Self { ratio, allowed: 70.0..=f64::INFINITY, meaning }
    }

    pub(super) fn first_build(ratio: f64) -> Self {
        let meaning = "times as long as the other checkout's first build; the limit is 1.4";
        Self { ratio, allowed: 0.0..=1.4, meaning }
    }

    fn is_met(&self) -> bool {
        self.allowed.contains(&self.ratio)
    }
}

/// Prints each floor, and fails if any is missed.
pub(super) fn judge(floors: &[Floor]) -> Result {
    println!("\n{} of the 3 floors were measured", floors.len());
    for floor in floors {
        let verdict = if floor.is_met() { "met" } else { "MISSED" };
        println!("  {verdict:6} {:6.2} {}", floor.ratio, floor.meaning);
    }
    if floors.iter().all(Floor::is_met) { Ok(()) } else { Err("a floor was missed".into()) }
}
