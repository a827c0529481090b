//! The keys of the legend.

use rd_chart::{Place, Placement};

use super::matching;
use crate::compose::Draft;
use crate::parameters::{Field, choices, parameters};
use crate::{Domain, Error, Key, Mistake, Value};

pub(crate) const LEGEND: &str = "legend";
const ORDER: &str = "legend_order";

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct LegendEdit {
        position: Option<Position> = Key::new(
            LEGEND,
            "Where the legend goes: a word, or its middle as shares of the frame's width and height",
            Domain::Place(PLACEMENTS),
        ),
        order: Option<Vec<String>> =
            Key::new(ORDER, "The ids of the series that come first in the legend", Domain::Ids),
        columns: Option<usize> =
            Key::new("legend_columns", "The number of columns in the legend", Domain::Whole(1, 12)),
    }
}

choices!(pub(super) const PLACEMENTS: Placement = {
    "auto" => Placement::Auto,
    "upper-left" => Placement::UpperLeft,
    "upper-right" => Placement::UpperRight,
    "lower-left" => Placement::LowerLeft,
    "lower-right" => Placement::LowerRight,
    "outside" => Placement::Outside,
    "none" => Placement::Hidden,
});

/// A place in the frame, or else what becomes of a box that has none.
#[derive(Debug, Clone, Copy)]
pub(super) struct Position(pub(super) Option<Place>, Placement);

impl Field for Position {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::List(shares))] = values {
            return Some(Ok(Self(Some(Place::new(shares[0], shares[1])), Placement::Auto)));
        }
        Some(Placement::read(values)?.map(|word| match word.corner() {
            Some(corner) => Self(Some(corner), Placement::Auto),
            None => Self(None, word),
        }))
    }
}

impl LegendEdit {
    /// `ids` are those of all the figure's series. What is not set stays as the figure's panels have it.
    pub(crate) fn apply(&self, draft: &mut Draft, ids: &[String]) -> Result<(), Mistake> {
        if let Some(Position(place, placement)) = self.position {
            draft.legend = placement;
            draft.plots_mut().for_each(|plot| plot.place_legend(place));
        }
        draft.legend_columns = self.columns.or(draft.legend_columns);
        if let Some(order) = &self.order {
            draft.legend_order = matching(ORDER, order, ids)?;
        }
        Ok(())
    }
}
