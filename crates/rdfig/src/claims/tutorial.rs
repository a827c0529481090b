//! B. Krishnamachari, *Finite Block Length Rate-Distortion Theory for the Bernoulli Source with
//! Hamming Distortion: A Tutorial*, 27 February 2026, and its scripts at commit cbda2db.
//!
//! The two sides of a claim are the same quantity, as the tutorial defines it. R(D), λ, ȷ, V and the
//! normal approximation are computed by the numerical solver, so that no closed form is checked
//! against itself. Codes come from a search, and the bits that a code needs from the tight bounds.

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
const NEAR_ZERO: f64 = 1e-7;
const NEAR_MAX: f64 = 0.3 - 1e-6;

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

fn tilted(distortion: f64) -> Result<[f64; 2], Error> {
    let point = solved(0.3, distortion)?;
    Ok([0, 1].map(|x| point.tilted_information()[x]))
}

fn block(n: usize) -> Result<Block, Error> {
    Block::new(coin(0.3)?, BlockLength::new(n)?, Distortion::new(0.1)?, Epsilon::new(0.1)?)
}

/// The normal approximation, in bits per symbol.
fn normal(distortion: f64, n: usize, epsilon: f64) -> Result<f64, Error> {
    Ok(solved(0.3, distortion)?.normal_approximation(BlockLength::new(n)?, Epsilon::new(epsilon)?))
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
        claim(FAILS, "4.2", "$\\lambda$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), solved(0.3, NEAR_MAX)?.slope().bits()),
        claim(HOLDS, "4.3", "$R(D)$ is $H(p) - H(D)$", (Equal, entropy(0.3)? - entropy(0.1)?, EXACT), point.rate()),
    ])
}

/// The largest distance from the closed form of the points that the script draws. At each of its
/// 200 slopes it takes 500 plain steps, or fewer once the rate changes by less than 1e-10.
fn distance_from_curve() -> Result<f64, Error> {
    let source = FiniteSource::from(coin(0.3)?);
    (0..200).try_fold(0.0, |worst: f64, i| {
        let slope = Slope::from_nats(0.5 * 100_f64.powf(f64::from(i) / 199.0))?;
        let (mut rate, mut distortion) = (f64::INFINITY, 0.0);
        for step in source.blahut_arimoto(slope).take(500) {
            let change = (step.rate - rate).abs();
            (rate, distortion) = (step.rate, step.distortion);
            if change < 1e-10 {
                break;
            }
        }
        Ok(worst.max((rate - (entropy(0.3)? - entropy(distortion)?).max(0.0)).abs()))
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
    let best = Codebook::optimal(coin(0.3)?, BlockLength::new(3)?, 4)?;
    // A word with k > 1 ones is k − 1 errors from a codeword of weight one.
    let stated_code = (3.0 * 0.3 * 0.3 * 0.7 + 2.0 * 0.3_f64.powi(3)) / 3.0;
    let limit = solved(0.3, best.mean_distortion())?.rate();
    Ok(vec![
        claim(HOLDS, "5.3", "The largest rise of the rate in a Blahut-Arimoto step", (AtMost, 0.0, 1e-14), rise),
        claim(HOLDS, "5.3", "The points of its script agree with $R(D)$, to single precision", (Equal, 0.0, f32::EPSILON.into()), distance_from_curve()?),
        claim(HOLDS, "5.4", "No code has less distortion than $\\{000, 001, 010, 100\\}$", (AtLeast, stated_code, EXACT), best.mean_distortion()),
        claim(HOLDS, "5.4", "The distortion of the best code with $n = 3$, $M = 4$", (Equal, 0.081, 5e-4), best.mean_distortion()),
        claim(FAILS, "5.4", "$R(0.081)$, to three decimals", (Equal, 0.475, 5e-4), limit),
        claim(HOLDS, "5.4", "The gap between that code and $R(D)$", (Equal, 0.19, 5e-3), best.rate() - limit),
        claim(HOLDS, "7.3", "Blahut-Arimoto steps to a relative error of $10^{-10}$", (AtMost, 50.0, 0.0), steps as f64),
    ])
}

#[rustfmt::skip]
fn second_order() -> Result<Vec<Claim>, Error> {
    let (start, [zero, one], end) = (tilted(NEAR_ZERO)?, tilted(0.1)?, tilted(NEAR_MAX)?);
    let dispersion = |distortion| solved(0.3, distortion).map(|point| point.dispersion());
    let near_entropy = (Equal, entropy(0.3)?, 0.05);
    Ok(vec![
        claim(HOLDS, "6.3", "$V$ is the same at $D = 0.2$ as at $D = 0.1$", (Equal, dispersion(0.1)?, EXACT), dispersion(0.2)?),
        claim(FAILS, "6.3", "A block with half its bits set has mean $\\jmath$ equal to $H(1/2) - H(D)$", (Equal, 1.0 - entropy(0.1)?, EXACT), f64::midpoint(zero, one)),
        claim(HOLDS, "6.4", "The mean of $\\jmath(X, D)$ is $R(D)$", (Equal, entropy(0.3)? - entropy(0.1)?, EXACT), 0.7 * zero + 0.3 * one),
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
    // The mean of n independent values has variance V/n.
    let spread = |distortion| solved(0.3, distortion).map(|point| (point.dispersion() / 6.0).sqrt());
    let tight = |n| Ok::<_, Error>(block(n)?.tight_converse()?.bound().log2_codewords());
    let penalty = |distortion| Ok::<_, Error>(normal(distortion, 100, 0.1)? - solved(0.3, distortion)?.rate());
    Ok(vec![
        claim(FAILS, "6.6", "The histogram is wider at $D = 0.1$ than at $D = 0.2$", (Above, spread(0.2)?, EXACT), spread(0.1)?),
        claim(FAILS, "6.6", "The bits that a code needs at $n = 2000$ are within the band drawn", (AtMost, 855.4, 0.05), tight(2000)?),
        claim(FAILS, "7.2", "The penalty at $n = 100$ is larger at $D = 0.01$ than at $D = 0.29$", (Above, penalty(0.29)?, EXACT), penalty(0.01)?),
        claim(FAILS, "7.2", "The penalty at $n = 100$ as $D$ nears $D_{\\max}$", (Equal, 0.0, 1e-3), penalty(NEAR_MAX)?),
    ])
}

/// The stated values here are what the scripts compute.
#[rustfmt::skip]
fn scripts() -> Result<Vec<Claim>, Error> {
    let (lowest, short) = (tilted(NEAR_MAX)?[0], block(100)?);
    Ok(vec![
        claim(FAILS, "finite_blocklength.py", "The dispersion $V$", (Equal, 0.119852, 5e-7), solved(0.3, 0.1)?.dispersion()),
        claim(HOLDS, "finite_blocklength.py", "At $n = 100$ every code needs the bits of its lower curve", (AtLeast, 45.67, 5e-3), short.tight_converse()?.bound().log2_codewords()),
        claim(HOLDS, "finite_blocklength.py", "At $n = 100$ some code needs no more than its upper curve", (AtMost, 52.31, 5e-3), short.tight_achievability()?.bound().log2_codewords()),
        claim(FAILS, "clt_histogram.py", "The rate beyond which the Gaussian tail is 0.05, at $n = 6$", (Equal, 1.004, 5e-4), normal(0.1, 6, 0.05)?),
        claim(FAILS, "dispersion.py", "The least $\\jmath(0, D)$ is on an axis that starts at 0", (AtLeast, 0.0, EXACT), lowest),
    ])
}
