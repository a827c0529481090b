//! The bounds for one block of standard Gaussian samples, to be covered by balls of radius ρ.

use std::f64::consts::{LN_2, PI};

use statrs::function::gamma::ln_gamma;

use super::shells::{self, Lemma, Shares, evenly};
use crate::lemmas::covering::Covering;
use crate::lemmas::{Class, Margin};
use crate::numeric::concave::ln_chord_integral;
use crate::numeric::log_space::{Chance, LN_ZERO, ln_difference, ln_sum};
use crate::numeric::sphere::Spheres;
use crate::numeric::univariate::minimum;
use crate::{Bound, Epsilon};

/// Mass this many nats under ε, and under 1 − ε, is counted against the bound.
const NEGLIGIBLE: f64 = 16.0;
/// ln b changes by about 1 when the norm changes by 1/√n, so this many of those from the ε quantile
/// a word is surely covered or surely missed.
const TRANSITION: f64 = 24.0;
/// A mixture that needs more norms has balls so small that codewords spread through a ball do well.
const MAX_NORMS: usize = 240;

pub(super) struct GaussianBlock {
    spheres: Spheres,
    margin: Margin,
    ln_radius: f64,
    /// Just under and just over the norm that is exceeded with probability ε.
    edge: f64,
    past_edge: f64,
    /// Words with norms outside these are too rare or too hard to matter, and count as missed.
    inner: f64,
    outer: f64,
}

/// The law of a codeword's norm, as (norm, probability).
type Norms = Vec<(f64, f64)>;

impl GaussianBlock {
    /// `ln_ratio` is ln(D/σ²).
    pub(super) fn new(n: usize, ln_ratio: f64, epsilon: Epsilon) -> Self {
        let spheres = Spheres::new(n);
        let ln_n = spheres.n.ln();
        let margin = Margin::new(epsilon.get(), spheres.n * (2.0 + ln_n + ln_ratio.abs()));
        let edge = spheres.quantile(Self::tail(epsilon, 2.0 * margin.rounding));
        let past_edge = spheres.quantile(Self::tail(epsilon, -2.0 * margin.rounding))
            + 2e-14 * spheres.n.sqrt();
        let ln_negligible = epsilon.get().min(epsilon.complement()).ln() - NEGLIGIBLE;
        let inner = spheres.quantile(Chance::Against(ln_negligible)).min(edge);
        let outer = spheres.quantile(Chance::Of(ln_negligible));
        let outer = outer.min(edge + Self::transition(&spheres, edge));
        Self { spheres, margin, ln_radius: (ln_n + ln_ratio) / 2.0, edge, past_edge, inner, outer }
    }

    /// ε, made larger by this share of the smaller of it and 1 − ε.
    fn tail(epsilon: Epsilon, share: f64) -> Chance {
        if epsilon.get() > 0.5 {
            Chance::Against(epsilon.complement().ln() - share)
        } else {
            Chance::Of(epsilon.get().ln() + share)
        }
    }

    fn transition(spheres: &Spheres, edge: f64) -> f64 {
        TRANSITION * edge.max(spheres.n.sqrt()) / spheres.n
    }

    /// ρ, moved by more than its rounding error to the side that is safe for the lemma.
    fn radius(&self, lemma: Lemma) -> f64 {
        let error = 4.0 * f64::EPSILON * (2.0 + self.spheres.n.ln() + self.ln_radius.abs());
        (self.ln_radius + if lemma == Lemma::Union { error } else { -error }).exp()
    }

    /// Whether the ball about the origin holds mass 1 − ε.
    pub(super) fn needs_one_codeword(&self) -> bool {
        self.margin.allows(self.spheres.beyond(self.radius(Lemma::RandomCode)).ln())
    }

    /// The volume converse: no set of mass 1 − ε is smaller than the centred ball.
    pub(super) fn ln_by_volume(&self) -> f64 {
        self.spheres.n * (self.edge.ln() - self.ln_radius) - self.margin.rounding
    }

    /// The shell converse: the union lemma, with the widest cap on each sphere.
    pub(super) fn ln_by_shells(&self, rounds: &[usize]) -> f64 {
        let radius = self.radius(Lemma::Union);
        if radius >= self.edge || radius * radius < f64::EPSILON {
            return LN_ZERO;
        }
        let shares = |edges: &[f64]| {
            let caps: Vec<f64> =
                edges.iter().map(|&r| self.spheres.ln_widest_cap(r, radius)).collect();
            // ln of the cap is convex in the norm, and so under its chord.
            let shell = |(ends, caps): (&[f64], &[f64])| {
                let [inner, outer] = self.spheres.ln_density_above(ends[0], ends[1]);
                let covered =
                    ln_chord_integral(ends[1] - ends[0], [inner + caps[0], outer + caps[1]]);
                Shares::new([caps[0], caps[1]], covered)
            };
            edges.windows(2).zip(caps.windows(2)).map(shell).collect()
        };
        let edges = self.edges(self.inner.max(radius), 0);
        let lemma = (Lemma::Union, self.margin);
        shells::ln_size(&self.spheres, lemma, (edges, rounds), self.ln_by_volume(), shares)
    }

    /// A cubic lattice whose cells just fit in a ball, for the words within the ε quantile of the norm.
    pub(super) fn by_cubes(&self, n: usize, method: &'static str) -> Bound {
        let (length, radius) = (self.spheres.n, self.radius(Lemma::RandomCode));
        let steps = length.sqrt() * self.past_edge / radius * (1.0 + 8.0 * f64::EPSILON);
        let ln_box = length * steps.ceil().ln() * (1.0 + 8.0 * f64::EPSILON);
        // Only points within ρ of a word are needed, and some shift has no more than the mean number.
        let ln_ball = length / 2.0 * PI.ln() - ln_gamma(length / 2.0 + 1.0);
        let ln_points =
            ln_ball + length * ((steps + length.sqrt()) / 2.0).ln() + self.margin.rounding;
        Bound::rounded_down(n, ln_box.min(ln_points), method)
    }

    /// Random codewords, uniform in a ball of radius T. It holds all of the ball about a word of
    /// norm T − ρ or less, and the inner half of that about a word of norm √(T² − ρ²) or less.
    pub(super) fn ln_by_ball(&self) -> f64 {
        let radius = self.radius(Lemma::RandomCode);
        let ln_size = |reach: f64| {
            let ball = reach.hypot(radius);
            let ln_share = self.spheres.n * (self.ln_radius - ball.ln()) - self.margin.rounding;
            let (within, beyond) = (self.spheres.beyond(ball - radius), self.spheres.beyond(reach));
            if self.margin.is_mostly_missed() {
                let ln_mass = beyond.complement().ln();
                let covered = Chance::Of(ln_share - LN_2);
                return self.margin.ln_random_code_by_success(&[Class { ln_mass, covered }]);
            }
            let ln_rim = ln_difference(within.ln() + self.margin.rounding, beyond.ln());
            self.margin.ln_random_code(&[
                Class { ln_mass: within.complement().ln(), covered: Chance::Of(ln_share) },
                Class { ln_mass: ln_rim, covered: Chance::Of(ln_share - LN_2) },
                Class { ln_mass: beyond.ln(), covered: Chance::NEVER },
            ])
        };
        minimum(ln_size, (self.edge, self.outer), 1e-3 * (self.outer - self.edge)).1
    }

    /// Kostina and Verdú's random code: codewords on the sphere of squared radius n − ρ², with each
    /// cap counted as no more than the disc that spans it.
    pub(super) fn ln_by_fixed_sphere(&self) -> f64 {
        let radius = self.radius(Lemma::RandomCode);
        let norm = (self.spheres.n - radius * radius).sqrt();
        // No cap reaches a word outside these norms, which a negative square leaves empty too.
        let (inner, outer) = (self.inner.max((norm - radius).abs()), self.outer.min(norm + radius));
        if norm.is_nan() || inner >= outer {
            return f64::INFINITY;
        }
        // The disc widens and then narrows as the norm grows, so it is least at an end of a shell.
        let shares = |edges: &[f64]| {
            let discs: Vec<f64> =
                edges.iter().map(|&r| self.spheres.ln_disc(r, norm, radius)).collect();
            discs.windows(2).map(|ends| Shares::new([ends[0], ends[1]], LN_ZERO)).collect()
        };
        let mut edges = self.edges(self.inner, 0);
        edges.retain(|&r| inner < r && r < outer);
        let edges = [vec![inner], edges, vec![outer]].concat();
        let lemma = (Lemma::RandomCode, self.margin);
        shells::ln_size(&self.spheres, lemma, (edges, shells::FINE), self.ln_by_volume(), shares)
    }

    /// Random codewords of the best single norm, or mixture of norms: ln M and the method.
    pub(super) fn ln_by_norms(&self, ln_guess: f64) -> Option<(f64, &'static str)> {
        let (norms, step) = self.ladder()?;
        let edges = self.edges(self.inner, 2 * norms.len());
        // The search for a law needs only every third edge.
        let some: Vec<f64> =
            edges[..edges.len() - 1].iter().copied().step_by(3).chain([self.outer]).collect();
        let table = |norms: &[f64]| self.table(&some, norms, ln_guess);
        let (law, ln_mixed) = table(&norms).best_law(400)?;
        let mixture: Norms = norms.into_iter().zip(law).collect();

        let mean: f64 = mixture.iter().map(|(norm, weight)| norm * weight).sum();
        let ln_single = |norm: f64| table(&[norm]).best_law(0).map_or(f64::INFINITY, |best| best.1);
        let range = ((mean - 2.0 * step).max(0.0), mean + 2.0 * step);
        let (norm, ln_single) = minimum(ln_single, range, step / 50.0);
        let (norms, ln_size, method) = if ln_single <= ln_mixed {
            (vec![(norm, 1.0)], ln_single, "random coding on a sphere")
        } else {
            (mixture, ln_mixed, "random coding on several spheres")
        };
        let ln_guess = ln_guess + ln_size;
        let shares = |edges: &[f64]| self.shares(edges, &norms, ln_guess);
        let lemma = (Lemma::RandomCode, self.margin);
        let rough: f64 = norms.iter().filter(|it| !self.is_log_concave(it.0)).map(|it| it.1).sum();
        let rounds = if rough < 0.05 { shells::SMOOTH } else { shells::FINE };
        Some((shells::ln_size(&self.spheres, lemma, (edges, rounds), ln_guess, shares), method))
    }

    /// Shells from `inner` outward, thinner near the ε quantile.
    fn edges(&self, inner: f64, more: usize) -> Vec<f64> {
        let near = (self.edge - Self::transition(&self.spheres, self.edge)).max(inner);
        let mut edges: Vec<f64> = evenly(inner, near, if near > inner { 60 + more } else { 0 })
            .chain(evenly(near, self.edge, 120 + if near > inner { more / 2 } else { more }))
            .chain(evenly(self.edge, self.outer, 100))
            .chain([self.outer])
            .collect();
        edges.dedup();
        edges
    }

    /// The norms to mix, and their spacing about the one that suits the ε quantile. Most codewords
    /// go there, so the spacing widens away from it, but never so far as to leave a gap.
    fn ladder(&self) -> Option<(Vec<f64>, f64)> {
        const GROWTH: f64 = 1.08;
        let radius = self.radius(Lemma::RandomCode);
        let suited = |r: f64| ((r - radius).max(0.0) * (r + radius)).sqrt();
        let (low, centre, high) = (suited(self.inner), suited(self.edge), suited(self.outer));
        // A cap's share is a bell in the codeword's norm, of this standard deviation.
        let width = radius / self.spheres.n.sqrt();
        let first = (width / 3.0).min((high - low) / 40.0);
        let steps =
            std::iter::successors(Some(first), |step| Some((step * GROWTH).min(0.7 * radius)));
        let mut norms = vec![centre];
        for (sign, end) in [(1.0, high), (-1.0, low)] {
            let mut norm = centre;
            for step in steps.clone().take(MAX_NORMS) {
                if sign * (end - norm) <= 0.0 {
                    break;
                }
                norm = (norm + sign * step).max(0.0);
                norms.push(norm);
            }
        }
        (first > 0.0 && norms.len() <= MAX_NORMS).then_some((norms, first))
    }

    /// The share of each shell's middle sphere that each norm covers, times a guess at M.
    fn table(&self, edges: &[f64], norms: &[f64], ln_guess: f64) -> Covering {
        /// Entries are kept within e to plus or minus this power: beyond it they change nothing.
        const LN_RANGE: f64 = 30.0;
        let radius = self.radius(Lemma::RandomCode);
        let column = |&norm: &f64| {
            let entry = |(shell, ends): (u32, &[f64])| {
                let ln_cap = self.spheres.ln_cap(f64::midpoint(ends[0], ends[1]), norm, radius);
                let ln_entry = ln_cap + ln_guess;
                (ln_entry > -LN_RANGE).then(|| (shell, ln_entry.min(LN_RANGE).exp()))
            };
            (0..).zip(edges.windows(2)).filter_map(entry).collect()
        };
        let masses = edges.windows(2).map(|ends| self.spheres.ln_mass(ends[0], ends[1]).1);
        let masses = masses.chain([self.spheres.beyond(self.outer).ln()]);
        let ln_masses = masses.map(|ln_mass| ln_mass - self.margin.ln_epsilon);
        Covering::new(ln_masses.collect(), norms.iter().map(column).collect())
    }

    /// Whether ln of the cap of a codeword of this norm is concave in the word's norm. The cosine of
    /// the cap's angle is then convex, and the density of a cosine is log-concave.
    fn is_log_concave(&self, norm: f64) -> bool {
        self.spheres.n >= 3.0 && norm >= self.radius(Lemma::RandomCode)
    }

    /// As the sphere grows, a cap's share rises and then falls, so it is least at an end of a shell.
    fn shares(&self, edges: &[f64], norms: &Norms, ln_guess: f64) -> Vec<Shares> {
        /// A norm that covers a shell less often than e to this power is left out there.
        const LN_MINOR: f64 = -14.0;
        /// Whether a norm matters is judged for this many shells at a time.
        const RUN: usize = 16;
        let radius = self.radius(Lemma::RandomCode);
        let ln_total = norms.iter().map(|norm| norm.1).sum::<f64>().ln();
        let mut shares = vec![Shares::NONE; edges.len() - 1];
        let ln_densities: Vec<f64> = edges.iter().map(|&r| self.spheres.ln_density(r)).collect();
        for &(norm, weight) in norms {
            let ln_part = |r: f64| weight.ln() - ln_total + self.spheres.ln_cap(r, norm, radius);
            let peak = ((norm - radius).max(0.0) * (norm + radius)).sqrt();
            for (run, shares) in shares.chunks_mut(RUN).enumerate() {
                let edges = &edges[run * RUN..=run * RUN + shares.len()];
                if ln_part(peak.clamp(edges[0], edges[shares.len()])) + ln_guess < LN_MINOR {
                    continue;
                }
                let parts: Vec<f64> = edges.iter().map(|&r| ln_part(r)).collect();
                for (i, share) in shares.iter_mut().enumerate() {
                    let least = parts[i].min(parts[i + 1]);
                    let is_chord = self.is_log_concave(norm) && least > LN_ZERO;
                    let ends = if is_chord { [parts[i], parts[i + 1]] } else { [least; 2] };
                    let covered = [0, 1].map(|end| ends[end] + ln_densities[run * RUN + i + end]);
                    let part =
                        Shares::new(ends, ln_chord_integral(edges[i + 1] - edges[i], covered));
                    *share = Shares {
                        least: ln_sum([share.least, part.least]),
                        most: ln_sum([share.most, part.most]),
                        covered: ln_sum([share.covered, part.covered]),
                    };
                }
            }
        }
        shares
    }
}
