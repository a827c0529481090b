//! The keys that every kind takes: they change how a figure is shown, not what is computed.

use rd_chart::{Axis, Chart, Placement};

use crate::parameters::{Field, choices, parameters};
use crate::recipe::Sketch;
use crate::{Domain, Error, Key, Value};

pub(crate) const X_RANGE: &str = "x_range";
pub(crate) const Y_RANGE: &str = "y_range";
pub(crate) const WIDTH: &str = "width";
pub(crate) const HEIGHT: &str = "height";

const INCHES: Domain = Domain::Number(1.0, 40.0);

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
        pub(crate) x_range: Option<Vec<f64>> =
            Key::new(X_RANGE, "The ends of the x axis", Domain::Interval),
        pub(crate) y_range: Option<Vec<f64>> =
            Key::new(Y_RANGE, "The ends of the y axis", Domain::Interval),
        legend: Option<Placement> =
            Key::new("legend", "Where the legend goes", Domain::Choice(PLACEMENTS)),
        pub(crate) width: Option<f64> = Key::new(WIDTH, "The printed width, in inches", INCHES),
        pub(crate) height: Option<f64> = Key::new(HEIGHT, "The printed height, in inches", INCHES),
    }
}

choices!(const PLACEMENTS: Placement = {
    "auto" => Placement::Auto,
    "upper-left" => Placement::UpperLeft,
    "upper-right" => Placement::UpperRight,
    "lower-left" => Placement::LowerLeft,
    "lower-right" => Placement::LowerRight,
    "outside" => Placement::Outside,
    "none" => Placement::Hidden,
});

/// What becomes of a text that the figure has of its own.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Wording {
    Kept,
    Dropped,
    Replaced(String),
}

impl Field for Wording {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match values {
            [Some(Value::Switch(true))] => Some(Ok(Self::Kept)),
            [Some(Value::Switch(false))] => Some(Ok(Self::Dropped)),
            [Some(Value::Text(text))] => Some(Ok(Self::Replaced(text.clone()))),
            _ => None,
        }
    }
}

impl Presentation {
    /// `has_titles` is whether the style shows a title that was not asked for.
    pub(crate) fn chart(&self, sketch: &Sketch, has_titles: bool) -> Chart {
        let title = match &self.title {
            Some(Wording::Replaced(title)) => title.clone(),
            Some(Wording::Kept) => sketch.title.text(),
            None if has_titles => sketch.title.text(),
            _ => String::new(),
        };
        let adjust = |axis: &mut Axis, label: &Option<String>, range: &Option<Vec<f64>>| {
            // An axis without a label shares that of the panel below.
            if let Some(label) = label.as_ref().filter(|_| !axis.label().is_empty()) {
                *axis = axis.clone().labelled(label);
            }
            if let Some(&[start, end]) = range.as_deref() {
                *axis = axis.clone().with_range(start, end);
            }
        };
        let (mut panels, mut first_quantity) = (sketch.panels.clone(), None);
        for [x, y] in panels.iter_mut().filter_map(|panel| Some(panel.plot_mut()?.axes_mut())) {
            adjust(x, &self.x_label, &self.x_range);
            if first_quantity.get_or_insert(y.label().to_owned()) == y.label() {
                adjust(y, &self.y_label, &self.y_range);
            }
        }
        Chart::new(panels)
            .titled(title)
            .noted(sketch.notes.join(" "))
            .with_columns(sketch.columns)
            .with_legend(self.legend.unwrap_or_default())
    }
}
