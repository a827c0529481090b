//! The kinds of figure. Each is one file, with its parameters and its recipe, and one entry in [`Kind::ALL`].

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
mod heatmap;
mod panels;
mod plot;
mod rate_distortion_curves;
mod rate_vs_blocklength;
mod real_codes;
mod sweep;
mod value;

use crate::Kind;

impl Kind {
    /// Every kind that computes series of its own: the tutorial's in their order, and then the general ones.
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
        real_codes::KIND,
        sweep::KIND,
        heatmap::KIND,
    ];

    /// The kind of a config's `[value.NAME]`, which has [results](crate::Figure::results) and no picture.
    pub const VALUE: Self = value::KIND;

    /// [`Self::ALL`], then `panels` and `plot`, which draw only what their edits give them.
    pub fn every() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.iter().copied().chain([panels::KIND, plot::KIND])
    }

    /// The kind of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::every().find(|kind| kind.name() == name)
    }
}
