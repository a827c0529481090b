//! A Bernoulli source over the binary symmetric channel or the binary erasure channel.

use std::f64::consts::LN_2;

use super::cells::{Cell, Cells, Pairs};
use super::coded::{Coder, Grain, Noise, best_law};
use super::transmission::{Scheme, Transmission, rounding};
use crate::Probability;
use crate::numeric::log_space::{LN_ZERO, ln_sum};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::source::Balls;

#[derive(Debug, Clone, Copy)]
pub(super) enum BitChannel {
    /// The crossover probability, at most ½: the decoder can flip every bit.
    Symmetric(f64),
    Erasure(Probability),
}

pub(super) struct Bits {
    /// The probability of the rarer symbol.
    pub(super) p: f64,
    pub(super) n: usize,
    pub(super) radius: usize,
    pub(super) channel: BitChannel,
    pub(super) uses: usize,
}

static FACTORIALS: Factorials = Factorials::UNTABULATED;

fn binomial(tries: usize, p: f64) -> Binomial<'static> {
    Binomial::new(&FACTORIALS, tries, p)
}

impl Bits {
    /// The likely numbers of erasures, each with ln of its mass and of the number of outputs, and ln
    /// of the mass of the others.
    fn erasures(&self, erasure: Probability, depth: f64) -> (Vec<(f64, f64)>, f64) {
        let rarer = binomial(self.uses, erasure.get().min(erasure.complement()));
        let (likely, ln_rest) = rarer.above(-depth);
        let seen = |count: usize| if erasure.get() > 0.5 { count } else { self.uses - count };
        (likely.map(|count| (rarer.ln_mass(count), seen(count) as f64 * LN_2)).collect(), ln_rest)
    }

    /// The cell of so many flips.
    fn flips(&self, crossover: f64, count: usize) -> Cell {
        Cell {
            ln_mass: binomial(self.uses, crossover).ln_mass(count),
            ln_volume: binomial(self.uses, 0.5).ln_mass(count),
        }
    }

    pub(super) fn coder(&self, depth: f64) -> Coder {
        let (noise, ln_rest) = match self.channel {
            BitChannel::Erasure(erasure) => {
                let (likely, ln_rest) = self.erasures(erasure, depth);
                let cell =
                    |(ln_mass, ln_outputs)| Cell { ln_mass, ln_volume: ln_mass - ln_outputs };
                (Noise::Erasures(likely.into_iter().map(cell).collect()), ln_rest)
            }
            BitChannel::Symmetric(crossover) => {
                let (first, last) = binomial(self.uses, crossover).above(-depth).0.into_inner();
                let ln_up_to_first = |p: f64| binomial(self.uses, p).at_most(first).ln();
                let fewest =
                    Cell { ln_mass: ln_up_to_first(crossover), ln_volume: ln_up_to_first(0.5) };
                let more = (first + 1..=last).map(|count| self.flips(crossover, count));
                let ln_rest = binomial(self.uses, crossover).at_least(last + 1).ln();
                (Noise::Distances([fewest].into_iter().chain(more).collect()), ln_rest)
            }
        };
        Coder { noise, ln_rest, depth, rounding: self.rounding() }
    }

    pub(super) fn balls(&self, depth: f64) -> Balls {
        Balls::new(self.p, self.n, self.radius, depth)
    }

    /// The probability of a 1 in the reproductions that suit words with this share of ones.
    pub(super) fn law_for(&self, share: f64) -> f64 {
        let distortion = self.radius as f64 / self.n as f64;
        let law = (share - distortion) / (1.0 - 2.0 * distortion);
        if distortion < 0.5 { law.clamp(self.p / (10.0 * self.n as f64), 0.5) } else { 0.5 }
    }

    fn ln_coded(&self, scheme: Scheme, depth: f64) -> f64 {
        let (coder, balls, n) = (self.coder(depth), self.balls(depth), self.n as f64);
        let at = |q: f64, grain: Grain| coder.ln_failure(scheme, &balls.classes(q), grain);
        if self.p == 0.5 {
            return at(0.5, Grain::Fine);
        }
        let heaviest = *binomial(self.n, self.p).above(-depth).0.end() as f64;
        let lighter = self.p - (self.p / n).sqrt();
        let lowest = if 2 * self.radius < self.n { self.law_for(lighter) } else { 0.0 };
        let (usual, range) = (self.law_for(self.p), (lowest, self.law_for(heaviest / n)));
        at(best_law(|q| at(q, Grain::Coarse), usual, range).0, Grain::Fine)
    }

    /// The first bits are sent as they are, and any others are guessed.
    fn ln_uncoded(&self, depth: f64) -> f64 {
        let wrong = match self.channel {
            BitChannel::Symmetric(crossover) => crossover.min(self.p),
            BitChannel::Erasure(erasure) if erasure.get().min(self.p) == 0.0 => 0.0,
            // A product that underflows is rounded up.
            BitChannel::Erasure(erasure) => (erasure.get() * self.p).max(f64::MIN_POSITIVE),
        };
        let count = self.n.min(self.uses);
        let (sent, guessed) = (binomial(count, wrong), binomial(self.n - count, self.p));
        let (likely, ln_rest) = sent.above(-depth);
        let terms = likely.map(|errors| {
            sent.ln_mass(errors) + guessed.at_least((self.radius + 1).saturating_sub(errors)).ln()
        });
        let can_fail = *sent.support().end() + *guessed.support().end() > self.radius;
        if can_fail { ln_sum(terms.chain([ln_rest])) + 2.0 * self.rounding() } else { LN_ZERO }
    }
}

impl Transmission for Bits {
    fn ln_guess(&self) -> f64 {
        binomial(self.n, self.p).at_least(self.radius + 1).ln()
    }

    fn rounding(&self) -> f64 {
        rounding([self.n, self.uses].map(|count| FACTORIALS.ln(count) + count as f64).iter().sum())
    }

    fn ln_converse(&self, depth: f64) -> f64 {
        let balls = self.balls(depth);
        match self.channel {
            BitChannel::Erasure(erasure) => {
                let (likely, _) = self.erasures(erasure, depth);
                let mut missed = balls.misses();
                let terms = likely.into_iter().map(|(ln_mass, ln_outputs)| {
                    ln_mass + missed(ln_outputs + self.rounding()).ln()
                });
                ln_sum(terms) - 2.0 * self.rounding()
            }
            BitChannel::Symmetric(crossover) => {
                let weights = binomial(self.n, self.p);
                let words = weights.above(-depth).0.map(|ones| Cell {
                    ln_mass: weights.ln_mass(ones),
                    ln_volume: FACTORIALS.ln_choose(self.n, ones),
                });
                let likely = binomial(self.uses, crossover).above(-depth).0;
                let flips = likely.map(|count| self.flips(crossover, count));
                Pairs(&Cells::sorted(words), &Cells::sorted(flips))
                    .ln_left_out(balls.ln_volume(), self.rounding())
            }
        }
    }

    fn ln_failure(&self, scheme: Scheme, depth: f64) -> Option<f64> {
        Some(match scheme {
            Scheme::Uncoded => self.ln_uncoded(depth),
            coded => self.ln_coded(coded, depth),
        })
    }
}
