//! `inset`: a small frame that enlarges a part of a plot.

use rd_chart::{AxisId, Inset};

use super::axes::{LEAST_ON_LOG_AXIS, RANGES};
use super::legend::{PLACEMENTS, Position};
use super::{panel_key, plot};
use crate::compose::Draft;
use crate::parameters::{Parameters, Values, parameters};
use crate::{Domain, Key, Mistake, Value};

pub(crate) const INSET: &str = "inset";

parameters! {
    #[derive(Debug, Clone)]
    struct Zoom {
        x: Option<Vec<f64>> = Key::new(RANGES[0], "The part of the x axis that the inset enlarges", Domain::Interval),
        y: Option<Vec<f64>> = Key::new(
            RANGES[1],
            "The part of the y axis that the inset enlarges; by default, what the series need there",
            Domain::Interval,
        ),
        position: Option<Position> = Key::new(
            "place",
            "Where the inset goes: a corner, or its middle as shares of the frame's width and height",
            // "auto" and the four corners.
            Domain::Place(&PLACEMENTS[..5]),
        ),
        panel: Option<String> = panel_key("The letter of the inset's panel; by default the first"),
    }
}

#[derive(Debug, Clone)]
pub(crate) struct InsetEdit {
    pub(crate) values: Values,
    zoom: Zoom,
}

impl InsetEdit {
    pub(crate) fn keys() -> Vec<Key> {
        Zoom::keys()
    }

    pub(crate) fn new(settings: &[(&str, Value)]) -> Result<Self, Vec<Mistake>> {
        let values = Values::check("an inset", &Self::keys(), settings)?;
        Ok(Self { zoom: values.read()?, values })
    }

    /// The axes must already have their scales.
    pub(crate) fn apply(&self, draft: &mut Draft) -> Result<(), Mistake> {
        let Zoom { x, y, position, panel } = &self.zoom;
        let Some(&[from, to]) = x.as_deref() else {
            return Err(Mistake::new("", "needs an `x_range`, to say which part it enlarges"));
        };
        let Some(plot) = plot(draft, panel.as_deref())?.panel.plot_mut() else { return Ok(()) };
        for ((id, ends), key) in [(AxisId::X, x), (AxisId::Y, y)].into_iter().zip(RANGES) {
            if plot.axis(id).is_log() && ends.iter().flatten().any(|&end| end < LEAST_ON_LOG_AXIS) {
                return Err(Mistake::new(
                    key,
                    "must start above 0, because the axis is logarithmic",
                ));
            }
        }
        let mut inset = Inset::new(from, to).with_place(position.and_then(|position| position.0));
        if let Some(&[from, to]) = y.as_deref() {
            inset = inset.with_y_range(from, to);
        }
        plot.set_inset(Some(inset));
        Ok(())
    }
}
