//! Seeded random surveys of the bounds, whose results are in `docs/bounds.md` and
//! `docs/performance.md`.
//!
//! ```sh
//! cargo run --release -p rd-core --example survey -- widths    # or noise, or slowest
//! ```

use std::ops::RangeInclusive;
use std::process::ExitCode;
use std::time::Instant;

use fastrand::Rng;
use rd_core::{
    Bernoulli, Block, BlockLength, Bound, Distortion, Epsilon, Error, Probability,
    least_distortion, required_length,
};

const LENGTHS: [RangeInclusive<usize>; 5] = [1..=7, 8..=16, 17..=99, 100..=999, 1000..=99_999];
const EPSILONS: [RangeInclusive<f64>; 3] = [0.01..=0.5, 1e-6..=0.01, 1e-30..=1e-6];
const CASES_PER_CELL: usize = 80;
const NOISE_CASES_PER_CELL: usize = 40;
const TIMED_CASES: usize = 100;

fn main() -> ExitCode {
    let mut rng = Rng::with_seed(1);
    let outcome = match std::env::args().nth(1).as_deref() {
        Some("widths") => widths(&mut rng),
        Some("noise") => noise(&mut rng),
        Some("slowest") => slowest(&mut rng),
        _ => {
            eprintln!("say which survey: widths, noise or slowest");
            return ExitCode::FAILURE;
        }
    };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[derive(Debug, Clone, Copy)]
struct Case {
    p: f64,
    distortion: f64,
    epsilon: f64,
    n: usize,
}

impl Case {
    /// p is uniform up to ½ and D up to p. ε and n are uniform in their logarithms.
    fn draw(
        rng: &mut Rng,
        lengths: &RangeInclusive<usize>,
        epsilons: &RangeInclusive<f64>,
    ) -> Self {
        let p = f64::from(rng.u32(1..=500)) / 1000.0;
        Self {
            p,
            distortion: three_digits(p * rng.f64()),
            epsilon: log_uniform(rng, *epsilons.start(), *epsilons.end()),
            n: (log_uniform(rng, *lengths.start() as f64, *lengths.end() as f64 + 1.0) as usize)
                .min(*lengths.end()),
        }
    }

    fn parts(self) -> Result<(Bernoulli, BlockLength, Distortion, Epsilon), Error> {
        let source = Bernoulli::new(Probability::new(self.p)?);
        Ok((
            source,
            BlockLength::new(self.n)?,
            Distortion::new(self.distortion)?,
            Epsilon::new(self.epsilon)?,
        ))
    }

    /// The best pair and the tight pair, in bits per block.
    fn brackets(self) -> Result<[[f64; 2]; 2], Error> {
        let (source, n, distortion, epsilon) = self.parts()?;
        let bounds = Block::new(source, n, distortion, epsilon)?.bounds();
        let best = [bounds.best_converse(), bounds.best_achievability()];
        let tight = [bounds.tight_converse().bound(), bounds.tight_achievability().bound()];
        Ok([best, tight].map(|pair| pair.map(Bound::log2_codewords)))
    }
}

fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn log_uniform(rng: &mut Rng, least: f64, most: f64) -> f64 {
    three_digits(least * (most / least).powf(rng.f64()))
}

/// For each range of n and of ε: the median and largest width, and the tight pair's median.
fn widths(rng: &mut Rng) -> Result<(), Error> {
    for lengths in &LENGTHS {
        for epsilons in &EPSILONS {
            let (mut best, mut tight) = (Vec::new(), Vec::new());
            for _ in 0..CASES_PER_CELL {
                let case = Case::draw(rng, lengths, epsilons);
                let [of_best, of_tight] = case.brackets()?.map(|[low, high]| high - low);
                best.push((of_best, case));
                tight.push(of_tight);
            }
            best.sort_by(|a, b| a.0.total_cmp(&b.0));
            tight.sort_by(f64::total_cmp);
            let (middle, (largest, case)) = (CASES_PER_CELL / 2, best[CASES_PER_CELL - 1]);
            let narrow = 100 * best.iter().filter(|it| it.0 < 1.0).count() / CASES_PER_CELL;
            println!(
                "n {lengths:?}, ε {epsilons:?}: median {:.2} (tight {:.2}), {narrow}% under 1, largest {largest:.2} at {case:?}",
                best[middle].0, tight[middle]
            );
        }
    }
    Ok(())
}

/// The most that an end of the best bracket rises when D rises within its radius, or ε by 5%.
fn noise(rng: &mut Rng) -> Result<(), Error> {
    for lengths in &LENGTHS {
        let mut most = [(0.0, None); 2];
        for epsilons in EPSILONS.iter().cycle().take(EPSILONS.len() * NOISE_CASES_PER_CELL) {
            let case = Case::draw(rng, lengths, epsilons);
            let (_, n, distortion, _) = case.parts()?;
            // Radius 0 is exact, and so has no noise to measure.
            let radius = distortion.radius(n).max(1).min(case.n - 1);
            let within = |share: f64| (radius as f64 + share) / case.n as f64;
            let case = Case { distortion: within(0.01), ..case };
            let eased = [
                Case { distortion: within(0.99), ..case },
                Case { epsilon: 1.05 * case.epsilon, ..case },
            ];
            let [before, _] = case.brackets()?;
            for (most, eased) in most.iter_mut().zip(eased) {
                let [after, _] = eased.brackets()?;
                let rise = (after[0] - before[0]).max(after[1] - before[1]);
                if rise > most.0 {
                    *most = (rise, Some(case));
                }
            }
        }
        println!("n {lengths:?}: with D {:?}, with ε {:?}", most[0], most[1]);
    }
    Ok(())
}

/// The slowest of each question, over inputs that crowd towards p = ½, D = p, and the rate R(D).
fn slowest(rng: &mut Rng) -> Result<(), Error> {
    let mut times = [("rate", Vec::new()), ("distortion", Vec::new()), ("blocklength", Vec::new())];
    for _ in 0..TIMED_CASES {
        let mut case = Case::draw(rng, &(1..=Block::MAX_LENGTH), &(1e-30..=0.9));
        if rng.bool() {
            case.p = ((0.5 - log_uniform(rng, 1e-4, 0.1)) * 1e4).round() / 1e4;
        }
        let share = [rng.f64(), log_uniform(rng, 1e-4, 1.0), 1.01 - log_uniform(rng, 1e-3, 0.1)];
        case.distortion = three_digits(case.p * share[rng.usize(..share.len())]);
        let (source, n, distortion, epsilon) = case.parts()?;
        let rate = ((source.rate_distortion(distortion) + log_uniform(rng, 1e-4, 0.1)) * 1e5)
            .round()
            / 1e5;
        let questions: [&dyn Fn() -> Result<(), Error>; 3] = [
            &|| case.brackets().map(drop),
            &|| least_distortion(source, n, epsilon, rate).map(drop),
            &|| required_length(source, distortion, epsilon, rate).map(drop),
        ];
        for (question, (_, times)) in questions.iter().zip(&mut times) {
            let started = Instant::now();
            question()?;
            times.push((started.elapsed(), case, rate));
        }
    }
    for (name, mut times) in times {
        times.sort_by_key(|time| time.0);
        println!("{name}: median {:.2?}", times[TIMED_CASES / 2].0);
        for (time, case, rate) in times.iter().rev().take(3) {
            println!("  {time:.2?} at {case:?}, rate {rate}");
        }
    }
    Ok(())
}
