//! The slopes and reproduction laws that the bounds try. Any of them gives a true bound.

use ndarray::{Array1, Array2};

use super::costs::Costs;
use crate::numeric::univariate::crossing;
use crate::{FiniteSource, progress};

/// Stands for the infinite slope at the least distortion: e^(−50) is under the last place of 1.
const STEEPEST: f64 = 50.0;
/// The share of every reproduction in a law, so that each symbol has one of extra cost 0.
const LEAST_SHARE: f64 = 1e-14;

/// The solution of the rate-distortion problem for some law P′ of the symbols, or near it.
#[derive(Clone)]
pub(super) struct Tilt {
    /// P′.
    pmf: Vec<f64>,
    /// s, in nats for a unit of extra cost.
    pub(super) slope: f64,
    /// Q.
    pub(super) law: Vec<f64>,
}

impl Tilt {
    /// For a mean cost of `share` units, floors included.
    pub(super) fn solve(costs: &Costs, pmf: Vec<f64>, share: f64) -> Self {
        let cap = |&cost: &f64| if cost > FiniteSource::MAX_ENTRY { f64::INFINITY } else { cost };
        let matrix: Vec<Vec<f64>> =
            costs.extra.iter().map(|row| row.iter().map(cap).collect()).collect();
        let extra = (share - mean(&pmf, &costs.floors)).max(0.0);
        let solution = FiniteSource::new(&pmf, &matrix).and_then(|it| it.at_distortion(extra));
        let (slope, law) = match solution {
            Ok(point) => (point.slope().nats().min(STEEPEST), point.reproduction().to_vec()),
            Err(_) => (1.0, vec![1.0; costs.reproductions()]),
        };
        Self { pmf, slope, law: normalised(law.iter().map(|q| q.max(LEAST_SHARE))) }
    }

    /// Near the solution for a nearby law of the symbols, by plain steps of Blahut-Arimoto. For a
    /// large matrix they take less time than the solver.
    pub(super) fn moved_to(&self, costs: &Costs, pmf: Vec<f64>, share: f64) -> Self {
        const ROUNDS: usize = 6;
        const STEPS: usize = 25;
        let (extra, mut tilt) = (share - mean(&pmf, &costs.floors), Self { pmf, ..self.clone() });
        let shape = (costs.pmf.len(), costs.reproductions());
        // A forbidden pair has no weight, so its cost is of no account.
        let finite = |(x, y): (usize, usize)| Some(costs.extra[x][y]).filter(|d| d.is_finite());
        let matrix = Array2::from_shape_fn(shape, |at| finite(at).unwrap_or(0.0));
        let (pmf, mut law) = (Array1::from(tilt.pmf.clone()), Array1::from(tilt.law.clone()));
        for round in 0..ROUNDS {
            progress::step();
            let weights = Array2::from_shape_fn(shape, |(x, y)| tilt.discount(costs.extra[x][y]));
            let weights = weights.mapv_into(|weight| if weight < 1e-100 { 0.0 } else { weight });
            let transposed = weights.t().as_standard_layout().into_owned();
            for _ in 0..STEPS {
                law = (&law * transposed.dot(&(&pmf / weights.dot(&law))))
                    .mapv(|q| q.max(LEAST_SHARE));
            }
            // Newton's step towards the slope of the mean cost that is wanted.
            let (partitions, weighted) = (weights.dot(&law), &weights * &matrix);
            let means = weighted.dot(&law) / &partitions;
            let variances = (weighted * &matrix).dot(&law) / partitions - &means * &means;
            let step = (pmf.dot(&means) - extra) / pmf.dot(&variances);
            if round + 1 < ROUNDS && step.is_finite() {
                tilt.slope = (tilt.slope + step.clamp(-tilt.slope / 2.0, tilt.slope)).min(STEEPEST);
            }
        }
        Self { law: normalised(law.iter().copied()), ..tilt }
    }

    /// The reproduction that its law favours most.
    pub(super) fn likeliest(&self) -> usize {
        (0..self.law.len()).max_by(|&a, &b| self.law[a].total_cmp(&self.law[b])).unwrap_or(0)
    }

    /// Whether its law gives every reproduction a real share.
    pub(super) fn uses_all(&self) -> bool {
        /// A smaller share may be what the solver left of none.
        const NOISE: f64 = 1e-6;
        self.law.iter().all(|&share| share > NOISE)
    }

    /// The same law with another slope.
    pub(super) fn with_slope(&self, slope: f64) -> Self {
        Self { pmf: self.pmf.clone(), slope, law: self.law.clone() }
    }

    /// The same with this share of its law spread evenly, to reach the types that it neglects.
    pub(super) fn blurred(&self, share: f64) -> Self {
        let even = share / self.law.len() as f64;
        Self { law: self.law.iter().map(|q| (1.0 - share) * q + even).collect(), ..self.clone() }
    }

    /// e^(−s · cost), which is 0 for a forbidden pair whatever the slope.
    pub(super) fn discount(&self, cost: f64) -> f64 {
        if cost.is_finite() { (-self.slope * cost).exp() } else { 0.0 }
    }

    /// Z(x) = Σ_y Q(y) e^(−s d(x, y)), over the extra costs.
    pub(super) fn partitions(&self, costs: &Costs) -> Vec<f64> {
        let sum =
            |row: &Vec<f64>| row.iter().zip(&self.law).map(|(&d, q)| q * self.discount(d)).sum();
        costs.extra.iter().map(sum).collect()
    }

    /// A score for each symbol. With J a word's total score less s times its budget, the words in
    /// any ball have Σ P(word) e^J ≤ 1. For P′ = P the score is ȷ, up to a constant.
    pub(super) fn scores(&self, costs: &Costs) -> Vec<f64> {
        let prices: Vec<f64> =
            self.pmf.iter().zip(self.partitions(costs)).map(|(p, z)| p / z).collect();
        let load = |y: usize| {
            prices.iter().zip(&costs.extra).map(|(price, row)| price * self.discount(row[y])).sum()
        };
        // It is 1 at an exact solution, and makes up for an inexact one.
        let fullest = (0..costs.reproductions()).map(load).fold(0.0, f64::max);
        prices.iter().zip(&costs.pmf).map(|(price, p)| (price / fullest).ln() - p.ln()).collect()
    }

    /// How much each symbol adds to the difficulty of a block, with mean 0 and variance 1. `None`
    /// if all add the same.
    pub(super) fn difficulty(&self, costs: &Costs) -> Option<Vec<f64>> {
        /// A standard deviation under this is the solver's noise.
        const NOISE: f64 = 1e-7;
        let standardised = |values: Vec<f64>| {
            let centre = mean(&costs.pmf, &values);
            let squares: Vec<f64> = values.iter().map(|value| (value - centre).powi(2)).collect();
            let deviation = mean(&costs.pmf, &squares).sqrt();
            (deviation > NOISE && deviation.is_finite())
                .then(|| values.iter().map(|value| (value - centre) / deviation).collect())
        };
        let floors = || costs.floors.iter();
        let tilted = self.partitions(costs).into_iter().zip(floors());
        // At rate 0, ȷ is 0, and what counts is the cost of the constant guess.
        let guess = self.likeliest();
        standardised(tilted.map(|(z, floor)| self.slope * floor - z.ln()).collect()).or_else(|| {
            standardised(costs.extra.iter().zip(floors()).map(|(row, f)| row[guess] + f).collect())
        })
    }
}

/// The typical type of the blocks whose mean difficulty is `shift`: to first order if that gives a
/// law, and else by an exponential tilt whose divergence from `pmf` is shift²/2.
pub(super) fn shifted(pmf: &[f64], difficulty: &[f64], shift: f64) -> Vec<f64> {
    /// The tilt changes the odds of two symbols by at most e to twice this power.
    const MAX_EXPONENT: f64 = 8.0;
    let widest = difficulty.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    if shift.abs() * widest < 0.9 {
        return normalised(pmf.iter().zip(difficulty).map(|(p, value)| p * (1.0 + shift * value)));
    }
    let tilted = |strength: f64| {
        let exponent = strength.copysign(shift) / widest;
        normalised(pmf.iter().zip(difficulty).map(|(p, value)| p * (exponent * value).exp()))
    };
    let lacking = |strength: f64| {
        let divergence: f64 = tilted(strength).iter().zip(pmf).map(|(q, p)| q * (q / p).ln()).sum();
        shift * shift / 2.0 - divergence
    };
    tilted(crossing(lacking, (1.0, 1.0), (0.0, MAX_EXPONENT), 1e-3).1)
}

pub(super) fn mean(pmf: &[f64], values: &[f64]) -> f64 {
    pmf.iter().zip(values).map(|(p, value)| p * value).sum()
}

fn normalised(weights: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let sum: f64 = weights.clone().sum();
    weights.map(|weight| (weight / sum).max(f64::MIN_POSITIVE)).collect()
}
