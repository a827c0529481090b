//! All the bounds of one block, and the best of them.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use super::achievability;
use super::constructions;
use super::methods::*;
use super::random_code::RandomCode;
use super::space::{NEGLIGIBLE, Space};
use super::window::Window;
use super::{Block, Bound, Certified, Weights, classical, converse, patched};
use crate::numeric::tails::Factorials;
use crate::problem::{Method, ONE_CODEWORD, Side};
use crate::progress;
use crate::source::bernoulli::code_search::cover::Task;
use crate::source::bernoulli::code_search::{exhaustive, fewest};

/// The longest block whose best achievability takes in a searched code. Each further bit would
/// double the time, which is about a tenth of a second here.
const LONGEST_SEARCHED: usize = 16;

/// The bounds of a [`Block`]. Each is computed when it is first asked for, and they share their
/// work, so asking here for several is quicker than asking the block for each.
pub struct BlockBounds {
    block: Block,
    space: Space,
    /// By side. Up to [`Block::MAX_LENGTH`], the first serves both.
    windows: [OnceLock<Option<Window>>; 2],
    classical_code: OnceLock<RandomCode>,
    tight_code: OnceLock<Option<RandomCode>>,
    tight_weights: OnceLock<Option<(f64, Weights)>>,
    lossless: OnceLock<[Bound; 2]>,
    exhaustive: OnceLock<Option<exhaustive::Outcome>>,
    searched_words: OnceLock<Vec<usize>>,
}

impl BlockBounds {
    pub(super) fn new(block: Block) -> Self {
        progress::step();
        let Block { source, n, radius, epsilon, .. } = block;
        Self {
            block,
            space: Space::new(
                Factorials::default(),
                n,
                radius,
                source.max_distortion(),
                epsilon.get(),
            ),
            windows: Default::default(),
            classical_code: OnceLock::new(),
            tight_code: OnceLock::new(),
            tight_weights: OnceLock::new(),
            lossless: OnceLock::new(),
            exhaustive: OnceLock::new(),
            searched_words: OnceLock::new(),
        }
    }

    /// See [`Block::classical_converse`].
    pub fn classical_converse(&self) -> Bound {
        self.bound(classical::converse(&self.space), SPHERE_COVERING)
    }

    /// See [`Block::classical_achievability`].
    pub fn classical_achievability(&self) -> Bound {
        self.bound(self.classical_code().ln_size, INDEPENDENT_BITS)
    }

    /// See [`Block::tight_converse`].
    pub fn tight_converse(&self) -> Certified {
        let u = match self.tight_weights() {
            Some((_, u)) => u.clone(),
            None => classical::converse_weights(&self.space),
        };
        self.certified(self.covering_converse(), u)
    }

    /// See [`Block::tight_achievability`].
    pub fn tight_achievability(&self) -> Certified {
        let code = self.tight_code().unwrap_or_else(|| self.classical_code());
        self.certified(self.random_code(), code.law.weights(&self.space))
    }

    /// See [`Block::best_converse`].
    pub fn best_converse(&self) -> Bound {
        let argued = self.argued_converse();
        self.exhaustive_converse().map_or(argued, |tried| argued.or_more(tried))
    }

    fn exhaustive_converse(&self) -> Option<Bound> {
        self.exhaustive().map(|tried| self.count(tried.at_least, EXHAUSTIVE_SEARCH))
    }

    /// The best converse that does not try codes one by one.
    fn argued_converse(&self) -> Bound {
        if self.block.radius == 0 {
            return self.lossless()[0];
        }
        match constructions::one_codeword_suffices(&self.block, &self.space) {
            Some(true) => self.count(1, ONE_CODEWORD),
            Some(false) => {
                let two = self.count(2, TOO_FEW);
                // Spare the search where a plain code shows that it can add nothing.
                let plain = self.classical_converse().or_more(two);
                if plain.log2_codewords() >= self.construction().log2_codewords() {
                    return plain;
                }
                self.covering_converse().or_more(two)
            }
            None => self.covering_converse(),
        }
    }

    /// See [`Block::best_achievability`].
    pub fn best_achievability(&self) -> Bound {
        let floor = self.classical_converse().log2_codewords().max(1.0);
        let mut best = self.construction();
        for code in self.costlier_codes() {
            if best.log2_codewords() <= floor {
                break;
            }
            best = code(self).map_or(best, |code| best.or_less(code));
        }
        best
    }

    /// The bound of one of [`EXCESS`] alone, where that method applies.
    pub(super) fn by(&self, method: Method, side: Side) -> Option<Bound> {
        let Block { n, radius, .. } = self.block;
        let one_suffices = || constructions::one_codeword_suffices(&self.block, &self.space);
        match method {
            SPHERE_COVERING => Some(self.classical_converse()),
            INDEPENDENT_BITS => Some(self.classical_achievability()),
            // Where the search gains nothing, the classical bound is the best case of the method.
            WEIGHTED_COVERING => Some(self.covering_converse().by(method)),
            RANDOM_CODE => Some(self.random_code().by(method)),
            LOSSLESS => (radius == 0).then(|| self.lossless()[side as usize]),
            ONE_CODEWORD => (one_suffices() == Some(true)).then(|| self.count(1, method)),
            TOO_FEW => (one_suffices() == Some(false)).then(|| self.count(2, method)),
            _ if radius == 0 || radius >= n => None,
            EXHAUSTIVE_SEARCH => self.exhaustive_converse(),
            PATCHED_CODE => self.patched_code().or(Some(self.random_code().by(method))),
            SEARCHED_CODE => self.searched_code(),
            _ => (constructions::codes(&self.block, &self.space).into_iter())
                .find(|code| code.method() == method.text()),
        }
    }

    /// A converse that needs no search: the u of a block of nearly the same length, moved along
    /// with the ε quantile.
    pub(super) fn converse_from(&self, neighbour: &Self) -> Option<Bound> {
        let (_, u) = neighbour.tight_weights.get()?.as_ref().filter(|_| self.block.radius > 0)?;
        let [here, there] = [self, neighbour].map(|it| it.space.quantile(it.space.ln_epsilon));
        let moved = u.iter().filter_map(|(&k, &u)| Some(((k + here).checked_sub(there)?, u)));
        let moved = moved.filter(|&(k, _)| k <= self.block.n).collect();
        Some(self.bound(converse::evaluate(&self.space, &moved), WEIGHTED_COVERING))
    }

    /// The work done so far, in values of B(k, t).
    pub(super) fn work(&self) -> usize {
        let windows = self.windows.iter().filter_map(OnceLock::get).flatten();
        // Solving the linear program takes about as long as this many for each entry.
        const PER_ENTRY: usize = 40;
        self.space.work.load(Ordering::Relaxed)
            + windows.map(|it| PER_ENTRY * it.coverage.len()).sum::<usize>()
    }

    /// The best code that costs next to nothing to find.
    pub(super) fn construction(&self) -> Bound {
        if self.block.radius == 0 {
            self.lossless()[1]
        } else if constructions::one_codeword_suffices(&self.block, &self.space) == Some(true) {
            self.count(1, ONE_CODEWORD)
        } else {
            let [perfect, list, part] = constructions::codes(&self.block, &self.space);
            perfect.or_less(list).or_less(part)
        }
    }

    /// The other ways to a code, the quickest first.
    fn costlier_codes(&self) -> &'static [fn(&Self) -> Option<Bound>] {
        if self.block.radius == 0 {
            return &[];
        }
        &[
            |it| Some(it.classical_achievability()),
            |it| Some(it.random_code()),
            Self::patched_code,
            Self::searched_code,
        ]
    }

    fn covering_converse(&self) -> Bound {
        match self.tight_weights() {
            Some(&(ln_size, _)) => self.bound(ln_size, WEIGHTED_COVERING),
            None => self.classical_converse(),
        }
    }

    fn random_code(&self) -> Bound {
        match self.tight_code() {
            Some(code) => self.bound(code.ln_size, RANDOM_CODE),
            None => self.classical_achievability(),
        }
    }

    fn patched_code(&self) -> Option<Bound> {
        let plain = self.tight_code().unwrap_or_else(|| self.classical_code());
        let ln_size = patched::ln_size(&self.space, self.window(Side::Achievability), plain)?;
        Some(self.bound(ln_size, PATCHED_CODE))
    }

    fn searched_code(&self) -> Option<Bound> {
        (self.block.n <= LONGEST_SEARCHED)
            .then(|| self.count(self.searched_words().len(), SEARCHED_CODE))
    }

    /// The smallest code that a search finds, for a block short enough to list its words.
    pub(crate) fn searched_words(&self) -> &[usize] {
        self.searched_words.get_or_init(|| {
            let tried = self.exhaustive().and_then(|tried| tried.code.clone());
            tried.unwrap_or_else(|| fewest::search(&self.task(), codewords(self.best_converse())))
        })
    }

    fn exhaustive(&self) -> Option<&exhaustive::Outcome> {
        let find = || {
            (self.block.radius > 0 && self.block.n <= exhaustive::MAX_COVER_LENGTH).then(|| {
                exhaustive::fewest_codewords(&self.task(), codewords(self.argued_converse()))
            })
        };
        self.exhaustive.get_or_init(find).as_ref()
    }

    fn task(&self) -> Task {
        let Block { source, n, radius, epsilon, .. } = self.block;
        Task::new(source, n, radius, epsilon)
    }

    fn count(&self, codewords: usize, method: Method) -> Bound {
        Bound::whole(self.block.n, (codewords as f64).log2(), method.text())
    }

    fn lossless(&self) -> [Bound; 2] {
        *self.lossless.get_or_init(|| constructions::lossless(&self.block, &self.space))
    }

    /// Whether the tight pair would take too long, as it can for a very long block with p near ½.
    pub(super) fn has_too_many_weights(&self) -> bool {
        /// In values of B(k, t): a few seconds' worth.
        const WORK: f64 = 3e8;
        let Space { n, p, radius, ln_epsilon, .. } = self.space;
        let likely = (8.0 * (NEGLIGIBLE - ln_epsilon) * n as f64 * p * (1.0 - p)).sqrt();
        // Each likely weight is within reach of about so many weights of codeword.
        let centres = likely.min((0.5 - p).recip());
        n > Block::MAX_LENGTH && radius > 0 && p < 0.5 && likely * centres > WORK
    }

    fn window(&self, side: Side) -> Option<&Window> {
        // All words are alike at p = ½, so no weight deserves more than another.
        if self.space.p == 0.5 || self.has_too_many_weights() {
            return None;
        }
        // In a longer block, the allowance for rounding moves the ε quantile by whole weights.
        let (place, ln_epsilon) = match self.block.n {
            ..=Block::MAX_LENGTH => (0, self.space.ln_epsilon),
            _ => (side as usize, self.space.margin().ln_safe_epsilon(side)),
        };
        self.windows[place].get_or_init(|| Window::new(&self.space, ln_epsilon)).as_ref()
    }

    fn classical_code(&self) -> &RandomCode {
        self.classical_code
            .get_or_init(|| classical::achievability(&self.space, self.block.distortion))
    }

    /// The random code of the best law, if it beats the classical one.
    fn tight_code(&self) -> Option<&RandomCode> {
        let find = || {
            let classical = Some(self.classical_code().ln_size).filter(|&ln_size| ln_size > 0.0)?;
            achievability::tight(&self.space, self.window(Side::Achievability)?)
                .filter(|it| it.ln_size < classical)
        };
        self.tight_code.get_or_init(find).as_ref()
    }

    /// ln M and the u that proves it, if it beats the classical converse.
    fn tight_weights(&self) -> Option<&(f64, Weights)> {
        let find = || {
            // At radius 0 every ball is one word, and the classical converse is exact.
            let window = (self.block.radius > 0).then(|| self.window(Side::Converse))??;
            Some(converse::tight(&self.space, window))
                .filter(|it| it.0 > classical::converse(&self.space))
        };
        self.tight_weights.get_or_init(find).as_ref()
    }

    fn bound(&self, ln_size: f64, method: Method) -> Bound {
        Bound::new(self.block.n, ln_size, method.text())
    }

    fn certified(&self, bound: Bound, weights: Weights) -> Certified {
        let Block { source, n, .. } = self.block;
        let ones = |rare: usize| if source.ones_are_likelier() { n - rare } else { rare };
        Certified::new(bound, weights.into_iter().map(|(k, value)| (ones(k), value)).collect())
    }
}

/// The M of a bound for a short block.
fn codewords(bound: Bound) -> usize {
    bound.log2_codewords().exp2().round() as usize
}
