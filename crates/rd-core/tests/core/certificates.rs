//! Derives the tight bounds again from their certificates, in integers, with no code of the library.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::{Float, ToPrimitive, Zero};

use crate::support::*;

/// Every float is a whole multiple of 2^−1074, and `integer_decode` goes one further.
const UNIT_BITS: i16 = 1075;

fn exact(x: f64) -> BigUint {
    let (mantissa, exponent, _) = x.integer_decode();
    BigUint::from(mantissa) << (exponent + UNIT_BITS) as usize
}

/// ln(a/b), to full accuracy however long the integers are.
fn ln_ratio(a: &BigUint, b: &BigUint) -> f64 {
    let split = |x: &BigUint| {
        let shift = x.bits().saturating_sub(64);
        ((x >> shift).to_f64().unwrap(), shift as f64)
    };
    let (a, b) = (split(a), split(b));
    (a.0 / b.0).ln() + (a.1 - b.1) * std::f64::consts::LN_2
}

struct Exact {
    n: usize,
    radius: usize,
    choose: Vec<Vec<BigUint>>,
    /// The probability of one word of each weight, times `total`.
    word: Vec<BigUint>,
    total: BigUint,
    /// ε as a numerator and a denominator.
    epsilon: (BigUint, BigUint),
}

impl Exact {
    fn new(p_thousandths: u32, radius: usize, epsilon: (u32, u32), n: usize) -> Self {
        let mut choose = vec![vec![BigUint::from(1_u8)]];
        for m in 1..=n {
            let above = |j: usize| choose[m - 1].get(j).cloned().unwrap_or_default();
            choose.push((0..=m).map(|j| above(j) + above(j.wrapping_sub(1))).collect());
        }
        let power = |base: u32, exponent: usize| BigUint::from(base).pow(exponent as u32);
        let word =
            (0..=n).map(|k| power(p_thousandths, k) * power(1000 - p_thousandths, n - k)).collect();
        let epsilon = (epsilon.0.into(), power(10, epsilon.1 as usize));
        Self { n, radius, choose, word, total: power(1000, n), epsilon }
    }

    /// The words of weight k within the radius of a word of weight t.
    fn in_ball(&self, k: usize, t: usize) -> BigUint {
        let shared = (0..=k.min(t)).filter(|j| k - j <= self.n - t && k + t - 2 * j <= self.radius);
        shared.map(|j| &self.choose[t][j] * &self.choose[self.n - t][k - j]).sum()
    }

    /// log₂ of the lower bound that u proves.
    fn converse(&self, u: &BTreeMap<usize, f64>) -> f64 {
        assert!(u.iter().all(|(&k, u)| k <= self.n && (0.0..=1.0).contains(u)));
        let weighted: Vec<_> = u.iter().map(|(&k, &u)| (k, &self.word[k] * exact(u))).collect();
        let mass: BigUint = weighted.iter().map(|(k, word)| word * &self.choose[self.n][*k]).sum();
        let (mass, allowed) = (mass * &self.epsilon.1, &self.total * exact(1.0) * &self.epsilon.0);
        if mass <= allowed {
            return f64::NEG_INFINITY;
        }
        let ball = |t| weighted.iter().map(|(k, word)| word * self.in_ball(*k, t)).sum::<BigUint>();
        let fullest = (0..=self.n).map(ball).max().unwrap();
        ln_ratio(&(mass - allowed), &(fullest * &self.epsilon.1)) / std::f64::consts::LN_2
    }

    /// The probability that a random code of 2^`bits` words fails, over ε, for each of `bits`.
    fn failures(&self, w: &BTreeMap<usize, f64>, bits: [f64; 2]) -> [f64; 2] {
        let w: Vec<_> = w.iter().map(|(&t, &w)| (t, exact(w))).collect();
        let sum: BigUint = w.iter().map(|(_, w)| w).sum();
        let mut failures = [0.0; 2];
        for k in (0..=self.n).filter(|&k| !self.word[k].is_zero()) {
            let all = &sum * &self.choose[self.n][k];
            let hit: BigUint = w.iter().map(|(t, w)| w * self.in_ball(k, *t)).sum();
            let ln_miss = if &hit * 2_u8 < all {
                (-ln_ratio(&hit, &all).exp()).ln_1p()
            } else {
                ln_ratio(&(&all - &hit), &all)
            };
            let mass = &self.word[k] * &self.choose[self.n][k] * &self.epsilon.1;
            let ln_mass = ln_ratio(&mass, &(&self.total * &self.epsilon.0));
            for (failure, bits) in failures.iter_mut().zip(bits) {
                *failure += (ln_mass + bits.exp2() * ln_miss).exp();
            }
        }
        failures
    }
}

fn check(p: u32, d: u32, (digits, scale): (u32, u32), n: usize) {
    let e: f64 = format!("{digits}e-{scale}").parse().unwrap();
    let case = (p, d, e, n);
    let block = block(f64::from(p) / 1000.0, f64::from(d) / 1000.0, e, n);
    let exact = Exact::new(p, n * d as usize / 1000, (digits, scale), n);

    let converse = block.tight_converse().unwrap();
    let (claimed, proved) = (converse.bound().log2_real(), exact.converse(converse.certificate()));
    assert!(claimed <= proved, "{case:?}: claims {claimed}, proves {proved}");
    assert!(proved <= claimed.max(0.0) + 1e-5, "{case:?}: claims {claimed}, proves {proved}");

    let achievability = block.tight_achievability().unwrap();
    let claimed = achievability.bound().log2_real();
    let [at_claim, just_under] =
        exact.failures(achievability.certificate(), [claimed, claimed - 1e-4]);
    assert!(at_claim <= 1.0, "{case:?}: {claimed} bits fail {at_claim} times too often");
    assert!(claimed == 0.0 || just_under > 1.0, "{case:?}: fewer than {claimed} bits suffice");
}

#[test]
fn random_certificates_prove_their_bounds() {
    let mut rng = fastrand::Rng::with_seed(3);
    for longest in [12, 60, 300].into_iter().cycle().take(90) {
        let p = rng.u32(1..1000);
        let d = rng.u32(0..=p.min(1000 - p) * 5 / 4);
        let e = if rng.bool() { (rng.u32(1..1000), 3) } else { (1, rng.u32(1..=100)) };
        check(p, d, e, rng.usize(1..=longest));
    }
}

#[test]
fn certificates_prove_their_bounds_at_the_edges() {
    for p in [0, 300, 500, 890] {
        for d in [0, 110, 300, 600] {
            for e in [(1, 100), (1, 1), (999, 3)] {
                check(p, d, e, 1);
                check(p, d, e, 45);
            }
        }
    }
    check(300, 100, (1, 1), 300);
}
