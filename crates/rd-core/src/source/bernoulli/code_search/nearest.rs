//! A search for the code of a given size with the least mean distortion.
//!
//! It starts from a good linear code, from one word or from the likeliest words, and adds words
//! greedily. Then each codeword in turn is taken out, and put back at the best of several places.

use fastrand::Rng;

use super::linear::ParityCheck;
use super::words::{self, FAR};
use crate::{Bernoulli, progress};

/// The neighbours of words that a search may look at: this many times all of them, within limits.
/// The upper limit takes about a second.
const WORK_PER_EDGE: usize = 400;
const LEAST_WORK: usize = 2_000_000;
const MOST_WORK: usize = 400_000_000;
/// The places that are tried for a new codeword: more in a short block, where it is cheap.
fn tries(n: usize) -> usize {
    if n <= 12 {
        12
    } else if n <= 16 {
        6
    } else {
        3
    }
}
/// A linear start is tried only if the rarer symbol is at least this likely, since it spreads its
/// words evenly.
const LEAST_P_FOR_LINEAR: f64 = 0.25;
/// The search treats a rarer symbol as if it were this likely, so that no word's mass underflows.
const LEAST_P: f64 = 1e-9;

/// The codewords, with the rarer symbol as 1, for a `size` from 1 to 2ⁿ.
pub(crate) fn search(source: Bernoulli, n: usize, size: usize) -> Vec<usize> {
    let rare = source.max_distortion().max(LEAST_P);
    let masses = words::masses(n, [1.0 - rare, rare]);
    let budget = ((WORK_PER_EDGE * n) << n).clamp(LEAST_WORK, MOST_WORK);
    let filled = |start: Vec<usize>, seed: u64| {
        let mut code = Quantiser::new(n, &masses, start, seed);
        while code.codewords.len() < size {
            code.add_best(None);
        }
        code
    };
    let bits = size.ilog2() as usize;
    let linear = (rare >= LEAST_P_FOR_LINEAR && bits > 0)
        .then(|| filled(ParityCheck::search(n, n - bits, u32::from).codewords(), 0));
    // Adding the last words one by one is slow, so a code of most words starts with many.
    let first = words::lightest(n, (2 * size).saturating_sub(1 << n).max(1));
    let plain = [filled(first, 0), filled(words::lightest(n, size), 0)];
    let mut starts: Vec<Quantiser> = linear.into_iter().chain(plain).collect();
    starts.sort_by(|a, b| b.errors().total_cmp(&a.errors()));

    let (mut best, mut spent) = ((f64::INFINITY, Vec::new()), 0);
    for seed in 1.. {
        let mut code = starts.pop().unwrap_or_else(|| filled(vec![0], seed));
        // The best start is improved in full, whatever it cost to make.
        if seed == 1 {
            code.work = 0;
        }
        code.improve(budget - spent);
        spent += code.work;
        if code.errors() < best.0 {
            best = (code.errors(), code.codewords);
        }
        // Another start is worth making only if it can be improved as far as this one was.
        if spent + code.work > budget {
            break;
        }
    }
    best.1
}

/// A code, and each word's distance from it.
struct Quantiser<'a> {
    n: usize,
    masses: &'a [f64],
    codewords: Vec<usize>,
    distances: Vec<u8>,
    /// The sum of the distances of the words of each weight.
    totals: Vec<u64>,
    rng: Rng,
    /// The neighbours looked at so far.
    work: usize,
}

impl<'a> Quantiser<'a> {
    fn new(n: usize, masses: &'a [f64], codewords: Vec<usize>, seed: u64) -> Self {
        let (distances, mut totals) =
            (words::distances(n, codewords.iter().copied()), vec![0; n + 1]);
        for (word, &distance) in distances.iter().enumerate() {
            totals[word.count_ones() as usize] += u64::from(distance);
        }
        Self { n, masses, codewords, distances, totals, rng: Rng::with_seed(seed), work: n << n }
    }

    /// The mean number of wrong bits that the words of each weight contribute.
    fn errors_by_weight(&self) -> impl Iterator<Item = f64> {
        self.totals.iter().zip(self.masses).map(|(&total, mass)| total as f64 * mass)
    }

    fn errors(&self) -> f64 {
        self.errors_by_weight().sum()
    }

    fn mass(&self, word: usize) -> f64 {
        self.masses[word.count_ones() as usize]
    }

    fn set_distance(&mut self, word: usize, distance: u8) {
        let total = &mut self.totals[word.count_ones() as usize];
        *total = *total + u64::from(distance) - u64::from(self.distances[word]);
        self.distances[word] = distance;
    }

    /// The words that are at least `lead` nearer to `centre` than to the code, each with its
    /// distance from `centre`, the nearest first. The words between such a word and the centre are
    /// such words too, so they are found by flipping bits in rising order.
    fn cell(&mut self, centre: usize, lead: u8) -> Vec<(usize, u8)> {
        let mut cell = Vec::from_iter((self.distances[centre] >= lead).then_some((centre, 0)));
        let mut next = 0;
        while let Some(&(word, distance)) = cell.get(next) {
            let first_bit = (usize::BITS - (word ^ centre).leading_zeros()) as usize;
            for neighbour in (first_bit..self.n).map(|bit| word ^ 1 << bit) {
                if self.distances[neighbour] > distance + lead {
                    cell.push((neighbour, distance + 1));
                }
            }
            next += 1;
        }
        self.work += self.n * (cell.len() / 2 + 1);
        cell
    }

    /// A place for a new codeword: a word drawn by its share of the errors, which then loses some
    /// of its ones, because the middle of a cell is likelier than its edge.
    fn draw_place(&mut self) -> usize {
        let mut left = self.rng.f64() * self.errors();
        let with_errors = self.errors_by_weight().enumerate().filter(|&(_, errors)| errors > 0.0);
        let mut weight = 0;
        for (k, errors) in with_errors {
            (weight, left) = (k, left - errors);
            if left < 0.0 {
                break;
            }
        }
        let word = loop {
            let mut word = 0_usize;
            while (word.count_ones() as usize) < weight {
                word |= 1 << self.rng.u32(0..self.n as u32);
            }
            self.work += self.n;
            if self.distances[word] > 0 {
                break word;
            }
        };
        let drops = self.rng.u8(0..2 * self.distances[word] - 1);
        let lighter =
            (0..drops).fold(word, |word, _| word & !(1 << self.rng.u32(0..self.n as u32)));
        if self.distances[lighter] > 0 { lighter } else { word }
    }

    /// Adds the best of `favourite` and some places drawn at random.
    fn add_best(&mut self, favourite: Option<usize>) {
        let drawn = if favourite.is_some() { tries(self.n) / 3 } else { tries(self.n) };
        let places: Vec<usize> =
            favourite.into_iter().chain((0..drawn).map(|_| self.draw_place())).collect();
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for place in places {
            let cell = self.cell(place, 1);
            let saved = |&(word, distance): &(usize, u8)| {
                self.mass(word) * f64::from(self.distances[word] - distance)
            };
            let gain: f64 = cell.iter().map(saved).sum();
            if gain > best.0 && !cell.is_empty() {
                best = (gain, cell);
            }
        }
        self.codewords.push(best.1[0].0);
        best.1.into_iter().for_each(|(word, distance)| self.set_distance(word, distance));
        progress::step();
    }

    /// Takes out the codeword at `index`, and gives the best place for it within one bit.
    fn take_out(&mut self, index: usize) -> usize {
        let codeword = self.codewords.swap_remove(index);
        let cell = self.cell(codeword, 0);
        cell.iter().for_each(|&(word, _)| self.set_distance(word, FAR));
        // The distances spread inwards from the words around the cell, until none changes.
        let mut unsettled: Vec<_> = cell.iter().rev().copied().collect();
        loop {
            let mut changed = false;
            self.work += self.n * unsettled.len();
            unsettled.retain(|&(word, before)| {
                let nearest =
                    (0..self.n).map(|bit| self.distances[word ^ 1 << bit]).min().unwrap_or(FAR);
                if nearest + 1 < self.distances[word] {
                    self.set_distance(word, nearest + 1);
                    changed = true;
                }
                self.distances[word] > before
            });
            if !changed {
                break;
            }
        }
        // A flip brings a word one nearer, or one farther unless another codeword is as near.
        let mut gains = vec![0.0; self.n];
        for &(word, distance) in &cell {
            let mass = self.mass(word);
            let effects = [if self.distances[word] > distance { -mass } else { 0.0 }, mass];
            gains
                .iter_mut()
                .enumerate()
                .for_each(|(bit, gain)| *gain += effects[(word ^ codeword) >> bit & 1]);
        }
        self.work += self.n * cell.len();
        let flips = gains.into_iter().enumerate().map(|(bit, gain)| (gain, codeword ^ 1 << bit));
        let useful = flips.filter(|&(gain, word)| gain >= 0.0 && self.distances[word] > 0);
        useful.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(codeword, |(_, word)| word)
    }

    /// Moves the codewords in turn, until that gains nothing for a few rounds or `budget` is spent.
    fn improve(&mut self, budget: usize) {
        const IDLE_ROUNDS: usize = 3;
        let (size, mut idle) = (self.codewords.len(), 0);
        while size > 1 && idle < IDLE_ROUNDS {
            let before = self.errors();
            for index in (0..size).rev() {
                if self.work >= budget {
                    return;
                }
                let place = self.take_out(index);
                self.add_best(Some(place));
            }
            idle = if self.errors() < before { 0 } else { idle + 1 };
        }
    }
}
