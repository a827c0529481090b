//! `x_unit` and `y_unit`: a rate or a distortion, drawn in another unit.

use std::f64::consts::LN_2;

use rd_chart::{Layer, Shape};

use super::{Draft, DraftPanel};
use crate::number::extent;
use crate::parameters::{choices, parameters};
use crate::recipe::axes::{DISTORTION, LENGTH, RATE, RATE_UNIT};
use crate::recipe::{colouring, keys};
use crate::theory::variable::member_prefix;
use crate::{Domain, Key, Mistake, Range, Spacing};

const KEYS: [&str; 2] = ["x_unit", "y_unit"];

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct Units {
        x: Option<Unit> = Key::new(KEYS[0], "The unit of a rate on the x axis, or \"dB\" for a distortion", Domain::Choice(UNITS)),
        y: Option<Unit> = Key::new(KEYS[1], "The unit of a rate on the y axis, or \"dB\" for a distortion", Domain::Choice(UNITS)),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Rate {
        is_nats: bool,
        is_per_block: bool,
    },
    /// 10 log₁₀ D.
    Decibels,
}

choices!(const UNITS: Unit = {
    "bits/symbol" => Unit::Rate { is_nats: false, is_per_block: false },
    "bits/block" => Unit::Rate { is_nats: false, is_per_block: true },
    "nats/symbol" => Unit::Rate { is_nats: true, is_per_block: false },
    "nats/block" => Unit::Rate { is_nats: true, is_per_block: true },
    "dB" => Unit::Decibels,
});

impl Unit {
    /// What an axis measures before it has this unit, and then after.
    fn quantities(self) -> [&'static str; 2] {
        match self {
            Self::Rate { is_nats: false, is_per_block: false } => [RATE.quantity; 2],
            Self::Rate { is_nats: false, .. } => [RATE.quantity, "bits per block"],
            Self::Rate { is_per_block: false, .. } => [RATE.quantity, "nats per symbol"],
            Self::Rate { .. } => [RATE.quantity, "nats per block"],
            Self::Decibels => [DISTORTION.quantity, "distortion in dB"],
        }
    }

    fn is_per_block(self) -> bool {
        matches!(self, Self::Rate { is_per_block: true, .. })
    }

    /// A value in this unit, for blocks of length `n`.
    fn convert(self, value: f64, n: f64) -> f64 {
        match self {
            Self::Rate { is_nats, is_per_block } => {
                value * if is_nats { LN_2 } else { 1.0 } * if is_per_block { n } else { 1.0 }
            }
            Self::Decibels => 10.0 * value.log10(),
        }
    }

    /// The inverse of [`Self::convert`].
    pub(crate) fn restore(self, value: f64, n: f64) -> f64 {
        match self {
            Self::Rate { .. } => value / self.convert(1.0, n),
            Self::Decibels => 10_f64.powf(value / 10.0),
        }
    }

    fn label(self, old: &str) -> String {
        let unit = match self {
            Self::Decibels => "(dB)".into(),
            Self::Rate { .. } => format!("({})", self.quantities()[1].replace(' ', "\u{a0}")),
        };
        match old.contains(RATE_UNIT) {
            true => old.replace(RATE_UNIT, &unit),
            false if old.is_empty() || self != Self::Decibels => old.into(),
            false => format!("{old} {unit}"),
        }
    }
}

impl Units {
    /// Converts each axis that measures what its unit is for. Returns whether each key found one.
    pub(crate) fn apply(&self, draft: &mut Draft) -> Result<[bool; 2], Mistake> {
        let mut is_used = [false; 2];
        for panel in &mut draft.panels {
            for (index, unit) in [self.x, self.y].into_iter().enumerate() {
                let Some((unit, measures)) = unit.zip(panel.measures) else { continue };
                let [before, after] = unit.quantities();
                is_used[index] |= [before, after].contains(&measures[index].quantity);
                if measures[index].quantity == before && before != after {
                    let count = |panel: &DraftPanel| {
                        panel.panel.layers().iter().flat_map(Layer::points).count()
                    };
                    let points = count(panel);
                    draft.noise *= convert(panel, index, unit)?;
                    if unit == Unit::Decibels && count(panel) < points {
                        draft.warnings.push(Mistake::new(
                            KEYS[index],
                            "leaves out the points at D = 0 or below, which have no value in dB",
                        ));
                    }
                }
            }
        }
        Ok(is_used)
    }

    /// The keys that are given, and found no axis.
    pub(crate) fn idle_keys(&self, is_used: [bool; 2]) -> Vec<Mistake> {
        let idle =
            [self.x, self.y].into_iter().zip(KEYS).zip(is_used).filter(|(_, is_used)| !is_used);
        let mistake = |((unit, key), _): ((Option<Unit>, &str), bool)| {
            Some(Mistake::new(
                key,
                format!(
                    "has no effect, because that axis does not measure a {}, or its panel has a unit of its own",
                    unit?.quantities()[0]
                ),
            ))
        };
        idle.filter_map(mistake).collect()
    }
}

/// The block length of the series of this id: its own in a family, or else the figure's.
fn length_of(panel: &DraftPanel, id: &str) -> Option<f64> {
    let (_, family) = panel.setting.lists().find(|list| list.0 == keys::N).unwrap_or_default();
    let own =
        family.iter().copied().find(|&n| format!("{id}/").starts_with(&member_prefix(keys::N, n)));
    own.or_else(|| panel.setting.point(&[]).get(keys::N))
}

/// Converts one axis of a panel and its layers. Returns how much that may magnify an error in y.
fn convert(panel: &mut DraftPanel, index: usize, unit: Unit) -> Result<f64, Mistake> {
    /// How far 10 log₁₀ D moves for each unit of D, at D = 0.001.
    const DECIBEL_GAIN: f64 = 5000.0;
    let layers = panel.panel.layers().to_vec();
    let is_map = layers.iter().any(|layer| layer.id() == colouring::Z);
    let is_along_n = unit.is_per_block()
        && index == 1
        && !is_map
        && panel.measures.is_some_and(|it| it[0].quantity == LENGTH.quantity);
    // A family's row of the legend has no points to convert.
    let is_key = |id: &str| layers.iter().any(|other| other.id().ends_with(&format!("/{id}")));
    let lengths = layers.iter().map(|layer| match length_of(panel, layer.id()) {
        _ if !unit.is_per_block() || is_along_n || is_key(layer.id()) => Ok(1.0),
        Some(n) => Ok(n),
        None => Err(Mistake::new(
            KEYS[index],
            format!("cannot be per block: the series `{}` has no one block length", layer.id()),
        )),
    });
    let lengths = lengths.collect::<Result<Vec<f64>, _>>()?;
    let (shortest, longest) = extent(lengths.iter().copied().filter(|&n| n > 1.0));
    let span = extent(
        layers.iter().filter(|it| !it.is_annotation()).flat_map(Layer::points).map(|it| it.x()),
    );

    let converted = layers.iter().zip(&lengths).map(|(layer, &n)| {
        let layer = if is_limit(layer) {
            as_limit(layer, unit, &layers, shortest < longest)
        } else {
            layer.clone()
        };
        let (same, changed) = (|value| value, |value| unit.convert(value, n));
        match (index, layer.shape()) {
            (0, Shape::Level) | (1, Shape::Upright) => layer,
            (0, _) => layer.mapped(changed, same),
            (_, Shape::Level) if is_along_n => {
                as_curve(layer, span).mapped(same, changed).times_x()
            }
            _ if is_along_n => layer.mapped(same, changed).times_x(),
            _ => layer.mapped(same, changed),
        }
    });
    let converted = converted.collect();
    let (Some(plot), Some(measures)) = (panel.panel.plot_mut(), &mut panel.measures) else {
        return Ok(1.0);
    };
    *plot.layers_mut() = converted;
    measures[index].quantity = unit.quantities()[1];
    let axis = plot.axes_mut().into_iter().nth(index);
    axis.into_iter().for_each(|axis| {
        // With several lengths, only 0 is the same in every series' unit.
        let end = |value: f64| {
            if (is_along_n || shortest < longest) && value != 0.0 {
                f64::NAN
            } else {
                unit.convert(value, longest.max(1.0))
            }
        };
        let is_log = axis.is_log() && unit != Unit::Decibels;
        *axis = axis
            .clone()
            .mapped(end)
            .labelled(unit.label(axis.label()))
            .measuring(unit.quantities()[1])
            .with_log(is_log);
    });
    if index == 0 {
        panel.x_unit = Some(unit);
        return Ok(1.0);
    }
    Ok(if unit == Unit::Decibels {
        DECIBEL_GAIN
    } else {
        longest.max(if is_along_n { span.1 } else { 1.0 }).max(1.0)
    })
}

fn is_limit(layer: &Layer) -> bool {
    layer.id() == "limit" || layer.id().ends_with("/limit")
}

/// The label of a limit states its value, which is in the old unit. And the limits of a family of
/// lengths, which were drawn as one, now `differ`.
fn as_limit(layer: &Layer, unit: Unit, all: &[Layer], differ: bool) -> Layer {
    let label = layer
        .label()
        .split_once(" = ")
        .map_or(layer.label().into(), |(symbol, _)| format!("{symbol}$"));
    let label = if unit.is_per_block() && label.contains("R(D)") {
        label.replacen('$', "$n ", 1)
    } else {
        label
    };
    let member = layer.id().strip_suffix("limit").filter(|prefix| differ && !prefix.is_empty());
    let ink = member
        .and_then(|prefix| all.iter().find(|other| other.id().starts_with(prefix)))
        .map(|other| other.look().ink());
    let drawn = all.iter().find(|other| is_limit(other) && other.is_visible());
    let look = ink.zip(drawn).map_or(layer.look(), |(ink, drawn)| drawn.look().with_ink(ink));
    layer.clone().with_look(look).labelled(label)
}

/// A level line as a curve across this span of n.
fn as_curve(level: Layer, (from, to): (f64, f64)) -> Layer {
    let Some(y) = level.points().next().map(|point| point.y()).filter(|_| from <= to) else {
        return level;
    };
    let lengths = Range::new(from, to).with_points(100).with_spacing(Spacing::Log).values();
    level.with_shape(Shape::Curve).drawn_through([lengths.into_iter().map(|n| (n, y))])
}
