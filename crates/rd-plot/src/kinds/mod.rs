//! The kinds of figure. Each is one file, with its keys and its chart, and one entry in [`Kind::ALL`].

mod ba_convergence;
mod ba_vs_closedform;
mod binary_entropy;
mod bound_gap;
mod clt_histogram;
mod codebook_example;
mod comprehensive_comparison;
mod dispersion_curves;
mod dtilted_info;
mod finite_blocklength;
mod rate_distortion_curves;
mod rate_vs_blocklength;

mod common;
mod lengths;
mod model;
mod review;

use crate::parameters::Parameters;
use crate::{Error, Key, Problem};
use rd_chart::chart::Chart;
use review::Review;

/// A kind of figure: what it shows, and the keys that vary it.
#[derive(Debug, Clone, Copy)]
pub struct Kind {
    name: &'static str,
    summary: &'static str,
    full_width: bool,
    keys: fn() -> Vec<Key>,
    /// Checks of keys against each other.
    review: fn(&mut Review) -> Result<(), Error>,
    chart: fn(&Parameters) -> Result<Chart, Error>,
}

impl Kind {
    /// Every kind, in the order of the tutorial.
    pub const ALL: &[Self] = &[
        binary_entropy::KIND,
        rate_distortion_curves::KIND,
        ba_convergence::KIND,
        ba_vs_closedform::KIND,
        codebook_example::KIND,
        rate_vs_blocklength::KIND,
        dtilted_info::KIND,
        dispersion_curves::KIND,
        clt_histogram::KIND,
        finite_blocklength::KIND,
        comprehensive_comparison::KIND,
        bound_gap::KIND,
    ];

    /// The kind of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name == name)
    }

    /// Its name in a config.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it shows, in a few plain words.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Its own keys. It also takes [`Figure::common_keys`](crate::Figure::common_keys).
    pub fn keys(self) -> Vec<Key> {
        (self.keys)()
    }

    pub(crate) fn is_full_width(self) -> bool {
        self.full_width
    }

    /// The warnings, or else the errors.
    pub(crate) fn review(self, parameters: &Parameters) -> Result<Vec<Problem>, Vec<Problem>> {
        Review::run(parameters, self.review)
    }

    pub(crate) fn chart(self, parameters: &Parameters) -> Result<Chart, Error> {
        (self.chart)(parameters)
    }
}
