//! The Shannon limit in a sweep: a curve, a level line, or an upright one.

use rd_chart::{Ink, Layer, Look, Shape};
use rd_core::{Answer, CriterionKind, Quantity};

use super::Member;
use super::points::Along;
use crate::number::result;
use crate::theory::approximation::REFERENCE;
use crate::theory::band;
use crate::theory::samples::Samples;
use crate::theory::study::{Place, Study};
use crate::theory::variable::Variable;

/// The quantity that has a limit for long blocks: the unknown if it has one, or else x.
fn limited(study: &Study) -> Option<Quantity> {
    let has_limit = |it: &Quantity| !matches!(it, Quantity::Epsilon | Quantity::Length);
    let x = match study.axes[0].0 {
        Variable::Quantity(x) if !study.setting.has_formulas() => Some(x),
        _ => None,
    };
    Some(study.unknown).filter(has_limit).or(x.filter(has_limit))
}

pub(super) fn applies(study: &Study) -> bool {
    limited(study).is_some()
}

/// In TeX.
fn symbol(study: &Study, limited: Quantity) -> &'static str {
    match (limited, study.approximation.criterion) {
        (Quantity::Rate, CriterionKind::Variable) => "(1 - \\varepsilon) R(D)",
        (Quantity::Rate, _) => "R(D)",
        (Quantity::Uses, _) => "n R(D)/C",
        _ if study.typical.channel().is_some() => "D(C \\cdot \\mathrm{uses}/n)",
        (_, CriterionKind::Variable) => "D(R/(1 - \\varepsilon))",
        _ => "D(R)",
    }
}

pub(super) fn layer(
    study: &Study,
    along: &Along,
    member: &Member,
    (xs, samples): (&[f64], &Samples),
) -> Option<Layer> {
    let limited = limited(study)?;
    let symbol = symbol(study, limited);
    let stated = |value: f64| format!("${symbol} = {}$", result(value, 3));
    let ask =
        |place: &Place| study.question(place)?.with_bounds([]).find(limited).ok()?.asymptote();
    if limited != study.unknown {
        // With ε as the unknown, the limit of a code of variable length is no one value.
        let is_single = study.unknown != Quantity::Epsilon
            || study.approximation.criterion != CriterionKind::Variable;
        let [from, to] = along.ends();
        let is_near = |x: &f64| {
            (from - (to - from) / 2.0..=to + (to - from) / 2.0).contains(x)
                && (*x > 0.0 || !along.is_log())
        };
        let x = ask(&along.place(xs[0], member)).filter(is_near).filter(|_| is_single)?;
        // An upright line does not use its y, and 1 has a place on any axis.
        return Some(
            Layer::new("limit", REFERENCE, [(x, 1.0)])
                .with_shape(Shape::Upright)
                .labelled(stated(x)),
        );
    }
    let values = samples.values(Answer::asymptote);
    let layer = band::line("limit", REFERENCE, xs, &values);
    Some(match values[0].filter(|_| values.iter().all(|value| *value == values[0])) {
        Some(level) => layer.with_shape(Shape::Level).labelled(stated(level)),
        None => {
            let (dense, curve) = along.smooth(member, ask);
            let is_drawn = curve.iter().any(Option::is_some);
            let label = if is_drawn { format!("${symbol}$") } else { String::new() };
            layer.drawn_through(band::stretches(&dense, &curve)).labelled(label)
        }
    })
}

/// Draws the limits of a family once if they are the same, and else each in its member's ink.
/// Returns the id, look and label of their row in the legend.
pub(super) fn share(limits: &mut [Layer]) -> Option<(String, Look, String)> {
    let first = limits.iter().find(|limit| !limit.label().is_empty())?.clone();
    let is_same = |limit: &Layer| match limit.shape() {
        Shape::Curve => {
            limit.points().all(|point| first.points().all(|it| it.x() != point.x() || it == point))
        }
        _ => limit.label() == first.label(),
    };
    let is_shared = limits.iter().all(is_same);
    for (index, limit) in limits.iter_mut().enumerate() {
        let look = match is_shared {
            true if index > 0 => Look::new(Ink::Foreground),
            true => REFERENCE,
            false => REFERENCE.with_ink(Ink::Palette(index)),
        };
        *limit = limit.clone().with_look(look).labelled("");
    }
    let symbol = first
        .label()
        .split_once(" = ")
        .filter(|_| !is_shared)
        .map(|(symbol, _)| format!("{symbol}$"));
    Some(("limit".into(), REFERENCE, symbol.unwrap_or_else(|| first.label().into())))
}
