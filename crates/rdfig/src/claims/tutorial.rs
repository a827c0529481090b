//! B. Krishnamachari, *Finite Block Length Rate-Distortion Theory for the Bernoulli Source with
//! Hamming Distortion: A Tutorial*, 27 February 2026, and its scripts at commit cbda2db.
//!
//! Where a claim is a closed form, the computed side comes from the numerical solver, so that a
//! formula is never checked against itself.

use rd_core::{
    Bernoulli, Block, BlockLength, Codebook, Distortion, Epsilon, Error, FiniteSource, Probability,
    Slope, binary_entropy,
};

use super::Claim;
use super::Relation::{self, Above, AtLeast, AtMost, Equal};

/// The verdicts on record.
const HOLDS: bool = true;
const FAILS: bool = false;
/// The tolerance of an identity.
const EXACT: f64 = 1e-9;
/// Distortions that stand for the two ends of the curve.
const NEAR_ZERO: f64 = 1e-9;
const NEAR_MAX: f64 = 0.3 - 1e-9;

fn claim(
    recorded: bool,
    section: &'static str,
    tex: &'static str,
    (relation, stated, tolerance): (Relation, f64, f64),
    computed: f64,
) -> Claim {
    Claim { section, tex, relation, stated, tolerance, computed, recorded }
}

fn coin(p: f64) -> Result<Bernoulli, Error> {
    Probability::new(p).map(Bernoulli::new)
}

fn entropy(p: f64) -> Result<f64, Error> {
    Probability::new(p).map(binary_entropy)
}

fn solved(p: f64, distortion: f64) -> Result<rd_core::Solution, Error> {
    FiniteSource::from(coin(p)?).at_distortion(distortion)
}

fn block(n: usize) -> Result<Block, Error> {
    Block::new(coin(0.3)?, BlockLength::new(n)?, Distortion::new(0.1)?, Epsilon::new(0.1)?)
}

/// The normal approximation, in bits per symbol.
fn normal(distortion: f64, n: usize, epsilon: f64) -> Result<f64, Error> {
    Ok(coin(0.3)?.normal_approximation(
        Distortion::new(distortion)?,
        BlockLength::new(n)?,
        Epsilon::new(epsilon)?,
    ))
}

pub(super) fn claims() -> Result<Vec<Claim>, Error> {
    Ok([asymptotic()?, algorithm()?, second_order()?, finite_length()?, scripts()?].concat())
}

#[rustfmt::skip]
fn asymptotic() -> Result<Vec<Claim>, Error> {
    let pair = Codebook::optimal(coin(0.5)?, BlockLength::new(2)?, 2)?;
    let point = solved(0.3, 0.1)?;
    let flipped = |y: usize| [0.7, 0.3][1 - y] * point.forward_channel()[1 - y][y] / point.reproduction()[y];
    let worst_crossover = [0, 1].map(flipped).into_iter().max_by(|a, b| (a - 0.1).abs().total_cmp(&(b - 0.1).abs()));
    let derivative = (solved(0.3, 0.1 - 1e-5)?.rate() - solved(0.3, 0.1 + 1e-5)?.rate()) / 2e-5;
    Ok(vec![
        claim(HOLDS, "1", "$R(0.25)$ for a fair coin", (Equal, 0.189, 5e-4), solved(0.5, 0.25)?.rate()),
        claim(HOLDS, "1", "The least distortion of a fair coin with $n = 2$, $M = 2$", (Equal, 0.25, EXACT), pair.mean_distortion()),
        claim(HOLDS, "4.2", "The backward channel flips either bit with probability $D$", (Equal, 0.1, EXACT), worst_crossover.unwrap_or(f64::NAN)),
        claim(HOLDS, "4.2", "$-R'(D)$ is the multiplier $\\lambda$", (Equal, 9_f64.log2(), 1e-6), derivative),
        claim(FAILS, "4.2", "$\\lambda$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), coin(0.3)?.slope(Distortion::new(NEAR_MAX)?).bits()),
        claim(HOLDS, "4.3", "$R(D)$ is $H(p) - H(D)$", (Equal, entropy(0.3)? - entropy(0.1)?, EXACT), point.rate()),
    ])
}

/// The largest distance of the solver's points from the closed form, at these slopes.
fn distance_from_curve(slopes: impl IntoIterator<Item = f64>) -> Result<f64, Error> {
    slopes.into_iter().try_fold(0.0, |worst: f64, s| {
        let point = FiniteSource::from(coin(0.3)?).at_slope(Slope::from_nats(s)?)?;
        Ok(worst.max((point.rate() - entropy(0.3)? + entropy(point.distortion())?).abs()))
    })
}

#[rustfmt::skip]
fn algorithm() -> Result<Vec<Claim>, Error> {
    let (mut rise, mut steps) = (0.0, 0);
    for s in [2.0_f64, 5.0, 10.0, 20.0] {
        let limit = entropy(0.3)? - entropy((1.0 + s.exp()).recip())?;
        let rates: Vec<f64> = FiniteSource::from(coin(0.3)?).blahut_arimoto(Slope::from_nats(s)?).take(200).map(|step| step.rate).collect();
        rise = rates.windows(2).map(|pair| pair[1] - pair[0]).fold(rise, f64::max);
        steps = steps.max(1 + rates.iter().take_while(|&rate| (rate / limit - 1.0).abs() >= 1e-10).count());
    }
    let sweep = (0..200).map(|i| 0.5 * 100_f64.powf(f64::from(i) / 199.0));
    let best = Codebook::optimal(coin(0.3)?, BlockLength::new(3)?, 4)?;
    // A word with k > 1 ones is k − 1 errors from a codeword of weight one.
    let stated_code = (3.0 * 0.3 * 0.3 * 0.7 + 2.0 * 0.3_f64.powi(3)) / 3.0;
    let limit = solved(0.3, best.mean_distortion())?.rate();
    Ok(vec![
        claim(HOLDS, "5.3", "The largest rise of the rate in a Blahut-Arimoto step", (AtMost, 0.0, 1e-14), rise),
        claim(HOLDS, "5.3", "The distance of its converged points from $R(D)$", (Equal, 0.0, EXACT), distance_from_curve(sweep)?),
        claim(HOLDS, "5.4", "No code has less distortion than $\\{000, 001, 010, 100\\}$", (AtLeast, stated_code, EXACT), best.mean_distortion()),
        claim(HOLDS, "5.4", "The distortion of the best code with $n = 3$, $M = 4$", (Equal, 0.081, 5e-4), best.mean_distortion()),
        claim(FAILS, "5.4", "$R(0.081)$, to three decimals", (Equal, 0.475, 5e-4), limit),
        claim(HOLDS, "5.4", "The gap between that code and $R(D)$", (Equal, 0.19, 5e-3), best.rate() - limit),
        claim(HOLDS, "7.3", "Blahut-Arimoto steps to a relative error of $10^{-10}$", (AtMost, 50.0, 0.0), steps as f64),
    ])
}

#[rustfmt::skip]
fn second_order() -> Result<Vec<Claim>, Error> {
    let tilted = |distortion| Ok::<_, Error>(coin(0.3)?.tilted_information(Distortion::new(distortion)?));
    let (start, [zero, one], end) = (tilted(NEAR_ZERO)?, tilted(0.1)?, tilted(NEAR_MAX)?);
    let dispersion = |distortion| solved(0.3, distortion).map(|point| point.dispersion());
    let near_entropy = (Equal, entropy(0.3)?, 0.05);
    Ok(vec![
        claim(HOLDS, "6.3", "$V$ is the same at $D = 0.2$ as at $D = 0.1$", (Equal, dispersion(0.1)?, EXACT), dispersion(0.2)?),
        claim(FAILS, "6.3", "A block with half its bits set has mean $\\jmath$ equal to $H(1/2) - H(D)$", (Equal, 1.0 - entropy(0.1)?, EXACT), f64::midpoint(zero, one)),
        claim(HOLDS, "6.4", "The mean of $\\jmath(X, D)$ is $R(D)$", (Equal, solved(0.3, 0.1)?.rate(), EXACT), 0.7 * zero + 0.3 * one),
        claim(FAILS, "6.4", "$\\jmath(0, D)$ is near $H(p)$ for small $D$", near_entropy, start[0]),
        claim(FAILS, "6.4", "$\\jmath(1, D)$ is near $H(p)$ for small $D$", near_entropy, start[1]),
        claim(FAILS, "6.4", "$\\jmath(0, D)$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), end[0]),
        claim(FAILS, "6.4", "$\\jmath(1, D)$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), end[1]),
        claim(HOLDS, "6.5", "$V$ for a fair coin", (Equal, 0.0, EXACT), solved(0.5, 0.1)?.dispersion()),
        claim(FAILS, "6.5", "$V$ peaks in the middle: at $D = 0.15$ it exceeds its value at $D = 0.01$", (Above, dispersion(0.01)?, EXACT), dispersion(0.15)?),
    ])
}

#[rustfmt::skip]
fn finite_length() -> Result<Vec<Claim>, Error> {
    let spread = |distortion| {
        let law = coin(0.3)?.mean_tilted_law(Distortion::new(distortion)?, BlockLength::new(6)?)?;
        let moment = |power| law.iter().map(|(value, mass)| mass * value.powi(power)).sum::<f64>();
        Ok::<_, Error>((moment(2) - moment(1).powi(2)).sqrt())
    };
    let mut outside = 0.0;
    for n in (50..=5000).step_by(10) {
        let band = block(n)?.classical_converse().rate()..=block(n)?.classical_achievability().rate();
        outside += f64::from(!band.contains(&normal(0.1, n, 0.1)?));
    }
    let tight = |n| Ok::<_, Error>(block(n)?.tight_converse()?.bound().log2_codewords());
    let penalty = |distortion| Ok::<_, Error>(normal(distortion, 100, 0.1)? - coin(0.3)?.rate_distortion(Distortion::new(distortion)?));
    Ok(vec![
        claim(FAILS, "6.6", "The histogram is wider at $D = 0.1$ than at $D = 0.2$", (Above, spread(0.2)?, EXACT), spread(0.1)?),
        claim(HOLDS, "6.6", "Lengths with whole $nD$, 50 to 5000, at which the approximation leaves the classical band", (Equal, 0.0, 0.0), outside),
        claim(FAILS, "6.6", "The classical converse at $n = 59$ is under the approximation, in bits", (AtMost, 59.0 * normal(0.1, 59, 0.1)?, EXACT), block(59)?.classical_converse().log2_codewords()),
        claim(FAILS, "6.6", "The tight converse at $n = 500$ is under the approximation, in bits", (AtMost, 500.0 * normal(0.1, 500, 0.1)?, EXACT), tight(500)?),
        claim(FAILS, "6.6", "The bits that a code needs at $n = 2000$ are within the band drawn", (AtMost, 855.4, 0.05), tight(2000)?),
        claim(FAILS, "7.2", "The penalty at $n = 100$ is larger at $D = 0.01$ than at $D = 0.29$", (Above, penalty(0.29)?, EXACT), penalty(0.01)?),
        claim(FAILS, "7.2", "The penalty at $n = 100$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), penalty(NEAR_MAX)?),
    ])
}

/// The stated values here are what the scripts compute.
#[rustfmt::skip]
fn scripts() -> Result<Vec<Claim>, Error> {
    let lowest = coin(0.3)?.tilted_information(Distortion::new(NEAR_MAX)?)[0];
    Ok(vec![
        claim(FAILS, "finite_blocklength.py", "The dispersion $V$", (Equal, 0.119852, 5e-7), solved(0.3, 0.1)?.dispersion()),
        claim(FAILS, "finite_blocklength.py", "The classical converse at $n = 100$, in bits", (Equal, 45.67, 5e-3), block(100)?.classical_converse().log2_codewords()),
        claim(FAILS, "finite_blocklength.py", "The classical achievability at $n = 100$, in bits", (Equal, 52.31, 5e-3), block(100)?.classical_achievability().log2_codewords()),
        claim(FAILS, "clt_histogram.py", "The rate beyond which the Gaussian tail is 0.05, at $n = 6$", (Equal, 1.004, 5e-4), normal(0.1, 6, 0.05)?),
        claim(FAILS, "dispersion.py", "The least $\\jmath(0, D)$ is on an axis that starts at 0", (AtLeast, 0.0, EXACT), lowest),
        claim(FAILS, "blahut_arimoto.py", "The distance from $R(D)$ of the point at slope 0.851", (Equal, 8.4e-4, 5e-6), distance_from_curve([0.851])?),
    ])
}
