//! A source and a channel together: of the uses, the distortion and ε, each from the other two.

use super::bits::{BitChannel, Bits};
use super::gaussian::Samples;
use super::kind::{Channel, Kind};
use super::transmission::{Scheme, Transmission};
use crate::numeric::log_space::LN_ZERO;
use crate::numeric::normal::ln_tail;
use crate::numeric::univariate::crossing;
use crate::{BlockLength, DistortionLevel, Epsilon, Error, Source, q_inverse};

/// Outcomes are left out below e to minus each of these in turn, until they no longer matter.
const DEPTHS: [f64; 5] = [32.0, 64.0, 140.0, 320.0, 720.0];
/// They no longer matter once the result is this many nats above them.
const CLEARANCE: f64 = 18.0;
/// A Gaussian source's ln(D/σ²) is searched for between these. At the upper, ε is under 1e-300.
const LN_DISTORTIONS: (f64, f64) = (-690.0, 8.0);
/// It is found to within this over n, which is worth a few thousandths of a bit.
const DISTORTION_TOLERANCE: f64 = 3e-3;

/// What is known of the unknown. Every end is rounded to its safe side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Ends<T> {
    /// No scheme does better.
    pub(crate) converse: T,
    /// What each scheme achieves, in the order of [`Scheme::ALL`]. None if it does not apply, or
    /// cannot meet what was asked.
    pub(crate) schemes: [Option<T>; 3],
    /// The normal approximation, which is no bound. It is infinite if no number of uses is enough.
    pub(crate) approximation: f64,
}

impl Channel {
    /// The names of the schemes that send a source over a channel.
    pub const SCHEMES: &[&str] = &["joint", "separate", "uncoded"];
    /// The longest block of the source that may be sent.
    pub const MAX_LENGTH: usize = Link::MAX_LENGTH;
    /// The most uses of a channel for one block.
    pub const MAX_USES: usize = Link::MAX_USES;
}

impl Scheme {
    pub(crate) const ALL: [Self; 3] = [Self::Joint, Self::Separate, Self::Uncoded];

    pub(crate) fn name(self) -> &'static str {
        Channel::SCHEMES[self as usize]
    }
}

impl<T: Copy + PartialOrd + std::fmt::Debug> Ends<T> {
    /// The best scheme, and what it achieves. Of equals, the simplest.
    pub(crate) fn best(&self) -> Option<(Scheme, T)> {
        let found = Scheme::ALL.into_iter().zip(self.schemes).filter_map(|it| Some((it.0, it.1?)));
        found.reduce(|best, next| if next.1 <= best.1 { next } else { best })
    }

    fn checked(self) -> Result<Self, Error> {
        match self.best() {
            Some((scheme, upper)) if upper < self.converse => Err(Error::Internal(format!(
                "the converse over a channel ({:?}) exceeds the {} scheme ({upper:?})",
                self.converse,
                scheme.name()
            ))),
            _ => Ok(self),
        }
    }
}

/// Blocks of one length from a source, sent over a channel.
pub(crate) struct Link<'a> {
    source: &'a dyn Source,
    channel: Channel,
    pairing: Pairing,
    n: BlockLength,
}

#[derive(Clone, Copy)]
enum Pairing {
    Bits { p: f64, channel: BitChannel },
    Gaussian { variance: f64, snr: f64 },
}

impl<'a> Link<'a> {
    /// The longest block of the source.
    pub(crate) const MAX_LENGTH: usize = 100_000;
    /// The most uses of the channel.
    pub(crate) const MAX_USES: usize = 10_000_000;

    /// Refuses a pairing for which there are no bounds, and a block that is too long.
    pub(crate) fn new(
        source: &'a dyn Source,
        channel: Channel,
        n: BlockLength,
    ) -> Result<Self, Error> {
        let is_gaussian = source.declaration().is_some_and(|it| it.0.name() == "gaussian");
        let pairing = match (channel.0, source.as_bernoulli().map(|it| it.max_distortion())) {
            (Kind::Symmetric(flip), Some(p)) => {
                let channel = BitChannel::Symmetric(flip.get().min(flip.complement()));
                Pairing::Bits { p, channel }
            }
            (Kind::Erasure(erasure), Some(p)) => {
                Pairing::Bits { p, channel: BitChannel::Erasure(erasure) }
            }
            (Kind::Gaussian { snr, .. }, _) if is_gaussian => {
                Pairing::Gaussian { variance: source.distortion_range().1, snr }
            }
            _ => return Err(Error::Unpaired { model: source.name(), channel: channel.name() }),
        };
        Ok(Self { source, channel, pairing, n: n.at_most(Self::MAX_LENGTH)? })
    }

    /// The least probability that a block exceeds `distortion`. Under 1e-300, a lower end is given
    /// as 0, and an upper end as 1e-300 unless it is 0.
    pub(crate) fn epsilon(
        &self,
        uses: usize,
        distortion: DistortionLevel,
    ) -> Result<Ends<f64>, Error> {
        let (uses, budget) = (check_uses(uses)?, self.budget(distortion)?);
        let approximation = self.approximate_epsilon(uses, distortion)?;
        let at = |scheme: Option<Scheme>| {
            // Separate codes share the spare bits, which about halves the exponent.
            let ln_expected = match scheme {
                None | Some(Scheme::Joint) => approximation.ln(),
                Some(Scheme::Separate) => approximation.ln() / 2.0,
                Some(Scheme::Uncoded) => 0.0,
            };
            self.ln_epsilon(scheme, uses, budget, (ln_expected, Epsilon::MIN.ln()))
        };
        let upper = |ln: f64| if ln == LN_ZERO { 0.0 } else { ln.exp().max(Epsilon::MIN) };
        let (converse, schemes) = each_end(at);
        let converse = converse.map(f64::exp).filter(|&it| it >= Epsilon::MIN).unwrap_or(0.0);
        let schemes = schemes.map(|scheme| scheme.map(upper));
        Ends { converse, schemes, approximation }.checked()
    }

    /// The fewest uses of the channel. The converse is [`Self::MAX_USES`] + 1 if none is enough.
    pub(crate) fn uses(
        &self,
        distortion: DistortionLevel,
        epsilon: Epsilon,
    ) -> Result<Ends<usize>, Error> {
        let budget = self.budget(distortion)?;
        let (most, approximation) =
            (Self::MAX_USES as f64, self.approximate_uses(distortion, epsilon)?);
        let search = |scheme: Option<Scheme>| {
            let excess = |uses: usize| self.excess(scheme, uses, budget, epsilon);
            if excess(0) <= 0.0 {
                return 0;
            }
            let guess = approximation.min(most);
            least_whole(excess, (guess, 1.0 + guess.sqrt() / 2.0), Self::MAX_USES)
        };
        let (converse, schemes) = each_end(search);
        let schemes = schemes.map(|uses| Some(uses).filter(|&it| it <= Self::MAX_USES));
        Ends { converse, schemes, approximation }.checked()
    }

    /// The least distortion. For a Bernoulli source each end is a multiple of 1/n.
    pub(crate) fn distortion(&self, uses: usize, epsilon: Epsilon) -> Result<Ends<f64>, Error> {
        let (uses, n) = (check_uses(uses)?, self.n.get() as f64);
        let approximation = self.approximate_distortion(uses, epsilon);
        let ln_share =
            (approximation / self.source.distortion_range().1).ln().max(LN_DISTORTIONS.0);
        let search = |scheme: Option<Scheme>| {
            let excess = |budget: f64| self.excess(scheme, uses, budget, epsilon);
            let Pairing::Gaussian { variance, .. } = self.pairing else {
                let start = (n * approximation, 1.0 + (n * approximation).sqrt() / 4.0);
                let errors = least_whole(|radius| excess(radius as f64), start, self.n.get());
                return Some(errors as f64 / n);
            };
            // Without a use for each sample, the search would end where a mere guess cannot fail.
            if scheme == Some(Scheme::Uncoded) && (1..self.n.get()).contains(&uses) {
                return None;
            }
            let (start, tolerance) = ((ln_share, 4.0 / n), DISTORTION_TOLERANCE / n);
            let (low, high) = crossing(excess, start, LN_DISTORTIONS, tolerance);
            match scheme {
                None if low == LN_DISTORTIONS.0 => Some(0.0),
                None => Some(variance * low.exp() * (1.0 - 1e-12)),
                Some(_) if high == LN_DISTORTIONS.1 => None,
                Some(_) => Some((variance * high.exp() * (1.0 + 1e-12)).max(f64::MIN_POSITIVE)),
            }
        };
        let (converse, schemes) = each_end(search);
        Ends { converse: converse.unwrap_or(0.0), schemes, approximation }.checked()
    }

    /// The normal approximation to [`Self::epsilon`].
    pub(crate) fn approximate_epsilon(
        &self,
        uses: usize,
        distortion: DistortionLevel,
    ) -> Result<f64, Error> {
        let (spare, deviation) = self.spare_bits(uses as f64, distortion)?;
        Ok(match spare / deviation {
            deviations if deviations.is_finite() => ln_tail(deviations).exp(),
            _ => f64::from(spare < 0.0),
        })
    }

    /// The normal approximation to [`Self::uses`].
    pub(crate) fn approximate_uses(
        &self,
        distortion: DistortionLevel,
        epsilon: Epsilon,
    ) -> Result<f64, Error> {
        let quantile = q_inverse(epsilon);
        let lacking = |uses: f64| self.lacking_bits(uses, distortion, quantile);
        Ok(match crossing(lacking, (1.0, 10.0), (0.0, 1e300), 0.0) {
            _ if self.source.limit(distortion)?.rate == 0.0 => 0.0,
            (_, 1e300) => f64::INFINITY,
            (0.0, _) => 0.0,
            (_, uses) => uses,
        })
    }

    /// The normal approximation to [`Self::distortion`].
    pub(crate) fn approximate_distortion(&self, uses: usize, epsilon: Epsilon) -> f64 {
        let (most, quantile) = (self.source.distortion_range().1, q_inverse(epsilon));
        let lacking = |ln_share: f64| {
            let level = DistortionLevel::new(most * ln_share.exp());
            level.map_or(f64::INFINITY, |level| self.lacking_bits(uses as f64, level, quantile))
        };
        let limits = (LN_DISTORTIONS.0, 0.0);
        let (ln_below, ln_share) = crossing(lacking, (-1.0, 1.0), limits, 1e-13);
        if ln_below == limits.0 { 0.0 } else { most * ln_share.exp() }
    }

    /// The number of errors allowed, or ln(D/σ²).
    fn budget(&self, distortion: DistortionLevel) -> Result<f64, Error> {
        self.source.limit(distortion)?;
        Ok(match self.pairing {
            Pairing::Bits { .. } => distortion.share()?.radius(self.n) as f64,
            Pairing::Gaussian { variance, .. } => match distortion.get() / variance {
                ratio if ratio.is_normal() => ratio.ln(),
                _ => distortion.get().ln() - variance.ln(),
            },
        })
    }

    /// The mean and the standard deviation of the bits that the channel carries, less those that the
    /// block needs. A block that needs none is sure to get through.
    fn spare_bits(&self, uses: f64, distortion: DistortionLevel) -> Result<(f64, f64), Error> {
        let (limit, n) = (self.source.limit(distortion)?, self.n.get() as f64);
        let variance = uses * self.channel.dispersion() + n * limit.dispersion;
        let spare = uses * self.channel.capacity() - n * limit.rate;
        Ok((spare, if limit.rate > 0.0 { variance.sqrt() } else { 0.0 }))
    }

    /// Positive where the normal approximation is above the ε of this quantile.
    fn lacking_bits(&self, uses: f64, distortion: DistortionLevel, quantile: f64) -> f64 {
        let spare = self.spare_bits(uses, distortion);
        spare.map_or(f64::INFINITY, |(spare, deviation)| quantile * deviation - spare)
    }

    /// Positive if the converse, or the bound of this scheme, is above ε.
    fn excess(&self, scheme: Option<Scheme>, uses: usize, budget: f64, epsilon: Epsilon) -> f64 {
        let ln_wanted = epsilon.get().ln();
        let Some(ln_found) = self.ln_epsilon(scheme, uses, budget, (0.0, ln_wanted)) else {
            return f64::INFINITY;
        };
        // On this scale a bound is nearly straight, which suits the secant method.
        let straightened = |ln: f64| (-ln).sqrt();
        match straightened(ln_wanted) - straightened(ln_found) {
            excess if ln_found > ln_wanted => excess.max(f64::MIN_POSITIVE),
            excess => excess.min(0.0),
        }
    }

    /// ln of the converse, or of this scheme's bound. It may be loose under e^`ln_least`, and is found
    /// soonest if it is near e^`ln_expected`.
    fn ln_epsilon(
        &self,
        scheme: Option<Scheme>,
        uses: usize,
        budget: f64,
        (ln_expected, ln_least): (f64, f64),
    ) -> Option<f64> {
        let n = self.n.get();
        let block: &dyn Transmission = match self.pairing {
            Pairing::Bits { p, channel } => &Bits { p, n, radius: budget as usize, channel, uses },
            Pairing::Gaussian { snr, .. } => &Samples::new(n, budget, snr, uses),
        };
        let (ln_guess, error) = (block.ln_guess(), 2.0 * block.rounding());
        // Every scheme can fall back on the guess.
        let mut ln_best = if scheme.is_some() { (ln_guess + error).min(0.0) } else { LN_ZERO };
        if uses == 0 || ln_guess + error < Epsilon::MIN.ln() {
            return Some(if scheme.is_some() { ln_best } else { ln_guess - error });
        }
        let refine = |ln_best: f64, depth: f64| match scheme {
            Some(scheme) => Some(ln_best.min(block.ln_failure(scheme, depth)?)),
            None => Some(ln_best.max(block.ln_converse(depth))),
        };
        let start = DEPTHS.partition_point(|depth| ln_expected <= -depth).min(DEPTHS.len() - 1);
        for &depth in &DEPTHS[start..] {
            ln_best = refine(ln_best, depth)?;
            if ln_best == LN_ZERO && scheme.is_some() || ln_best.max(ln_least) > CLEARANCE - depth {
                break;
            }
        }
        // A smaller depth has finer cells, so it may do better if it leaves out less than the result.
        for &depth in DEPTHS[..start].iter().rev() {
            if ln_best > -depth {
                ln_best = refine(ln_best, depth)?;
            }
        }
        Some(ln_best.min(0.0))
    }
}

/// The results for the converse and for each scheme, found in parallel.
fn each_end<T: Send>(find: impl Fn(Option<Scheme>) -> T + Sync) -> (T, [T; 3]) {
    let [first, second, third] = Scheme::ALL.map(Some);
    let ((joint, converse), (separate, uncoded)) = rayon::join(
        || rayon::join(|| find(first), || find(None)),
        || rayon::join(|| find(second), || find(third)),
    );
    (converse, [joint, separate, uncoded])
}

fn check_uses(uses: usize) -> Result<usize, Error> {
    if uses <= Link::MAX_USES {
        return Ok(uses);
    }
    let allowed = format!("at most {}", Link::MAX_USES);
    Err(Error::out_of_range("the number of channel uses", allowed, uses))
}

/// A whole number at which `excess` is not positive, though it is at the one before; or `most` + 1.
/// `start` is a guess and a first stride.
fn least_whole(excess: impl Fn(usize) -> f64, start: (f64, f64), most: usize) -> usize {
    let mut known = std::collections::HashMap::new();
    let at = |x: f64| match x.floor() {
        ..0.0 => f64::INFINITY,
        whole if whole > most as f64 => f64::NEG_INFINITY,
        whole => *known.entry(whole as usize).or_insert_with(|| excess(whole as usize)),
    };
    crossing(at, start, (-1.0, most as f64 + 1.0), 1.0).1 as usize
}
