//! `formula` in a series: a curve of the user's own, from the figure's parameters and other series.

use std::collections::HashMap;

use rd_chart::{Datum, Hold, Ink, Layer, Look, Shape};

use super::axes::View;
use crate::compose::DraftPanel;
use crate::number::{equation, extent};
use crate::recipe::axes::ANYTHING;
use crate::recipe::{AT_SAMPLES_ONLY, colouring, keys};
use crate::theory::band;
use crate::theory::spacing::whole;
use crate::theory::variable::{Variable, member_prefix};
use crate::{Count, Domain, Formula, Key, Mistake, Range, Spacing};

pub(super) const FORMULA: &str = "formula";
/// A curve through this many points shows no corners.
const SMOOTH: usize = 201;

pub(super) fn key() -> Key {
    let help = "Makes a new series from x, the figure's parameters and other series, as in \"R + sqrt(V / n)\"";
    Key::new(FORMULA, help, Domain::Formula)
}

/// The curve of a formula, or of one member of the family that the formula depends on.
pub(super) struct Curve {
    /// Empty without a family, as its label is.
    pub(super) prefix: String,
    pub(super) label: String,
    /// It has no id and no look yet.
    pub(super) layer: Layer,
    pub(super) warning: Option<Mistake>,
}

/// A key of a family, with the value that it has for one member.
type Member = Option<(&'static str, f64)>;

pub(super) fn curves(text: &str, panel: &DraftPanel, view: View) -> Result<Vec<Curve>, Mistake> {
    let formula = Formula::parse(text).map_err(|error| Mistake::in_formula(FORMULA, &error))?;
    members(&formula, panel)?
        .into_iter()
        .map(|member| Evaluation { formula: &formula, panel, member }.curve(view))
        .collect()
}

/// One for each value of the list that the formula depends on, or else just one.
fn members(formula: &Formula, panel: &DraftPanel) -> Result<Vec<Member>, Mistake> {
    let is_on_an_axis =
        |key: &str| panel.measures.iter().flatten().any(|measure| measure.key == key);
    let names_a_member = |key: &str, value: f64| {
        let has = |id: String| panel.panel.layers().iter().any(|layer| layer.id() == id);
        formula.names().any(|name| has(member_prefix(key, value) + name))
    };
    let mut lists = panel.setting.lists().filter(|&(key, values)| {
        let is_used = formula.names().any(|name| panel.setting.depends(name, key))
            || names_a_member(key, values[0]);
        is_used && !is_on_an_axis(key) && values.len() <= Count::Curves.limit()
    });
    match (lists.next(), lists.next()) {
        (None, _) => Ok(vec![None]),
        (Some((key, values)), None) => Ok(values.iter().map(|&value| Some((key, value))).collect()),
        (Some(first), Some(second)) => Err(Mistake::new(
            FORMULA,
            format!(
                "depends on both `{}` and `{}`, but only one of them may be a list",
                first.0, second.0
            ),
        )),
    }
}

/// The line of a formula of staircases. `value` takes the index of the point that holds, and an x.
fn stairs(
    xs: &[f64],
    hold: Hold,
    value: impl Fn(usize, f64) -> Option<f64>,
) -> Vec<Vec<(f64, f64)>> {
    let steps = (1..xs.len()).flat_map(|next| {
        let held = if hold == Hold::Forward { next - 1 } else { next };
        [(held, xs[next - 1]), (held, xs[next]), (next, xs[next])]
    });
    let corners = xs.first().map(|&x| (0, x)).into_iter().chain(steps);
    let mut corners: Vec<_> = corners.map(|(index, x)| (x, value(index, x))).collect();
    corners.dedup();
    let (xs, ys): (Vec<_>, Vec<_>) = corners.into_iter().unzip();
    band::stretches(&xs, &ys)
}

struct Evaluation<'a> {
    formula: &'a Formula,
    panel: &'a DraftPanel,
    member: Member,
}

impl Evaluation<'_> {
    fn prefix(&self) -> String {
        self.member.map_or(String::new(), |(key, value)| member_prefix(key, value))
    }

    /// The key whose values run along the x axis, if any does.
    fn x_key(&self) -> Option<&'static str> {
        self.panel.measures.map(|measures| measures[0].key).filter(|key| !key.is_empty())
    }

    /// The series that a formula may name, by those names. A member's own go without their prefix.
    fn series(&self) -> Vec<(&str, &Layer)> {
        let prefix = self.prefix();
        let is_a_line = |layer: &&Layer| {
            layer.id() != colouring::Z
                && !layer.id().ends_with("band")
                && !matches!(layer.shape(), Shape::Area(_) | Shape::Upright)
        };
        let lines = || self.panel.panel.layers().iter().filter(is_a_line);
        let own = lines().filter_map(|layer| Some((layer.id().strip_prefix(&prefix)?, layer)));
        own.chain(lines().filter(|_| self.member.is_some()).map(|layer| (layer.id(), layer)))
            .collect()
    }

    fn curve(&self, view: View) -> Result<Curve, Mistake> {
        let fixed: Vec<&str> =
            self.x_key().into_iter().chain(self.member.map(|member| member.0)).collect();
        let numbers = [vec!["x".to_owned()], self.panel.setting.names(&fixed)].concat();
        let series = self.series();
        let known = [numbers.clone(), series.iter().map(|it| it.0.to_owned()).collect()].concat();
        self.formula.check_names(&known).map_err(|error| Mistake::in_formula(FORMULA, &error))?;
        let named = self.formula.names().filter(|name| numbers.iter().all(|number| number != name));
        let used: Vec<(&str, &Layer)> =
            named.filter_map(|name| series.iter().copied().find(|it| it.0 == name)).collect();

        // A level line has its value at every x; any other series only at its own points.
        let sampled: Vec<&Layer> =
            used.iter().map(|it| it.1).filter(|layer| layer.shape() != Shape::Level).collect();
        let leading: Vec<&[Datum]> = sampled.iter().take(1).flat_map(|it| it.stretches()).collect();
        let stretches: Vec<Vec<f64>> = if sampled.is_empty() {
            vec![self.across(view)?]
        } else {
            leading.iter().map(|run| run.iter().map(|point| point.x()).collect()).collect()
        };
        let by_x = |layer: &Layer| {
            layer.points().map(|point| (point.x().to_bits(), point.y())).collect::<HashMap<_, _>>()
        };
        let tables: Vec<_> = used.iter().map(|&(name, layer)| (name, layer, by_x(layer))).collect();
        // At this x, with the values that the series have at one of their points.
        let value = |(run, index): (usize, usize), x: f64| {
            let point = self.panel.setting.point(&self.place(x));
            self.formula
                .evaluate(|name| match tables.iter().find(|table| table.0 == name) {
                    Some((_, level, _)) if level.shape() == Shape::Level => {
                        level.points().next().map_or(f64::NAN, |it| it.y())
                    }
                    // The first may have several points at one x, as a cloud of runs does.
                    Some((_, first, _)) if std::ptr::eq(*first, sampled[0]) => {
                        leading[run][index].y()
                    }
                    Some((_, _, table)) => {
                        table.get(&stretches[run][index].to_bits()).copied().unwrap_or(f64::NAN)
                    }
                    None if name == "x" => x,
                    None => point.value(name),
                })
                .filter(|y| y.abs() <= super::Data::LARGEST)
        };
        let values = stretches.iter().enumerate().map(|(run, xs)| {
            xs.iter().enumerate().map(|(index, &x)| value((run, index), x)).collect()
        });
        let values: Vec<Vec<Option<f64>>> = values.collect();
        let (all, missing) = (
            values.iter().flatten().count(),
            values.iter().flatten().filter(|it| it.is_none()).count(),
        );
        let why =
            if sampled.len() > 1 { "; its series must have points at the same x" } else { "" };
        let runs = stretches.iter().zip(&values).flat_map(|(xs, ys)| band::stretches(xs, ys));
        let mut layer = Layer::with_gaps("", Look::new(Ink::Foreground), runs);
        let mut caveat = used.iter().map(|it| it.1.caveat()).find(|caveat| !caveat.is_empty());
        match sampled.iter().find_map(|it| it.hold()) {
            Some(hold) if sampled.iter().all(|it| it.hold() == Some(hold)) => {
                let stairs = stretches
                    .iter()
                    .enumerate()
                    .flat_map(|(run, xs)| stairs(xs, hold, |index, x| value((run, index), x)));
                layer = layer.as_staircase(hold).drawn_through(stairs);
            }
            Some(_) => caveat = Some(AT_SAMPLES_ONLY),
            None => {}
        }
        Ok(Curve {
            prefix: self.prefix(),
            label: self.member.map_or(String::new(), |(key, value)| {
                Variable::named(key).map_or_else(
                    || equation(&format!("\\mathrm{{{key}}}"), value),
                    |it| it.equation(value),
                )
            }),
            layer: layer.with_caveat(caveat.unwrap_or_default()),
            warning: (missing > 0).then(|| {
                Mistake::new(
                    FORMULA,
                    format!(
                        "has no value at {missing} of {all} points, which are left as gaps{why}"
                    ),
                )
            }),
        })
    }

    /// The values of the keys at this x, which is in the unit of the axis.
    fn place(&self, x: f64) -> Vec<(&'static str, f64)> {
        let n =
            || self.panel.setting.point(self.member.as_slice()).get(keys::N).unwrap_or(f64::NAN);
        let x = self.panel.x_unit.map_or(x, |unit| unit.restore(x, n()));
        self.x_key().map(|key| (key, x)).into_iter().chain(self.member).collect()
    }

    /// Values of x across the frame: across its range if that is set, and else across its series.
    fn across(&self, view: View) -> Result<Vec<f64>, Mistake> {
        let span = |is_given: bool| {
            let layers = self
                .panel
                .panel
                .layers()
                .iter()
                .filter(|layer| !layer.is_annotation() && layer.shape() != Shape::Upright);
            let layers = layers
                .filter(|layer| self.panel.given.iter().any(|id| id == layer.id()) == is_given);
            let cells = layers
                .clone()
                .filter_map(Layer::as_heat_map)
                .flat_map(|map| map.cells().map(|cell| cell[0]));
            Some(extent(layers.flat_map(Layer::points).map(|point| point.x()).chain(cells)))
                .filter(|span| span.0 < span.1)
        };
        let Some((from, to)) = view.range.or_else(|| span(false)).or_else(|| span(true)) else {
            let message = "needs the figure's `x_range`, because no other series says where x runs";
            return if self.panel.measures == Some([ANYTHING; 2]) {
                Err(Mistake::new(FORMULA, message))
            } else {
                Ok(Vec::new())
            };
        };
        let is_log = view.is_log.or(self.panel.panel.plot().map(|plot| plot.axes()[0].is_log()))
            == Some(true);
        let is_whole = self.x_key().and_then(Variable::named).is_some_and(Variable::is_whole);
        let from = if self.x_key() == Some(keys::N) { from.max(1.0).min(to) } else { from };
        let spacing = if is_log && from > 0.0 { Spacing::Log } else { Spacing::Linear };
        let values = Range::new(from, to).with_points(SMOOTH).with_spacing(spacing).values();
        Ok(if is_whole { whole(values) } else { values })
    }
}
