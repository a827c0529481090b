//! A Gaussian source of variance 1 over the Gaussian channel.

use std::f64::consts::LN_2;

use statrs::function::gamma::ln_gamma;

use super::angle;
use super::cells::{Cell, Cells, Pairs};
use super::coded::{Coder, Grain, Noise, best_law};
use super::transmission::{Scheme, Transmission, rounding};
use crate::lemmas::Class;
use crate::numeric::concave::{along_chords, evenly, ln_chord_integral};
use crate::numeric::log_space::{Chance, LN_ZERO, ln_sum};
use crate::numeric::noncentral::NoncentralChiSquared;
use crate::numeric::sphere::Spheres;
use crate::progress;

/// A function that is slow to evaluate is known at the ends of this many pieces of its range.
const PIECES: usize = 512;
/// Each piece is then cut into this many cells. A cell counts at its worse end, which costs a few
/// thousandths of ε.
const CUTS: usize = 64;
/// The shells of the source's norm for a random code.
const FINE_SHELLS: usize = 8192;
const COARSE_SHELLS: usize = 256;

pub(super) struct Samples {
    spheres: Spheres,
    /// ln of the radius √(nD) within which a block must be reproduced.
    ln_radius: f64,
    snr: f64,
    uses: usize,
}

/// How a random reproduction is drawn. Each law has a norm as its parameter.
#[derive(Clone, Copy)]
pub(super) enum Law {
    /// Uniformly on the sphere of that radius. It reaches only the words of about its own norm.
    Sphere,
    /// With independent Gaussian samples, and that root mean square norm. It reaches every word.
    Independent,
}

impl Samples {
    pub(super) fn new(n: usize, ln_distortion: f64, snr: f64, uses: usize) -> Self {
        let spheres = Spheres::new(n);
        Self { ln_radius: (spheres.n.ln() + ln_distortion) / 2.0, spheres, snr, uses }
    }

    /// The radius, rounded down.
    fn radius(&self) -> f64 {
        let error = 4.0 * f64::EPSILON * (2.0 + self.spheres.n.ln() + self.ln_radius.abs());
        (self.ln_radius - error).exp()
    }

    /// The norms of a block, except for a mass of e^(−`depth`) on each side.
    fn norms(&self, depth: f64) -> (f64, f64) {
        (self.spheres.quantile(Chance::Against(-depth)), self.spheres.quantile(Chance::Of(-depth)))
    }

    fn ln_outside(&self, (inner, outer): (f64, f64)) -> f64 {
        ln_sum([self.spheres.beyond(inner).complement().ln(), self.spheres.beyond(outer).ln()])
    }

    pub(super) fn coder(&self, depth: f64) -> Coder {
        let (cells, ln_rest) = angle::cells(self.uses, self.snr, depth, self.rounding());
        Coder { noise: Noise::Distances(cells), ln_rest, depth, rounding: self.rounding() }
    }

    /// Shells of the norm, each with the least probability that a reproduction covers a word in it.
    pub(super) fn classes(&self, law: Law, norm: f64, depth: f64, grain: Grain) -> Vec<Class> {
        /// The shells between two evaluations of the independent law.
        const RUN: usize = 8;
        let shells = if grain == Grain::Fine { FINE_SHELLS } else { COARSE_SHELLS };
        let (range, radius) = (self.norms(depth), self.radius());
        // Words of small norm seldom fail, so a few shells are enough for them.
        let (split, few) = (range.0 + 0.4 * (range.1 - range.0), shells / 16);
        let mut edges = evenly((range.0, split), few);
        edges.extend(&evenly((split, range.1), shells - few)[1..]);
        let ln_shares: Vec<f64> = match law {
            Law::Sphere => edges.iter().map(|&r| self.spheres.ln_cap(r, norm, radius)).collect(),
            Law::Independent => {
                let scale = self.spheres.n / (norm * norm);
                let ln_share = |&r: &f64| {
                    progress::step();
                    let distance = NoncentralChiSquared::new(self.spheres.n, scale * r * r);
                    distance.ln_at_most(scale * radius * radius)
                };
                // A Gaussian density summed over a ball is log-concave in the ball's centre.
                along_chords(&edges.iter().step_by(RUN).map(ln_share).collect::<Vec<_>>(), RUN)
            }
        };
        // Either share rises and then falls with the norm, so it is least at an end of a shell.
        let class = |(ends, shares): (&[f64], &[f64])| Class {
            ln_mass: self.spheres.ln_mass(ends[0], ends[1]).1,
            covered: Chance::Of(shares[0].min(shares[1]).min(0.0) - self.rounding()),
        };
        let rest = Class { ln_mass: self.ln_outside(range), covered: Chance::NEVER };
        edges.windows(2).zip(ln_shares.windows(2)).map(class).chain([rest]).collect()
    }

    fn ln_coded(&self, scheme: Scheme, depth: f64) -> f64 {
        let (coder, radius, (inner, outer)) = (self.coder(depth), self.radius(), self.norms(depth));
        let at = |law: Law, norm: f64, grain: Grain| {
            coder.ln_failure(scheme, &self.classes(law, norm, depth, grain), grain)
        };
        let centre = self.spheres.n.sqrt();
        let suited = |r: f64| ((r - radius).max(0.0) * (r + radius)).sqrt().max(0.02 * centre);
        let search = |law: Law, most: f64| {
            let range = (suited(centre - 1.0), most);
            (law, best_law(|norm| at(law, norm, Grain::Coarse), suited(centre), range))
        };
        let mut best = search(Law::Sphere, suited(outer));
        if radius < outer - inner {
            let other = search(Law::Independent, outer);
            best = if other.1.1 < best.1.1 { other } else { best };
        }
        at(best.0, best.1.0, Grain::Fine)
    }

    /// The block is scaled to the energy of all the uses and sent in the first n of them. The
    /// decoder multiplies what it receives by a constant.
    fn ln_uncoded(&self, depth: f64) -> f64 {
        /// Energy is spent only until the noise is this share of the distortion allowed.
        const LEAST_NOISE: f64 = 1e-3;
        /// An error whose mean is this many deviations outside the ball is taken to be outside.
        const HOPELESS: f64 = 8.0;
        let (n, radius, range) = (self.spheres.n, self.radius(), self.norms(depth));
        let snr = (self.snr * self.uses as f64 / n).min(n / (LEAST_NOISE * radius * radius));
        let gain = snr.sqrt() / (1.0 + snr);
        // Minus ln of the probability of success is convex in the norm, and so is under its chords.
        let ln_hazard = |r: f64| {
            progress::step();
            let (offset, reach) = (r / gain - (n * snr).sqrt(), radius / gain);
            if offset.abs() > reach + HOPELESS {
                return f64::INFINITY;
            }
            let ln_tail = NoncentralChiSquared::new(n, offset * offset).ln_above(reach * reach);
            Chance::Of((ln_tail + self.rounding()).min(0.0)).ln_hazard()
        };
        let knots: Vec<f64> = evenly(range, PIECES).into_iter().map(ln_hazard).collect();
        let edges = evenly(range, PIECES * CUTS);
        let failure = |(cell, ends): (usize, &[f64])| {
            let (piece, cut) = (cell / CUTS, cell % CUTS);
            let (first, second) = (knots[piece], knots[piece + 1]);
            let steps = if first > second { CUTS - cut } else { cut + 1 };
            let (weight, ratio) = (steps as f64 / CUTS as f64, (-(first - second).abs()).exp());
            let ln_hazard = first.max(second) + (weight + (1.0 - weight) * ratio).ln();
            // `min` passes over the NaN of two infinite ends.
            self.spheres.ln_mass(ends[0], ends[1]).1 + ln_of_hazard(ln_hazard).min(0.0)
        };
        let failures = edges.windows(2).enumerate().map(failure);
        ln_sum(failures.chain([self.ln_outside(range)])) + 3.0 * self.rounding()
    }

    /// A shell's volume is in units of a ball's, and is taken as if the density were that at its
    /// inner edge.
    fn source_cells(&self, depth: f64) -> Cells {
        let n = self.spheres.n;
        let ln_constant = ln_gamma(n / 2.0 + 1.0) - n * (self.ln_radius - LN_2 / 2.0);
        Cells::sorted(evenly(self.norms(depth), PIECES * CUTS).windows(2).map(|ends| {
            let ln_mass = self.spheres.ln_mass(ends[0], ends[1]).0;
            Cell { ln_mass, ln_volume: ln_mass + ends[0] * ends[0] / 2.0 + ln_constant }
        }))
    }

    /// Cells of the information density, each taken at its greatest. One more use lets every input
    /// have the same energy, and the density is then a function of one noncentral χ².
    fn channel_cells(&self, depth: f64) -> Cells {
        let uses = self.uses as f64 + 1.0;
        let snr = self.snr * self.uses as f64 / uses;
        let law = NoncentralChiSquared::new(uses, uses / snr);
        let information = |x: f64| uses / 2.0 * (1.0 + snr.ln_1p()) - snr * x / (2.0 + 2.0 * snr);
        let range = law.likely(depth);
        let ln_density = |x: f64| {
            progress::step();
            law.ln_density_below(x)
        };
        let knots: Vec<f64> = evenly(range, PIECES).into_iter().map(ln_density).collect();
        let (edges, ln_densities) = (evenly(range, PIECES * CUTS), along_chords(&knots, CUTS));
        Cells::sorted(edges.windows(2).zip(ln_densities.windows(2)).map(|(ends, ln_densities)| {
            let ln_mass = ln_chord_integral(ends[1] - ends[0], [ln_densities[0], ln_densities[1]]);
            Cell { ln_mass, ln_volume: ln_mass - information(ends[0]) }
        }))
    }
}

/// ln(1 − e^(−h)), given ln h.
fn ln_of_hazard(ln_hazard: f64) -> f64 {
    if ln_hazard < -40.0 { ln_hazard } else { (-(-ln_hazard.exp()).exp_m1()).ln() }
}

impl Transmission for Samples {
    fn ln_guess(&self) -> f64 {
        if self.ln_radius == LN_ZERO { 0.0 } else { self.spheres.beyond(self.radius()).ln() }
    }

    fn rounding(&self) -> f64 {
        let (n, energy) = (self.spheres.n, (self.uses as f64 + 1.0) * (1.0 + self.snr.recip()));
        let source = n * (2.0 + n.ln() + 2.0 * self.ln_radius.abs().min(1000.0));
        rounding(source + energy * (2.0 + energy.ln() + self.snr.ln_1p()))
    }

    fn ln_converse(&self, depth: f64) -> f64 {
        if self.ln_radius == LN_ZERO {
            return 0.0;
        }
        let (source, channel) = (self.source_cells(depth), self.channel_cells(depth));
        Pairs(&source, &channel).ln_left_out(0.0, self.rounding())
    }

    fn ln_failure(&self, scheme: Scheme, depth: f64) -> Option<f64> {
        match scheme {
            Scheme::Uncoded if (self.uses as f64) < self.spheres.n => None,
            _ if self.ln_radius == LN_ZERO => Some(0.0),
            Scheme::Uncoded => Some(self.ln_uncoded(depth)),
            coded => Some(self.ln_coded(coded, depth)),
        }
    }
}
