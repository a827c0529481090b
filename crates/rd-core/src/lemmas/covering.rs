//! How many codewords of each kind, such as each type or each norm, a code should have.
//!
//! With x_j codewords of kind j, class i is covered t_i = Σ_j x_j B(i, j) times over. The search
//! minimises Σ x_j, while Σ mass_i · missed(t_i) stays at ε. It multiplies each x_j by a power of
//! what a codeword of that kind gains, with Nesterov's momentum. A step is two passes over a sparse
//! table, so thousands of kinds are affordable, where a Newton step would not be.
//!
//! Nothing here can make a bound wrong: callers evaluate what is found afresh.

use crate::numeric::log_space::ln_sum;
use crate::numeric::univariate::crossing;
use crate::progress;

/// The table entries that one search may pass over, about half a second's worth.
const WORK: usize = 200_000_000;
/// ln of the size of the code is found to within this.
const SIZE_TOLERANCE: f64 = 1e-5;
/// The search ends when no kind gains this much more, in nats, than the mean codeword.
const GAIN_TOLERANCE: f64 = 2e-3;
/// A kind that is out of use keeps this share of the code, so that it can come back.
const DORMANT_SHARE: f64 = 1e-8;

/// The classes that one kind of codeword reaches, each with B.
pub(crate) type Column = Vec<(u32, f64)>;

pub(crate) struct Covering {
    ln_masses: Vec<f64>,
    masses: Vec<f64>,
    columns: Vec<Column>,
}

/// The share of a class that is missed, when it is covered t times over.
#[derive(Clone, Copy)]
enum Missed {
    /// e^(−t), as by a random code.
    Random,
    /// 1 − t down to 0, as by balls that never overlap. The corner is rounded over 1/sharpness.
    Packed { sharpness: f64 },
}

impl Missed {
    fn share(self, times: f64) -> f64 {
        match self {
            Self::Random => (-times).exp(),
            Self::Packed { sharpness } => soft_plus(sharpness * (1.0 - times)) / sharpness,
        }
    }

    /// ln of minus its derivative: what covering the class once more is worth.
    fn ln_worth(self, times: f64) -> f64 {
        match self {
            Self::Random => -times,
            Self::Packed { sharpness } => -soft_plus(sharpness * (times - 1.0)),
        }
    }

    /// A bound on how fast ln_worth falls with t.
    fn sharpness(self) -> f64 {
        match self {
            Self::Random => 1.0,
            Self::Packed { sharpness } => sharpness,
        }
    }
}

/// ln(1 + e^z).
fn soft_plus(z: f64) -> f64 {
    /// e to minus this is under the last place of 1.
    const FAR: f64 = 37.0;
    match z {
        FAR.. => z,
        _ if z < -FAR => z.exp(),
        _ => z.exp().ln_1p(),
    }
}

/// A code that misses just the allowed mass.
struct Code {
    ln_counts: Vec<f64>,
    ln_size: f64,
    /// How many times over it covers each class.
    times: Vec<f64>,
}

/// What one more codeword of each kind would gain.
struct Gains {
    /// ln of the sum of mass · worth · B, which is the load of the kind's ball.
    ln_loads: Vec<f64>,
    /// How fast ln of that falls with ln of the number of codewords.
    stiffness: Vec<f64>,
}

impl Covering {
    /// `ln_masses` has ln of each class's mass, over the mass that may be missed. B may be scaled by
    /// any common factor.
    pub(crate) fn new(ln_masses: Vec<f64>, columns: Vec<Column>) -> Self {
        Self { masses: ln_masses.iter().map(|ln| ln.exp()).collect(), ln_masses, columns }
    }

    /// The law of the best random code's kind of codeword, and ln of its size in the table's scale.
    pub(crate) fn best_law(&self, max_steps: usize) -> Option<(Vec<f64>, f64)> {
        // This search is the smoother of the two, and settles sooner.
        let steps = (self.affordable() / 4).min(max_steps);
        let start = self.fit(Missed::Random, self.even_counts())?;
        let best = self.descend(Missed::Random, start, steps, |_, _| ());
        let law = best.ln_counts.iter().map(|ln_count| (ln_count - best.ln_size).exp());
        Some((law.collect(), best.ln_size))
    }

    /// A few choices of ln of the weights of the classes, at most 1, that give the union lemma about
    /// its best result. They are the worths at the best packing, by the duality of linear programs.
    pub(crate) fn best_weights(&self, max_steps: usize) -> Vec<Vec<f64>> {
        /// A blunt corner converges quickly, and a sharp one is close to the linear program.
        const SHARPNESSES: [f64; 4] = [3.0, 10.0, 30.0, 100.0];
        let steps = self.affordable().min(max_steps) / SHARPNESSES.len();
        let (mut ln_counts, mut choices) = (self.even_counts(), Vec::new());
        for sharpness in SHARPNESSES {
            let missed = Missed::Packed { sharpness };
            let Some(start) = self.fit(missed, ln_counts) else { break };
            let mut best = (f64::NEG_INFINITY, None);
            let judge = |ln_worths: &[f64], gains: &Gains| {
                let top = largest(ln_worths);
                let total = ln_sum(ln_worths.iter().zip(&self.ln_masses).map(|(w, m)| w - top + m));
                let ln_size = total + (-(-total).exp_m1()).ln() - (largest(&gains.ln_loads) - top);
                if ln_size > best.0 {
                    best = (ln_size, Some(ln_worths.iter().map(|worth| worth - top).collect()));
                }
            };
            ln_counts = self.descend(missed, start, steps, judge).ln_counts;
            choices.extend(best.1);
        }
        choices
    }

    /// The steps that there is time for.
    fn affordable(&self) -> usize {
        WORK / self.work_of_a_step()
    }

    /// In entries of the table.
    pub(crate) fn work_of_a_step(&self) -> usize {
        // The exponentials of a class cost as much as this many entries.
        const ENTRIES_PER_CLASS: usize = 60;
        let entries: usize = self.columns.iter().map(Vec::len).sum();
        entries + ENTRIES_PER_CLASS * self.ln_masses.len() + 1
    }

    /// ln of how many codewords of a kind cover its best class once.
    fn ln_once(column: &Column) -> f64 {
        -column.iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.1)).ln()
    }

    /// As many of each kind, except where fewer already cover their classes.
    fn even_counts(&self) -> Vec<f64> {
        let even = -(self.columns.len() as f64).ln();
        self.columns.iter().map(|column| Self::ln_once(column).min(even)).collect()
    }

    /// Scales a code until it misses just the allowed mass, if it can.
    fn fit(&self, missed: Missed, mut ln_counts: Vec<f64>) -> Option<Code> {
        /// Keeps the scaled coverage within the range of a float.
        const LN_MAX_SCALE: f64 = 200.0;
        let mut times = vec![0.0; self.ln_masses.len()];
        for (column, ln_count) in self.columns.iter().zip(&ln_counts) {
            let count = ln_count.exp();
            column.iter().for_each(|&(class, share)| times[class as usize] += count * share);
        }
        let ln_missed = |ln_scale: f64| {
            let scale = ln_scale.exp();
            times
                .iter()
                .zip(&self.masses)
                .map(|(t, m)| m * missed.share(scale * t))
                .sum::<f64>()
                .ln()
        };
        let limits = (-LN_MAX_SCALE, LN_MAX_SCALE);
        let (low, ln_scale) = crossing(ln_missed, (0.0, 0.003), limits, SIZE_TOLERANCE);
        if low == limits.0 || ln_scale == limits.1 {
            return None;
        }
        ln_counts.iter_mut().for_each(|ln_count| *ln_count += ln_scale);
        times.iter_mut().for_each(|times| *times *= ln_scale.exp());
        Some(Code { ln_size: ln_sum(ln_counts.iter().copied()), ln_counts, times })
    }

    fn gains(&self, missed: Missed, code: &Code, ln_worths: &[f64]) -> Gains {
        let ln_prices: Vec<f64> =
            ln_worths.iter().zip(&self.ln_masses).map(|(w, m)| w + m).collect();
        let top = largest(&ln_prices);
        // A price too small to matter would still slow the sums, as a subnormal number.
        let price =
            |ln_price: f64| if ln_price - top < -400.0 { 0.0 } else { (ln_price - top).exp() };
        let prices: Vec<[f64; 2]> =
            ln_prices.into_iter().map(price).zip(&code.times).map(|(p, t)| [p, p * t]).collect();
        let gain = |column: &Column| {
            let [load, moment] = weighted_sums(column, &prices);
            (top + f64::ln(load), missed.sharpness() * (moment / load).max(0.5))
        };
        let (ln_loads, stiffness) = self.columns.iter().map(gain).unzip();
        Gains { ln_loads, stiffness }
    }

    /// The smallest code met. `watch` sees the worths and the gains at each step.
    fn descend(
        &self,
        missed: Missed,
        mut code: Code,
        steps: usize,
        mut watch: impl FnMut(&[f64], &Gains),
    ) -> Code {
        let ln_once: Vec<f64> = self.columns.iter().map(Self::ln_once).collect();
        let mut velocity = vec![0.0; self.columns.len()];
        let (mut best, mut run, mut damping): (Option<Code>, f64, f64) = (None, 0.0, 1.0);
        for _ in 0..steps {
            progress::step();
            let ln_worths: Vec<f64> = code.times.iter().map(|&t| missed.ln_worth(t)).collect();
            let gains = self.gains(missed, &code, &ln_worths);
            watch(&ln_worths, &gains);
            let loads = code.ln_counts.iter().zip(&gains.ln_loads);
            let ln_mean = ln_sum(loads.map(|(count, load)| count + load)) - code.ln_size;
            if largest(&gains.ln_loads) - ln_mean < GAIN_TOLERANCE {
                break;
            }
            let momentum = run / (run + 3.0);
            let mut ln_counts = code.ln_counts.clone();
            for (kind, ln_count) in ln_counts.iter_mut().enumerate() {
                let pull =
                    ((gains.ln_loads[kind] - ln_mean) / gains.stiffness[kind]).clamp(-1.0, 1.0);
                // A kind that is far from its level moves by plain steps, which cannot overshoot.
                let is_near = (gains.ln_loads[kind] - ln_mean).abs() < 1.0;
                let carried = if is_near { momentum * velocity[kind] } else { 0.0 };
                velocity[kind] = (carried + damping * pull).clamp(-1.0, 1.0);
                let ln_dormant = DORMANT_SHARE.ln() + code.ln_size.min(ln_once[kind]);
                *ln_count =
                    (*ln_count + velocity[kind] + momentum * damping * pull).max(ln_dormant);
            }
            let Some(next) = self.fit(missed, ln_counts) else { break };
            if next.ln_size > code.ln_size + 3.0 * SIZE_TOLERANCE {
                damping *= if run == 0.0 { 0.5 } else { 1.0 };
                run = 0.0;
            } else {
                (run, damping) = (run + 1.0, (1.05 * damping).min(1.0));
            }
            let last = std::mem::replace(&mut code, next);
            best = Some(best.filter(|best| best.ln_size < last.ln_size).unwrap_or(last));
        }
        best.filter(|best| best.ln_size < code.ln_size).unwrap_or(code)
    }
}

/// Σ B · value over a column, for each of two values of a class.
fn weighted_sums(column: &Column, values: &[[f64; 2]]) -> [f64; 2] {
    let add = |sums: [f64; 2], &(class, share): &(u32, f64)| {
        let values = values[class as usize];
        [sums[0] + share * values[0], sums[1] + share * values[1]]
    };
    // Four partial sums, so that no addition waits for the one before.
    let (fours, rest) = column.as_chunks::<4>();
    let parts = fours.iter().fold([[0.0; 2]; 4], |parts, four| {
        std::array::from_fn(|lane| add(parts[lane], &four[lane]))
    });
    rest.iter().fold([0, 1].map(|which| parts.iter().map(|part| part[which]).sum()), add)
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}
