//! The least probability with which a block exceeds a distortion at a rate.

use super::{Asked, Tried, check_rate};
use crate::approximation::q_function;
use crate::numeric::univariate::crossing;
use crate::problem::Need;
use crate::{BlockLength, DistortionLevel, Epsilon, Error, Selection, Source, q_inverse};

/// The relative tolerance on ε, and the digits of each ε that is tried. With the six digits that are
/// printed, an end that is given back as an input meets the very bounds that were checked here.
const SEARCHED: (f64, usize) = (3e-4, 6);
/// The same for the classical pair, which is a plain formula.
const CLASSICAL: (f64, usize) = (1e-9, 12);

/// The greatest ε that is ruled out, or else 0; and the least at which a code exists, or else 1.
/// The ε of `asked` is only a first guess.
pub(crate) fn epsilon_bracket(
    asked: Asked<impl Source + ?Sized>,
    (n, distortion): (BlockLength, DistortionLevel),
    rate: f64,
) -> Result<[f64; 2], Error> {
    let rate = check_rate(rate)?;
    let (tolerance, digits) =
        if asked.selection == Selection::Classical { CLASSICAL } else { SEARCHED };
    // The search runs along the Gaussian quantile of ε, in which every bound is nearly straight.
    let place = |epsilon: Epsilon| -q_inverse(epsilon);
    let limits = (place(Epsilon::new(Epsilon::MIN)?), place(Epsilon::new(Epsilon::MAX)?));
    let epsilon = |x: f64| match x {
        x if x <= limits.0 => Epsilon::MIN,
        x if x >= limits.1 => Epsilon::MAX,
        x => {
            let rounded = format!("{:.*e}", digits - 1, q_function(-x)).parse::<f64>();
            rounded.unwrap_or(Epsilon::MAX).clamp(Epsilon::MIN, Epsilon::MAX)
        }
    };
    // One bit moves the quantile by about this much.
    let dispersion = asked.source.limit(distortion).map_or(0.0, |limit| limit.dispersion);
    let stride = (n.get() as f64 * dispersion).sqrt().recip().clamp(1e-3, 1.0);

    let first_guess = asked.criterion.epsilon().map_or(0.0, place);
    let mut guess = first_guess;
    // The last ε that is too small for the bound, and the first that is not, if there are such.
    let mut search = |need: Need, tolerance: f64| {
        if !asked.has(need) {
            return Ok([None, None]);
        }
        let mut tried = Tried::default();
        let mut over = |x: f64| {
            tried.at(epsilon(x).to_bits(), || {
                let criterion = asked.criterion.kind().with(Some(Epsilon::new(epsilon(x))?));
                let asked = Asked { criterion: criterion.unwrap_or(asked.criterion), ..asked };
                asked.shortfall(&asked.problem(n, distortion, need), rate)
            })
        };
        // Each limit lies outside what can be asked, and stands for the end next to it.
        let outside = (limits.0 - 1.0, limits.1 + 1.0);
        let within = |x: f64| match x {
            x if x < limits.0 && over(x) <= 0.0 => f64::NEG_INFINITY,
            x if x > limits.1 && over(x) > 0.0 => f64::INFINITY,
            x => over(x),
        };
        let (low, high) =
            crossing(within, (guess, stride), outside, tolerance / (1.0 - guess.min(0.0)));
        // Where the converse rules out nothing, the achievability is still far from the limit.
        let is_lost = need == Need::Converse && low <= outside.0;
        guess = if is_lost { first_guess } else { high.clamp(limits.0, limits.1) };
        let ends =
            [(low > outside.0).then(|| epsilon(low)), (high < outside.1).then(|| epsilon(high))];
        tried.finish().map(|()| ends)
    };
    // The quick converse shows where to look.
    let [quick, _] = search(Need::QuickConverse, 0.01)?;
    let [ruled_out, _] = search(Need::Converse, tolerance)?;
    let [_, reached] = search(Need::Achievability, tolerance)?;
    let (lower, upper) =
        (quick.unwrap_or(0.0).max(ruled_out.unwrap_or(0.0)), reached.unwrap_or(1.0));
    if lower > upper {
        return Err(Error::Internal(format!(
            "ε = {lower} is ruled out, but a code has ε = {upper}"
        )));
    }
    Ok([lower, upper])
}
