//! Bounds under the mean squared error, for standard Gaussian samples.
//!
//! A block's norm is independent of its direction. So its error is set by u, the squared sine of the
//! angle to the nearest codeword, whose law for one codeword and its opposite is I(u).

use std::f64::consts::LN_2;

use statrs::function::gamma::ln_gamma;

use super::scalar::Levels;
use crate::lemmas::{Class, Margin};
use crate::numeric::concave::evenly;
use crate::numeric::log_space::{Chance, LN_ZERO, ln_difference};
use crate::numeric::sphere::Spheres;
use crate::numeric::univariate::crossing;
use crate::problem::{Bound, Bracket, Method, Need, ONE_CODEWORD, Problem};
use crate::progress;

const SHANNON: Method = Method::converse("Shannon's converse");
const CAPS: Method = Method::converse("covering by caps");
const TOO_FEW: Method = Method::converse("one codeword is too few");
const RANDOM: Method = Method::achievability("random directions");
const SCALAR: Method = Method::achievability("scalar quantisers");
pub(super) const METHODS: &[Method] = &[SHANNON, CAPS, TOO_FEW, RANDOM, SCALAR, ONE_CODEWORD];

/// `ln_error` is ln(D/σ²), which is finite.
pub(super) fn bounds(problem: &Problem, ln_error: f64) -> Bracket {
    let (spheres, n) = (Spheres::new(problem.n.get()), problem.n.get());
    let rounding = Margin::new(1.0, spheres.n * (2.0 + spheres.n.ln() + ln_error.abs())).rounding;
    let (block, mut bracket) = (MeanBlock { spheres, ln_error, rounding }, Bracket::new(problem.n));
    if ln_error >= 0.0 {
        bracket.add_one_codeword();
    } else {
        bracket.add_converse(Bound::whole(n, 1.0, TOO_FEW.text()));
    }
    bracket.at_least(-block.spheres.n / 2.0 * ln_error - rounding, SHANNON.text());
    if ln_error >= 0.0 || problem.need == Need::RoughConverse {
        return bracket;
    }
    if n > 1 {
        bracket.at_least(block.ln_by_caps(), CAPS.text());
    }
    if problem.needs_achievability() {
        let ln_product = Levels::for_error(ln_error).ln_product(block.spheres.n);
        bracket.add_achievability(of_whole_size(n, ln_product, SCALAR));
        if n > 1 {
            bracket.add_achievability(of_whole_size(n, block.ln_by_directions(), RANDOM));
        }
    }
    bracket
}

/// The bound of a code whose size is a whole number, given ln of it.
fn of_whole_size(n: usize, ln_size: f64, method: Method) -> Bound {
    Bound::rounded_down(n, ln_size * (1.0 + 8.0 * f64::EPSILON), method.text())
}

struct MeanBlock {
    spheres: Spheres,
    ln_error: f64,
    rounding: f64,
}

impl MeanBlock {
    /// I(u) is u to this power, times a rising function.
    fn power(&self) -> f64 {
        (self.spheres.n - 1.0) / 2.0
    }

    /// ln I(u).
    fn ln_law(&self, ln_u: f64) -> f64 {
        /// Under e to this power, the rising function is constant to its last place.
        const LN_TINY: f64 = -600.0;
        let known = ln_u.max(LN_TINY);
        LN_2 + self.spheres.ln_acute_cap(known.exp(), -known.exp_m1())
            + self.power() * (ln_u - known)
    }

    /// With M = 2/I(x), the error is at least the integral of 1 − I(u)/I(x) up to x. On each piece
    /// of that, I is under the power of u that meets it at the upper end.
    fn ln_by_caps(&self) -> f64 {
        const PIECES: usize = 48;
        /// The pieces reach to where u · I(u) has fallen by this many nats.
        const DEPTH: f64 = 12.0;
        let power = self.power() + 1.0;
        let excess = |ln_x: f64| {
            progress::step();
            let ln_top = self.ln_law(ln_x);
            let fall = |i: usize| DEPTH * (i as f64 / PIECES as f64).powi(3);
            let piece = |i: usize| {
                let ln_u = ln_x - fall(i) / power;
                let share = if i < PIECES { -(fall(i) - fall(i + 1)).exp_m1() } else { 1.0 };
                (self.ln_law(ln_u) - ln_top + ln_u - ln_x + 4.0 * self.rounding).exp() * share
            };
            let covered = (0..=PIECES).map(piece).sum::<f64>() / power;
            self.ln_error - ln_x - (-covered).ln_1p()
        };
        let start = (self.ln_error + power.recip(), 0.1 / power);
        match crossing(excess, start, (self.ln_error, 0.0), 1e-6 / power).1 {
            0.0 => LN_ZERO,
            ln_x => LN_2 - self.ln_law(ln_x) - 2.0 * self.rounding,
        }
    }

    /// Random directions and their opposites, each with a few lengths. If the mean cosine is C, and the
    /// norm is quantised with an error Δ, the error is 1 − C²(1 − Δ/n).
    fn ln_by_directions(&self) -> f64 {
        let n = self.spheres.n;
        // The variance of the norm, which is under ½.
        let mean = (LN_2 / 2.0 + ln_gamma((n + 1.0) / 2.0) - ln_gamma(n / 2.0)).exp();
        let variance = (n - mean * mean + 4.0 * n * self.rounding).min(0.5);
        // The norm is a contraction of one Gaussian sample, and so is no harder to quantise.
        let several = [0.5_f64, 1.0, 2.0, 4.0].map(|times| self.ln_error + times.ln());
        let lengths = several.map(|ln_error| (Levels::for_error(ln_error).ln_count, ln_error));
        let choices =
            [(0.0, variance.ln())].into_iter().chain(lengths).map(|(ln_count, ln_error)| {
                let ln_share = ln_error - n.ln();
                (ln_count, ln_difference(self.ln_error, ln_share) - ln_difference(0.0, ln_share))
            });
        let rough = |it: &(f64, f64)| it.0 - self.power() * it.1;
        let best =
            choices.filter(|it| it.1.is_finite()).min_by(|a, b| rough(a).total_cmp(&rough(b)));
        best.map_or(f64::INFINITY, |(ln_count, ln_sine)| {
            let ln_pairs = self.ln_pairs(ln_sine);
            let pairs = Bound::new(1, ln_pairs, "").log2_codewords() * LN_2;
            ln_count + LN_2 + pairs
        })
    }

    /// ln of the number of pairs for which 1 − C² is e^`ln_sine`. 1 − C is the integral over 1 − cos θ
    /// of the probability that no pair is within θ, which is a sum of the random-coding lemma's form.
    fn ln_pairs(&self, ln_sine: f64) -> f64 {
        /// A cell counts at its worse end, which costs 0.004 bit.
        const CELLS: usize = 4000;
        /// In nats of I: from nearly no pair within the angle, to nearly always one.
        const RANGE: (f64, f64) = (-12.0, 8.0);
        progress::step();
        let ln_gap = |ln_u: f64| ln_u - (-ln_u.exp_m1()).sqrt().ln_1p();
        let (first, last) =
            (ln_sine + RANGE.0 / (self.power() + 1.0), ln_sine + RANGE.1 / self.power());
        let edges = evenly((first, last.min(0.0)), CELLS);
        let ends = edges.iter().skip(1).copied().chain([0.0]);
        let class = |(&inner, outer): (&f64, f64)| Class {
            ln_mass: ln_difference(ln_gap(outer), ln_gap(inner)),
            covered: Chance::Of(self.ln_law(inner).min(0.0) - self.rounding),
        };
        let classes: Vec<Class> = edges.iter().zip(ends).map(class).collect();
        let ln_epsilon = ln_difference(ln_gap(ln_sine), ln_gap(first));
        Margin { ln_epsilon, rounding: self.rounding }.ln_random_code(&classes)
    }
}
