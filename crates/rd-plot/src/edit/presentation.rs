//! The keys that every kind takes: they change how a figure is shown, not what is computed.

use rd_chart::Axis;

use crate::compose::Draft;
use crate::parameters::{Field, choices, parameters};
use crate::{Domain, Error, Key, Problem, Spacing, Value};

/// For the x and the y axis.
pub(crate) const RANGES: [&str; 2] = ["x_range", "y_range"];
pub(crate) const TICKS: [&str; 2] = ["x_ticks", "y_ticks"];
const SCALES: [&str; 2] = ["x_scale", "y_scale"];
pub(crate) const WIDTH: &str = "width";
pub(crate) const HEIGHT: &str = "height";

const INCHES: Domain = Domain::Number(1.0, 40.0);
/// The least value that a log axis can start at.
const LEAST_ON_LOG_AXIS: f64 = 1e-100;

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct Presentation {
        pub(crate) title: Option<Wording> = Key::new(
            "title",
            "Text with $math$; false for no title; true for the figure's own",
            Domain::Title,
        ),
        x_label: Option<String> =
            Key::new("x_label", "The label of the x axis: text with $math$", Domain::Label),
        y_label: Option<String> =
            Key::new("y_label", "The label of the y axis: text with $math$", Domain::Label),
        x_range: Option<Vec<f64>> =
            Key::new(RANGES[0], "The left and the right end of the x axis", Domain::Interval),
        y_range: Option<Vec<f64>> =
            Key::new(RANGES[1], "The bottom and the top of the y axis", Domain::Interval),
        x_scale: Option<Spacing> =
            Key::new(SCALES[0], "The scale of the x axis", Domain::Choice(SPACINGS)),
        y_scale: Option<Spacing> =
            Key::new(SCALES[1], "The scale of the y axis", Domain::Choice(SPACINGS)),
        x_ticks: Option<Vec<f64>> =
            Key::new(TICKS[0], "Where the x axis has ticks; false for none", Domain::Ticks),
        y_ticks: Option<Vec<f64>> =
            Key::new(TICKS[1], "Where the y axis has ticks; false for none", Domain::Ticks),
        note: Option<Wording> = Key::new(
            "note",
            "Text in place of the figure's own remarks; false for none",
            Domain::Title,
        ),
        pub(crate) width: Option<f64> = Key::new(WIDTH, "The printed width, in inches", INCHES),
        pub(crate) height: Option<f64> = Key::new(HEIGHT, "The printed height, in inches", INCHES),
        pub(crate) full_width: Option<bool> = Key::new(
            "full_width",
            "True for the preset's full width; false for its column",
            Domain::Switch,
        ),
    }
}

choices!(const SPACINGS: Spacing = {
    "linear" => Spacing::Linear,
    "log" => Spacing::Log,
});

/// What becomes of a text that the figure has of its own.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Wording {
    Kept,
    /// By nothing, if it is empty.
    Replaced(String),
}

impl Field for Wording {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match values {
            [Some(Value::Switch(true))] => Some(Ok(Self::Kept)),
            [Some(Value::Switch(false))] => Some(Ok(Self::Replaced(String::new()))),
            [Some(Value::Text(text))] => Some(Ok(Self::Replaced(text.clone()))),
            _ => None,
        }
    }
}

impl Presentation {
    /// Makes the x axis and the spacing of the samples along it agree, unless the user chose both.
    /// `chosen` is the spacing that the user chose. Returns the one that the samples are to get.
    pub(crate) fn agree_with_spacing(&mut self, chosen: Option<Spacing>) -> Option<Spacing> {
        let ends = self.x_range.iter().chain(&self.x_ticks).flatten();
        let may_be_log = ends.into_iter().all(|&end| end >= LEAST_ON_LOG_AXIS);
        self.x_scale =
            self.x_scale.or(chosen.filter(|&spacing| spacing != Spacing::Log || may_be_log));
        chosen.or(self.x_scale)
    }

    /// In a figure of several plots, an axis's keys hold for those that measure what the first does.
    pub(crate) fn apply(&self, draft: &mut Draft) -> Result<(), Problem> {
        let first = draft.panels.iter().find_map(|panel| panel.measures);
        for panel in &mut draft.panels {
            if let (Some(plot), Some(own), Some(first)) =
                (panel.panel.plot_mut(), panel.measures, first)
            {
                for (index, axis) in plot.axes_mut().into_iter().enumerate() {
                    if own[index].quantity == first[index].quantity {
                        *axis = self.axis(index, axis.clone())?;
                    }
                }
            }
            if let Some(Wording::Replaced(note)) = &self.note {
                panel.notes =
                    Vec::from_iter(Some(note.clone()).filter(|note| !note.trim().is_empty()));
                panel.is_note_chosen = true;
                panel.change_layers(|layer| layer.with_caveat(""));
            }
        }
        draft.chosen_title = self.title.as_ref().map(|title| match title {
            Wording::Kept => draft.title.text(),
            Wording::Replaced(title) => title.clone(),
        });
        Ok(())
    }

    /// `index` is 0 for x and 1 for y.
    fn axis(&self, index: usize, mut axis: Axis) -> Result<Axis, Problem> {
        let (label, range, scale, ticks) = [
            (&self.x_label, &self.x_range, self.x_scale, &self.x_ticks),
            (&self.y_label, &self.y_range, self.y_scale, &self.y_ticks),
        ][index];
        if let Some(label) = label {
            axis = axis.labelled(label);
        }
        if let Some(scale) = scale {
            axis = axis.with_log(scale == Spacing::Log);
        }
        if let Some(&[start, end]) = range.as_deref() {
            axis = axis.with_range(start, end);
        }
        if let Some(ticks) = ticks {
            axis = axis.with_ticks(ticks.clone());
        }
        let is_off = |value: &f64| axis.is_log() && *value < LEAST_ON_LOG_AXIS;
        let mend =
            format!("because the axis is logarithmic; or set `{} = \"linear\"`", SCALES[index]);
        match (axis.fixed_low().filter(is_off), range) {
            (Some(_), Some(_)) => {
                Err(Problem::new(RANGES[index], format!("must start above 0, {mend}")))
            }
            (Some(_), None) => Err(Problem::new(
                SCALES[index],
                "cannot be \"log\": a part has a range that reaches 0",
            )),
            _ if ticks.iter().flatten().any(is_off) => {
                Err(Problem::new(TICKS[index], format!("must be above 0, {mend}")))
            }
            _ => Ok(axis),
        }
    }
}
