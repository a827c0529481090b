//! The keys of the x axis, the y axis and the right axis.

use rd_chart::{Axis, AxisId};

use crate::compose::Draft;
use crate::parameters::{Field, choices, parameters};
use crate::{Domain, Error, Key, Mistake, Spacing, Value};

/// Each for the x axis, the y axis and the right axis.
const LABELS: [&str; 3] = ["x_label", "y_label", "y2_label"];
pub(crate) const RANGES: [&str; 3] = ["x_range", "y_range", "y2_range"];
const SCALES: [&str; 3] = ["x_scale", "y_scale", "y2_scale"];
pub(crate) const TICKS: [&str; 3] = ["x_ticks", "y_ticks", "y2_ticks"];
const TICK_LABELS: [&str; 3] = ["x_tick_labels", "y_tick_labels", "y2_tick_labels"];

/// The least value that a log axis can start at.
pub(super) const LEAST_ON_LOG_AXIS: f64 = 1e-100;

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct AxesEdit {
        x: AxisEdit = AxisEdit::keys(0, [
            "The label of the x axis: text with $math$",
            "The left and the right end of the x axis",
            "Whether the x axis is linear, or logarithmic with ticks at the powers of 10 or of 2",
            "Where the x axis has ticks; false for none",
            "A text for each of `x_ticks`, in place of its number",
        ]),
        y: AxisEdit = AxisEdit::keys(1, [
            "The label of the y axis: text with $math$",
            "The bottom and the top of the y axis",
            "Whether the y axis is linear, or logarithmic with ticks at the powers of 10 or of 2",
            "Where the y axis has ticks; false for none",
            "A text for each of `y_ticks`, in place of its number",
        ]),
        right: AxisEdit = AxisEdit::keys(2, [
            "The label of the right axis, which holds the series that have axis = \"right\"",
            "The bottom and the top of the right axis",
            "Whether the right axis is linear, or logarithmic with ticks at the powers of 10 or of 2",
            "Where the right axis has ticks; false for none",
            "A text for each of `y2_ticks`, in place of its number",
        ]),
    }
}

#[derive(Debug, Clone)]
struct AxisEdit {
    label: Option<String>,
    range: Option<Vec<f64>>,
    scale: Option<Scale>,
    ticks: Option<Vec<f64>>,
    tick_labels: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Log,
    Log2,
}

choices!(const SCALE_NAMES: Scale = {
    "linear" => Scale::Linear,
    "log" => Scale::Log,
    "log2" => Scale::Log2,
});

/// The y axis that a series or a mark is measured on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

choices!(const SIDES: Side = {
    "left" => Side::Left,
    "right" => Side::Right,
});

impl Side {
    pub(super) const KEY: &str = "axis";

    pub(super) fn key() -> Key {
        Key::new(
            Self::KEY,
            "The y axis that it is measured on; the left by default",
            Domain::Choice(SIDES),
        )
    }
}

/// What the user's keys say of the x axis.
#[derive(Clone, Copy)]
pub(crate) struct View {
    /// From the lesser end to the greater.
    pub(super) range: Option<(f64, f64)>,
    pub(super) is_log: Option<bool>,
}

impl AxesEdit {
    pub(crate) fn x_view(&self) -> View {
        let range = self.x.range.as_ref().map(|ends| crate::number::extent(ends.iter().copied()));
        View { range, is_log: self.x.scale.map(|scale| scale != Scale::Linear) }
    }

    /// Makes the x axis and the spacing of the samples along it agree, unless the user chose both.
    /// `chosen` is the spacing that the user chose. Returns the one that the samples are to get.
    pub(crate) fn agree_with_spacing(&mut self, chosen: Option<Spacing>) -> Option<Spacing> {
        let AxisEdit { range, ticks, scale, .. } = &mut self.x;
        let may_be_log = range.iter().chain(&*ticks).flatten().all(|&end| end >= LEAST_ON_LOG_AXIS);
        *scale = scale.or(match chosen {
            Some(Spacing::Log) => may_be_log.then_some(Scale::Log),
            other => other.map(|_| Scale::Linear),
        });
        chosen
            .or(scale
                .map(|scale| if scale == Scale::Linear { Spacing::Linear } else { Spacing::Log }))
    }

    /// In a figure of several plots, the keys of x and y hold for the axes that measure what the first
    /// plot's do. `has_right` is whether any series, hidden or not, is on a right axis.
    pub(crate) fn apply(&self, draft: &mut Draft, has_right: bool) -> Result<(), Mistake> {
        if let Some(key) = self.right.first_given(2).filter(|_| !has_right) {
            let message = "is for the right axis, but no series has `axis = \"right\"`";
            return Err(Mistake::new(key, message));
        }
        let first = draft.panels.iter().find_map(|panel| panel.measures);
        for panel in &mut draft.panels {
            let (Some(plot), Some(own), Some(first)) =
                (panel.panel.plot_mut(), panel.measures, first)
            else {
                continue;
            };
            let edits = [(AxisId::X, &self.x), (AxisId::Y, &self.y), (AxisId::Right, &self.right)];
            for (index, (id, edit)) in edits.into_iter().enumerate() {
                if id == AxisId::Right || own[index].quantity == first[index].quantity {
                    *plot.axis_mut(id) = edit.applied(index, plot.axis(id).clone())?;
                }
            }
        }
        Ok(())
    }
}

impl Field for AxisEdit {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let &[label, range, scale, ticks, tick_labels] = values else { return None };
        Some(Ok(Self {
            label: Field::read(&[label])?.ok()?,
            range: Field::read(&[range])?.ok()?,
            scale: Field::read(&[scale])?.ok()?,
            ticks: Field::read(&[ticks])?.ok()?,
            tick_labels: Field::read(&[tick_labels])?.ok()?,
        }))
    }
}

/// In each method, `index` is 0 for the x axis, 1 for the y axis and 2 for the right axis.
impl AxisEdit {
    fn keys(
        index: usize,
        [label, range, scale, ticks, tick_labels]: [&'static str; 5],
    ) -> [Key; 5] {
        [
            Key::new(LABELS[index], label, Domain::Label),
            Key::new(RANGES[index], range, Domain::Interval),
            Key::new(SCALES[index], scale, Domain::Choice(SCALE_NAMES)),
            Key::new(TICKS[index], ticks, Domain::Ticks),
            Key::new(TICK_LABELS[index], tick_labels, Domain::Labels),
        ]
    }

    fn first_given(&self, index: usize) -> Option<&'static str> {
        let keys = [
            (LABELS, self.label.is_some()),
            (RANGES, self.range.is_some()),
            (SCALES, self.scale.is_some()),
            (TICKS, self.ticks.is_some()),
        ];
        keys.iter().find(|(_, is_given)| *is_given).map(|(names, _)| names[index])
    }

    fn applied(&self, index: usize, mut axis: Axis) -> Result<Axis, Mistake> {
        if let Some(label) = &self.label {
            axis = axis.labelled(label);
        }
        if let Some(scale) = self.scale {
            axis = axis.with_log(scale != Scale::Linear).with_powers_of_two(scale == Scale::Log2);
        }
        if let Some(&[start, end]) = self.range.as_deref() {
            axis = axis.with_range(start, end);
        }
        if let Some(ticks) = &self.ticks {
            axis = axis.with_ticks(ticks.clone());
        }
        if let Some(labels) = &self.tick_labels {
            let (count, ticks) = (labels.len(), TICKS[index]);
            let message = match self.ticks.as_ref().map(Vec::len) {
                Some(places) if places == count => None,
                Some(places) => Some(format!(
                    "must have one text for each of `{ticks}`: it has {count} for {places}"
                )),
                None => Some(format!("needs `{ticks}`, to say where each text goes")),
            };
            message.map_or(Ok(()), |message| Err(Mistake::new(TICK_LABELS[index], message)))?;
            axis = axis.with_tick_labels(labels.clone());
        }
        self.check_log(index, &axis).map(|()| axis)
    }

    fn check_log(&self, index: usize, axis: &Axis) -> Result<(), Mistake> {
        let is_off = |value: &f64| axis.is_log() && *value < LEAST_ON_LOG_AXIS;
        let fix =
            format!("because the axis is logarithmic; or set `{} = \"linear\"`", SCALES[index]);
        match (axis.fixed_low().filter(is_off), &self.range) {
            (Some(_), Some(_)) => {
                Err(Mistake::new(RANGES[index], format!("must start above 0, {fix}")))
            }
            (Some(_), None) => Err(Mistake::new(
                SCALES[index],
                format!(
                    "cannot be logarithmic: a figure that this one uses has a `{}` that reaches 0",
                    RANGES[index]
                ),
            )),
            _ if self.ticks.iter().flatten().any(is_off) => {
                Err(Mistake::new(TICKS[index], format!("must be above 0, {fix}")))
            }
            _ => Ok(()),
        }
    }
}
